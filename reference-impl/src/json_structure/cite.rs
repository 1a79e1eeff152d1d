//! Cites the catalogue, whose ids all start with the name of the spec.

/// The id of a requirement, or of a ruling if `$id` starts with `ruling.`.
macro_rules! id {
    ($id:expr) => {
        concat!("json-structure.", $id)
    };
}

/// A rule whose errors are a wrong JSON type, or a missing, unknown or repeated member.
macro_rules! shape {
    ($id:expr) => {
        $crate::sink::Rule::shape(id!($id))
    };
}

/// A rule whose errors are text or numbers outside a grammar or range.
macro_rules! lexical {
    ($id:expr) => {
        $crate::sink::Rule::lexical(id!($id))
    };
}

/// A rule that relates two places.
macro_rules! structural {
    ($id:expr) => {
        $crate::sink::Rule::structural(id!($id))
    };
}

//! The editions of JSON Structure Core, and all that differs between them.

/// An edition of JSON Structure Core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// The Internet-Draft of 24 March 2025: `json-structure@2025-03`.
    #[default]
    March2025,
    /// `draft-vasters-json-structure-core-04`: `json-structure@04`.
    Draft04,
}

/// What an edition has. No check asks for the edition itself.
#[derive(Debug)]
pub(super) struct Dialect {
    /// `integer` is another name for `int32`.
    pub(super) integer_alias: bool,
    /// The `tuple` keyword exists, and every tuple type needs it.
    pub(super) tuple_keyword: bool,
    /// A map key is any string, not an identifier.
    pub(super) any_map_key: bool,
    /// `$extends` may be an array.
    pub(super) multiple_bases: bool,
    /// A `time` is a `full-time`, so it has an offset.
    pub(super) time_offset: bool,
    /// A `$ref` is a URI fragment: it starts with `#`, and is percent-decoded.
    pub(super) ref_fragment: bool,
    /// The examples use a bare `$ref` as a schema and leave `/definitions` out of it, so both forms are open.
    pub(super) loose_references: bool,
    /// A schema can switch the companion specifications on.
    pub(super) companions: bool,
}

impl Edition {
    pub(super) fn dialect(self) -> &'static Dialect {
        match self {
            Self::March2025 => &Dialect {
                integer_alias: false,
                tuple_keyword: false,
                any_map_key: false,
                multiple_bases: false,
                time_offset: false,
                ref_fragment: false,
                loose_references: true,
                companions: false,
            },
            Self::Draft04 => &Dialect {
                integer_alias: true,
                tuple_keyword: true,
                any_map_key: true,
                multiple_bases: true,
                time_offset: true,
                ref_fragment: true,
                loose_references: false,
                companions: true,
            },
        }
    }
}

//! `name`, `description` and `examples`, which have no bearing on instances (§3.1.1, §3.9).

use crate::json::Kind;
use crate::json_structure::compiler::{ANNOTATION_VALUE, Class, Compiler, Keyword, Keywords, Placement, Position};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("name", Placement::Anywhere),
    Keyword::core("description", Placement::Anywhere),
    Keyword::core("examples", Placement::Anywhere),
];

/// A key is name enough for an object, as the spec's examples show. None shows that of a tuple.
fn needs_name(class: Class, position: Position) -> bool {
    matches!(
        (class, position),
        (Class::Object, Position::Anonymous)
            | (Class::Tuple, Position::Anonymous | Position::Keyed | Position::Reusable)
    )
}

impl<'d> Compiler<'d, '_, '_> {
    /// `name`, `description` and `examples`.
    pub(crate) fn documentation(&mut self, keywords: &Keywords<'d>) {
        let position = keywords.position;
        match keywords.get("name") {
            Some(name) => {
                let names_type = position != Position::Root || keywords.get("type").is_some();
                if self.expect_kind(name, Kind::String, shape!("name-string"), "name") && names_type {
                    self.identifier(name, lexical!("type-identifier"), "type name");
                }
            }
            None if needs_name(keywords.class, position) => {
                let message = format!("missing name, which {} needs", keywords.class);
                self.sink.warn(shape!("ruling.key-as-name"), keywords.schema, message);
            }
            None => {}
        }
        for (keyword, kind) in [("description", Kind::String), ("examples", Kind::Array)] {
            if let Some(value) = keywords.get(keyword) {
                self.expect_kind(value, kind, ANNOTATION_VALUE, keyword);
            }
        }
    }
}

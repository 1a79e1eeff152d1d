//! `$ref` (§3.3.6). A reference has no check of its own: linking points it at its target.

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{ANNOTATION_VALUE, Compiler, Keyword, Placement};
use crate::json_structure::model::TypeId;
use crate::sink::Quoted;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core("$ref", Placement::InsideType)];

impl<'d> Compiler<'d, '_, '_> {
    /// Checks `{"$ref": …}`, and leaves the type `id` to be linked.
    pub(crate) fn reference(&mut self, object: Value<'d>, id: TypeId) {
        self.references.extend(object.get("$ref").map(|pointer| (id, pointer)));
        for member in object.members().filter(|member| member.name != "$ref") {
            if member.name != "description" {
                let message = format!("a reference has no member but $ref, found {}", Quoted(member.key));
                self.sink.error(shape!("ref-object"), member.key, message);
            } else if self.expect_kind(member.value, Kind::String, ANNOTATION_VALUE, "description") {
                let message = "a reference has a description beside $ref; move it out, beside type";
                self.sink.warn(shape!("ruling.ref-description"), member.key, message);
            }
        }
    }
}

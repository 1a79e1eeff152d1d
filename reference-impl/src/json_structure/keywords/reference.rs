//! `$ref` (§3.3.6). A reference has no check of its own: linking points it at its target.

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{ANNOTATION_VALUE, Compiler, Keyword, Placement};
use crate::json_structure::model::{Type, TypeId};
use crate::sink::Quoted;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core("$ref", Placement::InsideType)];

impl<'d> Compiler<'d, '_, '_> {
    /// A type that linking will point at the target of `pointer`.
    pub(crate) fn add_reference(&mut self, pointer: Value<'d>) -> TypeId {
        let id = self.add(Type::Broken);
        self.references.push((id, self.current, pointer));
        id
    }

    /// Checks and compiles `{"$ref": …}`.
    pub(crate) fn reference(&mut self, object: Value<'d>) -> TypeId {
        for member in object.members().filter(|member| member.name != "$ref") {
            if member.name != "description" {
                let message = format!("a reference has no member but $ref, found {}", Quoted(member.key));
                self.sink.error(shape!("ref-object"), member.key, message);
            } else if self.expect_kind(member.value, Kind::String, ANNOTATION_VALUE, "description") {
                let message = "a reference has a description beside $ref; move it out, beside type";
                self.sink.warn(shape!("ruling.ref-description"), member.key, message);
            }
        }
        match object.get("$ref") {
            Some(pointer) => self.add_reference(pointer),
            None => self.add(Type::Broken),
        }
    }
}

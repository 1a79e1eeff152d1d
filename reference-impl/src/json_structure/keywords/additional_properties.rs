//! `additionalProperties` (§3.7.8).

use crate::json::{Kind, Member, Value};
use crate::json_structure::compiler::{Compiler, Keyword, Placement, Position};
use crate::json_structure::model::Additional;
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::Quoted;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core("additionalProperties", Placement::Described(&["object"]))];

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn additional(&mut self, value: Value<'d>, is_abstract: bool) -> Additional {
        let rule = shape!("additional-properties-value");
        match value.kind() {
            _ if is_abstract => {
                let message = "additionalProperties may not stand in an abstract type, which always allows them";
                self.sink
                    .error(structural!("abstract-additional-properties"), value, message);
            }
            Kind::Boolean if value.as_bool() == Some(true) => {}
            Kind::Boolean => return Additional::Forbidden,
            Kind::Object => {
                return Additional::Typed(self.element(value, Position::Anonymous, rule, "additionalProperties"));
            }
            _ => {
                let message = format!(
                    "additionalProperties must be a boolean or a schema, found {}",
                    Quoted(value)
                );
                self.sink.error(rule, value, message);
            }
        }
        Additional::Allowed
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn additional(&mut self, member: &Member<'d>, additional: Additional) -> Fit {
        match additional {
            Additional::Allowed => Fit::Yes,
            Additional::Typed(id) => self.check(member.value, id),
            Additional::Forbidden => {
                let (rule, key) = (shape!("additional-properties-false"), member.key);
                self.reject(
                    rule,
                    key,
                    format_args!(
                        "undeclared property {}, where additionalProperties is false",
                        Quoted(key)
                    ),
                )
            }
        }
    }
}

//! `additionalProperties` (§3.7.8).

use crate::json::{Kind, Member, Value};
use crate::json_structure::compiler::{Compiler, Keyword, Placement, Position};
use crate::json_structure::model::{Additional, Merged, NameId};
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
    /// Checks a `member` of `object` that is none of the properties in `merged`. If it is rejected, and is nearly the
    /// name of a required property that is absent, that property is added to `misspelled`.
    pub(crate) fn additional(
        &mut self,
        object: Value<'d>,
        member: &Member<'d>,
        additional: Additional,
        merged: &Merged,
        misspelled: &mut Vec<NameId>,
    ) -> Fit {
        match additional {
            Additional::Allowed => Fit::Yes,
            Additional::Typed(id) => self.check(member.value, id),
            Additional::Forbidden => {
                let names = &self.model.names;
                let declared = merged.properties.iter().map(|(name, _)| names.text(name));
                let near = self
                    .may_hint()
                    .then(|| crate::suggest::nearest(&member.name, declared))
                    .flatten();
                let near = near.filter(|near| object.get(near).is_none());
                misspelled.extend(
                    near.and_then(|near| names.id(near))
                        .filter(|&name| merged.required.contains(name)),
                );
                let hint = near
                    .map(|near| format!("; did you mean {}?", Quoted(near)))
                    .unwrap_or_default();
                let (rule, key) = (shape!("additional-properties-false"), member.key);
                self.reject(
                    rule,
                    key,
                    format_args!(
                        "undeclared property {}, where additionalProperties is false{hint}",
                        Quoted(key)
                    ),
                )
            }
        }
    }
}

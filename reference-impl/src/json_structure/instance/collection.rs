//! Arrays, sets, maps and tuples (§3.2.3.2 to §3.2.3.5).

use super::{Fit, Validator};
use crate::json::{Kind, Value};
use crate::json_structure::equality::Numbers;
use crate::json_structure::model::{RecordId, TypeId};
use crate::json_structure::primitive::grammar;
use crate::sink::Quoted;

impl<'d> Validator<'_, 'd, '_> {
    pub(super) fn array(&mut self, value: Value<'d>, items: TypeId) -> Fit {
        if value.kind() != Kind::Array {
            return self.wrong_kind(shape!("array"), value, "array", Kind::Array);
        }
        self.all(value.elements(), |this, element| this.check(element, items))
    }

    pub(super) fn set(&mut self, value: Value<'d>, items: TypeId) -> Fit {
        if value.kind() != Kind::Array {
            return self.wrong_kind(shape!("set"), value, "set", Kind::Array);
        }
        let fit = self.array(value, items);
        if self.is_settled(fit) {
            return fit;
        }
        if let Err(refusal) = self.limits.hold(value.elements().count(), 0) {
            self.refusal = Some(refusal);
            return fit;
        }
        let repeats = self.equality.repeats(value, Numbers::ByValue);
        if repeats.is_empty() {
            return fit;
        }
        let certain = self.equality.repeats(value, Numbers::BySpelling);
        fit.max(self.all(repeats.into_iter(), |this, element| {
            let (rule, aside) = match certain.binary_search_by_key(&element.index(), |other| other.index()) {
                Ok(_) => (structural!("set-unique"), ""),
                Err(_) => (structural!("ruling.equality"), " in value"),
            };
            let shown = Quoted(element);
            this.fault(
                rule,
                element,
                format_args!("duplicate in a set, whose elements are unique: {shown} equals an earlier one{aside}"),
            )
        }))
    }

    pub(super) fn map(&mut self, value: Value<'d>, values: TypeId) -> Fit {
        if value.kind() != Kind::Object {
            return self.wrong_kind(shape!("map"), value, "map", Kind::Object);
        }
        self.all(value.members(), |this, member| {
            this.read_in_trial(member.key);
            if let Some(fit) = this.set_aside(value, &member, "map") {
                return fit;
            }
            let mut fit = Fit::Yes;
            if !this.model.dialect.any_map_key && !grammar::is_map_key(&member.name) {
                let key = Quoted(member.key);
                fit = this.fault(
                    lexical!("map-key"),
                    member.key,
                    format_args!("map key {key} does not match [A-Za-z0-9_][A-Za-z0-9_.-]*"),
                );
            }
            fit.max(this.check(member.value, values))
        })
    }

    pub(super) fn tuple(&mut self, value: Value<'d>, record: RecordId) -> Fit {
        if value.kind() != Kind::Array {
            return self.wrong_kind(shape!("tuple"), value, "tuple", Kind::Array);
        }
        let extended = self.extended(record);
        let merged = extended.as_deref().unwrap_or(&self.model.record(record).merged);
        let (wanted, found) = (merged.properties.len(), value.elements().count());
        if wanted != found {
            self.take_steps(found);
            let rule = shape!("tuple-length");
            return self.fault(
                rule,
                value,
                format_args!("expected a tuple of length {wanted}, found length {found}"),
            );
        }
        self.all(value.elements().zip(merged.elements()), |this, (element, id)| {
            this.check(element, *id)
        })
    }
}

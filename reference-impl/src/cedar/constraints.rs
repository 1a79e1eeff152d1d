//! Checks a value against its field spec (validation.md, "Field Value Validation").

use std::cmp::Ordering;

use super::constrained::{Constrained, Role};
use super::numbers::Number;
use super::rules;
use super::summary::Constraints;
use super::values::{ATTRIBUTE, CONTROLLED_TERM, DATE, VALUE};
use super::walker::{Walker, message};
use crate::json::Value;
use crate::sink::Quoted;

impl<'d> Walker<'d, '_, '_> {
    pub(super) fn all_constrained(&mut self, values: Value<'d>, constraints: &Constraints, role: Role) {
        for value in values.elements() {
            if self.sink.stopped() {
                return;
            }
            self.constrained(value, constraints, role);
        }
    }

    pub(super) fn constrained(&mut self, object: Value<'d>, constraints: &Constraints, role: Role) {
        let Some(kind) = VALUE.of(object, self.edition).filter(|_| self.is_sound(object)) else {
            return;
        };
        let (spec, family) = (constraints.spec, constraints.family);
        let (name, in_spec) = match role {
            Role::FieldDefault(name) => (name, true),
            Role::Example => ("examples entry", true),
            Role::EmbeddingDefault => ("defaultValue", false),
            Role::Instance => ("value", false),
        };
        // Upstream's fixtures give the spec as the `production` of any error in an example, and of a field's default
        // that is not among its choices. Other errors name the value (cedar.ruling.error-production).
        let production = if role == Role::Example { spec } else { kind.name };
        let spec_or = |otherwise| if in_spec { spec } else { otherwise };

        if family.variant(kind.name, self.edition).is_none() {
            let message = message!("{name} has kind {}, but {spec} takes {}", kind.name, family.name);
            return self.error(rules::VALUE_TYPE, object, kind.name, message);
        }
        if let Some((date_type, arm)) = constraints.arm.filter(|(_, arm)| arm.name != kind.name) {
            let message = message!(
                "{name} has kind {}, but dateValueType \"{date_type}\" admits only {}",
                kind.name,
                arm.name
            );
            return self.error(rules::DATE_ARM, object, spec_or(DATE.name), message);
        }
        if !in_spec && kind.name == CONTROLLED_TERM.name && self.lacks(object, "label") {
            let message = "a controlled term should have a label, so that it can be shown without its ontology";
            self.advise(rules::TERM_LABEL, object, production, message)
                .member("label");
        }
        if kind.name == ATTRIBUTE.name {
            return self.attribute_time(object);
        }
        self.language_tag(object, constraints, production);

        let Some((at, text)) = self.string(object, "value") else {
            return;
        };
        let value = Constrained {
            object,
            at,
            text: &text,
            name,
            production,
            role,
        };
        self.length(value, constraints);
        self.pattern(value, constraints);
        self.range(value, constraints);
        self.clock(value, constraints, in_spec);
        for (choices, rule, slot) in [
            (&constraints.tokens, rules::PERMISSIBLE_TOKEN, "permissibleValues"),
            (&constraints.languages, rules::PERMITTED_LANGUAGE, "permittedLanguages"),
        ] {
            if let Some(choices) = choices.as_ref().filter(|choices| !choices.contains(&*text)) {
                let choices = self.not_among(&text, choices);
                let message = message!("{name} {} is not in {slot}{choices}", Quoted(at));
                self.error(rule, at, spec_or(kind.name), message);
            }
        }
    }

    /// Whether a number, or a bound, is of its field's datatype. Only a `RealNumberValue` can fail to be.
    pub(super) fn has_datatype(&mut self, number: Value<'d>, constraints: &Constraints) -> bool {
        let Some(expected) = &constraints.datatype else {
            return true;
        };
        let Some((at, found)) = self.string(number, "datatype") else {
            return false;
        };
        if found != *expected {
            let message = message!(
                "datatype {} does not match the field's datatype, \"{expected}\"",
                Quoted(at)
            );
            self.error(rules::REAL_DATATYPE, at, constraints.family.name, message);
        }
        found == *expected
    }

    fn range(&mut self, value: Constrained<'d, '_>, constraints: &Constraints) {
        let Constrained {
            object,
            at,
            text,
            name,
            production,
            role,
        } = value;
        let (min, max) = &constraints.bounds;
        if !self.has_datatype(object, constraints) || (min.is_none() && max.is_none()) {
            return;
        }
        let Some(number) = constraints.form.and_then(|form| Number::parse(text, form)) else {
            return;
        };
        for (bound, side, rule, relation) in [
            (min, Ordering::Greater, rules::MIN_VALUE, "below minValue"),
            (max, Ordering::Less, rules::MAX_VALUE, "above maxValue"),
        ] {
            if let Some(bound) = bound.as_ref().filter(|bound| !bound.admits(&number, side)) {
                let verb = if number.partial_cmp(&bound.number).is_some() {
                    "is"
                } else {
                    "is unordered, so counts as"
                };
                self.error(
                    role.breaks(rule),
                    at,
                    production,
                    message!("{name} {} {verb} {relation} {bound}", Quoted(at)),
                );
            }
        }
    }
}

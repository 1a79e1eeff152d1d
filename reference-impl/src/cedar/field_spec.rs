//! Checks a field spec, and reads from it what its values must satisfy (validation.md, "Field Spec Validation").

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::constrained::Role;
use super::edition::Edition;
use super::lexical::Form;
use super::nfc::normalise;
use super::notation::{Production, Shape};
use super::numbers::{Bound, Natural};
use super::pattern::Pattern;
use super::summary::{Constraints, DefaultState};
use super::temporal::Precision;
use super::walker::{Walker, message};
use super::{rules, values};
use crate::json::Value;
use crate::sink::Quoted;

impl<'d> Walker<'d, '_, '_> {
    /// `name` is the spec's kind, and `family` the production of its values.
    pub(super) fn field_spec(&mut self, spec: Value<'d>, name: &'static str, family: &'static Production) {
        let choices = ["permissibleValues", "permittedLanguages"].map(|slot| spec.get(slot));
        if !self
            .budget
            .hold(choices.into_iter().flatten().map(|list| list.elements().count()).sum())
        {
            return;
        }
        let setting = |slot| self.string(spec, slot).map(|(_, text)| text);
        let datatype = setting("datatype").map(String::from);
        let date_type = setting("dateValueType");
        let form = datatype
            .as_deref()
            .map(Form::of_datatype)
            .or(numeric_form(family, self.edition));
        let mut constraints = Constraints {
            spec: name,
            family,
            lengths: (None, None),
            pattern: setting("validationRegex").map(|source| Box::new(Pattern::new(&source))),
            lang: match setting("langTagRequirement").as_deref() {
                Some("langTagRequired") => Some(true),
                Some("langTagForbidden") => Some(false),
                _ => None,
            },
            datatype,
            form,
            bounds: (None, None),
            arm: date_type.as_deref().map(|date_type| match date_type {
                "year" => ("year", &values::YEAR),
                "yearMonth" => ("yearMonth", &values::YEAR_MONTH),
                _ => ("fullDate", &values::FULL_DATE),
            }),
            precision: match setting("timePrecision").or(setting("dateTimeValueType")).as_deref() {
                Some("hourMinute" | "dateHourMinute") => Some(Precision::Minute),
                Some("hourMinuteSecond" | "dateHourMinuteSecond") => Some(Precision::Second),
                _ => None,
            },
            zoned: self.is(spec, "timezoneRequirement", "timezoneRequired"),
            tokens: self.strings(spec, "permissibleValues", |permissible| self.get(permissible, "value")),
            languages: self.strings(spec, "permittedLanguages", |tag| {
                Some(tag).filter(|&tag| self.is_sound(tag))
            }),
        };
        constraints.lengths = self.lengths(spec, name);
        constraints.bounds = self.bounds(spec, &constraints);
        self.distinct_tokens(spec, name);
        self.usable_pattern(spec, &constraints);

        if let Some(default) = self.get(spec, "defaultValue") {
            self.constrained(default, &constraints, Role::FieldDefault("defaultValue"));
        }
        let defaults = self.get(spec, "defaultValues");
        if let Some(defaults) = defaults {
            self.distinct_defaults(defaults, "defaultValues", name);
            self.all_constrained(defaults, &constraints, Role::FieldDefault("defaultValues entry"));
        }
        if let Some(examples) = self.get(spec, "examples") {
            self.all_constrained(examples, &constraints, Role::Example);
        }
        if let Some(summary) = &mut self.summary {
            summary.default = DefaultState::of(spec.get("defaultValue").or(defaults));
            summary.constraints = Some(constraints);
        }
    }

    /// The strings that `pick` finds in the elements of a list, unless one is unsound.
    fn strings(
        &self,
        spec: Value<'d>,
        slot: &str,
        pick: impl Fn(Value<'d>) -> Option<Value<'d>>,
    ) -> Option<BTreeSet<String>> {
        self.get(spec, slot)?
            .elements()
            .map(|element| Some(normalise(pick(element)?.as_str()?).into_owned()))
            .collect()
    }

    fn lengths(&mut self, spec: Value<'d>, name: &'static str) -> (Option<Natural>, Option<Natural>) {
        match (self.count(spec, "minLength"), self.count(spec, "maxLength")) {
            (Some((at, min)), Some((max_at, max))) if min > max => {
                let message = message!(
                    "minLength must not exceed maxLength: {} is greater than {}",
                    Quoted(at),
                    Quoted(max_at)
                );
                self.error(rules::LENGTH_ORDER, at, name, message);
                (None, None)
            }
            (min, max) => (min.map(|(_, min)| min), max.map(|(_, max)| max)),
        }
    }

    fn bounds(&mut self, spec: Value<'d>, constraints: &Constraints) -> (Option<Bound>, Option<Bound>) {
        let mut read = |slot| {
            let bound = self
                .get(spec, slot)
                .filter(|&bound| self.has_datatype(bound, constraints))?;
            Some((bound, Bound::parse(&self.string(bound, "value")?.1, constraints.form?)?))
        };
        match (read("minValue"), read("maxValue")) {
            (Some((at, min)), Some((_, max))) if !max.admits(&min.number, Ordering::Less) => {
                let (rule, relation) = match min.number.partial_cmp(&max.number) {
                    Some(_) => (rules::BOUND_ORDER, "is greater than"),
                    None => (rules::NAN_BOUND, "cannot be compared with"),
                };
                let message = message!("minValue must not exceed maxValue: {min} {relation} {max}");
                self.error(rule, at, constraints.spec, message);
                (None, None)
            }
            (min, max) => (min.map(|(_, min)| min), max.map(|(_, max)| max)),
        }
    }

    fn distinct_tokens(&mut self, spec: Value<'d>, name: &'static str) {
        let Some(permissible) = self.get(spec, "permissibleValues") else {
            return;
        };
        for (first, later) in self.repeats(permissible, "value", str::cmp) {
            let message = message!(
                "duplicate PermissibleValue.value {} is not unique (also at {})",
                Quoted(later),
                first.path()
            );
            self.error(rules::TOKEN_UNIQUE, later, name, message);
        }
    }

    /// Warns of a pattern that cannot run, or that not every implementation can. In a catalog it is left until a
    /// value needs it.
    fn usable_pattern(&mut self, spec: Value<'d>, constraints: &Constraints) {
        let pattern = spec.get("validationRegex").zip(constraints.pattern.as_ref());
        let Some((at, pattern)) = pattern.filter(|_| self.summary.is_none()) else {
            return;
        };
        let remark = match self.budget.patterns.run(pattern, "").map(|outcome| outcome.unportable) {
            Ok(None) => return,
            Ok(Some(part)) => format!("has {part}, which regex dialects do not read alike"),
            Err(reason) => format!("cannot be run, so no value can be checked against it: {reason}"),
        };
        let message = message!("validationRegex {} {remark}", Quoted(at));
        self.advise(rules::REGEX_SYNTAX, at, constraints.spec, message);
    }
}

/// The form of a family's values, if they are numbers of one datatype.
fn numeric_form(family: &Production, edition: Edition) -> Option<Form> {
    match family.slot("value", edition)?.production.shape {
        Shape::Text(form @ (Form::Integer | Form::Decimal | Form::Float | Form::Double)) => Some(form),
        _ => None,
    }
}

//! Checks a value against its field spec (validation.md, "Field Value Validation").

use std::cmp::Ordering;

use foldhash::HashSet;

use super::lexical::Form;
use super::notation::Production;
use super::numbers::{Bound, Natural, Number};
use super::pattern::Pattern;
use super::rules;
use super::temporal::{Precision, Time};
use super::values::{CONTROLLED_TERM, DATE, TIME, VALUE};
use super::walker::{Walker, message};
use crate::json::Value;
use crate::regex::Match;
use crate::sink::{Quoted, Rule};

/// What a field spec asks of its values. A setting that is itself wrong is left out.
pub(super) struct Constraints {
    /// The spec's kind.
    pub(super) spec: &'static str,
    /// The production of its values.
    pub(super) family: &'static Production,
    pub(super) lengths: (Option<Natural>, Option<Natural>),
    pub(super) pattern: Option<Pattern>,
    /// Whether text must, or must not, have a `lang`.
    pub(super) lang: Option<bool>,
    pub(super) datatype: Option<String>,
    /// The form that numbers are compared in.
    pub(super) form: Option<Form>,
    pub(super) bounds: (Option<Bound>, Option<Bound>),
    /// The `dateValueType`, and the one arm of `DateValue` that it admits.
    pub(super) arm: Option<(&'static str, &'static Production)>,
    pub(super) precision: Option<Precision>,
    pub(super) zoned: bool,
    pub(super) tokens: Option<HashSet<String>>,
    pub(super) languages: Option<HashSet<String>>,
}

/// What a value is for. The same rules bind all, but errors are worded and attributed differently.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// With what to call it.
    FieldDefault(&'static str),
    Example,
    EmbeddingDefault,
    Instance,
}

/// One value under check.
#[derive(Clone, Copy)]
struct Subject<'d, 't> {
    object: Value<'d>,
    /// Its `value` property, and the text of that.
    at: Value<'d>,
    text: &'t str,
    /// What messages call it.
    name: &'static str,
    production: &'static str,
    role: Role,
}

impl Role {
    /// What a value in this role breaks by missing the constraint of `rule`. Only validation.md holds defaults and
    /// instances to lengths, patterns, bounds and precision, but serialization.md §6.6 holds examples to them.
    fn breaks(self, rule: Rule) -> Rule {
        match self {
            Self::Example => Rule::new(rules::EXAMPLE_FITS.id, rule.category),
            _ => rule,
        }
    }
}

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
        // Inside a field spec, the spec is named for any example, and for a default that is none of its choices.
        let production = if role == Role::Example { spec } else { kind.name };
        let chooser = |otherwise| if in_spec { spec } else { otherwise };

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
            return self.error(rules::DATE_ARM, object, chooser(DATE.name), message);
        }
        if !in_spec && kind.name == CONTROLLED_TERM.name && object.get("label").is_none() {
            let message = "a controlled term should have a label, so that it can be shown without its ontology";
            self.sink
                .advise(rules::TERM_LABEL, object, message)
                .member("label")
                .production(production);
        }
        self.language_tag(object, constraints, production);

        let Some((at, text)) = self.string(object, "value") else {
            return;
        };
        let subject = Subject {
            object,
            at,
            text: &text,
            name,
            production,
            role,
        };
        self.length(subject, constraints);
        self.pattern(subject, constraints);
        self.range(subject, constraints);
        self.clock(subject, constraints, in_spec);
        for (choices, rule, slot) in [
            (&constraints.tokens, rules::PERMISSIBLE_TOKEN, "permissibleValues"),
            (&constraints.languages, rules::PERMITTED_LANGUAGE, "permittedLanguages"),
        ] {
            if let Some(choices) = choices.as_ref().filter(|choices| !choices.contains(&*text)) {
                let message = message!("{name} {} is not in {slot}{}", Quoted(at), few(choices));
                self.error(rule, at, chooser(kind.name), message);
            }
        }
    }

    fn language_tag(&mut self, object: Value<'d>, constraints: &Constraints, production: &'static str) {
        match constraints.lang {
            Some(true) if object.get("lang").is_none() => {
                let message = "lang tag missing, but the field's langTagRequirement is \"langTagRequired\"";
                self.sink
                    .error(rules::LANG_REQUIRED, object, message)
                    .member("lang")
                    .production(production);
            }
            Some(false) => {
                if let Some(lang) = self.get(object, "lang") {
                    let message = "lang tag present, but the field's langTagRequirement is \"langTagForbidden\"";
                    self.error(rules::LANG_FORBIDDEN, lang, production, message);
                }
            }
            _ => {}
        }
    }

    fn length(
        &mut self,
        Subject {
            at,
            text,
            name,
            production,
            role,
            ..
        }: Subject<'d, '_>,
        constraints: &Constraints,
    ) {
        let (min, max) = &constraints.lengths;
        for (limit, beyond, rule, fault) in [
            (min, Ordering::Less, rules::MIN_LENGTH, "below minLength"),
            (max, Ordering::Greater, rules::MAX_LENGTH, "above maxLength"),
        ] {
            let Some(limit) = limit else { continue };
            let (points, units) = (text.chars().count(), text.encode_utf16().count());
            let breaks = |length| Natural::from(length).cmp(limit) == beyond;
            match (breaks(points), breaks(units)) {
                (false, false) => {}
                (true, true) => self.error(
                    role.breaks(rule),
                    at,
                    production,
                    message!("{name} length {points} is {fault} {limit}"),
                ),
                (true, false) => {
                    let message =
                        message!("{name} length is {fault} {limit} in code points ({points}), but not in UTF-16 units");
                    self.error(rules::LENGTH_UNIT, at, production, message);
                }
                (false, true) => {
                    let message =
                        message!("{name} length is {fault} {limit} in UTF-16 units ({units}), but not in code points");
                    self.sink.advise(rules::LENGTH_UNIT, at, message).production(production);
                }
            }
        }
    }

    fn pattern(
        &mut self,
        Subject {
            at,
            text,
            name,
            production,
            role,
            ..
        }: Subject<'d, '_>,
        constraints: &Constraints,
    ) {
        let Some(pattern) = &constraints.pattern else { return };
        let (text_shown, regex) = (Quoted(at), Quoted(pattern.source.as_str()));
        match pattern.run(&mut self.matcher, text) {
            Ok(Match::Whole) => {}
            Ok(Match::Part) => {
                let message = message!("only part of {name} {text_shown} matches validationRegex {regex}");
                self.warn(rules::REGEX_ANCHORING, at, production, message);
            }
            Ok(Match::Nothing) => {
                let message = message!("{name} {text_shown} does not match validationRegex {regex}");
                // Some dialects let `$` pass a final newline, and some match UTF-16 code units.
                let is_open = text.ends_with('\n') || text.chars().any(|character| character.len_utf16() == 2);
                self.error(
                    if is_open {
                        rules::REGEX_DIALECT
                    } else {
                        role.breaks(rules::VALIDATION_REGEX)
                    },
                    at,
                    production,
                    message,
                );
            }
            Err(reason) => {
                let message = message!("{name} is not checked against validationRegex {regex}: {reason}");
                self.sink
                    .advise(rules::REGEX_DIALECT, at, message)
                    .production(production);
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

    fn range(
        &mut self,
        Subject {
            object,
            at,
            text,
            name,
            production,
            role,
        }: Subject<'d, '_>,
        constraints: &Constraints,
    ) {
        let (min, max) = &constraints.bounds;
        if !self.has_datatype(object, constraints) || (min.is_none() && max.is_none()) {
            return;
        }
        let Some(number) = constraints.form.and_then(|form| Number::parse(text, form)) else {
            return;
        };
        for (bound, side, rule, fault) in [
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
                    message!("{name} {} {verb} {fault} {bound}", Quoted(at)),
                );
            }
        }
    }

    fn clock(&mut self, subject: Subject<'d, '_>, constraints: &Constraints, in_spec: bool) {
        let Subject {
            at,
            text,
            name,
            production,
            role,
            ..
        } = subject;
        let constrained = constraints.precision.is_some() || constraints.zoned;
        let Some(time) = constrained.then(|| Time::within(text)).flatten() else {
            return;
        };
        if let Some(precision) = constraints.precision.filter(|&precision| precision != time.precision) {
            let (rule, slot) = match constraints.family.name == TIME.name {
                true => (rules::TIME_PRECISION, "timePrecision"),
                false => (rules::DATE_TIME_PRECISION, "dateTimeValueType"),
            };
            let form = if precision == Precision::Minute {
                "HH:MM"
            } else {
                "HH:MM:SS"
            };
            let message = message!(
                "{name} {} does not match the precision that {slot} asks for, {form}",
                Quoted(at)
            );
            self.error(role.breaks(rule), at, production, message);
        }
        if constraints.zoned && !time.zoned {
            let message = message!(
                "timezone designator missing from {name} {}, but the field says timezoneRequired; add Z or an offset",
                Quoted(at)
            );
            if in_spec {
                self.warn(rules::DEFAULT_TIMEZONE, at, production, message);
            } else {
                self.error(rules::TIMEZONE_REQUIRED, at, production, message);
            }
        }
    }
}

/// The choices, if there are few enough to show.
pub(super) fn few(choices: &HashSet<String>) -> String {
    const SHOWN: usize = 12;
    if !(1..=SHOWN).contains(&choices.len()) {
        return String::new();
    }
    let mut quoted: Vec<_> = choices
        .iter()
        .map(|choice| Quoted(choice.as_str()).to_string())
        .collect();
    quoted.sort();
    format!(" ({})", quoted.join(", "))
}

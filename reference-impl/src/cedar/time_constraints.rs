//! Checks a time against its field spec (validation.md, `validate_time_value` and `validate_datetime_value`).

use super::constrained::Constrained;
use super::rules;
use super::summary::Constraints;
use super::temporal::{Precision, Time};
use super::values::{ATTRIBUTE, DATE_TIME, TIME, VALUE};
use super::walker::{Walker, message};
use crate::json::Value;
use crate::sink::{Quoted, Rule};

fn lacks_seconds(text: &str) -> bool {
    Time::within(text).is_some_and(|time| time.precision == Precision::Minute)
}

impl<'d> Walker<'d, '_, '_> {
    /// With no catalog, a time that has no seconds may be the one right form (cedar.ruling.minute-precision).
    pub(super) fn time_of_unknown_field(&mut self, at: Value<'d>, text: &str, production: &'static str) {
        if lacks_seconds(text) {
            let message = message!(
                "value {} has no seconds, which is right only if its field has minute precision; a catalog can show that",
                Quoted(at)
            );
            self.advise(rules::MINUTE_PRECISION, at, production, message);
        }
    }

    /// The value of an attribute has no field spec, so nothing allows it to be a time with no seconds.
    pub(super) fn attribute_time(&mut self, mut object: Value<'d>) {
        while let Some(kind) = VALUE.of(object, self.edition)
            && let Some(inner) = self.get(object, "value")
        {
            if [TIME.name, DATE_TIME.name].contains(&kind.name) && inner.as_str().is_some_and(|it| lacks_seconds(&it)) {
                let message = message!(
                    "value {} has no seconds, which only a field of minute precision allows",
                    Quoted(inner)
                );
                self.error(rules::ILL_TYPED, inner, kind.name, message);
            }
            if kind.name != ATTRIBUTE.name {
                return;
            }
            object = inner;
        }
    }

    pub(super) fn clock(&mut self, value: Constrained<'d, '_>, constraints: &Constraints, in_spec: bool) {
        let Constrained {
            at,
            text,
            name,
            production,
            role,
            ..
        } = value;
        let (rule, slot) = match constraints.family.name {
            name if name == TIME.name => (rules::TIME_PRECISION, "timePrecision"),
            name if name == DATE_TIME.name => (rules::DATE_TIME_PRECISION, "dateTimeValueType"),
            _ => return,
        };
        let Some(time) = Time::within(text) else { return };
        let shown = Quoted(at);
        match (constraints.precision, time.precision) {
            (Some(wanted), found) if wanted == found => {}
            // XSD needs seconds, so without them the error is lexical, as both procedures say at their start.
            (Some(_), Precision::Minute) => {
                let message = message!("{name} {shown} has no seconds, but {slot} asks for the precision HH:MM:SS");
                self.error(Rule::lexical(role.breaks(rule).id), at, production, message);
            }
            (None, Precision::Minute) => {
                let message = message!("{name} {shown} has no seconds, which only a {slot} of minutes allows");
                self.error(rules::ILL_TYPED, at, production, message);
            }
            (Some(wanted), _) => {
                let form = if wanted == Precision::Minute {
                    "HH:MM"
                } else {
                    "HH:MM:SS"
                };
                let message = message!("{name} {shown} does not match the precision that {slot} asks for, {form}");
                self.error(role.breaks(rule), at, production, message);
            }
            (None, _) => {}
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

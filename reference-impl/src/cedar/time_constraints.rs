//! Checks a time against its field spec (validation.md, `validate_time_value` and `validate_datetime_value`).

use super::constrained::Constrained;
use super::rules;
use super::summary::Constraints;
use super::temporal::{Precision, Time};
use super::values::TIME;
use super::walker::{Walker, message};
use crate::sink::Quoted;

impl<'d> Walker<'d, '_, '_> {
    pub(super) fn clock(&mut self, value: Constrained<'d, '_>, constraints: &Constraints, in_spec: bool) {
        let Constrained {
            at,
            text,
            name,
            production,
            role,
            ..
        } = value;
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

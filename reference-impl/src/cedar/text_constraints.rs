//! Checks text against its field spec (validation.md, `validate_text_value`).

use std::cmp::Ordering;

use super::constrained::Constrained;
use super::numbers::Natural;
use super::rules;
use super::summary::Constraints;
use super::walker::{Walker, message};
use crate::json::Value;
use crate::regex::Match;
use crate::sink::Quoted;

impl<'d> Walker<'d, '_, '_> {
    pub(super) fn language_tag(&mut self, object: Value<'d>, constraints: &Constraints, production: &'static str) {
        match constraints.lang {
            Some(true) if self.lacks(object, "lang") => {
                let message = "lang tag missing, but the field's langTagRequirement is \"langTagRequired\"";
                self.error_entry(rules::LANG_REQUIRED, object, production, message)
                    .member("lang");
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

    pub(super) fn length(&mut self, value: Constrained<'d, '_>, constraints: &Constraints) {
        let Constrained {
            at,
            text,
            name,
            production,
            role,
            ..
        } = value;
        let (min, max) = &constraints.lengths;
        for (limit, beyond, rule, relation) in [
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
                    message!("{name} length {points} is {relation} {limit}"),
                ),
                (true, false) => {
                    let message = message!(
                        "{name} length is {relation} {limit} in code points ({points}), but not in UTF-16 units"
                    );
                    self.error(rules::LENGTH_UNIT, at, production, message);
                }
                (false, true) => {
                    let message = message!(
                        "{name} length is {relation} {limit} in UTF-16 units ({units}), but not in code points"
                    );
                    self.advise(rules::LENGTH_UNIT, at, production, message);
                }
            }
        }
    }

    pub(super) fn pattern(&mut self, value: Constrained<'d, '_>, constraints: &Constraints) {
        let Constrained {
            at,
            text,
            name,
            production,
            role,
            ..
        } = value;
        let Some(pattern) = &constraints.pattern else { return };
        let (text_shown, regex) = (Quoted(at), Quoted(pattern.source.as_str()));
        match pattern.run(&mut self.budget.matcher, text) {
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
}

//! Checks text against its field spec (validation.md, `validate_text_value`).

use std::cmp::Ordering;

use super::constrained::{Constrained, Role};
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
        let outcome = match self.budget.patterns.run(pattern, text) {
            Ok(outcome) => outcome,
            Err(reason) => {
                let message = message!("{name} is not checked against validationRegex {regex}: {reason}");
                return self.unchecked(rules::REGEX_DIALECT, at, production, message);
            }
        };
        match outcome.found {
            Match::Nothing => {
                // Dialects differ on whether `$` passes a final newline, and on what else `.` and `$` take for one.
                let has_line_end = text.ends_with('\n') || text.contains(['\r', '\u{85}', '\u{2028}', '\u{2029}']);
                let is_open = outcome.readings_differ || outcome.unportable.is_some() || has_line_end;
                let rule = if is_open {
                    rules::REGEX_DIALECT
                } else {
                    role.breaks(rules::VALIDATION_REGEX)
                };
                let message = message!("{name} {text_shown} does not match validationRegex {regex}");
                self.error(rule, at, production, message);
            }
            _ if outcome.readings_differ => {
                let message =
                    message!("{name} {text_shown} matches validationRegex {regex} in only some regex dialects");
                self.warn(rules::REGEX_DIALECT, at, production, message);
            }
            Match::Part => {
                let message = message!("only part of {name} {text_shown} matches validationRegex {regex}");
                self.warn(rules::REGEX_ANCHORING, at, production, message);
            }
            // A field has this warning at its pattern, which other documents do not show.
            Match::Whole => {
                if let Some(part) = outcome
                    .unportable
                    .filter(|_| matches!(role, Role::EmbeddingDefault | Role::Instance))
                {
                    let message =
                        message!("{name} matches validationRegex {regex}, but not every regex dialect reads {part}");
                    self.advise(rules::REGEX_DIALECT, at, production, message);
                }
            }
        }
    }
}

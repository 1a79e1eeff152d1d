//! What becomes of an error, an open point or a check that could not be made, in each [`Mode`].

use std::fmt::Display;

use super::explain::Reason;
use super::{Fit, Mode, Validator};
use crate::json::{Kind, Value};
use crate::json_structure::is_ruling;
use crate::sink::{Quoted, Rule};
use crate::suggest::DidYouMean;

/// A hint compares a word with up to some thousands of others, so a document gets only so many.
const MAX_HINTS: usize = 64;

impl<'d> Validator<'_, 'd, '_> {
    /// Runs `body`, whose errors are errors only as `ruling` reads the spec.
    pub(crate) fn under(&mut self, ruling: &'static str, body: impl FnOnce(&mut Self) -> Fit) -> Fit {
        let outer = self.open_ruling.replace(ruling);
        let fit = body(self);
        self.open_ruling = outer;
        if fit.is_rejected() {
            self.open(ruling, Fit::OpenNo)
        } else {
            fit
        }
    }

    /// Gives `fit`, and keeps the `ruling` that it rests on.
    pub(crate) fn open(&mut self, ruling: &'static str, fit: Fit) -> Fit {
        self.last_ruling = ruling;
        fit
    }

    #[cold]
    pub(crate) fn reject(&mut self, rule: Rule, at: Value<'d>, message: impl Display) -> Fit {
        let fit = if is_ruling(rule) {
            self.open(rule.id, Fit::OpenNo)
        } else {
            Fit::No
        };
        match &mut self.mode {
            Mode::Report => {
                let rule = Rule {
                    id: self.open_ruling.unwrap_or(rule.id),
                    ..rule
                };
                if !self.sink.has_room() || self.memory.is_news(rule, at, &message) {
                    self.sink.error(rule, at, message);
                }
            }
            Mode::Measure(closeness) => closeness.count_error(rule),
            Mode::Explain(reason @ None) if fit == Fit::No => {
                *reason = Some(Reason {
                    index: at.index(),
                    path: at.path(),
                    message: message.to_string(),
                });
            }
            _ => {}
        }
        fit
    }

    /// Accepts a value on an open point, with a warning that strict mode makes an error.
    #[cold]
    pub(crate) fn accept_open(&mut self, ruling: Rule, at: Value<'d>, message: impl Display) -> Fit {
        if matches!(self.mode, Mode::Report) {
            self.sink.warn(ruling, at, message);
        }
        self.open(ruling.id, Fit::OpenYes)
    }

    /// Like [`Self::accept_open`], where no other form would be safer, so that strict mode accepts it too.
    #[cold]
    pub(crate) fn advise_open(&mut self, ruling: Rule, at: Value<'d>, message: impl Display) -> Fit {
        if matches!(self.mode, Mode::Report) {
            self.sink.advise(ruling, at, message);
        }
        self.open(ruling.id, Fit::OpenYes)
    }

    /// `rule` applies to the value at `at`, and cannot be checked.
    #[cold]
    pub(crate) fn unchecked(&mut self, rule: Rule, at: Value<'d>, message: impl Display) -> Fit {
        self.take_steps(16);
        self.last_obstacle = Some((rule, message.to_string().into()));
        self.still_unchecked(at)
    }

    /// The fit of the value at `at` depends on a check that a trial could not make.
    pub(crate) fn still_unchecked(&mut self, at: Value<'d>) -> Fit {
        if let (Mode::Report, Some((rule, message))) = (&self.mode, &self.last_obstacle) {
            self.sink.unchecked(*rule, at, message);
        }
        Fit::Unknown
    }

    /// Whether one more "did you mean" may be sought. In a trial it would not be shown.
    pub(crate) fn may_hint(&mut self) -> bool {
        let is_shown = matches!(self.mode, Mode::Report | Mode::Explain(None));
        self.hints += usize::from(is_shown);
        is_shown && self.hints <= MAX_HINTS
    }

    /// `; did you mean …?`, if the string `given` is nearly one of the `known` words. Otherwise nothing.
    pub(crate) fn hint(&mut self, given: Value<'d>, known: &[String]) -> String {
        let given = self.may_hint().then(|| given.as_str()).flatten();
        given
            .map(|given| DidYouMean(&given, known).to_string())
            .unwrap_or_default()
    }

    /// `value` is not the `kind` that the type `name` is written as.
    #[cold]
    pub(crate) fn wrong_kind(&mut self, rule: Rule, value: Value<'d>, name: &str, kind: Kind) -> Fit {
        let found = if self.byte_strings.contains(value) {
            &"a byte string" as &dyn Display
        } else {
            &Quoted(value)
        };
        match name {
            "object" | "array" => self.reject(rule, value, format_args!("expected {kind}, found {found}")),
            _ => self.reject(
                rule,
                value,
                format_args!("expected {name}, which is written as {kind}, found {found}"),
            ),
        }
    }
}

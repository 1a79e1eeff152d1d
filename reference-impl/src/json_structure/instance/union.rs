//! Unions (§3.5.1).
//!
//! Each member is tried in silence. What a trial finds is remembered, so that the members of nested unions do
//! not try the same value against the same type again and again.

use std::fmt::{self, Display};

use super::{Fit, Mode, Validator};
use crate::json::Value;
use crate::json_structure::equality::is_large;
use crate::json_structure::model::{Arm, Type, TypeId, afford, listing};
use crate::sink::Quoted;

impl<'d> Validator<'_, 'd, '_> {
    pub(super) fn union(&mut self, value: Value<'d>, arms: &[Arm]) -> Fit {
        let is_outermost = self.tried.is_empty() && matches!(self.mode, Mode::Report);
        let model = self.model;
        let is_likely = |arm: &&Arm| {
            model
                .get(model.target(arm.id))
                .base()
                .is_none_or(|base| base == value.kind())
        };
        let likely = arms.iter().filter(is_likely);
        let mode = std::mem::replace(&mut self.mode, Mode::Trial);
        let mut best = (Fit::No, None);
        for arm in arms {
            self.take_steps(1);
            let fit = if is_likely(&arm) {
                self.check(value, arm.id)
            } else {
                Fit::No
            };
            if fit < best.0 {
                best = (fit, Some(arm.id));
            }
            if fit == Fit::Yes || self.refusal.is_some() {
                break;
            }
        }
        self.mode = mode;
        let fit = match (best, &self.mode) {
            ((fit, _), Mode::Trial) | ((fit, Some(_)), Mode::Explain(_)) => fit,
            ((Fit::Yes, _), _) if self.encodings.is_none() => Fit::Yes,
            // Once more, aloud, for its warnings, open errors and encodings.
            ((_, Some(id)), _) => self.check(value, id),
            ((_, None), _) => self.mismatch(value, arms, likely.clone().next().filter(|_| likely.count() == 1)),
        };
        if is_outermost && !self.tried.is_empty() {
            self.tried = Default::default();
        }
        fit
    }

    /// The fit of `value` in a trial.
    pub(super) fn recall(&mut self, value: Value<'d>, id: TypeId) -> Fit {
        let model = self.model;
        let forks = match model.get(id) {
            Type::Union(arms) => {
                !value.is_empty() || arms.iter().any(|arm| model.get(model.target(arm.id)).base().is_none())
            }
            _ => false,
        };
        let key = (forks || is_large(value)).then_some((value.index() as u32, id));
        if let Some(&fit) = key.and_then(|key| self.tried.get(&key)) {
            return fit;
        }
        if self.refusal.is_some() {
            return Fit::No;
        }
        let fit = self.nest(|this| this.compound(value, id, None));
        if let Some(key) = key {
            self.tried.insert(key, fit);
            self.spend(self.tried.len());
        }
        fit
    }

    pub(super) fn spend(&mut self, entries: usize) {
        if let Err(refusal) = afford(entries, self.limits) {
            self.refusal = Some(refusal);
        }
    }

    /// No member fits. If `only` one is for this kind of value, the message says what is wrong by that one.
    fn mismatch(&mut self, value: Value<'d>, arms: &[Arm], only: Option<&Arm>) -> Fit {
        let mut reason = None;
        match (only, &self.mode) {
            (Some(arm), Mode::Explain(_)) => return self.check(value, arm.id),
            (Some(arm), _) if self.explanations < self.limits.max_errors && self.sink.has_room() => {
                self.explanations += 1;
                self.mode = Mode::Explain(None);
                self.check(value, arm.id);
                if let Mode::Explain(Some(found)) = std::mem::replace(&mut self.mode, Mode::Report) {
                    reason = Some(format!("; as {}: {found}", arm.label));
                }
            }
            _ => {}
        }
        let (shown, members, reason) = (Quoted(value), Labels(arms), reason.unwrap_or_default());
        self.fault(
            shape!("union-match"),
            value,
            format_args!("{shown} matches no member of the union [{members}]{reason}"),
        )
    }
}

struct Labels<'m>(&'m [Arm]);

impl Display for Labels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&listing(self.0.iter().map(|arm| &arm.label)))
    }
}

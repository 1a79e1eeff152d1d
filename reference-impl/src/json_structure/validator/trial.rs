//! Tries a value against a type without reporting anything.
//!
//! What a trial finds is remembered, so that nested unions and branches do not try the same value against the same type
//! again and again.

use std::fmt::Display;

use foldhash::{HashMap, HashSet};

use super::{Fit, Mode, Selectors, Validator};
use crate::json::Value;
use crate::json_structure::equality::is_large;
use crate::json_structure::model::{ConstraintId, Type, TypeId, afford};
use crate::sink::Rule;

/// A value, by [`Value::index`], and a type.
type Pair = (u32, TypeId);

/// What has been found under the outermost union or composition in hand. It is dropped when that ends.
#[derive(Default)]
pub(super) struct Memory {
    /// How many unions and compositions are in hand.
    forks: usize,
    tried: HashMap<Pair, Fit>,
    /// The rulings behind those of the fits that are open.
    rulings: HashMap<Pair, &'static str>,
    /// The branches whose errors have been reported.
    applied: HashSet<Pair>,
    /// The errors themselves, since two branches may find the same one.
    reported: HashSet<(usize, &'static str, String)>,
    /// The inherited composition keywords that are being checked, each with its value.
    pub(super) active: HashSet<(usize, ConstraintId)>,
}

impl Memory {
    /// Whether this error has not been reported before.
    pub(super) fn is_news(&mut self, rule: Rule, at: Value<'_>, message: &dyn Display) -> bool {
        self.applied.is_empty() || self.reported.insert((at.index(), rule.id, message.to_string()))
    }
}

impl<'d> Validator<'_, 'd, '_> {
    /// Runs `body`, which may check a value against several types.
    #[inline]
    pub(crate) fn fork(&mut self, body: impl FnOnce(&mut Self) -> Fit) -> Fit {
        self.memory.forks += 1;
        let fit = body(self);
        self.memory.forks -= 1;
        if self.memory.forks == 0 && !(self.memory.tried.is_empty() && self.memory.applied.is_empty()) {
            self.memory = Memory::default();
        }
        fit
    }

    /// How `value` fits the type `id`. Nothing is reported.
    #[inline]
    pub(crate) fn attempt(&mut self, value: Value<'d>, id: TypeId, selectors: Option<&Selectors<'_>>) -> Fit {
        if self.refusal.is_some() {
            return Fit::No;
        }
        let mode = std::mem::replace(&mut self.mode, Mode::Trial);
        let fit = self.check_selected(value, id, selectors);
        self.mode = mode;
        fit
    }

    /// Checks `value` against one more type, and reports what is wrong. Many ways may lead to that type, so it is
    /// tried first, and reported on once.
    pub(crate) fn apply(&mut self, value: Value<'d>, id: TypeId, selectors: Option<&Selectors<'_>>) -> Fit {
        let fit = self.attempt(value, id, selectors);
        let pair = (value.index() as u32, self.model.target(id));
        let has_more_to_say = match &mut self.mode {
            _ if self.refusal.is_some() => false,
            Mode::Trial => false,
            Mode::Measure(closeness) => closeness.applied.insert(pair),
            Mode::Explain(_) => fit == Fit::No,
            Mode::Report => (fit != Fit::Yes || self.encodings.is_some()) && self.memory.applied.insert(pair),
        };
        self.spend(self.memory.tried.len() + self.memory.applied.len());
        if has_more_to_say {
            self.check_selected(value, id, selectors)
        } else {
            fit
        }
    }

    /// The fit of `value` in a trial.
    pub(crate) fn recall(&mut self, value: Value<'d>, id: TypeId) -> Fit {
        let model = self.model;
        let forks = match model.get(id) {
            Type::Union(arms) => {
                self.take_steps(arms.len() / 8);
                !value.is_empty() || arms.iter().any(|arm| self.may_fork(arm.id))
            }
            _ => self.tries_schemas(id),
        };
        let key = (forks || is_large(value)).then_some((value.index() as u32, id));
        if let Some((key, &fit)) = key.and_then(|key| Some((key, self.memory.tried.get(&key)?))) {
            return self.open(self.memory.rulings.get(&key).unwrap_or(&self.last_ruling), fit);
        }
        if self.refusal.is_some() {
            return Fit::No;
        }
        let fit = self.nest(|this| this.compound(value, id, None));
        if let Some(key) = key {
            self.memory.tried.insert(key, fit);
            if matches!(fit, Fit::OpenYes | Fit::OpenNo) {
                self.memory.rulings.insert(key, self.last_ruling);
            }
            self.spend(self.memory.tried.len() + 3 * self.memory.rulings.len());
        }
        fit
    }

    fn may_fork(&self, id: TypeId) -> bool {
        self.model.base(id).is_none() || self.tries_schemas(self.model.target(id))
    }

    /// Whether the type `id` may have a constraint that holds a schema.
    fn tries_schemas(&self, id: TypeId) -> bool {
        match self.model.get(id) {
            Type::Constrained(constrained) => constrained.has_schemas,
            Type::Object(record) | Type::Tuple(record) => self.model.record(*record).merged.constraints.len() > 0,
            _ => false,
        }
    }

    pub(crate) fn spend(&mut self, entries: usize) {
        if let Err(refusal) = afford(entries, self.limits) {
            self.refusal = Some(refusal);
        }
    }
}

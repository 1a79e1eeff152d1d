//! Says why a value fits none of several types, by the one that it came closest to.

use std::fmt::{self, Display};

use foldhash::HashSet;

use super::{Mode, Selectors, Validator};
use crate::json::Value;
use crate::json_structure::model::TypeId;
use crate::sink::{Quoted, Rule};

/// The first certain error in a value.
pub(crate) struct Reason {
    /// The [`Value::index`] of the part that it is in, and the path of that.
    pub(super) index: usize,
    pub(super) path: String,
    pub(super) message: String,
}

impl Reason {
    /// The message, after its path unless that is the path of `value`.
    pub(crate) fn within(&self, value: Value<'_>) -> String {
        if self.index == value.index() {
            self.message.clone()
        } else {
            self.to_string()
        }
    }
}

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}, {}", Quoted(&*self.path), self.message)
    }
}

/// How near a value came to a type.
#[derive(Default)]
pub(crate) struct Closeness {
    /// A `const` that differs most often is the tag of another branch.
    wrong_tags: usize,
    errors: usize,
    /// The members that the type declares a property for.
    declared: usize,
    /// The branches that have been counted already.
    pub(super) applied: HashSet<(u32, TypeId)>,
}

impl Closeness {
    pub(super) fn count_error(&mut self, rule: Rule) {
        self.errors += 1;
        self.wrong_tags += usize::from(rule.id == id!("const-match"));
    }

    pub(crate) fn count_declared(&mut self, members: usize) {
        self.declared += members;
    }

    /// The less, the closer.
    fn distance(&self) -> (usize, isize) {
        (self.wrong_tags, self.errors as isize - self.declared as isize)
    }
}

impl<'d> Validator<'_, 'd, '_> {
    /// The index of the closest of `types`, all of which reject `value`, and its first error. `None` if that would not
    /// be shown, or if no type takes this kind of value.
    pub(crate) fn closest(
        &mut self,
        value: Value<'d>,
        types: impl Iterator<Item = TypeId>,
        selectors: Option<&Selectors<'_>>,
    ) -> Option<(usize, Reason)> {
        let is_wanted = match self.mode {
            Mode::Report => self.explanations < self.limits.max_errors && self.sink.has_room(),
            ref mode => matches!(mode, Mode::Explain(None)),
        };
        if !is_wanted || !self.has_steps_to_spare() {
            return None;
        }
        let model = self.model;
        let likely: Vec<_> = types
            .enumerate()
            .filter(|&(_, id)| model.base(id).is_none_or(|base| base == value.kind()))
            .collect();
        let (index, id) = match likely[..] {
            [only] => only,
            _ => likely
                .into_iter()
                .min_by_key(|&(_, id)| self.distance(value, id, selectors))?,
        };
        if matches!(self.mode, Mode::Explain(_)) {
            // The keyword further out is told the deeper reason.
            self.check_selected(value, id, selectors);
            return None;
        }
        self.explanations += 1;

        self.mode = Mode::Explain(None);
        self.check_selected(value, id, selectors);
        match std::mem::replace(&mut self.mode, Mode::Report) {
            Mode::Explain(reason) => Some((index, reason?)),
            _ => None,
        }
    }

    fn distance(&mut self, value: Value<'d>, id: TypeId, selectors: Option<&Selectors<'_>>) -> (usize, isize) {
        const FAR: (usize, isize) = (usize::MAX, 0);
        if !self.has_steps_to_spare() {
            return FAR;
        }
        let mode = std::mem::replace(&mut self.mode, Mode::Measure(Box::default()));
        self.check_selected(value, id, selectors);
        match std::mem::replace(&mut self.mode, mode) {
            Mode::Measure(closeness) => closeness.distance(),
            _ => FAR,
        }
    }

    /// A better message must not use up the steps that the verdict needs.
    fn has_steps_to_spare(&self) -> bool {
        self.steps < self.limits.max_steps() / 4
    }
}

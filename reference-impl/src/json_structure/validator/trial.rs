//! Tries a value against a type without reporting anything.
//!
//! What a trial finds is remembered, so that nested unions do not try the same value against the same type again and again.

use super::{Fit, Validator};
use crate::json::Value;
use crate::json_structure::equality::is_large;
use crate::json_structure::model::{Type, TypeId, afford};

impl<'d> Validator<'_, 'd, '_> {
    /// The fit of `value` in a trial.
    pub(crate) fn recall(&mut self, value: Value<'d>, id: TypeId) -> Fit {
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

    pub(crate) fn spend(&mut self, entries: usize) {
        if let Err(refusal) = afford(entries, self.limits) {
            self.refusal = Some(refusal);
        }
    }
}

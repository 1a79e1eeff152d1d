//! The keywords of Validation and Composition, as the validator sees them. A type that has none pays nothing for them.

use super::root::is_instance_keyword;
use super::{Fit, Selectors, Validator};
use crate::json::{Member, Value};
use crate::json_structure::equality::steps_to_read;
use crate::json_structure::model::{Constrained, ConstraintId, Merged, TypeId};

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// What one keyword demands of a value that already conforms to its type. It passes a value of a kind that it is not for.
pub(crate) trait Constraint: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit;

    /// The types that it checks the very same value against.
    fn branches(&self) -> &[TypeId] {
        &[]
    }

    /// Whether it checks the value, or any part of it, against a type.
    fn has_schemas(&self) -> bool {
        !self.branches().is_empty()
    }
}

/// A value, with what the check of its type has learnt.
#[derive(Clone, Copy)]
pub(crate) struct Instance<'a, 'd> {
    pub(crate) value: Value<'d>,
    pub(crate) selectors: Option<&'a Selectors<'a>>,
    /// The properties of its type, if that is an object or tuple.
    pub(crate) merged: Option<&'a Merged>,
}

/// A constraint that applies only as a ruling reads the spec.
#[derive(Debug)]
pub(crate) struct UnderRuling(pub(crate) &'static str, pub(crate) Box<dyn Constraint>);

impl Constraint for UnderRuling {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        validator.under(self.0, |validator| self.1.check(validator, instance))
    }

    fn has_schemas(&self) -> bool {
        self.1.has_schemas()
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn constrained(
        &mut self,
        value: Value<'d>,
        constrained: &Constrained,
        selectors: Option<&Selectors<'_>>,
    ) -> Fit {
        let check = |this: &mut Self| {
            let fit = this.check_selected(value, constrained.inner, selectors);
            this.constrain(
                fit,
                constrained.constraints.clone(),
                Instance {
                    value,
                    selectors,
                    merged: None,
                },
            )
        };
        if constrained.has_schemas {
            self.fork(check)
        } else {
            check(self)
        }
    }

    /// Checks the constraints that an object or tuple declares or inherits. `fit` is that of its properties.
    #[inline]
    pub(crate) fn constrain_record(
        &mut self,
        fit: Fit,
        value: Value<'d>,
        merged: &Merged,
        selectors: Option<&Selectors<'_>>,
    ) -> Fit {
        if merged.constraints.len() == 0 {
            return fit;
        }
        let instance = Instance {
            value,
            selectors,
            merged: Some(merged),
        };
        self.fork(|this| this.constrain(fit, merged.constraints.iter().map(|(id, ())| id), instance))
    }

    /// A value that fails its type gets that error alone, since the constraints would mostly repeat it.
    fn constrain(&mut self, fit: Fit, ids: impl Iterator<Item = ConstraintId>, instance: Instance<'_, 'd>) -> Fit {
        if fit.is_rejected() {
            return fit;
        }
        fit.max(self.all(ids, |this, id| {
            this.take_steps(2);
            let constraint = &this.constraints[id as usize];
            if instance.merged.is_none() || constraint.branches().is_empty() {
                return constraint.check(this, instance);
            }
            // A branch of a base may be a type that extends that base, and so inherits the keyword that led to it.
            let key = (instance.value.index(), id);
            if !this.memory.active.insert(key) {
                return Fit::Yes;
            }
            let fit = constraint.check(this, instance);
            this.memory.active.remove(&key);
            fit
        }))
    }

    /// Whether a member is one of an object's or map's own, and not a keyword at the root or the selector of a choice
    /// (`ruling.counted-properties`).
    pub(crate) fn is_data(
        &mut self,
        object: Value<'d>,
        member: &Member<'d>,
        selectors: Option<&Selectors<'_>>,
    ) -> bool {
        let mut selectors = std::iter::successors(selectors, |selector| selector.outer);
        !is_instance_keyword(object, member)
            && !selectors.any(|selector| {
                self.take_steps(1 + member.name.len() / 256);
                selector.name == member.name
            })
    }

    /// Checks each of the members that are [data](Self::is_data), at the cost of reading their names.
    pub(crate) fn all_members(
        &mut self,
        instance: Instance<'_, 'd>,
        mut check: impl FnMut(&mut Self, Member<'d>) -> Fit,
    ) -> Fit {
        self.all(instance.value.members(), |this, member| {
            this.take_steps(steps_to_read(member.key));
            if this.is_data(instance.value, &member, instance.selectors) {
                check(this, member)
            } else {
                Fit::Yes
            }
        })
    }
}

//! The add-ins that an instance enables with `$uses` (§3.10).
//!
//! An add-in replaces its base throughout the type model, so it also reaches whatever extends that base.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::Validator;
use crate::json_structure::model::{Merged, Model, NameId, RecordId};
use crate::stack::descend;

/// What add-ins bring to a record. `None` if none reaches it.
type Extra = Option<Rc<Merged>>;

#[derive(Default)]
pub(crate) struct AddIns {
    enabled: HashSet<RecordId>,
    /// The enabled add-ins that extend each record directly.
    by_base: HashMap<RecordId, Vec<RecordId>>,
    grafted: HashMap<RecordId, Extra>,
    extended: HashMap<RecordId, Extra>,
    /// The properties that two of the enabled add-ins bring to one type, or an add-in and a type.
    pub(crate) clashing: HashSet<NameId>,
    work: usize,
}

impl AddIns {
    pub(crate) fn is_enabled(&self, add_in: RecordId) -> bool {
        self.enabled.contains(&add_in)
    }

    pub(crate) fn enable(&mut self, model: &Model, add_in: RecordId) {
        if self.enabled.insert(add_in) {
            for &base in &model.record(add_in).bases {
                self.by_base.entry(base).or_default().push(add_in);
            }
        }
    }

    /// `record` with the add-ins that extend it, and those that extend them.
    fn grafted(&mut self, model: &Model, record: RecordId) -> Extra {
        if let Some(known) = self.grafted.get(&record) {
            return known.clone();
        }
        let add_ins = self.by_base.remove(&record)?;
        let mut merged = model.record(record).merged.clone();
        for add_in in add_ins {
            let grafted = descend(|| self.grafted(model, add_in));
            merged.absorb(
                grafted.as_deref().unwrap_or(&model.record(add_in).merged),
                &mut self.work,
            );
        }
        self.grafted.entry(record).or_insert(Some(Rc::new(merged))).clone()
    }

    /// `record` with all that is grafted on it or on its bases.
    fn extended(&mut self, model: &Model, record: RecordId) -> Extra {
        if let Some(known) = self.extended.get(&record) {
            return known.clone();
        }
        let mut extra = self.grafted(model, record);
        for &base in &model.record(record).bases {
            if let Some(inherited) = descend(|| self.extended(model, base)) {
                let merged = extra.get_or_insert_with(|| Rc::new(model.record(record).merged.clone()));
                Rc::make_mut(merged).absorb(&inherited, &mut self.work);
            }
        }
        self.extended.entry(record).or_insert(extra).clone()
    }
}

impl Validator<'_, '_, '_> {
    /// What `record` has with the enabled add-ins, if any reaches it.
    #[inline]
    pub(crate) fn extended(&mut self, record: RecordId) -> Extra {
        if self.add_ins.enabled.is_empty() || self.refusal.is_some() {
            return None;
        }
        let extra = self.add_ins.extended(self.model, record);
        self.spend(self.add_ins.work);
        extra
    }
}

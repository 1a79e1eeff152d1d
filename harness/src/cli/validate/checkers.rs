//! Prepares each edition for each kind of document when that is first needed, and once.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use wirecheck_reference::{Checker, Refusal, Setup, Source, Spec, specs};

use crate::cli::neighbours;

type Prepared = Result<Box<dyn Checker>, Refusal>;

pub(super) struct Checkers {
    pub(super) setup: Setup,
    /// The edition that `--spec` names.
    pub(super) named: Option<&'static dyn Spec>,
    /// By edition, and by the kind that a file's name implies.
    prepared: HashMap<(String, Option<&'static str>), OnceLock<Prepared>>,
}

impl Checkers {
    pub(super) fn new(named: Option<&'static dyn Spec>, setup: Setup) -> Self {
        let kinds = |spec: &'static dyn Spec| spec.info().kinds.iter().copied().map(Some).chain([None]);
        let slots = specs().flat_map(|spec| kinds(spec).map(|kind| ((spec.info().id(), kind), OnceLock::new())));
        Self {
            setup,
            named,
            prepared: slots.collect(),
        }
    }

    /// The checker of `spec` for the file called `file_name`, or why there is none.
    pub(super) fn get(&self, spec: &'static dyn Spec, file_name: &str) -> Result<&dyn Checker, &Refusal> {
        let implied = spec
            .info()
            .kind_implied_by(file_name)
            .filter(|_| self.setup.kind.is_none());
        // `new` made a slot for every edition with each of its kinds.
        let slot = &self.prepared[&(spec.info().id(), implied)];
        slot.get_or_init(|| self.prepare(spec, implied, Vec::new())).as_deref()
    }

    /// A checker for this one document, if it is a schema that imports files beside it.
    pub(super) fn for_importer(&self, spec: &dyn Spec, file_name: &str, bytes: &[u8]) -> Option<Prepared> {
        if self.setup.schema.is_some() {
            return None;
        }
        match neighbours::of(spec, file_name, bytes, &self.setup.options.limits) {
            Ok(found) if found.is_empty() => None,
            found => Some(found.and_then(|found| self.prepare(spec, None, found))),
        }
    }

    fn prepare(&self, spec: &dyn Spec, implied_kind: Option<&str>, mut imported: Vec<Source>) -> Prepared {
        let mut setup = Cow::Borrowed(&self.setup);
        if let Some(schema) = &self.setup.schema {
            imported = neighbours::of(spec, &schema.name, &schema.bytes, &self.setup.options.limits)?;
        }
        if !imported.is_empty() {
            setup.to_mut().neighbours = imported;
        }
        if let Some(kind) = implied_kind {
            setup.to_mut().kind = Some(kind.to_owned());
        }
        match self.named {
            // Of another edition, only the verdict is wanted.
            Some(named) if named.info().id() != spec.info().id() => setup.to_mut().options.fail_fast = true,
            // Among files of mixed specs, the catalog is for those that take one.
            None if setup.catalog.is_some() && setup.kind.is_none() && !spec.info().takes_catalog => {
                setup.to_mut().catalog = None
            }
            _ => {}
        }
        spec.prepare(&setup)
    }
}

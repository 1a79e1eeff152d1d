//! The implementations that a set of records is about.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::Run;
use crate::slug::slugs;

/// One version of one implementation.
pub(crate) struct Implementation<'r> {
    pub(crate) name: &'r str,
    pub(crate) version: &'r str,
    pub(crate) slug: String,
    pub(crate) runs: Vec<&'r Run>,
}

impl<'r> Implementation<'r> {
    pub(super) fn all(runs: &[&'r Run]) -> Vec<Rc<Self>> {
        let mut found = BTreeMap::<_, Vec<_>>::new();
        for &run in runs {
            let who = (&*run.implementation.name, &*run.implementation.version);
            found.entry(who).or_default().push(run);
        }
        let slugs = slugs(&found.keys().copied().collect::<Vec<_>>());
        let one = |(((name, version), runs), slug)| {
            Rc::new(Self {
                name,
                version,
                slug,
                runs,
            })
        };
        found.into_iter().zip(slugs).map(one).collect()
    }

    /// Its name and version.
    pub(crate) fn label(&self) -> String {
        format!("{} {}", self.name, self.version).trim_end().to_owned()
    }

    /// Whether it ran inside wirecheck. The name does not tell, since anyone can take the reference's.
    pub(crate) fn is_reference(&self) -> bool {
        self.runs.iter().all(|run| run.command.is_empty())
    }

    /// Whether it never claimed to implement the spec.
    pub(crate) fn is_comparison(&self) -> bool {
        self.runs.iter().any(|run| run.implementation.comparison)
    }

    /// What its adapter says that a reader should know.
    pub(crate) fn note(&self) -> Option<&'r str> {
        self.runs.iter().find_map(|run| run.implementation.note.as_deref())
    }
}

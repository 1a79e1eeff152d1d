//! The specs that a set of records is about.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::slug::slugs;
use crate::{Run, SpecRun};

/// One edition of a spec under the built-in suite, or under one other suite.
pub(crate) struct Edition<'r> {
    /// Its latest run, which supplies the catalogue.
    pub(crate) spec: &'r SpecRun,
    pub(crate) slug: String,
}

/// A spec, with those of its editions that have a score. A suite that is not built in is one by itself.
pub(crate) struct Format<'r> {
    /// The spec's full name.
    pub(crate) title: String,
    pub(crate) slug: String,
    /// Never empty.
    pub(crate) editions: Vec<Rc<Edition<'r>>>,
}

/// What tells editions apart: the id and, for a suite that is not built in, its digest.
pub(super) fn key(spec: &SpecRun) -> (&str, Option<&str>) {
    (&spec.id, (!spec.built_in).then_some(&spec.digest))
}

impl<'r> Edition<'r> {
    /// The built-in ones first, each in the order in which `runs` first has it.
    pub(super) fn all(runs: &[&'r Run]) -> Vec<Rc<Self>> {
        let mut found = BTreeMap::new();
        let specs = runs
            .iter()
            .flat_map(|run| run.specs.iter().map(move |spec| (run, spec)));
        for (position, (run, spec)) in specs.enumerate() {
            let rank = (spec.is_scored(), run.start());
            let (_, best, latest) = found.entry(key(spec)).or_insert((position, rank, spec));
            if rank > *best {
                (*best, *latest) = (rank, spec);
            }
        }
        let mut found: Vec<_> = found.into_values().collect();
        found.sort_by_key(|(position, _, spec)| (!spec.built_in, *position));
        let prefix = |spec| if is_custom(spec) { "custom " } else { "" };
        let names: Vec<_> = (found.iter())
            .map(|(.., spec)| (format!("{}{}", prefix(spec), spec.id), &*spec.digest))
            .collect();
        let names: Vec<_> = names.iter().map(|(name, digest)| (&**name, *digest)).collect();
        let edition = |((.., spec), slug): ((_, _, _), _)| Rc::new(Self { spec, slug });
        found.into_iter().zip(slugs(&names)).map(edition).collect()
    }

    /// Whether it is a built-in spec under someone else's suite, which certifies nothing.
    pub(crate) fn is_custom(&self) -> bool {
        is_custom(self.spec)
    }

    /// Its id, marked if the suite is a custom one.
    pub(crate) fn label(&self) -> String {
        let mark = if self.is_custom() { " (custom suite)" } else { "" };
        format!("{}{mark}", self.spec.id)
    }

    /// The spec's name without the edition.
    fn name(&self) -> &'r str {
        self.spec.id.split('@').next().unwrap_or_default()
    }
}

fn is_custom(spec: &SpecRun) -> bool {
    !spec.built_in && !spec.own_format
}

impl<'r> Format<'r> {
    pub(super) fn all(editions: &[Rc<Edition<'r>>]) -> Vec<Self> {
        let mut groups = Vec::<Vec<Rc<Edition<'r>>>>::new();
        for edition in editions.iter().filter(|edition| edition.spec.is_scored()) {
            let is_kin =
                |first: &Edition<'_>| first.spec.built_in && edition.spec.built_in && first.name() == edition.name();
            match groups.iter_mut().find(|group| is_kin(&group[0])) {
                Some(group) => group.push(Rc::clone(edition)),
                None => groups.push(vec![Rc::clone(edition)]),
            }
        }
        let names: Vec<_> = (groups.iter().map(|group| &group[0]))
            .map(|first| {
                (
                    if first.spec.built_in { first.name() } else { &first.slug },
                    &*first.slug,
                )
            })
            .collect();
        let slugs = slugs(&names);
        let format = |(editions, slug): (Vec<Rc<Edition<'r>>>, _)| {
            let first = &editions[0];
            let title = if first.spec.title.is_empty() {
                first.name()
            } else {
                &first.spec.title
            };
            let mark = if first.is_custom() { " (custom suite)" } else { "" };
            Self {
                title: format!("{title}{mark}"),
                slug,
                editions,
            }
        };
        groups.into_iter().zip(slugs).map(format).collect()
    }
}

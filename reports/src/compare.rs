//! What changed between two runs.

use std::collections::{BTreeMap, HashMap};

use crate::{Aspect, CaseResult, Check, Outcome, Run, SpecRun};

/// How a check changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// It passed, and now it fails, is skipped or is no longer claimed.
    Regressed,
    /// It passed, and the new run did not reach it. That may hide a regression.
    NotRerun,
    /// It fails, and was not judged before.
    NewFailure,
    /// It failed or was skipped, and now it passes.
    Fixed,
    /// It passes, and was not judged before.
    NewPass,
    /// The spec does not decide it, and the answer is another.
    OpenAnswer,
    /// The new suite does not have it, or no longer decides it.
    Removed,
}

/// One check that changed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Change<'r> {
    /// How it changed.
    pub kind: ChangeKind,
    /// Its spec, from the new run if that has it.
    pub spec: &'r SpecRun,
    /// Its case, likewise.
    pub case: &'r CaseResult,
    /// The check in the old run.
    pub before: Option<&'r Check>,
    /// The check in the new run.
    pub after: Option<&'r Check>,
}

/// What changed between two runs, check by check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison<'r> {
    /// By kind, then spec, then case.
    pub changes: Vec<Change<'r>>,
    /// How many checks fail in both.
    pub still_failing: usize,
    /// How many checks both runs have.
    pub common: usize,
    /// The specs whose suite is not the same in both.
    pub changed_suites: Vec<&'r str>,
}

type Checks<'r> = BTreeMap<(&'r str, &'r str, Aspect), (&'r CaseResult, &'r Check)>;

fn checks(spec: Option<&SpecRun>) -> Checks<'_> {
    let cases = spec.into_iter().flat_map(|spec| &spec.cases);
    let all = cases.flat_map(|case| case.checks.iter().map(move |check| (case, check)));
    all.map(|(case, check)| ((&*case.name, &*check.operation, check.aspect), (case, check)))
        .collect()
}

impl<'r> Comparison<'r> {
    /// Compares the suites that `old` and `new` ran. A custom suite is never compared with the built-in one.
    pub fn of(old: &'r Run, new: &'r Run) -> Self {
        let scored = |run: &'r Run| -> HashMap<_, _> {
            run.specs
                .iter()
                .filter(|spec| spec.is_scored())
                .map(|spec| ((&spec.id, spec.built_in), spec))
                .collect()
        };
        let (olds, news) = (scored(old), scored(new));
        let all: BTreeMap<_, _> = olds.iter().chain(&news).collect();
        let mut comparison = Self::default();
        for (key, spec) in all {
            comparison.add(spec, olds.get(key).copied(), news.get(key).copied(), new);
        }
        comparison.changes.sort_by_key(|change| change.kind);
        comparison
    }

    /// The changes of one kind.
    pub fn of_kind(&self, kind: ChangeKind) -> impl Iterator<Item = &Change<'r>> {
        self.changes.iter().filter(move |change| change.kind == kind)
    }

    fn add(&mut self, spec: &'r SpecRun, old: Option<&'r SpecRun>, new: Option<&'r SpecRun>, new_run: &Run) {
        let (befores, afters) = (checks(old), checks(new));
        let changed_suite = old.zip(new).is_some_and(|(old, new)| old.digest != new.digest);
        self.changed_suites.extend(changed_suite.then_some(&*spec.id));
        let ran_all = new.is_some_and(SpecRun::is_whole);
        let all: BTreeMap<_, _> = befores.iter().chain(&afters).collect();
        for (key, &(case, check)) in all {
            let [before, after] = [&befores, &afters].map(|checks| checks.get(key).map(|(_, check)| *check));
            let passed = before.is_some_and(|check| check.outcome == Outcome::Passed);
            let kind = match after {
                Some(after) => change(before, after),
                None if ran_all => Some(ChangeKind::Removed),
                None if !passed => None,
                None if !new_run.implementation.claims(&spec.id, &check.operation) => Some(ChangeKind::Regressed),
                None => Some(ChangeKind::NotRerun),
            };
            if let Some((before, after)) = before.zip(after) {
                self.common += 1;
                self.still_failing += usize::from(before.outcome.is_failure() && after.outcome.is_failure());
            }
            self.changes.extend(kind.map(|kind| Change {
                kind,
                spec,
                case,
                before,
                after,
            }));
        }
    }
}

fn change(before: Option<&Check>, after: &Check) -> Option<ChangeKind> {
    use Outcome::{Erratum, NotRun, Open, Passed, Skipped};
    let status = |check: &Check| check.answer.as_ref().map(|answer| answer.status);
    match (before.map(|check| check.outcome), after.outcome) {
        (Some(Passed), Passed) => None,
        (Some(Passed), NotRun) => Some(ChangeKind::NotRerun),
        (Some(Passed), Open | Erratum) => Some(ChangeKind::Removed),
        (Some(Passed), _) => Some(ChangeKind::Regressed),
        (Some(Open), Open) => (before.and_then(status) != status(after)).then_some(ChangeKind::OpenAnswer),
        (Some(old), Passed) if old.is_failure() || old == Skipped => Some(ChangeKind::Fixed),
        (Some(old), _) if old.is_failure() => None,
        (_, Passed) => Some(ChangeKind::NewPass),
        (_, new) => new.is_failure().then_some(ChangeKind::NewFailure),
    }
}

//! Which cases a run could have been asked about.

use std::collections::HashSet;

use wirecheck_model::Suite;
use wirecheck_reference::find_spec;
use wirecheck_reports::Run;

/// What is known of a run beyond its record.
pub(in crate::cli) struct Scope<'a> {
    /// The full suites, if they are at hand.
    pub(in crate::cli) suites: &'a [Suite],
    /// Whether a spec that is not in the run is one that the implementation does not claim.
    pub(in crate::cli) every_claim: bool,
}

impl Scope<'_> {
    /// Whether `run` has a result for every case that a glob of ids could match.
    pub(super) fn holds_all_matches(&self, run: &Run, glob: &str) -> bool {
        let spec = glob.split('/').next().unwrap_or_default();
        let is_whole = run.filters.is_empty() && run.shard.is_none() && run.incomplete.is_none();
        is_whole && (self.every_claim || run.specs.iter().any(|part| part.id == spec))
    }

    /// Tells whether a case id names nothing that the implementation could be asked.
    pub(super) fn absence(&self, run: &Run) -> impl Fn(&str) -> bool {
        let in_suites = self
            .suites
            .iter()
            .flat_map(|suite| suite.cases.iter().map(|case| suite.id_of(case)));
        let in_run = run
            .specs
            .iter()
            .flat_map(|spec| spec.cases.iter().map(|case| format!("{}/{}", spec.id, case.name)));
        let known: HashSet<_> = in_suites.chain(in_run).collect();
        let knows_all = !self.suites.is_empty() || (run.filters.is_empty() && run.incomplete.is_none());
        move |id| match id.split_once('/').map_or(id, |(spec, _)| spec) {
            spec if run.specs.iter().any(|part| part.id == spec) => knows_all && !known.contains(id),
            spec => self.every_claim || find_spec(spec).is_none_or(|found| found.info().id() != spec),
        }
    }
}

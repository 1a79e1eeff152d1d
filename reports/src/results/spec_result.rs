//! What one run found for one edition.

use std::collections::HashMap;
use std::rc::Rc;

use wirecheck_model::Level;

use super::cited::Cited;
use super::edition::Edition;
use super::implementation::Implementation;
use crate::text::{count, number};
use crate::{CaseResult, LikelyCause, RequirementEntry, RulingEntry, Run, SpecCertificate, SpecRun, shell_line};

/// What one run found for one edition, with what is drawn from that.
pub(crate) struct SpecResult<'r> {
    pub(crate) implementation: Rc<Implementation<'r>>,
    pub(crate) edition: Rc<Edition<'r>>,
    pub(crate) run: &'r Run,
    pub(crate) spec: &'r SpecRun,
    pub(crate) certificate: SpecCertificate,
    /// Of its failures or its findings, with what to fix first at the front.
    pub(crate) causes: Vec<LikelyCause<'r>>,
    requirements: HashMap<&'r str, &'r RequirementEntry>,
    rulings: HashMap<&'r str, &'r RulingEntry>,
}

impl<'r> SpecResult<'r> {
    pub(super) fn new(
        who: &Rc<Implementation<'r>>,
        edition: &Rc<Edition<'r>>,
        run: &'r Run,
        spec: &'r SpecRun,
    ) -> Self {
        Self {
            implementation: Rc::clone(who),
            edition: Rc::clone(edition),
            run,
            spec,
            certificate: SpecCertificate::of(&run.implementation, spec),
            causes: spec.causes(),
            requirements: spec.requirements.iter().map(|entry| (&*entry.id, entry)).collect(),
            rulings: spec.rulings.iter().map(|entry| (&*entry.id, entry)).collect(),
        }
    }

    pub(crate) fn requirement(&self, id: &str) -> Option<&'r RequirementEntry> {
        self.requirements.get(id).copied()
    }

    /// The requirement or ruling with this id.
    pub(crate) fn cited(&self, id: &str) -> Option<Cited<'r>> {
        let ruling = || self.rulings.get(id).map(|&entry| entry.into());
        self.requirement(id).map(Cited::from).or_else(ruling)
    }

    /// Whether `case` cites a requirement that the spec's own authors contradict.
    pub(crate) fn is_disputed(&self, case: &CaseResult) -> bool {
        (case.requirements.iter()).any(|id| self.requirement(id).is_some_and(|entry| entry.disputed.is_some()))
    }

    /// Such as `disputed` or `2 disputed`, if all or some of the cases of `cause` are.
    pub(crate) fn dispute_mark(&self, cause: &LikelyCause<'_>) -> Option<String> {
        match self.disputed_cases(cause) {
            0 => None,
            all if all == cause.failures().len() => Some("disputed".to_owned()),
            some => Some(format!("{} disputed", number(some))),
        }
    }

    fn disputed_cases(&self, cause: &LikelyCause<'_>) -> usize {
        (cause.failures().iter())
            .filter(|failure| self.is_disputed(failure.case))
            .count()
    }

    /// How much it takes to conform, such as `245 cases (3 disputed), from 28 likely causes`.
    pub(crate) fn failures_in_brief(&self) -> Option<String> {
        let causes = || self.causes.iter().filter(|cause| cause.level == Level::Must);
        let cases: usize = causes().map(|cause| cause.failures().len()).sum();
        let disputed = match causes().map(|cause| self.disputed_cases(cause)).sum::<usize>() {
            0 => String::new(),
            some => format!(" ({} disputed)", number(some)),
        };
        let causes = count(causes().count(), "likely cause");
        (cases > 0).then(|| format!("{}{disputed}, from {causes}", count(cases, "case")))
    }

    /// What a reader must know before trusting the scores, a sentence each.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let run = self.run;
        let custom = "This is not the built-in suite, so the result certifies nothing.";
        let outdated = "A later run in this report used another version of the suite.";
        let caveats = [
            self.edition.is_custom().then(|| custom.to_owned()),
            self.is_outdated().then(|| outdated.to_owned()),
            (!run.filters.is_empty()).then(|| format!("Cases were selected with {}.", shell_line(&run.filters))),
            (run.shard).map(|shard| format!("This is shard {} of {} alone.", shard.index, shard.count)),
            (run.incomplete.as_ref()).map(|reason| format!("The run stopped early: {reason}")),
        ];
        // A reservation says why it does not conform, which a comparison never set out to do.
        let reservations = (self.certificate.reservations.iter()).filter(|_| !self.certificate.comparison);
        (caveats.into_iter().flatten())
            .chain(reservations.map(ToString::to_string))
            .collect()
    }

    /// Whether a later run of its edition was asked other questions.
    pub(crate) fn is_outdated(&self) -> bool {
        self.spec.is_scored() && self.spec.digest != self.edition.spec.digest
    }
}

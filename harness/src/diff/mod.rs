//! Differential testing: a stream of documents goes through the reference and other implementations, and
//! each cause of disagreement comes out once, shrunk.
//!
//! Memory does not grow with the stream: a batch is dropped when it is judged, and findings are capped.

pub(crate) mod blind;
mod fairness;
mod findings;
mod markers;
mod minimise;
mod mutants;
mod oracle;
mod participant;
mod symptom;

#[cfg(test)]
mod tests;

use std::time::Instant;

use wirecheck_model::{Case, Expectation};
use wirecheck_reports::{Check, Outcome, Status};

pub(crate) use self::findings::{Findings, ShrunkFinding};
use self::markers::AttributeCounts;
pub(crate) use self::mutants::Mutants;
pub(crate) use self::oracle::{Batch, Oracle, Origin, Sample};
pub(crate) use self::participant::Participant;
use self::symptom::Symptom;
use crate::implementation::Implementation;
use crate::judge::{Exchange, Judge, Standard};
use crate::subprocess::interrupted;

/// Cases are first sent this few at a time, and again after a hang, so that a deadline is not long overrun.
const SHORT_STRIDE: usize = 16;

/// An implementation under test, and what we have learned of it.
pub(crate) struct UnderTest {
    pub(crate) implementation: Box<dyn Implementation + Send>,
    /// Checks that it has answered.
    pub(crate) judged: u64,
    /// Checks that it has declined.
    pub(crate) skipped: u64,
    attributes: AttributeCounts,
    /// How many cases to send at once. It doubles while nothing hangs.
    stride: usize,
}

/// A case on which a participant shows a symptom.
struct Hit<'s> {
    participant: Participant,
    sample: &'s Sample,
    symptom: Symptom,
    checks: Vec<Check>,
}

pub(crate) struct Differ<'a> {
    oracle: &'a Oracle,
    /// After this no new case is sent, though what was found is still shrunk.
    deadline: Option<Instant>,
    pub(crate) under_test: Vec<UnderTest>,
    pub(crate) findings: Findings,
    /// Cases from the stream that every implementation was asked about.
    pub(crate) tried: u64,
}

impl<'a> Differ<'a> {
    pub(crate) fn new(
        oracle: &'a Oracle,
        implementations: Vec<Box<dyn Implementation + Send>>,
        deadline: Option<Instant>,
    ) -> Self {
        let under_test = |implementation| UnderTest {
            implementation,
            judged: 0,
            skipped: 0,
            attributes: AttributeCounts::default(),
            stride: SHORT_STRIDE,
        };
        Self {
            oracle,
            deadline,
            under_test: implementations.into_iter().map(under_test).collect(),
            findings: Findings::default(),
            tried: 0,
        }
    }

    /// Whether the time is up, the user has interrupted, or every implementation has given up.
    pub(crate) fn is_over(&self) -> bool {
        let all_gone =
            !self.under_test.is_empty() && self.under_test.iter().all(|one| one.implementation.gave_up().is_some());
        all_gone || interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Sends a batch to every implementation, and then each one's outputs to the others.
    pub(crate) fn feed(&mut self, batch: Batch) {
        let mut hits = Vec::new();
        for (sample, checks) in &batch.disputed {
            hits.extend(symptom::dispute(&sample.case, checks).map(|symptom| Hit {
                participant: Participant::Reference,
                sample,
                symptom,
                checks: checks.clone(),
            }));
        }
        let (samples, mut relayed) = (Vec::from_iter(&batch.samples), batch.relayed);
        let asked = (0..self.under_test.len())
            .map(|index| self.examine(index, &samples, &mut hits, &mut relayed))
            .min();
        self.tried += (asked.unwrap_or(samples.len()) + batch.disputed.len()) as u64;
        for index in 0..self.under_test.len() {
            let of_others = relayed
                .iter()
                .filter(|sample| sample.origin != Origin::Output(Participant::Implementation(index)));
            self.examine(index, &Vec::from_iter(of_others), &mut hits, &mut Vec::new());
        }
        // The smallest hit of a cause is the quickest to shrink.
        hits.sort_by_key(|hit| (hit.sample.case.errors().len(), hit.sample.case.question.input.len()));
        for hit in hits {
            if !self.findings.count(hit.participant, &hit.symptom, &hit.sample.case) {
                self.investigate(hit);
            }
        }
    }

    /// Collects one implementation's failures in `hits`, and its correct outputs in `relayed`. Returns how many samples it
    /// was asked about.
    fn examine<'s>(
        &mut self,
        index: usize,
        samples: &[&'s Sample],
        hits: &mut Vec<Hit<'s>>,
        relayed: &mut Vec<Sample>,
    ) -> usize {
        let mut asked = 0;
        while asked < samples.len() && !self.is_over() {
            let stretch = &samples[asked..samples.len().min(asked.saturating_add(self.under_test[index].stride))];
            let cases: Vec<_> = stretch.iter().map(|sample| &sample.case).collect();
            let table = self.judge().ask(&mut *self.under_test[index].implementation, &cases);
            let hung = table
                .iter()
                .flatten()
                .flatten()
                .any(|exchange| exchange.first.status == Status::TimedOut);
            self.under_test[index].stride = if hung {
                SHORT_STRIDE
            } else {
                self.under_test[index].stride.saturating_mul(2)
            };
            for (&sample, exchanges) in stretch.iter().zip(table) {
                let (checks, symptoms) = self.observe(index, &sample.case, &exchanges);
                let has_readers = self.under_test.len() > 1 && !matches!(sample.origin, Origin::Output(_));
                if symptoms.is_empty() && has_readers {
                    relayed.extend(
                        self.oracle
                            .relay(&sample.case, &exchanges, Participant::Implementation(index)),
                    );
                }
                hits.extend(symptoms.into_iter().map(|symptom| Hit {
                    participant: Participant::Implementation(index),
                    sample,
                    symptom,
                    checks: checks.clone(),
                }));
            }
            asked += stretch.len();
        }
        asked
    }

    fn observe(&mut self, index: usize, case: &Case, exchanges: &[Option<Exchange>]) -> (Vec<Check>, Vec<Symptom>) {
        let judge = self.judge();
        let one = &mut self.under_test[index];
        let checks = judge.checks(one.implementation.identity(), case, exchanges);
        for check in &checks {
            let declined = check
                .answer
                .as_ref()
                .is_some_and(|answer| matches!(answer.status, Status::Unsupported | Status::NotRun));
            one.judged += u64::from(!declined && check.outcome != Outcome::Unclaimed);
            one.skipped += u64::from(check.outcome == Outcome::Skipped);
        }
        let symptoms = symptom::of(judge, case, &checks);
        if symptoms.iter().any(Symptom::is_opaque) {
            one.attributes.learn(case, true);
        } else if case.expectation() == Expectation::Valid
            // Such a case passes even when it is rejected, so it is no evidence that its traits are harmless.
            && !case.may_reject()
            && checks.iter().any(|check| check.outcome == Outcome::Passed)
        {
            one.attributes.learn(case, false);
        }
        (checks, symptoms)
    }

    fn judge(&self) -> Judge<'a> {
        Judge::new(&self.oracle.suite.spec, Standard::ThirdParty)
    }
}

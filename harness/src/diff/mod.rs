//! Differential testing: a stream of documents goes through the reference and other implementations, and
//! each cause of disagreement comes out once, shrunk.
//!
//! Memory does not grow with the stream: a batch is dropped when it is judged, and findings are capped.

mod findings;
mod minimise;
mod oracle;
mod symptom;
mod traits;

#[cfg(test)]
mod tests;

use std::time::Instant;

use wirecheck_model::{Case, Expectation};
use wirecheck_reports::{Check, Outcome, Status};

pub(crate) use self::findings::{Findings, ShrunkFinding};
pub(crate) use self::oracle::{Batch, Oracle, Origin, Sample};
use self::symptom::Symptom;
use self::traits::Traits;
use crate::implementation::Implementation;
use crate::judge::{Exchange, Judge, Standard};
use crate::subprocess::interrupted;

/// Cases are first put this few at a time, and again after a hang, so that a deadline is not long overrun.
const SHORT_STRIDE: usize = 16;

/// An implementation under test, and what we have learned of it.
pub(crate) struct UnderTest {
    pub(crate) implementation: Box<dyn Implementation + Send>,
    /// Checks that it has answered.
    pub(crate) judged: u64,
    /// Checks that it has declined.
    pub(crate) skipped: u64,
    traits: Traits,
    stride: usize,
}

/// A case that shows a symptom in a peer, or else in the reference.
struct Hit<'s> {
    peer: Option<usize>,
    sample: &'s Sample,
    symptom: Symptom,
    checks: Vec<Check>,
}

pub(crate) struct Differ<'a> {
    oracle: &'a Oracle,
    /// After this no new case is put, though what was found is still shrunk.
    deadline: Option<Instant>,
    pub(crate) peers: Vec<UnderTest>,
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
        let peer = |implementation| UnderTest {
            implementation,
            judged: 0,
            skipped: 0,
            traits: Traits::default(),
            stride: SHORT_STRIDE,
        };
        Self {
            oracle,
            deadline,
            peers: implementations.into_iter().map(peer).collect(),
            findings: Findings::default(),
            tried: 0,
        }
    }

    /// Whether the time is up, the user has interrupted, or every implementation has given up.
    pub(crate) fn is_over(&self) -> bool {
        let all_gone = !self.peers.is_empty() && self.peers.iter().all(|peer| peer.implementation.gave_up().is_some());
        all_gone || interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Puts a batch to every implementation, and then each one's outputs to the others.
    pub(crate) fn feed(&mut self, batch: Batch) {
        let mut hits = Vec::new();
        for (sample, checks) in &batch.disputed {
            hits.extend(symptom::dispute(&sample.case, checks).map(|symptom| Hit {
                peer: None,
                sample,
                symptom,
                checks: checks.clone(),
            }));
        }
        let (samples, mut relayed) = (Vec::from_iter(&batch.samples), batch.relayed);
        let asked = (0..self.peers.len())
            .map(|peer| self.examine(peer, &samples, &mut hits, &mut relayed))
            .min();
        self.tried += (asked.unwrap_or(samples.len()) + batch.disputed.len()) as u64;
        for peer in 0..self.peers.len() {
            let of_others = relayed
                .iter()
                .filter(|sample| sample.origin != Origin::Output(Some(peer)));
            self.examine(peer, &Vec::from_iter(of_others), &mut hits, &mut Vec::new());
        }
        // The smallest witness of a cause is the quickest to shrink.
        hits.sort_by_key(|hit| (hit.sample.case.errors().len(), hit.sample.case.question.input.len()));
        for hit in hits {
            if !self.findings.count(hit.peer, &hit.symptom, &hit.sample.case) {
                self.investigate(hit);
            }
        }
    }

    /// Collects what `peer` gets wrong, and the documents that it writes rightly. Says how many it was asked.
    fn examine<'s>(
        &mut self,
        peer: usize,
        samples: &[&'s Sample],
        hits: &mut Vec<Hit<'s>>,
        relayed: &mut Vec<Sample>,
    ) -> usize {
        let mut asked = 0;
        while asked < samples.len() && !self.is_over() {
            let stretch = &samples[asked..samples.len().min(asked.saturating_add(self.peers[peer].stride))];
            let cases: Vec<_> = stretch.iter().map(|sample| &sample.case).collect();
            let table = self.judge().ask(&mut *self.peers[peer].implementation, &cases);
            let hung = table
                .iter()
                .flatten()
                .flatten()
                .any(|exchange| exchange.first.status == Status::TimedOut);
            self.peers[peer].stride = if hung {
                SHORT_STRIDE
            } else {
                self.peers[peer].stride.saturating_mul(2)
            };
            for (&sample, exchanges) in stretch.iter().zip(table) {
                let (checks, symptoms) = self.observe(peer, &sample.case, &exchanges);
                let has_readers = self.peers.len() > 1 && !matches!(sample.origin, Origin::Output(_));
                if symptoms.is_empty() && has_readers {
                    relayed.extend(self.oracle.relay(&sample.case, &exchanges, Some(peer)));
                }
                hits.extend(symptoms.into_iter().map(|symptom| Hit {
                    peer: Some(peer),
                    sample,
                    symptom,
                    checks: checks.clone(),
                }));
            }
            asked += stretch.len();
        }
        asked
    }

    fn observe(&mut self, peer: usize, case: &Case, exchanges: &[Option<Exchange>]) -> (Vec<Check>, Vec<Symptom>) {
        let judge = self.judge();
        let peer = &mut self.peers[peer];
        let checks = judge.checks(peer.implementation.identity(), case, exchanges);
        for check in &checks {
            let declined = check
                .answer
                .as_ref()
                .is_some_and(|answer| matches!(answer.status, Status::Unsupported | Status::NotRun));
            peer.judged += u64::from(!declined && check.outcome != Outcome::Unclaimed);
            peer.skipped += u64::from(check.outcome == Outcome::Skipped);
        }
        let symptoms = symptom::of(judge, case, &checks);
        if symptoms.iter().any(Symptom::is_opaque) {
            peer.traits.learn(case, true);
        } else if case.expectation() == Expectation::Valid
            && checks.iter().any(|check| check.outcome == Outcome::Passed)
        {
            peer.traits.learn(case, false);
        }
        (checks, symptoms)
    }

    fn judge(&self) -> Judge<'a> {
        Judge::new(&self.oracle.suite.spec, Standard::ThirdParty)
    }
}

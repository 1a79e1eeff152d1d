//! Asks an implementation about cases, and judges what it says. Nothing here knows a spec by name.

mod errors;
mod verdict;

#[cfg(test)]
mod tests;

use rayon::prelude::*;
use wirecheck_reference::Spec;
use wirecheck_reports::{Answer, Aspect, CaseResult, Check, Identity, Outcome, Status};
use wirecheck_suites::{Case, Catalogue, Expectation};

pub(crate) use self::errors::is_whole;
use crate::implementation::{Implementation, Request};

/// How much is asked of an implementation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Standard<'a> {
    /// Only what the spec decides.
    ThirdParty,
    /// Also every part of every expected error and warning, in any spec.
    Reference,
    /// Also no error beyond the expected ones, the ruled answer to an open case, and the right ids cited.
    Exact(&'a Catalogue),
    /// Also no warning on a valid case beyond the expected ones, which a generated case does not list, and the
    /// expected output byte for byte.
    Fixture(&'a Catalogue),
}

/// An implementation's answer to one operation and, if the case has a `then`, to that.
pub(crate) struct Exchange {
    pub(crate) first: Answer,
    pub(crate) second: Option<Answer>,
}

#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub(crate) spec: &'static dyn Spec,
    pub(crate) standard: Standard<'a>,
}

impl Judge<'_> {
    /// Runs a batch of cases. Memory is in proportion to the batch.
    pub(crate) fn run(self, implementation: &mut dyn Implementation, cases: &[&Case]) -> Vec<CaseResult> {
        let exchanges = self.ask(implementation, cases);
        let identity = implementation.identity();
        let judged = cases.par_iter().zip(exchanges).with_min_len(16);
        judged
            .map(|(case, exchanges)| CaseResult::new(case, self.checks(identity, case, &exchanges)))
            .collect()
    }

    /// For each case and each of its operations, the exchange, unless the implementation does not claim it.
    pub(crate) fn ask(self, implementation: &mut dyn Implementation, cases: &[&Case]) -> Vec<Vec<Option<Exchange>>> {
        let spec = self.spec.info().id();
        let identity = implementation.identity();
        let (mut slots, mut requests) = (Vec::new(), Vec::new());
        for (row, case) in cases.iter().enumerate() {
            for (column, operation) in case.operations.iter().enumerate() {
                let mut needs = [Some(operation.as_str()), case.then.as_deref(), case.feature()]
                    .into_iter()
                    .flatten();
                if needs.all(|capability| identity.claims(&spec, capability)) {
                    slots.push((row, column));
                    requests.push(Request::new(&spec, operation, case));
                }
            }
        }
        let firsts = implementation.answer(&requests);

        let follow_up = |index: usize| {
            let operation = cases[slots[index].0].then.as_deref()?;
            let output = firsts[index]
                .text
                .as_deref()
                .filter(|_| firsts[index].status == Status::Accepted)?;
            Some((
                index,
                Request {
                    operation,
                    input: output.as_bytes(),
                    ..requests[index]
                },
            ))
        };
        let (followed, follow_ups): (Vec<_>, Vec<_>) = (0..firsts.len()).filter_map(follow_up).unzip();
        let seconds = if follow_ups.is_empty() {
            Vec::new()
        } else {
            implementation.answer(&follow_ups)
        };

        let mut exchanges: Vec<_> = firsts
            .into_iter()
            .map(|first| Exchange { first, second: None })
            .collect();
        for (index, second) in followed.into_iter().zip(seconds) {
            exchanges[index].second = Some(second);
        }
        let mut table: Vec<Vec<_>> = cases
            .iter()
            .map(|case| case.operations.iter().map(|_| None).collect())
            .collect();
        for ((row, column), exchange) in slots.into_iter().zip(exchanges) {
            table[row][column] = Some(exchange);
        }
        table
    }

    /// The checks that `case` is made of, which are the same for every implementation held to this standard.
    pub(crate) fn plan(self, case: &Case) -> impl Iterator<Item = (usize, &str, Aspect)> {
        let reports_errors = match self.standard {
            Standard::ThirdParty => {
                self.spec.info().error_model && case.expectation == Expectation::Invalid && !case.scored.is_empty()
            }
            Standard::Reference => case.expectation == Expectation::Invalid,
            Standard::Exact(_) | Standard::Fixture(_) => true,
        };
        case.operations.iter().enumerate().flat_map(move |(index, operation)| {
            let aspects = [
                Some(Aspect::Verdict),
                (reports_errors && index == 0).then_some(Aspect::Errors),
            ];
            aspects
                .into_iter()
                .flatten()
                .map(move |aspect| (index, operation.as_str(), aspect))
        })
    }

    /// Judges the exchanges that [`ask`](Self::ask) gave for `case`.
    pub(crate) fn checks(self, identity: &Identity, case: &Case, exchanges: &[Option<Exchange>]) -> Vec<Check> {
        let check = |(index, operation, aspect): (usize, &str, Aspect)| {
            let unjudged = Check::new(operation, aspect, Outcome::Unclaimed);
            match exchanges.get(index).and_then(Option::as_ref) {
                Some(exchange) if aspect == Aspect::Verdict => self.verdict(case, exchange, unjudged),
                Some(exchange) if !identity.verdicts_only => self.error_report(case, &exchange.first, unjudged),
                _ => unjudged,
            }
        };
        self.plan(case).map(check).collect()
    }
}

/// The outcome of an answer that is neither an acceptance nor a rejection.
fn without_verdict(answer: &Answer) -> Option<Outcome> {
    match answer.status {
        Status::Accepted | Status::Rejected => None,
        Status::Unsupported => Some(Outcome::Skipped),
        Status::Failed => Some(Outcome::Threw),
        Status::Crashed => Some(Outcome::Crashed),
        Status::TimedOut => Some(Outcome::TimedOut),
        Status::NotRun => Some(Outcome::NotRun),
        _ => Some(Outcome::Garbled),
    }
}

/// Completes a check, keeping the answer as evidence unless it passed.
fn conclude(mut check: Check, outcome: Outcome, detail: Option<String>, answer: &Answer) -> Check {
    check.outcome = outcome;
    check.detail = detail;
    check.answer = (outcome != Outcome::Passed).then(|| answer.clone());
    check
}

//! Asks an implementation about cases, and judges what it says. Nothing here knows a spec by name.

mod errors;
mod outputs;
mod verdict;

#[cfg(test)]
mod tests;

use wirecheck_model::{
    Answer, Aspect, Case, Catalogue, Cause, Check, ErrorModel, Expectation, Identity, Operation, Outcome, Request,
    SpecDescription, Status,
};
use wirecheck_reports::CaseResult;

pub(crate) use self::outputs::Comparer;
use crate::implementation::Implementation;

/// How much is asked of an implementation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Standard<'a> {
    /// Only what the spec decides.
    ThirdParty,
    /// Also every part of every expected error and warning, in any spec.
    Reference,
    /// Also no error beyond the expected ones, the ruled answer to an open case, and the right ids cited.
    Exact(&'a Catalogue),
    /// Also no warning on a valid case beyond the expected ones, and the expected output byte for byte. A generated
    /// case lists neither, so this is for fixtures.
    Fixture(&'a Catalogue),
}

/// An implementation's answer to one operation and, if the case has a `then`, to that.
pub(crate) struct Exchange {
    pub(crate) first: Answer,
    pub(crate) second: Option<Answer>,
}

/// For each operation of a case, the exchange, unless the implementation does not claim what it needs.
pub(crate) type Exchanges = Vec<Option<Exchange>>;

#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub(crate) spec: &'a SpecDescription,
    pub(crate) standard: Standard<'a>,
    pub(crate) comparer: Comparer,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(spec: &'a SpecDescription, standard: Standard<'a>) -> Self {
        Self {
            spec,
            standard,
            comparer: Comparer::of(spec),
        }
    }

    /// Asks about these cases, and judges each.
    pub(crate) fn run(self, implementation: &mut dyn Implementation, cases: &[&Case]) -> Vec<CaseResult> {
        let exchanges = self.ask(implementation, cases);
        let identity = implementation.identity();
        let judged = cases.iter().zip(exchanges);
        judged
            .map(|(case, exchanges)| CaseResult::of(case, self.checks(identity, case, &exchanges)))
            .collect()
    }

    /// Sends every request of these cases, in order, and then those that depend on an output.
    pub(crate) fn ask(self, implementation: &mut dyn Implementation, cases: &[&Case]) -> Vec<Exchanges> {
        let spec = self.spec.id();
        let identity = implementation.identity();
        let (mut slots, mut requests) = (Vec::new(), Vec::new());
        for (row, case) in cases.iter().enumerate() {
            for (column, operation) in case.operations.iter().enumerate() {
                if is_claimed(identity, &spec, case, operation) {
                    slots.push((row, column));
                    requests.push(Request::new(&spec, operation, &case.question));
                }
            }
        }
        let firsts = implementation.answer(&requests);

        let follow_up = |index: usize| {
            let case = cases[slots[index].0];
            let output = firsts[index]
                .text
                .as_deref()
                .filter(|_| firsts[index].status == Status::Accepted)?;
            Some((
                index,
                Request::new(&spec, case.then()?, &case.question).with_input(output.as_bytes()),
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

    /// The checks that `case` is made of, each with its operation's position. They are the same for every
    /// implementation that is held to this standard.
    pub(crate) fn plan<'c>(self, case: &'c Case) -> impl Iterator<Item = (usize, &'c Operation, Aspect)> + use<'c> {
        let is_invalid = case.expectation() == Expectation::Invalid;
        let reports_errors = match self.standard {
            Standard::ThirdParty => self.spec.errors != ErrorModel::Unscored && is_invalid && !case.scored().is_empty(),
            Standard::Reference => is_invalid,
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
                .map(move |aspect| (index, operation, aspect))
        })
    }

    /// Judges the exchanges that [`ask`](Self::ask) gave for `case`.
    pub(crate) fn checks(self, identity: &Identity, case: &Case, exchanges: &[Option<Exchange>]) -> Vec<Check> {
        let check = |(index, operation, aspect): (usize, &Operation, Aspect)| {
            let judgement = match exchanges.get(index).and_then(Option::as_ref) {
                Some(exchange) if aspect == Aspect::Verdict => self.verdict(case, operation, exchange),
                Some(exchange) if !identity.verdicts_only => self.error_report(case, &exchange.first),
                _ => return Check::new(operation.as_str(), aspect, Outcome::Unclaimed),
            };
            judgement.into_check(operation, aspect)
        };
        self.plan(case).map(check).collect()
    }
}

/// Whether `identity` claims all that it takes to run `operation` on `case`.
pub(crate) fn is_claimed(identity: &Identity, spec: &str, case: &Case, operation: &Operation) -> bool {
    let needs = [
        Some(operation.as_str()),
        case.then().map(Operation::as_str),
        case.feature(),
    ];
    needs
        .into_iter()
        .flatten()
        .all(|capability| identity.claims(spec, capability))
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

/// How one answer is judged.
struct Judgement<'a> {
    outcome: Outcome,
    answer: &'a Answer,
    cause: Option<Cause>,
    detail: Option<String>,
    difference: Option<wirecheck_model::Difference>,
}

impl<'a> Judgement<'a> {
    fn new(outcome: Outcome, answer: &'a Answer) -> Self {
        Self {
            outcome,
            answer,
            cause: None,
            detail: None,
            difference: None,
        }
    }

    /// Gives the cause as data, and in words.
    fn because(self, cause: Cause, detail: impl Into<String>) -> Self {
        Self {
            cause: Some(cause),
            detail: Some(detail.into()),
            ..self
        }
    }

    /// The answer is kept as evidence, unless it passed.
    fn into_check(self, operation: &Operation, aspect: Aspect) -> Check {
        let mut check = Check::new(operation.as_str(), aspect, self.outcome);
        check.answer = (self.outcome != Outcome::Passed).then(|| self.answer.clone());
        (check.cause, check.detail, check.difference) = (self.cause, self.detail, self.difference);
        check
    }
}

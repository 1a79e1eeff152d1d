//! What became of one case, and how two askings of it compare.

use wirecheck_model::{Aspect, Case, Cause, Check, Difference, Identity, Level, Outcome, Status, Suite};
use wirecheck_reports::{CaseResult, Instability, Reproduction};

use crate::judge::{Exchanges, Judge};

pub(super) struct Observed {
    pub(super) result: CaseResult,
    /// For each operation that was asked, how it ended. The output is kept only where it must never change.
    answers: Vec<Option<(Status, Option<String>)>>,
}

impl Observed {
    pub(super) fn new(judge: Judge<'_>, identity: &Identity, case: &Case, exchanges: Exchanges) -> Self {
        let result = CaseResult::of(case, judge.checks(identity, case, &exchanges));
        let answers = exchanges
            .into_iter()
            .zip(&case.operations)
            .map(|(exchange, operation)| {
                let first = exchange?.first;
                Some((
                    first.status,
                    first.text.filter(|_| judge.spec.deterministic.contains(operation)),
                ))
            });
        Self {
            result,
            answers: answers.collect(),
        }
    }

    /// How many requests it was asked with, not counting those on its own output.
    pub(super) fn requests(&self) -> usize {
        self.answers.iter().flatten().count()
    }

    /// Whether it was asked and cost no process. One that did has been asked alone already, and is slow to ask again.
    pub(super) fn can_be_asked_again(&self) -> bool {
        let is_reply = |status: Status| status.is_verdict() || matches!(status, Status::Unsupported | Status::Failed);
        let lost = |check: &Check| matches!(check.outcome, Outcome::Crashed | Outcome::TimedOut | Outcome::Garbled);
        self.requests() > 0
            && self.answers.iter().flatten().all(|(status, _)| is_reply(*status))
            && !self.result.checks.iter().any(lost)
    }

    /// Whether it gave an output that must be the same each time.
    pub(super) fn has_fixed_output(&self) -> bool {
        self.answers.iter().flatten().any(|(_, text)| text.is_some())
    }

    pub(super) fn fails(&self) -> bool {
        self.result.checks.iter().any(|check| check.outcome.is_failure())
    }

    /// The first check that failed here and passed in `other`.
    pub(super) fn failure_unlike<'a>(&'a self, other: &Self) -> Option<&'a Check> {
        let pairs = self.result.checks.iter().zip(&other.result.checks);
        let mut unlike = pairs.filter(|(own, other)| own.outcome.is_failure() && other.outcome == Outcome::Passed);
        unlike.next().map(|(own, _)| own)
    }

    /// Takes in a later asking of the same case. A check fails if it failed either time. Gives what changed, unless the
    /// change is itself a failure of a MUST case.
    pub(super) fn absorb(&mut self, later: Self, suite: &Suite, case: &Case) -> Option<Instability> {
        let mut change = None;
        let mut checks = self.result.checks.clone();
        for (check, again) in checks.iter_mut().zip(later.result.checks) {
            let column = case
                .operations
                .iter()
                .position(|operation| operation.as_str() == check.operation);
            let answers =
                column.and_then(|column| Some((self.answers[column].as_ref()?, later.answers[column].as_ref()?)));
            let Some((first, second)) = answers.filter(|_| again.outcome != Outcome::NotRun) else {
                continue;
            };
            let label = check.label();
            let mut changed = |first: &str, later: &str| {
                let (case, first, later) = (suite.id_of(case), first.to_owned(), later.to_owned());
                change.get_or_insert(Instability::ChangedAnswer {
                    case,
                    check: label.clone(),
                    first,
                    later,
                });
            };
            let outputs = first
                .1
                .as_ref()
                .zip(second.1.as_ref())
                .filter(|(first, second)| first != second);
            if first.0 != second.0 {
                changed(first.0.as_str(), second.0.as_str());
            } else if (check.outcome == Outcome::Passed) != (again.outcome == Outcome::Passed) {
                changed(check.outcome.as_str(), again.outcome.as_str());
            } else if let Some((expected, actual)) = outputs.filter(|_| check.aspect == Aspect::Verdict) {
                if case.is_open || case.level != Level::Must {
                    changed("one output", "another");
                }
                if check.outcome == Outcome::Passed {
                    fail_for_two_outputs(
                        check,
                        Difference {
                            expected: expected.clone(),
                            actual: actual.clone(),
                        },
                    );
                }
            }
            if check.outcome == Outcome::Passed && (again.fails() || again.rests_on_stack_trace()) {
                *check = again;
            }
        }
        if checks != self.result.checks {
            self.result = CaseResult::of(case, checks);
            // It passed the first time, so it takes more than this case to make it fail.
            self.result.reproduction = (self.fails() && change.is_some()).then_some(Reproduction::WholeRun);
        }
        change
    }
}

fn fail_for_two_outputs(check: &mut Check, outputs: Difference) {
    check.outcome = Outcome::WrongOutput;
    check.cause = Some(Cause::TwoOutputs);
    check.detail = Some("the same input gave two outputs, and this spec asks for the same bytes each time".to_owned());
    check.difference = Some(outputs);
}

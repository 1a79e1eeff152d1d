//! Was the document accepted when it should be, and is the output right?

use wirecheck_model::{Acceptance, Answer, Case, Cause, Difference, Expected, Operation, Outcome, Status};

use super::{Exchange, Judge, Judgement, Standard, without_verdict};

/// One operation whose output is judged: the case's own, or the `then` that follows it.
struct Step<'a> {
    operation: &'a Operation,
    input: &'a [u8],
    expected: Option<&'a [u8]>,
    answer: &'a Answer,
    is_second: bool,
}

impl Judge<'_> {
    pub(super) fn verdict<'e>(self, case: &'e Case, operation: &'e Operation, exchange: &'e Exchange) -> Judgement<'e> {
        let answer = &exchange.first;
        let judged = |outcome| Judgement::new(outcome, answer);
        let binds_open_cases = matches!(self.standard, Standard::Exact(_) | Standard::Fixture(_));
        if case.is_open && !binds_open_cases && answer.status != Status::NotRun {
            return judged(Outcome::Open);
        }
        if let Some(outcome) = without_verdict(answer) {
            return judged(outcome);
        }
        match (&case.expected, answer.status == Status::Accepted, &answer.exception) {
            (Expected::Accept(acceptance), true, _) => self.output(case, acceptance, operation, exchange),
            (Expected::Accept(acceptance), false, _) if !acceptance.may_reject => judged(Outcome::WronglyRejected),
            (Expected::Reject(_), true, _) => judged(Outcome::WronglyAccepted),
            (_, false, None) => judged(Outcome::Passed),
            (_, false, Some(exception)) => {
                let cause = Cause::StackTrace {
                    exception: exception.clone(),
                };
                judged(Outcome::Passed).because(cause, "the rejection came with a stack trace")
            }
        }
    }

    fn output<'e>(
        self,
        case: &'e Case,
        acceptance: &'e Acceptance,
        operation: &'e Operation,
        exchange: &'e Exchange,
    ) -> Judgement<'e> {
        let (first, input, output) = (&exchange.first, &case.question.input[..], acceptance.output.as_deref());
        let own = operation.has_output().then(|| Step {
            operation,
            input,
            expected: output.filter(|_| acceptance.then.is_none()),
            answer: first,
            is_second: false,
        });
        let second = || {
            Some(Step {
                operation: acceptance.then.as_ref()?,
                input: first.text.as_ref()?.as_bytes(),
                expected: output.or(Some(input)),
                answer: exchange.second.as_ref()?,
                is_second: true,
            })
        };
        let steps: Vec<_> = own.into_iter().chain(second()).collect();
        let failure = steps.iter().find_map(|step| self.failure_in(step, first));
        let unpinned = || {
            let pinned = output.filter(|_| matches!(self.standard, Standard::Fixture(_)))?;
            let actual = steps
                .last()?
                .answer
                .text
                .as_ref()
                .filter(|actual| actual.as_bytes() != pinned)?;
            let reason = "the output conforms, but the reference must give expected-output.json byte for byte";
            let mut judgement = Judgement::new(Outcome::WrongOutput, first).because(Cause::ReferenceOnly, reason);
            let expected = String::from_utf8_lossy(pinned).into_owned();
            judgement.difference = Some(Difference {
                expected,
                actual: actual.clone(),
            });
            Some(judgement)
        };
        failure
            .or_else(unpinned)
            .unwrap_or_else(|| Judgement::new(Outcome::Passed, first))
    }

    fn failure_in<'e>(self, step: &Step<'e>, first: &'e Answer) -> Option<Judgement<'e>> {
        let &Step {
            operation,
            input,
            expected,
            answer,
            is_second,
        } = step;
        // What the implementation wrote in between is the main clue to a failed second step.
        let explain = |reason: &str| match is_second {
            false => reason.to_owned(),
            true => format!(
                "{operation} of its own output: {reason}\n{}",
                String::from_utf8_lossy(input)
            ),
        };
        if answer.status != Status::Accepted {
            let outcome = without_verdict(answer).unwrap_or(Outcome::WrongOutput);
            let cause = Cause::OwnOutputRefused {
                then: operation.clone(),
            };
            return Some(Judgement::new(outcome, answer).because(cause, explain(answer.status.as_str())));
        }
        if !operation.has_output() {
            return None;
        }
        let Some(actual) = &answer.text else {
            let judgement = Judgement::new(Outcome::WrongOutput, answer);
            return Some(judgement.because(Cause::NoOutput, explain("the reply has no text")));
        };
        let wrong = self.comparer.compare(operation, input, expected, actual).err()?;
        let cause = Cause::WrongOutput {
            fault: wrong.fault,
            then: is_second.then(|| operation.clone()),
        };
        let mut judgement = Judgement::new(Outcome::WrongOutput, first).because(cause, explain(&wrong.reason));
        judgement.difference = Some(wrong.texts);
        Some(judgement)
    }
}

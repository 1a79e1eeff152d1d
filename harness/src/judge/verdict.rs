//! Was the document accepted when it should be, and is the output right?

use wirecheck_reports::{Check, Difference, Outcome, Status};
use wirecheck_suites::{Case, Expectation};

use super::{Exchange, Judge, Standard, conclude, without_verdict};

impl Judge<'_> {
    pub(super) fn verdict(self, case: &Case, exchange: &Exchange, check: Check) -> Check {
        let answer = &exchange.first;
        let must_accept = match (case.expectation, self.standard) {
            (Expectation::Valid, _) => true,
            (Expectation::Invalid, _) => false,
            (Expectation::Open, Standard::Exact(_) | Standard::Fixture(_)) => case.errors.is_empty(),
            (Expectation::Open, _) => {
                let outcome = if answer.status == Status::NotRun {
                    Outcome::NotRun
                } else {
                    Outcome::Open
                };
                return conclude(check, outcome, None, answer);
            }
        };
        let outcome = match (without_verdict(answer), must_accept, answer.status == Status::Accepted) {
            (Some(outcome), ..) => outcome,
            (None, true, true) => return self.output(case, exchange, check),
            (None, true, false) if !case.may_reject => Outcome::WronglyRejected,
            (None, false, true) => Outcome::WronglyAccepted,
            (None, _, false) => Outcome::Passed,
        };
        conclude(check, outcome, None, answer)
    }

    fn output(self, case: &Case, exchange: &Exchange, mut check: Check) -> Check {
        let first = &exchange.first;
        if check.operation == "validate" {
            return conclude(check, Outcome::Passed, None, first);
        }
        let expected = case.output.as_deref();
        let mut steps = vec![(
            check.operation.clone(),
            &case.input[..],
            expected.filter(|_| case.then.is_none()),
            first,
        )];
        if let (Some(then), Some(between), Some(second)) = (&case.then, &first.text, &exchange.second) {
            steps.push((then.clone(), between.as_bytes(), expected.or(Some(&case.input)), second));
        }
        let last = steps.len() - 1;
        let pinned = expected.filter(|_| matches!(self.standard, Standard::Fixture(_)));
        for (step, (operation, input, expected, answer)) in steps.into_iter().enumerate() {
            // What the implementation wrote in between is the main clue to a failed second step.
            let explain = |reason: &str| match step {
                0 => Some(reason.to_owned()),
                _ => Some(format!(
                    "{operation} of its own output: {reason}\n{}",
                    String::from_utf8_lossy(input)
                )),
            };
            if answer.status != Status::Accepted {
                let outcome = without_verdict(answer).unwrap_or(Outcome::WrongOutput);
                return conclude(check, outcome, explain(answer.status.as_str()), answer);
            }
            let Some(actual) = &answer.text else {
                return conclude(check, Outcome::WrongOutput, explain("the reply has no text"), answer);
            };
            if let Err(mismatch) = self.spec.compare(&operation, input, expected, actual.as_bytes()) {
                check.difference = Some(Difference {
                    expected: mismatch.expected,
                    actual: mismatch.actual,
                });
                return conclude(check, Outcome::WrongOutput, explain(&mismatch.reason), first);
            }
            if let Some(pinned) = pinned.filter(|&pinned| step == last && pinned != actual.as_bytes()) {
                let expected = String::from_utf8_lossy(pinned).into_owned();
                check.difference = Some(Difference {
                    expected,
                    actual: actual.clone(),
                });
                let reason = "the output conforms, but the reference must give expected-output.json byte for byte";
                return conclude(check, Outcome::WrongOutput, explain(reason), first);
            }
        }
        conclude(check, Outcome::Passed, None, first)
    }
}

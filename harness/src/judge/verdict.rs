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
            (Expectation::Open, Standard::Exact(_)) => case.errors.is_empty(),
            (Expectation::Open, _) => {
                let outcome = if answer.status == Status::NotRun { Outcome::NotRun } else { Outcome::Open };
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
        let mut steps =
            vec![(check.operation.clone(), &case.input[..], expected.filter(|_| case.then.is_none()), first)];
        if let (Some(then), Some(between), Some(second)) = (&case.then, &first.text, &exchange.second) {
            steps.push((then.clone(), between.as_bytes(), expected.or(Some(&case.input)), second));
        }
        for (operation, input, expected, answer) in steps {
            if answer.status != Status::Accepted {
                let detail = format!(
                    "{operation} did not accept the implementation's own output: {}",
                    String::from_utf8_lossy(input)
                );
                return conclude(check, without_verdict(answer).unwrap_or(Outcome::WrongOutput), Some(detail), answer);
            }
            let Some(actual) = &answer.text else {
                return conclude(
                    check,
                    Outcome::WrongOutput,
                    Some(format!("the reply to {operation} has no text")),
                    answer,
                );
            };
            if let Err(mismatch) = self.spec.compare(&operation, input, expected, actual.as_bytes()) {
                check.difference = Some(Difference { expected: mismatch.expected, actual: mismatch.actual });
                return conclude(check, Outcome::WrongOutput, Some(mismatch.reason), first);
            }
        }
        conclude(check, Outcome::Passed, None, first)
    }
}

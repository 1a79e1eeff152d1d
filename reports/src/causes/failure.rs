//! One failing case, or one finding, with the check that stands for it.

use std::sync::LazyLock;

use wirecheck_model::{Expectation, Operation, OutputFault};

use crate::{Aspect, CaseResult, Cause, Check, Finding, Outcome, Spot};

/// A case that failed, or a finding.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Failure<'a> {
    /// The case.
    pub case: &'a CaseResult,
    /// The most severe of its checks that failed.
    pub check: &'a Check,
    /// The finding whose case it is, in a differential run.
    pub finding: Option<&'a Finding>,
}

impl<'a> Failure<'a> {
    pub(super) fn of_case(case: &'a CaseResult, is_wanted: impl Fn(&CaseResult, &Check) -> bool) -> Option<Self> {
        let failed = case
            .checks
            .iter()
            .filter(|check| check.fails() && is_wanted(case, check));
        Some(Self {
            case,
            check: failed.min_by_key(|check| severity(check))?,
            finding: None,
        })
    }

    pub(super) fn of_finding(finding: &'a Finding) -> Self {
        /// Stands in where a finding is only that its sides disagree.
        static UNDECIDED: LazyLock<Check> =
            LazyLock::new(|| Check::new(Operation::Validate.as_str(), Aspect::Verdict, Outcome::Open));
        let case = &finding.case;
        Self {
            case,
            check: case
                .checks
                .iter()
                .min_by_key(|check| severity(check))
                .unwrap_or(&UNDECIDED),
            finding: Some(finding),
        }
    }

    /// The id of the requirement or ruling that it is about. Empty if the case cites none.
    pub fn rule(&self) -> &'a str {
        match &self.check.cause {
            Some(
                Cause::WrongOutput {
                    fault: OutputFault::Invalid { requirement },
                    ..
                }
                | Cause::UnmatchedError {
                    requirement: Some(requirement),
                    ..
                },
            ) => requirement,
            _ => self.case.main_requirement(),
        }
    }

    /// The part of its input or schema that it is about, if the record tells.
    pub fn spot(&self) -> Option<Spot> {
        Spot::of(self.case.evidence.as_ref()?, self.check)
    }

    /// What the implementation said in words: its first error, what it threw, or the telling line of its stderr.
    pub fn said(&self) -> Option<&'a str> {
        let answer = self.check.answer.as_ref()?;
        let stderr = || telling_line(answer.stderr.as_deref()?);
        let said = match self.check.outcome {
            // Here the message is ours, on how the process ended.
            Outcome::Crashed | Outcome::TimedOut | Outcome::Garbled => stderr(),
            _ => {
                let error = answer.errors.iter().find_map(|error| error.message.as_deref());
                let text = error.or(answer.message.as_deref());
                text.and_then(telling_line).or_else(stderr)
            }
        };
        answer.exception.as_deref().or(said)
    }

    /// Whether it is a generated valid document that was refused. That is about no rule in particular, so the one
    /// that it cites would mislead.
    pub(crate) fn is_about_no_rule(&self) -> bool {
        self.finding.is_some() && self.case.expectation == Expectation::Valid && self.said().is_some()
    }

    /// What the harness saw, if the process crashed, hung or broke the protocol.
    pub(super) fn ending(&self) -> Option<&'a str> {
        let is_lost = matches!(
            self.check.outcome,
            Outcome::Crashed | Outcome::TimedOut | Outcome::Garbled
        );
        self.check.answer.as_ref().filter(|_| is_lost)?.message.as_deref()
    }

    /// How many cases `failures` stand for. A finding stands for all the cases that had it.
    pub(super) fn count_cases(failures: &[Self]) -> u64 {
        let cases = |failure: &Self| failure.finding.map_or(1, |finding| finding.hits);
        failures.iter().map(cases).fold(0, u64::saturating_add)
    }

    pub(super) fn size(&self) -> usize {
        self.case.evidence.as_ref().map_or(usize::MAX, |evidence| {
            let documents = [&evidence.input]
                .into_iter()
                .chain(&evidence.schema)
                .chain(&evidence.catalog);
            documents.map(|document| document.size()).fold(0, usize::saturating_add)
        })
    }
}

/// Lower is worse. Every wrong answer weighs the same, so among those the count decides.
pub(super) fn severity(check: &Check) -> u8 {
    match check.outcome {
        Outcome::Crashed | Outcome::TimedOut | Outcome::Garbled => 0,
        Outcome::WrongErrors => 2,
        outcome if outcome.is_failure() => 1,
        Outcome::Skipped => 3,
        Outcome::Open => 4,
        _ => 5,
    }
}

/// The last line that starts by naming an exception, as in a stack trace, or else the first that has words.
fn telling_line(text: &str) -> Option<&str> {
    let names_exception = |line: &&str| {
        let name = line.split([':', ' ']).next().unwrap_or_default();
        name.ends_with("Error") || name.ends_with("Exception")
    };
    let lines = || text.lines().filter(|line| line.contains(char::is_alphanumeric));
    // Rust's first line only says where it panicked.
    let first = || lines().find(|line| !(line.contains(" panicked at ") && line.ends_with(':')));
    lines().rfind(names_exception).or_else(first).map(str::trim)
}

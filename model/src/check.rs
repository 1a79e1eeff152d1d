//! The judgement of one answer.

use serde::{Deserialize, Serialize};

use crate::{Answer, Cause};

/// Every way in which a check can end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// The answer is what the spec requires.
    Passed,
    /// An invalid document was accepted.
    WronglyAccepted,
    /// A valid document was rejected.
    WronglyRejected,
    /// The output is not what the spec requires.
    WrongOutput,
    /// The error report is not what the spec requires.
    WrongErrors,
    /// The library threw something that is not a rejection.
    Threw,
    /// The process ended before it answered.
    Crashed,
    /// No answer came in time.
    TimedOut,
    /// The adapter broke the protocol.
    Garbled,
    /// The implementation claims the operation, but declined this case. A skip is not a pass.
    Skipped,
    /// The run stopped before this case.
    NotRun,
    /// The implementation does not claim the operation or feature, so it was not asked.
    Unclaimed,
    /// The spec does not decide. The answer is recorded, and fails nobody.
    Open,
    /// The fixture asks for what no implementation can give. It fails nobody.
    Erratum,
}

impl Outcome {
    /// Whether the implementation did something wrong.
    pub fn is_failure(self) -> bool {
        !matches!(
            self,
            Self::Passed | Self::Skipped | Self::NotRun | Self::Unclaimed | Self::Open | Self::Erratum
        )
    }

    /// The outcome in words, such as `wrongly accepted`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::WronglyAccepted => "wrongly accepted",
            Self::WronglyRejected => "wrongly rejected",
            Self::WrongOutput => "wrong output",
            Self::WrongErrors => "wrong errors",
            Self::Threw => "threw",
            Self::Crashed => "crashed",
            Self::TimedOut => "timed out",
            Self::Garbled => "broke the protocol",
            Self::Skipped => "skipped",
            Self::NotRun => "not run",
            Self::Unclaimed => "not claimed",
            Self::Open => "open",
            Self::Erratum => "erratum",
        }
    }
}

/// What a check looks at. The two are scored apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Aspect {
    /// Whether the document was accepted, and the output if there is one.
    #[default]
    Verdict,
    /// The errors reported for an invalid document.
    Errors,
}

impl Aspect {
    /// The name of this aspect of `operation`, such as `validate` or `validate errors`.
    pub fn label(self, operation: &str) -> String {
        match self {
            Self::Verdict => operation.to_owned(),
            Self::Errors => format!("{operation} errors"),
        }
    }
}

/// Two texts, laid out so that a line diff shows only what matters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Difference {
    pub expected: String,
    pub actual: String,
}

/// One aspect of one operation on one case.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The name of an [`Operation`](crate::Operation), such as `validate`.
    pub operation: String,
    /// What was looked at.
    pub aspect: Aspect,
    /// How it ended.
    pub outcome: Outcome,
    /// Why, where the outcome does not say it all.
    pub cause: Option<Cause>,
    /// The same in words, for a person to read.
    pub detail: Option<String>,
    /// What the implementation said. Not kept for a pass.
    pub answer: Option<Answer>,
    /// For a wrong output, the right one beside it.
    pub difference: Option<Difference>,
}

impl Check {
    /// A check with no evidence yet.
    pub fn new(operation: impl Into<String>, aspect: Aspect, outcome: Outcome) -> Self {
        Self {
            operation: operation.into(),
            aspect,
            outcome,
            cause: None,
            detail: None,
            answer: None,
            difference: None,
        }
    }

    /// Its name, such as `validate` or `validate errors`.
    pub fn label(&self) -> String {
        self.aspect.label(&self.operation)
    }

    /// Whether it counts against the implementation. A skip is not a pass.
    pub fn fails(&self) -> bool {
        self.outcome.is_failure() || self.outcome == Outcome::Skipped
    }

    /// Whether it passed only because a stack trace was taken for a rejection.
    pub fn rests_on_stack_trace(&self) -> bool {
        self.outcome == Outcome::Passed && matches!(self.cause, Some(Cause::StackTrace { .. }))
    }
}

//! The judgement of one case.

use serde::{Deserialize, Serialize};
use wirecheck_suites::{Case, ErrorPart, Expectation, ExpectedError, Level};

use crate::Answer;
use crate::certificate::check_label;
use crate::record::compact::{Document, Line};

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
    /// Such as `validate`.
    pub operation: String,
    /// What was looked at.
    pub aspect: Aspect,
    /// How it ended.
    pub outcome: Outcome,
    /// Why, in one line, where the outcome does not say it all.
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
            detail: None,
            answer: None,
            difference: None,
        }
    }

    /// Its name, such as `validate` or `validate errors`.
    pub fn label(&self) -> String {
        check_label(&self.operation, self.aspect)
    }
}

/// A document as the record holds it: the whole, or the start of a long one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Document", try_from = "Document")]
#[non_exhaustive]
pub struct Bytes {
    /// The bytes that are kept.
    pub kept: Vec<u8>,
    /// How many more there were.
    pub omitted: usize,
}

impl Bytes {
    /// The size of the whole document.
    pub fn size(&self) -> usize {
        self.kept.len().saturating_add(self.omitted)
    }
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        Self {
            kept: bytes.to_vec(),
            omitted: 0,
        }
    }
}

/// The question that a case asked, so that a failure can be read without the suite.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Evidence {
    /// What the case is for.
    pub purpose: String,
    /// The document.
    pub input: Bytes,
    /// Its schema.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub schema: Option<Bytes>,
    /// The artifacts that it may refer to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub catalog: Vec<Bytes>,
    /// What it was read as.
    #[serde(rename = "as", skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// The errors that the case expects.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub expected_errors: Vec<ExpectedError>,
    /// The parts of those errors that are scored, if an error report was judged.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scored: Vec<ErrorPart>,
    /// The switches sent with the request.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<String>,
    /// Whether rejecting a valid case conforms too.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub may_reject: bool,
}

impl From<&Case> for Evidence {
    fn from(case: &Case) -> Self {
        Self {
            purpose: case.purpose.clone(),
            input: case.input[..].into(),
            schema: case.schema.as_ref().map(|schema| schema.bytes[..].into()),
            catalog: case
                .catalog
                .iter()
                .flatten()
                .map(|artifact| artifact.bytes[..].into())
                .collect(),
            kind: case.kind.clone(),
            expected_errors: case.errors.clone(),
            scored: Vec::new(),
            options: case.options.clone(),
            may_reject: case.may_reject,
        }
    }
}

/// All the checks of one case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Line", try_from = "Line")]
#[non_exhaustive]
pub struct CaseResult {
    /// Its path in the tree, such as `invalid/empty-id`.
    pub name: String,
    /// The verdict that the spec gives it.
    pub expectation: Expectation,
    /// How much a failure weighs.
    pub level: Level,
    /// The ids that it cites, the main one first.
    pub requirements: Vec<String>,
    /// The optional capability under which it is scored.
    pub feature: Option<String>,
    /// One for each operation and aspect.
    pub checks: Vec<Check>,
    /// The question, if a check failed or an open case was answered.
    pub evidence: Option<Evidence>,
}

impl CaseResult {
    /// The result of `case`, with its evidence if a check failed or an open case was answered.
    pub fn new(case: &Case, checks: Vec<Check>) -> Self {
        let telling = checks
            .iter()
            .any(|check| check.outcome.is_failure() || check.outcome == Outcome::Open);
        let reports_errors = checks.iter().any(|check| check.aspect == Aspect::Errors);
        let scored = if reports_errors { &case.scored[..] } else { &[] };
        Self {
            name: case.name.clone(),
            expectation: case.expectation,
            level: case.level,
            requirements: case.requirements.clone(),
            feature: case.feature().map(str::to_owned),
            evidence: telling.then(|| Evidence {
                scored: scored.to_vec(),
                ..case.into()
            }),
            checks,
        }
    }

    /// The checks that failed or were skipped. An error report is left out when its verdict is already wrong.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Check> {
        let mut previous = None;
        let faulty = self
            .checks
            .iter()
            .filter(|check| check.outcome.is_failure() || check.outcome == Outcome::Skipped);
        faulty.filter(move |check| previous.replace(&check.operation) != Some(&check.operation))
    }

    /// Whether a check of this aspect failed.
    pub(crate) fn fails(&self, aspect: Aspect) -> bool {
        self.checks
            .iter()
            .any(|check| check.aspect == aspect && check.outcome.is_failure())
    }

    /// The requirement that it is mainly about. Empty if it cites none.
    pub(crate) fn main_requirement(&self) -> &str {
        self.requirements.first().map_or("", String::as_str)
    }
}

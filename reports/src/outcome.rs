//! The judgement of one case.

use serde::{Deserialize, Serialize};
use wirecheck_suites::{Case, Expectation, ExpectedError, Level};

use crate::Answer;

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
        !matches!(self, Self::Passed | Self::Skipped | Self::NotRun | Self::Unclaimed | Self::Open | Self::Erratum)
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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// Such as `validate`.
    pub operation: String,
    /// What was looked at.
    pub aspect: Aspect,
    /// How it ended.
    pub outcome: Outcome,
    /// Why, in one line, where the outcome does not say it all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// What the implementation said. Not kept for a pass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
    /// For a wrong output, the right one beside it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
}

impl Check {
    /// A check with no evidence yet.
    pub fn new(operation: impl Into<String>, aspect: Aspect, outcome: Outcome) -> Self {
        Self { operation: operation.into(), aspect, outcome, detail: None, answer: None, difference: None }
    }
}

/// A document as the record holds it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Bytes {
    /// It is UTF-8.
    Text(String),
    /// It is not.
    Base64(String),
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        match std::str::from_utf8(bytes) {
            Ok(text) => Self::Text(text.to_owned()),
            Err(_) => Self::Base64(data_encoding::BASE64.encode(bytes)),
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
}

impl From<&Case> for Evidence {
    fn from(case: &Case) -> Self {
        Self {
            purpose: case.purpose.clone(),
            input: case.input[..].into(),
            schema: case.schema.as_ref().map(|schema| schema.bytes[..].into()),
            catalog: case.catalog.iter().flatten().map(|artifact| artifact.bytes[..].into()).collect(),
            kind: case.kind.clone(),
            expected_errors: case.errors.clone(),
        }
    }
}

/// All the checks of one case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feature: Option<String>,
    /// One for each operation and aspect.
    pub checks: Vec<Check>,
    /// The question, if a check failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
}

impl CaseResult {
    /// The result of `case`, with its evidence if a check failed.
    pub fn new(case: &Case, checks: Vec<Check>) -> Self {
        Self {
            name: case.name.clone(),
            expectation: case.expectation,
            level: case.level,
            requirements: case.requirements.clone(),
            feature: case.feature().map(str::to_owned),
            evidence: checks.iter().any(|check| check.outcome.is_failure()).then(|| case.into()),
            checks,
        }
    }
}

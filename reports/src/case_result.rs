//! The judgement of one case.

use serde::{Deserialize, Serialize};
use wirecheck_model::{Aspect, Case, Check, ErrorPart, Expectation, ExpectedError, Level, Outcome};

use crate::Spot;
use crate::record::compact::{Document, Line};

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
    /// The faulty spot, noted before a long document was cut. Read it through [`Failure::spot`](crate::Failure::spot).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) spot: Option<Spot>,
}

impl From<&Case> for Evidence {
    fn from(case: &Case) -> Self {
        let question = &case.question;
        Self {
            purpose: case.purpose.clone(),
            input: question.input[..].into(),
            schema: question.schema.as_ref().map(|schema| schema.bytes[..].into()),
            catalog: question
                .catalog
                .iter()
                .flatten()
                .map(|source| source.bytes[..].into())
                .collect(),
            kind: question.kind.clone(),
            expected_errors: case.errors().to_vec(),
            scored: Vec::new(),
            options: question.options.clone(),
            may_reject: case.may_reject(),
            spot: None,
        }
    }
}

/// What it takes to see a failure again, when its case passes alone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reproduction {
    /// It fails when the same process is first asked these cases.
    After {
        /// Their ids, such as `ujg@2026-01/invalid/empty-id`.
        cases: Vec<String>,
    },
    /// No short list of cases was found that makes it fail.
    #[serde(other)]
    WholeRun,
}

/// A sentence for a reader of the failure.
impl std::fmt::Display for Reproduction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::After { cases } => write!(
                f,
                "it depends on order: it passes alone, and fails after {}",
                cases.join(", ")
            ),
            Self::WholeRun => f.write_str("it depends on order, or on chance: it passed when it was asked again"),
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
    /// How to see its failure again, if running the case alone does not show it.
    pub reproduction: Option<Reproduction>,
}

impl CaseResult {
    /// The result of `case`, with its evidence if a check failed or an open case was answered.
    pub fn of(case: &Case, checks: Vec<Check>) -> Self {
        let telling = checks
            .iter()
            .any(|check| check.outcome.is_failure() || check.outcome == Outcome::Open);
        let reports_errors = checks.iter().any(|check| check.aspect == Aspect::Errors);
        let scored = if reports_errors { case.scored() } else { &[] };
        Self {
            name: case.name.clone(),
            expectation: case.expectation(),
            level: case.level,
            requirements: case.cited_ids().map(str::to_owned).collect(),
            reproduction: None,
            feature: case.feature().map(str::to_owned),
            evidence: telling.then(|| Evidence {
                scored: scored.to_vec(),
                ..case.into()
            }),
            checks,
        }
    }

    /// The checks that failed or were skipped. An error report is left out when its verdict is already wrong.
    pub(crate) fn failed_checks(&self) -> impl Iterator<Item = &Check> {
        let mut previous = None;
        let failed = self.checks.iter().filter(|check| check.fails());
        failed.filter(move |check| previous.replace(&check.operation) != Some(&check.operation))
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

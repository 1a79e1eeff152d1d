//! A disagreement that a differential run found.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wirecheck_model::Case;

use crate::{Answer, CaseResult, Check, Outcome};

/// Whose fault a disagreement is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FindingKind {
    /// An implementation breaks a requirement.
    Defect,
    /// The spec does not decide. It fails nobody.
    Open,
    /// wirecheck's generator and its reference disagree.
    Internal,
    /// Implementations of a format with no reference answer differently. Nobody is said to be wrong.
    Disagreement,
}

impl FindingKind {
    /// The kind in words, such as `open point`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Defect => "defect",
            Self::Open => "open point",
            Self::Internal => "wirecheck's own fault",
            Self::Disagreement => "disagreement",
        }
    }
}

/// One cause of disagreement, with the smallest document that shows it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// Whose fault it is.
    pub kind: FindingKind,
    /// The name of the implementation that it is about. A [`FindingKind::Disagreement`] names all that were compared.
    pub implementation: String,
    /// How many of the cases tried had this cause.
    pub hits: u64,
    /// The shrunk case. Shards that give it the same name have found the same cause.
    pub case: CaseResult,
    /// What each side said to that case, by the implementation's name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub answers: BTreeMap<String, Answer>,
    /// How each side's answer is judged, by the implementation's name. An acceptance may still have a wrong output.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub outcomes: BTreeMap<String, Outcome>,
    /// The words of the command that replays it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replay: Vec<String>,
}

impl Finding {
    /// A finding with one hit, whose evidence is `case`.
    pub fn of(kind: FindingKind, implementation: impl Into<String>, case: &Case, checks: Vec<Check>) -> Self {
        let mut result = CaseResult::of(case, checks);
        result.evidence.get_or_insert_with(|| case.into());
        Self {
            kind,
            implementation: implementation.into(),
            hits: 1,
            case: result,
            answers: BTreeMap::new(),
            outcomes: BTreeMap::new(),
            replay: Vec::new(),
        }
    }
}

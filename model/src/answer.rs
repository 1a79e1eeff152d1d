//! An implementation, and what it said to one request.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::ErrorPart;

/// Who an implementation is, and what it claims to do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Identity {
    /// The library's name.
    pub name: String,
    /// The library's version.
    pub version: String,
    /// For each `spec@edition`, the operations and optional features that it claims.
    pub supports: BTreeMap<String, Vec<String>>,
    /// Whether it is run for its verdicts alone, so that its error reports are not claimed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub verdicts_only: bool,
    /// Whether it never claimed to implement the spec, and is run only to show how far from it it is.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub comparison: bool,
    /// What a reader of its results should know, in a sentence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

impl Identity {
    /// An implementation that claims nothing yet.
    pub fn new(name: impl Into<String>, version: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            version: version.into(),
            ..Self::default()
        }
    }

    /// Whether it claims this operation or feature of `spec@edition`, or all of several that are joined by `+`.
    pub fn claims(&self, spec: &str, capability: &str) -> bool {
        let claims = |one| self.supports.get(spec).into_iter().flatten().any(|name| name == one);
        capability.split('+').all(claims)
    }
}

/// How a request ended. An implementation gives one of the first four; the harness observes the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The document is valid.
    Accepted,
    /// The document is invalid.
    Rejected,
    /// The implementation declined to say.
    Unsupported,
    /// The library threw something that is not a rejection.
    Failed,
    /// The process ended before it answered.
    Crashed,
    /// No answer came in time.
    TimedOut,
    /// What came was not a reply to this request.
    Garbled,
    /// The run stopped before this request.
    NotRun,
}

impl Status {
    /// Whether it says that the document is valid or invalid.
    pub fn is_verdict(self) -> bool {
        matches!(self, Self::Accepted | Self::Rejected)
    }

    /// The status in words, such as `timed out`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Unsupported => "unsupported",
            Self::Failed => "failed",
            Self::Crashed => "crashed",
            Self::TimedOut => "timed out",
            Self::Garbled => "garbled",
            Self::NotRun => "not run",
        }
    }
}

/// One error or warning, as an implementation reported it. Any part may be missing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReportedError {
    /// Such as `wireShape`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub category: Option<String>,
    /// An RFC 6901 pointer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// The grammar production.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub production: Option<String>,
    /// The explanation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The requirement or ruling, which only the reference cites.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub requirement: Option<String>,
}

impl ReportedError {
    /// An error with the four parts that CEDAR asks for.
    pub fn new(
        category: impl Into<String>,
        path: impl Into<String>,
        production: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            category: Some(category.into()),
            path: Some(path.into()),
            production: Some(production.into()),
            message: Some(message.into()),
            requirement: None,
        }
    }

    /// The parts that it lacks. A blank one says nothing, except that an empty path is the root.
    pub fn missing_parts(&self) -> Vec<ErrorPart> {
        let is_blank = |part: &Option<String>| part.as_deref().is_none_or(|text| text.trim().is_empty());
        let parts = [
            (ErrorPart::Category, is_blank(&self.category)),
            (ErrorPart::Path, self.path.is_none()),
            (ErrorPart::Production, is_blank(&self.production)),
            (ErrorPart::Message, is_blank(&self.message)),
        ];
        parts
            .into_iter()
            .filter_map(|(part, missing)| missing.then_some(part))
            .collect()
    }
}

/// What came of one request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// How it ended.
    pub status: Status,
    /// The operation's output.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Why the document was rejected.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<ReportedError>,
    /// What was accepted with a warning.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<ReportedError>,
    /// What was thrown, or what the harness saw.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The end of the process's standard error, after a crash or a hang.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stderr: Option<String>,
    /// The exception in a stack trace that came with a command's rejection, unless the user has vouched for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exception: Option<String>,
}

impl Answer {
    /// The document is valid.
    pub fn accepted() -> Self {
        Status::Accepted.into()
    }

    /// The document is valid, and the operation gave `text`.
    pub fn output(text: impl Into<String>) -> Self {
        Self {
            text: Some(text.into()),
            ..Self::accepted()
        }
    }

    /// The document is invalid. Only CEDAR needs the errors.
    pub fn rejected(errors: impl IntoIterator<Item = ReportedError>) -> Self {
        Self {
            errors: errors.into_iter().collect(),
            ..Status::Rejected.into()
        }
    }

    /// Any other ending, with its explanation.
    pub fn explained(status: Status, message: impl Into<String>) -> Self {
        Self {
            message: Some(message.into()),
            ..status.into()
        }
    }
}

impl From<Status> for Answer {
    fn from(status: Status) -> Self {
        Self {
            status,
            text: None,
            errors: Vec::new(),
            warnings: Vec::new(),
            message: None,
            stderr: None,
            exception: None,
        }
    }
}

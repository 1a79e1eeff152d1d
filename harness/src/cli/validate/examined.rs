//! What became of one file.

use wirecheck_reference::{Location, Refusal, Report, Spec};

use crate::cli::exit::{Exit, Stop, remedy};
use crate::cli::foreign::Foreign;

#[derive(Default)]
pub(super) struct Examined {
    /// The edition that the report is from. Absent if the file was not checked at all.
    pub(super) spec: Option<&'static dyn Spec>,
    /// Whether the spec was chosen for the user.
    pub(super) recognised: bool,
    pub(super) report: Report,
    pub(super) no_verdict: Option<NoVerdict>,
    /// Another edition in which the document is valid.
    pub(super) valid_in: Option<&'static dyn Spec>,
    /// The newest edition, if it was tried first and rejected the document or its schema.
    pub(super) rejected_by: Option<&'static dyn Spec>,
    pub(super) help: Vec<String>,
}

pub(super) struct NoVerdict {
    /// A few words that are the same for all files with this trouble.
    pub(super) cause: &'static str,
    pub(super) message: String,
    pub(super) location: Option<Location>,
}

impl NoVerdict {
    pub(super) fn stop(&self, name: &str) -> Stop {
        match &self.location {
            Some(at) => Stop::at(format_args!("{name}:{}:{}", at.line, at.column), &self.message),
            None => Stop::at(name, &self.message),
        }
    }
}

impl Examined {
    /// What `spec` made of the file.
    pub(super) fn new(spec: &'static dyn Spec, result: Result<Report, Refusal>) -> Self {
        match result {
            Ok(report) => Self {
                spec: Some(spec),
                report,
                ..Self::default()
            },
            Err(refusal) => {
                let refused = Self::from(&refusal);
                match refusal {
                    Refusal::Unchecked { report } => Self {
                        spec: Some(spec),
                        report: *report,
                        ..refused
                    },
                    _ => refused,
                }
            }
        }
    }

    pub(super) fn refused(cause: &'static str, message: String) -> Self {
        Self {
            no_verdict: Some(NoVerdict {
                cause,
                message,
                location: None,
            }),
            ..Self::default()
        }
    }

    pub(super) fn exit(&self) -> Exit {
        match self.no_verdict {
            Some(_) => Exit::NoVerdict,
            None if self.report.is_valid() => Exit::Pass,
            None => Exit::Fail,
        }
    }
}

impl From<&Refusal> for Examined {
    fn from(refusal: &Refusal) -> Self {
        let cause = match refusal {
            Refusal::Limit { .. } | Refusal::SourceLimit { .. } => "past a limit",
            Refusal::Unchecked { .. } => "a check could not be made",
            Refusal::Io(_) => "unreadable",
            _ => "an unusable schema, catalog or flag",
        };
        Self::refused(cause, remedy(refusal))
    }
}

impl From<Foreign> for Examined {
    fn from(format: Foreign) -> Self {
        Self::refused(format.name, format.to_string())
    }
}

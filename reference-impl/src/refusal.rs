//! The ways in which no verdict can be given.

use crate::{Limit, Report, Source};

/// Why a document was neither accepted nor rejected.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The document is larger than the [`Limits`](crate::Limits) allow.
    #[error("the limit on {limit} ({max}) is exceeded")]
    Limit {
        /// Which limit.
        limit: Limit,
        /// Its value.
        max: usize,
    },
    /// A schema or catalog artifact is larger than the [`Limits`](crate::Limits) allow.
    #[error("{name}: the limit on {limit} ({max}) is exceeded")]
    SourceLimit {
        /// The name of its [`Source`](crate::Source).
        name: String,
        /// Which limit.
        limit: Limit,
        /// Its value.
        max: usize,
    },
    /// The spec has no such operation, kind or option.
    #[error("{0}")]
    Unsupported(String),
    /// The schema or catalog that documents are to be checked against is itself invalid.
    #[error("{name} is invalid, so nothing can be checked against it")]
    Setup {
        /// The name of its [`Source`](crate::Source).
        name: String,
        /// What is wrong with it.
        report: Box<Report>,
    },
    /// No error was found, but a check that applies could not be made, such as a pattern that cannot be run.
    #[error("not every check could be made{}", first_unchecked(report))]
    Unchecked {
        /// Its [`unchecked`](Report::unchecked) says which checks. It has no errors.
        report: Box<Report>,
    },
    /// A streamed document could not be read.
    #[error("cannot read: {0}")]
    Io(#[from] std::io::Error),
}

fn first_unchecked(report: &Report) -> String {
    match report.unchecked.as_slice() {
        [] => String::new(),
        [only] => format!(": {}", only.message),
        [first, rest @ ..] => format!(": {} (and {} more)", first.message, rest.len()),
    }
}

impl Report {
    /// The report, if it gives a verdict. An error settles it, whatever else could not be checked.
    pub(crate) fn decided(self) -> Result<Self, Refusal> {
        if self.errors.is_empty() && !self.unchecked.is_empty() {
            Err(Refusal::Unchecked { report: Box::new(self) })
        } else {
            Ok(self)
        }
    }
}

impl Refusal {
    /// Refuses when `value` is above `max`.
    pub(crate) fn above(limit: Limit, max: usize, value: usize) -> Result<(), Self> {
        if value > max {
            Err(Self::Limit { limit, max })
        } else {
            Ok(())
        }
    }

    /// Says that it was `source`, not the document, that exceeded a limit or could not be checked.
    pub(crate) fn of(self, source: &Source) -> Self {
        match self {
            Self::Limit { limit, max } => Self::SourceLimit {
                name: source.name.clone(),
                limit,
                max,
            },
            Self::Unchecked { mut report } => {
                for diagnostic in report.unchecked.iter_mut().chain(&mut report.warnings) {
                    diagnostic.source.get_or_insert_with(|| source.name.clone());
                }
                Self::Unchecked { report }
            }
            other => other,
        }
    }
}

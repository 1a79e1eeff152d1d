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
    /// A streamed document could not be read.
    #[error("cannot read: {0}")]
    Io(#[from] std::io::Error),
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

    /// Says that it was `source`, not the document, that exceeded a limit.
    pub(crate) fn of(self, source: &Source) -> Self {
        match self {
            Self::Limit { limit, max } => Self::SourceLimit {
                name: source.name.clone(),
                limit,
                max,
            },
            other => other,
        }
    }
}

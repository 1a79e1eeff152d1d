//! Faults in a fixture tree. They are never an implementation's.

use std::fmt;

use serde::de::DeserializeOwned;
use wirecheck_reference::Limits;
use wirecheck_reference::json::{self, Document, ReadError, SyntaxError};

/// One thing wrong with one file or folder.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
#[non_exhaustive]
pub struct Problem {
    /// The file or folder, with the line and column where they are known.
    pub place: String,
    /// What is wrong.
    pub cause: String,
}

impl Problem {
    pub(crate) fn new(place: impl Into<String>, cause: impl fmt::Display) -> Self {
        Self {
            place: place.into(),
            cause: cause.to_string(),
        }
    }
}

/// A fixture tree that cannot be run.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub struct Broken {
    /// Everything that is wrong with it.
    pub problems: Vec<Problem>,
}

impl From<Problem> for Broken {
    fn from(problem: Problem) -> Self {
        Self {
            problems: vec![problem],
        }
    }
}

impl fmt::Display for Broken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the fixture tree is broken, which is no fault of the implementation:")?;
        self.problems.iter().try_for_each(|problem| write!(f, "\n  {problem}"))
    }
}

/// Reads a JSON file that a person may have edited. A byte-order mark is skipped; another encoding, a
/// comment or a trailing comma is named, with its line and column.
pub fn read_json<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, Problem> {
    let located = |error: SyntaxError| {
        let location = error.locate(bytes);
        Problem::new(format!("{name}:{}:{}", location.line, location.column), error)
    };
    serde_json::from_str(json::decode_text(bytes).map_err(located)?).map_err(|error| {
        if let Err(ReadError::Syntax(error)) = Document::read(bytes, &Limits::default()) {
            return located(error);
        }
        let (line, column, message) = (error.line(), error.column(), error.to_string());
        let cause = message
            .strip_suffix(&format!(" at line {line} column {column}"))
            .unwrap_or(&message);
        Problem::new(format!("{name}:{line}:{column}"), cause)
    })
}

//! What an implementation is asked to do with a document.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What an implementation is asked to do with a document.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
#[non_exhaustive]
pub enum Operation {
    /// Say whether the document is valid.
    Validate,
    /// Decode the document, and write it again.
    Encode,
    /// Graph-JSON: decode the document, and give its graph as a node table.
    Inflate,
    /// Graph-JSON: write the graph of a node table as a document.
    Deflate,
    /// An operation that some other spec defines. It has an output.
    Other(String),
}

impl Operation {
    /// Its name in fixtures, requests and records. The name of an [`Other`](Self::Other) is its own.
    pub const fn as_str(&self) -> &str {
        match self {
            Self::Validate => "validate",
            Self::Encode => "encode",
            Self::Inflate => "inflate",
            Self::Deflate => "deflate",
            Self::Other(name) => name.as_str(),
        }
    }

    /// Whether accepting a document gives an output too.
    pub fn has_output(&self) -> bool {
        *self != Self::Validate
    }
}

impl From<&str> for Operation {
    fn from(name: &str) -> Self {
        let known = [Self::Validate, Self::Encode, Self::Inflate, Self::Deflate];
        let found = known.into_iter().find(|known| known.as_str() == name);
        found.unwrap_or_else(|| Self::Other(name.to_owned()))
    }
}

impl From<String> for Operation {
    fn from(name: String) -> Self {
        name.as_str().into()
    }
}

impl From<Operation> for String {
    fn from(operation: Operation) -> Self {
        operation.as_str().to_owned()
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

//! How an implementation's output is wrong.

use serde::{Deserialize, Serialize};

/// How an implementation's output is wrong. A `path` is an RFC 6901 pointer.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum OutputFault {
    /// It cannot be read at all: it is not JSON, or not a node table.
    Unreadable,
    /// It breaks this requirement, whatever the input was.
    Invalid { requirement: String },
    /// A value of the input is not in it.
    Lost { path: String },
    /// It has a value that the input does not.
    Added { path: String },
    /// A value is not the one that it should be. `what` is its kind in a word or two, such as `number`.
    Changed { path: String, what: String },
    /// It is not the expected output, and no more can be said.
    #[default]
    #[serde(other)]
    Differs,
}

//! Why a check ended as it did, as data. Code groups and branches on this, never on a message.

use serde::{Deserialize, Serialize};

use crate::{ErrorPart, Operation, OutputFault};

/// Why a check ended as it did, where its [`Outcome`](crate::Outcome) does not say it all.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// The document was accepted, but the reply has no output.
    NoOutput,
    /// The output is wrong.
    WrongOutput {
        /// How it is wrong.
        fault: OutputFault,
        /// The second operation, if it was that one's output, from the implementation's own first output.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        then: Option<Operation>,
    },
    /// The implementation did not accept its own output.
    OwnOutputRefused {
        /// The operation that was run on that output.
        then: Operation,
    },
    /// The same request gave two outputs, where the spec asks for the same bytes each time.
    TwoOutputs,
    /// The document was rejected with no errors.
    NoErrors,
    /// No reported error has all the parts that the spec asks for.
    IncompleteErrors {
        /// The parts that are missing or blank in the first.
        missing: Vec<ErrorPart>,
    },
    /// No reported error matches one of the expected ones.
    UnmatchedError {
        /// The requirement that the expected error is about, if it says.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        requirement: Option<String>,
        /// The parts in which the closest reported error differs. Empty if there are too few errors.
        differs: Vec<ErrorPart>,
    },
    /// A command rejected the document with a stack trace, so it may have crashed and not judged it.
    StackTrace {
        /// The line of the trace that names the exception.
        exception: String,
    },
    /// The reference falls short of something that only it is held to.
    ReferenceOnly,
    /// A cause that a later wirecheck wrote.
    #[serde(other)]
    Unknown,
}

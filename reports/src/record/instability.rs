//! What shows that an implementation's answers depend on more than the request.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Answer;

/// Something that went wrong in a run, and that no case causes alone. A run that has one never conforms.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Instability {
    /// A process crashed, stalled or broke the protocol, and a new one then answered the same requests.
    ProcessLost {
        /// How many requests it had answered.
        replies: u64,
        /// How it ended, with the end of its standard error.
        answer: Box<Answer>,
    },
    /// One request got two different answers.
    ChangedAnswer {
        /// The id of the case, such as `ujg@2026-01/valid/bundle`.
        case: String,
        /// The name of the check, such as `validate`.
        check: String,
        /// The first answer, in a word or two.
        first: String,
        /// The later one.
        later: String,
    },
    /// One that a later wirecheck wrote.
    #[serde(other)]
    Unknown,
}

/// One line, without the standard error.
impl fmt::Display for Instability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ProcessLost { replies, answer } => {
                let (status, answers) = (answer.status.as_str(), crate::text::count(*replies, "answer"));
                write!(
                    f,
                    "{status} after {answers}: {}",
                    answer.message.as_deref().unwrap_or_default()
                )
            }
            Self::ChangedAnswer {
                case,
                check,
                first,
                later,
            } => write!(f, "{case}: {check} was first {first}, and then {later}"),
            Self::Unknown => f.write_str("a fault of a kind that this wirecheck does not know"),
        }
    }
}

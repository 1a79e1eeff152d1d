//! The lines of the subprocess protocol, as `docs/protocol.md` defines them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wirecheck_reports::Answer;

pub(crate) const VERSION: u64 = 1;

/// A line from the harness. `hello` has only `op` and `protocol`.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RequestLine<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) id: Option<u64>,
    pub(crate) op: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) protocol: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) spec: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) base64: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) schema: Option<Cow<'a, str>>,
    #[serde(rename = "as", skip_serializing_if = "Option::is_none")]
    pub(crate) kind: Option<Cow<'a, str>>,
    /// The text of each artifact.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) catalog: Option<Vec<Cow<'a, str>>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) options: Cow<'a, [String]>,
}

/// The reply to `hello`.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Greeting {
    pub(crate) protocol: u64,
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) supports: BTreeMap<String, Vec<String>>,
}

/// The reply to any other request. Without an id, it answers a line that could not be read.
#[derive(Debug, Serialize)]
pub(crate) struct ReplyLine {
    pub(crate) id: Option<u64>,
    #[serde(flatten)]
    pub(crate) answer: Answer,
}

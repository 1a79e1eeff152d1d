//! The lines of the subprocess protocol, as `docs/protocol.md` defines them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;

use serde::{Deserialize, Serialize};
use wirecheck_reference::Source;
use wirecheck_reports::Answer;

use crate::implementation::Request;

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

impl<'a> RequestLine<'a> {
    pub(crate) fn hello() -> Self {
        Self {
            op: "hello".into(),
            protocol: Some(VERSION),
            ..Self::default()
        }
    }

    /// The line for `request`, or why there can be none.
    pub(crate) fn new(id: u64, request: &Request<'a>) -> Result<Self, String> {
        let text = std::str::from_utf8(request.input).ok();
        Ok(Self {
            id: Some(id),
            op: request.operation.into(),
            protocol: None,
            spec: Some(request.spec.into()),
            text: text.map(Cow::from),
            base64: text.is_none().then(|| data_encoding::BASE64.encode(request.input)),
            schema: request.schema.map(text_of).transpose()?,
            kind: request.kind.map(Cow::from),
            catalog: request
                .catalog
                .map(|artifacts| artifacts.iter().map(text_of).collect())
                .transpose()?,
            options: request.options.into(),
        })
    }

    /// Appends the line, with its newline.
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        // Strings and integers always serialise, and a `Vec` takes every write.
        _ = self.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Ascii));
        out.push(b'\n');
    }
}

/// Escapes all that is not ASCII, so that neither a child's default encoding nor its idea of a line break
/// (Node's includes U+2028) can change a document.
struct Ascii;

impl serde_json::ser::Formatter for Ascii {
    fn write_string_fragment<W: ?Sized + io::Write>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()> {
        if fragment.is_ascii() {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.encode_utf16().try_for_each(|unit| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => writer.write_all(&[byte]),
            _ => write!(writer, "\\u{unit:04x}"),
        })
    }
}

/// A schema or catalog artifact as it travels. Only the document itself may be other than UTF-8.
pub(crate) fn text_of(source: &Source) -> Result<Cow<'_, str>, String> {
    let text = std::str::from_utf8(&source.bytes);
    text.map(Cow::from)
        .map_err(|_| format!("{} is not UTF-8, so it cannot be sent to an adapter", source.name))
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

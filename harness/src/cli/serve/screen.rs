//! Looks at a request before it is decoded. Decoding copies its strings, and quotes one that has the wrong type.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};
use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Kind, ReadError, Value};
use wirecheck_reports::{Answer, Status};

/// No shorter line can take much memory.
const HARMLESS_BYTES: usize = 1 << 20;
/// Far more than the files of any catalog within the default limit.
const MAX_REQUEST_NODES: usize = 1 << 20;
/// The members that hold a name or a number, or a list of names.
const SHORT_MEMBERS: [&str; 6] = ["id", "op", "protocol", "spec", "as", "options"];

/// The answer to a request that is too large to decode.
pub(super) fn too_large(line: &[u8], limits: &Limits) -> Option<Answer> {
    if line.len() <= HARMLESS_BYTES {
        return None;
    }
    let failed = |message: String| Some(Answer::explained(Status::Failed, message));
    let mut reading = Limits::default();
    (reading.max_bytes, reading.max_nodes) = (usize::MAX, MAX_REQUEST_NODES.max(limits.max_catalog_bytes / 64));
    let document = match Document::read(line, &reading) {
        Ok(document) => document,
        Err(ReadError::Syntax(error)) => return failed(format!("the request is not JSON: {error}")),
        Err(error) => return failed(format!("the request is too large: {error}")),
    };
    let request = document.root();
    if request.kind() != Kind::Object {
        return failed(format!("the request is {}, not an object", request.kind()));
    }
    let bytes = |value: Value<'_>| value.as_str().map_or(0, |text| text.len());
    // Base64 takes four bytes for three.
    let longest = (limits.max_bytes / 3).saturating_add(1).saturating_mul(4);
    let mut total = 0_usize;
    for member in request.members() {
        let sizes = member.value.descendants().map(bytes);
        let (sum, max) = sizes.fold((0, 0), |(sum, max), size| (sum + size, size.max(max)));
        let is_short =
            SHORT_MEMBERS.contains(&&*member.name) || member.name == "catalog" && !member.value.is_container();
        if is_short && sum > HARMLESS_BYTES {
            return failed(format!("the request's {} is too long", member.name));
        }
        total += sum;
        if max.max(member.name.len()) > longest || total > limits.max_bytes.saturating_mul(2) {
            let message = format!("the limit on size in bytes ({}) is exceeded", limits.max_bytes);
            return Some(Answer::explained(Status::Unsupported, message));
        }
    }
    None
}

/// The `id` of a request that could not be decoded. Nothing else in the line is kept.
pub(super) fn id(line: &[u8]) -> Option<u64> {
    #[derive(Deserialize)]
    struct Identified {
        #[serde(deserialize_with = "number")]
        id: Option<u64>,
    }
    let object = Some(line).filter(|line| line.trim_ascii_start().starts_with(b"{"))?;
    serde_json::from_slice::<Identified>(object).ok()?.id
}

fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
    struct Number;
    impl Visitor<'_> for Number {
        type Value = Option<u64>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a number")
        }

        fn visit_u64<E: de::Error>(self, id: u64) -> Result<Option<u64>, E> {
            Ok(Some(id))
        }

        /// The usual error would quote all of the string.
        fn visit_str<E: de::Error>(self, _: &str) -> Result<Option<u64>, E> {
            Ok(None)
        }
    }
    deserializer.deserialize_any(Number)
}

//! Reads a child's lines: strictly where the protocol speaks, leniently where it is silent.
//!
//! They go through our own JSON reader, since an error message may well quote a lone surrogate.

use std::borrow::Cow;

use wirecheck_reference::json::{Document, Kind, Value};
use wirecheck_reference::{Limits, find_spec};
use wirecheck_reports::{Answer, Identity, ReportedError, Status};

use super::fault::{Excerpt, ProcessFault};
use crate::protocol::VERSION;

/// The reply to `hello`. An implementation that gives no name is called `program`.
pub(super) fn greeting(line: &[u8], program: &str) -> Result<Identity, ProcessFault> {
    let document = object(line, &["protocol", "supports", "status"])?;
    let root = document.root();
    if root.get("protocol").and_then(integer) != Some(VERSION) {
        return Err(ProcessFault::UnknownProtocol(described(root, "protocol")));
    }
    let supports = root
        .get("supports")
        .filter(|value| value.kind() == Kind::Object)
        .ok_or(ProcessFault::NoSupports)?;
    let name = member(root, "name")
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| program.to_owned());
    let mut identity = Identity::new(name, member(root, "version").unwrap_or_default());
    identity.comparison = root.get("comparison").is_some_and(|value| value.text() == "true");
    identity.note = member(root, "note").filter(|note| !note.trim().is_empty());
    for entry in supports.members().filter(|entry| entry.value.kind() != Kind::Null) {
        let names = one_or_many(entry.value).map(|name| name.as_str().map(Cow::into_owned));
        let id = find_spec(&entry.name).map_or_else(|| entry.name.into_owned(), |spec| spec.info().id());
        identity
            .supports
            .entry(id)
            .or_default()
            .extend(names.collect::<Option<Vec<_>>>().ok_or(ProcessFault::NoSupports)?);
    }
    Ok(identity)
}

/// The reply to request `id`. The same process last replied to `previous`.
pub(super) fn answer(line: &[u8], id: u64, previous: Option<u64>) -> Result<Answer, ProcessFault> {
    let document = object(line, &["id", "status"])?;
    let root = document.root();
    match root.get("id").and_then(integer) {
        Some(found) if found == id => {}
        Some(found) if Some(found) == previous => return Err(ProcessFault::RepeatedId(found)),
        _ => {
            return Err(ProcessFault::WrongId {
                found: described(root, "id"),
                wanted: id,
            });
        }
    }
    let mut answer = Answer::from(match root.get("status").and_then(Value::as_str).as_deref() {
        Some("accepted") => Status::Accepted,
        Some("rejected") => Status::Rejected,
        Some("unsupported") => Status::Unsupported,
        Some("failed") => Status::Failed,
        _ => return Err(ProcessFault::WrongStatus(described(root, "status"))),
    });
    answer.message = member(root, "message");
    if let Some(text) = present(root, "text") {
        answer.text = text.as_str().map(Cow::into_owned);
        if answer.text.is_none() {
            answer.message = Some(format!(
                "`text` is {}, but must be a string that holds the output",
                text.kind()
            ));
        }
    }
    let list = |name| {
        present(root, name)
            .into_iter()
            .flat_map(one_or_many)
            .map(reported)
            .collect()
    };
    (answer.errors, answer.warnings) = (list("errors"), list("warnings"));
    Ok(answer)
}

/// Reads a line that must be an object. With none of the members in `marks`, it is taken for a log line.
fn object<'a>(line: &'a [u8], marks: &[&str]) -> Result<Document<'a>, ProcessFault> {
    let mut limits = Limits::default();
    (limits.max_bytes, limits.max_number_length) = (line.len(), line.len());
    match Document::read(line, &limits) {
        Ok(document) if marks.iter().any(|name| document.root().get(name).is_some()) => Ok(document),
        Err(error) if line.starts_with(b"{") || line.contains(&0) => {
            Err(ProcessFault::Malformed(Excerpt::new(line), error.to_string()))
        }
        _ => Err(ProcessFault::NotAReply(Excerpt::new(line))),
    }
}

fn reported(entry: Value<'_>) -> ReportedError {
    let mut error = ReportedError::default();
    error.category = member(entry, "category");
    error.path = member(entry, "path");
    error.production = member(entry, "production");
    error.requirement = member(entry, "requirement");
    error.message = if entry.kind() == Kind::Object {
        member(entry, "message")
    } else {
        Some(spelled(entry))
    };
    error
}

/// An array's elements, or else the value itself.
fn one_or_many(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    value.elements().chain((value.kind() != Kind::Array).then_some(value))
}

fn integer(value: Value<'_>) -> Option<u64> {
    value.as_number()?.parse().ok()
}

/// A member, unless it is null.
fn present<'d>(object: Value<'d>, name: &str) -> Option<Value<'d>> {
    object.get(name).filter(|value| value.kind() != Kind::Null)
}

fn member(object: Value<'_>, name: &str) -> Option<String> {
    present(object, name).map(spelled)
}

/// A string's characters, or a sketch of what stands in place of a string.
fn spelled(value: Value<'_>) -> String {
    let sketch = |value: Value<'_>| {
        if value.is_container() {
            "…".to_owned()
        } else {
            value.text().to_owned()
        }
    };
    match value.kind() {
        Kind::Array => format!("[{}]", value.elements().map(sketch).collect::<Vec<_>>().join(",")),
        Kind::Object => "{…}".to_owned(),
        _ => value.as_str().map_or_else(|| sketch(value), Cow::into_owned),
    }
}

/// `no id`, or ``the id `"7"` ``.
fn described(object: Value<'_>, name: &str) -> String {
    match object.get(name) {
        None => format!("no {name}"),
        Some(value) if value.is_container() => format!("{} for its {name}", value.kind()),
        Some(value) => format!("the {name} {}", Excerpt::new(value.text().as_bytes())),
    }
}

//! Judges the output of `encode`. It must be the same JSON value: member order, escapes and the spelling of numbers are
//! free.

use foldhash::HashMap;
use wirecheck_model::OutputFault;

use super::equality::comparable;
use crate::json::{Document, Kind, Value, Writer};
use crate::stack::descend;
use crate::{Limits, Mismatch};

pub(super) fn compare(expected: &[u8], actual: &[u8]) -> Result<(), Mismatch> {
    let limits = Limits::default();
    // A CBOR input is not JSON, and without its schema nothing tells how its byte strings are to be spelled.
    let expected = Document::read(expected, &limits).ok();
    let expected_text = expected.as_ref().map(laid_out).unwrap_or_default();
    let actual = match Document::read(actual, &limits) {
        Ok(document) => document,
        Err(error) => {
            let reason = format!("the output is not JSON: {error}");
            let mismatch = Mismatch::new(reason, expected_text, String::from_utf8_lossy(actual));
            return Err(mismatch.because(OutputFault::Unreadable));
        }
    };
    let actual_text = laid_out(&actual);
    let Some(expected) = expected.filter(|_| actual_text != expected_text) else {
        return Ok(());
    };
    let fault = first_difference(expected.root(), actual.root()).unwrap_or_default();
    Err(Mismatch::new("the output is another JSON value", expected_text, actual_text).because(fault))
}

fn laid_out(document: &Document<'_>) -> String {
    let mut out = Writer::pretty();
    out.comparable(document.root());
    out.finish()
}

fn first_difference(expected: Value<'_>, actual: Value<'_>) -> Option<OutputFault> {
    if expected.kind() != actual.kind() || comparable(expected) != comparable(actual) {
        let what = match expected.kind() {
            Kind::Null => "null",
            Kind::Boolean => "boolean",
            Kind::Number => "number",
            Kind::String => "string",
            Kind::Array => "array",
            Kind::Object => "object",
        };
        return Some(OutputFault::Changed {
            path: expected.path(),
            what: what.to_owned(),
        });
    }
    let mut members: HashMap<_, _> = actual.members().map(|member| (member.name, member.value)).collect();
    let mut elements = actual.elements();
    let by_name = expected
        .members()
        .map(|member| (member.value, members.remove(&member.name)));
    for (ours, theirs) in by_name.chain(expected.elements().map(|element| (element, elements.next()))) {
        let difference = match theirs {
            Some(theirs) => descend(|| first_difference(ours, theirs)),
            None => Some(OutputFault::Lost { path: ours.path() }),
        };
        if difference.is_some() {
            return difference;
        }
    }
    let added = members
        .into_values()
        .chain(elements)
        .min_by_key(|value| value.index())?;
    Some(OutputFault::Added { path: added.path() })
}

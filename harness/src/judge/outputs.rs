//! Is an output the same as the right one? A built-in spec has its own idea of that; other formats choose one.

use std::collections::HashMap;

use wirecheck_model::{Difference, Operation, OutputFault, OutputRule, SpecDescription};
use wirecheck_reference::json::{Document, Kind, Value, same_number};
use wirecheck_reference::{Limits, Spec, find_spec};

#[derive(Clone, Copy)]
pub(crate) enum Comparer {
    Bytes,
    Json,
    BuiltIn(&'static dyn Spec),
}

/// How an output differs from the right one.
pub(crate) struct WrongOutput {
    pub(crate) fault: OutputFault,
    pub(crate) reason: String,
    pub(crate) texts: Difference,
}

impl Comparer {
    pub(crate) fn of(spec: &SpecDescription) -> Self {
        match spec.outputs {
            OutputRule::BuiltIn => find_spec(&spec.id()).map_or(Self::Bytes, Self::BuiltIn),
            OutputRule::Json => Self::Json,
            _ => Self::Bytes,
        }
    }

    /// With no `expected`, a built-in spec applies its rule for every output, and any other format takes anything.
    pub(crate) fn compare(
        self,
        operation: &Operation,
        input: &[u8],
        expected: Option<&[u8]>,
        actual: &str,
    ) -> Result<(), WrongOutput> {
        let ((fault, reason), expected) = match (self, expected) {
            (Self::BuiltIn(spec), _) => {
                let compared = spec.compare(operation.as_str(), input, expected, actual.as_bytes());
                return compared.map_err(|mismatch| WrongOutput {
                    fault: mismatch.fault,
                    reason: mismatch.reason,
                    texts: Difference {
                        expected: mismatch.expected,
                        actual: mismatch.actual,
                    },
                });
            }
            (_, None) => return Ok(()),
            (_, Some(expected)) if expected == actual.as_bytes() => return Ok(()),
            (Self::Bytes, Some(expected)) => (byte_difference(expected, actual.as_bytes()), expected),
            (Self::Json, Some(expected)) => match json_difference(expected, actual.as_bytes()) {
                Some(difference) => (difference, expected),
                None => return Ok(()),
            },
        };
        let texts = [expected, actual.as_bytes()].map(|text| self.laid_out(text));
        let [expected, actual] = texts;
        Err(WrongOutput {
            fault,
            reason,
            texts: Difference { expected, actual },
        })
    }

    /// JSON is shown with sorted members, one a line, so that a line diff shows only what differs.
    fn laid_out(self, text: &[u8]) -> String {
        let value = matches!(self, Self::Json).then(|| serde_json::from_slice::<serde_json::Value>(text).ok());
        value.flatten().map_or_else(
            || String::from_utf8_lossy(text).into_owned(),
            |value| format!("{value:#}"),
        )
    }
}

fn byte_difference(expected: &[u8], actual: &[u8]) -> (OutputFault, String) {
    let at = expected
        .iter()
        .zip(actual)
        .take_while(|(left, right)| left == right)
        .count();
    let reason = match expected.trim_ascii_end() == actual.trim_ascii_end() {
        true => "the output differs only in the white space at its end, but this suite compares bytes".to_owned(),
        false => format!("the output differs from the expected one at byte {at}"),
    };
    (OutputFault::Differs, reason)
}

fn json_difference(expected: &[u8], actual: &[u8]) -> Option<(OutputFault, String)> {
    let read = |what, text| {
        let document = Document::read(text, &Limits::default());
        document.map_err(|error| (OutputFault::Unreadable, format!("{what} is not JSON: {error}")))
    };
    match (read("the expected output", expected), read("the output", actual)) {
        (Ok(expected), Ok(actual)) => first_difference(expected.root(), actual.root()),
        (_, Err(unreadable)) | (Err(unreadable), _) => Some(unreadable),
    }
}

/// Walks with a list and not by recursion, since an output may nest deeply.
fn first_difference(expected: Value<'_>, actual: Value<'_>) -> Option<(OutputFault, String)> {
    let lost = |value: Value<'_>| {
        Some((
            OutputFault::Lost { path: value.path() },
            format!("the output lacks {:?}", value.path()),
        ))
    };
    let added = |value: Value<'_>| {
        Some((
            OutputFault::Added { path: value.path() },
            format!("the output adds {:?}", value.path()),
        ))
    };
    let mut pending = vec![(expected, actual)];
    while let Some((expected, actual)) = pending.pop() {
        let is_same = match (expected.kind(), actual.kind()) {
            (Kind::Object, Kind::Object) => {
                let mut wanted: HashMap<_, _> = expected.members().map(|member| (member.name, member.value)).collect();
                for member in actual.members() {
                    let Some(counterpart) = wanted.remove(&member.name) else {
                        return added(member.value);
                    };
                    pending.push((counterpart, member.value));
                }
                if let Some(missing) = wanted.into_values().min_by_key(|value| value.span().start) {
                    return lost(missing);
                }
                true
            }
            (Kind::Array, Kind::Array) => {
                let (mut wanted, mut given) = (expected.elements(), actual.elements());
                loop {
                    match (wanted.next(), given.next()) {
                        (Some(wanted), Some(given)) => pending.push((wanted, given)),
                        (Some(missing), None) => return lost(missing),
                        (None, Some(extra)) => return added(extra),
                        (None, None) => break true,
                    }
                }
            }
            (Kind::Number, Kind::Number) => same_number(expected.text(), actual.text()),
            (Kind::String, Kind::String) => expected.as_str() == actual.as_str(),
            _ => expected.text() == actual.text(),
        };
        if !is_same {
            let (path, what) = (expected.path(), expected.kind().to_string());
            let reason = format!("the output has another value at {path:?}");
            return Some((OutputFault::Changed { path, what }, reason));
        }
    }
    None
}

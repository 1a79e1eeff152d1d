//! Judges an encoder's output. Where the spelling is open, every reading passes.
//!
//! An output is right when it breaks no decided rule of the canonical form and has the input's value. The
//! decided rules leave one spelling, so on input with no open point this is equality of bytes.

use foldhash::HashMap;
use wirecheck_model::OutputFault;

use super::{Codec, numbers};
use crate::json::{Decimal, Document, Kind, Value};
use crate::sink::Quoted;
use crate::stack::descend;
use crate::{Limits, Mismatch, Options};

pub(super) fn encoding(input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch> {
    let judged = match expected {
        Some(expected) if expected == actual => Ok(()),
        Some(expected) => judge(input, actual).and_then(|()| {
            judge(input, expected).map_err(|found| {
                mismatch(
                    OutputFault::Differs,
                    format!("the expected output is itself wrong: {}", found.reason),
                )
            })
        }),
        None => judge(input, actual),
    };
    let show = String::from_utf8_lossy;
    judged.map_err(|found| {
        Mismatch::new(found.reason, show(expected.unwrap_or(input)), show(actual)).because(found.fault)
    })
}

/// A mismatch whose two texts [`encoding`] fills in.
fn mismatch(fault: OutputFault, reason: String) -> Mismatch {
    Mismatch::new(reason, "", "").because(fault)
}

/// The output has something else in place of `given`. `what` names its kind.
fn changed(given: Value<'_>, what: &str, reason: String) -> Mismatch {
    let (path, what) = (given.path(), what.to_owned());
    mismatch(OutputFault::Changed { path, what }, reason)
}

/// Input that is not one JSON text can only be a ledger.
fn judge(input: &[u8], output: &[u8]) -> Result<(), Mismatch> {
    match Document::read(input, &Limits::default()) {
        Ok(given) => judge_value(given.root(), output),
        Err(_) => judge_ledger(input, output),
    }
}

fn judge_ledger(input: &[u8], output: &[u8]) -> Result<(), Mismatch> {
    fn lines(text: &[u8]) -> Vec<&[u8]> {
        text.split(|&byte| byte == b'\n')
            .filter(|line| !line.trim_ascii().is_empty())
            .collect()
    }
    let (given, written) = (lines(input), lines(output));
    if given.len() != written.len() {
        return Err(mismatch(
            OutputFault::Differs,
            format!("the input has {} lines and the output {}", given.len(), written.len()),
        ));
    }
    given.into_iter().zip(written).try_for_each(|(given, written)| {
        let given = Document::read(given, &Limits::default());
        judge_value(
            given
                .map_err(|error| mismatch(OutputFault::Differs, format!("the input is not JSON: {error}")))?
                .root(),
            written,
        )
    })
}

fn judge_value(given: Value<'_>, output: &[u8]) -> Result<(), Mismatch> {
    // Errors on open points must not crowd out a decided one.
    let options = Options {
        limits: Limits {
            max_errors: 20_000,
            ..Limits::default()
        },
        ..Options::default()
    };
    let written = Document::read(output, &options.limits)
        .map_err(|error| mismatch(OutputFault::Unreadable, format!("the output is not JSON: {error}")))?;
    let report = Codec::new(options)
        .validate(output)
        .map_err(|refusal| mismatch(OutputFault::Unreadable, refusal.to_string()))?;
    match report.errors.iter().find(|error| !error.is_open()) {
        Some(error) => {
            let requirement = error.requirement.to_owned();
            let reason = format!("not canonical: {} [{requirement}]", error.message);
            Err(mismatch(OutputFault::Invalid { requirement }, reason))
        }
        None => same_value(given, written.root()),
    }
}

fn same_value(given: Value<'_>, written: Value<'_>) -> Result<(), Mismatch> {
    let same = match (given.kind(), written.kind()) {
        (Kind::Object, Kind::Object) => return descend(|| same_members(given, written)),
        (Kind::Array, Kind::Array) if given.elements().count() == written.elements().count() => {
            return descend(|| {
                given
                    .elements()
                    .zip(written.elements())
                    .try_for_each(|(a, b)| same_value(a, b))
            });
        }
        (Kind::Array, Kind::Array) => {
            return Err(changed(
                given,
                "array",
                format!("the output changes the length of {:?}", given.path()),
            ));
        }
        (Kind::Number, Kind::Number) => same_number(given.text(), written.text()),
        (Kind::String, _) => given.as_str() == written.as_str(),
        _ => given.text() == written.text(),
    };
    let (from, to) = (Quoted(given), Quoted(written));
    if same {
        Ok(())
    } else {
        Err(changed(
            given,
            given.kind().noun(),
            format!("the output changes {from} to {to} at {:?}", given.path()),
        ))
    }
}

fn same_members(given: Value<'_>, written: Value<'_>) -> Result<(), Mismatch> {
    let mut unmatched: HashMap<_, _> = written.members().map(|member| (member.name, member.value)).collect();
    for member in given.members() {
        let Some(value) = unmatched.remove(&member.name) else {
            let path = member.value.path();
            let reason = format!("the output loses {path:?}");
            return Err(mismatch(OutputFault::Lost { path }, reason));
        };
        same_value(member.value, value)?;
    }
    match unmatched.into_values().min_by_key(|value| value.index()) {
        Some(added) => Err(mismatch(
            OutputFault::Added { path: added.path() },
            format!("the output adds {:?}", added.path()),
        )),
        None => Ok(()),
    }
}

/// An integer keeps its digits. A number that is written as a float may move to a neighbour of 14 digits.
fn same_number(given: &str, written: &str) -> bool {
    let (Some(exact), Some(found)) = (Decimal::parse(given), Decimal::parse(written)) else {
        return false;
    };
    match numbers::neighbours(&exact).filter(|_| given.contains(['.', 'e', 'E'])) {
        Some([inner, outer]) if exact.negative => (outer..=inner).contains(&found),
        Some([inner, outer]) => (inner..=outer).contains(&found),
        None => exact == found,
    }
}

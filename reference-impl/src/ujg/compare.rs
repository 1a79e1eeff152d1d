//! What a round-tripper owes its input (`ujg.ruling.round-trip`).

use std::borrow::Cow;

use foldhash::HashMap;
use wirecheck_model::OutputFault;

use super::consumer::Consumer;
use super::vocabulary::{self, BUNDLE, Form};
use crate::json::{Decimal, Document, Kind, Value, Writer};
use crate::stack::descend;
use crate::{Limits, Mismatch, rfc3339};

pub(super) fn round_trip(input: &[u8], output: &[u8]) -> Result<(), Mismatch> {
    let whole = |reason: String| Mismatch::new(reason, String::from_utf8_lossy(input), String::from_utf8_lossy(output));
    let unreadable = |reason| whole(reason).because(OutputFault::Unreadable);
    let invalid = |requirement: &str, reason| {
        let requirement = requirement.to_owned();
        whole(reason).because(OutputFault::Invalid { requirement })
    };
    let limits = Limits::default();
    let given = Document::read(input, &limits).map_err(|error| whole(format!("the input is not JSON: {error}")))?;
    let written =
        Document::read(output, &limits).map_err(|error| unreadable(format!("the output is not JSON: {error}")))?;
    if written.has_byte_order_mark() {
        return Err(invalid(
            "ujg.json-text",
            "the output starts with a byte-order mark, which RFC 8259 forbids".to_owned(),
        ));
    }
    let report = Consumer::default()
        .validate(output)
        .map_err(|refusal| unreadable(refusal.to_string()))?;
    match report.errors.iter().find(|error| !error.is_open()) {
        Some(error) => Err(invalid(
            error.requirement,
            format!("invalid: {} at {:?} [{}]", error.message, error.path, error.requirement),
        )),
        None => compare(given.root(), written.root(), Duty::Object),
    }
}

/// How faithfully a value must be written back.
#[derive(Clone, Copy, PartialEq)]
enum Duty {
    /// A UJG Object, or an array of them: each member has a duty of its own.
    Object,
    /// The same value, to the digit.
    Exact,
    /// The same instant, to the second.
    Instant,
    /// Content that a consumer may ignore. Members may come and go, and numbers may pass through binary64.
    Ignorable,
}

fn compare(given: Value<'_>, written: Value<'_>, duty: Duty) -> Result<(), Mismatch> {
    let same = match (given.kind(), written.kind()) {
        (Kind::Object, Kind::Object) => return descend(|| members(given, written, duty)),
        (Kind::Array, Kind::Array) if given.elements().count() == written.elements().count() => {
            return descend(|| {
                given
                    .elements()
                    .zip(written.elements())
                    .try_for_each(|(a, b)| compare(a, b, duty))
            });
        }
        (Kind::Array | Kind::Object, _) => false,
        (Kind::Number, _) if duty != Duty::Exact => same_double(given, written),
        (Kind::Number, Kind::Number) => Decimal::parse(given.text()) == Decimal::parse(written.text()),
        (Kind::String, _) => {
            given.as_str() == written.as_str() || (duty == Duty::Instant && same_instant(given, written))
        }
        _ => given.text() == written.text(),
    };
    if same {
        Ok(())
    } else {
        let what = if duty == Duty::Instant {
            "timestamp"
        } else {
            given.kind().noun()
        };
        let fault = OutputFault::Changed {
            path: given.path(),
            what: what.to_owned(),
        };
        Err(mismatch("changes", given, given, written).because(fault))
    }
}

fn members(given: Value<'_>, written: Value<'_>, duty: Duty) -> Result<(), Mismatch> {
    let type_name = given.get("type").and_then(Value::as_str).unwrap_or_default();
    let mut unmatched: HashMap<Cow<'_, str>, _> = written.members().map(|member| (member.name, member.value)).collect();
    for member in given.members() {
        let (inner, required) = match duty {
            Duty::Object => member_duty(&type_name, &member.name, member.value),
            _ => (duty, duty == Duty::Exact),
        };
        match unmatched.remove(&member.name) {
            Some(value) => compare(member.value, value, inner)?,
            None if required => {
                let path = member.value.path();
                return Err(mismatch("loses", member.value, given, written).because(OutputFault::Lost { path }));
            }
            None => {}
        }
    }
    match unmatched.into_values().min_by_key(|value| value.index()) {
        Some(added) if duty == Duty::Exact => {
            Err(mismatch("adds", added, given, written).because(OutputFault::Added { path: added.path() }))
        }
        _ => Ok(()),
    }
}

/// The duty to a member of a UJG Object, and whether the member must be written back at all.
fn member_duty(type_name: &str, name: &str, value: Value<'_>) -> (Duty, bool) {
    match vocabulary::reserved(name) {
        Some((Form::String | Form::NonEmptyString, _)) => (Duty::Exact, true),
        Some((Form::Timestamp, _)) => (Duty::Instant, true),
        Some((Form::Extensions, _)) => (Duty::Exact, !value.is_empty()),
        // The output is valid, so it has the id and version, and they must be equal.
        None if name == "journeyRef" => (Duty::Ignorable, type_name != BUNDLE),
        None if (type_name, name) == (BUNDLE, "items") => (Duty::Object, true),
        None if vocabulary::holds_designed_objects(type_name, name) => {
            let extended = |object: Value<'_>| object.get("extensions").is_some_and(|found| !found.is_empty());
            (Duty::Object, value.elements().any(extended))
        }
        Some((Form::Context, _)) | None => (Duty::Ignorable, false),
    }
}

/// A number that overflows binary64 may come back as anything.
fn same_double(given: Value<'_>, written: Value<'_>) -> bool {
    let double = |value: Value<'_>| value.as_number()?.parse::<f64>().ok();
    double(given).is_some_and(f64::is_infinite) || double(given) == double(written)
}

/// Whether two timestamps are less than a second apart, so that a fraction may be cut or rounded.
fn same_instant(given: Value<'_>, written: Value<'_>) -> bool {
    let instant = |value: Value<'_>| {
        let text = value.as_str()?;
        let (date, time) = rfc3339::date_time(&text)?;
        let leap_days = date.year.div_ceil(4) - date.year.div_ceil(100) + date.year.div_ceil(400);
        let months: u32 = (1..date.month)
            .map(|month| rfc3339::days_in_month(date.year, month))
            .sum();
        let days = i64::from(date.year * 365 + leap_days + months + date.day);
        let minutes = days * 24 * 60 + i64::from(time.hour * 60 + time.minute) - i64::from(time.offset?);
        Some((
            minutes * 60 + i64::from(time.second),
            time.fraction.trim_end_matches('0').to_owned(),
        ))
    };
    instant(given).zip(instant(written)).is_some_and(|(a, b)| {
        let (early, late) = if a <= b { (a, b) } else { (b, a) };
        late < (early.0 + 1, early.1)
    })
}

/// Says that the round trip loses, adds or changes the value `at`. `given` and `written` are shown side by side.
fn mismatch(verb: &str, at: Value<'_>, given: Value<'_>, written: Value<'_>) -> Mismatch {
    let show = |value| {
        let mut writer = Writer::pretty();
        writer.comparable(value);
        writer.finish()
    };
    Mismatch::new(
        format!("the round trip {verb} the value at {:?}", at.path()),
        show(given),
        show(written),
    )
}

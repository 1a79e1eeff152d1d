//! The forms that schemas give to numbers and strings (Type Primitives).

use data_encoding::{BASE64, DecodeKind};

use super::rules;
use crate::json::{Decimal, Value};
use crate::rfc3339::{self, Date};
use crate::sink::{Quoted, Sink};

/// A day, and the milliseconds since its start in UTC. The order is that of time.
pub(super) type Instant = (Date, u32);

/// Reads `YYYY-MM-DDTHH:MM:SS[.mmm]Z`, and says whether the second is 60.
fn read_timestamp(text: &str) -> Option<(Instant, bool)> {
    let (date, time) = rfc3339::date_time(text).filter(|(_, time)| text.ends_with('Z') && !time.lower_case)?;
    let milliseconds = match time.fraction.len() {
        0 => 0,
        3 => time.fraction.parse().ok()?,
        _ => return None,
    };
    let seconds = (time.hour * 60 + time.minute) * 60 + time.second;
    Some(((date, seconds * 1000 + milliseconds), time.second == 60))
}

/// The instant that a valid timestamp names.
pub(super) fn instant(value: Value<'_>) -> Option<Instant> {
    read_timestamp(&value.as_str()?)
        .filter(|(_, leap)| !leap)
        .map(|(instant, _)| instant)
}

pub(super) fn timestamp(value: Value<'_>, sink: &mut Sink<'_>) {
    let text = value.as_str().unwrap_or_default();
    let is_midnight = |text: &str| read_timestamp(text).is_some_and(|((_, milliseconds), _)| milliseconds == 0);
    let (rule, problem) = match read_timestamp(&text) {
        Some((_, false)) => return,
        Some((_, true)) => (
            rules::NO_LEAP_SECOND,
            "names a leap second, and those are not supported",
        ),
        None if is_midnight(&text.replacen("T24:", "T00:", 1)) => {
            (rules::END_OF_DAY, "has hour 24; write 00:00:00 of the next day")
        }
        None => (
            rules::TIMESTAMP,
            "is not a real date and time in the form YYYY-MM-DDTHH:MM:SS[.mmm]Z",
        ),
    };
    sink.error(rule, value, format_args!("{} {problem}", Quoted(value)));
}

pub(super) fn integer(value: Value<'_>, sink: &mut Sink<'_>) {
    let text = value.text();
    if text.contains(['.', 'e', 'E']) && !Decimal::parse(text).is_some_and(|number| number.is_integer()) {
        sink.error(
            rules::INTEGER,
            value,
            format_args!("{} is not a whole number", Quoted(value)),
        );
    }
}

pub(super) fn sha256(value: Value<'_>, sink: &mut Sink<'_>) {
    let text = value.as_str().unwrap_or_default();
    let wanted = "a hash is 64 lower-case hexadecimal digits";
    if let Some(stray) = text.chars().find(|digit| !matches!(digit, '0'..='9' | 'a'..='f')) {
        sink.error(rules::SHA256, value, format_args!("{wanted}, but this has {stray:?}"));
    } else if text.len() != 64 {
        sink.error(
            rules::SHA256,
            value,
            format_args!("{wanted}, but this has {}", text.len()),
        );
    }
}

pub(super) fn base64(value: Value<'_>, sink: &mut Sink<'_>) {
    let text = value.as_str().unwrap_or_default();
    // The decoder takes padded texts that are joined end to end, which RFC 4648 does not.
    let joined = text.trim_end_matches('=').contains('=');
    match BASE64.decode(text.as_bytes()).map_err(|error| error.kind) {
        Ok(_) if !joined => {}
        Err(DecodeKind::Trailing) if !joined => {
            let shown = Quoted(value);
            let message = format_args!("{shown} has unused bits set in its last character");
            sink.warn(rules::BASE64_SPARE_BITS, value, message);
        }
        _ => {
            let wanted = "letters, digits, + and /, padded with = to a multiple of four characters";
            sink.error(
                rules::BASE64,
                value,
                format_args!("{} is not base64: {wanted}", Quoted(value)),
            );
        }
    }
}

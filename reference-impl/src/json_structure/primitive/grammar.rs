//! The small grammars that the spec states or cites.

use std::borrow::Cow;
use std::sync::LazyLock;

use iri_string::spec::UriSpec;
use iri_string::validate;
use regex::Regex;

use crate::plain_uri::is_plain_uri;
use crate::{json, short};

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// §3.6: `[A-Za-z_][A-Za-z0-9_]*`.
pub(crate) fn is_identifier(text: &str) -> bool {
    text.bytes().next().is_some_and(|first| !first.is_ascii_digit()) && text.bytes().all(is_word)
}

/// §3.6 in 2025-03: an identifier that may also start with a digit, and go on with `.` and `-`.
pub(crate) fn is_map_key(text: &str) -> bool {
    text.bytes().next().is_some_and(is_word) && text.bytes().all(|byte| is_word(byte) || b".-".contains(&byte))
}

/// RFC 4122 §3 and RFC 9562 §4, which leave the version and variant free.
pub(super) fn is_uuid(text: &str) -> bool {
    let Ok(mut digits) = <[u8; 36]>::try_from(text.as_bytes()) else {
        return false;
    };
    let has_hyphens = [8, 13, 18, 23].map(|at| std::mem::replace(&mut digits[at], b'0')) == [b'-'; 4];
    has_hyphens && short::all(&digits, |byte| byte.is_ascii_hexdigit())
}

/// RFC 3986 `URI-reference`.
pub(super) fn is_uri_reference(text: &str) -> bool {
    is_plain_uri(text) || validate::iri_reference::<UriSpec>(text).is_ok()
}

/// RFC 3986 `URI`: it has a scheme, and may have a fragment.
pub(crate) fn is_uri(text: &str) -> bool {
    validate::iri::<UriSpec>(text).is_ok()
}

/// RFC 3986 `fragment`.
pub(crate) fn is_fragment(text: &str) -> bool {
    validate::fragment::<UriSpec>(text).is_ok()
}

/// RFC 3339 Appendix A `time`: the looser forms of ISO 8601.
pub(super) fn is_iso_time(text: &str) -> bool {
    static TIME: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let (h, m, s) = ("([01][0-9]|2[0-4])", "[0-5][0-9]", "([0-5][0-9]|60)");
        let base = format!("{h}(:?{m}(:?{s})?)?|(-|{h}:?){m}(:?{s})?|-(-|{m}:?){s}");
        Regex::new(&format!("^({base})([.,][0-9]+)?([Zz]|[+-]{h}(:?{m})?)?$")).ok()
    });
    TIME.as_ref().is_some_and(|time| time.is_match(text))
}

/// RFC 3339 Appendix A `duration`, in either case.
pub(super) fn is_duration(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['P', 'p']) else {
        return false;
    };
    match rest.split_once(['T', 't']) {
        Some((date, time)) => (date.is_empty() || is_run_of(date, b"YMD")) && is_run_of(time, b"HMS"),
        None => is_run_of(rest, b"YMD") || is_run_of(rest, b"W"),
    }
}

/// Whether `text` would be a duration without the fraction of its last unit, which ISO 8601 allows.
pub(super) fn is_duration_with_fraction(text: &str) -> bool {
    let Some((whole, rest)) = text.split_once(['.', ',']) else {
        return false;
    };
    let unit = rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
    unit.len() == 1 && rest.len() > 1 && is_duration(&[whole, unit].concat())
}

/// Whether `text` is one or more counts whose units are neighbours in `units`.
fn is_run_of(text: &str, units: &[u8]) -> bool {
    let counts = text.as_bytes().split_inclusive(|byte| !byte.is_ascii_digit());
    let found = counts.map(|count| count.last().filter(|_| count.len() > 1).map(u8::to_ascii_uppercase));
    let length = found.clone().count();
    length > 0
        && units
            .windows(length)
            .any(|run| run.iter().copied().map(Some).eq(found.clone()))
}

/// RFC 6838 §4.2 `type-name "/" subtype-name`.
pub(crate) fn is_media_type(text: &str) -> bool {
    let is_name = |name: &str| {
        name.len() <= 127
            && name.starts_with(|first: char| first.is_ascii_alphanumeric())
            && name
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"!#$&-^_.+".contains(&byte))
    };
    text.split_once('/')
        .is_some_and(|(top, subtype)| is_name(top) && is_name(subtype))
}

/// The plain form of a JSON Pointer that is given plain or as a URI fragment (RFC 6901 §5, §6).
pub(crate) fn decode_pointer(text: &str) -> Option<Cow<'_, str>> {
    let plain = match text.strip_prefix('#') {
        Some(fragment) if fragment.contains('%') => percent_decode(fragment)?.into(),
        fragment => Cow::from(fragment.unwrap_or(text)),
    };
    let well_formed = json::tokens(&plain).is_some();
    well_formed.then_some(plain)
}

fn percent_decode(text: &str) -> Option<String> {
    let mut pieces = text.as_bytes().split(|&byte| byte == b'%');
    let mut bytes = pieces.next()?.to_vec();
    for piece in pieces {
        let (hex, rest) = piece.split_at_checked(2)?;
        bytes.extend(data_encoding::HEXUPPER_PERMISSIVE.decode(hex).ok()?);
        bytes.extend(rest);
    }
    String::from_utf8(bytes).ok()
}

/// Whether a URI has a fragment that is not empty.
pub(crate) fn has_fragment(uri: &str) -> bool {
    uri.split_once('#').is_some_and(|(_, fragment)| !fragment.is_empty())
}

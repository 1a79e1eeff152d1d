//! String escapes, read and written.

use std::fmt::Write;

/// The character that a backslash and `letter` stand for.
pub(super) fn short(letter: u8) -> Option<char> {
    Some(match letter {
        b'"' | b'\\' | b'/' => char::from(letter),
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => return None,
    })
}

fn code_unit(bytes: &[u8]) -> Option<u32> {
    let digits = bytes.strip_prefix(b"\\u")?.get(..4)?;
    digits
        .iter()
        .try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)?))
}

/// Reads the `\uXXXX` or surrogate pair that `bytes` start with: its character, unless it is a lone
/// surrogate, and its length.
pub(super) fn unicode(bytes: &[u8]) -> Option<(Option<char>, usize)> {
    let unit = code_unit(bytes)?;
    Some(match (unit, bytes.get(6..).and_then(code_unit)) {
        (0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => {
            (char::from_u32(0x1_0000 + ((unit - 0xD800) << 10) + (low - 0xDC00)), 12)
        }
        _ => (char::from_u32(unit), 6),
    })
}

/// Decodes the inside of a string that the reader has accepted. A lone surrogate becomes U+FFFD.
pub(super) fn decode(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    // One escape often follows another, and a search costs more than a look at the next byte.
    let next_escape = |rest: &str| {
        rest.starts_with('\\')
            .then_some(0)
            .or_else(|| memchr::memchr(b'\\', rest.as_bytes()))
    };
    while let Some(backslash) = next_escape(rest) {
        let (plain, escape) = rest.split_at(backslash);
        let bytes = escape.as_bytes();
        let (character, length) = unicode(bytes).unwrap_or_else(|| (bytes.get(1).copied().and_then(short), 2));
        text.push_str(plain);
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        rest = escape.get(length..).unwrap_or_default();
    }
    text + rest
}

/// `text` as a JSON string, with only the escapes that JSON requires.
pub fn quote(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_quoted(&mut out, text);
    out
}

pub(super) fn push_quoted(out: &mut String, mut rest: &str) {
    out.push('"');
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..0x20)) {
        out.push_str(&rest[..at]);
        match rest.as_bytes()[at] {
            b'"' => out.push_str("\\\""),
            b'\\' => out.push_str("\\\\"),
            0x8 => out.push_str("\\b"),
            0xC => out.push_str("\\f"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            control => _ = write!(out, "\\u{control:04x}"),
        }
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
    out.push('"');
}

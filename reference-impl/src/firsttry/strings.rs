//! The spelling of strings and keys (Encoding).

use wirecheck_model::Citation;

use super::rules;
use crate::json::Value;
use crate::sink::{Rule, Sink};
use crate::{Limit, Limits, Refusal, short};

/// The case of the digits in a `\u` escape (`firsttry.ruling.hex-case`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HexCase {
    /// As the spec's rule says.
    #[default]
    Upper,
    /// As the spec's example shows. Hashes differ from those of the rule.
    Lower,
}

impl HexCase {
    fn digits(self) -> &'static [u8; 16] {
        match self {
            Self::Upper => b"0123456789ABCDEF",
            Self::Lower => b"0123456789abcdef",
        }
    }
}

/// Whether the text of a JSON string has no escape and needs none.
#[inline]
fn is_plain(text: &str) -> bool {
    short::all(text.as_bytes(), |byte| byte.is_ascii() & (byte != b'\\'))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write(string: Value<'_>, case: HexCase, limits: &Limits, out: &mut String) -> Result<(), Refusal> {
    let text = string.text();
    if !is_plain(text) {
        return respell(string, case, limits, out);
    }
    out.push_str(text);
    Ok(())
}

fn respell(string: Value<'_>, case: HexCase, limits: &Limits, out: &mut String) -> Result<(), Refusal> {
    out.push('"');
    for character in string.as_str().unwrap_or_default().chars() {
        write_character(character, case, out);
        // Escapes can make one string three times as long, so the limit applies within it.
        Refusal::above(Limit::Bytes, limits.max_bytes, out.len())?;
    }
    out.push('"');
    Ok(())
}

#[inline]
fn write_character(character: char, case: HexCase, out: &mut String) {
    match character {
        '"' => out.push_str("\\\""),
        '\\' => out.push_str("\\\\"),
        ' '..='\x7F' => out.push(character),
        '\u{8}' => out.push_str("\\b"),
        '\u{C}' => out.push_str("\\f"),
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        '\t' => out.push_str("\\t"),
        _ => character
            .encode_utf16(&mut [0; 2])
            .iter()
            .for_each(|&unit| write_unit(unit, case, out)),
    }
}

fn write_unit(unit: u16, case: HexCase, out: &mut String) {
    out.push_str("\\u");
    out.extend([12, 8, 4, 0].map(|shift| char::from(case.digits()[usize::from(unit >> shift & 0xF)])));
}

/// Reports the first misspelling of each kind in a string or key.
pub(super) fn check(string: Value<'_>, case: HexCase, sink: &mut Sink<'_>) {
    let text = string.text();
    if is_plain(text) {
        return;
    }
    let mut reported = Vec::new();
    let (mut at, mut previous) = (0, 0);
    let (is_high, is_low) = (
        |unit| matches!(unit, 0xD800..0xDC00),
        |unit| matches!(unit, 0xDC00..0xE000),
    );
    while let Some((piece, meaning)) = text.get(at..).and_then(first_piece) {
        let start = string.span().start + at;
        at += piece.len();
        // The reader has reported a surrogate without its partner, and no spelling would mend that.
        let follows_high = is_high(std::mem::replace(&mut previous, meaning));
        let precedes_low = || {
            text.get(at..)
                .and_then(first_piece)
                .is_some_and(|(_, next)| is_low(next))
        };
        if (is_high(meaning) && !precedes_low()) || (is_low(meaning) && !follows_high) {
            continue;
        }
        let Some(rule) = broken_rule(piece, meaning, case).filter(|rule| !reported.contains(&rule.id)) else {
            continue;
        };
        reported.push(rule.id);

        let mut right = String::new();
        match char::from_u32(meaning) {
            Some(character) => write_character(character, case, &mut right),
            None => write_unit(meaning as u16, case, &mut right),
        }
        let shown = match right.as_str() {
            " " => "a space",
            "\x7F" => "the character U+007F",
            _ => &right,
        };
        let entry = if Citation::parse(rule.id).is_ruling() {
            // A conforming encoder may write this.
            sink.warn(
                rule,
                string,
                format_args!("{piece} gives another hash than {shown}; write {shown}"),
            )
        } else if rule.id == rules::NON_ASCII_ESCAPED.id {
            sink.error(
                rule,
                string,
                format_args!("U+{meaning:04X} is beyond ASCII and needs an escape; write {right}"),
            )
        } else {
            sink.error(
                rule,
                string,
                format_args!("{piece} is not this character's one spelling; write {shown}"),
            )
        };
        entry.span(start..start + piece.len());
    }
}

/// The character or escape that `text` starts with, and the code point or unit that it stands for. A short
/// escape stands for its second character.
fn first_piece(text: &str) -> Option<(&str, u32)> {
    Some(match text.as_bytes() {
        [b'\\', b'u', ..] => (text.get(..6)?, u32::from_str_radix(text.get(2..6)?, 16).ok()?),
        [b'\\', letter, ..] => (text.get(..2)?, u32::from(*letter)),
        _ => {
            let character = text.chars().next()?;
            (text.get(..character.len_utf8())?, u32::from(character))
        }
    })
}

/// The requirement that this spelling of a character breaks, or the ruling by which it is open.
fn broken_rule(piece: &str, meaning: u32, case: HexCase) -> Option<Rule> {
    match piece.as_bytes() {
        [0x80..=0xFF, ..] => Some(rules::NON_ASCII_ESCAPED),
        b"\\/" => Some(rules::ESCAPE_SPELLING),
        [b'\\', b'u', digits @ ..] => match char::from_u32(meaning) {
            Some('0'..='9' | 'A'..='Z' | 'a'..='z' | ' ') => Some(rules::ONE_SPELLING),
            Some('\u{8}' | '\u{C}' | '\n' | '\r' | '\t' | '!'..='\x7F') => Some(rules::ESCAPE_SPELLING),
            _ => digits
                .iter()
                .any(|digit| !case.digits().contains(digit))
                .then_some(rules::HEX_CASE),
        },
        _ => None,
    }
}

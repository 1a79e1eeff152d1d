//! Edits to the lines, tokens and bytes of a document.

use std::ops::Range;

use crate::dice::Dice;
use crate::tokens::{replaced, spans};

/// Characters that parsers disagree about: kinds of white space and line end, controls, digits of other scripts, a
/// byte-order mark, and bytes that are not UTF-8.
const CHARACTERS: &[&[u8]] = &[
    b" ",
    b"\t",
    b"\n",
    b"\r",
    b"\r\n",
    b"\x0B",
    b"\x0C",
    b"\0",
    b"\x1F",
    b"\x7F",
    "\u{85}".as_bytes(),
    "\u{A0}".as_bytes(),
    "\u{2028}".as_bytes(),
    "\u{FEFF}".as_bytes(),
    "\u{FFFF}".as_bytes(),
    "é".as_bytes(),
    "٣".as_bytes(),
    "😀".as_bytes(),
    b"\xFF",
    b"\xC0\xAF",
    b"\xED\xA0\x80",
];

/// What has a meaning in many formats, or in the number and string parsers of many languages.
const MARKS: &[&str] = &[
    ",", ".", "-", "+", "_", "0", "e", ":", "=", ";", "\"", "'", "\\", "#", "//", "/**/", "[", "]", "{", "}", "<", ">",
    "&", "%", "\\u0000", "\\uD800", "\\x41",
];

/// Values at the edges of common types, and spellings that only some number parsers take.
const WORDS: &[&str] = &[
    "0",
    "00",
    "01",
    "-0",
    "+1",
    "1.",
    ".5",
    "1_0",
    "0x1F",
    "1e5",
    "1e999",
    "1e-999",
    "13",
    "24",
    "31",
    "60",
    "255",
    "256",
    "0000",
    "65536",
    "2147483648",
    "4294967296",
    "9007199254740993",
    "9223372036854775807",
    "9223372036854775808",
    "18446744073709551616",
    "true",
    "True",
    "null",
    "NaN",
    "Infinity",
    "inf",
    "__proto__",
];

/// How many times a token may be repeated. The large ones reach limits on length and depth.
const REPEATS: &[usize] = &[2, 2, 2, 3, 3, 20, 300, 1100];
/// A run of tokens is at most this long.
const LONGEST_RUN: usize = 4;

#[derive(Clone, Copy)]
enum Edit {
    InsertCharacter,
    InsertMark,
    ReplaceWord,
    ChangeDigit,
    ChangeCase,
    ChangeByte,
    Delete,
    Repeat,
    Swap,
    InsertBorrowed,
    ReplaceByBorrowed,
    InsertLine,
    Truncate,
}

/// An edit that is listed twice is twice as likely.
const EDITS: &[Edit] = &[
    Edit::InsertCharacter,
    Edit::InsertCharacter,
    Edit::InsertMark,
    Edit::InsertMark,
    Edit::ReplaceWord,
    Edit::ReplaceWord,
    Edit::ChangeDigit,
    Edit::ChangeCase,
    Edit::ChangeByte,
    Edit::Delete,
    Edit::Delete,
    Edit::Repeat,
    Edit::Swap,
    Edit::InsertBorrowed,
    Edit::ReplaceByBorrowed,
    Edit::InsertLine,
    Edit::Truncate,
];

/// `bytes` after one edit, which may take a piece of `donor`. An edit that does not apply changes nothing.
pub(super) fn edit(bytes: &[u8], donor: &[u8], dice: &mut Dice<'_, '_>) -> Vec<u8> {
    let (range, new) = replacement(bytes, donor, dice).unwrap_or_default();
    replaced(bytes, range, &new)
}

fn replacement(bytes: &[u8], donor: &[u8], dice: &mut Dice<'_, '_>) -> Option<(Range<usize>, Vec<u8>)> {
    let tokens = spans(bytes);
    let gap = tokens
        .get(dice.below(tokens.len() + 1))
        .map_or(bytes.len(), |token| token.start);
    let token_with = |dice: &mut Dice<'_, '_>, is_wanted: fn(&u8) -> bool| {
        let wanted = tokens
            .iter()
            .filter(|token| bytes[(*token).clone()].iter().any(is_wanted));
        dice.choose(&Vec::from_iter(wanted.cloned())).cloned()
    };
    let byte_in = |dice: &mut Dice<'_, '_>, token: Range<usize>| {
        let at = token.start + dice.below(token.len());
        at..at + 1
    };
    Some(match dice.pick(EDITS) {
        Edit::InsertCharacter => (gap..gap, dice.pick(CHARACTERS).to_vec()),
        Edit::InsertMark => {
            let at = dice.below(bytes.len() + 1);
            (at..at, dice.pick(MARKS).into())
        }
        Edit::ReplaceWord => (token_with(dice, u8::is_ascii_alphanumeric)?, dice.pick(WORDS).into()),
        Edit::ChangeDigit => {
            let number = token_with(dice, u8::is_ascii_digit)?;
            (byte_in(dice, number), vec![dice.pick(b"0123456789")])
        }
        Edit::ChangeCase => {
            let word = token_with(dice, u8::is_ascii_alphabetic)?;
            let upper = bytes[word.clone()].to_ascii_uppercase();
            let is_upper = upper == bytes[word.clone()];
            (word, if is_upper { upper.to_ascii_lowercase() } else { upper })
        }
        Edit::ChangeByte => {
            let token = dice.choose(&tokens)?.clone();
            let byte = byte_in(dice, token);
            (byte.clone(), vec![bytes[byte.start] ^ (1 << dice.below(8))])
        }
        Edit::Delete => (run(&tokens, dice)?, Vec::new()),
        Edit::Repeat => {
            let (run, times) = (run(&tokens, dice)?, dice.pick(REPEATS));
            // A run that is long already is only doubled, so that a mutant stays small.
            (
                run.clone(),
                bytes[run.clone()].repeat(if run.len() > 16 { 2 } else { times }),
            )
        }
        Edit::Swap => {
            let at = dice.below(tokens.len());
            let (left, right) = (tokens.get(at)?.clone(), tokens.get(at + 1)?.clone());
            (left.start..right.end, [&bytes[right], &bytes[left]].concat())
        }
        Edit::InsertBorrowed => (gap..gap, donor[run(&spans(donor), dice)?].to_vec()),
        Edit::ReplaceByBorrowed => (run(&tokens, dice)?, donor[run(&spans(donor), dice)?].to_vec()),
        Edit::InsertLine => {
            let source = dice.pick(&[bytes, donor]);
            let lines: Vec<_> = source.split_inclusive(|&byte| byte == b'\n').collect();
            let at = bytes[..gap]
                .iter()
                .rposition(|&byte| byte == b'\n')
                .map_or(0, |end| end + 1);
            (at..at, dice.choose(&lines)?.to_vec())
        }
        Edit::Truncate => (gap..bytes.len(), Vec::new()),
    })
}

/// The bytes of a few tokens in a row, most often of one.
fn run(tokens: &[Range<usize>], dice: &mut Dice<'_, '_>) -> Option<Range<usize>> {
    let first = dice.below(tokens.len());
    let further = dice.below(LONGEST_RUN).min(dice.below(LONGEST_RUN));
    Some(tokens.get(first)?.start..tokens.get(first + further).or(tokens.last())?.end)
}

//! A parsed pattern. It is a flat list, so that no depth of groups needs recursion.

use std::fmt::Write;

/// The two ways in which ECMAScript reads a pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mode {
    /// No flag: UTF-16 code units, and the extra syntax of Annex B.
    CodeUnits,
    /// The `u` flag: code points, `\p{…}`, and no needless escapes.
    Unicode,
}

#[derive(Debug, PartialEq)]
pub(super) enum Token {
    /// Matches one character. It is in the syntax of the `regex` crate.
    Set(String),
    Start,
    End,
    WordEdge {
        negated: bool,
    },
    Open(Group),
    Close,
    Or,
    /// Repeats the set, group or back-reference before it.
    Repeat {
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
    /// With the number of the group, from 1.
    BackReference(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Group {
    Plain,
    Capture,
    Ahead { negated: bool },
    Behind { negated: bool },
}

const LAST_CODE_POINT: u32 = 0x10_FFFF;
const FIRST_SURROGATE: u32 = 0xD800;
const LAST_SURROGATE: u32 = 0xDFFF;

/// A Rust string cannot hold half of a surrogate pair. Code units end at U+FFFF, so a character above that stands in
/// for each surrogate, in the pattern and in the text alike.
fn stand_in(surrogate: u32) -> u32 {
    surrogate - FIRST_SURROGATE + 0x1_0000
}

/// `text` with one character for each of its UTF-16 code units.
pub(super) fn code_units(text: &str) -> String {
    let character = |unit: u32| char::from_u32(unit).or_else(|| char::from_u32(stand_in(unit)));
    text.encode_utf16().filter_map(|unit| character(unit.into())).collect()
}

/// Writes a [`Token::Set`].
pub(super) struct SetBuilder {
    mode: Mode,
    members: String,
}

impl SetBuilder {
    pub(super) fn new(mode: Mode) -> Self {
        Self {
            mode,
            members: String::new(),
        }
    }

    pub(super) fn range(&mut self, low: u32, high: u32) {
        self.write(low, high.min(FIRST_SURROGATE - 1));
        self.write(low.max(LAST_SURROGATE + 1), high);
        let (low, high) = (low.max(FIRST_SURROGATE), high.min(LAST_SURROGATE));
        if self.mode == Mode::CodeUnits && low <= high {
            self.write(stand_in(low), stand_in(high));
        }
    }

    /// Adds `ranges`, which ascend, or else all that lies outside them.
    pub(super) fn ranges(&mut self, ranges: &[(u32, u32)], negated: bool) {
        let mut next = 0;
        for &(low, high) in ranges {
            if negated {
                self.write(next, low - 1);
            } else {
                self.write(low, high);
            }
            next = high + 1;
        }
        if negated {
            self.write(next, LAST_CODE_POINT);
        }
    }

    /// Adds a Unicode property, such as `\p{Lu}`.
    pub(super) fn property(&mut self, escape: &str) {
        self.members.push_str(escape);
    }

    fn write(&mut self, low: u32, high: u32) {
        let ends: &[_] = match low.cmp(&high) {
            std::cmp::Ordering::Less => &[("", low), ("-", high)],
            std::cmp::Ordering::Equal => &[("", low)],
            std::cmp::Ordering::Greater => &[],
        };
        for &(before, point) in ends {
            _ = match char::from_u32(point).filter(char::is_ascii_alphanumeric) {
                Some(plain) => write!(self.members, "{before}{plain}"),
                None => write!(self.members, r"{before}\x{{{point:X}}}"),
            };
        }
    }

    pub(super) fn finish(self, negated: bool) -> Token {
        Token::Set(match (self.members.as_str(), negated) {
            ("", false) => r"[^\x00-\x{10FFFF}]".to_owned(),
            ("", true) => r"[\x00-\x{10FFFF}]".to_owned(),
            (members, false) if members.len() == 1 => members.to_owned(),
            (members, false) => format!("[{members}]"),
            (members, true) => format!("[^{members}]"),
        })
    }
}

//! The RFC 8259 grammar, as one loop with its own stack.

use std::ops::Range;

use super::document::{Document, ESCAPED, Node};
use super::encoding::{self, BYTE_ORDER_MARK};
use super::error::{ESCAPE, NUMBER, ONE_VALUE, ReadError, STRING, STRUCTURE, SyntaxError};
use super::escape;
use crate::{Limit, Limits};

/// A container whose closing bracket is still to come.
struct Open {
    node: usize,
    closer: u8,
    /// One bit for each name so far, by a cheap hash. Only an object in which two bits collide can repeat a name.
    names: u128,
    may_repeat: bool,
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    limits: Limits,
    nodes: Vec<Node>,
    /// The deepest nesting so far.
    depth: usize,
    lone_surrogates: Vec<(usize, Range<usize>)>,
    /// The objects that may repeat a name.
    suspects: Vec<u32>,
}

pub(super) fn read<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Document<'a>, ReadError> {
    // Offsets are 31 bits wide.
    within(Limit::Bytes, limits.max_bytes.min(ESCAPED as usize - 1), bytes.len())?;
    let text = encoding::utf8(bytes)?;
    let mut reader = Reader {
        text,
        at: if text.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len()
        } else {
            0
        },
        limits: *limits,
        nodes: Vec::with_capacity((text.len() / 12).min(limits.max_nodes) + 4),
        depth: 0,
        lone_surrogates: Vec::new(),
        suspects: Vec::new(),
    };
    reader.document()?;
    Ok(Document::new(
        text,
        reader.nodes,
        reader.depth,
        &reader.suspects,
        reader.lone_surrogates,
    ))
}

fn within(limit: Limit, max: usize, value: usize) -> Result<(), ReadError> {
    if value > max {
        Err(ReadError::Limit { limit, max })
    } else {
        Ok(())
    }
}

impl Reader<'_> {
    fn document(&mut self) -> Result<(), ReadError> {
        if self.skip_space().is_none() {
            return Err(SyntaxError::new(ONE_VALUE, self.at, "the text is empty: there is no JSON value").into());
        }
        let mut stack: Vec<Open> = Vec::new();
        loop {
            let mut fresh = self.value(&mut stack)?;
            within(Limit::Nodes, self.limits.max_nodes, self.nodes.len())?;
            // Close what ends here, and move to the start of the next value.
            loop {
                let next = self.skip_space();
                let Some(open) = stack.last_mut() else {
                    return self.end(next);
                };
                if next == Some(open.closer) {
                    self.close(open);
                    stack.pop();
                    fresh = false;
                    continue;
                }
                if !fresh {
                    self.comma(next, open.closer)?;
                }
                if open.closer == b'}' {
                    self.name(open)?;
                }
                break;
            }
        }
    }

    /// Reads a scalar, or opens a container and says so.
    #[inline(always)]
    fn value(&mut self, stack: &mut Vec<Open>) -> Result<bool, ReadError> {
        match self.peek() {
            Some(b'"') => _ = self.string()?,
            Some(b'-' | b'0'..=b'9') => self.number()?,
            Some(b't') => self.literal("true")?,
            Some(b'f') => self.literal("false")?,
            Some(b'n') => self.literal("null")?,
            Some(opener @ (b'[' | b'{')) => {
                self.depth = self.depth.max(stack.len() + 1);
                within(Limit::Depth, self.limits.max_depth, self.depth)?;
                let closer = if opener == b'[' { b']' } else { b'}' };
                stack.push(Open {
                    node: self.nodes.len(),
                    closer,
                    names: 0,
                    may_repeat: false,
                });
                self.push(self.at, 0);
                self.at += 1;
                return Ok(true);
            }
            _ => return Err(SyntaxError::no_value(self.text, self.at).into()),
        }
        Ok(false)
    }

    #[inline(always)]
    fn close(&mut self, open: &Open) {
        self.at += 1;
        self.nodes[open.node].end = self.nodes.len() as u32;
        if open.may_repeat {
            self.suspects.push(open.node as u32);
        }
    }

    #[inline(always)]
    fn comma(&mut self, next: Option<u8>, closer: u8) -> Result<(), SyntaxError> {
        if next != Some(b',') {
            let wanted = if closer == b']' { "`,` or `]`" } else { "`,` or `}`" };
            return Err(self.unexpected(STRUCTURE, wanted));
        }
        let comma = self.at;
        self.at += 1;
        if self.skip_space() == Some(closer) {
            return Err(SyntaxError::new(
                STRUCTURE,
                comma,
                "JSON allows no trailing comma; remove it",
            ));
        }
        Ok(())
    }

    /// Reads a member's name and colon.
    #[inline(always)]
    fn name(&mut self, open: &mut Open) -> Result<(), SyntaxError> {
        if self.peek() != Some(b'"') {
            return Err(self.unexpected(STRUCTURE, "a member name in double quotes"));
        }
        let start = self.at;
        let escaped = self.string()?;
        let bytes = self.text.as_bytes();
        let hash = (self.at - start) * 23 + usize::from(bytes[start + 1]) * 7 + usize::from(bytes[self.at - 2]);
        let bit = 1 << (hash % 128);
        open.may_repeat |= escaped || open.names & bit != 0;
        open.names |= bit;
        if self.skip_space() != Some(b':') {
            return Err(self.unexpected(STRUCTURE, "`:`"));
        }
        self.at += 1;
        self.skip_space();
        Ok(())
    }

    fn end(&self, next: Option<u8>) -> Result<(), ReadError> {
        match next {
            None => Ok(()),
            Some(_) => Err(self.unexpected(ONE_VALUE, "the end of the text after one value").into()),
        }
    }

    /// Reads a string and says whether it has escapes.
    #[inline(always)]
    fn string(&mut self) -> Result<bool, SyntaxError> {
        let start = self.at;
        let mut flag = 0;
        self.at += 1;
        loop {
            self.at = end_of_plain_run(self.text.as_bytes(), self.at);
            match self.peek() {
                Some(b'"') => break,
                Some(b'\\') => self.escape()?,
                Some(control) => {
                    let message = format!("control character U+{control:04X} must be escaped in a string");
                    return Err(SyntaxError::new(STRING, self.at, message));
                }
                None => return Err(SyntaxError::new(STRING, start, "the text ends inside this string")),
            }
            flag = ESCAPED;
        }
        self.at += 1;
        self.push(start, self.at as u32 | flag);
        Ok(flag != 0)
    }

    fn escape(&mut self) -> Result<(), SyntaxError> {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += match (rest.get(1).copied(), escape::unicode(rest)) {
            (_, Some((character, length))) => {
                // One finding a string is enough, and keeps the list no longer than the nodes.
                let node = self.nodes.len();
                if character.is_none() && self.lone_surrogates.last().is_none_or(|(last, _)| *last != node) {
                    self.lone_surrogates.push((node, self.at..self.at + length));
                }
                length
            }
            (Some(b'u'), None) => {
                return Err(SyntaxError::new(
                    ESCAPE,
                    self.at,
                    "the escape \\u takes four hexadecimal digits",
                ));
            }
            (letter, None) if letter.and_then(escape::short).is_some() => 2,
            _ => {
                return Err(SyntaxError::new(
                    ESCAPE,
                    self.at,
                    "unknown escape; a backslash itself is written \\\\",
                ));
            }
        };
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self) -> Result<(), ReadError> {
        let start = self.at;
        self.at += usize::from(self.peek() == Some(b'-'));
        let first = self.at;
        self.digits("after the minus sign")?;
        if self.at - first > 1 && self.text.as_bytes()[first] == b'0' {
            return Err(SyntaxError::new(NUMBER, start, "a number has no leading zero").into());
        }
        if self.peek() == Some(b'.') {
            self.at += 1;
            self.digits("after the decimal point")?;
        }
        if matches!(self.peek(), Some(b'e' | b'E')) {
            self.at += 1;
            self.at += usize::from(matches!(self.peek(), Some(b'+' | b'-')));
            self.digits("in the exponent")?;
        }
        within(Limit::NumberLength, self.limits.max_number_length, self.at - start)?;
        self.push(start, self.at as u32);
        Ok(())
    }

    #[inline(always)]
    fn digits(&mut self, place: &str) -> Result<(), SyntaxError> {
        let start = self.at;
        while self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            self.at += 1;
        }
        if self.at == start {
            return Err(SyntaxError::new(
                NUMBER,
                start,
                format!("a number needs a digit {place}"),
            ));
        }
        Ok(())
    }

    #[inline(always)]
    fn literal(&mut self, word: &str) -> Result<(), SyntaxError> {
        if !self.text.as_bytes()[self.at..].starts_with(word.as_bytes()) {
            return Err(SyntaxError::no_value(self.text, self.at));
        }
        let start = self.at;
        self.at += word.len();
        self.push(start, self.at as u32);
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, start: usize, end: u32) {
        self.nodes.push(Node {
            start: start as u32,
            end,
        });
    }

    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline(always)]
    fn skip_space(&mut self) -> Option<u8> {
        loop {
            match self.peek() {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.at += 1,
                other => return other,
            }
        }
    }

    #[cold]
    fn unexpected(&self, requirement: &'static str, wanted: &str) -> SyntaxError {
        SyntaxError::unexpected(requirement, self.text, self.at, wanted)
    }
}

/// The offset of the first quote, backslash or control character from `at`, or the length of `bytes`.
#[inline(always)]
fn end_of_plain_run(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // Eight bytes at a time: subtracting borrows into the high bit of each byte that is below the operand.
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let word = u64::from_le_bytes(*chunk);
        let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let hits = (equal(b'"') | equal(b'\\') | below(word, 0x20)) & (ONES << 7);
        if hits != 0 {
            return at + hits.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|byte| !matches!(byte, b'"' | b'\\' | ..0x20)) {
        at += 1;
    }
    at
}

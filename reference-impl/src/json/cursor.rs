//! The tokens of RFC 8259: white space, strings, numbers and literals.

use std::ops::Range;

use wide::{CmpEq, i8x16};

use super::error::{ESCAPE, NUMBER, STRING, SyntaxError};
use super::escape;

/// A place in a text. Its methods are all inlined, so that the reader's loop can keep it in registers.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// The start of the [`BLOCK`] bytes that were last searched, and a bit for each that ends a run of plain characters.
    block: usize,
    stops: u64,
}

/// So many bytes are searched at once. That serves several strings, as most are short.
const BLOCK: usize = 64;

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn new(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            block: at,
            stops: stops(text.as_bytes(), at),
        }
    }

    #[inline(always)]
    pub(super) fn peek(self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves to the next byte that is not white space, and gives it.
    #[inline(always)]
    pub(super) fn skip_space(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                byte @ 0x21.. => return Some(byte),
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                control => return Some(control),
            }
        }
    }

    /// Passes a string, and says whether it has escapes. `on_lone_surrogate` is given the bytes of each such escape.
    #[inline(always)]
    pub(super) fn string(&mut self, mut on_lone_surrogate: impl FnMut(Range<usize>)) -> Result<bool, SyntaxError> {
        let start = self.at;
        let mut has_escapes = false;
        self.at += 1;
        loop {
            self.skip_plain_run();
            if self.peek() == Some(b'"') {
                self.at += 1;
                return Ok(has_escapes);
            }
            self.at = end_of_escape(self.text, start, self.at, &mut on_lone_surrogate)?;
            has_escapes = true;
        }
    }

    /// Moves to the next quote, backslash or control character, or to the end.
    #[inline(always)]
    fn skip_plain_run(&mut self) {
        let passed = self.at - self.block;
        let mut ahead = if passed < BLOCK { self.stops >> passed } else { 0 };
        while ahead == 0 {
            self.at = self.at.max(self.block + BLOCK);
            (self.block, self.stops) = (self.at, stops(self.text.as_bytes(), self.at));
            ahead = self.stops;
        }
        self.at += ahead.trailing_zeros() as usize;
    }

    #[inline(always)]
    pub(super) fn number(&mut self) -> Result<(), SyntaxError> {
        let start = self.at;
        self.at += usize::from(self.peek() == Some(b'-'));
        let first = self.at;
        self.digits("after the minus sign")?;
        if self.at - first > 1 && self.text.as_bytes()[first] == b'0' {
            return Err(SyntaxError::new(NUMBER, start, "a number has no leading zero"));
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
        Ok(())
    }

    #[inline(always)]
    fn digits(&mut self, place: &str) -> Result<(), SyntaxError> {
        let start = self.at;
        while self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            self.at += 1;
        }
        if self.at == start {
            return Err(no_digit(start, place));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, word: &str) -> Result<(), SyntaxError> {
        if !self.text.as_bytes()[self.at..].starts_with(word.as_bytes()) {
            return Err(SyntaxError::no_value(self.text, self.at));
        }
        self.at += word.len();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn unexpected(self, requirement: &'static str, wanted: &str) -> SyntaxError {
        SyntaxError::unexpected(requirement, self.text, self.at, wanted)
    }
}

#[cold]
fn no_digit(at: usize, place: &str) -> SyntaxError {
    SyntaxError::new(NUMBER, at, format!("a number needs a digit {place}"))
}

/// The offset after the escape at `at`, in the string that opens at `start`. Anything else there is an error.
#[cold]
fn end_of_escape(
    text: &str,
    start: usize,
    at: usize,
    on_lone_surrogate: &mut impl FnMut(Range<usize>),
) -> Result<usize, SyntaxError> {
    let rest = &text.as_bytes()[at..];
    let (rule, at, message) = match *rest {
        [b'\\', letter, ..] if escape::short(letter).is_some() => return Ok(at + 2),
        [b'\\', b'u', ..] => match escape::unicode(rest) {
            Some((character, length)) => {
                if character.is_none() {
                    on_lone_surrogate(at..at + length);
                }
                return Ok(at + length);
            }
            None => (ESCAPE, at, "the escape \\u takes four hexadecimal digits"),
        },
        [b'\\', ..] => (ESCAPE, at, "unknown escape; a backslash itself is written \\\\"),
        [control, ..] => {
            let message = format!("control character U+{control:04X} must be escaped in a string");
            return Err(SyntaxError::new(STRING, at, message));
        }
        [] => (STRING, start, "the text ends inside this string"),
    };
    Err(SyntaxError::new(rule, at, message))
}

/// A bit for each quote, backslash and control character in the block at `at`, and for each place past the end.
#[inline(always)]
fn stops(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    let block: [i8x16; 4] = bytemuck::cast(rest.first_chunk::<BLOCK>().copied().unwrap_or_else(|| padded(rest)));
    let is = |chunk: i8x16, byte: u8| chunk.cmp_eq(i8x16::splat(byte as i8));
    block.iter().rev().fold(0, |stops, &chunk| {
        let is_control = is(chunk & i8x16::splat(!0x1F), 0);
        stops << 16 | u64::from((is(chunk, b'"') | is(chunk, b'\\') | is_control).move_mask() as u16)
    })
}

/// The last bytes of the text, and then zeros, which are control characters.
#[cold]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..rest.len()].copy_from_slice(rest);
    block
}

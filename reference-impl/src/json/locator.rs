//! From byte offsets to lines, columns and excerpts.

use std::ops::Range;

use super::encoding::BYTE_ORDER_MARK;
use crate::Location;

/// Bytes of a long line that are shown before the fault, and from it on.
const BEFORE: usize = 60;
const AFTER: usize = 100;

/// Walks a text once, so that any number of ascending offsets cost one pass. The text need not be UTF-8.
pub(crate) struct Locator<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
    line_start: usize,
    column: usize,
}

fn continues_character(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a [u8]) -> Self {
        let start = if text.starts_with(BYTE_ORDER_MARK.as_bytes()) {
            BYTE_ORDER_MARK.len()
        } else {
            0
        };
        Self {
            text,
            offset: start,
            line: 1,
            line_start: start,
            column: 1,
        }
    }

    /// Locates `span`, which must not start before the previous one.
    pub(crate) fn locate(&mut self, span: Range<usize>) -> Location {
        let start = span.start.clamp(self.offset, self.text.len());
        for at in self.offset..start {
            // A line ends at LF, or at a CR that no LF follows.
            match self.text[at] {
                b'\r' if self.text.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => (self.line, self.line_start, self.column) = (self.line + 1, at + 1, 1),
                byte => self.column += usize::from(!continues_character(byte)),
            }
        }
        self.offset = start;

        let from = self
            .boundary(start.saturating_sub(BEFORE).max(self.line_start))
            .min(start);
        let reach = self.boundary((start + AFTER).min(self.text.len()));
        let line_end = memchr::memchr2(b'\n', b'\r', &self.text[start..reach]);
        let to = line_end.map_or(reach, |length| start + length);
        let end = span.end.clamp(start, to);
        let piece = |range: Range<usize>| String::from_utf8_lossy(&self.text[range]);

        let mut excerpt = String::from(if from > self.line_start { "…" } else { "" }) + &piece(from..start);
        let mark_start = excerpt.len();
        excerpt += &piece(start..end);
        let mark = mark_start..excerpt.len();
        excerpt += &piece(end..to);
        if line_end.is_none() && to < self.text.len() {
            excerpt.push('…');
        }
        Location {
            offset: span.start,
            line: self.line,
            column: self.column,
            excerpt,
            mark,
        }
    }

    /// The first character boundary from `at`.
    fn boundary(&self, at: usize) -> usize {
        at + self.text[at..]
            .iter()
            .take(3)
            .take_while(|&&byte| continues_character(byte))
            .count()
    }
}

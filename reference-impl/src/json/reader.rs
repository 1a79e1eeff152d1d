//! The RFC 8259 grammar, as one loop with its own stack.

use std::ops::Range;

use super::cursor::Cursor;
use super::document::{CONTAINER, Document, ESCAPED, Node};
use super::encoding::{self, BYTE_ORDER_MARK};
use super::error::{ONE_VALUE, ReadError, STRUCTURE, SyntaxError};
use crate::{Limit, Limits, short};

/// Up to so many names of an object are compared as it is read. A larger object is searched for repeats afterwards.
const FEW_NAMES: usize = 24;

/// A container whose closing bracket is still to come.
#[derive(Clone, Copy, Default)]
struct Open {
    node: u32,
    /// Zero outside any container.
    closer: u8,
    /// One bit for each name so far, by a cheap hash. Only a name whose bit is set can be a repeat.
    names: u64,
    may_repeat: bool,
}

struct Reader {
    limits: Limits,
    nodes: Vec<Node>,
    /// The containers around the innermost one.
    outer: Vec<Open>,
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
        limits: *limits,
        nodes: Vec::with_capacity((text.len() / 8).min(limits.max_nodes) + 4),
        outer: Vec::new(),
        depth: 0,
        lone_surrogates: Vec::new(),
        suspects: Vec::new(),
    };
    reader.document(text)?;
    Ok(Document::new(
        text,
        reader.nodes,
        reader.depth,
        &reader.suspects,
        reader.lone_surrogates,
    ))
}

#[inline(always)]
fn within(limit: Limit, max: usize, value: usize) -> Result<(), ReadError> {
    if value > max {
        Err(ReadError::Limit { limit, max })
    } else {
        Ok(())
    }
}

impl Reader {
    fn document(&mut self, text: &str) -> Result<(), ReadError> {
        let at = text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len();
        let cursor = &mut Cursor::new(text, at);
        if cursor.skip_space().is_none() {
            return Err(SyntaxError::new(ONE_VALUE, cursor.at, "the text is empty: there is no JSON value").into());
        }
        let mut open = Open::default();
        loop {
            let mut fresh = self.value(cursor, &mut open)?;
            within(Limit::Nodes, self.limits.max_nodes, self.nodes.len())?;
            // Close what ends here, and move to the start of the next value.
            loop {
                let next = cursor.skip_space();
                if open.closer == 0 {
                    let trailing = next.map(|_| cursor.unexpected(ONE_VALUE, "the end of the text after one value"));
                    return trailing.map_or(Ok(()), |error| Err(error.into()));
                }
                if next == Some(open.closer) {
                    cursor.at += 1;
                    open = self.close(open);
                    fresh = false;
                    continue;
                }
                if !fresh {
                    comma(cursor, next, open.closer)?;
                }
                if open.closer == b'}' {
                    self.name(cursor, &mut open)?;
                }
                break;
            }
        }
    }

    /// Reads a scalar, or opens a container and says so.
    #[inline(always)]
    fn value(&mut self, cursor: &mut Cursor<'_>, open: &mut Open) -> Result<bool, ReadError> {
        let (start, first) = (cursor.at, cursor.peek());
        // Most values are strings, and a test is quicker than the jump below.
        if first == Some(b'"') {
            self.string(cursor)?;
            return Ok(false);
        }
        match first {
            Some(b'-' | b'0'..=b'9') => {
                cursor.number()?;
                within(Limit::NumberLength, self.limits.max_number_length, cursor.at - start)?;
            }
            Some(b't') => cursor.literal("true")?,
            Some(b'f') => cursor.literal("false")?,
            Some(b'n') => cursor.literal("null")?,
            Some(opener @ (b'[' | b'{')) => {
                self.outer.push(*open);
                self.depth = self.depth.max(self.outer.len());
                within(Limit::Depth, self.limits.max_depth, self.depth)?;
                *open = Open {
                    node: self.nodes.len() as u32,
                    closer: if opener == b'[' { b']' } else { b'}' },
                    ..Open::default()
                };
                self.push(start as u32 | CONTAINER, 0);
                cursor.at += 1;
                return Ok(true);
            }
            _ => return Err(SyntaxError::no_value(cursor.text, start).into()),
        }
        self.push(start as u32, cursor.at as u32);
        Ok(false)
    }

    /// Gives the container around it.
    #[inline(always)]
    fn close(&mut self, open: Open) -> Open {
        self.nodes[open.node as usize].end = self.nodes.len() as u32;
        if open.may_repeat {
            self.suspects.push(open.node);
        }
        self.outer.pop().unwrap_or_default()
    }

    /// Reads a member's name and colon.
    #[inline(always)]
    fn name(&mut self, cursor: &mut Cursor<'_>, open: &mut Open) -> Result<(), SyntaxError> {
        if cursor.peek() != Some(b'"') {
            return Err(cursor.unexpected(STRUCTURE, "a member name in double quotes"));
        }
        let (bytes, start) = (cursor.text.as_bytes(), cursor.at);
        let has_escapes = self.string(cursor)?;
        let bit = 1 << short::hash(&bytes[start + 1..cursor.at - 1]);
        if has_escapes || open.names & bit != 0 {
            open.may_repeat = open.may_repeat || has_escapes || self.may_be_repeat(bytes, open.node, start..cursor.at);
        }
        open.names |= bit;
        if cursor.skip_space() != Some(b':') {
            return Err(cursor.unexpected(STRUCTURE, "`:`"));
        }
        cursor.at += 1;
        cursor.skip_space();
        Ok(())
    }

    /// Whether the last node, the name at `span`, may repeat an earlier one of `object`. None of them has an escape.
    #[inline(never)]
    fn may_be_repeat(&self, bytes: &[u8], object: u32, span: Range<usize>) -> bool {
        let (name, mut index) = (&bytes[span], object + 1);
        for _ in 0..FEW_NAMES {
            let [key, value, ..] = self.nodes[index as usize..] else {
                return false;
            };
            if short::same(&bytes[key.start as usize..key.end as usize], name) {
                return true;
            }
            index = value.after(index + 1);
        }
        true
    }

    /// Reads a string and says whether it has escapes.
    #[inline(always)]
    fn string(&mut self, cursor: &mut Cursor<'_>) -> Result<bool, SyntaxError> {
        let start = cursor.at;
        let has_escapes = cursor.string(|span| {
            // One finding a string is enough, and keeps the list no longer than the nodes.
            let node = self.nodes.len();
            if self.lone_surrogates.last().is_none_or(|(last, _)| *last != node) {
                self.lone_surrogates.push((node, span));
            }
        })?;
        self.push(start as u32, cursor.at as u32 | if has_escapes { ESCAPED } else { 0 });
        Ok(has_escapes)
    }

    #[inline(always)]
    fn push(&mut self, start: u32, end: u32) {
        self.nodes.push(Node { start, end });
    }
}

#[inline(always)]
fn comma(cursor: &mut Cursor<'_>, next: Option<u8>, closer: u8) -> Result<(), SyntaxError> {
    if next != Some(b',') {
        let wanted = if closer == b']' { "`,` or `]`" } else { "`,` or `}`" };
        return Err(cursor.unexpected(STRUCTURE, wanted));
    }
    let comma = cursor.at;
    cursor.at += 1;
    if cursor.skip_space() == Some(closer) {
        let message = "JSON allows no trailing comma; remove it";
        return Err(SyntaxError::new(STRUCTURE, comma, message));
    }
    Ok(())
}

//! Writes JSON text.

use super::{Decimal, Kind, Value, escape};
use crate::stack::descend;

/// Indentation stops growing here, so that deep output stays in proportion to its input.
const MAX_INDENT: usize = 32;

/// Builds JSON text from calls in document order, and supplies the commas and layout.
#[derive(Debug)]
pub(crate) struct Writer {
    out: String,
    pretty: bool,
    max_bytes: usize,
    depth: usize,
    position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Position {
    /// At the start, or after a name: a value follows directly.
    Value,
    First,
    Later,
}

impl Writer {
    pub(crate) fn compact() -> Self {
        Self {
            out: String::new(),
            pretty: false,
            max_bytes: usize::MAX,
            depth: 0,
            position: Position::Value,
        }
    }

    /// Indents by two spaces and ends with a newline.
    pub(crate) fn pretty() -> Self {
        Self {
            pretty: true,
            ..Self::compact()
        }
    }

    /// Like [`Self::pretty`], for a text that is refused if it exceeds `max_bytes`. Layout can multiply a text's
    /// size, so it ends there.
    pub(crate) fn pretty_within(max_bytes: usize) -> Self {
        Self {
            max_bytes,
            ..Self::pretty()
        }
    }

    /// Starts an object with `{` or an array with `[`.
    pub(crate) fn open(&mut self, bracket: char) {
        self.separate();
        self.out.push(bracket);
        self.depth += 1;
        self.position = Position::First;
    }

    /// Ends an object with `}` or an array with `]`.
    pub(crate) fn close(&mut self, bracket: char) {
        self.depth = self.depth.saturating_sub(1);
        if self.position == Position::Later {
            self.new_line();
        }
        self.out.push(bracket);
        self.position = Position::Later;
    }

    pub(crate) fn name(&mut self, name: &str) {
        self.string(name);
        self.colon();
    }

    pub(crate) fn string(&mut self, text: &str) {
        self.separate();
        escape::push_quoted(&mut self.out, text);
    }

    /// A scalar that is already JSON text.
    pub(crate) fn raw(&mut self, text: &str) {
        self.separate();
        self.out.push_str(text);
    }

    /// Copies `value`, keeping the order of members and the spelling of numbers.
    pub(crate) fn value(&mut self, value: Value<'_>) {
        self.copy(value, false);
    }

    /// Copies `value` with members sorted and numbers respelled, so that equal values give equal text.
    pub(crate) fn comparable(&mut self, value: Value<'_>) {
        self.copy(value, true);
    }

    /// The bytes so far.
    pub(crate) fn len(&self) -> usize {
        self.out.len()
    }

    pub(crate) fn finish(mut self) -> String {
        self.new_line();
        self.out
    }

    fn copy(&mut self, value: Value<'_>, normalise: bool) {
        match value.kind() {
            Kind::Object => descend(|| {
                let mut sorted = Vec::from_iter(normalise.then(|| value.members()).into_iter().flatten());
                sorted.sort_by(|a, b| a.name.cmp(&b.name));
                let as_written = (!normalise).then(|| value.members()).into_iter().flatten();
                self.open('{');
                for member in sorted.into_iter().chain(as_written) {
                    self.name(&member.name);
                    self.copy(member.value, normalise);
                }
                self.close('}');
            }),
            Kind::Array => descend(|| {
                self.open('[');
                value.elements().for_each(|element| self.copy(element, normalise));
                self.close(']');
            }),
            Kind::String => self.string(&value.as_str().unwrap_or_default()),
            Kind::Number if normalise => self.raw(&Decimal::parse(value.text()).unwrap_or_default().to_string()),
            _ => self.raw(value.text()),
        }
    }

    fn colon(&mut self) {
        self.out.push_str(if self.pretty { ": " } else { ":" });
        self.position = Position::Value;
    }

    fn separate(&mut self) {
        if self.position == Position::Later {
            self.out.push(',');
        }
        if self.position != Position::Value {
            self.new_line();
        }
        self.position = Position::Later;
    }

    fn new_line(&mut self) {
        if self.pretty && self.out.len() <= self.max_bytes {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", self.depth.min(MAX_INDENT)));
        }
    }
}

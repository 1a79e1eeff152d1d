//! A view of one value in a document.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::document::{CONTAINER, Document, ESCAPED, Node};
use super::{escape, steps};
use crate::short;

/// The six kinds of JSON value. It displays with its article: "an object".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

impl Kind {
    /// Its name without an article.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean => "boolean",
            Self::Number => "number",
            Self::String => "string",
            Self::Array => "array",
            Self::Object => "object",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "null",
            Self::Boolean => "a boolean",
            Self::Number => "a number",
            Self::String => "a string",
            Self::Array => "an array",
            Self::Object => "an object",
        })
    }
}

/// A value or member name in a [`Document`]. It is cheap to copy.
#[derive(Clone, Copy)]
pub struct Value<'d> {
    pub(super) document: &'d Document<'d>,
    pub(super) index: u32,
}

/// One member of an object.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Member<'d> {
    /// The name, decoded.
    pub name: Cow<'d, str>,
    /// The name as it stands in the text. Its path is the member's.
    pub key: Value<'d>,
    /// The value.
    pub value: Value<'d>,
}

impl<'d> Value<'d> {
    #[inline]
    fn node(self) -> Node {
        steps::take(1);
        self.document.nodes[self.index()]
    }

    #[inline]
    fn first_byte(self) -> u8 {
        self.document.text.as_bytes()[(self.node().start & !CONTAINER) as usize]
    }

    /// The node after this one and all that it contains.
    #[inline]
    pub(super) fn after(self) -> u32 {
        self.node().after(self.index)
    }

    /// Its rank in document order, which identifies it within its document.
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// What kind of value it is.
    #[inline]
    pub fn kind(self) -> Kind {
        match self.first_byte() {
            b'"' => Kind::String,
            b'{' => Kind::Object,
            b'[' => Kind::Array,
            b't' | b'f' => Kind::Boolean,
            b'n' => Kind::Null,
            _ => Kind::Number,
        }
    }

    /// Whether it is an array or an object.
    #[inline]
    pub fn is_container(self) -> bool {
        self.node().is_container()
    }

    /// The bytes of a scalar, or of a container's opening bracket.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let node = self.node();
        let start = node.start & !CONTAINER;
        let end = if node.is_container() {
            start + 1
        } else {
            node.end & !ESCAPED
        };
        start as usize..end as usize
    }

    /// The text at [`span`](Self::span): a scalar exactly as it is spelled, with a string's quotes.
    #[inline]
    pub fn text(self) -> &'d str {
        let span = self.span();
        steps::take(span.len() / 8);
        &self.document.text[span]
    }

    /// A string's characters. A lone surrogate escape reads as U+FFFD.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn as_str(self) -> Option<Cow<'d, str>> {
        if self.first_byte() == b'"' {
            Some(self.decoded())
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decoded(self) -> Cow<'d, str> {
        let Node { start, end } = self.node();
        let inside = &self.document.text[start as usize + 1..(end & !ESCAPED) as usize - 1];
        steps::take(inside.len() / 8);
        if end & ESCAPED == 0 {
            Cow::Borrowed(inside)
        } else {
            Cow::Owned(escape::decode(inside))
        }
    }

    /// Whether it is a string that must be decoded each time that it is read.
    #[inline]
    pub(crate) fn has_escapes(self) -> bool {
        self.node().end & ESCAPED != 0
    }

    /// A number exactly as it is spelled.
    #[inline]
    pub fn as_number(self) -> Option<&'d str> {
        (self.kind() == Kind::Number).then(|| self.text())
    }

    /// A boolean's value.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Boolean).then(|| self.first_byte() == b't')
    }

    /// Whether it contains no value. Every scalar is empty.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.after() == self.index + 1
    }

    /// The nodes inside it if it opens with `bracket`, and otherwise none.
    #[inline]
    fn inside(self, bracket: u8) -> Range<u32> {
        self.index + 1..if self.first_byte() == bracket {
            self.node().end
        } else {
            0
        }
    }

    /// An array's elements. Any other value has none.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Value<'d>> + Clone + use<'d> {
        let mut rest = self.inside(b'[');
        std::iter::from_fn(move || {
            let element = self.document.value(rest.next()?);
            rest.start = element.after();
            Some(element)
        })
    }

    /// An object's members in order, repeated names included. Any other value has none.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = Member<'d>> + Clone + use<'d> {
        Members(self.keys())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keys(self) -> Keys<'d> {
        Keys {
            document: self.document,
            rest: self.inside(b'{'),
        }
    }

    /// Whether this string is `text`. Most that are not differ in length, and need not be read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spells(self, text: &str) -> bool {
        let Node { start, end } = self.node();
        if end & ESCAPED != 0 {
            return self.decodes_to(text);
        }
        let inside = start as usize + 1..end as usize - 1;
        inside.end - inside.start == text.len() && short::same(&self.document.text.as_bytes()[inside], text.as_bytes())
    }

    #[cold]
    fn decodes_to(self, text: &str) -> bool {
        // No escape takes more than six bytes for one, so a far longer name need not be decoded.
        self.span().len() - 2 <= text.len().saturating_mul(6) && self.decoded() == text
    }

    /// Whether it is a string with a lone surrogate escape. All such escapes read as U+FFFD, so two strings that
    /// have one cannot be compared.
    pub(crate) fn has_lone_surrogate(self) -> bool {
        self.document.has_lone_surrogate_at(self.index())
    }

    /// The deepest nesting anywhere in its document.
    pub(crate) fn document_depth(self) -> usize {
        self.document.depth
    }

    /// The value of the member whose name this is.
    #[inline]
    pub(crate) fn named(self) -> Value<'d> {
        self.document.value(self.index + 1)
    }

    /// The first member called `name`. It takes time in proportion to the members before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(self, name: &str) -> Option<Value<'d>> {
        let mut keys = self.keys();
        loop {
            let key = keys.next()?;
            if key.spells(name) {
                return Some(key.named());
            }
        }
    }

    /// This value and every value and name within it, in document order.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Value<'d>> + use<'d> {
        (self.index..self.after()).map(move |index| self.document.value(index))
    }
}

/// An object's names. This and [`Members`] are types, not closures, so that `next` can be forced inline.
#[derive(Clone)]
struct Keys<'d> {
    document: &'d Document<'d>,
    rest: Range<u32>,
}

impl<'d> Iterator for Keys<'d> {
    type Item = Value<'d>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Value<'d>> {
        let key = self.document.value(self.rest.next()?);
        self.rest.start = key.named().after();
        Some(key)
    }
}

#[derive(Clone)]
struct Members<'d>(Keys<'d>);

impl<'d> Iterator for Members<'d> {
    type Item = Member<'d>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Member<'d>> {
        let key = self.0.next()?;
        Some(Member {
            name: key.decoded(),
            key,
            value: key.named(),
        })
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.text(), self.span().start)
    }
}

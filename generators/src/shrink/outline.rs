//! A JSON text as a flat list of values that keeps every spelling, so that edits are slices.

use std::ops::Range;

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Value};

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub(super) depth: usize,
    /// The member name as it is spelled, with its quotes.
    pub(super) name: Option<String>,
    /// A scalar as it is spelled, or an opening bracket.
    pub(super) text: String,
}

/// The values in document order.
#[derive(Clone, Debug)]
pub(super) struct Outline(pub(super) Vec<Item>);

impl Outline {
    pub(super) fn read(bytes: &[u8]) -> Option<Self> {
        let document = Document::read(bytes, &Limits::default())
            .ok()
            .filter(|read| !read.has_byte_order_mark())?;
        let mut items = Vec::new();
        let mut pending: Vec<(usize, Option<Value<'_>>, _)> = vec![(0, None, document.root())];
        while let Some((depth, key, value)) = pending.pop() {
            items.push(Item {
                depth,
                name: key.map(|key| key.text().to_owned()),
                text: value.text().to_owned(),
            });
            let first = pending.len();
            pending.extend(value.elements().map(|element| (depth + 1, None, element)));
            pending.extend(
                value
                    .members()
                    .map(|member| (depth + 1, Some(member.key), member.value)),
            );
            pending[first..].reverse();
        }
        Some(Self(items))
    }

    /// Without white space.
    pub(super) fn write(&self) -> Vec<u8> {
        let (mut out, mut closers) = (String::new(), Vec::new());
        let mut first = true;
        for item in &self.0 {
            first &= closers.len() <= item.depth;
            out.extend(closers.drain(item.depth.min(closers.len())..).rev());
            out.extend((!first).then_some(','));
            out.extend(item.name.iter().flat_map(|name| [name, ":"]));
            out += &item.text;
            closers.extend(item.closer());
            first = item.closer().is_some();
        }
        out.extend(closers.iter().rev());
        out.into_bytes()
    }

    /// The value at `at` and all that it contains.
    pub(super) fn extent(&self, at: usize) -> Range<usize> {
        let inside = self.0[at + 1..]
            .iter()
            .take_while(|item| item.depth > self.0[at].depth)
            .count();
        at..at + 1 + inside
    }

    /// The values `levels` below the one at `at`.
    pub(super) fn below(&self, at: usize, levels: usize) -> Vec<usize> {
        self.extent(at)
            .filter(|&inner| self.0[inner].depth == self.0[at].depth + levels)
            .collect()
    }

    pub(super) fn without(&self, range: Range<usize>) -> Self {
        Self([&self.0[..range.start], &self.0[range.end..]].concat())
    }

    /// With the value at `inner` in place of the one at `at`.
    pub(super) fn hoisted(&self, at: usize, inner: usize) -> Self {
        let mut moved = self.shifted(inner, self.0[at].depth);
        moved[0].name.clone_from(&self.0[at].name);
        let mut items = self.0.clone();
        items.splice(self.extent(at), moved);
        Self(items)
    }

    /// With the members of the object at `inner` laid over those of the object at `at`, in place of the
    /// member that held it. A root keeps its heading this way while its body gets shallower.
    pub(super) fn merged(&self, at: usize, inner: usize) -> Option<Self> {
        if self.0[at].text != "{" || self.0[inner].text != "{" {
            return None;
        }
        let incoming = self.below(inner, 1);
        let stays = |&member: &usize| {
            !self.extent(member).contains(&inner) && incoming.iter().all(|&new| self.0[new].name != self.0[member].name)
        };
        let members = self
            .below(at, 1)
            .into_iter()
            .filter(stays)
            .chain(incoming.iter().copied());
        let mut items = self.0.clone();
        items.splice(
            at + 1..self.extent(at).end,
            members.flat_map(|member| self.shifted(member, self.0[at].depth + 1)),
        );
        Some(Self(items))
    }

    fn shifted(&self, at: usize, depth: usize) -> Vec<Item> {
        let shift = |item: &Item| Item {
            depth: item.depth - self.0[at].depth + depth,
            ..item.clone()
        };
        self.0[self.extent(at)].iter().map(shift).collect()
    }
}

impl Item {
    pub(super) fn closer(&self) -> Option<char> {
        match self.text.as_str() {
            "{" => Some('}'),
            "[" => Some(']'),
            _ => None,
        }
    }
}

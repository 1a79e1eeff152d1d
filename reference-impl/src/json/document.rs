//! A JSON text with a flat index of its values.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashSet;

use super::encoding::BYTE_ORDER_MARK;
use super::{ReadError, Value, reader};
use crate::Limits;

/// Set in [`Node::end`] of a string that has escapes.
pub(super) const ESCAPED: u32 = 1 << 31;

/// A value or member name. Nodes are in document order, and the first byte of the text gives the kind.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) start: u32,
    /// For a scalar, the offset after its text. For a container, the index of the node after its contents.
    pub(super) end: u32,
}

/// Where a node hangs: its container, and its index in an array or the node of its name in an object.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    pub(super) parent: u32,
    pub(super) step: u32,
}

/// A well-formed JSON text.
#[derive(Debug)]
pub struct Document<'a> {
    pub(super) text: &'a str,
    pub(super) nodes: Vec<Node>,
    duplicates: Vec<u32>,
    lone_surrogates: Vec<(usize, Range<usize>)>,
    /// Built when a path is first asked for, so that a valid document never pays for it.
    links: OnceLock<Vec<Link>>,
}

impl<'a> Document<'a> {
    /// Reads RFC 8259 JSON in UTF-8. A byte-order mark is skipped, and counts in offsets.
    pub fn read(bytes: &'a [u8], limits: &Limits) -> Result<Self, ReadError> {
        reader::read(bytes, limits)
    }

    pub(super) fn new(
        text: &'a str,
        nodes: Vec<Node>,
        suspects: &[u32],
        lone_surrogates: Vec<(usize, Range<usize>)>,
    ) -> Self {
        let mut document = Self { text, nodes, duplicates: Vec::new(), lone_surrogates, links: OnceLock::new() };
        document.duplicates = document.find_duplicates(suspects);
        document
    }

    /// The top-level value.
    pub fn root(&self) -> Value<'_> {
        self.value(0)
    }

    /// Whether the text starts with U+FEFF.
    pub fn has_byte_order_mark(&self) -> bool {
        self.text.starts_with(BYTE_ORDER_MARK)
    }

    /// Each member name that its object has had before, however it is spelled.
    pub fn duplicate_names(&self) -> impl Iterator<Item = Value<'_>> {
        self.duplicates.iter().map(|&index| self.value(index))
    }

    /// Each string or name that has a lone surrogate escape, with the bytes of the first.
    pub fn lone_surrogates(&self) -> impl Iterator<Item = (Value<'_>, Range<usize>)> {
        self.lone_surrogates.iter().map(|(index, span)| (self.value(*index as u32), span.clone()))
    }

    pub(super) fn value(&self, index: u32) -> Value<'_> {
        Value { document: self, index }
    }

    fn find_duplicates(&self, objects: &[u32]) -> Vec<u32> {
        /// Up to this many names, comparing each pair is quicker than hashing.
        const FEW: usize = 16;
        let mut duplicates = Vec::new();
        let mut few = Vec::with_capacity(FEW);
        for &object in objects {
            let mut many = HashSet::default();
            few.clear();
            for member in self.value(object).members() {
                // Different lone surrogates all decode to U+FFFD. They are reported as what they are.
                if self.lone_surrogates.binary_search_by_key(&member.key.index(), |(node, _)| *node).is_ok() {
                    continue;
                }
                let repeated = if few.contains(&member.name) {
                    true
                } else if few.len() < FEW {
                    few.push(member.name);
                    false
                } else {
                    !many.insert(member.name)
                };
                if repeated {
                    duplicates.push(member.key.index);
                }
            }
        }
        duplicates.sort_unstable();
        duplicates
    }

    pub(super) fn links(&self) -> &[Link] {
        self.links.get_or_init(|| {
            let mut links = vec![Link::default(); self.nodes.len()];
            for container in self.root().descendants() {
                let parent = container.index;
                for (step, element) in (0..).zip(container.elements()) {
                    links[element.index()] = Link { parent, step };
                }
                for member in container.members() {
                    let link = Link { parent, step: member.key.index };
                    links[member.key.index()] = link;
                    links[member.value.index()] = link;
                }
            }
            links
        })
    }
}

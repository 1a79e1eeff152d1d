//! A JSON text with a flat index of its values.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Mutex, OnceLock};

use foldhash::quality::RandomState;

use super::encoding::BYTE_ORDER_MARK;
use super::trail::Trail;
use super::{ReadError, Value, reader};
use crate::Limits;

/// Set in [`Node::end`] of a string that has escapes.
pub(super) const ESCAPED: u32 = 1 << 31;
/// Set in [`Node::start`] of an array or object, so that a value can be passed over without a look at the text.
pub(super) const CONTAINER: u32 = 1 << 31;

/// A value or member name. Nodes are in document order, and the first byte of the text gives the kind.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The offset of its first byte, with [`CONTAINER`] set in an array or object.
    pub(super) start: u32,
    /// For a scalar, the offset after its text. For a container, the index of the node after its contents.
    pub(super) end: u32,
}

impl Node {
    #[inline]
    pub(super) fn is_container(self) -> bool {
        self.start & CONTAINER != 0
    }

    /// The index of the node after this one, which is at `index`, and all that it contains.
    #[inline]
    pub(super) fn after(self, index: u32) -> u32 {
        if self.is_container() { self.end } else { index + 1 }
    }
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
    pub(super) depth: usize,
    duplicates: Vec<u32>,
    lone_surrogates: Vec<(usize, Range<usize>)>,
    pub(super) trail: Mutex<Trail>,
    /// Built only if the trail does not serve, since it is as large as the nodes.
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
        depth: usize,
        suspects: &[u32],
        lone_surrogates: Vec<(usize, Range<usize>)>,
    ) -> Self {
        let mut document = Self {
            text,
            nodes,
            depth,
            duplicates: Vec::new(),
            lone_surrogates,
            trail: Mutex::default(),
            links: OnceLock::new(),
        };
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
        self.lone_surrogates
            .iter()
            .map(|(index, span)| (self.value(*index as u32), span.clone()))
    }

    pub(super) fn has_lone_surrogate_at(&self, index: usize) -> bool {
        let found = self.lone_surrogates.binary_search_by_key(&index, |(node, _)| *node);
        found.is_ok()
    }

    #[inline]
    pub(super) fn value(&self, index: u32) -> Value<'_> {
        Value { document: self, index }
    }

    /// Sorts each object's names by hash, so that only those with one hash need be compared.
    fn find_duplicates(&self, objects: &[u32]) -> Vec<u32> {
        let hasher = RandomState::default();
        let (mut duplicates, mut names) = (Vec::new(), Vec::new());
        for &object in objects {
            // Different lone surrogates all decode to U+FFFD. They are reported as what they are.
            let members = self.value(object).members().filter(|member| {
                self.lone_surrogates
                    .binary_search_by_key(&member.key.index(), |(node, _)| *node)
                    .is_err()
            });
            names.clear();
            names.extend(members.map(|member| (hasher.hash_one(&member.name) as u32, member.key.index)));
            names.sort_unstable();
            for alike in names.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
                let mut distinct = Vec::new();
                for &(_, key) in alike {
                    let name = self.value(key).as_str();
                    if distinct.contains(&name) {
                        duplicates.push(key)
                    } else {
                        distinct.push(name)
                    }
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
                    let link = Link {
                        parent,
                        step: member.key.index,
                    };
                    links[member.key.index()] = link;
                    links[member.value.index()] = link;
                }
            }
            links
        })
    }
}

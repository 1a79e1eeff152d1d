//! The depth-first walk of §3.1, with its stack on the heap.

use super::{Graph, Item, NodeId};

/// What the walk meets next. `Option<&str>` is the key of the edge that it came by, in an object.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step<'g> {
    Primitive(Option<&'g str>, &'g Item),
    /// The steps inside the node follow, up to its `End`.
    FirstOccurrence(Option<&'g str>, NodeId),
    BackEdge(Option<&'g str>, NodeId),
    End(NodeId),
}

impl<'g> Step<'g> {
    pub(super) fn key(self) -> Option<&'g str> {
        match self {
            Self::Primitive(key, _) | Self::FirstOccurrence(key, _) | Self::BackEdge(key, _) => key,
            Self::End(_) => None,
        }
    }
}

impl Graph {
    /// Follows each edge once, and enters each node once.
    pub(super) fn walk(&self) -> impl Iterator<Item = Step<'_>> {
        let mut seen = vec![false; self.nodes.len()];
        let mut open: Vec<(NodeId, usize)> = Vec::new();
        let mut root = Some(&self.root);
        std::iter::from_fn(move || {
            let (key, item) = match open.last_mut() {
                None => (None, root.take()?),
                Some((node, position)) => {
                    let Some(edge) = self[*node].edge(*position) else {
                        return open.pop().map(|(node, _)| Step::End(node));
                    };
                    *position += 1;
                    edge
                }
            };
            Some(match item.as_node() {
                None => Step::Primitive(key, item),
                Some(node) if std::mem::replace(&mut seen[node.0], true) => Step::BackEdge(key, node),
                Some(node) => {
                    open.push((node, 0));
                    Step::FirstOccurrence(key, node)
                }
            })
        })
    }

    /// The nodes that the root leads to, in order of first occurrence.
    pub(super) fn reachable(&self) -> impl Iterator<Item = NodeId> {
        self.walk().filter_map(|step| {
            if let Step::FirstOccurrence(_, node) = step {
                Some(node)
            } else {
                None
            }
        })
    }
}

//! Deflation (§3): from a graph to a document.

use super::mark::{MAX_REF_ID, REFERENCE_KEY, escape};
use super::walk::Step;
use super::{Graph, Node, NodeId};
use crate::json::Writer;
use crate::{Limit, Limits, Refusal};

/// Writes a graph as compact Graph-JSON, or refuses if the text would be too long or too deep for `limits`.
///
/// A node is written in full where it first occurs, so a long chain of nodes makes a deep text.
pub fn deflate(graph: &Graph, limits: &Limits) -> Result<String, Refusal> {
    let ids = RefIds::assign(graph);
    Refusal::above(Limit::Nodes, MAX_REF_ID as usize, ids.counter)?;
    let mut out = Output {
        writer: Writer::compact(),
        depth: 0,
        limits,
    };
    for step in graph.walk() {
        if let Some(key) = step.key() {
            out.writer.name(&escape(key));
        }
        match step {
            Step::Primitive(_, item) => item.write_primitive(&mut out.writer),
            Step::FirstOccurrence(_, node) => {
                out.open(graph[node].brackets().0)?;
                match ids.of(node) {
                    Some(id) if graph[node].is_array() => out.ref_object(id)?,
                    Some(id) => out.id_member(id),
                    None => {}
                }
            }
            Step::BackEdge(_, node) => out.ref_object(ids.of(node).unwrap_or_default())?,
            Step::End(node) => out.close(graph[node].brackets().1),
        }
    }
    let text = out.writer.finish();
    Refusal::above(Limit::Bytes, limits.max_bytes, text.len())?;
    Ok(text)
}

/// The ref-id of each node, or 0 for none.
struct RefIds {
    ids: Vec<usize>,
    counter: usize,
}

impl RefIds {
    /// Numbers nodes at their first back-edge (`graph-json.id-sequence`). Then it numbers each array that would
    /// start with a bare mark, so that a header stands in front of it (`graph-json.ruling.array-header`).
    fn assign(graph: &Graph) -> Self {
        let mut ids = Self {
            ids: vec![0; graph.nodes.len()],
            counter: 0,
        };
        let mut heads = Vec::new();
        let mut just_opened = None;
        for step in graph.walk() {
            let array = just_opened.take();
            match step {
                Step::BackEdge(_, node) => {
                    ids.give(node);
                    heads.extend(array.zip(Some(node)));
                }
                Step::FirstOccurrence(_, node) => match &graph[node] {
                    Node::Array(_) => just_opened = Some(node),
                    Node::Object(members) if members.is_empty() => heads.extend(array.zip(Some(node))),
                    Node::Object(_) => {}
                },
                Step::Primitive(..) | Step::End(_) => {}
            }
        }
        for (array, head) in heads {
            if ids.of(head).is_some() {
                ids.give(array);
            }
        }
        ids
    }

    fn give(&mut self, node: NodeId) {
        if self.of(node).is_none() {
            self.counter += 1;
            self.ids[node.0] = self.counter;
        }
    }

    fn of(&self, node: NodeId) -> Option<usize> {
        Some(self.ids[node.0]).filter(|&id| id != 0)
    }
}

struct Output<'l> {
    writer: Writer,
    depth: usize,
    limits: &'l Limits,
}

impl Output<'_> {
    fn open(&mut self, bracket: char) -> Result<(), Refusal> {
        self.depth += 1;
        self.writer.open(bracket);
        Refusal::above(Limit::Depth, self.limits.max_depth, self.depth)
    }

    fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.writer.close(bracket);
    }

    fn id_member(&mut self, id: usize) {
        self.writer.name(REFERENCE_KEY);
        self.writer.raw(&id.to_string());
    }

    /// Writes the one-key object that stands for a back-edge (§3.1).
    fn ref_object(&mut self, id: usize) -> Result<(), Refusal> {
        self.open('{')?;
        self.id_member(id);
        self.close('}');
        Ok(())
    }
}

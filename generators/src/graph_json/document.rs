//! Writes a graph as a document, with owners marked as the rulings have them.
//!
//! Unlike an encoder's, these documents have references before their owners, `"#"` anywhere among an object's
//! members, and ids in any order. They mean the same in any order of members.

use super::faults;
use super::graph::{Graph, Item, mark};
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};

/// The ways of marking owners. The reference gives one warning, for the way that is listed last among those used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Convention {
    OwnerMarks,
    ArrayHeader,
    SharedEmptyObject,
}

impl Convention {
    pub(super) fn ruling(self) -> &'static str {
        match self {
            Self::OwnerMarks => "graph-json.ruling.owner-marks",
            Self::ArrayHeader => "graph-json.ruling.array-header",
            Self::SharedEmptyObject => "graph-json.ruling.shared-empty-object",
        }
    }
}

pub(super) struct Document {
    pub(super) root: Node,
    pub(super) faults: Vec<Fault>,
    pub(super) convention: Option<Convention>,
    pub(super) has_escapes: bool,
    /// How many ids have gone to headers of arrays that nothing refers to.
    spare_headers: u32,
    rivals_met: Vec<u32>,
}

impl Document {
    pub(super) fn write(graph: &Graph, dice: &mut Dice<'_, '_>) -> Self {
        let mut document = Self {
            root: Node::Null,
            faults: Vec::new(),
            convention: None,
            has_escapes: false,
            spare_headers: 0,
            rivals_met: Vec::new(),
        };
        document.root = document.container(graph, 0, "", dice);
        document
    }

    fn container(&mut self, graph: &Graph, node: usize, path: &str, dice: &mut Dice<'_, '_>) -> Node {
        let container = &graph.nodes[node];
        if container.is_array {
            let mut elements = Vec::from_iter(self.header(graph, node, dice).map(|id| mark(Node::number(id))));
            for (_, item) in &container.edges {
                elements.push(self.item(graph, item, &child(path, elements.len()), dice));
            }
            return Node::Array(elements);
        }
        let mut members = Vec::new();
        for (key, item) in &container.edges {
            let escaped = key.starts_with('#') && key.trim_start_matches('#').is_empty();
            let key = if escaped { format!("#{key}") } else { key.clone() };
            self.has_escapes |= escaped;
            let value = self.item(graph, item, &child(path, &key), dice);
            members.push((key, value));
        }
        if let Some(id) = container.id {
            self.uses(if members.is_empty() {
                Convention::SharedEmptyObject
            } else {
                Convention::OwnerMarks
            });
            members.insert(dice.between(0, members.len()), ("#".to_owned(), Node::number(id)));
        }
        Node::Object(members)
    }

    /// The id for an array's header: its own, or a spare one if its first element would pass for a header.
    fn header(&mut self, graph: &Graph, array: usize, dice: &mut Dice<'_, '_>) -> Option<u32> {
        let is_object = |node: usize, empty: bool| {
            let node = &graph.nodes[node];
            !node.is_array && node.id.is_some() && node.edges.is_empty() == empty
        };
        let needs_spare = match graph.nodes[array].edges.first() {
            // A reference to an object that has members is never a header, so it may stand first.
            Some(&(_, Item::Link(target))) => {
                self.uses(Convention::ArrayHeader);
                !is_object(target, false) || dice.coin()
            }
            Some(&(_, Item::Child(target))) => is_object(target, true),
            _ => false,
        };
        let id = graph.nodes[array].id.or_else(|| {
            self.spare_headers += u32::from(needs_spare);
            needs_spare.then(|| graph.spare_id(self.spare_headers))
        });
        id.inspect(|_| self.uses(Convention::ArrayHeader))
    }

    fn item(&mut self, graph: &Graph, item: &Item, path: &str, dice: &mut Dice<'_, '_>) -> Node {
        match item {
            Item::Primitive(value) | Item::Alias { written: value, .. } => value.clone(),
            Item::Child(node) => self.container(graph, *node, path, dice),
            Item::Link(node) => mark(Node::number(graph.nodes[*node].id.unwrap_or_default())),
            Item::Planted(value, fault) => {
                let located = |fault: &Fault| Fault {
                    path: format!("{path}{}", fault.path),
                    ..fault.clone()
                };
                self.faults.extend(fault.as_ref().map(located));
                value.clone()
            }
            Item::Rival { id, object } => {
                self.faults
                    .extend(self.rivals_met.contains(id).then(|| faults::second_owner(path)));
                self.rivals_met.push(*id);
                object.clone()
            }
        }
    }

    fn uses(&mut self, convention: Convention) {
        self.convention = self.convention.max(Some(convention));
    }
}

//! Inflation (§4): from a document to a graph.

use foldhash::HashMap;

use super::mark::{Mark, REFERENCE_KEY, unescape};
use super::owners::Owners;
use super::{Graph, Item, Node, NodeId};
use crate::json::{Kind, Value};
use crate::sink::{OPEN_DUPLICATES, Sink, check};
use crate::{Checked, Options, Refusal, Report};

/// Checks a document without building its graph.
pub fn validate(document: &[u8], options: &Options) -> Result<Report, Refusal> {
    Ok(check(document, options, OPEN_DUPLICATES, |root, sink| {
        Ok(Owners::find(root, sink))
    })?
    .report)
}

/// Checks a document and builds its graph.
pub fn inflate(document: &[u8], options: &Options) -> Result<Checked<Graph>, Refusal> {
    check(document, options, OPEN_DUPLICATES, |root, sink| {
        options.limits.hold(root.descendants().len(), 0)?;
        Ok(Owners::find(root, sink).map(|owners| Inflater::new(&owners, sink).run(root)))
    })
}

struct Inflater<'a, 'd, 'o> {
    owners: &'a Owners,
    sink: &'a mut Sink<'o>,
    graph: Graph,
    /// The map `ref_id → node` of §4.1.
    by_id: HashMap<u32, NodeId>,
    /// Containers that have a node, but whose content is still to be read.
    unfilled: Vec<(Value<'d>, NodeId)>,
}

impl<'a, 'd, 'o> Inflater<'a, 'd, 'o> {
    fn new(owners: &'a Owners, sink: &'a mut Sink<'o>) -> Self {
        Self {
            owners,
            sink,
            graph: Graph::new(),
            by_id: HashMap::default(),
            unfilled: Vec::new(),
        }
    }

    fn run(mut self, root: Value<'d>) -> Graph {
        self.graph.root = self.item(root);
        while let Some((container, node)) = self.unfilled.pop() {
            self.graph.nodes[node.0] = self.content(container);
        }
        self.graph
    }

    /// A node starts as the empty placeholder of §4.1, and stays so if nothing owns its id.
    fn item(&mut self, value: Value<'d>) -> Item {
        if let Some(primitive) = Item::read_primitive(value, self.sink) {
            return primitive;
        }
        let node = match self.owners.id_of(value) {
            Some(id) => *self.by_id.entry(id).or_insert_with(|| self.graph.add_node()),
            None => self.graph.add_node(),
        };
        if !Mark::of(value).is_some_and(|mark| mark.bare) {
            self.unfilled.push((value, node));
        }
        node.into()
    }

    fn content(&mut self, container: Value<'d>) -> Node {
        if container.kind() == Kind::Array {
            let elements = container.elements().skip(self.owners.has_header(container).into());
            return Node::Array(boxed(elements, |element| self.item(element)));
        }
        let members = container.members().filter(|member| member.name != REFERENCE_KEY);
        Node::Object(boxed(members, |member| {
            (unescape(&member.name).into(), self.item(member.value))
        }))
    }
}

/// Counts the parts first, since a list that grows and then shrinks leaves gaps in the heap.
fn boxed<T, U>(parts: impl Iterator<Item = T> + Clone, convert: impl FnMut(T) -> U) -> Box<[U]> {
    let mut list = Vec::with_capacity(parts.clone().count());
    list.extend(parts.map(convert));
    list.into()
}

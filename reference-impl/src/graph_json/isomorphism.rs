//! Whether two graphs are the same in structure and in identity (§4.2).

use wirecheck_model::OutputFault;

use super::{Graph, Item, Node, NodeId};
use crate::json::{self, Kind, Writer};
use crate::sink::Quoted;

impl Graph {
    /// Whether the nodes of the two graphs pair off one to one, with the same content and edges.
    ///
    /// The order of members does not count, and numbers are equal if they round to the same double.
    pub fn is_isomorphic(&self, other: &Self) -> bool {
        difference(&self.clone().normalised(), &other.clone().normalised()).is_none()
    }

    /// Sorts members and respells numbers, so that isomorphic graphs have the same node table.
    pub(super) fn normalised(mut self) -> Self {
        self.root.normalise();
        for node in &mut self.nodes {
            match node {
                Node::Array(elements) => elements.iter_mut().for_each(Item::normalise),
                Node::Object(members) => {
                    members.sort_unstable_by(|a, b| a.0.cmp(&b.0));
                    members.iter_mut().for_each(|(_, item)| item.normalise());
                }
            }
        }
        self
    }
}

impl Item {
    pub(super) fn normalise(&mut self) {
        if let Self::Number(number) = self {
            *number = number.normalised();
        }
    }

    /// A primitive as JSON, cut short if it is long.
    pub(super) fn quoted(&self) -> String {
        if let Self::String(text) = self {
            return Quoted(&**text).to_string();
        }
        let mut out = Writer::compact();
        self.write_primitive(&mut out);
        out.finish()
    }
}

/// How an output differs from the graph that it should stand for.
pub(super) struct Difference {
    pub(super) fault: OutputFault,
    pub(super) reason: String,
}

/// The difference nearest the root between two [normalised](Graph::normalised) graphs.
pub(super) fn difference(expected: &Graph, actual: &Graph) -> Option<Difference> {
    let mut pairing = Pairing {
        graphs: [expected, actual],
        pair_of: [vec![None; expected.nodes.len()], vec![None; actual.nodes.len()]],
        pairs: Vec::new(),
    };
    pairing.run().err()
}

/// An edge: the index of the pair of nodes that it starts from, and its position among their edges. The root is `None`.
type Edge = Option<(usize, usize)>;

/// Pairs the nodes of two graphs, breadth first. An edge can only match the one with the same key or index, so no
/// search is needed. In each array of two, the expected graph comes first and the output's graph second.
struct Pairing<'g> {
    graphs: [&'g Graph; 2],
    pair_of: [Vec<Option<usize>>; 2],
    pairs: Vec<([NodeId; 2], Edge)>,
}

impl Pairing<'_> {
    fn run(&mut self) -> Result<(), Difference> {
        let [expected, actual] = self.graphs;
        self.match_items(&expected.root, &actual.root, None)?;
        let mut pair = 0;
        while let Some(&([left, right], edge)) = self.pairs.get(pair) {
            let (left, right) = (&expected[left], &actual[right]);
            self.match_shapes(left, right, edge)?;
            for (position, ((_, left), (_, right))) in left.edges().zip(right.edges()).enumerate() {
                self.match_items(left, right, Some((pair, position)))?;
            }
            pair += 1;
        }
        Ok(())
    }

    fn match_items(&mut self, left: &Item, right: &Item, edge: Edge) -> Result<(), Difference> {
        let [expected, actual] = self.graphs;
        let (what, problem) = match (left, right) {
            (&Item::Node(left), &Item::Node(right)) if expected[left].is_array() == actual[right].is_array() => {
                match (self.pair_of[0][left.0], self.pair_of[1][right.0]) {
                    (None, None) => {
                        self.pair_of[0][left.0] = Some(self.pairs.len());
                        self.pair_of[1][right.0] = Some(self.pairs.len());
                        self.pairs.push(([left, right], edge));
                        return Ok(());
                    }
                    (due, found) if due == found => return Ok(()),
                    (Some(due), _) => (
                        "identity",
                        format!("should be the same node as {}", self.name(self.pairs[due].1)),
                    ),
                    (None, Some(found)) => (
                        "identity",
                        format!("should not be the same node as {}", self.name(self.pairs[found].1)),
                    ),
                }
            }
            _ if left == right && left.as_node().is_none() => return Ok(()),
            _ => (
                kind(expected, left).noun(),
                format!(
                    "should be {}, not {}",
                    describe(expected, left),
                    describe(actual, right)
                ),
            ),
        };
        Err(self.changed(edge, what, &problem))
    }

    /// Compares the lengths of two arrays, or the sorted keys of two objects.
    fn match_shapes(&self, expected: &Node, actual: &Node, edge: Edge) -> Result<(), Difference> {
        if let (Node::Array(expected), Node::Array(actual)) = (expected, actual) {
            let (due, found) = (expected.len(), actual.len());
            return match due == found {
                true => Ok(()),
                false => Err(self.changed(edge, "array", &format!("should have a length of {due}, not {found}"))),
            };
        }
        let [mut due, mut found] = [expected, actual].map(|node| node.edges().filter_map(|(key, _)| key));
        let (key, is_lost) = loop {
            match (due.next(), found.next()) {
                (None, None) => return Ok(()),
                (Some(key), None) => break (key, true),
                (None, Some(key)) => break (key, false),
                (Some(due), Some(found)) if due != found => break (due.min(found), due < found),
                _ => {}
            }
        };
        let mut path = self.path(edge);
        json::push_token(&mut path, key);
        let (fault, problem) = match is_lost {
            true => (OutputFault::Lost { path }, "lacks"),
            false => (OutputFault::Added { path }, "should not have"),
        };
        let reason = format!("{} {problem} the key {}", self.name(edge), Quoted(key));
        Err(Difference { fault, reason })
    }

    fn changed(&self, edge: Edge, what: &str, problem: &str) -> Difference {
        Difference {
            fault: OutputFault::Changed {
                path: self.path(edge),
                what: what.to_owned(),
            },
            reason: format!("{} {problem}", self.name(edge)),
        }
    }

    fn name(&self, edge: Edge) -> String {
        format!("the value at {}", Quoted(self.path(edge).as_str()))
    }

    /// The shortest pointer to an edge.
    fn path(&self, edge: Edge) -> String {
        let lineage: Vec<_> = std::iter::successors(edge, |&(pair, _)| self.pairs[pair].1).collect();
        let mut pointer = String::new();
        for &(pair, position) in lineage.iter().rev() {
            match self.graphs[0][self.pairs[pair].0[0]].edge(position) {
                Some((Some(key), _)) => json::push_token(&mut pointer, key),
                _ => json::push_token(&mut pointer, &position.to_string()),
            }
        }
        pointer
    }
}

fn kind(graph: &Graph, item: &Item) -> Kind {
    match item {
        Item::Null => Kind::Null,
        Item::Boolean(_) => Kind::Boolean,
        Item::Number(_) => Kind::Number,
        Item::String(_) => Kind::String,
        Item::Node(node) if graph[*node].is_array() => Kind::Array,
        Item::Node(_) => Kind::Object,
    }
}

fn describe(graph: &Graph, item: &Item) -> String {
    match item.as_node() {
        Some(_) => kind(graph, item).to_string(),
        None => item.quoted(),
    }
}

//! Whether two graphs are the same in structure and in identity (§4.2).

use std::cmp::Ordering;

use super::{Graph, Item, Node, NodeId};
use crate::json::{self, Writer};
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

/// The difference nearest the root between two [normalised](Graph::normalised) graphs.
pub(super) fn difference(expected: &Graph, actual: &Graph) -> Option<String> {
    let mut pairing = Pairing {
        graphs: [expected, actual],
        pair_of: [vec![None; expected.nodes.len()], vec![None; actual.nodes.len()]],
        pairs: Vec::new(),
    };
    pairing.run().err()
}

/// An edge, as the pair that it leaves and its position there. The root is `None`.
type Edge = Option<(usize, usize)>;

/// Pairs nodes off breadth first. Keys and indexes leave no choice, so there is no search. Each array of two
/// holds what is expected, then what was found.
struct Pairing<'g> {
    graphs: [&'g Graph; 2],
    pair_of: [Vec<Option<usize>>; 2],
    pairs: Vec<([NodeId; 2], Edge)>,
}

impl Pairing<'_> {
    fn run(&mut self) -> Result<(), String> {
        let [expected, actual] = self.graphs;
        self.match_items(&expected.root, &actual.root, None)?;
        let mut pair = 0;
        while let Some(&([left, right], edge)) = self.pairs.get(pair) {
            let (left, right) = (&expected[left], &actual[right]);
            if let Some(fault) = shape_difference(left, right) {
                return Err(format!("{} {fault}", self.place(edge)));
            }
            for (position, ((_, left), (_, right))) in left.edges().zip(right.edges()).enumerate() {
                self.match_items(left, right, Some((pair, position)))?;
            }
            pair += 1;
        }
        Ok(())
    }

    fn match_items(&mut self, left: &Item, right: &Item, edge: Edge) -> Result<(), String> {
        let [expected, actual] = self.graphs;
        let fault = match (left, right) {
            (&Item::Node(left), &Item::Node(right)) if expected[left].is_array() == actual[right].is_array() => {
                match (self.pair_of[0][left.0], self.pair_of[1][right.0]) {
                    (None, None) => {
                        self.pair_of[0][left.0] = Some(self.pairs.len());
                        self.pair_of[1][right.0] = Some(self.pairs.len());
                        self.pairs.push(([left, right], edge));
                        return Ok(());
                    }
                    (due, found) if due == found => return Ok(()),
                    (Some(due), _) => format!("should be the same node as {}", self.place(self.pairs[due].1)),
                    (None, Some(found)) => {
                        format!("should not be the same node as {}", self.place(self.pairs[found].1))
                    }
                }
            }
            _ if left == right && left.as_node().is_none() => return Ok(()),
            _ => format!(
                "should be {}, not {}",
                describe(expected, left),
                describe(actual, right)
            ),
        };
        Err(format!("{} {fault}", self.place(edge)))
    }

    /// Names an edge by the shortest pointer to it.
    fn place(&self, edge: Edge) -> String {
        let lineage: Vec<_> = std::iter::successors(edge, |&(pair, _)| self.pairs[pair].1).collect();
        let mut pointer = String::new();
        for &(pair, position) in lineage.iter().rev() {
            match self.graphs[0][self.pairs[pair].0[0]].edge(position) {
                Some((Some(key), _)) => json::push_token(&mut pointer, key),
                _ => json::push_token(&mut pointer, &position.to_string()),
            }
        }
        format!("the value at {}", Quoted(pointer.as_str()))
    }
}

/// How two nodes of one kind differ in their length or their sorted keys.
fn shape_difference(expected: &Node, actual: &Node) -> Option<String> {
    if let (Node::Array(expected), Node::Array(actual)) = (expected, actual) {
        let (due, found) = (expected.len(), actual.len());
        return (due != found).then(|| format!("should have a length of {due}, not {found}"));
    }
    let lacks = |key| Some(format!("lacks the key {}", Quoted(key)));
    let adds = |key| Some(format!("should not have the key {}", Quoted(key)));
    let [mut due, mut found] = [expected, actual].map(|node| node.edges().filter_map(|(key, _)| key));
    loop {
        match (due.next(), found.next()) {
            (None, None) => return None,
            (Some(key), None) => return lacks(key),
            (None, Some(key)) => return adds(key),
            (Some(due), Some(found)) => match due.cmp(found) {
                Ordering::Less => return lacks(due),
                Ordering::Greater => return adds(found),
                Ordering::Equal => {}
            },
        }
    }
}

fn describe(graph: &Graph, item: &Item) -> String {
    match item.as_node() {
        Some(node) if graph[node].is_array() => "an array".to_owned(),
        Some(_) => "an object".to_owned(),
        None => item.quoted(),
    }
}

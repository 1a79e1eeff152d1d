//! A JSON graph: objects and arrays in an arena, so that each has an identity (§2).

use std::ops::Index;

use foldhash::HashMap;

use super::{Number, rules};
use crate::json::{self, Kind, Value, Writer};
use crate::sink::{Quoted, Sink};

/// The identity of a node within its [`Graph`]. Using it with another graph may panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub(super) usize);

/// What the root, a member or an element holds: a primitive, or an edge to a node.
///
/// Two edges are equal if they lead to the very same node.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Item {
    #[default]
    Null,
    Boolean(bool),
    Number(Number),
    String(Box<str>),
    Node(NodeId),
}

/// An object or an array.
#[derive(Clone, Debug)]
pub enum Node {
    /// The members in order. Keys are distinct, and are not escaped.
    Object(Box<[(Box<str>, Item)]>),
    /// The elements.
    Array(Box<[Item]>),
}

/// A root and the nodes that it leads to. `graph[id]` is a [`Node`].
///
/// Nodes that the root does not lead to are ignored when the graph is written or compared.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(super) root: Item,
    pub(super) nodes: Vec<Node>,
}

impl Graph {
    /// The graph `null`.
    pub fn new() -> Self {
        Self::default()
    }

    /// The top-level value.
    pub fn root(&self) -> &Item {
        &self.root
    }

    /// Repositions the top-level value.
    pub fn set_root(&mut self, root: Item) {
        self.root = root;
    }

    /// Adds an empty object. Edges may lead to it before it is given its content, which is how cycles are made.
    pub fn add_node(&mut self) -> NodeId {
        self.nodes.push(Node::Object(Box::default()));
        NodeId(self.nodes.len() - 1)
    }

    /// Makes `node` an object. A repeated key keeps its first position and its last value.
    pub fn set_object<K: Into<Box<str>>>(&mut self, node: NodeId, members: impl IntoIterator<Item = (K, Item)>) {
        let mut positions = HashMap::default();
        let mut distinct: Vec<(Box<str>, Item)> = Vec::new();
        for (key, item) in members {
            let key: Box<str> = key.into();
            let position = *positions.entry(key.clone()).or_insert(distinct.len());
            match distinct.get_mut(position) {
                Some(member) => member.1 = item,
                None => distinct.push((key, item)),
            }
        }
        self.nodes[node.0] = Node::Object(distinct.into());
    }

    /// Makes `node` an array.
    pub fn set_array(&mut self, node: NodeId, elements: impl IntoIterator<Item = Item>) {
        self.nodes[node.0] = Node::Array(elements.into_iter().collect());
    }

    /// What an RFC 6901 pointer leads to from the root. It follows edges, so it may go round a cycle.
    pub fn pointer(&self, pointer: &str) -> Option<&Item> {
        json::tokens(pointer)?.try_fold(&self.root, |item, token| match &self[item.as_node()?] {
            Node::Object(members) => members.iter().find(|(key, _)| **key == *token).map(|(_, item)| item),
            Node::Array(elements) => elements.get(token.parse().ok().filter(|at: &usize| at.to_string() == token)?),
        })
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0]
    }
}

impl Node {
    /// The edge at `position`, with its key if this is an object.
    pub(super) fn edge(&self, position: usize) -> Option<(Option<&str>, &Item)> {
        match self {
            Self::Object(members) => members.get(position).map(|(key, item)| (Some(&**key), item)),
            Self::Array(elements) => elements.get(position).map(|item| (None, item)),
        }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (Option<&str>, &Item)> {
        (0..).map_while(|position| self.edge(position))
    }

    pub(super) fn is_array(&self) -> bool {
        matches!(self, Self::Array(_))
    }

    pub(super) fn brackets(&self) -> (char, char) {
        if self.is_array() { ('[', ']') } else { ('{', '}') }
    }
}

impl Item {
    /// The node that it leads to, unless it is a primitive.
    pub fn as_node(&self) -> Option<NodeId> {
        if let Self::Node(node) = self { Some(*node) } else { None }
    }

    /// The primitive that `value` is, unless it is a container.
    pub(super) fn primitive(value: Value<'_>) -> Option<Self> {
        match value.kind() {
            Kind::Null => Some(Self::Null),
            Kind::Boolean => value.as_bool().map(Self::Boolean),
            Kind::Number => Some(Self::Number(Number(value.text().into()))),
            Kind::String => value.as_str().map(|text| Self::String(text.into())),
            Kind::Array | Kind::Object => None,
        }
    }

    /// Like [`primitive`](Self::primitive), and warns of a number that §1.2 puts out of scope.
    pub(super) fn read_primitive(value: Value<'_>, sink: &mut Sink<'_>) -> Option<Self> {
        let item = Self::primitive(value)?;
        if matches!(&item, Self::Number(number) if !number.fits_double()) {
            let shown = Quoted(value);
            let message = format_args!("{shown} is beyond a double, so other implementations may change it");
            sink.advise(rules::NUMBER_RANGE, value, message);
        }
        Some(item)
    }

    /// Writes a primitive verbatim (§3.1). How an edge is written is up to the caller.
    pub(super) fn write_primitive(&self, out: &mut Writer) {
        match self {
            Self::Null => out.raw("null"),
            Self::Boolean(truth) => out.raw(if *truth { "true" } else { "false" }),
            Self::Number(number) => out.raw(number.as_str()),
            Self::String(text) => out.string(text),
            Self::Node(_) => {}
        }
    }
}

impl From<NodeId> for Item {
    fn from(node: NodeId) -> Self {
        Self::Node(node)
    }
}

impl From<bool> for Item {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<i64> for Item {
    fn from(integer: i64) -> Self {
        Self::Number(integer.into())
    }
}

impl From<&str> for Item {
    fn from(text: &str) -> Self {
        Self::String(text.into())
    }
}

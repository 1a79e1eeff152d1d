//! A graph under construction: a tree of containers, with further edges from anywhere to anywhere.

use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::Node;
use crate::values;

const MAX_REF_ID: u32 = 2_147_483_647;

/// One root in so many is an array.
const ARRAY_ROOT: usize = 3;
/// One graph in so many has its ids count down from the largest.
const DESCENDING_IDS: usize = 8;
/// One primitive in so many is a string that looks like an escape key.
const HASH_VALUE: usize = 8;
/// One key in so many is an escape key, or looks like one.
const HASH_KEY: usize = 4;
/// One node in so many of a doubling chain is an array.
const ARRAY_IN_CHAIN: usize = 4;

/// Escape keys, and keys that a careless pattern takes for them.
const HASH_KEYS: &[&str] = &[
    "#", "#", "##", "###", "#######", "#a", "a#", "##a", "#a#", "#\n", "##\n", "a\n##", " #", "＃",
];

pub(super) enum Item {
    Primitive(Node),
    /// The one edge to a node at which a document writes it out.
    Child(usize),
    /// Any other edge.
    Link(usize),
    /// An edge that a document writes in a way of its own.
    Alias {
        target: usize,
        written: Node,
    },
    /// A value for a document only. The path of its fault is relative to it.
    Planted(Node, Option<Fault>),
    /// One of two objects that claim an id. A document has a fault at the later one.
    Rival {
        id: u32,
        object: Node,
    },
}

pub(super) struct Container {
    pub(super) is_array: bool,
    /// An array ignores the keys.
    pub(super) edges: Vec<(String, Item)>,
    pub(super) parent: Option<usize>,
    pub(super) id: Option<u32>,
}

/// Node 0 is the root.
pub(super) struct Graph {
    pub(super) nodes: Vec<Container>,
    /// Ids count up from 1, or down from the largest.
    descending: bool,
    ids_given: u32,
}

/// `{"#": id}`
pub(super) fn mark(id: Node) -> Node {
    Node::object([("#", id)])
}

impl Graph {
    /// A graph in which no node is shared. Small ones are common, and so are empty containers.
    pub(super) fn tree(dice: &mut Dice<'_, '_>) -> Self {
        let root = Container {
            is_array: dice.one_in(ARRAY_ROOT),
            edges: Vec::new(),
            parent: None,
            id: None,
        };
        let mut graph = Self {
            nodes: vec![root],
            descending: dice.one_in(DESCENDING_IDS),
            ids_given: 0,
        };
        for _ in 0..dice.pick(&[1, 2, 3, 6]) {
            dice.several(0, 6, |dice, _| {
                let host = graph.any_node(dice);
                if dice.coin() {
                    graph.add_child(host, dice.coin(), dice);
                } else {
                    let value = if dice.one_in(HASH_VALUE) {
                        dice.pick(HASH_KEYS).into()
                    } else {
                        values::scalar(dice)
                    };
                    graph.insert(host, Item::Primitive(value), dice);
                }
            });
        }
        graph
    }

    /// Adds edges that make shared nodes and cycles.
    pub(super) fn share(&mut self, dice: &mut Dice<'_, '_>) {
        dice.several(1, 12, |dice, _| {
            let (host, target) = (self.any_node(dice), self.any_node(dice));
            self.link(host, target, dice);
        });
    }

    /// Adds a chain in which each node has two edges to the next, so that the paths double at each level.
    pub(super) fn double(&mut self, dice: &mut Dice<'_, '_>) {
        let mut host = self.any_node(dice);
        for _ in 0..dice.between(1, 32) {
            let next = self.add_child(host, dice.one_in(ARRAY_IN_CHAIN), dice);
            self.link(host, next, dice);
            host = next;
        }
        self.insert(host, Item::Primitive(Node::Null), dice);
    }

    pub(super) fn any_node(&self, dice: &mut Dice<'_, '_>) -> usize {
        dice.below(self.nodes.len())
    }

    pub(super) fn add_child(&mut self, host: usize, is_array: bool, dice: &mut Dice<'_, '_>) -> usize {
        let child = self.nodes.len();
        self.nodes.push(Container {
            is_array,
            edges: Vec::new(),
            parent: Some(host),
            id: None,
        });
        self.insert(host, Item::Child(child), dice);
        child
    }

    fn link(&mut self, host: usize, target: usize, dice: &mut Dice<'_, '_>) {
        self.own(target);
        self.insert(host, Item::Link(target), dice);
    }

    /// Adds an edge at any position, under a key that the host lacks.
    pub(super) fn insert(&mut self, host: usize, item: Item, dice: &mut Dice<'_, '_>) {
        let edges = &mut self.nodes[host].edges;
        let mut key = if dice.one_in(HASH_KEY) {
            dice.pick(HASH_KEYS)
        } else {
            values::name(dice)
        }
        .to_owned();
        while edges.iter().any(|(taken, _)| *taken == key) {
            key.push('#');
        }
        edges.insert(edges.len() - dice.between(0, edges.len()), (key, item));
    }

    /// Adds an edge that is not the first element of an array, where a bare mark would be a header.
    pub(super) fn insert_past_head(&mut self, host: usize, item: Item, dice: &mut Dice<'_, '_>) {
        self.insert(host, item, dice);
        if self.nodes[host].is_array {
            self.nodes[host]
                .edges
                .insert(0, (String::new(), Item::Primitive(Node::Null)));
        }
    }

    /// The id of `node`, which it is given now if it has none.
    pub(super) fn own(&mut self, node: usize) -> u32 {
        let id = self.nodes[node].id.unwrap_or_else(|| self.fresh_id());
        self.nodes[node].id = Some(id);
        id
    }

    pub(super) fn fresh_id(&mut self) -> u32 {
        self.ids_given += 1;
        self.spare_id(0)
    }

    /// An id that is `beyond` steps past the last one given.
    pub(super) fn spare_id(&self, beyond: u32) -> u32 {
        let count = self.ids_given + beyond;
        if self.descending { MAX_REF_ID - count + 1 } else { count }
    }

    /// The node table, without what was planted.
    pub(super) fn table(&self) -> Node {
        let edge = |target: usize| Node::array([Node::number(target)]);
        let row = |container: &Container| {
            let members = container.edges.iter().filter_map(|(key, item)| match item {
                Item::Primitive(value) => Some((key.as_str(), value.clone())),
                Item::Child(target) | Item::Link(target) | Item::Alias { target, .. } => Some((key, edge(*target))),
                Item::Planted(..) | Item::Rival { .. } => None,
            });
            if container.is_array {
                Node::array(members.map(|(_, value)| value))
            } else {
                Node::object(members)
            }
        };
        Node::object([("root", edge(0)), ("nodes", Node::array(self.nodes.iter().map(row)))])
    }
}

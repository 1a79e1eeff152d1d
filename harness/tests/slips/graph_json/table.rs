//! A graph, and the node table in which the protocol carries one.

use wirecheck_reference::json::{Kind, Value, quote};

use crate::sketch::container;

#[derive(Clone, PartialEq)]
pub(super) enum Item {
    /// Its JSON text.
    Primitive(String),
    Node(usize),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Node {
    pub(super) is_array: bool,
    /// In an array, the keys are empty.
    pub(super) edges: Vec<(String, Item)>,
}

pub(super) struct Graph {
    pub(super) root: Item,
    pub(super) nodes: Vec<Node>,
}

/// The members of an object, or the elements of an array with empty keys.
pub(super) fn edges(value: Value<'_>) -> impl Iterator<Item = (String, Value<'_>)> {
    let members = value.members().map(|member| (member.name.into_owned(), member.value));
    members.chain(value.elements().map(|element| (String::new(), element)))
}

impl Node {
    /// The text of an edge whose value is `text`.
    pub(super) fn part(&self, key: &str, text: String) -> String {
        if self.is_array {
            text
        } else {
            format!("{}:{text}", quote(key))
        }
    }
}

impl Graph {
    pub(super) fn from_table(table: Value<'_>) -> Self {
        let item = |value: Value<'_>| match value.elements().next() {
            Some(index) => Item::Node(index.text().parse().unwrap()),
            None => Item::Primitive(value.text().to_owned()),
        };
        let node = |value: Value<'_>| Node {
            is_array: value.kind() == Kind::Array,
            edges: edges(value).map(|(key, value)| (key, item(value))).collect(),
        };
        Self {
            root: item(table.get("root").unwrap()),
            nodes: table.get("nodes").unwrap().elements().map(node).collect(),
        }
    }

    pub(super) fn to_table(&self) -> String {
        let item = |item: &Item| match item {
            Item::Primitive(text) => text.clone(),
            Item::Node(index) => format!("[{index}]"),
        };
        let row = |node: &Node| {
            let parts: Vec<_> = node
                .edges
                .iter()
                .map(|(key, value)| node.part(key, item(value)))
                .collect();
            container(node.is_array, &parts)
        };
        let rows: Vec<_> = self.nodes.iter().map(row).collect();
        format!(r#"{{"root":{},"nodes":{}}}"#, item(&self.root), container(true, &rows))
    }
}

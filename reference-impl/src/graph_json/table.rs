//! The node table: a graph as flat JSON that owes nothing to Graph-JSON.

use super::{Graph, Item, Node, NodeId, rules};
use crate::json::{Kind, Value, Writer};
use crate::sink::{OPEN_DUPLICATES, Quoted, Sink, check};
use crate::{Checked, Options, Refusal};

impl Graph {
    /// Reads a node table, such as `{"root": [0], "nodes": [{"self": [0], "list": [1]}, ["x", 2]]}`.
    ///
    /// `nodes` lists each object and array once, with its keys unescaped. The root, and each member and element,
    /// is a primitive or `[n]`: an edge to the node at index `n`.
    pub fn from_table(table: &[u8], options: &Options) -> Result<Checked<Self>, Refusal> {
        check(table, options, OPEN_DUPLICATES, |table, sink| {
            options.limits.hold(table.descendants().len(), 0)?;
            let nodes = table.get("nodes").filter(|nodes| nodes.kind() == Kind::Array);
            let (Some(root), Some(nodes)) = (table.get("root"), nodes) else {
                sink.error(
                    rules::NODE_TABLE,
                    table,
                    "a node table is an object with \"root\" and an array \"nodes\"",
                );
                return Ok(None);
            };
            let mut reader = TableReader {
                count: nodes.elements().count(),
                sink,
            };
            Ok(Some(Self {
                root: reader.item(root),
                nodes: nodes.elements().map(|node| reader.node(node)).collect(),
            }))
        })
    }

    /// Writes the node table that [`from_table`](Self::from_table) reads: one node a line, in depth-first order.
    pub fn to_table(&self) -> String {
        let order: Vec<_> = self.reachable().collect();
        let mut indexes = vec![0; self.nodes.len()];
        for (index, node) in order.iter().enumerate() {
            indexes[node.0] = index;
        }
        let write_item = |item: &Item, out: &mut Writer| match item.as_node() {
            Some(node) => out.raw(&format!("[{}]", indexes[node.0])),
            None => item.write_primitive(out),
        };
        let mut root = Writer::compact();
        write_item(&self.root, &mut root);
        let mut table = format!("{{\"root\":{},\"nodes\":[", root.finish());
        for (index, &node) in order.iter().enumerate() {
            let (open, close) = self[node].brackets();
            let mut row = Writer::compact();
            row.open(open);
            for (key, item) in self[node].edges() {
                if let Some(key) = key {
                    row.name(key);
                }
                write_item(item, &mut row);
            }
            row.close(close);
            table += if index == 0 { "\n  " } else { ",\n  " };
            table += &row.finish();
        }
        table + "\n]}\n"
    }
}

/// After an error it goes on with a stand-in, to find the other errors.
struct TableReader<'s, 'o> {
    count: usize,
    sink: &'s mut Sink<'o>,
}

impl TableReader<'_, '_> {
    fn node(&mut self, node: Value<'_>) -> Node {
        if !node.is_container() {
            let shown = Quoted(node);
            let message = format_args!("a node is an object or an array, not {shown}");
            self.sink.error(rules::NODE_TABLE, node, message);
        }
        match node.kind() {
            Kind::Array => Node::Array(node.elements().map(|element| self.item(element)).collect()),
            _ => Node::Object(
                node.members()
                    .map(|member| (member.name.into(), self.item(member.value)))
                    .collect(),
            ),
        }
    }

    fn item(&mut self, value: Value<'_>) -> Item {
        Item::read_primitive(value, self.sink)
            .or_else(|| self.edge(value))
            .unwrap_or_else(|| {
                let message = format_args!(
                    "expected a primitive, or [n] with a node's index n below {}",
                    self.count
                );
                self.sink.error(rules::NODE_TABLE, value, message);
                Item::Null
            })
    }

    /// The index is read by value, since a language with only doubles may write it as `1.0`.
    fn edge(&self, value: Value<'_>) -> Option<Item> {
        let mut elements = value.elements();
        let index: f64 = elements.next()?.as_number()?.parse().ok()?;
        let valid = elements.next().is_none() && index.fract() == 0.0 && (0.0..self.count as f64).contains(&index);
        valid.then_some(Item::Node(NodeId(index as usize)))
    }
}

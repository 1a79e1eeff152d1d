//! A graph in Graphviz's DOT language.

use std::fmt::Write;

use super::{Graph, NodeId};
use crate::sink::Quoted;

/// A box lists this many primitives, and counts the rest.
const MAX_ROWS: usize = 32;

impl Graph {
    /// Draws the graph for Graphviz: a box for each node that lists its primitives, and an arrow for each edge.
    ///
    /// Objects have round corners, and the root has a bold outline. Long strings and long lists of primitives are
    /// cut short, but every node and edge is drawn.
    pub fn to_dot(&self) -> String {
        self.dot_within(usize::MAX)
    }

    /// Stops drawing once the text exceeds `max_bytes`.
    pub(super) fn dot_within(&self, max_bytes: usize) -> String {
        let mut dot =
            String::from("digraph {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n");
        if self.root.as_node().is_none() {
            _ = writeln!(
                dot,
                "  root [shape=plaintext, label=\"{}\"];",
                label_text(&self.root.quoted())
            );
        }
        for node in self.reachable() {
            if dot.len() > max_bytes {
                break;
            }
            self.draw(node, max_bytes, &mut dot);
        }
        dot + "}\n"
    }

    fn draw(&self, node: NodeId, max_bytes: usize, dot: &mut String) {
        let edges = || self[node].edges().enumerate();
        let name = |position: usize, key: Option<&str>| key.map_or(position.to_string(), |key| Quoted(key).to_string());
        let (kind, style) = if self[node].is_array() {
            ("array", "solid")
        } else {
            ("object", "rounded")
        };
        let outline = if self.root.as_node() == Some(node) {
            ", penwidth=3"
        } else {
            ""
        };

        // A string a row, since Graphviz limits the length of each.
        _ = write!(dot, "  n{} [style={style}{outline}, label=\"{kind}\\n\"", node.0);
        let mut primitives = edges().filter(|(_, (_, item))| item.as_node().is_none());
        for (position, (key, item)) in primitives.by_ref().take(MAX_ROWS) {
            _ = write!(
                dot,
                " + \"{}: {}\\l\"",
                label_text(&name(position, key)),
                label_text(&item.quoted())
            );
        }
        if let more @ 1.. = primitives.count() {
            _ = write!(dot, " + \"… and {more} more\\l\"");
        }
        dot.push_str("];\n");

        for (position, (key, item)) in edges() {
            if dot.len() > max_bytes {
                break;
            }
            if let Some(target) = item.as_node() {
                _ = writeln!(
                    dot,
                    "  n{} -> n{} [label=\" {}\"];",
                    node.0,
                    target.0,
                    label_text(&name(position, key))
                );
            }
        }
    }
}

/// Escapes text for the inside of a quoted label, where Graphviz expands `\N` and the like, and `&amp;` too.
fn label_text(text: &str) -> String {
    let mut label = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' | '\\' => label.extend(['\\', character]),
            '&' => label.push_str("&amp;"),
            // JSON lets these stand, but a terminal obeys the first and XML forbids the others.
            '\u{7F}'..='\u{9F}' | '\u{FFFE}' | '\u{FFFF}' => _ = write!(label, "\\\\u{:04x}", u32::from(character)),
            _ => label.push(character),
        }
    }
    label
}

//! The values of a document, each with its production.

use super::grammar::{Grammar, Production, Slot};
use crate::node::{Node, child};

/// One value of a document, and what the grammar says of it.
pub(super) struct TypedValue {
    pub(super) path: String,
    /// The production that is due there, which may be a union.
    pub(super) declared: &'static str,
    /// The production that stands there.
    pub(super) name: &'static str,
    pub(super) production: &'static Production,
    /// The object production and the slot that hold it, unless it is an element or the root.
    pub(super) slot: Option<(&'static str, &'static Slot)>,
}

impl TypedValue {
    /// Whether it is an object that has `kind`; nothing if it is no object.
    pub(super) fn tagged(&self) -> Option<bool> {
        if let Production::Object { tagged, .. } = self.production {
            Some(*tagged)
        } else {
            None
        }
    }

    /// The name of the slot that holds it or, for an element, its array.
    pub(super) fn slot_name(&self) -> &str {
        self.path
            .rsplit('/')
            .find(|token| token.parse::<usize>().is_err())
            .unwrap_or_default()
    }

    /// The path of its container.
    pub(super) fn parent(&self) -> &str {
        self.path.rsplit_once('/').unwrap_or_default().0
    }
}

/// Every value of a well-formed artifact, extensions aside.
pub(super) fn typed_values(grammar: &'static Grammar, artifact: &Node) -> Vec<TypedValue> {
    let mut found = Vec::new();
    let mut pending = vec![(artifact, String::new(), "Artifact", None)];
    while let Some((node, path, declared, slot)) = pending.pop() {
        let kind = node.get("kind").and_then(Node::as_str).unwrap_or(declared);
        let Some((name, production)) = grammar.productions.get_key_value(kind) else {
            continue;
        };
        if let (Production::Array { element, .. }, Node::Array(elements)) = (production, node) {
            let inner = elements.iter().enumerate();
            pending.extend(inner.map(|(index, node)| (node, child(&path, index), element.as_str(), None)));
        }
        for slot in grammar.slots(name) {
            let inner = |node| {
                (
                    node,
                    child(&path, &slot.name),
                    slot.production.as_str(),
                    Some((name, slot)),
                )
            };
            pending.extend(node.get(&slot.name).map(inner));
        }
        let slot = slot.map(|(owner, slot): (&String, _)| (owner.as_str(), slot));
        found.push(TypedValue {
            path,
            declared,
            name,
            production,
            slot,
        });
    }
    found
}

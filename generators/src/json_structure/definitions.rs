//! The `definitions` of a schema document.

use crate::node::{Node, child};

/// Puts `body` under `definitions`, making the namespaces on the way.
pub(super) fn declare(document: &mut Node, namespace: &[&str], name: &str, body: Node) {
    let scope = ["definitions"]
        .iter()
        .chain(namespace)
        .try_fold(document, |outer, step| {
            if outer.get(step).is_none() {
                outer.set(step, Node::Object(Vec::new()));
            }
            outer.at_mut(&child("", step))
        });
    if let Some(scope) = scope {
        scope.set(name, body);
    }
}

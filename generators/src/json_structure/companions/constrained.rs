//! A type with keywords of a companion, together with values on both sides of them.

use wirecheck_reference::Category;

use crate::json_structure::primitives::JsonType;
use crate::node::Node;

pub(crate) struct Constrained {
    /// The type as it is written.
    pub(crate) schema: Node,
    pub(crate) kind: JsonType,
    /// What a value of another JSON type breaks.
    pub(crate) type_requirement: &'static str,
    /// Values that conform, those at the boundary among them.
    pub(crate) values: Vec<Node>,
    pub(crate) violations: Vec<Violation>,
}

/// A value that breaks one keyword and meets all the others, with the error that it must draw.
pub(crate) struct Violation {
    pub(crate) name: &'static str,
    pub(crate) value: Node,
    pub(crate) requirement: &'static str,
    pub(crate) category: Category,
    /// The path from the value to the error.
    pub(crate) below: String,
    /// The requirement by which the broken rule reaches the value.
    pub(crate) through: Option<&'static str>,
}

/// A schema that has only a `type`.
pub(super) fn typed(name: &str) -> Node {
    Node::object([("type", name.into())])
}

impl Constrained {
    pub(super) fn new(name: &str, type_requirement: &'static str, kind: JsonType) -> Self {
        Self {
            schema: typed(name),
            kind,
            type_requirement,
            values: Vec::new(),
            violations: Vec::new(),
        }
    }

    pub(super) fn keyword(mut self, keyword: &str, value: impl Into<Node>) -> Self {
        self.schema.set(keyword, value);
        self
    }

    pub(super) fn taking<T: Into<Node>>(mut self, values: impl IntoIterator<Item = T>) -> Self {
        self.values.extend(values.into_iter().map(Into::into));
        self
    }

    pub(super) fn refusing(mut self, violation: Violation) -> Self {
        self.violations.push(violation);
        self
    }
}

impl Violation {
    pub(super) fn new(
        name: &'static str,
        requirement: &'static str,
        category: Category,
        value: impl Into<Node>,
    ) -> Self {
        Self {
            name,
            value: value.into(),
            requirement,
            category,
            below: String::new(),
            through: None,
        }
    }

    /// The error is at this member or element of the value.
    pub(super) fn at(self, token: impl ToString) -> Self {
        Self {
            below: crate::node::child("", token),
            ..self
        }
    }

    pub(super) fn through(self, requirement: &'static str) -> Self {
        Self {
            through: Some(requirement),
            ..self
        }
    }
}

//! What a schema is, and where it stands.

use std::fmt;

use crate::json_structure::model::{RecordId, TypeId};
use crate::json_structure::primitive::Primitive;

/// What the `type` of a schema makes it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Class {
    Primitive(&'static Primitive),
    Object,
    Array,
    Set,
    Map,
    Tuple,
    Any,
    Choice,
    Reference,
    Union,
    /// A schema with no `type`, which Conditional Composition allows. Only its other keywords constrain a value.
    Typeless,
    /// The root of a document that has no `type`.
    Untyped,
    /// The `type` is in error, so that nothing is known of the other keywords.
    Unknown,
}

/// The compound types (§3.2.3).
pub(crate) const COMPOUNDS: [(&str, Class); 7] = [
    ("object", Class::Object),
    ("array", Class::Array),
    ("set", Class::Set),
    ("map", Class::Map),
    ("tuple", Class::Tuple),
    ("any", Class::Any),
    ("choice", Class::Choice),
];

/// Where a schema stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Position {
    Root,
    /// Under `definitions`.
    Reusable,
    /// Under a key of `properties` or `choices`, which names it.
    Keyed,
    /// Under `items`, `values` or `additionalProperties`, or in a union.
    Anonymous,
    /// Under a keyword of Conditional Composition.
    Branch,
    /// Under a keyword of Validation, such as `contains`.
    Condition,
}

/// A schema, as a pointer finds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub(crate) id: TypeId,
    pub(crate) position: Position,
    pub(crate) class: Class,
    pub(crate) record: Option<RecordId>,
}

impl Class {
    /// The name of the type, if `type` is one.
    fn name(self) -> Option<&'static str> {
        let same = |class| std::mem::discriminant(&self) == std::mem::discriminant(class);
        match self {
            Self::Primitive(primitive) => Some(primitive.name),
            _ => COMPOUNDS.iter().find(|(_, class)| same(class)).map(|(name, _)| *name),
        }
    }

    pub(crate) fn is_numeric(self) -> bool {
        matches!(self, Self::Primitive(primitive) if primitive.is_numeric())
    }

    /// Whether the schema itself leaves open what kind of value it takes.
    pub(crate) fn is_indirect(self) -> bool {
        matches!(self, Self::Reference | Self::Union | Self::Typeless)
    }

    pub(crate) fn is_one_of(self, types: &[&str]) -> bool {
        self.name().is_some_and(|name| types.contains(&name))
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.name(), self) {
            (Some(name), _) => write!(f, "a schema of type {name}"),
            (None, Self::Reference) => f.write_str("a reference"),
            (None, Self::Union) => f.write_str("a union"),
            (None, Self::Typeless) => f.write_str("a schema with no type"),
            (None, _) => f.write_str("a document with no type"),
        }
    }
}

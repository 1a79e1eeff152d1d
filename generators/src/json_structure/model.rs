//! A schema that is valid by construction, in the form from which both its text and its instances are made.

use super::companions::{Companions, Constrained, Import};
use super::primitives::{JsonType, Primitive};
use crate::node::Node;

/// The `$id` of every generated schema.
pub(super) const ID: &str = "https://example.com/doc";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    March2025,
    Draft04,
}

/// What an instance is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    /// A binary value is a [`Node::Raw`] of its bytes.
    Cbor,
}

pub(super) struct Schema {
    pub(super) edition: Edition,
    /// A reference is written as `$root`.
    pub(super) root: Type,
    pub(super) declarations: Vec<Declaration>,
    /// Each name in `$offers`, with the declarations of its add-ins.
    pub(super) offers: Vec<(String, Vec<usize>)>,
    pub(super) has_tuple: bool,
    /// The companion specs that it switches on.
    pub(super) companions: Companions,
    /// How its declarations are shared out between documents, if Import is on.
    pub(super) import: Option<Import>,
}

pub(super) struct Declaration {
    pub(super) namespace: &'static [&'static str],
    pub(super) name: String,
    pub(super) body: Type,
}

/// A `usize` is an index into [`Schema::declarations`].
pub(super) enum Type {
    Primitive(Scalar),
    Any,
    Reference(usize),
    /// Of bare primitives and references.
    Union(Vec<Type>),
    Array(Box<Type>),
    Set(Box<Type>),
    Map(Box<Type>),
    Object(Object),
    /// In the order of the elements.
    Tuple(Vec<(String, Type)>),
    TaggedChoice(Vec<(String, Type)>),
    InlineChoice {
        base: usize,
        selector: String,
        choices: Vec<(String, usize)>,
    },
    /// A type with keywords of a companion spec, which brings its own values.
    Constrained(Constrained),
    /// A type `any` that a composition keyword holds to another type.
    Composed(Composition, Box<Type>),
}

/// How a composition keyword holds values to one type.
#[derive(Clone, Copy)]
pub(super) enum Composition {
    /// Beside a schema that takes every value.
    AllOf,
    /// Beside a schema for `null`, which the type does not take.
    AnyOf,
    /// Likewise.
    OneOf,
    /// Under an `if` that every value meets.
    Then,
    /// Under an `if` that no value meets.
    Else,
}

impl Composition {
    pub(super) fn requirement(self) -> &'static str {
        match self {
            Self::AllOf => id!("all-of"),
            Self::AnyOf => id!("any-of"),
            Self::OneOf => id!("one-of"),
            Self::Then => id!("if-then"),
            Self::Else => id!("if-else"),
        }
    }

    /// Whether `null` conforms too. An error inside is then reported at the value as a whole.
    pub(super) fn takes_null(self) -> bool {
        matches!(self, Self::AnyOf | Self::OneOf)
    }
}

pub(super) struct Scalar {
    pub(super) primitive: &'static Primitive,
    pub(super) facet: Facet,
}

/// What a primitive type says beyond its name.
pub(super) enum Facet {
    None,
    Const(Node),
    Enum(Vec<Node>),
    MaxLength(usize),
    /// `precision` and `scale`, wide enough for every generated value.
    Digits(usize, usize),
    Content {
        encoding: Option<usize>,
        compression: Option<usize>,
        media_type: Option<&'static str>,
    },
}

#[derive(Default)]
pub(super) struct Object {
    pub(super) is_abstract: bool,
    pub(super) bases: Vec<usize>,
    pub(super) properties: Vec<(String, Type)>,
    /// One more property, a plain string, that the selector of an inline choice shadows.
    pub(super) shadowed: Option<String>,
    pub(super) required: Vec<String>,
    /// Exactly one of these is present. Each makes an alternative set together with `required`.
    pub(super) alternatives: Vec<String>,
    pub(super) additional: Additional,
}

#[derive(Default)]
pub(super) enum Additional {
    #[default]
    Unstated,
    Allowed(bool),
    Schema(Box<Type>),
}

impl Schema {
    /// The type at the end of a chain of references, with its declaration if the chain is not empty.
    pub(super) fn resolve<'s>(&'s self, mut body: &'s Type) -> (&'s Type, Option<usize>) {
        let mut declaration = None;
        while let Type::Reference(index) = body {
            (body, declaration) = (&self.declarations[*index].body, Some(*index));
        }
        (body, declaration)
    }

    pub(super) fn object(&self, declaration: usize) -> Option<&Object> {
        if let Type::Object(object) = &self.declarations[declaration].body {
            Some(object)
        } else {
            None
        }
    }

    /// The kinds of value that a type takes, once for each member of a union that takes them.
    pub(super) fn kinds(&self, body: &Type) -> Vec<JsonType> {
        match self.resolve(body).0 {
            Type::Primitive(scalar) => vec![scalar.primitive.kind],
            Type::Constrained(constrained) => vec![constrained.kind],
            Type::Composed(composition, inner) => {
                let null = composition.takes_null().then_some(JsonType::Null);
                self.kinds(inner).into_iter().chain(null).collect()
            }
            Type::Any | Type::Reference(_) => JsonType::ALL.to_vec(),
            Type::Union(members) => members.iter().flat_map(|member| self.kinds(member)).collect(),
            Type::Array(_) | Type::Set(_) | Type::Tuple(_) => vec![JsonType::Array],
            Type::Map(_) | Type::Object(_) | Type::TaggedChoice(_) | Type::InlineChoice { .. } => {
                vec![JsonType::Object]
            }
        }
    }

    /// The requirement that defines the root type.
    pub(super) fn requirement(&self) -> &'static str {
        self.resolve(&self.root).0.requirement()
    }

    /// Before draft 04, the order of `properties` is that of a tuple's elements.
    pub(super) fn depends_on_member_order(&self) -> bool {
        self.has_tuple && self.edition == Edition::March2025
    }
}

impl Type {
    pub(super) fn requirement(&self) -> &'static str {
        match self {
            Self::Primitive(scalar) => scalar.primitive.requirement,
            Self::Any => id!("any"),
            Self::Reference(_) => id!("ref-resolves"),
            Self::Union(_) => id!("union-match"),
            Self::Array(_) => id!("array"),
            Self::Set(_) => id!("set"),
            Self::Map(_) => id!("map"),
            Self::Object(_) => id!("object"),
            Self::Tuple(_) => id!("tuple"),
            Self::TaggedChoice(_) => id!("tagged-choice"),
            Self::InlineChoice { .. } => id!("inline-choice"),
            Self::Constrained(constrained) => constrained.type_requirement,
            Self::Composed(composition, _) => composition.requirement(),
        }
    }
}

/// Drops each value that some notion of equality could take for an earlier one.
pub(super) fn distinct(mut values: Vec<Node>) -> Vec<Node> {
    let mut seen = std::collections::BTreeSet::new();
    values.retain(|value| seen.insert(likeness(value)));
    values
}

/// A key that two values share if they are equal as JSON, or as numbers, instants, UUIDs or sets.
///
/// Some unequal values share it too. That is safe: it only keeps them out of one set.
pub(super) fn likeness(value: &Node) -> String {
    let unordered = |mut parts: Vec<String>| {
        parts.sort();
        parts.join(",")
    };
    match value {
        Node::Number(text) => format!("{:?}", text.parse::<f32>().unwrap_or_default().abs()),
        Node::String(text) => format!(
            "{:?}",
            text.to_lowercase().replace("00:00", "").replace(['z', '+', '-'], "")
        ),
        Node::Array(elements) => format!("[{}]", unordered(elements.iter().map(likeness).collect())),
        Node::Object(members) => {
            let members = members
                .iter()
                .map(|(name, value)| format!("{name:?}:{}", likeness(value)));
            format!("{{{}}}", unordered(members.collect()))
        }
        Node::Null | Node::Bool(_) | Node::Raw(_) => format!("{value:?}"),
    }
}

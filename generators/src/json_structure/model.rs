//! A schema that is valid by construction, in the form from which both its text and its instances are made.

use super::primitives::Primitive;
use crate::node::Node;

/// The `$id` of every generated schema.
pub(super) const ID: &str = "https://example.com/doc";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    March2025,
    Draft04,
}

/// The six kinds of JSON value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    String,
    Number,
    Boolean,
    Null,
    Array,
    Object,
}

impl Kind {
    pub(super) const ALL: [Self; 6] = [
        Self::String,
        Self::Number,
        Self::Boolean,
        Self::Null,
        Self::Array,
        Self::Object,
    ];
}

pub(super) struct Schema {
    pub(super) edition: Edition,
    /// A reference is written as `$root`.
    pub(super) root: Type,
    pub(super) declarations: Vec<Declaration>,
    /// Each name in `$offers`, with the declarations of its add-ins.
    pub(super) offers: Vec<(String, Vec<usize>)>,
    pub(super) has_tuple: bool,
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
    pub(super) fn kinds(&self, body: &Type) -> Vec<Kind> {
        match self.resolve(body).0 {
            Type::Primitive(scalar) => vec![scalar.primitive.kind],
            Type::Any | Type::Reference(_) => Kind::ALL.to_vec(),
            Type::Union(members) => members.iter().flat_map(|member| self.kinds(member)).collect(),
            Type::Array(_) | Type::Set(_) | Type::Tuple(_) => vec![Kind::Array],
            Type::Map(_) | Type::Object(_) | Type::TaggedChoice(_) | Type::InlineChoice { .. } => vec![Kind::Object],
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
        }
    }
}

/// Drops each value that some notion of equality could take for an earlier one.
pub(super) fn distinct(mut values: Vec<Node>) -> Vec<Node> {
    let mut seen = std::collections::BTreeSet::new();
    values.retain(|value| seen.insert(likeness(value)));
    values
}

/// The same for two values that are equal as JSON, or as numbers, instants, UUIDs or sets. It errs towards same.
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

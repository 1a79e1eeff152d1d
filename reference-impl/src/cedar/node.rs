//! The decoded form of an artifact.

use std::borrow::Cow;
use std::fmt;
use std::ops::{Deref, DerefMut};

use super::digits::is_natural;
use crate::json;
use crate::stack::descend;

/// A component of a decoded artifact. Wrappers are collapsed as on the wire, so an IRI is a `String`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// The value of a `BooleanValue`.
    Boolean(bool),
    /// A cardinality, length, depth or number of decimal places. Numeric values are lexical forms, so strings.
    Count(Count),
    /// Text, a lexical form, an IRI, or one of an enumeration's names.
    String(String),
    /// A sequence.
    List(List),
    /// A production with named components.
    Object(Object),
}

impl Node {
    /// A boolean's value.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Boolean(truth) = self {
            Some(*truth)
        } else {
            None
        }
    }

    /// A count's value.
    pub fn as_count(&self) -> Option<&Count> {
        if let Self::Count(count) = self {
            Some(count)
        } else {
            None
        }
    }

    /// A string's text.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// A list's elements.
    pub fn as_list(&self) -> Option<&[Node]> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    /// A list's elements, to edit.
    pub fn as_list_mut(&mut self) -> Option<&mut Vec<Node>> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    /// An object's properties.
    pub fn as_object(&self) -> Option<&Object> {
        if let Self::Object(object) = self {
            Some(object)
        } else {
            None
        }
    }

    /// An object's properties, to edit.
    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        if let Self::Object(object) = self {
            Some(object)
        } else {
            None
        }
    }
}

macro_rules! node_from {
    ($($source:ty => $variant:ident),*) => {
        $(impl From<$source> for Node {
            fn from(source: $source) -> Self {
                Self::$variant(source.into())
            }
        })*
    };
}

node_from!(bool => Boolean, u64 => Count, Count => Count, &str => String, String => String);
node_from!(List => List, Object => Object);

impl<T: Into<Node>> From<Vec<T>> for Node {
    fn from(elements: Vec<T>) -> Self {
        Self::List(elements.into_iter().collect())
    }
}

impl<T: Into<Node>, const N: usize> From<[T; N]> for Node {
    fn from(elements: [T; N]) -> Self {
        Self::List(elements.into_iter().collect())
    }
}

/// A non-negative integer of any size. It displays as its decimal digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count(pub(super) String);

impl Count {
    /// The count that `digits` spell, if they are decimal digits with no leading zero.
    pub fn from_digits(digits: &str) -> Option<Self> {
        is_natural(digits).then(|| Self(digits.to_owned()))
    }

    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.parse().ok()
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(count.to_string())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// A sequence of nodes, used as a `Vec`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct List(Nested<Node>);

impl Deref for List {
    type Target = Vec<Node>;

    fn deref(&self) -> &Vec<Node> {
        &self.0.0
    }
}

impl DerefMut for List {
    fn deref_mut(&mut self) -> &mut Vec<Node> {
        &mut self.0.0
    }
}

impl<T: Into<Node>> FromIterator<T> for List {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self(Nested(elements.into_iter().map(Into::into).collect()))
    }
}

/// An artifact, or a production within one, with its properties under their wire names.
///
/// It takes any property. [`Codec::encode`](super::Codec::encode) holds it to the grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Object(Nested<(Cow<'static, str>, Node)>);

impl Object {
    /// An untagged object, such as a `Cardinality`, with no properties yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// An object that has only its `kind` yet.
    pub fn tagged(kind: &str) -> Self {
        Self::new().with("kind", kind)
    }

    /// The name of its production, if it is tagged.
    pub fn kind(&self) -> Option<&str> {
        self.get("kind")?.as_str()
    }

    /// This object with one property set.
    #[must_use]
    pub fn with(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Node>) -> Self {
        self.insert(name, value);
        self
    }

    /// Sets a property, and gives its former value.
    pub fn insert(&mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Node>) -> Option<Node> {
        let name = name.into();
        match self.position(&name) {
            Ok(position) => Some(std::mem::replace(&mut self.0.0[position].1, value.into())),
            Err(position) => {
                self.0.0.insert(position, (name, value.into()));
                None
            }
        }
    }

    /// Takes a property away.
    pub fn remove(&mut self, name: &str) -> Option<Node> {
        self.position(name).ok().map(|position| self.0.0.remove(position).1)
    }

    /// A property.
    pub fn get(&self, name: &str) -> Option<&Node> {
        self.position(name).ok().map(|position| &self.0.0[position].1)
    }

    /// A property, to edit.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Node> {
        self.position(name).ok().map(|position| &mut self.0.0[position].1)
    }

    /// The node that a non-empty RFC 6901 pointer leads to, such as the `path` of an error.
    pub fn pointer(&self, pointer: &str) -> Option<&Node> {
        let mut tokens = json::tokens(pointer)?;
        let first = self.get(&tokens.next()?)?;
        tokens.try_fold(first, |node, token| match node {
            Node::List(list) => list.get(index(&token)?),
            _ => node.as_object()?.get(&token),
        })
    }

    /// The node that a non-empty RFC 6901 pointer leads to, to edit.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Node> {
        let mut tokens = json::tokens(pointer)?;
        let first = self.get_mut(&tokens.next()?)?;
        tokens.try_fold(first, |node, token| match node {
            Node::List(list) => list.get_mut(index(&token)?),
            _ => node.as_object_mut()?.get_mut(&token),
        })
    }

    /// Its properties, sorted by name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Node)> {
        self.0.0.iter().map(|(name, value)| (&**name, value))
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.0.0.shrink_to_fit();
    }

    fn position(&self, name: &str) -> Result<usize, usize> {
        self.0.0.binary_search_by(|(other, _)| (**other).cmp(name))
    }
}

fn index(token: &str) -> Option<usize> {
    token.parse().ok().filter(|_| is_natural(token))
}

/// A `Vec` whose elements may nest to any depth without overflowing the stack.
struct Nested<T>(Vec<T>);

impl<T> Default for Nested<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Clone> Clone for Nested<T> {
    fn clone(&self) -> Self {
        descend(|| Self(self.0.clone()))
    }
}

impl<T: PartialEq> PartialEq for Nested<T> {
    fn eq(&self, other: &Self) -> bool {
        descend(|| self.0 == other.0)
    }
}

impl<T: Eq> Eq for Nested<T> {}

impl<T: fmt::Debug> fmt::Debug for Nested<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend(|| self.0.fmt(f))
    }
}

impl<T> Drop for Nested<T> {
    fn drop(&mut self) {
        descend(|| self.0.clear());
    }
}

//! A compiled schema: a flat list of types that refer to each other by index.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::edition::Dialect;
use super::id_map::IdMap;
use super::primitive::{Annotations, Primitive};
use super::shortcuts::Shortcuts;
use crate::json::Kind;
use crate::{Limit, Limits, Refusal};

/// An index into [`Model::types`].
pub(super) type TypeId = u32;
/// An index into [`Model::records`].
pub(super) type RecordId = u32;
/// A property name, as [`Names`] numbers it.
pub(super) type NameId = u32;
/// An index into the constraints that are kept beside a [`Model`].
pub(super) type ConstraintId = u32;

#[derive(Debug)]
pub(super) struct Model {
    pub(super) dialect: &'static Dialect,
    pub(super) id: Option<String>,
    pub(super) root: Option<TypeId>,
    pub(super) types: Vec<Type>,
    pub(super) records: Vec<Record>,
    pub(super) names: Names,
    /// The add-ins that each name in `$offers` selects.
    pub(super) offers: HashMap<String, Vec<RecordId>>,
    /// Those names in order, for messages.
    pub(super) offered: Vec<String>,
    /// The names that imported documents offer.
    pub(super) imported_offers: HashSet<String>,
    /// The way from the root to each declaration, by [`Value::index`](crate::json::Value::index) and name.
    pub(super) steps: HashMap<(usize, String), usize>,
    /// The add-ins by where those steps end, for a `$uses` that gives a pointer.
    pub(super) add_ins: HashMap<usize, RecordId>,
    /// The records that declare each property of an add-in.
    pub(super) declarers: HashMap<NameId, Vec<RecordId>>,
    /// The types that have a `default`.
    pub(super) defaulted: HashSet<TypeId>,
}

impl Model {
    pub(super) fn new(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            id: None,
            root: None,
            types: Vec::new(),
            records: Vec::new(),
            names: Names::default(),
            offers: HashMap::default(),
            offered: Vec::new(),
            imported_offers: HashSet::default(),
            steps: HashMap::default(),
            add_ins: HashMap::default(),
            declarers: HashMap::default(),
            defaulted: HashSet::default(),
        }
    }

    #[inline]
    pub(super) fn get(&self, id: TypeId) -> &Type {
        &self.types[id as usize]
    }

    #[inline]
    pub(super) fn record(&self, id: RecordId) -> &Record {
        &self.records[id as usize]
    }

    /// The one kind of JSON value that can conform to `id`, where the type alone tells.
    #[inline]
    pub(super) fn base(&self, id: TypeId) -> Option<Kind> {
        self.get(self.target(id)).base()
    }

    /// The type that `id` stands for, once references are linked.
    #[inline]
    pub(super) fn target(&self, id: TypeId) -> TypeId {
        if let Type::Reference(target) = self.get(id) {
            *target
        } else {
            id
        }
    }
}

#[derive(Debug)]
pub(super) enum Type {
    Any,
    Primitive(&'static Primitive, Annotations, Option<Box<Facets>>),
    Object(RecordId),
    Tuple(RecordId),
    Array(TypeId),
    Set(TypeId),
    Map(TypeId),
    Choice(Box<Choice>),
    Union(Vec<Arm>),
    /// Once linked, the target is never another reference.
    Reference(TypeId),
    /// A reference or union with `const`, `enum` or `maxLength` beside it.
    Narrowed(TypeId, Box<Facets>),
    /// A type with keywords of Validation or Composition. Those of an object or tuple are in its [`Merged`] instead.
    Constrained(Box<Constrained>),
    /// A type whose meaning rests on this ruling, so that no error under it is certain.
    Open(TypeId, &'static str),
    /// A declaration whose error has been reported. Only an invalid schema has one.
    Broken,
}

impl Type {
    /// A primitive type with no other keyword.
    pub(super) fn plain(primitive: &'static Primitive) -> Self {
        Self::Primitive(primitive, Annotations::default(), None)
    }

    /// The one kind of JSON value that can conform, where the type alone tells.
    #[inline]
    pub(super) fn base(&self) -> Option<Kind> {
        match self {
            Self::Primitive(primitive, ..) => Some(primitive.base),
            Self::Object(_) | Self::Map(_) | Self::Choice(_) => Some(Kind::Object),
            Self::Array(_) | Self::Set(_) | Self::Tuple(_) => Some(Kind::Array),
            Self::Constrained(constrained) => constrained.base,
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(super) struct Constrained {
    pub(super) inner: TypeId,
    pub(super) constraints: Range<ConstraintId>,
    /// The [`Type::base`] of `inner`, if that is no reference.
    pub(super) base: Option<Kind>,
    /// Whether any of the constraints holds a schema.
    pub(super) has_schemas: bool,
}

/// A member of a union.
#[derive(Debug)]
pub(super) struct Arm {
    pub(super) id: TypeId,
    /// What messages call it.
    pub(super) label: String,
}

#[derive(Debug)]
pub(super) struct Choice {
    /// Present in an inline choice.
    pub(super) selector: Option<String>,
    pub(super) choices: HashMap<String, TypeId>,
    /// The names in order, for hints.
    pub(super) names: Vec<String>,
    /// The first few names, for messages.
    pub(super) listing: String,
}

/// The keywords that narrow a primitive type.
#[derive(Debug, Default)]
pub(super) struct Facets {
    pub(super) constant: Option<Literals>,
    pub(super) enumeration: Option<Literals>,
    pub(super) max_length: Option<usize>,
}

/// The values of an `enum`, or the one of a `const`.
#[derive(Debug, Default)]
pub(super) struct Literals {
    pub(super) strings: HashSet<String>,
    /// The other values, in the form that [`comparable`](super::equality::comparable) gives.
    pub(super) others: HashSet<String>,
    /// The other values as they are written.
    pub(super) spellings: HashSet<String>,
    /// The strings in order, for hints.
    pub(super) words: Vec<String>,
    /// The bytes of the longest value.
    pub(super) longest: usize,
    /// The values that `altenums` gives another symbol in JSON, and those symbols.
    pub(super) respelled: HashSet<String>,
    /// The first few values, for messages.
    pub(super) listing: String,
}

/// An object or tuple type.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub(super) bases: Vec<RecordId>,
    /// Itself and all that it extends, at any remove.
    pub(super) lineage: IdMap<()>,
    pub(super) is_add_in: bool,
    /// The names of the properties that it declares itself.
    pub(super) own: Vec<NameId>,
    /// The constraints that it declares itself.
    pub(super) constraints: Range<ConstraintId>,
    pub(super) additional: Additional,
    /// The sets of its own `required`, if that is an array of arrays.
    pub(super) alternatives: Vec<Vec<NameId>>,
    pub(super) merged: Merged,
    /// Made on first use, by [`Self::shortcuts`].
    pub(super) shortcuts: OnceLock<Box<Shortcuts<(TypeId, bool)>>>,
}

impl Record {
    /// The types of most of its own properties by their names in JSON, and whether each is required.
    #[inline]
    pub(super) fn shortcuts(&self, names: &Names) -> &Shortcuts<(TypeId, bool)> {
        self.shortcuts.get_or_init(|| {
            let shortcut = |&name: &NameId| {
                let property = self.merged.properties.get(name).filter(|it| !it.is_renamed)?;
                Some((names.text(name), (property.id, self.merged.required.contains(name))))
            };
            Box::new(Shortcuts::new(self.own.iter().filter_map(shortcut)))
        })
    }
}

/// What `additionalProperties` says.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Additional {
    #[default]
    Allowed,
    Forbidden,
    Typed(TypeId),
}

/// What a record declares and inherits.
#[derive(Clone, Debug, Default)]
pub(super) struct Merged {
    pub(super) properties: IdMap<Property>,
    pub(super) required: IdMap<()>,
    /// The records whose [`Record::alternatives`] apply.
    pub(super) alternatives: IdMap<()>,
    /// By [`ConstraintId`].
    pub(super) constraints: IdMap<()>,
    /// The property that each `json` entry of an `altnames` stands for.
    pub(super) json_names: IdMap<NameId>,
    elements: OnceLock<Vec<TypeId>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Property {
    pub(super) id: TypeId,
    /// A tuple's elements come in ascending rank.
    pub(super) rank: u32,
    /// Whether `altnames` gives it another name in JSON.
    pub(super) is_renamed: bool,
}

impl Merged {
    /// Merges `other` in. Where both have a property, ours holds.
    pub(super) fn absorb(&mut self, other: &Self, work: &mut usize) {
        self.properties.absorb(&other.properties, work);
        self.required.absorb(&other.required, work);
        self.alternatives.absorb(&other.alternatives, work);
        self.constraints.absorb(&other.constraints, work);
        self.json_names.absorb(&other.json_names, work);
        self.elements = OnceLock::new();
    }

    /// The types of a tuple's elements. They are listed on first use, since most links of a chain have none.
    pub(super) fn elements(&self) -> &[TypeId] {
        self.elements.get_or_init(|| {
            let mut properties: Vec<_> = self.properties.iter().map(|(_, property)| property).collect();
            properties.sort_by_key(|property| property.rank);
            properties.iter().map(|property| property.id).collect()
        })
    }
}

/// Numbers the property names of a schema.
#[derive(Debug, Default)]
pub(super) struct Names {
    ids: HashMap<String, NameId>,
    texts: Vec<String>,
}

impl Names {
    pub(super) fn intern(&mut self, name: &str) -> NameId {
        self.id(name).unwrap_or_else(|| {
            let id = self.texts.len() as NameId;
            self.ids.insert(name.to_owned(), id);
            self.texts.push(name.to_owned());
            id
        })
    }

    #[inline]
    pub(super) fn id(&self, name: &str) -> Option<NameId> {
        self.ids.get(name).copied()
    }

    pub(super) fn text(&self, id: NameId) -> &str {
        &self.texts[id as usize]
    }
}

/// Joins the first few `items` for a message.
pub(super) fn listing(items: impl IntoIterator<Item = impl ToString>) -> String {
    const SHOWN: usize = 8;
    let shown = items.into_iter().take(SHOWN + 1).enumerate();
    let texts: Vec<_> = shown
        .map(|(index, item)| if index < SHOWN { item.to_string() } else { "…".into() })
        .collect();
    if texts.is_empty() {
        "none".to_owned()
    } else {
        texts.join(", ")
    }
}

/// Refuses a schema or instance whose bookkeeping has outgrown the limit on nodes. An entry counts as two.
pub(super) fn afford(entries: usize, limits: &Limits) -> Result<(), Refusal> {
    Refusal::above(Limit::Nodes, limits.max_nodes, entries.saturating_mul(2))
}

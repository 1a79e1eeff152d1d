//! A valid UJG Document, with a list of its UJG Objects for faults to be put into.

use crate::claims::Claims;
use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

/// Types that no module defines, so that no module's rules apply.
const PLAIN_TYPES: &[&str] = &["Note", "Card", "ujgdocument", "UJGDocuments", " ", "é😀"];

/// Pairs of ids that a careless consumer takes for the same.
const IDS: &[[&str; 2]] = &[
    ["a", "A"],
    ["urn:lib:a", "urn:lib:a "],
    ["http://lib.test/~a", "http://lib.test/%7Ea"],
    ["http://lib.test/b", "http://LIB.test/b/"],
    ["caf\u{E9}", "cafe\u{301}"],
    ["1", "1.0"],
    ["x\0y", "x\0z"],
    ["__proto__", "constructor"],
    ["😀", "😁"],
];

const EXTENSION_NAMES: &[&str] = &[
    "org.sample.a",
    "org.sample.b",
    "urn:lib:x",
    "http://lib.test/~ns",
    "items",
    "ID",
];

/// One item in so many is a journey.
const JOURNEY: usize = 5;
/// The same when references are checked, since journeys have most of them.
const JOURNEY_TO_CHECK: usize = 2;
/// Whether an object has an optional `id`, or a `journeyRef` where there is a journey to name.
const HAS_IDENTIFIER: &[(usize, bool)] = &[(1, false), (2, true)];

/// The members that an object may have or lack.
#[derive(Clone, Copy)]
enum Optional {
    Version,
    Text,
    EmptyText,
    Timestamp,
    Context,
    Extensions,
    Unknown,
    UntypedObject,
}

const OPTIONALS: &[(usize, Optional)] = &[
    (1, Optional::Version),
    (1, Optional::Text),
    (1, Optional::EmptyText),
    (1, Optional::Timestamp),
    (1, Optional::Context),
    (4, Optional::Extensions),
    (1, Optional::Unknown),
    (1, Optional::UntypedObject),
];
/// Those that every strict consumer accepts.
const STRICT_OPTIONALS: &[(usize, Optional)] = OPTIONALS.split_at(5).0;

/// What `@context` holds.
#[derive(Clone, Copy)]
enum Context {
    Object,
    Array,
    /// A JSON-LD processor may be unable to load it, and so may reject the document.
    Address,
}

const CONTEXTS: &[(usize, Context)] = &[(2, Context::Object), (2, Context::Array), (1, Context::Address)];

/// What an extension holds.
#[derive(Clone, Copy)]
enum Extension {
    Any,
    /// A UJG Object with the id of the object that it extends, which is no repeat.
    Copy,
    ExactingNumber,
}

const EXTENSIONS: &[(usize, Extension)] = &[
    (20, Extension::Any),
    (3, Extension::Copy),
    (1, Extension::ExactingNumber),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Default,
    /// Only what every strict consumer knows: no unknown members, extensions or module types.
    Strict,
    CheckReferences,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Wrapper,
    Plain,
    Journey,
    State,
    Transition,
}

pub(super) const ANY: &[Role] = &[Role::Wrapper, Role::Plain, Role::Journey, Role::State, Role::Transition];

/// A UJG Object that every consumer must check.
#[derive(Clone)]
pub(super) struct UjgObject {
    pub(super) path: String,
    pub(super) role: Role,
    pub(super) id: Option<String>,
}

pub(super) struct Document {
    pub(super) root: Node,
    pub(super) mode: Mode,
    pub(super) objects: Vec<UjgObject>,
    pub(super) claims: Claims,
    pub(super) has_extensions: bool,
    pub(super) has_exacting_number: bool,
    pub(super) has_remote_context: bool,
    ids: Vec<String>,
}

impl Document {
    pub(super) fn new(mode: Mode, dice: &mut Dice<'_, '_>) -> Self {
        let mut document = Self {
            root: Node::Null,
            mode,
            objects: Vec::new(),
            claims: Claims::default(),
            has_extensions: false,
            has_exacting_number: false,
            has_remote_context: false,
            ids: Vec::new(),
        };
        document.root = if dice.coin() {
            document.bundle(dice)
        } else {
            document.item("", dice)
        };
        document
    }

    /// Some object in one of `roles`.
    pub(super) fn any_object(&self, roles: &[Role], dice: &mut Dice<'_, '_>) -> Option<UjgObject> {
        let objects: Vec<_> = self
            .objects
            .iter()
            .filter(|object| roles.contains(&object.role))
            .collect();
        dice.choose(&objects).map(|&object| object.clone())
    }

    /// Sets a member of some object in one of `roles`, and gives its path.
    pub(super) fn put(
        &mut self,
        roles: &[Role],
        key: &str,
        value: impl Into<Node>,
        dice: &mut Dice<'_, '_>,
    ) -> Option<String> {
        let object = self.any_object(roles, dice)?.path;
        let path = child(&object, key);
        self.claims.take(&path)?;
        self.root.at_mut(&object)?.set(key, value);
        Some(path)
    }

    /// Adds an element to the array at `path`, and gives its path.
    pub(super) fn append(&mut self, path: &str, element: Node) -> Option<String> {
        let Node::Array(elements) = self.root.at_mut(path)? else {
            return None;
        };
        let path = child(path, elements.len());
        self.claims.take(&path)?;
        elements.push(element);
        Some(path)
    }

    /// An id that the document does not have yet.
    fn fresh_id(&mut self, dice: &mut Dice<'_, '_>) -> String {
        let unused = dice
            .pick(IDS)
            .into_iter()
            .find(|id| !self.ids.iter().any(|used| used == id));
        let id = unused.map_or_else(|| format!("n{}", self.ids.len()), str::to_owned);
        self.ids.push(id.clone());
        id
    }

    fn bundle(&mut self, dice: &mut Dice<'_, '_>) -> Node {
        let mut wrapper = self.object("", Role::Wrapper, "UJGDocument", dice);
        let items = dice.several(0, 5, |dice, index| self.item(&child("/items", index), dice));
        wrapper.set("items", Node::Array(items));
        wrapper
    }

    fn item(&mut self, path: &str, dice: &mut Dice<'_, '_>) -> Node {
        let journey_odds = if self.mode == Mode::CheckReferences {
            JOURNEY_TO_CHECK
        } else {
            JOURNEY
        };
        if self.mode != Mode::Strict && dice.one_in(journey_odds) {
            return self.journey(path, dice);
        }
        let mut object = self.object(path, Role::Plain, dice.pick(PLAIN_TYPES), dice);
        // Any consumer may check references, so each one resolves.
        let journey = self.objects.iter().find(|object| object.role == Role::Journey);
        if let Some(id) = journey
            .and_then(|object| object.id.as_deref())
            .filter(|_| dice.weighted(HAS_IDENTIFIER))
        {
            object.set("journeyRef", journey_ref(id));
        }
        object
    }

    /// A chain of states, with a transition from each to the next.
    fn journey(&mut self, path: &str, dice: &mut Dice<'_, '_>) -> Node {
        let mut journey = self.object(path, Role::Journey, "Journey", dice);
        journey.set("version", "1");
        let states = dice.several(1, 3, |dice, index| {
            let mut state = self.object(&child(&child(path, "states"), index), Role::State, "State", dice);
            state.set("label", values::text(dice));
            state
        });
        let ids: Vec<_> = states.iter().filter_map(|state| state.get("id").cloned()).collect();
        let transitions = ids.windows(2).enumerate().map(|(index, ends)| {
            let path = child(&child(path, "transitions"), index);
            let mut transition = self.object(&path, Role::Transition, "Transition", dice);
            transition.set("from", ends[0].clone());
            transition.set("to", ends[1].clone());
            transition
        });
        journey.set("transitions", Node::array(transitions));
        journey.set("states", Node::Array(states));
        journey.set("startState", ids.first().cloned().unwrap_or(Node::Null));
        journey.set("endStates", Node::array(ids.last().cloned()));
        journey
    }

    fn object(&mut self, path: &str, role: Role, type_name: &str, dice: &mut Dice<'_, '_>) -> Node {
        let mut object = Node::object([("type", type_name.into())]);
        let needs_id = !matches!(role, Role::Wrapper | Role::Plain);
        let id = (needs_id || dice.weighted(HAS_IDENTIFIER)).then(|| self.fresh_id(dice));
        if let Some(id) = &id {
            object.set("id", id.as_str());
        }
        let most = if matches!(role, Role::State | Role::Transition) {
            1
        } else {
            6
        };
        dice.several(0, most, |dice, _| {
            let (name, value) = self.optional_member(id.as_deref(), dice);
            object.set(name, value);
        });
        self.objects.push(UjgObject {
            path: path.to_owned(),
            role,
            id,
        });
        object
    }

    fn optional_member(&mut self, id: Option<&str>, dice: &mut Dice<'_, '_>) -> (&'static str, Node) {
        match dice.weighted(if self.mode == Mode::Strict {
            STRICT_OPTIONALS
        } else {
            OPTIONALS
        }) {
            Optional::Version => ("version", values::text(dice).into()),
            Optional::Text => (dice.pick(&["name", "description"]), values::text(dice).into()),
            Optional::EmptyText => (dice.pick(&["name", "description"]), "".into()),
            Optional::Timestamp => (dice.pick(&["createdAt", "updatedAt"]), values::date_time(dice).into()),
            Optional::Context => ("@context", self.context(dice)),
            Optional::Extensions => ("extensions", self.extensions(id, dice)),
            Optional::Unknown => (values::name(dice), values::any(dice, 2)),
            // Without a type it is no UJG Object, so reserved keys mean nothing in it.
            Optional::UntypedObject => (
                "holder",
                Node::object([("id", id.unwrap_or_default().into()), ("name", Node::Null)]),
            ),
        }
    }

    fn context(&mut self, dice: &mut Dice<'_, '_>) -> Node {
        let aliases = Node::object([("id", "@id".into()), ("type", "@type".into())]);
        match dice.weighted(CONTEXTS) {
            Context::Object => aliases,
            Context::Array => Node::array([Node::Null, aliases]),
            Context::Address => {
                self.has_remote_context = true;
                "https://lib.test/terms.jsonld".into()
            }
        }
    }

    fn extensions(&mut self, id: Option<&str>, dice: &mut Dice<'_, '_>) -> Node {
        self.has_extensions = true;
        let mut extensions = Node::Object(Vec::new());
        dice.several(1, 3, |dice, _| {
            let value = match dice.weighted(EXTENSIONS) {
                Extension::Any => values::any(dice, 2),
                Extension::Copy => Node::object([("type", "Note".into()), ("id", id.unwrap_or_default().into())]),
                Extension::ExactingNumber => {
                    self.has_exacting_number = true;
                    values::exacting_number(dice)
                }
            };
            extensions.set(dice.pick(EXTENSION_NAMES), value);
        });
        extensions
    }
}

pub(super) fn note(id: &str) -> Node {
    Node::object([("type", "Note".into()), ("id", id.into())])
}

pub(super) fn journey_ref(id: &str) -> Node {
    Node::object([("id", id.into()), ("version", "1".into())])
}

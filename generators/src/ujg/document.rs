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

/// A UJG Object that every consumer must check.
#[derive(Clone)]
pub(super) struct Site {
    pub(super) path: String,
    pub(super) role: Role,
    pub(super) id: Option<String>,
}

pub(super) struct Document {
    pub(super) root: Node,
    pub(super) mode: Mode,
    pub(super) sites: Vec<Site>,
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
            sites: Vec::new(),
            claims: Claims::default(),
            has_extensions: false,
            has_exacting_number: false,
            has_remote_context: false,
            ids: Vec::new(),
        };
        document.root = if dice.one_in(2) {
            document.bundle(dice)
        } else {
            document.item("", dice)
        };
        document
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
        let journey_odds = if self.mode == Mode::CheckReferences { 2 } else { 5 };
        if self.mode != Mode::Strict && dice.one_in(journey_odds) {
            return self.journey(path, dice);
        }
        let mut object = self.object(path, Role::Plain, dice.pick(PLAIN_TYPES), dice);
        // Any consumer may check references, so each one resolves.
        let journey = self.sites.iter().find(|site| site.role == Role::Journey);
        if let Some(id) = journey
            .and_then(|site| site.id.as_deref())
            .filter(|_| dice.below(3) > 0)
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
        let id = (needs_id || dice.below(3) > 0).then(|| self.fresh_id(dice));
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
        self.sites.push(Site {
            path: path.to_owned(),
            role,
            id,
        });
        object
    }

    fn optional_member(&mut self, id: Option<&str>, dice: &mut Dice<'_, '_>) -> (&'static str, Node) {
        match dice.below(if self.mode == Mode::Strict { 5 } else { 11 }) {
            0 => ("version", values::text(dice).into()),
            1 => (dice.pick(&["name", "description"]), values::text(dice).into()),
            2 => (dice.pick(&["name", "description"]), "".into()),
            3 => (dice.pick(&["createdAt", "updatedAt"]), values::date_time(dice).into()),
            4 => ("@context", self.context(dice)),
            5..9 => ("extensions", self.extensions(id, dice)),
            9 => (values::name(dice), values::any(dice, 2)),
            // Without a type it is no UJG Object, so reserved keys mean nothing in it.
            _ => (
                "holder",
                Node::object([("id", id.unwrap_or_default().into()), ("name", Node::Null)]),
            ),
        }
    }

    fn context(&mut self, dice: &mut Dice<'_, '_>) -> Node {
        let aliases = Node::object([("id", "@id".into()), ("type", "@type".into())]);
        match dice.below(5) {
            0 | 1 => aliases,
            2 | 3 => Node::array([Node::Null, aliases]),
            _ => {
                self.has_remote_context = true;
                "https://lib.test/terms.jsonld".into()
            }
        }
    }

    fn extensions(&mut self, id: Option<&str>, dice: &mut Dice<'_, '_>) -> Node {
        self.has_extensions = true;
        let mut extensions = Node::Object(Vec::new());
        dice.several(1, 3, |dice, _| {
            let value = match dice.below(24) {
                0..20 => values::any(dice, 2),
                20..23 => Node::object([("type", "Note".into()), ("id", id.unwrap_or_default().into())]),
                _ => {
                    self.has_exacting_number = true;
                    values::exacting_number(dice)
                }
            };
            extensions.set(dice.pick(EXTENSION_NAMES), value);
        });
        extensions
    }
}

pub(super) fn journey_ref(id: &str) -> Node {
    Node::object([("id", id.into()), ("version", "1".into())])
}

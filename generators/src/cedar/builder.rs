//! Makes a valid instance of any production, and keeps what a case gathers on the way.

use wirecheck_model::ErrorPart;
use wirecheck_reference::Category;

use super::chances;
use super::grammar::{Grammar, Production};
use super::lexical_forms::{COUNTS, KEYS};
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::Node;
use crate::values;

/// Inside this many objects a union gives its first member, which ends any recursion.
const MOST_DEPTH: usize = 10;

pub(super) struct Builder<'d, 'u, 'b> {
    pub(super) grammar: &'static Grammar,
    pub(super) dice: &'d mut Dice<'u, 'b>,
    /// Every artifact that has been referred to.
    pub(super) catalog: Vec<Node>,
    /// Whether the catalog will be sent.
    pub(super) resolves: bool,
    pub(super) faults: Vec<Fault>,
    /// The parts of an error that the spec fixes for all of the faults.
    pub(super) scored: Vec<ErrorPart>,
    /// An optional slot is filled once in this many times.
    pub(super) sparseness: usize,
    serial: usize,
    depth: usize,
}

/// The string in a slot, or the empty one.
pub(super) fn text<'n>(node: &'n Node, slot: &str) -> &'n str {
    node.get(slot).and_then(Node::as_str).unwrap_or_default()
}

/// The elements of the array in a slot.
pub(super) fn list<'n>(node: &'n Node, slot: &str) -> &'n [Node] {
    if let Some(Node::Array(elements)) = node.get(slot) {
        elements
    } else {
        &[]
    }
}

pub(super) fn count(node: &Node, slot: &str) -> Option<u64> {
    if let Some(Node::Number(digits)) = node.get(slot) {
        digits.parse().ok()
    } else {
        None
    }
}

/// A value of this kind that has only `value`.
pub(super) fn value(kind: &str, value: impl Into<Node>) -> Node {
    Node::object([("kind", kind.into()), ("value", value.into())])
}

impl<'d, 'u, 'b> Builder<'d, 'u, 'b> {
    pub(super) fn new(grammar: &'static Grammar, dice: &'d mut Dice<'u, 'b>) -> Self {
        Self {
            grammar,
            sparseness: dice.pick(chances::SPARSENESS),
            dice,
            catalog: Vec::new(),
            resolves: false,
            faults: Vec::new(),
            scored: vec![ErrorPart::Category, ErrorPart::Path],
            serial: 0,
            depth: 0,
        }
    }

    pub(super) fn fault(&mut self, name: &'static str, requirement: &'static str, category: Category, path: &str) {
        self.faults.push(Fault::new(name, requirement, category, path));
    }

    pub(super) fn structural(&mut self, name: &'static str, requirement: &'static str, path: &str) {
        self.fault(name, requirement, Category::Structural, path);
    }

    /// Stops holding other implementations to a part on which two readings are legitimate.
    pub(super) fn unscore(&mut self, part: ErrorPart) {
        self.scored.retain(|scored| *scored != part);
    }

    pub(super) fn several(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> Node) -> Vec<Node> {
        let mut made = Vec::new();
        while made.len() < least || (made.len() < most && self.dice.one_in(chances::ANOTHER_ELEMENT)) {
            made.push(make(self));
        }
        made
    }

    /// An IRI that nothing else in the case has.
    pub(super) fn id(&mut self) -> String {
        self.serial += 1;
        format!(
            "{}{}",
            self.dice.pick(&["urn:ex:", "urn:ex:", "https://example.org/é#"]),
            self.serial
        )
    }

    /// A key that is not among those `taken`, which it joins.
    pub(super) fn key(&mut self, taken: &mut Vec<String>) -> String {
        let mut key = self.dice.pick(KEYS).to_owned();
        if taken.contains(&key) {
            key = format!("{key}-{}", taken.len());
        }
        taken.push(key.clone());
        key
    }

    /// A valid `production`, without its dependent slots.
    pub(super) fn make(&mut self, production: &str) -> Node {
        match self.grammar.productions.get(production) {
            None => Node::Null,
            Some(Production::Leaf(form)) => (form.good)(self.dice),
            Some(Production::Enumeration(strings)) => self.dice.pick(strings).into(),
            Some(Production::Union(members)) => {
                let index = if self.depth < MOST_DEPTH {
                    self.dice.below(members.len())
                } else {
                    0
                };
                self.make(&members[index])
            }
            Some(Production::Array { element, non_empty }) => {
                let elements = self.several(usize::from(*non_empty), 3, |builder| builder.make(element));
                Node::Array(distinct(element, elements))
            }
            Some(Production::Object { tagged, slots }) => {
                let mut object = Node::object(tagged.then(|| ("kind", production.into())));
                self.depth += 1;
                for slot in slots.iter().filter(|slot| !slot.dependent) {
                    if !slot.optional || self.dice.one_in(self.sparseness) {
                        object.set(&slot.name, self.make(&slot.production));
                    }
                }
                self.depth -= 1;
                self.meet_invariants(production, &mut object);
                if self.dice.one_in(chances::EXTENSION) {
                    let name = self
                        .dice
                        .pick(&["_x", "$schema", "_", "$", "__proto__", "_kind", "$a/b~c"]);
                    object.set(name, values::any(self.dice, 1));
                }
                object
            }
        }
    }

    /// Meets the invariants that lie within one object.
    fn meet_invariants(&mut self, production: &str, object: &mut Node) {
        match production {
            "Cardinality" => {
                // An instance must be able to reach the minimum.
                let min = self.dice.below(3);
                object.set("min", Node::number(COUNTS[min]));
                if self.dice.below(chances::NO_MAXIMUM) > 0 {
                    object.set("max", Node::number(COUNTS[self.dice.between(min, COUNTS.len() - 1)]));
                }
            }
            "OntologyDisplayHint" if object.get("name").is_none() => object.set("acronym", self.make("Text")),
            "SchemaArtifactVersioning" if object.get("derivedFrom") == object.get("previousVersion") => {
                object.remove("derivedFrom");
            }
            _ => {}
        }
    }
}

/// Drops each element that repeats what must be unique in an array of `element`.
pub(super) fn distinct(element: &str, mut elements: Vec<Node>) -> Vec<Node> {
    let slot = match element {
        "LangString" => "lang",
        "PermissibleValue" | "EnumValue" => "value",
        "AlternativePrompt" => "key",
        _ => return elements,
    };
    let mut seen = std::collections::BTreeSet::new();
    elements.retain(|element| seen.insert(text(element, slot).to_owned()));
    elements
}

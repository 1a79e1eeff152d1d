//! Arrays, sets, objects and maps under the keywords of Validation §3.3 to §3.5.

use wirecheck_reference::Category::{Lexical, Structural, WireShape};

use super::constrained::{Constrained, Violation, typed};
use crate::dice::Dice;
use crate::json_structure::primitives::JsonType;
use crate::node::Node;

/// The names of members. An object declares the first three.
const NAMES: [&str; 7] = ["a", "b", "toString", "d", "__proto__", "f", "g"];

/// A compound type whose contents may be any values.
#[derive(Clone, Copy)]
enum Collection {
    Array,
    Set,
    Object,
    Map,
}

impl Collection {
    fn unconstrained(self) -> Constrained {
        match self {
            Self::Array => Constrained::new("array", id!("array"), JsonType::Array).keyword("items", typed("any")),
            Self::Set => Constrained::new("set", id!("set"), JsonType::Array).keyword("items", typed("any")),
            Self::Map => Constrained::new("map", id!("map"), JsonType::Object).keyword("values", typed("any")),
            Self::Object => Constrained::new("object", id!("object"), JsonType::Object)
                .keyword("name", "Record")
                .keyword(
                    "properties",
                    Node::object(NAMES[..3].iter().map(|&name| (name, typed("any")))),
                ),
        }
    }

    fn holding(self, contents: impl IntoIterator<Item = Node>) -> Node {
        match self {
            Self::Array | Self::Set => Node::array(contents),
            Self::Object | Self::Map => Node::object(NAMES.into_iter().zip(contents)),
        }
    }
}

pub(super) fn counted(dice: &mut Dice<'_, '_>) -> Constrained {
    let list = dice.pick(&[Collection::Array, Collection::Set]);
    let (collection, keyword, name, requirement, is_least) = dice.pick(&[
        (list, "minItems", "below-min-items", id!("min-items"), true),
        (list, "maxItems", "above-max-items", id!("max-items"), false),
        (
            Collection::Object,
            "minProperties",
            "below-min-properties",
            id!("min-properties"),
            true,
        ),
        (
            Collection::Object,
            "maxProperties",
            "above-max-properties",
            id!("max-properties"),
            false,
        ),
        (
            Collection::Map,
            "minEntries",
            "below-min-entries",
            id!("min-entries"),
            true,
        ),
        (
            Collection::Map,
            "maxEntries",
            "above-max-entries",
            id!("max-entries"),
            false,
        ),
    ]);
    let count = dice.between(usize::from(is_least), NAMES.len() - 1);
    let (inside, outside) = if is_least {
        (count + 1, count - 1)
    } else {
        (0, count + 1)
    };
    let sized = |size| collection.holding((0..size).map(Node::number));
    collection
        .unconstrained()
        .keyword(keyword, Node::number(count))
        .taking([sized(count), sized(inside)])
        .refusing(Violation::new(name, requirement, Structural, sized(outside)))
}

pub(super) fn unique(dice: &mut Dice<'_, '_>) -> Constrained {
    let pair = |names: [&str; 2]| Node::object(names.map(|name| (name, Node::from(name))));
    // Some languages take several of these for equal.
    let mut elements = vec![
        Node::number(1),
        true.into(),
        "1".into(),
        Node::number(0),
        false.into(),
        Node::Null,
        Node::array(["a", "b"]),
        Node::array(["b", "a"]),
        pair(["a", "b"]),
    ];
    dice.shuffle(&mut elements);
    elements.truncate(dice.between(1, elements.len()));
    let repeat = match &elements[dice.below(elements.len())] {
        Node::Object(_) => pair(["b", "a"]),
        other => other.clone(),
    };
    let repeated = Node::array(elements.iter().cloned().chain([repeat]));
    Collection::Array
        .unconstrained()
        .keyword("uniqueItems", true)
        .refusing(Violation::new("repeated-item", id!("unique-items"), Structural, repeated).at(elements.len()))
        .taking([Node::Array(elements)])
}

pub(super) fn containing(dice: &mut Dice<'_, '_>) -> Constrained {
    let (list, count) = (dice.pick(&[Collection::Array, Collection::Set]), dice.between(2, 4));
    // Only the numbers conform to `contains`.
    let with = |matches| list.holding([Node::from("0")].into_iter().chain((0..matches).map(Node::number)));
    let refused = |name, requirement, matches| Violation::new(name, requirement, Structural, with(matches));
    let constrained = list
        .unconstrained()
        .keyword("contains", typed("int32"))
        .taking([with(count)]);
    match dice.pick(&[None, Some("minContains"), Some("maxContains")]) {
        None => constrained
            .taking([with(1)])
            .refusing(refused("contains-none", id!("contains"), 0)),
        Some(keyword @ "minContains") => constrained.keyword(keyword, Node::number(count)).refusing(refused(
            "below-min-contains",
            id!("min-contains"),
            count - 1,
        )),
        Some(keyword) => constrained.keyword(keyword, Node::number(count)).refusing(refused(
            "above-max-contains",
            id!("max-contains"),
            count + 1,
        )),
    }
}

/// An object whose first property demands the second and third. The second has a `default`.
pub(super) fn dependent(dice: &mut Dice<'_, '_>) -> Constrained {
    let [first, second, third, ..] = NAMES;
    let value = dice
        .choose(&[Node::number(1), Node::Null, false.into()])
        .cloned()
        .unwrap_or(Node::Null);
    let with = |names: &[&str]| Node::object(names.iter().map(|&name| (name, value.clone())));
    let mut constrained = Collection::Object
        .unconstrained()
        .keyword(
            "dependentRequired",
            Node::object([(first, Node::array([second, third]))]),
        )
        .taking([with(&[first, second, third]), with(&[second]), with(&[])])
        .refusing(Violation::new(
            "missing-dependent",
            id!("dependent-required"),
            Structural,
            with(&[first, second]),
        ));
    if let Some(property) = constrained.schema.at_mut(&format!("/properties/{second}")) {
        property.set("default", value);
    }
    constrained
}

pub(super) fn patterned(dice: &mut Dice<'_, '_>) -> Constrained {
    let (collection, keyword, name, requirement) = dice.pick(&[
        (
            Collection::Object,
            "patternProperties",
            "unmet-pattern-property",
            id!("pattern-properties"),
        ),
        (Collection::Map, "patternKeys", "unmet-pattern-key", id!("pattern-keys")),
    ]);
    // The pattern is anchored, since it is open whether a part of a name may match.
    let key = dice.pick(&["a", "n12"]);
    let with = |value: Node| Node::object([("b", "text".into()), (key, value)]);
    collection
        .unconstrained()
        .keyword(keyword, Node::object([("^[an][0-9]*$", typed("boolean"))]))
        .taking([with(true.into())])
        .refusing(
            Violation::new(name, id!("boolean"), WireShape, with("true".into()))
                .at(key)
                .through(requirement),
        )
}

pub(super) fn named(dice: &mut Dice<'_, '_>) -> Constrained {
    let (collection, keyword, name, requirement) = dice.pick(&[
        (
            Collection::Object,
            "propertyNames",
            "bad-property-name",
            id!("property-names"),
        ),
        (Collection::Map, "keyNames", "bad-key-name", id!("key-names")),
    ]);
    let rules = [
        ("pattern", Node::from("^[a-z]+$"), "toString"),
        ("minLength", Node::number(2), "a"),
        ("enum", Node::array(["up", "down"]), "left"),
    ];
    let (rule, value, bad_name) = &rules[dice.below(rules.len())];
    let mut names = typed("string");
    names.set(rule, value.clone());
    let with = |names: &[&str]| Node::object(names.iter().map(|&name| (name, Node::Null)));
    collection
        .unconstrained()
        .keyword(keyword, names)
        .taking([with(&["up", "down"]), with(&[])])
        .refusing(Violation::new(name, requirement, Lexical, with(&["up", bad_name])).at(bad_name))
}

pub(super) fn having(dice: &mut Dice<'_, '_>) -> Constrained {
    let (collection, others) = (dice.pick(&[Collection::Object, Collection::Map]), dice.below(4));
    // It is open whether `has` may hold any type but an object.
    let wanted = Collection::Object
        .unconstrained()
        .keyword("required", Node::array([NAMES[0]]));
    let with = |last: Option<Node>| collection.holding(vec![Node::Object(Vec::new()); others].into_iter().chain(last));
    collection
        .unconstrained()
        .keyword("has", wanted.schema)
        .taking([with(Some(Collection::Object.holding([Node::Null])))])
        .refusing(Violation::new("has-none", id!("has"), Structural, with(None)))
}

//! The faults that can be put into one value of a valid instance.

use wirecheck_reference::Category::{Lexical, Structural, WireShape};

use super::binary::ENCODINGS;
use super::instance::{Layer, TypedValue, UNDECLARED};
use super::instance_edits::{BrokenRule, InstanceFault, add, broken, replace, row};
use super::model::{Additional, Edition, Facet, Format, ID, Scalar, Type, likeness};
use super::primitives::JsonType;
use super::{chances, scalars};
use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

pub(super) const FAULTS: &[InstanceFault] = &[
    row("wrong-json-type", 16, wrong_kind),
    row("outside-range-or-grammar", 30, outside_range),
    row("bad-encoding", 6, bad_encoding),
    row("time-without-offset", 2, |node, typed, dice| {
        no_offset(node, typed, dice, Edition::Draft04, id!("time-offset"))
    }),
    row("fraction-in-duration", 2, |node, typed, dice| {
        respell(
            node,
            typed,
            "duration",
            dice.pick(&["PT1.5S", "P0,5D"]),
            id!("duration-fraction"),
        )
    }),
    row("unlisted-value", 4, unlisted),
    row("above-max-length", 1, too_long),
    row("missing-property", 5, missing_property),
    row("not-one-alternative", 3, not_one_alternative),
    row("additional-property", 3, additional_property),
    row("repeated-element", 3, repeated_element),
    row("bad-map-key", 2, bad_key),
    row("wrong-tuple-length", 2, wrong_length),
    row("not-one-known-tag", 3, bad_tag),
    row("bad-selector", 3, bad_selector),
    row("bad-instance-schema", 1, bad_schema_keyword),
    row("bad-uses", 1, bad_uses),
    row("unoffered-add-in", 1, unoffered),
    row("bytes-for-text", 3, bytes_for_text),
];

/// Breaks a keyword of a companion spec. The type that has the keyword names the fault.
pub(super) const CONSTRAINT: InstanceFault = row("broken-constraint", 1, |node, typed, dice| {
    let Type::Constrained(constrained) = typed.body else {
        return None;
    };
    let violation = dice.choose(&constrained.violations)?;
    *node = violation.value.clone();
    Some(BrokenRule {
        name: Some(violation.name),
        through: violation.through,
        ..broken(violation.requirement, violation.category, violation.below.as_str())?
    })
});

/// Forms that the reference accepts with a warning.
pub(super) const OPEN_FORMS: &[InstanceFault] = &[
    row("integer-exponent", 1, |node, typed, _| {
        let primitive = plain(typed)?.primitive;
        (primitive.is_integer() && primitive.kind == JsonType::Number).then_some(())?;
        replace(node, Node::number("1e2"), id!("ruling.integer-spelling"), Lexical)
    }),
    row("whole-decimal", 1, |node, typed, _| {
        respell(node, typed, "decimal", "5", id!("ruling.decimal-fraction"))
    }),
    row("long-fraction", 1, |node, typed, _| {
        respell(node, typed, "decimal", "0.12345678", id!("ruling.precision-scale"))
    }),
    row("unpadded", 1, |node, typed, _| {
        let unpadded = node
            .as_str()
            .filter(|text| is_binary(typed) && text.ends_with('='))?
            .replace('=', "");
        replace(node, unpadded, id!("ruling.binary-spelling"), Lexical)
    }),
    row("leap-second", 1, |node, typed, _| {
        respell(
            node,
            typed,
            "datetime",
            "2019-12-31T23:59:60Z",
            id!("ruling.leap-second"),
        )
    }),
    row("partial-time", 1, |node, typed, dice| {
        no_offset(node, typed, dice, Edition::March2025, id!("ruling.time-without-offset"))
    }),
];

fn scalar<'s>(typed: &TypedValue<'s>) -> Option<&'s Scalar> {
    if let Type::Primitive(scalar) = typed.body {
        Some(scalar)
    } else {
        None
    }
}

fn plain<'s>(typed: &TypedValue<'s>) -> Option<&'s Scalar> {
    scalar(typed).filter(|scalar| matches!(scalar.facet, Facet::None))
}

fn is_binary(typed: &TypedValue<'_>) -> bool {
    scalar(typed).is_some_and(|scalar| scalar.primitive.name == "binary")
}

fn respell(
    node: &mut Node,
    typed: &TypedValue<'_>,
    name: &str,
    text: &str,
    requirement: &'static str,
) -> Option<BrokenRule> {
    plain(typed).filter(|scalar| scalar.primitive.name == name)?;
    replace(node, text, requirement, Lexical)
}

/// Prefers what a lenient validator would coerce: the same value in or out of quotes.
fn wrong_kind(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let others: Vec<_> = JsonType::ALL
        .into_iter()
        .filter(|kind| !typed.kinds.contains(kind))
        .collect();
    let value = match (dice.choose(&others)?, &*node) {
        (_, Node::Raw(_)) => return None,
        (JsonType::String, Node::Number(text)) => text.as_str().into(),
        (JsonType::String, _) => dice.pick(&["", "true", "null", "[]"]).into(),
        (JsonType::Number, _) => Node::number(dice.below(2)),
        (JsonType::Boolean, _) => dice.coin().into(),
        (JsonType::Null, _) => Node::Null,
        (JsonType::Array, _) => Node::Array(Vec::new()),
        (JsonType::Object, _) => Node::Object(Vec::new()),
    };
    replace(node, value, typed.body.requirement(), WireShape)
}

fn outside_range(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    // CBOR keeps the value of a number, not its spelling.
    let primitive = scalar(typed)
        .filter(|it| typed.format == Format::Json || it.primitive.kind == JsonType::String)?
        .primitive;
    // In a set, 1.0 could also be a repeat of 1.
    let could_repeat =
        |value: &Node| typed.scope != typed.path && matches!(value, Node::Number(it) if it.contains(".0"));
    replace(
        node,
        primitive.bad_value(dice).filter(|value| !could_repeat(value))?,
        primitive.requirement,
        Lexical,
    )
}

fn bad_encoding(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let Facet::Content { encoding, .. } = scalar(typed)?.facet else {
        return None;
    };
    let encoding = &ENCODINGS[encoding.unwrap_or_default()];
    match &*node {
        Node::Raw(bytes) => replace(node, encoding.codec.encode(bytes), id!("cbor-binary"), WireShape),
        _ => replace(node, dice.pick(encoding.bad), encoding.requirement, Lexical),
    }
}

fn bytes_for_text(node: &mut Node, typed: &TypedValue<'_>, _: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    scalar(typed).filter(|_| typed.format == Format::Cbor)?;
    replace(node, Node::Raw(node.as_str()?.into()), id!("cbor-binary"), WireShape)
}

fn no_offset(
    node: &mut Node,
    typed: &TypedValue<'_>,
    dice: &mut Dice<'_, '_>,
    edition: Edition,
    requirement: &'static str,
) -> Option<BrokenRule> {
    (typed.schema.edition == edition).then_some(())?;
    respell(node, typed, "time", values::clock(dice), requirement)
}

fn unlisted(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let scalar = scalar(typed)?;
    let (listed, requirement) = match &scalar.facet {
        Facet::Const(value) => (std::slice::from_ref(value), id!("const-match")),
        Facet::Enum(values) => (values.as_slice(), id!("enum-match")),
        _ => return None,
    };
    let value = scalar.primitive.value(dice);
    listed
        .iter()
        .all(|other| likeness(other) != likeness(&value))
        .then_some(())?;
    replace(node, value, requirement, Structural)
}

fn too_long(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let Facet::MaxLength(length) = scalar(typed)?.facet else {
        return None;
    };
    replace(
        node,
        dice.pick(&["x", "😀"]).repeat(length + 1),
        id!("ruling.max-length"),
        Structural,
    )
}

fn missing_property(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let layers: Vec<_> = typed
        .layers
        .iter()
        .filter(|layer| !layer.object.required.is_empty())
        .collect();
    let Layer { object, joined_by } = dice.choose(&layers)?;
    node.remove(dice.choose(&object.required)?)?;
    let requirement = if object.alternatives.is_empty() {
        id!("required-present")
    } else {
        id!("required-alternatives")
    };
    Some(BrokenRule {
        through: *joined_by,
        ..broken(requirement, WireShape, "")?
    })
}

/// Takes away the alternative that is there, or adds a second whose type makes a valid value plain.
fn not_one_alternative(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let layers: Vec<_> = typed
        .layers
        .iter()
        .filter(|layer| !layer.object.alternatives.is_empty())
        .collect();
    let Layer { object, joined_by } = dice.choose(&layers)?;
    let second = object
        .properties
        .iter()
        .find_map(|(name, body)| match typed.schema.resolve(body).0 {
            Type::Primitive(scalar) if object.alternatives.contains(name) && node.get(name).is_none() => {
                Some((name, scalar))
            }
            _ => None,
        });
    match second.filter(|_| !dice.one_in(chances::NO_ALTERNATIVE_SET)) {
        Some((name, scalar)) => node.set(name, scalars::value(scalar, typed.format, dice)),
        None => drop(object.alternatives.iter().find_map(|name| node.remove(name))?),
    }
    Some(BrokenRule {
        through: *joined_by,
        ..broken(id!("required-alternatives"), WireShape, "")?
    })
}

fn additional_property(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let Additional::Allowed(false) = typed.additional()? else {
        return None;
    };
    let name = if dice.one_in(chances::ODD_PROPERTY_NAME) {
        dice.pick(&["$note", "", "a/b~c"])
    } else {
        dice.pick(UNDECLARED)
    };
    add(
        node,
        name,
        values::scalar(dice),
        id!("additional-properties-false"),
        WireShape,
    )
}

fn repeated_element(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let (Type::Set(_), Node::Array(elements)) = (typed.body, node) else {
        return None;
    };
    let mut copy = dice.choose(elements)?.clone();
    if let Node::Object(members) = &mut copy {
        members.reverse();
    }
    elements.push(copy);
    broken(id!("set-unique"), Structural, child("", elements.len() - 1))
}

fn bad_key(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let (Type::Map(_), Edition::March2025, Node::Object(entries)) = (typed.body, typed.schema.edition, node) else {
        return None;
    };
    let key = dice.pick(&["a b", "", "-a", ".a", "é", "a\n", "a/b~c", "a:b", "٣"]);
    entries.last_mut()?.0 = key.to_owned();
    broken(id!("map-key"), Lexical, child("", key))
}

fn wrong_length(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let (Type::Tuple(_), Node::Array(elements)) = (typed.body, node) else {
        return None;
    };
    let last = elements.pop()?;
    if dice.one_in(chances::LONG_TUPLE) {
        elements.extend([last.clone(), last]);
    }
    broken(id!("tuple-length"), WireShape, "")
}

fn bad_tag(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let (Type::TaggedChoice(_), Node::Object(members)) = (typed.body, node) else {
        return None;
    };
    let name = dice.pick(UNDECLARED);
    match dice.below(3) {
        0 => members.clear(),
        1 => members.push((name.to_owned(), Node::Null)),
        _ => {
            members.first_mut()?.0 = name.to_owned();
            return broken(id!("tagged-choice"), WireShape, child("", name));
        }
    }
    broken(id!("tagged-choice"), WireShape, "")
}

fn bad_selector(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    let Type::InlineChoice { selector, .. } = typed.body else {
        return None;
    };
    let chosen = node.remove(selector)?;
    let value = match dice.below(4) {
        0 => return broken(id!("inline-choice"), WireShape, ""),
        1 => Node::array([chosen]),
        2 => Node::Null,
        _ => dice.pick(UNDECLARED).into(),
    };
    add(node, selector, value, id!("inline-choice"), WireShape)
}

/// Whether `$schema` and `$uses` are keywords in this value.
fn takes_keywords(typed: &TypedValue<'_>) -> bool {
    typed.path.is_empty()
        && !typed.layers.is_empty()
        && std::ptr::eq(typed.body, typed.schema.resolve(&typed.schema.root).0)
}

fn bad_schema_keyword(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    (takes_keywords(typed) && node.get("$uses").is_none()).then_some(())?;
    let (value, category) = match dice.pick(&["doc.json", "", "/doc", "https://example.com/a doc", "null"]) {
        "null" => (Node::Null, WireShape),
        text => (text.into(), Lexical),
    };
    add(node, "$schema", value, id!("instance-schema-uri"), category)
}

fn bad_uses(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    (takes_keywords(typed) && node.get("$uses").is_none()).then_some(())?;
    node.set("$schema", ID);
    if dice.one_in(chances::BAD_USES_ENTRY) {
        node.set("$uses", Node::array([Node::Null]));
        return broken(id!("uses-value"), WireShape, "/$uses/0");
    }
    add(node, "$uses", "extra0".into(), id!("uses-value"), WireShape)
}

fn unoffered(node: &mut Node, typed: &TypedValue<'_>, dice: &mut Dice<'_, '_>) -> Option<BrokenRule> {
    takes_keywords(typed).then_some(())?;
    let mut uses = if let Some(Node::Array(uses)) = node.remove("$uses") {
        uses
    } else {
        Vec::new()
    };
    let below = child("/$uses", uses.len());
    uses.push(dice.pick(UNDECLARED).into());
    node.set("$schema", ID);
    node.set("$uses", Node::Array(uses));
    broken(id!("uses-offered"), Structural, below)
}

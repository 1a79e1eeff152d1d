//! The ways to spoil one value of a valid instance.

use wirecheck_reference::Category::{self, Lexical, Structural, WireShape};

use super::instance::{Format, Layer, Site, UNDECLARED};
use super::model::{Additional, Edition, Facet, ID, Kind, Scalar, Type, likeness};
use super::primitives::ENCODINGS;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};
use crate::values;

/// Changes the value at a site, or leaves it as it is and says that it does not apply.
type Spoil = fn(&mut Node, &Site<'_>, &mut Dice<'_, '_>) -> Option<Harm>;

pub(super) struct Row {
    name: &'static str,
    /// How often it is chosen: more for a row that stands for many requirements.
    weight: usize,
    spoil: Spoil,
}

/// The error that a spoiled value must draw.
struct Harm {
    requirement: &'static str,
    category: Category,
    /// The pointer from the value to the error.
    below: String,
    /// The requirement by which the broken rule reaches the value.
    through: Option<&'static str>,
}

const fn row(name: &'static str, weight: usize, spoil: Spoil) -> Row {
    Row { name, weight, spoil }
}

pub(super) const FAULTS: &[Row] = &[
    row("wrong-json-type", 16, wrong_kind),
    row("outside-range-or-grammar", 30, outside_range),
    row("bad-encoding", 6, bad_encoding),
    row("time-without-offset", 2, |node, site, dice| {
        no_offset(node, site, dice, Edition::Draft04, id!("time-offset"))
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

/// Forms that the reference accepts with a warning.
pub(super) const DOUBTS: &[Row] = &[
    row("integer-exponent", 1, |node, site, _| {
        let primitive = plain(site)?.primitive;
        (primitive.is_integer() && primitive.kind == Kind::Number).then_some(())?;
        replace(node, Node::number("1e2"), id!("ruling.integer-spelling"), Lexical)
    }),
    row("whole-decimal", 1, |node, site, _| {
        respell(node, site, "decimal", "5", id!("ruling.decimal-fraction"))
    }),
    row("long-fraction", 1, |node, site, _| {
        respell(node, site, "decimal", "0.12345678", id!("ruling.precision-scale"))
    }),
    row("unpadded", 1, |node, site, _| {
        let unpadded = node
            .as_str()
            .filter(|text| is_binary(site) && text.ends_with('='))?
            .replace('=', "");
        replace(node, unpadded, id!("ruling.binary-spelling"), Lexical)
    }),
    row("leap-second", 1, |node, site, _| {
        respell(
            node,
            site,
            "datetime",
            "2019-12-31T23:59:60Z",
            id!("ruling.leap-second"),
        )
    }),
    row("partial-time", 1, |node, site, dice| {
        no_offset(node, site, dice, Edition::March2025, id!("ruling.time-without-offset"))
    }),
];

pub(super) fn choose(table: &'static [Row], dice: &mut Dice<'_, '_>) -> Option<&'static Row> {
    let roll = dice.below(table.iter().map(|row| row.weight).sum());
    table
        .iter()
        .flat_map(|row| std::iter::repeat_n(row, row.weight))
        .nth(roll)
}

impl Row {
    /// Spoils the value at `site` if it can. With the fault come the requirements that lead to it.
    pub(super) fn plant(
        &self,
        document: &mut Node,
        site: &Site<'_>,
        dice: &mut Dice<'_, '_>,
    ) -> Option<(Fault, Vec<&'static str>)> {
        let node = document.at_mut(&site.path)?;
        // Inside a union an open form could be settled by another member, so it is undone.
        let original = site.union.as_ref().map(|_| node.clone());
        let harm = (self.spoil)(node, site, dice)?;
        if let Some(original) = original.filter(|_| harm.requirement.contains(".ruling.")) {
            *node = original;
            return None;
        }
        let fault = match &site.union {
            Some(union) => Fault::new(self.name, id!("union-match"), WireShape, union),
            None => Fault::new(
                self.name,
                harm.requirement,
                harm.category,
                format!("{}{}", site.path, harm.below),
            ),
        };
        Some((fault, site.through.iter().copied().chain(harm.through).collect()))
    }
}

fn harm(requirement: &'static str, category: Category, below: impl Into<String>) -> Option<Harm> {
    Some(Harm {
        requirement,
        category,
        below: below.into(),
        through: None,
    })
}

fn replace(node: &mut Node, value: impl Into<Node>, requirement: &'static str, category: Category) -> Option<Harm> {
    *node = value.into();
    harm(requirement, category, "")
}

fn add(node: &mut Node, name: &str, value: Node, requirement: &'static str, category: Category) -> Option<Harm> {
    node.set(name, value);
    harm(requirement, category, child("", name))
}

fn scalar<'s>(site: &Site<'s>) -> Option<&'s Scalar> {
    if let Type::Primitive(scalar) = site.body {
        Some(scalar)
    } else {
        None
    }
}

fn plain<'s>(site: &Site<'s>) -> Option<&'s Scalar> {
    scalar(site).filter(|scalar| matches!(scalar.facet, Facet::None))
}

fn is_binary(site: &Site<'_>) -> bool {
    scalar(site).is_some_and(|scalar| scalar.primitive.name == "binary")
}

fn respell(node: &mut Node, site: &Site<'_>, name: &str, text: &str, requirement: &'static str) -> Option<Harm> {
    plain(site).filter(|scalar| scalar.primitive.name == name)?;
    replace(node, text, requirement, Lexical)
}

/// Prefers what a lenient validator would coerce: the same value in or out of quotes.
fn wrong_kind(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let others: Vec<_> = Kind::ALL
        .into_iter()
        .filter(|kind| !site.kinds.contains(kind))
        .collect();
    let value = match (dice.choose(&others)?, &*node) {
        (_, Node::Raw(_)) => return None,
        (Kind::String, Node::Number(text)) => text.as_str().into(),
        (Kind::String, _) => dice.pick(&["", "true", "null", "[]"]).into(),
        (Kind::Number, _) => Node::number(dice.below(2)),
        (Kind::Boolean, _) => dice.one_in(2).into(),
        (Kind::Null, _) => Node::Null,
        (Kind::Array, _) => Node::Array(Vec::new()),
        (Kind::Object, _) => Node::Object(Vec::new()),
    };
    replace(node, value, site.body.requirement(), WireShape)
}

fn outside_range(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    // CBOR keeps the value of a number, not its spelling.
    let primitive = scalar(site)
        .filter(|it| site.format == Format::Json || it.primitive.kind == Kind::String)?
        .primitive;
    // In a set, 1.0 could also be a repeat of 1.
    let could_repeat = |value: &Node| site.scope != site.path && matches!(value, Node::Number(it) if it.contains(".0"));
    replace(
        node,
        primitive.bad_value(dice).filter(|value| !could_repeat(value))?,
        primitive.requirement,
        Lexical,
    )
}

fn bad_encoding(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let Facet::Content { encoding, .. } = scalar(site)?.facet else {
        return None;
    };
    let encoding = &ENCODINGS[encoding.unwrap_or_default()];
    match &*node {
        Node::Raw(bytes) => replace(node, encoding.codec.encode(bytes), id!("cbor-binary"), WireShape),
        _ => replace(node, dice.pick(encoding.bad), encoding.requirement, Lexical),
    }
}

fn bytes_for_text(node: &mut Node, site: &Site<'_>, _: &mut Dice<'_, '_>) -> Option<Harm> {
    scalar(site).filter(|_| site.format == Format::Cbor)?;
    replace(node, Node::Raw(node.as_str()?.into()), id!("cbor-binary"), WireShape)
}

fn no_offset(
    node: &mut Node,
    site: &Site<'_>,
    dice: &mut Dice<'_, '_>,
    edition: Edition,
    requirement: &'static str,
) -> Option<Harm> {
    (site.schema.edition == edition).then_some(())?;
    respell(node, site, "time", values::clock(dice), requirement)
}

fn unlisted(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let scalar = scalar(site)?;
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

fn too_long(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let Facet::MaxLength(length) = scalar(site)?.facet else {
        return None;
    };
    replace(
        node,
        dice.pick(&["x", "😀"]).repeat(length + 1),
        id!("ruling.max-length"),
        Structural,
    )
}

fn missing_property(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let layers: Vec<_> = site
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
    Some(Harm {
        through: *joined_by,
        ..harm(requirement, WireShape, "")?
    })
}

/// Takes away the alternative that is there, or adds a second whose type makes a valid value plain.
fn not_one_alternative(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let layers: Vec<_> = site
        .layers
        .iter()
        .filter(|layer| !layer.object.alternatives.is_empty())
        .collect();
    let Layer { object, joined_by } = dice.choose(&layers)?;
    let second = object
        .properties
        .iter()
        .find_map(|(name, body)| match site.schema.resolve(body).0 {
            Type::Primitive(scalar) if object.alternatives.contains(name) && node.get(name).is_none() => {
                Some((name, scalar))
            }
            _ => None,
        });
    match second.filter(|_| !dice.one_in(3)) {
        Some((name, scalar)) => node.set(name, super::instance::primitive(scalar, site.format, dice)),
        None => drop(object.alternatives.iter().find_map(|name| node.remove(name))?),
    }
    Some(Harm {
        through: *joined_by,
        ..harm(id!("required-alternatives"), WireShape, "")?
    })
}

fn additional_property(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let Additional::Allowed(false) = site.additional()? else {
        return None;
    };
    let name = if dice.one_in(4) {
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

fn repeated_element(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let (Type::Set(_), Node::Array(elements)) = (site.body, node) else {
        return None;
    };
    let mut copy = dice.choose(elements)?.clone();
    if let Node::Object(members) = &mut copy {
        members.reverse();
    }
    elements.push(copy);
    harm(id!("set-unique"), Structural, child("", elements.len() - 1))
}

fn bad_key(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let (Type::Map(_), Edition::March2025, Node::Object(entries)) = (site.body, site.schema.edition, node) else {
        return None;
    };
    let key = dice.pick(&["a b", "", "-a", ".a", "é", "a\n", "a/b~c", "a:b", "٣"]);
    entries.last_mut()?.0 = key.to_owned();
    harm(id!("map-key"), Lexical, child("", key))
}

fn wrong_length(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let (Type::Tuple(_), Node::Array(elements)) = (site.body, node) else {
        return None;
    };
    let last = elements.pop()?;
    if dice.one_in(2) {
        elements.extend([last.clone(), last]);
    }
    harm(id!("tuple-length"), WireShape, "")
}

fn bad_tag(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let (Type::TaggedChoice(_), Node::Object(members)) = (site.body, node) else {
        return None;
    };
    let name = dice.pick(UNDECLARED);
    match dice.below(3) {
        0 => members.clear(),
        1 => members.push((name.to_owned(), Node::Null)),
        _ => {
            members.first_mut()?.0 = name.to_owned();
            return harm(id!("tagged-choice"), WireShape, child("", name));
        }
    }
    harm(id!("tagged-choice"), WireShape, "")
}

fn bad_selector(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    let Type::InlineChoice { selector, .. } = site.body else {
        return None;
    };
    let chosen = node.remove(selector)?;
    let value = match dice.below(4) {
        0 => return harm(id!("inline-choice"), WireShape, ""),
        1 => Node::array([chosen]),
        2 => Node::Null,
        _ => dice.pick(UNDECLARED).into(),
    };
    add(node, selector, value, id!("inline-choice"), WireShape)
}

/// Whether `$schema` and `$uses` are keywords at this site.
fn takes_keywords(site: &Site<'_>) -> bool {
    site.path.is_empty() && site.union.is_none() && !site.layers.is_empty()
}

fn bad_schema_keyword(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    (takes_keywords(site) && node.get("$uses").is_none()).then_some(())?;
    let (value, category) = match dice.pick(&["doc.json", "", "/doc", "https://example.com/a doc", "null"]) {
        "null" => (Node::Null, WireShape),
        text => (text.into(), Lexical),
    };
    add(node, "$schema", value, id!("instance-schema-uri"), category)
}

fn bad_uses(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    (takes_keywords(site) && node.get("$uses").is_none()).then_some(())?;
    node.set("$schema", ID);
    if dice.one_in(2) {
        node.set("$uses", Node::array([Node::Null]));
        return harm(id!("uses-value"), WireShape, "/$uses/0");
    }
    add(node, "$uses", "extra0".into(), id!("uses-value"), WireShape)
}

fn unoffered(node: &mut Node, site: &Site<'_>, dice: &mut Dice<'_, '_>) -> Option<Harm> {
    takes_keywords(site).then_some(())?;
    let mut uses = if let Some(Node::Array(uses)) = node.remove("$uses") {
        uses
    } else {
        Vec::new()
    };
    let below = child("/$uses", uses.len());
    uses.push(dice.pick(UNDECLARED).into());
    node.set("$schema", ID);
    node.set("$uses", Node::Array(uses));
    harm(id!("uses-offered"), Structural, below)
}

//! The ways in which a document's ids can be wrong (§7).

use wirecheck_reference::Category::{self, Lexical, Structural, WireShape};

use super::graph::{Graph, Item, mark};
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};
use crate::values;

pub(super) const DUPLICATE_ID: &str = "graph-json.duplicate-id";
const ID_INTEGER: &str = "graph-json.id-integer";
const ID_POSITIVE: &str = "graph-json.id-positive";
const ID_RANGE: &str = "graph-json.id-range";

/// A fault's name, requirement and category, and a function from a good id to a bad one. Most bad ids are such that
/// a lax decoder would turn them back into the good one, by converting, cutting or wrapping, and so accept them.
type BadId = (&'static str, &'static str, Category, fn(i128) -> Node);

const BAD_IDS: &[BadId] = &[
    ("id-zero", ID_POSITIVE, Lexical, |_| Node::number(0)),
    ("id-negative", ID_POSITIVE, Lexical, |id| Node::number(-id)),
    ("id-negative-zero", ID_POSITIVE, Lexical, |_| Node::number("-0")),
    ("id-negative-wraps", ID_POSITIVE, Lexical, |id| {
        Node::number(id - (1 << 32))
    }),
    ("id-one-above-range", ID_RANGE, Lexical, |_| Node::number(1_u32 << 31)),
    ("id-wraps-31-bits", ID_RANGE, Lexical, |id| Node::number(id + (1 << 31))),
    ("id-wraps-32-bits", ID_RANGE, Lexical, |id| Node::number(id + (1 << 32))),
    ("id-wraps-64-bits", ID_RANGE, Lexical, |id| Node::number(id + (1 << 64))),
    ("id-large-exponent", ID_RANGE, Lexical, |id| {
        Node::number(format!("{id}e10"))
    }),
    ("id-infinite", ID_RANGE, Lexical, |id| Node::number(format!("{id}e400"))),
    ("id-fraction", ID_INTEGER, Lexical, |id| {
        Node::number(format!("{}.75", id - 1))
    }),
    ("id-fraction-by-exponent", ID_INTEGER, Lexical, |id| {
        Node::number(format!("{}e-1", id.min(1 << 30) * 10 + 1))
    }),
    ("id-string", ID_INTEGER, WireShape, |id| id.to_string().into()),
    ("id-unescaped-data", ID_INTEGER, WireShape, |_| "text".into()),
    ("id-true", ID_INTEGER, WireShape, |_| true.into()),
    ("id-false", ID_INTEGER, WireShape, |_| false.into()),
    ("id-null", ID_INTEGER, WireShape, |_| Node::Null),
    ("id-array", ID_INTEGER, WireShape, |id| Node::array([Node::number(id)])),
    ("id-object", ID_INTEGER, WireShape, |_| Node::Object(Vec::new())),
];

const TINY_FRACTION: BadId = ("id-tiny-fraction", "graph-json.ruling.id-spelling", Lexical, |id| {
    Node::number(format!("{id}.00000000000000000001"))
});

#[derive(Clone, Copy)]
enum Planting {
    BadId,
    TwoOwners,
    SelfReferenceWithMember,
    DanglingReference,
    TinyFraction,
}

/// The last two are open points, so they are rare.
const PLANTINGS: &[(usize, Planting)] = &[
    (38, Planting::BadId),
    (10, Planting::TwoOwners),
    (10, Planting::SelfReferenceWithMember),
    (1, Planting::DanglingReference),
    (1, Planting::TinyFraction),
];
/// In one owner in so many, the other member has an escaped key.
const ESCAPED_MEMBER: usize = 6;
/// One pair of rival owners in so many are equal, so that a decoder which compares them sees no clash.
const EQUAL_OWNERS: usize = 3;
/// One pair of rival owners in so many has a reference to it.
const REFERENCE_TO_RIVALS: usize = 3;

/// Plants `count` faults, each with an id of its own, so that none bears on another.
pub(super) fn plant(graph: &mut Graph, dice: &mut Dice<'_, '_>, count: usize) {
    for _ in 0..count {
        match dice.weighted(PLANTINGS) {
            Planting::BadId => bad_id(dice.pick(BAD_IDS), graph, dice),
            Planting::TwoOwners => two_owners(graph, dice),
            // The reference looks for this only in a document with no other error.
            Planting::DanglingReference if count == 1 => dangling_reference(graph, dice),
            Planting::TinyFraction => bad_id(TINY_FRACTION, graph, dice),
            Planting::SelfReferenceWithMember | Planting::DanglingReference => self_reference_with_member(graph, dice),
        }
    }
}

fn insert_anywhere(graph: &mut Graph, item: Item, dice: &mut Dice<'_, '_>) {
    let host = graph.any_node(dice);
    graph.insert(host, item, dice);
}

/// An object with `"#"` and one other member.
fn owner(id: Node, dice: &mut Dice<'_, '_>) -> Node {
    let key = if dice.one_in(ESCAPED_MEMBER) {
        "##"
    } else {
        values::name(dice)
    };
    let mut members = [("#", id), (key, values::scalar(dice))];
    dice.shuffle(&mut members);
    Node::object(members)
}

/// Plants a bad id: either in an owner, or in a reference to an owner that has the good id.
fn bad_id((name, requirement, category, spoil): BadId, graph: &mut Graph, dice: &mut Dice<'_, '_>) {
    let id = graph.fresh_id();
    let object = if dice.coin() {
        insert_anywhere(graph, Item::Planted(owner(Node::number(id), dice), None), dice);
        mark(spoil(id.into()))
    } else {
        owner(spoil(id.into()), dice)
    };
    insert_anywhere(
        graph,
        Item::Planted(object, Some(Fault::new(name, requirement, category, "/#"))),
        dice,
    );
}

fn two_owners(graph: &mut Graph, dice: &mut Dice<'_, '_>) {
    let id = graph.fresh_id();
    let first = owner(Node::number(id), dice);
    let second = if dice.one_in(EQUAL_OWNERS) {
        first.clone()
    } else {
        owner(Node::number(id), dice)
    };
    for object in [first, second] {
        insert_anywhere(graph, Item::Rival { id, object }, dice);
    }
    if dice.one_in(REFERENCE_TO_RIVALS) {
        insert_anywhere(graph, Item::Planted(mark(Node::number(id)), None), dice);
    }
}

/// The fault of the later of [`two_owners`], which is at `path`.
pub(super) fn second_owner(path: &str) -> Fault {
    Fault::new("two-owners", DUPLICATE_ID, Structural, child(path, "#"))
}

fn self_reference_with_member(graph: &mut Graph, dice: &mut Dice<'_, '_>) {
    let mut host = graph.any_node(dice);
    let lineage = std::iter::successors(Some(host), |&node| graph.nodes[node].parent);
    let objects: Vec<_> = lineage.filter(|&node| !graph.nodes[node].is_array).collect();
    let target = dice.choose(&objects).copied().unwrap_or_else(|| {
        host = graph.add_child(host, false, dice);
        host
    });
    let reference = owner(Node::number(graph.own(target)), dice);
    let fault = Fault::new(
        "self-reference-with-member",
        "graph-json.ref-extra-keys",
        Structural,
        "/#",
    );
    graph.insert(host, Item::Planted(reference, Some(fault)), dice);
}

fn dangling_reference(graph: &mut Graph, dice: &mut Dice<'_, '_>) {
    // The first id may be 1, which alone would mean the root.
    graph.fresh_id();
    let reference = mark(Node::number(graph.fresh_id()));
    let fault = Fault::new(
        "dangling-reference",
        "graph-json.ruling.dangling-reference",
        Structural,
        "",
    );
    let host = graph.any_node(dice);
    graph.insert_past_head(host, Item::Planted(reference, Some(fault)), dice);
}

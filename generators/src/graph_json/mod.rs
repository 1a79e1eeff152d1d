//! Graph-JSON: node tables to round-trip, documents to inflate, and documents with bad ids.

mod document;
mod faults;
mod graph;

use wirecheck_model::Operation;

use self::document::Document;
use self::graph::{Graph, Item};
use crate::dice::Dice;
use crate::draft::Draft;
use crate::node::Node;
use crate::spelling::Spelling;
use crate::values;

/// What a case without faults asks for.
#[derive(Clone, Copy)]
enum Task {
    RoundTripShared,
    RoundTripDoubling,
    RoundTripTree,
    InflateTree,
    EncodeTree,
    InflatePrimitive,
    InflateShared,
    InflateOpenForm,
}

/// Most are round trips with shared nodes, since only those test what the format is for.
const TASKS: &[(usize, Task)] = &[
    (20, Task::RoundTripShared),
    (2, Task::RoundTripDoubling),
    (2, Task::RoundTripTree),
    (6, Task::InflateTree),
    (3, Task::EncodeTree),
    (1, Task::InflatePrimitive),
    (4, Task::InflateShared),
    (2, Task::InflateOpenForm),
];
/// One faulty document in so many has shared nodes. A decoder may reject those for how their owners are marked,
/// which would hide that it missed the fault.
const SHARING_BESIDE_FAULTS: usize = 4;

pub(crate) fn draft(_edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let mut graph = Graph::tree(dice);
    if faults > 0 {
        return faulty(graph, dice, faults);
    }
    let task = dice.weighted(TASKS);
    match task {
        Task::RoundTripShared | Task::InflateShared => graph.share(dice),
        Task::RoundTripDoubling => graph.double(dice),
        _ => {}
    }
    match task {
        Task::RoundTripShared | Task::RoundTripDoubling | Task::RoundTripTree => round_trip(&graph),
        Task::InflateTree | Task::InflateShared => inflation(&graph, dice),
        Task::EncodeTree => encoding(&graph, dice),
        Task::InflatePrimitive => primitive(dice),
        Task::InflateOpenForm => open_form(graph, dice),
    }
}

/// The implementation reads a document and writes it again.
fn encoding(graph: &Graph, dice: &mut Dice<'_, '_>) -> Draft {
    let document = Document::write(graph, dice);
    let requirement = if document.has_escapes {
        "graph-json.escape"
    } else {
        "graph-json.plain-json"
    };
    let mut draft = Draft::new(document.root, requirement);
    draft.settings.operations = vec![Operation::Encode];
    draft
}

/// The implementation deflates a node table, and inflates its own text.
fn round_trip(graph: &Graph) -> Draft {
    let shares = graph.nodes.iter().any(|node| node.id.is_some());
    let requirement = if shares {
        "graph-json.round-trip-identity"
    } else {
        "graph-json.round-trip-structure"
    };
    let mut draft = Draft::new(graph.table(), requirement);
    draft.settings.operations = vec![Operation::Deflate];
    draft.settings.then = Some(Operation::Inflate);
    if shares {
        draft
            .settings
            .requirements
            .push("graph-json.ruling.identity-over-forms".to_owned());
    }
    // The table is read by the adapter, not by the implementation.
    draft.takes_syntax_faults = false;
    draft
}

/// A document with the table that it stands for. It is open if it has any id.
fn inflation(graph: &Graph, dice: &mut Dice<'_, '_>) -> Draft {
    let document = Document::write(graph, dice);
    let requirement = if document.has_escapes {
        "graph-json.unescape"
    } else {
        "graph-json.plain-json"
    };
    let mut draft = inflating(document.root, &graph.table(), requirement, dice);
    draft.open_ruling = document.convention.map(document::Convention::ruling);
    draft
}

fn inflating(document: Node, table: &Node, requirement: &str, dice: &mut Dice<'_, '_>) -> Draft {
    let mut draft = Draft::new(document, requirement);
    draft.settings.operations = vec![Operation::Inflate];
    draft.settings.output = Some(Spelling::PLAIN.write(table, dice));
    draft
}

/// A graph with no node.
fn primitive(dice: &mut Dice<'_, '_>) -> Draft {
    let root = values::scalar(dice);
    let table = Node::object([("root", root.clone()), ("nodes", Node::Array(Vec::new()))]);
    inflating(root, &table, "graph-json.primitives", dice)
}

/// A tree with one open form that the reference accepts.
fn open_form(mut graph: Graph, dice: &mut Dice<'_, '_>) -> Draft {
    let (item, ruling) = match dice.below(3) {
        0 => (
            Item::Alias {
                target: 0,
                written: graph::mark(Node::number(1)),
            },
            "graph-json.ruling.root-reference",
        ),
        1 => {
            let id = Node::number(format!(
                "{}{}",
                graph.own(0),
                dice.pick(&[".0", "e0", ".00E+0", "0e-1"])
            ));
            (
                Item::Alias {
                    target: 0,
                    written: graph::mark(id),
                },
                "graph-json.ruling.id-spelling",
            )
        }
        _ => {
            let number = dice.pick(&["9007199254740993", "-18446744073709551616", "1e400", "1e-400"]);
            (Item::Primitive(Node::number(number)), "graph-json.ruling.number-range")
        }
    };
    let host = graph.any_node(dice);
    graph.insert_past_head(host, item, dice);
    let mut draft = inflation(&graph, dice);
    draft.open_ruling = Some(ruling);
    draft
}

fn faulty(mut graph: Graph, dice: &mut Dice<'_, '_>, count: usize) -> Draft {
    faults::plant(&mut graph, dice, count);
    if dice.one_in(SHARING_BESIDE_FAULTS) {
        graph.share(dice);
    }
    let document = Document::write(&graph, dice);
    let mut draft = Draft::new(document.root, "graph-json.plain-json");
    // Of two owners the later one draws the error, so members must stay in order.
    draft.spelling.order = !document
        .faults
        .iter()
        .any(|fault| fault.requirement == faults::DUPLICATE_ID);
    draft.faults = document.faults;
    draft
}

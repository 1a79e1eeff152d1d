//! Faults in the JSON text itself, which apply to every spec.
//!
//! Where it can, a fault is a slip that a lenient reader would forgive and read as the valid document.

use wirecheck_reference::Category;

use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::Node;

/// Respells one value, given its right text, or says that it does not apply.
type Slip = fn(&Node, &[u8], &mut Dice<'_, '_>) -> Option<Vec<u8>>;

fn inside_string(node: &Node, text: &[u8], insert: &[u8]) -> Option<Vec<u8>> {
    node.as_str().map(|_| [&text[..1], insert, &text[1..]].concat())
}

const SLIPS: &[(&str, &str, Slip)] = &[
    ("comment", "json.white-space", |_, text, dice| {
        Some([dice.pick(&["/**/", "//\n"]).as_bytes(), text].concat())
    }),
    ("foreign-space", "json.white-space", |_, text, dice| {
        Some([dice.pick(&["\u{C}", "\u{B}", "\u{A0}", "\u{2028}"]).as_bytes(), text].concat())
    }),
    ("trailing-comma", "json.structure", |node, text, _| {
        let filled =
            matches!(node, Node::Array(all) if !all.is_empty()) || matches!(node, Node::Object(all) if !all.is_empty());
        let (closer, contents) = text.split_last().filter(|_| filled)?;
        Some([contents, &[b',', *closer]].concat())
    }),
    ("capital-literal", "json.literal", |node, text, _| {
        matches!(node, Node::Null | Node::Bool(_)).then(|| text.to_ascii_uppercase())
    }),
    ("malformed-number", "json.number", |node, _, dice| {
        matches!(node, Node::Number(_)).then(|| dice.pick(&["01", "+1", "1.", ".5", "1e", "-"]).into())
    }),
    ("not-a-number", "json.number", |node, _, dice| {
        matches!(node, Node::Number(_) | Node::Null).then(|| dice.pick(&["NaN", "Infinity", "-Infinity"]).into())
    }),
    ("single-quotes", "json.string", |node, _, _| {
        node.as_str().map(|text| format!("'{text}'").into())
    }),
    ("raw-control", "json.string", |node, text, dice| {
        inside_string(node, text, &[dice.pick(b"\t\n\x01\x1F")])
    }),
    ("unknown-escape", "json.escape", |node, text, dice| {
        inside_string(node, text, dice.pick(&[r"\x41", r"\'", r"\u12G4"]).as_bytes())
    }),
    ("not-utf-8", "json.utf-8", |node, text, dice| {
        inside_string(
            node,
            text,
            dice.pick(&[
                &b"\xE9 "[..],
                b"\xC0\xAF",
                b"\xED\xA0\x80",
                b"\xF4\x90\x80\x80",
                b"\x80",
            ]),
        )
    }),
];

/// The text of `document`, as `write` spells it, with one fault.
pub(crate) fn damage(
    mut document: Node,
    dice: &mut Dice<'_, '_>,
    write: impl Fn(&Node) -> Vec<u8>,
) -> (Vec<u8>, Fault) {
    let fault = |name, requirement| Fault::new(name, requirement, Category::Syntax, "");
    if let Some(&(name, requirement, slip)) = SLIPS.get(dice.below(SLIPS.len() + 2)) {
        let mut places = document.walk();
        dice.shuffle(&mut places);
        let slipped = places
            .into_iter()
            .find_map(|(path, node)| Some((path, slip(node, write(node).trim_ascii(), dice)?)));
        if let Some((path, bytes)) = slipped
            && let Some(node) = document.at_mut(&path)
        {
            *node = Node::Raw(bytes);
            return (write(&document), fault(name, requirement));
        }
    }
    let text = write(&document);
    // Cut before a comma or a closing bracket, the text has nothing wrong but that it stops.
    let cuts: Vec<_> = structural_offsets(text.trim_ascii_end()).collect();
    match dice.choose(&cuts).filter(|_| dice.one_in(2)) {
        Some(&cut) => (text[..cut].to_vec(), fault("truncated", "json.structure")),
        None => (
            [&text, dice.pick(&[" {}", " ]", " x", "\n1"]).as_bytes()].concat(),
            fault("trailing-text", "json.one-value"),
        ),
    }
}

/// The offset of each comma and closing bracket that is not in a string.
fn structural_offsets(text: &[u8]) -> impl Iterator<Item = usize> {
    let (mut in_string, mut escaped) = (false, false);
    (0..text.len()).filter(move |&at| {
        in_string ^= text[at] == b'"' && !escaped;
        escaped = text[at] == b'\\' && !escaped;
        !in_string && matches!(text[at], b',' | b']' | b'}')
    })
}

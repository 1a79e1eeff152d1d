//! Faults in the JSON text itself, which apply to every spec.
//!
//! Where it can, a fault is one that a lenient reader would forgive, reading the text as the valid document.

use wirecheck_reference::Category;

use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::Node;

/// Respells one value, given its right text, or says that it does not apply.
type Respelling = fn(&Node, &[u8], &mut Dice<'_, '_>) -> Option<Vec<u8>>;

fn inside_string(node: &Node, text: &[u8], insert: &[u8]) -> Option<Vec<u8>> {
    node.as_str().map(|_| [&text[..1], insert, &text[1..]].concat())
}

const RESPELLINGS: &[(&str, &str, Respelling)] = &[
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

/// A fault at the end of the text is so many times as likely as each of [`RESPELLINGS`].
const WHOLE_TEXT_WEIGHT: usize = 2;

/// The text of `document`, as `write` spells it, with one fault.
pub(crate) fn write_with_fault(
    mut document: Node,
    dice: &mut Dice<'_, '_>,
    write: impl Fn(&Node) -> Vec<u8>,
) -> (Vec<u8>, Fault) {
    let fault = |name, requirement| Fault::new(name, requirement, Category::Syntax, "");
    if let Some(&(name, requirement, respell)) = RESPELLINGS.get(dice.below(RESPELLINGS.len() + WHOLE_TEXT_WEIGHT)) {
        let mut nodes = document.walk();
        dice.shuffle(&mut nodes);
        let respelled = nodes
            .into_iter()
            .find_map(|(path, node)| Some((path, respell(node, write(node).trim_ascii(), dice)?)));
        if let Some((path, bytes)) = respelled
            && let Some(node) = document.at_mut(&path)
        {
            *node = Node::Raw(bytes);
            return (write(&document), fault(name, requirement));
        }
    }
    let text = write(&document);
    // A cut just before a comma or a closing bracket leaves every token whole, so the early end is the only fault.
    let cuts: Vec<_> = structural_offsets(text.trim_ascii_end()).collect();
    match dice.choose(&cuts).filter(|_| dice.coin()) {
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

//! Writes an instance as CBOR, as §5 maps it.

use ciborium_ll::{Encoder, Header, simple};

use super::chances;
use crate::dice::Dice;
use crate::node::Node;

/// A [`Node::Raw`] becomes a byte string. Some arrays and maps get an indefinite length.
pub(super) fn encode(node: &Node, dice: &mut Dice<'_, '_>) -> Vec<u8> {
    let mut container = |header: fn(Option<usize>) -> Header, length: usize, items: &[&Node]| {
        let length = (!dice.one_in(chances::INDEFINITE_LENGTH)).then_some(length);
        let mut bytes = head(header(length));
        items.iter().for_each(|item| bytes.extend(encode(item, dice)));
        bytes.extend(if length.is_none() {
            head(Header::Break)
        } else {
            Vec::new()
        });
        bytes
    };
    match node {
        Node::Null => head(Header::Simple(simple::NULL)),
        Node::Bool(value) => head(Header::Simple(if *value { simple::TRUE } else { simple::FALSE })),
        Node::Number(text) => head(match (text.parse::<u64>(), text.parse::<i64>()) {
            (Ok(value), _) => Header::Positive(value),
            (_, Ok(value)) if value < 0 => Header::Negative(value.unsigned_abs() - 1),
            _ => Header::Float(text.parse().unwrap_or_default()),
        }),
        Node::String(text) => [&head(Header::Text(Some(text.len()))), text.as_bytes()].concat(),
        Node::Raw(bytes) => [&head(Header::Bytes(Some(bytes.len()))), bytes.as_slice()].concat(),
        Node::Array(elements) => container(Header::Array, elements.len(), &Vec::from_iter(elements)),
        Node::Object(members) => {
            let keys: Vec<Node> = members.iter().map(|(name, _)| name.as_str().into()).collect();
            let items: Vec<_> = keys
                .iter()
                .zip(members)
                .flat_map(|(key, (_, value))| [key, value])
                .collect();
            container(Header::Map, members.len(), &items)
        }
    }
}

fn head(header: Header) -> Vec<u8> {
    // The longest head is nine bytes, so the write cannot fail.
    let mut bytes = [0; 9];
    let mut room = bytes.as_mut_slice();
    _ = Encoder::from(&mut room).push(header);
    let unused = room.len();
    bytes[..bytes.len() - unused].to_vec()
}

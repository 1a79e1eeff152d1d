//! Draws primitive types with their Core keywords, and values of them.

use super::binary::{COMPRESSIONS, ENCODINGS};
use super::chances;
use super::model::{Edition, Facet, Format, Scalar, distinct};
use super::primitives::{JsonType, PRIMITIVES, Primitive};
use crate::dice::Dice;
use crate::node::Node;
use crate::values;

pub(super) fn primitive(edition: Edition, dice: &mut Dice<'_, '_>) -> &'static Primitive {
    let known = PRIMITIVES.len() - usize::from(edition == Edition::March2025);
    // The two types with keywords of their own come up more often.
    match dice.below(8) {
        0 => &PRIMITIVES[0],
        1 => &PRIMITIVES[4],
        _ => &PRIMITIVES[dice.below(known)],
    }
}

pub(super) fn scalar(edition: Edition, dice: &mut Dice<'_, '_>) -> Scalar {
    let primitive = primitive(edition, dice);
    // A float that has one shortest spelling is the same number in a schema and in CBOR.
    let listed = |dice: &mut Dice<'_, '_>| match primitive.kind {
        JsonType::Number if !primitive.is_integer() => Node::number(dice.pick(&["0.5", "-2.25", "7"])),
        _ => primitive.value(dice),
    };
    let facet = match (primitive.name, dice.below(10)) {
        ("binary", roll) => Facet::Content {
            encoding: (roll > 1).then(|| dice.below(ENCODINGS.len())),
            compression: dice
                .one_in(chances::CONTENT_KEYWORD)
                .then(|| dice.below(COMPRESSIONS.len())),
            media_type: dice
                .one_in(chances::CONTENT_KEYWORD)
                .then(|| dice.pick(&["application/octet-stream", "model/vnd.Ex-2+zip"])),
        },
        ("string", 5..8) => Facet::MaxLength(dice.between(1, 24)),
        ("number" | "decimal", 6) => Facet::Digits(34, 7),
        ("number" | "decimal", 7) => Facet::Digits(38, 10),
        (_, 8) => Facet::Const(listed(dice)),
        (_, 9) => Facet::Enum(distinct(dice.several(2, 4, |dice, _| listed(dice)))),
        _ => Facet::None,
    };
    Scalar { primitive, facet }
}

/// A value that conforms to `scalar`.
pub(super) fn value(scalar: &Scalar, format: Format, dice: &mut Dice<'_, '_>) -> Node {
    let (encoding, compression) = match &scalar.facet {
        Facet::Const(value) => return value.clone(),
        Facet::Enum(values) => return values[dice.below(values.len())].clone(),
        Facet::MaxLength(length) => {
            let text = values::text(dice);
            return if text.len() <= *length && dice.one_in(chances::SHORTER_THAN_MAX_LENGTH) {
                text
            } else {
                "x".repeat(*length)
            }
            .into();
        }
        Facet::Content {
            encoding, compression, ..
        } => (*encoding, *compression),
        _ if scalar.primitive.name == "binary" => (None, None),
        _ => return scalar.primitive.value(dice),
    };
    let bytes = match compression {
        Some(index) => COMPRESSIONS[index].1.to_vec(),
        None => (0..dice.below(7)).map(|_| dice.pick(b"a\0\xFF\xFB\xEF\xBE")).collect(),
    };
    match format {
        Format::Json => ENCODINGS[encoding.unwrap_or_default()].codec.encode(&bytes).into(),
        Format::Cbor => Node::Raw(bytes),
    }
}

//! Between the wire form and the decoded value. Neither direction checks anything.

use super::artifacts::ARTIFACT;
use super::edition::Edition;
use super::nfc::normalise;
use super::node::{Count, List, Node, Object};
use super::notation::{Presence, Production, Shape, is_extension};
use super::numbers::{MAX_SAFE, Natural};
use crate::json::{Value, Writer};
use crate::stack::descend;
use crate::{Limit, Limits, Refusal};

/// Builds the value of a document that is known to be valid.
pub(super) fn read(root: Value<'_>, edition: Edition, limits: &Limits) -> Result<Object, Refusal> {
    limits.decodable(root)?;
    Reader {
        edition,
        limits,
        digits: 0,
    }
    .object(root, &ARTIFACT)
}

struct Reader<'l> {
    edition: Edition,
    limits: &'l Limits,
    /// The digits of all big counts so far. An exponent can stand for a great many.
    digits: usize,
}

impl Reader<'_> {
    fn node(&mut self, value: Value<'_>, production: &'static Production) -> Result<Node, Refusal> {
        Ok(match production.shape {
            Shape::Boolean => Node::Boolean(value.as_bool() == Some(true)),
            Shape::Count => Node::Count(self.count(value)?),
            Shape::Text(_) | Shape::Enumeration(_) => normalise(value.as_str().unwrap_or_default()).into_owned().into(),
            Shape::Array { of, .. } => {
                let mut list = value
                    .elements()
                    .map(|element| self.node(element, of))
                    .collect::<Result<List, _>>()?;
                list.shrink_to_fit();
                list.into()
            }
            Shape::Object { .. } | Shape::Union { .. } => descend(|| self.object(value, production))?.into(),
        })
    }

    fn object(&mut self, value: Value<'_>, expected: &'static Production) -> Result<Object, Refusal> {
        let production = expected.of(value, self.edition).unwrap_or(expected);
        let mut object = match production.shape {
            Shape::Object { tagged: true, .. } => Object::tagged(production.name),
            _ => Object::new(),
        };
        for member in value.members() {
            if let Some(slot) = production.slot(&member.name, self.edition)
                && !(slot.presence == Presence::OmittedIfEmpty && member.value.is_empty())
            {
                object.insert(slot.name, self.node(member.value, slot.production)?);
            }
        }
        object.shrink_to_fit();
        Ok(object)
    }

    fn count(&mut self, value: Value<'_>) -> Result<Count, Refusal> {
        match Natural::read(value).unwrap_or(Natural::Safe(0)) {
            Natural::Safe(count) => Ok(count.into()),
            Natural::Big(count) => {
                let length = usize::try_from(count.exponent).unwrap_or(usize::MAX);
                self.digits = self.digits.saturating_add(length);
                Refusal::above(Limit::NumberLength, self.limits.max_number_length, length)?;
                Refusal::above(Limit::Bytes, self.limits.max_bytes, self.digits)?;
                let zeros = "0".repeat(length.saturating_sub(count.digits.len()));
                Ok(Count(count.digits + &zeros))
            }
        }
    }
}

/// Writes an artifact in NFC, with `kind` first and the other properties in the grammar's order.
///
/// What the grammar does not know is written too, so that a check of the text finds it where it would stand.
pub(super) fn write(artifact: &Object, edition: Edition, limits: &Limits) -> String {
    let mut out = Writer::pretty_within(limits.max_bytes);
    write_object(&mut out, artifact, Some(&ARTIFACT), edition);
    out.finish()
}

fn write_node(out: &mut Writer, node: &Node, expected: Option<&'static Production>, edition: Edition) {
    match node {
        Node::Boolean(truth) => out.raw(if *truth { "true" } else { "false" }),
        // §5.1 writes a big count as a string. In a slot that takes no count it stays a number, so that the check
        // of the text reports it.
        Node::Count(count) if count.to_u64().is_none_or(|count| count > MAX_SAFE) => match expected {
            Some(Production {
                shape: Shape::Count, ..
            }) => out.string(&count.0),
            _ => out.raw(&count.0),
        },
        Node::Count(count) => out.raw(&count.0),
        Node::String(text) => out.string(&normalise(text.into())),
        Node::List(list) => descend(|| {
            out.open('[');
            list.iter()
                .for_each(|element| write_node(out, element, expected.and_then(Production::element), edition));
            out.close(']');
        }),
        Node::Object(object) => descend(|| write_object(out, object, expected, edition)),
    }
}

fn write_object(out: &mut Writer, object: &Object, expected: Option<&'static Production>, edition: Edition) {
    let production = expected.map(|it| object.kind().and_then(|kind| it.variant(kind, edition)).unwrap_or(it));
    let declared = (production.into_iter().flat_map(|production| production.slots(edition)))
        .filter_map(|slot| Some((slot, object.get(slot.name)?)))
        .filter(|(slot, node)| slot.presence != Presence::OmittedIfEmpty || node.as_list() != Some(&[]))
        .map(|(slot, node)| (slot.name, node, Some(slot.production)));
    let is_undeclared = |name: &str| {
        name != "kind" && !is_extension(name) && production.is_none_or(|it| it.slot(name, edition).is_none())
    };
    let undeclared = object
        .iter()
        .filter(|(name, _)| is_undeclared(name))
        .map(|(name, node)| (name, node, None));
    out.open('{');
    for (name, node, expected) in object
        .get("kind")
        .map(|kind| ("kind", kind, None))
        .into_iter()
        .chain(declared)
        .chain(undeclared)
    {
        out.name(name);
        write_node(out, node, expected, edition);
    }
    out.close('}');
}

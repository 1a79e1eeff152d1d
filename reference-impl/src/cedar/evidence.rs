//! How much of a document is in an edition's vocabulary. Documents do not say which edition they follow.

use super::artifacts::ARTIFACT;
use super::edition::Edition;
use super::notation::{Production, Shape};
use crate::json::{Kind, Value};
use crate::stack::{descend, with_room_for};

/// The kinds, properties and enum tokens of a document that `edition` has where they stand.
pub(super) fn count(root: Value<'_>, edition: Edition) -> usize {
    with_room_for(root.document_depth(), || known(root, &ARTIFACT, edition))
}

fn known(value: Value<'_>, expected: &'static Production, edition: Edition) -> usize {
    match (&expected.shape, value.kind()) {
        (Shape::Enumeration(tokens), _) => usize::from(value.as_str().is_some_and(|token| tokens.contains(&&*token))),
        (Shape::Array { of, .. }, Kind::Array) => value.elements().map(|element| known(element, of, edition)).sum(),
        (_, Kind::Object) => expected.of(value, edition).map_or(0, |production| {
            let properties = value.members().filter_map(|member| {
                let slot = production.slot(&member.name, edition)?;
                Some(1 + descend(|| known(member.value, slot.production, edition)))
            });
            1 + properties.sum::<usize>()
        }),
        _ => 0,
    }
}

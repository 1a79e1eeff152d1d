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
        (_, Kind::Object) => match expected.of(value, edition) {
            Some(production) => {
                let properties = value.members().filter_map(|member| {
                    let slot = production.slot(&member.name, edition)?;
                    Some(1 + descend(|| known(member.value, slot.production, edition)))
                });
                1 + properties.sum::<usize>()
            }
            None if Edition::ALL
                .into_iter()
                .any(|other| expected.of(value, other).is_some()) =>
            {
                0
            }
            // Its kind is misspelled or missing, but its properties may still show the edition.
            None => {
                let is_known = |name: &str| {
                    expected
                        .variants(edition)
                        .any(|variant| variant.slot(name, edition).is_some())
                };
                value.members().filter(|member| is_known(&member.name)).count()
            }
        },
        _ => 0,
    }
}

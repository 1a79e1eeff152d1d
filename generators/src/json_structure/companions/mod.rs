//! What the five companion specs add to a generated schema.

mod annotations;
mod collections;
mod constrained;
mod import;
mod numbers;
mod strings;
mod switches;

pub(super) use self::annotations::annotate;
pub(super) use self::constrained::Constrained;
pub(super) use self::import::Import;
pub(super) use self::switches::{Companion, Companions};
use super::chances;
use crate::dice::Dice;

type Draw = fn(&mut Dice<'_, '_>) -> Constrained;

/// Each way to draw a type, with the companion whose keywords it has.
const DRAWS: &[(Companion, Draw)] = &[
    (Companion::Validation, numbers::bounded),
    (Companion::Validation, numbers::bounded),
    (Companion::Validation, numbers::multiple),
    (Companion::Validation, strings::min_length),
    (Companion::Validation, strings::pattern),
    (Companion::Validation, strings::format),
    (Companion::Validation, collections::counted),
    (Companion::Validation, collections::counted),
    (Companion::Validation, collections::unique),
    (Companion::Validation, collections::containing),
    (Companion::Validation, collections::dependent),
    (Companion::Validation, collections::patterned),
    (Companion::Validation, collections::named),
    (Companion::Validation, collections::having),
    (Companion::Composition, numbers::excluding),
    (Companion::Composition, numbers::overlapping),
    (Companion::AlternateNames, annotations::display_names),
    (Companion::Units, annotations::measured),
];

/// Now and then, a type with keywords of one of `companions`.
pub(super) fn constrained(companions: Companions, dice: &mut Dice<'_, '_>) -> Option<Constrained> {
    let draws: Vec<_> = DRAWS
        .iter()
        .filter(|(companion, _)| companions.has(*companion))
        .collect();
    if draws.is_empty() || !dice.one_in(chances::CONSTRAINED) {
        return None;
    }
    dice.choose(&draws).map(|(_, draw)| draw(dice))
}

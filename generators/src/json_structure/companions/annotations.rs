//! The keywords of Alternate Names and of Units, which change no verdict on an instance.
//!
//! The purpose `json` is never drawn, since its effect on an instance is open.

use wirecheck_reference::Category::Structural;

use super::constrained::{Constrained, Violation};
use super::numbers::NumberLine;
use super::switches::{Companion, Companions};
use crate::dice::Dice;
use crate::json_structure::chances;
use crate::json_structure::primitives::JsonType;
use crate::node::Node;
use crate::values;

const PURPOSES: &[&str] = &[
    "lang:en",
    "lang:de-CH",
    "lang:zh-Hant",
    "lang:es-419",
    "sql",
    "language",
];

fn text_by_purpose(dice: &mut Dice<'_, '_>) -> Node {
    Node::object([(dice.pick(PURPOSES), values::text(dice).into())])
}

/// Now and then, adds annotations that a schema of any type may have. `altnames` needs one that has a name.
pub(crate) fn annotate(schema: &mut Node, is_named: bool, companions: Companions, dice: &mut Dice<'_, '_>) {
    if companions.has(Companion::AlternateNames) && dice.one_in(chances::ANNOTATED) {
        schema.set("descriptions", text_by_purpose(dice));
        if is_named {
            schema.set("altnames", text_by_purpose(dice));
        }
    }
    if companions.has(Companion::Units) && dice.one_in(chances::ANNOTATED) {
        schema.set("symbol", dice.pick(&["€", "m/s²", "items"]));
        schema.set("symbols", text_by_purpose(dice));
    }
}

/// An enum whose values have other symbols for display.
pub(super) fn display_names(dice: &mut Dice<'_, '_>) -> Constrained {
    let symbols = [("UP", "Auf"), ("DOWN", "Ab")];
    let by_value = Node::object(symbols.map(|(value, symbol)| (value, symbol.into())));
    let shown = Violation::new("display-symbol", id!("enum-match"), Structural, dice.pick(&symbols).1);
    Constrained::new("string", id!("string"), JsonType::String)
        .keyword("enum", Node::array(symbols.map(|(value, _)| value)))
        .keyword("altenums", Node::object([(dice.pick(PURPOSES), by_value)]))
        .taking(symbols.map(|(value, _)| value))
        .refusing(shown.through(id!("display-names")))
}

/// A number with a unit or a currency.
pub(super) fn measured(dice: &mut Dice<'_, '_>) -> Constrained {
    let line = NumberLine::draw(dice);
    let keywords: &[_] = dice.pick(&[
        &[("unit", "m")][..],
        &[("unit", "kΩ")],
        &[("unit", "kg*m/s^2"), ("ucumUnit", "kg.m/s2")],
        &[("ucumUnit", "Cel")],
        &[("currency", "EUR")],
    ]);
    let number = line.unconstrained().taking([line.value(line.inner(dice))]);
    keywords
        .iter()
        .fold(number, |number, &(keyword, value)| number.keyword(keyword, value))
}

//! Forms that the spec does not decide, and that the reference accepts with a warning.

use super::document::Document;
use super::text::Misspelling;
use super::value;
use crate::dice::Dice;

/// Adds a form to a document if it can, and gives its path.
type Adder = fn(&mut Document, &mut Dice<'_, '_>) -> Option<String>;

const OPEN_FORMS: &[(&str, Adder)] = &[
    ("firsttry.ruling.hex-case", |doc, dice| {
        // The escapes of these have a letter among their digits.
        doc.misspell(dice, |text| {
            text.contains(['é', 'ß', '😀']).then_some(Misspelling::LowerCaseHex)
        })
    }),
    ("firsttry.ruling.escape-spelling", |doc, dice| {
        doc.misspell(dice, |text| {
            text.chars().find(|c| "/<&\x7F".contains(*c)).map(Misspelling::Escaped)
        })
    }),
    ("firsttry.ruling.exponent-range", |doc, dice| {
        doc.renumber(dice, |plain, dice| {
            value::is_outside_range(plain).then(|| value::with_exponent(plain, dice))
        })
    }),
    ("firsttry.ruling.negative-zero", |doc, dice| {
        doc.renumber(dice, |_, _| Some("-0".to_owned()))
    }),
    ("firsttry.ruling.extra-members", |doc, dice| {
        let object = dice.choose(&doc.fields)?.object.clone();
        doc.root.at_mut(&object)?.set("zone", "a");
        Some(object)
    }),
];

/// Adds one open form, and gives its ruling.
pub(super) fn add(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<&'static str> {
    let (ruling, add) = dice.pick(OPEN_FORMS);
    add(doc, dice).map(|_| ruling)
}

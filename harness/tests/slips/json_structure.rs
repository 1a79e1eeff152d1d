//! Slips in implementing JSON Structure.

mod companions;
mod core;
mod imports;
mod slip;

use libtest_mimic::Trial;

use crate::{caught, sound};

const SPEC: &str = "json-structure@04";
/// A slip in Core must be caught without the help of any optional feature.
const CORE: &[&str] = &["validate"];
const COMPANIONS: &[&str] = &[
    "validate",
    "validation",
    "composition",
    "import",
    "alternate-names",
    "units",
];

pub(crate) fn trials() -> Vec<Trial> {
    let slips = [(CORE, core::SLIPS), (COMPANIONS, companions::SLIPS)]
        .into_iter()
        .flat_map(|(claims, slips)| {
            slips
                .iter()
                .map(move |(name, slip)| caught(SPEC, name, claims, |request| slip.answer(request)))
        });
    let imports = imports::SLIPS
        .iter()
        .map(|(name, copier)| caught(SPEC, name, COMPANIONS, |request| copier.answer(request)));
    let twins = [
        sound(SPEC, "no-slip", COMPANIONS, |request| slip::NONE.answer(request)),
        sound(SPEC, "copies-imports", COMPANIONS, |request| {
            imports::RIGHT.answer(request)
        }),
    ];
    slips.chain(imports).chain(twins).collect()
}

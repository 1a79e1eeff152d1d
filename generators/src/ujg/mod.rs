//! UJG documents: single objects and bundles, with journeys that keep the Designed module's rules.

mod document;
mod faults;
mod open;

use wirecheck_model::Level;
use wirecheck_model::Operation;

use self::document::{Document, Mode};
use crate::claims;
use crate::dice::Dice;
use crate::draft::Draft;

/// The two optional modes are rare.
const MODES: &[(usize, Mode)] = &[(10, Mode::Default), (1, Mode::Strict), (1, Mode::CheckReferences)];
/// One document without faults in so many is given an open form.
const OPEN_FORM: usize = 12;

pub(crate) fn draft(_edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let mode = dice.weighted(MODES);
    let mut document = Document::new(mode, dice);
    let open_form = (faults == 0 && dice.one_in(OPEN_FORM))
        .then(|| open::add(&mut document, dice))
        .flatten();
    // The options are rare, so half of their cases go to the faults that only they can show.
    let table = if mode != Mode::Default && dice.coin() {
        faults::OPTION_FAULTS
    } else {
        faults::FAULTS
    };
    let faults = claims::inject(&mut document, table, faults, dice);

    let (requirement, option) = match mode {
        Mode::Default if document.has_extensions => ("ujg.extensions-preserved", None),
        Mode::Default => ("ujg.document-form", None),
        Mode::Strict => ("ujg.strict-mode", Some("strict")),
        Mode::CheckReferences => ("ujg.reference-check", Some("check-references")),
    };
    let mut draft = Draft::new(document.root, requirement);
    draft.settings.operations.push(Operation::Encode);
    draft.settings.options.extend(option.map(str::to_owned));
    draft.settings.may_reject = document.has_exacting_number || document.has_remote_context;
    if option.is_some() {
        draft.settings.level = Level::May;
    } else if document.has_exacting_number && faults.is_empty() {
        draft.settings.level = Level::Should;
    }
    Draft {
        faults,
        open_ruling: open_form,
        ..draft
    }
}

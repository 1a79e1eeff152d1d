//! CEDAR artifacts of either edition, alone or with a catalog.
//!
//! A document's faults all come from one layer: its shape and lexical forms, the invariants within it, or its
//! fit with a catalog. An implementation may stop after any layer, so it owes no report that spans two.

mod builder;
mod catalog;
mod field;
mod forms;
mod grammar;
mod invariants;
mod liberties;
mod misfit;
mod sheet;
mod site;
#[cfg(test)]
mod tests;
mod wire;

use wirecheck_suites::Level;

use self::builder::{Builder, list, text};
use self::grammar::Grammar;
use self::invariants::SheetFault;
use self::sheet::Sheet;
use crate::dice::Dice;
use crate::draft::Draft;
use crate::node::Node;

/// The invariants that the serialization gives to the decoder. Any other may wait for a later pass, and so go
/// unreported beside one of these.
const AT_DECODING: &[&str] = &[
    "cedar.key-unique",
    "cedar.reference-family",
    "cedar.cardinality-order",
    "cedar.lang-unique",
    "cedar.display-hint",
    "cedar.token-unique",
    "cedar.defaults-unique",
    "cedar.version-lineage",
    "cedar.entry-key-unique",
    "cedar.entry-key-kind",
];

/// The requirements that only validation.md states. A decoder may accept a document that breaks one.
const LEFT_TO_VALIDATION: &[&str] = &[
    "cedar.required-minimum",
    "cedar.length-order",
    "cedar.bound-order",
    "cedar.min-length",
    "cedar.max-length",
    "cedar.validation-regex",
    "cedar.min-value",
    "cedar.max-value",
    "cedar.real-datatype",
    "cedar.time-precision",
    "cedar.date-time-precision",
];

pub(crate) fn draft(edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let layer = dice.below(10);
    let builder = &mut Builder::new(Grammar::of(edition), dice);
    builder.resolves = layer >= 7;
    let document = match (layer, faults) {
        (7.., _) => with_catalog(builder, faults),
        (5.., 1..) => {
            let artifact = with_broken_invariants(builder, faults);
            if builder.faults.len() > 1
                && builder
                    .faults
                    .iter()
                    .any(|fault| !AT_DECODING.contains(&fault.requirement))
            {
                builder.scored.clear();
            }
            artifact
        }
        _ => {
            let mut artifact = artifact(builder);
            wire::plant(builder, &mut artifact, faults);
            artifact
        }
    };
    // No upstream fixture settles what a TemplateEntry's list is called.
    let unsettled = builder.grammar.july
        && list(&document, "entries")
            .iter()
            .any(|entry| text(entry, "kind") == "TemplateEntry");

    let mut draft = Draft::new(
        document,
        if builder.resolves {
            "cedar.reference-resolves"
        } else {
            "cedar.round-trip"
        },
    );
    draft.faults = std::mem::take(&mut builder.faults);
    draft.case.scored = std::mem::take(&mut builder.scored);
    if unsettled {
        draft.case.level = Level::Should;
    }
    if builder.resolves {
        // A fixture cannot hold an empty catalog.
        if builder.catalog.is_empty() {
            builder.catalog = vec![builder.component()];
        }
        builder.dice.shuffle(&mut builder.catalog);
        draft.catalog = Some(std::mem::take(&mut builder.catalog));
        draft.case.feature = Some("catalog".to_owned());
    } else if draft
        .faults
        .iter()
        .any(|fault| LEFT_TO_VALIDATION.contains(&fault.requirement))
    {
        draft.case.feature = Some("validation".to_owned());
    } else {
        draft.case.operations.push("encode".to_owned());
        if draft.faults.is_empty() && builder.dice.one_in(5) {
            liberties::take(builder, &mut draft);
        }
    }
    draft
}

/// A valid artifact of any kind.
fn artifact(builder: &mut Builder<'_, '_, '_>) -> Node {
    match builder.dice.below(10) {
        0 => builder.component(),
        1..5 => {
            let family = builder.any_family();
            let spec = builder.spec(family);
            builder.field_of(spec)
        }
        5..8 => filled(builder).finish(builder).0,
        _ => filled(builder).into_instance(builder),
    }
}

fn filled(builder: &mut Builder<'_, '_, '_>) -> Sheet {
    let mut sheet = Sheet::default();
    if builder.dice.below(8) > 0 {
        sheet.add_field(builder);
    }
    sheet.fill(builder, 2, 2);
    sheet
}

/// A sheet with `count` faults among valid members. Those of `july` apply to that edition alone.
fn faulty(builder: &mut Builder<'_, '_, '_>, count: usize, both: &[SheetFault], july: &[SheetFault]) -> Sheet {
    let table = [both, if builder.grammar.july { july } else { &[] }].concat();
    let mut sheet = if count == 0 { filled(builder) } else { Sheet::default() };
    for _ in 0..count {
        sheet.fill(builder, 1, 1);
        builder.dice.pick(&table)(builder, &mut sheet);
    }
    sheet.fill(builder, 1, 1);
    sheet
}

fn with_broken_invariants(builder: &mut Builder<'_, '_, '_>, count: usize) -> Node {
    match builder.dice.below(10) {
        0..3 => {
            faulty(builder, count, invariants::IN_TEMPLATE, invariants::IN_JULY_TEMPLATE)
                .finish(builder)
                .0
        }
        3 => {
            let mut sheet = faulty(builder, count, invariants::IN_INSTANCE, &[]);
            // 2026-05 leaves these rules open for a nested instance.
            if builder.grammar.july && builder.dice.one_in(3) {
                sheet = sheet.nest(builder);
            }
            sheet.into_instance(builder)
        }
        4 | 5 => {
            let mut artifact = artifact(builder);
            invariants::in_any(builder, &mut artifact);
            artifact
        }
        _ => {
            let mut field = invariants::in_field(builder);
            if count > 1 {
                invariants::in_any(builder, &mut field);
            }
            field
        }
    }
}

fn with_catalog(builder: &mut Builder<'_, '_, '_>, count: usize) -> Node {
    builder.sparseness *= 2;
    let mut sheet = match (builder.dice.below(20), count) {
        (0..7, _) => {
            return faulty(builder, count, catalog::IN_TEMPLATE, catalog::IN_JULY_TEMPLATE)
                .finish(builder)
                .0;
        }
        (7, 1..) => {
            let sheet = filled(builder);
            return catalog::unusable_template(builder, sheet);
        }
        (8, 1..) => faulty(builder, 1, catalog::EMPTY_STRINGS, &[]),
        _ => faulty(builder, count, catalog::IN_INSTANCE, &[]),
    };
    let depth = if builder.dice.one_in(50) {
        12
    } else {
        builder.dice.pick(&[0, 0, 0, 0, 0, 1, 1, 2])
    };
    for _ in 0..depth {
        sheet = sheet.nest(builder);
    }
    sheet.into_instance(builder)
}

//! CEDAR artifacts of either edition, alone or with a catalog.
//!
//! A document's faults all come from one layer: its shape and lexical forms, the invariants within it, or its
//! fit with a catalog. An implementation may stop after any layer, so it owes no report that spans two.

mod builder;
mod chances;
// These two are tables, with one slot or one short production to a line.
#[rustfmt::skip]
mod families;
#[rustfmt::skip]
mod productions;
mod catalog_faults;
mod constraint_faults;
mod field;
mod filled_template;
mod grammar;
mod invariant_faults;
mod lexical_forms;
mod open_forms;
pub(crate) mod optional_checks;
#[cfg(test)]
mod tests;
mod typed_value;
mod wire_faults;

use wirecheck_model::Level;
use wirecheck_model::Operation;

use self::builder::{Builder, list, text};
use self::chances::Layer;
use self::constraint_faults::LEFT_TO_VALIDATION;
use self::filled_template::FilledTemplate;
use self::invariant_faults::MemberFault;
use self::productions::grammar_of;
use crate::dice::Dice;
use crate::draft::Draft;
use crate::node::Node;

/// The invariants that serialization.md §9.1 and §6.11 list. A binding may check any other in a later pass, which it
/// does not reach if one of these is broken. So errors are not scored in a document that mixes the two.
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

pub(crate) fn draft(edition: &str, dice: &mut Dice<'_, '_>, faults: usize) -> Draft {
    let layer = dice.pick(chances::LAYERS);
    let builder = &mut Builder::new(grammar_of(edition), dice);
    builder.resolves = layer == Layer::Catalog;
    let document = match (layer, faults) {
        (Layer::Catalog, _) => with_catalog(builder, faults),
        (Layer::Invariants, 1..) => {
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
            wire_faults::plant(builder, &mut artifact, faults);
            artifact
        }
    };
    // No upstream fixture settles what a TemplateEntry's list is called (cedar.ruling.instance-entries).
    let unsettled = builder.grammar.is_july()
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
    draft.settings.scored = std::mem::take(&mut builder.scored);
    if unsettled {
        draft.settings.level = Level::Should;
    }
    if builder.resolves {
        // A fixture cannot hold an empty catalog.
        if builder.catalog.is_empty() {
            builder.catalog = vec![builder.component()];
        }
        builder.dice.shuffle(&mut builder.catalog);
        draft.catalog = Some(std::mem::take(&mut builder.catalog));
        draft.settings.feature = Some("catalog".to_owned());
    } else if draft
        .faults
        .iter()
        .any(|fault| LEFT_TO_VALIDATION.contains(&fault.requirement))
    {
        draft.settings.feature = Some("validation".to_owned());
    } else {
        draft.settings.operations.push(Operation::Encode);
        if draft.faults.is_empty() && builder.dice.one_in(chances::OPEN_FORM) {
            open_forms::apply_one(builder, &mut draft);
        }
    }
    draft
}

/// A valid artifact. Of ten, one is a presentation component, four are fields, three templates and two instances.
fn artifact(builder: &mut Builder<'_, '_, '_>) -> Node {
    match builder.dice.below(10) {
        0 => builder.component(),
        1..5 => {
            let family = builder.any_family();
            let spec = builder.spec(family);
            builder.field_of(spec)
        }
        5..8 => any_filled_template(builder).finish(builder).0,
        _ => any_filled_template(builder).into_instance(builder),
    }
}

fn any_filled_template(builder: &mut Builder<'_, '_, '_>) -> FilledTemplate {
    let mut filled = FilledTemplate::default();
    if builder.dice.below(chances::NO_FIELD) > 0 {
        filled.add_field(builder);
    }
    filled.fill(builder, 2, 2);
    filled
}

/// A template with `count` faults among valid members. Those of `july` apply to that edition alone.
fn with_faults(
    builder: &mut Builder<'_, '_, '_>,
    count: usize,
    both: &[MemberFault],
    july: &[MemberFault],
) -> FilledTemplate {
    let table = [both, if builder.grammar.is_july() { july } else { &[] }].concat();
    let mut filled = if count == 0 {
        any_filled_template(builder)
    } else {
        FilledTemplate::default()
    };
    for _ in 0..count {
        filled.fill(builder, 1, 1);
        builder.dice.pick(&table)(builder, &mut filled);
    }
    filled.fill(builder, 1, 1);
    filled
}

/// Of ten, three are templates, one is an instance, two are of any kind and four are fields.
fn with_broken_invariants(builder: &mut Builder<'_, '_, '_>, count: usize) -> Node {
    match builder.dice.below(10) {
        0..3 => {
            with_faults(
                builder,
                count,
                invariant_faults::IN_TEMPLATE,
                invariant_faults::IN_JULY_TEMPLATE,
            )
            .finish(builder)
            .0
        }
        3 => {
            let mut filled = with_faults(builder, count, invariant_faults::IN_INSTANCE, &[]);
            // 2026-05 leaves these rules open for a nested instance.
            if builder.grammar.is_july() && builder.dice.one_in(chances::NESTED_ENTRY_FAULT) {
                filled = filled.nest(builder);
            }
            filled.into_instance(builder)
        }
        4 | 5 => {
            let mut artifact = artifact(builder);
            invariant_faults::in_any(builder, &mut artifact);
            artifact
        }
        _ => {
            let mut field = invariant_faults::in_field(builder);
            if count > 1 {
                invariant_faults::in_any(builder, &mut field);
            }
            field
        }
    }
}

/// Of twenty, seven are templates. The rest are instances, two of them with a fault that goes with no other.
fn with_catalog(builder: &mut Builder<'_, '_, '_>, count: usize) -> Node {
    builder.sparseness *= 2;
    let mut filled = match (builder.dice.below(20), count) {
        (0..7, _) => {
            return with_faults(
                builder,
                count,
                catalog_faults::IN_TEMPLATE,
                catalog_faults::IN_JULY_TEMPLATE,
            )
            .finish(builder)
            .0;
        }
        (7, 1..) => {
            let filled = any_filled_template(builder);
            return catalog_faults::unusable_template(builder, filled);
        }
        (8, 1..) => with_faults(builder, 1, catalog_faults::EMPTY_STRINGS, &[]),
        _ => with_faults(builder, count, catalog_faults::IN_INSTANCE, &[]),
    };
    let depth = if builder.dice.one_in(chances::DEEP_NESTING) {
        12
    } else {
        builder.dice.pick(chances::NESTING_DEPTHS)
    };
    for _ in 0..depth {
        filled = filled.nest(builder);
    }
    filled.into_instance(builder)
}

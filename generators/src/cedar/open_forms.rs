//! Spellings of a valid document that an implementation need not accept, or need not write back.

use wirecheck_reference::Category;

use super::builder::Builder;
use super::typed_value::{TypedValue, typed_values};
use crate::draft::{Draft, Fault};
use crate::node::{Node, child};

/// Which values a spelling applies to, and how it is written at a path.
type Row = (
    fn(&TypedValue) -> bool,
    fn(&mut Builder<'_, '_, '_>, &str, &mut Draft) -> Option<()>,
);

/// Whether no constraint in the document bears on the value.
fn is_unconstrained(typed: &TypedValue) -> bool {
    !typed.path.starts_with("/fieldSpec")
}

const ROWS: &[Row] = &[
    (
        |typed| typed.name == "Text" && is_unconstrained(typed) && typed.slot_name() == "value",
        |builder, path, draft| {
            let decomposed = ["e\u{301}", "\u{212B}", "q\u{307}\u{323}", "\u{1112}\u{1173}\u{11B0}"];
            *draft.document.at_mut(path)? = builder.dice.pick(&decomposed).into();
            draft.settings.requirements.insert(0, "cedar.nfc-output".to_owned());
            draft.settings.may_reject = true;
            Some(())
        },
    ),
    (
        |typed| typed.name == "Count" && typed.slot_name().starts_with("max"),
        |builder, path, draft| {
            *draft.document.at_mut(path)? = builder.dice.pick(&["9007199254740992", "18446744073709551617"]).into();
            draft.settings.requirements.insert(0, "cedar.big-count".to_owned());
            // An encoder may refuse it.
            draft.settings.operations.truncate(1);
            Some(())
        },
    ),
    (
        |typed| typed.name == "Count",
        |builder, path, draft| {
            let node = draft.document.at_mut(path)?;
            let Node::Number(digits) = &*node else { return None };
            let spellings = [
                digits.as_str().into(),
                Node::number(format!("{digits}.0")),
                Node::number(format!("{digits}e0")),
            ];
            *node = builder.dice.choose(&spellings)?.clone();
            draft.open_ruling = Some("cedar.ruling.count-spelling");
            Some(())
        },
    ),
    (
        |typed| typed.name == "Timestamp",
        |builder, path, draft| {
            let extremes = [
                "2026-01-15T24:00:00Z",
                "12026-01-15T10:30:00Z",
                "2026-01-15T10:30:00.0123456789Z",
            ];
            *draft.document.at_mut(path)? = builder.dice.pick(&extremes).into();
            draft.open_ruling = Some("cedar.ruling.xsd-extremes");
            Some(())
        },
    ),
    (
        |typed| typed.name == "Time" && is_unconstrained(typed),
        |_, path, draft| {
            *draft.document.at_mut(path)? = "10:30".into();
            draft.open_ruling = Some("cedar.ruling.minute-precision");
            Some(())
        },
    ),
    (
        |typed| typed.name == "LifecycleMetadata",
        |_, path, draft| {
            let Node::Object(members) = draft.document.at_mut(path)? else {
                return None;
            };
            let repeat = members.first()?.clone();
            let path = child(path, &repeat.0);
            draft.faults.push(Fault::new(
                "repeated-name",
                "json.ruling.duplicate-names",
                Category::WireShape,
                path,
            ));
            members.push(repeat);
            Some(())
        },
    ),
];

/// Writes one such spelling into a valid document that has no catalog.
pub(super) fn apply_one(builder: &mut Builder<'_, '_, '_>, draft: &mut Draft) -> Option<()> {
    let mut found = typed_values(builder.grammar, &draft.document);
    let rows: Vec<_> = ROWS.iter().filter(|(applies, _)| found.iter().any(applies)).collect();
    let (applies, write) = builder.dice.choose(&rows)?;
    found.retain(applies);
    let typed = builder.dice.choose(&found)?;
    write(builder, &typed.path, draft)
}

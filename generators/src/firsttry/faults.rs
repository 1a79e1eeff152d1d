//! The ways to make a text not canonical, or not an instance of its schema.

use wirecheck_reference::Category::{Canonical, Lexical, Structural, WireShape};

use super::document::Document;
use super::schemas::{self, Field, INSTANTS, Schema, Type};
use super::text::{Departure, Misspelling};
use super::value;
use crate::claims::Injector;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};
use crate::values;

/// One malformed timestamp in so many is a leap second.
const LEAP_SECOND: usize = 4;

pub(super) const FAULTS: &[Injector<Document>] = &[
    white_space,
    |doc, dice| {
        doc.margin(
            "final-newline",
            "firsttry.white-space",
            Departure::After(dice.pick(&["\n", "\r\n"])),
        )
    },
    |doc, _| doc.margin("byte-order-mark", "firsttry.utf-8", Departure::Before("\u{FEFF}")),
    |doc, dice| {
        let path = doc.misspell(dice, |text| (!text.is_ascii()).then_some(Misspelling::Raw))?;
        Some(Fault::new(
            "raw-non-ascii",
            "firsttry.non-ascii-escaped",
            Canonical,
            path,
        ))
    },
    |doc, dice| {
        let path = doc.misspell(dice, |text| {
            text.chars().find(char::is_ascii_alphanumeric).map(Misspelling::Escaped)
        })?;
        Some(Fault::new("needless-escape", "firsttry.one-spelling", Canonical, path))
    },
    |doc, dice| {
        let path = doc.renumber(dice, |plain, _| {
            (!plain.contains('.')).then(|| value::with_final_zero(plain))
        })?;
        Some(Fault::new(
            "whole-number-with-point",
            "firsttry.integer-form",
            Canonical,
            path,
        ))
    },
    |doc, dice| {
        let path = doc.renumber(dice, |plain, _| {
            plain.contains('.').then(|| value::with_final_zero(plain))
        })?;
        Some(Fault::new("final-zero", "firsttry.one-spelling", Canonical, path))
    },
    |doc, dice| {
        let respell = |plain: &str, dice: &mut Dice<'_, '_>| {
            (!value::is_outside_range(plain)).then(|| value::with_exponent(plain, dice))
        };
        Some(Fault::new(
            "exponent-in-range",
            "firsttry.exponent",
            Canonical,
            doc.renumber(dice, respell)?,
        ))
    },
    |doc, dice| {
        let free = doc.schema.is_none();
        let path = doc.renumber(dice, |_, dice| free.then(|| dice.pick(value::ROUNDINGS).0.to_owned()))?;
        Some(Fault::new(
            "too-many-digits",
            "firsttry.significant-digits",
            Canonical,
            path,
        ))
    },
    unsorted_keys,
    unsorted_keys,
    repeated_key,
    missing_field,
    missing_field,
    mistyped_field,
    mistyped_field,
    malformed_field,
    malformed_field,
    malformed_field,
    malformed_field,
    earlier_entry,
    earlier_entry,
];

fn white_space(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let is_ledger = doc.schema == Some(Schema::Ledger);
    let (path, ()) = doc.find(dice, |node| {
        (!is_ledger || !matches!(node, Node::Array(_))).then_some(())
    })?;
    // The reference reports only the first white space in a text, or in a ledger's line.
    let line = if is_ledger {
        child("", path.split('/').nth(1)?)
    } else {
        String::new()
    };
    // Space at the ends of a ledger's line is open (`firsttry.ruling.ledger-lines`).
    if is_ledger && path == line {
        return None;
    }
    doc.claim_aspect(&line, "layout")?;
    doc.claim_aspect(&path, "margin")?;
    let space = dice.pick(if is_ledger {
        &[" ", "\t"]
    } else {
        &[" ", "\t", "\n", "\r\n  "]
    });
    doc.text.departures.push((
        path,
        if dice.coin() {
            Departure::After(space)
        } else {
            Departure::Before(space)
        },
    ));
    Some(Fault::new("white-space", "firsttry.white-space", Canonical, line))
}

fn unsorted_keys(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let (object, mut members) = doc.members(2, dice)?;
    let later = dice.between(1, members.len() - 1);
    members.swap(later - 1, later);
    let path = child(&object, &members[later].0);
    *doc.root.at_mut(&object)? = Node::Object(members);
    Some(Fault::new("unsorted-keys", "firsttry.key-order", Canonical, path))
}

fn repeated_key(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let (object, mut members) = doc.members(1, dice)?;
    let at = dice.below(members.len());
    let path = child(&object, &members[at].0);
    doc.claims.take(&path)?;
    members.insert(at, members[at].clone());
    *doc.root.at_mut(&object)? = Node::Object(members);
    Some(Fault::new("repeated-key", "firsttry.unique-keys", WireShape, path))
}

fn missing_field(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let Field {
        object, owner, name, ..
    } = dice.choose(&doc.fields)?.clone();
    doc.claim_aspect(&object, "members")?;
    doc.claims.take(&child(&object, name))?;
    doc.root.at_mut(&object)?.remove(name);
    Some(Fault::new("missing-field", owner.requirement(), WireShape, object))
}

fn mistyped_field(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let Field {
        object,
        owner,
        name,
        field_type,
    } = dice.choose(&doc.fields)?.clone();
    let near_miss = if field_type == Type::Integer {
        "7".into()
    } else {
        Node::number(7)
    };
    let wrong = dice
        .choose(&[near_miss, Node::Null, true.into(), Node::Object(Vec::new())])?
        .clone();
    Some(Fault::new(
        "mistyped-field",
        owner.requirement(),
        WireShape,
        doc.replace(&child(&object, name), wrong)?,
    ))
}

fn malformed_field(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let formed = |field: &&Field| {
        matches!(
            field.field_type,
            Type::Integer | Type::Timestamp | Type::Sha256 | Type::Base64
        )
    };
    let field = (*dice.choose(&doc.fields.iter().filter(formed).collect::<Vec<_>>())?).clone();
    let (name, requirement, wrong): (_, _, Node) = match field.field_type {
        Type::Integer => (
            "fraction-for-integer",
            "firsttry.integer",
            Node::number(dice.pick(&["1.5", "-0.001"])),
        ),
        Type::Sha256 => ("malformed-hash", "firsttry.sha256", malformed_hash(dice).into()),
        Type::Base64 => {
            let nonce = dice.pick(&[
                "bWE", "bQ=", "b===", "-_8A", "bQ==bQ==", "bWFw\n", "bW Fw", "=", "ｂWFw",
            ]);
            ("malformed-nonce", "firsttry.base64", nonce.into())
        }
        _ if dice.one_in(LEAP_SECOND) => ("leap-second", "firsttry.no-leap-second", "2016-12-31T23:59:60Z".into()),
        _ => (
            "malformed-timestamp",
            "firsttry.timestamp",
            malformed_timestamp(dice).into(),
        ),
    };
    Some(Fault::new(
        name,
        requirement,
        Lexical,
        doc.replace(&child(&field.object, field.name), wrong)?,
    ))
}

fn malformed_hash(dice: &mut Dice<'_, '_>) -> String {
    let hash = schemas::hash(dice);
    match dice.below(4) {
        0 => hash[dice.pick(&[1, 3, 24, 64])..].to_owned(),
        1 => hash.to_uppercase(),
        2 => hash + dice.pick(&["0", "\n"]),
        _ => [dice.pick(&["g", " ", "+", "٣"]), &hash[1..]].concat(),
    }
}

fn malformed_timestamp(dice: &mut Dice<'_, '_>) -> String {
    if dice.coin() {
        return values::bad_date_time(dice);
    }
    let (between, ending) = dice.pick(&[
        ("T", "+00:00"),
        ("T", ""),
        ("T", "z"),
        ("t", "Z"),
        (" ", "Z"),
        ("T", ".5Z"),
        ("T", ".25Z"),
        ("T", ".1234Z"),
        ("T", ".123456Z"),
    ]);
    [values::date(dice), between, values::clock(dice), ending].concat()
}

/// Moves an entry of a ledger to the instant just before that of the entry above it.
fn earlier_entry(doc: &mut Document, dice: &mut Dice<'_, '_>) -> Option<Fault> {
    let Node::Array(entries) = &doc.root else { return None };
    let above = dice.below(entries.len() - 1);
    let previous = entries.get(above..above + 2)?.first()?.get("timestamp")?.as_str()?;
    let rank = INSTANTS.iter().position(|spellings| spellings.contains(&previous))?;
    let earlier = dice.pick(INSTANTS.get(rank.checked_sub(1)?)?);
    doc.claims.take(&format!("/{above}/timestamp"))?;
    let path = doc.replace(&format!("/{}/timestamp", above + 1), earlier)?;
    Some(Fault::new("earlier-entry", "firsttry.monotonic", Structural, path))
}

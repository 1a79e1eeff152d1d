//! Edits to the values of a JSON document. The result is JSON, and keeps its spelling outside the edit.

use std::ops::Range;

use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Kind, Value, quote};

use super::text;
use crate::dice::Dice;
use crate::tokens::replaced;
use crate::values;

/// A value of each type, and those at the edges of common types.
const VALUES: &[&str] = &[
    "null",
    "true",
    "false",
    "0",
    "-0",
    "1",
    "-1",
    "1.0",
    "0.5",
    "1e2",
    "128",
    "256",
    "2147483648",
    "4294967296",
    "9007199254740993",
    "18446744073709551616",
    "1e400",
    "\"\"",
    "\" \"",
    "\"0\"",
    "\"a\"",
    "\"\\u0000\"",
    "[]",
    "{}",
    "[null]",
    "[[]]",
    "{\"\":0}",
];

#[derive(Clone, Copy)]
enum Edit {
    Replace,
    ReplaceByBorrowed,
    ChangeScalar,
    Wrap,
    Unwrap,
    Remove,
    Repeat,
    Swap,
    Rename,
    AddBorrowed,
}

/// An edit that is listed twice is twice as likely.
const EDITS: &[Edit] = &[
    Edit::Replace,
    Edit::Replace,
    Edit::ReplaceByBorrowed,
    Edit::ReplaceByBorrowed,
    Edit::ChangeScalar,
    Edit::ChangeScalar,
    Edit::Wrap,
    Edit::Unwrap,
    Edit::Remove,
    Edit::Remove,
    Edit::Repeat,
    Edit::Swap,
    Edit::Rename,
    Edit::AddBorrowed,
    Edit::AddBorrowed,
];

/// How many edits are drawn before giving up on finding one that applies.
const TRIES: usize = 8;

/// `bytes` after one edit, which may take a piece of `donor`. Gives nothing if `bytes` is not JSON.
pub(super) fn edit(bytes: &[u8], donor: &[u8], dice: &mut Dice<'_, '_>) -> Option<Vec<u8>> {
    let read = |bytes| {
        Document::read(bytes, &Limits::default())
            .ok()
            .filter(|read| !read.has_byte_order_mark())
    };
    let (own, other) = (read(bytes)?, read(donor));
    let own = Parsed::new(bytes, &own);
    let other = other.as_ref().map(|other| Parsed::new(donor, other));
    let (range, new) = (0..TRIES).find_map(|_| {
        let donor = dice.pick(&[other.as_ref().unwrap_or(&own), &own]);
        replacement(&own, donor, dice)
    })?;
    Some(replaced(bytes, range, &new))
}

struct Parsed<'d> {
    bytes: &'d [u8],
    /// Every value. Member names are not among them.
    values: Vec<Value<'d>>,
}

impl<'d> Parsed<'d> {
    fn new(bytes: &'d [u8], document: &'d Document<'_>) -> Self {
        let inner = document
            .root()
            .descendants()
            .flat_map(|value| value.elements().chain(value.members().map(|member| member.value)));
        Self {
            bytes,
            values: [document.root()].into_iter().chain(inner).collect(),
        }
    }

    fn choose(&self, dice: &mut Dice<'_, '_>, is_wanted: impl Fn(Value<'d>) -> bool) -> Option<Value<'d>> {
        let wanted: Vec<_> = self.values.iter().copied().filter(|&value| is_wanted(value)).collect();
        dice.choose(&wanted).copied()
    }

    /// Where a whole value is. The span of a container is only its opening bracket.
    fn extent(&self, value: Value<'_>) -> Range<usize> {
        let (mut last, mut open) = (value, usize::from(value.is_container()));
        while let Some(inner) = last.elements().chain(last.members().map(|member| member.value)).last() {
            (last, open) = (inner, open + usize::from(inner.is_container()));
        }
        // Only white space and closing brackets follow the last value inside it.
        let after = last.span().end;
        let closers = (after..self.bytes.len()).filter(|&at| matches!(self.bytes[at], b']' | b'}'));
        value.span().start..closers.take(open).last().map_or(after, |closer| closer + 1)
    }

    /// Where each element is, or each member with its name.
    fn children(&self, container: Value<'_>) -> Vec<Range<usize>> {
        let members = container
            .members()
            .map(|member| member.key.span().start..self.extent(member.value).end);
        container
            .elements()
            .map(|element| self.extent(element))
            .chain(members)
            .collect()
    }

    fn text(&self, range: Range<usize>) -> &'d [u8] {
        &self.bytes[range]
    }
}

fn replacement(own: &Parsed<'_>, donor: &Parsed<'_>, dice: &mut Dice<'_, '_>) -> Option<(Range<usize>, Vec<u8>)> {
    let value = *dice.choose(&own.values)?;
    let is_filled = |value: Value<'_>| value.is_container() && !value.is_empty();
    let siblings = own
        .choose(dice, is_filled)
        .map(|container| own.children(container))
        .unwrap_or_default();
    let at = dice.below(siblings.len());
    let (child, next) = (siblings.get(at).cloned(), siblings.get(at + 1).cloned());
    Some(match dice.pick(EDITS) {
        Edit::Replace => (own.extent(value), dice.pick(VALUES).into()),
        Edit::ReplaceByBorrowed => {
            let borrowed = donor.choose(dice, |other| other.kind() == value.kind())?;
            (own.extent(value), donor.text(donor.extent(borrowed)).to_vec())
        }
        Edit::ChangeScalar => {
            let scalar = own.choose(dice, |value| matches!(value.kind(), Kind::String | Kind::Number))?;
            (scalar.span(), changed(scalar, dice)?.into())
        }
        Edit::Wrap => {
            let (before, after) = dice.pick(&[("[", "]"), ("{\"a\":", "}")]);
            (
                own.extent(value),
                [before.as_bytes(), own.text(own.extent(value)), after.as_bytes()].concat(),
            )
        }
        Edit::Unwrap => {
            let outer = own.choose(dice, is_filled)?;
            let inner: Vec<_> = outer
                .elements()
                .chain(outer.members().map(|member| member.value))
                .collect();
            (own.extent(outer), own.text(own.extent(*dice.choose(&inner)?)).to_vec())
        }
        Edit::Remove => {
            // A comma goes with it: the one after it, or else the one before.
            let (child, previous) = (child?, at.checked_sub(1).map(|previous| siblings[previous].end));
            let range = next.map_or(previous.unwrap_or(child.start)..child.end, |next| {
                child.start..next.start
            });
            (range, Vec::new())
        }
        Edit::Repeat => {
            let child = child?;
            (child.end..child.end, [b",", own.text(child)].concat())
        }
        Edit::Swap => {
            let (child, next) = (child?, next?);
            (child.start..next.end, [own.text(next), b",", own.text(child)].concat())
        }
        Edit::Rename => {
            let object = own.choose(dice, |value| value.kind() == Kind::Object)?;
            let name = dice.choose(&Vec::from_iter(object.members()))?.key;
            let new = [changed(name, dice)?, quote(values::name(dice))];
            (name.span(), dice.choose(&new)?.as_bytes().to_vec())
        }
        Edit::AddBorrowed => {
            let target = own.choose(dice, Value::is_container)?;
            let source = donor.choose(dice, |other| other.kind() == target.kind() && !other.is_empty())?;
            let borrowed = donor.text(dice.choose(&donor.children(source))?.clone());
            let (end, comma) = (own.extent(target).end - 1, if target.is_empty() { "" } else { "," });
            (end..end, [comma.as_bytes(), borrowed].concat())
        }
    })
}

/// A string with one edit to its text, or a number that is close in value or spelling.
fn changed(scalar: Value<'_>, dice: &mut Dice<'_, '_>) -> Option<String> {
    if let Some(string) = scalar.as_str() {
        let edited = text::edit(string.as_bytes(), string.as_bytes(), dice);
        return Some(quote(std::str::from_utf8(&edited).ok()?));
    }
    let integer: i128 = scalar.as_number()?.parse().ok()?;
    let near = [integer.checked_add(1)?, integer.checked_sub(1)?, integer.checked_neg()?].map(|near| near.to_string());
    let respelled = [format!("{integer}.0"), format!("{integer}e0"), format!("\"{integer}\"")];
    dice.choose(&[near, respelled].concat()).cloned()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::dice::with_seed;

    #[test]
    fn an_edit_keeps_a_document_json() {
        let document = br#" { "a" : [ 1 , -2.5e3 , "x\n" , [ ] ] , "b" : { "c" : null } , "d" : { } } "#;
        let donor = br#"[{"borrowed":[true]}]"#;
        let edit = |seed| with_seed(seed, |dice| edit(document, donor, dice)).unwrap();
        let edited: BTreeSet<_> = (1..1000).map(|seed| String::from_utf8(edit(seed)).unwrap()).collect();
        for text in &edited {
            assert!(Document::read(text.as_bytes(), &Limits::default()).is_ok(), "{text}");
        }
        assert!(edited.len() > 200 && edited.iter().any(|text| text.contains("borrowed")));
    }
}

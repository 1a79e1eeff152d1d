//! Says where and why a JSON text is not canonical, in one pass over its values.

use super::{HexCase, numbers, rules, strings};
use crate::json::{Kind, Member, Value};
use crate::sink::{Quoted, Sink};
use crate::{Limits, Refusal};

pub(super) fn canonical(
    text: &[u8],
    root: Value<'_>,
    hex_case: HexCase,
    limits: &Limits,
    sink: &mut Sink<'_>,
) -> Result<(), Refusal> {
    white_space(text, root, sink);
    for value in root.descendants() {
        match value.kind() {
            _ if sink.stopped() => break,
            Kind::String => strings::check(value, hex_case, sink),
            Kind::Number => numbers::check(value, limits, sink)?,
            Kind::Object => object(value, sink),
            Kind::Array | Kind::Boolean | Kind::Null => {}
        }
    }
    Ok(())
}

/// Layout is one mistake however much of it there is, so only the first white space is reported.
fn white_space(text: &[u8], root: Value<'_>, sink: &mut Sink<'_>) {
    let tokens = root
        .descendants()
        .map(Value::span)
        .chain(std::iter::once(text.len()..text.len()));
    let mut gaps = tokens.scan(0, |from, token| Some(std::mem::replace(from, token.end)..token.start));
    let Some(at) = gaps.find_map(|mut gap| gap.find(|&at| text[at].is_ascii_whitespace())) else {
        return;
    };
    let message = match &text[at..] {
        b"\n" | b"\r\n" => "the text ends with a newline, which changes its hash; remove it",
        _ => "white space is allowed only inside strings; remove it here and wherever else it stands",
    };
    sink.error(rules::WHITE_SPACE, at..at + 1, message);
}

/// Ordering and Null Handling. An object gets at most one diagnostic of each kind.
fn object(object: Value<'_>, sink: &mut Sink<'_>) {
    let (mut has_null, mut has_empty) = (false, false);
    let (mut unsorted, mut met_open_order) = (false, false);
    let mut previous: Option<Member<'_>> = None;
    for member in object.members() {
        has_null |= member.value.kind() == Kind::Null;
        has_empty |= member.value.span().len() == 2 && member.value.kind() == Kind::String;
        // The reader has reported such a key, and it has no place in the order.
        if member.key.has_lone_surrogate() {
            continue;
        }
        if let Some(previous) = &previous {
            let ascends = previous.name <= member.name;
            if !orders_agree(&previous.name, &member.name) {
                if !std::mem::replace(&mut met_open_order, true) {
                    open_order(ascends, previous.key, member.key, sink);
                }
            } else if !ascends && !std::mem::replace(&mut unsorted, true) && !is_repeat(object, &member) {
                let message = format_args!("key {} must come before {}", Quoted(member.key), Quoted(previous.key));
                sink.error(rules::KEY_ORDER, member.key, message);
            }
        }
        previous = Some(member);
    }
    if has_null && has_empty {
        let message = "this object has both null and an empty string; the spec wants one way to write an empty field";
        sink.advise(rules::NULL_OR_EMPTY, object, message);
    }
}

/// Whether code points and UTF-16 code units put two keys in the same order.
fn orders_agree(a: &str, b: &str) -> bool {
    a.is_ascii() || a.cmp(b) == a.encode_utf16().cmp(b.encode_utf16())
}

/// Whether an earlier member has the same key. The reader has reported that, and moving the key would not mend it.
fn is_repeat(object: Value<'_>, member: &Member<'_>) -> bool {
    object
        .get(&member.name)
        .is_some_and(|first| first.index() != member.value.index())
}

/// Reports two keys whose order depends on whether code points or UTF-16 code units are compared.
fn open_order(ascends: bool, previous: Value<'_>, key: Value<'_>, sink: &mut Sink<'_>) {
    let (before, name) = (Quoted(previous), Quoted(key));
    if ascends {
        let message = format_args!("an implementation that sorts by UTF-16 code unit puts {name} before {before}");
        sink.advise(rules::UTF_16_ORDER, key, message);
    } else {
        let message = format_args!("by code point, key {name} comes before {before}; this order gives another hash");
        sink.warn(rules::UTF_16_ORDER, key, message);
    }
}

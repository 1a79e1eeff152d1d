//! Says where and why a JSON text is not canonical, in one pass over its values.

use super::{Codec, numbers, rules, strings};
use crate::Refusal;
use crate::json::{Kind, Member, Value};
use crate::sink::{Quoted, Sink};

pub(super) fn canonical(text: &[u8], root: Value<'_>, codec: &Codec, sink: &mut Sink<'_>) -> Result<(), Refusal> {
    white_space(text, root, sink);
    for value in root.descendants() {
        match value.kind() {
            _ if sink.stopped() => break,
            Kind::String => strings::check(value, codec.hex_case, sink),
            Kind::Number => numbers::check(value, &codec.options.limits, sink)?,
            Kind::Object => object(value, sink),
            Kind::Array | Kind::Boolean | Kind::Null => {}
        }
    }
    Ok(())
}

/// Layout is one fault however much of it there is, so only the first white space is reported.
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
    let (mut unsorted, mut disputed) = (false, false);
    let mut previous: Option<Member<'_>> = None;
    for member in object.members() {
        has_null |= member.value.kind() == Kind::Null;
        has_empty |= member.value.span().len() == 2 && member.value.kind() == Kind::String;
        if let Some(previous) = &previous {
            let (before, key) = (Quoted(previous.key), Quoted(member.key));
            let ascends = previous.name <= member.name;
            if !orders_agree(&previous.name, &member.name) {
                if !std::mem::replace(&mut disputed, true) {
                    disputed_order(ascends, previous.key, member.key, sink);
                }
            } else if !ascends && !std::mem::replace(&mut unsorted, true) {
                sink.error(
                    rules::KEY_ORDER,
                    member.key,
                    format_args!("key {key} must come before {before}"),
                );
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

fn disputed_order(ascends: bool, previous: Value<'_>, key: Value<'_>, sink: &mut Sink<'_>) {
    let (before, name) = (Quoted(previous), Quoted(key));
    if ascends {
        let message = format_args!("an implementation that sorts by UTF-16 code unit puts {name} before {before}");
        sink.advise(rules::UTF_16_ORDER, key, message);
    } else {
        sink.error(
            rules::UTF_16_ORDER,
            key,
            format_args!("by code point, key {name} comes before {before}"),
        );
    }
}

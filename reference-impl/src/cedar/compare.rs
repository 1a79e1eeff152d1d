//! Round-trip equivalence (serialization.md §7).

use std::borrow::Cow;

use wirecheck_model::OutputFault;

use super::artifacts::ARTIFACT;
use super::edition::Edition;
use super::nfc::normalise;
use super::notation::{Presence, Production, Shape, is_extension};
use super::numbers::Natural;
use crate::json::{Document, Kind, Member, Value, Writer};
use crate::sink::Quoted;
use crate::stack::descend;
use crate::{Limits, Mismatch};

/// Past this, a text for a diff is no longer indented. Indenting can multiply its size.
const MAX_LAYOUT_BYTES: usize = 16 << 20;

/// Judges `actual` as an encoding of what `expected` decodes to.
pub(super) fn compare(edition: Edition, expected: &[u8], actual: &[u8]) -> Result<(), Mismatch> {
    let whole = |fault, reason: String| {
        Mismatch::new(
            reason,
            String::from_utf8_lossy(expected),
            String::from_utf8_lossy(actual),
        )
        .because(fault)
    };
    let limits = Limits::default();
    let input = Document::read(expected, &limits)
        .map_err(|error| whole(OutputFault::Differs, format!("the input is not JSON: {error}")))?;
    let output = Document::read(actual, &limits)
        .map_err(|error| whole(OutputFault::Unreadable, format!("the output is not JSON: {error}")))?;
    if output.has_byte_order_mark() {
        return Err(whole(
            OutputFault::Unreadable,
            "the output starts with a byte-order mark".to_owned(),
        ));
    }
    if let Some(path) = output.duplicate_names().next().map(Value::path) {
        let reason = format!("the output has the member {path} twice");
        return Err(whole(OutputFault::Added { path }, reason));
    }
    if let (Some((string, _)), None) = (output.lone_surrogates().next(), input.lone_surrogates().next()) {
        let reason = format!("the output has a lone surrogate at {}", string.path());
        return Err(whole(changed(string, "string"), reason));
    }
    if let Err(refusal) = limits.decodable(output.root()) {
        return Err(whole(
            OutputFault::Unreadable,
            format!("the output is too large to compare: {refusal}"),
        ));
    }
    let comparison = Comparison { edition };
    let (input, output) = (input.root(), output.root());
    comparison
        .same(input, output, Some(&ARTIFACT))
        .map_err(|(fault, reason)| {
            Mismatch::new(
                reason,
                comparison.lay_out(input, true),
                comparison.lay_out(output, false),
            )
            .because(fault)
        })
}

fn changed(value: Value<'_>, what: &str) -> OutputFault {
    OutputFault::Changed {
        path: value.path(),
        what: what.to_owned(),
    }
}

/// The first difference between two values, and a sentence on it.
type Difference = (OutputFault, String);

#[derive(Clone, Copy)]
struct Comparison {
    edition: Edition,
}

/// The production that should stand at a position, unless the document has left the grammar.
type Expected = Option<&'static Production>;

impl Comparison {
    /// The members that carry meaning, sorted by name: no extensions, and no optional array that is empty
    /// (cedar.ruling.empty-arrays).
    fn components<'d>(self, object: Value<'d>, expected: Expected) -> Vec<(Member<'d>, Expected)> {
        let production = expected.and_then(|expected| expected.of(object, self.edition));
        let mut components: Vec<_> = (object.members().filter(|member| !is_extension(&member.name)))
            .filter_map(|member| {
                let slot = production.and_then(|production| production.slot(&member.name, self.edition));
                let may_be_empty = slot.is_some_and(|slot| {
                    slot.presence != Presence::Required
                        && matches!(slot.production.shape, Shape::Array { non_empty: false, .. })
                });
                let absent = may_be_empty && member.value.kind() == Kind::Array && member.value.is_empty();
                (!absent).then(|| (member, slot.map(|slot| slot.production)))
            })
            .collect();
        components.sort_by(|a, b| a.0.name.cmp(&b.0.name));
        components
    }

    fn same(self, input: Value<'_>, output: Value<'_>, expected: Expected) -> Result<(), Difference> {
        let became = |what| {
            let reason = format!("{} became {} at \"{}\"", Quoted(input), Quoted(output), output.path());
            Err((changed(output, what), reason))
        };
        if let Some(count) = as_count(input, expected) {
            // §4.6 makes a small count a plain number. If the input spelled it otherwise, the output may too
            // (cedar.ruling.count-spelling).
            let free = matches!(count, Natural::Big(_)) || !count.is_plain_in(input);
            let kept = Natural::read(output).as_ref() == Some(&count) && (free || count.is_plain_in(output));
            return if kept { Ok(()) } else { became("count") };
        }
        match (input.kind(), output.kind()) {
            (Kind::Object, Kind::Object) => descend(|| {
                let (before, after) = (self.components(input, expected), self.components(output, expected));
                if let Some(path) = only_in(&before, &after).map(Value::path) {
                    let reason = format!("the output lacks {path}");
                    return Err((OutputFault::Lost { path }, reason));
                }
                if let Some(path) = only_in(&after, &before).map(Value::path) {
                    let reason = format!("the output adds {path}");
                    return Err((OutputFault::Added { path }, reason));
                }
                before
                    .iter()
                    .zip(&after)
                    .try_for_each(|((a, expected), (b, _))| self.same(a.value, b.value, *expected))
            }),
            (Kind::Array, Kind::Array) => descend(|| {
                let (before, after) = (input.elements().count(), output.elements().count());
                if before != after {
                    let reason = format!("{before} elements became {after} at \"{}\"", output.path());
                    return Err((changed(output, "array length"), reason));
                }
                let element = expected.and_then(Production::element);
                input
                    .elements()
                    .zip(output.elements())
                    .try_for_each(|(a, b)| self.same(a, b, element))
            }),
            (Kind::String, Kind::String) => match output.as_str() {
                text if text == input.as_str().map(normalise) => Ok(()),
                Some(text) if normalise(Cow::Borrowed(&text)) != text => {
                    let requirement = "cedar.nfc-output".to_owned();
                    let reason = format!("the output is not in NFC at \"{}\"", output.path());
                    Err((OutputFault::Invalid { requirement }, reason))
                }
                _ => became("string"),
            },
            _ if input.text() == output.text() => Ok(()),
            (Kind::Boolean, Kind::Boolean) => became("boolean"),
            (Kind::Number, Kind::Number) => became("number"),
            _ => became("type"),
        }
    }

    /// A text in which a line diff shows little but what matters. Only the input is normalised.
    fn lay_out(self, root: Value<'_>, is_input: bool) -> String {
        let mut out = Writer::pretty_within(MAX_LAYOUT_BYTES);
        self.write(&mut out, root, Some(&ARTIFACT), is_input);
        out.finish()
    }

    fn write(self, out: &mut Writer, value: Value<'_>, expected: Expected, is_input: bool) {
        match (value.kind(), as_count(value, expected)) {
            (_, Some(count)) if is_input || matches!(count, Natural::Big(_)) => out.raw(&count.to_string()),
            (Kind::Object, _) => descend(|| {
                out.open('{');
                for (member, expected) in self.components(value, expected) {
                    out.name(&member.name);
                    self.write(out, member.value, expected, is_input);
                }
                out.close('}');
            }),
            (Kind::Array, _) => descend(|| {
                out.open('[');
                let element = expected.and_then(Production::element);
                value
                    .elements()
                    .for_each(|value| self.write(out, value, element, is_input));
                out.close(']');
            }),
            (Kind::String, _) if is_input => out.string(&value.as_str().map_or(Cow::Borrowed(""), normalise)),
            _ => out.value(value),
        }
    }
}

fn as_count(value: Value<'_>, expected: Expected) -> Option<Natural> {
    expected
        .filter(|expected| matches!(expected.shape, Shape::Count))
        .and_then(|_| Natural::read(value))
}

/// The first of `these` whose name none of `those` has. Both are sorted.
fn only_in<'d>(these: &[(Member<'d>, Expected)], those: &[(Member<'_>, Expected)]) -> Option<Value<'d>> {
    let is_alone = |name: &str| those.binary_search_by(|(other, _)| (*other.name).cmp(name)).is_err();
    these
        .iter()
        .find(|(member, _)| is_alone(&member.name))
        .map(|(member, _)| member.key)
}

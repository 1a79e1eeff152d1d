//! Checks a document against the wire grammar: wire-shape and lexical errors (serialization.md §9.1).

use super::artifacts::{ARTIFACT, INSTANCE, INSTANCE_ENTRY, MEMBER, TEMPLATE};
use super::edition::Edition;
use super::families::SOURCE;
use super::lexical::Form;
use super::nfc::{MAX_NORMALISED_BYTES, is_plainly_normal, normalise};
use super::notation::{Invariant, Presence, Production, Shape, is_extension};
use super::numbers::Natural;
use super::position::{ROOT, SlotPosition};
use super::properties::ANNOTATION_VALUE;
use super::rules;
use super::values::VALUE;
use super::walker::{Walker, message};
use super::wording::alternatives;
use crate::json::{Kind, Value};
use crate::sink::Quoted;
use crate::stack::descend;
use crate::suggest::DidYouMean;
use crate::{Category, short};

impl<'d> Walker<'d, '_, '_> {
    /// Checks a whole document.
    pub(super) fn artifact(&mut self, root: Value<'d>) {
        let production = ARTIFACT.of(root, self.edition);
        let is = |other: &Production| production.is_some_and(|production| std::ptr::eq(production, other));
        if production.is_none()
            && let Some(kind) = root.get("kind").and_then(Value::as_str)
            && is_part(&kind, self.edition)
        {
            let message = message!(
                "kind {} is only part of an Artifact; expected a field, template, presentation component or instance",
                Quoted(&*kind)
            );
            self.reject(rules::ROOT_PRODUCTION, root, ARTIFACT.name, message);
            return;
        }
        self.knows_specs |= production.is_some_and(|artifact| artifact.slot("fieldSpec", self.edition).is_some());
        if is(&TEMPLATE) && self.summary.is_none() {
            self.namesake = self
                .catalog
                .zip(self.string(root, "id"))
                .and_then(|(catalog, (_, id))| catalog.find(&id));
        }
        self.value(
            root,
            &ARTIFACT,
            SlotPosition {
                owner: &ARTIFACT,
                slot: &ROOT,
            },
        );
        match self.catalog {
            None if is(&TEMPLATE) => self
                .sink
                .note("no catalog was given, so references, and defaults against their fields, were not checked"),
            None if is(&INSTANCE) => {
                self.sink
                    .note("no catalog was given, so the instance was not checked against its template");
            }
            _ => {}
        }
    }

    fn value(&mut self, value: Value<'d>, expected: &'static Production, position: SlotPosition) {
        match (&expected.shape, value.kind()) {
            (Shape::Boolean, Kind::Boolean) => {}
            (Shape::Count, Kind::Number | Kind::String) => self.natural(value, expected, position),
            (Shape::Text(form), Kind::String) => self.text(value, *form, expected, position),
            (Shape::Enumeration(choices), Kind::String) => self.choice(value, choices, expected, position),
            (Shape::Array { non_empty: true, .. }, Kind::Array) if value.is_empty() => {
                self.empty(value, expected, position)
            }
            (Shape::Array { of, .. }, Kind::Array) => {
                for element in value.elements() {
                    if self.sink.stopped() {
                        return;
                    }
                    self.value(element, of, position);
                }
                self.invariant(value, expected);
            }
            (Shape::Object { tagged: false, .. }, Kind::Object) => self.object(value, expected),
            (Shape::Object { .. } | Shape::Union { .. }, Kind::Object) => {
                let variant = expected.of(value, self.edition);
                let check = |walker: &mut Self| match variant {
                    _ if walker.may_repeat_names && is_repeated(value, "kind") => walker.mark_unsound(value),
                    Some(variant) => descend(|| walker.object(value, variant)),
                    None => walker.wrong_kind(value, expected, position),
                };
                if variant.is_none_or(is_keyed) {
                    self.within(value, variant, check)
                } else {
                    check(self)
                }
            }
            _ => self.wrong_type(value, expected, position),
        }
    }

    fn object(&mut self, object: Value<'d>, production: &'static Production) {
        let Shape::Object { tagged, slots } = production.shape else {
            return;
        };
        let edition = self.edition;
        if self.may_repeat_names {
            // Decoders differ on which of two values counts, so neither is judged.
            for slot in slots.iter().filter(|slot| is_repeated(object, slot.name)) {
                object
                    .members()
                    .filter(|member| member.name == slot.name)
                    .for_each(|it| self.mark_unsound(it.value));
            }
        }
        // The 2026-07 wire grammar has `members` where its fixtures have `entries`.
        let is_misnamed = matches!(
            production.invariant,
            Some(Invariant::Instance | Invariant::NestedInstance)
        ) && edition.entries() == "entries"
            && object.get("entries").is_none()
            && object.get("members").is_some();
        let mut present = 0_u32;
        for member in object.members() {
            if tagged && member.name == "kind" {
                continue;
            }
            match slots
                .iter()
                .enumerate()
                .find(|(_, slot)| short::same(slot.name.as_bytes(), member.name.as_bytes()) && slot.is_in(edition))
            {
                Some((index, slot)) => {
                    present |= 1 << index;
                    if self.is_sound(member.value) {
                        self.value(
                            member.value,
                            slot.production,
                            SlotPosition {
                                owner: production,
                                slot,
                            },
                        );
                    }
                }
                None if is_extension(&member.name) => {}
                None if is_misnamed && member.name == "members" => {
                    let message = "unknown property \"members\": the list of an instance is called \"entries\"";
                    self.error(rules::INSTANCE_ENTRIES, member.key, production.name, message);
                }
                None => self.undeclared(object, production, &member),
            }
        }
        for (index, slot) in slots.iter().enumerate() {
            let absent = slot.presence == Presence::Required && present & (1 << index) == 0 && slot.is_in(edition);
            if absent && self.lacks(object, slot.name) && !(is_misnamed && slot.name == "entries") {
                let message = message!(
                    "required property \"{}\" is missing from {}",
                    slot.name,
                    production.name
                );
                self.error(slot.absence, object, production.name, message);
            }
        }
        self.invariant(object, production);
    }

    fn choice(&mut self, value: Value<'d>, choices: &[&str], expected: &'static Production, position: SlotPosition) {
        let text = value.as_str().unwrap_or_default();
        if !choices.contains(&&*text) {
            let (name, slot) = (expected.name, position.slot.name);
            let message = message!(
                "unknown {name} value {}: {slot} must be {}{}",
                Quoted(value),
                alternatives(choices),
                DidYouMean(&text, choices)
            );
            self.reject(rules::ENUM_VALUE, value, position.blame(expected), message);
        }
    }

    fn text(&mut self, value: Value<'d>, form: Form, expected: &'static Production, position: SlotPosition) {
        let mut text = value.as_str().unwrap_or_default();
        if !is_plainly_normal(&text) {
            let (name, production) = (|| position.name(expected), position.blame(expected));
            if !self.budget.normalising.take(text.len()) {
                let most = MAX_NORMALISED_BYTES >> 20;
                let message = message!(
                    "{} is not checked: over {most} MiB of text would have to be normalised to NFC",
                    name()
                );
                self.unchecked(rules::NFC_INPUT, value, production, message);
                return self.mark_unsound(value);
            }
            let normal = normalise(text.clone());
            if normal != text {
                let message = message!("{} is not in Unicode NFC, so it is normalised", name());
                self.warn(rules::NFC_INPUT, value, production, message);
            }
            text = normal;
        }
        if matches!(form, Form::Any) {
            return;
        }
        let production = position.blame_content(expected);
        self.lexical(value, &text, form, production, || position.name(expected));
        if matches!(form, Form::Time | Form::DateTime) && !self.knows_specs && self.is_sound(value) {
            self.time_of_unknown_field(value, &text, production);
        }
    }

    /// Checks that `text`, the content of `value`, is of `form`.
    pub(super) fn lexical(
        &mut self,
        value: Value<'d>,
        text: &str,
        form: Form,
        production: &'static str,
        name: impl Fn() -> String,
    ) {
        match form.check(text) {
            Ok(None) => {}
            Ok(Some((ruling, remark))) => {
                self.warn(
                    ruling,
                    value,
                    production,
                    message!("{} {} {remark}", name(), Quoted(text)),
                );
            }
            Err((rule, right)) if rule.category == Category::WireShape => {
                self.reject(rule, value, production, message!("{} must be {right}", name()));
            }
            Err((rule, right)) => {
                self.reject(
                    rule,
                    value,
                    production,
                    message!("{} {} is not {right}", name(), Quoted(text)),
                );
            }
        }
    }

    fn natural(&mut self, value: Value<'d>, expected: &'static Production, position: SlotPosition) {
        let (slot, found) = (position.slot.name, Quoted(value));
        match Natural::read(value) {
            Some(count) if count.is_plain_in(value) => {}
            Some(count) => {
                let right = || match count {
                    Natural::Safe(count) => format!("the plain JSON number {count}"),
                    Natural::Big(_) => "a string of decimal digits".to_owned(),
                };
                let message = message!("{slot} {found} should be written as {}", right());
                self.warn(rules::COUNT_SPELLING, value, position.blame(expected), message);
            }
            None if value.kind() == Kind::String => {
                let message = message!("{slot}: expected a number, a non-negative integer, found the string {found}");
                self.reject(rules::COUNT_TYPE, value, position.blame(expected), message);
            }
            None => {
                let message = message!("{slot} {found} is not a non-negative integer");
                self.reject(rules::COUNT, value, position.blame_content(expected), message);
            }
        }
    }
}

/// Whether it is an embedding or an entry, each of which has its key first.
fn is_keyed(production: &Production) -> bool {
    let first = production.slots_of_any_edition().first();
    first.is_some_and(|slot| slot.name == "key")
}

fn is_repeated(object: Value<'_>, name: &str) -> bool {
    object.members().filter(|member| member.name == name).nth(1).is_some()
}

/// Whether `kind` names a tagged production that is no artifact.
fn is_part(kind: &str, edition: Edition) -> bool {
    let specs = ARTIFACT
        .variants(edition)
        .filter_map(|artifact| artifact.slot("fieldSpec", edition));
    ([&VALUE, &ANNOTATION_VALUE, &SOURCE, &MEMBER, &INSTANCE_ENTRY].into_iter())
        .chain(specs.map(|slot| slot.production))
        .any(|union| union.variant(kind, edition).is_some())
}

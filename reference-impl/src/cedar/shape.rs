//! Checks a document against the wire grammar: wire-shape and lexical errors (serialization.md §9.1).

use super::artifacts::{ANNOTATION_VALUE, ARTIFACT, INSTANCE, INSTANCE_ENTRY, MEMBER, TEMPLATE};
use super::edition::Edition;
use super::families::SOURCE;
use super::lexical::{Form, is_normal, normalise};
use super::notation::{Blame, Invariant, Presence, Production, Shape, Slot, is_extension, required};
use super::numbers::Natural;
use super::rules;
use super::values::{LANGUAGE_TAG, MULTILINGUAL, VALUE};
use super::walker::{Walker, message};
use crate::Category;
use crate::json::{Kind, Member, Value};
use crate::sink::Quoted;
use crate::stack::descend;

static ROOT: Slot = required("the document", &ARTIFACT).under(rules::ARTIFACT);

/// Where a value stands: in a slot, or in an array in it.
#[derive(Clone, Copy)]
struct Site {
    owner: &'static Production,
    slot: &'static Slot,
}

impl Site {
    /// The production that a wire-shape error names, when `expected` should stand here.
    fn blame(self, expected: &Production) -> &'static str {
        if self.slot.blame == Blame::Owner || expected.name.is_empty() {
            self.owner.name
        } else {
            expected.name
        }
    }

    /// The production that a fault in the content of a string or number names.
    fn blame_content(self, expected: &Production) -> &'static str {
        if self.slot.blame == Blame::Slot {
            expected.name
        } else {
            self.owner.name
        }
    }

    /// What to call the value in a message.
    fn subject(self, expected: &Production) -> String {
        let in_array = !std::ptr::eq(self.slot.production, expected);
        format!("{}{}", self.slot.name, if in_array { " entry" } else { "" })
    }
}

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
        if is(&TEMPLATE) && self.summary.is_none() {
            self.namesake = self
                .catalog
                .zip(self.string(root, "id"))
                .and_then(|(catalog, (_, id))| catalog.find(&id));
        }
        self.value(
            root,
            &ARTIFACT,
            Site {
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

    fn value(&mut self, value: Value<'d>, expected: &'static Production, site: Site) {
        match (&expected.shape, value.kind()) {
            (Shape::Boolean, Kind::Boolean) => {}
            (Shape::Count, Kind::Number | Kind::String) => self.natural(value, expected, site),
            (Shape::Text(form), Kind::String) => self.text(value, *form, expected, site),
            (Shape::Enumeration(choices), Kind::String) => self.choice(value, choices, expected, site),
            (Shape::Array { non_empty: true, .. }, Kind::Array) if value.is_empty() => {
                self.empty(value, expected, site)
            }
            (Shape::Array { of, .. }, Kind::Array) => {
                for element in value.elements() {
                    if self.sink.stopped() {
                        return;
                    }
                    self.value(element, of, site);
                }
                self.invariant(value, expected);
            }
            (Shape::Object { tagged: false, .. }, Kind::Object) => self.object(value, expected),
            (Shape::Object { .. } | Shape::Union { .. }, Kind::Object) => match expected.of(value, self.edition) {
                _ if self.may_repeat_names && is_repeated(value, "kind") => self.mark_unsound(value),
                Some(variant) => descend(|| self.object(value, variant)),
                None => self.wrong_kind(value, expected, site),
            },
            _ => self.wrong_type(value, expected, site),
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
                .find(|(_, slot)| slot.name == member.name && slot.is_in(edition))
            {
                Some((position, slot)) => {
                    present |= 1 << position;
                    if self.is_sound(member.value) {
                        self.value(
                            member.value,
                            slot.production,
                            Site {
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
                None => self.undeclared(production, &member),
            }
        }
        for (position, slot) in slots.iter().enumerate() {
            let absent = slot.presence == Presence::Required && present & (1 << position) == 0 && slot.is_in(edition);
            if absent && !(is_misnamed && slot.name == "entries") {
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

    fn undeclared(&mut self, production: &'static Production, member: &Member<'d>) {
        let (edition, owner, name) = (self.edition, production.name, Quoted(&*member.name));
        let elsewhere = production
            .slots_of_any_edition()
            .iter()
            .find(|slot| slot.name == member.name);
        let barred = elsewhere.filter(|slot| slot.presence == Presence::Barred && slot.editions.contains(&edition));
        self.mark_unsound(member.value);
        if member.name == "kind" {
            let message = message!("unknown property \"kind\": {owner} is untagged, so it never carries one");
            self.error(rules::KIND_FORBIDDEN, member.key, owner, message);
        } else if let Some(rule) = barred.and_then(|slot| slot.rule) {
            self.error(
                rule,
                member.key,
                owner,
                message!("unknown property {name}: {owner} must not have one"),
            );
        } else {
            let other = Edition::ALL
                .into_iter()
                .find(|&other| elsewhere.is_some_and(|slot| slot.is_in(other)));
            let message = message!(
                "unknown property {name}{}: {owner} has {}",
                of_edition(other),
                or_else(list(production.slots(edition).map(|slot| slot.name)), "only kind")
            );
            self.error(rules::UNKNOWN_PROPERTY, member.key, owner, message);
        }
    }

    fn wrong_kind(&mut self, object: Value<'d>, expected: &'static Production, site: Site) {
        let (edition, name, blame) = (self.edition, expected.name, site.blame(expected));
        let Some(kind) = object.get("kind") else {
            let message = message!("required property \"kind\" is missing: every {name} is tagged");
            return self.reject(rules::KIND_REQUIRED, object, blame, message);
        };
        let other = Edition::ALL
            .into_iter()
            .find(|&other| expected.of(object, other).is_some());
        let message = message!(
            "kind {}{} is not a recognised {name} variant: {} must be {}{}",
            if kind.kind() == Kind::String {
                Quoted(kind).to_string()
            } else {
                format!("({})", kind.kind())
            },
            of_edition(other),
            site.subject(expected),
            if matches!(expected.shape, Shape::Union { .. }) {
                "one of "
            } else {
                "a "
            },
            list(expected.variants(edition).map(|variant| variant.name))
        );
        self.reject(site.slot.rule.unwrap_or(rules::KIND_KNOWN), object, blame, message);
    }

    fn wrong_type(&mut self, value: Value<'d>, expected: &'static Production, site: Site) {
        let (edition, found) = (self.edition, value.kind());
        let omissible = site.slot.presence != Presence::Required && std::ptr::eq(site.slot.production, expected);
        let rule = match (found, site.slot.rule, &expected.shape) {
            (Kind::Null, ..) if site.slot.name != ROOT.name => rules::NO_NULL,
            (_, Some(rule), _) => rule,
            _ if std::ptr::eq(expected, &MULTILINGUAL) => rules::MULTILINGUAL_ARRAY,
            (Kind::Object, _, Shape::Count | Shape::Text(_) | Shape::Enumeration(_)) => rules::FLAT_WRAPPER,
            _ => rules::JSON_TYPE,
        };
        let remedy = if found == Kind::Null && omissible {
            "; leave the property out instead"
        } else {
            ""
        };
        let message = message!(
            "{}: expected {}, found {found}{remedy}",
            site.subject(expected),
            describe(expected, edition)
        );
        self.reject(rule, value, site.blame(expected), message);
    }

    fn empty(&mut self, array: Value<'d>, expected: &'static Production, site: Site) {
        let languages = expected
            .element()
            .is_some_and(|element| std::ptr::eq(element, &LANGUAGE_TAG));
        let rule = if languages {
            rules::PERMITTED_LANGUAGES_NON_EMPTY
        } else {
            rules::NON_EMPTY_ARRAY
        };
        let message = message!(
            "{} must be a non-empty array, with at least one element",
            site.subject(expected)
        );
        self.reject(rule, array, site.blame(expected), message);
    }

    fn choice(&mut self, value: Value<'d>, choices: &[&str], expected: &'static Production, site: Site) {
        if !value.as_str().is_some_and(|text| choices.contains(&&*text)) {
            let (name, slot) = (expected.name, site.slot.name);
            let message = message!(
                "unknown {name} value {}: {slot} must be {}",
                Quoted(value),
                alternatives(choices)
            );
            self.reject(rules::ENUM_VALUE, value, site.blame(expected), message);
        }
    }

    fn text(&mut self, value: Value<'d>, form: Form, expected: &'static Production, site: Site) {
        let mut text = value.as_str().unwrap_or_default();
        if !is_normal(&text) {
            let message = message!("{} is not in Unicode NFC, so it is normalised", site.subject(expected));
            self.warn(rules::NFC_INPUT, value, site.blame(expected), message);
            text = normalise(text);
        }
        self.lexical(value, &text, form, site.blame_content(expected), || {
            site.subject(expected)
        });
    }

    /// Checks that `text`, the content of `value`, is of `form`.
    pub(super) fn lexical(
        &mut self,
        value: Value<'d>,
        text: &str,
        form: Form,
        production: &'static str,
        subject: impl Fn() -> String,
    ) {
        match form.check(text) {
            Ok(None) => {}
            Ok(Some((ruling, doubt))) => {
                self.warn(
                    ruling,
                    value,
                    production,
                    message!("{} {} {doubt}", subject(), Quoted(text)),
                );
            }
            Err((rule, right)) if rule.category == Category::WireShape => {
                self.reject(rule, value, production, message!("{} must be {right}", subject()));
            }
            Err((rule, right)) => {
                self.reject(
                    rule,
                    value,
                    production,
                    message!("{} {} is not {right}", subject(), Quoted(text)),
                );
            }
        }
    }

    fn natural(&mut self, value: Value<'d>, expected: &'static Production, site: Site) {
        let (slot, found) = (site.slot.name, Quoted(value));
        match Natural::read(value) {
            Some(count) if count.is_plain_in(value) => {}
            Some(count) => {
                let right = || match count {
                    Natural::Safe(count) => format!("the plain JSON number {count}"),
                    Natural::Big(_) => "a string of decimal digits".to_owned(),
                };
                let message = message!("{slot} {found} should be written as {}", right());
                self.warn(rules::COUNT_SPELLING, value, site.blame(expected), message);
            }
            None if value.kind() == Kind::String => {
                let message = message!("{slot}: expected a number, a non-negative integer, found the string {found}");
                self.reject(rules::COUNT_TYPE, value, site.blame(expected), message);
            }
            None => {
                let message = message!("{slot} {found} is not a non-negative integer");
                self.reject(rules::COUNT, value, site.blame_content(expected), message);
            }
        }
    }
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

fn of_edition(edition: Option<Edition>) -> String {
    edition
        .map(|edition| format!(" (of cedar@{edition})"))
        .unwrap_or_default()
}

fn list<'n>(names: impl Iterator<Item = &'n str>) -> String {
    names.collect::<Vec<_>>().join(", ")
}

fn or_else(text: String, otherwise: &str) -> String {
    if text.is_empty() { otherwise.to_owned() } else { text }
}

fn alternatives(choices: &[&str]) -> String {
    choices
        .iter()
        .map(|choice| format!("\"{choice}\""))
        .collect::<Vec<_>>()
        .join(" or ")
}

/// The right form of a production, for a message.
fn describe(production: &'static Production, edition: Edition) -> String {
    let name = production.name;
    match production.shape {
        Shape::Boolean => "a boolean".to_owned(),
        Shape::Count => format!("a number ({name})"),
        Shape::Text(_) if name.is_empty() => "a string".to_owned(),
        Shape::Text(_) => format!("a string ({name})"),
        Shape::Enumeration(choices) => format!("a string ({name}: {})", alternatives(choices)),
        Shape::Array { .. } if matches!(production.invariant, Some(Invariant::MultilingualString)) => {
            format!(r#"an array ({name}) such as [{{"value": "Title", "lang": "en"}}]"#)
        }
        Shape::Array { of, .. } => format!("an array of {}", of.name),
        Shape::Union { .. } => format!("an object ({name}) with a kind"),
        Shape::Object { tagged, .. } => {
            let kind = tagged.then(|| format!("\"kind\": \"{name}\""));
            let slots = production.slots(edition).map(|slot| {
                format!(
                    "\"{}\"{}: …",
                    slot.name,
                    if slot.presence == Presence::Required { "" } else { "?" }
                )
            });
            format!(
                "an object ({name}) of the form {{{}}}",
                kind.into_iter().chain(slots).collect::<Vec<_>>().join(", ")
            )
        }
    }
}

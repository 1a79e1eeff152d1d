//! Reports a value that is not what the wire grammar has at its position (serialization.md §9.1, category 1).

use super::edition::Edition;
use super::notation::{Presence, Production, Shape};
use super::position::{ROOT, SlotPosition};
use super::rules;
use super::values::{LANGUAGE_TAG, MULTILINGUAL};
use super::walker::{Walker, message};
use super::wording::{describe, list, of_edition, or_else};
use crate::json::{Kind, Member, Value};
use crate::sink::Quoted;

impl<'d> Walker<'d, '_, '_> {
    pub(super) fn undeclared(&mut self, production: &'static Production, member: &Member<'d>) {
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

    pub(super) fn wrong_kind(&mut self, object: Value<'d>, expected: &'static Production, position: SlotPosition) {
        let (edition, name, blame) = (self.edition, expected.name, position.blame(expected));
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
            position.name(expected),
            if matches!(expected.shape, Shape::Union { .. }) {
                "one of "
            } else {
                "a "
            },
            list(expected.variants(edition).map(|variant| variant.name))
        );
        self.reject(position.slot.rule.unwrap_or(rules::KIND_KNOWN), object, blame, message);
    }

    pub(super) fn wrong_type(&mut self, value: Value<'d>, expected: &'static Production, position: SlotPosition) {
        let (edition, found) = (self.edition, value.kind());
        let omissible =
            position.slot.presence != Presence::Required && std::ptr::eq(position.slot.production, expected);
        let rule = match (found, position.slot.rule, &expected.shape) {
            (Kind::Null, ..) if position.slot.name != ROOT.name => rules::NO_NULL,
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
            position.name(expected),
            describe(expected, edition)
        );
        self.reject(rule, value, position.blame(expected), message);
    }

    pub(super) fn empty(&mut self, array: Value<'d>, expected: &'static Production, position: SlotPosition) {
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
            position.name(expected)
        );
        self.reject(rule, array, position.blame(expected), message);
    }
}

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
use crate::suggest::{DidYouMean, nearest};

/// Required properties that 2026-07 renamed: the old name and the new.
const RENAMED: [[&str; 2]; 2] = [["label", "prompt"], ["values", "entries"]];

impl<'d> Walker<'d, '_, '_> {
    pub(super) fn undeclared(&mut self, object: Value<'d>, production: &'static Production, member: &Member<'d>) {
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
            let meant = self.meant(object, production, &member.name, other.is_some());
            let message = message!(
                "unknown property {name}{}: {owner} has {}{}",
                of_edition(other),
                or_else(list(production.slots(edition).map(|slot| slot.name)), "only kind"),
                meant
                    .map(|meant| format!("; did you mean \"{meant}\"?"))
                    .unwrap_or_default()
            );
            self.error(rules::UNKNOWN_PROPERTY, member.key, owner, message);
        }
    }

    /// The absent property that `given` is a near miss of, or the other edition's name for. It is not reported again
    /// as missing, so that one mistake gives one error.
    fn meant(
        &mut self,
        object: Value<'d>,
        production: &Production,
        given: &str,
        of_other_edition: bool,
    ) -> Option<&'static str> {
        if !self.sink.has_room() {
            return None;
        }
        let names = || production.slots(self.edition).map(|slot| slot.name);
        let renamed = RENAMED.iter().find(|pair| of_other_edition && pair.contains(&given));
        let renamed = renamed.and_then(|pair| names().find(|name| pair.contains(name)));
        // Few members are looked at, or each of many unknown properties would search them all.
        let is_absent = |name: &&str| object.members().take(32).all(|member| member.name != *name);
        let meant = renamed.or_else(|| nearest(given, names())).filter(is_absent)?;
        self.misspelled.insert((object.index(), meant));
        Some(meant)
    }

    pub(super) fn wrong_kind(&mut self, object: Value<'d>, expected: &'static Production, position: SlotPosition) {
        let (edition, name, blame) = (self.edition, expected.name, position.blame(expected));
        let Some(kind) = object.get("kind") else {
            let hint = || {
                let near = nearest("kind", object.members().map(|member| member.name));
                near.map(|near| format!("; did you mean \"kind\" for {}?", Quoted(&*near)))
                    .unwrap_or_default()
            };
            let message = message!(
                "required property \"kind\" is missing: every {name} is tagged{}",
                hint()
            );
            return self.reject(rules::KIND_REQUIRED, object, blame, message);
        };
        let other = Edition::ALL
            .into_iter()
            .find(|&other| expected.of(object, other).is_some());
        let kinds = || expected.variants(edition).map(|variant| variant.name);
        let message = message!(
            "kind {}{} is not a recognised {name} variant: {} must be {}{}{}",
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
            list(kinds()),
            DidYouMean(&kind.as_str().unwrap_or_default(), kinds().collect::<Vec<_>>())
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

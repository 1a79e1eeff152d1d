//! The structural invariants that one object or array decides (serialization.md §9.1, category 3).

use super::lexical::Form;
use super::nfc::normalise;
use super::notation::{Invariant, Production};
use super::rules;
use super::walker::{Walker, message};
use crate::json::Value;
use crate::sink::Quoted;

impl<'d> Walker<'d, '_, '_> {
    /// Checks the inline constraints of `production`, once the parts of `value` have been checked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn invariant(&mut self, value: Value<'d>, production: &'static Production) {
        if let Some(invariant) = production.invariant.filter(|_| !self.sink.stopped()) {
            self.check_invariant(value, production, invariant);
        }
    }

    fn check_invariant(&mut self, value: Value<'d>, production: &'static Production, invariant: Invariant) {
        let name = production.name;
        match invariant {
            Invariant::MultilingualString => self.languages(value, name),
            Invariant::RealNumberValue => self.real_number(value, name),
            Invariant::Versioning => self.lineage(value, name),
            Invariant::Cardinality => self.cardinality(value, name),
            Invariant::DisplayHint => self.display_hint(value, name),
            Invariant::AlternativePrompts => self.alternative_prompts(value),
            Invariant::FieldSpec(family) => self.field_spec(value, name, family),
            Invariant::Embedding(target) => self.embedding(value, production, target),
            Invariant::Instance => self.instance(value, name),
            Invariant::NestedInstance => self.entry_keys(value, name, true),
        }
    }

    fn languages(&mut self, strings: Value<'d>, production: &'static str) {
        let folded = |a: &str, b: &str| {
            a.bytes()
                .map(|byte| byte.to_ascii_lowercase())
                .cmp(b.bytes().map(|byte| byte.to_ascii_lowercase()))
        };
        for (first, later) in self.repeats(strings, "lang", folded) {
            let message = message!(
                "duplicate lang tag {}: it is not unique, ignoring case (also at {})",
                Quoted(later),
                first.path()
            );
            self.error(rules::LANG_UNIQUE, later, production, message);
        }
    }

    fn real_number(&mut self, number: Value<'d>, production: &'static str) {
        if let Some(((at, text), (_, datatype))) = self.string(number, "value").zip(self.string(number, "datatype")) {
            self.lexical(at, &text, Form::of_datatype(&datatype), production, || {
                "value".to_owned()
            });
        }
    }

    fn lineage(&mut self, versioning: Value<'d>, production: &'static str) {
        if let Some((_, previous)) = self.string(versioning, "previousVersion")
            && let Some((at, source)) = self.string(versioning, "derivedFrom")
            && previous == source
        {
            let message = message!(
                "previousVersion and derivedFrom are the same IRI, {}; keep one",
                Quoted(at)
            );
            self.error(rules::VERSION_LINEAGE, at, production, message);
        }
    }

    fn cardinality(&mut self, cardinality: Value<'d>, production: &'static str) {
        if let Some(((min_at, min), (max_at, max))) = self.count(cardinality, "min").zip(self.count(cardinality, "max"))
            && min > max
        {
            let message = message!(
                "min must not exceed max: {} is greater than {}",
                Quoted(min_at),
                Quoted(max_at)
            );
            self.error(rules::CARDINALITY_ORDER, cardinality, production, message);
        }
    }

    fn display_hint(&mut self, hint: Value<'d>, production: &'static str) {
        if self.lacks(hint, "acronym") && self.lacks(hint, "name") {
            let message = "an OntologyDisplayHint needs at least one of acronym or name";
            self.error(rules::DISPLAY_HINT, hint, production, message);
        }
    }

    fn alternative_prompts(&mut self, prompts: Value<'d>) {
        if let Some(&(first, later)) = self.repeats(prompts, "key", str::cmp).first() {
            let key = Quoted(later);
            let message = message!(
                "duplicate PromptKey {key}: altPrompts keys must be unique (at {} and {})",
                first.path(),
                later.path()
            );
            self.sink
                .error(rules::PROMPT_KEY_UNIQUE, prompts, message)
                .production("AlternativePrompt")
                .span(later.span());
        }
        let keys = prompts.elements().filter_map(|prompt| prompt.get("key")?.as_str());
        if let Some(summary) = &mut self.summary
            && self.budget.hold(prompts.elements().count())
        {
            summary.prompt_keys = keys.map(|key| normalise(key).into_owned()).collect();
        }
    }

    /// The default of a multi-valued enum, in the slot called `slot`, names no token twice.
    pub(super) fn distinct_defaults(&mut self, defaults: Value<'d>, slot: &str, production: &'static str) {
        for (first, later) in self.repeats(defaults, "value", str::cmp) {
            let message = message!(
                "{slot} has a duplicate entry {} (also at {})",
                Quoted(later),
                first.path()
            );
            self.reject(rules::DEFAULTS_UNIQUE, later, production, message);
        }
    }
}

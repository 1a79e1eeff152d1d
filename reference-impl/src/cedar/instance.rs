//! Checks an instance, alone (serialization.md §6.11) and against its template (validation.md, Phase 2).

use super::artifacts::{INSTANCE, INSTANCE_ENTRY};
use super::catalog::Catalog;
use super::constrained::Role;
use super::edition::Edition;
use super::notation::{Invariant, Production, Target};
use super::numbers::Natural;
use super::rules;
use super::summary::{Embedding, Summary};
use super::walker::{Walker, message};
use crate::json::Value;
use crate::sink::{Quoted, Rule};
use crate::stack::descend;

fn is_nested(entry: &Production) -> bool {
    matches!(entry.invariant, Some(Invariant::NestedInstance))
}

impl<'d> Walker<'d, '_, '_> {
    pub(super) fn instance(&mut self, instance: Value<'d>, production: &'static str) {
        self.entry_keys(instance, production, false);
        if let Some(catalog) = self.catalog
            && let Some(template) = self.resolve(catalog, instance, "templateRef", production, Target::Template)
        {
            self.conform(instance, catalog, template);
        }
    }

    /// Of the entries of one instance, only nested instances may share a key (serialization.md §6.11).
    pub(super) fn entry_keys(&mut self, instance: Value<'d>, production: &'static str, nested: bool) {
        let edition = self.edition;
        let Some(entries) = self.get(instance, edition.entries()) else {
            return;
        };
        let repeats = self.repeats(entries, "key", str::cmp);
        if repeats.is_empty() {
            return;
        }
        // A key's entry is found by node index, since `Value::parent` would index the whole document.
        let kinds: Vec<_> = entries
            .elements()
            .filter_map(|entry| Some((entry.index(), INSTANCE_ENTRY.of(entry, edition)?)))
            .collect();
        let holder = |key: Value<'d>| {
            Some(
                kinds
                    .get(kinds.partition_point(|it| it.0 < key.index()).checked_sub(1)?)?
                    .1,
            )
        };
        for (first, later) in repeats {
            let Some((earlier, entry)) = holder(first).zip(holder(later)) else {
                continue;
            };
            let (rule, problem) = match (is_nested(earlier), is_nested(entry)) {
                (true, true) => continue,
                (false, false) => (
                    rules::ENTRY_KEY_UNIQUE,
                    "a field has one entry, which lists all its values",
                ),
                _ => (
                    rules::ENTRY_KEY_KIND,
                    "it cannot name both a field and a nested instance",
                ),
            };
            let rule = if nested && edition == Edition::May2026 {
                rules::NESTED_ENTRY_KEYS
            } else {
                rule
            };
            let message = message!(
                "duplicate key {} is not unique (also on the {} at {}): {problem}",
                Quoted(later),
                earlier.name,
                first.path()
            );
            self.reject(rule, later, production, message);
        }
    }

    /// `validate_instance`, for an instance or a nested one.
    fn conform(&mut self, instance: Value<'d>, catalog: &Catalog, template: usize) {
        let Some((entries, template)) = self
            .get(instance, self.edition.entries())
            .zip(catalog.summary(template))
        else {
            return;
        };
        let mut used = Vec::new();
        let mut complete = true;
        for entry in entries.elements() {
            if self.sink.stopped() {
                return;
            }
            let Some((kind, key)) = INSTANCE_ENTRY.of(entry, self.edition).zip(self.string(entry, "key")) else {
                complete = false;
                continue;
            };
            let Some((position, embedding)) = self.align(kind, key.0, template.find(&key.1)) else {
                continue;
            };
            used.push(position);
            if is_nested(kind) {
                descend(|| self.conform(entry, catalog, embedding.artifact));
            } else if let Some(values) = self.get(entry, "values") {
                let rules = [rules::VALUE_COUNT_MIN, rules::VALUE_COUNT_MAX];
                self.occurrences(values, kind.name, "value", values.elements().count(), embedding, rules);
                if let Some(Summary {
                    constraints: Some(constraints),
                    ..
                }) = catalog.summary(embedding.artifact)
                {
                    self.all_constrained(values, constraints, Role::Instance);
                }
            }
        }
        // An entry that cannot be read may be the very one that seems to be absent.
        if complete {
            used.sort_unstable();
            self.presence(entries, template, &used);
        }
    }

    /// `validate_instance_alignment`: the embedding with an entry's key, if it is of the entry's sort.
    fn align<'c>(
        &mut self,
        entry: &'static Production,
        key: Value<'d>,
        found: Option<(usize, &'c Embedding)>,
    ) -> Option<(usize, &'c Embedding)> {
        let (name, shown) = (entry.name, Quoted(key));
        let target = found.map(|(_, embedding)| embedding.target);
        let (rule, wanted) = match (target, is_nested(entry)) {
            (Some(Target::Field(_)), false) | (Some(Target::Template), true) => return found,
            (Some(Target::PresentationComponent), _) => {
                let message =
                    message!("{name}.key {shown} names an EmbeddedPresentationComponent, which has no values");
                self.error(rules::PRESENTATION_KEY, key, name, message);
                return None;
            }
            (_, false) => (rules::FIELD_KEY, "EmbeddedField"),
            (_, true) => (rules::NESTED_KEY, "EmbeddedTemplate"),
        };
        let message = message!(
            "{name}.key {shown} does not identify any {wanted} of the template{}",
            target
                .map(|target| format!("; what it embeds has kind {}", target.name()))
                .unwrap_or_default()
        );
        self.error(rule, key, name, message);
        None
    }

    /// `used` has the position in the template of each entry's embedding, in order.
    fn presence(&mut self, entries: Value<'d>, template: &Summary, used: &[usize]) {
        let nested = INSTANCE_ENTRY
            .variants(self.edition)
            .find(|entry| is_nested(entry))
            .map_or("", |entry| entry.name);
        let rules = [rules::NESTED_COUNT_MIN, rules::NESTED_COUNT_MAX];
        for run in used.chunk_by(usize::eq) {
            let embedding = &template.embeddings[run[0]];
            if embedding.target == Target::Template {
                self.occurrences(entries, INSTANCE.name, nested, run.len(), embedding, rules);
            }
        }
        for &position in template
            .required
            .iter()
            .filter(|position| used.binary_search(position).is_err())
        {
            let Some(left) = self.absences.checked_sub(1) else {
                return;
            };
            self.absences = left;
            let embedding = &template.embeddings[position];
            if embedding.target == Target::Template {
                self.occurrences(entries, INSTANCE.name, nested, 0, embedding, rules);
            } else {
                let message = message!(
                    "required field {} is missing from the instance",
                    Quoted(&*embedding.key)
                );
                self.error(rules::REQUIRED_FIELD, entries, INSTANCE.name, message);
            }
        }
    }

    /// Holds `count` occurrences of `what` in `list` to the embedding's cardinality.
    fn occurrences(
        &mut self,
        list: Value<'d>,
        production: &'static str,
        what: &str,
        count: usize,
        embedding: &Embedding,
        [too_few, too_many]: [Rule; 2],
    ) {
        let (rule, problem, relation, limit) = match &embedding.max {
            _ if Natural::from(count) < embedding.min => (too_few, "below minimum", "at least", &embedding.min),
            Some(max) if Natural::from(count) > *max => (too_many, "above maximum", "at most", max),
            _ => return,
        };
        let key = Quoted(&*embedding.key);
        let message =
            message!("{what} count {problem} cardinality (got {count}, expected {relation} {limit}) for key {key}");
        self.error(rule, list, production, message);
    }
}

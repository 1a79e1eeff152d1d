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
use crate::suggest::nearest;

fn is_nested(entry: &Production) -> bool {
    matches!(entry.invariant, Some(Invariant::NestedInstance))
}

/// Whether `entry` is of the sort that holds the data of `embedding`.
fn takes(embedding: &Embedding, entry: &Production) -> bool {
    matches!(
        (embedding.target, is_nested(entry)),
        (Target::Field(_), false) | (Target::Template, true)
    )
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
        let (mut used, mut meant, mut strays) = (Vec::new(), Vec::new(), Vec::new());
        let mut complete = true;
        for entry in entries.elements() {
            if self.sink.stopped() {
                return;
            }
            let Some((kind, (at, key))) = INSTANCE_ENTRY.of(entry, self.edition).zip(self.string(entry, "key")) else {
                complete = false;
                continue;
            };
            let Some((position, embedding)) = template.find(&key).filter(|(_, embedding)| takes(embedding, kind))
            else {
                strays.push((kind, at));
                continue;
            };
            used.push(position);
            if is_nested(kind) {
                self.within(entry, Some(kind), |walker| {
                    descend(|| walker.conform(entry, catalog, embedding.artifact))
                });
            } else if let Some(values) = self.get(entry, "values") {
                let rules = [rules::VALUE_COUNT_MIN, rules::VALUE_COUNT_MAX];
                self.occurrences(values, kind.name, "value", values.elements().count(), embedding, rules);
                if let Some(constraints) = catalog
                    .summary(embedding.artifact)
                    .and_then(|it| it.constraints.as_ref())
                {
                    self.within(entry, Some(kind), |walker| {
                        walker.all_constrained(values, constraints, Role::Instance)
                    });
                }
            }
        }
        used.sort_unstable();
        for (kind, key) in strays {
            meant.extend(self.stray(kind, key, template, &used));
        }
        // An entry that cannot be read may be the very one that seems to be absent.
        if complete {
            meant.sort_unstable();
            self.presence(entries, template, &used, &meant);
        }
    }

    /// `validate_instance_alignment`, for an entry whose key names no embedding of its sort. It gives the position
    /// of the embedding that was likely meant, which is then not reported as absent too.
    fn stray(
        &mut self,
        entry: &'static Production,
        at: Value<'d>,
        template: &Summary,
        used: &[usize],
    ) -> Option<usize> {
        let (name, shown, key) = (entry.name, Quoted(at), at.as_str()?);
        let (rule, wanted) = match is_nested(entry) {
            false => (rules::FIELD_KEY, "EmbeddedField"),
            true => (rules::NESTED_KEY, "EmbeddedTemplate"),
        };
        let (meant, remark) = match template.find(&key) {
            Some((_, embedding)) if embedding.target == Target::PresentationComponent => {
                let message =
                    message!("{name}.key {shown} names an EmbeddedPresentationComponent, which has no values");
                self.error(rules::PRESENTATION_KEY, at, name, message);
                return None;
            }
            Some((position, embedding)) => (
                Some(position),
                format!("; what it embeds has kind {}", embedding.target.name()),
            ),
            None if self.may_hint() => {
                let embeddings = template.embeddings.iter().enumerate();
                // A field has one entry, so one that has its own already was not meant.
                let free = embeddings.filter(|(position, embedding)| {
                    takes(embedding, entry) && (is_nested(entry) || used.binary_search(position).is_err())
                });
                let near = nearest(&key, free.map(|(_, embedding)| &embedding.key));
                let remark = near.map(|near| format!("; did you mean {}?", Quoted(near.as_str())));
                (
                    near.and_then(|near| Some(template.find(near)?.0)),
                    remark.unwrap_or_default(),
                )
            }
            None => (None, String::new()),
        };
        let message = message!("{name}.key {shown} does not identify any {wanted} of the template{remark}");
        self.error(rule, at, name, message);
        meant
    }

    /// `used` has the position in the template of each entry's embedding, and `meant` likewise for entries with
    /// a wrong key. Both are sorted.
    fn presence(&mut self, entries: Value<'d>, template: &Summary, used: &[usize], meant: &[usize]) {
        let nested = INSTANCE_ENTRY
            .variants(self.edition)
            .find(|entry| is_nested(entry))
            .map_or("", |entry| entry.name);
        let rules = [rules::NESTED_COUNT_MIN, rules::NESTED_COUNT_MAX];
        let is_meant = |position: &usize| meant.binary_search(position).is_ok();
        for run in used.chunk_by(usize::eq) {
            let embedding = &template.embeddings[run[0]];
            if embedding.target == Target::Template && !is_meant(&run[0]) {
                self.occurrences(entries, INSTANCE.name, nested, run.len(), embedding, rules);
            }
        }
        for &position in template
            .required
            .iter()
            .filter(|position| used.binary_search(position).is_err() && !is_meant(position))
        {
            if !self.budget.absences.take(1) {
                return;
            }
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

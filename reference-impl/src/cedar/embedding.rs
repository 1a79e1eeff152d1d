//! Checks the embeddings of a template, alone and against a catalog (validation.md, Phase 1).

use indexmap::map::Entry;

use super::artifacts::{COMPONENT, TEMPLATE};
use super::catalog::{Catalog, Invalidity};
use super::constrained::Role;
use super::notation::{Production, Target};
use super::numbers::Natural;
use super::rules;
use super::summary::{DefaultState, Embedding, Summary};
use super::walker::{Walker, message};
use crate::json::{Kind, Value};
use crate::sink::{Quoted, Rule};

/// The memory that is kept for one embedding, in decoded nodes.
const NODES_OF_AN_EMBEDDING: usize = 3;

impl<'d, 'w> Walker<'d, 'w, '_> {
    pub(super) fn embedding(&mut self, embedding: Value<'d>, production: &'static Production, target: Target) {
        if !self.budget.hold(NODES_OF_AN_EMBEDDING) {
            return;
        }
        let name = production.name;
        let required = self.is(embedding, "valueRequirement", "required");
        let cardinality = self.get(embedding, "cardinality");
        let default = self.get(embedding, "defaultValue");
        self.distinct_key(embedding);
        if required && let Some((at, Natural::Safe(0))) = cardinality.and_then(|it| self.count(it, "min")) {
            let message = "a required embedding needs a min cardinality of at least 1";
            self.error(rules::REQUIRED_MINIMUM, at, "Cardinality", message);
        }
        if let Some(defaults) = default {
            self.distinct_defaults(defaults, "defaultValue", name);
        }
        if let Some(at) = self
            .get(embedding, "promptKey")
            .filter(|_| embedding.get("promptOverride").is_some())
        {
            let message = "an embedding must not have both promptKey and promptOverride; keep one";
            self.reject(rules::PROMPT_EXCLUSIVE, at, name, message);
        }

        let Some(catalog) = self.catalog else {
            self.consistent_reference(embedding, name, target);
            self.read_only(embedding, name, None);
            return;
        };
        let Some(artifact) = self.resolve(catalog, embedding, "artifactRef", name, target) else {
            return;
        };
        if let Some(
            field @ Summary {
                constraints: Some(constraints),
                ..
            },
        ) = catalog.summary(artifact)
        {
            self.read_only(embedding, name, Some(field.default));
            if let Some((at, key)) = self
                .string(embedding, "promptKey")
                .filter(|it| !field.prompt_keys.contains(&*it.1))
            {
                let keys = self.not_among(&key, &field.prompt_keys);
                let message = message!(
                    "promptKey {} does not match any AlternativePrompt key of the field{keys}",
                    Quoted(at)
                );
                self.error(rules::PROMPT_KEY_KNOWN, at, name, message);
            }
            match default {
                Some(list) if list.kind() == Kind::Array => {
                    self.all_constrained(list, constraints, Role::EmbeddingDefault);
                }
                Some(value) => self.constrained(value, constraints, Role::EmbeddingDefault),
                None => {}
            }
        }

        // An embedding with no cardinality occurs exactly once (validation.md, "Cardinality Defaults").
        let limit = |name| cardinality.map_or(Some(Natural::Safe(1)), |it| Some(self.count(it, name)?.1));
        let (key, min, max) = (
            self.string(embedding, "key"),
            limit("min").unwrap_or(Natural::Safe(0)),
            limit("max"),
        );
        if let Some(summary) = &mut self.summary {
            let key = key.map(|(_, key)| key.into_owned()).unwrap_or_default();
            summary.embed(Embedding {
                key,
                target,
                artifact,
                required,
                min,
                max,
            });
        }
    }

    fn distinct_key(&mut self, embedding: Value<'d>) {
        let Some((at, key)) = self.string(embedding, "key") else {
            return;
        };
        let first = *self.keys.entry(key).or_insert(at);
        if first.index() != at.index() {
            let message = message!(
                "duplicate EmbeddedArtifact.key {} is not unique within the template (also at {})",
                Quoted(at),
                first.path()
            );
            self.error(rules::KEY_UNIQUE, at, TEMPLATE.name, message);
        }
    }

    /// `validate_editability`. `of_field` is absent if there is no catalog to show the field.
    fn read_only(&mut self, embedding: Value<'d>, production: &'static str, of_field: Option<DefaultState>) {
        let Some(at) = self.get(embedding, "editability") else {
            return;
        };
        if !self.is(embedding, "editability", "readOnly") || !self.is(embedding, "valueRequirement", "required") {
            return;
        }
        let own = match self.get(embedding, "defaultValue") {
            // It is wrong in some other way, which has been reported.
            None if !self.lacks(embedding, "defaultValue") => return,
            default => DefaultState::of(default),
        };
        let rule = match own.max(of_field.unwrap_or_default()) {
            DefaultState::Absent => rules::READ_ONLY_DEFAULT,
            DefaultState::Empty => rules::EMPTY_DEFAULT,
            DefaultState::Present => return,
        };
        let own = if own == DefaultState::Empty {
            "its own is an empty list"
        } else {
            "it has none"
        };
        let field = match of_field {
            None => "only a catalog can show that its field has one",
            Some(DefaultState::Empty) => "that of its field is an empty list",
            Some(_) => "its field has none either",
        };
        let message = message!("a readOnly required embedding needs a defaultValue: {own}, and {field}");
        self.error(rule, at, production, message);
    }

    /// Without a catalog, two embeddings of one IRI can still be seen to disagree (serialization.md §8.5).
    fn consistent_reference(&mut self, embedding: Value<'d>, production: &'static str, target: Target) {
        let Some((at, iri)) = self.string(embedding, "artifactRef") else {
            return;
        };
        let mut earlier = match self.references.entry(iri) {
            Entry::Occupied(earlier) => earlier,
            Entry::Vacant(vacant) => {
                vacant.insert((at, target));
                return;
            }
        };
        let (first, first_target) = *earlier.get();
        let rule = match (first_target, target) {
            _ if first_target == target => return,
            (Target::Field(_), Target::Field(_)) => rules::REFERENCE_FAMILY,
            (_, Target::Field(_)) => {
                earlier.insert((at, target));
                rules::REFERENCE_KINDS
            }
            _ => rules::REFERENCE_KINDS,
        };
        let message = message!(
            "artifactRef {} belongs to the {} at {}, so its family does not match {}",
            Quoted(at),
            first_target.name(),
            first.path(),
            target.name()
        );
        self.error(rule, at, production, message);
    }

    /// The artifact that the reference in `slot` names, if it is a `target` and passes Phase 1.
    pub(super) fn resolve(
        &mut self,
        catalog: &'w Catalog,
        holder: Value<'d>,
        slot: &'static str,
        production: &'static str,
        target: Target,
    ) -> Option<usize> {
        let (at, iri) = self.string(holder, slot)?;
        let shown = Quoted(at);
        let (unresolved, mismatched) = match slot {
            "templateRef" => (rules::TEMPLATE_RESOLVES, rules::TEMPLATE_RESOLVES),
            _ => (rules::REFERENCE_RESOLVES, rules::REFERENCE_KIND),
        };
        let Some(index) = catalog.find(&iri) else {
            let message = message!("{slot} {shown} does not resolve to an artifact: the catalog has none with that id");
            self.error(unresolved, at, production, message);
            self.dangling = true;
            return None;
        };
        let artifact = catalog.artifact(index);
        let fits = |kind: &Production| match target {
            Target::PresentationComponent => COMPONENT.variant(kind.name, self.edition).is_some(),
            _ => kind.name == target.name(),
        };
        if let Some(kind) = artifact.kind.filter(|kind| !fits(kind)) {
            let message = message!(
                "{slot} {shown} resolves to an artifact of the wrong family (expected {}, got {} in {})",
                target.name(),
                kind.name,
                artifact.name
            );
            self.error(mismatched, at, production, message);
            return None;
        }
        match artifact.invalidity.or_else(|| self.closes_cycle(catalog, index)) {
            None => {
                let origin = artifact.unchecked_in.map(|origin| catalog.artifact(origin));
                if let Some((name, check)) = origin.and_then(|origin| Some((&origin.name, origin.unchecked.as_ref()?)))
                {
                    let message = message!("{slot} {shown} leads to {name}, in which {}", check.message);
                    self.unchecked(Rule::structural(check.requirement), at, production, message);
                }
                return Some(index);
            }
            Some(Invalidity::Cycle(template)) => {
                let name = &catalog.artifact(template).name;
                let message = message!("{slot} {shown} leads into a cycle: the template in {name} embeds itself");
                self.error(rules::TEMPLATE_CYCLE, at, production, message);
            }
            Some(Invalidity::Errors(origin)) => {
                let origin = catalog.artifact(origin);
                let cause = origin.cause()?;
                // If that artifact's own error is on an open point, so is this one.
                let rule = if cause.is_open() {
                    Rule::structural(cause.requirement)
                } else {
                    rules::REFERENCED_ARTIFACT
                };
                let message = message!(
                    "{slot} {shown} leads to an invalid artifact: in {}, at {}",
                    origin.name,
                    Quoted(cause.path.as_str())
                );
                self.error(rule, at, production, message);
                self.invalid.push(index);
            }
        }
        None
    }

    /// A template under check may be a new draft of one in the catalog, and close a cycle that the old one did not.
    fn closes_cycle(&mut self, catalog: &Catalog, embedded: usize) -> Option<Invalidity> {
        let namesake = self
            .namesake
            .filter(|&namesake| catalog.may_embed(embedded, namesake))?;
        let embedders = self.embedders.get_or_insert_with(|| catalog.embedders(namesake));
        embedders.contains(&embedded).then_some(Invalidity::Cycle(namesake))
    }
}

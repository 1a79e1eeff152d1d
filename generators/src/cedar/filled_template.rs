//! A template and the entries of an instance of it, grown together one member at a time.

use super::builder::{Builder, count, list, text};
use super::chances;
use super::field::{default_slot, family};
use crate::node::Node;

#[derive(Default)]
pub(super) struct FilledTemplate {
    members: Vec<Node>,
    pub(super) entries: Vec<Node>,
    pub(super) keys: Vec<String>,
}

/// How many values or nested instances an instance gives an embedding.
fn multiplicity(builder: &mut Builder<'_, '_, '_>, embedding: &Node) -> usize {
    let (min, max) = match embedding.get("cardinality") {
        Some(cardinality) => (
            count(cardinality, "min").unwrap_or(1),
            count(cardinality, "max").unwrap_or(3).min(3),
        ),
        None => (1, 1),
    };
    if text(embedding, "valueRequirement") != "required" && builder.dice.one_in(chances::ABSENT_ENTRY) {
        return 0;
    }
    builder.dice.between(min.max(1).min(max) as usize, max as usize)
}

impl Builder<'_, '_, '_> {
    /// Adds an artifact to the catalog and gives its id.
    pub(super) fn add_to_catalog(&mut self, artifact: Node) -> String {
        let id = text(&artifact, "id").to_owned();
        self.catalog.push(artifact);
        id
    }

    pub(super) fn component(&mut self) -> Node {
        let mut component = self.make("PresentationComponent");
        component.set("id", self.id());
        component
    }

    pub(super) fn field_entry(&self, key: &str, values: Vec<Node>) -> Node {
        let kind = self.grammar.field_entry();
        Node::object([
            ("kind", kind.into()),
            ("key", key.into()),
            ("values", Node::Array(values)),
        ])
    }

    pub(super) fn nested_entry(&self, key: &str, entries: Vec<Node>) -> Node {
        let kind = self.grammar.nested_entry();
        Node::object([
            ("kind", kind.into()),
            ("key", key.into()),
            (self.grammar.entries(), Node::Array(entries)),
        ])
    }

    pub(super) fn instance(&mut self, template: &str, entries: Vec<Node>) -> Node {
        let mut instance = self.make("TemplateInstance");
        instance.set("id", self.id());
        instance.set("templateRef", template);
        instance.set(self.grammar.entries(), Node::Array(entries));
        instance
    }
}

impl FilledTemplate {
    /// Adds up to `most` valid members, with templates nested at most `depth` deep. Seven in ten are fields.
    pub(super) fn fill(&mut self, builder: &mut Builder<'_, '_, '_>, most: usize, depth: usize) {
        for _ in 0..builder.dice.between(0, most) {
            match builder.dice.below(10) {
                7 => {
                    let component = builder.component();
                    let id = builder.add_to_catalog(component);
                    let embedding = self.embedding(builder, "EmbeddedPresentationComponent", &id);
                    self.add_member(builder, embedding);
                }
                8 if depth > 0 => self.add_template(builder, depth - 1),
                9 if builder.grammar.is_july() => {
                    let mut section = builder.make("Section");
                    section.set("members", Node::Array(Vec::new()));
                    self.members.push(section);
                }
                _ => self.add_field(builder),
            }
        }
    }

    /// An embedding under a new key, with any slots that it can have whatever it refers to.
    fn embedding(&mut self, builder: &mut Builder<'_, '_, '_>, kind: &str, id: &str) -> Node {
        let mut embedding = builder.make(kind);
        embedding.set("key", builder.key(&mut self.keys));
        embedding.set("artifactRef", id);
        if text(&embedding, "valueRequirement") == "required"
            && embedding
                .get("cardinality")
                .is_some_and(|cardinality| count(cardinality, "min") == Some(0))
        {
            embedding.remove("cardinality");
        }
        embedding
    }

    /// An embedding that asks for nothing: it is optional and takes one value.
    pub(super) fn plain(&mut self, builder: &mut Builder<'_, '_, '_>, kind: &str, id: &str) -> Node {
        let mut embedding = self.embedding(builder, kind, id);
        for slot in ["valueRequirement", "cardinality", "editability"] {
            embedding.remove(slot);
        }
        embedding
    }

    /// A [`plain`](Self::plain) embedding of a new field with this spec.
    pub(super) fn plain_field(&mut self, builder: &mut Builder<'_, '_, '_>, spec: &Node) -> Node {
        let field = builder.field_of(spec.clone());
        let id = builder.add_to_catalog(field);
        self.plain(builder, &format!("Embedded{}Field", family(spec)), &id)
    }

    /// Adds a member, perhaps inside new sections, and gives its path.
    pub(super) fn add_member(&mut self, builder: &mut Builder<'_, '_, '_>, mut member: Node) -> String {
        let mut path = format!("/members/{}", self.members.len());
        let sections = if builder.grammar.is_july() {
            builder.dice.pick(chances::SECTION_DEPTHS)
        } else {
            0
        };
        for _ in 0..sections {
            let mut section = builder.make("Section");
            section.set("members", Node::array([member]));
            member = section;
            path.push_str("/members/0");
        }
        self.members.push(member);
        path
    }

    /// Adds an entry and gives its path.
    pub(super) fn add_entry(&mut self, builder: &Builder<'_, '_, '_>, entry: Node) -> String {
        self.entries.push(entry);
        format!("/{}/{}", builder.grammar.entries(), self.entries.len() - 1)
    }

    pub(super) fn add_field(&mut self, builder: &mut Builder<'_, '_, '_>) {
        let family = builder.any_family();
        let spec = builder.spec(family);
        let mut field = builder.field_of(spec.clone());
        if builder.grammar.is_july() && builder.dice.one_in(chances::ALTERNATIVE_PROMPT) {
            field.set("altPrompts", Node::array([builder.make("AlternativePrompt")]));
        }
        for _ in 0..builder.dice.pick(chances::EMBEDDINGS_OF_A_FIELD) {
            let mut embedding = self.embedding(builder, &format!("Embedded{family}Field"), text(&field, "id"));
            if let Some(prompt) = builder.dice.choose(list(&field, "altPrompts")) {
                embedding.remove("promptOverride");
                embedding.set("promptKey", text(prompt, "key"));
            }
            let inherits = builder.resolves && spec.get(default_slot(&spec)).is_some();
            let needs_default = text(&embedding, "editability") == "readOnly"
                && text(&embedding, "valueRequirement") == "required"
                && !inherits;
            if needs_default || builder.dice.one_in(chances::DEFAULT) {
                match builder.default_for(&spec) {
                    Some(default) => embedding.set("defaultValue", default),
                    None => _ = embedding.remove("editability"),
                }
            }
            let values: Vec<_> = (0..multiplicity(builder, &embedding))
                .filter_map(|_| builder.fitting(&spec))
                .collect();
            if !values.is_empty() {
                self.entries.push(builder.field_entry(text(&embedding, "key"), values));
            } else if text(&embedding, "valueRequirement") == "required" {
                embedding.remove("valueRequirement");
            }
            self.add_member(builder, embedding);
        }
        builder.add_to_catalog(field);
    }

    fn add_template(&mut self, builder: &mut Builder<'_, '_, '_>, depth: usize) {
        let mut inner = Self::default();
        inner.fill(builder, 2, depth);
        let (template, entries) = inner.finish(builder);
        let id = builder.add_to_catalog(template);
        let embedding = self.embedding(builder, "EmbeddedTemplate", &id);
        for _ in 0..multiplicity(builder, &embedding) {
            self.entries
                .push(builder.nested_entry(text(&embedding, "key"), entries.clone()));
        }
        self.add_member(builder, embedding);
    }

    /// A template whose one member embeds this one, and whose one entry holds these entries.
    pub(super) fn nest(self, builder: &mut Builder<'_, '_, '_>) -> Self {
        let (template, entries) = self.finish(builder);
        let id = builder.add_to_catalog(template);
        let mut outer = Self::default();
        let embedding = outer.plain(builder, "EmbeddedTemplate", &id);
        outer
            .entries
            .push(builder.nested_entry(text(&embedding, "key"), entries));
        outer.add_member(builder, embedding);
        let prefix = format!("/{}/0", builder.grammar.entries());
        builder
            .faults
            .iter_mut()
            .for_each(|fault| fault.path.insert_str(0, &prefix));
        outer
    }

    /// The template, and the entries of its instance.
    pub(super) fn finish(self, builder: &mut Builder<'_, '_, '_>) -> (Node, Vec<Node>) {
        let mut template = builder.make("Template");
        template.set("id", builder.id());
        template.set("members", Node::Array(self.members));
        (template, self.entries)
    }

    /// The instance, with its template in the catalog.
    pub(super) fn into_instance(self, builder: &mut Builder<'_, '_, '_>) -> Node {
        let (template, entries) = self.finish(builder);
        let id = builder.add_to_catalog(template);
        builder.instance(&id, entries)
    }
}

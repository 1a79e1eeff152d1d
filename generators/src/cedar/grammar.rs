//! One edition's wire grammar as data: productions by name, and the functions that define them.

use foldhash::HashMap;
use wirecheck_reference::cedar::Edition;

use super::lexical_forms::Form;

pub(super) const MAY: Edition = Edition::May2026;
pub(super) const JULY: Edition = Edition::July2026;

pub(super) enum Production {
    Leaf(Form),
    Enumeration(Vec<&'static str>),
    Array {
        element: String,
        non_empty: bool,
    },
    Union(Vec<String>),
    /// A `tagged` object has a `kind` besides its slots.
    Object {
        tagged: bool,
        slots: Vec<Slot>,
    },
}

/// A property of an object.
pub(super) struct Slot {
    pub(super) name: String,
    /// The name of its production.
    pub(super) production: String,
    pub(super) optional: bool,
    /// Whether its value must agree with other slots, so that it cannot be chosen at random.
    pub(super) dependent: bool,
    /// The definition of its production, if that is an array.
    array: Option<Production>,
    /// The edition that has it, unless both do.
    edition: Option<Edition>,
}

/// What a slot holds: a production by its name, or an array of one.
pub(super) struct Content(String, Option<Production>);

impl From<&str> for Content {
    fn from(production: &str) -> Self {
        Self(production.to_owned(), None)
    }
}

pub(super) fn array(element: &str) -> Content {
    let (name, element) = (format!("array<{element}>"), element.to_owned());
    Content(
        name,
        Some(Production::Array {
            element,
            non_empty: false,
        }),
    )
}

pub(super) fn non_empty_array(element: &str) -> Content {
    let (name, element) = (format!("nonEmptyArray<{element}>"), element.to_owned());
    Content(
        name,
        Some(Production::Array {
            element,
            non_empty: true,
        }),
    )
}

pub(super) fn required(name: &str, content: impl Into<Content>) -> Slot {
    let Content(production, array) = content.into();
    Slot {
        name: name.to_owned(),
        production,
        optional: false,
        dependent: false,
        array,
        edition: None,
    }
}

pub(super) fn optional(name: &str, content: impl Into<Content>) -> Slot {
    Slot {
        optional: true,
        ..required(name, content)
    }
}

impl Slot {
    pub(super) fn dependent(self) -> Self {
        Self {
            dependent: true,
            ..self
        }
    }

    pub(super) fn only(self, edition: Edition) -> Self {
        Self {
            edition: Some(edition),
            ..self
        }
    }
}

pub(super) struct Grammar {
    pub(super) edition: Edition,
    pub(super) families: Vec<&'static str>,
    /// In no fixed order, so sort before choosing among them.
    pub(super) productions: HashMap<String, Production>,
}

/// Defining productions.
impl Grammar {
    pub(super) fn new(edition: Edition) -> Self {
        Self {
            edition,
            families: Vec::new(),
            productions: HashMap::default(),
        }
    }

    pub(super) fn define(&mut self, name: &str, production: Production) {
        self.productions.insert(name.to_owned(), production);
    }

    pub(super) fn enumeration(&mut self, name: &str, strings: &[&'static str]) {
        self.define(name, Production::Enumeration(strings.to_vec()));
    }

    /// Defines a union, or adds members to it.
    pub(super) fn union<const N: usize>(&mut self, name: &str, added: [&str; N]) {
        let union = self.productions.entry(name.to_owned());
        if let Production::Union(members) = union.or_insert(Production::Union(Vec::new())) {
            members.extend(added.map(str::to_owned));
        }
    }

    pub(super) fn tagged(&mut self, name: &str, slots: impl IntoIterator<Item = Slot>) {
        self.object(name, true, slots.into_iter().collect());
    }

    pub(super) fn untagged(&mut self, name: &str, slots: impl IntoIterator<Item = Slot>) {
        self.object(name, false, slots.into_iter().collect());
    }

    /// A tagged object with the slots of every artifact, and then these.
    pub(super) fn artifact(&mut self, name: &str, slots: impl IntoIterator<Item = Slot>) {
        let common = [
            required("id", "Iri"),
            required("modelVersion", "Version"),
            required("metadata", "CatalogMetadata"),
        ];
        self.tagged(name, common.into_iter().chain(slots));
    }

    /// A tagged object with the slots of every embedding, and then these.
    pub(super) fn embedding(&mut self, name: &str, slots: impl IntoIterator<Item = Slot>) {
        let common = [
            required("key", "Key"),
            required("artifactRef", "Iri"),
            optional("visibility", "Visibility"),
        ];
        self.tagged(name, common.into_iter().chain(slots));
    }

    /// The embedding of a field or a template, for which an instance has data.
    pub(super) fn embedding_with_data(&mut self, name: &str, slots: impl IntoIterator<Item = Slot>) {
        let common = [
            optional("valueRequirement", "ValueRequirement"),
            optional("labelOverride", "LabelOverride").only(MAY),
            optional("promptOverride", "Multilingual").only(JULY),
            optional("property", "Property"),
        ];
        self.embedding(name, common.into_iter().chain(slots));
    }

    fn object(&mut self, name: &str, tagged: bool, mut slots: Vec<Slot>) {
        slots.retain(|slot| slot.edition.is_none_or(|edition| edition == self.edition));
        for slot in &mut slots {
            if let Some(array) = slot.array.take() {
                self.define(&slot.production, array);
            }
        }
        self.define(name, Production::Object { tagged, slots });
    }
}

/// Asking about productions.
impl Grammar {
    pub(super) fn is_july(&self) -> bool {
        self.edition == JULY
    }

    /// The kind of an entry that has a field's values.
    pub(super) fn field_entry(&self) -> &'static str {
        self.either("FieldValue", "FieldEntry")
    }

    /// The kind of an entry that is a nested instance.
    pub(super) fn nested_entry(&self) -> &'static str {
        self.either("NestedTemplateInstance", "TemplateEntry")
    }

    /// The slots of an object production.
    pub(super) fn slots(&self, production: &str) -> &[Slot] {
        if let Some(Production::Object { slots, .. }) = self.productions.get(production) {
            slots
        } else {
            &[]
        }
    }

    pub(super) fn declares(&self, production: &str, name: &str) -> bool {
        self.slots(production).iter().any(|slot| slot.name == name)
    }

    /// Whether an object of this kind may stand where `production` is due.
    pub(super) fn admits(&self, production: &str, kind: &str) -> bool {
        match self.productions.get(production) {
            Some(Production::Union(members)) => members.iter().any(|member| self.admits(member, kind)),
            _ => production == kind,
        }
    }

    /// The word of this edition, given that of 2026-05 and that of 2026-07.
    pub(super) fn either(&self, may: &'static str, july: &'static str) -> &'static str {
        if self.is_july() { july } else { may }
    }

    /// The name of an instance's list of entries.
    pub(super) fn entries(&self) -> &'static str {
        self.either("values", "entries")
    }
}

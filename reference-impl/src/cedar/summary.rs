//! What is kept of a field or a template, so that other documents can be checked against it.

use foldhash::{HashMap, HashSet};

use super::lexical::Form;
use super::notation::{Production, Target};
use super::numbers::{Bound, Natural};
use super::pattern::Pattern;
use super::temporal::Precision;

/// What a field spec asks of its values. A setting that is itself wrong is left out.
pub(super) struct Constraints {
    /// The spec's kind.
    pub(super) spec: &'static str,
    /// The production of its values.
    pub(super) family: &'static Production,
    pub(super) lengths: (Option<Natural>, Option<Natural>),
    pub(super) pattern: Option<Pattern>,
    /// Whether text must, or must not, have a `lang`.
    pub(super) lang: Option<bool>,
    pub(super) datatype: Option<String>,
    /// The form that numbers are compared in.
    pub(super) form: Option<Form>,
    pub(super) bounds: (Option<Bound>, Option<Bound>),
    /// The `dateValueType`, and the one arm of `DateValue` that it admits.
    pub(super) arm: Option<(&'static str, &'static Production)>,
    pub(super) precision: Option<Precision>,
    pub(super) zoned: bool,
    pub(super) tokens: Option<HashSet<String>>,
    pub(super) languages: Option<HashSet<String>>,
}

/// What the documents that refer to a field or a template need to know of it.
#[derive(Default)]
pub(super) struct Summary {
    pub(super) constraints: Option<Constraints>,
    pub(super) has_default: bool,
    pub(super) prompt_keys: HashSet<String>,
    /// Through all sections, in document order.
    pub(super) embeddings: Vec<Embedding>,
    /// The positions of the required embeddings.
    pub(super) required: Vec<usize>,
    by_key: HashMap<String, usize>,
}

/// A member of a template, with its cardinality made explicit. `artifact` is an index into the catalog.
pub(super) struct Embedding {
    pub(super) key: String,
    pub(super) target: Target,
    pub(super) artifact: usize,
    pub(super) required: bool,
    pub(super) min: Natural,
    pub(super) max: Option<Natural>,
}

impl Summary {
    pub(super) fn embed(&mut self, embedding: Embedding) {
        let position = self.embeddings.len();
        self.required.extend(embedding.required.then_some(position));
        self.by_key.insert(embedding.key.clone(), position);
        self.embeddings.push(embedding);
    }

    pub(super) fn find(&self, key: &str) -> Option<(usize, &Embedding)> {
        self.by_key
            .get(key)
            .map(|&position| (position, &self.embeddings[position]))
    }
}

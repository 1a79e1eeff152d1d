//! What is kept of a field or a template, so that other documents can be checked against it.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::lexical::Form;
use super::notation::{Production, Target};
use super::numbers::{Bound, Natural};
use super::pattern::Pattern;
use super::temporal::Precision;
use crate::json::{Kind, Value};

/// What a field spec asks of its values. A setting that is itself wrong is left out.
pub(super) struct Constraints {
    /// The spec's kind.
    pub(super) spec: &'static str,
    /// The production of its values.
    pub(super) family: &'static Production,
    pub(super) lengths: (Option<Natural>, Option<Natural>),
    /// Boxed, since a matcher knows a pattern by its address.
    pub(super) pattern: Option<Box<Pattern>>,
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
    pub(super) tokens: Option<BTreeSet<String>>,
    pub(super) languages: Option<BTreeSet<String>>,
}

/// Whether a field or an embedding has a default. The greater of two is what they have together.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum DefaultState {
    #[default]
    Absent,
    /// The empty list of a multi-valued enum, which may or may not count (cedar.ruling.empty-default).
    Empty,
    Present,
}

impl DefaultState {
    pub(super) fn of(default: Option<Value<'_>>) -> Self {
        match default {
            None => Self::Absent,
            Some(list) if list.kind() == Kind::Array && list.is_empty() => Self::Empty,
            Some(_) => Self::Present,
        }
    }
}

/// What the documents that refer to a field or a template need to know of it.
#[derive(Default)]
pub(super) struct Summary {
    pub(super) constraints: Option<Constraints>,
    pub(super) default: DefaultState,
    pub(super) prompt_keys: BTreeSet<String>,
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

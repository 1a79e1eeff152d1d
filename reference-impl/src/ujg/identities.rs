//! The ids of a document: that none is used twice, and on request that each reference names one.

use std::borrow::Cow;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::Entry;

use super::rules::{self, Scope};
use crate::json::Value;
use crate::sink::{Quoted, Sink};
use crate::suggest::DidYouMean;

/// A hint costs a search through the ids, so only the first dangling references get one.
const MAX_HINTS: usize = 20;

pub(super) struct Identities<'d> {
    /// Each id so far, in the order that they were met, with the strongest scope of any object that has it.
    ids: IndexMap<Cow<'d, str>, Scope, RandomState>,
    wrapper_id: Option<Cow<'d, str>>,
    references: Vec<(Value<'d>, Scope)>,
}

impl<'d> Identities<'d> {
    pub(super) fn new(wrapper_id: Option<Cow<'d, str>>) -> Self {
        Self {
            ids: IndexMap::default(),
            wrapper_id,
            references: Vec::new(),
        }
    }

    /// Adds the `id` of a UJG Object, and reports it if another has it (In-document uniqueness rule).
    pub(super) fn add(&mut self, value: Value<'d>, scope: Scope, sink: &mut Sink<'_>) {
        // An id that is malformed has had its error.
        let Some(id) = value
            .as_str()
            .filter(|id| !id.is_empty() && !value.has_lone_surrogate())
        else {
            return;
        };
        let mut entry = match self.ids.entry(id) {
            Entry::Vacant(entry) => {
                entry.insert(scope);
                return;
            }
            Entry::Occupied(entry) => entry,
        };
        // Only a consumer that looks at both objects can see the repeat.
        let earlier = *entry.get();
        let both = scope.weaker(earlier);
        if both != scope {
            *entry.get_mut() = scope;
        }
        let (rule, problem) = if self.wrapper_id.as_ref() == Some(entry.key()) {
            (rules::WRAPPER_ID, "it identifies the bundle itself")
        } else {
            (rules::UNIQUE_ID, "another object in this document has it")
        };
        both.report(
            sink,
            rule,
            value,
            format_args!("duplicate id {}: {problem}", Quoted(value)),
        );
    }

    /// Keeps a string that must name an id, which may come later in the document.
    pub(super) fn refer(&mut self, value: Value<'d>, scope: Scope) {
        if !value.has_lone_surrogate() {
            self.references.push((value, scope));
        }
    }

    /// Reports each reference that names no id (References).
    pub(super) fn resolve(&self, sink: &mut Sink<'_>) {
        let dangles = |value: Value<'_>| value.as_str().is_some_and(|id| !self.ids.contains_key(&id));
        let dangling = self.references.iter().filter(|(value, _)| dangles(*value));
        for (index, &(value, scope)) in dangling.enumerate() {
            let id = value.as_str().unwrap_or_default();
            let candidates = if index < MAX_HINTS { self.ids.len() } else { 0 };
            let hint = DidYouMean(&id, self.ids.keys().take(candidates).map(|id| &**id));
            let message = format_args!("no object in this document has the id {}{hint}", Quoted(value));
            scope.report(sink, rules::REFERENCE_CHECK, value, message);
        }
    }
}

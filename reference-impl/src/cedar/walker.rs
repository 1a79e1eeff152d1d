//! The state of one document's check. Each kind of check adds its methods in a file of its own.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::Display;

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::budget::Budget;
use super::catalog::Catalog;
use super::edition::Edition;
use super::member_name::MemberName;
use super::nfc::normalise;
use super::notation::{Production, Target};
use super::numbers::Natural;
use super::summary::Summary;
use super::wording::few;
use crate::json::Value;
use crate::sink::{Entry, Rule, Sink};
use crate::suggest::DidYouMean;

/// Walks a document once, checking its shape on the way down and its invariants on the way up.
///
/// A value that is wrong in itself is marked unsound. Invariants see only sound values, so that one mistake
/// gives one error.
pub(super) struct Walker<'d, 'w, 'o> {
    pub(super) edition: Edition,
    pub(super) sink: &'w mut Sink<'o>,
    pub(super) catalog: Option<&'w Catalog>,
    /// What other documents will need to know, if this one is in the catalog that is being built.
    pub(super) summary: Option<Summary>,
    /// Whether some object may have a name twice.
    pub(super) may_repeat_names: bool,
    /// The keys of a template so far. Templates are never nested in one document. Order does not matter here or in
    /// `references`: an `IndexMap` is used since it grows without hashing its keys again.
    pub(super) keys: IndexMap<Cow<'d, str>, Value<'d>, RandomState>,
    /// The `artifactRef`s of a template so far, with what they were embedded as.
    pub(super) references: IndexMap<Cow<'d, str>, (Value<'d>, Target), RandomState>,
    /// The catalog's template that has this document's id. The document is taken for a new draft of it
    /// (cedar.ruling.catalog-copies).
    pub(super) namesake: Option<usize>,
    /// The catalog's templates that embed the namesake, at any depth. Found when first needed.
    pub(super) embedders: Option<HashSet<usize>>,
    /// The invalid artifacts of the catalog that the document refers to.
    pub(super) invalid: Vec<usize>,
    /// Whether a reference did not resolve.
    pub(super) dangling: bool,
    pub(super) budget: &'w mut Budget,
    /// Whether values will be checked against their field specs: in a field, or given a catalog.
    pub(super) knows_specs: bool,
    /// The embedding or entry that is being checked.
    pub(super) member: Option<MemberName<'d>>,
    /// The properties that were reported as misspelled, by the node of their object and the name that was meant.
    pub(super) misspelled: HashSet<(usize, &'static str)>,
    /// One bit for each node, up to the last unsound one.
    unsound: Vec<u64>,
    /// Room for [`Self::repeats`] to sort in.
    strings: Vec<(Cow<'d, str>, Value<'d>)>,
}

impl<'d, 'w, 'o> Walker<'d, 'w, 'o> {
    pub(super) fn new(
        edition: Edition,
        catalog: Option<&'w Catalog>,
        budget: &'w mut Budget,
        sink: &'w mut Sink<'o>,
    ) -> Self {
        Self {
            edition,
            may_repeat_names: sink.has_errors(),
            sink,
            catalog,
            summary: None,
            keys: IndexMap::default(),
            references: IndexMap::default(),
            namesake: None,
            embedders: None,
            invalid: Vec::new(),
            dangling: false,
            budget,
            knows_specs: catalog.is_some(),
            member: None,
            misspelled: HashSet::default(),
            unsound: Vec::new(),
            strings: Vec::new(),
        }
    }

    pub(super) fn error(&mut self, rule: Rule, at: Value<'d>, production: &'static str, message: impl Display) {
        self.error_entry(rule, at, production, message);
    }

    /// Like [`Self::error`], for an error whose path is then refined.
    pub(super) fn error_entry(
        &mut self,
        rule: Rule,
        at: Value<'d>,
        production: &'static str,
        message: impl Display,
    ) -> Entry<'_> {
        let message = MemberName::before(self.member, at, message);
        self.sink.error(rule, at, message).production(production)
    }

    /// A warning, or an error in strict mode.
    pub(super) fn warn(&mut self, rule: Rule, at: Value<'d>, production: &'static str, message: impl Display) {
        let message = MemberName::before(self.member, at, message);
        self.sink.warn(rule, at, message).production(production);
    }

    /// A warning even in strict mode.
    pub(super) fn advise(
        &mut self,
        rule: Rule,
        at: Value<'d>,
        production: &'static str,
        message: impl Display,
    ) -> Entry<'_> {
        let message = MemberName::before(self.member, at, message);
        self.sink.advise(rule, at, message).production(production)
    }

    /// Says that `rule` applies but could not be checked, so that the document cannot be called valid.
    pub(super) fn unchecked(&mut self, rule: Rule, at: Value<'d>, production: &'static str, message: impl Display) {
        let message = MemberName::before(self.member, at, message);
        self.sink.unchecked(rule, at, message).production(production);
    }

    /// Runs `check` with errors naming `member`, if it has a key.
    pub(super) fn within(&mut self, member: Value<'d>, production: Option<&Production>, check: impl FnOnce(&mut Self)) {
        let outer = self.member;
        self.member = MemberName::of(member, production, outer).or(outer);
        check(self);
        self.member = outer;
    }

    /// Whether to look for a near miss among names that a document has defined, of which there may be many.
    pub(super) fn may_hint(&mut self) -> bool {
        self.sink.has_room() && self.budget.hints.take(1)
    }

    /// The end of a message on a text that is none of `choices`: the choices if they are few, and a near miss.
    pub(super) fn not_among(&mut self, text: &str, choices: &BTreeSet<String>) -> String {
        match self.may_hint() {
            true => format!("{}{}", few(choices), DidYouMean(text, choices)),
            false if self.sink.has_room() => few(choices),
            false => String::new(),
        }
    }

    /// Whether `object` lacks a property, and no error has said so yet by calling another a misspelling of it.
    pub(super) fn lacks(&self, object: Value<'d>, name: &'static str) -> bool {
        object.get(name).is_none() && !self.misspelled.contains(&(object.index(), name))
    }

    /// Reports an error that makes the value useless to further checks.
    pub(super) fn reject(&mut self, rule: Rule, at: Value<'d>, production: &'static str, message: impl Display) {
        self.error(rule, at, production, message);
        self.mark_unsound(at);
    }

    pub(super) fn mark_unsound(&mut self, value: Value<'d>) {
        let word = value.index() / 64;
        self.unsound.resize(self.unsound.len().max(word + 1), 0);
        self.unsound[word] |= 1 << (value.index() % 64);
    }

    #[inline]
    pub(super) fn is_sound(&self, value: Value<'d>) -> bool {
        self.unsound
            .get(value.index() / 64)
            .is_none_or(|word| word & (1 << (value.index() % 64)) == 0)
    }

    /// A property of `object`, if both are sound.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&self, object: Value<'d>, name: &str) -> Option<Value<'d>> {
        let value = object.get(name)?;
        (self.unsound.is_empty() || (self.is_sound(object) && self.is_sound(value))).then_some(value)
    }

    /// A sound string property, and its text in NFC.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn string(&self, object: Value<'d>, name: &str) -> Option<(Value<'d>, Cow<'d, str>)> {
        let value = self.get(object, name)?;
        Some((value, normalise(value.as_str()?)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is(&self, object: Value<'d>, name: &str, text: &str) -> bool {
        self.get(object, name)
            .and_then(Value::as_str)
            .is_some_and(|found| found == text)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count(&self, object: Value<'d>, name: &str) -> Option<(Value<'d>, Natural)> {
        let value = self.get(object, name)?;
        Some((value, Natural::read(value)?))
    }

    /// Finds the elements of `list` whose string property `name` equals that of an earlier one. Each pair is the
    /// first occurrence and a later one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn repeats(
        &mut self,
        list: Value<'d>,
        name: &str,
        order: impl Fn(&str, &str) -> Ordering,
    ) -> Vec<(Value<'d>, Value<'d>)> {
        let count = list.elements().count();
        if count < 2 || !self.budget.fits(count) {
            return Vec::new();
        }
        let mut strings = std::mem::take(&mut self.strings);
        for element in list.elements() {
            if let Some((at, text)) = self.string(element, name) {
                strings.push((text, at));
            }
        }
        strings.sort_unstable_by(|a, b| order(&a.0, &b.0).then(a.1.index().cmp(&b.1.index())));
        let mut repeats: Vec<_> = (strings.chunk_by(|a, b| order(&a.0, &b.0).is_eq()))
            .filter_map(<[_]>::split_first)
            .flat_map(|(first, later)| later.iter().map(|later| (first.1, later.1)))
            .collect();
        repeats.sort_unstable_by_key(|(_, later)| later.index());
        strings.clear();
        self.strings = strings;
        repeats
    }
}

/// Displays what a function writes, which is called only if the message is kept.
pub(super) struct Lazy<F: Fn() -> String>(pub(super) F);

impl<F: Fn() -> String> Display for Lazy<F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0())
    }
}

/// Like `format!`, but it costs nothing unless the message is kept.
macro_rules! message {
    ($($format:tt)*) => {
        $crate::cedar::walker::Lazy(|| format!($($format)*))
    };
}

pub(super) use message;

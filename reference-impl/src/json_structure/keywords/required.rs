//! `required`, as one list of names or as alternative sets of them (§3.7.3).

use std::borrow::Cow;
use std::fmt::{self, Display};

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Compiler, INHERITED_ONLY, Keyword, Placement, Scope};
use crate::json_structure::model::{Merged, NameId, Names, RecordId, listing};
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core(
    "required",
    Placement::Only(&["object"], structural!("required-placement")),
)];

/// An object's missing properties get an error each up to this many, and the last error counts the rest.
const MISSING_SHOWN: usize = 32;

impl<'d> Compiler<'d, '_, '_> {
    /// The names that `required` demands outright, and its alternative sets.
    pub(crate) fn required(&mut self, list: Value<'d>, scope: &Scope<'_>) -> (Vec<NameId>, Vec<Vec<NameId>>) {
        let rule = shape!("required-value");
        let has = |kind| list.elements().any(|entry| entry.kind() == kind);
        if !self.expect_kind(list, Kind::Array, rule, "required") {
            return Default::default();
        }
        if !has(Kind::Array) {
            return (self.required_set(list, scope), Vec::new());
        }
        if has(Kind::String) {
            self.sink.error(
                rule,
                list,
                "required mixes names and arrays; give names alone, or arrays of names",
            );
            return Default::default();
        }
        let (mut sets, mut seen) = (Vec::new(), HashSet::default());
        for set in list.elements() {
            if self.expect_kind(set, Kind::Array, rule, "a set in required") {
                self.empty_list(set, "a set in required");
                let mut names = self.required_set(set, scope);
                names.sort_unstable();
                if self.sink.has_errors() || self.first_mention(&mut seen, names.clone(), set, "required") {
                    sets.push(names);
                }
            }
        }
        (Vec::new(), sets)
    }

    fn required_set(&mut self, list: Value<'d>, scope: &Scope<'_>) -> Vec<NameId> {
        let entries = self.names(
            list,
            "required",
            scope,
            [id!("required-value"), id!("required-declared")],
        );
        for &(_, entry) in entries.iter().filter(|&&(name, _)| {
            !scope.own.contains(&name) && scope.inherited.is_some_and(|merged| merged.properties.contains(name))
        }) {
            let message = format!(
                "required names {}, which is inherited, not declared in properties",
                Quoted(entry)
            );
            self.sink.warn(Rule::structural(INHERITED_ONLY), entry, message);
        }
        entries.into_iter().map(|(name, _)| name).collect()
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn missing(&mut self, value: Value<'d>, merged: &Merged, present: &[NameId]) -> Fit {
        let absent = merged.required.len() - present.iter().filter(|&&name| merged.required.contains(name)).count();
        let names = merged
            .required
            .iter()
            .filter(|(name, ())| present.binary_search(name).is_err());
        // A missing property that has a default is open, so it must not hide a later one that has none.
        let shown = if self.model.defaulted.is_empty() {
            MISSING_SHOWN
        } else {
            usize::MAX
        };
        self.all(names.zip(1..=shown), |this, ((name, ()), number)| {
            this.take_steps(usize::from(number > 1));
            let model = this.model;
            let has_default = |id| model.defaulted.contains(&id) || model.defaulted.contains(&model.target(id));
            let rule = match merged.properties.get(name) {
                Some(property) if has_default(property.id) => shape!("ruling.default-required"),
                _ => shape!("required-present"),
            };
            let hint = this.misspelling(value, name, merged);
            let name = Quoted(model.names.text(name));
            match absent - number {
                more @ 1.. if number == shown => this.reject(
                    rule,
                    value,
                    format_args!("missing required property {name}, and {more} more"),
                ),
                _ => this.reject(rule, value, format_args!("missing required property {name}{hint}")),
            }
        })
    }

    /// A hint, if `object` has an undeclared member whose name is nearly that of the `absent` property.
    fn misspelling(&mut self, object: Value<'d>, absent: NameId, merged: &Merged) -> String {
        let names = &self.model.names;
        let is_undeclared =
            |given: &Cow<'_, str>| !names.id(given).is_some_and(|name| merged.properties.contains(name));
        let undeclared = object.members().map(|member| member.name).filter(is_undeclared);
        let near = self
            .may_hint()
            .then(|| crate::suggest::nearest(names.text(absent), undeclared))
            .flatten();
        near.map(|near| format!("; is {} a misspelling of it?", Quoted(&*near)))
            .unwrap_or_default()
    }

    pub(crate) fn alternatives(&mut self, value: Value<'d>, owner: RecordId, present: &[NameId]) -> Fit {
        let sets = &self.model.record(owner).alternatives;
        self.take_steps(sets.len());
        let mut has = |name: &NameId| {
            self.take_steps(1);
            present.binary_search(name).is_ok()
        };
        let matches = sets.iter().filter(|set| set.iter().all(&mut has)).count();
        if matches == 1 {
            return Fit::Yes;
        }
        let sets = Sets(sets, &self.model.names);
        let rule = shape!("required-alternatives");
        match matches {
            0 => self.reject(
                rule,
                value,
                format_args!("exactly one set in required must match, but none does: {sets}"),
            ),
            _ => self.reject(
                rule,
                value,
                format_args!("exactly one set in required must match, but {matches} do: {sets}"),
            ),
        }
    }
}

struct Sets<'m>(&'m [Vec<NameId>], &'m Names);

impl Display for Sets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |set: &Vec<NameId>| format!("[{}]", listing(set.iter().map(|&name| Quoted(self.1.text(name)))));
        f.write_str(&listing(self.0.iter().map(show)))
    }
}

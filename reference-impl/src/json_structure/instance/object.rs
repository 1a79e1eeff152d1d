//! Objects: their properties, `required` and `additionalProperties` (§3.2.3.1, §3.7.3, §3.7.8).

use std::fmt::{self, Display};

use super::root::is_instance_keyword;
use super::{Fit, Validator};
use crate::json::{Kind, Member, Value};
use crate::json_structure::model::{Additional, Merged, NameId, Names, RecordId, listing};
use crate::sink::Quoted;

/// An object's missing properties get an error each up to this many, and the last error counts the rest.
const MISSING_SHOWN: usize = 32;

/// The selector of an inline choice, and those of the inline choices that led to it.
pub(super) struct Selectors<'s> {
    pub(super) name: &'s str,
    pub(super) outer: Option<&'s Selectors<'s>>,
}

impl<'d> Validator<'_, 'd, '_> {
    pub(super) fn object(&mut self, value: Value<'d>, id: RecordId, selectors: Option<&Selectors<'_>>) -> Fit {
        if value.kind() != Kind::Object {
            return self.wrong_kind(shape!("object"), value, "object", Kind::Object);
        }
        let (record, names) = (self.model.record(id), &self.model.names);
        let extended = self.extended(id);
        let merged = extended.as_deref().unwrap_or(&record.merged);
        let mut required = 0;
        let mut fit = self.all(value.members(), |this, member| {
            this.read_in_trial(member.key);
            if let Some((name, property)) = names
                .id(&member.name)
                .and_then(|name| Some((name, merged.properties.get(name)?)))
            {
                required += usize::from(merged.required.contains(name));
                return this.check(member.value, property.id);
            }
            let mut selectors = std::iter::successors(selectors, |selector| selector.outer);
            if is_instance_keyword(value, &member) || selectors.any(|selector| selector.name == member.name) {
                Fit::Yes
            } else if extended.is_some() {
                this.under(id!("ruling.add-in-closed-base"), |this| {
                    this.additional(&member, record.additional)
                })
            } else {
                this.additional(&member, record.additional)
            }
        });
        let complete = required == merged.required.len() && !self.may_repeat_names;
        if self.is_settled(fit) || (complete && merged.alternatives.len() == 0) {
            return fit;
        }
        let mut present = std::mem::take(&mut self.present);
        present.clear();
        present.extend(value.members().filter_map(|member| names.id(&member.name)));
        present.sort_unstable();
        present.dedup();
        if !complete {
            fit = fit.max(self.missing(value, merged, &present));
        }
        fit = fit.max(self.all(merged.alternatives.iter(), |this, (owner, ())| {
            this.alternatives(value, owner, &present)
        }));
        self.present = present;
        fit
    }

    fn additional(&mut self, member: &Member<'d>, additional: Additional) -> Fit {
        match additional {
            Additional::Allowed => Fit::Yes,
            Additional::Typed(id) => self.check(member.value, id),
            Additional::Forbidden => {
                let (rule, key) = (shape!("additional-properties-false"), member.key);
                self.fault(
                    rule,
                    key,
                    format_args!(
                        "undeclared property {}, where additionalProperties is false",
                        Quoted(key)
                    ),
                )
            }
        }
    }

    fn missing(&mut self, value: Value<'d>, merged: &Merged, present: &[NameId]) -> Fit {
        let absent = merged.required.len() - present.iter().filter(|&&name| merged.required.contains(name)).count();
        let names = merged
            .required
            .iter()
            .filter(|(name, ())| present.binary_search(name).is_err());
        self.all(names.zip(1..=MISSING_SHOWN), |this, ((name, ()), number)| {
            let (rule, name) = (shape!("required-present"), Quoted(this.model.names.text(name)));
            match absent - number {
                more @ 1.. if number == MISSING_SHOWN => this.fault(
                    rule,
                    value,
                    format_args!("missing required property {name}, and {more} more"),
                ),
                _ => this.fault(rule, value, format_args!("missing required property {name}")),
            }
        })
    }

    fn alternatives(&mut self, value: Value<'d>, owner: RecordId, present: &[NameId]) -> Fit {
        let sets = &self.model.record(owner).alternatives;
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
            0 => self.fault(
                rule,
                value,
                format_args!("exactly one set in required must match, but none does: {sets}"),
            ),
            _ => self.fault(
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

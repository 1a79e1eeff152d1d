//! `$offers` in a schema, and `$uses` in an instance (§3.10.3, §3.10.4).

use foldhash::HashSet;

use crate::json::{self, Kind, Value};
use crate::json_structure::compiler::pointer::OFFERS;
use crate::json_structure::compiler::{Compiler, Keyword, Placement};
use crate::json_structure::model::{Model, Record, RecordId, listing};
use crate::json_structure::primitive::grammar;
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("$offers", Placement::Root(structural!("offers-placement"))),
    Keyword::core("$uses", Placement::InInstances),
];

const USES_POINTER: Rule = structural!("ruling.uses-pointer");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn offers(&mut self) {
        let Some(offers) = self.root.get("$offers") else { return };
        if !self.expect_kind(offers, Kind::Object, shape!("offers-value"), "$offers") {
            return;
        }
        self.demand_unique_names(offers, id!("offers-unique"));
        for offer in offers.members() {
            let (mut seen, mut add_ins) = (HashSet::default(), Vec::new());
            for pointer in self.pointers(offer.value, "a set in $offers") {
                add_ins.extend(
                    self.add_in(pointer)
                        .filter(|&id| self.first_mention(&mut seen, id, pointer, "$offers")),
                );
            }
            if self.is_outermost() {
                self.model.offered.push(offer.name.to_string());
                self.model.offers.insert(offer.name.into_owned(), add_ins);
            } else {
                self.model.imported_offers.insert(offer.name.into_owned());
            }
        }
    }

    /// Lists the types that declare each property of an add-in, so that `$uses` can find clashes.
    pub(crate) fn index_add_ins(&mut self) {
        let Model { records, declarers, .. } = &mut self.model;
        let added = records
            .iter()
            .filter(|record| record.is_add_in)
            .flat_map(|record| &record.own);
        declarers.extend(added.map(|&name| (name, Vec::new())));
        for (id, record) in (0..).zip(&*records) {
            for name in &record.own {
                declarers.entry(*name).and_modify(|list| list.push(id));
            }
        }
    }

    pub(crate) fn add_in(&mut self, pointer: Value<'d>) -> Option<RecordId> {
        let record = self
            .target(pointer, &OFFERS)?
            .record
            .filter(|&record| self.declared(record).is_add_in());
        if record.is_none() {
            let message = format!(
                "$offers {} is not an add-in: an abstract type with $extends",
                Quoted(pointer)
            );
            self.sink.error(structural!("offers-add-in"), pointer, message);
        }
        record
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn uses(&mut self, list: Value<'d>) -> Fit {
        if list.kind() != Kind::Array {
            return self.reject(
                shape!("uses-value"),
                list,
                format_args!("$uses must be an array, found {}", Quoted(list)),
            );
        }
        let mut seen = HashSet::default();
        self.all(list.elements(), |this, entry| {
            let shown = Quoted(entry);
            let Some(name) = this.text(entry) else {
                return this.reject(
                    shape!("uses-value"),
                    entry,
                    format_args!("an entry of $uses must be a string, found {shown}"),
                );
            };
            if !seen.insert(name.clone()) {
                return this.accept_open(
                    structural!("ruling.repeated-entry"),
                    entry,
                    format_args!("{shown} is repeated in $uses; list it once"),
                );
            }
            if let Some(add_ins) = this.model.offers.get(&*name) {
                return this.all(add_ins.iter(), |this, &add_in| this.enable(add_in, entry));
            }
            if let Some(add_in) = this.add_in_at(&name) {
                this.enable(add_in, entry);
return this.accept_open(
                    USES_POINTER,
                    entry,
                    format_args!("$uses has the pointer {shown}; give a name from $offers"),
                );
            }
            if this.model.imported_offers.contains(&*name) {
                return this.reject(structural!("ruling.import-offers"), entry, format_args!("$uses names {shown}, which only an imported document offers; add it to the $offers of the schema"));
            }
            let hint = this.hint(entry, &this.model.offered);
            let offered = listing(this.model.offered.iter().map(|name| Quoted(name.as_str())));
            this.reject(structural!("uses-offered"), entry, format_args!("$uses names {shown}, which is not offered; the schema's $offers has {offered}{hint}"))
        })
    }

    /// Enables `add_in`, and warns at `entry` of each property that it brings to a type which gets that elsewhere too.
    fn enable(&mut self, add_in: RecordId, entry: Value<'d>) -> Fit {
        let model = self.model;
        self.take_steps(1);
        if self.add_ins.is_enabled(add_in) {
            return Fit::Yes;
        }
        let reaches = |add_in: &Record, other: &Record| add_in.bases.iter().any(|&base| other.lineage.contains(base));
        let ours = model.record(add_in);
        let fit = self.all(ours.own.iter(), |this, &name| {
            let clashes = model.declarers.get(&name).into_iter().flatten().any(|&id| {
                let other = model.record(id);
                this.take_steps(1 + ours.bases.len() + other.bases.len());
                this.refusal.is_some() || match other.is_add_in {
                    true => this.add_ins.is_enabled(id) && (reaches(ours, other) || reaches(other, ours)),
                    false => reaches(ours, other),
                }
            });
            if !clashes {
                return Fit::Yes;
            }
            this.add_ins.clashing.insert(name);
            let (shown, property) = (Quoted(entry), Quoted(model.names.text(name)));
            this.accept_open(structural!("ruling.add-in-clash"), entry, format_args!("{shown} adds the property {property}, which another add-in in use or an extending type declares too; the declaration of that type, or of the first add-in, holds"))
        });
        self.add_ins.enable(model, add_in);
        fit
    }

    fn add_in_at(&self, pointer: &str) -> Option<RecordId> {
        let plain = grammar::decode_pointer(pointer)?;
        let end = json::tokens(&plain)?.try_fold(0, |from, token| {
            self.model.steps.get(&(from, token.into_owned())).copied()
        })?;
        self.model.add_ins.get(&end).copied()
    }
}

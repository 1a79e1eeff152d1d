//! `$offers` in a schema, and `$uses` in an instance (§3.10.3, §3.10.4).

use foldhash::HashSet;

use crate::json::{self, Kind, Value};
use crate::json_structure::compiler::pointer::OFFERS;
use crate::json_structure::compiler::{Compiler, Keyword, Placement};
use crate::json_structure::model::{RecordId, listing};
use crate::json_structure::primitive::grammar;
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("$offers", Placement::Root(structural!("offers-placement"))),
    Keyword::core("$uses", Placement::InInstances),
];

const USES_POINTER: Rule = structural!("ruling.uses-pointer");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn offers(&mut self, offers: Value<'d>) {
        if !self.expect_kind(offers, Kind::Object, shape!("offers-value"), "$offers") {
            return;
        }
        self.unique.insert(offers.index(), id!("offers-unique"));
        self.model.offered = listing(offers.members().map(|offer| Quoted(offer.key)));
        for offer in offers.members() {
            let mut seen = HashSet::default();
            let mut add_ins = Vec::new();
            for pointer in self.pointers(offer.value, "a set in $offers") {
                add_ins.extend(
                    self.add_in(pointer)
                        .filter(|&id| self.first_mention(&mut seen, id, pointer, "$offers")),
                );
            }
            self.model.offers.insert(offer.name.into_owned(), add_ins);
        }
    }

    fn add_in(&mut self, pointer: Value<'d>) -> Option<RecordId> {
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
                add_ins
                    .iter()
                    .for_each(|&add_in| this.add_ins.enable(this.model, add_in));
                return Fit::Yes;
            }
            if let Some(add_in) = this.add_in_at(&name) {
                this.add_ins.enable(this.model, add_in);
                return this.accept_open(
                    USES_POINTER,
                    entry,
                    format_args!("$uses has the pointer {shown}; give a name from $offers"),
                );
            }
            let offered = &this.model.offered;
            this.reject(
                structural!("uses-offered"),
                entry,
                format_args!("$uses names {shown}, which is not offered; the schema's $offers has {offered}"),
            )
        })
    }

    fn add_in_at(&self, pointer: &str) -> Option<RecordId> {
        let plain = grammar::decode_pointer(pointer)?;
        let end = json::tokens(&plain)?.try_fold(0, |from, token| {
            self.model.steps.get(&(from, token.into_owned())).copied()
        })?;
        self.model.add_ins.get(&end).copied()
    }
}

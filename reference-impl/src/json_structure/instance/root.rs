//! The keywords at the root of an instance: `$schema` and `$uses` (§3.3.2, §3.10.4).

use foldhash::HashSet;

use super::{Fit, Validator};
use crate::json::{self, Kind, Member, Value};
use crate::json_structure::model::{RecordId, Type, TypeId};
use crate::json_structure::primitive::grammar;
use crate::json_structure::same_uri;
use crate::sink::{Quoted, Rule};

const INSTANCE_KEYWORDS: Rule = structural!("ruling.instance-keywords");
const USES_POINTER: Rule = structural!("ruling.uses-pointer");

#[inline]
pub(super) fn is_instance_keyword(object: Value<'_>, member: &Member<'_>) -> bool {
    object.index() == 0 && matches!(&*member.name, "$schema" | "$uses")
}

impl<'d> Validator<'_, 'd, '_> {
    pub(super) fn instance_keywords(&mut self, root: Value<'d>, id: TypeId) {
        let check = |this: &mut Self| {
            this.all(root.members(), |this, member| match &*member.name {
                "$schema" => this.schema_uri(member.value),
                "$uses" => this.uses(member.value),
                _ => Fit::Yes,
            })
        };
        match self.model.get(self.model.target(id)) {
            // Under these types the two members may be mere data.
            Type::Any | Type::Map(_) => self.under(INSTANCE_KEYWORDS.id, check),
            Type::Choice(choice) if choice.selector.is_none() => self.under(INSTANCE_KEYWORDS.id, check),
            other if other.base().is_none_or(|base| base == Kind::Object) => check(self),
            _ => Fit::No,
        };
    }

    /// Passes over `member` if it is one of the two keywords, in a type whose members are otherwise all data.
    #[inline]
    pub(super) fn set_aside(&mut self, object: Value<'d>, member: &Member<'d>, what: &str) -> Option<Fit> {
        let name = &member.name;
        is_instance_keyword(object, member).then(|| {
            self.tolerate(
                INSTANCE_KEYWORDS,
                member.key,
                format_args!("{name} is read as a keyword, not as part of the {what}"),
            )
        })
    }

    fn text(&self, value: Value<'d>) -> Option<std::borrow::Cow<'d, str>> {
        value.as_str().filter(|_| !self.byte_strings.contains(value))
    }

    fn schema_uri(&mut self, value: Value<'d>) -> Fit {
        let shown = Quoted(value);
        let Some(uri) = self.text(value) else {
            return self.fault(
                shape!("instance-schema-uri"),
                value,
                format_args!("$schema must be a string, found {shown}"),
            );
        };
        if !grammar::is_uri(&uri) {
            return self.fault(
                lexical!("instance-schema-uri"),
                value,
                format_args!("$schema must be an absolute URI, found {shown}"),
            );
        }
        match self.model.id.as_deref() {
            Some(id) if !same_uri(id, &uri) => {
                let message = format!("$schema {shown} is not the $id of the schema, which is {}", Quoted(id));
                self.tolerate(structural!("ruling.instance-schema"), value, message)
            }
            _ => Fit::Yes,
        }
    }

    fn uses(&mut self, list: Value<'d>) -> Fit {
        if list.kind() != Kind::Array {
            return self.fault(
                shape!("uses-value"),
                list,
                format_args!("$uses must be an array, found {}", Quoted(list)),
            );
        }
        let mut seen = HashSet::default();
        self.all(list.elements(), |this, entry| {
            let shown = Quoted(entry);
            let Some(name) = this.text(entry) else {
                return this.fault(
                    shape!("uses-value"),
                    entry,
                    format_args!("an entry of $uses must be a string, found {shown}"),
                );
            };
            if !seen.insert(name.clone()) {
                return this.tolerate(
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
                return this.tolerate(
                    USES_POINTER,
                    entry,
                    format_args!("$uses has the pointer {shown}; give a name from $offers"),
                );
            }
            let offered = &this.model.offered;
            this.fault(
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

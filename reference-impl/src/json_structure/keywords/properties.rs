//! `properties` (§3.2.3.1, §3.7.2).

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{
    Class, Compiler, INHERITED_ONLY, Keyword, Keywords, Placement, Position, RecordDeclaration, Scope,
};
use crate::json_structure::model::{NameId, Record, RecordId, TypeId};
use crate::json_structure::validator::{Fit, Selectors, Validator, is_instance_keyword};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core("properties", Placement::Described(&["object", "tuple"]))];

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn declared(&self, record: RecordId) -> &RecordDeclaration<'d> {
        &self.declared_records[record as usize]
    }

    pub(crate) fn record(&mut self, keywords: &Keywords<'d>, position: Position) -> RecordId {
        let is_abstract = self.is_abstract(keywords, position);
        let additional = keywords
            .get("additionalProperties")
            .map(|value| self.additional(value, is_abstract));
        let declared = RecordDeclaration {
            schema: keywords.schema,
            is_tuple: matches!(keywords.class, Class::Tuple),
            is_abstract,
            extends: keywords.get("$extends"),
            required: keywords.get("required"),
            properties: self.properties(keywords),
        };
        let id = self.declared_records.len() as RecordId;
        if declared.is_add_in() {
            self.model.add_ins.insert(keywords.schema.index(), id);
        }
        self.declared_records.push(declared);
        self.model.records.push(Record {
            additional: additional.unwrap_or_default(),
            ..Record::default()
        });
        id
    }

    fn properties(&mut self, keywords: &Keywords<'d>) -> Option<Vec<(NameId, TypeId, Value<'d>)>> {
        let is_tuple = matches!(keywords.class, Class::Tuple);
        let rule = if is_tuple {
            shape!("tuple-properties")
        } else {
            shape!("object-properties")
        };
        let value = keywords.get("properties");
        let declares_none = value.is_none_or(|value| value.kind() == Kind::Object && value.is_empty());
        if declares_none
            && keywords
                .get("$extends")
                .is_some_and(|bases| bases.kind() != Kind::Array || !bases.is_empty())
        {
            let message = "the type has only inherited properties; declare at least one in properties";
            self.sink
                .warn(Rule::shape(INHERITED_ONLY), value.unwrap_or(keywords.schema), message);
            return Some(Vec::new());
        }
        let value = self.demand(keywords, "properties", rule)?;
        if !self.expect_kind(value, Kind::Object, rule, "properties") {
            return None;
        }
        if is_tuple {
            self.empty_list(value, "properties");
        } else if declares_none {
            self.sink.error(
                rule,
                value,
                "properties is empty: an object needs at least one; use a map for free keys",
            );
            return None;
        }
        let properties = value.members().map(|member| {
            self.identifier(member.key, lexical!("property-identifier"), "property name");
            let name = self.model.names.intern(&member.name);
            (
                name,
                self.element(
                    member.value,
                    Position::Keyed,
                    shape!("type-required"),
                    "the schema of a property",
                ),
                member.key,
            )
        });
        Some(properties.collect())
    }

    /// The properties that `list` names, once each. The requirements are for strings, and for declared names.
    pub(crate) fn names(
        &mut self,
        list: Value<'d>,
        keyword: &str,
        scope: &Scope<'_>,
        [string, declared]: [&'static str; 2],
    ) -> Vec<(NameId, Value<'d>)> {
        let mut seen = HashSet::default();
        let property = |entry| {
            let text = self.string(entry, Rule::shape(string), format_args!("a name in {keyword}"))?;
            let is_inherited = |name| scope.inherited.is_some_and(|merged| merged.properties.contains(name));
            let name = self
                .model
                .names
                .id(&text)
                .filter(|&name| scope.own.contains(&name) || is_inherited(name));
            if name.is_none() && scope.inherited.is_some() {
                let message = format!("{keyword} names {}, which is not declared in properties", Quoted(entry));
                self.sink.error(Rule::structural(declared), entry, message);
            }
            self.first_mention(&mut seen, name?, entry, keyword)
                .then_some((name?, entry))
        };
        list.elements().filter_map(property).collect()
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn object(&mut self, value: Value<'d>, id: RecordId, selectors: Option<&Selectors<'_>>) -> Fit {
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
}

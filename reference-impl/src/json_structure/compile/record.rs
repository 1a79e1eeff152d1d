//! What an object or tuple type declares itself (§3.2.3.1, §3.2.3.5, §3.7.2, §3.7.3, §3.7.8, §3.10.1).

use foldhash::HashSet;

use super::keywords::{Class, Keywords};
use super::{Compiler, Site};
use crate::json::{Kind, Value};
use crate::json_structure::model::{Additional, Merged, NameId, Record, RecordId, TypeId, listing};
use crate::sink::{Quoted, Rule};

const INHERITED_ONLY: &str = id!("ruling.inherited-only");
pub(super) const TUPLE_ORDER: Rule = structural!("ruling.tuple-order");

/// What is kept of a record until its bases are known.
#[derive(Clone)]
pub(super) struct Draft<'d> {
    pub(super) schema: Value<'d>,
    pub(super) is_tuple: bool,
    pub(super) is_abstract: bool,
    pub(super) extends: Option<Value<'d>>,
    pub(super) required: Option<Value<'d>>,
    /// Its own properties and their keys, unless `properties` is at fault.
    pub(super) properties: Option<Vec<(NameId, TypeId, Value<'d>)>>,
}

impl Draft<'_> {
    pub(super) fn is_add_in(&self) -> bool {
        self.is_abstract && self.extends.is_some()
    }
}

/// The names that a list in a record may give.
pub(super) struct Scope<'m> {
    pub(super) own: HashSet<NameId>,
    /// What the record inherits. It is absent if a base is at fault, so that any name might be right.
    pub(super) inherited: Option<&'m Merged>,
}

impl<'d> Compiler<'d, '_, '_> {
    pub(super) fn draft(&self, record: RecordId) -> &Draft<'d> {
        &self.drafts[record as usize]
    }

    pub(super) fn record(&mut self, keywords: &Keywords<'d>, site: Site) -> RecordId {
        let is_abstract = self.is_abstract(keywords, site);
        let additional = keywords
            .get("additionalProperties")
            .map(|value| self.additional(value, is_abstract));
        let draft = Draft {
            schema: keywords.schema,
            is_tuple: matches!(keywords.class, Class::Tuple),
            is_abstract,
            extends: keywords.get("$extends"),
            required: keywords.get("required"),
            properties: self.properties(keywords),
        };
        let id = self.drafts.len() as RecordId;
        if draft.is_add_in() {
            self.model.add_ins.insert(keywords.schema.index(), id);
        }
        self.drafts.push(draft);
        self.model.records.push(Record {
            additional: additional.unwrap_or_default(),
            ..Record::default()
        });
        id
    }

    fn is_abstract(&mut self, keywords: &Keywords<'d>, site: Site) -> bool {
        let Some(value) = keywords.get("abstract") else {
            return false;
        };
        self.expect_kind(value, Kind::Boolean, shape!("abstract-value"), "abstract");
        let is_abstract = value.as_bool() == Some(true);
        if is_abstract && site != Site::Reusable {
            let message = "an abstract type cannot be the type of a value; declare it under definitions and extend it";
            self.sink.error(structural!("abstract-use"), value, message);
        }
        is_abstract
    }

    fn additional(&mut self, value: Value<'d>, is_abstract: bool) -> Additional {
        let rule = shape!("additional-properties-value");
        match value.kind() {
            _ if is_abstract => {
                let message = "additionalProperties may not stand in an abstract type, which always allows them";
                self.sink
                    .error(structural!("abstract-additional-properties"), value, message);
            }
            Kind::Boolean if value.as_bool() == Some(true) => {}
            Kind::Boolean => return Additional::Forbidden,
            Kind::Object => {
                return Additional::Typed(self.element(value, Site::Anonymous, rule, "additionalProperties"));
            }
            _ => {
                let message = format!(
                    "additionalProperties must be a boolean or a schema, found {}",
                    Quoted(value)
                );
                self.sink.error(rule, value, message);
            }
        }
        Additional::Allowed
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
                    Site::Keyed,
                    shape!("type-required"),
                    "the schema of a property",
                ),
                member.key,
            )
        });
        Some(properties.collect())
    }

    /// The names that `required` demands outright, and its alternative sets.
    pub(super) fn required(&mut self, list: Value<'d>, scope: &Scope<'_>) -> (Vec<NameId>, Vec<Vec<NameId>>) {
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
        for &(_, entry) in entries.iter().filter(|(name, _)| !scope.own.contains(name)) {
            let message = format!(
                "required names {}, which is inherited, not declared in properties",
                Quoted(entry)
            );
            self.sink.warn(Rule::structural(INHERITED_ONLY), entry, message);
        }
        entries.into_iter().map(|(name, _)| name).collect()
    }

    /// The properties that `list` names, once each. The requirements are for strings, and for declared names.
    fn names(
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

    /// The order that the `tuple` keyword gives, in an edition that has it.
    pub(super) fn tuple_order(
        &mut self,
        schema: Value<'d>,
        own: &[(NameId, TypeId, Value<'d>)],
        scope: &Scope<'_>,
    ) -> Vec<NameId> {
        let rule = shape!("tuple-keyword");
        let Some(list) = schema.get("tuple") else {
            self.sink.error(
                rule,
                schema,
                "missing tuple, the keyword that lists the properties in order",
            );
            return Vec::new();
        };
        if !self.expect_kind(list, Kind::Array, rule, "tuple") {
            return Vec::new();
        }
        let order: Vec<_> = self
            .names(list, "tuple", scope, [rule.id; 2])
            .into_iter()
            .map(|(name, _)| name)
            .collect();
        let named: HashSet<_> = order.iter().collect();
        let mut left_out = own
            .iter()
            .filter(|(name, ..)| !named.contains(name))
            .map(|&(.., key)| Quoted(key))
            .peekable();
        if left_out.peek().is_some() && list.elements().all(|entry| entry.kind() == Kind::String) {
            let message = format!("tuple leaves out {}; it must name every property", listing(left_out));
            self.sink.error(structural!("tuple-keyword"), list, message);
        }
        order
    }

    /// In an edition without the `tuple` keyword: whether one stands there all the same, and gives another order.
    pub(super) fn contradicts_order(&mut self, schema: Value<'d>, own: &[(NameId, TypeId, Value<'d>)]) -> bool {
        let Some(list) = schema.get("tuple").filter(|list| list.kind() == Kind::Array) else {
            return false;
        };
        let differs = list
            .elements()
            .map(Value::as_str)
            .ne(own.iter().map(|(.., key)| key.as_str()));
        if differs {
            let message = "tuple is ignored in this edition, where the order is that of properties; make the two agree";
            self.sink.warn(TUPLE_ORDER, list, message);
        }
        differs
    }
}

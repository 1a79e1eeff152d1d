//! `properties` (§3.2.3.1, §3.7.2).

use std::ops::Range;

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{
    BRANCH_REQUIRED, COMPOSITION_KEYWORDS, Class, Compiler, INHERITED_ONLY, Keyword, Keywords, Placement, Position,
    RecordDeclaration, Scope,
};
use crate::json_structure::model::{ConstraintId, Merged, NameId, Record, RecordId, TypeId};
use crate::json_structure::validator::{Fit, Mode, Selectors, Validator};
use crate::sink::{Quoted, Rule};
use crate::suggest::DidYouMean;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core("properties", Placement::Described(&["object", "tuple"]))];

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn declared(&self, record: RecordId) -> &RecordDeclaration<'d> {
        &self.declared_records[record as usize]
    }

    pub(crate) fn record(&mut self, keywords: &Keywords<'d>, constraints: Range<ConstraintId>) -> RecordId {
        let position = keywords.position;
        let is_abstract = self.is_abstract(keywords, position);
        let additional = keywords
            .get("additionalProperties")
            .map(|value| self.additional(value, is_abstract));
        let declared = RecordDeclaration {
            unit: self.current,
            schema: keywords.schema,
            position,
            is_tuple: matches!(keywords.class, Class::Tuple),
            is_abstract,
            extends: keywords.get("$extends"),
            required: keywords.get("required"),
            properties: self.properties(keywords),
        };
        let id = self.declared_records.len() as RecordId;
        let is_add_in = declared.is_add_in();
        if is_add_in && self.is_outermost() {
            self.model.add_ins.insert(keywords.schema.index(), id);
        }
        self.declared_records.push(declared);
        self.model.records.push(Record {
            additional: additional.unwrap_or_default(),
            is_add_in,
            constraints,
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
        if value.is_none()
            && !is_tuple
            && COMPOSITION_KEYWORDS.iter().any(|name| keywords.get(name).is_some())
            && keywords.get("$extends").is_none()
            && keywords.get("type").is_some()
        {
            self.sink.warn(shape!("ruling.composition-properties"), keywords.schema, "an object with a composition keyword has no properties, which Core demands; declare one, or use type any");
            return Some(Vec::new());
        }
        // A branch with no type may have `required` alone.
        if declares_none && keywords.get("type").is_none() && keywords.position == Position::Branch {
            return Some(Vec::new());
        }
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
        let mut properties: Vec<_> = properties.collect();
        if !is_tuple {
            self.add_relations(keywords, &mut properties);
        }
        Some(properties)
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
            if name.is_none() && scope.is_branch && keyword == "required" {
                let message = format!(
                    "required names {}, which this branch does not declare in properties",
                    Quoted(entry)
                );
                self.sink.warn(BRANCH_REQUIRED, entry, message);
                return Some((self.model.names.intern(&text), entry));
            }
            if name.is_none() && scope.inherited.is_some() {
                let mut known = Vec::new();
                if self.may_hint() {
                    known.extend(&scope.own);
                    known.sort_unstable();
                    known.extend(
                        scope
                            .inherited
                            .iter()
                            .flat_map(|merged| merged.properties.iter())
                            .map(|(name, _)| name),
                    );
                }
                let hint = DidYouMean(&text, known.iter().map(|&name| self.model.names.text(name)));
                let message = format!(
                    "{keyword} names {}, which is not declared in properties{hint}",
                    Quoted(entry)
                );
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
        let shortcuts = extended.is_none().then(|| record.shortcuts(names));
        let (mut declared, mut required, mut misspelled) = (0, 0, Vec::new());
        let mut fit = self.all(value.members(), |this, member| {
            this.read_in_trial(member.key);
            if let Some((id, is_required)) = shortcuts.and_then(|shortcuts| shortcuts.get(&member.name)) {
                declared += 1;
                required += usize::from(is_required);
                return this.check(member.value, id);
            }
            let name = names.id(&member.name);
            if let Some((name, property)) = name.and_then(|name| Some((name, merged.properties.get(name)?)))
                && !property.is_renamed
            {
                declared += 1;
                required += usize::from(merged.required.contains(name));
                if extended.is_some() && this.add_ins.clashing.contains(&name) {
                    return this.under(id!("ruling.add-in-clash"), |this| this.check(member.value, property.id));
                }
                return this.check(member.value, property.id);
            }
            if let Some(fit) = name.and_then(|name| this.renamed_property(&member, name, merged)) {
                declared += 1;
                return fit;
            }
            if !this.is_data(value, &member, selectors) {
                return Fit::Yes;
            }
            let mut additional =
                |this: &mut Self| this.additional(value, &member, record.additional, merged, &mut misspelled);
            if extended.is_some() {
                this.under(id!("ruling.add-in-closed-base"), additional)
            } else {
                additional(this)
            }
        });
        if let Mode::Measure(closeness) = &mut self.mode {
            closeness.count_declared(declared);
        }
        let complete = required == merged.required.len() && !self.may_repeat_names;
        if (!complete || merged.alternatives.len() > 0) && !self.is_settled(fit) {
            let mut present = self.present_names(value, Some(merged));
            // One misspelled name gives one error, unless that error is open and the missing property is not.
            if extended.is_none() && !misspelled.is_empty() {
                present.extend(misspelled);
                present.sort_unstable();
                present.dedup();
            }
            if !complete {
                fit = fit.max(self.missing(value, merged, &present));
            }
            fit = fit.max(self.all(merged.alternatives.iter(), |this, (owner, ())| {
                this.alternatives(value, owner, &present)
            }));
            self.present = present;
        }
        self.constrain_record(fit, value, merged, selectors)
    }

    /// The properties that `object` has, by the names that they are declared under, in ascending order. The caller
    /// puts the list back in `self.present`, so that it is not allocated again.
    pub(crate) fn present_names(&mut self, object: Value<'d>, merged: Option<&Merged>) -> Vec<NameId> {
        let mut present = std::mem::take(&mut self.present);
        present.clear();
        for name in object.members().filter_map(|member| self.model.names.id(&member.name)) {
            present.push(name);
            present.extend(merged.and_then(|merged| merged.json_names.get(name)));
        }
        present.sort_unstable();
        present.dedup();
        present
    }
}

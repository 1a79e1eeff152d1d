//! Tagged and inline choice types (§3.2.3.7, §3.7.9, §3.7.10).

use foldhash::HashMap;

use super::inherit::{Heir, Lineage};
use super::keywords::Keywords;
use super::{Compiler, OTHER_NAMES, Site};
use crate::json::{Kind, Value};
use crate::json_structure::model::{Choice, RecordId, Type, TypeId, listing};
use crate::json_structure::primitive::Form;
use crate::sink::Quoted;

/// What is kept of an inline choice until inheritance is known.
pub(super) struct InlineChoice<'d> {
    /// The id that the type gets.
    id: TypeId,
    extends: Value<'d>,
    selector: Value<'d>,
    /// Each choice, with its key.
    choices: Vec<(TypeId, Value<'d>)>,
}

impl<'d> Compiler<'d, '_, '_> {
    /// The caller adds the type next.
    pub(super) fn choice(&mut self, keywords: &Keywords<'d>) -> Type {
        let rule = shape!("choices");
        let map = self
            .demand(keywords, "choices", rule)
            .filter(|&map| self.expect_kind(map, Kind::Object, rule, "choices"));
        let mut choices = Vec::new();
        if let Some(map) = map {
            self.unique.insert(map.index(), id!("choices-unique"));
            self.empty_list(map, "choices");
            for member in map.members() {
                self.identifier(member.key, lexical!("type-identifier"), "choice name");
                choices.push((
                    self.element(member.value, Site::Keyed, rule, "a schema in choices"),
                    member.key,
                ));
            }
        }
        let selector = keywords.get("selector");
        let compiled = Choice {
            selector: selector.and_then(Value::as_str).map(String::from),
            choices: choices
                .iter()
                .filter_map(|&(id, key)| Some((key.as_str()?.into_owned(), id)))
                .collect(),
            listing: listing(choices.iter().map(|&(_, key)| Quoted(key))),
        };
        match (keywords.get("$extends"), selector) {
            (None, None) => {}
            (_, Some(selector)) if !self.expect_kind(selector, Kind::String, shape!("selector-value"), "selector") => {}
            (Some(extends), Some(selector)) => {
                self.identifier(selector, OTHER_NAMES, "selector");
                self.inline_choices.push(InlineChoice {
                    id: self.model.types.len() as TypeId,
                    extends,
                    selector,
                    choices,
                });
            }
            (extends, _) => {
                let missing = if extends.is_some() { "selector" } else { "$extends" };
                let message =
                    format!("missing {missing}: an inline choice has $extends and selector, a tagged one neither");
                self.sink
                    .error(shape!("ruling.half-inline-choice"), keywords.schema, message);
            }
        }
        Type::Choice(Box::new(compiled))
    }

    pub(super) fn check_inline_choices(&mut self, lineages: &[Lineage]) {
        let inline = std::mem::take(&mut self.inline_choices);
        let bases: HashMap<_, _> = inline
            .iter()
            .map(|choice| (choice.id, self.bases(choice.extends, Heir::default())))
            .collect();
        for choice in &inline {
            let Some(Some(wanted)) = bases.get(&choice.id) else {
                continue;
            };
            self.shadow(choice.selector, wanted);
            for &(id, key) in &choice.choices {
                let heirs: Vec<RecordId> = match (self.core(id), bases.get(&self.cores[id as usize])) {
                    (Type::Broken, _) | (_, Some(None)) => continue,
                    (Type::Object(record), _) => vec![*record],
                    // A choice may be an inline choice in turn, whose own choices all extend its bases.
                    (_, Some(Some(nested))) => nested.iter().map(|(base, _)| *base).collect(),
                    _ => Vec::new(),
                };
                let extends = |base| {
                    heirs
                        .iter()
                        .any(|&heir| lineages[heir as usize].as_ref().is_none_or(|all| all.contains(base)))
                };
                if let Some(&(_, base)) = wanted.iter().find(|(base, _)| !extends(*base)) {
                    let message = format!(
                        "choice {} does not extend {}, the base of this inline choice",
                        Quoted(key),
                        Quoted(base)
                    );
                    self.sink.error(structural!("inline-choice-base"), key, message);
                }
            }
        }
    }

    fn shadow(&mut self, selector: Value<'d>, bases: &[(RecordId, Value<'d>)]) {
        let Some(name) = selector.as_str().and_then(|name| self.model.names.id(&name)) else {
            return;
        };
        let Some(property) = bases
            .iter()
            .find_map(|&(base, _)| self.model.record(base).merged.properties.get(name))
        else {
            return;
        };
        match self.core(property.id) {
            Type::Primitive(primitive, ..) if primitive.form == Form::String => {}
            Type::Broken => {}
            _ => {
                let message = format!(
                    "selector {} shadows a property of the base that is not of type string",
                    Quoted(selector)
                );
                self.sink.error(structural!("selector-shadow"), selector, message);
            }
        }
    }
}

//! `choices` and `selector`: tagged and inline choices (§3.2.3.7, §3.7.9, §3.7.10).

use foldhash::HashMap;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{
    Compiler, Heir, InlineChoice, Keyword, Keywords, Lineage, OTHER_NAMES, Placement, Position,
};
use crate::json_structure::equality::steps_to_read;
use crate::json_structure::model::{Choice, RecordId, Type, TypeId, listing};
use crate::json_structure::primitive::Form;
use crate::json_structure::validator::{Fit, Selectors, Validator, is_instance_keyword};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core(
        "choices",
        Placement::Only(&["choice"], structural!("choices-placement")),
    ),
    Keyword::core(
        "selector",
        Placement::Only(&["choice"], structural!("selector-placement")),
    ),
];

const TAGGED: Rule = shape!("tagged-choice");

const INLINE: Rule = shape!("inline-choice");

impl<'d> Compiler<'d, '_, '_> {
    /// The caller adds the type next.
    pub(crate) fn choice(&mut self, keywords: &Keywords<'d>) -> Type {
        let rule = shape!("choices");
        let map = self
            .demand(keywords, "choices", rule)
            .filter(|&map| self.expect_kind(map, Kind::Object, rule, "choices"));
        let mut choices = Vec::new();
        if let Some(map) = map {
            self.demand_unique_names(map, id!("choices-unique"));
            self.empty_list(map, "choices");
            for member in map.members() {
                self.identifier(member.key, lexical!("ruling.choice-name"), "choice name");
                choices.push((
                    self.element(member.value, Position::Keyed, rule, "a schema in choices"),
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
            names: choices
                .iter()
                .filter_map(|(_, key)| key.as_str())
                .map(String::from)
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
                    unit: self.current,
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

    pub(crate) fn check_inline_choices(&mut self, lineages: &[Lineage]) {
        let inline = std::mem::take(&mut self.inline_choices);
        let bases: HashMap<_, _> = inline
            .iter()
            .map(|choice| {
                self.enter(choice.unit);
                (
                    choice.id,
                    self.bases(
                        choice.extends,
                        Heir {
                            is_choice: true,
                            ..Heir::default()
                        },
                    ),
                )
            })
            .collect();
        for choice in &inline {
            let Some(Some(wanted)) = bases.get(&choice.id) else {
                continue;
            };
            self.enter(choice.unit);
            self.shadow(choice.selector, wanted);
            for &(id, key) in &choice.choices {
                let heirs: Vec<RecordId> = match (self.core(id), bases.get(&self.cores[id as usize])) {
                    (Type::Broken, _) | (_, Some(None)) => continue,
                    (Type::Object(record), _) => vec![*record],
                    // A choice may be an inline choice in turn, whose own choices all extend its bases.
                    (_, Some(Some(nested))) => nested.iter().map(|(base, _)| *base).collect(),
                    _ => Vec::new(),
                };
                self.take_steps((1 + heirs.len()) * (1 + wanted.len()));
                if self.refusal.is_some() {
                    return;
                }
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

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn choice(&mut self, value: Value<'d>, choice: &Choice, outer: Option<&Selectors<'_>>) -> Fit {
        match &choice.selector {
            None if value.kind() != Kind::Object => self.wrong_kind(TAGGED, value, "choice", Kind::Object),
            Some(_) if value.kind() != Kind::Object => self.wrong_kind(INLINE, value, "choice", Kind::Object),
            None => self.tagged(value, choice),
            Some(name) => self.inline(value, choice, &Selectors { name, outer }),
        }
    }

    fn tagged(
        &mut self,
        value: Value<'d>,
        Choice {
            choices,
            names,
            listing,
            ..
        }: &Choice,
    ) -> Fit {
        let aside = self.all(value.members(), |this, member| {
            this.read_in_trial(member.key);
            this.set_aside(value, &member, "tagged choice").unwrap_or(Fit::Yes)
        });
        let mut members = value.members().filter(|member| !is_instance_keyword(value, member));
        let count = members.clone().count();
        let Some(member) = members.next().filter(|_| count == 1) else {
            return self.reject(
                TAGGED,
                value,
                format_args!("a tagged choice has exactly one property, found {count}; the choices are {listing}"),
            );
        };
        aside.max(match choices.get(&*member.name) {
            Some(&id) => self.check(member.value, id),
            None => {
                let hint = self.hint(member.key, names);
                self.reject(
                    TAGGED,
                    member.key,
                    format_args!("unknown choice {}; the choices are {listing}{hint}", Quoted(member.key)),
                )
            }
        })
    }

    fn inline(
        &mut self,
        value: Value<'d>,
        Choice {
            choices,
            names,
            listing,
            ..
        }: &Choice,
        selectors: &Selectors<'_>,
    ) -> Fit {
        let name = Quoted(selectors.name);
        let Some(selector) = value.members().find_map(|member| {
            // Inline choices can form a chain as long as the schema, and each looks for its own selector.
            self.take_steps(steps_to_read(member.key));
            (member.name == selectors.name).then_some(member.value)
        }) else {
            return self.reject(
                INLINE,
                value,
                format_args!("missing selector {name}, which names one of the choices {listing}"),
            );
        };
        let shown = Quoted(selector);
        match self.text(selector).map(|text| choices.get(&*text)) {
            Some(Some(&id)) => self.check_selected(value, id, Some(selectors)),
            Some(None) => {
                let hint = self.hint(selector, names);
                self.reject(
                    INLINE,
                    selector,
                    format_args!("selector {name} names the unknown choice {shown}; the choices are {listing}{hint}"),
                )
            }
            None => self.reject(
                INLINE,
                selector,
                format_args!("selector {name} must be a string that names a choice, found {shown}"),
            ),
        }
    }
}

//! Checks that each keyword stands where it may.

use super::class::{Class, Position};
use super::keyword::{Keyword, Keywords, Placement};
use super::{Compiler, MISPLACED_REF};
use crate::json::{Kind, Member, Value};
use crate::json_structure::companion::Companion;
use crate::json_structure::primitive::Form;
use crate::sink::{Quoted, Rule};

pub(crate) const CONSTRAINT_ON_REFERENCE: Rule = structural!("ruling.constraint-on-reference");
/// Only so many different unknown keywords are compared with the known ones.
const MAX_UNKNOWN_KEYWORDS: usize = 1_000;
const STRAY: Rule = structural!("ruling.stray-keyword");

pub(crate) const ON_REFERENCE: Rule = structural!("ruling.keyword-on-reference");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn keywords(&mut self, schema: Value<'d>, class: Class, position: Position) -> Keywords<'d> {
        let mut keywords = Keywords {
            schema,
            class,
            position,
            members: Vec::new(),
        };
        for member in schema.members() {
            let known = self.table.get(&*member.name).copied();
            let Some(keyword) = known.filter(|keyword| keyword.name != "tuple" || self.model.dialect.tuple_keyword)
            else {
                self.unknown_keyword(schema, &member);
                continue;
            };
            if self.is_on(keyword, &member)
                && self.admit(keyword, &member, class, position)
                && keywords.get(keyword.name).is_none()
            {
                keywords.members.push((keyword, member));
            }
        }
        keywords
    }

    /// Of the keywords beside a reference, the facets that its `target` could have.
    pub(crate) fn facets_for(&mut self, mut keywords: Keywords<'d>, target: Class) -> Keywords<'d> {
        keywords.members.retain(|(keyword, member)| match keyword.placement {
            Placement::Facet(rule) => self.admit_facet(member, rule, target, true),
            _ => false,
        });
        Keywords {
            class: target,
            ..keywords
        }
    }

    /// A keyword of the author's own is allowed (§3.1.1). One that is nearly ours is more likely a misspelling, which
    /// would leave a check out.
    fn unknown_keyword(&mut self, schema: Value<'d>, member: &Member<'d>) {
        let (name, key) = (&member.name, member.key);
        if self.unknown_keywords.len() == MAX_UNKNOWN_KEYWORDS
            || !self.unknown_keywords.insert(name.clone())
            || self.table.contains_key(&**name)
        {
            return;
        }
        let mut known: Vec<_> = self.table.keys().copied().collect();
        known.sort_unstable();
        if let Some(meant) = crate::suggest::nearest(name, known).filter(|meant| self.child(schema, meant).is_none()) {
            let message = format_args!(
                "{} is no keyword, and is ignored; did you mean {}?",
                Quoted(key),
                Quoted(meant)
            );
            self.sink.advise(structural!("custom-keywords"), key, message);
        }
    }

    fn admit(&mut self, keyword: &Keyword, member: &Member<'d>, class: Class, position: Position) -> bool {
        let (name, key) = (&member.name, member.key);
        match keyword.placement {
            Placement::Anywhere => return true,
            Placement::Root(_) if position == Position::Root => return true,
            Placement::Root(rule) => self.sink.error(
                rule,
                key,
                format_args!("{name} may stand only at the root of the document"),
            ),
            Placement::InsideType => self.sink.error(structural!("ref-placement"), key, MISPLACED_REF),
            Placement::InInstances if position == Position::Root && self.unit().meta_schema.is_some() => return true,
            Placement::InInstances if position == Position::Root && self.model.dialect.companions => {
                let message = format!(
                    "$uses is honoured here, but $schema names no meta-schema known to offer add-ins; use {}",
                    Companion::Validation.meta_schema()
                );
                self.sink.warn(structural!("ruling.uses-in-schema"), key, message)
            }
            Placement::InInstances if position == Position::Root => {
                let message = "$uses is for instances and meta-schemas; here it has no effect";
                self.sink.warn(structural!("ruling.uses-in-schema"), key, message)
            }
            Placement::InInstances => self.sink.error(
                structural!("uses-placement"),
                key,
                "$uses may stand only at the root of a document",
            ),
            Placement::Namespace if position == Position::Root => return true,
            Placement::Namespace => self.sink.error(
                structural!("ruling.import-placement"),
                key,
                format_args!("{name} stands in a type; move it to the root of the document, or to a namespace"),
            ),
            _ if matches!(class, Class::Unknown) => return false,
            Placement::AnyType => return true,
            Placement::Constrains(_, applies) if applies(class) => return true,
            Placement::Constrains(types, _) if class.is_indirect() => {
                self.sink.warn(
                    CONSTRAINT_ON_REFERENCE,
                    key,
                    format_args!(
                        "{name} stands in {class}, and is applied only to values of its own kind; move it into {types}"
                    ),
                );
                return true;
            }
            Placement::Constrains(types, _) => self.sink.warn(
                structural!("ruling.stray-constraint"),
                key,
                format_args!("{name} is for {types}, and is ignored in {class}"),
            ),
            Placement::Only(types, _) | Placement::Described(types) if class.is_one_of(types) => return true,
            Placement::Only(types, rule) => {
                let types = types.join(" or ");
                self.sink.error(
                    rule,
                    key,
                    format_args!("{name} may stand only in type {types}, not in {class}"),
                )
            }
            Placement::Described(types) => {
                let types = types.join(" or ");
                self.sink.warn(
                    STRAY,
                    key,
                    format_args!("{name} is for type {types}, and is ignored in {class}"),
                )
            }
            Placement::Facet(rule) => {
                return matches!(class, Class::Reference) || self.admit_facet(member, rule, class, false);
            }
        };
        false
    }

    fn admit_facet(&mut self, Member { name, key, .. }: &Member<'d>, rule: Rule, class: Class, referred: bool) -> bool {
        let strings_only = name == "maxLength";
        match class {
            Class::Unknown => return false,
            Class::Primitive(primitive) if !strings_only || primitive.form == Form::String => {}
            Class::Primitive(primitive) if primitive.base == Kind::String => {
                self.sink.warn(
                    STRAY,
                    *key,
                    format_args!("{name} is for type string, and is ignored in {class}"),
                );
                return false;
            }
            Class::Union if name != "enum" => {}
            Class::Typeless => {}
            _ => {
                let home = if strings_only {
                    "type string"
                } else {
                    "a primitive type"
                };
                let via = if referred { "a reference to " } else { "" };
                self.sink.error(
                    rule,
                    *key,
                    format_args!("{name} may stand only in {home}, not in {via}{class}"),
                );
                return false;
            }
        }
        if referred || matches!(class, Class::Union | Class::Typeless) {
            let message =
                format!("{name} stands beside a reference or union, or beside no type; move it into a primitive type");
            self.sink.warn(ON_REFERENCE, *key, message);
        }
        true
    }
}

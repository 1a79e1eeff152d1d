//! Checks that each keyword stands where it may.

use super::class::{Class, Position};
use super::keyword::{Keyword, Keywords, Placement};
use super::{Compiler, MISPLACED_REF};
use crate::json::{Kind, Member, Value};
use crate::json_structure::primitive::Form;
use crate::sink::Rule;

/// The keywords of the companion specifications (§1).
#[rustfmt::skip]
const COMPANIONS: &[(&str, &[&str])] = &[
    ("Validation", &[
        "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "minLength", "pattern",
        "minItems", "maxItems", "uniqueItems", "contains", "minContains", "maxContains", "minProperties",
        "maxProperties", "minEntries", "maxEntries", "dependentRequired", "patternProperties", "patternKeys",
        "propertyNames", "keyNames", "has",
    ]),
    ("Composition", &["allOf", "anyOf", "oneOf", "not", "if", "then", "else"]),
    ("Import", &["$import", "$importdefs"]),
    ("Alternate Names", &["altnames", "altenums", "descriptions"]),
    ("Units", &["unit", "ucumUnit", "currency", "symbol", "symbols"]),
    ("Relations", &["identity", "relations"]),
];

const STRAY: Rule = structural!("ruling.stray-keyword");

pub(crate) const ON_REFERENCE: Rule = structural!("ruling.keyword-on-reference");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn keywords(&mut self, schema: Value<'d>, class: Class, position: Position) -> Keywords<'d> {
        let members = schema
            .members()
            .filter_map(|member| {
                let known = self.table.get(&*member.name).copied();
                let Some(keyword) = known.filter(|keyword| keyword.name != "tuple" || self.model.dialect.tuple_keyword)
                else {
                    self.companion(&member);
                    return None;
                };
                self.admit(keyword, &member, class, position)
                    .then_some((keyword, member))
            })
            .collect();
        Keywords { schema, class, members }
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

    /// Warns of a keyword that a companion specification defines, and says whether this is one.
    pub(crate) fn companion(&mut self, Member { name, key, .. }: &Member<'d>) -> bool {
        let found = COMPANIONS.iter().find(|(_, keywords)| keywords.contains(&&**name));
        if let Some((companion, _)) = found {
            let message = format!("{name} belongs to JSON Structure {companion}, not to Core, and is not enforced");
            self.sink
                .advise(structural!("ruling.companion-keywords"), *key, message);
        }
        found.is_some()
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
            Placement::InInstances if position == Position::Root => {
                let message = "$uses is for instances and meta-schemas; here it has no effect";
                self.sink.warn(structural!("ruling.uses-in-schema"), key, message)
            }
            Placement::InInstances => self.sink.error(
                structural!("uses-placement"),
                key,
                "$uses may stand only at the root of an instance",
            ),
            Placement::Undefined => {
                let message = format!("{name} is reserved, but Core does not define it, so it is ignored");
                self.sink.warn(structural!("ruling.undefined-reserved"), key, message)
            }
            _ if matches!(class, Class::Unknown) => return false,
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
        if referred || matches!(class, Class::Union) {
            let message = format!("{name} stands beside a reference or union; move it into a primitive type");
            self.sink.warn(ON_REFERENCE, *key, message);
        }
        true
    }
}

//! Every keyword, and where it may stand.

use std::fmt;

use super::{Compiler, Site};
use crate::json::{Kind, Member, Value};
use crate::json_structure::primitive::{Form, Primitive};
use crate::sink::Rule;

/// What the `type` of a schema makes it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Class {
    Primitive(&'static Primitive),
    Object,
    Array,
    Set,
    Map,
    Tuple,
    Any,
    Choice,
    Reference,
    Union,
    /// The root of a document that has no `type`.
    Untyped,
    /// The `type` is at fault, so that nothing is known of the other keywords.
    Unknown,
}

/// The compound types (§3.2.3).
pub(super) const COMPOUNDS: [(&str, Class); 7] = [
    ("object", Class::Object),
    ("array", Class::Array),
    ("set", Class::Set),
    ("map", Class::Map),
    ("tuple", Class::Tuple),
    ("any", Class::Any),
    ("choice", Class::Choice),
];

impl Class {
    /// The name of the type, if `type` is one.
    fn name(self) -> Option<&'static str> {
        let same = |class| std::mem::discriminant(&self) == std::mem::discriminant(class);
        match self {
            Self::Primitive(primitive) => Some(primitive.name),
            _ => COMPOUNDS.iter().find(|(_, class)| same(class)).map(|(name, _)| *name),
        }
    }

    fn is_one_of(self, types: &[&str]) -> bool {
        self.name().is_some_and(|name| types.contains(&name))
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.name(), self) {
            (Some(name), _) => write!(f, "a schema of type {name}"),
            (None, Self::Reference) => f.write_str("a reference"),
            (None, Self::Union) => f.write_str("a union"),
            (None, _) => f.write_str("a document with no type"),
        }
    }
}

#[derive(Clone, Copy)]
enum Placement {
    Anywhere,
    Root(Rule),
    /// In these types, and forbidden in others.
    Only(&'static [&'static str], Rule),
    /// Described for these types, and not forbidden in others.
    Described(&'static [&'static str]),
    /// In primitive types. Beside a reference, it depends on the target.
    Facet(Rule),
    InsideType,
    InInstances,
    /// Reserved (§4), but never defined.
    Undefined,
}

const KEYWORDS: &[(&str, Placement)] = &[
    ("type", Placement::Anywhere),
    ("name", Placement::Anywhere),
    ("description", Placement::Anywhere),
    ("examples", Placement::Anywhere),
    ("$schema", Placement::Root(structural!("schema-placement"))),
    ("$id", Placement::Root(structural!("id-placement"))),
    ("$root", Placement::Root(structural!("root-placement"))),
    ("definitions", Placement::Root(structural!("definitions-placement"))),
    ("$offers", Placement::Root(structural!("offers-placement"))),
    ("$ref", Placement::InsideType),
    ("$uses", Placement::InInstances),
    (
        "required",
        Placement::Only(&["object"], structural!("required-placement")),
    ),
    (
        "abstract",
        Placement::Only(&["object", "tuple"], structural!("abstract-placement")),
    ),
    (
        "$extends",
        Placement::Only(&["object", "tuple", "choice"], structural!("extends-placement")),
    ),
    (
        "choices",
        Placement::Only(&["choice"], structural!("choices-placement")),
    ),
    (
        "selector",
        Placement::Only(&["choice"], structural!("selector-placement")),
    ),
    ("tuple", Placement::Only(&["tuple"], structural!("tuple-placement"))),
    ("const", Placement::Facet(structural!("const-placement"))),
    ("enum", Placement::Facet(structural!("enum-placement"))),
    ("maxLength", Placement::Facet(structural!("max-length-placement"))),
    ("properties", Placement::Described(&["object", "tuple"])),
    ("additionalProperties", Placement::Described(&["object"])),
    ("items", Placement::Described(&["array", "set"])),
    ("values", Placement::Described(&["map"])),
    ("precision", Placement::Described(&["number", "decimal"])),
    ("scale", Placement::Described(&["number", "decimal"])),
    ("contentEncoding", Placement::Described(&["binary"])),
    ("contentCompression", Placement::Described(&["binary"])),
    ("contentMediaType", Placement::Described(&["binary"])),
    ("default", Placement::Undefined),
    ("format", Placement::Undefined),
];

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
pub(super) const ON_REFERENCE: Rule = structural!("ruling.keyword-on-reference");

/// The keywords of one schema that stand where they may. The values of the others are never looked at.
pub(super) struct Keywords<'d> {
    pub(super) schema: Value<'d>,
    pub(super) class: Class,
    members: Vec<Member<'d>>,
}

impl<'d> Keywords<'d> {
    pub(super) fn get(&self, keyword: &str) -> Option<Value<'d>> {
        self.members
            .iter()
            .find(|member| member.name == keyword)
            .map(|member| member.value)
    }

    pub(super) fn has_facets(&self) -> bool {
        self.members
            .iter()
            .any(|member| matches!(placement(&member.name), Some(Placement::Facet(_))))
    }
}

fn placement(keyword: &str) -> Option<Placement> {
    KEYWORDS
        .iter()
        .find(|(name, _)| *name == keyword)
        .map(|(_, placement)| *placement)
}

impl<'d> Compiler<'d, '_, '_> {
    pub(super) fn keywords(&mut self, schema: Value<'d>, class: Class, site: Site) -> Keywords<'d> {
        let members = schema
            .members()
            .filter(|member| self.admit(member, class, site))
            .collect();
        Keywords { schema, class, members }
    }

    /// Of the keywords beside a reference, the facets that its `target` could have.
    pub(super) fn facets_for(&mut self, mut keywords: Keywords<'d>, target: Class) -> Keywords<'d> {
        keywords.members.retain(|member| match placement(&member.name) {
            Some(Placement::Facet(rule)) => self.admit_facet(member, rule, target, true),
            _ => false,
        });
        Keywords {
            class: target,
            ..keywords
        }
    }

    /// Warns of a keyword that a companion specification defines, and says whether this is one.
    pub(super) fn companion(&mut self, Member { name, key, .. }: &Member<'d>) -> bool {
        let found = COMPANIONS.iter().find(|(_, keywords)| keywords.contains(&&**name));
        if let Some((companion, _)) = found {
            let message = format!("{name} belongs to JSON Structure {companion}, not to Core, and is not enforced");
            self.sink
                .advise(structural!("ruling.companion-keywords"), *key, message);
        }
        found.is_some()
    }

    fn admit(&mut self, member: &Member<'d>, class: Class, site: Site) -> bool {
        let (name, key) = (&member.name, member.key);
        let Some(placement) = placement(name).filter(|_| name != "tuple" || self.model.dialect.tuple_keyword) else {
            self.companion(member);
            return false;
        };
        match placement {
            Placement::Anywhere => return true,
            Placement::Root(_) if site == Site::Root => return true,
            Placement::Root(rule) => self.sink.error(
                rule,
                key,
                format_args!("{name} may stand only at the root of the document"),
            ),
            Placement::InsideType => self.sink.error(structural!("ref-placement"), key, MISPLACED_REF),
            Placement::InInstances if site == Site::Root => {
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

pub(super) const MISPLACED_REF: &str = r#"$ref may stand only inside type; write {"type": {"$ref": …}}"#;

//! One schema and its `type`: a name, a reference or a union (§3.4, §3.5, §3.7.1).

use foldhash::HashSet;

use super::keywords::{COMPOUNDS, Class, Keywords, MISPLACED_REF};
use super::{Compiler, Declaration, EMPTY_LIST, Site};
use crate::json::{Kind, Value};
use crate::json_structure::Edition;
use crate::json_structure::model::{Arm, Type, TypeId};
use crate::json_structure::primitive::{Annotations, Primitive};
use crate::sink::{Quoted, Rule};
use crate::stack::descend;

pub(super) const ANNOTATION_VALUE: Rule = shape!("ruling.annotation-value");

fn plain(primitive: &'static Primitive) -> Type {
    Type::Primitive(primitive, Annotations::default(), None)
}

/// A key is name enough for an object, as the spec's examples show. None shows that of a tuple.
fn needs_name(class: Class, site: Site) -> bool {
    matches!(
        (class, site),
        (Class::Object, Site::Anonymous) | (Class::Tuple, Site::Anonymous | Site::Keyed | Site::Reusable)
    )
}

impl<'d> Compiler<'d, '_, '_> {
    /// Compiles a schema below the root. `rule` is what demands that `what` be one.
    pub(super) fn element(&mut self, schema: Value<'d>, site: Site, rule: Rule, what: &str) -> TypeId {
        if schema.kind() != Kind::Object {
            self.sink.error(
                rule,
                schema,
                format_args!("{what} must be an object, found {}", Quoted(schema)),
            );
            return self.register(schema, site, Class::Unknown, Type::Broken);
        }
        let class = match (schema.get("type"), schema.get("$ref")) {
            (Some(declared), _) => self.class(declared),
            (None, Some(pointer)) if self.model.dialect.loose_references => {
                self.sink.warn(structural!("ruling.bare-ref"), pointer, MISPLACED_REF);
                let id = self.register(schema, site, Class::Reference, Type::Broken);
                self.references.push((id, pointer));
                return id;
            }
            // The misplaced `$ref` is the fault, and is reported with the keywords.
            (None, Some(_)) => Class::Unknown,
            (None, None) => {
                self.sink.error(
                    shape!("type-required"),
                    schema,
                    "missing type, which every schema needs",
                );
                Class::Unknown
            }
        };
        let keywords = self.keywords(schema, class, site);
        descend(|| self.declare(keywords, site))
    }

    fn register(&mut self, schema: Value<'d>, site: Site, class: Class, compiled: Type) -> TypeId {
        let record = match compiled {
            Type::Object(record) | Type::Tuple(record) => Some(record),
            _ => None,
        };
        let id = self.add(compiled);
        self.declarations.insert(
            schema.index(),
            Declaration {
                id,
                site,
                class,
                record,
            },
        );
        id
    }

    /// What the value of `type` makes its schema.
    pub(super) fn class(&mut self, declared: Value<'d>) -> Class {
        match declared.kind() {
            Kind::String => self.type_name(declared),
            Kind::Array => Class::Union,
            Kind::Object if declared.get("$ref").is_some() => Class::Reference,
            Kind::Object => {
                self.sink.error(
                    shape!("ref-object"),
                    declared,
                    "missing $ref: an object in type is a reference",
                );
                Class::Unknown
            }
            _ => {
                let message = format!(
                    "type must be a string, a reference or a union, found {}",
                    Quoted(declared)
                );
                self.sink.error(shape!("type-value"), declared, message);
                Class::Unknown
            }
        }
    }

    fn type_name(&mut self, value: Value<'d>) -> Class {
        let name = value.as_str().unwrap_or_default();
        let find = |name: &str, dialect| {
            let compound = COMPOUNDS
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, class)| *class);
            Primitive::named(name, dialect).map(Class::Primitive).or(compound)
        };
        find(&name, self.model.dialect).unwrap_or_else(|| {
            let hint = match () {
                () if find(&name, Edition::Draft04.dialect()).is_some() => "only draft 04 has it, as an alias of int32",
                () if find(&name.to_ascii_lowercase(), self.model.dialect).is_some() => "type names are lower case",
                () => r##"a type of your own is written {"$ref": "#/definitions/…"}"##,
            };
            self.sink.error(
                lexical!("type-value"),
                value,
                format_args!("unknown type {}; {hint}", Quoted(value)),
            );
            Class::Unknown
        })
    }

    pub(super) fn declare(&mut self, keywords: Keywords<'d>, site: Site) -> TypeId {
        let Keywords { schema, class, .. } = keywords;
        self.documentation(&keywords, site);
        let declared = keywords.get("type").unwrap_or(schema);
        let compiled = match class {
            Class::Primitive(primitive) => {
                let annotations = self.annotations(&keywords, primitive);
                Type::Primitive(primitive, annotations, self.facets(&keywords, &annotations))
            }
            Class::Object => Type::Object(self.record(&keywords, site)),
            Class::Tuple => Type::Tuple(self.record(&keywords, site)),
            Class::Array => Type::Array(self.contents(&keywords, "items", shape!("items"))),
            Class::Set => Type::Set(self.contents(&keywords, "items", shape!("items"))),
            Class::Map => Type::Map(self.contents(&keywords, "values", shape!("values"))),
            Class::Any => Type::Any,
            Class::Choice => self.choice(&keywords),
            Class::Union => {
                let union = Type::Union(self.union(declared));
                match self.facets(&keywords, &Annotations::default()) {
                    Some(facets) => Type::Narrowed(self.add(union), facets),
                    None => union,
                }
            }
            Class::Reference | Class::Untyped | Class::Unknown => Type::Broken,
        };
        let id = self.register(schema, site, class, compiled);
        let is_empty = |list: Option<Value<'_>>| list.is_some_and(|list| list.kind() == Kind::Array && list.is_empty());
        match class {
            Class::Reference if keywords.has_facets() => {
                let reference = self.add(Type::Broken);
                self.reference(declared, reference);
                self.replace(id, Type::Reference(reference));
                self.narrowings.push((id, reference, keywords));
            }
            Class::Reference => self.reference(declared, id),
            _ if is_empty(keywords.get("type")) || is_empty(keywords.get("enum")) => self.doubt(id, EMPTY_LIST),
            _ => {}
        }
        id
    }

    /// `name`, `description` and `examples`.
    fn documentation(&mut self, keywords: &Keywords<'d>, site: Site) {
        match keywords.get("name") {
            Some(name) => {
                let names_type = site != Site::Root || keywords.get("type").is_some();
                if self.expect_kind(name, Kind::String, shape!("name-string"), "name") && names_type {
                    self.identifier(name, lexical!("type-identifier"), "type name");
                }
            }
            None if needs_name(keywords.class, site) => {
                let message = format!("missing name, which {} needs", keywords.class);
                self.sink.warn(shape!("ruling.key-as-name"), keywords.schema, message);
            }
            None => {}
        }
        for (keyword, kind) in [("description", Kind::String), ("examples", Kind::Array)] {
            if let Some(value) = keywords.get(keyword) {
                self.expect_kind(value, kind, ANNOTATION_VALUE, keyword);
            }
        }
    }

    /// `items` or `values`.
    fn contents(&mut self, keywords: &Keywords<'d>, keyword: &str, rule: Rule) -> TypeId {
        let Some(value) = self.demand(keywords, keyword, rule) else {
            return self.add(Type::Broken);
        };
        match value
            .as_str()
            .and_then(|name| Primitive::named(&name, self.model.dialect))
        {
            Some(primitive) => {
                let message = format!(r#"{keyword} is a bare type name; write {{"type": {}}}"#, Quoted(value));
                self.sink.warn(shape!("ruling.type-name-as-schema"), value, message);
                self.add(plain(primitive))
            }
            None => self.element(value, Site::Anonymous, rule, &format!("the schema in {keyword}")),
        }
    }

    /// Checks `{"$ref": …}`, and leaves the type `id` to be linked.
    fn reference(&mut self, object: Value<'d>, id: TypeId) {
        self.references.extend(object.get("$ref").map(|pointer| (id, pointer)));
        for member in object.members().filter(|member| member.name != "$ref") {
            if member.name != "description" {
                let message = format!("a reference has no member but $ref, found {}", Quoted(member.key));
                self.sink.error(shape!("ref-object"), member.key, message);
            } else if self.expect_kind(member.value, Kind::String, ANNOTATION_VALUE, "description") {
                let message = "a reference has a description beside $ref; move it out, beside type";
                self.sink.warn(shape!("ruling.ref-description"), member.key, message);
            }
        }
    }

    fn union(&mut self, members: Value<'d>) -> Vec<Arm> {
        self.empty_list(members, "the union");
        let mut seen = HashSet::default();
        let arm = |member: Value<'d>| {
            let id = self.arm(member)?;
            let mention = member.get("$ref").unwrap_or(member);
            if let Some(text) = mention.as_str() {
                self.first_mention(&mut seen, text, member, "the union");
            }
            Some(Arm {
                id,
                label: Quoted(member.get("type").unwrap_or(mention)).to_string(),
            })
        };
        members.elements().filter_map(arm).collect()
    }

    fn arm(&mut self, member: Value<'d>) -> Option<TypeId> {
        const REMEDY: &str = "declare it under definitions and use $ref";
        if member.kind() == Kind::String {
            match self.type_name(member) {
                Class::Primitive(primitive) => return Some(self.add(plain(primitive))),
                Class::Unknown => {}
                _ => {
                    let message = format!("a union may not name the compound type {}; {REMEDY}", Quoted(member));
                    self.sink.error(structural!("union-members"), member, message);
                }
            }
        } else if member.get("$ref").is_some() {
            let id = self.add(Type::Broken);
            self.reference(member, id);
            return Some(id);
        } else if let Some(declared) = member.get("type") {
            let is_plain = declared.get("$ref").is_some()
                || declared
                    .as_str()
                    .is_some_and(|name| Primitive::named(&name, self.model.dialect).is_some());
            let message = if is_plain && member.members().count() == 1 {
                "a union member is wrapped in an inline schema; write the value of its type alone".to_owned()
            } else {
                format!("a union declares {} inline; {REMEDY}", Quoted(declared))
            };
            if !matches!(declared.as_str().as_deref(), Some("object" | "tuple" | "choice")) {
                self.sink.warn(shape!("ruling.inline-in-union"), member, message);
                return Some(self.element(member, Site::Anonymous, shape!("union-members"), "a member of a union"));
            }
            self.sink.error(shape!("union-inline"), member, message);
        } else {
            let message = format!(
                "a member of a union must be a type name or a $ref, found {}",
                Quoted(member)
            );
            self.sink.error(shape!("union-members"), member, message);
        }
        None
    }
}

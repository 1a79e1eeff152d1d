//! Compiles one schema: sorts out its keywords, and hands them to the files that know them.

use super::class::{Class, Declaration, Position};
use super::keyword::Keywords;
use super::{Compiler, EMPTY_LIST, MISPLACED_REF};
use crate::json::{Kind, Value};
use crate::json_structure::model::{Type, TypeId};
use crate::json_structure::primitive::Annotations;
use crate::sink::{Quoted, Rule};
use crate::stack::descend;

impl<'d> Compiler<'d, '_, '_> {
    /// Compiles a schema below the root. `rule` is what demands that `what` be one.
    pub(crate) fn element(&mut self, schema: Value<'d>, position: Position, rule: Rule, what: &str) -> TypeId {
        if schema.kind() != Kind::Object {
            self.sink.error(
                rule,
                schema,
                format_args!("{what} must be an object, found {}", Quoted(schema)),
            );
            return self.register(schema, position, Class::Unknown, Type::Broken);
        }
        let class = match (schema.get("type"), schema.get("$ref")) {
            (Some(declared), _) => self.class(declared),
            (None, Some(pointer)) if self.model.dialect.loose_references => {
                self.sink.warn(structural!("ruling.bare-ref"), pointer, MISPLACED_REF);
                let id = self.register(schema, position, Class::Reference, Type::Broken);
                self.references.push((id, pointer));
                return id;
            }
            // The misplaced `$ref` is the error, and is reported with the keywords.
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
        let keywords = self.keywords(schema, class, position);
        descend(|| self.declare(keywords, position))
    }

    fn register(&mut self, schema: Value<'d>, position: Position, class: Class, compiled: Type) -> TypeId {
        let record = match compiled {
            Type::Object(record) | Type::Tuple(record) => Some(record),
            _ => None,
        };
        let id = self.add(compiled);
        self.declarations.insert(
            schema.index(),
            Declaration {
                id,
                position,
                class,
                record,
            },
        );
        id
    }

    pub(crate) fn declare(&mut self, keywords: Keywords<'d>, position: Position) -> TypeId {
        let Keywords { schema, class, .. } = keywords;
        self.documentation(&keywords, position);
        let declared = keywords.get("type").unwrap_or(schema);
        let compiled = match class {
            Class::Primitive(primitive) => {
                let annotations = self.annotations(&keywords, primitive);
                Type::Primitive(primitive, annotations, self.facets(&keywords, &annotations))
            }
            Class::Object => Type::Object(self.record(&keywords, position)),
            Class::Tuple => Type::Tuple(self.record(&keywords, position)),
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
        let id = self.register(schema, position, class, compiled);
        let is_empty = |list: Option<Value<'_>>| list.is_some_and(|list| list.kind() == Kind::Array && list.is_empty());
        match class {
            Class::Reference if keywords.has_facets() => {
                let reference = self.add(Type::Broken);
                self.reference(declared, reference);
                self.replace(id, Type::Reference(reference));
                self.narrowings.push((id, reference, keywords));
            }
            Class::Reference => self.reference(declared, id),
            _ if is_empty(keywords.get("type")) || is_empty(keywords.get("enum")) => self.mark_open(id, EMPTY_LIST),
            _ => {}
        }
        id
    }
}

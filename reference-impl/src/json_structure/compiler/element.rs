//! Compiles one schema: sorts out its keywords, and hands them to the files that know them.

use std::ops::Range;

use super::class::{Class, Declaration, Position};
use super::keyword::{Keywords, Placement};
use super::placement::CONSTRAINT_ON_REFERENCE;
use super::{Compiler, EMPTY_LIST, MISPLACED_REF};
use crate::json::{Kind, Value};
use crate::json_structure::model::{Constrained, ConstraintId, RecordId, Type, TypeId};
use crate::json_structure::primitive::Annotations;
use crate::json_structure::validator::UnderRuling;
use crate::sink::Rule;
use crate::stack::descend;

impl<'d> Compiler<'d, '_, '_> {
    /// Compiles a schema below the root. `rule` is what demands that `what` be one.
    pub(crate) fn element(&mut self, schema: Value<'d>, position: Position, rule: Rule, what: &str) -> TypeId {
        if !self.expect_kind(schema, Kind::Object, rule, what) {
            let id = self.add(Type::Broken);
            return self.register(schema, position, Class::Unknown, id, None);
        }
        let (class, ruling) = match (schema.get("type"), schema.get("$ref")) {
            (Some(declared), _) => (self.class(declared), None),
            (None, Some(pointer)) if self.model.dialect.loose_references => {
                self.sink.warn(structural!("ruling.bare-ref"), pointer, MISPLACED_REF);
                let id = self.add_reference(pointer);
                return self.register(schema, position, Class::Reference, id, None);
            }
            // The misplaced `$ref` is the error, and is reported with the keywords.
            (None, Some(_)) => (Class::Unknown, None),
            (None, None) => self.typeless_class(schema, position).unwrap_or_else(|| {
                self.sink.error(
                    shape!("type-required"),
                    schema,
                    "missing type, which every schema needs",
                );
                (Class::Unknown, None)
            }),
        };
        let keywords = self.keywords(schema, class, position);
        let id = descend(|| self.declare(keywords));
        if let Some(ruling) = ruling {
            self.mark_open(id, ruling);
        }
        id
    }

    fn register(
        &mut self,
        schema: Value<'d>,
        position: Position,
        class: Class,
        id: TypeId,
        record: Option<RecordId>,
    ) -> TypeId {
        self.declarations.insert(
            (self.current, schema.index()),
            Declaration {
                id,
                position,
                class,
                record,
            },
        );
        id
    }

    pub(crate) fn declare(&mut self, keywords: Keywords<'d>) -> TypeId {
        let Keywords {
            schema,
            class,
            position,
            ..
        } = keywords;
        self.documentation(&keywords);
        let constraints = self.run_steps(&keywords);
        let declared = keywords.get("type").unwrap_or(schema);
        let compiled = match class {
            Class::Primitive(primitive) => {
                let annotations = self.annotations(&keywords, primitive);
                Type::Primitive(primitive, annotations, self.facets(&keywords, &annotations))
            }
            Class::Object => Type::Object(self.record(&keywords, constraints.clone())),
            Class::Tuple => Type::Tuple(self.record(&keywords, constraints.clone())),
            Class::Array => Type::Array(self.contents(&keywords, "items", shape!("items"))),
            Class::Set => Type::Set(self.contents(&keywords, "items", shape!("items"))),
            Class::Map => Type::Map(self.contents(&keywords, "values", shape!("values"))),
            Class::Any => Type::Any,
            Class::Choice => self.choice(&keywords),
            Class::Union | Class::Typeless => {
                let whole = if matches!(class, Class::Union) {
                    Type::Union(self.union(declared))
                } else {
                    Type::Any
                };
                match self.facets(&keywords, &Annotations::default()) {
                    Some(facets) => Type::Narrowed(self.add(whole), facets),
                    None => whole,
                }
            }
            Class::Reference => Type::Reference(self.reference(declared)),
            Class::Untyped | Class::Unknown => Type::Broken,
        };
        let (record, reference) = match compiled {
            Type::Object(record) | Type::Tuple(record) => (Some(record), None),
            Type::Reference(reference) => (None, Some(reference)),
            _ => (None, None),
        };
        let base = compiled.base();
        let mut id = self.add(compiled);
        let is_empty = |list: Option<Value<'_>>| list.is_some_and(|list| list.kind() == Kind::Array && list.is_empty());
        match reference {
            Some(reference) if keywords.has_facets() => self.narrowings.push((id, reference, self.current, keywords)),
            None if is_empty(keywords.get("type")) || is_empty(keywords.get("enum")) => self.mark_open(id, EMPTY_LIST),
            _ => {}
        }
        if record.is_none() && !constraints.is_empty() {
            let has_schemas = constraints
                .clone()
                .any(|index| self.constraints[index as usize].has_schemas());
            id = self.add(Type::Constrained(Box::new(Constrained {
                inner: id,
                constraints,
                base,
                has_schemas,
            })));
        }
        self.register(schema, position, class, id, record)
    }

    /// Runs the step of each keyword that has one, and keeps the constraints that they give.
    fn run_steps(&mut self, keywords: &Keywords<'d>) -> Range<ConstraintId> {
        let mut found = Vec::new();
        for (keyword, member) in &keywords.members {
            let Some(constraint) = keyword.step.and_then(|step| step(self, keywords, member)) else {
                continue;
            };
            let is_open = keywords.class.is_indirect() && matches!(keyword.placement, Placement::Constrains(..));
            found.push(if is_open {
                Box::new(UnderRuling(CONSTRAINT_ON_REFERENCE.id, constraint))
            } else {
                constraint
            });
        }
        let first = self.constraints.len() as ConstraintId;
        self.constraints.extend(found);
        first..self.constraints.len() as ConstraintId
    }
}

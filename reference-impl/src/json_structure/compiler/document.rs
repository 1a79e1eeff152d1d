//! Compiles a whole schema document (§3.3).

use super::Compiler;
use super::class::{Class, Position};
use super::reporter::Origin;
use super::unit::{Shadows, Unit, UnitId};
use crate::Refusal;
use crate::json::{Kind, Value};
use crate::json_structure::companion::Companions;
use crate::json_structure::model::{Type, TypeId};
use crate::sink::Rule;

const TYPELESS_ROOT: Rule = structural!("ruling.typeless-root");

impl<'d> Compiler<'d, '_, '_> {
    /// Compiles the outermost document and all that it imports.
    pub(crate) fn documents(&mut self) -> Result<(), Refusal> {
        let (_, root) = self.document(0, None, Companions::default(), Shadows::default());
        self.refusal.take().map_or(Ok(()), Err)?;
        if self.root.kind() != Kind::Object {
            return Ok(());
        }
        for unit in 0..self.units.len() as UnitId {
            self.enter(unit);
            let pointed = self.root_pointer();
            if self.is_outermost() {
                self.model.root = self.root_type(root, pointed);
            }
        }
        self.link();
        self.inherit()?;
        for unit in 0..self.units.len() as UnitId {
            self.enter(unit);
            self.offers();
        }
        self.index_add_ins();
        for (unit, check) in std::mem::take(&mut self.deferred) {
            self.enter(unit);
            check(self);
            self.refusal.take().map_or(Ok(()), Err)?;
        }
        self.check_defaults();
        self.report_ignored_keywords();
        self.refusal.take().map_or(Ok(()), Err)
    }

    /// Declares the types of one more copy of a document of the library, and of all that it imports. `inherited` are
    /// the companions that its importer has on. Gives the new unit, and the type that its root declares.
    pub(crate) fn document(
        &mut self,
        document: usize,
        origin: Option<Origin<'d>>,
        inherited: Companions,
        shadows: Shadows<'d>,
    ) -> (UnitId, Option<TypeId>) {
        let unit = self.units.len() as UnitId;
        self.units.push(Unit {
            document,
            origin,
            meta_schema: None,
            companions: inherited,
            own_companions: Companions::default(),
            root_name: None,
            shadows,
            mounted: Vec::new(),
        });
        self.enter(unit);
        let root = self.root;
        self.nodes += 2 * root.descendants().len();
        self.hold(self.nodes);
        if self.refusal.is_some()
            || !self.expect_kind(root, Kind::Object, shape!("document-object"), "a schema document")
        {
            return (unit, None);
        }
        self.switch_on_companions();
        let class = self.root_class();
        let keywords = self.keywords(root, class, Position::Root);
        self.identity(&keywords);
        let (typed, definitions) = (keywords.get("type").is_some(), keywords.get("definitions"));
        if typed || matches!(class, Class::Typeless) {
            self.unit_mut().root_name = keywords.get("name").and_then(Value::as_str);
        }
        let has_contents = ["$root", "definitions", "$import", "$importdefs"]
            .iter()
            .any(|name| keywords.get(name).is_some());
        if matches!(class, Class::Untyped) && !has_contents && self.is_outermost() {
            self.sink
                .note("it was read as a schema, and declares no type; to check an instance, give its schema too");
        }
        let own = self.declare(keywords);
        if !typed && matches!(class, Class::Object) {
            self.mark_open(own, TYPELESS_ROOT);
        }
        if let Some(definitions) = definitions {
            self.definitions(definitions, typed);
        }
        self.imports();
        (unit, Some(own).filter(|_| !matches!(class, Class::Untyped)))
    }

    /// The type of an instance: that of the root, or the one that `$root` points at, under the root's own composition.
    fn root_type(&mut self, own: Option<TypeId>, pointed: Option<TypeId>) -> Option<TypeId> {
        let Some(pointed) = pointed else { return own };
        match own.map(|own| &mut self.model.types[own as usize]) {
            Some(Type::Constrained(constrained)) => {
                constrained.inner = pointed;
                own
            }
            _ => Some(pointed),
        }
    }

    fn root_class(&mut self) -> Class {
        let Some(declared) = self.root.get("type") else {
            let Some(properties) = self.root.get("properties") else {
                return if self.is_composition(self.root) {
                    Class::Typeless
                } else {
                    Class::Untyped
                };
            };
            self.sink.warn(
                TYPELESS_ROOT,
                properties,
                r#"the root has properties but no type; add "type": "object""#,
            );
            return Class::Object;
        };
        let (rule, what) = match self.class(declared) {
            Class::Union => (structural!("root-union"), "a union"),
            Class::Reference => (structural!("root-ref"), "a $ref"),
            class => return class,
        };
        let message = format!("the type at the root may not be {what}; point $root at a type under definitions");
        self.sink.error(rule, declared, message);
        Class::Unknown
    }
}

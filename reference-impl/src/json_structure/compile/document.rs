//! The root of a schema document, and its namespaces (§3.3, §3.10.3).

use foldhash::HashSet;

use super::keywords::{Class, Keywords};
use super::pointer::{OFFERS, ROOT};
use super::{Compiler, OTHER_NAMES, Site};
use crate::json::{Kind, Value};
use crate::json_structure::model::{RecordId, listing};
use crate::json_structure::primitive::grammar;
use crate::json_structure::{CORE_META_SCHEMA, same_uri};
use crate::sink::{Quoted, Rule};
use crate::stack::descend;
use crate::{Limits, Refusal};

const TYPELESS_ROOT: Rule = structural!("ruling.typeless-root");

impl<'d> Compiler<'d, '_, '_> {
    pub(super) fn document(&mut self, limits: &Limits) -> Result<(), Refusal> {
        let root = self.root;
        if !self.expect_kind(root, Kind::Object, shape!("document-object"), "a schema document") {
            return Ok(());
        }
        let class = self.root_class();
        let keywords = self.keywords(root, class, Site::Root);
        self.identity(&keywords);
        let (typed, pointer) = (keywords.get("type").is_some(), keywords.get("$root"));
        let (definitions, offers) = (keywords.get("definitions"), keywords.get("$offers"));
        if matches!(class, Class::Untyped) && pointer.is_none() && definitions.is_none() {
            self.sink
                .note("it was read as a schema, and declares no type; to check an instance, give its schema too");
        }
        let own = self.declare(keywords, Site::Root);
        if let Some(definitions) = definitions {
            self.definitions(definitions, typed);
        }
        self.model.root = match pointer {
            Some(pointer) if typed => {
                self.sink.error(
                    structural!("root-exclusive"),
                    pointer,
                    "$root and type exclude each other; keep one",
                );
                None
            }
            Some(pointer) => self.concrete_target(pointer, &ROOT),
            None => Some(own).filter(|_| !matches!(class, Class::Untyped)),
        };
        if !typed {
            self.doubt(own, TYPELESS_ROOT);
        }
        self.link();
        self.inherit(limits)?;
        if let Some(offers) = offers {
            self.offers(offers);
        }
        Ok(())
    }

    fn root_class(&mut self) -> Class {
        let Some(declared) = self.root.get("type") else {
            let Some(properties) = self.root.get("properties") else {
                return Class::Untyped;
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

    /// `$schema`, `$id` and `name`.
    fn identity(&mut self, keywords: &Keywords<'d>) {
        let root = self.root;
        match keywords.get("$schema") {
            None => {
                let message = format!("missing $schema, which names the meta-schema: {CORE_META_SCHEMA}");
                self.sink.error(shape!("schema-uri"), root, message);
            }
            Some(value) => {
                let uri = self.absolute_uri(value, "$schema", id!("schema-uri"));
                if uri.is_some_and(|uri| !same_uri(uri.split('#').next().unwrap_or_default(), CORE_META_SCHEMA)) {
                    let message = format!(
                        "$schema {} is not the meta-schema of Core, whose rules are applied",
                        Quoted(value)
                    );
                    self.sink.advise(structural!("ruling.meta-schema"), value, message);
                }
            }
        }
        match keywords.get("$id") {
            None => {
                _ = self.sink.warn(
                    shape!("ruling.missing-id"),
                    root,
                    "missing $id, the URI of this document",
                )
            }
            Some(value) => self.model.id = self.absolute_uri(value, "$id", id!("id-uri")),
        }
        if keywords.get("name").is_none() {
            self.sink.warn(
                shape!("ruling.missing-name"),
                root,
                "missing name, which the root of a document needs",
            );
        }
    }

    fn absolute_uri(&mut self, value: Value<'d>, keyword: &str, requirement: &'static str) -> Option<String> {
        let uri = self.string(value, Rule::shape(requirement), keyword)?;
        if !grammar::is_uri(&uri) {
            let message = format!("{keyword} must be an absolute URI, found {}", Quoted(value));
            self.sink.error(Rule::lexical(requirement), value, message);
            return None;
        }
        if grammar::has_fragment(&uri) {
            let message = format!(
                "{keyword} {} has a fragment, which an absolute URI does not",
                Quoted(value)
            );
            self.sink.warn(lexical!("ruling.uri-fragment"), value, message);
        }
        Some(uri.into_owned())
    }

    fn definitions(&mut self, definitions: Value<'d>, typed_root: bool) {
        if !self.expect_kind(definitions, Kind::Object, shape!("definitions-map"), "definitions") {
            return;
        }
        self.model
            .steps
            .insert((self.root.index(), "definitions".to_owned()), definitions.index());
        self.namespace(definitions);
        let name = self.root.get("name").and_then(Value::as_str).filter(|_| typed_root);
        if let Some(twin) = name.and_then(|name| definitions.members().find(|member| member.name == name)) {
            let message = format!(
                "{} is also the name of the root type; rename one of them",
                Quoted(twin.key)
            );
            self.sink.warn(structural!("ruling.root-type-name"), twin.key, message);
        }
    }

    fn namespace(&mut self, namespace: Value<'d>) {
        self.unique.insert(namespace.index(), id!("definitions-unique"));
        for member in namespace.members() {
            let (key, value) = (member.key, member.value);
            if member.name.starts_with('$') && self.companion(&member) {
                continue;
            }
            if value.kind() == Kind::Object && value.get("type").or(value.get("$ref")).is_none() {
                self.identifier(key, OTHER_NAMES, "namespace name");
                descend(|| self.namespace(value));
            } else {
                if value.kind() == Kind::Object {
                    self.identifier(key, lexical!("type-identifier"), "type name");
                }
                self.element(
                    value,
                    Site::Reusable,
                    shape!("definitions-map"),
                    "a type or namespace under definitions",
                );
            }
            self.model
                .steps
                .insert((namespace.index(), member.name.into_owned()), value.index());
        }
    }

    fn offers(&mut self, offers: Value<'d>) {
        if !self.expect_kind(offers, Kind::Object, shape!("offers-value"), "$offers") {
            return;
        }
        self.unique.insert(offers.index(), id!("offers-unique"));
        self.model.offered = listing(offers.members().map(|offer| Quoted(offer.key)));
        for offer in offers.members() {
            let mut seen = HashSet::default();
            let mut add_ins = Vec::new();
            for pointer in self.pointers(offer.value, "a set in $offers") {
                add_ins.extend(
                    self.add_in(pointer)
                        .filter(|&id| self.first_mention(&mut seen, id, pointer, "$offers")),
                );
            }
            self.model.offers.insert(offer.name.into_owned(), add_ins);
        }
    }

    fn add_in(&mut self, pointer: Value<'d>) -> Option<RecordId> {
        let record = self
            .target(pointer, &OFFERS)?
            .record
            .filter(|&record| self.draft(record).is_add_in());
        if record.is_none() {
            let message = format!(
                "$offers {} is not an add-in: an abstract type with $extends",
                Quoted(pointer)
            );
            self.sink.error(structural!("offers-add-in"), pointer, message);
        }
        record
    }
}

//! Compiles a whole schema document (§3.3).

use super::Compiler;
use super::class::{Class, Position};
use super::pointer::ROOT;
use crate::json::Kind;
use crate::sink::Rule;
use crate::{Limits, Refusal};

const TYPELESS_ROOT: Rule = structural!("ruling.typeless-root");

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn document(&mut self, limits: &Limits) -> Result<(), Refusal> {
        let root = self.root;
        if !self.expect_kind(root, Kind::Object, shape!("document-object"), "a schema document") {
            return Ok(());
        }
        let class = self.root_class();
        let keywords = self.keywords(root, class, Position::Root);
        self.identity(&keywords);
        let (typed, pointer) = (keywords.get("type").is_some(), keywords.get("$root"));
        let (definitions, offers) = (keywords.get("definitions"), keywords.get("$offers"));
        if matches!(class, Class::Untyped) && pointer.is_none() && definitions.is_none() {
            self.sink
                .note("it was read as a schema, and declares no type; to check an instance, give its schema too");
        }
        let own = self.declare(keywords, Position::Root);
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
            self.mark_open(own, TYPELESS_ROOT);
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
}

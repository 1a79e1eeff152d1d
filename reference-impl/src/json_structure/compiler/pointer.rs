//! Follows the JSON Pointers in `$ref`, `$root`, `$extends` and `$offers` (§3.3.4, §3.3.6, §8).

use super::Compiler;
use super::class::{Class, Declaration, Position};
use super::lookup::Found;
use crate::json::{self, Kind, Value};
use crate::json_structure::model::{Type, TypeId};
use crate::json_structure::primitive::grammar;
use crate::sink::{Quoted, Rule};

/// A hint lists the path of every type, which must not use up the steps that the verdict needs.
const MAX_NODES_FOR_HINTS: usize = 200_000;
const MAX_DEPTH_FOR_HINTS: usize = 100;

/// A keyword that holds pointers.
pub(crate) struct Usage {
    keyword: &'static str,
    /// The requirement that a pointer be a string.
    string: &'static str,
    /// The requirement that it lead to a type.
    resolves: &'static str,
}

pub(crate) const REF: Usage = Usage {
    keyword: "$ref",
    string: id!("ref-object"),
    resolves: id!("ref-resolves"),
};
pub(crate) const ROOT: Usage = Usage {
    keyword: "$root",
    string: id!("root-pointer"),
    resolves: id!("root-pointer"),
};
pub(crate) const EXTENDS: Usage = Usage {
    keyword: "$extends",
    string: id!("extends-pointer"),
    resolves: id!("extends-pointer"),
};
pub(crate) const OFFERS: Usage = Usage {
    keyword: "$offers",
    string: id!("offers-value"),
    resolves: id!("offers-add-in"),
};

impl<'d> Compiler<'d, '_, '_> {
    /// The elements of an array of pointers, or else the one `value`.
    pub(crate) fn pointers(&mut self, value: Value<'d>, what: &str) -> Vec<Value<'d>> {
        if value.kind() != Kind::Array {
            return vec![value];
        }
        self.empty_list(value, what);
        value.elements().collect()
    }

    /// The type that `pointer` gives to a value, which is never an abstract one.
    pub(crate) fn concrete_target(&mut self, pointer: Value<'d>, usage: &Usage) -> Option<TypeId> {
        let target = self.target(pointer, usage)?;
        if target.record.is_some_and(|record| self.declared(record).is_abstract) {
            let message = format!(
                "{} {} is an abstract type, which can only be extended",
                usage.keyword,
                Quoted(pointer)
            );
            self.sink.error(structural!("abstract-use"), pointer, message);
            return None;
        }
        Some(target.id)
    }

    /// The reusable type at `pointer`. `None` means that an error has been reported, here or there.
    pub(crate) fn target(&mut self, pointer: Value<'d>, usage: &Usage) -> Option<Declaration> {
        let (keyword, shown, is_ref) = (usage.keyword, Quoted(pointer), usage.keyword == REF.keyword);
        let plain = self.plain_pointer(pointer, usage)?;
        let path = plain.strip_prefix("/definitions").filter(|path| path.starts_with('/'));
        let mut found = path
            .and_then(|path| self.shadow_of(path))
            .or_else(|| self.find(&plain))
            .or_else(|| self.root_by_name(path?));
        if let Some(path) = path.filter(|_| found.is_none() && !self.unit().mounted.is_empty()) {
            match self.search(self.unit().document, path, false) {
                Found::At { schema, route, .. } => found = self.imported(schema, &route),
                Found::Unknown => return None,
                Found::Nothing => {}
            }
        }
        if found.is_none() && is_ref && self.model.dialect.loose_references {
            found = self.find(&format!("/definitions{plain}"));
            if found.is_some() {
                let message = format!("{keyword} {shown} leaves out /definitions; start it with #/definitions/");
                self.sink.warn(structural!("ruling.short-pointer"), pointer, message);
            }
        }
        let unresolved = Rule::structural(usage.resolves);
        let has_root_type = self.child(self.root, "type").is_some() || self.unit().root_name.is_some();
        let Some(target) = found.filter(|target| target.position != Position::Root || has_root_type) else {
            // If `definitions` is no object, that is the error.
            if self
                .child(self.root, "definitions")
                .is_none_or(|definitions| definitions.kind() == Kind::Object)
            {
                let cause = match self.walk(&plain) {
                    Some(_) => "it leads to a namespace or a keyword",
                    None => "the document has nothing there",
                };
                let hint = self
                    .nearest_pointer(&plain)
                    .map(|near| format!("; did you mean {}?", Quoted(&*near)));
                let hint = hint.unwrap_or_default();
                self.sink.error(
                    unresolved,
                    pointer,
                    format_args!("{keyword} {shown} does not resolve to a type: {cause}{hint}"),
                );
            }
            return None;
        };
        match (target.position, target.class) {
            (_, Class::Unknown) => return None,
            (Position::Reusable, _) => {}
            (Position::Root, _) => {
                let message =
                    format!("{keyword} {shown} means the root type; declare it under definitions, and use $root");
                self.sink.warn(structural!("ruling.root-type-name"), pointer, message);
            }
            (_, class) => {
                let rule = match class {
                    _ if !is_ref => unresolved,
                    Class::Primitive(_) | Class::Reference | Class::Union => {
                        structural!("ruling.inline-primitive-target")
                    }
                    _ => structural!("ref-reusable"),
                };
                let message = format!("{keyword} {shown} is an inline type; declare it under definitions to reuse it");
                self.sink.error(rule, pointer, message);
                return None;
            }
        }
        Some(target)
    }

    /// Checks the form of `pointer`, and undoes its URI fragment form.
    fn plain_pointer(&mut self, pointer: Value<'d>, usage: &Usage) -> Option<String> {
        let (keyword, shown) = (usage.keyword, Quoted(pointer));
        let text = self.string(
            pointer,
            Rule::shape(usage.string),
            format_args!("a pointer in {keyword}"),
        )?;
        let is_fragment = text.starts_with('#');
        let is_plain = text.is_empty() || (text.starts_with('/') && !text.starts_with("//") && !text.contains('#'));
        // A bare word is more likely the name of a type than that of a document.
        if !is_fragment && !is_plain && !grammar::is_identifier(&text) {
            let message = format!(
                "{keyword} {shown} is not a JSON Pointer into this document; external references are forbidden"
            );
            self.sink.error(lexical!("ref-local"), pointer, message);
            return None;
        }
        let form_is_fixed = keyword == REF.keyword && self.model.dialect.ref_fragment;
        let is_fragment = is_fragment && grammar::is_fragment(&text[1..]);
        let Some(plain) = grammar::decode_pointer(&text).filter(|_| is_fragment || !form_is_fixed) else {
            let rule = Rule::lexical(if form_is_fixed {
                id!("ref-fragment")
            } else {
                usage.resolves
            });
            let message = format!(
                "{keyword} {shown} is not a JSON Pointer fragment, such as #/definitions/Name, with percent-escapes for what a URI cannot hold"
            );
            self.sink.error(rule, pointer, message);
            return None;
        };
        if !form_is_fixed && (!is_fragment || text.contains('%')) {
            let message = format!(
                "{keyword} {shown} is in a form that not every tool reads; write a # and then the pointer, with names that need no percent-escapes"
            );
            self.sink.warn(lexical!("ruling.pointer-form"), pointer, message);
        }
        Some(plain.into_owned())
    }

    pub(crate) fn find(&mut self, plain: &str) -> Option<Declaration> {
        let value = self.walk(plain)?;
        self.declaration(value)
    }

    /// §3.3.1 places the root type in the root namespace, under its name.
    fn root_by_name(&mut self, path: &str) -> Option<Declaration> {
        (self.unit().root_name.as_deref()? == path.strip_prefix('/')?).then(|| self.find(""))?
    }

    /// The local type that replaces the one at `path` in this imported document (Import §3).
    fn shadow_of(&mut self, path: &str) -> Option<Declaration> {
        let rule = structural!("ruling.import-shadow-references");
        let (here, &(unit, schema)) = (self.current, self.unit().shadows.get(path)?);
        self.enter(unit);
        let declaration = self.declaration(schema);
        if self.followed_shadows.insert((unit, schema.index())) {
            self.sink.warn(rule, schema, "this type shadows an imported one, and the imported definitions that refer to that now get this; not every tool does so");
        }
        self.enter(here);
        declaration.map(|declaration| Declaration {
            id: self.add(Type::Open(declaration.id, rule.id)),
            ..declaration
        })
    }

    /// What `schema` was compiled to in the unit at the end of `route`. An imported root type is reusable like any other.
    fn imported(&self, schema: Value<'d>, route: &[usize]) -> Option<Declaration> {
        let unit = route.iter().try_fold(self.current, |unit, &mount| {
            *self.units[unit as usize].mounted.get(mount)?
        })?;
        let declaration = self.declarations.get(&(unit, schema.index()))?;
        let position = if declaration.position == Position::Root {
            Position::Reusable
        } else {
            declaration.position
        };
        Some(Declaration {
            position,
            ..*declaration
        })
    }

    /// The pointer to the type of this document that `plain` most likely means: one whose name is nearly its last token.
    fn nearest_pointer(&mut self, plain: &str) -> Option<String> {
        if self.root.descendants().len() > MAX_NODES_FOR_HINTS
            || self.root.document_depth() > MAX_DEPTH_FOR_HINTS
            || !self.may_hint()
        {
            return None;
        }
        let paths = self.type_paths(self.unit().document);
        let (namespace, wanted) = plain.rsplit_once('/').unwrap_or(("", plain));
        let split = || paths.iter().filter_map(|(path, _)| path.rsplit_once('/'));
        let name = split().map(|(_, name)| name).find(|&name| name == wanted);
        let name = name.or_else(|| crate::suggest::nearest(wanted, split().map(|(_, name)| name)))?;
        let named = split().filter(|(_, other)| *other == name);
        let (prefix, _) = named.min_by_key(|(prefix, _)| namespace.strip_prefix("/definitions") != Some(prefix))?;
        Some(format!("#/definitions{prefix}/{name}"))
    }

    fn walk(&mut self, plain: &str) -> Option<Value<'d>> {
        json::tokens(plain)?.try_fold(self.root, |value, token| self.child(value, &token))
    }

    /// Like [`Value::get`], but in constant time after the first, so that many pointers stay linear.
    pub(crate) fn child(&mut self, container: Value<'d>, token: &str) -> Option<Value<'d>> {
        self.child_in(self.unit().document, container, token)
    }

    pub(crate) fn child_in(&mut self, document: usize, container: Value<'d>, token: &str) -> Option<Value<'d>> {
        let children = self.children.entry((document, container.index())).or_insert_with(|| {
            let elements = container
                .elements()
                .enumerate()
                .map(|(index, value)| (index.to_string().into(), value));
            container
                .members()
                .map(|member| (member.name, member.value))
                .chain(elements)
                .collect()
        });
        children.get(token).copied()
    }
}

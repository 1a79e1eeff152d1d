//! Writes a schema as a schema document, and notes where each type went.

use super::model::{Additional, Edition, Facet, ID, Object, Scalar, Schema, Type};
use super::primitives::{COMPRESSIONS, ENCODINGS};
use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

/// One type in the document.
pub(super) struct Site<'s> {
    pub(super) schema: &'s Schema,
    pub(super) body: &'s Type,
    pub(super) place: Place,
    pub(super) path: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Root,
    Declared,
    /// Nothing refers to it.
    Inline,
}

pub(super) fn write<'s>(schema: &'s Schema, dice: &mut Dice<'_, '_>) -> (Node, Vec<Site<'s>>) {
    let mut writer = Writer {
        schema,
        dice,
        sites: Vec::new(),
    };
    let mut document = Node::object([
        ("$schema", "https://json-structure.org/meta/core/v0/#".into()),
        ("$id", ID.into()),
        ("name", "Doc".into()),
    ]);
    if let Type::Reference(target) = schema.root {
        writer.sites.push(Site {
            schema,
            body: &schema.root,
            place: Place::Root,
            path: String::new(),
        });
        document.set("$root", writer.pointer(target));
    } else if let Node::Object(keywords) = writer.schema(&schema.root, "Doc", Place::Root, String::new()) {
        keywords
            .into_iter()
            .for_each(|(keyword, value)| document.set(&keyword, value));
    }
    if !schema.offers.is_empty() {
        let offers = schema
            .offers
            .iter()
            .map(|(name, add_ins)| (name, writer.pointers(add_ins, true)));
        document.set("$offers", Node::object(offers));
    }
    for (index, declaration) in schema.declarations.iter().enumerate() {
        let body = writer.schema(
            &declaration.body,
            &declaration.name,
            Place::Declared,
            writer.path(index),
        );
        declare(&mut document, declaration.namespace, &declaration.name, body);
    }
    (document, writer.sites)
}

/// Puts `body` under `definitions`, making the namespaces on the way.
pub(super) fn declare(document: &mut Node, namespace: &[&str], name: &str, body: Node) {
    let scope = ["definitions"]
        .iter()
        .chain(namespace)
        .try_fold(document, |outer, step| {
            if outer.get(step).is_none() {
                outer.set(step, Node::Object(Vec::new()));
            }
            outer.at_mut(&child("", step))
        });
    if let Some(scope) = scope {
        scope.set(name, body);
    }
}

struct Writer<'s, 'd, 'u, 'b> {
    schema: &'s Schema,
    dice: &'d mut Dice<'u, 'b>,
    sites: Vec<Site<'s>>,
}

impl<'s> Writer<'s, '_, '_, '_> {
    fn path(&self, declaration: usize) -> String {
        let declaration = &self.schema.declarations[declaration];
        let namespace = declaration
            .namespace
            .iter()
            .fold("/definitions".to_owned(), |path, step| child(&path, step));
        child(&namespace, &declaration.name)
    }

    fn pointer(&self, declaration: usize) -> String {
        format!("#{}", self.path(declaration))
    }

    /// One pointer alone or, where the keyword takes one, an array.
    fn pointers(&mut self, declarations: &[usize], takes_array: bool) -> Node {
        match declarations {
            &[only] if !(takes_array && self.dice.one_in(4)) => self.pointer(only).into(),
            _ => Node::array(declarations.iter().map(|&index| self.pointer(index))),
        }
    }

    fn reference(&mut self, declaration: usize) -> Node {
        let mut pointer = self.pointer(declaration);
        if self.schema.edition == Edition::Draft04
            && self.dice.one_in(24)
            && let Some(last) = pointer.pop()
        {
            pointer += &format!("%{:02X}", u32::from(last));
        }
        Node::object([("$ref", pointer.into())])
    }

    /// `name` is written in the types that must have one.
    fn schema(&mut self, body: &'s Type, name: &str, place: Place, path: String) -> Node {
        self.sites.push(Site {
            schema: self.schema,
            body,
            place,
            path: path.clone(),
        });
        let typed = |keyword: &str| Node::object([("type", keyword.into())]);
        let named = |keyword: &str| Node::object([("name", name.into()), ("type", keyword.into())]);
        let mut node = match body {
            Type::Primitive(scalar) => primitive(scalar),
            Type::Any => typed("any"),
            Type::Reference(target) => Node::object([("type", self.reference(*target))]),
            Type::Union(members) => {
                let members = members.iter().filter_map(|member| match member {
                    Type::Primitive(scalar) => Some(scalar.primitive.name.into()),
                    Type::Reference(target) => Some(self.reference(*target)),
                    _ => None,
                });
                Node::object([("type", Node::Array(members.collect()))])
            }
            Type::Array(items) => self.with_inner(typed("array"), "items", items, &path),
            Type::Set(items) => self.with_inner(typed("set"), "items", items, &path),
            Type::Map(values) => self.with_inner(typed("map"), "values", values, &path),
            Type::Object(object) => self.object(named("object"), object, &path),
            Type::Tuple(elements) => self.tuple(named("tuple"), elements, &path),
            Type::TaggedChoice(choices) => {
                let mut node = named("choice");
                node.set("choices", Node::Object(self.members(choices, &child(&path, "choices"))));
                node
            }
            Type::InlineChoice {
                base,
                selector,
                choices,
            } => {
                let mut node = named("choice");
                node.set("$extends", self.pointer(*base));
                node.set("selector", selector.as_str());
                let choices = choices
                    .iter()
                    .map(|(name, target)| (name, Node::object([("type", self.reference(*target))])));
                node.set("choices", Node::object(choices));
                node
            }
        };
        match self.dice.below(24) {
            21 => node.set("description", values::text(self.dice)),
            22 => node.set(self.dice.pick(&["x-note", "$hint", "Type"]), values::any(self.dice, 2)),
            23 => node.set("examples", examples(body)),
            _ => {}
        }
        node
    }

    fn with_inner(&mut self, mut node: Node, keyword: &str, inner: &'s Type, path: &str) -> Node {
        node.set(
            keyword,
            self.schema(
                inner,
                &format!("Inline{}", self.sites.len()),
                Place::Inline,
                child(path, keyword),
            ),
        );
        node
    }

    fn members(&mut self, members: &'s [(String, Type)], path: &str) -> Vec<(String, Node)> {
        let write = |(name, body): &'s (String, Type)| {
            (name.clone(), self.schema(body, name, Place::Inline, child(path, name)))
        };
        members.iter().map(write).collect()
    }

    fn object(&mut self, mut node: Node, object: &'s Object, path: &str) -> Node {
        if object.is_abstract || self.dice.one_in(24) {
            node.set("abstract", object.is_abstract);
        }
        if !object.bases.is_empty() {
            node.set(
                "$extends",
                self.pointers(&object.bases, self.schema.edition == Edition::Draft04),
            );
        }
        let mut properties = self.members(&object.properties, &child(path, "properties"));
        properties.extend(
            object
                .shadowed
                .clone()
                .map(|name| (name, Node::object([("type", "string".into())]))),
        );
        node.set("properties", Node::Object(properties));
        if !object.alternatives.is_empty() {
            let set = |name| Node::array(object.required.iter().chain([name]).map(String::as_str));
            node.set("required", Node::array(object.alternatives.iter().map(set)));
        } else if !object.required.is_empty() {
            node.set("required", Node::array(object.required.clone()));
        }
        match &object.additional {
            Additional::Unstated => {}
            Additional::Allowed(allowed) => node.set("additionalProperties", *allowed),
            Additional::Schema(inner) => return self.with_inner(node, "additionalProperties", inner, path),
        }
        node
    }

    fn tuple(&mut self, mut node: Node, elements: &'s [(String, Type)], path: &str) -> Node {
        let mut properties = self.members(elements, &child(path, "properties"));
        if self.schema.edition == Edition::Draft04 {
            node.set("tuple", Node::array(elements.iter().map(|(name, _)| name.as_str())));
            self.dice.shuffle(&mut properties);
        }
        node.set("properties", Node::Object(properties));
        node
    }
}

fn primitive(scalar: &Scalar) -> Node {
    let mut node = Node::object([("type", scalar.primitive.name.into())]);
    match &scalar.facet {
        Facet::None => {}
        Facet::Const(value) => node.set("const", value.clone()),
        Facet::Enum(values) => node.set("enum", Node::Array(values.clone())),
        Facet::MaxLength(length) => node.set("maxLength", Node::number(length)),
        Facet::Digits(precision, scale) => {
            node.set("precision", Node::number(precision));
            node.set("scale", Node::number(scale));
        }
        Facet::Content {
            encoding,
            compression,
            media_type,
        } => {
            let stated = [
                ("contentEncoding", encoding.map(|index| ENCODINGS[index].name)),
                ("contentCompression", compression.map(|index| COMPRESSIONS[index].0)),
                ("contentMediaType", *media_type),
            ];
            for (keyword, value) in stated {
                value.into_iter().for_each(|value| node.set(keyword, value));
            }
        }
    }
    node
}

/// Values that conform, where the type alone shows some.
fn examples(body: &Type) -> Node {
    Node::array(match body {
        Type::Primitive(Scalar {
            facet: Facet::Const(value),
            ..
        }) => vec![value.clone()],
        Type::Primitive(Scalar {
            facet: Facet::Enum(values),
            ..
        }) => values.clone(),
        Type::Array(_) | Type::Set(_) => vec![Node::Array(Vec::new())],
        Type::Map(_) | Type::Any => vec![Node::Object(Vec::new())],
        _ => Vec::new(),
    })
}

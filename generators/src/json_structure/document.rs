//! Writes a schema as a schema document, and notes where each type went.

use super::binary::{COMPRESSIONS, ENCODINGS};
use super::chances;
use super::companions::annotate;
use super::definitions::declare;
use super::model::{Additional, Composition, Edition, Facet, ID, Object, Scalar, Schema, Type};
use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

/// One type in the document, and the path to it.
pub(super) struct SchemaElement<'s> {
    pub(super) schema: &'s Schema,
    pub(super) body: &'s Type,
    pub(super) nesting: Nesting,
    pub(super) path: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    Root,
    /// Under `definitions`.
    Declared,
    /// Inside another type, so that nothing refers to it.
    Inline,
    /// The value of a composition keyword, where some rules of Core are open.
    Branch,
}

/// A schema as JSON.
pub(super) struct SchemaDocument<'s> {
    pub(super) document: Node,
    /// The documents that it imports.
    pub(super) catalog: Option<Vec<Node>>,
    /// The types in `document` into which a fault can be put.
    pub(super) elements: Vec<SchemaElement<'s>>,
}

pub(super) fn write<'s>(schema: &'s Schema, dice: &mut Dice<'_, '_>) -> SchemaDocument<'s> {
    let mut writer = Writer {
        schema,
        dice,
        prefix: schema.import.map_or(&[], |import| import.namespace),
        written: Vec::new(),
    };
    let mut document = writer.root();
    let Some(import) = schema.import else {
        writer.declarations(&mut document);
        return SchemaDocument {
            document,
            catalog: None,
            elements: writer.written,
        };
    };
    let elements = std::mem::take(&mut writer.written);
    let mut library = schema.companions.header("https://example.com/library", "Library");
    if import.is_shadowed() {
        // The declarations stay local, and the library has a wrong type of each name for them to replace.
        writer.declarations(&mut document);
        for declaration in schema.declarations.iter().filter(|it| it.namespace.is_empty()) {
            declare(
                &mut library,
                &[],
                &declaration.name,
                Node::object([("type", "null".into())]),
            );
        }
    } else {
        writer.prefix = &[];
        writer.declarations(&mut library);
    }
    let catalog = Some(import.link(&mut document, library, schema.companions));
    SchemaDocument {
        document,
        catalog,
        elements,
    }
}

struct Writer<'s, 'd, 'u, 'b> {
    schema: &'s Schema,
    dice: &'d mut Dice<'u, 'b>,
    /// The namespace that holds all the declarations, as seen from the document that is being written.
    prefix: &'static [&'static str],
    written: Vec<SchemaElement<'s>>,
}

impl<'s> Writer<'s, '_, '_, '_> {
    /// The document without its `definitions`.
    fn root(&mut self) -> Node {
        let schema = self.schema;
        let mut document = schema.companions.header(ID, "Doc");
        if let Type::Reference(target) = schema.root {
            self.written.push(SchemaElement {
                schema,
                body: &schema.root,
                nesting: Nesting::Root,
                path: String::new(),
            });
            document.set("$root", self.pointer(target));
        } else if let Node::Object(keywords) = self.schema(&schema.root, "Doc", Nesting::Root, String::new()) {
            keywords
                .into_iter()
                .for_each(|(keyword, value)| document.set(&keyword, value));
        }
        if matches!(schema.root, Type::Composed(..)) {
            // Composition §4.1: a root with composition keywords needs no type.
            document.remove("type");
        }
        if !schema.offers.is_empty() {
            let offers = schema
                .offers
                .iter()
                .map(|(name, add_ins)| (name, self.pointers(add_ins, true)));
            document.set("$offers", Node::object(offers));
        }
        document
    }

    fn declarations(&mut self, document: &mut Node) {
        for (index, declaration) in self.schema.declarations.iter().enumerate() {
            let body = self.schema(
                &declaration.body,
                &declaration.name,
                Nesting::Declared,
                self.path(index),
            );
            declare(
                document,
                &[self.prefix, declaration.namespace].concat(),
                &declaration.name,
                body,
            );
        }
    }

    fn path(&self, declaration: usize) -> String {
        let declaration = &self.schema.declarations[declaration];
        let namespace = self
            .prefix
            .iter()
            .chain(declaration.namespace)
            .fold("/definitions".to_owned(), |path, step| child(&path, step));
        child(&namespace, &declaration.name)
    }

    fn pointer(&self, declaration: usize) -> String {
        format!("#{}", self.path(declaration))
    }

    /// One pointer alone or, where the keyword takes one, an array.
    fn pointers(&mut self, declarations: &[usize], takes_array: bool) -> Node {
        match declarations {
            &[only] if !(takes_array && self.dice.one_in(chances::ARRAY_OF_ONE_POINTER)) => self.pointer(only).into(),
            _ => Node::array(declarations.iter().map(|&index| self.pointer(index))),
        }
    }

    fn reference(&mut self, declaration: usize) -> Node {
        let mut pointer = self.pointer(declaration);
        if self.schema.edition == Edition::Draft04
            && self.dice.one_in(chances::ESCAPED_POINTER)
            && let Some(last) = pointer.pop()
        {
            pointer += &format!("%{:02X}", u32::from(last));
        }
        Node::object([("$ref", pointer.into())])
    }

    /// `name` is written in the types that must have one.
    fn schema(&mut self, body: &'s Type, name: &str, nesting: Nesting, path: String) -> Node {
        if nesting != Nesting::Branch {
            self.written.push(SchemaElement {
                schema: self.schema,
                body,
                nesting,
                path: path.clone(),
            });
        }
        let typed = |keyword: &str| Node::object([("type", keyword.into())]);
        let named = |keyword: &str| Node::object([("name", name.into()), ("type", keyword.into())]);
        let mut node = match body {
            Type::Primitive(scalar) => primitive(scalar),
            Type::Any => typed("any"),
            Type::Constrained(constrained) => constrained.schema.clone(),
            Type::Composed(composition, inner) => self.composed(*composition, inner, &path),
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
        let is_named = matches!(nesting, Nesting::Root | Nesting::Declared);
        annotate(&mut node, is_named, self.schema.companions, self.dice);
        match self.dice.below(24) {
            21 => node.set("description", values::text(self.dice)),
            22 => node.set(self.dice.pick(&["x-note", "$hint", "Type"]), values::any(self.dice, 2)),
            23 => node.set("examples", examples(body)),
            _ => {}
        }
        node
    }

    fn composed(&mut self, composition: Composition, inner: &'s Type, path: &str) -> Node {
        let typed = |name: &str| Node::object([("type", name.into())]);
        let mut node = typed("any");
        let (keyword, other) = match composition {
            Composition::AllOf => ("allOf", Some(typed("any"))),
            Composition::AnyOf => ("anyOf", Some(typed("null"))),
            Composition::OneOf => ("oneOf", Some(typed("null"))),
            Composition::Then => ("then", None),
            Composition::Else => ("else", None),
        };
        let name = format!("Branch{}", self.written.len());
        if let Some(other) = other {
            let index = self.dice.below(2);
            let mut branches = vec![other];
            branches.insert(
                index,
                self.schema(inner, &name, Nesting::Branch, child(&child(path, keyword), index)),
            );
            node.set(keyword, Node::Array(branches));
        } else {
            let mut condition = typed("any");
            if matches!(composition, Composition::Else) {
                condition.set("not", typed("any"));
            }
            node.set("if", condition);
            node.set(
                keyword,
                self.schema(inner, &name, Nesting::Branch, child(path, keyword)),
            );
        }
        node
    }

    fn with_inner(&mut self, mut node: Node, keyword: &str, inner: &'s Type, path: &str) -> Node {
        node.set(
            keyword,
            self.schema(
                inner,
                &format!("Inline{}", self.written.len()),
                Nesting::Inline,
                child(path, keyword),
            ),
        );
        node
    }

    fn members(&mut self, members: &'s [(String, Type)], path: &str) -> Vec<(String, Node)> {
        let write = |(name, body): &'s (String, Type)| {
            (
                name.clone(),
                self.schema(body, name, Nesting::Inline, child(path, name)),
            )
        };
        members.iter().map(write).collect()
    }

    fn object(&mut self, mut node: Node, object: &'s Object, path: &str) -> Node {
        if object.is_abstract || self.dice.one_in(chances::ABSTRACT_FALSE) {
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

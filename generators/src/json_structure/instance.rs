//! Draws a valid instance of a schema, and notes the type of each value in it.

use super::model::{Additional, Edition, Facet, ID, Kind, Object, Scalar, Schema, Type, likeness};
use super::primitives::{COMPRESSIONS, ENCODINGS};
use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

/// Names that no generated object declares.
pub(super) const UNDECLARED: &[&str] = &["extra", "valueOf", "hasOwnProperty", "ID"];
/// Map keys that 2025-03 allows.
const PLAIN_KEYS: &[&str] = &["k", "key", "K", "0", "9a.b-c", "_", "__proto__", "constructor", "type"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    /// A binary value is a [`Node::Raw`] of its bytes.
    Cbor,
}

pub(super) struct Instance<'s> {
    pub(super) document: Node,
    /// The values in which a fault is sure to make the instance invalid.
    pub(super) sites: Vec<Site<'s>>,
}

/// One value in the instance.
#[derive(Clone)]
pub(super) struct Site<'s> {
    pub(super) schema: &'s Schema,
    pub(super) format: Format,
    /// Never a reference.
    pub(super) body: &'s Type,
    pub(super) path: String,
    /// What a fault here bears on: the outermost set or union around the value, or else the value.
    pub(super) scope: String,
    /// The outermost union around the value, where any fault in it is reported.
    pub(super) union: Option<String>,
    /// The kinds of value that may conform here.
    pub(super) kinds: Vec<Kind>,
    /// The requirements by which a type reaches the value, such as inheritance.
    pub(super) through: Vec<&'static str>,
    /// For an object or inline choice: its own type, then each base and add-in.
    pub(super) layers: Vec<Layer<'s>>,
}

#[derive(Clone, Copy)]
pub(super) struct Layer<'s> {
    pub(super) object: &'s Object,
    /// The requirement by which it joins the object's own type.
    pub(super) joined_by: Option<&'static str>,
}

impl<'s> Instance<'s> {
    pub(super) fn of(schema: &'s Schema, format: Format, dice: &mut Dice<'_, '_>) -> Self {
        let takes_keywords = matches!(
            schema.resolve(&schema.root).0,
            Type::Object(_) | Type::InlineChoice { .. }
        );
        let used: Vec<_> = schema
            .offers
            .iter()
            .filter(|_| takes_keywords && !dice.one_in(3))
            .collect();
        let add_ins = used.iter().flat_map(|(_, add_ins)| add_ins).copied().collect();
        let mut filler = Filler {
            schema,
            fuel: dice.pick(&[12, 12, 24, 60]),
            dice,
            add_ins,
            sites: Vec::new(),
        };
        let mut document = filler.value(Site {
            schema,
            format,
            body: &schema.root,
            path: String::new(),
            scope: String::new(),
            union: None,
            kinds: Vec::new(),
            through: Vec::new(),
            layers: Vec::new(),
        });
        if !used.is_empty() || (takes_keywords && filler.dice.one_in(4)) {
            document.set("$schema", ID);
        }
        if !used.is_empty() {
            document.set("$uses", Node::array(used.iter().map(|(name, _)| name.as_str())));
        }
        Self {
            document,
            sites: filler.sites,
        }
    }
}

impl<'s> Site<'s> {
    /// The site of a member or element.
    fn below(&self, token: impl ToString, body: &'s Type, through: Option<&'static str>) -> Self {
        let path = child(&self.path, token);
        let is_bound = self.scope != self.path || self.union.is_some() || matches!(self.body, Type::Set(_));
        Self {
            body,
            scope: if is_bound { self.scope.clone() } else { path.clone() },
            path,
            union: self.union.clone(),
            kinds: Vec::new(),
            through: self.through.iter().copied().chain(through).collect(),
            layers: Vec::new(),
            ..*self
        }
    }

    /// The object's own `additionalProperties`, unless an add-in leaves in doubt what it means.
    pub(super) fn additional(&self) -> Option<&'s Additional> {
        let has_add_in = self
            .layers
            .iter()
            .any(|layer| layer.joined_by == Some(id!("add-in-applies")));
        self.layers
            .first()
            .filter(|_| !has_add_in)
            .map(|own| &own.object.additional)
    }
}

struct Filler<'s, 'd, 'u, 'b> {
    schema: &'s Schema,
    dice: &'d mut Dice<'u, 'b>,
    /// How many more values may be drawn that the schema does not demand.
    fuel: usize,
    /// The declarations of the add-ins in use.
    add_ins: Vec<usize>,
    sites: Vec<Site<'s>>,
}

impl<'s> Filler<'s, '_, '_, '_> {
    /// Whether to draw a value that could be left out.
    fn wants_more(&mut self) -> bool {
        let wanted = self.fuel > 0 && self.dice.below(4) > 0;
        self.fuel -= usize::from(wanted);
        wanted
    }

    fn value(&mut self, mut site: Site<'s>) -> Node {
        let (body, declaration) = self.schema.resolve(site.body);
        site.body = body;
        site.kinds.extend(self.schema.kinds(body));
        let node = match body {
            Type::Primitive(scalar) => primitive(scalar, site.format, self.dice),
            Type::Any | Type::Reference(_) => values::any(self.dice, 2),
            Type::Union(members) => self.union(members, &site),
            Type::Array(items) | Type::Set(items) => self.elements(items, &site),
            Type::Map(values) => self.entries(values, &site),
            Type::Tuple(elements) => {
                let elements = elements.iter().enumerate();
                Node::array(elements.map(|(index, (_, body))| self.value(site.below(index, body, None))))
            }
            Type::TaggedChoice(choices) => {
                let chosen = self.dice.choose(choices);
                Node::object(chosen.map(|(name, body)| (name, self.value(site.below(name, body, None)))))
            }
            Type::Object(object) => self.object(object, declaration, &mut site),
            Type::InlineChoice { selector, choices, .. } => {
                let (name, index) = &choices[self.dice.below(choices.len())];
                let object = self.schema.object(*index);
                let mut node = object.map_or(Node::Null, |object| self.object(object, Some(*index), &mut site));
                node.set(selector, name.as_str());
                node
            }
        };
        self.sites.push(site);
        node
    }

    fn union(&mut self, members: &'s [Type], site: &Site<'s>) -> Node {
        let union = site.union.clone().or_else(|| Some(site.path.clone()));
        let before = self.sites.len();
        let body = &members[self.dice.below(members.len())];
        let node = self.value(Site {
            body,
            union,
            ..site.clone()
        });
        // A value that is spoiled for its own member might fit another that takes the same kind.
        let kinds = self.schema.kinds(site.body);
        if (0..kinds.len()).any(|at| kinds[..at].contains(&kinds[at])) {
            self.sites.truncate(before);
        }
        node
    }

    fn elements(&mut self, items: &'s Type, site: &Site<'s>) -> Node {
        let mut elements: Vec<Node> = Vec::new();
        for _ in 0..3 {
            if !self.wants_more() {
                break;
            }
            let before = self.sites.len();
            let element = self.value(site.below(elements.len(), items, None));
            if matches!(site.body, Type::Set(_)) && elements.iter().any(|other| likeness(other) == likeness(&element)) {
                self.sites.truncate(before);
            } else {
                elements.push(element);
            }
        }
        Node::Array(elements)
    }

    fn entries(&mut self, values: &'s Type, site: &Site<'s>) -> Node {
        let mut map = Node::Object(Vec::new());
        for _ in 0..3 {
            let key = match self.schema.edition {
                Edition::March2025 => self.dice.pick(PLAIN_KEYS),
                Edition::Draft04 => values::name(self.dice),
            };
            if map.get(key).is_none() && self.wants_more() {
                map.set(key, self.value(site.below(key, values, None)));
            }
        }
        map
    }

    /// Adds a type, its bases in their order of precedence, and the add-ins in use over any of them.
    fn stack(&self, layer: Layer<'s>, declaration: Option<usize>, layers: &mut Vec<Layer<'s>>) {
        if layers.iter().any(|earlier| std::ptr::eq(earlier.object, layer.object)) {
            return;
        }
        layers.push(layer);
        for (rank, &base) in layer.object.bases.iter().enumerate() {
            let joined_by = Some(if rank == 0 {
                id!("extends-merge")
            } else {
                id!("extends-multiple")
            });
            if let Some(object) = self.schema.object(base) {
                self.stack(Layer { object, joined_by }, Some(base), layers);
            }
        }
        let add_ins = self.add_ins.iter().filter_map(|&add_in| self.schema.object(add_in));
        let joining = add_ins.filter(|add_in| add_in.bases.first().copied() == declaration);
        layers.extend(joining.map(|object| Layer {
            object,
            joined_by: Some(id!("add-in-applies")),
        }));
    }

    fn object(&mut self, object: &'s Object, declaration: Option<usize>, site: &mut Site<'s>) -> Node {
        self.stack(
            Layer {
                object,
                joined_by: None,
            },
            declaration,
            &mut site.layers,
        );
        let mut node = Node::Object(Vec::new());
        let mut declared = Vec::new();
        for &Layer { object, joined_by } in &site.layers {
            let alternative = self.dice.choose(&object.alternatives);
            for (name, body) in &object.properties {
                let is_present = if declared.contains(&name) {
                    false
                } else if object.alternatives.contains(name) {
                    alternative == Some(name)
                } else {
                    object.required.contains(name) || self.wants_more()
                };
                declared.push(name);
                if is_present {
                    node.set(name, self.value(site.below(name, body, joined_by)));
                }
            }
        }
        let name = self.dice.pick(UNDECLARED);
        match site.additional() {
            Some(Additional::Schema(body)) if self.wants_more() => {
                node.set(
                    name,
                    self.value(site.below(name, body, Some(id!("additional-properties-schema")))),
                );
            }
            Some(Additional::Allowed(true)) if self.wants_more() => node.set(name, values::any(self.dice, 1)),
            Some(Additional::Unstated) if self.dice.one_in(12) => node.set(name, values::scalar(self.dice)),
            _ => {}
        }
        node
    }
}

pub(super) fn primitive(scalar: &Scalar, format: Format, dice: &mut Dice<'_, '_>) -> Node {
    let (encoding, compression) = match &scalar.facet {
        Facet::Const(value) => return value.clone(),
        Facet::Enum(values) => return values[dice.below(values.len())].clone(),
        Facet::MaxLength(length) => {
            let text = values::text(dice);
            return if text.len() <= *length && dice.one_in(2) {
                text
            } else {
                "x".repeat(*length)
            }
            .into();
        }
        Facet::Content {
            encoding, compression, ..
        } => (*encoding, *compression),
        _ if scalar.primitive.name == "binary" => (None, None),
        _ => return scalar.primitive.value(dice),
    };
    let bytes = match compression {
        Some(index) => COMPRESSIONS[index].1.to_vec(),
        None => (0..dice.below(7)).map(|_| dice.pick(b"a\0\xFF\xFB\xEF\xBE")).collect(),
    };
    match format {
        Format::Json => ENCODINGS[encoding.unwrap_or_default()].codec.encode(&bytes).into(),
        Format::Cbor => Node::Raw(bytes),
    }
}

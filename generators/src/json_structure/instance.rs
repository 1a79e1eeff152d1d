//! Draws a valid instance of a schema, and notes the type of each value in it.

use wirecheck_reference::Category;

use super::model::{Additional, Composition, Edition, Format, ID, Object, Schema, Type, likeness};
use super::primitives::JsonType;
use super::{chances, scalars};
use crate::dice::Dice;
use crate::node::{Node, child};
use crate::values;

/// Names that no generated object declares.
pub(super) const UNDECLARED: &[&str] = &["extra", "valueOf", "hasOwnProperty", "ID"];
/// Map keys that 2025-03 allows.
const PLAIN_KEYS: &[&str] = &["k", "key", "K", "0", "9a.b-c", "_", "__proto__", "constructor", "type"];

pub(super) struct Instance<'s> {
    pub(super) document: Node,
    /// The values in which a fault is sure to make the instance invalid.
    pub(super) typed_values: Vec<TypedValue<'s>>,
}

/// One value in the instance, with the type that it conforms to.
#[derive(Clone)]
pub(super) struct TypedValue<'s> {
    pub(super) schema: &'s Schema,
    pub(super) format: Format,
    /// Never a reference.
    pub(super) body: &'s Type,
    pub(super) path: String,
    /// The path that a fault here keeps other faults out of: that of the outermost set or alternative around the
    /// value, since the fault could change the verdict there, or else that of the value.
    pub(super) scope: String,
    /// The outermost union, `anyOf` or `oneOf` around the value.
    pub(super) alternative: Option<Alternative>,
    /// The kinds of value that may conform here.
    pub(super) kinds: Vec<JsonType>,
    /// The requirements by which a type reaches the value, such as inheritance.
    pub(super) through: Vec<&'static str>,
    /// For an object or inline choice: its own type, then each base and add-in.
    pub(super) layers: Vec<Layer<'s>>,
}

/// A value that may conform to one of several types. Any fault inside it draws this one error.
#[derive(Clone)]
pub(super) struct Alternative {
    pub(super) path: String,
    pub(super) requirement: &'static str,
    pub(super) category: Category,
}

/// One of the object types whose properties a value has.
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
            .filter(|_| takes_keywords && !dice.one_in(chances::UNUSED_ADD_IN))
            .collect();
        let add_ins = used.iter().flat_map(|(_, add_ins)| add_ins).copied().collect();
        let mut filler = Filler {
            schema,
            fuel: dice.pick(&[12, 12, 24, 60]),
            dice,
            add_ins,
            typed_values: Vec::new(),
        };
        let mut document = filler.value(TypedValue {
            schema,
            format,
            body: &schema.root,
            path: String::new(),
            scope: String::new(),
            alternative: None,
            kinds: Vec::new(),
            through: Vec::new(),
            layers: Vec::new(),
        });
        if !used.is_empty() || (takes_keywords && filler.dice.one_in(chances::INSTANCE_SCHEMA_KEYWORD)) {
            document.set("$schema", ID);
        }
        if !used.is_empty() {
            document.set("$uses", Node::array(used.iter().map(|(name, _)| name.as_str())));
        }
        Self {
            document,
            typed_values: filler.typed_values,
        }
    }
}

impl<'s> TypedValue<'s> {
    /// A member or element of this value.
    fn below(&self, token: impl ToString, body: &'s Type, through: Option<&'static str>) -> Self {
        let path = child(&self.path, token);
        let is_bound = self.scope != self.path || self.alternative.is_some() || matches!(self.body, Type::Set(_));
        Self {
            body,
            scope: if is_bound { self.scope.clone() } else { path.clone() },
            path,
            alternative: self.alternative.clone(),
            kinds: Vec::new(),
            through: self.through.iter().copied().chain(through).collect(),
            layers: Vec::new(),
            ..*self
        }
    }

    /// Notes that this value is one of several alternatives, unless it is inside another such value.
    fn among(mut self, requirement: &'static str, category: Category) -> Self {
        self.alternative.get_or_insert_with(|| Alternative {
            path: self.path.clone(),
            requirement,
            category,
        });
        self
    }

    /// The object's own `additionalProperties`, unless an add-in is in use, which makes its meaning open.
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
    typed_values: Vec<TypedValue<'s>>,
}

impl<'s> Filler<'s, '_, '_, '_> {
    /// Whether to draw a value that could be left out.
    fn wants_more(&mut self) -> bool {
        let wanted = self.fuel > 0 && self.dice.below(chances::LEFT_OUT) > 0;
        self.fuel -= usize::from(wanted);
        wanted
    }

    fn value(&mut self, mut typed: TypedValue<'s>) -> Node {
        let (body, declaration) = self.schema.resolve(typed.body);
        typed.body = body;
        if let Some(import) = self.schema.import.filter(|_| declaration.is_some()) {
            typed.through.extend(import.requirements());
        }
        typed.kinds.extend(self.schema.kinds(body));
        let node = match body {
            Type::Primitive(scalar) => scalars::value(scalar, typed.format, self.dice),
            Type::Constrained(constrained) => self.dice.choose(&constrained.values).cloned().unwrap_or(Node::Null),
            Type::Composed(composition, inner) => return self.composed(*composition, inner, typed),
            Type::Any | Type::Reference(_) => values::any(self.dice, 2),
            Type::Union(members) => self.union(members, &typed),
            Type::Array(items) | Type::Set(items) => self.elements(items, &typed),
            Type::Map(values) => self.entries(values, &typed),
            Type::Tuple(elements) => {
                let elements = elements.iter().enumerate();
                Node::array(elements.map(|(index, (_, body))| self.value(typed.below(index, body, None))))
            }
            Type::TaggedChoice(choices) => {
                let chosen = self.dice.choose(choices);
                Node::object(chosen.map(|(name, body)| (name, self.value(typed.below(name, body, None)))))
            }
            Type::Object(object) => self.object(object, declaration, &mut typed),
            Type::InlineChoice { selector, choices, .. } => {
                let (name, index) = &choices[self.dice.below(choices.len())];
                let object = self.schema.object(*index);
                let mut node = object.map_or(Node::Null, |object| self.object(object, Some(*index), &mut typed));
                node.set(selector, name.as_str());
                node
            }
        };
        self.typed_values.push(typed);
        node
    }

    fn union(&mut self, members: &'s [Type], typed: &TypedValue<'s>) -> Node {
        let before = self.typed_values.len();
        let body = &members[self.dice.below(members.len())];
        let node = self.value(TypedValue { body, ..typed.clone() }.among(id!("union-match"), Category::WireShape));
        // With a fault, a value might conform to another member of the same JSON type.
        let kinds = self.schema.kinds(typed.body);
        if (0..kinds.len()).any(|at| kinds[..at].contains(&kinds[at])) {
            self.typed_values.truncate(before);
        }
        node
    }

    fn composed(&mut self, composition: Composition, inner: &'s Type, mut typed: TypedValue<'s>) -> Node {
        if std::ptr::eq(typed.body, &self.schema.root) {
            typed.through.push(id!("composition-root"));
        }
        typed.body = inner;
        if !composition.takes_null() {
            typed.through.push(composition.requirement());
            self.value(typed)
        } else if self.dice.one_in(chances::OTHER_BRANCH) {
            Node::Null
        } else {
            self.value(typed.among(composition.requirement(), Category::Structural))
        }
    }

    fn elements(&mut self, items: &'s Type, typed: &TypedValue<'s>) -> Node {
        let mut elements: Vec<Node> = Vec::new();
        for _ in 0..3 {
            if !self.wants_more() {
                break;
            }
            let before = self.typed_values.len();
            let element = self.value(typed.below(elements.len(), items, None));
            if matches!(typed.body, Type::Set(_)) && elements.iter().any(|other| likeness(other) == likeness(&element))
            {
                self.typed_values.truncate(before);
            } else {
                elements.push(element);
            }
        }
        Node::Array(elements)
    }

    fn entries(&mut self, values: &'s Type, typed: &TypedValue<'s>) -> Node {
        let mut map = Node::Object(Vec::new());
        for _ in 0..3 {
            let key = match self.schema.edition {
                Edition::March2025 => self.dice.pick(PLAIN_KEYS),
                Edition::Draft04 => values::name(self.dice),
            };
            if map.get(key).is_none() && self.wants_more() {
                map.set(key, self.value(typed.below(key, values, None)));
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

    fn object(&mut self, object: &'s Object, declaration: Option<usize>, typed: &mut TypedValue<'s>) -> Node {
        self.stack(
            Layer {
                object,
                joined_by: None,
            },
            declaration,
            &mut typed.layers,
        );
        let mut node = Node::Object(Vec::new());
        let mut declared = Vec::new();
        for &Layer { object, joined_by } in &typed.layers {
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
                    node.set(name, self.value(typed.below(name, body, joined_by)));
                }
            }
        }
        let name = self.dice.pick(UNDECLARED);
        match typed.additional() {
            Some(Additional::Schema(body)) if self.wants_more() => {
                node.set(
                    name,
                    self.value(typed.below(name, body, Some(id!("additional-properties-schema")))),
                );
            }
            Some(Additional::Allowed(true)) if self.wants_more() => node.set(name, values::any(self.dice, 1)),
            Some(Additional::Unstated) if self.dice.one_in(chances::UNDECLARED_PROPERTY) => {
                node.set(name, values::scalar(self.dice))
            }
            _ => {}
        }
        node
    }
}

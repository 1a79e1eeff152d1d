//! Draws a schema.
//!
//! Every property name is used once in a schema, so nothing is redefined by chance. A type refers back to one that is
//! not finished only where a value may stop: in an array, or in an optional property.

use super::chances::{self, Extras, Shape};
use super::companions::{self, Companion, Companions, Import};
use super::model::{Additional, Composition, Declaration, Edition, Facet, Object, Scalar, Schema, Type};
use super::primitives::JsonType;
use super::scalars;
use crate::dice::Dice;

const PROPERTY_NAMES: &[&str] = &[
    "a",
    "b",
    "c",
    "A",
    "id",
    "_",
    "type",
    "name",
    "properties",
    "required",
    "__proto__",
    "constructor",
    "toString",
];
const TYPE_NAMES: &[&str] = &["T", "U", "Item", "item", "_9", "items", "__proto__", "constructor"];
const NAMESPACES: &[&[&str]] = &[&[], &[], &[], &["Geo"], &["Geo", "Flat"], &["v2"]];

pub(super) fn schema(edition: Edition, companions: Companions, dice: &mut Dice<'_, '_>) -> Schema {
    let schema = Schema {
        edition,
        root: Type::Any,
        declarations: Vec::new(),
        offers: Vec::new(),
        has_tuple: false,
        companions,
        import: companions.has(Companion::Import).then(|| Import::draw(dice)),
    };
    let fuel = dice.between(1, 6);
    let mut designer = Designer {
        schema,
        dice,
        fuel,
        names: Vec::new(),
        unfinished: Vec::new(),
        types: Vec::new(),
        bases: Vec::new(),
    };
    designer.schema.root = match designer.dice.weighted(chances::ROOTS) {
        Some(Shape::Object) => Type::Object(designer.concrete_object(Vec::new())),
        Some(Shape::DeclaredObject) => Type::Reference(designer.declare_object(Vec::new())),
        _ => match designer.any_type() {
            union @ Type::Union(_) => Type::Reference(designer.declare(|_| union)),
            other => other,
        },
    };
    designer.schema
}

struct Designer<'d, 'u, 'b> {
    schema: Schema,
    dice: &'d mut Dice<'u, 'b>,
    /// How many more compound types may be begun.
    fuel: usize,
    /// The property names so far.
    names: Vec<String>,
    /// The concrete declarations that are being drawn.
    unfinished: Vec<usize>,
    /// The finished declarations that a reference may lead to.
    types: Vec<usize>,
    /// The finished declarations that any object may extend.
    bases: Vec<usize>,
}

impl Designer<'_, '_, '_> {
    /// Takes one from the fuel, if there is any left.
    fn spend(&mut self) -> bool {
        self.fuel.checked_sub(1).inspect(|&left| self.fuel = left).is_some()
    }

    fn several<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut made = Vec::new();
        while made.len() < least || (made.len() < most && self.dice.one_in(chances::ANOTHER)) {
            made.push(make(self));
        }
        made
    }

    fn any_type(&mut self) -> Type {
        if let Some(constrained) = companions::constrained(self.schema.companions, self.dice) {
            return Type::Constrained(constrained);
        }
        if self.schema.companions.has(Companion::Composition) && self.dice.one_in(chances::COMPOSED) && self.spend() {
            return self.composed();
        }
        let Some(shape) = self.dice.weighted(chances::SHAPES).filter(|_| self.spend()) else {
            return Type::Primitive(scalars::scalar(self.schema.edition, self.dice));
        };
        match shape {
            Shape::Any => Type::Any,
            Shape::Reference => self.reference(),
            Shape::Union => self.union(),
            Shape::Array => Type::Array(Box::new(self.any_type())),
            Shape::RecursiveArray => Type::Array(Box::new(self.back_reference().unwrap_or_else(|| self.any_type()))),
            Shape::Set => Type::Set(Box::new(self.any_type())),
            Shape::Map => Type::Map(Box::new(self.any_type())),
            Shape::Object => Type::Object(self.concrete_object(Vec::new())),
            Shape::DeclaredObject => Type::Reference(self.declare_object(Vec::new())),
            Shape::Tuple => {
                self.schema.has_tuple = true;
                Type::Tuple(self.properties())
            }
            Shape::TaggedChoice => Type::TaggedChoice(self.properties()),
            Shape::InlineChoice => self.inline_choice(),
        }
    }

    fn composed(&mut self) -> Type {
        use Composition::{AllOf, AnyOf, Else, OneOf, Then};
        let (composition, inner) = (self.dice.pick(&[AllOf, AnyOf, OneOf, Then, Else]), self.any_type());
        // If both schemas of a oneOf took null, null would not conform.
        let overlaps = composition.takes_null() && self.schema.kinds(&inner).contains(&JsonType::Null);
        Type::Composed(if overlaps { AllOf } else { composition }, Box::new(inner))
    }

    /// Adds a declaration, which its own body may refer to.
    fn add(&mut self, body: impl FnOnce(&mut Self, usize) -> Type) -> usize {
        let index = self.schema.declarations.len();
        let (namespace, mut name) = (self.dice.pick(NAMESPACES), self.dice.pick(TYPE_NAMES).to_owned());
        if self
            .schema
            .declarations
            .iter()
            .any(|other| other.namespace == namespace && other.name == name)
        {
            name = format!("T{index}");
        }
        self.schema.declarations.push(Declaration {
            namespace,
            name,
            body: Type::Any,
        });
        self.schema.declarations[index].body = body(self, index);
        index
    }

    fn declare(&mut self, body: impl FnOnce(&mut Self) -> Type) -> usize {
        let index = self.add(|designer, index| {
            designer.unfinished.push(index);
            body(designer)
        });
        self.unfinished.pop();
        self.types.push(index);
        index
    }

    fn declare_object(&mut self, bases: Vec<usize>) -> usize {
        let index = self.declare(|designer| Type::Object(designer.concrete_object(bases)));
        self.offer_add_ins(index);
        index
    }

    fn reference(&mut self) -> Type {
        let known = self
            .dice
            .choose(&self.types)
            .copied()
            .filter(|_| self.dice.one_in(chances::REUSED_TYPE));
        let mut target = known.unwrap_or_else(|| self.declare(Self::any_type));
        let aliases = if self.dice.one_in(chances::ALIAS_CHAIN) {
            self.dice.pick(&[1, 1, 2, 3, 12, 70])
        } else {
            0
        };
        for _ in 0..aliases {
            target = self.add(|_, _| Type::Reference(target));
        }
        Type::Reference(target)
    }

    fn back_reference(&mut self) -> Option<Type> {
        self.dice.choose(&self.unfinished).map(|&index| Type::Reference(index))
    }

    fn union(&mut self) -> Type {
        let mut members = Vec::new();
        self.several(2, 4, |designer| {
            let member = if designer.dice.one_in(chances::REFERENCE_IN_UNION) {
                designer.reference()
            } else {
                Type::Primitive(Scalar {
                    primitive: scalars::primitive(designer.schema.edition, designer.dice),
                    facet: Facet::None,
                })
            };
            let is_repeat = members.iter().any(|earlier| match (earlier, &member) {
                (Type::Primitive(a), Type::Primitive(b)) => {
                    let canonical = |name| if name == "integer" { "int32" } else { name };
                    canonical(a.primitive.name) == canonical(b.primitive.name)
                }
                (Type::Reference(a), Type::Reference(b)) => a == b,
                _ => false,
            });
            members.extend((!is_repeat).then_some(member));
        });
        Type::Union(members)
    }

    fn name(&mut self) -> String {
        let mut name = self.dice.pick(PROPERTY_NAMES).to_owned();
        if self.names.contains(&name) {
            name = format!("p{}", self.names.len());
        }
        self.names.push(name.clone());
        name
    }

    fn properties(&mut self) -> Vec<(String, Type)> {
        self.several(1, 4, |designer| (designer.name(), designer.any_type()))
    }

    /// Properties, and which of them are required.
    fn object(&mut self, is_abstract: bool, bases: Vec<usize>) -> Object {
        let mut object = Object {
            is_abstract,
            bases,
            properties: self.properties(),
            ..Object::default()
        };
        let mut names = object.properties.iter().map(|(name, _)| name.clone());
        if names.len() > 1 && self.dice.one_in(chances::ALTERNATIVE_SETS) {
            object.alternatives = names.by_ref().take(self.dice.between(2, 3)).collect();
        }
        object.required = names.filter(|_| self.dice.one_in(chances::REQUIRED)).collect();
        object
    }

    /// With no `bases` given, it may draw some.
    fn concrete_object(&mut self, bases: Vec<usize>) -> Object {
        let bases = if bases.is_empty() { self.bases() } else { bases };
        let mut object = self.object(false, bases);
        if self.dice.one_in(chances::RECURSIVE_PROPERTY)
            && let Some(reference) = self.back_reference()
        {
            object.properties.push((self.name(), reference));
        }
        object.additional = match self.dice.weighted(chances::EXTRAS) {
            Extras::Unstated => Additional::Unstated,
            Extras::Forbidden => Additional::Allowed(false),
            Extras::Allowed => Additional::Allowed(true),
            Extras::Typed => Additional::Schema(Box::new(self.any_type())),
        };
        object
    }

    fn bases(&mut self) -> Vec<usize> {
        if !self.dice.one_in(chances::BASE) || !self.spend() {
            return Vec::new();
        }
        let first = self.base();
        if self.schema.edition == Edition::March2025 || !self.dice.one_in(chances::SECOND_BASE) {
            return vec![first];
        }
        let second = if self.dice.one_in(chances::CLASHING_BASE) {
            self.clashing_base(first)
        } else {
            self.base()
        };
        if second == first {
            vec![first]
        } else {
            vec![first, second]
        }
    }

    fn base(&mut self) -> usize {
        if let Some(&known) = self
            .dice
            .choose(&self.bases)
            .filter(|_| self.dice.one_in(chances::REUSED_BASE))
        {
            return known;
        }
        let index = self.add(|designer, _| {
            let bases = designer.bases();
            Type::Object(designer.object(true, bases))
        });
        self.bases.push(index);
        self.offer_add_ins(index);
        index
    }

    /// A base that loses to `first` over a property of the same name. Nothing else extends it.
    fn clashing_base(&mut self, first: usize) -> usize {
        let name = self
            .schema
            .object(first)
            .and_then(|base| base.properties.first())
            .map(|(name, _)| name.clone());
        self.add(|designer, _| {
            let mut object = designer.object(true, Vec::new());
            object.properties.extend(name.map(|name| {
                (
                    name,
                    Type::Primitive(scalars::scalar(designer.schema.edition, designer.dice)),
                )
            }));
            Type::Object(object)
        })
    }

    fn offer_add_ins(&mut self, base: usize) {
        if self.dice.one_in(chances::ADD_IN) && self.spend() {
            // An add-in that required a value of its own base, however indirectly, would have no finite instance.
            let known = (std::mem::take(&mut self.types), std::mem::take(&mut self.bases));
            let add_ins = self.several(1, 2, |designer| {
                designer.add(|designer, _| Type::Object(designer.object(true, vec![base])))
            });
            let name = format!(
                "{}{}",
                self.dice.pick(&["extra", "Extra ", "a/é~"]),
                self.schema.offers.len()
            );
            self.schema.offers.push((name, add_ins));
            (self.types, self.bases) = known;
        }
    }

    fn inline_choice(&mut self) -> Type {
        let selector = self.name();
        let shadowed = self.dice.one_in(chances::SHADOWING_SELECTOR).then(|| selector.clone());
        let base = self.add(|designer, _| {
            Type::Object(Object {
                shadowed,
                ..designer.object(true, Vec::new())
            })
        });
        let choices = self.several(1, 3, |designer| (designer.name(), designer.declare_object(vec![base])));
        Type::InlineChoice {
            base,
            selector,
            choices,
        }
    }
}

//! A row of the table of keywords, and the keywords that one schema has.

use foldhash::HashMap;

use super::Compiler;
use super::class::{Class, Position};
use crate::json::{Member, Value};
use crate::json_structure::companion::Companion;
use crate::json_structure::validator::Constraint;
use crate::sink::Rule;

/// Where a keyword may stand.
#[derive(Clone, Copy)]
pub(crate) enum Placement {
    Anywhere,
    Root(Rule),
    /// In these types, and forbidden in others.
    Only(&'static [&'static str], Rule),
    /// Described for these types, and not forbidden in others.
    Described(&'static [&'static str]),
    /// In primitive types. Beside a reference, it depends on the target.
    Facet(Rule),
    InsideType,
    InInstances,
    /// For the types that the function accepts and the text names. Elsewhere it is open.
    Constrains(&'static str, fn(Class) -> bool),
    /// In any schema that a value is checked against.
    AnyType,
    /// At the root of a document or in a namespace, and not in a type.
    Namespace,
}

/// What a keyword demands of an instance, if anything.
pub(crate) type Compiled = Option<Box<dyn Constraint>>;

/// Checks and compiles one keyword of a schema, given all the keywords of that schema.
pub(crate) type Step = for<'d> fn(&mut Compiler<'d, '_, '_>, &Keywords<'d>, &Member<'d>) -> Compiled;

/// A row of the table of keywords.
pub(crate) struct Keyword {
    pub(crate) name: &'static str,
    pub(crate) placement: Placement,
    /// The companion that must be on. `None` for a keyword of Core.
    pub(crate) companion: Option<Companion>,
    /// Whether Core reserves the name of this companion's keyword, without defining it (§4).
    pub(crate) is_reserved: bool,
    /// `None` for a keyword that is compiled as a part of its type, as those of Core are.
    pub(crate) step: Option<Step>,
}

impl Keyword {
    pub(crate) const fn core(name: &'static str, placement: Placement) -> Self {
        Self {
            name,
            placement,
            companion: None,
            is_reserved: false,
            step: None,
        }
    }

    pub(crate) const fn of(companion: Companion, name: &'static str, placement: Placement) -> Self {
        Self {
            companion: Some(companion),
            ..Self::core(name, placement)
        }
    }

    pub(crate) const fn validation(name: &'static str, placement: Placement, step: Step) -> Self {
        Self::of(Companion::Validation, name, placement).step(step)
    }

    pub(crate) const fn step(self, step: Step) -> Self {
        Self {
            step: Some(step),
            ..self
        }
    }

    pub(crate) const fn reserved(self) -> Self {
        Self {
            is_reserved: true,
            ..self
        }
    }
}

/// Every keyword, by name.
pub(crate) type Table = HashMap<&'static str, &'static Keyword>;

/// The keywords of one schema that stand where they may. The values of the others are never looked at.
pub(crate) struct Keywords<'d> {
    pub(crate) schema: Value<'d>,
    pub(crate) class: Class,
    pub(crate) position: Position,
    pub(crate) members: Vec<(&'static Keyword, Member<'d>)>,
}

impl<'d> Keywords<'d> {
    pub(crate) fn member(&self, name: &str) -> Option<&Member<'d>> {
        self.members
            .iter()
            .find(|(keyword, _)| keyword.name == name)
            .map(|(_, member)| member)
    }

    pub(crate) fn get(&self, name: &str) -> Option<Value<'d>> {
        self.member(name).map(|member| member.value)
    }

    pub(crate) fn has_facets(&self) -> bool {
        let mut placements = self.members.iter().map(|(keyword, _)| keyword.placement);
        placements.any(|placement| matches!(placement, Placement::Facet(_)))
    }
}

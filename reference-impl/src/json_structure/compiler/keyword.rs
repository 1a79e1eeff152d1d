//! A row of the table of keywords, and the keywords that one schema has.

use foldhash::HashMap;

use super::class::Class;
use crate::json::{Member, Value};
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
    /// Reserved (§4), but never defined.
    Undefined,
}

/// What the compiler must know of a keyword before the keyword's own file takes over.
pub(crate) struct Keyword {
    pub(crate) name: &'static str,
    pub(crate) placement: Placement,
}

impl Keyword {
    pub(crate) const fn core(name: &'static str, placement: Placement) -> Self {
        Self { name, placement }
    }
}

/// Every keyword, by name.
pub(crate) type Table = HashMap<&'static str, &'static Keyword>;

/// The keywords of one schema that stand where they may. The values of the others are never looked at.
pub(crate) struct Keywords<'d> {
    pub(crate) schema: Value<'d>,
    pub(crate) class: Class,
    pub(crate) members: Vec<(&'static Keyword, Member<'d>)>,
}

impl<'d> Keywords<'d> {
    pub(crate) fn get(&self, name: &str) -> Option<Value<'d>> {
        let found = self.members.iter().find(|(keyword, _)| keyword.name == name);
        found.map(|(_, member)| member.value)
    }

    pub(crate) fn has_facets(&self) -> bool {
        let mut placements = self.members.iter().map(|(keyword, _)| keyword.placement);
        placements.any(|placement| matches!(placement, Placement::Facet(_)))
    }
}

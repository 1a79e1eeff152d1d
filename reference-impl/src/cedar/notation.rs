//! The notation of the wire grammar (wire-grammar.md §1), as data that the other modules interpret.

use super::edition::{ALL, Edition, Editions};
use super::lexical::Form;
use super::rules;
use crate::json::Value;
use crate::short;
use crate::sink::Rule;

pub(super) struct Production {
    /// Empty for a bare `string`, `boolean` or `array<T>`.
    pub(super) name: &'static str,
    pub(super) shape: Shape,
    pub(super) editions: Editions,
    pub(super) invariant: Option<Invariant>,
}

pub(super) enum Shape {
    Boolean,
    /// `NonNegativeInteger`.
    Count,
    Text(Form),
    Enumeration(&'static [&'static str]),
    Array {
        of: &'static Production,
        non_empty: bool,
    },
    /// It is `tagged` with `kind` exactly when some union has it as a member (§1.5).
    Object {
        tagged: bool,
        slots: &'static [Slot],
    },
    /// Discriminated by `kind`.
    Union {
        members: &'static [&'static Production],
        families: Option<FamilyMembers>,
    },
}

/// A field family (§7–§9), by the two of its productions that are members of unions.
pub(super) struct Family {
    pub(super) field: Production,
    pub(super) embedding: Production,
}

/// The field families, and which production of each a union has.
type FamilyMembers = (&'static [Family], fn(&Family) -> &Production);

/// The inline constraints of a production (§1.4), which are checked once its parts have been.
#[derive(Clone, Copy)]
pub(super) enum Invariant {
    MultilingualString,
    RealNumberValue,
    Versioning,
    Cardinality,
    DisplayHint,
    AlternativePrompts,
    /// With the family's value.
    FieldSpec(&'static Production),
    Embedding(Target),
    Instance,
    NestedInstance,
}

/// What an embedding refers to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// A field of this kind.
    Field(&'static str),
    Template,
    PresentationComponent,
}

/// A property of an object.
pub(super) struct Slot {
    pub(super) name: &'static str,
    pub(super) production: &'static Production,
    pub(super) presence: Presence,
    pub(super) editions: Editions,
    /// The rule that a value of the wrong type or kind breaks, if there is one for this slot alone.
    pub(super) rule: Option<Rule>,
    /// The rule that its absence breaks, if it is required.
    pub(super) absence: Rule,
    pub(super) blame: Blame,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Presence {
    Required,
    Optional,
    /// An optional array that an encoder leaves out when it is empty.
    OmittedIfEmpty,
    /// Similar productions have the slot, but this one must not.
    Barred,
}

/// Whether an error in a slot names the slot's production or the enclosing one. The spec does both
/// (cedar.ruling.error-production).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blame {
    /// The slot's for a wire-shape error, and the enclosing one for a lexical error.
    Usual,
    Slot,
    Owner,
}

const fn production(name: &'static str, shape: Shape) -> Production {
    Production {
        name,
        shape,
        editions: ALL,
        invariant: None,
    }
}

pub(super) static BOOLEAN: Production = production("", Shape::Boolean);

pub(super) const fn count(name: &'static str) -> Production {
    production(name, Shape::Count)
}

pub(super) const fn text(name: &'static str, form: Form) -> Production {
    production(name, Shape::Text(form))
}

pub(super) const fn string(name: &'static str) -> Production {
    text(name, Form::Any)
}

pub(super) const fn iri(name: &'static str) -> Production {
    text(name, Form::Iri)
}

pub(super) const fn one_of(name: &'static str, values: &'static [&'static str]) -> Production {
    production(name, Shape::Enumeration(values))
}

pub(super) const fn array(of: &'static Production) -> Production {
    production("", Shape::Array { of, non_empty: false })
}

pub(super) const fn non_empty_array(of: &'static Production) -> Production {
    production("", Shape::Array { of, non_empty: true })
}

pub(super) const fn tagged(name: &'static str, slots: &'static [Slot]) -> Production {
    production(name, Shape::Object { tagged: true, slots })
}

pub(super) const fn untagged(name: &'static str, slots: &'static [Slot]) -> Production {
    production(name, Shape::Object { tagged: false, slots })
}

pub(super) const fn union(name: &'static str, members: &'static [&'static Production]) -> Production {
    production(
        name,
        Shape::Union {
            members,
            families: None,
        },
    )
}

pub(super) const fn union_with_families(
    name: &'static str,
    members: &'static [&'static Production],
    families: &'static [Family],
    pick: fn(&Family) -> &Production,
) -> Production {
    production(
        name,
        Shape::Union {
            members,
            families: Some((families, pick)),
        },
    )
}

impl Production {
    pub(super) const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub(super) const fn only(self, editions: Editions) -> Self {
        Self { editions, ..self }
    }

    /// With an inline constraint.
    pub(super) const fn holding(self, invariant: Invariant) -> Self {
        Self {
            invariant: Some(invariant),
            ..self
        }
    }

    /// The properties that an object may have in `edition`, besides `kind`.
    pub(super) fn slots(&self, edition: Edition) -> impl Iterator<Item = &'static Slot> + use<> {
        self.slots_of_any_edition()
            .iter()
            .filter(move |slot| slot.is_in(edition))
    }

    pub(super) fn slots_of_any_edition(&self) -> &'static [Slot] {
        if let Shape::Object { slots, .. } = self.shape {
            slots
        } else {
            &[]
        }
    }

    pub(super) fn slot(&self, name: &str, edition: Edition) -> Option<&'static Slot> {
        self.slots(edition).find(|slot| slot.name == name)
    }

    pub(super) fn element(&self) -> Option<&'static Production> {
        if let Shape::Array { of, .. } = self.shape {
            Some(of)
        } else {
            None
        }
    }

    /// The tagged objects that may stand where this production does.
    pub(super) fn variants(&'static self, edition: Edition) -> impl Iterator<Item = &'static Production> {
        let (own, members, families) = match self.shape {
            Shape::Object { tagged: true, .. } => (Some(self), &[][..], None),
            Shape::Union { members, families } => (None, members, families),
            _ => (None, &[][..], None),
        };
        let families = families.into_iter().flat_map(|(all, pick)| all.iter().map(pick));
        own.into_iter()
            .chain(members.iter().copied())
            .chain(families)
            .filter(move |it| it.editions.contains(&edition))
    }

    pub(super) fn variant(&'static self, kind: &str, edition: Edition) -> Option<&'static Production> {
        // The same as a search of `variants`, whose chain of iterators is slow for what is done to every object.
        let fits =
            |it: &&Production| short::same(it.name.as_bytes(), kind.as_bytes()) && it.editions.contains(&edition);
        match self.shape {
            Shape::Object { tagged: true, .. } => Some(self).filter(fits),
            Shape::Union { members, families } => {
                let family = || families.and_then(|(all, pick)| all.iter().map(pick).find(fits));
                members.iter().copied().find(fits).or_else(family)
            }
            _ => None,
        }
    }

    /// The object production that `object` claims to be, standing where this production does.
    pub(super) fn of(&'static self, object: Value<'_>, edition: Edition) -> Option<&'static Production> {
        match self.shape {
            Shape::Object { tagged: false, .. } => Some(self),
            _ => self.variant(&object.get("kind")?.as_str()?, edition),
        }
    }
}

impl Target {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Field(kind) => kind,
            Self::Template => "Template",
            Self::PresentationComponent => "PresentationComponent",
        }
    }
}

pub(super) const fn required(name: &'static str, production: &'static Production) -> Slot {
    let absence = rules::REQUIRED_PROPERTY;
    Slot {
        name,
        production,
        presence: Presence::Required,
        editions: ALL,
        rule: None,
        absence,
        blame: Blame::Usual,
    }
}

pub(super) const fn optional(name: &'static str, production: &'static Production) -> Slot {
    Slot {
        presence: Presence::Optional,
        ..required(name, production)
    }
}

pub(super) const fn omitted_if_empty(name: &'static str, production: &'static Production) -> Slot {
    Slot {
        presence: Presence::OmittedIfEmpty,
        ..required(name, production)
    }
}

/// A property whose presence breaks `rule`.
pub(super) const fn barred(name: &'static str, rule: Rule) -> Slot {
    Slot {
        presence: Presence::Barred,
        ..required(name, &BOOLEAN).under(rule)
    }
}

impl Slot {
    pub(super) const fn only(self, editions: Editions) -> Self {
        Self { editions, ..self }
    }

    /// A value of the wrong type or kind in this slot breaks `rule`.
    pub(super) const fn under(self, rule: Rule) -> Self {
        Self {
            rule: Some(rule),
            ..self
        }
    }

    /// Leaving this slot out breaks `absence`.
    pub(super) const fn required_by(self, absence: Rule) -> Self {
        Self { absence, ..self }
    }

    /// Every error in this slot names the slot's own production.
    pub(super) const fn blames_slot(self) -> Self {
        Self {
            blame: Blame::Slot,
            ..self
        }
    }

    /// Every error in this slot names the production of the object that has it.
    pub(super) const fn blames_owner(self) -> Self {
        Self {
            blame: Blame::Owner,
            ..self
        }
    }

    pub(super) fn is_in(&self, edition: Edition) -> bool {
        self.presence != Presence::Barred && self.editions.contains(&edition)
    }
}

/// Whether a property is an implementation's own (cedar.extension-property).
pub(super) fn is_extension(name: &str) -> bool {
    name.starts_with(['_', '$'])
}

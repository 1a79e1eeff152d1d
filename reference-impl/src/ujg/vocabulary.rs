//! The member names that a consumer knows.

use super::rules;
use crate::json::Value;

/// The `type` of a UJG Document Wrapper Object.
pub(super) const BUNDLE: &str = "UJGDocument";

pub(super) fn is_bundle(object: Value<'_>) -> bool {
    object
        .get("type")
        .and_then(Value::as_str)
        .is_some_and(|name| name == BUNDLE)
}

/// What a reserved key holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    String,
    NonEmptyString,
    Timestamp,
    Extensions,
    Context,
}

/// The reserved keys, each with its form and the requirement that misuse breaks.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn reserved(name: &str) -> Option<(Form, &'static str)> {
    Some(match name {
        "type" => (Form::NonEmptyString, rules::TYPE),
        "id" => (Form::NonEmptyString, rules::ID),
        "version" => (Form::NonEmptyString, rules::VERSION),
        "name" => (Form::String, rules::NAME),
        "description" => (Form::String, rules::DESCRIPTION),
        "createdAt" | "updatedAt" => (Form::Timestamp, rules::TIMESTAMP),
        "extensions" => (Form::Extensions, rules::EXTENSIONS_OBJECT),
        "@context" => (Form::Context, rules::CONTEXT),
        _ => return None,
    })
}

/// The names for which [`reserved`] has an answer.
pub(super) const RESERVED_KEYS: [&str; 9] = [
    "type",
    "id",
    "version",
    "name",
    "description",
    "createdAt",
    "updatedAt",
    "extensions",
    "@context",
];

/// What a member that a module defines means on the wire. The module's own rules are not applied.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An array of UJG Objects.
    Objects,
    /// The id of another object.
    Reference,
    /// The same, or else null or an empty string for no object.
    OptionalReference,
    /// An array of ids.
    References,
    /// An object whose `id` is a reference.
    VersionedReference,
    /// An RFC 3339 date-time.
    Timestamp,
    /// Nothing that the wire rules reach.
    Data,
}

/// The modules that define types of their own in this edition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Module {
    /// The serialization spec names its objects and references, so every consumer is held to them.
    Designed,
    Runtime,
}

/// A type that a module defines, with those of its members that are not reserved keys.
#[derive(Clone, Copy)]
pub(super) struct ModuleType {
    pub(super) module: Module,
    pub(super) members: &'static [(&'static str, Role)],
}

impl ModuleType {
    #[inline]
    pub(super) fn named(type_name: &str) -> Option<Self> {
        use Module::{Designed, Runtime};
        use Role::{Data, Objects, OptionalReference, Reference, References, Timestamp, VersionedReference};
        let (module, members): (_, &[_]) = match type_name {
            "Journey" => (
                Designed,
                &[
                    ("states", Objects),
                    ("transitions", Objects),
                    ("startState", Reference),
                    ("endStates", References),
                    ("transitionSets", References),
                    ("tags", Data),
                ],
            ),
            "State" => (Designed, &[("label", Data), ("tags", Data)]),
            "CompositeState" => (
                Designed,
                &[("label", Data), ("tags", Data), ("subjourneyRef", VersionedReference)],
            ),
            "Transition" => (Designed, &[("from", Reference), ("to", Reference), ("label", Data)]),
            "TransitionSet" => (Designed, &[("transitions", Objects), ("owner", Data)]),
            "TransitionSetTransition" => (Designed, &[("to", Reference), ("label", Data)]),
            "JourneyExecution" => (Runtime, &[("events", Objects), ("attributes", Data)]),
            "RuntimeEvent" => (
                Runtime,
                &[
                    ("timestamp", Timestamp),
                    ("previousId", OptionalReference),
                    ("stateRef", Reference),
                    ("payload", Data),
                ],
            ),
            _ => return None,
        };
        Some(Self { module, members })
    }

    #[inline]
    pub(super) fn role(self, member: &str) -> Option<Role> {
        self.members
            .iter()
            .find(|(name, _)| *name == member)
            .map(|&(_, role)| role)
    }
}

/// Whether `member` is one of the Designed module's arrays of UJG Objects.
pub(super) fn holds_designed_objects(type_name: &str, member: &str) -> bool {
    ModuleType::named(type_name)
        .is_some_and(|found| found.module == Module::Designed && found.role(member) == Some(Role::Objects))
}

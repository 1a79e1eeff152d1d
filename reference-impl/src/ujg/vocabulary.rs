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
#[inline]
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

/// What a member of the Designed module means on the wire. The module's own rules are not applied.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An array of UJG Objects.
    Objects,
    /// The id of another object.
    Reference,
    /// An array of such ids.
    References,
    /// An object whose `id` is a reference.
    VersionedReference,
    /// Nothing that the wire rules reach.
    Data,
}

/// The members that the Designed module gives each of its types.
#[inline]
pub(super) fn designed(type_name: &str, member: &str) -> Option<Role> {
    Some(match (type_name, member) {
        ("Journey", "states") | ("Journey" | "TransitionSet", "transitions") => Role::Objects,
        ("Journey", "startState") | ("Transition", "from") => Role::Reference,
        ("Transition" | "TransitionSetTransition", "to") => Role::Reference,
        ("Journey", "endStates" | "transitionSets") => Role::References,
        ("CompositeState", "subjourneyRef") => Role::VersionedReference,
        ("Journey" | "State" | "CompositeState", "tags") | ("TransitionSet", "owner") => Role::Data,
        ("State" | "CompositeState" | "Transition" | "TransitionSetTransition", "label") => Role::Data,
        _ => return None,
    })
}

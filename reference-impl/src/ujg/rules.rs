//! The requirements and rulings that the checks cite. A bare id is for a requirement whose errors
//! fall into more than one category.

use std::fmt::Display;

use crate::json::Value;
use crate::sink::{Rule, Sink};

pub(super) const DUPLICATE_NAMES: Rule = Rule::shape("ujg.duplicate-names");
pub(super) const DOCUMENT_FORM: Rule = Rule::shape("ujg.document-form");
pub(super) const ITEMS_ARRAY: Rule = Rule::shape("ujg.items-array");
pub(super) const ITEM_OBJECT: Rule = Rule::shape("ujg.item-object");
pub(super) const WRAPPER_ID: Rule = Rule::structural("ujg.wrapper-id");
pub(super) const UNIQUE_ID: Rule = Rule::structural("ujg.unique-id");
pub(super) const TYPE: &str = "ujg.type";
pub(super) const ID: &str = "ujg.id";
pub(super) const VERSION: &str = "ujg.version";
pub(super) const NAME: &str = "ujg.name";
pub(super) const DESCRIPTION: &str = "ujg.description";
pub(super) const TIMESTAMP: &str = "ujg.timestamp";
pub(super) const TIMESTAMP_OFFSET: Rule = Rule::lexical("ujg.timestamp-offset");
pub(super) const EXTENSIONS_OBJECT: &str = "ujg.extensions-object";
pub(super) const EXTENSION_RESERVED_NAME: Rule = Rule::shape("ujg.extension-reserved-name");
pub(super) const EXTENSION_NAME_STYLE: Rule = Rule::lexical("ujg.extension-name-style");
pub(super) const CONTEXT: &str = "ujg.context";
pub(super) const JOURNEY_REF: &str = "ujg.journey-ref";
pub(super) const REFERENCE_BY_ID: Rule = Rule::shape("ujg.reference-by-id");
pub(super) const REFERENCE_CHECK: Rule = Rule::structural("ujg.reference-check");
pub(super) const STRICT_MODE: Rule = Rule::shape("ujg.strict-mode");

pub(super) const BUNDLE_WITHOUT_ITEMS: Rule = Rule::shape("ujg.ruling.bundle-without-items");
pub(super) const NESTED_BUNDLE: Rule = Rule::structural("ujg.ruling.nested-bundle");
pub(super) const NESTED_OBJECTS: &str = "ujg.ruling.nested-objects";
pub(super) const MODULE_MEMBERS: &str = "ujg.ruling.module-members";
pub(super) const JOURNEY_REF_ON_WRAPPER: &str = "ujg.ruling.journey-ref-on-wrapper";
pub(super) const TYPED_REFERENCE: Rule = Rule::structural("ujg.ruling.typed-reference");
pub(super) const LOWER_CASE_TIMESTAMP: Rule = Rule::lexical("ujg.ruling.lower-case-timestamp");
pub(super) const SPACE_IN_TIMESTAMP: Rule = Rule::lexical("ujg.ruling.space-in-timestamp");
pub(super) const LEAP_SECOND: Rule = Rule::lexical("ujg.ruling.leap-second");
pub(super) const STRICT_MEMBERS: Rule = Rule::shape("ujg.ruling.strict-members");

/// Whether every consumer must check the part of a document in which an error lies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// Every consumer must.
    Decided,
    /// The reference does, as it knows what the part is: a module's member, or a bundle in a bundle. By this ruling,
    /// another consumer may pass over it.
    Open(&'static str),
    /// A member that nothing defines, or that holds free data. By default a consumer ignores such members (Unknown
    /// members), so what is wrong there draws only a warning, which cites this ruling.
    Ignorable(&'static str),
}

impl Scope {
    /// Reports that `value` breaks `rule` in this scope.
    pub(super) fn report(self, sink: &mut Sink<'_>, rule: Rule, value: Value<'_>, message: impl Display) {
        match self {
            Self::Decided => sink.error(rule, value, message),
            Self::Open(id) => sink.error(Rule { id, ..rule }, value, message),
            Self::Ignorable(id) => sink.warn(Rule { id, ..rule }, value, message),
        };
    }

    /// Of two scopes, the one that fewer consumers check.
    pub(super) fn weaker(self, other: Self) -> Self {
        match (self, other) {
            (Self::Decided, _) | (Self::Open(_), Self::Ignorable(_)) => other,
            _ => self,
        }
    }
}

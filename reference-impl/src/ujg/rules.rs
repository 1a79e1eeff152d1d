//! The requirements and rulings that the checks cite. Where faults of two categories break one, it is an id.

use crate::sink::Rule;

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
pub(super) const JOURNEY_REF_ON_WRAPPER: &str = "ujg.ruling.journey-ref-on-wrapper";
pub(super) const TYPED_REFERENCE: Rule = Rule::structural("ujg.ruling.typed-reference");
pub(super) const LOWER_CASE_TIMESTAMP: Rule = Rule::lexical("ujg.ruling.lower-case-timestamp");
pub(super) const SPACE_IN_TIMESTAMP: Rule = Rule::lexical("ujg.ruling.space-in-timestamp");
pub(super) const LEAP_SECOND: Rule = Rule::lexical("ujg.ruling.leap-second");
pub(super) const STRICT_MEMBERS: Rule = Rule::shape("ujg.ruling.strict-members");

/// Whether every consumer must check the place where a fault lies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Decided,
    /// This ruling says that a consumer may pass over the place.
    Open(&'static str),
}

impl Standing {
    /// What a breach of `rule` cites in such a place.
    pub(super) fn cite(self, rule: Rule) -> Rule {
        match self {
            Self::Decided => rule,
            Self::Open(id) => Rule { id, ..rule },
        }
    }
}

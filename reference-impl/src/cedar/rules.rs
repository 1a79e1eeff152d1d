//! The requirements and rulings that the checks cite. `wirecheck explain ID` prints each.

use crate::sink::Rule;

// Wire shape.
pub(super) const ARTIFACT: Rule = Rule::shape("cedar.artifact");
pub(super) const JSON_TYPE: Rule = Rule::shape("cedar.json-type");
pub(super) const REQUIRED_PROPERTY: Rule = Rule::shape("cedar.required-property");
pub(super) const UNKNOWN_PROPERTY: Rule = Rule::shape("cedar.unknown-property");
pub(super) const NO_NULL: Rule = Rule::shape("cedar.no-null");
pub(super) const NON_EMPTY_ARRAY: Rule = Rule::shape("cedar.non-empty-array");
pub(super) const KIND_REQUIRED: Rule = Rule::shape("cedar.kind-required");
pub(super) const KIND_FORBIDDEN: Rule = Rule::shape("cedar.kind-forbidden");
pub(super) const KIND_KNOWN: Rule = Rule::shape("cedar.kind-known");
pub(super) const ANNOTATION_KIND: Rule = Rule::shape("cedar.annotation-kind");
pub(super) const FIELD_SPEC_FAMILY: Rule = Rule::shape("cedar.field-spec-family");
pub(super) const DEFAULT_TYPE: Rule = Rule::shape("cedar.default-type");
pub(super) const ENUM_VALUE: Rule = Rule::shape("cedar.enum-value");
pub(super) const FLAT_WRAPPER: Rule = Rule::shape("cedar.flat-wrapper");
pub(super) const MULTILINGUAL_ARRAY: Rule = Rule::shape("cedar.multilingual-array");
pub(super) const RENDERING_HINT: Rule = Rule::shape("cedar.rendering-hint");
pub(super) const ATTRIBUTE_NO_DEFAULT: Rule = Rule::shape("cedar.attribute-no-default");
pub(super) const SINGLE_VALUED_EMBEDDING: Rule = Rule::shape("cedar.single-valued-embedding");
pub(super) const VERSIONING_SLOT: Rule = Rule::shape("cedar.versioning-slot");
pub(super) const TOKEN_NON_EMPTY: Rule = Rule::shape("cedar.token-non-empty");
pub(super) const CONTACT_NON_EMPTY: Rule = Rule::shape("cedar.contact-non-empty");
pub(super) const ATTRIBUTE_NAME: Rule = Rule::shape("cedar.attribute-name");
pub(super) const NFC_INPUT: Rule = Rule::shape("cedar.nfc-input");
pub(super) const SECTION: Rule = Rule::shape("cedar.section");
pub(super) const EXAMPLE_TYPE: Rule = Rule::shape("cedar.example-type");
pub(super) const COUNT_TYPE: Rule = Rule::shape("cedar.count");
pub(super) const COUNT_SPELLING: Rule = Rule::shape("cedar.ruling.count-spelling");
pub(super) const ROOT_PRODUCTION: Rule = Rule::shape("cedar.ruling.root-production");
pub(super) const INSTANCE_ENTRIES: Rule = Rule::shape("cedar.ruling.instance-entries");

// Lexical forms.
pub(super) const COUNT: Rule = Rule::lexical("cedar.count");
pub(super) const IRI: Rule = Rule::lexical("cedar.iri");
pub(super) const LANGUAGE_TAG: Rule = Rule::lexical("cedar.language-tag");
pub(super) const KEY_SYNTAX: Rule = Rule::lexical("cedar.key-syntax");
pub(super) const PROMPT_KEY_SYNTAX: Rule = Rule::lexical("cedar.prompt-key-syntax");
pub(super) const SEMANTIC_VERSION: Rule = Rule::lexical("cedar.semantic-version");
pub(super) const TIMESTAMP: Rule = Rule::lexical("cedar.timestamp");
pub(super) const INTEGER_FORM: Rule = Rule::lexical("cedar.integer-form");
pub(super) const ILL_TYPED: Rule = Rule::lexical("cedar.ruling.ill-typed");
pub(super) const MINUTE_PRECISION: Rule = Rule::lexical("cedar.ruling.minute-precision");
pub(super) const XSD_EXTREMES: Rule = Rule::lexical("cedar.ruling.xsd-extremes");
pub(super) const REGEX_SYNTAX: Rule = Rule::lexical("cedar.ruling.regex-dialect");

// Invariants of one document.
pub(super) const KEY_UNIQUE: Rule = Rule::structural("cedar.key-unique");
pub(super) const REFERENCE_FAMILY: Rule = Rule::structural("cedar.reference-family");
pub(super) const CARDINALITY_ORDER: Rule = Rule::structural("cedar.cardinality-order");
pub(super) const REQUIRED_MINIMUM: Rule = Rule::structural("cedar.required-minimum");
pub(super) const LANG_UNIQUE: Rule = Rule::structural("cedar.lang-unique");
pub(super) const DISPLAY_HINT: Rule = Rule::structural("cedar.display-hint");
pub(super) const TOKEN_UNIQUE: Rule = Rule::structural("cedar.token-unique");
pub(super) const DEFAULTS_UNIQUE: Rule = Rule::structural("cedar.defaults-unique");
pub(super) const VERSION_LINEAGE: Rule = Rule::structural("cedar.version-lineage");
pub(super) const LENGTH_ORDER: Rule = Rule::structural("cedar.length-order");
pub(super) const BOUND_ORDER: Rule = Rule::structural("cedar.bound-order");
pub(super) const ENTRY_KEY_UNIQUE: Rule = Rule::structural("cedar.entry-key-unique");
pub(super) const ENTRY_KEY_KIND: Rule = Rule::structural("cedar.entry-key-kind");
pub(super) const PROMPT_KEY_UNIQUE: Rule = Rule::structural("cedar.prompt-key-unique");
pub(super) const PROMPT_EXCLUSIVE: Rule = Rule::structural("cedar.prompt-exclusive");
pub(super) const READ_ONLY_DEFAULT: Rule = Rule::structural("cedar.read-only-default");
pub(super) const PERMITTED_LANGUAGES_NON_EMPTY: Rule = Rule::structural("cedar.permitted-languages-non-empty");
pub(super) const EMPTY_DEFAULT: Rule = Rule::structural("cedar.ruling.empty-default");
pub(super) const NAN_BOUND: Rule = Rule::structural("cedar.ruling.nan-bound");
pub(super) const REFERENCE_KINDS: Rule = Rule::structural("cedar.ruling.reference-kinds");
pub(super) const NESTED_ENTRY_KEYS: Rule = Rule::structural("cedar.ruling.nested-entry-keys");

// A value against its field spec.
pub(super) const VALUE_TYPE: Rule = Rule::structural("cedar.value-type");
pub(super) const EXAMPLE_FITS: Rule = Rule::structural("cedar.example-fits");
pub(super) const MIN_LENGTH: Rule = Rule::structural("cedar.min-length");
pub(super) const MAX_LENGTH: Rule = Rule::structural("cedar.max-length");
pub(super) const VALIDATION_REGEX: Rule = Rule::structural("cedar.validation-regex");
pub(super) const LANG_REQUIRED: Rule = Rule::structural("cedar.lang-required");
pub(super) const LANG_FORBIDDEN: Rule = Rule::structural("cedar.lang-forbidden");
pub(super) const MIN_VALUE: Rule = Rule::structural("cedar.min-value");
pub(super) const MAX_VALUE: Rule = Rule::structural("cedar.max-value");
pub(super) const REAL_DATATYPE: Rule = Rule::structural("cedar.real-datatype");
pub(super) const DATE_ARM: Rule = Rule::structural("cedar.date-arm");
pub(super) const TIME_PRECISION: Rule = Rule::structural("cedar.time-precision");
pub(super) const DATE_TIME_PRECISION: Rule = Rule::structural("cedar.date-time-precision");
pub(super) const TIMEZONE_REQUIRED: Rule = Rule::structural("cedar.timezone-required");
pub(super) const PERMISSIBLE_TOKEN: Rule = Rule::structural("cedar.permissible-token");
pub(super) const PERMITTED_LANGUAGE: Rule = Rule::structural("cedar.permitted-language");
pub(super) const TERM_LABEL: Rule = Rule::structural("cedar.term-label");
pub(super) const DEFAULT_TIMEZONE: Rule = Rule::structural("cedar.ruling.default-timezone");
pub(super) const REGEX_DIALECT: Rule = Rule::structural("cedar.ruling.regex-dialect");
pub(super) const REGEX_ANCHORING: Rule = Rule::structural("cedar.ruling.regex-anchoring");
pub(super) const LENGTH_UNIT: Rule = Rule::structural("cedar.ruling.length-unit");

// Checks that need a catalog.
pub(super) const REFERENCE_RESOLVES: Rule = Rule::structural("cedar.reference-resolves");
pub(super) const REFERENCE_KIND: Rule = Rule::structural("cedar.reference-kind");
pub(super) const TEMPLATE_RESOLVES: Rule = Rule::structural("cedar.template-resolves");
pub(super) const REFERENCED_ARTIFACT: Rule = Rule::structural("cedar.referenced-artifact");
pub(super) const PROMPT_KEY_KNOWN: Rule = Rule::structural("cedar.prompt-key-known");
pub(super) const FIELD_KEY: Rule = Rule::structural("cedar.field-key");
pub(super) const NESTED_KEY: Rule = Rule::structural("cedar.nested-key");
pub(super) const PRESENTATION_KEY: Rule = Rule::structural("cedar.presentation-key");
pub(super) const REQUIRED_FIELD: Rule = Rule::structural("cedar.required-field");
pub(super) const VALUE_COUNT_MIN: Rule = Rule::structural("cedar.value-count-min");
pub(super) const VALUE_COUNT_MAX: Rule = Rule::structural("cedar.value-count-max");
pub(super) const NESTED_COUNT_MIN: Rule = Rule::structural("cedar.nested-count-min");
pub(super) const NESTED_COUNT_MAX: Rule = Rule::structural("cedar.nested-count-max");
pub(super) const CATALOG_COPIES: Rule = Rule::structural("cedar.ruling.catalog-copies");
pub(super) const TEMPLATE_CYCLE: Rule = Rule::structural("cedar.ruling.template-cycle");

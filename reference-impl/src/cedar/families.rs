//! The wire grammar of the field families: each has a field spec, a field and an embedding (wire-grammar.md §7–§9).

use super::edition::{ALL, JULY, MAY};
use super::notation::*;
use super::properties::*;
use super::rules;
use super::values::*;

/// How a family departs from the common pattern (§9).
#[derive(Clone, Copy)]
enum Deviation {
    Regular,
    NoCardinality,
    ListDefault,
    NoDefault,
}

impl Deviation {
    const fn cardinality(self) -> Slot {
        match self {
            Self::NoCardinality => barred("cardinality", rules::SINGLE_VALUED_EMBEDDING),
            _ => optional("cardinality", &CARDINALITY),
        }
    }

    /// `list` is the slot that a family with a list of defaults has instead.
    const fn default(self, value: &'static Production, list: Slot) -> Slot {
        match self {
            Self::NoDefault => barred("defaultValue", rules::ATTRIBUTE_NO_DEFAULT),
            Self::ListDefault => list.under(rules::DEFAULT_TYPE).blames_owner(),
            _ => optional("defaultValue", value).under(rules::DEFAULT_TYPE).blames_owner(),
        }
    }

    const fn examples(self, values: &'static Production) -> Slot {
        match self {
            Self::NoDefault => barred("examples", rules::EXAMPLE_TYPE).only(JULY),
            _ => omitted_if_empty("examples", values).under(rules::EXAMPLE_TYPE).blames_owner().only(JULY),
        }
    }
}

/// A family's name, editions, value and deviation, and the slots that its spec has besides defaults and examples.
macro_rules! family {
    ($name:literal, $editions:ident, $value:ident, $deviation:ident, [$($slot:expr),* $(,)?]) => {
        Family {
            field: tagged(concat!($name, "Field"), &[
                required("id", &iri(concat!($name, "FieldId"))).blames_slot(),
                required("modelVersion", &MODEL_VERSION),
                required("metadata", &METADATA),
                required("versioning", &VERSIONING).required_by(rules::VERSIONING_SLOT),
                required("fieldSpec", &tagged(concat!($name, "FieldSpec"), &[
                    $($slot,)*
                    Deviation::$deviation.default(&$value, omitted_if_empty("defaultValues", &array(&$value))),
                    Deviation::$deviation.examples(&array(&$value)),
                ]).holding(Invariant::FieldSpec(&$value))).under(rules::FIELD_SPEC_FAMILY),
                required("label", &MULTILINGUAL).only(MAY),
                required("prompt", &MULTILINGUAL).only(JULY),
                optional("helpText", &MULTILINGUAL),
                omitted_if_empty("altPrompts", &ALTERNATIVE_PROMPTS).only(JULY),
                optional("recommendedKey", &KEY).blames_slot().only(JULY),
                optional("recommendedProperty", &PROPERTY).only(JULY),
            ]).only($editions),
            embedding: tagged(concat!("Embedded", $name, "Field"), &[
                required("key", &KEY),
                required("artifactRef", &iri(concat!($name, "FieldId"))).blames_slot(),
                optional("valueRequirement", &REQUIREMENT),
                Deviation::$deviation.cardinality(),
                optional("visibility", &VISIBILITY),
                Deviation::$deviation.default(&$value, optional("defaultValue", &array(&$value))),
                optional("labelOverride", &LABEL_OVERRIDE).only(MAY),
                optional("promptOverride", &MULTILINGUAL).only(JULY),
                optional("helpTextOverride", &MULTILINGUAL),
                optional("property", &PROPERTY),
                optional("promptKey", &PROMPT_KEY).blames_slot().only(JULY),
                optional("editability", &EDITABILITY).only(JULY),
                barred("renderingHint", rules::RENDERING_HINT),
            ]).holding(Invariant::Embedding(Target::Field(concat!($name, "Field")))).only($editions),
        }
    };
}

/// A family whose spec has a unit and bounds.
macro_rules! numeric {
    ($name:literal, $editions:ident, $value:ident $(, $slot:expr)?) => {
        family!($name, $editions, $value, Regular, [
            $($slot,)?
            optional("unit", &UNIT),
            optional("minValue", &$value),
            optional("maxValue", &$value),
            hint!("Numeric", optional("decimalPlaces", &count("DecimalPlaces"))),
        ])
    };
}

/// A family whose spec has no constraints.
macro_rules! plain {
    ($name:literal, $value:ident) => {
        family!($name, ALL, $value, Regular, [hint!($name)])
    };
}

/// The `renderingHint` slot (§7.6): one of some strings, or an object with a placeholder and perhaps one more slot.
macro_rules! hint {
    ($name:literal: $($choice:literal)|+) => {
        optional("renderingHint", &one_of(concat!($name, "RenderingHint"), &[$($choice),+]))
            .under(rules::RENDERING_HINT)
    };
    ($name:literal $(, $slot:expr)?) => {
        optional("renderingHint", &untagged(concat!($name, "RenderingHint"), &[
            $($slot,)?
            optional("placeholder", &MULTILINGUAL),
        ])).under(rules::RENDERING_HINT)
    };
}

pub(super) static FAMILIES: &[Family] = &[
    family!("Text", ALL, TEXT, Regular, [
        optional("minLength", &count("MinLength")),
        optional("maxLength", &count("MaxLength")),
        optional("validationRegex", &string("ValidationRegex")),
        optional("langTagRequirement", &LANG_TAG_REQUIREMENT),
        hint!("Text", optional("lineMode", &one_of("TextLineMode", &["singleLine", "multiLine"]))),
    ]),
    numeric!("IntegerNumber", MAY, INTEGER_NUMBER),
    numeric!("RealNumber", MAY, REAL_NUMBER, required("datatype", &DATATYPE)),
    numeric!("Integer", JULY, INTEGER),
    numeric!("Decimal", JULY, DECIMAL),
    numeric!("Float", JULY, FLOAT),
    numeric!("Double", JULY, DOUBLE),
    family!("Boolean", ALL, TRUTH, NoCardinality, [hint!("Boolean": "checkbox" | "toggle" | "radio" | "dropdown")]),
    family!("Date", ALL, DATE, Regular, [
        required("dateValueType", &one_of("DateValueType", &["year", "yearMonth", "fullDate"])),
        hint!("Date", optional("componentOrder", &COMPONENT_ORDER)),
    ]),
    family!("Time", ALL, TIME, Regular, [
        optional("timePrecision", &TIME_PRECISION),
        optional("timezoneRequirement", &TIMEZONE_REQUIREMENT),
        hint!("Time", optional("timeFormat", &TIME_FORMAT)),
    ]),
    family!("DateTime", ALL, DATE_TIME, Regular, [
        required("dateTimeValueType", &DATE_TIME_VALUE_TYPE),
        optional("timezoneRequirement", &TIMEZONE_REQUIREMENT),
        hint!("DateTime", optional("timeFormat", &TIME_FORMAT)),
    ]),
    family!("ControlledTerm", ALL, CONTROLLED_TERM, Regular, [
        required("sources", &non_empty_array(&SOURCE)),
        hint!("ControlledTerm"),
    ]),
    family!("SingleValuedEnum", ALL, ENUM, NoCardinality, [
        required("permissibleValues", &non_empty_array(&PERMISSIBLE_VALUE)),
        hint!("SingleValuedEnum": "radio" | "dropdown"),
    ]),
    family!("MultiValuedEnum", ALL, ENUM, ListDefault, [
        required("permissibleValues", &non_empty_array(&PERMISSIBLE_VALUE)),
        hint!("MultiValuedEnum": "checkbox" | "multiSelect"),
    ]),
    plain!("Link", LINK),
    plain!("Email", EMAIL),
    plain!("PhoneNumber", PHONE_NUMBER),
    plain!("Orcid", ORCID),
    plain!("Ror", ROR),
    plain!("Doi", DOI),
    plain!("PubMedId", PUB_MED_ID),
    plain!("Rrid", RRID),
    plain!("NihGrantId", NIH_GRANT_ID),
    family!("Language", JULY, LANGUAGE, Regular, [
        optional("permittedLanguages", &non_empty_array(&LANGUAGE_TAG)),
        hint!("Language": "autocomplete" | "dropdown" | "radio"),
    ]),
    family!("AttributeValue", ALL, ATTRIBUTE, NoDefault, [barred("renderingHint", rules::RENDERING_HINT)]),
];

static LANG_TAG_REQUIREMENT: Production =
    one_of("LangTagRequirement", &["langTagRequired", "langTagOptional", "langTagForbidden"]);
static COMPONENT_ORDER: Production = one_of("DateComponentOrder", &["dayMonthYear", "monthDayYear", "yearMonthDay"]);
static TIME_PRECISION: Production =
    one_of("TimePrecision", &["hourMinute", "hourMinuteSecond", "hourMinuteSecondFraction"]);
static DATE_TIME_VALUE_TYPE: Production =
    one_of("DateTimeValueType", &["dateHourMinute", "dateHourMinuteSecond", "dateHourMinuteSecondFraction"]);
static TIMEZONE_REQUIREMENT: Production = one_of("TimezoneRequirement", &["timezoneRequired", "timezoneNotRequired"]);
static TIME_FORMAT: Production = one_of("TimeFormat", &["twelveHour", "twentyFourHour"]);

static UNIT: Production =
    untagged("Unit", &[required("iri", &iri("Iri")).blames_slot(), optional("label", &MULTILINGUAL)]);

static PERMISSIBLE_VALUE: Production = untagged("PermissibleValue", &[
    required("value", &TOKEN),
    optional("label", &MULTILINGUAL),
    optional("description", &MULTILINGUAL),
    omitted_if_empty("meanings", &array(&untagged("Meaning", &[
        required("iri", &iri("TermIri")),
        optional("label", &MULTILINGUAL),
    ]))),
]);

// §7.5 Controlled term sources

pub(super) static SOURCE: Production = union("ControlledTermSource", &[
    &tagged("OntologySource", &[required("ontology", &ONTOLOGY)]),
    &tagged("BranchSource", &[
        required("ontology", &ONTOLOGY),
        required("rootTermIri", &iri("RootTermIri")).blames_slot(),
        optional("rootTermLabel", &MULTILINGUAL),
        optional("maxTraversalDepth", &count("MaxTraversalDepth")),
    ]),
    &tagged("ClassSource", &[
        required("classes", &non_empty_array(&untagged("ControlledTermClass", &[
            required("term", &iri("TermIri")).blames_slot(),
            optional("label", &MULTILINGUAL),
            required("ontology", &ONTOLOGY),
        ]))),
    ]),
    &tagged("ValueSetSource", &[
        required("identifier", &string("ValueSetIdentifier")),
        optional("name", &MULTILINGUAL),
        optional("iri", &iri("ValueSetIri")).blames_slot(),
    ]),
]);

static ONTOLOGY: Production = untagged("OntologyReference", &[
    required("iri", &iri("OntologyIri")).blames_slot(),
    optional("displayHint", &untagged("OntologyDisplayHint", &[
        optional("acronym", &string("OntologyAcronym")),
        optional("name", &MULTILINGUAL),
    ]).holding(Invariant::DisplayHint)),
]);

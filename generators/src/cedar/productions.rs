//! The wire grammar of both editions (wire-grammar.md), less the field families.
//!
//! It is written from the spec, apart from the reference's own, so that each tests the other.

use std::sync::LazyLock;

use wirecheck_reference::cedar::Edition;

use super::families;
use super::grammar::{Grammar, JULY, MAY, Production, array, non_empty_array, optional, required};
use super::lexical_forms::FORMS;

/// The grammar of the edition that has this name.
pub(super) fn grammar_of(edition: &str) -> &'static Grammar {
    static BOTH: LazyLock<[Grammar; 2]> = LazyLock::new(|| [MAY, JULY].map(define_all));
    &BOTH[usize::from(edition == JULY.to_string())]
}

fn define_all(edition: Edition) -> Grammar {
    let mut grammar = Grammar::new(edition);
    for define in [leaves, enumerations, values, properties, field_spec_parts, artifacts, instances, families::define] {
        define(&mut grammar);
    }
    grammar
}

/// §2. A name such as `Text` or `Count` stands for all the productions that collapse to one JSON string or number.
fn leaves(grammar: &mut Grammar) {
    for &(name, form) in FORMS {
        grammar.define(name, Production::Leaf(form));
    }
    grammar.define("Multilingual", Production::Array { element: "LangString".to_owned(), non_empty: true });
    grammar.untagged("LangString", [required("value", "Text"), required("lang", "Tag")]);
}

/// The plainest string of each comes first, since a shrunk case gets the first.
fn enumerations(grammar: &mut Grammar) {
    grammar.enumeration("Status", &["draft", "published"]);
    grammar.enumeration("ValueRequirement", &["required", "recommended", "optional"]);
    grammar.enumeration("Visibility", &["visible", "hidden"]);
    grammar.enumeration("HelpDisplayMode", &["inline", "tooltip", "both", "none"]);
    grammar.enumeration("LangTagRequirement", &["langTagOptional", "langTagRequired", "langTagForbidden"]);
    grammar.enumeration("DateValueType", &["fullDate", "year", "yearMonth"]);
    grammar.enumeration("TimePrecision", &["hourMinuteSecond", "hourMinuteSecondFraction", "hourMinute"]);
    grammar.enumeration("DateTimeValueType", &[
        "dateHourMinuteSecond",
        "dateHourMinuteSecondFraction",
        "dateHourMinute",
    ]);
    grammar.enumeration("TimezoneRequirement", &["timezoneNotRequired", "timezoneRequired"]);
    grammar.enumeration("DateComponentOrder", &["dayMonthYear", "monthDayYear", "yearMonthDay"]);
    grammar.enumeration("TimeFormat", &["twelveHour", "twentyFourHour"]);
    grammar.enumeration("TextLineMode", &["singleLine", "multiLine"]);
    grammar.enumeration("BooleanRenderingHint", &["checkbox", "toggle", "radio", "dropdown"]);
    grammar.enumeration("SingleValuedEnumRenderingHint", &["radio", "dropdown"]);
    grammar.enumeration("MultiValuedEnumRenderingHint", &["checkbox", "multiSelect"]);
    if grammar.edition == MAY {
        grammar.enumeration("RealNumberDatatypeKind", &["decimal", "float", "double"]);
    }
    if grammar.edition == JULY {
        grammar.enumeration("Editability", &["editable", "readOnly"]);
        grammar.enumeration("Collapsibility", &["none", "startsExpanded", "startsCollapsed"]);
        grammar.enumeration("LanguageRenderingHint", &["autocomplete", "dropdown", "radio"]);
    }
}

/// §3. Each family adds its value to the union `Value`.
fn values(grammar: &mut Grammar) {
    grammar.union("DateValue", ["FullDateValue", "YearValue", "YearMonthValue"]);
    grammar.tagged("TextValue", [required("value", "Text"), optional("lang", "Tag")]);
    grammar.tagged("BooleanValue", [required("value", "Boolean")]);
    grammar.tagged("YearValue", [required("value", "Year")]);
    grammar.tagged("YearMonthValue", [required("value", "YearMonth")]);
    grammar.tagged("FullDateValue", [required("value", "Date")]);
    grammar.tagged("TimeValue", [required("value", "Time")]);
    grammar.tagged("DateTimeValue", [required("value", "DateTime")]);
    grammar.tagged("ControlledTermValue", [
        required("term", "Iri"),
        optional("label", "Multilingual"),
        optional("notation", "Text"),
        optional("preferredLabel", "Multilingual"),
    ]);
    grammar.tagged("EnumValue", [required("value", "Token")]);
    grammar.tagged("LinkValue", [required("iri", "Iri"), optional("label", "Multilingual")]);
    grammar.tagged("EmailValue", [required("value", "Text")]);
    grammar.tagged("PhoneNumberValue", [required("value", "Text")]);
    grammar.tagged("OrcidValue", [required("iri", "OrcidIri"), optional("label", "Multilingual")]);
    grammar.tagged("RorValue", [required("iri", "RorIri"), optional("label", "Multilingual")]);
    grammar.tagged("DoiValue", [required("iri", "DoiIri"), optional("label", "Multilingual")]);
    grammar.tagged("PubMedIdValue", [required("iri", "PubMedIri"), optional("label", "Multilingual")]);
    grammar.tagged("RridValue", [required("iri", "RridIri"), optional("label", "Multilingual")]);
    grammar.tagged("NihGrantIdValue", [required("iri", "Iri"), optional("label", "Multilingual")]);
    grammar.tagged("AttributeValue", [required("name", "Text"), required("value", "Value")]);
    if grammar.edition == MAY {
        grammar.tagged("IntegerNumberValue", [required("value", "Integer")]);
        grammar.tagged("RealNumberValue", [
            required("value", "Decimal"),
            required("datatype", "RealNumberDatatypeKind"),
        ]);
    }
    if grammar.edition == JULY {
        grammar.tagged("IntegerValue", [required("value", "Integer")]);
        grammar.tagged("DecimalValue", [required("value", "Decimal")]);
        grammar.tagged("FloatValue", [required("value", "Float")]);
        grammar.tagged("DoubleValue", [required("value", "Float")]);
        grammar.tagged("LanguageValue", [required("value", "Tag")]);
    }
}

/// §5 and §6: metadata, and the properties of embeddings.
fn properties(grammar: &mut Grammar) {
    grammar.union("AnnotationValue", ["AnnotationStringValue", "AnnotationIriValue"]);
    grammar.untagged("CatalogMetadata", [
        optional("preferredLabel", "Multilingual"),
        optional("description", "Multilingual"),
        optional("identifier", "Text").only(MAY),
        optional("externalSourceId", "Text").only(JULY),
        optional("altLabels", array("Multilingual")),
        required("lifecycle", "LifecycleMetadata"),
        optional("annotations", array("Annotation")),
    ]);
    grammar.untagged("LifecycleMetadata", [
        required("createdOn", "Timestamp"),
        required("createdBy", "Iri"),
        required("modifiedOn", "Timestamp"),
        required("modifiedBy", "Iri"),
    ]);
    grammar.untagged("SchemaArtifactVersioning", [
        required("version", "Version"),
        required("status", "Status"),
        optional("previousVersion", "Iri"),
        optional("derivedFrom", "Iri"),
    ]);
    grammar.untagged("Annotation", [required("property", "Iri"), required("body", "AnnotationValue")]);
    grammar.tagged("AnnotationStringValue", [required("value", "Text"), optional("lang", "Tag")]);
    grammar.tagged("AnnotationIriValue", [required("iri", "Iri")]);
    grammar.untagged("Cardinality", [required("min", "Count"), optional("max", "Count").dependent()]);
    grammar.untagged("Property", [required("iri", "Iri"), optional("label", "Multilingual")]);
    if grammar.edition == MAY {
        grammar.untagged("LabelOverride", [
            required("label", "Multilingual"),
            required("altLabels", array("Multilingual")),
        ]);
    }
    if grammar.edition == JULY {
        grammar.untagged("AlternativePrompt", [required("key", "PromptKey"), required("prompt", "Multilingual")]);
    }
}

/// §7. `TimeRenderingHint` stands for that of a date-time too, and `PlaceholderRenderingHint` for the ten hints that
/// have nothing else.
fn field_spec_parts(grammar: &mut Grammar) {
    grammar.union("ControlledTermSource", ["OntologySource", "BranchSource", "ClassSource", "ValueSetSource"]);
    grammar.untagged("Unit", [required("iri", "Iri"), optional("label", "Multilingual")]);
    grammar.untagged("PermissibleValue", [
        required("value", "Token"),
        optional("label", "Multilingual"),
        optional("description", "Multilingual"),
        optional("meanings", array("Meaning")),
    ]);
    grammar.untagged("Meaning", [required("iri", "Iri"), optional("label", "Multilingual")]);
    grammar.tagged("OntologySource", [required("ontology", "OntologyReference")]);
    grammar.tagged("BranchSource", [
        required("ontology", "OntologyReference"),
        required("rootTermIri", "Iri"),
        optional("rootTermLabel", "Multilingual"),
        optional("maxTraversalDepth", "Count"),
    ]);
    grammar.tagged("ClassSource", [required("classes", non_empty_array("ControlledTermClass"))]);
    grammar.tagged("ValueSetSource", [
        required("identifier", "Text"),
        optional("name", "Multilingual"),
        optional("iri", "Iri"),
    ]);
    grammar.untagged("ControlledTermClass", [
        required("term", "Iri"),
        optional("label", "Multilingual"),
        required("ontology", "OntologyReference"),
    ]);
    grammar.untagged("OntologyReference", [required("iri", "Iri"), optional("displayHint", "OntologyDisplayHint")]);
    grammar.untagged("OntologyDisplayHint", [optional("acronym", "Text"), optional("name", "Multilingual")]);
    grammar.untagged("TextRenderingHint", [
        optional("lineMode", "TextLineMode"),
        optional("placeholder", "Multilingual"),
    ]);
    grammar.untagged("NumericRenderingHint", [
        optional("decimalPlaces", "Count"),
        optional("placeholder", "Multilingual"),
    ]);
    grammar.untagged("DateRenderingHint", [
        optional("componentOrder", "DateComponentOrder"),
        optional("placeholder", "Multilingual"),
    ]);
    grammar.untagged("TimeRenderingHint", [
        optional("timeFormat", "TimeFormat"),
        optional("placeholder", "Multilingual"),
    ]);
    grammar.untagged("PlaceholderRenderingHint", [optional("placeholder", "Multilingual")]);
}

/// §9 to §11. Each family adds its field to the union `Field`, and its embedding to `Member`.
fn artifacts(grammar: &mut Grammar) {
    grammar.union("Artifact", ["PresentationComponent", "Field", "Template", "TemplateInstance"]);
    grammar.union("PresentationComponent", [
        "PageBreakComponent", "SectionBreakComponent", "RichTextComponent", "ImageComponent", "YoutubeVideoComponent",
    ]);
    grammar.union("Member", ["EmbeddedTemplate", "EmbeddedPresentationComponent"]);
    if grammar.edition == JULY {
        grammar.union("Member", ["Section"]);
    }
    grammar.embedding("EmbeddedPresentationComponent", []);
    grammar.embedding_with_data("EmbeddedTemplate", [optional("cardinality", "Cardinality")]);
    grammar.untagged("TemplateRenderingHint", [optional("helpDisplayMode", "HelpDisplayMode")]);
    grammar.artifact("RichTextComponent", [required("html", "Text")]);
    grammar.artifact("ImageComponent", [
        required("image", "Iri"),
        optional("label", "Multilingual"),
        optional("description", "Multilingual"),
    ]);
    grammar.artifact("YoutubeVideoComponent", [
        required("video", "Iri"),
        optional("label", "Multilingual"),
        optional("description", "Multilingual"),
    ]);
    grammar.artifact("SectionBreakComponent", []);
    grammar.artifact("PageBreakComponent", []);
    grammar.artifact("Template", [
        required("versioning", "SchemaArtifactVersioning"),
        required("title", "Multilingual"),
        optional("renderingHint", "TemplateRenderingHint"),
        optional("header", "Multilingual"),
        optional("footer", "Multilingual"),
        required("members", array("Member")).dependent(),
    ]);
    if grammar.edition == JULY {
        grammar.tagged("Section", [
            required("label", "Multilingual"),
            optional("description", "Multilingual"),
            optional("collapsibility", "Collapsibility"),
            required("members", array("Member")).dependent(),
        ]);
    }
}

/// §12.
fn instances(grammar: &mut Grammar) {
    grammar.union("Entry", [grammar.field_entry(), grammar.nested_entry()]);
    grammar.artifact("TemplateInstance", [
        required("templateRef", "Iri"),
        optional("label", "Multilingual"),
        required("values", array("Entry")).dependent().only(MAY),
        required("entries", array("Entry")).dependent().only(JULY),
    ]);
    if grammar.edition == MAY {
        grammar.tagged("FieldValue", [
            required("key", "Key"),
            required("values", non_empty_array("Value")).dependent(),
        ]);
        grammar.tagged("NestedTemplateInstance", [
            required("key", "Key"),
            required("values", array("Entry")).dependent(),
        ]);
    }
    if grammar.edition == JULY {
        grammar.tagged("FieldEntry", [
            required("key", "Key"),
            required("values", non_empty_array("Value")).dependent(),
        ]);
        grammar.tagged("TemplateEntry", [required("key", "Key"), required("entries", array("Entry")).dependent()]);
    }
}

//! The wire grammar of metadata, embeddings, components, templates and instances (wire-grammar.md §5–§12).

use super::edition::{JULY, MAY};
use super::lexical::Form;
use super::notation::*;
use super::rules;
use super::values::{LANGUAGE_TAG, MULTILINGUAL, VALUE};

// §5 Catalog metadata

pub(super) static MODEL_VERSION: Production = text("ModelVersion", Form::SemanticVersion);

pub(super) static METADATA: Production = untagged("CatalogMetadata", &[
    optional("preferredLabel", &MULTILINGUAL),
    optional("description", &MULTILINGUAL),
    optional("identifier", &string("Identifier")).only(MAY),
    optional("externalSourceId", &string("ExternalSourceId")).only(JULY),
    omitted_if_empty("altLabels", &array(&MULTILINGUAL)),
    required("lifecycle", &LIFECYCLE),
    omitted_if_empty("annotations", &array(&ANNOTATION)),
    barred("versioning", rules::VERSIONING_SLOT),
]);

static LIFECYCLE: Production = untagged("LifecycleMetadata", &[
    required("createdOn", &text("CreatedOn", Form::Timestamp)),
    required("createdBy", &iri("CreatedBy")).blames_slot(),
    required("modifiedOn", &text("ModifiedOn", Form::Timestamp)),
    required("modifiedBy", &iri("ModifiedBy")).blames_slot(),
]);

pub(super) static VERSIONING: Production = untagged("SchemaArtifactVersioning", &[
    required("version", &text("Version", Form::SemanticVersion)),
    required("status", &one_of("Status", &["draft", "published"])).blames_owner(),
    optional("previousVersion", &iri("PreviousVersion")).blames_slot(),
    optional("derivedFrom", &iri("DerivedFrom")).blames_slot(),
]).holding(Invariant::Versioning);

static ANNOTATION: Production = untagged("Annotation", &[
    required("property", &iri("Iri")).blames_slot(),
    required("body", &ANNOTATION_VALUE).under(rules::ANNOTATION_KIND),
]);

pub(super) static ANNOTATION_VALUE: Production = union("AnnotationValue", &[
    &tagged("AnnotationStringValue", &[required("value", &string("LexicalForm")), optional("lang", &LANGUAGE_TAG)]),
    &tagged("AnnotationIriValue", &[required("iri", &iri("Iri"))]),
]);

// §6 Embedded artifact properties

pub(super) static KEY: Production = text("EmbeddedArtifactKey", Form::Identifier(rules::KEY_SYNTAX));
pub(super) static PROMPT_KEY: Production = text("PromptKey", Form::Identifier(rules::PROMPT_KEY_SYNTAX));
pub(super) static REQUIREMENT: Production = one_of("ValueRequirement", &["required", "recommended", "optional"]);
pub(super) static VISIBILITY: Production = one_of("Visibility", &["visible", "hidden"]);
pub(super) static EDITABILITY: Production = one_of("Editability", &["editable", "readOnly"]);

pub(super) static CARDINALITY: Production = untagged("Cardinality", &[
    required("min", &count("MinCardinality")),
    optional("max", &count("MaxCardinality")),
]).holding(Invariant::Cardinality);

pub(super) static LABEL_OVERRIDE: Production = untagged("LabelOverride", &[
    required("label", &MULTILINGUAL),
    required("altLabels", &array(&MULTILINGUAL)),
]);

pub(super) static PROPERTY: Production = untagged("Property", &[
    required("iri", &iri("PropertyIri")).blames_slot(),
    optional("label", &MULTILINGUAL),
]);

pub(super) static ALTERNATIVE_PROMPTS: Production = array(&untagged("AlternativePrompt", &[
    required("key", &PROMPT_KEY).blames_slot(),
    required("prompt", &MULTILINGUAL),
])).holding(Invariant::AlternativePrompts);

// §9 Embedded artifacts, but for the fields

static EMBEDDED_TEMPLATE: Production = tagged("EmbeddedTemplate", &[
    required("key", &KEY),
    required("artifactRef", &iri("TemplateId")).blames_slot(),
    optional("valueRequirement", &REQUIREMENT),
    optional("cardinality", &CARDINALITY),
    optional("visibility", &VISIBILITY),
    optional("labelOverride", &LABEL_OVERRIDE).only(MAY),
    optional("promptOverride", &MULTILINGUAL).only(JULY),
    optional("property", &PROPERTY),
]).holding(Invariant::Embedding(Target::Template));

static EMBEDDED_COMPONENT: Production = tagged("EmbeddedPresentationComponent", &[
    required("key", &KEY),
    required("artifactRef", &iri("PresentationComponentId")).blames_slot(),
    optional("visibility", &VISIBILITY),
]).holding(Invariant::Embedding(Target::PresentationComponent));

// §10 Presentation components

macro_rules! component {
    ($name:literal $(, $slot:expr)*) => {
        tagged($name, &[
            required("id", &iri("PresentationComponentId")).blames_slot(),
            required("modelVersion", &MODEL_VERSION),
            required("metadata", &METADATA),
            barred("versioning", rules::VERSIONING_SLOT),
            $($slot),*
        ])
    };
}

macro_rules! medium {
    ($name:literal, $address:literal) => {
        component!(
            $name,
            required($address, &iri("Iri")).blames_slot(),
            optional("label", &MULTILINGUAL),
            optional("description", &MULTILINGUAL)
        )
    };
}

static RICH_TEXT: Production = component!("RichTextComponent", required("html", &string("HtmlContent")));
static IMAGE: Production = medium!("ImageComponent", "image");
static VIDEO: Production = medium!("YoutubeVideoComponent", "video");
static SECTION_BREAK: Production = component!("SectionBreakComponent");
static PAGE_BREAK: Production = component!("PageBreakComponent");

pub(super) static COMPONENT: Production =
    union("PresentationComponent", &[&RICH_TEXT, &IMAGE, &VIDEO, &SECTION_BREAK, &PAGE_BREAK]);

// §11 Templates and top-level artifacts

pub(super) static ARTIFACT: Production = union_with_families(
    "Artifact",
    &[&TEMPLATE, &INSTANCE, &RICH_TEXT, &IMAGE, &VIDEO, &SECTION_BREAK, &PAGE_BREAK],
    |family| &family.field,
);

pub(super) static TEMPLATE: Production = tagged("Template", &[
    required("id", &iri("TemplateId")).blames_slot(),
    required("modelVersion", &MODEL_VERSION),
    required("metadata", &METADATA),
    required("versioning", &VERSIONING).by(rules::VERSIONING_SLOT),
    required("title", &MULTILINGUAL),
    optional("renderingHint", &untagged("TemplateRenderingHint", &[
        optional("helpDisplayMode", &one_of("HelpDisplayMode", &["inline", "tooltip", "both", "none"])),
    ])),
    optional("header", &MULTILINGUAL),
    optional("footer", &MULTILINGUAL),
    required("members", &array(&EMBEDDED_ARTIFACT)).only(MAY),
    required("members", &array(&MEMBER)).only(JULY),
]);

static EMBEDDED_ARTIFACT: Production =
    union_with_families("EmbeddedArtifact", &[&EMBEDDED_TEMPLATE, &EMBEDDED_COMPONENT], |family| &family.embedding);

pub(super) static MEMBER: Production = union_with_families(
    "TemplateMember",
    &[&SECTION, &EMBEDDED_TEMPLATE, &EMBEDDED_COMPONENT],
    |family| &family.embedding,
);

static SECTION: Production = tagged("Section", &[
    required("label", &MULTILINGUAL).by(rules::SECTION),
    optional("description", &MULTILINGUAL),
    optional("collapsibility", &one_of("Collapsibility", &["none", "startsExpanded", "startsCollapsed"])),
    required("members", &array(&MEMBER)).by(rules::SECTION),
    barred("key", rules::SECTION),
]).only(JULY);

// §12 Instances. The 2026-07 grammar calls their list `members` (cedar.ruling.instance-entries).

pub(super) static INSTANCE: Production = tagged("TemplateInstance", &[
    required("id", &iri("TemplateInstanceId")).blames_slot(),
    required("modelVersion", &MODEL_VERSION),
    required("metadata", &METADATA),
    barred("versioning", rules::VERSIONING_SLOT),
    required("templateRef", &iri("TemplateId")).blames_slot(),
    optional("label", &MULTILINGUAL),
    required("values", &array(&INSTANCE_VALUE)).only(MAY),
    required("entries", &array(&INSTANCE_ENTRY)).only(JULY),
]).holding(Invariant::Instance);

static FIELD_ENTRY: [Slot; 2] = [required("key", &KEY), required("values", &non_empty_array(&VALUE))];

static NESTED_INSTANCE: [Slot; 3] = [
    required("key", &KEY),
    required("values", &array(&INSTANCE_VALUE)).only(MAY),
    required("entries", &array(&INSTANCE_ENTRY)).only(JULY),
];

static ENTRIES: [&Production; 4] = [
    &tagged("FieldValue", &FIELD_ENTRY).only(MAY),
    &tagged("NestedTemplateInstance", &NESTED_INSTANCE).holding(Invariant::NestedInstance).only(MAY),
    &tagged("FieldEntry", &FIELD_ENTRY).only(JULY),
    &tagged("TemplateEntry", &NESTED_INSTANCE).holding(Invariant::NestedInstance).only(JULY),
];

static INSTANCE_VALUE: Production = union("InstanceValue", &ENTRIES);
pub(super) static INSTANCE_ENTRY: Production = union("InstanceEntry", &ENTRIES);

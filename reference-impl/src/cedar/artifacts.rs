//! The wire grammar of embeddings, components, templates and instances (wire-grammar.md §9–§12).

use super::edition::{JULY, MAY};
use super::families::FAMILIES;
use super::notation::*;
use super::properties::*;
use super::rules;
use super::values::{MULTILINGUAL, VALUE};

// §9 Embedded artifacts, other than fields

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
    FAMILIES,
    |family| &family.field,
);

pub(super) static TEMPLATE: Production = tagged("Template", &[
    required("id", &iri("TemplateId")).blames_slot(),
    required("modelVersion", &MODEL_VERSION),
    required("metadata", &METADATA),
    required("versioning", &VERSIONING).required_by(rules::VERSIONING_SLOT),
    required("title", &MULTILINGUAL),
    optional("renderingHint", &untagged("TemplateRenderingHint", &[
        optional("helpDisplayMode", &one_of("HelpDisplayMode", &["inline", "tooltip", "both", "none"])),
    ])),
    optional("header", &MULTILINGUAL),
    optional("footer", &MULTILINGUAL),
    required("members", &array(&EMBEDDED_ARTIFACT)).only(MAY),
    required("members", &array(&MEMBER)).only(JULY),
]);

static EMBEDDED_ARTIFACT: Production = union_with_families(
    "EmbeddedArtifact",
    &[&EMBEDDED_TEMPLATE, &EMBEDDED_COMPONENT],
    FAMILIES,
    |family| &family.embedding,
);

pub(super) static MEMBER: Production = union_with_families(
    "TemplateMember",
    &[&SECTION, &EMBEDDED_TEMPLATE, &EMBEDDED_COMPONENT],
    FAMILIES,
    |family| &family.embedding,
);

static SECTION: Production = tagged("Section", &[
    required("label", &MULTILINGUAL).required_by(rules::SECTION),
    optional("description", &MULTILINGUAL),
    optional("collapsibility", &one_of("Collapsibility", &["none", "startsExpanded", "startsCollapsed"])),
    required("members", &array(&MEMBER)).required_by(rules::SECTION),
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

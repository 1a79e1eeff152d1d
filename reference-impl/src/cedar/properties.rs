//! The wire grammar of what many artifacts and embeddings share (wire-grammar.md §5 and §6).

use super::edition::{JULY, MAY};
use super::lexical::Form;
use super::notation::*;
use super::rules;
use super::values::{LANGUAGE_TAG, MULTILINGUAL};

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

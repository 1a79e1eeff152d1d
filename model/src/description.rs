//! What the runner needs to know of a spec. It is data, so a format needs no reference implementation.

use serde::{Deserialize, Serialize};

use crate::Operation;

/// How an implementation's output is compared with the right one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OutputRule {
    /// Byte for byte.
    #[default]
    Bytes,
    /// As JSON values: white space, the order of members and the spelling of numbers and strings do not matter.
    Json,
    /// By a built-in spec's own idea of sameness.
    #[serde(skip)]
    BuiltIn,
}

/// What is asked of the errors that an implementation reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorModel {
    /// Nothing.
    #[default]
    Unscored,
    /// They match the expected errors in the scored parts.
    ScoredParts,
    /// They match in the scored parts, and each has a category, a path, a production and a message.
    AllParts,
}

/// A role in which an implementation can conform, such as `decoder`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConformanceClass {
    /// The spec's word for it.
    pub name: String,
    /// The operations and features that an implementation must claim.
    pub needs: Vec<String>,
    /// The editions that have it; empty for all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub editions: Vec<String>,
}

/// One edition of one spec.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SpecDescription {
    /// The bare name, such as `cedar`.
    pub name: String,
    /// The edition, such as `2026-05`. A format of your own may have none.
    pub edition: String,
    /// The full name.
    pub title: String,
    /// The operations that an implementation can claim.
    pub operations: Vec<Operation>,
    /// The optional features and options that an implementation can claim.
    pub features: Vec<String>,
    /// The operations whose output must be the same bytes each time.
    pub deterministic: Vec<Operation>,
    /// The roles in which an implementation can conform. With none, passing what is claimed is enough.
    pub classes: Vec<ConformanceClass>,
    /// What is asked of reported errors.
    pub errors: ErrorModel,
    /// How outputs are compared.
    pub outputs: OutputRule,
    /// The usual extension of its documents' files, without the dot.
    pub extension: String,
}

impl SpecDescription {
    /// A spec called `name` or `name@edition`, of which nothing more is known yet.
    pub fn new(id: &str) -> Self {
        let (name, edition) = id.split_once('@').unwrap_or((id, ""));
        Self {
            name: name.to_owned(),
            edition: edition.to_owned(),
            ..Self::default()
        }
    }

    /// `name@edition`, or the name if there is no edition.
    pub fn id(&self) -> String {
        match self.edition.as_str() {
            "" => self.name.clone(),
            edition => format!("{}@{edition}", self.name),
        }
    }

    /// Whether it is one of wirecheck's own specs, which have a reference implementation.
    pub fn is_built_in(&self) -> bool {
        self.outputs == OutputRule::BuiltIn
    }

    /// Every operation and feature that an implementation can claim.
    pub fn capabilities(&self) -> impl Iterator<Item = &str> {
        let operations = self.operations.iter().map(Operation::as_str);
        operations.chain(self.features.iter().map(String::as_str))
    }
}

//! What a spec requires, and how we rule where it does not decide.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::is_default;

/// The strength of a requirement, in the sense of RFC 2119.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Level {
    #[default]
    Must,
    Should,
    May,
}

impl Level {
    /// The key word, in capitals.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Must => "MUST",
            Self::Should => "SHOULD",
            Self::May => "MAY",
        }
    }
}

/// Which kinds of case a requirement can have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Sides {
    #[default]
    Both,
    Valid,
    Invalid,
    None,
}

/// One normative statement of a spec.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Requirement {
    /// Its stable id, such as `cedar.cardinality-order`.
    pub id: String,
    /// Where the spec states it.
    #[serde(default)]
    pub section: String,
    /// Its strength.
    #[serde(default)]
    pub level: Level,
    /// What it requires, in our words.
    pub summary: String,
    /// The editions that have it; empty for all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub editions: Vec<String>,
    /// Which kinds of case it can have.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sides: Sides,
    /// Why it cannot have both.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: Option<String>,
    /// Why no generated document breaks it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ungenerated: Option<String>,
    /// The optional feature that it belongs to. A case that cites it first is scored under that feature.
    #[serde(default, skip_serializing_if = "is_default")]
    pub feature: Option<String>,
    /// How the spec's own authors contradict it, if they do. It binds all the same.
    #[serde(default, skip_serializing_if = "is_default")]
    pub disputed: Option<String>,
    /// The ids of the rulings that it rests on, which are shown with each failure.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rulings: Vec<String>,
    /// Where it is in the spec's text. In a file it is `TEXT#anchor` or a URL; once loaded, a URL.
    #[serde(default, skip_serializing_if = "is_default")]
    pub link: Option<ByEdition>,
}

/// Our reading of a point where a spec is silent or contradicts itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Ruling {
    /// Its stable id, such as `json.ruling.byte-order-mark`.
    pub id: String,
    /// The sections concerned.
    pub section: String,
    /// What the text leaves unclear.
    pub question: String,
    /// How we rule, and what the reference does.
    pub ruling: String,
    /// The editions that it applies to; empty for all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub editions: Vec<String>,
    /// Whether the reference accepts the open form without a warning.
    #[serde(default, skip_serializing_if = "is_default")]
    pub silent: bool,
    /// For a silent ruling: texts of which one is in every case that the reference accepts only by this ruling.
    /// `a+b` stands for both texts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub signs: Vec<String>,
    /// The same for the cases that the reference rejects only by this ruling.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rejection_signs: Vec<String>,
    /// The ways in which the text can be read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub readings: Vec<String>,
    /// Where it is in the spec's text. In a file it is `TEXT#anchor` or a URL; once loaded, a URL.
    #[serde(default, skip_serializing_if = "is_default")]
    pub link: Option<ByEdition>,
}

/// A string that may differ between editions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[allow(missing_docs)]
pub enum ByEdition {
    All(String),
    Each(BTreeMap<String, String>),
}

impl ByEdition {
    /// The string for this edition.
    pub fn get(&self, edition: &str) -> Option<&str> {
        match self {
            Self::All(text) => Some(text),
            Self::Each(texts) => texts.get(edition).map(String::as_str),
        }
    }
}

/// The requirements and rulings of a suite.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Catalogue {
    /// In the order of the spec.
    pub requirements: Vec<Requirement>,
    /// In the order of the spec.
    pub rulings: Vec<Ruling>,
}

impl Catalogue {
    /// The requirement with this id.
    pub fn requirement(&self, id: &str) -> Option<&Requirement> {
        self.requirements.iter().find(|requirement| requirement.id == id)
    }

    /// The ruling with this id.
    pub fn ruling(&self, id: &str) -> Option<&Ruling> {
        self.rulings.iter().find(|ruling| ruling.id == id)
    }

    /// The section and text of the requirement or ruling with this id.
    pub fn summary(&self, id: &str) -> Option<(&str, &str)> {
        let requirement = self.requirement(id).map(|found| (&*found.section, &*found.summary));
        requirement.or_else(|| self.ruling(id).map(|found| (&*found.section, &*found.ruling)))
    }

    /// The URL of the requirement or ruling with this id, in the spec's text.
    pub fn url(&self, id: &str) -> Option<&str> {
        let requirement = self.requirement(id).map(|found| &found.link);
        let link = requirement.or_else(|| self.ruling(id).map(|found| &found.link))?;
        link.as_ref()?.get("")
    }
}

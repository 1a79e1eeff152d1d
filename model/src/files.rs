//! A case as a folder of files. `wirecheck-suites` reads such folders.

use serde::{Deserialize, Serialize};

use crate::{Case, ErrorPart, ExpectedError, Level, Operation, is_default};

/// The names of the files in a case's folder.
#[allow(missing_docs)]
pub mod file_names {
    pub const INPUT: &str = "input.json";
    pub const CASE: &str = "case.json";
    pub const ERRORS: &str = "expected-errors.json";
    pub const WARNINGS: &str = "expected-warnings.json";
    pub const OUTPUT: &str = "expected-output.json";
    pub const REPORTS: &str = "expected-reports.json";
    pub const SCHEMA: &str = "schema.json";
    pub const CATALOG: &str = "catalog/";
}

/// Where the input of a shared JSON case goes in the document that hosts it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Insertion {
    #[default]
    Value,
    Before,
    After,
    Alone,
}

/// `case.json`.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
#[allow(missing_docs)]
pub struct CaseFile {
    pub requirements: Vec<String>,
    pub purpose: String,
    #[serde(skip_serializing_if = "is_default")]
    pub level: Option<Level>,
    #[serde(skip_serializing_if = "is_default")]
    pub editions: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub operations: Option<Vec<Operation>>,
    #[serde(skip_serializing_if = "is_default")]
    pub then: Option<Operation>,
    #[serde(rename = "as", skip_serializing_if = "is_default")]
    pub kind: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub options: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub feature: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub may_reject: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub scored: Option<Vec<ErrorPart>>,
    #[serde(skip_serializing_if = "is_default")]
    pub place: Insertion,
}

fn pretty(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = serde_json::to_vec_pretty(value).unwrap_or_default();
    bytes.push(b'\n');
    bytes
}

impl Case {
    /// The files of this case's folder, by their path from it. Loading them gives the case back.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        use file_names::*;
        let question = &self.question;
        let details = CaseFile {
            requirements: self.cited_ids().map(str::to_owned).collect(),
            purpose: self.purpose.clone(),
            level: Some(self.level),
            editions: self.editions.clone(),
            operations: Some(self.operations.clone()),
            then: self.then().cloned(),
            kind: question.kind.clone(),
            options: question.options.clone(),
            feature: self.feature.clone(),
            may_reject: self.may_reject(),
            scored: (!self.errors().is_empty()).then(|| self.scored().to_vec()),
            place: Insertion::default(),
        };
        let listed = |list: &[ExpectedError]| (!list.is_empty()).then(|| pretty(&list));
        let named = [
            (INPUT, Some(question.input.clone())),
            (CASE, Some(pretty(&details))),
            (ERRORS, listed(self.errors())),
            (WARNINGS, listed(&self.reference.warnings)),
            (OUTPUT, self.output().map(<[u8]>::to_vec)),
            (REPORTS, self.reference.reports.clone()),
            (SCHEMA, question.schema.as_ref().map(|schema| schema.bytes.clone())),
        ];
        let catalog = question.catalog.iter().flatten().enumerate();
        let catalog = catalog.map(|(index, source)| (format!("{CATALOG}{index:03}.json"), source.bytes.clone()));
        let present = named
            .into_iter()
            .filter_map(|(name, bytes)| Some((name.to_owned(), bytes?)));
        present.chain(catalog).collect()
    }
}

//! `suite.json`: what a tree is for, its defaults, and the documents that host the shared JSON cases.

use std::collections::BTreeMap;

use serde::Deserialize;
use wirecheck_model::{
    ByEdition, Case, ConformanceClass, Expectation, Expected, Insertion, Operation, OutputRule, Source, file_names,
};
use wirecheck_reference::Category;

pub(crate) const MANIFEST: &str = "suite.json";

/// Whether something that lists these `editions` applies to `edition`. An empty list means all.
pub(crate) fn applies(editions: &[String], edition: &str) -> bool {
    editions.is_empty() || editions.iter().any(|listed| listed == edition)
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub(crate) struct Manifest {
    /// The spec that a free-standing tree is for.
    pub(crate) spec: Option<String>,
    /// The built-in editions that it is for, where there are several.
    pub(crate) specs: Vec<String>,
    pub(crate) title: String,
    /// The operations of a case that names none.
    pub(crate) operations: BTreeMap<Expectation, Vec<Operation>>,
    /// Globs that pick the cases, in place of the usual layout.
    pub(crate) cases: Option<BTreeMap<Expectation, Vec<String>>>,
    /// The extension of the file, beside a valid document, that holds its expected output.
    output_extension: Option<String>,
    pub(crate) compare: Option<OutputRule>,
    pub(crate) classes: Vec<ConformanceClass>,
    pub(crate) deterministic: Vec<Operation>,
    /// The URL of each of the spec's texts, by a short name.
    pub(crate) texts: BTreeMap<String, ByEdition>,
    pub(crate) hosts: Vec<Host>,
}

impl Manifest {
    /// Without the dot, whether or not the file gives one.
    pub(crate) fn output_extension(&self) -> Option<&str> {
        Some(self.output_extension.as_deref()?.trim_start_matches('.'))
    }
}

/// A valid document with a hole that takes any JSON value.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Host {
    before: String,
    after: String,
    path: String,
    operations: Vec<Operation>,
    schema: Option<String>,
    #[serde(default)]
    pub(crate) editions: Vec<String>,
}

impl Host {
    /// Turns a shared JSON case into a case of the host's spec.
    pub(crate) fn adopt(&self, mut case: Case, insertion: Insertion) -> Case {
        let (before, after, input) = (self.before.as_bytes(), self.after.as_bytes(), &case.question.input[..]);
        case.question.input = match insertion {
            Insertion::Value => [before, input, after].concat(),
            Insertion::Before => [input, before, b"1", after].concat(),
            Insertion::After => [before, b"1", after, input].concat(),
            Insertion::Alone => input.to_vec(),
        };
        let errors = match &mut case.expected {
            Expected::Accept(_) => &mut [][..],
            Expected::Reject(rejection) => {
                // No spec says how a syntax error is to be reported.
                rejection.scored.clear();
                &mut rejection.errors[..]
            }
        };
        for expected in errors.iter_mut().chain(&mut case.reference.warnings) {
            if expected.category != Category::Syntax.as_str() {
                expected.path.insert_str(0, &self.path);
            }
        }
        case.name.insert_str(0, "json/");
        case.operations.clone_from(&self.operations);
        case.question.schema = self.schema.as_deref().map(|text| Source::new(file_names::SCHEMA, text));
        case
    }
}

//! `suite.json`: the defaults of a tree, and the documents that host the shared syntax cases.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wirecheck_reference::Source;

use crate::{Case, Expectation};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Manifest {
    /// The spec that a free-standing tree is for.
    pub(crate) spec: Option<String>,
    pub(crate) title: String,
    pub(crate) operations: BTreeMap<Expectation, Vec<String>>,
    pub(crate) hosts: Vec<Host>,
    pub(crate) classes: Vec<serde_json::Value>,
    pub(crate) deterministic: Vec<String>,
    pub(crate) texts: BTreeMap<String, crate::catalogue::ByEdition>,
}

/// A valid document with a hole that takes any JSON value.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Host {
    before: String,
    after: String,
    path: String,
    operations: Vec<String>,
    schema: Option<String>,
    #[serde(default)]
    pub(crate) editions: Vec<String>,
}

/// Where a shared case's input goes in its host.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Place {
    #[default]
    Value,
    Before,
    After,
    Alone,
}

impl Host {
    /// Turns a shared syntax case into a case of the host's spec.
    pub(crate) fn adopt(&self, mut case: Case, place: Place) -> Case {
        let (before, after, input) = (self.before.as_bytes(), self.after.as_bytes(), &case.input[..]);
        case.input = match place {
            Place::Value => [before, input, after].concat(),
            Place::Before => [input, before, b"1", after].concat(),
            Place::After => [before, b"1", after, input].concat(),
            Place::Alone => input.to_vec(),
        };
        for expected in case
            .errors
            .iter_mut()
            .chain(&mut case.warnings)
            .filter(|expected| expected.category != "syntax")
        {
            expected.path.insert_str(0, &self.path);
        }
        case.name.insert_str(0, "json/");
        case.operations.clone_from(&self.operations);
        case.schema = self.schema.as_deref().map(|text| Source::new("schema.json", text));
        // No spec says how a syntax error is to be reported.
        case.scored.clear();
        case
    }
}

//! The library's entry point.

use std::fmt;

use super::budget::Budget;
use super::catalog::Catalog;
use super::convert;
use super::edition::Edition;
use super::node::Object;
use super::walker::Walker;
use crate::json::Value;
use crate::sink::{OPEN_DUPLICATES, check};
use crate::{Checked, Limit, Options, Refusal, Report, Source};

/// Validates, decodes and encodes the artifacts of one edition. One codec serves any number of documents and threads.
///
/// Errors are collected, unless [`Options::fail_fast`] is set.
#[derive(Default)]
pub struct Codec {
    edition: Edition,
    options: Options,
    catalog: Option<Catalog>,
}

impl Codec {
    /// A codec with no catalog. It makes every check that one document can decide.
    pub fn new(edition: Edition, options: Options) -> Self {
        Self {
            edition,
            options,
            catalog: None,
        }
    }

    /// Also resolves references among `sources`, and checks instances against their templates.
    ///
    /// An invalid artifact fails only the documents that lead to it. They get an error at the reference, and then
    /// the artifact's own errors, which have a [`source`](crate::Diagnostic::source).
    ///
    /// # Errors
    ///
    /// [`Refusal::Setup`] if two different fields, templates or components have one id, and
    /// [`Refusal::SourceLimit`] if a source is too large.
    pub fn with_catalog(self, sources: &[Source]) -> Result<Self, Refusal> {
        self.options.limits.admit_catalog(sources)?;
        let catalog = Some(Catalog::new(sources, self.edition, &self.options)?);
        Ok(Self { catalog, ..self })
    }

    /// Checks a document without building its value.
    ///
    /// # Errors
    ///
    /// [`Refusal::Unchecked`] if it has no errors but a check could not be made, such as a pattern that cannot be run.
    pub fn validate(&self, document: &[u8]) -> Result<Report, Refusal> {
        Ok(self.read(document, |_| Ok(()))?.report)
    }

    /// Checks a document and gives its value: strings in NFC, with no extension properties.
    pub fn decode(&self, document: &[u8]) -> Result<Checked<Object>, Refusal> {
        self.read(document, |root| convert::read(root, self.edition, &self.options.limits))
    }

    /// Writes an artifact, or reports the errors that a decoder would find in it.
    ///
    /// Strings are written in NFC and extension properties are left out. Diagnostics have the path that the value
    /// would have had, and no line or column.
    pub fn encode(&self, artifact: &Object) -> Result<Checked<String>, Refusal> {
        let text = self.write(artifact)?;
        let mut report = self.validate(text.as_bytes())?;
        let own = report
            .errors
            .iter_mut()
            .chain(&mut report.warnings)
            .filter(|found| found.source.is_none());
        own.for_each(|found| found.location = None);
        Ok(Checked::new(Some(text), report))
    }

    /// Writes an artifact without checking it.
    pub(super) fn write(&self, artifact: &Object) -> Result<String, Refusal> {
        let text = convert::write(artifact, self.edition, &self.options.limits);
        Refusal::above(Limit::Bytes, self.options.limits.max_bytes, text.len())?;
        Ok(text)
    }

    /// Checks a document, and calls `build` on its root if it is valid.
    fn read<T>(
        &self,
        document: &[u8],
        build: impl FnOnce(Value<'_>) -> Result<T, Refusal>,
    ) -> Result<Checked<T>, Refusal> {
        let max_errors = self.options.limits.max_errors;
        let (mut invalid, mut dangling) = (Vec::new(), false);
        let mut checked = check(document, &self.options, OPEN_DUPLICATES, |root, sink| {
            let mut budget = Budget::new(self.options.limits);
            let mut walker = Walker::new(self.edition, self.catalog.as_ref(), &mut budget, sink);
            walker.artifact(root);
            (invalid, dangling) = (walker.invalid, walker.dangling);
            budget.finish()?;
            (!sink.has_errors()).then(|| build(root)).transpose()
        })?;
        if let Some(catalog) = &self.catalog {
            if dangling || !invalid.is_empty() {
                checked.report.notes.extend(catalog.passed_over());
            }
            if !self.options.fail_fast {
                catalog.explain(invalid, &mut checked.report, max_errors);
            }
        }
        Ok(checked)
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("edition", &self.edition)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

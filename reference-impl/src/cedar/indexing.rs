//! Builds a [`Catalog`] from files: finds the id of each, and runs Phase 1 of validation.md on it.
//!
//! A folder of real files is rarely clean. So an invalid artifact matters only to documents that lead to it,
//! a file that is no artifact is mentioned only when a reference dangles, and instances, which nothing can
//! embed, are neither checked nor required to have distinct ids.

use super::artifacts::{ARTIFACT, INSTANCE, TEMPLATE};
use super::budget::Budget;
use super::catalog::{Artifact, Catalog};
use super::edition::Edition;
use super::nfc::normalise;
use super::notation::Production;
use super::rules;
use super::summary::Summary;
use super::walker::{Walker, message};
use crate::json::Value;
use crate::sink::{OPEN_DUPLICATES, Quoted, Sink, check};
use crate::{Options, Refusal, Source};

/// A catalog keeps the errors of about this many documents. After that, each artifact keeps only [`FEW_ERRORS`].
const DOCUMENTS_OF_ERRORS: usize = 10;
const FEW_ERRORS: usize = 2;

impl Catalog {
    pub(super) fn new(sources: &[Source], edition: Edition, options: &Options) -> Result<Self, Refusal> {
        let options = &Options {
            fail_fast: false,
            ..options.clone()
        };
        let mut catalog = Self::default();
        for source in sources {
            catalog
                .add(source, sources, edition, options)
                .map_err(|refusal| refusal.of(source))?;
        }
        let mut order: Vec<_> = catalog.by_id.values().copied().collect();
        order.retain(|&index| !catalog.artifacts[index].is(&INSTANCE));
        // A template's defaults are checked against the summaries of its fields.
        order.sort_unstable_by_key(|&index| (catalog.artifacts[index].is(&TEMPLATE), index));
        let (mut budget, mut options) = (Budget::new(options.limits), options.clone());
        let mut room = options.limits.max_errors.saturating_mul(DOCUMENTS_OF_ERRORS);
        for index in order {
            let source = &sources[index];
            catalog
                .summarise(index, source, edition, &options, &mut budget)
                .map_err(|refusal| refusal.of(source))?;
            room = room.saturating_sub(catalog.artifacts[index].errors.len());
            if room == 0 {
                options.limits.max_errors = FEW_ERRORS;
            }
        }
        catalog.find_cycles();
        catalog.spread_errors();
        catalog.spread_unchecked();
        Ok(catalog)
    }

    /// Adds the next source, under its id if it has one.
    fn add(&mut self, source: &Source, sources: &[Source], edition: Edition, options: &Options) -> Result<(), Refusal> {
        let index = self.artifacts.len();
        let mut sink = Sink::new(options);
        let document = sink.read(&source.bytes, OPEN_DUPLICATES)?;
        let root = document.as_ref().map(|document| document.root());
        let kind = root.and_then(|root| ARTIFACT.of(root, edition));
        self.artifacts.push(Artifact {
            name: source.name.clone(),
            kind,
            ..Artifact::default()
        });

        let Some((at, id)) = root
            .and_then(|root| root.get("id"))
            .and_then(|at| Some((at, normalise(at.as_str()?))))
        else {
            let syntax = sink.finish(&source.bytes).errors.pop().filter(|_| root.is_none());
            let reason = syntax.map_or("it has no id".to_owned(), |error| {
                format!(
                    "line {}: {}",
                    error.location.map_or(1, |location| location.line),
                    error.message
                )
            });
            self.passed_over.push(format!("{} ({reason})", source.name));
            return Ok(());
        };
        match self.find(&id) {
            Some(first) if self.artifacts[index].is(&INSTANCE) || sources[first].bytes == source.bytes => {}
            Some(first) if !self.artifacts[first].is(&INSTANCE) => {
                return Err(duplicate(source, at, kind, &sources[first].name, options));
            }
            _ => _ = self.by_id.insert(id.into_owned(), index),
        }
        Ok(())
    }

    /// Runs Phase 1 on one artifact, without entering what it embeds.
    fn summarise(
        &mut self,
        index: usize,
        source: &Source,
        edition: Edition,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let mut summary = None;
        let checked = check::<()>(&source.bytes, options, OPEN_DUPLICATES, |root, sink| {
            let mut walker = Walker::new(edition, Some(self), budget, sink);
            walker.summary = Some(Summary::default());
            walker.artifact(root);
            summary = walker.summary;
            budget.finish().map(|()| None)
        });
        // A check that could not be made matters only to the documents that lead here.
        let report = match checked {
            Err(Refusal::Unchecked { report }) => *report,
            other => other?.report,
        };
        let artifact = &mut self.artifacts[index];
        artifact.summary = summary.unwrap_or_default();
        artifact.errors = report.errors;
        artifact.unchecked = report.unchecked.into_iter().next();
        artifact
            .errors
            .iter_mut()
            .for_each(|error| error.source = Some(source.name.clone()));
        for embedded in artifact.embedded().collect::<Vec<_>>() {
            self.artifacts[embedded].embedded_by.push(index);
        }
        Ok(())
    }
}

fn duplicate(source: &Source, id: Value<'_>, kind: Option<&Production>, first: &str, options: &Options) -> Refusal {
    let mut sink = Sink::new(options);
    let message = message!(
        "duplicate id {}: {first} has it too, so references to it are ambiguous",
        Quoted(id)
    );
    sink.error(rules::CATALOG_COPIES, id, message)
        .production(kind.unwrap_or(&ARTIFACT).name);
    Refusal::Setup {
        name: source.name.clone(),
        report: Box::new(sink.finish(&source.bytes)),
    }
}

//! The resolver (validation.md, "External resolution"): artifacts by id, each with its Phase 1 result.
//!
//! A folder of real files is rarely clean. So an invalid artifact matters only to documents that lead to it,
//! a file that is no artifact is mentioned only when a reference dangles, and instances, which nothing can
//! embed, are neither checked nor required to have distinct ids.

use foldhash::{HashMap, HashSet};

use super::artifacts::{ARTIFACT, INSTANCE, TEMPLATE};
use super::constraints::Constraints;
use super::edition::Edition;
use super::lexical::normalise;
use super::notation::{Production, Target};
use super::numbers::Natural;
use super::rules;
use super::walker::{Walker, message};
use crate::json::Value;
use crate::sink::{OPEN_DUPLICATES, Quoted, Sink, check};
use crate::{Diagnostic, Options, Refusal, Report, Source};

#[derive(Default)]
pub(super) struct Catalog {
    /// One for each source, so that a source and its artifact have the same index.
    artifacts: Vec<Artifact>,
    by_id: HashMap<String, usize>,
    /// Each source that has no id, and why.
    passed_over: Vec<String>,
}

#[derive(Default)]
pub(super) struct Artifact {
    /// The name of its source.
    pub(super) name: String,
    /// Absent if it has no `kind` of this edition.
    pub(super) kind: Option<&'static Production>,
    /// Why it fails Phase 1.
    pub(super) fault: Option<Fault>,
    /// Its own errors, as opposed to those of what it embeds.
    errors: Vec<Diagnostic>,
    summary: Summary,
    embedded_by: Vec<usize>,
    /// Above the rank of all that it embeds. Absent if it leads into a cycle.
    rank: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Fault {
    /// It is, or leads to, this artifact, which has errors of its own.
    Invalid(usize),
    /// It is, or leads to, this template, which embeds itself.
    Cycle(usize),
}

/// What the documents that refer to a field or a template need to know of it.
#[derive(Default)]
pub(super) struct Summary {
    pub(super) constraints: Option<Constraints>,
    pub(super) has_default: bool,
    pub(super) prompt_keys: HashSet<String>,
    /// Through all sections, in document order.
    pub(super) embeddings: Vec<Embedding>,
    /// The positions of the required embeddings.
    pub(super) required: Vec<usize>,
    by_key: HashMap<String, usize>,
}

pub(super) struct Embedding {
    pub(super) key: String,
    pub(super) target: Target,
    pub(super) artifact: usize,
    pub(super) required: bool,
    pub(super) min: Natural,
    pub(super) max: Option<Natural>,
}

impl Summary {
    pub(super) fn embed(&mut self, embedding: Embedding) {
        let position = self.embeddings.len();
        self.required.extend(embedding.required.then_some(position));
        self.by_key.insert(embedding.key.clone(), position);
        self.embeddings.push(embedding);
    }

    pub(super) fn find(&self, key: &str) -> Option<(usize, &Embedding)> {
        self.by_key
            .get(key)
            .map(|&position| (position, &self.embeddings[position]))
    }
}

impl Artifact {
    /// The error to quote: one that settles the matter, if there is one.
    pub(super) fn cause(&self) -> Option<&Diagnostic> {
        self.errors
            .iter()
            .find(|error| !error.is_open())
            .or(self.errors.first())
    }

    fn is(&self, production: &Production) -> bool {
        self.kind.is_some_and(|kind| std::ptr::eq(kind, production))
    }

    fn embedded(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.summary.embeddings.iter().map(|embedding| embedding.artifact)
    }
}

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
        for index in order {
            catalog.summarise(index, &sources[index], edition, options)?;
        }
        catalog.find_cycles();
        catalog.spread_errors();
        Ok(catalog)
    }

    /// Gives the next source its place and its id.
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
    fn summarise(&mut self, index: usize, source: &Source, edition: Edition, options: &Options) -> Result<(), Refusal> {
        let mut summary = None;
        let checked = check::<()>(&source.bytes, options, OPEN_DUPLICATES, |root, sink| {
            let mut walker = Walker::new(edition, Some(self), sink);
            walker.summary = Some(Summary::default());
            walker.artifact(root);
            summary = walker.summary;
            Ok(None)
        })?;
        let artifact = &mut self.artifacts[index];
        artifact.summary = summary.unwrap_or_default();
        artifact.errors = checked.report.errors;
        artifact
            .errors
            .iter_mut()
            .for_each(|error| error.source = Some(source.name.clone()));
        for embedded in artifact.embedded().collect::<Vec<_>>() {
            self.artifacts[embedded].embedded_by.push(index);
        }
        Ok(())
    }

    /// Ranks each artifact after all that it embeds. Those left over lead into cycles.
    fn find_cycles(&mut self) {
        let artifacts = &mut self.artifacts;
        let mut waiting: Vec<_> = artifacts.iter().map(|artifact| artifact.embedded().count()).collect();
        let mut ready: Vec<_> = (0..artifacts.len()).filter(|&index| waiting[index] == 0).collect();
        let mut ranks = 0..;
        while let Some(index) = ready.pop() {
            artifacts[index].rank = ranks.next();
            for &embedder in &artifacts[index].embedded_by {
                waiting[embedder] -= 1;
                ready.extend((waiting[embedder] == 0).then_some(embedder));
            }
        }
        // Each of those embeds another, so following them comes round to one that is on a cycle.
        for start in (0..artifacts.len()).filter(|&index| waiting[index] > 0) {
            let mut trail = HashSet::default();
            let mut at = start;
            while artifacts[at].fault.is_none() && trail.insert(at) {
                at = artifacts[at]
                    .embedded()
                    .find(|&embedded| waiting[embedded] > 0)
                    .unwrap_or(at);
            }
            let fault = artifacts[at].fault.or(Some(Fault::Cycle(at)));
            trail.into_iter().for_each(|index| artifacts[index].fault = fault);
        }
    }

    /// Marks all that leads to an artifact with errors. Errors that are not open go first, and any outweighs a cycle.
    fn spread_errors(&mut self) {
        let causes = self.artifacts.iter().enumerate();
        let mut origins: Vec<_> = causes
            .filter_map(|(index, it)| Some((it.cause()?.is_open(), index)))
            .collect();
        origins.sort_unstable();
        for (_, origin) in origins {
            let mut pending = vec![origin];
            while let Some(index) = pending.pop() {
                let artifact = &mut self.artifacts[index];
                if !matches!(artifact.fault, Some(Fault::Invalid(_))) {
                    artifact.fault = Some(Fault::Invalid(origin));
                    pending.extend(&artifact.embedded_by);
                }
            }
        }
    }

    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    pub(super) fn artifact(&self, index: usize) -> &Artifact {
        &self.artifacts[index]
    }

    /// The summary of an artifact that has no errors of its own.
    pub(super) fn summary(&self, index: usize) -> Option<&Summary> {
        let artifact = self.artifact(index);
        artifact.errors.is_empty().then_some(&artifact.summary)
    }

    /// False if the ranks show at once that `outer` neither is nor embeds `inner`.
    pub(super) fn may_embed(&self, outer: usize, inner: usize) -> bool {
        let ranks = self.artifact(outer).rank.zip(self.artifact(inner).rank);
        ranks.is_some_and(|(outer, inner)| outer >= inner)
    }

    /// An artifact, and every template that embeds it at any depth.
    pub(super) fn embedders(&self, inner: usize) -> HashSet<usize> {
        let (mut found, mut pending) = (HashSet::default(), vec![inner]);
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                pending.extend(&self.artifact(index).embedded_by);
            }
        }
        found
    }

    /// Adds to `report` the errors of the artifacts that the `faulty` ones are or lead to, each once.
    pub(super) fn explain(&self, mut faulty: Vec<usize>, report: &mut Report, max_errors: usize) {
        let mut seen = HashSet::default();
        faulty.reverse();
        while let Some(index) = faulty.pop() {
            let artifact = self.artifact(index);
            if matches!(artifact.fault, Some(Fault::Invalid(_))) && seen.insert(index) {
                let room = max_errors.saturating_sub(report.errors.len());
                report.errors.extend(artifact.errors.iter().take(room).cloned());
                report.omitted += artifact.errors.len().saturating_sub(room);
                faulty.extend(artifact.embedded().rev());
            }
        }
    }

    /// Names the sources that might have held a missing artifact.
    pub(super) fn passed_over(&self) -> Option<String> {
        const SHOWN: usize = 5;
        let shown = self
            .passed_over
            .iter()
            .take(SHOWN)
            .cloned()
            .collect::<Vec<_>>()
            .join(", ");
        let rest = self.passed_over.len().saturating_sub(SHOWN);
        let more = if rest > 0 {
            format!(" and {rest} more")
        } else {
            String::new()
        };
        (!shown.is_empty()).then(|| format!("the catalog could not use {shown}{more}"))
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

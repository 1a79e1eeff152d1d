//! The resolver (validation.md, "External resolution"): artifacts by id, each with its Phase 1 result.

use foldhash::{HashMap, HashSet};

use super::notation::Production;
use super::summary::Summary;
use crate::{Diagnostic, Report};

#[derive(Default)]
pub(super) struct Catalog {
    /// One for each source, so that a source and its artifact have the same index.
    pub(super) artifacts: Vec<Artifact>,
    pub(super) by_id: HashMap<String, usize>,
    /// Each source that has no id, and why.
    pub(super) passed_over: Vec<String>,
}

#[derive(Default)]
pub(super) struct Artifact {
    /// The name of its source.
    pub(super) name: String,
    /// Absent if it has no `kind` of this edition.
    pub(super) kind: Option<&'static Production>,
    pub(super) invalidity: Option<Invalidity>,
    /// Its own errors, as opposed to those of what it embeds.
    pub(super) errors: Vec<Diagnostic>,
    /// The first check that could not be made in it.
    pub(super) unchecked: Option<Diagnostic>,
    /// An artifact with such a check that it is, or leads to.
    pub(super) unchecked_in: Option<usize>,
    pub(super) summary: Summary,
    pub(super) embedded_by: Vec<usize>,
    /// Its position in a topological order, so higher than that of all that it embeds. Absent if it leads into a cycle.
    pub(super) rank: Option<usize>,
}

/// Why an artifact fails Phase 1, with the index of the artifact that is the cause.
#[derive(Clone, Copy)]
pub(super) enum Invalidity {
    /// It is, or leads to, this artifact, which has errors of its own.
    Errors(usize),
    /// It is, or leads to, this template, which embeds itself.
    Cycle(usize),
}

impl Artifact {
    /// The error to quote: the first that is not on an open point, or else the first.
    pub(super) fn cause(&self) -> Option<&Diagnostic> {
        self.errors
            .iter()
            .find(|error| !error.is_open())
            .or(self.errors.first())
    }

    pub(super) fn is(&self, production: &Production) -> bool {
        self.kind.is_some_and(|kind| std::ptr::eq(kind, production))
    }

    pub(super) fn embedded(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.summary.embeddings.iter().map(|embedding| embedding.artifact)
    }
}

impl Catalog {
    /// Sorts the artifacts topologically, by Kahn's algorithm. Those that get no rank lead into cycles.
    pub(super) fn find_cycles(&mut self) {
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
        // An artifact with no rank embeds another with none, so following those must reach one that is on a cycle.
        for start in (0..artifacts.len()).filter(|&index| waiting[index] > 0) {
            let mut trail = HashSet::default();
            let mut at = start;
            while artifacts[at].invalidity.is_none() && trail.insert(at) {
                at = artifacts[at]
                    .embedded()
                    .find(|&embedded| waiting[embedded] > 0)
                    .unwrap_or(at);
            }
            let invalidity = artifacts[at].invalidity.or(Some(Invalidity::Cycle(at)));
            trail
                .into_iter()
                .for_each(|index| artifacts[index].invalidity = invalidity);
        }
    }

    /// Marks each artifact that has errors, and all that embed it at any depth. Decided errors are spread before open
    /// ones, and both replace the mark of a cycle, which is open: a decided verdict must not be reported as open.
    pub(super) fn spread_errors(&mut self) {
        let causes = self.artifacts.iter().enumerate();
        let mut origins: Vec<_> = causes
            .filter_map(|(index, it)| Some((it.cause()?.is_open(), index)))
            .collect();
        origins.sort_unstable();
        for (_, origin) in origins {
            let mut pending = vec![origin];
            while let Some(index) = pending.pop() {
                let artifact = &mut self.artifacts[index];
                if !matches!(artifact.invalidity, Some(Invalidity::Errors(_))) {
                    artifact.invalidity = Some(Invalidity::Errors(origin));
                    pending.extend(&artifact.embedded_by);
                }
            }
        }
    }

    /// Marks each artifact in which a check could not be made, and all that embed it at any depth.
    pub(super) fn spread_unchecked(&mut self) {
        for origin in 0..self.artifacts.len() {
            let mut pending = Vec::from_iter(self.artifacts[origin].unchecked.as_ref().map(|_| origin));
            while let Some(index) = pending.pop() {
                let artifact = &mut self.artifacts[index];
                if artifact.unchecked_in.is_none() {
                    artifact.unchecked_in = Some(origin);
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

    /// Adds to `report` the errors of the artifacts that the `invalid` ones are or lead to, each once.
    pub(super) fn explain(&self, mut invalid: Vec<usize>, report: &mut Report, max_errors: usize) {
        let mut seen = HashSet::default();
        invalid.reverse();
        while let Some(index) = invalid.pop() {
            let artifact = self.artifact(index);
            if matches!(artifact.invalidity, Some(Invalidity::Errors(_))) && seen.insert(index) {
                let room = max_errors.saturating_sub(report.errors.len());
                report.errors.extend(artifact.errors.iter().take(room).cloned());
                report.omitted += artifact.errors.len().saturating_sub(room);
                invalid.extend(artifact.embedded().rev());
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

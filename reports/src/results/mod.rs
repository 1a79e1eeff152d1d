//! Several records, joined by implementation and by spec. Every renderer reads this.

mod cited;
mod edition;
mod implementation;
mod questions;
mod scores;
mod spec_result;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::rc::Rc;

use wirecheck_model::{Expectation, Level};

pub(crate) use self::cited::Cited;
pub(crate) use self::edition::{Edition, Format};
pub(crate) use self::implementation::Implementation;
pub(crate) use self::questions::{Agreement, EditorQuestion, OpenCase, Side, conduct};
pub(crate) use self::scores::{CORE_SCORES, ScoreTable};
pub(crate) use self::spec_result::SpecResult;
use crate::{Finding, FindingKind, LikelyCause, ReportError, Run};

pub(crate) struct Results<'r> {
    /// The reference first, and then in the order of their first specs.
    pub(crate) implementations: Vec<Rc<Implementation<'r>>>,
    pub(crate) formats: Vec<Format<'r>>,
    /// The runs of `test`: at most one for an implementation and an edition, in the order of those.
    pub(crate) scored: Vec<SpecResult<'r>>,
    /// The runs of `diff`.
    pub(crate) differential: Vec<SpecResult<'r>>,
    /// The runs of `interop`.
    pub(crate) interop: Vec<SpecResult<'r>>,
}

impl<'r> Results<'r> {
    /// The result does not depend on the order of `records`.
    pub(crate) fn join(records: &'r [(String, Run)]) -> Result<Self, ReportError> {
        refuse_repeats(records)?;
        let mut runs: Vec<_> = records.iter().map(|(_, run)| run).collect();
        runs.sort_by_key(|run| {
            let who = (&run.implementation.name, &run.implementation.version);
            let first_spec = run.specs.first().map(edition::key);
            (Reverse(run.specs.len()), first_spec, who, run.seed, &run.started)
        });
        let (editions, mut implementations) = (Edition::all(&runs), Implementation::all(&runs));
        let positions: HashMap<_, _> = (editions.iter().enumerate())
            .map(|(position, edition)| (edition::key(edition.spec), position))
            .collect();
        let specs_of = |implementation: &Implementation<'r>| {
            let specs = (implementation.runs.iter()).flat_map(|&run| run.specs.iter().map(move |spec| (run, spec)));
            let mut specs: Vec<_> = specs
                .filter_map(|(run, spec)| Some((*positions.get(&edition::key(spec))?, run, spec)))
                .collect();
            specs.sort_by_key(|(position, ..)| *position);
            specs
        };
        implementations.sort_by_cached_key(|one| {
            let scored = specs_of(one).into_iter().filter(|(.., spec)| spec.is_scored());
            let positions: Vec<_> = scored.map(|(position, ..)| position).collect();
            let first = positions.first().copied().unwrap_or(usize::MAX);
            (!one.is_reference(), first, Reverse(positions.len()))
        });
        let all = implementations.iter().flat_map(|one| {
            let specs = specs_of(one).into_iter();
            specs.map(|(position, run, spec)| SpecResult::new(one, &editions[position], run, spec))
        });
        let (scored, others): (Vec<_>, Vec<_>) = all.partition(|result| result.spec.is_scored());
        let (interop, differential) = others.into_iter().partition(|result| result.spec.interop.is_some());
        // The record of an `interop` run names the reference only because a record must name someone.
        implementations.retain(|one| one.runs.iter().any(|run| !is_interop(run)));
        Ok(Self {
            implementations,
            formats: Format::all(&editions),
            scored,
            differential,
            interop,
        })
    }

    /// The editions that have a score.
    pub(crate) fn editions(&self) -> impl Iterator<Item = &Edition<'r>> {
        self.formats.iter().flat_map(|format| &format.editions).map(Rc::as_ref)
    }

    pub(crate) fn scored_of<'a>(&'a self, who: &'a Implementation<'_>) -> impl Iterator<Item = &'a SpecResult<'r>> {
        (self.scored.iter()).filter(|result| result.implementation.slug == who.slug)
    }

    pub(crate) fn scored_on<'a>(&'a self, edition: &'a Edition<'_>) -> impl Iterator<Item = &'a SpecResult<'r>> {
        self.scored.iter().filter(|result| result.edition.slug == edition.slug)
    }

    /// The scores on `edition`, ready for a table.
    pub(crate) fn table<'a>(&'a self, edition: &'a Edition<'_>) -> ScoreTable<'a> {
        ScoreTable::new(self.scored_on(edition))
    }

    /// What the editors of `format` could be asked.
    pub(crate) fn questions<'a>(&'a self, format: &'a Format<'_>) -> Vec<EditorQuestion<'a>> {
        let results = format.editions.iter().flat_map(|edition| self.scored_on(edition));
        questions::all(format, &results.collect::<Vec<_>>())
    }

    /// The format that `edition` is an edition of, if it has a score.
    pub(crate) fn format_of(&self, edition: &Edition<'_>) -> Option<&Format<'r>> {
        (self.formats.iter()).find(|format| format.editions.iter().any(|own| own.slug == edition.slug))
    }

    /// The causes of every differential run.
    pub(crate) fn found(&self) -> impl Iterator<Item = Found<'_>> {
        self.differential.iter().flat_map(move |result| {
            result.causes.iter().filter_map(move |cause| {
                let finding = cause.smallest().finding?;
                Some(Found {
                    result,
                    cause,
                    finding,
                    about: self.about(result, finding),
                })
            })
        })
    }

    /// The implementation with this name and version, if it has a page.
    pub(crate) fn named(&self, name: &str, version: &str) -> Option<&Implementation<'r>> {
        let mut all = self.implementations.iter().map(Rc::as_ref);
        all.find(|one| (one.name, one.version) == (name, version))
    }

    /// Whom a finding is about. A finding gives only a name, so this is nobody if two versions have that name.
    fn about<'a>(&'a self, result: &'a SpecResult<'r>, finding: &Finding) -> Option<&'a Implementation<'r>> {
        if result.implementation.name == finding.implementation {
            return Some(&result.implementation);
        }
        let mut named = (self.implementations.iter()).filter(|one| one.name == finding.implementation);
        named.next().filter(|_| named.next().is_none()).map(Rc::as_ref)
    }
}

/// A cause of findings.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub(crate) result: &'a SpecResult<'a>,
    pub(crate) cause: &'a LikelyCause<'a>,
    /// The smallest of its findings. The others are of the same kind, and about the same implementation.
    pub(crate) finding: &'a Finding,
    pub(crate) about: Option<&'a Implementation<'a>>,
}

impl Found<'_> {
    /// A comparison never claimed to follow the spec, so it has no defects.
    pub(crate) fn is_comparison(&self) -> bool {
        self.about.is_some_and(Implementation::is_comparison)
    }

    /// Whether an implementation breaks a MUST.
    pub(crate) fn is_defect(&self) -> bool {
        let is_must = self.cause.level == Level::Must;
        self.finding.kind == FindingKind::Defect && is_must && !self.is_comparison()
    }

    /// Its kind in words.
    pub(crate) fn kind(&self) -> &'static str {
        let is_recommendation = self.cause.level != Level::Must && self.finding.case.expectation != Expectation::Open;
        match self.finding.kind {
            FindingKind::Defect if self.is_comparison() => "difference of a comparison",
            FindingKind::Defect | FindingKind::Open if is_recommendation => "recommendation not followed",
            kind => kind.as_str(),
        }
    }
}

pub(crate) fn is_interop(run: &Run) -> bool {
    run.specs.iter().any(|spec| spec.interop.is_some())
}

fn refuse_repeats(records: &[(String, Run)]) -> Result<(), ReportError> {
    let mut seen = HashMap::new();
    for (name, run) in records {
        let who = (&run.implementation.name, &run.implementation.version);
        for spec in run.specs.iter().filter(|spec| spec.is_scored()) {
            if let Some(first) = seen.insert((who, edition::key(spec)), name) {
                return Err(ReportError::Repeated {
                    first: first.clone(),
                    second: name.clone(),
                    implementation: format!("{} {}", who.0, who.1),
                    spec: spec.id.clone(),
                });
            }
        }
    }
    Ok(())
}

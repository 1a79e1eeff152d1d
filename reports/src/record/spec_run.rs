//! The part of a record that concerns one edition of one spec.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use serde::{Deserialize, Serialize};
use wirecheck_model::{Case, ConformanceClass, Expectation, Level, Suite, is_default};

use crate::{Aspect, CaseResult, Evidence, Finding, Interop};

/// How many cases of the full suite cite a requirement or ruling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[allow(missing_docs)]
pub struct Coverage {
    #[serde(skip_serializing_if = "is_default")]
    pub valid: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub invalid: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub open: u32,
}

/// A requirement, as it stood at the time of the run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RequirementEntry {
    /// Its stable id.
    pub id: String,
    /// Where the spec states it.
    pub section: String,
    /// Its strength.
    #[serde(default, skip_serializing_if = "is_default")]
    pub level: Level,
    /// What it requires.
    pub summary: String,
    /// Why it cannot have both a valid and an invalid case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Where it is in the spec's text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
    /// How the spec's own authors contradict it, if they do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub disputed: Option<String>,
    /// The ids of the rulings that it rests on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rulings: Vec<String>,
    /// The cases that cite it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cases: Coverage,
}

/// A ruling, as it stood at the time of the run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RulingEntry {
    /// Its stable id.
    pub id: String,
    /// The sections concerned.
    pub section: String,
    /// What the text leaves unclear.
    pub question: String,
    /// How we rule.
    pub ruling: String,
    /// Where it is in the spec's text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
    /// The ways in which the text can be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<String>,
    /// The smallest case that is about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<Evidence>,
    /// The cases that cite it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cases: Coverage,
}

/// A denominator: how many checks of one kind the full suite has, whatever was run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Total {
    pub operation: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feature: Option<String>,
    pub aspect: Aspect,
    pub expectation: Expectation,
    pub level: Level,
    pub checks: u32,
}

/// What a run found for one edition of one spec.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SpecRun {
    /// Such as `cedar@2026-05`.
    pub id: String,
    /// The spec's full name.
    pub title: String,
    /// A SHA-256 of the full suite. Runs with equal digests were asked the same questions.
    pub digest: String,
    /// Whether the suite is the built-in one. No other certifies.
    pub built_in: bool,
    /// Whether the suite defines a format of its own, which wirecheck has no reference for.
    #[serde(default, skip_serializing_if = "is_default")]
    pub own_format: bool,
    /// The roles in which an implementation can conform. With none, passing what is claimed is enough.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<ConformanceClass>,
    /// Whether the run has [instabilities](crate::Run::instabilities).
    #[serde(default, skip_serializing_if = "is_default")]
    pub unstable: bool,
    /// Whether the run stopped before the requests that had to be asked again were.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stability_unchecked: bool,
    /// The folder of any other suite, as the user named it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub folder: Option<String>,
    /// How many cases a differential run tried. Such a run has findings in place of totals and cases.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tried: Option<u64>,
    /// The denominators.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub totals: Vec<Total>,
    /// In the order of the spec.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub requirements: Vec<RequirementEntry>,
    /// In the order of the spec.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rulings: Vec<RulingEntry>,
    /// The cases that were run. They are written in order of name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<CaseResult>,
    /// What a differential run found.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub findings: Vec<Finding>,
    /// What `wirecheck interop` measured. Such a run has no totals, cases or findings.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interop: Option<Interop>,
}

impl SpecRun {
    /// A run of `suite` with no results yet. Set its `digest` before it is written.
    ///
    /// `suite` is the full suite, before any filter or shard, and `folder` is where it was read from, if it was.
    /// `checks` gives every check of every case: its case, operation and aspect.
    pub fn scored<'s>(
        suite: &Suite,
        folder: Option<&Path>,
        checks: impl IntoIterator<Item = (&'s Case, &'s str, Aspect)>,
    ) -> Self {
        let mut totals = BTreeMap::<_, u32>::new();
        for (case, operation, aspect) in checks {
            *totals
                .entry((case.feature(), operation, aspect, case.expectation(), case.level))
                .or_default() += 1;
        }
        let totals = totals
            .into_iter()
            .map(|((feature, operation, aspect, expectation, level), checks)| {
                let (operation, feature) = (operation.to_owned(), feature.map(str::to_owned));
                Total {
                    operation,
                    feature,
                    aspect,
                    expectation,
                    level,
                    checks,
                }
            });
        Self {
            folder: folder.map(|folder| folder.display().to_string()),
            tried: None,
            totals: totals.collect(),
            classes: suite.spec.classes.clone(),
            ..Self::catalogued(suite)
        }
    }

    /// A differential run that has tried nothing yet. `suite` gives it the requirements and rulings.
    pub fn search(suite: &Suite) -> Self {
        Self {
            digest: suite.digest(),
            ..Self::catalogued(suite)
        }
    }

    fn catalogued(suite: &Suite) -> Self {
        let mut citing = HashMap::<&str, Vec<&Case>>::new();
        for (case, id) in suite
            .cases
            .iter()
            .flat_map(|case| case.cited_ids().map(move |id| (case, id)))
        {
            citing.entry(id).or_default().push(case);
        }
        let citing = |id: &str| citing.get(id).map_or(&[][..], Vec::as_slice);
        let url = |id: &str| suite.catalogue.url(id).map(str::to_owned);
        let requirements = suite
            .catalogue
            .requirements
            .iter()
            .cloned()
            .map(|entry| RequirementEntry {
                cases: Coverage::of(citing(&entry.id)),
                url: url(&entry.id),
                id: entry.id,
                section: entry.section,
                level: entry.level,
                summary: entry.summary,
                reason: entry.reason,
                disputed: entry.disputed,
                rulings: entry.rulings,
            });
        let example = |id: &str| {
            let rank = |case: &&&Case| (!case.is_open, case.cited_ids().next() != Some(id), case.question.size());
            citing(id).iter().min_by_key(rank).map(|&case| case.into())
        };
        let rulings = suite.catalogue.rulings.iter().cloned().map(|entry| RulingEntry {
            cases: Coverage::of(citing(&entry.id)),
            url: url(&entry.id),
            example: example(&entry.id),
            id: entry.id,
            section: entry.section,
            question: entry.question,
            ruling: entry.ruling,
            readings: entry.readings,
        });
        Self {
            id: suite.spec.id(),
            title: suite.spec.title.clone(),
            digest: String::new(),
            built_in: suite.built_in,
            own_format: !suite.spec.is_built_in(),
            classes: Vec::new(),
            unstable: false,
            stability_unchecked: false,
            folder: None,
            tried: Some(0),
            totals: Vec::new(),
            requirements: requirements.collect(),
            rulings: rulings.collect(),
            cases: Vec::new(),
            findings: Vec::new(),
            interop: None,
        }
    }

    /// Whether it is a run of a suite, and not a differential one.
    pub fn is_scored(&self) -> bool {
        self.tried.is_none()
    }

    /// Whether it holds a result for every check of the full suite.
    pub fn is_whole(&self) -> bool {
        let checks = self.cases.iter().map(|case| case.checks.len() as u64).sum::<u64>();
        checks == self.totals.iter().map(|total| u64::from(total.checks)).sum::<u64>()
    }

    /// The requirements that `case` cites and that the spec's own authors contradict.
    pub fn disputes<'a>(&'a self, case: &'a CaseResult) -> impl Iterator<Item = &'a RequirementEntry> {
        self.cited_by(case).filter(|entry| entry.disputed.is_some())
    }

    /// The rulings that `case` rests on: those that it cites, and those of the requirements that it cites.
    pub fn rulings_of<'a>(&'a self, case: &'a CaseResult) -> impl Iterator<Item = &'a RulingEntry> {
        let ids: Vec<_> = self
            .cited_by(case)
            .flat_map(|entry| &entry.rulings)
            .chain(&case.requirements)
            .collect();
        self.rulings.iter().filter(move |entry| ids.contains(&&entry.id))
    }

    fn cited_by<'a>(&'a self, case: &'a CaseResult) -> impl Iterator<Item = &'a RequirementEntry> {
        self.requirements
            .iter()
            .filter(|entry| case.requirements.contains(&entry.id))
    }
}

impl Coverage {
    fn of(cases: &[&Case]) -> Self {
        let count = |side| cases.iter().filter(|case| case.expectation() == side).count() as u32;
        let [valid, invalid, open] = Expectation::ALL.map(count);
        Self { valid, invalid, open }
    }
}

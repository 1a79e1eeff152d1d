//! The part of a record that concerns one edition of one spec.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use serde::{Deserialize, Serialize};
use wirecheck_suites::{Case, Expectation, Level, Suite};

use super::compact::is_default;
use crate::{Aspect, CaseResult, Finding};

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
}

impl SpecRun {
    /// A run of `suite` with no results yet.
    ///
    /// `suite` is the full suite, before any filter or shard, and `folder` is where it was read from, if it
    /// was. `plan` gives the operation and aspect of each check of a case.
    pub fn new<'s, P>(suite: &'s Suite, folder: Option<&Path>, plan: impl Fn(&'s Case) -> P) -> Self
    where
        P: IntoIterator<Item = (&'s str, Aspect)>,
    {
        Self {
            digest: suite.digest(),
            ..Self::without_digest(suite, folder, plan)
        }
    }

    /// As [`new`](Self::new), but quicker, for a run that is scored and never written.
    pub fn without_digest<'s, P>(suite: &'s Suite, folder: Option<&Path>, plan: impl Fn(&'s Case) -> P) -> Self
    where
        P: IntoIterator<Item = (&'s str, Aspect)>,
    {
        let mut totals = BTreeMap::<_, u32>::new();
        for case in &suite.cases {
            for (operation, aspect) in plan(case) {
                *totals
                    .entry((case.feature(), operation, aspect, case.expectation, case.level))
                    .or_default() += 1;
            }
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
            ..Self::catalogued(suite)
        }
    }

    /// A differential run that has tried nothing yet. `suite` gives it the requirements and rulings.
    pub fn differential(suite: &Suite) -> Self {
        Self {
            digest: suite.digest(),
            ..Self::catalogued(suite)
        }
    }

    fn catalogued(suite: &Suite) -> Self {
        let mut coverage = HashMap::<&str, Coverage>::new();
        for (case, id) in suite
            .cases
            .iter()
            .flat_map(|case| case.requirements.iter().map(move |id| (case, id)))
        {
            let counts = coverage.entry(id).or_default();
            *match case.expectation {
                Expectation::Valid => &mut counts.valid,
                Expectation::Invalid => &mut counts.invalid,
                Expectation::Open => &mut counts.open,
            } += 1;
        }
        let cases = |id: &str| coverage.get(id).copied().unwrap_or_default();
        let requirements = suite
            .catalogue
            .requirements
            .iter()
            .cloned()
            .map(|entry| RequirementEntry {
                cases: cases(&entry.id),
                id: entry.id,
                section: entry.section,
                level: entry.level,
                summary: entry.summary,
                reason: entry.reason,
            });
        let rulings = suite.catalogue.rulings.iter().cloned().map(|entry| RulingEntry {
            cases: cases(&entry.id),
            id: entry.id,
            section: entry.section,
            question: entry.question,
            ruling: entry.ruling,
        });
        Self {
            id: suite.spec.info().id(),
            title: suite.title.clone(),
            digest: String::new(),
            built_in: suite.built_in,
            folder: None,
            tried: Some(0),
            totals: Vec::new(),
            requirements: requirements.collect(),
            rulings: rulings.collect(),
            cases: Vec::new(),
            findings: Vec::new(),
        }
    }

    /// Whether it is a run of a suite, and not a differential one.
    pub fn is_scored(&self) -> bool {
        self.tried.is_none()
    }
}

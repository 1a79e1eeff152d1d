//! Failures grouped by what probably causes them, so that hundreds of cases read as a short list of things to fix.
//!
//! All of it is drawn from the record: the kind of each failure, the rule concerned, and what the implementation said.

mod clue;
mod failure;
mod gist;
mod group;
mod rerun;
mod title;

use std::cmp::Reverse;
use std::collections::HashSet;

use wirecheck_model::Level;

pub use self::failure::Failure;
pub use self::gist::gist;
use crate::{CaseResult, Check, FindingKind, RequirementEntry, SpecRun};

/// Failures that probably have one cause. Each failing case, or each finding, is in exactly one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LikelyCause<'a> {
    /// A short name of lower-case letters, digits and hyphens, unique in its [`SpecRun`].
    pub id: String,
    /// What goes wrong, in one line. It may quote the implementation, so it is not yet safe for a page or a terminal.
    pub title: String,
    /// The level of its cases.
    pub level: Level,
    /// The ids of the requirements or rulings concerned, the one with the most failures first.
    pub rules: Vec<&'a str>,
    /// Whether it gathers the few failures of several rules, which may each need a fix of their own.
    pub is_gathered: bool,
    /// Whether it fails most of the cases that it could, as a missing `path` in every error does. It hides all else.
    pub is_sweeping: bool,
    /// Never empty, and the smallest first.
    failures: Vec<Failure<'a>>,
    spec: &'a SpecRun,
}

impl<'a> LikelyCause<'a> {
    /// Its failures, one for each case or finding, the smallest first.
    pub fn failures(&self) -> &[Failure<'a>] {
        &self.failures
    }

    /// The failure with the smallest documents.
    pub fn smallest(&self) -> Failure<'a> {
        self.failures[0]
    }

    /// How many cases fail for it. For findings, how many of the cases that were tried.
    pub fn count(&self) -> u64 {
        Failure::count_cases(&self.failures)
    }

    /// The requirement that the smallest failure is about.
    pub fn requirement(&self) -> Option<&'a RequirementEntry> {
        self.spec.requirement(self.smallest().rule())
    }

    /// Where the rule of the smallest failure is in the spec's text.
    pub fn url(&self) -> Option<&'a str> {
        let rule = self.smallest().rule();
        let ruling = || self.spec.rulings.iter().find(|entry| entry.id == rule)?.url.as_deref();
        self.requirement()
            .and_then(|entry| entry.url.as_deref())
            .or_else(ruling)
    }

    /// Sorts what to fix first to the front: by severity, and then by count. A sweeping cause is of the highest
    /// severity, and a gathered one comes after its equals.
    pub fn rank(&self) -> impl Ord + use<> {
        let smallest = self.smallest();
        let kind = smallest.finding.map_or(FindingKind::Defect, |finding| finding.kind);
        let level = [Level::Must, Level::Should]
            .iter()
            .take_while(|&&level| level != self.level);
        let severity = if self.is_sweeping {
            0
        } else {
            failure::severity(smallest.check)
        };
        (kind, level.count(), severity, self.is_gathered, Reverse(self.count()))
    }
}

impl SpecRun {
    /// Its failures and skips, or its findings, grouped by likely cause and [ranked](LikelyCause::rank).
    pub fn causes(&self) -> Vec<LikelyCause<'_>> {
        self.causes_among(|_, _| true)
    }

    /// The same for only the checks that `is_wanted` picks, such as those that are not in a baseline.
    pub fn causes_among(&self, is_wanted: impl Fn(&CaseResult, &Check) -> bool) -> Vec<LikelyCause<'_>> {
        let cases = self.cases.iter().filter_map(|case| Failure::of_case(case, &is_wanted));
        let findings = self.findings.iter().map(Failure::of_finding);
        let failures = cases.chain(findings.filter(|failure| is_wanted(failure.case, failure.check)));
        let cause = |(key, mut failures): (group::Key<'_>, Vec<_>)| {
            failures.sort_by_key(|failure: &Failure<'_>| (failure.size(), &failure.case.name));
            let rules = group::rules(&failures);
            LikelyCause {
                id: title::id(&key),
                title: title::title(self, &key, &failures, &rules),
                level: failures[0].case.level,
                is_gathered: matches!(key.clue, clue::Clue::Chapter(_) | clue::Clue::Elsewhere),
                is_sweeping: group::is_sweeping(self, &failures),
                rules,
                failures,
                spec: self,
            }
        };
        let mut causes: Vec<_> = group::groups(self, failures).into_iter().map(cause).collect();
        let mut taken = HashSet::new();
        for cause in &mut causes {
            let (stem, mut number) = (cause.id.clone(), 1);
            while !taken.insert(cause.id.clone()) {
                number += 1;
                cause.id = format!("{stem}-{number}");
            }
        }
        causes.sort_by_cached_key(LikelyCause::rank);
        causes
    }

    fn requirement(&self, id: &str) -> Option<&RequirementEntry> {
        self.requirements.iter().find(|entry| entry.id == id)
    }
}

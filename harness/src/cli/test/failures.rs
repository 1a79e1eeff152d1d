//! What went wrong in a run, sorted by what it means for the exit status, and short however much there is.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use anstyle::Style;
use wirecheck_model::{Case, Catalogue, Level};
use wirecheck_reports::{CaseResult, Check, Outcome, Run, SpecRun};

use super::baseline::{Baseline, Outdated};
use super::conclude::Scope;
use crate::cli::show::{BOLD, ERROR, WARNING};
use crate::describe;
use crate::text::{block, count, visible};

/// The most lines in a list, unless more failures than this are asked for.
const LIST_LINES: usize = 20;

/// A case, with those of its checks that are of interest.
struct Entry<'a> {
    id: String,
    spec: &'a SpecRun,
    case: &'a CaseResult,
    checks: Vec<&'a Check>,
}

impl Entry<'_> {
    /// What failures are grouped by: the main requirement, and how the first check ended.
    fn cause(&self) -> (&str, &'static str) {
        let outcome = self.checks.first().map_or("", |check| check.outcome.as_str());
        (self.case.requirements.first().unwrap_or(&self.spec.id), outcome)
    }
}

pub(super) struct Failures<'a> {
    run: &'a Run,
    baseline: &'a Baseline,
    fixtures: HashMap<String, (&'a Catalogue, &'a Case)>,
    /// MUST checks that failed or were skipped, and are not in the baseline.
    new: Vec<Entry<'a>>,
    /// How many other cases fail as the baseline says.
    known: usize,
    outdated: Outdated,
    /// SHOULD and MAY checks that failed or were skipped.
    advisory: Vec<Entry<'a>>,
    open: Vec<Entry<'a>>,
    errata: Vec<Entry<'a>>,
}

impl<'a> Failures<'a> {
    pub(super) fn of(run: &'a Run, scope: &Scope<'a>, baseline: &'a Baseline) -> Self {
        let entries = |wanted: &dyn Fn(&CaseResult, &Check) -> bool| -> Vec<_> {
            let cases = run
                .specs
                .iter()
                .flat_map(|spec| spec.cases.iter().map(move |case| (spec, case)));
            let entry = |(spec, case): (&'a SpecRun, &'a CaseResult)| {
                let checks: Vec<_> = case.checks.iter().filter(|check| wanted(case, check)).collect();
                (!checks.is_empty()).then(|| Entry {
                    id: format!("{}/{}", spec.id, case.name),
                    spec,
                    case,
                    checks,
                })
            };
            cases.filter_map(entry).collect()
        };
        let mut new = entries(&|case, check| case.level == Level::Must && check.fails());
        let failing = new.len();
        new.retain_mut(|entry| {
            entry
                .checks
                .retain(|check| baseline.expects(&entry.id, check) != Some(check.outcome));
            !entry.checks.is_empty()
        });
        let advisory = entries(&|case, check| case.level != Level::Must && check.fails());
        let suites = scope.suites.iter().filter(|_| new.len() + advisory.len() > 0);
        let fixtures = suites.flat_map(|suite| {
            suite
                .cases
                .iter()
                .map(|case| (suite.id_of(case), (&suite.catalogue, case)))
        });
        Self {
            run,
            baseline,
            fixtures: fixtures.collect(),
            known: failing - new.len(),
            new,
            outdated: baseline.outdated(run, scope),
            advisory,
            open: entries(&|_, check| check.outcome == Outcome::Open),
            errata: entries(&|_, check| check.outcome == Outcome::Erratum),
        }
    }

    pub(super) fn fail_the_run(&self) -> bool {
        !(self.new.is_empty() && self.outdated.passing.is_empty() && self.outdated.stale.is_empty())
    }

    /// Such as `3 failed, 1 skipped, 12 open`.
    pub(super) fn counts(&self) -> String {
        let skipped = self
            .new
            .iter()
            .filter(|entry| entry.checks.iter().all(|check| !check.outcome.is_failure()))
            .count();
        let others = [
            (skipped, "skipped"),
            (self.known, "failed as in the baseline"),
            (self.outdated.passing.len(), "unexpectedly passed"),
            (self.outdated.stale.len(), "stale in the baseline"),
            (self.advisory.len(), "fell short of a SHOULD or MAY"),
            (self.open.len(), "open"),
        ];
        let others = others.into_iter().filter(|(number, _)| *number > 0);
        others.fold(format!("{} failed", self.new.len() - skipped), |all, (number, what)| {
            format!("{all}, {number} {what}")
        })
    }

    /// Every section, with what matters most last, where it stays on the screen. `full` failures are shown in full.
    pub(super) fn details(&self, full: usize) -> String {
        let lines = full.max(LIST_LINES);
        let line = |entry: &Entry<'_>, text: &dyn Fn(&Check) -> String| {
            format!(
                "{}: {}",
                entry.id,
                entry
                    .checks
                    .iter()
                    .map(|check| text(check))
                    .collect::<Vec<_>>()
                    .join("; ")
            )
        };
        let said = |check: &Check| {
            format!(
                "{} {}",
                check.operation,
                check.answer.as_ref().map_or("open", |answer| answer.status.as_str())
            )
        };
        // The scores count them. They are listed only if the whole list is short.
        let open = self
            .open
            .iter()
            .filter(|_| self.open.len() <= full)
            .map(|entry| line(entry, &said));
        let errata = self
            .errata
            .iter()
            .map(|entry| line(entry, &|check| check.detail.clone().unwrap_or_default()));
        let entries =
            |entries: &[(String, String)]| entries.iter().map(|(id, check)| format!("{id}: {check}")).collect();
        let new = if self.baseline.cases() > 0 {
            "Failures that are not in the baseline"
        } else {
            "Failures"
        };
        [
            list("Open cases, which fail nobody", open.collect(), lines),
            list(
                "Errata: no decoder can give the expected errors, so only the verdict is judged",
                errata.collect(),
                lines,
            ),
            self.section(
                "SHOULD and MAY cases, which do not fail the run",
                WARNING,
                &self.advisory,
                full.saturating_sub(self.new.len()),
                lines,
            ),
            self.section(new, ERROR, &self.new, full, lines),
            list(
                "Unexpected passes; take them out with --write-baseline",
                entries(&self.outdated.passing),
                lines,
            ),
            list(
                "Baseline entries that match no check; take them out with --write-baseline",
                entries(&self.outdated.stale),
                lines,
            ),
        ]
        .concat()
    }

    /// Shows up to `full` of `entries`, of as many different causes as it can, and counts the rest by cause.
    fn section(&self, title: &str, style: Style, entries: &[Entry<'_>], full: usize, lines: usize) -> String {
        if entries.is_empty() {
            return String::new();
        }
        let mut seen = HashSet::new();
        let (mut shown, repeats): (Vec<_>, Vec<_>) =
            (0..entries.len()).partition(|&at| seen.insert(entries[at].cause()));
        shown.extend(repeats);
        let rest = shown.split_off(full.min(shown.len()));
        shown.sort_unstable();

        let mut causes = BTreeMap::<_, usize>::new();
        rest.iter()
            .for_each(|&at| *causes.entry(entries[at].cause()).or_default() += 1);
        let mut causes: Vec<_> = causes.into_iter().collect();
        causes.sort_by_key(|(_, cases)| Reverse(*cases));
        let causes = causes
            .iter()
            .map(|((requirement, outcome), cases)| format!("{cases:>4}  {requirement}: {outcome}"));
        let shown: String = shown.iter().map(|&at| self.in_full(&entries[at], style)).collect();
        let rest = format!("{} not shown; --show all shows them", count(rest.len(), "case"));
        format!(
            "{BOLD}{title}{BOLD:#}\n\n{shown}{}",
            list(&rest, causes.collect(), lines)
        )
    }

    fn in_full(&self, entry: &Entry<'_>, style: Style) -> String {
        let body = match self.fixtures.get(&entry.id) {
            Some((catalogue, case)) => describe::failure(catalogue, case, entry.checks.iter().copied()),
            None => entry.checks.iter().map(|check| briefly(check)).collect(),
        };
        let was = entry
            .checks
            .iter()
            .find_map(|check| self.baseline.expects(&entry.id, check));
        let was = was
            .map(|outcome| format!("  baseline: {}\n", outcome.as_str()))
            .unwrap_or_default();
        let order = entry
            .case
            .reproduction
            .as_ref()
            .map(|how| describe::field("note", &how.to_string()))
            .unwrap_or_default();
        let rerun = self.run.rerun(entry.spec, &entry.case.name);
        format!(
            "{style}{}{style:#}\n{body}{was}{order}  rerun: {rerun}\n\n",
            visible(&entry.id)
        )
    }
}

/// A failed check, for when its fixture is not at hand.
fn briefly(check: &Check) -> String {
    let detail = check
        .detail
        .as_ref()
        .map(|detail| format!(": {detail}"))
        .unwrap_or_default();
    block(
        &format!("{}: {}{detail}", check.operation, check.outcome.as_str()),
        "  ",
    )
}

fn list(title: &str, lines: Vec<String>, most: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let shown: String = lines
        .iter()
        .take(most)
        .map(|line| format!("  {}\n", visible(line)))
        .collect();
    let more = lines
        .get(most..)
        .filter(|more| !more.is_empty())
        .map(|more| format!("  … and {} more\n", more.len()));
    format!("{BOLD}{title}{BOLD:#}\n{shown}{}\n", more.unwrap_or_default())
}

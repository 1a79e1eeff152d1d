//! What went wrong in a run, sorted by what it means for the exit status, and short however much there is.

use wirecheck_model::Level;
use wirecheck_reports::{CaseResult, Check, Failure, Outcome, Run, SpecRun};

use super::baseline::{Baseline, Outdated};
use super::scope::Scope;
use crate::cli::causes::{self, Entry, Printer, Show};
use crate::cli::show::{BOLD, ERROR, WARNING};
use crate::describe::paragraph;
use crate::text::{count, wrapped};

/// The most lines in a list, unless `--show` asks for more.
const LIST_LINES: usize = 20;

/// A case, by its id, with those of its checks that are of interest.
type Picked<'a> = (String, Vec<&'a Check>);

pub(super) struct Failures<'a> {
    baseline: &'a Baseline,
    /// MUST checks that failed, and are not in the baseline.
    failed: Vec<Picked<'a>>,
    /// The other cases with such checks that were skipped.
    skipped: Vec<Picked<'a>>,
    /// The other cases that fail, which is as the baseline says.
    known: Vec<Picked<'a>>,
    outdated: Outdated,
    /// SHOULD and MAY checks that failed or were skipped.
    advisory: Vec<Picked<'a>>,
    open: Vec<Picked<'a>>,
    errata: Vec<Picked<'a>>,
}

/// Whether a failed check is news: the baseline does not expect it.
pub(super) fn is_new(baseline: &Baseline, spec: &SpecRun, case: &CaseResult, check: &Check) -> bool {
    case.level != Level::Must || !baseline.expects(&format!("{}/{}", spec.id, case.name), check)
}

impl<'a> Failures<'a> {
    pub(super) fn of(run: &'a Run, scope: &Scope<'a>, baseline: &'a Baseline) -> Self {
        let pick = |wanted: &dyn Fn(&SpecRun, &CaseResult, &Check) -> bool| -> Vec<Picked<'a>> {
            let cases = run
                .specs
                .iter()
                .flat_map(|spec| spec.cases.iter().map(move |case| (spec, case)));
            let picked = |(spec, case): (&'a SpecRun, &'a CaseResult)| {
                let checks: Vec<_> = case.checks.iter().filter(|check| wanted(spec, case, check)).collect();
                (!checks.is_empty()).then(|| (format!("{}/{}", spec.id, case.name), checks))
            };
            cases.filter_map(picked).collect()
        };
        let is_news = |spec: &SpecRun, case: &CaseResult, check: &Check| {
            case.level == Level::Must && check.fails() && is_new(baseline, spec, case, check)
        };
        let (mut failed, skipped): (Vec<_>, _) = pick(&is_news)
            .into_iter()
            .partition(|(_, checks)| checks.iter().any(|check| check.outcome.is_failure()));
        failed
            .iter_mut()
            .for_each(|(_, checks)| checks.retain(|check| check.outcome.is_failure()));
        Self {
            baseline,
            failed,
            skipped,
            known: pick(&|spec, case, check| {
                case.level == Level::Must
                    && check.fails()
                    && !case.checks.iter().any(|other| is_news(spec, case, other))
            }),
            outdated: baseline.outdated(run, scope),
            advisory: pick(&|_, case, check| case.level != Level::Must && check.fails()),
            open: pick(&|_, _, check| check.outcome == Outcome::Open),
            errata: pick(&|_, _, check| check.outcome == Outcome::Erratum),
        }
    }

    pub(super) fn fail_the_run(&self) -> bool {
        self.failed.len() + self.skipped.len() + self.outdated.passing.len() + self.outdated.stale.len() > 0
    }

    /// How many cases fail as the baseline says.
    pub(super) fn known(&self) -> usize {
        self.known.len()
    }

    /// Such as `3 failed, 1 skipped, 12 open`. These count cases. The scores count checks, so where a case has
    /// several, their number is given too.
    pub(super) fn counts(&self) -> String {
        let cases = |picked: &[Picked<'_>], what: &str| match picked.iter().map(|(_, checks)| checks.len()).sum() {
            checks if checks == picked.len() => (checks, format!("{checks} {what}")),
            checks => (checks, format!("{} {what} ({})", picked.len(), count(checks, "check"))),
        };
        let entries = |list: &[String], what: &str| (list.len(), format!("{} {what}", list.len()));
        let others = [
            cases(&self.skipped, "skipped"),
            cases(&self.known, "failed as in the baseline"),
            entries(&self.outdated.passing, "unexpectedly passed"),
            entries(&self.outdated.stale, "stale in the baseline"),
            cases(&self.advisory, "fell short of a SHOULD or MAY"),
            cases(&self.open, "open"),
        ];
        let others = others.into_iter().filter(|(number, _)| *number > 0);
        others.fold(cases(&self.failed, "failed").1, |all, (_, text)| {
            format!("{all}, {text}")
        })
    }

    /// Every section, with what matters most last, where it stays on the screen. Commands rerun `run`.
    pub(super) fn details(&self, run: &Run, show: Show) -> String {
        let lines = show.most().max(LIST_LINES);
        let line = |(id, checks): &Picked<'_>, text: &dyn Fn(&Check) -> String| {
            let texts: Vec<_> = checks.iter().map(|check| text(check)).collect();
            format!("{id}: {}", texts.join("; "))
        };
        let said = |check: &Check| {
            let status = check.answer.as_ref().map_or("open", |answer| answer.status.as_str());
            format!("{} {status}", check.operation)
        };
        // The scores count them. They are listed only if the whole list is short.
        let open = self.open.iter().filter(|_| self.open.len() <= show.most());
        let open: Vec<_> = open.map(|picked| line(picked, &said)).collect();
        let why = |check: &Check| check.detail.clone().unwrap_or_default();
        let errata: Vec<_> = self.errata.iter().map(|picked| line(picked, &why)).collect();
        [
            list("Open cases, which fail nobody", &open, lines),
            list(
                "Errata: no decoder can give the expected errors, so only the verdict is judged",
                &errata,
                lines,
            ),
            self.causes(run, show),
            list(
                "Unexpected passes; take them out with --write-baseline",
                &self.outdated.passing,
                lines,
            ),
            list(
                "Baseline entries that match no check; take them out with --write-baseline",
                &self.outdated.stale,
                lines,
            ),
        ]
        .concat()
    }

    fn causes(&self, run: &Run, show: Show) -> String {
        let all = causes::ranked(run, show, |spec, case, check| is_new(self.baseline, spec, case, check));
        let (binding, advisory) = all.split_at(all.partition_point(|entry| entry.cause.level == Level::Must));
        let in_baseline = |entry: &Entry<'_>, failure: &Failure<'_>| {
            let noted = self.baseline.note_on(&entry.id_of(failure), failure.check);
            noted.map(|note| paragraph("baseline", &note)).unwrap_or_default()
        };
        let heading = format!(
            "Failures{}: {}, from {}",
            if self.baseline.is_empty() {
                ""
            } else {
                " that are not in the baseline"
            },
            count(self.failed.len() + self.skipped.len(), "case"),
            count(binding.len(), "likely cause")
        );
        let mut printer = Printer::new(run, show, all.len());
        // These come last, but have the first call on the room.
        let binding = printer.section(&heading, ERROR, binding, &in_baseline);
        printer.section(
            "SHOULD and MAY cases, which do not fail the run",
            WARNING,
            advisory,
            &in_baseline,
        ) + &binding
    }
}

fn list(title: &str, lines: &[String], most: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let shown: String = lines
        .iter()
        .take(most)
        .map(|line| wrapped(line, "  ", "    "))
        .collect();
    let more = lines.get(most..).filter(|more| !more.is_empty());
    let more = more.map(|more| format!("  … and {} more\n", more.len()));
    format!("{BOLD}{title}{BOLD:#}\n{shown}{}\n", more.unwrap_or_default())
}

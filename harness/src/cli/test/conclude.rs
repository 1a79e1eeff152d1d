//! From a run to its record, its summary and its exit status. `test` and `merge` end alike.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use wirecheck_model::Suite;
use wirecheck_reference::find_spec;
use wirecheck_reports::{Certificate, Check, Finding, Instability, Outcome, Run, Standing};

use super::baseline::Baseline;
use super::failures::Failures;
use super::scores;
use crate::cli::exit::{Exit, Stop, tell};
use crate::cli::show::{BOLD, ERROR, GOOD, WARNING};
use crate::text::{block, count};

#[derive(Args)]
#[command(next_help_heading = "Results")]
pub(in crate::cli) struct Conclusion {
    /// Write the run record to this file, or with - to standard output
    #[arg(long, value_name = "RUN.json")]
    out: Option<PathBuf>,
    /// Pass if the failures are exactly those in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record this run's failures in this file, and pass
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
    /// Show this many failures in full, or all, and count the rest by requirement
    #[arg(long, value_name = "N", default_value = "10", value_parser = number_or_all)]
    show: usize,
}

fn number_or_all(text: &str) -> Result<usize, &'static str> {
    if text == "all" {
        Ok(usize::MAX)
    } else {
        text.parse().map_err(|_| "give a number, or all")
    }
}

/// What is known of a run beyond its record.
pub(in crate::cli) struct Scope<'a> {
    /// The full suites, if they are at hand.
    pub(in crate::cli) suites: &'a [Suite],
    /// Whether a spec that is not in the run is one that the implementation does not claim.
    pub(in crate::cli) every_claim: bool,
}

impl Scope<'_> {
    /// Tells whether a case id names nothing that the implementation could be asked.
    pub(super) fn absence(&self, run: &Run) -> impl Fn(&str) -> bool {
        let in_suites = self
            .suites
            .iter()
            .flat_map(|suite| suite.cases.iter().map(|case| suite.id_of(case)));
        let in_run = run
            .specs
            .iter()
            .flat_map(|spec| spec.cases.iter().map(|case| format!("{}/{}", spec.id, case.name)));
        let known: HashSet<_> = in_suites.chain(in_run).collect();
        let knows_all = !self.suites.is_empty() || (run.filters.is_empty() && run.incomplete.is_none());
        move |id| match id.split_once('/').map_or(id, |(spec, _)| spec) {
            spec if run.specs.iter().any(|part| part.id == spec) => knows_all && !known.contains(id),
            spec => self.every_claim || find_spec(spec).is_none_or(|found| found.info().id() != spec),
        }
    }
}

fn was_asked(check: &Check) -> bool {
    !matches!(check.outcome, Outcome::Unclaimed | Outcome::NotRun | Outcome::Erratum)
}

impl Conclusion {
    /// Reads the baseline. Call it first, so that a long run does not end in a complaint about the file.
    pub(in crate::cli) fn baseline(&self) -> Result<Baseline, Stop> {
        let holds_something = |path: &&Path| path.metadata().is_ok_and(|file| !file.is_file() || file.len() > 0);
        let path = self
            .baseline
            .as_deref()
            .or(self.write_baseline.as_deref().filter(holds_something));
        path.map_or_else(|| Ok(Baseline::default()), Baseline::read)
    }

    pub(in crate::cli) fn conclude(&self, run: &Run, scope: &Scope<'_>, mut baseline: Baseline) -> Result<Exit, Stop> {
        let cases = run.specs.iter().flat_map(|spec| &spec.cases);
        let asked = cases.filter(|case| case.checks.iter().any(was_asked)).count();
        // Files come first, since nobody may be reading the summary.
        let recorded = self.record(run);
        if asked == 0 {
            return recorded.and(Err(nothing_ran(run)));
        }
        let written = self.write_baseline.as_ref().map(|path| {
            if run.incomplete.is_some() {
                return Err(Stop::at(path.display(), "not written, since the run is incomplete"));
            }
            if !run.instabilities.is_empty() {
                return Err(Stop::at(
                    path.display(),
                    "not written, since the implementation was unstable",
                ));
            }
            baseline.update(run, scope);
            baseline.write(path).map_err(|error| Stop::at(path.display(), error))?;
            tell(&format!(
                "wrote a baseline of {}\n",
                count(baseline.cases(), "failing case")
            ));
            Ok(())
        });

        let failures = Failures::of(run, scope, &baseline);
        let exit = match run.incomplete {
            _ if failures.fail_the_run() => Exit::Fail,
            Some(_) => Exit::NoVerdict,
            None if !run.instabilities.is_empty() => Exit::NoVerdict,
            None => Exit::Pass,
        };
        let is_reserved = Certificate::of(run)
            .specs
            .iter()
            .any(|spec| spec.standing() == Standing::Incomplete && !spec.reservations.is_empty());
        let word = match exit {
            Exit::Pass if is_reserved => format!("{WARNING}incomplete{WARNING:#}"),
            Exit::Pass => format!("{GOOD}passed{GOOD:#}"),
            Exit::Fail => format!("{ERROR}failed{ERROR:#}"),
            Exit::NoVerdict => format!("{ERROR}no verdict{ERROR:#}"),
        };
        let summary = format!(
            "{}{}{}{}{word}: {} run, {}\n",
            failures.details(self.show),
            instabilities(&run.instabilities),
            scores::table(run),
            incomplete(run),
            count(asked, "case"),
            failures.counts(),
        );
        self.print(&summary)?;
        recorded.and(written.unwrap_or(Ok(()))).map(|()| exit)
    }

    /// Ends the merge of a `diff` run, which has findings in place of scores.
    pub(in crate::cli) fn conclude_differential(&self, run: &Run) -> Result<Exit, Stop> {
        if self.baseline.is_some() || self.write_baseline.is_some() {
            return Err(Stop::new(
                "these are shards of a `wirecheck diff` run, which has no baseline",
            ));
        }
        self.record(run)?;
        let findings: Vec<_> = run.specs.iter().flat_map(|spec| &spec.findings).collect();
        for Finding {
            kind,
            implementation,
            case,
            ..
        } in &findings
        {
            self.print(&block(
                &format!("{}: {} in {implementation}", kind.as_str(), case.name),
                "",
            ))?;
        }
        self.print(&instabilities(&run.instabilities))?;
        let tried = run
            .specs
            .iter()
            .filter_map(|spec| spec.tried)
            .fold(0, u64::saturating_add);
        self.print(&format!(
            "{}{} in {tried} cases\n",
            incomplete(run),
            count(findings.len(), "finding")
        ))?;
        let is_complete = run.incomplete.is_none() && run.instabilities.is_empty() && tried > 0;
        Ok(Exit::of_findings(
            findings.iter().map(|finding| finding.kind),
            is_complete,
        ))
    }

    /// Whether a record will be written.
    pub(super) fn records(&self) -> bool {
        self.out.is_some()
    }

    fn records_to_stdout(&self) -> bool {
        self.out.as_deref() == Some(Path::new("-"))
    }

    fn record(&self, run: &Run) -> Result<(), Stop> {
        match &self.out {
            Some(_) if self.records_to_stdout() => Ok(io::stdout().write_all(run.to_json()?.as_bytes())?),
            Some(path) => run.write(path).map_err(|error| Stop::at(path.display(), error)),
            None => Ok(()),
        }
    }

    fn print(&self, text: &str) -> io::Result<()> {
        if self.records_to_stdout() {
            tell(text);
            return Ok(());
        }
        anstream::stdout().write_all(text.as_bytes())
    }
}

/// The first few in full, and the rest as a count. The record has them all.
pub(in crate::cli) fn instabilities(all: &[Instability]) -> String {
    const SHOWN: usize = 5;
    if all.is_empty() {
        return String::new();
    }
    let mut out = format!(
        "{BOLD}Unstable: {} that no case causes alone{BOLD:#}\n",
        count(all.len(), "fault")
    );
    for (index, instability) in all.iter().take(SHOWN).enumerate() {
        out += &block(&instability.to_string(), "  ");
        if let (0, Instability::ProcessLost { answer, .. }) = (index, instability) {
            out += &block(answer.stderr.as_deref().unwrap_or_default(), "    stderr: ");
        }
    }
    if all.len() > SHOWN {
        out += &format!("  … and {} more\n", all.len() - SHOWN);
    }
    if all
        .iter()
        .any(|instability| matches!(instability, Instability::ProcessLost { .. }))
    {
        out +=
            "  One case may harm the next. If the adapter cannot take several lines at once,\n  add --no-pipeline.\n";
    }
    out + "\n"
}

fn incomplete(run: &Run) -> String {
    run.incomplete
        .as_ref()
        .map(|why| format!("{ERROR}incomplete{ERROR:#}:{}", block(why, " ")))
        .unwrap_or_default()
}

fn nothing_ran(run: &Run) -> Stop {
    let why = match &run.incomplete {
        Some(why) => why,
        None if run.specs.iter().any(|spec| !spec.cases.is_empty()) => {
            "every selected case needs an operation or feature that the implementation does not claim"
        }
        None if run.specs.iter().all(|spec| spec.totals.is_empty()) => "the suite has no cases",
        None => "no case is selected",
    };
    Stop::new(format_args!("nothing ran: {why}"))
}

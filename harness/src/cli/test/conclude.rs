//! From a run to its record, its summary and its exit status. `test` and `merge` end alike.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use wirecheck_reports::{Certificate, Check, Instability, Outcome, Run, Standing};

use super::baseline::Baseline;
use super::failures::{Failures, is_new};
use super::scope::Scope;
use super::{annotations, scores};
use crate::cli::causes::{self, Show};
use crate::cli::exit::{Exit, Stop, say, tell};
use crate::cli::folder::check_writable;
use crate::cli::show::{BOLD, ERROR, GOOD, WARNING};
use crate::text::{block, count, wrapped};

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
    /// Describe this many likely causes, or with `all` every failing case [default: what fits a screen]
    #[arg(long, value_name = "N", value_parser = Show::parse)]
    show: Option<Show>,
    /// Keep only the cases that fail for this cause, which a rerun command names
    #[arg(long = "cause", value_name = "ID", conflicts_with = "write_baseline")]
    causes: Vec<String>,
    /// Also print an annotation for GitHub Actions, on standard error, for each cause of the new failures
    #[arg(long)]
    github: bool,
}

fn was_asked(check: &Check) -> bool {
    !matches!(check.outcome, Outcome::Unclaimed | Outcome::NotRun | Outcome::Erratum)
}

impl Conclusion {
    /// Reads the baseline, and sees that the files can be written. Call it first, so that a long run does not end in a
    /// complaint about a file.
    pub(in crate::cli) fn prepare(&self) -> Result<Baseline, Stop> {
        let out = self.out.iter().filter(|_| !self.records_to_stdout());
        for path in out.clone().chain(&self.write_baseline) {
            check_writable(path)?;
        }
        if let Some(path) = out
            .clone()
            .find(|&out| self.baseline.iter().chain(&self.write_baseline).any(|path| path == out))
        {
            return Err(Stop::at(path.display(), "the record and the baseline need a file each"));
        }
        let holds_something = |path: &&Path| path.metadata().is_ok_and(|file| !file.is_file() || file.len() > 0);
        let path = self
            .baseline
            .as_deref()
            .or(self.write_baseline.as_deref().filter(holds_something));
        path.map_or_else(|| Ok(Baseline::default()), Baseline::read)
    }

    /// The ids of the cases that stand for the causes that will be described.
    pub(super) fn examples(&self, run: &Run, baseline: &Baseline) -> Vec<String> {
        let show = self.show.unwrap_or_default();
        let all = causes::ranked(run, show, |spec, case, check| is_new(baseline, spec, case, check));
        let (named, others): (Vec<_>, Vec<_>) = all.iter().partition(|entry| self.causes.contains(&entry.cause.id));
        let described = named.into_iter().chain(others).take(show.most());
        described.map(|entry| entry.id_of(&entry.cause.smallest())).collect()
    }

    /// What `--cause` keeps of `run`. A cause that nothing fails for keeps it all, so that no failure is hidden.
    fn narrowed<'r>(&self, run: &'r Run, baseline: &Baseline) -> Cow<'r, Run> {
        let mut run = Cow::Borrowed(run);
        for id in &self.causes {
            let all = causes::ranked(&run, Show::EveryCase, |spec, case, check| {
                is_new(baseline, spec, case, check)
            });
            let named = all.iter().filter(|entry| entry.cause.id == *id);
            let kept: HashSet<_> = named
                .flat_map(|entry| entry.cause.failures().iter().map(|failure| entry.id_of(failure)))
                .collect();
            if kept.is_empty() {
                tell(&wrapped(
                    &format!("no case fails for the cause {id} now, so none is left out"),
                    "",
                    "  ",
                ));
                break;
            }
            tell(&format!(
                "keeping only the {} of that cause\n",
                count(kept.len(), "case")
            ));
            let run = run.to_mut();
            for spec in &mut run.specs {
                spec.cases
                    .retain(|case| kept.contains(&format!("{}/{}", spec.id, case.name)));
            }
            run.filters.extend(["--cause".to_owned(), id.clone()]);
        }
        run
    }

    /// `run` as rerun commands see it. The baseline decides what a cause holds, so `--cause` must come with it.
    fn with_baseline_flag<'r>(&self, run: &'r Run) -> Cow<'r, Run> {
        let mut run = Cow::Borrowed(run);
        if let Some(path) = &self.baseline {
            run.to_mut()
                .filters
                .splice(..0, ["--baseline".to_owned(), path.display().to_string()]);
        }
        run
    }

    pub(in crate::cli) fn conclude(&self, run: &Run, scope: &Scope<'_>, mut baseline: Baseline) -> Result<Exit, Stop> {
        let run = &*self.narrowed(run, &baseline);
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
            let dropped = baseline.update(run, scope);
            baseline.write(path).map_err(|error| Stop::at(path.display(), error))?;
            dropped
                .iter()
                .for_each(|entry| tell(&wrapped(&format!("took out {entry}"), "", "  ")));
            Ok(())
        });

        let failures = Failures::of(run, scope, &baseline);
        if matches!(written, Some(Ok(()))) {
            tell(&format!(
                "wrote a baseline of {}\n",
                count(failures.known(), "failing case")
            ));
        }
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
        let (style, word) = match exit {
            Exit::Pass if is_reserved => (WARNING, "incomplete"),
            Exit::Pass => (GOOD, "passed"),
            Exit::Fail => (ERROR, "failed"),
            Exit::NoVerdict => (ERROR, "no verdict"),
        };
        let last = wrapped(
            &format!("{word}: {} run, {}", count(asked, "case"), failures.counts()),
            "",
            "  ",
        );
        let summary = [
            failures.details(&self.with_baseline_flag(run), self.show.unwrap_or_default()),
            instabilities(&run.instabilities),
            scores::table(run),
            incomplete(run),
            last.replacen(word, &format!("{style}{word}{style:#}"), 1),
        ];
        self.print(&summary.concat())?;
        if self.github {
            // Not through `tell`, which keeps any line from acting as a command.
            io::stderr().write_all(annotations::lines(&self.with_baseline_flag(run), &baseline).as_bytes())?;
        }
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
        self.print(&causes::findings(run, self.show.unwrap_or_default(), &|_| {
            String::new()
        }))?;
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
        say(text)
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
        out.extend(
            block(&instability.to_string(), "")
                .lines()
                .map(|line| wrapped(line, "  ", "    ")),
        );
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
    let Some(why) = &run.incomplete else {
        return String::new();
    };
    let text: String = block(&format!("incomplete: {why}"), "")
        .lines()
        .map(|line| wrapped(line, "", "  "))
        .collect();
    text.replacen("incomplete", &format!("{ERROR}incomplete{ERROR:#}"), 1)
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

//! `wirecheck compare`

use std::path::PathBuf;

use anstyle::Style;
use clap::Args;
use wirecheck_reports::{Change, ChangeKind, Check, Comparison, Outcome, Run};
use wirecheck_suites::Level;

use super::exit::{Exit, Stop, say};
use super::report::read;
use super::show::{BOLD, ERROR, GOOD, WARNING};
use crate::text::{count, visible};

/// Show what was fixed, what regressed and what is new between two run records
#[derive(Args)]
#[command(
    after_help = "Exit status: 0 nothing regressed; 1 a check that passed no longer does; 2 that cannot be told."
)]
pub(super) struct Compare {
    /// The earlier record
    #[arg(value_name = "OLD.json")]
    old: PathBuf,
    /// The later record
    #[arg(value_name = "NEW.json")]
    new: PathBuf,
    /// List every change, not only the first 20 of each kind
    #[arg(long)]
    all: bool,
}

const LISTED: usize = 20;

const KINDS: [(ChangeKind, &str, Style); 7] = [
    (ChangeKind::Regressed, "regressed", ERROR),
    (ChangeKind::NotRerun, "passed before and not run now", WARNING),
    (ChangeKind::NewFailure, "new and failing", WARNING),
    (ChangeKind::Fixed, "fixed", GOOD),
    (ChangeKind::NewPass, "new and passing", BOLD),
    (ChangeKind::OpenAnswer, "open and answered otherwise", BOLD),
    (ChangeKind::Removed, "no longer judged", BOLD),
];

impl Compare {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let (old, new) = (read(&self.old)?, read(&self.new)?);
        let comparison = Comparison::of(&old, &new);
        if comparison.common == 0 {
            let help = "compare two records that `wirecheck test` wrote for the same spec and suite";
            return Err(Stop::new("the two runs have no case in common").with_help(Some(help.to_owned())));
        }
        say(&self.describe(&old, &new, &comparison))?;
        match [ChangeKind::Regressed, ChangeKind::NotRerun].map(|kind| comparison.of_kind(kind).count()) {
            [0, 0] => Ok(Exit::Pass),
            [0, missed] => Err(Stop::new(format_args!(
                "the new run left out {} that passed before, so a regression cannot be ruled out",
                count(missed, "check")
            ))),
            _ => Ok(Exit::Fail),
        }
    }

    fn describe(&self, old: &Run, new: &Run, comparison: &Comparison<'_>) -> String {
        let who =
            |run: &Run| visible(&format!("{} {}", run.implementation.name, run.implementation.version)).into_owned();
        let mut out = format!("{BOLD}{}{BOLD:#} -> {BOLD}{}{BOLD:#}\n", who(old), who(new));
        for id in &comparison.changed_suites {
            out += &format!(
                "The suite of {} is not the same in both, so a case may have changed.\n",
                visible(id)
            );
        }
        let mut totals = Vec::new();
        for (kind, words, style) in KINDS {
            let changes: Vec<_> = comparison.of_kind(kind).collect();
            if !changes.is_empty() || matches!(kind, ChangeKind::Regressed | ChangeKind::Fixed) {
                totals.push(format!("{} {words}", changes.len()));
            }
            if changes.is_empty() {
                continue;
            }
            out += &format!("\n{style}{} {words}{style:#}\n", changes.len());
            let listed = if self.all {
                changes.len()
            } else {
                changes.len().min(LISTED)
            };
            out.extend(changes.iter().take(listed).map(|change| entry(new, change)));
            if listed < changes.len() {
                out += &format!("  … and {} more; --all lists them\n", changes.len() - listed);
            }
        }
        format!(
            "{out}\nchecks: {}, {} still failing\n",
            totals.join(", "),
            comparison.still_failing
        )
    }
}

fn entry(new: &Run, change: &Change<'_>) -> String {
    let Change {
        kind,
        spec,
        case,
        before,
        after,
        ..
    } = change;
    let outcome = |check: &Option<&Check>| match check.map(|check| (check.outcome, &check.answer)) {
        Some((Outcome::Open, Some(answer))) => answer.status.as_str(),
        Some((outcome, _)) => outcome.as_str(),
        None => "absent",
    };
    let label = after.or(*before).map(Check::label).unwrap_or_default();
    let level = if case.level == Level::Must {
        String::new()
    } else {
        format!(", {}", case.level.as_str())
    };
    let name = format!("{}/{} ({label}{level})", spec.id, case.name);
    let line = format!("  {}: {} -> {}\n", visible(&name), outcome(before), outcome(after));
    match kind {
        ChangeKind::Regressed | ChangeKind::NewFailure if after.is_some_and(|check| check.outcome.is_failure()) => {
            format!("{line}      {}\n", new.rerun(spec, &case.name))
        }
        _ => line,
    }
}

//! What the files had in common: how many ended each way, and why.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use wirecheck_reference::Diagnostic;

use super::examined::Examined;
use crate::cli::exit::Exit;
use crate::cli::show::{self, BOLD};
use crate::text::count;

/// The causes that are listed under each heading, commonest first.
const MAX_CAUSES: usize = 10;
/// The characters of a message that stand as the example of a cause.
const EXAMPLE_CHARACTERS: usize = 100;

#[derive(Default)]
pub(super) struct Summary {
    valid: usize,
    /// Those of the valid for which a check was left out.
    partly_checked: usize,
    invalid: usize,
    without_verdict: usize,
    errors: Causes,
    refusals: Causes,
    warnings: Causes,
}

/// For each cause, the number of files that have it, and its first message.
#[derive(Default)]
struct Causes(BTreeMap<&'static str, (usize, Option<String>)>);

impl Causes {
    fn add(&mut self, cause: &'static str, example: Option<&str>) {
        let example = || example.map(|message| show::abridged(message, EXAMPLE_CHARACTERS));
        self.0.entry(cause).or_insert_with(|| (0, example())).0 += 1;
    }

    fn add_file(&mut self, diagnostics: &[Diagnostic]) {
        let mut seen = BTreeSet::new();
        for diagnostic in diagnostics
            .iter()
            .filter(|diagnostic| seen.insert(diagnostic.requirement))
        {
            self.add(diagnostic.requirement, Some(&diagnostic.message));
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, heading: &str) -> fmt::Result {
        let mut causes: Vec<_> = self.0.iter().collect();
        causes.sort_by_key(|(_, (files, _))| Reverse(*files));
        if !causes.is_empty() {
            writeln!(f, "{BOLD}{heading}{BOLD:#}")?;
        }
        for (cause, (files, example)) in causes.iter().take(MAX_CAUSES) {
            let example = example.as_ref().map(|message| format!(", such as: {message}"));
            writeln!(
                f,
                "{:>12}  {cause}{}",
                count(*files, "file"),
                example.unwrap_or_default()
            )?;
        }
        match causes.len().saturating_sub(MAX_CAUSES) {
            0 => Ok(()),
            rest => writeln!(f, "{:>12}  and {}", "…", count(rest, "rarer cause")),
        }
    }
}

impl Summary {
    pub(super) fn add(&mut self, examined: &Examined) {
        let report = &examined.report;
        match examined.exit() {
            Exit::Pass => {
                self.valid += 1;
                self.partly_checked += usize::from(!report.is_complete());
            }
            Exit::Fail => self.invalid += 1,
            Exit::NoVerdict => self.without_verdict += 1,
        }
        self.errors.add_file(&report.errors);
        self.warnings.add_file(&report.warnings);
        match &examined.no_verdict {
            Some(no_verdict) if report.unchecked.is_empty() => self.refusals.add(no_verdict.cause, None),
            Some(_) => self.refusals.add_file(&report.unchecked),
            None => {}
        }
    }

    pub(super) fn exit(&self) -> Exit {
        match (self.invalid, self.without_verdict) {
            (0, 0) => Exit::Pass,
            (_, 0) => Exit::Fail,
            _ => Exit::NoVerdict,
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.warnings.write(f, "Warnings, by cause:")?;
        self.refusals.write(f, "No verdict, by cause:")?;
        self.errors.write(f, "Errors, by cause:")?;
        let files = count(self.valid + self.invalid + self.without_verdict, "file");
        write!(f, "{files}: {} valid, {} invalid", self.valid, self.invalid)?;
        if self.without_verdict > 0 {
            write!(f, ", {} without a verdict", self.without_verdict)?;
        }
        if self.partly_checked > 0 {
            write!(f, "; {} valid only as far as checked", self.partly_checked)?;
        }
        writeln!(f)
    }
}

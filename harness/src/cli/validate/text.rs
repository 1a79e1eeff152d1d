//! Results as text for a terminal.

use std::collections::HashSet;
use std::io::{self, Write};

use wirecheck_reference::Diagnostic;

use super::examined::Examined;
use crate::cli::exit::Exit;
use crate::cli::show::{self, BOLD, ERROR, Folding, GOOD, WARNING};
use crate::text::{count, visible};

/// So many different notes are held for the end. Further ones are printed with their file.
const MAX_HELD_NOTES: usize = 100;

pub(super) struct TextPrinter {
    folding: Folding,
    /// Most notes are the same for many files, so each is printed once, at the end.
    notes: Vec<String>,
    /// The warnings in a schema that have been shown, by file, offset and requirement. Each instance repeats them.
    shown: HashSet<(String, Option<usize>, &'static str)>,
}

impl TextPrinter {
    pub(super) fn new(folding: Folding) -> Self {
        Self {
            folding,
            notes: Vec::new(),
            shown: HashSet::new(),
        }
    }

    pub(super) fn print(&mut self, out: &mut dyn Write, name: &str, examined: &Examined) -> io::Result<()> {
        let (Some(spec), report) = (examined.spec, &examined.report) else {
            return Ok(());
        };
        let is_new = |warning: &&Diagnostic| {
            let offset = warning.location.as_ref().map(|at| at.offset);
            let source = warning.source.clone();
            source.is_none_or(|source| self.shown.insert((source, offset, warning.requirement)))
        };
        let warnings: Vec<_> = report.warnings.iter().filter(is_new).collect();
        out.write_all(show::report_with(name, report, &warnings, self.folding).as_bytes())?;

        let (style, verdict, caveat) = match examined.exit() {
            Exit::Pass if report.is_complete() => (GOOD, "valid", ""),
            Exit::Pass => (GOOD, "valid", " as far as checked"),
            Exit::Fail => (ERROR, "invalid", ""),
            Exit::NoVerdict => (WARNING, "no verdict", ""),
        };
        writeln!(
            out,
            "{}: {style}{verdict}{style:#} {}{caveat}{}",
            visible(name),
            spec.info().id(),
            facts(examined)
        )?;
        for help in &examined.help {
            writeln!(out, "{BOLD}help{BOLD:#}: {}", visible(help))?;
        }
        for note in &report.notes {
            match self.notes.contains(note) {
                true => {}
                false if self.notes.len() < MAX_HELD_NOTES => self.notes.push(note.clone()),
                false => print_note(out, note)?,
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        self.notes.iter().try_for_each(|note| print_note(out, note))
    }
}

fn print_note(out: &mut dyn Write, note: &str) -> io::Result<()> {
    writeln!(out, "note: {}", visible(note))
}

/// What follows the verdict, in brackets.
fn facts(examined: &Examined) -> String {
    let report = &examined.report;
    let counted = |list: &[Diagnostic], noun| (!list.is_empty()).then(|| count(list.len(), noun));
    let also_rejected = examined.rejected_by.filter(|_| examined.exit() == Exit::Fail);
    let also_accepted = examined.valid_in.filter(|_| examined.exit() == Exit::Pass);
    let facts = [
        examined.recognised.then(|| "recognised".to_owned()),
        counted(&report.errors, "error"),
        counted(&report.unchecked, "check").map(|checks| checks + " could not be made"),
        counted(&report.warnings, "warning"),
        (report.omitted > 0).then(|| format!("{} more not shown", report.omitted)),
        also_accepted.map(|newer| format!("also valid in {}", newer.info().id())),
        also_rejected.map(|newer| format!("also invalid in {}", newer.info().id())),
    ];
    match facts.into_iter().flatten().collect::<Vec<_>>() {
        facts if facts.is_empty() => String::new(),
        facts => format!(" ({})", facts.join(", ")),
    }
}

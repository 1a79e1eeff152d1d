//! Diagnostics under their source lines.

use std::collections::HashMap;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;
use wirecheck_reference::{Diagnostic, Location, Report};

use crate::text::{count, visible};

pub(super) const ERROR: Style = AnsiColor::Red.on_default().bold();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BOLD: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();

/// The characters of a path that are shown. `--format json` gives all of it.
const PATH_CHARACTERS: usize = 300;

/// Whether warnings that cite one rule are shown as one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Folding {
    Folded,
    Listed,
}

/// The errors and warnings of the file called `name`, with its warnings folded.
pub(super) fn report(name: &str, report: &Report) -> String {
    report_with(name, report, &Vec::from_iter(&report.warnings), Folding::Folded)
}

/// The errors of the file called `name`, the checks that could not be made, and those `warnings`.
pub(super) fn report_with(name: &str, report: &Report, warnings: &[&Diagnostic], folding: Folding) -> String {
    let errors = report
        .errors
        .iter()
        .map(|error| diagnostic(name, "error", ERROR, error) + "\n");
    let unchecked = fold(&report.unchecked, folding)
        .into_iter()
        .map(|it| ("not checked", it));
    let warnings = fold(warnings.iter().copied(), folding)
        .into_iter()
        .map(|it| ("warning", it));
    let folded = unchecked.chain(warnings).map(|(severity, (first, more))| {
        let rest = (more > 0).then(|| {
            format!(
                "{} {MARGIN}={MARGIN:#} and {more} more under this rule; --all-warnings lists them\n",
                margin(first)
            )
        });
        diagnostic(name, severity, WARNING, first) + &rest.unwrap_or_default() + "\n"
    });
    let omitted = (report.omitted > 0).then(|| {
        format!(
            "… and {} more not shown; raise --max-errors to see them\n\n",
            report.omitted
        )
    });
    errors.chain(folded).chain(omitted).collect()
}

/// The first diagnostic under each rule in each file, with the number of further ones.
fn fold<'d>(all: impl IntoIterator<Item = &'d Diagnostic>, folding: Folding) -> Vec<(&'d Diagnostic, usize)> {
    let mut firsts: Vec<(&Diagnostic, usize)> = Vec::new();
    let mut positions = HashMap::new();
    for next in all {
        let position = *positions
            .entry((next.requirement, &next.source))
            .or_insert(firsts.len());
        match firsts.get_mut(position).filter(|_| folding == Folding::Folded) {
            Some((_, more)) => *more += 1,
            None => firsts.push((next, 0)),
        }
    }
    firsts
}

/// `text` made [`visible`], and cut short after so many `characters`.
pub(super) fn abridged(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", visible(&text[..end])),
        None => visible(text).into_owned(),
    }
}

/// Spaces as wide as the line number.
fn margin(diagnostic: &Diagnostic) -> String {
    " ".repeat(
        diagnostic
            .location
            .as_ref()
            .map_or(1, |location| location.line.to_string().len()),
    )
}

/// A report that has no errors, but checks that could not be made.
pub(super) fn no_verdict(name: &str, unfinished: &Report) -> String {
    let checks = count(unfinished.unchecked.len(), "check");
    format!(
        "{}{}: {WARNING}no verdict{WARNING:#} ({checks} could not be made)\n",
        report(name, unfinished),
        visible(name)
    )
}

fn diagnostic(name: &str, severity: &str, style: Style, diagnostic: &Diagnostic) -> String {
    let Diagnostic {
        category,
        path,
        message,
        requirement,
        location,
        source,
        ..
    } = diagnostic;
    let name = visible(source.as_deref().unwrap_or(name));
    let margin = margin(diagnostic);
    let position = location
        .as_ref()
        .map(|at| format!(":{}:{}", at.line, at.column))
        .unwrap_or_default();
    let pointer = if path.is_empty() {
        "the root".into()
    } else {
        abridged(path, PATH_CHARACTERS)
    };
    format!(
        "{style}{severity}[{requirement}]{style:#}: {BOLD}{}{BOLD:#}\n{margin}{MARGIN}-->{MARGIN:#} {name}{position}\n{}{margin} {MARGIN}={MARGIN:#} {category} at {pointer}\n",
        visible(message),
        location
            .as_ref()
            .map(|location| excerpt(location, &margin, style))
            .unwrap_or_default(),
    )
}

fn excerpt(location: &Location, margin: &str, style: Style) -> String {
    let Location {
        line, excerpt, mark, ..
    } = location;
    let piece = |text: Option<&str>| visible(&text.unwrap_or_default().replace('\t', "    ")).into_owned();
    let [before, marked, after] = [
        excerpt.get(..mark.start),
        excerpt.get(mark.clone()),
        excerpt.get(mark.end..),
    ]
    .map(piece);
    let (gap, carets) = (" ".repeat(before.width()), "^".repeat(marked.width().max(1)));
    format!(
        "{MARGIN}{line} |{MARGIN:#} {before}{marked}{after}\n{margin} {MARGIN}|{MARGIN:#} {gap}{style}{carets}{style:#}\n"
    )
}

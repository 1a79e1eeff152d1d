//! Diagnostics under their source lines.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;
use wirecheck_reference::{Diagnostic, Location, Report};

use crate::text::{count, visible};

pub(super) const ERROR: Style = AnsiColor::Red.on_default().bold();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BOLD: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();

/// The errors and warnings of the file called `name`.
pub(super) fn report(name: &str, report: &Report) -> String {
    let errors = report
        .errors
        .iter()
        .map(|error| diagnostic(name, "error", ERROR, error));
    let warnings = report
        .warnings
        .iter()
        .map(|warning| diagnostic(name, "warning", WARNING, warning));
    let unchecked = report
        .unchecked
        .iter()
        .map(|check| diagnostic(name, "not checked", WARNING, check));
    let omitted = (report.omitted > 0).then(|| {
        format!(
            "… and {} not shown; raise --max-errors to see them\n\n",
            count(report.omitted, "more finding")
        )
    });
    errors.chain(unchecked).chain(warnings).chain(omitted).collect()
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
    let margin = " ".repeat(location.as_ref().map_or(1, |location| location.line.to_string().len()));
    let position = location
        .as_ref()
        .map(|at| format!(":{}:{}", at.line, at.column))
        .unwrap_or_default();
    let pointer = if path.is_empty() {
        "the root".into()
    } else {
        visible(path)
    };
    format!(
        "{style}{severity}[{requirement}]{style:#}: {BOLD}{}{BOLD:#}\n{margin}{MARGIN}-->{MARGIN:#} {name}{position}\n{}{margin} {MARGIN}={MARGIN:#} {category} at {pointer}\n\n",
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

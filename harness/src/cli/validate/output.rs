//! One file's result, as text or as a line of JSON.

use serde::Serialize;
use wirecheck_reference::{Diagnostic, Refusal};

use super::examine::{Examined, edition_help};
use crate::cli::exit::remedy;
use crate::cli::show::{self, BOLD, ERROR, GOOD};
use crate::text::{count, visible};

pub(super) fn text(name: &str, examined: &Examined) -> String {
    let report = &examined.report;
    let (style, verdict) = if report.is_valid() {
        (GOOD, "valid")
    } else {
        (ERROR, "invalid")
    };
    let mut facts = Vec::new();
    facts.extend(examined.recognised.then(|| "recognised".to_owned()));
    facts.extend((!report.errors.is_empty()).then(|| count(report.errors.len(), "error")));
    facts.extend((!report.warnings.is_empty()).then(|| count(report.warnings.len(), "warning")));
    facts.extend((report.omitted > 0).then(|| format!("{} more not shown", report.omitted)));
    let facts = if facts.is_empty() {
        String::new()
    } else {
        format!(" ({})", facts.join(", "))
    };
    let help = examined
        .valid_in
        .map(|spec| format!("{BOLD}help{BOLD:#}: {}\n", edition_help(spec)))
        .unwrap_or_default();
    let spec = examined.spec.info().id();
    format!(
        "{}{}: {style}{verdict}{style:#} {spec}{facts}\n{help}",
        show::report(name, report),
        visible(name)
    )
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Line<'a> {
    file: &'a str,
    spec: Option<String>,
    /// Null when no verdict could be given.
    valid: Option<bool>,
    warnings: Vec<Entry<'a>>,
    errors: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    omitted: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    valid_in: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refusal: Option<String>,
}

#[derive(Serialize)]
struct Entry<'a> {
    category: &'a str,
    path: &'a str,
    production: &'a str,
    message: &'a str,
    requirement: &'a str,
    line: Option<usize>,
    column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
}

fn entry(diagnostic: &Diagnostic) -> Entry<'_> {
    Entry {
        category: diagnostic.category.as_str(),
        path: &diagnostic.path,
        production: &diagnostic.production,
        message: &diagnostic.message,
        requirement: diagnostic.requirement,
        line: diagnostic.location.as_ref().map(|location| location.line),
        column: diagnostic.location.as_ref().map(|location| location.column),
        source: diagnostic.source.as_deref(),
    }
}

pub(super) fn json(file: &str, result: &Result<Examined, Refusal>) -> String {
    let line = match result {
        Ok(Examined {
            spec, report, valid_in, ..
        }) => Line {
            file,
            spec: Some(spec.info().id()),
            valid: Some(report.is_valid()),
            warnings: report.warnings.iter().map(entry).collect(),
            errors: report.errors.iter().map(entry).collect(),
            omitted: Some(report.omitted).filter(|&omitted| omitted > 0),
            notes: &report.notes,
            valid_in: valid_in.map(|spec| spec.info().id()),
            refusal: None,
        },
        Err(refusal) => Line {
            file,
            refusal: Some(remedy(refusal)),
            ..Line::default()
        },
    };
    crate::text::visible_json(&serde_json::to_string(&line).unwrap_or_default())
}

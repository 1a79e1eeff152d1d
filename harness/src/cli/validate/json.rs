//! One file's result as a line of JSON.

use std::io::{self, Write};

use serde::Serialize;
use wirecheck_reference::{Diagnostic, Spec};

use super::examined::Examined;
use crate::text::visible_json;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Line<'a> {
    file: &'a str,
    spec: Option<String>,
    /// Null when no verdict could be given.
    valid: Option<bool>,
    warnings: Vec<Entry<'a>>,
    errors: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unchecked: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    omitted: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    valid_in: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    invalid_in: Option<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    help: &'a [String],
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

pub(super) fn print(out: &mut dyn Write, file: &str, examined: &Examined) -> io::Result<()> {
    let id = |spec: Option<&dyn Spec>| spec.map(|spec| spec.info().id());
    let report = &examined.report;
    let refusal = examined
        .no_verdict
        .as_ref()
        .map(|no_verdict| match &no_verdict.location {
            Some(at) => format!("{file}:{}:{}: {}", at.line, at.column, no_verdict.message),
            None => no_verdict.message.clone(),
        });
    let line = Line {
        file,
        spec: id(examined.spec),
        valid: refusal.is_none().then(|| report.is_valid()),
        warnings: report.warnings.iter().map(entry).collect(),
        errors: report.errors.iter().map(entry).collect(),
        unchecked: report.unchecked.iter().map(entry).collect(),
        omitted: Some(report.omitted).filter(|&omitted| omitted > 0),
        notes: &report.notes,
        valid_in: id(examined.valid_in),
        invalid_in: id(examined.rejected_by),
        help: &examined.help,
        refusal,
    };
    write(out, &line)?;
    writeln!(out)
}

/// Writes `value` as it goes, with the characters that could drive a terminal escaped.
pub(super) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    struct Visible;
    impl serde_json::ser::Formatter for Visible {
        fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
            out.write_all(visible_json(fragment).as_bytes())
        }
    }
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Visible))?)
}

//! The reports that are not the site.

pub(crate) mod badge;
mod earl;
mod junit;
mod markdown;

use std::io;

use crate::results::Results;

pub(crate) const JUNIT: &str = "junit.xml";
pub(crate) const EARL: &str = "earl.jsonld";
pub(crate) const SUMMARY: &str = "summary.md";
pub(crate) const MATRIX: &str = "matrix.md";

pub(crate) fn files(results: &Results<'_>) -> io::Result<Vec<(String, String)>> {
    let mut files = vec![
        (JUNIT.to_owned(), junit::render(results)?),
        (EARL.to_owned(), earl::render(results)),
        (SUMMARY.to_owned(), markdown::summary(results)),
        (MATRIX.to_owned(), markdown::matrix(results)),
    ];
    for part in &results.scores {
        files.push((badge::path(part, "svg"), badge::svg(part)));
        files.push((badge::path(part, "json"), badge::shields(part)));
    }
    Ok(files)
}

//! The reports that are not the site.

pub(crate) mod badge;
mod earl;
mod junit;
pub(crate) mod markdown;

use crate::results::{Format, Results};

pub(crate) const JUNIT: &str = "junit.xml";
pub(crate) const EARL: &str = "earl.jsonld";
pub(crate) const SUMMARY: &str = "summary.md";
pub(crate) const MATRIX: &str = "matrix.md";

/// The file of questions for the editors of `format`.
pub(crate) fn questions_path(format: &Format<'_>) -> String {
    format!("questions/{}.md", format.slug)
}

pub(crate) fn files(results: &Results<'_>) -> Vec<(String, String)> {
    let mut files = vec![
        (JUNIT.to_owned(), junit::render(results)),
        (EARL.to_owned(), earl::render(results)),
        (SUMMARY.to_owned(), markdown::summary(results)),
        (MATRIX.to_owned(), markdown::matrix(results)),
    ];
    for format in &results.formats {
        let questions = results.questions(format);
        files
            .extend((!questions.is_empty()).then(|| (questions_path(format), markdown::questions(format, &questions))));
    }
    for result in results.scored.iter().filter(|result| !result.certificate.comparison) {
        files.push((badge::path(result, "svg"), badge::svg(result)));
        files.push((badge::path(result, "json"), badge::shields(result)));
    }
    files
}

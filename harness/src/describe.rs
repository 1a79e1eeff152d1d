//! A failed case in plain text, for a terminal or a test log.

use wirecheck_model::{Answer, Aspect, Case, Catalogue, Check, Difference, ErrorPart, ExpectedError, ReportedError};

use crate::text::{block, visible, wrapped};

const INDENT: &str = "    ";

/// These parts of an expected error.
pub(crate) fn expected_error(error: &ExpectedError, parts: &[ErrorPart]) -> String {
    let spell = |part: &ErrorPart| match part {
        ErrorPart::Category if error.category.is_empty() => None,
        ErrorPart::Path if error.category.is_empty() && error.path.is_empty() => None,
        ErrorPart::Category => Some(error.category.clone()),
        ErrorPart::Path => Some(format!("at {:?}", error.path)),
        ErrorPart::Production => error.production.as_ref().map(|name| format!("in {name}")),
        _ => Some(format!("with a message like /{}/", error.message_regex)),
    };
    let words = ErrorPart::ALL
        .iter()
        .filter(|part| parts.contains(part))
        .filter_map(spell);
    words
        .chain(error.requirement.as_ref().map(|id| format!("[{id}]")))
        .collect::<Vec<_>>()
        .join(" ")
}

fn reported_error(error: &ReportedError) -> String {
    // Most formats have no categories or paths, so there is no use in saying that they are missing.
    if let (None, None, None, Some(message)) = (&error.category, &error.path, &error.production, &error.message) {
        return message.clone();
    }
    let parts = [
        Some(error.category.clone().unwrap_or_else(|| "(no category)".to_owned())),
        Some(
            error
                .path
                .as_ref()
                .map_or_else(|| "(no path)".to_owned(), |path| format!("at {path:?}")),
        ),
        error.production.as_ref().map(|name| format!("in {name}")),
    ];
    let requirement = error
        .requirement
        .as_ref()
        .map(|id| format!(" [{id}]"))
        .unwrap_or_default();
    let head: Vec<_> = parts.into_iter().flatten().collect();
    format!(
        "{}: {}{requirement}",
        head.join(" "),
        error.message.as_deref().unwrap_or("(no message)")
    )
}

/// An answer, one fact a line. It is not yet safe for a terminal: pass it through [`block`].
pub(crate) fn answer(answer: &Answer) -> String {
    let message = answer
        .message
        .as_ref()
        .map(|message| format!(": {message}"))
        .unwrap_or_default();
    let mut lines = vec![format!("{}{message}", answer.status.as_str())];
    lines.extend(
        answer
            .errors
            .iter()
            .map(|error| format!("error: {}", reported_error(error))),
    );
    lines.extend(
        answer
            .warnings
            .iter()
            .map(|warning| format!("warning: {}", reported_error(warning))),
    );
    lines.extend(
        answer
            .stderr
            .iter()
            .flat_map(|stderr| stderr.lines())
            .map(|line| format!("stderr: {line}")),
    );
    lines.join("\n")
}

/// A labelled line, or a label above several, safe for a terminal.
pub(crate) fn field(label: &str, text: &str) -> String {
    let label = visible(label);
    match text.trim_end_matches('\n') {
        "" => format!("  {label}: (empty)\n"),
        line if !line.contains('\n') => format!("  {label}:{}", block(line, " ")),
        _ => format!("  {label}:\n{}", block(text, INDENT)),
    }
}

/// Labelled prose, wrapped to the width of a terminal and safe for one.
pub(crate) fn paragraph(label: &str, text: &str) -> String {
    let text = block(&format!("{label}: {}", text.trim_end()), "");
    let line = |(index, line)| wrapped(line, if index == 0 { "  " } else { INDENT }, INDENT);
    text.lines().enumerate().map(line).collect()
}

/// The lines in which an output differs from the right one.
pub(crate) fn line_diff(texts: &Difference) -> String {
    let diff = similar::TextDiff::configure()
        .timeout(DIFF_TIME)
        .diff_lines(&texts.expected, &texts.actual);
    field(
        "diff",
        &diff
            .unified_diff()
            .header("expected", "actual")
            .missing_newline_hint(false)
            .to_string(),
    )
}

/// What `case` requires, its input, and each of `checks` that went wrong, with expected and actual.
pub(crate) fn failure<'c>(catalogue: &Catalogue, case: &Case, checks: impl IntoIterator<Item = &'c Check>) -> String {
    let mut out = String::new();
    let mut add = |label: &str, text: &str| out += &field(label, text);
    let requirements = || case.cited_ids().filter_map(|id| catalogue.requirement(id));
    for id in case.citations.iter().filter_map(|citation| citation.requirement()) {
        let summary = catalogue
            .summary(id)
            .map(|(section, summary)| format!(" ({section}) {summary}"));
        add("requirement", &format!("{id}{}", summary.unwrap_or_default()));
    }
    requirements()
        .filter_map(|entry| entry.disputed.as_ref())
        .for_each(|why| add("disputed", why));
    let is_relied_on = |id: &String| case.cites(id) || requirements().any(|entry| entry.rulings.contains(id));
    for entry in catalogue.rulings.iter().filter(|entry| is_relied_on(&entry.id)) {
        add(
            "ruling",
            &format!("{} ({})\n{}\n{}", entry.id, entry.section, entry.question, entry.ruling),
        );
    }
    if !case.purpose.is_empty() {
        add("purpose", &case.purpose);
    }
    if let Some(schema) = &case.question.schema {
        add("schema", &spelled(&schema.bytes));
    }
    add("input", &spelled(&case.question.input));
    let mut previous = None;
    for check in checks.into_iter().filter(|check| check.fails()) {
        // A wrong verdict already explains a wrong error report.
        if previous.replace(&check.operation) == Some(&check.operation) {
            continue;
        }
        let detail = check
            .detail
            .as_ref()
            .map(|detail| format!(": {detail}"))
            .unwrap_or_default();
        out += &field(&check.operation, &format!("{}{detail}", check.outcome.as_str()));
        if let Some(texts) = &check.difference {
            out += &line_diff(texts);
        } else {
            out += &field("expected", &expectation(case, check.aspect));
            out.extend(check.answer.iter().map(|given| field("actual", &answer(given))));
        }
    }
    wirecheck_reports::without_ci_commands(&out).into_owned()
}

/// Past this, `similar` settles for a coarser diff.
const DIFF_TIME: std::time::Duration = std::time::Duration::from_secs(1);

fn expectation(case: &Case, aspect: Aspect) -> String {
    let verdict = match (case.rejection().is_some(), case.may_reject()) {
        (true, _) => "rejected",
        (false, true) => "accepted or rejected",
        (false, false) => "accepted",
    };
    // Beside a wrong verdict, the errors only say where the fault is.
    let parts = if aspect == Aspect::Errors && !case.scored().is_empty() {
        case.scored()
    } else {
        &[ErrorPart::Category, ErrorPart::Path][..]
    };
    let mut lines = vec![verdict.to_owned()];
    lines.extend(
        case.errors()
            .iter()
            .map(|error| format!("error: {}", expected_error(error, parts))),
    );
    if aspect == Aspect::Errors {
        lines.extend(
            case.reference
                .warnings
                .iter()
                .map(|warning| format!("warning: {}", expected_error(warning, parts))),
        );
    }
    lines.join("\n")
}

/// Bytes as text, with those that are not UTF-8 in hexadecimal.
pub(crate) fn spelled(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}

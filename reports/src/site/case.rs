//! One case: what was asked, what the spec requires and what was answered.

use maud::{Markup, html};
use wirecheck_model::{ErrorPart, Expectation, ExpectedError, Level, Operation};

use super::diff::diff;
use super::document::{block, document, text};
use super::spot::in_document;
use super::widgets;
use crate::results::SpecResult;
use crate::text::count;
use crate::{Answer, Aspect, CaseResult, Check, Evidence, ReportedError, Spot, Status};

/// The line that stands for a closed case.
pub(super) fn summary(case: &CaseResult, tags: &Markup) -> Markup {
    summary_with(
        case,
        &html! { @if let Some(evidence) = &case.evidence { span.purpose { (text(&evidence.purpose)) } } },
        tags,
    )
}

/// The same, with something else than the case's purpose under its name.
pub(super) fn summary_with(case: &CaseResult, gist: &Markup, tags: &Markup) -> Markup {
    html! {
        summary {
            span.what { code { (text(&case.name)) } " " (gist) }
            span.tags { @if case.level != Level::Must { (widgets::level(case.level)) " " } (tags) }
        }
    }
}

/// The distinct ways in which `case` went wrong.
pub(super) fn outcomes(case: &CaseResult) -> Vec<&'static str> {
    let mut outcomes: Vec<_> = case.failed_checks().map(|check| check.outcome.as_str()).collect();
    outcomes.dedup();
    outcomes
}

/// The documents that were sent, with the faulty spot marked.
pub(super) fn question(evidence: &Evidence, spot: Option<&Spot>) -> Markup {
    let marked = |bytes, in_schema| in_document(bytes, spot.filter(|spot| spot.in_schema == in_schema));
    html! {
        div.pane {
            @if let Some(schema) = &evidence.schema { h5 { "Schema" } (marked(schema, true)) }
            h5 {
                "Input"
                span.aside {
                    " " (count(evidence.input.size(), "byte"))
                    @if let Some(kind) = &evidence.kind { ", read as " (text(kind)) }
                    @for option in &evidence.options { ", with " (text(option)) }
                }
            }
            (marked(&evidence.input, false))
            @if !evidence.catalog.is_empty() {
                details.more {
                    summary { "The catalog: " (count(evidence.catalog.len(), "document")) }
                    @for other in &evidence.catalog { (document(other)) }
                }
            }
        }
    }
}

/// A check that went wrong: expected, then actual.
pub(super) fn failed_check(case: &CaseResult, check: &Check) -> Markup {
    html! {
        div.check {
            h5 { (text(&check.label())) ": " span.bad[check.outcome.is_failure()] { (check.outcome.as_str()) } }
            (node_table_key(&check.operation))
            @if let Some(detail) = &check.detail {
                // What follows the first line of a detail is a document that the implementation wrote.
                @let (why, written) = detail.split_once('\n').unwrap_or((detail, ""));
                p { (text(why)) }
                @if !written.is_empty() { div.said { span.aside { "It wrote" } (block(written)) } }
            }
            @if let Some(texts) = &check.difference {
                p.key { del { "− expected" } " " ins { "+ actual" } }
                (diff(texts))
            } @else {
                dl.sides {
                    dt { "Expected" } dd { (expected(case, check.aspect)) }
                    @if let Some(given) = &check.answer { dt { "Actual" } dd { (answer(given)) (lacking(check, given)) } }
                }
            }
        }
    }
}

/// How to read the input of `operation`, if that is a node table and so no document of the format.
pub(super) fn node_table_key(operation: &str) -> Markup {
    html! { @if Operation::from(operation) == Operation::Deflate { (how_to_read_a_node_table()) } }
}

pub(super) fn how_to_read_a_node_table() -> Markup {
    html! {
        p.aside {
            "A graph is given as a node table: " code { "nodes" } " lists each object and array once, and "
            code { "[n]" } " inside one is an edge to node n."
        }
    }
}

/// Names the parts that every reported error lacks, since a report that looks right can fail for that alone.
fn lacking(check: &Check, given: &Answer) -> Markup {
    let lacks = |name, part: fn(&ReportedError) -> bool| (!given.errors.iter().any(part)).then_some(name);
    let parts = [
        lacks("category", |error| error.category.is_some()),
        lacks("path", |error| error.path.is_some()),
        lacks("production", |error| error.production.is_some()),
        lacks("message", |error| error.message.is_some()),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    html! {
        @if check.aspect == Aspect::Errors && given.status == Status::Rejected && !parts.is_empty() {
            p.bad { "Missing from the report: " (parts.join(", ")) }
        }
    }
}

/// What the spec requires of `case`.
pub(super) fn expected(case: &CaseResult, aspect: Aspect) -> Markup {
    let may_reject = case.evidence.as_ref().is_some_and(|evidence| evidence.may_reject);
    let evidence = case
        .evidence
        .as_ref()
        .filter(|_| case.expectation == Expectation::Invalid);
    html! {
        b {
            @match case.expectation {
                Expectation::Valid if may_reject => "accepted or rejected",
                Expectation::Valid => "accepted",
                Expectation::Invalid => "rejected",
                Expectation::Open => "the spec does not decide",
            }
        }
        @if let Some(evidence) = evidence.filter(|evidence| !evidence.expected_errors.is_empty()) {
            // Under a verdict, the errors only say where the fault is.
            @let scored = if aspect == Aspect::Errors { &evidence.scored[..] } else { &[] };
            ul.errors { @for error in &evidence.expected_errors { li { (expected_error(error, scored)) } } }
        }
    }
}

fn expected_error(error: &ExpectedError, scored: &[ErrorPart]) -> Markup {
    html! {
        (text(&error.category)) (at_path(&error.path))
        @if let Some(production) = error.production.as_ref().filter(|_| scored.contains(&ErrorPart::Production)) {
            " in " (text(production))
        }
        @if scored.contains(&ErrorPart::Message) { ", with a message like " code { (text(&error.message_regex)) } }
    }
}

fn at_path(pointer: &str) -> Markup {
    html! { @if pointer.is_empty() { " at the root" } @else { " at " code { (text(pointer)) } } }
}

/// All that an implementation said.
pub(super) fn answer(answer: &Answer) -> Markup {
    html! {
        b { (answer.status.as_str()) }
        @if !answer.errors.is_empty() || !answer.warnings.is_empty() {
            ul.errors {
                @for error in &answer.errors { li { (reported_error(error)) } }
                @for warning in &answer.warnings { li { "warning: " (reported_error(warning)) } }
            }
        }
        @let texts = [("message", &answer.message), ("output", &answer.text), ("standard error", &answer.stderr)];
        @for (label, said) in texts {
            @if let Some(said) = said { div.said { span.aside { (label) } (block(said)) } }
        }
    }
}

fn reported_error(error: &ReportedError) -> Markup {
    html! {
        @if let Some(category) = &error.category { (text(category)) }
        @if let Some(path) = &error.path { (at_path(path)) }
        @if let Some(production) = &error.production { " in " (text(production)) }
        @if let Some(message) = &error.message { " " span.message { (text(message)) } }
    }
}

/// The end of an opened case: what it rests on, the command that runs it again, and a link to itself.
pub(super) fn ending(root: &str, result: &SpecResult<'_>, case: &CaseResult, command: &str, id: &str) -> Markup {
    let citation = |id| widgets::citation(root, &result.edition, id);
    html! {
        div.ending {
            @for dispute in result.spec.disputes(case).filter_map(|entry| entry.disputed.as_ref()) {
                p.caveat { b { "Disputed. " } (text(dispute)) " The spec's text governs, so the case counts." }
            }
            @for entry in result.spec.rulings_of(case) {
                div.basis {
                    p { b { "This rests on a ruling: " } (citation(&entry.id)) " " (widgets::section(entry.into())) }
                    p.aside { (text(&entry.question)) }
                    p { (text(&entry.ruling)) }
                }
            }
            @if let Some(reproduction) = &case.reproduction { p.caveat { b { "Note: " } (text(&reproduction.to_string())) } }
            @if !command.is_empty() { h5 { "Rerun" } (widgets::copyable(command)) }
            p.cites {
                span {
                    @if !case.requirements.is_empty() { "Cites " }
                    @for id in &case.requirements {
                        (citation(id)) " " @if let Some(cited) = result.cited(id) { (widgets::section(cited)) " " }
                    }
                }
                a.permalink href={ "#" (id) } { "Link to this case" }
            }
        }
    }
}

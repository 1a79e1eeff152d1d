//! One case: what was asked, what the spec requires and what was answered.

use maud::{Markup, html};
use wirecheck_model::{ErrorPart, Expectation, ExpectedError, Level};

use super::diff::diff;
use super::document::{block, document, text};
use super::{links, widgets};
use crate::results::Part;
use crate::text::count;
use crate::{Answer, Aspect, CaseResult, Check, Evidence, ReportedError, Status};

/// The line that stands for a closed case.
pub(super) fn summary(case: &CaseResult, tags: &Markup) -> Markup {
    summary_with(
        case,
        &text(case.evidence.as_ref().map_or("", |evidence| &evidence.purpose)),
        tags,
    )
}

/// The same, with something else than the case's purpose under its name.
pub(super) fn summary_with(case: &CaseResult, gist: &Markup, tags: &Markup) -> Markup {
    html! {
        summary {
            span.what { code { (text(&case.name)) } " " span.purpose { (gist) } }
            span.tags { @if case.level != Level::Must { (widgets::level(case.level)) " " } (tags) }
        }
    }
}

/// The distinct ways in which `case` went wrong.
pub(super) fn outcomes(case: &CaseResult) -> Vec<&'static str> {
    let mut outcomes: Vec<_> = case.faults().map(|check| check.outcome.as_str()).collect();
    outcomes.dedup();
    outcomes
}

/// The requirements that `case` cites, with links if their spec has a page.
pub(super) fn citations(root: &str, part: &Part<'_>, case: &CaseResult) -> Markup {
    let page = part.edition.spec;
    let listed = |id: &String| {
        page.requirements.iter().any(|entry| entry.id == *id) || page.rulings.iter().any(|entry| entry.id == *id)
    };
    html! {
        @for id in &case.requirements {
            @if page.is_scored() && listed(id) {
                a href={ (root) (links::entry(&part.edition, id)) } { code { (text(id)) } }
            } @else {
                code { (text(id)) }
            }
            " "
        }
    }
}

/// The documents that were sent.
pub(super) fn question(evidence: &Evidence) -> Markup {
    html! {
        div.pane {
            @if let Some(schema) = &evidence.schema { h5 { "Schema" } (document(schema)) }
            h5 {
                "Input"
                span.aside {
                    " " (count(evidence.input.size(), "byte"))
                    @if let Some(kind) = &evidence.kind { ", read as " (text(kind)) }
                    @for option in &evidence.options { ", with " (text(option)) }
                }
            }
            (document(&evidence.input))
            @if !evidence.catalog.is_empty() {
                details.catalog {
                    summary { "The catalog: " (count(evidence.catalog.len(), "artifact")) }
                    @for artifact in &evidence.catalog { (document(artifact)) }
                }
            }
        }
    }
}

/// A check that went wrong: expected, then actual.
pub(super) fn fault(case: &CaseResult, check: &Check) -> Markup {
    html! {
        div.fault {
            h5 { (text(&check.label())) ": " span.bad[check.outcome.is_failure()] { (check.outcome.as_str()) } }
            @if let Some(detail) = &check.detail { p { (text(detail)) } }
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

/// The parts that no error of a judged report has. Without them it cannot match, however good its message.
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
        (text(&error.category)) (place(&error.path))
        @if let Some(production) = error.production.as_ref().filter(|_| scored.contains(&ErrorPart::Production)) {
            " in " (text(production))
        }
        @if scored.contains(&ErrorPart::Message) { ", with a message like " code { (text(&error.message_regex)) } }
    }
}

fn place(pointer: &str) -> Markup {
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
        @if let Some(path) = &error.path { (place(path)) }
        @if let Some(production) = &error.production { " in " (text(production)) }
        @if let Some(message) = &error.message { " " span.message { (text(message)) } }
    }
}

/// The end of an unfolded case: the command that runs it again, what it cites and a link to itself.
pub(super) fn ending(root: &str, part: &Part<'_>, case: &CaseResult, command: &str, id: &str) -> Markup {
    html! {
        div.ending {
            @for entry in part.spec.disputes(case) {
                p.caveat { b { "Disputed. " } (text(entry.disputed.as_deref().unwrap_or_default())) }
            }
            @for entry in part.spec.rulings_of(case) {
                p { b { "Ruling. " } (text(&entry.question)) " " (text(&entry.ruling)) }
            }
            @if let Some(reproduction) = &case.reproduction { p.caveat { "Note: " (text(&reproduction.to_string())) } }
            @if !command.is_empty() { h5 { "Rerun" } (widgets::command(command)) }
            p.cites {
                span { @if !case.requirements.is_empty() { "Cites " (citations(root, part, case)) } }
                a.permalink href={ "#" (id) } { "Link to this case" }
            }
        }
    }
}

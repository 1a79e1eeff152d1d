//! What differential runs found.

use maud::{Markup, html};

use super::causes::{self, CauseView};
use super::document::text;
use super::filter::{Menu, filter, token};
use super::layout::Page;
use super::{case, links, spot, widgets};
use crate::results::{Found, Results, SpecResult};
use crate::text::count;
use crate::{Aspect, Failure, Finding, FindingKind, shell_line};

pub(super) fn page(results: &Results<'_>) -> Page {
    let found: Vec<_> = results.found().collect();
    let specs = (found.iter()).map(|found| (found.result.edition.label(), found.result.edition.slug.clone()));
    let menus = [
        Menu::new(
            "implementation",
            "All implementations",
            found.iter().map(|found| &found.finding.implementation),
        ),
        Menu::with_values("spec", "All specs", specs),
        Menu::new("kind", "Any kind", found.iter().map(Found::kind)),
    ];
    let content = html! {
        header.intro {
            h1 { "Differential findings" }
            p.lead {
                "Generated documents on which the answers differ, each shrunk to a small one that still shows it, and \
                 grouped by likely cause. A defect breaks a MUST. At an open point the spec does not decide, and nobody \
                 fails. Findings do not enter the scores."
            }
        }
        section {
            @if results.differential.is_empty() {
                p.empty { "There is no differential run here. " code { "wirecheck diff --out" } " records one." }
            } @else if found.is_empty() {
                p.empty { "No disagreement was found." }
            } @else {
                (filter("q", "findings", &menus))
            }
            (lists("", found))
        }
        @if !results.differential.is_empty() {
            section { h2 { "What was tried" } (runs("", &results.differential.iter().collect::<Vec<_>>())) }
        }
    };
    Page {
        path: links::FINDINGS.to_owned(),
        title: "Differential findings".to_owned(),
        content,
    }
}

/// How much each differential run tried.
pub(super) fn runs(root: &str, results: &[&SpecResult<'_>]) -> Markup {
    html! {
        ul.runs {
            @for result in results {
                li {
                    (widgets::implementation(root, &result.implementation)) " on " (text(&result.edition.label())) ": "
                    (count(result.spec.findings.len(), "finding")) " in " (count(result.spec.tried.unwrap_or(0), "case"))
                    @if let Some(seed) = result.run.seed { ", seed " (seed) }
                    (widgets::caveats(result))
                }
            }
        }
    }
}

/// A list of causes for each implementation and spec, with comparisons last.
pub(super) fn lists(root: &str, mut found: Vec<Found<'_>>) -> Markup {
    let list = |found: &Found<'_>| {
        (
            found.is_comparison(),
            found.result.edition.slug.clone(),
            found.finding.implementation.clone(),
        )
    };
    found.sort_by_cached_key(|found| (list(found), found.cause.rank()));
    html! {
        @for causes in found.chunk_by(|left, right| list(left) == list(right)) {
            @let first = causes[0];
            div.group.comparisons[first.is_comparison()] {
                h3 data-context {
                    @match first.about {
                        Some(about) => a href={ (root) (links::implementation(about)) } { (text(about.name)) },
                        None => (text(&first.finding.implementation)),
                    }
                    span.version {
                        " on " (text(&first.result.edition.label())) @if first.is_comparison() { ", for comparison" }
                    }
                }
                div.panel.list { @for found in causes { (cause(root, *found)) } }
            }
        }
    }
}

/// An id that no other run's finding or cause has.
fn id(prefix: &str, found: Found<'_>, name: &str) -> String {
    let seed = found.result.run.seed.map(|seed| format!("{seed}:")).unwrap_or_default();
    let who = links::anchor(&found.finding.implementation);
    format!("{prefix}:{seed}{who}:{}", links::anchor_in(&found.result.edition, name))
}

fn cause(root: &str, found: Found<'_>) -> Markup {
    let failures = found.cause.failures();
    let view = CauseView {
        id: id("found", found, &found.cause.id),
        tags: html! {
            @if found.finding.kind != FindingKind::Defect || found.is_defect() {
                span.tag.bad[found.is_defect()].warn[found.finding.kind == FindingKind::Internal] { (found.kind()) } " "
            }
            span.count data-noun="finding" { (count(failures.len(), "finding")) }
            span.note { (count(found.cause.count(), "hit")) }
        },
        command: None,
        cases: html! {
            @for (rank, failure) in failures.iter().enumerate() {
                @if let Some(one) = failure.finding { (finding(root, found, *failure, one, rank == 0)) }
            }
        },
    };
    causes::cause(root, found.result, found.cause, &view)
}

fn finding(root: &str, found: Found<'_>, failure: Failure<'_>, finding: &Finding, is_open: bool) -> Markup {
    let (result, case) = (found.result, &finding.case);
    let id = id("finding", found, &case.name);
    let tags = html! {
        @if result.is_disputed(case) { span.tag.warn { "disputed" } " " }
        @for outcome in case::outcomes(case) { span.tag.bad[!found.is_comparison()] { (outcome) } " " }
        span.count.hits { (count(finding.hits, "hit")) }
    };
    html! {
        details.item.case id=(id) open[is_open] data-implementation=(token(&finding.implementation))
            data-spec=(result.edition.slug) data-kind=(token(found.kind()))
        {
            (case::summary_with(case, &spot::preview(failure), &tags))
            div.evidence {
                @if let Some(evidence) = &case.evidence { (case::question(evidence, spot::of(failure).as_ref())) }
                div.pane {
                    @if let Some(evidence) = &case.evidence { p.aside { (text(&evidence.purpose)) } }
                    // The answers below say all that there is to say of a wrong verdict.
                    @for check in case.failed_checks().filter(|check| finding.answers.is_empty() || check.detail.is_some()) {
                        (case::failed_check(case, check))
                    }
                    @if !finding.answers.is_empty() { (answers(finding)) }
                }
                (case::ending(root, result, case, &shell_line(&finding.replay), &id))
            }
        }
    }
}

fn answers(finding: &Finding) -> Markup {
    html! {
        h5 { "What each side answered" }
        dl.sides {
            // Where there is no reference, nothing is expected.
            @if finding.kind != FindingKind::Disagreement {
                dt { "Expected" } dd { (case::expected(&finding.case, Aspect::Verdict)) }
            }
            @for (name, given) in &finding.answers {
                dt { (text(name)) }
                dd {
                    @if let Some(outcome) = finding.outcomes.get(name).filter(|outcome| outcome.is_failure()) {
                        span.tag.bad { (outcome.as_str()) } " "
                    }
                    (case::answer(given))
                }
            }
        }
    }
}

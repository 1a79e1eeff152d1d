//! What differential runs found.

use std::cmp::Reverse;

use maud::{Markup, html};

use super::document::text;
use super::filter::{Menu, filter, token};
use super::layout::Page;
use super::{case, links, widgets};
use crate::results::{Part, Results};
use crate::text::{count, shortened};
use crate::{Aspect, Finding, FindingKind, shell_line};

/// The characters of a shrunk document that stand for its finding.
const GIST: usize = 120;

pub(super) fn page(results: &Results<'_>) -> Page {
    let found: Vec<_> = results.findings().collect();
    let menus = [
        Menu::new(
            "implementation",
            "All implementations",
            found.iter().map(|(_, finding)| &finding.implementation),
        ),
        Menu::with_values(
            "spec",
            "All specs",
            found
                .iter()
                .map(|(part, _)| (part.edition.label(), part.edition.slug.clone())),
        ),
        Menu::new(
            "kind",
            "Any kind",
            found.iter().map(|(_, finding)| finding.kind.as_str()),
        ),
    ];
    let content = html! {
        header.intro {
            h1 { "Differential findings" }
            p.lead {
                "Generated documents on which the answers differ, grouped by cause. Each is shrunk to a small document \
                 that still shows it. A defect breaks a requirement. At an open point the spec does not decide, and \
                 nobody fails. Findings do not enter the scores."
            }
        }
        section {
            @if results.searches.is_empty() {
                p.empty { "There is no differential run here. " code { "wirecheck diff --out" } " records one." }
            } @else if found.is_empty() {
                p.empty { "No disagreement was found." }
            } @else {
                (filter("q", "findings", &menus))
            }
            (lists("", results, found))
        }
        @if !results.searches.is_empty() {
            section { h2 { "What was tried" } (searches("", &results.searches.iter().collect::<Vec<_>>())) }
        }
    };
    Page {
        path: links::FINDINGS.to_owned(),
        title: "Differential findings".to_owned(),
        content,
    }
}

/// How much each differential run tried.
pub(super) fn searches(root: &str, parts: &[&Part<'_>]) -> Markup {
    html! {
        ul.searches {
            @for part in parts {
                li {
                    (widgets::subject(root, &part.subject)) " on " (text(&part.edition.label())) ": "
                    (count(part.spec.findings.len(), "finding")) " in " (count(part.spec.tried.unwrap_or(0), "case"))
                    @if let Some(seed) = part.run.seed { ", seed " (seed) }
                    (widgets::caveats(part))
                }
            }
        }
    }
}

/// A list for each implementation and spec: defects first, and of those the most often hit.
pub(super) fn lists(root: &str, results: &Results<'_>, mut found: Vec<(&Part<'_>, &Finding)>) -> Markup {
    let list = |&(part, finding): &(&Part<'_>, &Finding)| (part.edition.slug.clone(), finding.implementation.clone());
    found.sort_by_cached_key(|entry @ (_, finding)| (list(entry), finding.kind, Reverse(finding.hits)));
    html! {
        @for entries in found.chunk_by(|left, right| list(left) == list(right)) {
            div.group {
                @if let Some((part, first)) = entries.first() {
                    h3 data-context {
                        @match results.subject_of(part, first) {
                            Some(subject) => a href={ (root) (links::subject(subject)) } { (text(subject.name)) },
                            None => (text(&first.implementation)),
                        }
                        span.version { " on " (text(&part.edition.label())) }
                    }
                }
                div.panel.list { @for (part, found) in entries { (finding(root, part, found)) } }
            }
        }
    }
}

fn finding(root: &str, part: &Part<'_>, finding: &Finding) -> Markup {
    let Finding {
        kind,
        implementation,
        hits,
        case,
        answers,
        outcomes,
        replay,
    } = finding;
    let seed = part.run.seed.map(|seed| format!("{seed}:")).unwrap_or_default();
    let id = format!(
        "finding:{seed}{}:{}",
        links::anchor(implementation),
        links::anchor_in(&part.edition, &case.name)
    );
    let input = case
        .evidence
        .as_ref()
        .map(|evidence| String::from_utf8_lossy(&evidence.input.kept))
        .unwrap_or_default();
    let tags = html! {
        @if *kind == FindingKind::Defect {
            @for outcome in case::outcomes(case) { span.tag.bad { (outcome) } " " }
        } @else {
            span.tag.warn[*kind == FindingKind::Internal] { (kind.as_str()) } " "
        }
        span.count.hits { (count(*hits, "hit")) }
    };
    html! {
        details.item.case id=(id) data-implementation=(token(implementation)) data-spec=(part.edition.slug)
            data-kind=(token(kind.as_str()))
        {
            (case::summary_with(case, &html! { code { (text(&shortened(&input, GIST))) } }, &tags))
            div.evidence {
                @if let Some(evidence) = &case.evidence { (case::question(evidence)) }
                div.pane {
                    @if let Some((section, summary)) = part.summary(case.main_requirement()) {
                        h5 { (text(case.main_requirement())) " " span.aside { (text(section)) } }
                        p { (text(summary)) }
                    }
                    @if let Some(evidence) = &case.evidence { p.aside { (text(&evidence.purpose)) } }
                    // The answers below say all that there is to say of a wrong verdict.
                    @for check in case.faults().filter(|check| answers.is_empty() || check.detail.is_some()) {
                        (case::fault(case, check))
                    }
                    @if !answers.is_empty() {
                        h5 { "What each side answered" }
                        dl.sides {
                            dt { "Expected" } dd { (case::expected(case, Aspect::Verdict)) }
                            @for (name, given) in answers {
                                dt { (text(name)) }
                                dd {
                                    @if let Some(outcome) = outcomes.get(name).filter(|outcome| outcome.is_failure()) {
                                        span.tag.bad { (outcome.as_str()) } " "
                                    }
                                    (case::answer(given))
                                }
                            }
                        }
                    }
                }
                (case::ending(root, part, case, &shell_line(replay), &id))
            }
        }
    }
}

//! What differential runs found.

use std::cmp::Reverse;

use maud::{Markup, html};

use super::document::text;
use super::filter::{Menu, filter, token};
use super::layout::Page;
use super::{case, links, widgets};
use crate::results::{Part, Results};
use crate::text::count;
use crate::{Aspect, Finding, FindingKind, shell_line};

const KINDS: [(FindingKind, &str, &str); 3] = [
    (FindingKind::Defect, "Defects", "An implementation breaks a requirement."),
    (FindingKind::Open, "Open points", "The answers differ, but the spec does not decide. These fail nobody."),
    (
        FindingKind::Internal,
        "wirecheck's own faults",
        "Our generator and our reference disagree. One of them is wrong.",
    ),
];

pub(super) fn page(results: &Results<'_>) -> Page {
    let mut found: Vec<_> = results.findings().collect();
    found.sort_by_key(|(_, finding)| Reverse(finding.hits));
    let menus = [
        Menu::new("implementation", "All implementations", found.iter().map(|(_, finding)| &finding.implementation)),
        Menu::with_values(
            "spec",
            "All specs",
            found.iter().map(|(part, _)| (part.edition.label(), part.edition.slug.clone())),
        ),
        Menu::new("kind", "Any kind", found.iter().map(|(_, finding)| finding.kind.as_str())),
    ];
    let content = html! {
        header.intro {
            h1 { "Differential findings" }
            p.lead {
                "Generated documents on which the answers differ, grouped by cause. Each is shrunk to a small document \
                 that still shows it. Findings do not enter the scores."
            }
        }
        section {
            @if results.searches.is_empty() {
                p.empty { "No differential run is in this report. " code { "wirecheck diff --out" } " writes a record of one." }
            } @else if found.is_empty() {
                p.empty { "No disagreement was found." }
            } @else {
                (filter("q", "findings", &menus))
            }
            @for (kind, title, meaning) in KINDS {
                @let of_kind: Vec<_> = found.iter().filter(|(_, finding)| finding.kind == kind).collect();
                @if !of_kind.is_empty() {
                    div.group {
                        h2 { (title) }
                        p.aside { (meaning) }
                        div.panel.list { @for (part, found) in of_kind { (finding("", results, part, found)) } }
                    }
                }
            }
        }
        @if !results.searches.is_empty() {
            section { h2 { "What was tried" } (searches("", &results.searches.iter().collect::<Vec<_>>())) }
        }
    };
    Page { path: links::FINDINGS.to_owned(), title: "Differential findings".to_owned(), content }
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

pub(super) fn finding(root: &str, results: &Results<'_>, part: &Part<'_>, finding: &Finding) -> Markup {
    let Finding { kind, implementation, hits, case, answers, replay } = finding;
    let seed = part.run.seed.map(|seed| format!("{seed}:")).unwrap_or_default();
    let id = format!("finding:{seed}{}:{}", links::anchor(implementation), links::anchor_in(&part.edition, &case.name));
    let tags = html! {
        span.aside { (text(implementation)) " · " (text(&part.spec.id)) } " "
        @if *kind == FindingKind::Defect {
            @for outcome in case::outcomes(case) { span.tag.bad { (outcome) } " " }
        } @else {
            span.tag.warn[*kind == FindingKind::Internal] { (kind.as_str()) } " "
        }
        span.count { (count(*hits, "hit")) }
    };
    html! {
        details.item.case id=(id) data-implementation=(token(implementation)) data-spec=(part.edition.slug) data-kind=(token(kind.as_str())) {
            (case::summary(case, &tags))
            div.evidence {
                @if let Some(evidence) = &case.evidence { (case::question(evidence)) }
                div.pane {
                    @if let Some((section, summary)) = part.summary(case.main_requirement()) {
                        h5 { (text(case.main_requirement())) " " span.aside { (text(section)) } }
                        p { (text(summary)) }
                    }
                    // The answers below say all that there is to say of a wrong verdict.
                    @for check in case.faults().filter(|check| answers.is_empty() || check.detail.is_some()) { (case::fault(case, check)) }
                    @if !answers.is_empty() {
                        h5 { "What each side answered" }
                        dl.sides {
                            dt { "Expected" } dd { (case::expected(case, Aspect::Verdict)) }
                            @for (name, given) in answers { dt { (text(name)) } dd { (case::answer(given)) } }
                        }
                    }
                    @if let Some(subject) = results.subject_of(part, finding).filter(|_| root.is_empty()) {
                        p.aside { "More on " (widgets::subject(root, subject)) }
                    }
                }
                (case::ending(root, part, case, &shell_line(replay), &id))
            }
        }
    }
}

//! The front page: implementations by specs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use maud::{Markup, html};

use super::document::text;
use super::filter::{Menu, filter, tokens};
use super::layout::Page;
use super::{links, widgets};
use crate::results::{Edition, Part, Results};
use crate::text::{count, number};
use crate::{Aspect, Standing};

/// How many requirements are named for each spec.
const MOST_BROKEN: usize = 3;

pub(super) fn page(results: &Results<'_>) -> Page {
    let columns = results.columns();
    let checks: usize = results
        .scores
        .iter()
        .flat_map(|part| &part.spec.cases)
        .map(|case| case.checks.len())
        .sum();
    let unscored: Vec<_> = results
        .subjects
        .iter()
        .filter(|subject| results.scores_of(subject).next().is_none())
        .collect();
    let content = html! {
        header.intro {
            h1 { "Conformance results" }
            p.lead {
                (count(results.subjects.len(), "implementation"))
                @if !columns.is_empty() { ", " (count(columns.len(), "spec edition")) ", " (count(checks, "check")) }
                ". Conforming means that every MUST case of the full suite was run and passed."
                @if !results.searches.is_empty() {
                    " Differential runs add "
                    a href=(links::FINDINGS) { (count(results.findings().count(), "finding")) } "."
                }
            }
        }
        @if !columns.is_empty() { (matrix(results, &columns)) }
        @if !unscored.is_empty() {
            section {
                h2 { "Without a score" }
                ul { @for subject in unscored { li { (widgets::subject("", subject)) } } }
            }
        }
        section #specs {
            h2 { "Specs" }
            @if columns.is_empty() {
                p.empty { "No suite was run. " code { "wirecheck test --out" } " records a run." }
            }
            div.cards { @for edition in &columns { (spec(results, edition)) } }
        }
    };
    Page {
        path: links::INDEX.to_owned(),
        title: "Conformance results".to_owned(),
        content,
    }
}

fn standing_words(part: &Part<'_>) -> &'static str {
    part.certificate.words()
}

fn matrix(results: &Results<'_>, columns: &[&Edition<'_>]) -> Markup {
    let menus = [
        Menu::with_values(
            "spec",
            "All specs",
            columns.iter().map(|edition| (edition.label(), edition.slug.clone())),
        ),
        Menu::new("standing", "Any standing", results.scores.iter().map(standing_words)),
    ];
    html! {
        section #matrix aria-label="Implementations by specs" {
            (filter("q", "implementations", &menus))
            div.panel.scroll {
                table.matrix {
                    thead { tr {
                        th scope="col" { "Implementation" }
                        @for edition in columns {
                            th scope="col" { a href=(links::edition(edition)) { (heading(edition)) } }
                        }
                    } }
                    tbody {
                        @for (subject, cells) in results.matrix() {
                            @let parts = cells.iter().flatten();
                            tr.item data-spec=(tokens(parts.clone().map(|part| &part.edition.slug)))
                                data-standing=(tokens(parts.map(|part| standing_words(part))))
                            {
                                th scope="row" { (widgets::subject("", subject)) }
                                @for part in &cells { (cell(*part)) }
                            }
                        }
                    }
                }
            }
            p.legend {
                span { span.swatch.passed {} "passed" } span { span.swatch.failing {} "failed" }
                span { span.swatch {} "skipped or not run" }
                span {
                    "Figures are MUST checks on valid documents, on invalid ones and on error reports, out of all \
                     that the suite has for the operations and features claimed."
                }
            }
        }
    }
}

fn heading(edition: &Edition<'_>) -> Markup {
    let (name, version) = edition.spec.id.split_once('@').unwrap_or((&edition.spec.id, ""));
    html! { (text(name)) " " span.version { (text(version)) @if !edition.spec.built_in { " (custom suite)" } } }
}

fn cell(part: Option<&Part<'_>>) -> Markup {
    html! {
        @if let Some(part) = part {
            td {
                a.cell.faint[part.certificate.standing() == Standing::NotClaimed] href=(links::certificate(part)) {
                    span.column { (text(&part.edition.label())) " " }
                    (widgets::headline(part))
                }
            }
        } @else {
            td.none {}
        }
    }
}

/// A spec, with the requirements on which most implementations give a wrong verdict or output.
fn spec(results: &Results<'_>, edition: &Edition<'_>) -> Markup {
    let parts = results.scores_on(edition);
    let mut broken = BTreeMap::<&str, (usize, usize)>::new();
    for (id, cases) in parts.clone().flat_map(Part::faults) {
        let failed = cases.iter().filter(|case| case.fails(Aspect::Verdict)).count();
        if failed > 0 && edition.spec.requirements.iter().any(|entry| entry.id == id) {
            let (implementations, failures) = broken.entry(id).or_default();
            (*implementations, *failures) = (*implementations + 1, *failures + failed);
        }
    }
    let mut broken: Vec<_> = broken.into_iter().collect();
    broken.sort_by_key(|&(_, counts)| Reverse(counts));
    let (spec, tested) = (edition.spec, parts.count());
    html! {
        article.panel.card {
            h3 { a href=(links::edition(edition)) { (text(&edition.label())) } }
            p { (text(&spec.title)) }
            p.aside {
                (count(spec.requirements.len(), "requirement")) " · " (count(spec.rulings.len(), "ruling")) " · "
                (count(tested, "implementation"))
            }
            @if !broken.is_empty() {
                h4 { "Most often broken" }
                ul.broken {
                    @for (id, (implementations, _)) in broken.iter().take(MOST_BROKEN) {
                        li {
                            a href=(links::entry(edition, id)) { code { (text(id)) } } " "
                            span.aside { "by " (number(*implementations)) " of " (number(tested)) }
                        }
                    }
                }
            }
        }
    }
}

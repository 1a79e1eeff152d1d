//! The front page: a table of implementations for each spec.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};
use wirecheck_model::Level;

use super::document::text;
use super::filter::{Menu, filter};
use super::layout::Page;
use super::{links, scores, widgets};
use crate::results::{Edition, Format, Results, ScoreTable};
use crate::text::{count, number};
use crate::{Aspect, FindingKind};

/// How many requirements are named for each edition.
const MOST_BROKEN: usize = 3;

pub(super) fn page(results: &Results<'_>) -> Page {
    let unscored: Vec<_> = (results.implementations.iter())
        .filter(|one| results.scored_of(one).next().is_none())
        .collect();
    let menus = [Menu::new(
        "standing",
        "Any verdict",
        results.scored.iter().map(|result| result.certificate.words()),
    )];
    let content = html! {
        header.intro { h1 { "Conformance results" } p.lead { (lead(results)) } }
        section #specs aria-label="Implementations of each spec" {
            @if results.formats.is_empty() {
                p.empty { "No suite was run. " code { "wirecheck test --out" } " records a run." }
            } @else {
                @if results.formats.len() > 1 {
                    nav.chips aria-label="Specs" {
                        @for format in &results.formats { a href={ "#format:" (format.slug) } { (text(&format.title)) } }
                    }
                }
                (filter("q", "results", &menus))
                (scores::legend())
                @for format in &results.formats { (spec(results, format)) }
            }
        }
        @if !unscored.is_empty() {
            section {
                h2 { "Without a score" }
                ul { @for one in unscored { li { (widgets::implementation("", one)) } } }
            }
        }
    };
    Page {
        path: links::INDEX.to_owned(),
        title: "Conformance results".to_owned(),
        content,
    }
}

fn lead(results: &Results<'_>) -> Markup {
    let comparisons = results.implementations.iter().filter(|one| one.is_comparison()).count();
    let defects = results.found().filter(|found| found.is_defect());
    let (findings, causes) = defects.fold((0, 0), |(findings, causes), found| {
        (findings + found.cause.failures().len(), causes + 1)
    });
    let disagreements = results
        .found()
        .filter(|found| found.finding.kind == FindingKind::Disagreement);
    let disagreements: usize = disagreements.map(|found| found.cause.failures().len()).sum();
    html! {
        (count(results.implementations.len() - comparisons, "implementation"))
        @if comparisons > 0 { " and " (count(comparisons, "comparison")) }
        @if !results.formats.is_empty() { " of " (count(results.formats.len(), "spec")) }
        @if results.editions().any(|edition| edition.spec.built_in) {
            ". To conform, an implementation claims one of a spec's conformance classes, passes every MUST case for \
             all that it claims, and stays stable."
        } @else {
            ". To pass a suite, an implementation passes every MUST case for all that it claims, and stays stable."
        }
        @if !results.differential.is_empty() {
            " Generated documents show " a href=(links::FINDINGS) {
                (count(findings, "defect")) @if causes > 0 { ", from " (count(causes, "likely cause")) }
            }
            @if disagreements > 0 { " and " (count(disagreements, "disagreement")) }
            "."
        }
    }
}

fn spec(results: &Results<'_>, format: &Format<'_>) -> Markup {
    let questions = results.questions(format).len();
    html! {
        div.group.format id={ "format:" (format.slug) } {
            header {
                h2 { (text(&format.title)) }
                @if questions > 0 { a href=(links::questions(format)) { (count(questions, "question")) " for the editors" } }
            }
            @for one in &format.editions { (edition(results, one)) }
        }
    }
}

fn edition(results: &Results<'_>, edition: &Edition<'_>) -> Markup {
    let table = results.table(edition);
    let has_interop = results.interop.iter().any(|result| result.edition.slug == edition.slug);
    let requirements = edition.spec.requirements.len();
    html! {
        div.panel.group.edition {
            header {
                h3 data-context { a href=(links::edition(edition)) { (text(&edition.label())) } }
                nav.aside aria-label="More on this edition" {
                    @if requirements > 0 {
                        a href={ (links::edition(edition)) "#requirements" } { (count(requirements, "requirement")) }
                    }
                    @if has_interop {
                        a href={ (links::INTEROP) "#" (links::edition_anchor(edition)) } { "Who can read whose output" }
                    }
                }
            }
            div.scroll { (scores::table("", &table)) }
            (most_broken(edition, &table))
        }
    }
}

/// The MUST requirements on which most implementations give a wrong verdict or output. Comparisons and the reference do not count.
fn most_broken(edition: &Edition<'_>, table: &ScoreTable<'_>) -> Markup {
    let others = (table.implementations.iter()).filter(|result| !result.implementation.is_reference());
    let (tested, mut broken) = (others.clone().count(), BTreeMap::<&str, (BTreeSet<&str>, usize)>::new());
    for result in others {
        for case in result
            .spec
            .cases
            .iter()
            .filter(|case| case.level == Level::Must && case.fails(Aspect::Verdict))
        {
            let (who, cases) = broken.entry(case.main_requirement()).or_default();
            who.insert(&result.implementation.slug);
            *cases += 1;
        }
    }
    let mut broken: Vec<_> = (edition.spec.requirements.iter())
        .filter_map(|entry| broken.get(&*entry.id).map(|(who, cases)| (entry, who.len(), *cases)))
        .collect();
    broken.sort_by_key(|&(_, implementations, cases)| Reverse((implementations, cases)));
    html! {
        @if !broken.is_empty() {
            p.broken {
                span { "Most often broken:" }
                @for (entry, implementations, cases) in broken.iter().take(MOST_BROKEN) {
                    span {
                        (widgets::citation("", edition, &entry.id))
                        @if tested == 1 { " in " (count(*cases, "case")) } @else { " by " (number(*implementations)) " of " (number(tested)) }
                        @if entry.disputed.is_some() { " " span.tag.warn { "disputed" } }
                    }
                }
            }
        }
    }
}

//! An implementation's page: its certificates, and what to fix.

use std::collections::BTreeMap;

use maud::{Markup, html};
use wirecheck_model::Level;

use super::document::text;
use super::filter::{Menu, filter, tokens};
use super::layout::{Page, image};
use super::{case, findings, links, widgets};
use crate::formats::badge;
use crate::results::{Part, Results, Subject};
use crate::text::{count, number, shortened, visible};
use crate::{CaseResult, Row, Run, Standing, shell_line};

const ROOT: &str = "../";

pub(super) fn page(results: &Results<'_>, subject: &Subject<'_>) -> Page {
    let parts: Vec<_> = results.scores_of(subject).collect();
    let is_ours = |other: &Subject<'_>| other.slug == subject.slug;
    let found: Vec<_> = results
        .findings()
        .filter(|(part, finding)| results.subject_of(part, finding).is_some_and(is_ours))
        .collect();
    let searches: Vec<_> = results.searches.iter().filter(|part| is_ours(&part.subject)).collect();
    let searched = !found.is_empty() || !searches.is_empty();
    let content = html! {
        header.intro {
            p.kicker { "Implementation" }
            h1 { (text(subject.name)) " " span.version { (text(subject.version)) } }
            nav.contents aria-label="On this page" {
                @if !parts.is_empty() { a href="#failures" { "Failures" } }
                @if searched { a href="#findings" { "Differential findings" } }
                a href="#runs" { "Runs" }
            }
        }
        @for part in &parts { (certificate(part)) }
        @if !parts.is_empty() { (failures(&parts)) }
        @if searched {
            section #findings {
                h2 { "Differential findings" }
                (findings::searches(ROOT, &searches))
                (findings::lists(ROOT, results, found))
            }
        }
        section #runs { h2 { "Runs" } div.cards { @for run in &subject.runs { (provenance(run)) } } }
    };
    Page {
        path: links::subject(subject),
        title: subject.label(),
        content,
    }
}

fn certificate(part: &Part<'_>) -> Markup {
    html! {
        section.panel.certificate id={ "spec:" (part.edition.slug) } {
            header {
                div {
                    h2 { a href={ (ROOT) (links::edition(&part.edition)) } { (text(&part.edition.label())) } }
                    p.aside { (text(&part.spec.title)) }
                }
                div.badge {
                    a href={ (ROOT) (badge::path(part, "svg")) } {
                        img src=(image(&badge::svg(part))) height="20"
                            alt={ "Badge: " (visible(&part.certificate.verdict_with_classes())) };
                    }
                    a.aside href={ (ROOT) (badge::path(part, "json")) } { "Shields JSON" }
                }
            }
            (widgets::caveats(part))
            table.rows {
                @let heads = ["Operation", "Standing", "Valid", "Invalid", "SHOULD", "Open"];
                thead { tr { @for head in heads { th scope="col" { (head) } } } }
                tbody { @for scores in &part.certificate.rows { (row(scores, part.spec.built_in)) } }
            }
        }
    }
}

fn row(row: &Row, built_in: bool) -> Markup {
    let asked = row.standing() != Standing::NotClaimed;
    html! {
        tr {
            th scope="row" { (text(&row.label())) }
            td { (widgets::standing(row.standing(), built_in)) }
            @for (label, tally) in [("valid", row.valid), ("invalid", row.invalid), ("SHOULD", row.should)] {
                td { @if asked && tally.total > 0 { (widgets::score(label, tally)) } }
            }
            td.aside {
                @if asked && row.open.total > 0 {
                    span.label { "open: " }
                    (number(row.open.accepted)) " accepted, " (number(row.open.rejected)) " rejected"
                    @if row.open.accepted + row.open.rejected < row.open.total { " of " (number(row.open.total)) }
                }
            }
        }
    }
}

fn failures(parts: &[&Part<'_>]) -> Markup {
    let failing: Vec<_> = parts
        .iter()
        .map(|part| (part, part.faults()))
        .filter(|(_, groups)| !groups.is_empty())
        .collect();
    let cases = || {
        failing
            .iter()
            .flat_map(|(_, groups)| groups)
            .flat_map(|(_, cases)| cases)
    };
    let menus = [
        Menu::with_values(
            "spec",
            "All specs",
            failing
                .iter()
                .map(|(part, _)| (part.edition.label(), part.edition.slug.clone())),
        ),
        Menu::new("outcome", "Any outcome", cases().flat_map(|case| case::outcomes(case))),
        Menu::new("level", "Any level", cases().map(|case| case.level.as_str())),
        Menu::new(
            "requirement",
            "Any requirement",
            cases().flat_map(|case| &case.requirements),
        ),
    ];
    html! {
        section #failures {
            h2 { "Failures" }
            @if failing.is_empty() {
                p.empty { "No case that was run failed or was skipped." }
            } @else {
                (filter("q", "cases", &menus))
                @for (part, groups) in &failing {
                    div.group {
                        h3 { (text(&part.edition.label())) }
                        div.panel.list { @for (id, cases) in groups { (group(part, id, cases)) } }
                    }
                }
            }
        }
    }
}

fn group(part: &Part<'_>, id: &str, cases: &[&CaseResult]) -> Markup {
    let level = cases.iter().map(|case| case.level).min();
    let mut outcomes = BTreeMap::<_, usize>::new();
    for check in cases.iter().filter_map(|case| case.faults().next()) {
        *outcomes.entry(check.outcome).or_default() += 1;
    }
    let outcomes = outcomes
        .iter()
        .map(|(outcome, cases)| format!("{} {}", number(*cases), outcome.as_str()));
    html! {
        details.group id={ "group:" (links::anchor_in(&part.edition, id)) } {
            summary {
                span.what data-context {
                    @if id.is_empty() { "Cases that cite no requirement" } @else { code { (text(id)) } " " }
                    @if let Some((section, summary)) = part.summary(id) {
                        span.aside { (text(section)) } " " span.purpose { (text(summary)) }
                    }
                }
                span.tags {
                    @if let Some(level) = level.filter(|&level| level != Level::Must) { (widgets::level(level)) " " }
                    span.count { (count(cases.len(), "case")) }
                    span.note { (outcomes.collect::<Vec<_>>().join(", ")) }
                }
            }
            @for case in cases { (failure(part, case)) }
        }
    }
}

fn failure(part: &Part<'_>, case: &CaseResult) -> Markup {
    let (id, outcomes) = (links::anchor_in(&part.edition, &case.name), case::outcomes(case));
    html! {
        details.item.case id=(id) data-spec=(part.edition.slug) data-outcome=(tokens(&outcomes))
            data-level=(case.level.as_str()) data-requirement=(tokens(&case.requirements))
        {
            @let tags = html! { @for outcome in &outcomes { span.tag.bad[*outcome != "skipped"] { (outcome) } " " } };
            (case::summary(case, &tags))
            div.evidence {
                @if let Some(evidence) = &case.evidence { (case::question(evidence)) }
                div.pane { @for check in case.faults() { (case::fault(case, check)) } }
                (case::ending(ROOT, part, case, &part.run.rerun(part.spec, &case.name), &id))
            }
        }
    }
}

fn provenance(run: &Run) -> Markup {
    html! {
        dl.panel.card.sides {
            dt { "Started" } dd { (text(&run.started)) }
            dt { "Took" } dd { (number(run.milliseconds)) " ms" }
            dt { "wirecheck" } dd { (text(&run.tool)) }
            dt { "Command" }
            dd { @if run.command.is_empty() { "the built-in reference" } @else { code { (shell_line(&run.command)) } } }
            @for (label, words) in [("Flags", &run.flags), ("Filters", &run.filters)] {
                @if !words.is_empty() { dt { (label) } dd { code { (shell_line(words)) } } }
            }
            @if let Some(seed) = run.seed { dt { "Seed" } dd { (seed) } }
            @if run.specs.iter().any(|spec| spec.is_scored()) {
                dt { "Suites" }
                dd { @for spec in &run.specs { div {
                    (text(&spec.id)) " "
                    code.aside title=(visible(&spec.digest)) { (text(&shortened(&spec.digest, 12))) }
                } } }
            }
        }
    }
}

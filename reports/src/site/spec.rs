//! A spec's page: which requirements implementations get wrong, and where they split.

use std::collections::HashMap;

use maud::{Markup, html};
use wirecheck_model::Expectation;

use super::document::text;
use super::filter::{Menu, filter, tokens};
use super::layout::Page;
use super::{links, rulings, widgets};
use crate::results::{Edition, Part, Results};
use crate::text::{count, number};
use crate::{Aspect, CaseResult, Outcome, RequirementEntry};

const ROOT: &str = "../";

/// What one implementation did with the decided cases that cite one requirement.
#[derive(Clone, Copy, Default)]
struct Showing {
    passed: u32,
    /// With a wrong verdict or output.
    failed: u32,
    /// With the right verdict, and a wrong error report.
    misreported: u32,
    unclaimed: u32,
}

impl Showing {
    fn count(&mut self, case: &CaseResult) {
        let all = |outcomes: &[Outcome]| case.checks.iter().all(|check| outcomes.contains(&check.outcome));
        if case.fails(Aspect::Verdict) {
            self.failed += 1;
        } else if case.fails(Aspect::Errors) {
            self.misreported += 1;
        } else if all(&[Outcome::Unclaimed]) {
            self.unclaimed += 1;
        } else if all(&[Outcome::Passed, Outcome::Unclaimed, Outcome::Erratum]) {
            self.passed += 1;
        }
    }

    fn has_failures(self) -> bool {
        self.failed + self.misreported > 0
    }
}

struct Column<'a> {
    part: &'a Part<'a>,
    showings: HashMap<&'a str, Showing>,
}

impl<'a> Column<'a> {
    fn new(part: &'a Part<'a>) -> Self {
        let mut showings = HashMap::<_, Showing>::new();
        for case in part
            .spec
            .cases
            .iter()
            .filter(|case| case.expectation != Expectation::Open)
        {
            case.requirements
                .iter()
                .for_each(|id| showings.entry(&**id).or_default().count(case));
        }
        Self { part, showings }
    }

    fn showing(&self, id: &str) -> Showing {
        self.showings.get(id).copied().unwrap_or_default()
    }
}

pub(super) fn page(results: &Results<'_>, edition: &Edition<'_>) -> Page {
    let parts: Vec<_> = results.scores_on(edition).collect();
    let columns: Vec<_> = parts.iter().map(|part| Column::new(part)).collect();
    let spec = edition.spec;
    let having = |wanted: &str| {
        spec.requirements
            .iter()
            .filter(|entry| states(entry, &columns).contains(&wanted))
            .count()
    };
    let menus = [
        Menu::new(
            "state",
            "Any state",
            spec.requirements.iter().flat_map(|entry| states(entry, &columns)),
        ),
        Menu::new(
            "level",
            "Any level",
            spec.requirements.iter().map(|entry| entry.level.as_str()),
        ),
    ];
    let content = html! {
        header.intro {
            p.kicker { "Spec" }
            h1 { (text(&edition.label())) }
            p.lead { (text(&spec.title)) }
            (widgets::figures(&[
                (spec.requirements.len(), "requirements"),
                (having(BOTH_SIDES), BOTH_SIDES),
                (having(ONE_SIDE), ONE_SIDE),
                (having(UNTESTED), UNTESTED),
                (having(BROKEN), BROKEN),
                (spec.rulings.len(), "rulings"),
            ]))
            nav.contents aria-label="On this page" {
                a href="#requirements" { "Requirements" }
                a href="#rulings" { "Rulings" }
            }
        }
        section.cards.narrow aria-label="Implementations" {
            @for part in &parts {
                article.panel.card { h3 { (widgets::subject(ROOT, &part.subject)) } (widgets::headline(part)) }
            }
        }
        section #requirements {
            h2 { "Requirements" }
            (filter("q", "requirements", &menus))
            div.panel.scroll.group {
                table.requirements {
                    thead { tr {
                        th scope="col" { "Requirement" }
                        th scope="col" { "Cases" }
                        @for part in &parts { th scope="col" { (widgets::subject(ROOT, &part.subject)) } }
                    } }
                    tbody { @for entry in &spec.requirements { (row(entry, &columns)) } }
                }
            }
        }
        (rulings::section(edition, &parts))
    };
    Page {
        path: links::edition(edition),
        title: edition.label(),
        content,
    }
}

const BOTH_SIDES: &str = "tested on both sides";
const ONE_SIDE: &str = "tested on one side";
const UNTESTED: &str = "without a case";
const BROKEN: &str = "broken by someone";
const MISREPORTED: &str = "misreported by someone";

fn states(entry: &RequirementEntry, columns: &[Column<'_>]) -> Vec<&'static str> {
    let coverage = match (entry.cases.valid, entry.cases.invalid) {
        (0, 0) => UNTESTED,
        (0, _) | (_, 0) => ONE_SIDE,
        _ => BOTH_SIDES,
    };
    let showings = || columns.iter().map(|column| column.showing(&entry.id));
    let broken = showings().any(|showing| showing.failed > 0).then_some(BROKEN);
    let misreported = showings().any(|showing| showing.misreported > 0).then_some(MISREPORTED);
    [coverage].into_iter().chain(broken).chain(misreported).collect()
}

fn row(entry: &RequirementEntry, columns: &[Column<'_>]) -> Markup {
    let id = links::entry_anchor(&entry.id);
    html! {
        tr.item id=(id) data-state=(tokens(states(entry, columns))) data-level=(entry.level.as_str()) {
            th scope="row" {
                a href={ "#" (id) } { code { (text(&entry.id)) } } " " (widgets::level(entry.level)) " "
                span.aside { (text(&entry.section)) } " "
                span.purpose { (text(&entry.summary)) }
                @if let Some(reason) = &entry.reason { span.note { "Not tested on both sides: " (text(reason)) } }
            }
            td.aside.coverage {
                @for (cases, side) in [(entry.cases.valid, "valid"), (entry.cases.invalid, "invalid")] {
                    @if cases > 0 { span { (number(cases)) " " (side) } " " }
                }
            }
            @for column in columns { td { (cell(column, &entry.id)) } }
        }
    }
}

fn cell(column: &Column<'_>, id: &str) -> Markup {
    let showing @ Showing {
        passed,
        failed,
        misreported,
        unclaimed,
    } = column.showing(id);
    let total = column
        .part
        .requirement(id)
        .map_or(0, |entry| u64::from(entry.cases.valid) + u64::from(entry.cases.invalid));
    let claimed = total.saturating_sub(unclaimed.into());
    html! {
        @if total > 0 || showing.has_failures() {
            span.column { (text(&column.part.subject.label())) " " }
            @if showing.has_failures() {
                a.result href={ (ROOT) (links::failures(column.part, id)) } {
                    @if failed > 0 { span.bad { "✗ fails " (number(failed)) " of " (number(claimed)) } " " }
                    @if misreported > 0 { span.warn { "△ " (count(misreported, "wrong report")) } }
                }
            } @else if u64::from(passed) == total {
                span.good { "✓ passes" }
            } @else if claimed == 0 {
                span.muted { "– not claimed" }
            } @else if u64::from(passed) == claimed {
                span.good { "✓ passes the " (number(passed)) " claimed" }
            } @else {
                span.warn { "◐ " (number(passed)) " of " (number(claimed)) " answered" }
            }
        }
    }
}

//! The table of an edition's requirements, with how each implementation does on each.

use std::collections::HashMap;

use maud::{Markup, html};
use wirecheck_model::Expectation;

use super::document::text;
use super::filter::{Menu, filter, tokens};
use super::{links, widgets};
use crate::results::{Edition, ScoreTable, SpecResult};
use crate::text::{count, number};
use crate::{Aspect, CaseResult, Outcome, RequirementEntry};

const ROOT: &str = "../";
const BOTH_SIDES: &str = "tested on both sides";
const ONE_SIDE: &str = "tested on one side";
const UNTESTED: &str = "without a case";
const BROKEN: &str = "broken by someone";
const MISREPORTED: &str = "misreported by someone";
const DISPUTED: &str = "disputed";

/// What one implementation did with the decided cases that cite one requirement.
#[derive(Clone, Copy, Default)]
struct CaseCounts {
    passed: u32,
    /// With a wrong verdict or output.
    failed: u32,
    /// With the right verdict, and a wrong error report.
    misreported: u32,
    unclaimed: u32,
}

impl CaseCounts {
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
}

/// One implementation's counts, by requirement.
struct Column<'a> {
    result: &'a SpecResult<'a>,
    counts: HashMap<&'a str, CaseCounts>,
}

impl<'a> Column<'a> {
    fn new(result: &'a SpecResult<'a>) -> Self {
        let mut counts = HashMap::<_, CaseCounts>::new();
        for case in result
            .spec
            .cases
            .iter()
            .filter(|case| case.expectation != Expectation::Open)
        {
            case.requirements
                .iter()
                .for_each(|id| counts.entry(&**id).or_default().count(case));
        }
        Self { result, counts }
    }

    fn counts(&self, id: &str) -> CaseCounts {
        self.counts.get(id).copied().unwrap_or_default()
    }

    fn cell(&self, id: &str) -> Markup {
        let CaseCounts {
            passed,
            failed,
            misreported,
            unclaimed,
        } = self.counts(id);
        let cases = |entry: &RequirementEntry| u64::from(entry.cases.valid) + u64::from(entry.cases.invalid);
        let total = self.result.requirement(id).map_or(0, cases);
        let claimed = total.saturating_sub(unclaimed.into());
        let [good, bad, passes, fails] = match self.result.certificate.comparison {
            true => ["muted", "muted", "agrees", "differs in "],
            false => ["good", "bad", "✓ passes", "✗ fails "],
        };
        html! {
            @if failed > 0 || misreported > 0 {
                a.result href={ (ROOT) (links::failures(self.result, id)) } {
                    @if failed > 0 { span.(bad) { (fails) (number(failed)) " of " (number(claimed)) } " " }
                    @if misreported > 0 { span.warn { (count(misreported, "wrong report")) } }
                }
            } @else if total == 0 {
            } @else if u64::from(passed) == total {
                span.(good) { (passes) }
            } @else if claimed == 0 {
                span.muted { "not claimed" }
            } @else if u64::from(passed) == claimed {
                span.(good) { (passes) " (" (number(passed)) " claimed)" }
            } @else {
                span.warn { (number(passed)) " of " (number(claimed)) " answered" }
            }
        }
    }
}

pub(super) struct RequirementTable<'a> {
    edition: &'a Edition<'a>,
    columns: Vec<Column<'a>>,
}

impl<'a> RequirementTable<'a> {
    pub(super) fn new(edition: &'a Edition<'a>, table: &ScoreTable<'a>) -> Self {
        Self {
            edition,
            columns: table.all().map(Column::new).collect(),
        }
    }

    /// How many requirements are in each state.
    pub(super) fn figures(&self) -> Markup {
        let spec = self.edition.spec;
        let having = |state| {
            (
                spec.requirements
                    .iter()
                    .filter(|entry| self.states(entry).contains(&state))
                    .count(),
                state,
            )
        };
        let states = [BOTH_SIDES, ONE_SIDE, UNTESTED, BROKEN].map(having);
        widgets::figures(
            &[
                &[(spec.requirements.len(), "requirements")],
                &states[..],
                &[(spec.rulings.len(), "rulings")],
            ]
            .concat(),
        )
    }

    pub(super) fn section(&self) -> Markup {
        let entries = &self.edition.spec.requirements;
        let menus = [
            Menu::new(
                "state",
                "Any state",
                entries.iter().flat_map(|entry| self.states(entry)),
            ),
            Menu::new("level", "Any level", entries.iter().map(|entry| entry.level.as_str())),
        ];
        html! {
            section #requirements {
                h2 { "Requirements" }
                (filter("q", "requirements", &menus))
                div.panel.scroll.group { table.requirements {
                    thead { tr {
                        th scope="col" { "Requirement" }
                        th scope="col" { "Cases" }
                        @for column in &self.columns { (widgets::column_head(ROOT, column.result)) }
                    } }
                    tbody { @for entry in entries { (self.row(entry)) } }
                } }
            }
        }
    }

    /// The choices of the menu of states that list `entry`. A comparison breaks nothing.
    fn states(&self, entry: &RequirementEntry) -> Vec<&'static str> {
        let coverage = match (entry.cases.valid, entry.cases.invalid) {
            (0, 0) => UNTESTED,
            (0, _) | (_, 0) => ONE_SIDE,
            _ => BOTH_SIDES,
        };
        let implementations = self
            .columns
            .iter()
            .filter(|column| !column.result.certificate.comparison);
        let counts = implementations.map(|column| column.counts(&entry.id));
        let broken = counts.clone().any(|counts| counts.failed > 0).then_some(BROKEN);
        let misreported = counts
            .clone()
            .any(|counts| counts.misreported > 0)
            .then_some(MISREPORTED);
        let disputed = entry.disputed.is_some().then_some(DISPUTED);
        [Some(coverage), broken, misreported, disputed]
            .into_iter()
            .flatten()
            .collect()
    }

    fn row(&self, entry: &RequirementEntry) -> Markup {
        let id = links::entry_anchor(&entry.id);
        html! {
            tr.item id=(id) data-state=(tokens(self.states(entry))) data-level=(entry.level.as_str()) {
                th scope="row" {
                    a href={ "#" (id) } { code { (text(&entry.id)) } } " " (widgets::level(entry.level)) " "
                    @if entry.disputed.is_some() { span.tag.warn { (DISPUTED) } " " }
                    (widgets::section(entry.into())) " "
                    span.purpose { (text(&entry.summary)) }
                    @if let Some(dispute) = &entry.disputed { span.note { "Disputed: " (text(dispute)) } }
                    @if !entry.rulings.is_empty() {
                        span.note { "Rests on " @for id in &entry.rulings { (widgets::citation(ROOT, self.edition, id)) " " } }
                    }
                    @if let Some(reason) = &entry.reason { span.note { "Not tested on both sides: " (text(reason)) } }
                }
                td.aside.coverage {
                    @for (cases, side) in [(entry.cases.valid, "valid"), (entry.cases.invalid, "invalid")] {
                        @if cases > 0 { span { (number(cases)) " " (side) } " " }
                    }
                }
                @for column in &self.columns { (widgets::cell(&column.result.implementation.label(), &column.cell(&entry.id))) }
            }
        }
    }
}

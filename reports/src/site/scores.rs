//! The table of the implementations of one edition.

use maud::{Markup, html};

use super::document::text;
use super::filter::token;
use super::{links, widgets};
use crate::results::{CORE_SCORES, ScoreTable, SpecResult};
use crate::text::number;

const FEATURES: &str = "Optional features";
const FAILURES: &str = "Failures";

/// Which of the columns that not every spec needs are there.
#[derive(Clone, Copy)]
struct Columns {
    scores: usize,
    features: bool,
}

pub(super) fn table(root: &str, table: &ScoreTable<'_>) -> Markup {
    let columns = Columns {
        scores: if table.has_error_reports() { 3 } else { 2 },
        features: table.has_features(),
    };
    let width = 3 + columns.scores + usize::from(columns.features);
    html! {
        table.scores {
            thead { tr {
                th scope="col" { "Implementation" }
                th scope="col" { "Verdict" }
                @for head in &CORE_SCORES[..columns.scores] { th.figure scope="col" { (head) } }
                @if columns.features { th scope="col" { (FEATURES) } }
                th scope="col" { (FAILURES) }
            } }
            tbody { @for result in &table.implementations { (row(root, result, columns)) } }
            @if !table.comparisons.is_empty() {
                tbody.comparisons.group {
                    tr.divider { th scope="rowgroup" colspan=(width) {
                        "For comparison. These never claimed to implement the spec, so they get no verdict."
                    } }
                    @for result in &table.comparisons { (row(root, result, columns)) }
                }
            }
        }
    }
}

fn row(root: &str, result: &SpecResult<'_>, columns: Columns) -> Markup {
    let failures = html! {
        @if let Some(brief) = result.failures_in_brief() {
            a.aside.brief href={ (root) (links::causes(result)) } { (brief) }
        } @else {
            span.aside { "none" }
        }
    };
    html! {
        tr.item data-standing=(token(result.certificate.words())) {
            th scope="row" {
                (widgets::implementation(root, &result.implementation))
                @if let Some(note) = result.implementation.note() { span.note { (text(note)) } }
            }
            td.wide { a.verdict href={ (root) (links::certificate(result)) } { (widgets::verdict(result)) } }
            @for (head, tally) in CORE_SCORES.iter().zip(result.core_scores()).take(columns.scores) {
                (widgets::cell(head, &widgets::score(tally)))
            }
            @if columns.features { (widgets::cell(FEATURES, &features(result))) }
            (widgets::cell(if result.certificate.comparison { "Differences" } else { FAILURES }, &failures))
        }
    }
}

fn features(result: &SpecResult<'_>) -> Markup {
    let (passed, others): (Vec<_>, Vec<_>) =
        (result.feature_scores().into_iter()).partition(|(_, tally)| tally.passed == tally.total);
    let passed: Vec<_> = passed.into_iter().map(|(name, _)| name).collect();
    html! {
        @if passed.is_empty() && others.is_empty() { span.note { "none claimed" } }
        @if !passed.is_empty() { span.feature { span.good { "passes " } (text(&passed.join(", "))) } }
        @for (name, tally) in others {
            span.feature { (text(&name)) " " span.count { b { (number(tally.passed)) } " of " (number(tally.total)) } }
        }
    }
}

pub(super) fn legend() -> Markup {
    html! {
        p.legend {
            span { span.swatch.passed {} "passed" } span { span.swatch.failing {} "failed" }
            span { span.swatch {} "skipped or not run" }
            span {
                "Figures are the MUST checks of a spec's core. A case is one check for each operation that an \
                 implementation claims, so the totals are smaller where a verdict says “only”. Only the reference is held \
                 to error reports that a spec leaves open."
            }
        }
    }
}

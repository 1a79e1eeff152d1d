//! The certificate of one implementation on one edition.

use maud::{Markup, html};

use super::document::text;
use super::layout::image;
use super::{links, widgets};
use crate::formats::badge;
use crate::results::SpecResult;
use crate::text::{number, visible};
use crate::{Row, Standing, Tally};

const HEADS: [&str; 4] = ["Valid", "Invalid", "SHOULD and MAY", "Open"];

pub(super) fn certificate(root: &str, result: &SpecResult<'_>) -> Markup {
    let certificate = &result.certificate;
    let (claimed, others): (Vec<_>, Vec<_>) =
        (certificate.rows.iter()).partition(|row| row.standing() != Standing::NotClaimed);
    let others: Vec<_> = others.into_iter().map(Row::label).collect();
    html! {
        article.panel.certificate.comparisons[certificate.comparison] id=(links::edition_anchor(&result.edition)) {
            header {
                div {
                    h3 { a href={ (root) (links::edition(&result.edition)) } { (text(&result.edition.label())) } }
                    p.aside {
                        (text(&result.spec.title))
                        @if !certificate.classes.is_empty() && !certificate.comparison {
                            ". Conformance class claimed: " (text(&certificate.classes.join(", ")))
                        }
                    }
                }
                @if !certificate.comparison {
                    div.badge {
                        a href={ (root) (badge::path(result, "svg")) } {
                            img src=(image(&badge::svg(result))) height="20"
                                alt={ "Badge: " (visible(&certificate.verdict_with_classes())) };
                        }
                        a.aside href={ (root) (badge::path(result, "json")) } { "Shields JSON" }
                    }
                }
            }
            (widgets::caveats(result))
            @if !claimed.is_empty() {
                table.rows {
                    thead { tr { @for head in ["Operation (feature)", "Standing"].iter().chain(&HEADS) { th scope="col" { (head) } } } }
                    tbody { @for scores in claimed { (row(result, scores)) } }
                }
            }
            @if !others.is_empty() { p.unclaimed.aside { "Not claimed, so not run: " (text(&others.join(", "))) } }
        }
    }
}

fn row(result: &SpecResult<'_>, row: &Row) -> Markup {
    let scores: [Tally; 3] = [row.valid, row.invalid, row.should];
    let open = html! {
        @if row.open.total > 0 {
            span.aside {
                (number(row.open.accepted)) " accepted, " (number(row.open.rejected)) " rejected"
                @if row.open.accepted + row.open.rejected < row.open.total { " of " (number(row.open.total)) }
            }
        }
    };
    html! {
        tr {
            th scope="row" { (text(&row.label().replace('+', " + "))) }
            td { (widgets::standing(result, row.standing())) }
            @for (head, content) in HEADS.iter().zip(scores.map(widgets::score).iter().chain([&open])) {
                (widgets::cell(head, content))
            }
        }
    }
}

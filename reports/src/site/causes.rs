//! A likely cause: a line with its smallest case, which opens to its rule, its command and all its cases.

use maud::{Markup, html};
use wirecheck_model::Level;

use super::document::text;
use super::{spot, widgets};
use crate::LikelyCause;
use crate::results::SpecResult;

/// The most rules that are spelled out for one cause.
const RULES: usize = 6;

/// What differs between the cause of failures and the cause of findings.
pub(super) struct CauseView {
    pub(super) id: String,
    pub(super) tags: Markup,
    /// The command that shows all of it again, unless each case has its own.
    pub(super) command: Option<String>,
    pub(super) cases: Markup,
}

pub(super) fn cause(root: &str, result: &SpecResult<'_>, cause: &LikelyCause<'_>, view: &CauseView) -> Markup {
    let smallest = cause.smallest();
    let on_ruling = result.spec.rulings_of(smallest.case).next().is_some();
    // A generated case's purpose says only how it was made, so its rule tells more.
    let gist = match smallest.finding {
        Some(_) if smallest.is_about_no_rule() => None,
        Some(_) => result.requirement(smallest.rule()).map(|entry| &*entry.summary),
        None => smallest.case.evidence.as_ref().map(|evidence| &*evidence.purpose),
    };
    let gist = gist.unwrap_or_default();
    html! {
        details.group.cause id=(view.id) {
            summary {
                span.what {
                    span.title data-context { (text(&cause.title)) }
                    (spot::preview(smallest))
                    span.note { (text(&smallest.case.name)) @if !gist.is_empty() { ": " (text(gist)) } }
                }
                span.tags {
                    @if cause.level != Level::Must { (widgets::level(cause.level)) " " }
                    @if let Some(mark) = result.dispute_mark(cause) { span.tag.warn { (mark) } " " }
                    @if on_ruling { span.tag { "ruling" } " " }
                    (view.tags)
                }
            }
            div.about {
                @if !smallest.is_about_no_rule() { (rules(root, result, cause)) }
                @if let Some(command) = &view.command { h5 { "Rerun these cases" } (widgets::copyable(command)) }
            }
            (view.cases)
        }
    }
}

fn rules(root: &str, result: &SpecResult<'_>, cause: &LikelyCause<'_>) -> Markup {
    html! {
        @if cause.is_gathered { p.aside { "These are neighbouring rules, and each may need a fix of its own." } }
        @for id in cause.rules.iter().take(RULES) {
            p.rule {
                (widgets::citation(root, &result.edition, id))
                @if let Some(cited) = result.cited(id) { " " (widgets::section(cited)) " " span.purpose { (text(cited.summary)) } }
            }
        }
        @if cause.rules.len() > RULES { p.aside { "And " (crate::text::count(cause.rules.len() - RULES, "more rule")) "." } }
    }
}

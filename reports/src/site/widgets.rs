//! The small parts that several pages share.

use maud::{Markup, html};
use wirecheck_model::Level;

use super::document::text;
use super::links;
use crate::results::{Part, Subject};
use crate::text::number;
use crate::{Standing, Tally};

/// A standing as a sign and in words, so that colour only repeats it.
pub(super) fn standing(standing: Standing, built_in: bool) -> Markup {
    worded(standing, built_in, standing.words(built_in))
}

fn worded(standing: Standing, built_in: bool, words: &str) -> Markup {
    let tone = match standing {
        Standing::Conforming if built_in => "good",
        Standing::Conforming | Standing::NotClaimed => "muted",
        Standing::Incomplete => "warn",
        Standing::NotConforming => "bad",
    };
    html! { span.standing.(tone) { span aria-hidden="true" { (standing.sign()) " " } (words) } }
}

/// A score over its bar: solid for passed, hatched for failed, empty for the rest.
pub(super) fn score(label: &str, tally: Tally) -> Markup {
    /// The least width of a part that is not nothing, so that one failure in a thousand still shows.
    const LEAST: u64 = 4;
    let width = |part: u64| {
        if part == 0 {
            0
        } else {
            (part * 100 / tally.total.max(1)).max(LEAST)
        }
    };
    let parts = [tally.passed, tally.failed, tally.unanswered()].map(width);
    let [passed, _, rest] = parts.map(|part| part * 100 / parts.iter().sum::<u64>().max(1));
    let hint = format!(
        "{} passed, {} failed, {} not answered",
        tally.passed,
        tally.failed,
        tally.unanswered()
    );
    html! {
        span.score title=(hint) {
            span.label { (label) " " }
            span.figure { b { (number(tally.passed)) } "/" (number(tally.total)) }
            svg.bar.failing[tally.failed > 0] aria-hidden="true" {
                rect.passed width={ (passed) "%" } height="100%" {}
                @if rest > 0 { rect.rest x={ (100 - rest) "%" } width="100%" height="100%" {} }
            }
        }
    }
}

/// The standing and headline scores of `part`.
pub(super) fn headline(part: &Part<'_>) -> Markup {
    html! {
        (worded(part.certificate.standing(), part.spec.built_in, part.certificate.words()))
        @for (label, tally) in part.certificate.headline() { (score(label, tally)) }
        @if let Some(scope) = part.certificate.scope() { span.note { (text(&scope)) } }
        @if part.is_outdated() { span.note { "older suite" } }
    }
}

/// A link to an implementation's page, from a page that reaches the site's root by `root`.
pub(super) fn subject(root: &str, subject: &Subject<'_>) -> Markup {
    html! {
        a.subject href={ (root) (links::subject(subject)) } { (text(subject.name)) } " "
        span.version { (text(subject.version)) }
    }
}

/// A level. MUST is the rule, so only the others stand out.
pub(super) fn level(level: Level) -> Markup {
    html! { span.tag.warn[level != Level::Must] { (level.as_str()) } }
}

/// A shell command, to which the script adds a button that copies it.
pub(super) fn command(line: &str) -> Markup {
    html! { div.command { pre { code { (line) } } } }
}

/// Figures with their captions, in a row.
pub(super) fn figures(figures: &[(usize, &str)]) -> Markup {
    html! { dl.figures { @for (figure, caption) in figures { div { dt { (caption) } dd { (number(*figure)) } } } } }
}

/// What a reader must know before trusting the scores of `part`.
pub(super) fn caveats(part: &Part<'_>) -> Markup {
    html! { @for caveat in part.caveats() { p.caveat { (text(&caveat)) } } }
}

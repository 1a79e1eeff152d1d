//! The small parts that several pages share.

use maud::{Markup, html};
use wirecheck_model::Level;

use super::document::text;
use super::links;
use crate::results::{Agreement, Cited, Edition, Implementation, SpecResult};
use crate::text::number;
use crate::{Standing, Tally};

/// The standing of a row as a sign and in words, so that colour only repeats it.
pub(super) fn standing(result: &SpecResult<'_>, standing: Standing) -> Markup {
    worded(result, standing, result.certificate.words_for(standing))
}

/// The verdict on `result`, with the conformance class that it has earned and what it is limited to.
pub(super) fn verdict(result: &SpecResult<'_>) -> Markup {
    let (certificate, standing) = (&result.certificate, result.certificate.standing());
    let has_class = standing == Standing::Conforming && !certificate.comparison && !certificate.classes.is_empty();
    let notes = [
        has_class.then(|| format!("as {}", certificate.classes.join(", "))),
        certificate.scope(),
        result.is_outdated().then(|| "older suite".to_owned()),
    ];
    html! {
        (worded(result, standing, certificate.words()))
        @for note in notes.iter().flatten() { " " span.note { (text(note)) } }
    }
}

fn worded(result: &SpecResult<'_>, standing: Standing, words: &str) -> Markup {
    let tone = match standing {
        _ if result.certificate.comparison => return html! { span.standing.muted { (words) } },
        Standing::Conforming if !result.edition.is_custom() => "good",
        Standing::Conforming | Standing::NotClaimed => "muted",
        Standing::Incomplete => "warn",
        Standing::NotConforming => "bad",
    };
    html! { span.standing.(tone) { span aria-hidden="true" { (standing.sign()) " " } (words) } }
}

/// A score over its bar: solid for passed, hatched for failed, empty for the rest. Nothing if there was no check.
pub(super) fn score(tally: Tally) -> Markup {
    /// The least width of a part that is not nothing, so that one failure in a thousand still shows.
    const LEAST: u128 = 3;
    let width = |part: u64| match part {
        0 => 0,
        part => (u128::from(part) * 100 / u128::from(tally.total.max(1))).max(LEAST),
    };
    let parts = [tally.passed, tally.failed, tally.unanswered()].map(width);
    let [passed, _, rest] = parts.map(|part| part * 100 / parts.iter().sum::<u128>().max(1));
    html! {
        @if tally.total > 0 {
            span.score {
                span.figure { b { (number(tally.passed)) } " of " (number(tally.total)) }
                svg.bar.failing[tally.failed > 0] aria-hidden="true" {
                    rect.passed width={ (passed) "%" } height="100%" {}
                    @if rest > 0 { rect.rest x={ (100 - rest) "%" } width="100%" height="100%" {} }
                }
            }
        }
    }
}

/// A cell that names its column on a narrow screen, where a table has no head. An empty one is not shown there.
pub(super) fn cell(column: &str, content: &Markup) -> Markup {
    html! { td { @if !content.0.is_empty() { span.column { (text(column)) " " } (content) } } }
}

/// A link to an implementation's page, from a page that reaches the site's root by `root`.
pub(super) fn implementation(root: &str, implementation: &Implementation<'_>) -> Markup {
    html! {
        a href={ (root) (links::implementation(implementation)) } { (text(implementation.name)) } " "
        span.version { (text(implementation.version)) }
    }
}

/// The same as the head of a column, where comparisons and implementations stand side by side.
pub(super) fn column_head(root: &str, result: &SpecResult<'_>) -> Markup {
    html! {
        th scope="col" {
            (implementation(root, &result.implementation))
            @if result.certificate.comparison { span.note { "comparison" } }
        }
    }
}

/// The id of a requirement or ruling, as a link to its entry if the site has one.
pub(super) fn citation(root: &str, edition: &Edition<'_>, id: &str) -> Markup {
    let spec = edition.spec;
    let is_listed =
        spec.requirements.iter().any(|entry| entry.id == id) || spec.rulings.iter().any(|entry| entry.id == id);
    html! {
        @if spec.is_scored() && is_listed {
            a href={ (root) (links::entry(edition, id)) } { code { (text(id)) } }
        } @else {
            code { (text(id)) }
        }
    }
}

/// The section of a requirement or ruling, as a link to the spec if there is one.
pub(super) fn section(cited: Cited<'_>) -> Markup {
    html! {
        @match cited.link() {
            Some(link) => a.aside.outside href=(link) rel="noreferrer" {
                (text(if cited.section.is_empty() { "the spec" } else { cited.section }))
            },
            None => span.aside { (text(cited.section)) },
        }
    }
}

/// A level. MUST is the rule, so only the others stand out.
pub(super) fn level(level: Level) -> Markup {
    html! { span.tag.warn[level != Level::Must] { (level.as_str()) } }
}

pub(super) fn agreement(agreement: Agreement) -> Markup {
    html! { span.tag.warn[agreement <= Agreement::OutputsDiffer] { (agreement.as_str()) } }
}

/// Text to which the script adds a button that copies it.
pub(super) fn copyable(text: &str) -> Markup {
    html! { div.command { pre { code { (text) } } } }
}

/// Figures with their captions, in a row.
pub(super) fn figures(figures: &[(usize, &str)]) -> Markup {
    html! { dl.figures { @for (figure, caption) in figures { div { dt { (caption) } dd { (number(*figure)) } } } } }
}

/// What a reader must know before trusting the figures of `result`, with each instability of its run.
pub(super) fn caveats(result: &SpecResult<'_>) -> Markup {
    html! {
        @for caveat in result.caveats() { p.caveat { (text(&caveat)) } }
        @if !result.run.instabilities.is_empty() {
            ul.caveat.instabilities aria-label="Instabilities" {
                @for instability in &result.run.instabilities {
                    li {
                        (text(&instability.to_string()))
                        @if let crate::Instability::ProcessLost { answer, .. } = instability {
                            @if let Some(stderr) = &answer.stderr { (super::document::block(stderr)) }
                        }
                    }
                }
            }
        }
    }
}

//! The faulty spot of a failure, marked in a line of preview or in its whole document.

use maud::{Markup, html};
use wirecheck_model::Expectation;

use super::document::{document, marked_document, source};
use crate::text::{number, shortened};
use crate::{Bytes, Difference, Failure, Spot};

/// The characters of a preview: before the spot, of the spot, and after it.
const BEFORE: usize = 36;
const MARKED: usize = 72;
const AFTER: usize = 24;
/// A spot that starts further into a document than this, in bytes, would need scrolling to.
const IN_VIEW: usize = 600;

/// The faulty spot of `failure`. Where a valid or open document is refused, only the answers can point at it.
pub(super) fn of(failure: Failure<'_>) -> Option<Spot> {
    failure.spot().or_else(|| {
        let is_about_input = failure.case.expectation != Expectation::Invalid && failure.check.difference.is_none();
        let others = failure.finding.iter().flat_map(|finding| finding.answers.values());
        let evidence = failure.case.evidence.as_ref().filter(|_| is_about_input)?;
        Spot::in_answers(evidence, failure.rule(), failure.check.answer.iter().chain(others))
    })
}

/// One line that stands for a failure: its faulty spot, or else where its output goes wrong, or else its start.
pub(super) fn preview(failure: Failure<'_>) -> Markup {
    if let Some(spot) = of(failure) {
        return line(
            spot.in_schema.then_some("schema"),
            &spot.before,
            &spot.marked,
            &spot.after,
        );
    }
    if let Some([before, marked, after]) = failure.check.difference.as_ref().and_then(wrong_stretch) {
        return line(Some("output"), before, marked, after);
    }
    html! {
        @if let Some(evidence) = &failure.case.evidence {
            @let input = one_line(&String::from_utf8_lossy(&evidence.input.kept));
            code.preview {
                @if evidence.input.size() == 0 { span.aside { "an empty document" } }
                (source(&shortened(input.trim_ascii(), BEFORE + MARKED + AFTER)))
            }
        }
    }
}

/// The actual text in three parts, of which the middle one is not as expected.
fn wrong_stretch(Difference { expected, actual }: &Difference) -> Option<[&str; 3]> {
    let [before, marked, after] = super::diff::around_change(actual, expected);
    (!marked.trim_ascii().is_empty()).then_some([before, marked, after])
}

fn line(label: Option<&str>, before: &str, marked: &str, after: &str) -> Markup {
    let backwards = |text: &str| text.chars().rev().collect::<String>();
    let before = backwards(&shortened(&backwards(&one_line(before)), BEFORE));
    let marked = one_line(marked);
    html! {
        code.preview {
            @if let Some(label) = label { span.aside { (label) " " } }
            (source(&before))
            mark.spot { (source(&shortened(&marked, MARKED))) }
            @if marked.chars().count() <= MARKED { (source(&shortened(one_line(after).trim_ascii_end(), AFTER))) }
        }
    }
}

/// `text` with one space in place of each line break and the indentation after it.
fn one_line(text: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |all, line| all + " " + line.trim_start_matches(' '))
}

/// A document with `spot` marked. Of a long one, the part around the spot comes first.
pub(super) fn in_document(bytes: &Bytes, spot: Option<&Spot>) -> Markup {
    let Some(spot) = spot else { return document(bytes) };
    let whole = marked_document(bytes, spot.range.clone());
    if spot.range.start <= IN_VIEW {
        return whole;
    }
    html! {
        pre { code {
            span.aside { "around line " (number(spot.line)) "\n… " }
            (source(&spot.before)) mark.spot { (source(&spot.marked)) } (source(&spot.after))
            @if spot.range.start.saturating_add(spot.marked.len() + spot.after.len()) < bytes.size() { span.aside { " …" } }
        } }
        details.more { summary { "From its start" } (whole) }
    }
}

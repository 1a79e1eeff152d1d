//! A badge for one implementation on one spec: as an image, and as a Shields endpoint.

use maud::html;
use serde_json::json;

use crate::Standing;
use crate::results::SpecResult;
use crate::text::{shortened, visible};

pub(crate) fn path(result: &SpecResult<'_>, extension: &str) -> String {
    format!(
        "badges/{}/{}.{extension}",
        result.implementation.slug, result.edition.slug
    )
}

/// The label, the message and the message's colour, on which white text has a contrast above 4.5.
fn wording(result: &SpecResult<'_>) -> (String, String, &'static str) {
    let colour = match result.certificate.standing() {
        Standing::NotConforming => "c0362c",
        Standing::Incomplete => "946300",
        Standing::Conforming if !result.edition.is_custom() => "1a7f4b",
        Standing::Conforming | Standing::NotClaimed => "66707c",
    };
    (
        shortened(&visible(&result.spec.id), 40),
        shortened(&visible(&result.certificate.verdict_with_classes()), 90),
        colour,
    )
}

pub(super) fn shields(result: &SpecResult<'_>) -> String {
    let (label, message, colour) = wording(result);
    format!(
        "{}\n",
        json!({"schemaVersion": 1, "label": label, "message": message, "color": colour})
    )
}

pub(crate) fn svg(result: &SpecResult<'_>) -> String {
    const PADDING: usize = 7;
    let (label, message, colour) = wording(result);
    let [left, right] = [&label, &message].map(|text| width(text) + 2 * PADDING);
    let title = format!("{label}: {message}");
    let image = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(left + right) height="20" role="img" aria-label=(title) {
            title { (title) }
            clipPath id="round" { rect width=(left + right) height="20" rx="4" {} }
            g clip-path="url(#round)" {
                rect width=(left) height="20" fill="#3b424c" {}
                rect x=(left) width=(right) height="20" fill={ "#" (colour) } {}
            }
            g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11" {
                text x=(PADDING) y="14" textLength=(width(&label)) { (label) }
                text x=(left + PADDING) y="14" textLength=(width(&message)) { (message) }
            }
        }
    };
    image.into_string() + "\n"
}

/// About the width of `text` in 11-pixel Verdana. `textLength` absorbs the error.
fn width(text: &str) -> usize {
    let tenths = |character: char| match character {
        'i' | 'j' | 'l' => 31,
        ' ' | '.' | ',' | 'f' | 't' => 40,
        'r' | '-' | '(' | ')' => 49,
        'c' | 's' => 57,
        'm' | '@' | '\u{2E80}'.. => 108,
        'w' => 90,
        _ => 68,
    };
    text.chars().map(tenths).sum::<usize>().div_ceil(10)
}

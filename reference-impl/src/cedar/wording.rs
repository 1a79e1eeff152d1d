//! Parts of messages.

use std::collections::BTreeSet;

use super::edition::Edition;
use super::notation::{Invariant, Presence, Production, Shape};
use crate::sink::Quoted;

/// Says that a name belongs to another edition, if it does.
pub(super) fn of_edition(edition: Option<Edition>) -> String {
    edition
        .map(|edition| format!(" (of cedar@{edition})"))
        .unwrap_or_default()
}

pub(super) fn list<'n>(names: impl Iterator<Item = &'n str>) -> String {
    names.collect::<Vec<_>>().join(", ")
}

pub(super) fn or_else(text: String, otherwise: &str) -> String {
    if text.is_empty() { otherwise.to_owned() } else { text }
}

pub(super) fn alternatives(choices: &[&str]) -> String {
    choices
        .iter()
        .map(|choice| format!("\"{choice}\""))
        .collect::<Vec<_>>()
        .join(" or ")
}

/// The right form of a production, for a message.
pub(super) fn describe(production: &'static Production, edition: Edition) -> String {
    let name = production.name;
    match production.shape {
        Shape::Boolean => "a boolean".to_owned(),
        Shape::Count => format!("a number ({name})"),
        Shape::Text(_) if name.is_empty() => "a string".to_owned(),
        Shape::Text(_) => format!("a string ({name})"),
        Shape::Enumeration(choices) => format!("a string ({name}: {})", alternatives(choices)),
        Shape::Array { .. } if matches!(production.invariant, Some(Invariant::MultilingualString)) => {
            format!(r#"an array ({name}) such as [{{"value": "Title", "lang": "en"}}]"#)
        }
        Shape::Array { of, .. } => format!("an array of {}", of.name),
        Shape::Union { .. } => format!("an object ({name}) with a kind"),
        Shape::Object { tagged, .. } => {
            let kind = tagged.then(|| format!("\"kind\": \"{name}\""));
            let slots = production.slots(edition).map(|slot| {
                format!(
                    "\"{}\"{}: …",
                    slot.name,
                    if slot.presence == Presence::Required { "" } else { "?" }
                )
            });
            format!(
                "an object ({name}) of the form {{{}}}",
                kind.into_iter().chain(slots).collect::<Vec<_>>().join(", ")
            )
        }
    }
}

/// The choices, if there are few enough to show.
pub(super) fn few(choices: &BTreeSet<String>) -> String {
    const SHOWN: usize = 12;
    if !(1..=SHOWN).contains(&choices.len()) {
        return String::new();
    }
    let quoted: Vec<_> = choices
        .iter()
        .map(|choice| Quoted(choice.as_str()).to_string())
        .collect();
    format!(" ({})", quoted.join(", "))
}

//! Words a cause for a reader, and names it for a command line.

use wirecheck_model::ErrorPart;

use super::clue::{Clue, Symptom};
use super::failure::Failure;
use super::group::{Key, alike};
use crate::text::{count, number, shortened};
use crate::{Outcome, SpecRun};

/// The most characters of a message that a title quotes.
const QUOTED: usize = 100;
/// The most rules that a title names.
const NAMED: usize = 2;
/// The most words of a clue in an id.
const ID_WORDS: usize = 4;

/// `failures` has the smallest first, and `rules` the commonest.
pub(super) fn title(spec: &SpecRun, key: &Key<'_>, failures: &[Failure<'_>], rules: &[&str]) -> String {
    let (smallest, outcome) = (&failures[0], key.manner.outcome);
    let what = what(key, failures);
    let names: Vec<_> = rules.iter().take(NAMED).map(|id| short_name(id)).collect();
    let names = names.join(", ") + if rules.len() > NAMED { ", …" } else { "" };
    let several = |section: &str| format!("{} of {section}: {names}", count(rules.len(), "rule"));
    let rule = match &key.clue {
        Clue::Nothing => {
            let ending = smallest.ending().filter(|_| key.manner.ending.is_some());
            return what
                + &ending
                    .map(|ending| format!(": {}", shortened(ending, QUOTED)))
                    .unwrap_or_default();
        }
        Clue::Disagreement(_) => return sides(smallest),
        Clue::Said(_) => return format!("{what}: {}", shortened(smallest.said().unwrap_or_default(), QUOTED)),
        Clue::Everywhere => {
            let possible = alike(spec, smallest).max(failures.len());
            return format!("{what} ({} of {} asked)", number(failures.len()), number(possible));
        }
        Clue::Rule(id) => (*id).to_owned(),
        Clue::Section { section, .. } => return format!("Never checks {}", several(section)),
        Clue::Chapter(section) => several(section),
        Clue::Elsewhere => format!("{}: {names}", count(rules.len(), "other rule")),
    };
    match (&key.manner.symptom, outcome) {
        (Symptom::InvalidOutput, _) => format!("Writes output that breaks {rule}"),
        (_, Outcome::WronglyAccepted) => format!("Accepts documents that break {rule}"),
        (_, Outcome::Open) => format!("Differs from the reference on {rule}"),
        _ => format!("{what} under {rule}"),
    }
}

fn what(key: &Key<'_>, failures: &[Failure<'_>]) -> String {
    let words = match &key.manner.symptom {
        Symptom::ChangedValue(kind) => return format!("Changes a value in its output ({kind})"),
        Symptom::IncompleteErrors => return format!("Reports errors with no {}", or_list(&missing_parts(failures))),
        Symptom::UnmatchedError(parts) if parts.is_empty() => "Reports too few errors",
        Symptom::UnmatchedError(parts) => return format!("Reports the wrong {}", parts.join(" and ")),
        Symptom::NoOutput => "Accepts, but gives no output",
        Symptom::TwoOutputs => "Gives two outputs for one input",
        Symptom::OwnOutputRefused => "Rejects its own output",
        Symptom::UnreadableOutput => "Writes output that cannot be read",
        Symptom::InvalidOutput => "Writes invalid output",
        Symptom::LostValue => "Loses a value in its output",
        Symptom::AddedValue => "Adds a value to its output",
        Symptom::NoErrors => "Rejects without reporting an error",
        Symptom::Plain => match key.manner.outcome {
            Outcome::WronglyAccepted => "Accepts invalid documents",
            Outcome::WronglyRejected => "Rejects valid documents",
            Outcome::WrongOutput => "Writes the wrong output",
            Outcome::WrongErrors => "Reports the wrong errors",
            Outcome::Threw => "Throws",
            Outcome::Crashed => "Crashes",
            Outcome::TimedOut => "Gives no answer in time",
            Outcome::Garbled => "Breaks the protocol",
            Outcome::Skipped => "Answers \"unsupported\"",
            _ => "Answers differently",
        },
    };
    words.to_owned()
}

/// Such as `one accepted, other rejected`.
fn sides(failure: &Failure<'_>) -> String {
    let answers = failure.finding.iter().flat_map(|finding| &finding.answers);
    let sides: Vec<_> = answers
        .map(|(name, answer)| format!("{name} {}", answer.status.as_str()))
        .collect();
    format!("They answer differently: {}", shortened(&sides.join(", "), QUOTED))
}

/// The parts that the first error of any of these failures lacks.
fn missing_parts(failures: &[Failure<'_>]) -> Vec<&'static str> {
    let errors = failures
        .iter()
        .filter_map(|failure| failure.check.answer.as_ref()?.errors.first());
    let missing: Vec<_> = errors.flat_map(|error| error.missing_parts()).collect();
    let parts = ErrorPart::ALL.iter().filter(|part| missing.contains(part));
    parts.map(|part| part.as_str()).collect()
}

fn or_list(words: &[&str]) -> String {
    match words {
        [] => "detail".to_owned(),
        [only] => (*only).to_owned(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

/// Made from the key alone, so that a cause keeps its id while its cases are fixed one by one.
pub(super) fn id(key: &Key<'_>) -> String {
    let symptom = match &key.manner.symptom {
        Symptom::Plain => key.manner.outcome.as_str().to_owned(),
        Symptom::ChangedValue(kind) => format!("changed {kind}"),
        Symptom::UnmatchedError(parts) if parts.is_empty() => "too few errors".to_owned(),
        Symptom::UnmatchedError(parts) => format!("wrong {}", parts.join(" ")),
        Symptom::NoOutput => "no output".to_owned(),
        Symptom::TwoOutputs => "two outputs".to_owned(),
        Symptom::OwnOutputRefused => "rejected own output".to_owned(),
        Symptom::UnreadableOutput => "unreadable output".to_owned(),
        Symptom::InvalidOutput => "invalid output".to_owned(),
        Symptom::LostValue => "lost value".to_owned(),
        Symptom::AddedValue => "added value".to_owned(),
        Symptom::NoErrors => "no errors".to_owned(),
        Symptom::IncompleteErrors => "incomplete errors".to_owned(),
    };
    let clue = match &key.clue {
        Clue::Nothing | Clue::Everywhere => "",
        Clue::Elsewhere => "others",
        Clue::Said(gist) => gist,
        Clue::Disagreement(name) => name.rsplit('/').next().unwrap_or_default(),
        Clue::Rule(id) => short_name(id),
        Clue::Section { section, .. } | Clue::Chapter(section) => section,
    };
    let level = Some(key.manner.level).filter(|&level| level != Default::default());
    let all = words(&symptom).chain(words(clue).take(ID_WORDS));
    let all: Vec<_> = all.chain(level.map(|level| level.as_str())).collect();
    all.join("-").to_ascii_lowercase()
}

/// `date` for `json-structure.date`.
fn short_name(id: &str) -> &str {
    id.split_once('.').map_or(id, |(_, name)| name)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
}

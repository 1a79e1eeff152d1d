//! The spot that answers point at, for a case that expects no error there.

use super::Spot;
use crate::{Answer, Evidence};

impl Spot {
    /// The first path that an error or warning of `answers` gives, or else the first string that a message quotes.
    /// Those that cite the requirement or ruling `about` are tried first.
    pub(crate) fn in_answers<'a>(
        evidence: &Evidence,
        about: &str,
        answers: impl Iterator<Item = &'a Answer>,
    ) -> Option<Self> {
        let mut errors: Vec<_> = answers
            .flat_map(|answer| answer.errors.iter().chain(&answer.warnings))
            .collect();
        errors.sort_by_key(|error| error.requirement.as_deref() != Some(about));
        let mut paths = errors.iter().filter_map(|error| error.path.as_deref());
        let messages = errors.iter().filter_map(|error| error.message.as_deref());
        let mut quoted = messages.flat_map(|message| message.split(['"', '\'', '`']).skip(1).step_by(2));
        paths
            .find_map(|path| Self::at_path(evidence, path))
            .or_else(|| quoted.find_map(|string| Self::at_only_string(&evidence.input.kept, string)))
    }

    /// A string that a document has twice could be either, so it is no spot.
    fn at_only_string(text: &[u8], string: &str) -> Option<Self> {
        let wanted = format!("\"{string}\"").into_bytes();
        let mut starts = text
            .windows(wanted.len())
            .enumerate()
            .filter(|(_, window)| *window == wanted);
        let (start, _) = starts.next().filter(|_| starts.next().is_none())?;
        Some(Self::new(text, start..start + wanted.len(), false))
    }
}

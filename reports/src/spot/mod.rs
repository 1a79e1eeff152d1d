//! The part of a document that a failure is about.

mod answers;
mod pointer;

use std::ops::Range;

use serde::{Deserialize, Serialize};
use wirecheck_model::{OutputFault, is_default};

use crate::{Bytes, Cause, Check, Evidence};

/// The most bytes kept on each side of a spot, and of the spot itself.
const EXCERPT: usize = 300;

/// The part of a case's input or schema that a failure is about, with the text around it.
///
/// In the three texts, a byte that is not UTF-8 is spelled as `\xff`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Spot {
    /// Whether it is in the schema, and not in the input.
    #[serde(default, skip_serializing_if = "is_default")]
    pub in_schema: bool,
    /// Its bytes in the whole document. They may lie beyond what the record keeps of that.
    pub range: Range<usize>,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The text just before it.
    pub before: String,
    /// Its own text, or the start of that. Empty at the end of a document that stops too soon.
    pub marked: String,
    /// The text just after it. Empty if `marked` is only the start.
    pub after: String,
}

impl Spot {
    /// The spot that the evidence holds, or else the first of these that can be found: the path at which an output
    /// is wrong, that of an expected error, the end of what is JSON, and a path that the implementation gave.
    pub(crate) fn of(evidence: &Evidence, check: &Check) -> Option<Self> {
        let at = |path: &str| Self::at_path(evidence, path);
        let of_output = || match &check.cause {
            Some(Cause::WrongOutput {
                fault: OutputFault::Lost { path } | OutputFault::Changed { path, .. },
                ..
            }) => at(path),
            _ => None,
        };
        let expected = || {
            let unmatched = match &check.cause {
                Some(Cause::UnmatchedError { requirement, .. }) => requirement.as_ref(),
                _ => None,
            };
            let errors = evidence.expected_errors.iter();
            let error = errors
                .clone()
                .find(|error| unmatched.is_some() && error.requirement.as_ref() == unmatched);
            at(&error.or(errors.clone().next())?.path)
        };
        // Where errors are expected, the implementation's own may be wrong.
        let reported = || {
            let answer = check.answer.as_ref().filter(|_| evidence.expected_errors.is_empty())?;
            let error = answer.errors.first()?;
            let words = error.message.iter().flat_map(|message| message.split_whitespace());
            let words = words.map(|word| word.trim_matches(['"', '\'', '`', '(', ')', ':', ',', ';', '.']));
            let mut paths = error.path.as_deref().into_iter().chain(words);
            paths.find_map(|path| at(path.strip_prefix('#').unwrap_or(path)))
        };
        let stored = evidence.spot.clone();
        let found = stored.or_else(of_output).or_else(|| Self::at_syntax_error(evidence));
        found
            .or_else(expected)
            .or_else(reported)
            .or_else(|| Self::at_difference(evidence, check))
    }

    /// The root is no spot: marking a whole document tells nothing.
    fn at_path(evidence: &Evidence, path: &str) -> Option<Self> {
        let within = |document: &Bytes, in_schema, path| {
            let range = pointer::find(&document.kept, path)?;
            Some(Self::new(&document.kept, range, in_schema))
        };
        let in_schema = || within(evidence.schema.as_ref()?, true, path);
        // A member that is missing has the path that it would have had.
        let parent = || {
            within(
                &evidence.input,
                false,
                path.rsplit_once('/').filter(|_| evidence.input.omitted == 0)?.0,
            )
        };
        within(&evidence.input, false, path).or_else(in_schema).or_else(parent)
    }

    fn at_syntax_error(evidence: &Evidence) -> Option<Self> {
        let text = &evidence.input.kept;
        evidence
            .expected_errors
            .first()
            .filter(|error| error.category == "syntax" && evidence.kind.is_none())?;
        let start = match serde_json::from_slice::<serde::de::IgnoredAny>(text) {
            Err(error) if error.is_eof() => Some(text.len()).filter(|_| evidence.input.omitted == 0)?,
            Err(error) => {
                let lines = text
                    .split_inclusive(|&byte| byte == b'\n')
                    .take(error.line().saturating_sub(1));
                (lines.map(<[u8]>::len).sum::<usize>() + error.column()).saturating_sub(1)
            }
            Ok(_) => std::str::from_utf8(text).err()?.valid_up_to(),
        };
        Some(Self::at_byte(text, start))
    }

    /// Where an output parts from the expected one, if up to there that is the input itself.
    fn at_difference(evidence: &Evidence, check: &Check) -> Option<Self> {
        let difference = check.difference.as_ref()?;
        let (expected, text) = (difference.expected.as_bytes(), &evidence.input.kept);
        let same = expected
            .iter()
            .zip(difference.actual.bytes())
            .take_while(|(left, right)| *left == right)
            .count();
        (same > 0 && text.starts_with(expected.get(..=same)?)).then(|| Self::at_byte(text, same))
    }

    fn at_byte(text: &[u8], at: usize) -> Self {
        let start = boundary(text, at);
        let rest = text
            .iter()
            .skip(start + 1)
            .take(3)
            .take_while(|&&byte| is_continuation(byte));
        Self::new(text, start..text.len().min(start + 1 + rest.count()), false)
    }

    fn new(text: &[u8], range: Range<usize>, in_schema: bool) -> Self {
        let spelled = |from: usize, to: usize| -> String {
            let chunks = text.get(from..to).unwrap_or_default().utf8_chunks();
            chunks
                .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
                .collect()
        };
        let is_long = range.len() > EXCERPT;
        let end = if is_long {
            boundary(text, range.start + EXCERPT)
        } else {
            range.end
        };
        Self {
            in_schema,
            line: 1 + text.iter().take(range.start).filter(|&&byte| byte == b'\n').count(),
            before: spelled(boundary(text, range.start.saturating_sub(EXCERPT)), range.start),
            marked: spelled(range.start, end),
            after: spelled(end, if is_long { end } else { boundary(text, end + EXCERPT) }),
            range,
        }
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The start of the character that the byte at `index` is in, or the end of `text`.
fn boundary(text: &[u8], index: usize) -> usize {
    let index = index.min(text.len());
    let starts_one = |at: &usize| *at == index || text[*at] >= 0xC0;
    let start = (index.saturating_sub(3)..=index).rfind(|&at| !text.get(at).copied().is_some_and(is_continuation));
    start.filter(starts_one).unwrap_or(index)
}

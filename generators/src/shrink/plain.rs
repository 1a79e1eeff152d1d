//! Shrinks a document of an unknown format, and makes it plain, so that hits on one bug end as one document.

use wirecheck_model::Question;

use crate::tokens::{replaced, spans};

/// What a value and a name become, if they do not matter.
const FILLERS: [&[u8]; 2] = [b"0", b"a"];
/// Runs of tokens are cut or replaced only in a document of at most this many tokens.
const SMALL: usize = 80;
/// The most tokens in such a run.
const LONGEST_RUN: usize = 16;
/// Characters are made plain one at a time only in a word of at most this many.
const SHORT_WORD: usize = 24;

/// Shrinks `bytes` as [`question`](super::question) does. It then puts `0` or `a` in place of each part that does not
/// matter. Gives `None` if the predicate does not hold to begin with.
pub fn document(bytes: &[u8], mut holds: impl FnMut(&[u8]) -> bool) -> Option<Vec<u8>> {
    let mut best = bytes.to_vec();
    loop {
        let smaller = super::question(&Question::new(best), |question| holds(&question.input))?.input;
        best = smaller.clone();
        replace_runs(&mut best, &mut holds);
        replace_characters(&mut best, &mut holds);
        if best == smaller {
            return Some(best);
        }
    }
}

/// Shorter is simpler; then one with fewer characters that are not a filler; then one that sorts first.
fn is_simpler(candidate: &[u8], best: &[u8]) -> bool {
    let unusual = |bytes: &[u8]| bytes.iter().filter(|byte| !FILLERS.contains(&&[**byte][..])).count();
    (candidate.len(), unusual(candidate), candidate) < (best.len(), unusual(best), best)
}

fn replace_runs(best: &mut Vec<u8>, holds: &mut impl FnMut(&[u8]) -> bool) {
    let mut first = 0;
    loop {
        let tokens = spans(best);
        if first >= tokens.len() || tokens.len() > SMALL {
            return;
        }
        let runs = tokens[first..]
            .iter()
            .take(LONGEST_RUN)
            .rev()
            .map(|last| tokens[first].start..last.end);
        let found = runs
            .flat_map(|run| [b"", FILLERS[0], FILLERS[1]].map(|new| replaced(best, run.clone(), new)))
            .find(|candidate| is_simpler(candidate, best) && holds(candidate));
        match found {
            Some(simpler) => *best = simpler,
            None => first += 1,
        }
    }
}

/// Gives each word one plain spelling: first everywhere at once, for a name that must be repeated, and then a character
/// at a time, for a number of a fixed width.
fn replace_characters(best: &mut Vec<u8>, holds: &mut impl FnMut(&[u8]) -> bool) {
    let mut attempt = |best: &mut Vec<u8>, candidate: Vec<u8>| {
        let is_kept = is_simpler(&candidate, best) && holds(&candidate);
        is_kept.then(|| *best = candidate).is_some()
    };
    let (before, tokens) = (best.clone(), spans(best));
    if tokens.len() > SMALL {
        return;
    }
    let words = tokens.iter().map(|span| &before[span.clone()]);
    for word in words.filter(|word| word[0].is_ascii_alphanumeric()) {
        for filler in FILLERS {
            let tokens = spans(best).into_iter().map(|span| &best[span]);
            let renamed: Vec<_> = tokens.map(|token| if token == word { filler } else { token }).collect();
            let renamed = renamed.concat();
            attempt(best, renamed);
        }
    }
    for at in spans(best)
        .into_iter()
        .filter(|word| word.len() <= SHORT_WORD)
        .flatten()
    {
        if best[at].is_ascii_alphanumeric() {
            _ = [b"0", b"1", b"a", b"A"]
                .iter()
                .any(|plain| attempt(best, replaced(best, at..at + 1, *plain)));
        }
    }
}

/// A document's tokens, each reduced to its class: all numbers are alike, and so are all control characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape(Vec<String>);

impl Shape {
    /// The shape of `bytes`. With `keeps_words`, a word such as `NaN` is a class of its own.
    pub fn of(bytes: &[u8], keeps_words: bool) -> Self {
        let class = |span: std::ops::Range<usize>| {
            let is_escaped = bytes[..span.start].ends_with(b"\\");
            match std::str::from_utf8(&bytes[span]) {
                Err(_) => "not UTF-8",
                Ok(token) if !token.is_ascii() => "not ASCII",
                Ok(token) if is_escaped => &token[..1],
                Ok("0" | "a") => "",
                Ok(token) if token.bytes().any(|byte| byte.is_ascii_digit()) => "a number",
                Ok(token) if token.bytes().all(|byte| byte.is_ascii_alphabetic()) && !keeps_words => "a word",
                Ok(" " | "\t") => " ",
                Ok("'") => "\"",
                Ok(token @ ("\n" | "\r")) => token,
                Ok(token) if token.bytes().all(|byte| byte.is_ascii_control()) => "a control",
                Ok(token) => token,
            }
        };
        let mut classes: Vec<_> = spans(bytes)
            .into_iter()
            .map(class)
            .filter(|class| !class.is_empty())
            .collect();
        classes.dedup();
        Self(classes.into_iter().map(str::to_owned).collect())
    }

    /// Whether `other` has all of its classes, in the same order.
    pub fn is_within(&self, other: &Self) -> bool {
        let mut rest = other.0.iter();
        self.0.iter().all(|class| rest.any(|other| other == class))
    }

    /// The tokens of a shrunk document that are neither fillers, punctuation nor white space.
    pub fn essential_tokens(bytes: &[u8]) -> Vec<&[u8]> {
        let tokens = spans(bytes).into_iter().map(|span| &bytes[span]);
        tokens
            .filter(|token| {
                !FILLERS.contains(token) && !token[0].is_ascii_punctuation() && !b" \t\n".contains(&token[0])
            })
            .collect()
    }
}

impl std::fmt::Display for Shape {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_hits_on_one_bug_end_as_one_document() {
        // Every line is `name=value`, and some value is a time whose minute is 60 or more.
        let holds = |bytes: &[u8]| {
            let text = String::from_utf8_lossy(bytes);
            let pairs: Option<Vec<_>> = text.lines().map(|line| line.split_once('=')).collect();
            let is_late = |time: &[u8]| matches!(time, [b'0'..=b'9', b'0'..=b'9', b':', b'6'..=b'9', b'0'..=b'9']);
            pairs.is_some_and(|pairs| {
                pairs.iter().all(|(name, _)| name.starts_with(char::is_alphabetic))
                    && pairs.iter().any(|(_, value)| is_late(value.as_bytes()))
            })
        };
        for hit in ["title=Tea\nstart=17:65\nend=18:00\n", "lunch=12:61"] {
            assert_eq!(document(hit.as_bytes(), holds).unwrap(), b"a=00:60");
        }
        assert_eq!(document(b"a=00:00", holds), None);
    }

    #[test]
    fn a_shape_leaves_out_what_varies_between_hits() {
        assert_eq!(Shape::of(b"a='\x01' 12", true), Shape::of(b"0=\"\x1F\"\t345", true));
        assert_eq!(Shape::of(b"NaN", false), Shape::of(b"Infinity", false));
        assert_ne!(Shape::of(b"NaN", true), Shape::of(b"Infinity", true));
        assert_ne!(Shape::of(br"\x41", false), Shape::of(br"\u0041", false));
        assert!(Shape::of(b"{,}", true).is_within(&Shape::of(b"x={y=1,}", true)));
        assert!(!Shape::of(b"{,}", true).is_within(&Shape::of(b"x={y=1},", true)));
    }
}

//! A field's `validationRegex`, for which CEDAR names no dialect (cedar.ruling.regex-dialect).

use regex_automata::util::syntax;

use crate::regex::{Match, Matcher, Regex, RegexError};

#[derive(Debug)]
pub(super) struct Pattern {
    pub(super) source: String,
    /// With `\d`, `\w`, `\s` and `\b` spelled out for ASCII, on which all dialects agree.
    ascii: Regex,
    has_shorthand: bool,
    /// Whether a character class has `&&`, `--` or `~~`, which only some dialects take for an operator.
    has_set_operator: bool,
}

impl Pattern {
    pub(super) fn new(source: &str) -> Self {
        let mut spelled_out = String::new();
        let (mut open_classes, mut has_set_operator) = (0_usize, false);
        let mut rest = source.chars();
        while let Some(character) = rest.next() {
            match character {
                '[' => open_classes += 1,
                // A class cannot be empty, so a bracket that comes first in one is a member.
                ']' if spelled_out.ends_with("[^") || (spelled_out.ends_with('[') && !spelled_out.ends_with(r"\[")) => {
                }
                ']' => open_classes = open_classes.saturating_sub(1),
                '&' | '-' | '~' => has_set_operator |= open_classes > 0 && rest.as_str().starts_with(character),
                _ => {}
            }
            let escaped = if character == '\\' { rest.next() } else { None };
            match escaped {
                Some('d') => spelled_out.push_str("[[:digit:]]"),
                Some('D') => spelled_out.push_str("[[:^digit:]]"),
                Some('w') => spelled_out.push_str("[[:word:]]"),
                Some('W') => spelled_out.push_str("[[:^word:]]"),
                Some('s') => spelled_out.push_str("[[:space:]]"),
                Some('S') => spelled_out.push_str("[[:^space:]]"),
                Some('b') => spelled_out.push_str(r"(?-u:\b)"),
                Some('B') => spelled_out.push_str(r"(?-u:\B)"),
                _ => spelled_out.extend([character].into_iter().chain(escaped)),
            }
        }
        Self {
            source: source.to_owned(),
            has_shorthand: spelled_out.len() != source.len(),
            // Spelling out can make sense of nonsense, such as `[\b]`, so the pattern must parse as written too.
            ascii: Regex::new(if source.len() > 16 << 10 || syntax::parse(source).is_ok() {
                spelled_out
            } else {
                source.to_owned()
            }),
            has_set_operator,
        }
    }

    /// An error says why the pattern cannot be used.
    pub(super) fn compile(&self, matcher: &mut Matcher) -> Result<(), String> {
        if self.has_set_operator {
            return Err("regex dialects differ on &&, -- and ~~ in a character class".to_owned());
        }
        matcher.compile(&self.ascii).map_err(|error| match error {
            RegexError::UnicodeWordEdge => r"regex dialects differ on \< and \>".to_owned(),
            other => other.to_string(),
        })
    }

    /// An error says why there is no answer.
    pub(super) fn run(&self, matcher: &mut Matcher, text: &str) -> Result<Match, String> {
        self.compile(matcher)?;
        if self.has_shorthand && !text.is_ascii() {
            return Err(r"regex dialects differ on what \d, \w, \s and \b match outside ASCII".to_owned());
        }
        matcher.run(&self.ascii, text).map_err(|error| error.to_string())
    }
}

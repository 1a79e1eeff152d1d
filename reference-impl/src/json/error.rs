//! Why a text could not be read.

use super::Locator;
use crate::{Limit, Location};

/// Why [`Document::read`](super::Document::read) gave no document.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The text is not RFC 8259 JSON in UTF-8.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The text may be JSON, but is past a limit.
    #[error("the limit on {limit} ({max}) is exceeded")]
    Limit {
        /// Which limit.
        limit: Limit,
        /// Its value.
        max: usize,
    },
}

/// The first place at which a text stops being JSON.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// Bytes from the start of the text.
    pub offset: usize,
    /// The cause and, where there is a usual one, the remedy.
    pub message: String,
    /// The id of the requirement that is broken, or of the ruling that applies.
    pub requirement: &'static str,
}

pub(super) const ENCODING: &str = "json.utf-8";
pub(super) const WIDE_ENCODING: &str = "json.ruling.wide-encoding";
pub(super) const ONE_VALUE: &str = "json.one-value";
pub(super) const STRUCTURE: &str = "json.structure";
pub(super) const WHITE_SPACE: &str = "json.white-space";
pub(super) const LITERAL: &str = "json.literal";
pub(super) const NUMBER: &str = "json.number";
pub(super) const STRING: &str = "json.string";
pub(super) const ESCAPE: &str = "json.escape";

impl SyntaxError {
    /// The line and column in `text`, which is what was being read.
    pub fn locate(&self, text: &[u8]) -> Location {
        Locator::new(text).locate(self.offset..self.offset)
    }

    pub(super) fn new(requirement: &'static str, offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
            requirement,
        }
    }

    /// `wanted` is not at `offset`. Names the habit from other languages that this usually is.
    pub(super) fn unexpected(requirement: &'static str, text: &str, offset: usize, wanted: &str) -> Self {
        let rest = text.get(offset..).unwrap_or_default();
        let Some(found) = rest.chars().next() else {
            return Self::new(requirement, offset, format!("the text ends where {wanted} should be"));
        };
        let word: String = rest.chars().take_while(char::is_ascii_alphanumeric).take(20).collect();
        let (requirement, message) = match found {
            '/' if rest.starts_with("//") || rest.starts_with("/*") => {
                (WHITE_SPACE, "JSON has no comments; remove it".to_owned())
            }
            '`' if rest.starts_with("```") => (
                requirement,
                "this is a Markdown code fence; keep only the text inside it".to_owned(),
            ),
            '#' => (WHITE_SPACE, "JSON has no comments; remove it".to_owned()),
            '\'' | '‘' | '’' | '“' | '”' => (
                STRING,
                format!("expected {wanted}, found {found}; JSON strings take plain double quotes"),
            ),
            _ if found.is_whitespace() || found.is_control() || matches!(found, '\u{FEFF}' | '\u{200B}') => (
                WHITE_SPACE,
                format!(
                    "expected {wanted}, found U+{:04X}, which is not JSON white space",
                    u32::from(found)
                ),
            ),
            _ if word.is_empty() => (requirement, format!("expected {wanted}, found `{found}`")),
            _ => (requirement, format!("expected {wanted}, found `{word}`")),
        };
        Self::new(requirement, offset, message)
    }

    /// No value starts at `offset`.
    pub(super) fn no_value(text: &str, offset: usize) -> Self {
        let rest = text.get(offset..).unwrap_or_default();
        if rest.starts_with("NaN") || rest.starts_with("Infinity") {
            Self::new(
                NUMBER,
                offset,
                "NaN and Infinity are not JSON numbers; use a string or null",
            )
        } else if rest.starts_with(['+', '.']) {
            Self::new(NUMBER, offset, "a number starts with a digit or a minus sign")
        } else if rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            Self::unexpected(LITERAL, text, offset, "a value (the literals are true, false and null)")
        } else {
            Self::unexpected(STRUCTURE, text, offset, "a value")
        }
    }
}

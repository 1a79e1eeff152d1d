//! The entries of `expected-errors.json`.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use regex::Regex;
use serde::{Deserialize, Serialize};

/// One of the four parts of an error report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum ErrorPart {
    Category,
    Path,
    Production,
    Message,
}

impl ErrorPart {
    /// All four.
    pub const ALL: &[Self] = &[Self::Category, Self::Path, Self::Production, Self::Message];

    /// Its name in a reply.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Category => "category",
            Self::Path => "path",
            Self::Production => "production",
            Self::Message => "message",
        }
    }
}

/// An error or warning that a case must draw.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct ExpectedError {
    /// Such as `wireShape`.
    pub category: String,
    /// An RFC 6901 pointer.
    pub path: String,
    /// The grammar production, if it matters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub production: Option<String>,
    /// A pattern that must be found in the message.
    pub message_regex: String,
    /// The id that the reference must cite. Never asked of others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub requirement: Option<String>,
}

/// Many cases share a pattern, and compiling one costs more than running a case.
fn compiled(pattern: &str) -> Result<Arc<Regex>, regex::Error> {
    static CACHE: LazyLock<RwLock<HashMap<String, Arc<Regex>>>> = LazyLock::new(RwLock::default);
    if let Some(regex) = CACHE.read().unwrap_or_else(PoisonError::into_inner).get(pattern) {
        return Ok(Arc::clone(regex));
    }
    let regex = Arc::new(Regex::new(pattern)?);
    CACHE
        .write()
        .unwrap_or_else(PoisonError::into_inner)
        .insert(pattern.to_owned(), Arc::clone(&regex));
    Ok(regex)
}

impl ExpectedError {
    /// An error that cites `requirement`, with any message that is not blank.
    pub fn new(requirement: impl Into<String>, category: impl Into<String>, path: impl Into<String>) -> Self {
        Self {
            category: category.into(),
            path: path.into(),
            production: None,
            message_regex: r"\S".to_owned(),
            requirement: Some(requirement.into()),
        }
    }

    /// Whether `messageRegex` finds a match in `message`.
    pub fn finds(&self, message: &str) -> bool {
        compiled(&self.message_regex).is_ok_and(|regex| regex.is_match(message))
    }

    /// Why `messageRegex` cannot be used, if it cannot.
    #[doc(hidden)]
    pub fn pattern_problem(&self) -> Option<String> {
        let pattern = &self.message_regex;
        match compiled(pattern) {
            Err(error) => {
                let message = error.to_string();
                let reason = message.lines().last().unwrap_or_default();
                Some(format!(
                    "messageRegex {pattern:?} is not a regular expression: {reason}"
                ))
            }
            Ok(regex) if regex.is_match("") => Some(format!(
                "messageRegex {pattern:?} matches the empty string, so it checks nothing"
            )),
            Ok(_) => None,
        }
    }
}

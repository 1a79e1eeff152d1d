//! A requirement or ruling, as a report cites it.

use crate::{RequirementEntry, RulingEntry};

/// What requirements and rulings have in common.
#[derive(Clone, Copy)]
pub(crate) struct Cited<'r> {
    pub(crate) section: &'r str,
    /// What is required, or how we rule.
    pub(crate) summary: &'r str,
    url: Option<&'r str>,
}

impl<'r> From<&'r RequirementEntry> for Cited<'r> {
    fn from(entry: &'r RequirementEntry) -> Self {
        Self {
            section: &entry.section,
            summary: &entry.summary,
            url: entry.url.as_deref(),
        }
    }
}

impl<'r> From<&'r RulingEntry> for Cited<'r> {
    fn from(entry: &'r RulingEntry) -> Self {
        Self {
            section: &entry.section,
            summary: &entry.ruling,
            url: entry.url.as_deref(),
        }
    }
}

impl Cited<'_> {
    /// Where it is in the spec's text, if the record gives an address that is safe to link to.
    pub(crate) fn link(&self) -> Option<String> {
        web_address(self.url?)
    }
}

/// `url` if it is an http or https address, with all that could end an attribute or a Markdown link encoded.
///
/// Anyone can write a record, and another scheme could run a script or open a local file.
fn web_address(url: &str) -> Option<String> {
    let host = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"))?;
    let spell = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"-._~:/?#@!$&*+,;=%".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    (host.starts_with(|first: char| first.is_ascii_alphanumeric())).then(|| url.bytes().map(spell).collect())
}

//! Text from strangers, made fit to show.

use std::borrow::Cow;

pub(crate) use wirecheck_model::text::{is_invisible, visible};

/// At most `characters` of `text`, and a mark if there was more.
pub(crate) fn shortened(text: &str, characters: usize) -> String {
    let mut rest = text.chars();
    let kept: String = rest.by_ref().take(characters).collect();
    if rest.next().is_some() { kept + "…" } else { kept }
}

/// `12,345`.
pub(crate) fn number(value: impl TryInto<u64>) -> String {
    match value.try_into().unwrap_or(u64::MAX) {
        small @ ..1000 => small.to_string(),
        large => format!("{},{:03}", number(large / 1000), large % 1000),
    }
}

/// `1 case`, `1,200 cases`.
pub(crate) fn count(value: impl TryInto<u64>, noun: &str) -> String {
    let number = number(value);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// `text` with only the characters that need no care in a URL, the rest as `escape` and two hexadecimal digits.
pub(crate) fn url_safe(text: &str, escape: char) -> String {
    let spell = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"-._@/".contains(&byte) => char::from(byte).to_string(),
        _ => format!("{escape}{byte:02X}"),
    };
    text.bytes().map(spell).collect()
}

/// A command as one line that a POSIX shell splits into the same words.
///
/// ```
/// assert_eq!(wirecheck_reports::shell_line(["node", "my adapter.js"]), "node 'my adapter.js'");
/// ```
pub fn shell_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    words
        .into_iter()
        .map(|word| shell_word(word.as_ref()).into_owned())
        .collect::<Vec<_>>()
        .join(" ")
}

/// A terminal acts on a pasted control character even inside quotes, so those are spelled as `$'\ooo'`.
fn shell_word(word: &str) -> Cow<'_, str> {
    match shlex::try_quote(word) {
        Ok(quoted) if !word.chars().any(is_invisible) => quoted,
        _ => {
            let spell = |byte: u8| match byte {
                b' '..=b'~' if !b"'\\!".contains(&byte) => char::from(byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("$'{}'", word.bytes().map(spell).collect::<String>()).into()
        }
    }
}

//! Text from strangers, made fit to show.

use std::borrow::Cow;

pub(crate) use wirecheck_model::text::{is_invisible, visible};

use crate::ci_commands::has_ci_command;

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

/// A command as one line for the shell of the platform that this runs on.
#[doc(hidden)]
pub fn command_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    if cfg!(windows) {
        windows_line(words)
    } else {
        shell_line(words)
    }
}

fn windows_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let words: Vec<_> = words
        .into_iter()
        .map(|word| windows_word(&visible(word.as_ref())))
        .collect();
    words.join(" ")
}

/// Double quotes work in both `cmd` and PowerShell. A word that either would expand inside them, or whose last
/// backslash would escape the quote, gets PowerShell's single quotes.
fn windows_word(word: &str) -> String {
    // PowerShell takes curly quotes for straight ones.
    const SINGLE_QUOTES: [char; 5] = ['\'', '‘', '’', '‚', '‛'];
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "-_./\\:@+=".contains(character);
    // PowerShell splats a word that starts with `@`, and splits one like `-Dname.x` at the dot.
    let is_special = word.starts_with('@') || (word.starts_with('-') && word.contains(['.', ':']));
    if !word.is_empty() && word.chars().all(is_plain) && !is_special {
        word.to_owned()
    } else if word.contains(['"', '“', '”', '„', '$', '`', '%', '!']) || word.ends_with('\\') {
        let doubled = |character| std::iter::repeat_n(character, 1 + usize::from(SINGLE_QUOTES.contains(&character)));
        format!("'{}'", word.chars().flat_map(doubled).collect::<String>())
    } else {
        format!("\"{word}\"")
    }
}

/// A terminal acts on a pasted control character even inside quotes, so those are spelled as `$'\ooo'`. So is the
/// marker of a CI command.
fn shell_word(word: &str) -> Cow<'_, str> {
    match shlex::try_quote(word) {
        Ok(quoted) if !word.chars().any(is_invisible) && !has_ci_command(word) => quoted,
        _ => {
            let spell = |byte: u8| match byte {
                b' '..=b'~' if !b"'\\!#:".contains(&byte) => char::from(byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("$'{}'", word.bytes().map(spell).collect::<String>()).into()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::windows_line;

    #[test]
    fn a_command_for_windows_is_quoted_as_its_shells_read_it() {
        let plain = ["wirecheck", "--spec", "ujg@2026-01", "--", r"C:\tools\a.exe"];
        assert_eq!(windows_line(plain), plain.join(" "));
        assert_eq!(
            windows_line(["valid/*", r"C:\My Files\a", "{input}", "a&b", "", "-Da.b"]),
            r#""valid/*" "C:\My Files\a" "{input}" "a&b" "" "-Da.b""#
        );
        assert_eq!(
            windows_line(["it's $x", "%PATH%", r"a b\"]),
            r"'it''s $x' '%PATH%' 'a b\'"
        );
    }
}

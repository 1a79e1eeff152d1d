//! Keeps text in a log from acting as a command to the CI service that reads the log.
//!
//! GitHub Actions obeys a line that starts with `::`, even after white space, and `##[` anywhere. Azure Pipelines obeys
//! `##vso[`, and TeamCity `##teamcity[`. With these an adapter could forge an annotation, or hide the rest of the log.

use std::borrow::Cow;

/// GitHub's commands. They are broken in the middle of a line too, since another tool may wrap the line there.
const GITHUB: [&str; 16] = [
    "add-mask",
    "add-matcher",
    "add-path",
    "debug",
    "echo",
    "endgroup",
    "error",
    "group",
    "notice",
    "remove-matcher",
    "save-state",
    "set-env",
    "set-output",
    "stop-commands",
    "warning",
    "internal-set-repo-path",
];

/// `text` with a backslash in each marker that would start a CI command. Colour codes in it count as nothing.
#[doc(hidden)]
pub fn without_ci_commands(text: &str) -> Cow<'_, str> {
    if !text.contains("::") && !text.contains("##") {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    // What a reader of the log sees of the line so far: whether it is blank, and its last character.
    let (mut is_blank, mut previous, mut in_colour) = (true, ' ', false);
    for (at, character) in text.char_indices() {
        let rest = &text[at + character.len_utf8()..];
        out.push(character);
        if in_colour || character == '\u{1b}' {
            in_colour = character != 'm' && character != '\n';
            continue;
        }
        let is_marker = match character {
            ':' => rest
                .strip_prefix(':')
                .is_some_and(|name| is_blank || (!previous.is_alphanumeric() && is_github(name))),
            '#' => rest.strip_prefix('#').is_some_and(|name| {
                name.trim_start_matches(|letter: char| letter.is_ascii_alphabetic())
                    .starts_with('[')
            }),
            _ => false,
        };
        if is_marker {
            out.push('\\');
        }
        is_blank = character == '\n' || (is_blank && character.is_whitespace());
        previous = character;
    }
    out.into()
}

fn is_github(text: &str) -> bool {
    let end = text.find(|letter: char| !letter.is_ascii_alphabetic() && letter != '-');
    let name = &text[..end.unwrap_or(text.len())];
    GITHUB.iter().any(|command| command.eq_ignore_ascii_case(name))
}

/// Whether `text` could act as a CI command in the middle of a line.
pub(crate) fn has_ci_command(text: &str) -> bool {
    (text.contains("::") || text.contains("##")) && without_ci_commands(&format!("x {text}")).len() > text.len() + 2
}

#[cfg(test)]
mod tests {
    use super::without_ci_commands;

    #[test]
    fn each_marker_is_broken_once() {
        for (text, wanted) in [
            ("::error::x", r":\:error::x"),
            ("a\n \t::anything file=a::x", "a\n \t:\\:anything file=a::x"),
            ("\u{1b}[1m::new::x", "\u{1b}[1m:\\:new::x"),
            ("said: ::Warning::x", r"said: :\:Warning::x"),
            (
                "a ##[error]x ###vso[task.complete] ##teamcity[a]",
                r"a #\#[error]x ##\#vso[task.complete] #\#teamcity[a]",
            ),
        ] {
            assert_eq!(without_ci_commands(text), wanted);
            assert_eq!(without_ci_commands(wanted), wanted);
        }
    }

    #[test]
    fn ordinary_text_is_left_alone() {
        let text = "std::error::Error at [::1] and ::1\n## A heading [x] #/a[0]";
        assert_eq!(without_ci_commands(text), text);
    }
}

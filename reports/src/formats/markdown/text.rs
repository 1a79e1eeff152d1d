//! Text from a record, written so that it stays text: no markup, no link and no mention of a user.

use crate::Bytes;
use crate::results::Cited;
use crate::text::{count, shortened, visible};

/// The most characters of a code span.
const SPAN: usize = 300;

/// `text` as a code span.
pub(super) fn code(text: &str) -> String {
    // Parsers differ on an escaped pipe after a backslash, so there is no pipe at all.
    let text = shortened(&visible(text), SPAN).replace('|', "\\u{7c}");
    let longest = backticks(&text);
    let pad = if longest > 0 || text.is_empty() { " " } else { "" };
    format!("{0}{pad}{text}{pad}{0}", "`".repeat(longest + 1))
}

/// The length of the longest run of backticks.
fn backticks(text: &str) -> usize {
    text.split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0)
}

/// `text` as prose on one line. The words that could mean something to Markdown or GitHub become code spans.
///
/// A backslash would not do: GitHub finds `@user`, `#12` and addresses after it has read the Markdown.
pub(super) fn prose(text: &str) -> String {
    let text = visible(text);
    let mut words: Vec<_> = (text.split(' ').filter(|word| !word.is_empty()).enumerate())
        .map(|(position, word)| (word, is_plain(word) && (position > 0 || !starts_block(word))))
        .collect();
    keep_brackets_whole(&mut words);
    let spell = |stretch: &[(&str, bool)]| {
        let joined = stretch.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(" ");
        match (stretch[0].1, without_punctuation(&joined)) {
            (true, _) => joined,
            (false, "") => code(&joined),
            (false, inner) => code(inner) + &joined[inner.len()..],
        }
    };
    words
        .chunk_by(|left, right| left.1 == right.1)
        .map(spell)
        .collect::<Vec<_>>()
        .join(" ")
}

/// Marks each word between a pair of brackets as not plain, so that `[a, b, c]` is one span and not two around a `b`.
fn keep_brackets_whole(words: &mut [(&str, bool)]) {
    let (mut start, mut depth) = (0, 0_usize);
    for position in 0..words.len() {
        let word = words[position].0;
        if depth == 0 {
            start = position;
        }
        depth = (depth + word.matches(['[', '{']).count()).saturating_sub(word.matches([']', '}']).count());
        if depth == 0 {
            words[start..position]
                .iter_mut()
                .for_each(|(_, is_plain)| *is_plain = false);
        }
    }
}

fn without_punctuation(text: &str) -> &str {
    text.trim_end_matches([',', '.', ';', ':', '?'])
}

fn is_plain(word: &str) -> bool {
    let is_harmless = |one: char| !one.is_ascii() || one.is_ascii_alphanumeric() || "\"'(),.;?%+-/=^".contains(one);
    let lower = word.to_ascii_lowercase();
    without_punctuation(word).chars().all(is_harmless) && !lower.contains("www.") && !lower.contains("gh-")
}

/// Whether `word` could start a list, a rule or a heading's underline.
fn starts_block(word: &str) -> bool {
    let rest = word.trim_start_matches(|character: char| character.is_ascii_digit());
    matches!(rest, "." | ")") || word.chars().all(|character| "-+=".contains(character))
}

/// The section of a requirement or ruling, as a link to the spec if there is one.
pub(super) fn section(cited: Cited<'_>) -> String {
    let label = prose(if cited.section.is_empty() {
        "the spec"
    } else {
        cited.section
    });
    match cited.link() {
        Some(link) => format!("[{label}]({link})"),
        None => label,
    }
}

/// A document as a fenced block.
pub(super) fn fenced(document: &Bytes) -> String {
    let chunks = document.kept.utf8_chunks();
    let text: String = chunks
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect();
    let lines: Vec<_> = text
        .strip_suffix('\n')
        .unwrap_or(&text)
        .split('\n')
        .map(visible)
        .collect();
    let fence = "`".repeat(backticks(&text).max(2) + 1);
    let rest = match document.omitted {
        0 => String::new(),
        more => format!("\nAnd {}.\n", count(more, "more byte")),
    };
    format!("{fence}\n{}\n{fence}\n{rest}", lines.join("\n"))
}

pub(super) fn table(head: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let body: String = rows
        .into_iter()
        .map(|row| format!("| {} |\n", row.join(" | ")))
        .collect();
    format!("| {} |\n{}|\n{body}", head.join(" | "), "|---".repeat(head.len()))
}

/// Each of `lines` as an item of a list.
pub(super) fn list(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("- {line}\n")).collect()
}

/// The blocks that are not empty, with a blank line between each two. Each ends with a line break.
pub(super) fn blocks(blocks: impl IntoIterator<Item = String>) -> String {
    blocks
        .into_iter()
        .filter(|block| !block.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

//! Text from strangers, made safe for a terminal.

use textwrap::{Options, WordSplitter};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};
use wirecheck_model::text::is_invisible;
pub(crate) use wirecheck_model::text::visible;

/// The columns of a terminal. Only documents, links and commands, which must stay whole, go beyond them.
pub(crate) const WIDTH: usize = 80;

/// One line made [`visible`], and broken at spaces. It starts with `first`, and each further line with `rest`.
pub(crate) fn wrapped(line: &str, first: &str, rest: &str) -> String {
    let options = Options::new(WIDTH).initial_indent(first).subsequent_indent(rest);
    let options = options.break_words(false).word_splitter(WordSplitter::NoHyphenation);
    textwrap::fill(&visible(line), options) + "\n"
}

/// `text` made [`visible`], with an ellipsis for what is beyond so many `columns`.
pub(crate) fn cut(text: &str, columns: usize) -> String {
    match visible(text) {
        text if text.width() <= columns => text.into_owned(),
        _ if columns == 0 => String::new(),
        text => within(text.chars(), columns - 1).chain(['…']).collect(),
    }
}

/// The same, keeping the end.
pub(crate) fn cut_start(text: &str, columns: usize) -> String {
    match visible(text) {
        text if text.width() <= columns => text.into_owned(),
        text => {
            let end: Vec<_> = within(text.chars().rev(), columns.saturating_sub(1)).collect();
            ['…'].into_iter().chain(end.into_iter().rev()).collect()
        }
    }
}

fn within(characters: impl Iterator<Item = char>, columns: usize) -> impl Iterator<Item = char> {
    characters.scan(columns, |left, character| {
        *left = left.checked_sub(character.width().unwrap_or(1))?;
        Some(character)
    })
}

/// The lines of `text`, each made [`visible`], indented and cut to a readable size.
pub(crate) fn block(text: &str, indent: &str) -> String {
    const LINES: usize = 40;
    const CHARACTERS: usize = 400;
    let mut lines = text.split_terminator('\n');
    let mut out = String::new();
    for line in lines.by_ref().take(LINES) {
        let end = line.char_indices().nth(CHARACTERS).map(|(end, _)| end);
        out += &format!(
            "{indent}{}{}\n",
            visible(&line[..end.unwrap_or(line.len())]),
            if end.is_some() { "…" } else { "" }
        );
    }
    match lines.count() {
        0 => out,
        more => out + &format!("{indent}… and {}\n", count(more, "more line")),
    }
}

/// `1 case`, `2 cases`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// One line of JSON with the same value, in which the characters that JSON lets pass are escaped too.
pub(crate) fn visible_json(line: &str) -> String {
    let mut out = String::with_capacity(line.len());
    for character in line.chars() {
        if is_invisible(character) {
            out.extend(
                character
                    .encode_utf16(&mut [0; 2])
                    .iter()
                    .map(|unit| format!("\\u{unit:04x}")),
            );
        } else {
            out.push(character);
        }
    }
    out
}

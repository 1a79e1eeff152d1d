//! Text from strangers, made safe for a terminal.

use std::borrow::Cow;

/// Whether a character could move the cursor, reorder the line or hide.
fn is_hazard(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}')
}

/// `text` on one line, with control and invisible characters spelled out.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_hazard) {
        return text.into();
    }
    let spell = |character: char| {
        if is_hazard(character) {
            character.escape_default().to_string()
        } else {
            character.into()
        }
    };
    text.chars().map(spell).collect()
}

/// The lines of `text`, each made [`visible`], indented and cut to a readable size.
pub(crate) fn block(text: &str, indent: &str) -> String {
    const LINES: usize = 40;
    const WIDTH: usize = 400;
    let mut lines = text.split_terminator('\n');
    let mut out = String::new();
    for line in lines.by_ref().take(LINES) {
        let end = line.char_indices().nth(WIDTH).map(|(end, _)| end);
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
        if is_hazard(character) {
            out += &format!("\\u{:04x}", u32::from(character))
        } else {
            out.push(character)
        }
    }
    out
}

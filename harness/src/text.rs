//! Text from strangers, made safe for a terminal.

use wirecheck_model::text::is_invisible;
pub(crate) use wirecheck_model::text::visible;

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

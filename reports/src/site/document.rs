//! Text and documents, with what cannot be seen made visible.

use maud::{Markup, html};

use crate::Bytes;
use crate::text::{count, is_invisible};

/// `text` with a label in place of each character for which `hides` holds.
fn labelled(text: &str, hides: fn(char) -> bool) -> Markup {
    html! {
        @for piece in text.split_inclusive(hides) {
            (piece.trim_end_matches(hides))
            @if let Some(hidden) = piece.chars().next_back().filter(|&last| hides(last)) {
                span.unseen { (format!("U+{:04X}", u32::from(hidden))) }
            }
        }
    }
}

/// A stranger's text, on one line.
pub(super) fn text(text: &str) -> Markup {
    labelled(text, is_invisible)
}

/// Part of a document. Combining accents are labelled too: it matters whether a letter is composed.
pub(super) fn source(text: &str) -> Markup {
    labelled(text, |character| {
        character != '\n' && is_invisible(character) || matches!(character, '\u{300}'..='\u{36F}')
    })
}

/// Text in its lines, such as an output or a stack trace.
pub(super) fn block(text: &str) -> Markup {
    document(&text.as_bytes().into())
}

/// A document, byte for byte.
pub(super) fn document(bytes: &Bytes) -> Markup {
    let body = bytes.kept.trim_ascii_end();
    let ending = String::from_utf8_lossy(bytes.kept.get(body.len()..).unwrap_or_default());
    html! {
        // The inner element keeps a first line break, which HTML drops at the start of a `pre`.
        pre { code {
            @if bytes.size() == 0 {
                span.aside { "empty" }
            } @else if is_binary(&bytes.kept) {
                span.aside { "hex " }
                @for byte in &bytes.kept { (format!("{byte:02x} ")) }
            } @else {
                @for chunk in body.utf8_chunks() {
                    (source(chunk.valid()))
                    @for byte in chunk.invalid() { span.unseen { (format!("0x{byte:02X}")) } }
                }
                (white_space(&ending))
            }
            @if bytes.omitted > 0 { span.aside { " … and " (count(bytes.omitted, "more byte")) } }
        } }
    }
}

/// White space that nothing follows to show it up.
pub(super) fn white_space(text: &str) -> Markup {
    html! {
        @for character in text.chars() {
            @match character {
                '\n' => span.newline { "\n" },
                ' ' => span.space { " " },
                other => (source(other.encode_utf8(&mut [0; 4]))),
            }
        }
    }
}

/// Whether it is not UTF-8, and so much of it is not text that hexadecimal reads better.
fn is_binary(bytes: &[u8]) -> bool {
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let control = bytes
        .iter()
        .filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        .count();
    invalid > 0 && (invalid + control) * 4 > bytes.len()
}

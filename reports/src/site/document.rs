//! Text and documents, with what cannot be seen made visible.

use std::ops::Range;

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

/// Text from a record, on one line.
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
    shown(bytes, &with_ending(&bytes.kept))
}

/// The same, with the bytes of `range` marked. An empty range is a point, such as where the text stops too soon.
pub(super) fn marked_document(bytes: &Bytes, range: Range<usize>) -> Markup {
    let Some((before, rest)) = bytes.kept.split_at_checked(range.start) else {
        return document(bytes);
    };
    let (marked, after) = rest.split_at(range.len().min(rest.len()));
    shown(
        bytes,
        &html! { (spelled(before)) mark.spot { (with_ending(marked)) } (with_ending(after)) },
    )
}

/// The block that holds a document: `as_text`, unless it is empty or binary.
fn shown(bytes: &Bytes, as_text: &Markup) -> Markup {
    html! {
        // The inner element keeps a first line break, which HTML drops at the start of a `pre`.
        pre { code {
            @if bytes.size() == 0 {
                span.aside { "empty" }
            } @else if is_binary(&bytes.kept) {
                span.aside { "hex " }
                @for byte in &bytes.kept { (format!("{byte:02x} ")) }
            } @else {
                (as_text)
            }
            @if bytes.omitted > 0 { span.aside { " … and " (count(bytes.omitted, "more byte")) } }
        } }
    }
}

fn spelled(bytes: &[u8]) -> Markup {
    html! {
        @for chunk in bytes.utf8_chunks() {
            (source(chunk.valid()))
            @for byte in chunk.invalid() { span.unseen { (format!("0x{byte:02X}")) } }
        }
    }
}

/// `bytes`, with a sign for each space and line break at their end.
fn with_ending(bytes: &[u8]) -> Markup {
    let (body, ending) = bytes.split_at(bytes.trim_ascii_end().len());
    html! { (spelled(body)) (white_space(&String::from_utf8_lossy(ending))) }
}

/// White space with a sign for each character, for where it could not be seen otherwise.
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

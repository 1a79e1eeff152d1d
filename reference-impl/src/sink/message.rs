//! Keeps messages short, however long the text that they quote.

use std::fmt::{self, Display, Write};

use crate::json::{self, Value};

/// A longer message is cut short. Only one that quotes a huge name or path comes near this.
const MAX_MESSAGE_BYTES: usize = 4 << 10;

/// `message` as text, of at most [`MAX_MESSAGE_BYTES`].
pub(super) fn bounded(message: &dyn Display) -> String {
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let room = MAX_MESSAGE_BYTES - self.0.len();
            let end = (0..=room.min(text.len())).rfind(|&end| text.is_char_boundary(end));
            self.0 += &text[..end.unwrap_or(0)];
            if text.len() > room { Err(fmt::Error) } else { Ok(()) }
        }
    }
    let mut text = Bounded(String::new());
    if write!(text, "{message}").is_err() {
        text.0.push('…');
    }
    text.0
}

/// Shows a string or a value in a message, cut short if it is long.
pub(crate) struct Quoted<T>(pub(crate) T);

const QUOTED_CHARACTERS: usize = 80;

fn shorten(text: &str) -> (&str, &str) {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => (&text[..end], "…"),
        None => (text, ""),
    }
}

impl Display for Quoted<&str> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (head, rest) = shorten(self.0);
        write!(f, "{}{rest}", json::quote(head))
    }
}

/// A scalar as the document spells it; a container by its kind.
impl Display for Quoted<Value<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_container() {
            return self.0.kind().fmt(f);
        }
        let (head, rest) = shorten(self.0.text());
        write!(f, "{head}{rest}")
    }
}

//! Writes a value canonically, except for the departures that it is asked to make.

use std::fmt::Write;

use crate::node::{Node, child};

/// A misspelling in one string.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Misspelling {
    /// Characters beyond ASCII stand as themselves.
    Raw,
    /// This ASCII character is a `\u` escape.
    Escaped(char),
    LowerCaseHex,
}

/// A departure from the canonical form, at one value: a misspelling, or text before or after it.
#[derive(Clone, Copy)]
pub(super) enum Departure {
    InKey(Misspelling),
    InValue(Misspelling),
    Before(&'static str),
    After(&'static str),
}

/// The departures to make, each at the pointer of a value.
#[derive(Default)]
pub(super) struct Text {
    pub(super) departures: Vec<(String, Departure)>,
}

impl Text {
    pub(super) fn write(&self, root: &Node) -> Vec<u8> {
        let mut out = String::new();
        self.value(root, "", &mut out);
        out.into_bytes()
    }

    /// Writes each element of `entries` on a line of its own.
    pub(super) fn write_lines(&self, entries: &[Node]) -> Vec<u8> {
        let mut out = String::new();
        for (index, entry) in entries.iter().enumerate() {
            self.value(entry, &child("", index), &mut out);
            out.push('\n');
        }
        out.into_bytes()
    }

    fn departure<T>(&self, path: &str, wanted: impl Fn(Departure) -> Option<T>) -> Option<T> {
        self.departures
            .iter()
            .filter(|(at, _)| at == path)
            .find_map(|&(_, departure)| wanted(departure))
    }

    fn value(&self, node: &Node, path: &str, out: &mut String) {
        out.extend(self.departure(path, |departure| {
            if let Departure::Before(text) = departure {
                Some(text)
            } else {
                None
            }
        }));
        match node {
            Node::Null => out.push_str("null"),
            Node::Bool(value) => _ = write!(out, "{value}"),
            Node::Number(text) => out.push_str(text),
            Node::Raw(bytes) => out.push_str(&String::from_utf8_lossy(bytes)),
            Node::String(text) => {
                string(
                    text,
                    self.departure(path, |departure| {
                        if let Departure::InValue(how) = departure {
                            Some(how)
                        } else {
                            None
                        }
                    }),
                    out,
                );
            }
            Node::Array(elements) => {
                out.push('[');
                for (index, element) in elements.iter().enumerate() {
                    out.extend((index > 0).then_some(','));
                    self.value(element, &child(path, index), out);
                }
                out.push(']');
            }
            Node::Object(members) => {
                out.push('{');
                for (index, (key, value)) in members.iter().enumerate() {
                    let path = child(path, key);
                    out.extend((index > 0).then_some(','));
                    string(
                        key,
                        self.departure(&path, |departure| {
                            if let Departure::InKey(how) = departure {
                                Some(how)
                            } else {
                                None
                            }
                        }),
                        out,
                    );
                    out.push(':');
                    self.value(value, &path, out);
                }
                out.push('}');
            }
        }
        out.extend(self.departure(path, |departure| {
            if let Departure::After(text) = departure {
                Some(text)
            } else {
                None
            }
        }));
    }
}

fn string(text: &str, misspelling: Option<Misspelling>, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        let short = "\"\\\u{8}\u{C}\n\r\t"
            .find(character)
            .map(|at| char::from(b"\"\\bfnrt"[at]));
        let literal = match misspelling {
            Some(Misspelling::Escaped(escaped)) if escaped == character => false,
            Some(Misspelling::Raw) => character >= ' ',
            _ => (' '..='\x7F').contains(&character),
        };
        match short {
            Some(letter) => out.extend(['\\', letter]),
            None if literal => out.push(character),
            None => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    let lower = misspelling == Some(Misspelling::LowerCaseHex);
                    _ = if lower {
                        write!(out, "\\u{unit:04x}")
                    } else {
                        write!(out, "\\u{unit:04X}")
                    };
                }
            }
        }
    }
    out.push('"');
}

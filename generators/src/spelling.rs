//! The many texts of one value: member order, white space and escapes.

use std::io::Write;

use crate::dice::Dice;
use crate::node::Node;

/// One text in so many takes each freedom that it is allowed.
const FREEDOM_TAKEN: usize = 4;
/// In a text that takes the freedom of escapes, one string in so many has needless ones.
const STRING_RESPELLED: usize = 3;

/// How a character is written.
#[derive(Clone, Copy, PartialEq)]
enum Escape {
    /// Only if JSON requires it.
    Least,
    /// With a backslash and one character, which adds `\/`.
    Short,
    LowerCaseHex,
    UpperCaseHex,
}

const ESCAPES: &[(usize, Escape)] = &[
    (2, Escape::Least),
    (2, Escape::Short),
    (1, Escape::LowerCaseHex),
    (1, Escape::UpperCaseHex),
];

/// The freedoms that a writer may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    pub(crate) order: bool,
    pub(crate) space: bool,
    pub(crate) escapes: bool,
}

impl Spelling {
    pub(crate) const FREE: Self = Self {
        order: true,
        space: true,
        escapes: true,
    };
    /// Compact, in the given order, with only the escapes that JSON requires.
    pub(crate) const PLAIN: Self = Self {
        order: false,
        space: false,
        escapes: false,
    };

    /// Writes `node`, taking some of these freedoms.
    pub(crate) fn write(self, node: &Node, dice: &mut Dice<'_, '_>) -> Vec<u8> {
        let mut takes = |allowed: bool| dice.one_in(FREEDOM_TAKEN) && allowed;
        let taken = Self {
            order: takes(self.order),
            space: takes(self.space),
            escapes: takes(self.escapes),
        };
        let mut writer = Writer {
            taken,
            dice,
            out: Vec::new(),
        };
        writer.value(node);
        writer.out
    }
}

struct Writer<'d, 'u, 'b> {
    taken: Spelling,
    dice: &'d mut Dice<'u, 'b>,
    out: Vec<u8>,
}

impl Writer<'_, '_, '_> {
    fn value(&mut self, node: &Node) {
        self.space();
        match node {
            Node::Null => self.out.extend(b"null"),
            Node::Bool(value) => _ = write!(self.out, "{value}"),
            Node::Number(text) => self.out.extend(text.as_bytes()),
            Node::Raw(bytes) => self.out.extend(bytes),
            Node::String(text) => self.string(text),
            Node::Array(elements) => self.list(*b"[]", elements, |writer, element| writer.value(element)),
            Node::Object(members) => {
                let mut members: Vec<_> = members.iter().collect();
                let repeats = |at: usize| members[..at].iter().any(|earlier| earlier.0 == members[at].0);
                // Which of two members with one name comes first may decide what the document means.
                if self.taken.order && !(0..members.len()).any(repeats) {
                    self.dice.shuffle(&mut members);
                }
                self.list(*b"{}", &members, |writer, (name, value)| {
                    writer.space();
                    writer.string(name);
                    writer.space();
                    writer.out.push(b':');
                    writer.value(value);
                });
            }
        }
        self.space();
    }

    fn list<T>(&mut self, [open, close]: [u8; 2], items: &[T], write: impl Fn(&mut Self, &T)) {
        self.out.push(open);
        for (index, item) in items.iter().enumerate() {
            self.out.extend((index > 0).then_some(b','));
            write(self, item);
        }
        self.space();
        self.out.push(close);
    }

    fn space(&mut self) {
        if self.taken.space {
            self.out
                .extend(self.dice.pick(&["", "", "", "", " ", "\n", "\t", "\r\n  "]).as_bytes());
        }
    }

    fn string(&mut self, text: &str) {
        let respelled = self.taken.escapes && self.dice.one_in(STRING_RESPELLED);
        self.out.push(b'"');
        let plain = if respelled {
            0
        } else {
            text.bytes()
                .take_while(|byte| !matches!(byte, ..b' ' | b'"' | b'\\'))
                .count()
        };
        let (plain, rest) = text.split_at(plain);
        self.out.extend_from_slice(plain.as_bytes());
        for character in rest.chars() {
            let choice = if respelled {
                self.dice.weighted(ESCAPES)
            } else {
                Escape::Least
            };
            let short = b"\"\\\x08\x0C\n\r\t/"
                .iter()
                .position(|&byte| char::from(byte) == character)
                .map(|at| b"\"\\bfnrt/"[at]);
            match (choice, short) {
                (Escape::Least, _) if character == '/' => self.out.push(b'/'),
                (Escape::Least | Escape::Short, Some(letter)) => self.out.extend([b'\\', letter]),
                (Escape::Least | Escape::Short, None) if character >= ' ' => {
                    self.out.extend(character.encode_utf8(&mut [0; 4]).as_bytes())
                }
                _ => {
                    for unit in character.encode_utf16(&mut [0; 2]) {
                        _ = if choice == Escape::UpperCaseHex {
                            write!(self.out, "\\u{unit:04X}")
                        } else {
                            write!(self.out, "\\u{unit:04x}")
                        };
                    }
                }
            }
        }
        self.out.push(b'"');
    }
}

//! Where regex dialects part ways, and how a pattern is written for each reading (cedar.ruling.regex-dialect).

/// What `\d`, `\w`, `\s` and `\b` are taken to mean, and in whose syntax.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    /// ASCII alone, as in Java, for ECMAScript with the `u` flag. It differs from ECMAScript's own only in `\s`.
    Ascii,
    /// All of Unicode, as in Python and .NET, for ECMAScript with the `u` flag.
    Unicode,
    /// ASCII alone, for the `regex` crate.
    RustAscii,
}

/// A character of a pattern, with or without a backslash before it.
struct Piece<'p> {
    character: char,
    is_escaped: bool,
    in_class: bool,
    rest: &'p str,
}

fn pieces(source: &str) -> impl Iterator<Item = Piece<'_>> {
    let (mut characters, mut class_is_open) = (source.chars(), false);
    std::iter::from_fn(move || {
        let first = characters.next()?;
        let escaped = if first == '\\' { characters.next() } else { None };
        let in_class = class_is_open;
        class_is_open = first == '[' || (class_is_open && first != ']');
        Some(Piece {
            character: escaped.unwrap_or(first),
            is_escaped: escaped.is_some(),
            in_class,
            rest: characters.as_str(),
        })
    })
}

impl Piece<'_> {
    fn is_shorthand(&self) -> bool {
        self.is_escaped && ("dDwWsS".contains(self.character) || (!self.in_class && "bB".contains(self.character)))
    }

    fn is_before(&self, starts: &[&str]) -> bool {
        starts.iter().any(|start| self.rest.starts_with(start))
    }

    /// Whether it is a hyphen in a class, before a shorthand, or a shorthand before such a hyphen.
    fn is_range_of_shorthand(&self) -> bool {
        let is_hyphen = !self.is_escaped && self.character == '-';
        self.in_class
            && ((is_hyphen && self.is_before(&[r"\d", r"\D", r"\w", r"\W", r"\s", r"\S"]))
                || (self.is_shorthand() && self.is_before(&["-"]) && !self.is_before(&["-]"])))
    }

    /// Whether it is syntax of Python, Java or POSIX that ECMAScript would take for plain letters.
    fn is_foreign(&self) -> bool {
        match (self.is_escaped, self.character) {
            (true, 'x') => self.is_before(&["{"]),
            (true, 'p' | 'P') => !self.is_before(&["{"]),
            (true, letter) => letter.is_ascii_alphabetic() && !"bBcdDfknrsStuvwW".contains(letter),
            (false, '[') if self.in_class => self.is_before(&[":"]),
            (false, '[') => self.is_before(&["]", "^]"]),
            (false, '{') => !self.in_class && self.is_before(&[","]),
            _ => false,
        }
    }

    /// What it starts, if some common dialect lacks that or reads it otherwise.
    fn unportable(&self) -> Option<&'static str> {
        Some(match (self.is_escaped, self.in_class, self.character) {
            _ if self.is_foreign() => "syntax that ECMAScript lacks",
            _ if self.is_range_of_shorthand() => r"a hyphen beside \d, \w or \s in a class",
            (true, _, 'p' | 'P') => "a Unicode property",
            (true, false, 'k' | '1'..='9') => "a back-reference",
            (false, false, '(') if self.is_before(&["?"]) && !self.is_before(&["?:"]) => {
                "a lookaround, a named group or a flag"
            }
            (false, true, '[') => "a [ in a class",
            (false, true, '&' | '-' | '~') if self.rest.starts_with(self.character) => "&&, -- or ~~ in a class",
            _ => return None,
        })
    }
}

pub(super) fn has_shorthand(source: &str) -> bool {
    pieces(source).any(|piece| piece.is_shorthand())
}

pub(super) fn is_foreign(source: &str) -> bool {
    pieces(source).any(|piece| piece.is_foreign())
}

/// The first thing in a pattern that not all of ECMAScript, Python, Java and RE2 read alike.
pub(super) fn unportable(source: &str) -> Option<&'static str> {
    pieces(source).find_map(|piece| piece.unportable())
}

/// The members of the class that `\letter` stands for.
fn members(letter: char, spelling: Spelling) -> Option<&'static str> {
    Some(match (spelling, letter) {
        (Spelling::Ascii, 's') => r"\t-\r\x20",
        (Spelling::Ascii, 'S') => r"\x00-\x08\x0E-\x1F!-\u{10FFFF}",
        (Spelling::Unicode, 'd') => r"\p{Nd}",
        (Spelling::Unicode, 'D') => r"\P{Nd}",
        (Spelling::Unicode, 's') => r"\p{White_Space}",
        (Spelling::Unicode, 'S') => r"\P{White_Space}",
        (Spelling::Unicode, 'w') => r"\p{L}\p{M}\p{N}\p{Pc}",
        // A class cannot hold a negated one, so these are all the other general categories.
        (Spelling::Unicode, 'W') => r"\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}\p{S}\p{Z}\p{C}",
        (Spelling::RustAscii, 'd') => "[:digit:]",
        (Spelling::RustAscii, 'D') => "[:^digit:]",
        (Spelling::RustAscii, 'w') => "[:word:]",
        (Spelling::RustAscii, 'W') => "[:^word:]",
        (Spelling::RustAscii, 's') => "[:space:]",
        (Spelling::RustAscii, 'S') => "[:^space:]",
        _ => return None,
    })
}

fn word_edge(letter: char, spelling: Spelling) -> String {
    let word = members('w', Spelling::Unicode).unwrap_or_default();
    let [after_word, after_other] = if letter == 'b' { ["!", "="] } else { ["=", "!"] };
    match spelling {
        Spelling::Ascii => format!(r"\{letter}"),
        Spelling::Unicode => format!("(?:(?<=[{word}])(?{after_word}[{word}])|(?<![{word}])(?{after_other}[{word}]))"),
        Spelling::RustAscii => format!(r"(?-u:\{letter})"),
    }
}

/// `source` with its shorthands spelled out. ECMAScript's `u` flag forbids needless escapes and a hyphen beside a
/// shorthand, so those are written as the code points that they mean without it.
pub(super) fn respell(source: &str, spelling: Spelling) -> String {
    let (mut out, mut follows_shorthand) = (String::new(), false);
    let for_ecmascript = spelling != Spelling::RustAscii;
    for piece in pieces(source) {
        let Piece {
            character,
            is_escaped,
            in_class,
            ..
        } = piece;
        let is_literal = match is_escaped {
            true => !character.is_ascii_alphanumeric(),
            false if in_class => character == '-' && (follows_shorthand || piece.is_range_of_shorthand()),
            false => character == ']',
        };
        match members(character, spelling).filter(|_| is_escaped) {
            Some(members) if in_class && for_ecmascript => out += members,
            Some(members) => out.extend(["[", members, "]"]),
            None if piece.is_shorthand() && "bB".contains(character) => out += &word_edge(character, spelling),
            None if is_literal && for_ecmascript => out.extend(character.escape_unicode()),
            None => out.extend(is_escaped.then_some('\\').into_iter().chain([character])),
        }
        follows_shorthand = piece.is_shorthand();
    }
    out
}

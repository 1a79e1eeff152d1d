//! Parses a pattern as ECMA-262 (2022) §22.2.1 does and, without the `u` flag, as its Annex B.1.2 does.

use foldhash::HashMap;

use super::token::{Group, Mode, SetBuilder, Token};

/// Why a pattern is none.
pub(super) type SyntaxError = &'static str;
type Parsed<T> = Result<T, SyntaxError>;

const BAD_ESCAPE: SyntaxError = "an escape is malformed or unknown";
const BAD_NAME: SyntaxError = "the name of a group is malformed";
const NOTHING_TO_REPEAT: SyntaxError = "a quantifier has nothing to repeat";

const DIGITS: &[(u32, u32)] = &[(0x30, 0x39)];
const WORD: &[(u32, u32)] = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
const LINE_ENDS: &[(u32, u32)] = &[(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];
#[rustfmt::skip]
const SPACES: &[(u32, u32)] = &[
    (0x09, 0x0D), (0x20, 0x20), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A), (0x2028, 0x2029), (0x202F, 0x202F),
    (0x205F, 0x205F), (0x3000, 0x3000), (0xFEFF, 0xFEFF),
];

/// A character, or an escape that stands for many.
enum Atom {
    One(u32),
    Ranges {
        ranges: &'static [(u32, u32)],
        negated: bool,
    },
    Property(String),
}

impl Atom {
    fn add_to(self, set: &mut SetBuilder) {
        match self {
            Self::One(point) => set.range(point, point),
            Self::Ranges { ranges, negated } => set.ranges(ranges, negated),
            Self::Property(escape) => set.property(&escape),
        }
    }
}

pub(super) fn parse(source: &str, mode: Mode) -> Parsed<Vec<Token>> {
    let units: Vec<u32> = match mode {
        Mode::CodeUnits => source.encode_utf16().map(u32::from).collect(),
        Mode::Unicode => source.chars().map(u32::from).collect(),
    };
    let mut parser = Parser {
        rest: &units,
        mode,
        captures: 0,
        names: HashMap::default(),
    };
    parser.count_groups()?;
    parser.rest = &units;
    parser.pattern()
}

struct Parser<'u> {
    rest: &'u [u32],
    mode: Mode,
    /// How many groups capture, and the numbers of those with a name. An escape's meaning depends on groups after it.
    captures: usize,
    names: HashMap<String, usize>,
}

/// The character that a unit is, for matching against syntax. A surrogate is none of that.
fn syntax(unit: u32) -> char {
    char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Parser<'_> {
    fn next(&mut self) -> Option<u32> {
        self.rest.split_off_first().copied()
    }

    fn peek(&self) -> Option<char> {
        self.rest.first().copied().map(syntax)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self
            .rest
            .iter()
            .copied()
            .take(text.len())
            .eq(text.bytes().map(u32::from));
        if found {
            self.rest = &self.rest[text.len()..];
        }
        found
    }

    /// Goes back to where it was if `body` finds nothing.
    fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.rest;
        let found = body(self);
        if found.is_none() {
            self.rest = start;
        }
        found
    }

    /// Reads `least` to `most` digits. A number that is too large saturates.
    fn number(&mut self, radix: u32, least: usize, most: usize) -> Option<u32> {
        let digits = self
            .rest
            .iter()
            .take(most)
            .map_while(|&unit| syntax(unit).to_digit(radix));
        let (count, value) = digits.fold((0, 0_u32), |(count, value), digit| {
            (count + 1, value.saturating_mul(radix).saturating_add(digit))
        });
        (count >= least).then(|| {
            self.rest = &self.rest[count..];
            value
        })
    }

    /// Annex B reads as `lenient` what is an error with the `u` flag.
    fn annex_b<T>(&self, lenient: T, error: SyntaxError) -> Parsed<T> {
        (self.mode == Mode::CodeUnits).then_some(lenient).ok_or(error)
    }

    fn count_groups(&mut self) -> Parsed<()> {
        let mut in_class = false;
        while let Some(unit) = self.next() {
            match syntax(unit) {
                '\\' => _ = self.next(),
                '[' => in_class = true,
                ']' => in_class = false,
                '(' if !in_class => {
                    let (group, name) = self.group()?;
                    self.captures += usize::from(group == Group::Capture);
                    if name.is_some_and(|name| self.names.insert(name, self.captures).is_some()) {
                        return Err("two groups have the same name");
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn pattern(&mut self) -> Parsed<Vec<Token>> {
        let (mut tokens, mut open, mut repeatable) = (Vec::new(), Vec::new(), false);
        loop {
            if let Some(repeat) = self.quantifier()? {
                if !std::mem::take(&mut repeatable) {
                    return Err(NOTHING_TO_REPEAT);
                }
                tokens.push(repeat);
                continue;
            }
            let Some(unit) = self.next() else {
                return if open.is_empty() {
                    Ok(tokens)
                } else {
                    Err("a group is not closed")
                };
            };
            let token = match syntax(unit) {
                '^' => Token::Start,
                '$' => Token::End,
                '|' => Token::Or,
                '(' => Token::Open(self.group()?.0),
                ')' => Token::Close,
                '[' => self.class()?,
                '.' => self.set(Atom::Ranges {
                    ranges: LINE_ENDS,
                    negated: true,
                }),
                '\\' => self.escape_outside_class()?,
                '{' | '}' | ']' => self.annex_b(self.set(Atom::One(unit)), "a bracket has no partner")?,
                _ => self.set(Atom::One(unit)),
            };
            repeatable = match token {
                Token::Open(group) => {
                    open.push(group);
                    false
                }
                Token::Close => match open.pop().ok_or("a ) closes no group")? {
                    Group::Plain | Group::Capture => true,
                    Group::Ahead { .. } => self.mode == Mode::CodeUnits,
                    Group::Behind { .. } => false,
                },
                _ => matches!(token, Token::Set(_) | Token::BackReference(_)),
            };
            tokens.push(token);
        }
    }

    fn quantifier(&mut self) -> Parsed<Option<Token>> {
        let bounds = self.attempt(|this| match syntax(this.next()?) {
            '*' => Some((0, None)),
            '+' => Some((1, None)),
            '?' => Some((0, Some(1))),
            '{' => {
                let min = this.number(10, 1, usize::MAX)?;
                let max = if this.eat(",") {
                    this.number(10, 1, usize::MAX)
                } else {
                    Some(min)
                };
                this.eat("}").then_some((min, max))
            }
            _ => None,
        });
        match bounds {
            Some((min, Some(max))) if min > max => Err("the numbers of a quantifier are out of order"),
            _ => Ok(bounds.map(|(min, max)| Token::Repeat {
                min,
                max,
                lazy: self.eat("?"),
            })),
        }
    }

    /// Reads what follows a `(`: the kind of group, and its name.
    fn group(&mut self) -> Parsed<(Group, Option<String>)> {
        let kinds = [
            ("?:", Group::Plain),
            ("?=", Group::Ahead { negated: false }),
            ("?!", Group::Ahead { negated: true }),
            ("?<=", Group::Behind { negated: false }),
            ("?<!", Group::Behind { negated: true }),
        ];
        if let Some((_, group)) = kinds.into_iter().find(|(start, _)| self.eat(start)) {
            Ok((group, None))
        } else if self.eat("?<") {
            Ok((Group::Capture, Some(self.group_name()?)))
        } else if self.eat("?") {
            Err("ECMAScript has no such kind of group, and no inline flags")
        } else {
            Ok((Group::Capture, None))
        }
    }

    fn group_name(&mut self) -> Parsed<String> {
        let mut units = Vec::new();
        while !self.eat(">") {
            let point = if self.eat(r"\u") {
                self.unicode_escape(Mode::Unicode)
            } else {
                self.next()
            };
            let point = point.ok_or(BAD_NAME)?;
            match char::from_u32(point) {
                Some(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
                None => units.push(point as u16),
            }
        }
        let name = String::from_utf16(&units).map_err(|_| BAD_NAME)?;
        // Outside ASCII this is wider than ECMAScript's identifiers, so that no valid name is refused.
        let is_part = |part: char| part.is_ascii_alphanumeric() || "$_".contains(part) || !part.is_ascii();
        let is_name = name.starts_with(|first: char| !first.is_ascii_digit()) && name.chars().all(is_part);
        is_name.then_some(name).ok_or(BAD_NAME)
    }

    fn set(&self, atom: Atom) -> Token {
        let mut set = SetBuilder::new(self.mode);
        atom.add_to(&mut set);
        set.finish(false)
    }

    fn class(&mut self) -> Parsed<Token> {
        let (negated, mut set) = (self.eat("^"), SetBuilder::new(self.mode));
        while !self.eat("]") {
            let first = self.class_atom()?;
            if self
                .attempt(|this| (this.eat("-") && this.peek() != Some(']')).then_some(()))
                .is_none()
            {
                first.add_to(&mut set);
                continue;
            }
            match (first, self.class_atom()?) {
                (Atom::One(low), Atom::One(high)) if low > high => return Err("a range is out of order"),
                (Atom::One(low), Atom::One(high)) => set.range(low, high),
                (first, last) => {
                    let atoms = self.annex_b([first, Atom::One('-'.into()), last], "a range ends in a class")?;
                    atoms.into_iter().for_each(|atom| atom.add_to(&mut set));
                }
            }
        }
        Ok(set.finish(negated))
    }

    fn class_atom(&mut self) -> Parsed<Atom> {
        if self.eat(r"\b") {
            Ok(Atom::One(0x08))
        } else if self.eat(r"\-") {
            Ok(Atom::One('-'.into()))
        } else if self.eat(r"\") {
            self.escape(true)
        } else {
            self.next().map(Atom::One).ok_or("a character class is not closed")
        }
    }

    fn escape_outside_class(&mut self) -> Parsed<Token> {
        if let Some(negated) = [("b", false), ("B", true)]
            .into_iter()
            .find(|(letter, _)| self.eat(letter))
        {
            return Ok(Token::WordEdge { negated: negated.1 });
        }
        if self.has_named_references() && self.eat("k<") {
            let name = self.group_name()?;
            let number = self.names.get(&name).ok_or("a back-reference names no group")?;
            return Ok(Token::BackReference(*number));
        }
        let group = self.attempt(|this| {
            this.peek().filter(|&first| first != '0')?;
            let number = this.number(10, 1, usize::MAX)? as usize;
            (number <= this.captures).then_some(number)
        });
        match group {
            Some(number) => Ok(Token::BackReference(number)),
            None => self.escape(false).map(|atom| self.set(atom)),
        }
    }

    fn has_named_references(&self) -> bool {
        self.mode == Mode::Unicode || !self.names.is_empty()
    }

    /// Reads what follows a backslash, where that stands for characters.
    fn escape(&mut self, in_class: bool) -> Parsed<Atom> {
        let start = self.rest;
        let unit = self.next().ok_or("it ends in a backslash")?;
        let letter = syntax(unit);
        let ranges = |ranges| {
            Ok(Atom::Ranges {
                ranges,
                negated: letter.is_ascii_uppercase(),
            })
        };
        let point = match letter {
            'd' | 'D' => return ranges(DIGITS),
            'w' | 'W' => return ranges(WORD),
            's' | 'S' => return ranges(SPACES),
            'p' | 'P' if self.mode == Mode::Unicode => return self.property(letter),
            'k' if self.has_named_references() => return Err(BAD_ESCAPE),
            't' => Some(0x09),
            'n' => Some(0x0A),
            'v' => Some(0x0B),
            'f' => Some(0x0C),
            'r' => Some(0x0D),
            'x' => self.number(16, 2, 2),
            'u' => self.attempt(|this| this.unicode_escape(this.mode)),
            '0' if !self.peek().is_some_and(|next| next.is_ascii_digit()) => Some(0),
            '0'..='7' => {
                self.rest = start;
                let octal = self.number(8, 1, if letter < '4' { 3 } else { 2 });
                self.annex_b(octal, BAD_ESCAPE)?
            }
            'c' => {
                let is_lenient = in_class && self.mode == Mode::CodeUnits;
                let names_control =
                    |next: char| next.is_ascii_alphabetic() || (is_lenient && matches!(next, '0'..='9' | '_'));
                if self.peek().is_some_and(names_control) {
                    self.next().map(|next| next % 32)
                } else {
                    self.rest = start;
                    Some(self.annex_b('\\'.into(), BAD_ESCAPE)?)
                }
            }
            _ => r"^$\.*+?()[]{}|/".contains(letter).then_some(unit),
        };
        point.map_or_else(|| self.annex_b(unit, BAD_ESCAPE), Ok).map(Atom::One)
    }

    /// Reads what follows `\u`.
    fn unicode_escape(&mut self, mode: Mode) -> Option<u32> {
        if mode == Mode::Unicode && self.eat("{") {
            let point = self.number(16, 1, usize::MAX)?;
            return (self.eat("}") && point <= char::MAX.into()).then_some(point);
        }
        let first = self.number(16, 4, 4)?;
        let pair = self.attempt(|this| {
            (mode == Mode::Unicode && (0xD800..0xDC00).contains(&first) && this.eat(r"\u")).then_some(())?;
            let second = this.number(16, 4, 4)?;
            char::decode_utf16([first as u16, second as u16]).next()?.ok()
        });
        Some(pair.map_or(first, u32::from))
    }

    /// Reads what follows `\p` or `\P`. The properties are those that `regex-syntax` knows.
    fn property(&mut self, letter: char) -> Parsed<Atom> {
        let mut name = String::new();
        let is_opened = self.eat("{");
        while let Some(part) = self
            .peek()
            .filter(|part| part.is_ascii_alphanumeric() || "_=".contains(*part))
        {
            name.push(part);
            self.next();
        }
        let escape = format!(r"\{letter}{{{name}}}");
        let is_known = is_opened && self.eat("}") && regex_syntax::parse(&escape).is_ok();
        is_known
            .then_some(Atom::Property(escape))
            .ok_or("a Unicode property is malformed or unknown")
    }
}

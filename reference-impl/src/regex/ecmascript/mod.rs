//! ECMAScript's regular expressions (ECMA-262, 2022).
//!
//! No Rust engine both reads that syntax and can be stopped, so a pattern is parsed here and written again for one that
//! can: an automaton where that will do, and a backtracking engine otherwise. A spec that names no flags leaves two
//! readings, with the `u` flag and without. Both are run where they can differ.

mod parser;
mod token;
mod translate;

use std::sync::OnceLock;

use foldhash::HashSet;

use self::token::{Mode, Token};
use super::backtrack::{Backtracker, Backtracking};
use super::{DOCUMENT_BYTES, MAX_PATTERN_BYTES, Match, Matcher, Regex, RegexError};

/// A longer text is not even parsed.
const MAX_PARSED_BYTES: usize = 1 << 20;
const STEPS_TO_PARSE_A_BYTE: usize = 8;
const STEPS_TO_PARSE_A_PROPERTY: usize = 1_000;
const BYTES_MATCHED_IN_A_STEP: usize = 8;

/// Under which flags a text is a pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Validity {
    Always,
    /// Under both, but it has a `\p` or `\u{…}`, which only the `u` flag gives a meaning.
    MeantForUnicode,
    OnlyWithUnicodeFlag,
    OnlyWithoutUnicodeFlag,
    /// With the reason.
    Never(&'static str),
    TooLongToTell,
}

impl Validity {
    /// Adds its work to `steps`.
    pub(crate) fn of(source: &str, steps: &mut usize) -> Self {
        if source.len() > MAX_PARSED_BYTES {
            return Self::TooLongToTell;
        }
        *steps = steps.saturating_add(steps_to_parse(source));
        match [Mode::CodeUnits, Mode::Unicode].map(|mode| parser::parse(source, mode).err()) {
            [None, None] if unicode_escapes(source) > 0 => Self::MeantForUnicode,
            [None, None] => Self::Always,
            [None, Some(_)] => Self::OnlyWithoutUnicodeFlag,
            [Some(_), None] => Self::OnlyWithUnicodeFlag,
            [Some(reason), Some(_)] => Self::Never(reason),
        }
    }
}

fn steps_to_parse(source: &str) -> usize {
    source.len() * STEPS_TO_PARSE_A_BYTE + unicode_escapes(source) * STEPS_TO_PARSE_A_PROPERTY
}

/// How many of `\p`, `\P` and `\u{` it has.
fn unicode_escapes(source: &str) -> usize {
    let (mut rest, mut count) = (source.chars(), 0);
    while rest.any(|character| character == '\\') {
        count += usize::from(["p", "P", "u{"].iter().any(|escape| rest.as_str().starts_with(escape)));
        rest.next();
    }
    count
}

/// A pattern, which is compiled when it is first used.
#[derive(Debug)]
pub(crate) struct EcmaRegex {
    source: String,
    readings: OnceLock<Box<Readings>>,
}

#[derive(Debug)]
struct Readings {
    code_units: Option<Program>,
    unicode: Option<Program>,
    /// Whether they agree on every text that has no character above U+FFFF.
    are_alike: bool,
}

#[derive(Debug)]
struct Program {
    automaton: Option<Regex>,
    /// For what is not regular, and for an automaton that is too large.
    backtracking: Option<Backtracking>,
    /// The bytes that it takes before either is compiled.
    size: usize,
}

impl Program {
    fn new(tokens: &[Token]) -> Self {
        let (regular, general) = (translate::for_automaton(tokens), translate::for_backtracker(tokens));
        Self {
            size: size_of::<Self>() + regular.iter().chain(&general).map(String::capacity).sum::<usize>(),
            automaton: regular.map(Regex::new),
            backtracking: general.map(|source| Backtracking::new(source, tokens.len(), translate::rereading(tokens))),
        }
    }
}

impl EcmaRegex {
    pub(crate) fn new(source: String) -> Self {
        Self {
            source,
            readings: OnceLock::new(),
        }
    }

    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    fn readings(&self) -> &Readings {
        self.readings.get_or_init(|| {
            let [code_units, unicode] =
                [Mode::CodeUnits, Mode::Unicode].map(|mode| parser::parse(&self.source, mode).ok());
            Box::new(Readings {
                are_alike: code_units == unicode,
                code_units: code_units.as_deref().map(Program::new),
                unicode: unicode.as_deref().map(Program::new),
            })
        })
    }
}

/// Runs the patterns of one document, within that document's budgets.
#[derive(Debug, Default)]
pub(crate) struct EcmaMatcher {
    automata: Matcher,
    backtracker: Backtracker,
    /// The patterns that have been read, by address, and the memory that their readings take.
    read: HashSet<usize>,
    spent: usize,
}

impl EcmaMatcher {
    /// What each of the two readings matches. If only one is a pattern, its answer is given twice.
    ///
    /// Adds its work to `steps`, and starts nothing that would cost more than `max_steps` alone.
    pub(crate) fn run(
        &mut self,
        regex: &EcmaRegex,
        text: &str,
        steps: &mut usize,
        max_steps: usize,
    ) -> Result<[Match; 2], RegexError> {
        if regex.source.len() > MAX_PATTERN_BYTES {
            return Err(RegexError::TooLong);
        }
        if self.spent > DOCUMENT_BYTES {
            return Err(RegexError::BudgetSpent);
        }
        let Readings {
            code_units,
            unicode,
            are_alike,
        } = regex.readings();
        if self.read.insert(std::ptr::from_ref(regex).addr()) {
            self.spent += code_units
                .iter()
                .chain(unicode)
                .map(|program| program.size)
                .sum::<usize>();
        }
        let mut run = |program: &Program, text: &str| {
            *steps = steps.saturating_add(1 + text.len() / BYTES_MATCHED_IN_A_STEP);
            let by_automaton = program
                .automaton
                .as_ref()
                .map(|automaton| self.automata.run(automaton, text));
            match (by_automaton, &program.backtracking) {
                (Some(Ok(found)), _) => Ok(found),
                (_, Some(pattern)) => self.backtracker.run(pattern, text, steps, max_steps),
                (_, None) => Err(RegexError::Unsupported),
            }
        };
        let has_pairs = text.bytes().any(|byte| byte >= 0xF0);
        let first = match code_units {
            Some(program) if has_pairs => Some(run(program, &token::code_units(text))?),
            Some(program) => Some(run(program, text)?),
            None => None,
        };
        let second = unicode.as_ref().filter(|_| has_pairs || !are_alike);
        let second = second.map(|program| run(program, text)).transpose()?;
        let answers = first.or(second).zip(second.or(first));
        answers.map(Into::into).ok_or(RegexError::Unsupported)
    }
}

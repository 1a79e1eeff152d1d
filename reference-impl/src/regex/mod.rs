//! Runs a regular expression that came from a document, in bounded time and memory.
//!
//! The syntax is the `regex` crate's. That crate's own search can still take the size of the pattern times
//! the length of the text, so its lazy automaton is used directly: each byte of text then costs one step, or
//! one new state, and a document has a fixed allowance of states.

mod backtrack;
mod ecmascript;
mod translation;

pub(crate) use ecmascript::{EcmaMatcher, EcmaRegex, Validity};

use std::fmt;
use std::sync::OnceLock;

use foldhash::HashMap;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::ast::parse::Parser;
use regex_syntax::hir::translate::Translator;

pub(crate) const MAX_PATTERN_BYTES: usize = 16 << 10;
/// A pattern that compiles within this is kept for all documents.
const SHARED_BYTES: usize = 256 << 10;
const AUTOMATON_BYTES: usize = 16 << 20;
const DOCUMENT_BYTES: usize = 64 << 20;
const COST_OF_PARSING_A_BYTE: usize = 16;

/// A regular expression, which is compiled when it is first used.
#[derive(Debug)]
pub(crate) struct Regex {
    source: String,
    /// `None` if the automaton is too large to keep.
    shared: OnceLock<Option<Attempt>>,
}

/// The outcome of compiling a pattern.
#[derive(Clone, Debug)]
struct Attempt {
    automaton: Result<DFA, RegexError>,
    /// What a document that uses the pattern is charged, in bytes. Work is charged as if it were memory.
    cost: usize,
}

/// How much of a text a pattern matches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Match {
    Whole,
    Part,
    Nothing,
}

/// Why a pattern gave no answer. It displays as a clause in which "it" is the pattern.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RegexError {
    /// With the parser's reason.
    Syntax(String),
    /// A lazy automaton cannot look for the edge of a word outside ASCII.
    UnicodeWordEdge,
    /// The backtracking engine would not run it as ECMAScript does, or not at all.
    Unsupported,
    TooLong,
    TooCostly,
    BudgetSpent,
}

impl fmt::Display for RegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(reason) => f.write_str(reason),
            Self::UnicodeWordEdge => f.write_str("it looks for the edge of a word outside ASCII"),
            Self::Unsupported => {
                f.write_str("it nests too deeply, or has a back-reference or lookbehind that wirecheck cannot run")
            }
            Self::TooLong => write!(f, "it is longer than {MAX_PATTERN_BYTES} bytes"),
            Self::TooCostly => f.write_str("it needs more time or memory than a pattern is allowed"),
            Self::BudgetSpent => f.write_str("this document's patterns have used all that they are allowed"),
        }
    }
}

impl Regex {
    pub(crate) fn new(source: String) -> Self {
        Self {
            source,
            shared: OnceLock::new(),
        }
    }

    /// `None` if the automaton would be larger than `max_bytes`.
    fn attempt(&self, max_bytes: usize) -> Option<Attempt> {
        let mut cost = 0;
        let automaton = self.compile(max_bytes, &mut cost).transpose()?;
        cost += automaton.as_ref().map_or(0, |dfa| dfa.get_nfa().memory_usage());
        Some(Attempt { automaton, cost })
    }

    fn compile(&self, max_bytes: usize, cost: &mut usize) -> Result<Option<DFA>, RegexError> {
        if self.source.len() > MAX_PATTERN_BYTES {
            return Err(RegexError::TooLong);
        }
        *cost += self.source.len() * COST_OF_PARSING_A_BYTE;
        let tree = Parser::new().parse(&self.source);
        let tree = tree.map_err(|error| RegexError::Syntax(error.kind().to_string()))?;
        let translating = translation::cost(&tree);
        if translating > AUTOMATON_BYTES {
            return Err(RegexError::TooCostly);
        }
        *cost += translating;
        let expression = Translator::new().translate(&self.source, &tree);
        let expression = expression.map_err(|error| RegexError::Syntax(error.kind().to_string()))?;
        let limits = thompson::Config::new()
            .nfa_size_limit(Some(max_bytes))
            .which_captures(WhichCaptures::None);
        let Ok(nfa) = NFA::compiler().configure(limits).build_from_hir(&expression) else {
            return Ok(None);
        };
        if nfa.look_set_any().contains_word_unicode() {
            return Err(RegexError::UnicodeWordEdge);
        }
        let longest = DFA::config().match_kind(MatchKind::All);
        let bounded = longest
            .cache_capacity(AUTOMATON_BYTES)
            .minimum_cache_clear_count(Some(0));
        Ok(DFA::builder().configure(bounded).build_from_nfa(nfa).ok())
    }
}

/// The automata that one document has used, and what they have cost.
#[derive(Debug, Default)]
pub(crate) struct Matcher {
    /// By the address of the pattern, which must stay put while a document is checked.
    automata: HashMap<*const Regex, Result<(DFA, Cache), RegexError>>,
    spent: usize,
}

impl Matcher {
    pub(crate) fn run(&mut self, regex: &Regex, text: &str) -> Result<Match, RegexError> {
        let (dfa, cache, spent) = self.automaton(regex)?;
        let before = cache.memory_usage();
        let outcome = dfa
            .try_search_fwd(cache, &Input::new(text).anchored(Anchored::Yes))
            .and_then(|longest| {
                if longest.is_some_and(|end| end.offset() == text.len()) {
                    return Ok(Match::Whole);
                }
                let anywhere = dfa.try_search_fwd(cache, &Input::new(text).earliest(true))?;
                Ok(if anywhere.is_some() {
                    Match::Part
                } else {
                    Match::Nothing
                })
            });
        *spent += cache.memory_usage().saturating_sub(before);
        // A search that gave up has cost one state, however little it has kept.
        outcome.map_err(|_| {
            *spent += dfa.get_nfa().memory_usage();
            RegexError::TooCostly
        })
    }

    fn automaton(&mut self, regex: &Regex) -> Result<(&DFA, &mut Cache, &mut usize), RegexError> {
        if self.spent > DOCUMENT_BYTES {
            return Err(RegexError::BudgetSpent);
        }
        let automaton = self.automata.entry(regex).or_insert_with(|| {
            let shared = regex.shared.get_or_init(|| regex.attempt(SHARED_BYTES)).clone();
            let attempt = shared.or_else(|| regex.attempt(AUTOMATON_BYTES)).unwrap_or(Attempt {
                automaton: Err(RegexError::TooCostly),
                cost: AUTOMATON_BYTES,
            });
            self.spent += attempt.cost;
            attempt.automaton.map(|dfa| (dfa.clone(), dfa.create_cache()))
        });
        match automaton {
            Ok((dfa, cache)) => Ok((dfa, cache, &mut self.spent)),
            Err(error) => Err(error.clone()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Match, Matcher, Regex, RegexError};

    #[test]
    fn case_folding_is_paid_for_before_it_is_done() {
        let run = |source: String| Matcher::default().run(&Regex::new(source), "aB");
        assert_eq!(run(r"(?i)[\s\S][a-z]".to_owned()), Ok(Match::Whole));
        assert_eq!(run(r"[\s\S]".repeat(100)), Ok(Match::Nothing));
        for class in [r"[\s\S]", r"\p{Any}", r"[\x00-\x{10FFFF}]", r"[b[^a]]", r"[\D--a]"] {
            assert_eq!(run(format!("(?i:{})", class.repeat(900))), Err(RegexError::TooCostly));
        }
    }

    #[test]
    fn patterns_that_do_not_compile_are_paid_for_too() {
        let patterns: Vec<_> = (0..300).map(|_| Regex::new(")".repeat(16_000))).collect();
        let mut matcher = Matcher::default();
        let errors: Vec<_> = patterns.iter().map(|regex| matcher.run(regex, "").err()).collect();
        assert!(matches!(errors[0], Some(RegexError::Syntax(_))));
        assert_eq!(errors[299], Some(RegexError::BudgetSpent));
    }
}

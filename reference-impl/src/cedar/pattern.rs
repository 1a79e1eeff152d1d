//! Runs a field's `validationRegex` in bounded time and memory (cedar.ruling.regex-dialect).
//!
//! The syntax is the `regex` crate's. That crate's own search can still take the size of the pattern times
//! the length of the text, so its lazy automaton is used directly: each byte of text then costs one step, or
//! one new state, and a document has a fixed allowance of states.

use std::sync::OnceLock;

use foldhash::HashMap;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

const MAX_PATTERN_BYTES: usize = 16 << 10;
/// A pattern that compiles within this is kept for all documents.
const SHARED_BYTES: usize = 256 << 10;
const AUTOMATON_BYTES: usize = 16 << 20;
const DOCUMENT_BYTES: usize = 64 << 20;

const TOO_COSTLY: &str = "it needs more memory than a pattern is allowed";

#[derive(Debug)]
pub(super) struct Pattern {
    pub(super) source: String,
    /// With `\d`, `\w`, `\s` and `\b` spelled out for ASCII, on which all dialects agree.
    spelled_out: String,
    /// Whether a character class has `&&`, `--` or `~~`, which only some dialects take for an operator.
    has_set_operator: bool,
    shared: OnceLock<Option<DFA>>,
}

pub(super) enum Match {
    Whole,
    Part,
    Nothing,
}

impl Pattern {
    pub(super) fn new(source: &str) -> Self {
        let mut spelled_out = String::new();
        let (mut open_classes, mut has_set_operator) = (0_usize, false);
        let mut rest = source.chars();
        while let Some(character) = rest.next() {
            match character {
                '[' => open_classes += 1,
                // A class cannot be empty, so a bracket that comes first in one is a member.
                ']' if spelled_out.ends_with("[^") || (spelled_out.ends_with('[') && !spelled_out.ends_with(r"\[")) => {
                }
                ']' => open_classes = open_classes.saturating_sub(1),
                '&' | '-' | '~' => has_set_operator |= open_classes > 0 && rest.as_str().starts_with(character),
                _ => {}
            }
            let escaped = if character == '\\' { rest.next() } else { None };
            match escaped {
                Some('d') => spelled_out.push_str("[[:digit:]]"),
                Some('D') => spelled_out.push_str("[[:^digit:]]"),
                Some('w') => spelled_out.push_str("[[:word:]]"),
                Some('W') => spelled_out.push_str("[[:^word:]]"),
                Some('s') => spelled_out.push_str("[[:space:]]"),
                Some('S') => spelled_out.push_str("[[:^space:]]"),
                Some('b') => spelled_out.push_str(r"(?-u:\b)"),
                Some('B') => spelled_out.push_str(r"(?-u:\B)"),
                _ => spelled_out.extend([character].into_iter().chain(escaped)),
            }
        }
        Self {
            source: source.to_owned(),
            spelled_out,
            has_set_operator,
            shared: OnceLock::new(),
        }
    }

    fn compile(&self, max_bytes: usize) -> Result<DFA, String> {
        if self.source.len() > MAX_PATTERN_BYTES {
            return Err(format!("it is longer than {MAX_PATTERN_BYTES} bytes"));
        }
        if self.has_set_operator {
            return Err("regex dialects differ on &&, -- and ~~ in a character class".to_owned());
        }
        let parse = |pattern| {
            // The parser's last line is the reason; those before it draw the pattern.
            let reason = |error: String| error.lines().last().unwrap_or_default().replacen("error: ", "", 1);
            syntax::parse(pattern).map_err(|error| reason(error.to_string()))
        };
        // Spelling out can make sense of nonsense, such as `[\b]`, so the pattern must parse as written too.
        let expression = parse(&self.source).and_then(|_| parse(&self.spelled_out))?;
        let limits = thompson::Config::new()
            .nfa_size_limit(Some(max_bytes))
            .which_captures(WhichCaptures::None);
        let nfa = NFA::compiler()
            .configure(limits)
            .build_from_hir(&expression)
            .map_err(|_| TOO_COSTLY)?;
        let longest = DFA::config().match_kind(MatchKind::All);
        let bounded = longest
            .cache_capacity(AUTOMATON_BYTES)
            .minimum_cache_clear_count(Some(0));
        let has_word_edge = nfa.look_set_any().contains_word_unicode();
        let reason = if has_word_edge {
            r"regex dialects differ on \< and \>"
        } else {
            TOO_COSTLY
        };
        DFA::builder()
            .configure(bounded)
            .build_from_nfa(nfa)
            .map_err(|_| reason.to_owned())
    }
}

/// The automata that one document has used.
#[derive(Debug, Default)]
pub(super) struct Matcher {
    /// By the address of the pattern, which stays put while a document is checked.
    automata: HashMap<*const Pattern, Result<(DFA, Cache), String>>,
    spent: usize,
}

impl Matcher {
    /// An error says why the pattern cannot be used.
    pub(super) fn compile(&mut self, pattern: &Pattern) -> Result<(&DFA, &mut Cache, &mut usize), String> {
        if self.spent > DOCUMENT_BYTES {
            return Err("this document's patterns have used all the memory that they are allowed".to_owned());
        }
        let automaton = self.automata.entry(pattern).or_insert_with(|| {
            let shared = pattern
                .shared
                .get_or_init(|| pattern.compile(SHARED_BYTES).ok())
                .clone();
            let compiled = shared.map_or_else(|| pattern.compile(AUTOMATON_BYTES), Ok);
            self.spent += match &compiled {
                Ok(dfa) => dfa.get_nfa().memory_usage(),
                Err(reason) if reason == TOO_COSTLY => AUTOMATON_BYTES,
                Err(_) => 0,
            };
            compiled.map(|dfa| (dfa.clone(), dfa.create_cache()))
        });
        match automaton {
            Ok((dfa, cache)) => Ok((dfa, cache, &mut self.spent)),
            Err(reason) => Err(reason.clone()),
        }
    }

    /// An error says why there is no answer.
    pub(super) fn run(&mut self, pattern: &Pattern, text: &str) -> Result<Match, String> {
        let (dfa, cache, spent) = self.compile(pattern)?;
        if pattern.spelled_out.len() != pattern.source.len() && !text.is_ascii() {
            return Err(r"regex dialects differ on what \d, \w, \s and \b match outside ASCII".to_owned());
        }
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
            TOO_COSTLY.to_owned()
        })
    }
}

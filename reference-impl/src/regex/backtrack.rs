//! Runs a pattern that no automaton can, on `fancy-regex`, and counts the steps.
//!
//! That engine stops at a limit but does not say how near it came. So a text is tried under rising limits, and each
//! try is charged in full.

use std::sync::OnceLock;

use foldhash::HashSet;

use super::{DOCUMENT_BYTES, Match, RegexError};

const LIMITS: [usize; 8] = [1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20];
/// About what the engine takes for each byte of a pattern, and for each Unicode property in it.
const COST_OF_A_BYTE: usize = 128;
const COST_OF_A_PROPERTY: usize = 256 << 10;

/// The most for each automaton that the engine builds for a part of a pattern.
const AUTOMATON_BYTES: usize = 128 << 10;

type Programs = [OnceLock<Option<Box<fancy_regex::Regex>>>; LIMITS.len()];

/// How many instructions of a pattern can each pass over much of the text without backtracking.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rereading {
    pub(super) back_references: usize,
    /// Those that may have more than one length. The engine finds where they start with an automaton.
    pub(super) lookbehinds: usize,
}

#[derive(Debug)]
pub(super) struct Backtracking {
    source: String,
    /// The steps that it may take between two backtracks.
    weight: usize,
    rereading: Rereading,
    /// The memory that one program takes.
    cost: usize,
    whole: Programs,
    anywhere: Programs,
}

impl Backtracking {
    pub(super) fn new(source: String, instructions: usize, rereading: Rereading) -> Self {
        let properties = source.matches(r"\p").count() + source.matches(r"\P").count();
        Self {
            cost: source.len() * COST_OF_A_BYTE
                + properties * COST_OF_A_PROPERTY
                + rereading.lookbehinds * 4 * AUTOMATON_BYTES,
            source,
            weight: 1 + instructions / 32,
            rereading,
            whole: Programs::default(),
            anywhere: Programs::default(),
        }
    }
}

/// The programs that one document has used, and what they have cost.
#[derive(Debug, Default)]
pub(super) struct Backtracker {
    /// By address, which must stay put while a document is checked.
    used: HashSet<usize>,
    spent: usize,
}

impl Backtracker {
    /// Adds its work to `steps`. It starts no try that would cost more than `max_steps` alone.
    pub(super) fn run(
        &mut self,
        pattern: &Backtracking,
        text: &str,
        steps: &mut usize,
        max_steps: usize,
    ) -> Result<Match, RegexError> {
        let Rereading {
            back_references,
            lookbehinds,
        } = pattern.rereading;
        let weight = pattern.weight + back_references * (text.len() / 256) + lookbehinds * (text.len() / 2);
        let mut search = |programs: &Programs, [before, after]: [&str; 2]| {
            for (program, limit) in programs.iter().zip(LIMITS) {
                let work = limit.saturating_mul(weight);
                if work > max_steps {
                    break;
                }
                if self.used.insert(std::ptr::from_ref(program).addr()) {
                    self.spent = self.spent.saturating_add(pattern.cost);
                }
                if self.spent > DOCUMENT_BYTES {
                    return Err(RegexError::BudgetSpent);
                }
                let program = program.get_or_init(|| {
                    let mut builder = fancy_regex::RegexBuilder::new(&[before, &pattern.source, after].concat());
                    builder
                        .delegate_size_limit(AUTOMATON_BYTES)
                        .delegate_dfa_size_limit(AUTOMATON_BYTES);
                    // Optimising could take out the branches that make it count.
                    builder
                        .backtrack_limit(limit)
                        .optimize(false)
                        .build()
                        .ok()
                        .map(Box::new)
                });
                *steps = steps.saturating_add(work);
                if let Ok(found) = program.as_ref().ok_or(RegexError::Unsupported)?.is_match(text) {
                    return Ok(found);
                }
            }
            Err(RegexError::TooCostly)
        };
        Ok(if search(&pattern.whole, ["^(?:", ")$"])? {
            Match::Whole
        } else if search(&pattern.anywhere, ["", ""])? {
            Match::Part
        } else {
            Match::Nothing
        })
    }
}

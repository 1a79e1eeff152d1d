//! Generators of valid and faulty documents for every spec, a mutator for any format, and a shrinker.
//!
//! ```
//! use wirecheck_generators::Generator;
//!
//! let generator = wirecheck_reference::find_spec("ujg").and_then(Generator::new).ok_or("no generator")?;
//! let case = generator.case_at(7, 0);
//! assert_eq!(case, generator.case_at(7, 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A generator never asks the reference what a document means. A document is valid by construction, and
//! each fault put into it states the error to expect. So generated cases test the reference too.
//!
//! Every choice is drawn from a string of bytes through `arbitrary`, so the same generator serves a seed,
//! proptest and a coverage-guided fuzzer. Fewer or lower bytes give a simpler case.
//!
//! A spec's generator is one module with a function from an edition, dice and a number of faults to a
//! `Draft`, and a line in `DRAFTERS`. Respelling and JSON syntax faults are added for it.

mod cedar;
mod firsttry;
mod graph_json;
mod json_structure;
mod ujg;

pub mod mutate;
pub mod shrink;

mod claims;
mod compat;
mod dice;
mod draft;
mod interoperable;
mod node;
mod spelling;
mod syntax;
mod tokens;
mod values;

use arbitrary::Unstructured;
use wirecheck_model::Case;
use wirecheck_reference::Spec;

#[doc(hidden)]
pub use crate::compat::open_if_beyond_limits;
use crate::dice::Dice;
use crate::draft::Draft;
pub use crate::interoperable::allow_for_reader_limits;

/// Drafts a case of an edition, with at most the given number of faults, and with one if it can.
type Drafter = fn(&str, &mut Dice<'_, '_>, usize) -> Draft;

const DRAFTERS: &[(&str, Drafter)] = &[
    ("cedar", cedar::draft),
    ("json-structure", json_structure::draft),
    ("graph-json", graph_json::draft),
    ("ujg", ujg::draft),
    ("firsttry", firsttry::draft),
];

/// Whether a case's verdict depends on a check that its spec leaves to the implementation.
type OptionalChecks = fn(&Case) -> bool;

const OPTIONAL_CHECKS: &[(&str, OptionalChecks)] = &[("cedar", cedar::optional_checks::decide)];

/// Makes cases for one edition of one spec.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    edition: &'static str,
    drafter: Drafter,
    optional_checks: Option<OptionalChecks>,
}

impl Generator {
    /// The generator of `spec`.
    pub fn new(spec: &dyn Spec) -> Option<Self> {
        let &(_, drafter) = DRAFTERS.iter().find(|(name, _)| *name == spec.info().name)?;
        let optional_checks = OPTIONAL_CHECKS.iter().find(|(name, _)| *name == spec.info().name);
        Some(Self {
            edition: spec.info().edition,
            drafter,
            optional_checks: optional_checks.map(|&(_, decide)| decide),
        })
    }

    /// Whether a correct implementation may give `case` the other verdict, by making or leaving out a check that the
    /// spec allows but does not demand. That is never so of a generated case, but may be once it is edited.
    pub fn depends_on_optional_check(&self, case: &Case) -> bool {
        self.optional_checks.is_some_and(|decide| decide(case))
    }

    /// Case number `index` of the stream that `seed` names. It is the same on every platform, and does not
    /// depend on the cases before it.
    pub fn case_at(&self, seed: u64, index: u64) -> Case {
        let mut case = self.case_from(&mut Unstructured::new(&entropy(seed, index)));
        case.name = case.name.replacen('/', &format!("/{index:06}-"), 1);
        case
    }

    /// The case that these bytes choose. Any bytes will do, and so will none.
    pub fn case_from(&self, bytes: &mut Unstructured<'_>) -> Case {
        let mut dice = Dice::new(bytes);
        // Spelling has dice of its own, so that shrinking a document's choices does not shift it.
        let spelling = dice.bits();
        let (faults, has_syntax_fault) = match dice.below(20) {
            0..7 => (0, false),
            7..17 => (1, false),
            17..19 => (dice.between(2, 4), false),
            _ => (0, true),
        };
        let syntax_fault = has_syntax_fault.then(|| dice.bits());
        let mut case = (self.drafter)(self.edition, &mut dice, faults).finish(spelling, syntax_fault);
        case.editions = vec![self.edition.to_owned()];
        allow_for_reader_limits(&mut case);
        case
    }
}

/// The bytes that [`Generator::case_at`] draws its choices from.
pub fn entropy(seed: u64, index: u64) -> Vec<u8> {
    dice::stream(dice::mix(seed).wrapping_add(index), 4096)
}

//! Makes new documents by changing known ones at random, with no knowledge of their format.
//!
//! ```
//! use wirecheck_generators::mutate::Mutator;
//! use wirecheck_model::{Case, Expectation, Question};
//!
//! let case = Case::new(Expectation::Valid, "pair", Question::new(b"size = 12\n".to_vec()));
//! let mutator = Mutator::new(vec![case]).ok_or("no cases")?;
//! assert_ne!(mutator.mutant_at(7, 0).input, b"size = 12\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A generator makes only the faults that its author thought of. A mutant has no such limit, but it comes with no
//! expectation: a reference, or a second implementation, must say what should become of it.

mod structure;
mod text;

use std::collections::BTreeMap;

use arbitrary::Unstructured;
use wirecheck_model::{Case, Expectation};

use crate::dice::Dice;
use crate::entropy;

/// One parent in this many is any case, and the rest are valid ones. Most mutants of an invalid document are rejected
/// by everybody, for the fault that it had already.
const ANY_PARENT: usize = 4;
/// One edit in this many to a JSON document ignores its structure, since JSON parsers differ on tokens and bytes too.
const TEXT_EDIT_TO_JSON: usize = 3;
/// After each edit, another follows once in this many times.
const FURTHER_EDIT: usize = 3;
const MOST_EDITS: usize = 8;

/// A changed document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mutant<'m> {
    /// The case that it was made from. Its schema, catalog and options apply to the mutant too.
    pub parent: &'m Case,
    /// The document, which differs from the parent's.
    pub input: Vec<u8>,
}

/// Makes mutants of some cases' documents.
#[derive(Clone, Debug)]
pub struct Mutator {
    cases: Vec<Case>,
    /// The positions of the valid cases.
    valid: Vec<usize>,
    /// The positions of the cases under each optional feature. A mutant borrows pieces only from cases under its
    /// parent's feature, so that it needs no other.
    by_feature: BTreeMap<Option<String>, Vec<usize>>,
}

impl Mutator {
    /// A mutator of these cases, unless there are none.
    pub fn new(cases: Vec<Case>) -> Option<Self> {
        let (mut valid, mut by_feature) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for (index, case) in cases.iter().enumerate() {
            valid.extend((case.expectation() == Expectation::Valid).then_some(index));
            by_feature
                .entry(case.feature().map(str::to_owned))
                .or_default()
                .push(index);
        }
        (!cases.is_empty()).then_some(Self {
            cases,
            valid,
            by_feature,
        })
    }

    /// Mutant number `index` of the stream that `seed` names. It depends on the cases, but not on the platform or on
    /// the mutants before it.
    pub fn mutant_at(&self, seed: u64, index: u64) -> Mutant<'_> {
        let bytes = entropy(seed, index);
        let mut bytes = Unstructured::new(&bytes);
        let dice = &mut Dice::new(&mut bytes);
        // The smaller of two, since a small document is quicker to run and to shrink.
        let (first, second) = (self.parent(dice), self.parent(dice));
        let parent = std::cmp::min_by_key(first, second, |case| case.question.input.len());
        let kin = self.by_feature.get(&parent.feature().map(str::to_owned));
        let mut input = parent.question.input.clone();
        for _ in 0..MOST_EDITS {
            let donor = kin
                .and_then(|kin| dice.choose(kin))
                .map_or(parent, |&index| &self.cases[index]);
            let donor = &donor.question.input;
            let by_structure = !dice.one_in(TEXT_EDIT_TO_JSON);
            let edited = by_structure.then(|| structure::edit(&input, donor, dice)).flatten();
            input = edited.unwrap_or_else(|| text::edit(&input, donor, dice));
            if input != parent.question.input && !dice.one_in(FURTHER_EDIT) {
                break;
            }
        }
        if input == parent.question.input {
            input.push(b'\n');
        }
        Mutant { parent, input }
    }

    fn parent(&self, dice: &mut Dice<'_, '_>) -> &Case {
        let valid = dice.choose(&self.valid).copied().filter(|_| !dice.one_in(ANY_PARENT));
        &self.cases[valid.unwrap_or_else(|| dice.below(self.cases.len()))]
    }
}

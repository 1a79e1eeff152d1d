//! Mutants of a built-in spec's documents, with the reference saying what should become of each.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rayon::prelude::*;
use wirecheck_generators::mutate::{Mutant, Mutator};
use wirecheck_model::{Case, Check, Expectation, Operation, Suite};

use super::fairness::fair_parents;
use super::oracle::{Batch, Oracle, Origin, Sample};
use crate::implementation::Implementation;
use crate::judge::{Judge, Standard};

pub(crate) struct Mutants(Mutator);

impl Mutants {
    /// The mutants of those cases of `suite` that the reference can judge fairly, if it has any.
    pub(crate) fn for_reference(suite: Suite) -> Option<Self> {
        Mutator::new(fair_parents(suite)).map(Self)
    }
}

impl Oracle {
    /// Makes these mutants of a seed's stream. One that the reference gives no verdict on, at a limit, is left out.
    pub(crate) fn mutated(&self, mutants: &Mutants, seed: u64, indexes: &[u64]) -> Batch {
        let prepare = |&index: &u64| {
            let mutant = mutants.0.mutant_at(seed, index);
            let template = template(&mutant, index);
            // A panic is caught again when the reference is checked, and is then a finding against wirecheck.
            let case = catch_unwind(AssertUnwindSafe(|| self.case_of_mutant(&template))).unwrap_or(Some(template))?;
            let parent = mutant.parent.name.clone();
            let checks = self.check_reference(&case);
            Some((
                Sample {
                    case,
                    origin: Origin::Mutant { seed, index, parent },
                },
                checks,
            ))
        };
        let mut batch = Batch::default();
        for (sample, checks) in indexes.par_iter().filter_map(prepare).collect::<Vec<_>>() {
            if checks.iter().any(Check::fails) {
                batch.disputed.push((sample, checks));
            } else {
                batch.samples.push(sample);
            }
        }
        batch
    }

    /// Only `validate` must find every fault, so a mutant that another operation rejects is sent to `validate`.
    fn case_of_mutant(&self, template: &Case) -> Option<Case> {
        let mut validated = template.clone();
        validated.operations = vec![Operation::Validate];
        let other = (template.operations != validated.operations)
            .then(|| self.classify(template).ok())
            .flatten();
        other
            .filter(|case| case.acceptance().is_some())
            .or_else(|| self.classify(&validated).ok())
    }

    /// Judges the reference as any other implementation, which holds its output to the spec's rule on round trips.
    fn check_reference(&self, case: &Case) -> Vec<Check> {
        let (judge, mut reference) = (
            Judge::new(&self.suite.spec, Standard::ThirdParty),
            self.reference.clone(),
        );
        let exchanges = judge.ask(&mut reference, &[case]).pop().unwrap_or_default();
        judge.checks(reference.identity(), case, &exchanges)
    }
}

/// The mutant as a case with no expectation yet, under its parent's feature and one of its parent's operations.
fn template(mutant: &Mutant<'_>, index: u64) -> Case {
    let (parent, mut question) = (mutant.parent, mutant.parent.question.clone());
    question.input.clone_from(&mutant.input);
    let mut case = Case::new(Expectation::Valid, "mutant", question);
    case.purpose = "A mutant on which an implementation differs from the reference.".to_owned();
    case.feature.clone_from(&parent.feature);
    let turn = index.checked_rem(parent.operations.len() as u64).unwrap_or_default();
    case.operations = Vec::from_iter(parent.operations.get(turn as usize).cloned());
    case
}

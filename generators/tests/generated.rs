//! What holds of every generator, without asking the reference.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeSet;

use arbitrary::Unstructured;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wirecheck_generators::Generator;
use wirecheck_reference::specs;
use wirecheck_suites::{Expectation, Sides, Suite};

/// Generating stops early once every requirement is reached.
const MOST_CASES: u64 = 20_000;

#[test]
fn faults_reach_every_requirement_that_a_document_can_break() {
    let mut missed = Vec::new();
    for spec in specs() {
        let (generator, catalogue) = (Generator::new(spec).unwrap(), Suite::built_in(spec).unwrap().catalogue);
        let breakable =
            catalogue.requirements.iter().filter(|entry| matches!(entry.sides, Sides::Both | Sides::Invalid));
        let mut wanted: BTreeSet<_> =
            breakable.filter(|entry| entry.ungenerated.is_none()).map(|entry| &entry.id).collect();
        let mut cases = (0..MOST_CASES).map(|index| generator.seeded(1, index));
        while !wanted.is_empty()
            && let Some(case) = cases.next()
        {
            for id in &case.requirements {
                assert!(catalogue.summary(id).is_some(), "{} cites {id}, which {} lacks", case.name, spec.info().id());
                if case.expectation == Expectation::Invalid {
                    wanted.remove(id);
                }
            }
        }
        missed.extend(wanted.iter().map(|id| format!("{}: {id}", spec.info().id())));
    }
    assert!(missed.is_empty(), "no generated case breaks:\n{}", missed.join("\n"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_choose_a_well_formed_case(bytes in prop::collection::vec(prop_oneof![any::<u8>(), Just(0), Just(255)], 0..400)) {
        for generator in specs().filter_map(Generator::new) {
            let case = generator.arbitrary(&mut Unstructured::new(&bytes));
            prop_assert!(!case.requirements.is_empty() && !case.operations.is_empty());
            prop_assert!(case.expectation == Expectation::Open || case.errors.is_empty() == (case.expectation == Expectation::Valid));
        }
    }
}

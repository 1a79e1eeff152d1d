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
        let breakable = catalogue
            .requirements
            .iter()
            .filter(|entry| matches!(entry.sides, Sides::Both | Sides::Invalid));
        let mut wanted: BTreeSet<_> = breakable
            .filter(|entry| entry.ungenerated.is_none())
            .map(|entry| &entry.id)
            .collect();
        let mut cases = (0..MOST_CASES).map(|index| generator.seeded(1, index));
        while !wanted.is_empty()
            && let Some(case) = cases.next()
        {
            for id in &case.requirements {
                assert!(
                    catalogue.summary(id).is_some(),
                    "{} cites {id}, which {} lacks",
                    case.name,
                    spec.info().id()
                );
                if case.expectation == Expectation::Invalid {
                    wanted.remove(id);
                }
            }
        }
        missed.extend(wanted.iter().map(|id| format!("{}: {id}", spec.info().id())));
    }
    assert!(missed.is_empty(), "no generated case breaks:\n{}", missed.join("\n"));
}

/// A platform on which this fails gives other bytes for a seed. A change to a generator needs its new sum here.
#[test]
fn a_seed_gives_the_same_bytes_everywhere() {
    let sum = |spec| {
        let generator = Generator::new(spec).unwrap();
        let bytes = (0..200)
            .flat_map(|index| generator.seeded(7, index).files())
            .flat_map(|(_, bytes)| bytes);
        // FNV-1a
        bytes.fold(0x811C_9DC5_u32, |hash, byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        })
    };
    let sums: Vec<_> = specs()
        .map(|spec| format!("{} {:08x}", spec.info().id(), sum(spec)))
        .collect();
    assert_eq!(
        sums,
        [
            "cedar@2026-05 69d48de7",
            "cedar@2026-07 62f8ea4e",
            "json-structure@2025-03 4f01d733",
            "json-structure@04 bdd446f0",
            "graph-json@0.1 ce2aef17",
            "ujg@2026-01 a1982b3f",
            "firsttry@4.4.2 2d997e33"
        ]
    );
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

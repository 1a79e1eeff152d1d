//! Mutants of documents in any format.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeSet;

use wirecheck_generators::mutate::Mutator;
use wirecheck_model::{Case, Expectation, Question};
use wirecheck_reference::Limits;
use wirecheck_reference::json::Document;

fn case(bytes: &[u8]) -> Case {
    Case::new(Expectation::Valid, "", Question::new(bytes.to_vec()))
}

fn mutants(cases: Vec<Case>, seed: u64) -> Vec<Vec<u8>> {
    let mutator = Mutator::new(cases).unwrap();
    (0..600).map(|index| mutator.mutant_at(seed, index).input).collect()
}

#[test]
fn a_seed_gives_the_same_varied_mutants_of_any_bytes() {
    for parent in [&b""[..], b"\xFF", b"size = 12\nname = x\n", b"7", b"\xEF\xBB\xBF{}"] {
        let all = mutants(vec![case(parent)], 1);
        assert!(all == mutants(vec![case(parent)], 1) && all != mutants(vec![case(parent)], 2));
        assert!(all.iter().all(|mutant| mutant != parent));
        assert!(BTreeSet::from_iter(all).len() > 100);
    }
    assert!(Mutator::new(Vec::new()).is_none());
}

#[test]
fn most_mutants_of_json_are_json_and_many_are_not() {
    let all = mutants(vec![case(br#"{"a":[1,"two",{"b":null}]}"#)], 1);
    let json = all
        .iter()
        .filter(|mutant| Document::read(mutant, &Limits::default()).is_ok())
        .count();
    assert!((300..520).contains(&json), "{json} of 600");
}

#[test]
fn pieces_are_borrowed_only_under_the_same_feature() {
    let mut optional = case(br#"{"optional":1}"#);
    optional.feature = Some("extras".to_owned());
    let mutator = Mutator::new(vec![case(br#"{"left":1}"#), case(br#"{"right":1}"#), optional]).unwrap();
    let plain = (0..2000)
        .map(|index| mutator.mutant_at(1, index))
        .filter(|mutant| mutant.parent.feature.is_none());
    let texts: Vec<_> = plain
        .map(|mutant| String::from_utf8_lossy(&mutant.input).into_owned())
        .collect();
    assert!(texts.iter().any(|text| text.contains("left") && text.contains("right")));
    assert!(!texts.iter().any(|text| text.contains("optional")));
}

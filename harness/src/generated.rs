//! Holds the reference to what generated cases say of themselves.

use wirecheck_generators::Generator;
use wirecheck_reference::{Options, find_spec};
use wirecheck_suites::Suite;

use crate::describe;
use crate::judge::{Judge, Standard};
use crate::reference::Reference;

fn agrees(id: &str) {
    let spec = find_spec(id).unwrap();
    let (generator, catalogue) = (Generator::new(spec).unwrap(), Suite::built_in(spec).unwrap().catalogue);
    let count = std::env::var("CASES").map_or(2000, |n| n.parse().unwrap());
    let cases: Vec<_> = (0..count).map(|index| generator.seeded(1, index)).collect();
    let judge = Judge { spec, standard: Standard::Exact(&catalogue) };
    let results = judge.run(&mut Reference::new(Options::default()), &cases.iter().collect::<Vec<_>>());
    let mut failed: Vec<_> = cases.iter().zip(&results).filter(|(_, result)| result.evidence.is_some()).collect();
    failed.sort_by_key(|(case, _)| case.input.len());
    let shown: String = failed
        .iter()
        .take(12)
        .map(|(case, result)| format!("{}\n{}\n", case.name, describe::failure(&catalogue, case, &result.checks)))
        .collect();
    assert!(failed.is_empty(), "{shown}{} disagreements", failed.len());
}

#[test]
fn cedar_05() {
    agrees("cedar")
}
#[test]
fn cedar_07() {
    agrees("cedar@2026-07")
}
#[test]
fn json_structure_03() {
    agrees("json-structure")
}
#[test]
fn json_structure_04() {
    agrees("json-structure@04")
}
#[test]
fn graph_json() {
    agrees("graph-json")
}
#[test]
fn ujg() {
    agrees("ujg")
}
#[test]
fn firsttry() {
    agrees("firsttry")
}

//! The fuzzer steers the generators, and the reference must report just the faults that they state.
#![no_main]

use arbitrary::Unstructured;
use wirecheck_generators::Generator;
use wirecheck_reference::{Setup, specs};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = Unstructured::new(bytes);
    let Ok(spec) = bytes.choose_iter(Vec::from_iter(specs())) else {
        return;
    };
    let case = Generator::new(spec).expect("a generator").case_from(&mut bytes);
    let mut setup = Setup::default();
    (setup.schema, setup.catalog) = (case.question.schema.clone(), case.question.catalog.clone());
    (setup.kind, setup.switches) = (case.question.kind.clone(), case.question.options.clone());
    let checked = spec
        .prepare(&setup)
        .and_then(|checker| checker.run(case.operations[0].as_str(), &case.question.input))
        .expect("a verdict");
    let own = checked.report.errors.iter().filter(|error| error.source.is_none());
    let mut reported: Vec<_> = own
        .map(|error| (error.category.as_str(), error.path.as_str()))
        .collect();
    let mut stated: Vec<_> = case
        .errors()
        .iter()
        .map(|error| (error.category.as_str(), error.path.as_str()))
        .collect();
    reported.sort_unstable();
    stated.sort_unstable();
    assert_eq!(
        reported,
        stated,
        "{} {}: {}",
        spec.info().id(),
        case.name,
        String::from_utf8_lossy(&case.question.input)
    );
});

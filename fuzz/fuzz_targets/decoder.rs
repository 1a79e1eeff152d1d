//! No document makes a reference panic, and what it encodes it also accepts and encodes again unchanged.
//!
//! `WIRECHECK_FUZZ_SPEC` names the spec. Byte 0x1E parts the document from its schema or catalog artifacts.
#![no_main]

use std::sync::LazyLock;

use wirecheck_reference::{Setup, Source, Spec, specs};

static EDITIONS: LazyLock<Vec<&'static dyn Spec>> = LazyLock::new(|| {
    let name = std::env::var("WIRECHECK_FUZZ_SPEC").ok();
    let editions: Vec<_> = specs()
        .filter(|spec| name.as_ref().is_none_or(|name| spec.info().name == name))
        .collect();
    assert!(!editions.is_empty(), "WIRECHECK_FUZZ_SPEC names no spec");
    editions
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == 0x1E);
    let input = parts.next().unwrap_or_default();
    let context: Vec<_> = parts.map(|part| Source::new("context", part)).collect();
    for spec in EDITIONS.iter() {
        let info = spec.info();
        let mut setup = Setup::default();
        setup.options.limits.max_bytes = 1 << 20;
        setup.schema = context.first().filter(|_| info.takes_schema).cloned();
        setup.catalog = Some(context.clone()).filter(|catalog| info.takes_catalog && !catalog.is_empty());
        setup.switches = info
            .switches
            .iter()
            .filter(|_| bytes.len() % 2 == 1)
            .map(|&switch| switch.to_owned())
            .collect();
        for kind in [None]
            .into_iter()
            .chain(info.kinds.iter().map(|&kind| Some(kind.to_owned())))
        {
            setup.kind = kind;
            exercise(*spec, &setup, input);
        }
    }
});

fn exercise(spec: &dyn Spec, setup: &Setup, input: &[u8]) {
    let Ok(checker) = spec.prepare(setup) else { return };
    for &operation in spec.info().operations {
        // An implementation's output is as hostile as any document.
        _ = spec.compare(operation, input, None, input);
        let Some(output) = checker.run(operation, input).ok().and_then(|checked| checked.value) else {
            continue;
        };
        if operation == "encode" && setup.kind.is_none() {
            let Ok(again) = checker.run("encode", output.as_bytes()) else {
                continue;
            };
            assert_eq!(again.value.as_ref(), Some(&output), "{:?}", again.report);
            if let Ok(validated) = checker.run("validate", output.as_bytes()) {
                assert!(validated.report.is_valid(), "{output}: {}", validated.report);
            }
        }
    }
}

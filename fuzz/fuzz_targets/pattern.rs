//! No regular expression makes a reference panic, as CEDAR's `validationRegex` or as JSON Structure's `pattern`.
//!
//! Byte 0x1E parts the pattern from the value that it is run on.
#![no_main]

use serde_json::json;
use wirecheck_reference::{Category, Setup, Source, find_spec};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, value) = text.split_once('\u{1E}').unwrap_or((text, ""));
    let (time, agent) = ("2025-03-04T05:06:07Z", "urn:ex:ann");
    let field = json!({
        "kind": "TextField",
        "id": "urn:ex:a",
        "modelVersion": "2.0.0",
        "metadata": {"lifecycle": {"createdOn": time, "createdBy": agent, "modifiedOn": time, "modifiedBy": agent}},
        "versioning": {"version": "1.0.0", "status": "draft"},
        "fieldSpec": {
            "kind": "TextFieldSpec",
            "validationRegex": pattern,
            "defaultValue": {"kind": "TextValue", "value": value},
        },
        "prompt": [{"value": "Sample", "lang": "en"}],
    });
    validate("cedar@2026-07", &Setup::default(), &field.to_string());

    let schema = json!({
        "$schema": "https://json-structure.org/meta/validation/v0/#",
        "$id": "https://example.com/doc",
        "name": "Doc",
        "type": "string",
        "pattern": pattern,
    });
    let mut setup = Setup::default();
    setup.schema = Some(Source::new("schema", schema.to_string()));
    validate("json-structure@04", &setup, &json!(value).to_string());
});

fn validate(spec: &str, setup: &Setup, document: &str) {
    let checker = find_spec(spec).expect("a built-in spec").prepare(setup);
    if let Ok(checked) = checker.and_then(|checker| checker.run("validate", document.as_bytes())) {
        // If the wrapper were at fault, the pattern would not be run.
        let mut errors = checked.report.errors.iter();
        assert!(
            errors.all(|error| error.category != Category::WireShape),
            "{}",
            checked.report
        );
    }
}

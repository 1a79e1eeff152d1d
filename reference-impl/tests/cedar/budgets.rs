//! Work that is bounded, and what becomes of a document that needs more.

use super::*;

/// The checks that could not be made in a document that has no errors.
fn unchecked(codec: &Codec, document: &Value) -> Vec<Diagnostic> {
    match codec.validate(document.to_string().as_bytes()) {
        Err(Refusal::Unchecked { report }) => report.unchecked,
        _ => Vec::new(),
    }
}

/// Over 8 MiB of a mark that NFC always replaces.
fn too_long_to_normalise() -> String {
    "\u{344}".repeat((4 << 20) + 1)
}

#[test]
fn text_that_is_too_long_to_normalise_leaves_no_verdict_on_all_that_leads_to_it() {
    let mut field = text_field("urn:ex:a", json!({}));
    field["prompt"][0]["value"] = too_long_to_normalise().into();
    assert_eq!(
        cited(&unchecked(&codec(), &field)),
        [("cedar.nfc-input", "/prompt/0/value")]
    );

    let (form, other) = (
        template("urn:ex:t", [embed("TextField", "a", "urn:ex:a")]),
        template("urn:ex:u", json!([])),
    );
    let codec = with_catalog(&[form, other, field]);
    let found = unchecked(&codec, &instance("urn:ex:t", json!([])));
    assert_eq!(cited(&found), [("cedar.nfc-input", "/templateRef")]);
    assert!(found[0].message.contains("2.json"));
    assert!(validate(&codec, &instance("urn:ex:u", json!([]))).is_valid());
}

#[test]
fn a_long_run_of_marks_that_is_in_nfc_draws_no_warning() {
    let mut field = text_field("urn:ex:a", json!({}));
    field["prompt"][0]["value"] = format!("q{}", "\u{301}".repeat(100)).into();
    assert_eq!(validate(&codec(), &field), Report::default());
}

#[test]
fn what_a_catalog_keeps_is_counted_over_all_its_files() {
    let mut options = Options::default();
    options.limits.max_nodes = 1000;
    let members: Vec<_> = (0..40)
        .map(|n| embed("TextField", &format!("k{n}"), "urn:ex:a"))
        .collect();
    let templates: Vec<_> = (0..3)
        .map(|n| template(&format!("urn:ex:{n}"), members.clone()))
        .collect();
    let index = |count| Codec::new(Edition::July2026, options.clone()).with_catalog(&sources(&templates[..count]));
    assert!(index(2).is_ok());
    assert!(matches!(
        index(3),
        Err(Refusal::SourceLimit {
            limit: Limit::DecodedNodes,
            ..
        })
    ));
}

#[test]
fn a_catalog_full_of_errors_keeps_few_of_each_late_artifact() {
    let mut options = Options::default();
    options.limits.max_errors = 20;
    let broken: Vec<_> = (0..12)
        .map(|n| template(&format!("urn:ex:{n}"), vec![7; 15 + n]))
        .collect();
    let codec = Codec::new(Edition::July2026, options)
        .with_catalog(&sources(&broken))
        .unwrap();
    let errors = |id| validate(&codec, &instance(id, json!([]))).errors.len();
    assert_eq!([errors("urn:ex:0"), errors("urn:ex:11")], [1 + 15, 1 + 2]);
}

#[test]
fn only_so_many_near_misses_are_looked_for() {
    let spec = json!({"kind": "LanguageFieldSpec", "permittedLanguages": ["en-GB"], "examples": vec![json!({"kind": "LanguageValue", "value": "en-gb"}); 60]});
    let errors = validate(
        &codec(),
        &merged(text_field("urn:ex:a", spec), json!({"kind": "LanguageField"})),
    )
    .errors;
    let hints = errors.iter().filter(|error| error.message.contains("did you mean"));
    assert_eq!((errors.len(), hints.count()), (60, 50));
}

#[test]
fn a_message_does_not_hold_all_the_digits_of_a_count() {
    let member = merged(
        embed("TextField", "a", "urn:ex:a"),
        json!({"cardinality": {"min": "7".repeat(50_000)}}),
    );
    let codec = with_catalog(&[template("urn:ex:t", [member]), text_field("urn:ex:a", json!({}))]);
    let errors = validate(&codec, &instance("urn:ex:t", [entry("a", "TextValue", "x")])).errors;
    assert_eq!(errors[0].requirement, "cedar.value-count-min");
    assert!(errors[0].message.len() < 400);
}

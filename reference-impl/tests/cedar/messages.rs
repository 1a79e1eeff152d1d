//! Messages for the person who owns the data: the field's key, a near miss, and one error for one mistake.

use super::*;

fn messages(codec: &Codec, document: &Value) -> Vec<String> {
    let errors = validate(codec, document).errors;
    errors.into_iter().map(|error| error.message).collect()
}

fn only_message(codec: &Codec, document: &Value) -> String {
    let messages = messages(codec, document);
    assert_eq!(messages.len(), 1, "{messages:?}");
    messages.concat()
}

/// A survey has a required `depth`, and a required `site` that has a `street`.
fn survey() -> Codec {
    let required = |kind, key, id| merged(embed(kind, key, id), json!({"valueRequirement": "required"}));
    with_catalog(&[
        template(
            "urn:ex:t",
            [
                required("TextField", "depth", "urn:ex:a"),
                required("Template", "site", "urn:ex:site"),
            ],
        ),
        template("urn:ex:site", [embed("TextField", "street", "urn:ex:a")]),
        text_field("urn:ex:a", json!({"maxLength": 3})),
    ])
}

fn nested(key: &str, entries: impl Into<Value>) -> Value {
    json!({"kind": "TemplateEntry", "key": key, "entries": entries.into()})
}

#[test]
fn an_error_in_an_entry_or_an_embedding_names_its_key() {
    let entries = [
        nested("site", [entry("street", "TextValue", "long")]),
        entry("depth", "EnumValue", "7"),
    ];
    let found = messages(&survey(), &instance("urn:ex:t", entries));
    assert!(
        found[0].starts_with(r#"field "street" of "site": value length 4"#),
        "{found:?}"
    );
    assert!(found[1].starts_with(r#"field "depth": value has kind"#), "{found:?}");

    let members = [
        embed("TextField", "depth", "no scheme"),
        embed("Template", "site", ""),
        embed("Odd", "note", "x:y"),
    ];
    let found = messages(&codec(), &template("bad id", members));
    let names: Vec<_> = found
        .iter()
        .filter_map(|message| Some(message.split_once("\": ")?.0))
        .collect();
    assert_eq!(names, ["field \"depth", "nested template \"site", "member \"note"]);
}

#[test]
fn a_near_miss_gets_a_hint_and_one_error() {
    let spec = json!({"langTagRequirement": "langTagRequired", "defaultValue": {"kind": "TextValue", "value": "a", "lang": "en"}});
    let field = text_field("urn:ex:a", spec).to_string();
    for (right, wrong) in [
        ("prompt", "promt"),
        ("prompt", "label"),
        ("lang", "langg"),
        ("kind", "Kind"),
        ("fieldSpec", "field_spec"),
        ("TextValue", "TextVaule"),
        ("TextField", "textField"),
        ("draft", "Draft"),
    ] {
        let (right, wrong) = (format!("{right:?}"), format!("{wrong:?}"));
        let document = serde_json::from_str(&field.replacen(&right, &wrong, 1)).unwrap();
        let message = only_message(&codec(), &document);
        assert!(message.contains(&format!("; did you mean {right}")), "{message}");
    }
}

#[test]
fn a_near_miss_is_found_among_more_tokens_than_are_listed() {
    let tokens = (0..40).map(|n| format!("soil-{n}")).chain(["clay".to_owned()]);
    let tokens: Value = tokens.map(|token| json!({"value": token})).collect();
    let spec = json!({"kind": "SingleValuedEnumFieldSpec", "permissibleValues": tokens, "defaultValue": {"kind": "EnumValue", "value": "Clay"}});
    let field = merged(text_field("urn:ex:a", spec), json!({"kind": "SingleValuedEnumField"}));
    assert!(only_message(&codec(), &field).ends_with(r#"permissibleValues; did you mean "clay"?"#));
}

#[test]
fn an_entry_with_a_wrong_key_is_not_missing_too() {
    let (depth, site) = (entry("depth", "TextValue", "3"), nested("site", json!([])));
    for (entries, end) in [
        (
            [entry("dept", "TextValue", "3"), site.clone()],
            r#"did you mean "depth"?"#,
        ),
        ([depth.clone(), nested("Site", json!([]))], r#"did you mean "site"?"#),
        ([depth, entry("site", "TextValue", "3")], "has kind Template"),
    ] {
        assert!(only_message(&survey(), &instance("urn:ex:t", entries)).ends_with(end));
    }
    let unrelated = [entry("colour", "TextValue", "3"), site];
    assert_eq!(messages(&survey(), &instance("urn:ex:t", unrelated)).len(), 2);
}

#[test]
fn an_unrelated_property_does_not_hide_a_missing_one() {
    let text = template("urn:ex:t", json!([])).to_string().replace("title", "heading");
    assert_eq!(messages(&codec(), &serde_json::from_str(&text).unwrap()).len(), 2);
}

#[test]
fn strict_mode_accepts_the_one_form_that_minute_precision_allows() {
    let mut options = Options::default();
    options.strict = true;
    let strict = Codec::new(Edition::July2026, options);
    let spec = json!({"kind": "TimeFieldSpec", "timePrecision": "hourMinute", "defaultValue": {"kind": "TimeValue", "value": "10:00"}});
    let field = merged(text_field("urn:ex:a", spec), json!({"kind": "TimeField"}));
    assert_eq!(validate(&strict, &field), Report::default());

    let alone = validate(&strict, &instance("urn:ex:t", [entry("a", "TimeValue", "10:00")]));
    assert!(alone.is_valid());
    assert_eq!(
        cited(&alone.warnings),
        [("cedar.ruling.minute-precision", "/entries/0/values/0/value")]
    );
}

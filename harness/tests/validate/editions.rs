//! Choosing the spec and the edition.

use crate::{UJG, artifact, july_instance, schema, wirecheck};

const VERSIONING: &str = r#""versioning":{"version":"1.0.0","status":"draft"}"#;
const TEXT: &str = r#"[{"value":"Pond","lang":"en"}]"#;

fn may_instance() -> String {
    artifact("TemplateInstance", r#","templateRef":"urn:Template","values":[]"#)
}

fn template(members: &str) -> String {
    artifact(
        "Template",
        &format!(r#",{VERSIONING},"title":{TEXT},"members":[{members}]"#),
    )
}

/// A list whose items are a bare `$ref`, which only the edition of 2025-03 lets pass.
fn bare_reference(target: &str) -> String {
    schema(&format!(
        r##""type":"array","items":{{"$ref":"#/definitions/A"}},"definitions":{{"A":{target}}}"##
    ))
}

fn verdict(text: &str) -> String {
    wirecheck("validate --format json a.json", &[("a.json", text)])
        .verdicts()
        .concat()
}

#[test]
fn a_folder_may_mix_specs_and_editions() {
    let files: &[(&str, &str)] = &[
        ("1.json", &may_instance()),
        ("2.json", &july_instance(r#""7.2""#)),
        ("3.json", &schema(r#""type":"integer""#)),
        ("4.json", &bare_reference(r#"{"type":"string"}"#)),
        ("5.json", UJG),
        ("6.gjson", "[]"),
    ];
    let ran = wirecheck("validate --format json .", files);
    let specs = [
        "cedar@2026-05",
        "cedar@2026-07",
        "json-structure@04",
        "json-structure@2025-03",
        "ujg@2026-01",
        "graph-json@0.1",
    ];
    assert_eq!(
        (ran.status, ran.verdicts()),
        (0, specs.map(|spec| format!("{spec} true")).to_vec())
    );
}

#[test]
fn one_mistake_is_one_error_of_the_documents_own_edition() {
    let ran = wirecheck("validate --format json a.json", &[("a.json", &july_instance("7.2"))]);
    let errors = ran.lines()[0]["errors"].as_array().unwrap().clone();
    assert_eq!(
        (errors.len(), &errors[0]["path"]),
        (1, &"/entries/0/values/0/value".into())
    );
}

#[test]
fn a_misspelled_kind_leaves_the_other_members_as_evidence() {
    let instance = july_instance(r#""7.2""#).replacen("TemplateInstance", "templateInstance", 1);
    assert_eq!(verdict(&instance), "cedar@2026-07 false");
}

#[test]
fn evidence_outweighs_a_smaller_number_of_errors() {
    // The older edition would find two: `entries` is unknown, and `values` is missing.
    let entry = r#"{"kind":"FieldEntry","key":"a b","values":[7,7,7]}"#;
    let instance = artifact(
        "TemplateInstance",
        &format!(r#","templateRef":"urn:t","entries":[{entry}]"#),
    );
    assert_eq!(verdict(&instance), "cedar@2026-07 false");
}

#[test]
fn says_when_the_newest_edition_rejects_what_an_older_accepts() {
    let files: &[(&str, &str)] = &[
        ("s.json", &bare_reference(r#"{"type":"string"}"#)),
        ("i.json", r#"["a"]"#),
    ];
    for (arguments, rejected) in [("s.json", "it"), ("--schema s.json i.json", "s.json")] {
        let ran = wirecheck(&format!("validate {arguments}"), files);
        assert_eq!(ran.status, 0);
        assert!(ran.stdout.contains(": valid json-structure@2025-03"), "{}", ran.stdout);
        assert!(
            ran.stdout
                .contains(&format!("help: json-structure@04 rejects {rejected} at line 1: "))
        );
    }
    assert_eq!(
        wirecheck("validate --format json s.json", files).lines()[0]["invalidIn"],
        "json-structure@04"
    );
}

#[test]
fn of_editions_that_agree_the_oldest_is_named_and_the_newest_mentioned() {
    let files: &[(&str, &str)] = &[
        ("s.json", &schema(r#""type":"int32""#)),
        ("1.json", "1"),
        ("2.json", "true"),
    ];
    let stdout = wirecheck("validate --schema s.json 1.json 2.json", files).stdout;
    assert!(stdout.contains("1.json: valid json-structure@2025-03 (recognised, also valid in json-structure@04)"));
    assert!(stdout.contains("invalid json-structure@2025-03 (recognised, 1 error, also invalid in json-structure@04)"));
}

#[test]
fn a_keyword_of_the_newer_edition_rules_out_the_older_which_would_ignore_it() {
    for target in [
        r#"{"type":"int32","minimum":0}"#,
        r#"{"type":"string","not":{"type":"null"}}"#,
        r#"{"type":"map","values":{"type":["null",{"type":"double","unit":"m"}]}}"#,
        r#"{"name":"A","type":"object","properties":{"p":{"type":"string","pattern":"x"}}}"#,
        r#"{"type":"string"},"Space":{"Inner":{"B":{"type":"string","minLength":1}}}"#,
    ] {
        assert_eq!(verdict(&bare_reference(target)), "json-structure@04 false", "{target}");
    }
    let uses = bare_reference(r#"{"type":"string"}"#).replacen('{', r#"{"$uses":["JSONStructureUnits"],"#, 1);
    assert_eq!(verdict(&uses), "json-structure@04 false");
}

#[test]
fn a_name_or_an_example_is_not_a_keyword() {
    for target in [
        r#"{"name":"A","type":"object","properties":{"minimum":{"type":"string"}}}"#,
        r#"{"type":"any","examples":[{"minimum":0,"type":"integer"}]}"#,
        r#"{"type":"string","enum":["integer"]},"pattern":{"type":"string"}"#,
    ] {
        assert_eq!(
            verdict(&bare_reference(target)),
            "json-structure@2025-03 true",
            "{target}"
        );
    }
}

#[test]
fn an_instance_follows_its_schema() {
    let check = |members: &str, instance| {
        let files: &[(&str, &str)] = &[("s.json", &schema(members)), ("i.json", instance)];
        wirecheck("validate --format json --schema s.json i.json", files)
            .verdicts()
            .concat()
    };
    // Only the older edition takes a time with no offset, and only the newer a map key that is no identifier.
    assert_eq!(
        check(r#""type":"time""#, r#""10:00:00""#),
        "json-structure@2025-03 true"
    );
    assert_eq!(
        check(r#""type":"time","altnames":{"json":"t"}"#, r#""10:00:00""#),
        "json-structure@04 false"
    );
    assert_eq!(
        check(r#""type":"map","values":{"type":"null"}"#, r#"{"a b":null}"#),
        "json-structure@04 true"
    );
    assert_eq!(
        check(r#""type":"map","values":{"type":"null"}"#, r#"{"a b":1}"#),
        "json-structure@04 false"
    );
    assert_eq!(check(r#""type":"nonsense""#, "1"), "none null");
}

#[test]
fn a_template_follows_its_catalog_and_other_specs_do_without() {
    let embedding = r#"{"kind":"EmbeddedTextField","key":"name","artifactRef":"urn:TextField"}"#;
    for (label, edition) in [("label", "2026-05"), ("prompt", "2026-07")] {
        let field = format!(r#",{VERSIONING},"fieldSpec":{{"kind":"TextFieldSpec"}},"{label}":{TEXT}"#);
        let files: &[(&str, &str)] = &[
            ("all/f.json", &artifact("TextField", &field)),
            ("t.json", &template(embedding)),
            ("u.json", UJG),
        ];
        let ran = wirecheck("validate --format json --catalog all t.json u.json", files);
        assert_eq!(
            ran.verdicts(),
            [format!("cedar@{edition} true"), "ujg@2026-01 true".to_owned()],
            "{}",
            ran.stdout
        );
    }
}

#[test]
fn a_named_spec_keeps_its_edition_and_points_to_a_better_one() {
    let files: &[(&str, &str)] = &[
        ("good.json", &july_instance(r#""7.2""#)),
        ("bad.json", &july_instance("7.2")),
    ];
    let ran = wirecheck("validate --format json --spec cedar good.json bad.json", files);
    assert_eq!(ran.verdicts(), ["cedar@2026-05 false"; 2]);
    let lines = ran.lines();
    assert_eq!(
        (&lines[0]["validIn"], lines[1].get("validIn")),
        (&"cedar@2026-07".into(), None)
    );
    assert!(
        lines[1]["help"][0]
            .as_str()
            .unwrap()
            .ends_with("pass --spec cedar@2026-07")
    );
    let ran = wirecheck("validate --format json --spec cedar@latest good.json", files);
    assert_eq!(ran.verdicts(), ["cedar@2026-07 true"]);
}

#[test]
fn a_named_edition_that_ignores_a_keyword_gives_no_plain_valid() {
    let files: &[(&str, &str)] = &[("s.json", &schema(r#""type":"int32","minimum":0"#)), ("i.json", "-1")];
    let ran = wirecheck("validate --spec json-structure --schema s.json i.json", files);
    assert!(
        ran.stdout
            .contains("i.json: valid json-structure@2025-03 as far as checked"),
        "{}",
        ran.stdout
    );
    assert!(ran.stdout.contains("pass --spec json-structure@04"));
}

#[test]
fn latest_is_an_edition_everywhere() {
    for (name, newest) in [("cedar", "2026-07"), ("json-structure", "04"), ("ujg", "2026-01")] {
        let found = wirecheck_reference::find_spec(&format!("{name}@latest")).unwrap();
        assert_eq!(found.info().edition, newest);
    }
    let ran = wirecheck(
        "encode --spec json-structure@latest s.json",
        &[("s.json", &schema(r#""type":"integer""#))],
    );
    assert_eq!(ran.status, 0);
}

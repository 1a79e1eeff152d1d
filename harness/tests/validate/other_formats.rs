//! Files that wirecheck does not check are named, and documents that it does check are never taken for them.

use crate::{UJG, artifact, schema, wirecheck};

const WORKBENCH_FIELD: &str = r#"{"$schema":"http://json-schema.org/draft-04/schema#","type":"object","@type":"https://schema.metadatacenter.org/core/TemplateField"}"#;
const WORKBENCH_INSTANCE: &str = r#"{"@context":{},"schema:isBasedOn":"urn:t","kind":{"@value":"pond"}}"#;
const LATER_UJG: &str = r#"{"@context":["https://ujg.specs.openuji.org/ed/ns/context.jsonld"],"@type":"Journey"}"#;
const JSON_SCHEMA: &str = r#"{"$schema":"https://json-schema.org/draft/2020-12/schema","type":"object"}"#;
const FENCED: &str = "Here it is:\n\n```json\n{\"type\":\"UJGDocument\"}\n```\n";

#[test]
fn json_of_another_format_gets_one_line_and_no_verdict() {
    for (text, spec, name) in [
        (WORKBENCH_FIELD, "cedar", "CEDAR Workbench's format (CTM 1.6.0)"),
        (
            WORKBENCH_INSTANCE,
            "cedar@latest",
            "CEDAR Workbench's format (CTM 1.6.0)",
        ),
        (LATER_UJG, "ujg", "a later UJG"),
        (JSON_SCHEMA, "json-structure", "JSON Schema"),
        (r#"{"openapi":"3.1.0","info":{}}"#, "json-structure", "OpenAPI"),
        (r#"{"type":"record","name":"R","fields":[]}"#, "json-structure", "Avro"),
        (
            r#"{"@context":"https://schema.org","@type":"Person"}"#,
            "ujg",
            "JSON-LD",
        ),
        (r#""{\"type\":\"UJGDocument\"}""#, "ujg", "inside a JSON string"),
    ] {
        for command in [
            "validate".to_owned(),
            format!("validate --spec {spec}"),
            format!("encode --spec {spec}"),
        ] {
            let ran = wirecheck(&format!("{command} a.json"), &[("a.json", text)]);
            assert_eq!(
                (ran.status, &*ran.stdout, ran.stderr.lines().count()),
                (2, "", 1),
                "{command} {text}"
            );
            assert!(ran.stderr.contains(name), "{}", ran.stderr);
        }
    }
}

#[test]
fn a_text_that_is_not_json_is_named_and_stays_invalid() {
    for (text, name) in [
        ("# A journey\ntype: UJGDocument\nitems: []\n", "this is YAML"),
        (
            "type: template\nname: Pond\nmodelVersion: 1.6.0\n",
            "(CTM 1.6.0) in YAML",
        ),
        (FENCED, "in a code fence"),
        ("{\"a\":1}\n{\"a\":2}\n", "JSON Lines"),
        ("<!DOCTYPE html>\n<p>Not found", "an HTML page"),
        ("@prefix ex: <urn:ex:> .", "Turtle"),
    ] {
        let ran = wirecheck("validate a.json", &[("a.json", text)]);
        assert_eq!(
            (ran.status, ran.stderr.lines().count(), ran.stderr.contains(name)),
            (2, 1, true),
            "{}",
            ran.stderr
        );
        let ran = wirecheck("validate --spec ujg --format json a.json", &[("a.json", text)]);
        assert_eq!(ran.status, 1);
        assert!(
            ran.lines()[0]["errors"][0]["message"].as_str().unwrap().contains(name),
            "{text}"
        );
    }
}

#[test]
fn broken_json_keeps_its_syntax_error() {
    for text in [
        "{\n  type: \"A\"\n}",
        "{\"a\":\n```\n{",
        "// note: x\n{}",
        "\"type\": \"A\"\n}",
    ] {
        let ran = wirecheck("validate a.json", &[("a.json", text)]);
        assert!(ran.stderr.contains("It is not JSON"), "{}", ran.stderr);
    }
}

#[test]
fn a_document_of_ours_is_never_taken_for_another_format() {
    let context =
        r#"{"type":"UJGDocument","@context":"https://ujg.specs.openuji.org/x","@type":"UJGDocument","items":[]}"#;
    let component = artifact(
        "PageBreakComponent",
        r#","$schema":"http://json-schema.org/draft-04/schema#""#,
    );
    let files: &[(&str, &str)] = &[
        ("u.jsonld", context),
        ("c.json", &component),
        ("any.json", &schema(r#""type":"any""#)),
        ("number.json", &schema(r#""type":"int32""#)),
        ("w.json", WORKBENCH_INSTANCE),
        ("broken.json", &context.replace("[]", "7")),
    ];
    for (arguments, status) in [
        ("u.jsonld c.json", 0),
        ("broken.json", 1),
        ("--spec graph-json w.json", 0),
        ("--spec firsttry w.json", 1),
        ("--schema any.json w.json", 0),
        ("--schema number.json w.json", 1),
    ] {
        assert_eq!(
            wirecheck(&format!("validate {arguments}"), files).status,
            status,
            "{arguments}"
        );
    }
}

#[test]
fn a_schema_of_another_format_is_named() {
    let files: &[(&str, &str)] = &[
        ("s.json", JSON_SCHEMA),
        ("t.json", &artifact("Template", "")),
        ("i.json", "{}"),
    ];
    let ran = wirecheck("validate --schema s.json i.json", files);
    assert_eq!((ran.status, ran.stderr.lines().count()), (2, 1));
    assert!(ran.stderr.contains("s.json: this is JSON Schema"));
    assert!(
        wirecheck("validate --schema t.json i.json", files)
            .stderr
            .contains("--catalog")
    );
}

#[test]
fn an_instance_without_its_schema_is_not_read_as_a_schema() {
    let files: &[(&str, &str)] = &[
        ("all/s.json", &schema(r#""type":"int32""#)),
        ("i.json", r#"{"$schema":"urn:s"}"#),
    ];
    let ran = wirecheck("validate i.json", files);
    assert_eq!((ran.status, ran.stderr.contains("--schema")), (2, true));
    assert_ne!(wirecheck("validate --catalog all i.json", files).status, 0);
}

#[test]
fn a_folder_says_what_it_passed_over() {
    let files: &[(&str, &str)] = &[
        ("a/1.yaml", "a: 1"),
        ("a/2.yml", "- 1"),
        ("a/README.md", FENCED),
        ("a/answer.md", "```json\n{}\n```"),
        ("ok.json", UJG),
        ("b/later.jsonld", LATER_UJG),
    ];
    let ran = wirecheck("validate .", files);
    assert_eq!(ran.status, 2);
    for part in [
        "1.yaml and 1 file like it: this is YAML",
        "answer.md: this is Markdown",
        "later.jsonld: this is a later UJG",
    ] {
        assert!(ran.stderr.contains(part), "{}", ran.stderr);
    }
    assert!(!ran.stderr.contains("README"));
    let ran = wirecheck("validate a", files);
    assert_eq!((ran.status, ran.stderr.contains("this is YAML")), (2, true));
}

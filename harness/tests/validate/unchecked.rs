//! A check that applies but cannot be made leaves no verdict, in every command.

use std::fs::File;
use std::process::Command;

use serde_json::{Value, json};

use crate::{WIRECHECK, folder_of, run_in, schema, wirecheck};

/// A schema of an array of `Depth`, a type that it imports from `uri`.
fn importer(uri: &str) -> String {
    let members =
        format!(r##""$importdefs":"{uri}","type":"array","items":{{"type":{{"$ref":"#/definitions/Depth"}}}}"##);
    schema(&members).replace("/core/", "/extended/")
}

fn library() -> String {
    schema(r#""definitions":{"Depth":{"type":"uint8"}}"#).replace("urn:s", "urn:library")
}

#[test]
fn a_missing_import_gives_no_verdict_and_no_older_edition_is_asked() {
    let files: &[(&str, &str)] = &[("s.json", &importer("urn:library")), ("i.json", "[1]")];
    let ran = wirecheck("validate s.json", files);
    assert_eq!((ran.status, &*ran.stderr), (2, ""));
    assert!(ran.stdout.contains("urn:library") && ran.stdout.contains("s.json: no verdict json-structure@04"));

    let ran = wirecheck("validate --format json s.json", files);
    assert_eq!(ran.verdicts(), ["json-structure@04 null"]);
    assert_eq!(ran.lines()[0]["unchecked"][0]["path"], "/$importdefs");
    let log: Value = serde_json::from_str(&wirecheck("validate --format sarif s.json", files).stdout).unwrap();
    assert_eq!(log["runs"][0]["results"][0]["kind"], "open");

    let ran = wirecheck("validate --format json --schema s.json i.json", files);
    assert_eq!((ran.status, ran.verdicts().concat()), (2, "none null".to_owned()));
    let ran = wirecheck("encode --spec json-structure@latest s.json", files);
    assert_eq!(
        (ran.status, &*ran.stdout, ran.stderr.contains("urn:library")),
        (2, "", true)
    );
}

#[test]
fn serve_calls_it_unsupported() {
    let request = json!({"id": 1, "op": "validate", "spec": "json-structure@04", "text": importer("urn:library")});
    let folder = folder_of(&[("request", &request.to_string())]);
    let input = File::open(folder.path().join("request")).unwrap();
    let ran = run_in(folder.path(), Command::new(WIRECHECK).arg("serve").stdin(input));
    assert_eq!(ran.lines()[0]["status"], "unsupported");
}

#[test]
fn a_catalog_alone_picks_the_spec_and_supplies_the_import() {
    let files: &[(&str, &str)] = &[
        ("s.json", &importer("urn:library")),
        ("all/l.json", &library()),
        ("i.json", "[256]"),
    ];
    assert_eq!(
        wirecheck("validate --format json --catalog all s.json", files).verdicts(),
        ["json-structure@04 true"]
    );
    let ran = wirecheck("validate --format json --catalog all --schema s.json i.json", files);
    assert_eq!(ran.verdicts(), ["json-structure@04 false"]);
    let ran = wirecheck("validate --spec json-structure --catalog all s.json", files);
    assert_eq!(
        (ran.status, ran.stderr.contains("pass --spec json-structure@04")),
        (2, true),
        "{}",
        ran.stderr
    );
}

#[test]
fn encode_finds_a_relative_import_as_validate_does() {
    let files: &[(&str, &str)] = &[
        ("a/s.json", &importer("l.json")),
        ("a/l.json", &library()),
        ("i.json", "[1]"),
    ];
    for command in ["validate", "encode"] {
        let ran = wirecheck(
            &format!("{command} --spec json-structure@04 --schema a/s.json i.json"),
            files,
        );
        assert_eq!(ran.status, 0, "{}", ran.stderr);
    }
}

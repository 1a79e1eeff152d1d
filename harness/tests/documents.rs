//! `validate`, `encode`, `explain` and `serve`, as a user runs them.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const VALID: &str = r#"{"type":"UJGDocument","items":[]}"#;
const INVALID: &str = "{\n  \"type\": \"UJGDocument\",\n  \"items\": [], \"name\": 7\n}\n";

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Ran {
    fn lines(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

/// Runs wirecheck in a new folder that holds `files`.
fn wirecheck(arguments: &str, files: &[(&str, &[u8])], stdin: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(stdin.as_bytes()).unwrap();
    input.rewind().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_wirecheck"));
    let output = command
        .args(arguments.split(' '))
        .current_dir(&folder)
        .stdin(input)
        .env_remove("CLICOLOR_FORCE")
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

#[test]
fn shows_an_error_under_its_source_line() {
    let ran = wirecheck("validate a.json", &[("a.json", INVALID.as_bytes())], "");
    assert_eq!(ran.status, 1);
    let excerpt =
        " --> a.json:3:24\n3 |   \"items\": [], \"name\": 7\n  |                        ^\n  = wireShape at /name\n";
    assert!(ran.stdout.contains(excerpt), "{}", ran.stdout);
    assert!(
        ran.stdout
            .ends_with("a.json: invalid ujg@2026-01 (recognised, 1 error)\n")
    );
}

#[test]
fn prints_a_line_of_json_for_each_file_in_order() {
    let files: &[(&str, &[u8])] = &[
        ("é/b c.json", INVALID.as_bytes()),
        ("é/a.json", VALID.as_bytes()),
        ("é/.DS_Store", b"\0"),
        ("é/README.md", b"x"),
    ];
    let ran = wirecheck("validate --spec ujg --format json é - gone.json", files, VALID);
    let lines = ran.lines();
    let verdicts: Vec<_> = lines
        .iter()
        .map(|line| (Path::new(line["file"].as_str().unwrap()), line["valid"].as_bool()))
        .collect();
    let expected = [
        ("é/a.json", Some(true)),
        ("é/b c.json", Some(false)),
        ("-", Some(true)),
        ("gone.json", None),
    ];
    assert_eq!(verdicts, expected.map(|(name, valid)| (Path::new(name), valid)));
    let error = &lines[1]["errors"][0];
    assert_eq!(
        [&error["category"], &error["path"], &error["line"], &error["column"]],
        [&json!("wireShape"), &json!("/name"), &json!(3), &json!(24)]
    );
    assert_eq!(ran.status, 2);
    assert!(ran.stderr.contains("gone.json: cannot read"));
}

#[test]
fn recognises_a_spec_only_where_the_evidence_is_plain() {
    let files: &[(&str, &[u8])] = &[
        ("1.json", br#"{"kind":"Template","modelVersion":"2.0.0"}"#),
        ("2.json", br#"{"$schema":"https://json-structure.org/meta/core/v0/#"}"#),
        ("3.gjson", b"[]"),
        ("4.json", br#"{"kind":"Pod","type":"Journey"}"#),
    ];
    let ran = wirecheck("validate --format json .", files, "");
    let specs: Vec<_> = ran.lines().iter().map(|line| line["spec"].clone()).collect();
    assert_eq!(
        specs,
        [
            json!("cedar@2026-05"),
            json!("json-structure@2025-03"),
            json!("graph-json@0.1"),
            Value::Null
        ]
    );
    assert!(ran.stderr.contains("4.json") && ran.stderr.contains("--spec"));
}

#[test]
fn names_the_edition_in_which_a_document_or_its_schema_is_valid() {
    let schema = br#"{"$schema":"https://json-structure.org/meta/core/v0/#","$id":"https://example.org/s","name":"S","type":"integer"}"#;
    let ran = wirecheck("validate --spec json-structure s.json", &[("s.json", schema)], "");
    assert_eq!((ran.status, ran.stdout.contains("--spec json-structure@04")), (1, true));
    let ran = wirecheck(
        "validate --spec json-structure --schema s.json -",
        &[("s.json", schema)],
        "1",
    );
    assert_eq!(
        (
            ran.status,
            ran.stderr.contains("--spec json-structure@04"),
            ran.stderr.contains("s.json:1:")
        ),
        (2, true, true)
    );
    assert_eq!(
        wirecheck(
            "validate --spec json-structure@04 --schema s.json -",
            &[("s.json", schema)],
            "1"
        )
        .status,
        0
    );
}

#[test]
fn an_extension_chooses_the_kind() {
    let schema = br#"{"$schema":"https://json-structure.org/meta/core/v0/#","$id":"https://example.org/s","name":"S","type":"binary"}"#;
    let files: &[(&str, &[u8])] = &[
        ("s.json", schema),
        ("data/a.cbor", b"\x41\xFF"),
        ("data/b.json", br#""/w==""#),
    ];
    assert_eq!(wirecheck("validate --schema s.json data", files, "").status, 0);
    let ledger = wirecheck(
        "validate --spec firsttry --format json a.jsonl",
        &[("a.jsonl", b"{}\n{}\n")],
        "",
    );
    assert_eq!(ledger.lines()[0]["errors"][0]["requirement"], "firsttry.ledger-entry");
}

#[test]
fn a_limit_gives_no_verdict_and_names_its_flag() {
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    let ran = wirecheck("validate --spec graph-json -", &[], &deep);
    assert_eq!((ran.status, ran.stderr.contains("--max-depth")), (2, true));
    assert_eq!(
        wirecheck("validate --spec graph-json --max-depth 100000 -", &[], &deep).status,
        0
    );
    let ran = wirecheck("validate --spec ujg --max-bytes 10 -", &[], VALID);
    assert_eq!((ran.status, ran.stderr.contains("--max-bytes")), (2, true));
}

#[test]
fn a_byte_order_mark_is_a_warning_unless_strict() {
    let marked = format!("\u{FEFF}{VALID}");
    let ran = wirecheck("validate --format json -", &[], &marked);
    assert_eq!(
        (ran.status, &ran.lines()[0]["warnings"][0]["requirement"]),
        (0, &json!("json.ruling.byte-order-mark"))
    );
    assert_eq!(wirecheck("validate --strict -", &[], &marked).status, 1);
}

#[test]
fn a_flag_that_the_spec_would_ignore_is_refused() {
    for arguments in [
        "--spec ujg --as ledger",
        "--spec ujg --schema a.json",
        "--spec firsttry --as nonsense",
        "--spec ujg@1999",
    ] {
        let ran = wirecheck(
            &format!("validate {arguments} a.json"),
            &[("a.json", VALID.as_bytes())],
            "",
        );
        assert_eq!((ran.status, ran.stdout.as_str()), (2, ""), "{arguments}");
    }
}

#[test]
fn a_document_cannot_drive_the_terminal() {
    let hostile = "{\"type\":\"T\",\"\\u001b[2J\u{9B}\u{202E}\":{\"type\":\"T\",\"id\":\"x\"},\"id\":\"x\",\"\\u001b[2J\u{9B}\u{202E}\":1}";
    for format in ["text", "json"] {
        let ran = wirecheck(&format!("validate --spec ujg --format {format} -"), &[], hostile);
        assert_eq!(ran.status, 1);
        assert!(!ran.stdout.contains(['\u{1B}', '\u{9B}', '\u{202E}']), "{}", ran.stdout);
    }
}

#[test]
fn encode_writes_the_encoding_its_hash_or_nothing() {
    assert_eq!(
        wirecheck("encode --spec firsttry -", &[], "{ \"b\": 1.0, \"a\": \"é\" }\n").stdout,
        r#"{"a":"\u00E9","b":1}"#
    );
    let hashed = wirecheck("encode --spec firsttry --sha256 -", &[], " { } ");
    assert_eq!(
        hashed.stdout,
        "44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a\n"
    );
    let refused = wirecheck("encode --spec ujg -", &[], INVALID);
    assert_eq!(
        (
            refused.status,
            refused.stdout.as_str(),
            refused.stderr.contains("-:3:24")
        ),
        (1, "", true)
    );
}

#[test]
fn explain_shows_a_requirement_with_its_cases_and_suggests_near_ids() {
    let ran = wirecheck("explain json.number", &[], "");
    assert!(ran.stdout.contains("MUST") && ran.stdout.contains("json/invalid/leading-zero"));
    assert!(
        wirecheck("explain json.ruling.limits", &[], "")
            .stdout
            .contains("json/open/nested-300-deep")
    );
    let ran = wirecheck("explain json.numbre", &[], "");
    assert_eq!((ran.status, ran.stderr.contains("json.number")), (2, true));
}

#[test]
fn serve_answers_every_line_and_survives_bad_ones() {
    let requests = [
        json!({"op": "hello", "protocol": 1}).to_string(),
        json!({"id": 1, "op": "validate", "spec": "ujg@2026-01", "text": VALID, "unknown": true}).to_string(),
        "not JSON".to_owned(),
        json!({"id": 2, "op": "validate", "spec": "ujg", "base64": "/w=="}).to_string(),
        json!({"id": 3, "op": "encode", "spec": "firsttry", "text": "1e2"}).to_string(),
        json!({"id": 4, "op": "fly", "spec": "ujg", "text": "1"}).to_string(),
        json!({"id": 5, "op": "validate", "spec": "ujg", "text": 7}).to_string(),
    ];
    let replies = wirecheck("serve", &[], &requests.join("\n")).lines();
    assert_eq!(replies[0]["supports"]["ujg@2026-01"][0], "validate");
    let answers: Vec<_> = replies[1..]
        .iter()
        .map(|reply| (reply["id"].as_u64(), reply["status"].as_str().unwrap()))
        .collect();
    let expected = [
        (Some(1), "accepted"),
        (None, "failed"),
        (Some(2), "rejected"),
        (Some(3), "accepted"),
        (Some(4), "unsupported"),
        (Some(5), "failed"),
    ];
    assert_eq!(answers, expected);
    assert_eq!(
        (&replies[3]["errors"][0]["category"], &replies[4]["text"]),
        (&json!("syntax"), &json!("100"))
    );
}

#[test]
fn names_the_catalog_file_that_exceeds_a_limit() {
    for command in ["validate", "encode"] {
        let arguments = format!("{command} --spec cedar --catalog all --max-depth 2 -");
        let ran = wirecheck(&arguments, &[("all/a.json", b"{}"), ("all/deep.json", b"[[[]]]")], "{}");
        assert_eq!(ran.status, 2);
        assert!(
            ran.stderr
                .ends_with("deep.json: the limit on nesting depth (2) is exceeded; raise it with --max-depth\n")
        );
    }
}

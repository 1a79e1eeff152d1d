//! Loading fixture trees as people make them, and refusing broken ones.
#![allow(clippy::unwrap_used)]

use std::fs;

use tempfile::TempDir;
use wirecheck_reference::{find_spec, specs};
use wirecheck_suites::{Broken, ErrorPart, Suite};

const INPUT: &[u8] = br#"{"type":"T","id":7}"#;
const ERRORS: &[u8] = br#"[{"category":"wireShape","path":"/id","messageRegex":"id"}]"#;

fn tree<P: AsRef<str>, B: AsRef<[u8]>>(files: &[(P, B)]) -> TempDir {
    let root = tempfile::Builder::new().prefix("suite été ").tempdir().unwrap();
    for (path, bytes) in files {
        let path = root.path().join(path.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    root
}

fn load(files: &[(&str, &[u8])]) -> Result<Suite, Broken> {
    Suite::read(find_spec("ujg").unwrap(), tree(files).path())
}

fn with_errors(errors: &[u8]) -> Result<Suite, Broken> {
    load(&[
        ("invalid/a/input.json", INPUT),
        ("invalid/a/expected-errors.json", errors),
    ])
}

#[track_caller]
fn assert_broken(result: Result<Suite, Broken>, wanted: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(wanted), "{message}");
}

#[test]
fn reads_both_layouts_and_passes_over_clutter() {
    let suite = load(&[
        ("README.md", b"x"),
        ("valid/README.md", b"x"),
        ("valid/.DS_Store", b"\0"),
        ("valid/flat.json", b"{}\r\n"),
        ("valid/license-field/input.json", b"[]"),
        ("invalid/a/input.json", INPUT),
        ("invalid/a/Thumbs.db", b"\0"),
        (
            "invalid/a/expected-errors.json",
            &[b"\xEF\xBB\xBF", ERRORS, b"\r\n"].concat(),
        ),
    ])
    .unwrap();
    let names: Vec<_> = suite.cases.iter().map(|case| &case.name).collect();
    assert_eq!(names, ["valid/flat", "valid/license-field", "invalid/a"]);
    assert_eq!(suite.cases[0].input, b"{}\r\n");
    assert_eq!(suite.cases[2].scored, ErrorPart::ALL);
}

#[test]
fn reports_what_is_misnamed_or_missing() {
    assert_broken(load(&[("valid/a.jsn", b"{}")]), "a.jsn: misnamed");
    assert_broken(load(&[("invalid/a.json", b"{}")]), "a.json: misnamed");
    assert_broken(load(&[("Valid/a.json", b"{}")]), "Valid: misnamed");
    assert_broken(load(&[("valid/a/inptu.json", b"{}")]), "inptu.json: misnamed");
    assert_broken(load(&[("valid/a/case.json", b"{}")]), "no input.json");
    assert_broken(load(&[("valid/a/README.md", b"x")]), "no input.json");
    assert_broken(load(&[("invalid/a/input.json", INPUT)]), "needs expected-errors.json");
    assert_broken(
        load(&[("valid/a/input.json", INPUT), ("valid/a/expected-errors.json", ERRORS)]),
        "cannot have",
    );
    assert_broken(
        load(&[("valid/a/input.json", INPUT), ("valid/a.json", INPUT)]),
        "both a file and a folder",
    );
}

#[test]
fn refuses_a_case_that_cannot_run() {
    let with_details = |details: &[u8]| load(&[("valid/a/input.json", INPUT), ("valid/a/case.json", details)]);
    assert_broken(with_details(br#"{"requirments":[]}"#), "unknown field `requirments`");
    assert_broken(with_details(br#"{"editions":["1999"]}"#), "no edition \"1999\"");
    assert_broken(
        with_details(br#"{"operations":["inflate"]}"#),
        "no operation \"inflate\"",
    );
    assert_broken(with_details(br#"{"operations":[]}"#), "runs no operation");
}

#[test]
fn refuses_expected_errors_that_check_nothing() {
    let with_regex = |regex: &str| {
        with_errors(format!(r#"[{{"category":"lexical","path":"","messageRegex":"{regex}"}}]"#).as_bytes())
    };
    assert_broken(with_regex("("), "not a regular expression");
    assert_broken(with_regex("id|"), "matches the empty string");
    assert_broken(
        with_errors(br#"[{"category":"Lexical","path":"","messageRegex":"x"}]"#),
        "is none of syntax",
    );
    assert_broken(with_errors(b"[]"), "at least one error");
    assert_broken(
        with_errors(br#"[{"category":"lexical","path":"id","messageRegex":"x"}]"#),
        "not a JSON Pointer",
    );
    assert_broken(
        with_errors(br#"[{"category":"lexical","path":""}]"#),
        "missing field `messageRegex`",
    );
}

#[test]
fn names_the_line_and_cause_of_a_file_saved_wrongly() {
    assert_broken(
        with_errors(b"[\n  // why\n]"),
        "expected-errors.json:2:3: JSON has no comments",
    );
    assert_broken(
        load(&[("valid/a/input.json", b"{,}")]),
        "input.json:1:2: this must be JSON",
    );
    assert_broken(
        load(&[("valid/a/input.json", INPUT), ("valid/a/expected-output.json", b"")]),
        "expected-output.json:1:1",
    );
    assert_broken(
        load(&[
            ("valid/a/input.json", br#"{"type":"A"}"#),
            ("valid/a/expected-output.json", br#"{"type":"B"}"#),
        ]),
        "forbids this output",
    );
    assert_broken(with_errors(b"\xFF\xFE[\0]\0"), "UTF-16");
    assert_broken(
        with_errors(&[&ERRORS[..ERRORS.len() - 1], b",]"].concat()),
        "trailing comma",
    );
}

#[test]
fn an_error_below_an_absent_member_is_an_erratum() {
    let erratum = |path: &str| {
        let errors = format!(r#"[{{"category":"lexical","path":"{path}","messageRegex":"x"}}]"#);
        with_errors(errors.as_bytes()).unwrap().cases[0].erratum.is_some()
    };
    assert_eq!(
        ["", "/id", "/absent", "/absent/0"].map(erratum),
        [false, false, false, true]
    );
}

#[test]
fn the_audit_finds_each_kind_of_gap() {
    let requirements = br#"[
        {"id":"ujg.a","section":"1","level":"must","summary":"A."},
        {"id":"ujg.b","section":"2","level":"must","summary":"B.","sides":"none"}
    ]"#;
    let suite = load(&[
        ("requirements.json", requirements),
        ("valid/bare.json", b"1"),
        ("valid/first/input.json", b"2"),
        ("valid/first/case.json", br#"{"requirements":["ujg.a"],"purpose":"P."}"#),
        ("valid/second/input.json", b"2"),
        (
            "valid/second/case.json",
            br#"{"requirements":["ujg.a","ujg.z"],"purpose":"P."}"#,
        ),
    ]);
    let problems: Vec<_> = suite.unwrap().audit().iter().map(ToString::to_string).collect();
    for wanted in [
        "valid/bare: it cites no requirement",
        "valid/bare: it has no purpose",
        "valid/second: its input is a duplicate of valid/first",
        "valid/second: it cites ujg.z",
        "ujg.a: no invalid case",
        "ujg.b: it lacks cases on one side and gives no reason",
    ] {
        assert!(
            problems.iter().any(|problem| problem.contains(wanted)),
            "no {wanted:?} in {problems:#?}"
        );
    }
    assert!(!problems.iter().any(|problem| problem.contains("ujg.a: no valid case")));
}

#[test]
fn a_written_case_loads_as_it_was() {
    for spec in specs() {
        let mut suite = Suite::built_in(spec).unwrap();
        let mut index = 0;
        suite.cases.retain(|case| {
            index += 1;
            index % 7 == 0 && !case.name.starts_with("json/")
        });
        let in_folder = |case: &wirecheck_suites::Case| {
            case.files()
                .into_iter()
                .map(|(name, bytes)| (format!("{}/{name}", case.name), bytes))
                .collect::<Vec<_>>()
        };
        let files: Vec<_> = suite.cases.iter().flat_map(in_folder).collect();
        assert_eq!(Suite::read(spec, tree(&files).path()).unwrap().digest(), suite.digest());
    }
}

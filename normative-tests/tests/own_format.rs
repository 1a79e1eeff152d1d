//! Loading the suite of a format that is not built in.
#![allow(clippy::unwrap_used)]

use std::fs;

use wirecheck_model::{ErrorPart, Level, Operation, OutputRule, Suite};
use wirecheck_suites::{Broken, SuiteFolder};

/// A suite with these further members in its `suite.json`, and these files. Each file holds its own path, unless a
/// text follows the path after ` = `.
fn load(members: &str, files: &[&str]) -> Result<Suite, Broken> {
    let root = tempfile::Builder::new().prefix("suite [été] ").tempdir().unwrap();
    let comma = if members.is_empty() { "" } else { "," };
    fs::write(
        root.path().join("suite.json"),
        format!(r#"{{"spec": "mine@1"{comma}{members}}}"#),
    )
    .unwrap();
    for file in files {
        let (path, text) = file.split_once(" = ").unwrap_or((file, file));
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    SuiteFolder::open(root.path())?.load_own_format()
}

fn names(suite: &Suite) -> Vec<&str> {
    suite.cases.iter().map(|case| case.name.as_str()).collect()
}

#[track_caller]
fn assert_broken(members: &str, files: &[&str], wanted: &str) {
    let message = load(members, files).unwrap_err().to_string();
    assert!(message.contains(wanted), "{message}");
}

#[test]
fn the_usual_layout_applies_at_any_depth() {
    let files = [
        "valid/a.ini",
        "valid/license.ini",
        "valid/deep/er/b.ini",
        "valid/deep/input.ini",
        "valid/README.md",
        "invalid/group/c/input.ini",
        "invalid/group/c/case.json = {}",
        "open/d",
        "tools/build.py",
    ];
    let suite = load("", &files).unwrap();
    let wanted = [
        "valid/a",
        "valid/deep/er/b",
        "valid/deep/input",
        "valid/license",
        "invalid/group/c",
        "open/d",
    ];
    assert_eq!(names(&suite), wanted);
    assert_eq!(suite.cases[4].question.input, b"invalid/group/c/input.ini");
    assert_eq!(
        (&*suite.spec.extension, &*suite.spec.operations),
        ("ini", &[Operation::Validate][..])
    );
}

#[test]
fn globs_pick_cases_from_a_tree_as_it_lies() {
    let cases = r#""cases": {"valid": ["./t/y_*.json", "!t/*_new.json"], "invalid": ["t/**/n_*"]}"#;
    let files = [
        "t/y_a.json",
        "t/y_new.json",
        "t/sub/y_b.json",
        "t/n_a.json",
        "t/sub/n_b.json",
        "valid/c.json",
    ];
    assert_eq!(
        names(&load(cases, &files).unwrap()),
        ["valid/y_a", "invalid/n_a", "invalid/sub/n_b"]
    );
}

#[test]
fn a_glob_that_picks_nothing_or_a_file_twice_breaks_the_suite() {
    let files = ["t/a.x", "t/b.x"];
    for (cases, wanted) in [
        (
            r#"{"valid": ["t/*.x"], "invalid": ["t/*.y"]}"#,
            r#""t/*.y" matches no file"#,
        ),
        (r#"{"valid": ["t/*.x", "!t/c.x"]}"#, r#""!t/c.x" matches no file"#),
        (r#"{"valid": ["t/*.x", "!t/*"]}"#, "leave no valid case"),
        (r#"{"valid": ["t/[a.x"]}"#, "unclosed"),
        (
            r#"{"valid": ["t/*.x"], "open": ["t/b.*"]}"#,
            "b.x: this file is both valid and open",
        ),
        (
            r#"{"valid": ["t/a.x"], "invalid": ["t/../t/a.x"]}"#,
            "both valid and invalid",
        ),
        (r#"{"good": ["t/*.x"]}"#, "expected one of `valid`"),
        ("{}", "the suite has no cases"),
    ] {
        assert_broken(&format!(r#""cases": {cases}"#), &files, wanted);
    }
}

#[test]
fn a_glob_too_large_to_compile_breaks_the_suite() {
    let cases = format!(r#""cases": {{"valid": ["t/{}"]}}"#, "?".repeat(300_000));
    assert_broken(&cases, &["t/a.x"], "error building NFA");
}

#[test]
fn an_expected_output_beside_its_document_never_becomes_a_case() {
    let files = [
        "valid/a.toml",
        "valid/a.json = {}",
        "valid/sub/b.toml",
        "valid/sub/b.json = []",
        "invalid/c.toml",
    ];
    assert_broken("", &files, "\"outputExtension\"");
    assert_broken(r#""cases": {"valid": ["valid/**"]}"#, &files, "a.toml lies beside it");
    assert_broken(
        r#""outputExtension": "jsn", "cases": {"valid": ["valid/*.toml"]}"#,
        &files,
        "no document has such",
    );
    assert_broken(
        r#""outputExtension": "json""#,
        &["valid/a.toml", "valid/b.json"],
        "b.json: this expected output",
    );

    for members in [
        r#""outputExtension": ".json""#,
        r#""outputExtension": "json", "cases": {"valid": ["valid/**"], "invalid": ["invalid/*"]}"#,
    ] {
        let suite = load(&format!(r#"{members}, "compare": "json""#), &files).unwrap();
        assert_eq!(names(&suite), ["valid/a", "valid/sub/b", "invalid/c"]);
        assert_eq!(suite.cases[1].output(), Some(&b"[]"[..]));
        assert!(
            suite
                .cases
                .iter()
                .all(|case| case.operations == [Operation::Validate, Operation::Encode])
        );
        assert_eq!((&*suite.spec.extension, suite.spec.outputs), ("toml", OutputRule::Json));
    }
    let both = load(r#""cases": {"valid": ["valid/*.{toml,json}"]}"#, &files).unwrap();
    assert_eq!(names(&both), ["valid/a.json", "valid/a.toml"]);
}

#[test]
fn the_files_of_a_misnamed_case_never_become_cases() {
    assert_broken(
        "",
        &["valid/a/imput.ini", "valid/a/case.json = {}"],
        "case.json: this file belongs in a case's folder",
    );
    assert_broken(
        "",
        &["valid/a/input.ini", "valid/a/case.json = {}", "valid/a/notes.txt"],
        "notes.txt: misnamed",
    );
    assert_broken(
        "",
        &["valid/a/input.ini", "valid/a/expected.json"],
        "one expected-output.*",
    );
}

#[test]
fn requirements_and_expected_errors_are_used_where_present() {
    let requirements = r#"requirements.json = [{"id": "R1", "summary": "Be brief.", "level": "should"}]"#;
    let cites = |id| format!(r#"invalid/a/case.json = {{"requirements": ["{id}"]}}"#);
    let errors = r#"invalid/a/expected-errors.json = [{"messageRegex": "long"}]"#;
    let suite = load(
        "",
        &[requirements, "invalid/a/input.x", &cites("R1"), errors, "invalid/b.x"],
    )
    .unwrap();
    assert_eq!(
        (suite.cases[0].level, suite.cases[0].scored()),
        (Level::Should, &[ErrorPart::Message][..])
    );
    assert_eq!((suite.cases[1].level, suite.cases[1].scored()), (Level::Must, &[][..]));
    assert_broken(
        "",
        &[requirements, "invalid/a/input.x", &cites("R2")],
        "it cites \"R2\"",
    );
}

#[test]
fn a_case_that_nobody_could_pass_breaks_the_suite() {
    let output = ["valid/a/input.x", "valid/a/expected-output.txt = {"];
    assert_broken(r#""compare": "json""#, &output, "this must be JSON");
    assert_broken(r#""operations": {"valid": ["a; b"]}"#, &output, "only letters, digits");
    assert_eq!(load("", &output).unwrap().cases[0].output(), Some(&b"{"[..]));
}

//! `validationRegex`, whose dialect the spec does not name.

use super::*;

const PART: &str = "warning cedar.ruling.regex-anchoring";
const NOTHING: &str = "error cedar.validation-regex";
const OPEN_MATCH: &str = "warning cedar.ruling.regex-dialect";
const OPEN_MISMATCH: &str = "error cedar.ruling.regex-dialect";
const NO_VERDICT: &str = "no verdict";

/// What is said of an instance whose one value is `text`.
fn against(pattern: &str, text: &str) -> String {
    let codec = with_catalog(&[
        template("urn:ex:t", [embed("TextField", "a", "urn:ex:a")]),
        text_field("urn:ex:a", json!({"validationRegex": pattern})),
    ]);
    match codec.validate(
        instance("urn:ex:t", [entry("a", "TextValue", text)])
            .to_string()
            .as_bytes(),
    ) {
        Ok(report) => {
            let errors = report.errors.iter().map(|found| format!("error {}", found.requirement));
            let warnings = report
                .warnings
                .iter()
                .map(|found| format!("warning {}", found.requirement));
            errors.chain(warnings).collect()
        }
        Err(Refusal::Unchecked { .. }) => NO_VERDICT.to_owned(),
        Err(other) => other.to_string(),
    }
}

fn assert_all(rows: &[(&str, &str, &str)]) {
    for (pattern, text, expected) in rows {
        assert_eq!(against(pattern, text), *expected, "{pattern} on {text}");
    }
}

#[test]
fn a_pattern_matches_the_whole_a_part_or_nothing() {
    assert_all(&[
        ("a|ab", "ab", ""),
        ("a+?", "aaa", ""),
        ("", "", ""),
        (r"[\w.]+@\S+\b", "a.b@c", ""),
        (r"^\w{1,255}$", "soil_7", ""),
        (r"\\d", r"\d", ""),
        ("^.{2}$", "éé", ""),
        ("x*", "é", PART),
        ("b", "abc", PART),
        (r"[^\d]", "7", NOTHING),
    ]);
}

#[test]
fn text_outside_ascii_is_open_only_where_the_readings_differ() {
    assert_all(&[
        (r"^S-\d{3}$", "S–001", NOTHING),
        (r"^\d+ é$", "12 é", ""),
        (r"^\d$", "٣", OPEN_MATCH),
        (r"^\D$", "٣", OPEN_MATCH),
        (r"^\w.*$", "soil é", ""),
        (r"^\w+$", "löß", OPEN_MATCH),
        (r"^\w+$", "löß!", NOTHING),
        (r"^[\W_]+$", "–_", ""),
        (r"^[^\W_]+$", "é", OPEN_MATCH),
        (r"^a\sb$", "a\u{A0}b", OPEN_MATCH),
        (r"^[\S]+$", "é\u{A0}", OPEN_MATCH),
        (r"^[\S]+$", "é b", NOTHING),
        (r"^.\bx$", "éx", OPEN_MATCH),
        (r"^.\bx$", "–x", ""),
        (r"^.\Bx$", "–x", NOTHING),
        (r"^\d\-\_\ é$", "1-_ é", ""),
        (r"^[a-zA-Z0-9-_]+\d$", "é1", NOTHING),
        (r"^\d+$", "🌱", NOTHING),
        ("^..$", "🌱", OPEN_MISMATCH),
        ("^.$", "🌱", OPEN_MATCH),
    ]);
}

#[test]
fn a_pattern_that_only_some_dialects_read_is_run_and_is_open() {
    assert_all(&[
        (r"^[\w-\.]+@[a-z]+$", "no at sign", OPEN_MISMATCH),
        (r"^[\w-\.]+@[a-z]+$", "a-b.c@lab", OPEN_MATCH),
        (r"^[\w-\.]+@[a-z]+$", "a–b@lab", OPEN_MISMATCH),
        ("(?=a)a", "a", OPEN_MATCH),
        ("^(?!a).$", "a", OPEN_MISMATCH),
        ("(?i)^loam$", "LOAM", OPEN_MATCH),
        ("(?i)^loam$", "clay", OPEN_MISMATCH),
        (r"\A[[:alpha:]]+\z", "loam", OPEN_MATCH),
        ("^[a-z&&[^b]]$", "a", OPEN_MATCH),
        (r"^\p{Lu}$", "É", OPEN_MATCH),
    ]);
}

#[test]
fn a_pattern_that_cannot_be_run_leaves_no_verdict() {
    assert_eq!(against("a)(b", "ab"), NO_VERDICT);
    assert_eq!(against(r"\Qa.b\E", "a.b"), NO_VERDICT);
    assert_eq!(against(&"a".repeat(20_000), "a"), NO_VERDICT);
    assert_eq!(against(&format!("(?i){}", r"[\s\S]".repeat(2_700)), "é"), NO_VERDICT);

    let field = |spec| codec().validate(text_field("urn:ex:a", spec).to_string().as_bytes());
    let unused = field(json!({"validationRegex": "(["})).unwrap();
    assert_eq!(
        cited(&unused.warnings),
        [("cedar.ruling.regex-dialect", "/fieldSpec/validationRegex")]
    );
    let used = field(json!({"validationRegex": "([", "defaultValue": {"kind": "TextValue", "value": "a"}}));
    assert!(matches!(used, Err(Refusal::Unchecked { .. })));
}

#[test]
fn a_costly_pattern_is_decided_or_given_up() {
    assert_eq!(against("^(a+)+$", &("a".repeat(50_000) + "b")), NOTHING);
    assert_eq!(against("((a{999}){999}){999}", "a"), NOTHING);
    assert_eq!(against("a{9000}b", &"a".repeat(50_000)), NO_VERDICT);
    assert_eq!(against("^(?=(a+)+$)a", &("a".repeat(100) + "b")), NO_VERDICT);
}

//! Failures grouped by likely cause.

use serde_json::{Value, json};
use wirecheck_reports::{Outcome, Run, Spot};

use crate::{DIFF, TEST, read};

/// A record of these cases. The rule `toy.rN` is in §1.1.N.
fn record(cases: impl IntoIterator<Item = Value>) -> Run {
    let mut record: Value = serde_json::from_str(TEST).unwrap();
    let rule = |n| json!({"id": format!("toy.r{n}"), "section": format!("§1.1.{n}"), "summary": "", "url": format!("https://example.org/#{n}"), "cases": {"invalid": 99}});
    record["specs"][0]["requirements"] = (0..20).map(rule).collect();
    for total in record["specs"][0]["totals"].as_array_mut().unwrap() {
        total["checks"] = json!(999);
    }
    record["specs"][0]["cases"] = cases.into_iter().collect();
    read(&record.to_string())
}

fn case(name: &str, rule: usize, check: Value) -> Value {
    let evidence = json!({"purpose": "", "input": {"text": name}});
    json!({"name": name, "cites": [format!("toy.r{rule}")], "checks": {"validate": check}, "evidence": evidence})
}

fn accepted(rule: usize, number: usize) -> Value {
    case(&format!("invalid/{rule}-{number}"), rule, json!("wrongly-accepted"))
}

fn rejected(name: &str, rule: usize, message: &str) -> Value {
    let answer = json!({"status": "rejected", "errors": [{"message": message}]});
    case(
        &format!("valid/{name}"),
        rule,
        json!({"outcome": "wrongly-rejected", "answer": answer}),
    )
}

fn passed(cases: usize) -> impl Iterator<Item = Value> {
    (0..cases).map(|number| case(&format!("invalid/fine-{number}"), 0, json!("passed")))
}

fn summary(run: &Run) -> Vec<String> {
    let causes = run.specs[0].causes();
    causes
        .iter()
        .map(|cause| format!("{} {}", cause.count(), cause.title))
        .collect()
}

#[test]
fn rejections_go_by_message_and_acceptances_by_rule() {
    let run = record([
        rejected("longer", 1, "bad date 'x' at /a/0"),
        rejected("short", 2, "bad date 'y z' at /b"),
        rejected("third", 2, "too deep"),
        accepted(3, 0),
        accepted(3, 1),
        accepted(3, 2),
        accepted(4, 0),
    ]);
    let wanted = [
        "3 Accepts documents that break toy.r3",
        "2 Rejects valid documents: bad date 'y z' at /b",
        "1 Accepts documents that break toy.r4",
        "1 Rejects valid documents: too deep",
    ];
    assert_eq!(summary(&run), wanted);
    let dates = &run.specs[0].causes()[1];
    assert_eq!(
        (&*dates.smallest().case.name, dates.url()),
        ("valid/short", Some("https://example.org/#2"))
    );
    assert!(
        run.rerun_cause(dates)
            .contains("--case valid/longer --case valid/short")
    );
}

#[test]
fn a_long_tail_is_gathered_and_ranked_last() {
    let failures = || {
        (0..7)
            .map(|number| accepted(1, number))
            .chain((2..12).map(|rule| accepted(rule, 0)))
    };
    let run = record(failures().chain(passed(50)));
    let wanted = [
        "7 Accepts documents that break toy.r1",
        "10 Accepts documents that break 10 rules of §1.1: r10, r11, …",
    ];
    assert_eq!(summary(&run), wanted);
    assert!(run.specs[0].causes()[1].is_gathered);
    assert_eq!(
        summary(&record(failures().chain(passed(1)))),
        ["17 Accepts invalid documents (17 of 18 asked)"]
    );
}

#[test]
fn errors_that_all_lack_a_path_are_one_cause_and_the_first_even_in_an_old_record() {
    let pathless = |rule| {
        let error = json!({"category": "c", "production": "p", "message": format!("message {}", "a".repeat(rule + 2))});
        let mut case = accepted(rule, 9);
        case["checks"] = json!({"validate": "passed",
            "validate/errors": {"outcome": "wrong-errors", "answer": {"status": "rejected", "errors": [error]}}});
        case
    };
    let run = record((0..10).map(pathless).chain([accepted(1, 0)]));
    assert_eq!(
        summary(&run),
        [
            "10 Reports errors with no path",
            "1 Accepts documents that break toy.r1"
        ]
    );
}

#[test]
fn each_failing_case_and_each_finding_is_in_one_cause() {
    for run in [read(TEST), read(DIFF)] {
        let spec = &run.specs[0];
        let failing = spec
            .cases
            .iter()
            .filter(|case| case.checks.iter().any(|check| check.fails()));
        let mut wanted: Vec<_> = failing
            .chain(spec.findings.iter().map(|finding| &finding.case))
            .collect();
        let causes = spec.causes();
        let mut grouped: Vec<_> = causes
            .iter()
            .flat_map(|cause| cause.failures())
            .map(|failure| failure.case)
            .collect();
        for cases in [&mut wanted, &mut grouped] {
            cases.sort_by_key(|case| &case.name);
        }
        assert!(!wanted.is_empty() && grouped == wanted);
    }
    let run = read(TEST);
    let first = run.specs[0].causes()[0].smallest().check.outcome;
    assert!(matches!(first, Outcome::TimedOut | Outcome::Garbled));
}

fn spot(mut case: Value, evidence: Value) -> Option<Spot> {
    case["evidence"] = evidence;
    case["evidence"]["purpose"] = json!("");
    // Through the written record, which cuts long documents.
    let run = read(&record([case]).to_json().unwrap());
    run.specs[0].causes()[0].smallest().spot()
}

#[test]
fn the_spot_comes_from_an_expected_error_a_message_or_an_output() {
    let marked = |case, evidence| spot(case, evidence).map(|spot| (spot.in_schema, spot.marked));
    let expecting = |text: &str, category, path| json!({"input": {"text": text}, "expectedErrors": [{"category": category, "path": path, "messageRegex": "."}]});
    let text = r#"{"a": [1, "é"]}"#;
    assert_eq!(
        marked(accepted(1, 0), expecting(text, "lexical", "/a/1")),
        Some((false, "\"é\"".into()))
    );
    assert_eq!(
        marked(accepted(1, 0), expecting(text, "wireShape", "/a/2")).unwrap().1,
        r#""a": [1, "é"]"#
    );
    assert_eq!(marked(accepted(1, 0), expecting(text, "wireShape", "")), None);
    assert_eq!(
        marked(accepted(1, 0), expecting("[1,\n é]", "syntax", "")).unwrap().1,
        "é"
    );

    let documents = json!({"input": {"text": text}, "schema": {"text": r#"{"type": 7}"#}});
    assert_eq!(
        marked(rejected("x", 1, "no good at #/a/0."), documents.clone())
            .unwrap()
            .1,
        "1"
    );
    assert_eq!(
        marked(rejected("x", 1, "bad '/type'"), documents.clone()),
        Some((true, r#""type": 7"#.into()))
    );
    let lost = json!({"outcome": "wrong-output", "cause": {"kind": "wrong-output", "fault": {"kind": "lost", "path": "/a/0"}}});
    assert_eq!(marked(case("valid/x", 1, lost), documents).unwrap().1, "1");

    let long = format!("[\"{}\",\n7]", "é".repeat(5000));
    let found = spot(accepted(1, 0), expecting(&long, "wireShape", "/1")).unwrap();
    assert_eq!((&long[found.range], found.line, &*found.after), ("7", 2, "]"));
    assert!(found.before.ends_with("éé\",\n") && !found.before.contains('\\'));
}

#[test]
fn the_rare_findings_of_many_rules_are_gathered() {
    let findings = |rules: usize| {
        let mut record: Value = serde_json::from_str(DIFF).unwrap();
        let spec = &mut record["specs"][0];
        let rule = |n| json!({"id": format!("toy.r{n}"), "section": format!("§1.{}.1", n % 2), "summary": "", "cases": {"invalid": 1}});
        let finding = |n| json!({"kind": "defect", "implementation": "toylib", "hits": if n == 0 { 50 } else { 2 }, "case": accepted(n, 0), "answers": {}, "replay": []});
        (spec["requirements"], spec["findings"]) = ((0..rules).map(rule).collect(), (0..rules).map(finding).collect());
        summary(&read(&record.to_string()))
    };
    let wanted = [
        "50 Accepts documents that break toy.r0",
        "20 Accepts documents that break 10 rules of §1.1: r1, r11, …",
        "18 Accepts documents that break 9 rules of §1.0: r10, r12, …",
    ];
    assert_eq!(findings(20), wanted);
    // A few findings do not show that a rule is never checked, so they are not joined by their section either.
    assert_eq!(findings(19).len(), 19);
}

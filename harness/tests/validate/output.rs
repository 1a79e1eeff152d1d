//! What is printed: folded warnings, the summary, and SARIF.

use serde_json::{Value, json};

use crate::{UJG, artifact, july_instance, schema, wirecheck};

/// A schema with `count` keywords that mean nothing where they stand.
fn stray_keywords(count: usize) -> String {
    let properties: Vec<_> = (0..count)
        .map(|n| format!(r#""p{n}":{{"type":"string","scale":1}}"#))
        .collect();
    schema(&format!(r#""type":"object","properties":{{{}}}"#, properties.join(",")))
}

#[test]
fn warnings_under_one_rule_fold_into_one() {
    let files: &[(&str, &str)] = &[("s.json", &stray_keywords(40))];
    let folded = wirecheck("validate s.json", files).stdout;
    assert_eq!(folded.matches("warning[").count(), 1);
    assert!(folded.contains("and 39 more under this rule; --all-warnings") && folded.contains("40 warnings"));
    assert_eq!(
        wirecheck("validate --all-warnings s.json", files)
            .stdout
            .matches("warning[")
            .count(),
        40
    );
    let line = &wirecheck("validate --format json s.json", files).lines()[0];
    assert_eq!(line["warnings"].as_array().unwrap().len(), 40);
}

#[test]
fn a_schemas_warning_is_shown_once_and_leaves_its_instances_fully_checked() {
    let files: &[(&str, &str)] = &[("s.json", &stray_keywords(3)), ("d/1.json", "{}"), ("d/2.json", "{}")];
    let ran = wirecheck("validate --schema s.json d", files);
    assert_eq!((ran.status, ran.stdout.matches("warning[").count()), (0, 1));
    assert!(!ran.stdout.contains("as far as checked"), "{}", ran.stdout);
}

#[test]
fn a_check_that_was_not_asked_for_is_no_plain_valid() {
    let ran = wirecheck("validate a.json", &[("a.json", &july_instance(r#""7.2""#))]);
    assert_eq!(ran.status, 0);
    assert!(
        ran.stdout
            .starts_with("a.json: valid cedar@2026-07 as far as checked (recognised)\nnote: no catalog")
    );
}

#[test]
fn a_folder_ends_with_its_causes_commonest_first() {
    let (name, id) = (UJG.replace("[]", r#"[],"name":7"#), UJG.replace("[]", r#"[],"id":7"#));
    let files: &[(&str, &str)] = &[
        ("1.json", &id),
        ("2.json", &name),
        ("3.json", &name),
        ("4.json", UJG),
        ("5.json", "{"),
    ];
    let stderr = wirecheck("validate .", files).stderr;
    let lines: Vec<_> = stderr
        .lines()
        .skip(1)
        .map(|line| line.split(", such as").next().unwrap().trim())
        .collect();
    let total = "5 files: 1 valid, 3 invalid, 1 without a verdict";
    assert_eq!(
        lines,
        [
            "No verdict, by cause:",
            "1 file  not JSON",
            "Errors, by cause:",
            "2 files  ujg.name",
            "1 file  ujg.id",
            total
        ]
    );
}

#[test]
fn one_mistake_in_the_json_gives_one_error() {
    let component = artifact("PageBreakComponent", "");
    for (spec, text, requirements) in [
        (
            "cedar",
            component.replace("urn:Page", r"urn:\ud800"),
            &["json.ruling.lone-surrogate"][..],
        ),
        (
            "ujg",
            r#"{"type":"A","createdAt":"\ud800"}"#.to_owned(),
            &["json.ruling.lone-surrogate"],
        ),
        (
            "json-structure",
            schema(r#""type":"string","enum":["\ud800","\ud801"]"#),
            &["json.ruling.lone-surrogate"; 2],
        ),
        (
            "firsttry",
            r#"{"a":1,"b":1,"a":1}"#.to_owned(),
            &["firsttry.unique-keys"],
        ),
    ] {
        let lines = wirecheck(
            &format!("validate --spec {spec} --format json a.json"),
            &[("a.json", &text)],
        )
        .lines();
        let cited: Vec<_> = lines[0]["errors"]
            .as_array()
            .unwrap()
            .iter()
            .map(|error| &error["requirement"])
            .collect();
        assert_eq!(cited, requirements, "{text}");
    }
}

#[test]
fn sarif_has_a_result_for_each_error_and_a_notification_for_each_refusal() {
    let invalid = UJG.replace("[]", "[],\n \"createdAt\":\"é[a](b){0}\"");
    let ran = wirecheck(
        "validate --format sarif .",
        &[("a b#.json", &invalid), ("b.json", UJG), ("c.json", "{")],
    );
    let log: Value = serde_json::from_str(&ran.stdout).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!((ran.status, run["results"].as_array().unwrap().len()), (2, 1));
    assert_eq!(
        (&result["level"], &result["ruleId"]),
        (&json!("error"), &run["tool"]["driver"]["rules"][0]["id"])
    );
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "a%20b%23.json"}, "region": {"startLine": 2, "startColumn": 14, "endColumn": 26}})
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"é\[a\](b){{0}}"));
    let invocation = &run["invocations"][0];
    let refused = &invocation["toolExecutionNotifications"][0]["locations"][0]["physicalLocation"]["artifactLocation"];
    assert_eq!(
        (&invocation["executionSuccessful"], &refused["uri"]),
        (&json!(false), &json!("c.json"))
    );

    let clean: Value =
        serde_json::from_str(&wirecheck("validate --format sarif b.json", &[("b.json", UJG)]).stdout).unwrap();
    assert_eq!(clean["runs"][0]["results"], json!([]));
}

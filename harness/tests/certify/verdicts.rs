//! What a run comes to: its exit status and its summary.

use std::iter::repeat_n;

use serde_json::json;
use wirecheck_reports::Outcome::{Skipped, Threw, WronglyAccepted};

use crate::sandbox::{Sandbox, WIRECHECK};

tests![
    the_reference_conforms_in_process_and_through_the_protocol,
    accepting_skipping_or_throwing_at_everything_fails,
    a_run_in_which_nothing_ran_has_no_verdict,
    what_is_not_claimed_is_said_and_fails_nobody,
    should_and_open_cases_are_shown_apart,
    error_reports_are_scored_unless_only_verdicts_are_asked_for,
    a_broken_fixture_is_not_the_implementations_fault,
    hundreds_of_failures_stay_readable,
    the_rerun_command_runs_that_case_alone,
    output_is_plain_unless_colour_is_forced,
    a_closed_pipe_is_quiet_and_loses_no_record,
    the_record_can_go_to_standard_output,
];

fn the_reference_conforms_in_process_and_through_the_protocol() {
    let sandbox = Sandbox::empty();
    sandbox
        .run("test --spec ujg")
        .exits(0)
        .says("ujg@2026-01: conforming\n");
    let ran = sandbox
        .run("test --jobs 2 -- WIRECHECK serve")
        .exits(0)
        .omits("warning")
        .omits("not claimed");
    for spec in wirecheck_reference::specs() {
        assert!(
            ran.stdout.contains(&format!("{}: conforming\n", spec.info().id())),
            "{}",
            ran.stdout
        );
    }
}

fn accepting_skipping_or_throwing_at_everything_fails() {
    let sandbox = Sandbox::of(["ok", "bad"]);
    sandbox
        .test("-- CHILD")
        .exits(0)
        .says("passes a custom suite")
        .says("1/1 valid  1/1 invalid");
    sandbox
        .test("-- CHILD always ok")
        .exits(1)
        .says("1/1 valid  0/1 invalid");
    sandbox.assert_unpassed(&[("invalid/001", WronglyAccepted)]);
    sandbox
        .test("-- CHILD always skip")
        .exits(1)
        .says("0 failed, 2 skipped");
    sandbox.assert_unpassed(&[("valid/000", Skipped), ("invalid/001", Skipped)]);
    sandbox
        .test("-- CHILD always throw")
        .exits(1)
        .says("TypeError")
        .omits("\u{1b}");
    sandbox.assert_unpassed(&[("valid/000", Threw), ("invalid/001", Threw)]);
}

fn a_run_in_which_nothing_ran_has_no_verdict() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox
        .run("test -- CHILD claims {}")
        .exits(2)
        .says("nothing ran")
        .says("claims nothing");
    sandbox
        .run("test --spec ujg --spec cedar -- CHILD")
        .exits(2)
        .says("claims no operation of cedar@2026-05");
    sandbox
        .run(r#"test -- CHILD claims '{"ujg":["valdiate"],"ujg@1":[]}'"#)
        .exits(2)
        .says("\"valdiate\"")
        .says("\"ujg@1\"");
    sandbox.test("--skip '*' -- CHILD").exits(2).says("no case is selected");
    sandbox.test("--case nothing -- CHILD").exits(2).says("matches no case");
    Sandbox::of([]).test("-- CHILD").exits(2).says("the suite has no cases");
    let only_validated = Sandbox::of([]);
    only_validated.case("invalid/one", "bad", Some(json!({"operations": ["validate"]})));
    only_validated
        .test(r#"-- CHILD claims '{"ujg":["encode"]}'"#)
        .exits(2)
        .says("does not claim");
    sandbox.run("test --suite suite/valid").exits(2).says("add --spec");
}

fn what_is_not_claimed_is_said_and_fails_nobody() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox.case("invalid/strict", "missed", Some(json!({"options": ["strict"]})));
    sandbox
        .test("-- CHILD")
        .exits(0)
        .says("(validate only)")
        .says("not claimed, so not run: encode, validate (strict)");
    sandbox
        .test(r#"-- CHILD claims '{"ujg":["validate","strict"]}'"#)
        .exits(1)
        .says("validate (strict)");
}

fn should_and_open_cases_are_shown_apart() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox.case("valid/advice", "refuse", Some(json!({"level": "should"})));
    sandbox.case("open/unclear", "crash", None);
    let ran = sandbox
        .test("-- CHILD")
        .exits(0)
        .says("0/1 SHOULD or MAY")
        .says("open/unclear: validate crashed");
    ran.says("0 failed, 1 fell short of a SHOULD or MAY, 1 open")
        .omits("Failures");
}

fn error_reports_are_scored_unless_only_verdicts_are_asked_for() {
    let sandbox = Sandbox::of(["bad"]);
    let child = r#"-- CHILD claims '{"cedar":["validate"]}'"#;
    sandbox.write("suite/suite.json", r#"{"spec":"cedar"}"#);
    sandbox.test(child).exits(1).says("wrong errors");
    sandbox
        .test(&format!("--verdicts-only {child}"))
        .exits(0)
        .says("verdicts only");

    let unreachable = r#"[{"category":"wireShape","path":"/no/such/member","messageRegex":"."}]"#;
    sandbox.write("suite/invalid/000/expected-errors.json", unreachable);
    sandbox.test(child).exits(0).says("Errata");
}

fn a_broken_fixture_is_not_the_implementations_fault() {
    let sandbox = Sandbox::of(["bad"]);
    sandbox.write("suite/invalid/000/expected-errors.json", "[,]");
    sandbox
        .test("-- CHILD")
        .exits(2)
        .says("no fault of the implementation")
        .says("expected-errors.json:1:2");

    let sandbox = Sandbox::of(["ok"]);
    sandbox.write("suite/suite.json", r#"{"spec":"json-structure"}"#);
    sandbox.write("suite/valid/000/schema.json", b"\"\xFF\"");
    sandbox
        .test("-- WIRECHECK serve")
        .exits(2)
        .says("no fault of the implementation")
        .says("schema.json:1:2");

    let sandbox = Sandbox::of(["ok"]);
    sandbox.write("suite/suite.json", r#"{"spec":"cedar"}"#);
    sandbox.write("suite/valid/000/catalog/a.json", b"\"\xFF\"");
    sandbox
        .test("-- WIRECHECK serve")
        .exits(2)
        .says("no fault of the implementation")
        .says("a.json is not UTF-8");
}

fn hundreds_of_failures_stay_readable() {
    let sandbox = Sandbox::of(repeat_n("refuse", 300));
    let ran = sandbox
        .test("-- CHILD")
        .exits(1)
        .says("300 cases, from 1 likely cause")
        .says("300 failed");
    assert!(ran.stdout.lines().count() < 120, "{}", ran.stdout);
    assert_eq!(
        sandbox.test("--show all -- CHILD").stdout.matches("rerun: ").count(),
        300
    );
}

fn the_rerun_command_runs_that_case_alone() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox.case("valid/it's [a] $case", "refuse", None);
    sandbox.case("valid/it's a $case", "ok", None);
    let ran = sandbox
        .test("--timeout 77 --jobs 2 -- CHILD plain 'two words; $(x)'")
        .exits(1);
    let line = ran
        .stdout
        .lines()
        .find_map(|line| line.strip_prefix("  rerun: wirecheck "))
        .unwrap();
    assert!(line.contains("--timeout 77") && shlex::split(line).unwrap().ends_with(&["two words; $(x)".to_owned()]));
    sandbox.run(line).exits(1).says("1 case run, 1 failed");
}

fn output_is_plain_unless_colour_is_forced() {
    let sandbox = Sandbox::of(["ok"]);
    let coloured = |variables: &[(&str, &str)]| {
        let output = sandbox
            .command("test --suite suite")
            .envs(variables.iter().copied())
            .output()
            .unwrap();
        assert_eq!(output.stderr, b"running 1 case of ujg@2026-01\n");
        output.stdout.contains(&0x1B)
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

fn a_closed_pipe_is_quiet_and_loses_no_record() {
    let sandbox = Sandbox::of(["ok"]);
    for line in [
        "test --suite suite --out run.json",
        "list --suite suite",
        "completions bash",
        "smoke -- CHILD",
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let ran = crate::sandbox::Ran::from(sandbox.command(line).stdout(closed).output().unwrap());
        ran.omits("error").omits("panic");
    }
    assert_eq!(sandbox.record().specs[0].cases.len(), 1);
}

fn the_record_can_go_to_standard_output() {
    let ran = Sandbox::of(["ok"])
        .run("test --suite suite --out - -- WIRECHECK serve")
        .exits(0);
    let run = wirecheck_reports::Run::from_bytes(ran.stdout.as_bytes()).unwrap();
    assert_eq!(run.command, [WIRECHECK, "serve"]);
    assert_eq!(run.specs[0].digest.len(), 64);
    assert!(ran.stderr.contains("passed: 1 case run"));
}

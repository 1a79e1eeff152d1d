//! Every command but `diff`, on a format that is not built in.

use wirecheck_reports::{Outcome, Run};

use crate::tally::sandbox;

tests![
    a_sound_implementation_passes_and_is_reported,
    wrong_verdicts_outputs_and_errors_fail,
    outputs_compare_as_bytes_unless_the_suite_says_json,
    a_baseline_holds_the_known_failures,
    shards_merge_into_the_whole_run,
    a_command_runs_once_a_case,
    smoke_checks_the_adapter,
    init_writes_each_skeleton_for_the_format,
    list_and_explain_read_the_suite,
    a_suite_with_one_side_draws_a_warning,
    mistakes_in_the_command_give_no_verdict,
];

fn a_sound_implementation_passes_and_is_reported() {
    let sandbox = sandbox();
    sandbox
        .test("-- CHILD tally sound none")
        .exits(0)
        .says("passes the suite")
        .omits("warning");
    sandbox.assert_unpassed(&[("open/zero", Outcome::Open)]);
    sandbox
        .run("test --suite suite/suite.json --spec tally --out bad.json -- CHILD tally lax signs")
        .exits(1);
    sandbox.run("report run.json bad.json --out site").exits(0);
    let page = sandbox.read("site/index.html");
    assert!(page.contains("tally") && page.contains("lax") && page.contains("sound"));
}

fn wrong_verdicts_outputs_and_errors_fail() {
    let sandbox = sandbox();
    let ran = sandbox
        .test("-- CHILD tally lax signs")
        .exits(1)
        .says("T-Digits (§2) A count is digits.");
    let rerun = ran
        .stdout
        .split("rerun: wirecheck ")
        .nth(1)
        .unwrap()
        .lines()
        .next()
        .unwrap();
    sandbox.run(rerun).exits(1).says("wrongly accepted").says("1 case run");
    sandbox.test("-- CHILD tally vague vague").exits(1).says("wrong errors");
    sandbox.test("--verdicts-only -- CHILD tally vague vague").exits(0);
    sandbox.write("suite/valid/big.tally", "nuts=256\n");
    sandbox.write("suite/valid/big.json", r#"{"nuts": 256}"#);
    sandbox
        .test("-- CHILD tally small wraps")
        .exits(1)
        .says(r#"another value at "/nuts""#);
}

fn outputs_compare_as_bytes_unless_the_suite_says_json() {
    let sandbox = sandbox();
    sandbox.test("-- CHILD tally pretty pretty").exits(0);
    sandbox.write("suite/suite.json", r#"{"spec": "tally@1", "outputExtension": "json"}"#);
    sandbox.write("suite/valid/one.json", r#"{"apples":3}"#);
    sandbox.test("--case valid/one -- CHILD tally sound none").exits(0);
    sandbox
        .test("--case valid/one -- CHILD tally pretty pretty")
        .exits(1)
        .says("at byte 1");
}

fn a_baseline_holds_the_known_failures() {
    let sandbox = sandbox();
    sandbox
        .test("--write-baseline known.json -- CHILD tally lax signs")
        .exits(0);
    assert!(sandbox.read("known.json").contains("tally@1/invalid/sign"));
    sandbox.test("--baseline known.json -- CHILD tally lax signs").exits(0);
    sandbox
        .test("--baseline known.json -- CHILD tally lax none")
        .exits(1)
        .says("invalid/sign");
    sandbox
        .test("--baseline known.json -- CHILD tally lax signs,throws")
        .exits(1)
        .says("invalid/latin-1");
}

fn shards_merge_into_the_whole_run() {
    let sandbox = sandbox();
    sandbox
        .test("--write-baseline known.json -- CHILD tally lax signs")
        .exits(0);
    for shard in 1..=2 {
        sandbox.run(&format!(
            "test --suite suite --shard {shard}/2 --out {shard}.json -- CHILD tally lax signs"
        ));
    }
    sandbox
        .run("merge 1.json 2.json --out merged.json")
        .exits(1)
        .says("5 cases run, 1 failed");
    assert_eq!(
        Run::read(&sandbox.path("merged.json")).unwrap().specs,
        sandbox.record().specs
    );
    sandbox.run("merge 1.json 2.json --baseline known.json").exits(0);
}

fn a_command_runs_once_a_case() {
    let sandbox = sandbox();
    let tool = |flaws| format!("--one-shot --claim validate,encode -- CHILD tally-tool {flaws} {{op}} {{input}}");
    sandbox.test(&tool("none")).exits(0).says("passes the suite");
    sandbox.test(&tool("signs")).exits(1);
    sandbox.assert_unpassed(&[("invalid/sign", Outcome::WronglyAccepted), ("open/zero", Outcome::Open)]);
    sandbox.run("test --suite suite --one-shot -- true").exits(1);
}

fn smoke_checks_the_adapter() {
    let sandbox = sandbox();
    sandbox
        .run("smoke --suite suite -- CHILD tally sound none")
        .exits(0)
        .says("not UTF-8")
        .says("0 problems, 0 warnings");
    sandbox
        .run("smoke --suite suite -- CHILD tally raw throws")
        .exits(1)
        .says("reply \"rejected\"");
    sandbox
        .run("smoke --suite suite -- CHILD")
        .exits(1)
        .says("no operation of tally@1");
}

fn init_writes_each_skeleton_for_the_format() {
    let sandbox = sandbox();
    for (language, file) in [
        ("python", "adapter.py"),
        ("node", "adapter.mjs"),
        ("rust", "src/main.rs"),
        ("java", "Adapter.java"),
    ] {
        sandbox
            .run(&format!("init {language} --suite suite --out {language}"))
            .exits(0)
            .says("wirecheck test --suite suite -- ")
            .says("knows nothing of Tally. You can claim: validate, encode.");
        let text = sandbox.read(&format!("{language}/{file}"));
        assert!(
            text.contains("\"tally@1\"") && text.contains("--suite PATH") && !text.contains("ujg"),
            "{text}"
        );
        assert!(text.contains("EDIT: call your library's decoder"), "{text}");
    }
}

fn list_and_explain_read_the_suite() {
    let sandbox = sandbox();
    let listed = sandbox.run("list --suite suite --requirement 'T-*'").exits(0);
    assert_eq!(listed.stdout, "tally@1/invalid/sign\tMUST\tT-Digits\tA sign.\n");
    sandbox
        .run("explain --suite suite")
        .exits(0)
        .says("5 cases")
        .says("T-Digits");
    sandbox
        .run("explain --suite suite T-Digits")
        .exits(0)
        .says("invalid/sign")
        .says(r"digits.\u{1b}[2J");
    sandbox
        .run("explain --suite suite T-Digit")
        .exits(2)
        .says("did you mean T-Digits?");
}

fn a_suite_with_one_side_draws_a_warning() {
    let sandbox = sandbox();
    std::fs::rename(sandbox.path("suite/invalid"), sandbox.path("suite/invalids")).unwrap();
    sandbox
        .test("-- CHILD tally lax signs")
        .exits(0)
        .says("the suite has no invalid case")
        .omits("conforming");
}

fn mistakes_in_the_command_give_no_verdict() {
    let sandbox = sandbox();
    sandbox.test("").exits(2).says("no reference");
    sandbox
        .test("--spec ujg -- CHILD")
        .exits(2)
        .says("this suite is for tally@1");
    sandbox.test("-- CHILD").exits(2).says("tally@1");
    sandbox.write("suite/suite.json", r#"{"spec": "tally@1"}"#);
    sandbox
        .test("-- CHILD tally sound none")
        .exits(2)
        .says("outputExtension");
}

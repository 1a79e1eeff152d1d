//! Known failures.

use std::fs;

use crate::sandbox::Sandbox;

tests![
    known_failures_pass_but_raise_no_score,
    each_kind_of_change_fails_and_is_listed_apart,
    a_selection_leaves_other_entries_alone,
    a_dropped_claim_makes_its_entries_stale,
    a_baseline_is_read_as_editors_save_it,
    nothing_but_a_baseline_is_overwritten_and_only_by_a_whole_run,
];

const WRITTEN: &str = r#"{
  "format": "wirecheck-baseline",
  "version": 1,
  "failures": {
    "ujg@2026-01/invalid/003": {"validate":"wrongly-accepted"},
    "ujg@2026-01/valid/001": {"validate":"wrongly-rejected"},
    "ujg@2026-01/valid/002": {"validate":"skipped"}
  }
}
"#;

fn with_baseline() -> Sandbox {
    let sandbox = Sandbox::of(["ok", "refuse", "skip", "missed"]);
    sandbox.write("known.json", WRITTEN);
    sandbox
}

fn known_failures_pass_but_raise_no_score() {
    let sandbox = with_baseline();
    sandbox.test("-- CHILD").exits(1);
    let without = sandbox.record().specs;
    sandbox.test("--write-baseline new/known.json -- CHILD").exits(0);
    assert_eq!(sandbox.read("new/known.json"), WRITTEN);
    let ran = sandbox.test("--baseline known.json -- CHILD").exits(0);
    ran.says("3 failed as in the baseline")
        .says("fails a custom suite")
        .says("1/3 valid  0/1 invalid");
    assert_eq!(sandbox.record().specs, without);
}

fn each_kind_of_change_fails_and_is_listed_apart() {
    let after = |change: &dyn Fn(&Sandbox)| {
        let sandbox = with_baseline();
        change(&sandbox);
        let ran = sandbox.test("--baseline known.json -- CHILD").exits(1);
        sandbox.test("--write-baseline known.json -- CHILD").exits(0);
        sandbox.test("--baseline known.json -- CHILD").exits(0);
        ran
    };
    after(&|sandbox| sandbox.case("valid/000", "refuse", None)).says("not in the baseline\n\nujg@2026-01/valid/000");
    after(&|sandbox| sandbox.case("valid/001", "throw", None)).says("baseline: wrongly rejected");
    after(&|sandbox| sandbox.case("valid/001", "ok", None))
        .says("Unexpected passes; take them out with --write-baseline\n  ujg@2026-01/valid/001: validate")
        .omits("Failures");
    after(&|sandbox| fs::remove_dir_all(sandbox.path("suite/valid/002")).unwrap())
        .says("match no check; take them out with --write-baseline\n  ujg@2026-01/valid/002: validate")
        .omits("Unexpected");
    after(&|sandbox| sandbox.write("known.json", WRITTEN.replace("ujg@2026-01/valid/002", "ujg/valid/002")))
        .says("1 stale");
}

fn a_selection_leaves_other_entries_alone() {
    let sandbox = with_baseline();
    sandbox
        .test("--baseline known.json --case 001 -- CHILD")
        .exits(0)
        .says("1 failed as in the baseline");
    sandbox.case("valid/002", "ok", None);
    sandbox.test("--write-baseline known.json --case 002 -- CHILD").exits(0);
    let rest = WRITTEN.replace(",\n    \"ujg@2026-01/valid/002\": {\"validate\":\"skipped\"}", "");
    assert_eq!(sandbox.read("known.json"), rest);
}

fn a_dropped_claim_makes_its_entries_stale() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox
        .test(r#"--write-baseline known.json -- CHILD claims '{"ujg":["validate","encode"]}'"#)
        .exits(0);
    sandbox
        .test("--baseline known.json -- CHILD")
        .exits(1)
        .says("ujg@2026-01/valid/000: encode");

    let other =
        r#"{"format":"wirecheck-baseline","version":1,"failures":{"cedar@2026-05/valid/x":{"validate":"threw"}}}"#;
    sandbox.write("known.json", other);
    let run = |spec| {
        sandbox.run(&format!(
            "test {spec} --case json/valid/* --baseline known.json -- CHILD always ok"
        ))
    };
    run("--spec ujg").exits(0);
    run("").exits(1).says("1 stale");
}

fn a_baseline_is_read_as_editors_save_it() {
    let sandbox = with_baseline();
    let with = |bytes: &[u8]| {
        sandbox.write("known.json", bytes);
        sandbox.test("--baseline known.json -- CHILD")
    };
    with(format!("\u{FEFF}{}", WRITTEN.replace('\n', "\r\n")).as_bytes()).exits(0);
    with(WRITTEN.replace("\"}\n", "\"},\n").as_bytes())
        .exits(2)
        .says("known.json:");
    with(WRITTEN.replace("skipped", "skiped").as_bytes())
        .exits(2)
        .says("known.json:7:")
        .says("skiped");
    with(WRITTEN.replace("\"version\": 1", "\"version\": 2").as_bytes())
        .exits(2)
        .says("upgrade wirecheck");
    with(WRITTEN.replace(": 1,", ": \"1\",").as_bytes())
        .exits(2)
        .says("is \"1\"; it must be the integer 1");
    sandbox
        .test("--baseline absent.json -- CHILD")
        .exits(2)
        .says("--write-baseline");
}

fn nothing_but_a_baseline_is_overwritten_and_only_by_a_whole_run() {
    let sandbox = with_baseline();
    sandbox.write("package.json", "{}");
    sandbox
        .test("--write-baseline package.json -- CHILD")
        .exits(2)
        .says("this is not a baseline");
    assert_eq!(sandbox.read("package.json"), "{}");
    let ran = sandbox.test("--write-baseline known.json --max-restarts 0 -- CHILD always log");
    ran.exits(2).says("not written, since the run is incomplete");
    assert_eq!(sandbox.read("known.json"), WRITTEN);
}

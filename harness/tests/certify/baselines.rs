//! Known failures.

use std::fs;

use crate::sandbox::Sandbox;

tests![
    known_failures_pass_but_raise_no_score,
    each_kind_of_change_fails_and_is_listed_apart,
    a_selection_leaves_other_entries_alone,
    a_dropped_claim_makes_its_entries_stale,
    a_baseline_is_read_as_editors_save_it,
    a_glob_covers_failures_of_its_kind_until_none_is_left,
    an_entry_may_pass_or_fail,
    writing_keeps_what_people_wrote,
    files_of_the_first_release_still_open,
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
    after(&|sandbox| sandbox.case("valid/000", "refuse", None))
        .says("not in the baseline: 1 case")
        .says("case: ujg@2026-01/valid/000");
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

/// A baseline with these entries, in which `U/` stands for the spec.
fn holding(entries: &[&str]) -> String {
    let entries = entries.join(",\n    ").replace("U/", "ujg@2026-01/");
    format!(
        "{{\n  \"format\": \"wirecheck-baseline\",\n  \"version\": 1,\n  \"failures\": {{\n    {entries}\n  }}\n}}\n"
    )
}

fn a_glob_covers_failures_of_its_kind_until_none_is_left() {
    let sandbox = Sandbox::of(["ok", "refuse", "refuse"]);
    let run = |flags: &str| sandbox.test(&format!("--baseline known.json {flags} -- CHILD"));
    sandbox.write(
        "known.json",
        holding(&[r#""U/valid/*": {"validate":"wrongly-rejected","reason":"bug 12"}"#]),
    );
    run("").exits(0).says("2 failed as in the baseline");
    run("--case 000").exits(0);
    sandbox.case("valid/001", "throw", None);
    run("").exits(1).says("baseline: wrongly rejected (bug 12)");
    sandbox.case("valid/001", "ok", None);
    run("").exits(0);
    sandbox.case("valid/002", "ok", None);
    run("")
        .exits(1)
        .says("Unexpected passes")
        .says("valid/*: validate (bug 12)");

    sandbox.write("known.json", holding(&[r#""U/vaild/*": {"reason":"a slip"}"#]));
    run("").exits(1).says("1 stale");

    let too_large = format!(r#""{}": {{"reason":"a slip"}}"#, "?".repeat(300_000));
    sandbox.write("known.json", holding(&[&too_large]));
    run("").exits(1).says("1 stale");
}

fn an_entry_may_pass_or_fail() {
    let sandbox = Sandbox::of(["ok"]);
    let with = |entry: &str, word| {
        sandbox.write("known.json", holding(&[entry]));
        sandbox.case("valid/000", word, None);
        sandbox.test("--baseline known.json -- CHILD")
    };
    let (narrow, wide) = (
        r#""U/valid/000": {"validate":"threw","mayPass":true}"#,
        r#""U/valid/000": {"mayPass":true}"#,
    );
    for (word, statuses) in [("ok", [0, 0]), ("throw", [0, 0]), ("refuse", [1, 0])] {
        with(narrow, word).exits(statuses[0]);
        with(wide, word).exits(statuses[1]);
    }
    with(r#""U/valid/gone": {"mayPass":true}"#, "ok")
        .exits(1)
        .says("1 stale");
    with(r#""U/valid/000": {"maypass":true}"#, "ok")
        .exits(2)
        .says("known.json:5:");
}

fn writing_keeps_what_people_wrote() {
    let sandbox = Sandbox::of(["ok", "throw", "ok", "missed", "missed", "skip"]);
    let file = |entries: &[&str]| holding(entries).replace("  \"failures", "  \"comment\": [\"ours\"],\n  \"failures");
    let (glob, flaky) = (
        r#""U/invalid/*": {"reason":"no checks yet"}"#,
        r#""U/valid/000": {"validate":"timed-out","mayPass":true}"#,
    );
    let changed = r#""U/valid/001": {"validate":"wrongly-rejected","reason":"bug 1"}"#;
    let fixed = r#""U/valid/002": {"validate":"threw","reason":"bug 2"}"#;
    sandbox.write("known.json", file(&[glob, flaky, changed, fixed]));
    let ran = sandbox.test("--write-baseline known.json -- CHILD").exits(0);
    ran.says("took out ujg@2026-01/valid/002: validate (bug 2)")
        .says("baseline of 4 failing cases");
    let (changed, new) = (
        changed.replace("wrongly-rejected", "threw"),
        r#""U/valid/005": {"validate":"skipped"}"#,
    );
    assert_eq!(sandbox.read("known.json"), file(&[glob, flaky, &changed, new]));
    sandbox.test("--baseline known.json -- CHILD").exits(0);
}

/// The first release wrote these samples. They are frozen: whatever changes, they must still open.
fn files_of_the_first_release_still_open() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/first-release");
    let (tree, baseline) = (format!("{samples}/tree"), format!("{samples}/baseline.json"));
    let run = |rest: &[&str]| {
        let words = ["test", "--suite", &tree].into_iter().chain(rest.iter().copied());
        Sandbox::empty().run(&wirecheck_reports::shell_line(words))
    };
    run(&[]).exits(0).says("6 cases run, 0 failed");
    run(&["--baseline", &baseline, "--", "CHILD", "always", "ok"])
        .exits(0)
        .says("failed as in the baseline");
    run(&["--baseline", &baseline, "--", "WIRECHECK", "serve"])
        .exits(1)
        .says("Unexpected passes");
}

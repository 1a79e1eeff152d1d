//! `diff` on a format that has no reference.

use wirecheck_reports::{Finding, FindingKind, Run, shell_line};

use crate::sandbox::{Ran, Sandbox};
use crate::tally::{sandbox, with};

tests![
    implementations_that_agree_have_no_findings,
    each_cause_shows_once_and_is_shrunk,
    causes_are_told_apart_without_messages,
    a_finding_is_an_open_case_that_can_be_replayed,
    outputs_are_compared_by_the_suites_rule,
    a_crash_is_a_disagreement,
    one_who_disagrees_with_itself_is_unstable,
    one_shot_commands_are_compared,
    shards_merge_into_the_whole_run,
    what_was_not_compared_gives_no_verdict,
];

/// Compares a sound implementation, called `left`, with one called `right` that has these flaws.
fn diff(sandbox: &Sandbox, flags: &str, flaws: &str) -> Ran {
    sandbox.run(&format!(
        "diff --suite suite {flags} {} -- CHILD tally left none",
        with(&format!("tally right {flaws}"))
    ))
}

fn findings(sandbox: &Sandbox, record: &str) -> Vec<Finding> {
    Run::read(&sandbox.path(record)).unwrap().specs.remove(0).findings
}

/// The shrunk documents in `out/`, sorted.
fn documents(sandbox: &Sandbox) -> Vec<String> {
    let read = |finding: &Finding| sandbox.read(&format!("out/{}/input.tally", finding.case.name));
    let mut all: Vec<_> = findings(sandbox, "out/run.json").iter().map(read).collect();
    all.sort();
    all
}

fn implementations_that_agree_have_no_findings() {
    diff(&sandbox(), "--count 500", "vague,pretty")
        .exits(0)
        .says("500 mutants from seed 1: 0 disagreements");
    diff(&sandbox(), "--time 0.2", "none").exits(0);
}

fn each_cause_shows_once_and_is_shrunk() {
    let sandbox = sandbox();
    diff(&sandbox, "--count 2000 --out out", "signs,capitals")
        .exits(1)
        .omits("defect")
        .omits("wrong");
    assert_eq!(documents(&sandbox), ["A=0", "a=+0"]);
}

fn causes_are_told_apart_without_messages() {
    let sandbox = sandbox();
    let line = format!(
        "diff --suite suite --count 2000 --out out {} -- CHILD tally a vague",
        with("tally b signs,capitals")
    );
    sandbox.run(&line).exits(1);
    assert_eq!(documents(&sandbox), ["A=0", "a=+0"]);
}

fn a_finding_is_an_open_case_that_can_be_replayed() {
    let sandbox = sandbox();
    diff(&sandbox, "--count 500 --seed 4 --out out", "signs")
        .exits(1)
        .says("left: rejected: the count \"+0\" is not digits")
        .says("right: accepted");
    let [finding] = &findings(&sandbox, "out/run.json")[..] else {
        panic!("not one finding")
    };
    assert!(finding.kind == FindingKind::Disagreement && finding.hits > 1 && finding.answers.len() == 2);
    sandbox
        .run(&shell_line(&finding.replay[1..]))
        .exits(1)
        .says("`a=+0`")
        .says("1 mutant from seed 4");
    sandbox
        .run("test --suite out -- CHILD tally left none")
        .exits(0)
        .says("open: 1 rejected");
    sandbox
        .run("test --suite out -- CHILD tally right signs")
        .exits(0)
        .says("open: 1 accepted");
    sandbox.run("report out/run.json --out site").exits(0);
    let page = sandbox.read("site/findings.html");
    assert!(page.contains("a=+0") && page.contains("disagreement") && page.contains("left"));

    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    let schema = serde_json::from_str(include_str!("../../../reports/schema/run.schema.json")).unwrap();
    compiler.add_resource("urn:run", schema).unwrap();
    let schema = compiler.compile("urn:run", &mut schemas).unwrap();
    schemas
        .validate(&serde_json::from_str(&sandbox.read("out/run.json")).unwrap(), schema)
        .unwrap();
}

fn outputs_are_compared_by_the_suites_rule() {
    let sandbox = sandbox();
    diff(&sandbox, "--count 1000 --out out", "wraps")
        .exits(1)
        .says("(encode, ")
        .says("right: accepted, and wrote `{");
    let [document] = &documents(&sandbox)[..] else {
        panic!("{:?}", documents(&sandbox))
    };
    assert!(document.len() <= "a=1000".len(), "{document}");
    diff(&sandbox, "--count 1000", "wraps,no-encode").exits(0);
    sandbox.write(
        "suite/suite.json",
        r#"{"spec": "tally@1", "cases": {"valid": ["valid/**/*.tally"]}}"#,
    );
    diff(&sandbox, "--count 100", "pretty").exits(1).says("`a=0`");
}

fn a_crash_is_a_disagreement() {
    let sandbox = sandbox();
    diff(&sandbox, "--count 400 --out out", "crashes")
        .exits(1)
        .says("right: crashed")
        .omits("Unstable");
    assert_eq!(documents(&sandbox), ["=="]);
}

fn one_who_disagrees_with_itself_is_unstable() {
    for flaw in ["flips", "sticks"] {
        let ran = diff(&sandbox(), "--count 500", flaw).exits(2);
        ran.says("Unstable").says("right, on mutant").says("0 disagreements");
    }
}

fn one_shot_commands_are_compared() {
    let sandbox = sandbox();
    let [left, right] = ["none", "signs"].map(|flaws| with(&format!("tally-tool {flaws} {{op}} {{input}}")));
    sandbox.write(
        "suite/suite.json",
        r#"{"spec": "tally@1", "cases": {"open": ["invalid/sign/*.tally"]}}"#,
    );
    sandbox
        .run(&format!(
            "diff --suite suite --count 30 --out out --one-shot {left} {right}"
        ))
        .exits(1);
    assert_eq!(documents(&sandbox), ["a=+0"]);
}

fn shards_merge_into_the_whole_run() {
    let sandbox = sandbox();
    for (out, shard) in [("whole", ""), ("one", "--shard 1/2"), ("two", "--shard 2/2")] {
        diff(&sandbox, &format!("--count 1001 --out {out} {shard}"), "signs,capitals").exits(1);
    }
    sandbox
        .run("merge one/run.json two/run.json --out merged.json")
        .exits(1)
        .says("2 findings in 1001 cases");
    let hits = |record| {
        Vec::from_iter(
            findings(&sandbox, record)
                .into_iter()
                .map(|found| (found.case.name, found.hits)),
        )
    };
    assert_eq!(hits("merged.json"), hits("whole/run.json"));
    diff(&sandbox, "--count 1001 --out other --shard 2/2", "none").exits(0);
    sandbox
        .run("merge one/run.json other/run.json")
        .exits(2)
        .says("differ in their flags");
}

fn what_was_not_compared_gives_no_verdict() {
    let sandbox = sandbox();
    let pair =
        |left: &str, right: &str| sandbox.run(&format!("diff --suite suite --count 50 {} {}", with(left), with(right)));
    sandbox
        .run("diff --suite suite -- CHILD tally alone none")
        .exits(2)
        .says("nothing to differ from");
    pair("tally a none", "tally b skips")
        .exits(2)
        .says("skipped, and so not compared");
    pair("tally a throws", "tally b throws")
        .exits(2)
        .says("every implementation threw");
    pair("tally a no-encode", "tally b no-validate")
        .exits(2)
        .says("that another command claims too");
    pair("tally a none", "").exits(2).says("does not claim tally@1");
}

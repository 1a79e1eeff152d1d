//! Failures shown as a short list of causes, and the commands that rerun each.

use serde_json::json;

use crate::sandbox::Sandbox;

tests![
    each_cause_is_shown_once_and_reruns_exactly_its_cases,
    a_cause_of_scattered_cases_is_rerun_by_its_id,
    one_way_of_failing_is_said_once,
    the_spot_the_link_the_ruling_and_the_dispute_are_shown,
    a_failure_that_depends_on_order_says_so_and_is_reproduced,
    the_output_fits_two_screens,
    counts_of_cases_and_checks_agree,
    findings_are_shown_by_cause_too,
];

fn each_cause_is_shown_once_and_reruns_exactly_its_cases() {
    let sandbox = Sandbox::of(["ok", "refuse", "throw", "refuse", "throw", "throw", "missed", "bad"]);
    let ran = sandbox.test("-- CHILD").exits(1).says("6 cases, from 3 likely causes");
    assert_eq!(
        ran.stdout.matches("boom").count(),
        2,
        "once in the title, and once as the answer"
    );
    let reruns = ran.reruns();
    assert_eq!(reruns.len(), 3);
    for (command, cases) in reruns.iter().zip(["3 cases run, 3", "2 cases run, 2", "1 case run, 1"]) {
        sandbox.run(command).exits(1).says(cases).says("from 1 likely cause");
    }
    let ran = sandbox
        .test("--show 1 -- CHILD")
        .says("2 more causes")
        .says("    2  Rejects valid documents");
    assert_eq!(ran.reruns().len(), 1);
}

fn a_cause_of_scattered_cases_is_rerun_by_its_id() {
    let sandbox = Sandbox::of(["refuse", "ok", "throw", "refuse"].into_iter().cycle().take(200));
    let command = sandbox.test("-- CHILD").exits(1).reruns().remove(0);
    assert!(command.contains("--cause wrongly-rejected --"), "{command}");
    let ran = sandbox.run(&command).exits(1).says("100 cases run, 100 failed");
    assert_eq!(ran.reruns(), [&*command]);

    sandbox
        .test("--write-baseline known.json --case '0[0-4]*' -- CHILD")
        .exits(0);
    let with_baseline = sandbox
        .test("--baseline known.json -- CHILD")
        .exits(1)
        .reruns()
        .remove(0);
    sandbox.run(&with_baseline).exits(1).says("75 cases run, 75 failed");

    // Once the cause is gone, its cases may fail in another way, and that must not look like a pass.
    sandbox
        .run(&format!("{command} always throw"))
        .exits(1)
        .says("no case fails for the cause")
        .says("200 failed");
    sandbox.run(&format!("{command} always ok")).exits(0);
}

fn one_way_of_failing_is_said_once() {
    let sandbox = Sandbox::empty();
    let two_specs = r#"test -- CHILD claims '{"ujg":["validate"],"graph-json":["validate"]}'"#;
    sandbox.run(two_specs).exits(1).says("Accepts invalid documents (");
    let ran = sandbox
        .run("test --spec ujg -- CHILD always throw")
        .exits(1)
        .says("from 1 likely cause");
    assert_eq!(
        ran.says("SHOULD case")
            .omits("which do not fail the run")
            .reruns()
            .len(),
        1
    );
    sandbox
        .run("test --spec ujg --case '*/id-*' --one-shot -- CHILD dies")
        .says("from 1 likely cause")
        .says("Crashes: no module named mylib");
    sandbox
        .run("test --spec cedar --case '*/iri-*' -- CHILD impostor cedar validate blank-messages")
        .says("from 1 likely cause")
        .says("Reports errors with no message");
}

fn the_spot_the_link_the_ruling_and_the_dispute_are_shown() {
    let sandbox = Sandbox::of(["throw"]);
    let suite = json!({"spec": "ujg@2026-01", "texts": {"main": "https://example.org/spec"}});
    sandbox.write("suite/suite.json", suite.to_string());
    let requirement = json!({"id": "ujg.mine", "section": "§1", "level": "must", "summary": "A type is a string.",
        "link": "main#types", "disputed": "Their sample has a number.", "rulings": ["ujg.ruling.mine"]});
    sandbox.write("suite/requirements.json", json!([requirement]).to_string());
    let ruling = json!({"id": "ujg.ruling.mine", "section": "§1", "question": "Is 7 a type?", "ruling": "It is not."});
    sandbox.write("suite/rulings.json", json!([ruling]).to_string());
    sandbox.case("invalid/long", "missed", Some(json!({"requirements": ["ujg.mine"]})));
    // The spot lies beyond what a record keeps of a document.
    sandbox.write(
        "suite/invalid/long/input.json",
        format!("{{\"name\": \"{}\",\n \"type\": 7}}", "x".repeat(9000)),
    );
    for ran in [sandbox.test("--shard 1/1 -- CHILD"), sandbox.run("merge run.json")] {
        ran.exits(1)
            .says("  input, line 2: \"type\": 7}\n                 ^^^^^^^^^\n")
            .says("https://example.org/spec#types")
            .says("disputed: Their sample has a number.")
            .says("ruling: ujg.ruling.mine (§1) It is not.");
    }
}

fn a_failure_that_depends_on_order_says_so_and_is_reproduced() {
    let sandbox = Sandbox::empty();
    let ran = sandbox
        .run("test -- CHILD impostor ujg validate rejection-sticks")
        .exits(1);
    let command = ran
        .says("it depends on order: it passes alone, and fails after")
        .reruns()
        .remove(0);
    sandbox
        .run(&command)
        .exits(1)
        .says("Rejects valid documents")
        .omits("no case fails");
}

fn the_output_fits_two_screens() {
    let ran = Sandbox::empty()
        .run("test -- CHILD impostor json-structure@04 validate erratic")
        .exits(1);
    assert!(ran.stdout.lines().count() <= 100, "{}", ran.stdout);
    let must_stay_whole = |line: &&str| line.contains("wirecheck test") || line.trim_start().starts_with("https://");
    for line in ran.stdout.lines().filter(|line| !must_stay_whole(line)) {
        assert!(line.chars().count() <= 80, "{line}");
    }
}

fn counts_of_cases_and_checks_agree() {
    let sandbox = Sandbox::of(["refuse", "refuse"]);
    sandbox.case("invalid/unclaimed", "bad", Some(json!({"options": ["strict"]})));
    sandbox
        .test("-- CHILD impostor ujg validate,encode rejects-all")
        .says("running 2 cases")
        .says("Failures: 2 cases")
        .says("2 cases run, 2 failed (4 checks)");
    sandbox
        .run("compare run.json run.json")
        .says("checks: 0 regressed, 0 fixed, 4 still failing");
}

fn findings_are_shown_by_cause_too() {
    let sandbox = Sandbox::empty();
    let ran = sandbox.run("diff --spec ujg --count 300 --shard 1/1 --out out -- CHILD flawed ujg.version");
    for ran in [ran, sandbox.run("merge out/run.json")] {
        ran.exits(1)
            .says("defect in child: 1 finding, from 1 likely cause")
            .says("Accepts documents that break ujg.version")
            .says("^^^^^^^^^")
            .says("wirecheck-reference: rejected")
            .says("replay: wirecheck ");
    }
}

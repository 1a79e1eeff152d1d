//! `generate` and `diff`.

use std::collections::BTreeMap;

use wirecheck_reports::{Finding, FindingKind, Run};

use crate::sandbox::{Ran, Sandbox};

tests![
    a_generated_tree_runs_and_is_the_same_on_any_number_of_threads,
    an_output_folder_is_not_overwritten_unasked,
    a_correct_implementation_has_no_findings,
    a_finding_is_a_fixture_with_a_command_that_replays_it,
    a_crash_is_one_finding_and_is_shrunk,
    each_of_several_implementations_has_its_own_findings,
    the_users_documents_are_compared_and_shrunk,
    shards_merge_into_the_whole_run,
    a_run_that_judges_nothing_gives_no_verdict,
    a_timed_run_ends,
    a_finding_against_wirecheck_itself_is_no_verdict,
    an_implementation_with_the_same_defect_is_not_shown_as_just_accepting,
    mutants_fail_no_correct_implementation,
    a_mutant_shows_a_defect_and_can_be_replayed,
    #[cfg(unix)]
    ctrl_c_keeps_what_was_found,
];

fn findings(sandbox: &Sandbox, record: &str) -> Vec<Finding> {
    let all = Run::read(&sandbox.path(record)).unwrap().specs.remove(0).findings;
    all.into_iter()
        .filter(|finding| finding.kind == FindingKind::Defect)
        .collect()
}

fn a_generated_tree_runs_and_is_the_same_on_any_number_of_threads() {
    let sandbox = Sandbox::empty();
    let generate = |spec: &str, seed: u32, threads: &str| {
        let out = format!("{spec}-{seed}-{threads}");
        let mut command = sandbox.command(&format!("generate --spec {spec} --seed {seed} --count 40 --out {out}"));
        Ran::from(command.env("RAYON_NUM_THREADS", threads).output().unwrap()).exits(0);
        let root = sandbox.path(&out);
        let files = walkdir::WalkDir::new(&root)
            .into_iter()
            .map(Result::unwrap)
            .filter(|entry| entry.path().is_file());
        let read = |entry: walkdir::DirEntry| {
            (
                entry.path().strip_prefix(&root).unwrap().to_owned(),
                std::fs::read(entry.path()).unwrap(),
            )
        };
        files.map(read).collect::<BTreeMap<_, _>>()
    };
    for spec in wirecheck_reference::specs().map(|spec| spec.info().id()) {
        let tree = generate(&spec, 7, "1");
        assert!(tree == generate(&spec, 7, "5") && tree != generate(&spec, 8, "1"));
        sandbox
            .run(&format!("test --suite {spec}-7-1"))
            .exits(0)
            .says("40 cases run");
    }
}

fn an_output_folder_is_not_overwritten_unasked() {
    let sandbox = Sandbox::empty();
    sandbox.write("out/suite.json", "mine");
    for command in ["generate", "diff"] {
        sandbox
            .run(&format!("{command} --spec ujg --count 1 --out out"))
            .exits(2)
            .says("--force");
    }
    assert_eq!(sandbox.read("out/suite.json"), "mine");
}

fn a_correct_implementation_has_no_findings() {
    for spec in wirecheck_reference::specs().map(|spec| spec.info().id()) {
        let line = format!(
            "diff --spec {spec} --seed 3 --count 100 --with '{} serve' -- WIRECHECK serve",
            crate::sandbox::WIRECHECK.replace('\\', "/")
        );
        Sandbox::empty()
            .run(&line)
            .exits(0)
            .says("100 cases from seed 3: 0 defects, 0 open points");
    }
}

fn a_finding_is_a_fixture_with_a_command_that_replays_it() {
    let sandbox = Sandbox::empty();
    sandbox
        .run("diff --spec ujg --count 500 --out 'my findings' -- CHILD flawed ujg.version")
        .exits(1)
        .says("1 defect,");
    let [finding] = &findings(&sandbox, "my findings/run.json")[..] else {
        panic!("not one finding")
    };
    assert!(finding.hits > 1 && finding.case.requirements == ["ujg.version"]);
    assert!(
        sandbox
            .read(&format!("my findings/{}/input.json", finding.case.name))
            .len()
            < 30
    );
    let page = sandbox.read(&format!("my findings/{}/README.md", finding.case.name));
    assert!(
        page.contains("wirecheck-reference:") && page.contains("actual: accepted"),
        "{page}"
    );

    let replay = page.split("replay: wirecheck ").nth(1).unwrap();
    sandbox.run(replay).exits(1).says("wrongly accepted");
    sandbox
        .run(&wirecheck_reports::shell_line(&finding.replay[1..]))
        .exits(1)
        .says("1 case from seed 1: 1 defect");
    sandbox.run("test --suite 'my findings'").exits(0);
    sandbox.run("report 'my findings/run.json' --out site").exits(0);
}

fn a_crash_is_one_finding_and_is_shrunk() {
    let sandbox = Sandbox::empty();
    sandbox
        .run("diff --spec ujg --count 300 --out out -- CHILD flawed crashes")
        .exits(1)
        .says("no journeys here")
        .omits("incomplete");
    let [finding] = &findings(&sandbox, "out/run.json")[..] else {
        panic!("not one finding")
    };
    let input = sandbox.read(&format!("out/{}/input.json", finding.case.name));
    assert!(input.contains("journeyRef") && input.len() < 70, "{input}");
}

fn each_of_several_implementations_has_its_own_findings() {
    let sandbox = Sandbox::empty();
    let child = wirecheck_reports::shell_line([
        &std::env::current_exe().unwrap().display().to_string(),
        crate::child::FLAG,
        "flawed",
        "ujg.name",
    ]);
    let with = shlex::try_quote(&child).unwrap();
    sandbox
        .run(&format!(
            "diff --spec ujg --count 500 --out out --with {with} -- CHILD flawed ujg.id"
        ))
        .exits(1);
    let found = findings(&sandbox, "out/run.json");
    let blamed: Vec<_> = found
        .iter()
        .map(|finding| {
            (
                &*finding.implementation,
                &*finding.case.requirements[0],
                finding.answers.len(),
            )
        })
        .collect();
    assert_eq!(blamed, [("child", "ujg.id", 3), ("child (2)", "ujg.name", 3)]);
}

fn the_users_documents_are_compared_and_shrunk() {
    let sandbox = Sandbox::empty();
    sandbox.write("mine/good.json", r#"{"type":"Journey","version":"1"}"#);
    sandbox.write(
        "mine/bad.json",
        r#"{"type":"UJGDocument","items":[{"type":"A","id":"a"},{"type":"B","name":"b","version":2}]}"#,
    );
    sandbox
        .run("diff --spec ujg --documents mine -- CHILD flawed none")
        .exits(0);
    sandbox
        .run("diff --spec ujg --documents mine -- CHILD flawed ujg.version")
        .exits(1)
        .says(r#"input: {"type":"B","version":2}"#)
        .says("bad.json");
    sandbox
        .run("diff --spec ujg --documents mine gone.json -- CHILD flawed none")
        .exits(2)
        .says("gone.json");
}

fn shards_merge_into_the_whole_run() {
    let sandbox = Sandbox::empty();
    for (out, shard) in [("whole", ""), ("one", "--shard 1/2"), ("two", "--shard 2/2")] {
        sandbox
            .run(&format!(
                "diff --spec ujg --count 601 --out {out} {shard} -- CHILD flawed ujg.timestamp"
            ))
            .exits(1);
    }
    sandbox.run("merge one/run.json two/run.json --out merged.json");
    let hits = |record| {
        findings(&sandbox, record)
            .iter()
            .map(|finding| (finding.case.name.clone(), finding.hits))
            .collect::<Vec<_>>()
    };
    assert_eq!(hits("merged.json"), hits("whole/run.json"));
    assert_eq!(
        Run::read(&sandbox.path("merged.json")).unwrap().specs[0].tried,
        Some(601)
    );
}

fn a_run_that_judges_nothing_gives_no_verdict() {
    Sandbox::empty()
        .run("diff --spec ujg --count 50 -- CHILD always skip")
        .exits(2)
        .says("judged on nothing");
    Sandbox::empty()
        .run("diff --spec cedar --count 50 -- CHILD")
        .exits(2)
        .says("does not claim cedar");
}

/// With so low a limit the reference refuses valid generated cases, so it disagrees with the generator.
fn a_finding_against_wirecheck_itself_is_no_verdict() {
    let sandbox = Sandbox::empty();
    for shard in 1..=2 {
        let line =
            format!("diff --spec ujg --count 20 --max-depth 1 --shard {shard}/2 --out {shard} -- WIRECHECK serve");
        sandbox
            .run(&line)
            .exits(2)
            .says("wirecheck's own fault")
            .says("0 defects");
    }
    sandbox
        .run("merge 1/run.json 2/run.json")
        .exits(2)
        .says("wirecheck's own fault");
}

fn an_implementation_with_the_same_defect_is_not_shown_as_just_accepting() {
    let (sandbox, flawed) = (Sandbox::empty(), "impostor ujg@2026-01 encode constant-output");
    sandbox.write("note.json", r#"{"type":"Note"}"#);
    let with = crate::tally::with(flawed);
    sandbox
        .run(&format!(
            "diff --spec ujg --documents note.json --out out {with} -- CHILD {flawed}"
        ))
        .exits(1)
        .says("impostor (2): wrong output, too: accepted")
        .omits("impostor (2): accepted");
    let outcomes = &findings(&sandbox, "out/run.json")[0].outcomes;
    assert!(outcomes["impostor (2)"].is_failure() && !outcomes["wirecheck-reference"].is_failure());
}

fn mutants_fail_no_correct_implementation() {
    for spec in wirecheck_reference::specs().map(|spec| spec.info().id()) {
        let line = format!("diff --spec {spec} --mutate --count 300 -- WIRECHECK serve");
        Sandbox::empty().run(&line).exits(0).says("0 defects, 0 open points");
    }
}

fn a_mutant_shows_a_defect_and_can_be_replayed() {
    let sandbox = Sandbox::of(["good"]);
    sandbox.write("suite/valid/versioned.json", r#"{"type":"Note","version":"1"}"#);
    for (out, source) in [("built-in", "--spec ujg --mutate"), ("own", "--suite suite")] {
        let line = format!("diff {source} --count 600 --out {out} -- CHILD flawed ujg.type");
        sandbox.run(&line).exits(1).says("1 defect,").says("made from ");
        let finding = &findings(&sandbox, &format!("{out}/run.json"))[0];
        assert_eq!(finding.case.requirements, ["ujg.type"]);
        let replay = wirecheck_reports::shell_line(&finding.replay[1..]);
        sandbox.run(&replay).exits(1).says("1 case from seed 1: 1 defect");
        sandbox.run(&format!("test --suite {out}")).exits(0);
    }
}

fn a_timed_run_ends() {
    Sandbox::empty()
        .run("diff --spec firsttry --time 0.2")
        .exits(0)
        .says("0 disagreements");
}

#[cfg(unix)]
fn ctrl_c_keeps_what_was_found() {
    let sandbox = Sandbox::empty();
    let mut wirecheck = sandbox
        .command("diff --spec ujg --time 1000 --out out -- CHILD flawed ujg.version")
        .spawn()
        .unwrap();
    while !sandbox.path("out/invalid/wrongly-accepted-version/README.md").exists() {
        assert!(wirecheck.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    let interrupt = format!("kill -INT {}", wirecheck.id());
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &interrupt])
            .status()
            .unwrap()
            .success()
    );
    Ran::from(wirecheck.wait_with_output().unwrap())
        .exits(1)
        .says("interrupted");
    assert_eq!(findings(&sandbox, "out/run.json").len(), 1);
}

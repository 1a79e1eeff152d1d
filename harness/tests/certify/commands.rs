//! `list`, `merge`, `export`, `init`, `smoke` and `completions`.

use serde_json::json;

use crate::sandbox::Sandbox;

tests![
    cases_are_selected_by_glob_requirement_and_level,
    a_cases_shard_never_changes,
    merged_shards_are_the_whole_run,
    merge_refuses_missing_and_mismatched_shards,
    an_exported_suite_is_the_built_in_one,
    init_writes_a_skeleton_and_overwrites_nothing_unasked,
    smoke_passes_a_sound_adapter,
    smoke_says_what_is_wrong,
    completions_know_the_flags,
];

fn listed(sandbox: &Sandbox, flags: &str) -> Vec<String> {
    let ran = sandbox.run(&format!("list --suite suite {flags}")).exits(0);
    ran.stdout
        .lines()
        .map(|line| line.split('\t').next().unwrap().replace("ujg@2026-01/", ""))
        .collect()
}

fn cases_are_selected_by_glob_requirement_and_level() {
    let sandbox = Sandbox::of([]);
    sandbox.case(
        "valid/a-id",
        "ok",
        Some(json!({"requirements": ["ujg.id"], "purpose": "One\ttab."})),
    );
    sandbox.case(
        "valid/b",
        "ok",
        Some(json!({"requirements": ["ujg.type", "ujg.id"], "level": "should"})),
    );
    sandbox.case("invalid/c-id", "bad", Some(json!({"requirements": ["json.number"]})));
    assert_eq!(listed(&sandbox, "--case '*-id'"), ["valid/a-id", "invalid/c-id"]);
    assert_eq!(
        listed(&sandbox, "--case b --case 'ujg@*/invalid/*'"),
        ["valid/b", "invalid/c-id"]
    );
    assert_eq!(listed(&sandbox, "--case 'valid/*' --skip b"), ["valid/a-id"]);
    assert_eq!(listed(&sandbox, "--requirement ujg.id"), ["valid/a-id", "valid/b"]);
    assert_eq!(
        listed(&sandbox, "--requirement 'ujg.*' --level MUST,may"),
        ["valid/a-id"]
    );
    sandbox
        .run("list --suite suite --case a-id")
        .says("ujg@2026-01/valid/a-id\tMUST\tujg.id\tOne\\ttab.\n");
    sandbox
        .run("list --suite suite --case b --format json")
        .says(r#""requirements":["ujg.type","ujg.id"]"#);
    sandbox
        .run("list --suite suite --requirement ujg.idd")
        .exits(2)
        .says("matches no case");
    sandbox.run("list --suite suite --case '[a'").exits(2).says("[a");
    sandbox
        .test("--level should -- CHILD")
        .exits(0)
        .says("1 case run")
        .says("out of the full suite")
        .says("incomplete");
}

fn a_cases_shard_never_changes() {
    let sandbox = Sandbox::of(["ok"; 6]);
    let shards = [1, 2, 3].map(|index| {
        listed(&sandbox, &format!("--shard {index}/3"))
            .join(" ")
            .replace("valid/", "")
    });
    assert_eq!(shards, ["000", "003 004 005", "001 002"]);
    for wrong in ["0/3", "4/3", "1/0", "1"] {
        sandbox.run(&format!("list --shard {wrong}")).exits(2).says("give I/N");
    }
}

fn sharded() -> Sandbox {
    let sandbox = Sandbox::of(["ok", "refuse", "bad", "skip"].into_iter().cycle().take(24));
    for index in 1..=3 {
        sandbox.run(&format!(
            "test --suite suite --shard {index}/3 --out {index}.json -- CHILD"
        ));
    }
    sandbox
}

fn merged_shards_are_the_whole_run() {
    let sandbox = sharded();
    sandbox.test("--write-baseline known.json -- CHILD").exits(0);
    let whole = sandbox.record();
    let ran = sandbox.run("merge 3.json 1.json 2.json --out run.json").exits(1);
    ran.says("24 cases run, 6 failed, 6 skipped")
        .says("rerun: wirecheck test");
    assert_eq!((sandbox.record().specs, sandbox.record().shard), (whole.specs, None));

    sandbox.run("merge 1.json 2.json 3.json --baseline known.json").exits(0);
    sandbox.test("--shard 2/3 --baseline known.json -- CHILD").exits(0);
    sandbox
        .run("merge 1.json 2.json 3.json --write-baseline merged.json")
        .exits(0);
    assert_eq!(sandbox.read("merged.json"), sandbox.read("known.json"));
}

fn merge_refuses_missing_and_mismatched_shards() {
    let sandbox = sharded();
    sandbox
        .run("merge 1.json 3.json --out run.json")
        .exits(2)
        .says("shard 2/3 is missing");
    assert!(!sandbox.path("run.json").exists());
    sandbox
        .run("merge 1.json 2.json 2.json 3.json")
        .exits(2)
        .says("given twice");
    sandbox.write("cut.json", &sandbox.read("2.json")[..500]);
    sandbox
        .run("merge 1.json cut.json 3.json")
        .exits(2)
        .says("cut.json")
        .says("truncated");
    sandbox.test("-- CHILD");
    sandbox
        .run("merge 1.json run.json")
        .exits(2)
        .says("run.json: this was not run with --shard");
    sandbox.case("valid/000", "changed", None);
    sandbox.test("--shard 2/3 -- CHILD");
    sandbox
        .run("merge 1.json run.json 3.json")
        .exits(2)
        .says("differ in their suite");
}

fn an_exported_suite_is_the_built_in_one() {
    let sandbox = Sandbox::empty();
    sandbox.run("export --spec ujg --out suite").exits(0);
    assert!(!sandbox.path("suite/cedar").exists());
    sandbox.test("").exits(0).says("ujg@2026-01: passes a custom suite");
    let exported = sandbox.record().specs.remove(0).digest;
    sandbox.run("test --spec ujg --out run.json").exits(0);
    assert_eq!(exported, sandbox.record().specs[0].digest);
    sandbox
        .run("export --out suite")
        .exits(2)
        .says("not empty")
        .says("--force");
}

fn init_writes_a_skeleton_and_overwrites_nothing_unasked() {
    let sandbox = Sandbox::empty();
    for (language, file) in [
        ("python", "adapter.py"),
        ("node", "adapter.mjs"),
        ("rust", "src/main.rs"),
        ("java", "Adapter.java"),
    ] {
        sandbox
            .run(&format!("init {language} --spec cedar@2026-07 --out {language}"))
            .exits(0)
            .says("wirecheck smoke -- ");
        let text = sandbox.read(&format!("{language}/{file}"));
        assert!(text.contains("\"cedar@2026-07\"") && !text.contains("ujg"), "{text}");
        sandbox
            .run(&format!(
                "init {language} --spec json-structure --out with-schemas/{language}"
            ))
            .exits(0);
        let split = sandbox.read(&format!("with-schemas/{language}/{file}"));
        for hint in ["call your schema validator", "call your instance validator"] {
            assert!(split.contains(hint) && !text.contains(hint), "{language}");
        }
        assert!(!(split + &text).contains("that part"));
    }
    sandbox.write("python/adapter.py", "my work");
    sandbox.write("python/notes.txt", "my notes");
    sandbox
        .run("init python --spec ujg --out python")
        .exits(2)
        .says("--force");
    assert_eq!(sandbox.read("python/adapter.py"), "my work");
    sandbox.run("init python --spec ujg --out python --force").exits(0);
    assert!(sandbox.read("python/adapter.py").contains("ujg@2026-01"));
    assert_eq!(sandbox.read("python/notes.txt"), "my notes");
}

fn smoke_passes_a_sound_adapter() {
    let sandbox = Sandbox::empty();
    sandbox
        .run("smoke -- WIRECHECK serve")
        .exits(0)
        .says("0 problems, 0 warnings");
    sandbox
        .run("smoke -- CHILD")
        .exits(0)
        .says("does not pass on its verdict");
}

fn smoke_says_what_is_wrong() {
    let sandbox = Sandbox::empty();
    for (child, remedy) in [
        ("needs-text", "has `base64` in place of `text`"),
        ("throws-on-invalid", "catch what the library throws"),
        ("always skip", "a skip is not a pass"),
        ("always log", "write logs to standard error"),
        ("always twice", "reply exactly once"),
        ("one-line-a-read", "several lines at once"),
        ("claims {}", "nothing would run"),
        (r#"claims '{"ujg":["encode"]}'"#, "put the output in the reply's `text`"),
    ] {
        sandbox.run(&format!("smoke -- CHILD {child}")).exits(1).says(remedy);
    }
    sandbox
        .run("smoke -- CHILD dies")
        .exits(2)
        .says("no module named mylib");
}

fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Sandbox::empty()
            .run(&format!("completions {shell}"))
            .exits(0)
            .says("write-baseline");
    }
}

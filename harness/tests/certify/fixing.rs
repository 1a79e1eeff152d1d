//! The flags and warnings that help while an implementation is being fixed.

use crate::sandbox::Sandbox;

tests![
    a_trace_shows_requests_replies_and_standard_error,
    a_one_shot_tool_can_be_named_and_marked_as_a_comparison,
    a_skip_that_matches_nothing_warns,
    an_unwritable_file_is_found_before_the_run,
    an_exported_suite_remembers_its_editions,
    a_report_is_rebuilt_after_its_line_endings_change,
    #[cfg(unix)]
    a_report_that_is_cut_short_leaves_no_half_file,
    smoke_gives_only_the_hint_that_fits,
    an_adapters_text_is_no_command_to_a_ci_service,
];

fn a_trace_shows_requests_replies_and_standard_error() {
    let sandbox = Sandbox::of(["ok"]);
    let ran = sandbox.test("--trace -- CHILD shouts 'a \u{1b}[2J word'");
    for line in [
        "[1] > {\"op\":\"hello\"",
        "[1] > {\"id\":1,",
        "[1] < {",
        "[1] ! a \\u{1b}[2J word\n",
        "[1] = exit",
    ] {
        assert!(
            ran.stderr.contains(line) && !ran.stdout.contains(line),
            "{line}\n{}",
            ran.stderr
        );
    }
    let ran = sandbox.test("--trace --one-shot -- CHILD tool validate no").exits(0);
    ran.says("[1] $ ")
        .says("tool validate no\n")
        .says("[1] > {")
        .says("[1] = exit");
    sandbox.test("-- CHILD").omits("[1]");
}

fn a_one_shot_tool_can_be_named_and_marked_as_a_comparison() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox
        .test("--one-shot --name 'my tool' --comparison --note 'It is a linter.' -- CHILD validator")
        .says("my tool\nThis is a comparison")
        .says("It is a linter.");
    let identity = sandbox.record().implementation;
    assert_eq!((&*identity.name, identity.comparison), ("my tool", true));
    assert_eq!(identity.note.as_deref(), Some("It is a linter."));
    sandbox
        .test("--name fork -- CHILD")
        .says("fork 1.0")
        .omits("comparison");
}

fn a_skip_that_matches_nothing_warns() {
    let sandbox = Sandbox::of(["ok", "ok"]);
    let ran = sandbox.test("--skip 001 --skip vaild/* -- CHILD").exits(0);
    ran.says("warning: --skip \"vaild/*\" matches no case").omits("\"001\"");
}

fn an_unwritable_file_is_found_before_the_run() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox.write("file", "");
    for flags in [
        "--out file/run.json",
        "--out suite",
        "--out new/",
        "--write-baseline file/known.json",
        "--out same --write-baseline same",
    ] {
        sandbox
            .run(&format!("test --suite suite {flags} -- CHILD recorder sent"))
            .exits(2)
            .omits("running");
        assert!(!sandbox.path("sent").exists(), "{flags}");
    }
    sandbox
        .run("diff --spec ujg --out file/found -- CHILD recorder sent")
        .exits(2);
    sandbox
        .run("test --suite suite --out new/run.json -- CHILD dies")
        .exits(2);
    assert!(!sandbox.path("sent").exists() && !sandbox.path("new").exists());
}

fn an_exported_suite_remembers_its_editions() {
    let sandbox = Sandbox::empty();
    let editions = |suite: &str| {
        let listed = sandbox.run(&format!("list --suite {suite}")).exits(0).stdout;
        let mut specs: Vec<_> = listed
            .lines()
            .map(|line| line.split('/').next().unwrap().to_owned())
            .collect();
        specs.dedup();
        specs
    };
    sandbox.run("export --spec cedar@2026-07 --out one").exits(0);
    assert_eq!([editions("one"), editions("one/cedar")], [["cedar@2026-07"]; 2]);
    sandbox.run("export --spec cedar@2026-07 --spec ujg --out two").exits(0);
    assert_eq!(editions("two"), ["cedar@2026-07", "ujg@2026-01"]);
}

fn a_report_is_rebuilt_after_its_line_endings_change() {
    let sandbox = Sandbox::of(["refuse"]);
    sandbox.test("-- CHILD");
    sandbox.run("report run.json --out site").exits(0);
    let index = sandbox.read("site/index.html");
    for entry in walkdir::WalkDir::new(sandbox.path("site"))
        .into_iter()
        .map(Result::unwrap)
    {
        if let Ok(text) = std::fs::read_to_string(entry.path()) {
            std::fs::write(entry.path(), text.replace('\n', "\r\n")).unwrap();
        }
    }
    sandbox.run("report run.json --out site").exits(0);
    assert_eq!(sandbox.read("site/index.html"), index);
}

/// A limit on the size of files stands in for a full disk.
#[cfg(unix)]
fn a_report_that_is_cut_short_leaves_no_half_file() {
    let sandbox = Sandbox::empty();
    sandbox.run("test --spec ujg --out run.json").exits(0);
    sandbox.run("report run.json --out site").exits(0);
    let files = || {
        let all = walkdir::WalkDir::new(sandbox.path("site"))
            .sort_by_file_name()
            .into_iter()
            .map(Result::unwrap);
        let pages = all.filter(|entry| entry.file_name() != ".wirecheck-report");
        pages
            .map(|entry| (entry.path().to_owned(), std::fs::read(entry.path()).ok()))
            .collect::<Vec<_>>()
    };
    let before = files();
    let script = "trap '' XFSZ; ulimit -f 16; exec \"$0\" report run.json --out site";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", script, crate::sandbox::WIRECHECK])
        .current_dir(sandbox.path(""))
        .output();
    crate::sandbox::Ran::from(output.unwrap()).exits(2).says("too large");
    assert!(files() == before);
    sandbox.run("report run.json --out site").exits(0);
}

fn smoke_gives_only_the_hint_that_fits() {
    for (flags, hint) in [
        ("-- CHILD always throw", "every document fails in this way"),
        ("-- CHILD always refuse", "nothing was accepted"),
        ("-- CHILD always ok", "does not pass on its verdict"),
        ("-- CHILD always skip", "a skip is not a pass"),
        (
            "--spec ujg --one-shot -- CHILD dies",
            "every document fails in this way",
        ),
    ] {
        let ran = Sandbox::empty().run(&format!("smoke {flags}")).says(hint);
        assert_eq!(ran.stdout.matches("help:").count(), 1, "{}", ran.stdout);
    }
}

fn an_adapters_text_is_no_command_to_a_ci_service() {
    let sandbox = Sandbox::of(["ok", "ok"]);
    // At some length of padding, each marker is wrapped to the start of a line.
    let markers = "::error::a ::later::b ##[error]c ##vso[task.complete]d ##teamcity[e]";
    let padded: String = (0..12)
        .map(|length| format!("\n{} {markers} {markers}", "x".repeat(5 * length)))
        .collect();
    let child = "CHILD shouts-file words";
    sandbox.write("words", format!("{markers}{padded}"));
    let lines = [
        format!("test --suite suite --trace --show all --shard 1/1 --out run.json -- {child}"),
        format!("test --suite suite --out - -- {child}"),
        format!("test --suite suite -- CHILD shouts '{markers}'"),
        format!("test --spec cedar -- {child}"),
        format!("test --suite suite -- CHILD greets '{markers}'"),
        format!("test --suite suite --one-shot --reject-status 9 -- CHILD tool validate '{markers}'"),
        format!("smoke -- {child}"),
        format!("diff --spec ujg --count 3 -- {child}"),
        format!("interop --spec ujg --name '{markers}' -- WIRECHECK serve"),
        "merge run.json".to_owned(),
        "compare run.json run.json".to_owned(),
    ];
    for line in lines {
        let ran = sandbox.run(&line);
        for printed in ran.stdout.lines().chain(ran.stderr.lines()) {
            let acts = ["::error", "##[", "##vso[", "##teamcity["]
                .iter()
                .any(|marker| printed.contains(marker));
            assert!(!acts && !printed.trim_start().starts_with("::"), "{line}\n{printed}");
        }
    }
    assert!(sandbox.record().implementation.name.starts_with(markers));
}

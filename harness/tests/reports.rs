//! `report` and `compare` as a user runs them, and real records against their schema.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder in which wirecheck runs.
struct WorkFolder(TempDir);

impl WorkFolder {
    /// With the reference's record for UJG in `runs/ujg.json`.
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.expect(0, "test --spec ujg --out runs/ujg.json");
        folder
    }

    /// Runs wirecheck, checks its exit status and gives all that it printed.
    #[track_caller]
    fn expect(&self, status: i32, arguments: &str) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wirecheck"));
        command.args(
            arguments
                .split(' ')
                .map(|word| word.replace("{wirecheck}", env!("CARGO_BIN_EXE_wirecheck"))),
        );
        let output = command
            .current_dir(&self.0)
            .env_remove("CLICOLOR_FORCE")
            .output()
            .unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{printed}");
        printed
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }
}

/// Forbids unknown members, which readers ignore, so that a member that the schema lacks is noticed.
fn close(schema: &mut Value) {
    if let Some(members) = schema.as_object_mut() {
        members.values_mut().for_each(close);
        if members.contains_key("properties") {
            members.insert("additionalProperties".to_owned(), false.into());
        }
    }
}

#[test]
fn records_follow_their_schema() {
    let folder = WorkFolder::new();
    folder.write("mine/valid/wrong.json", "{\"type\":7}");
    folder.expect(1, "test --spec ujg --suite mine --out custom.json -- {wirecheck} serve");
    folder.expect(
        0,
        "test --spec cedar --case *catalog* --shard 1/9 --timeout 99 --out part.json -- {wirecheck} serve",
    );
    folder.expect(0, "diff --spec ujg --seed 1 --count 20 --out found");

    folder.expect(0, "interop --spec ujg --out interop.json -- {wirecheck} serve");

    let mut schema = serde_json::from_str(include_str!("../../reports/schema/run.schema.json")).unwrap();
    close(&mut schema);
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.enable_format_assertions();
    compiler.add_resource("urn:wirecheck:run", schema).unwrap();
    let index = compiler.compile("urn:wirecheck:run", &mut schemas).unwrap();
    let check = |record: &str| {
        schemas
            .validate(&serde_json::from_str(record).unwrap(), index)
            .map_err(|error| format!("{error:#}"))
    };
    for name in [
        "runs/ujg.json",
        "custom.json",
        "part.json",
        "found/run.json",
        "interop.json",
    ] {
        check(&folder.read(name)).unwrap();
    }
    check(include_str!("../../reports/tests/samples/version-1-test.json")).unwrap();
    check(include_str!("../../reports/tests/samples/version-1-diff.json")).unwrap();
    check(include_str!("../../reports/tests/samples/version-1-interop.json")).unwrap();
    check(
        &folder
            .read("custom.json")
            .replace("\"purpose\"", "\"more\":1,\"purpose\""),
    )
    .unwrap_err();
}

#[test]
fn two_runs_differ_only_in_times() {
    let folder = WorkFolder::new();
    folder.expect(0, "test --spec ujg --out again.json");
    let timeless = |name| {
        let is_time = |line: &str| line.starts_with(" \"started\":") || line.starts_with(" \"milliseconds\":");
        folder
            .read(name)
            .lines()
            .filter(|line| !is_time(line))
            .collect::<String>()
    };
    assert_eq!(timeless("runs/ujg.json"), timeless("again.json"));
}

#[test]
fn a_folder_stands_for_the_records_below_it() {
    let folder = WorkFolder::new();
    folder.expect(0, "diff --spec ujg --seed 1 --count 20 --out runs/found");
    folder.write("runs/found/invalid/cut/input.json", "{");
    folder.write("runs/notes.json", "{}");
    for _ in 0..2 {
        let printed = folder.expect(0, "report runs --out runs/site");
        assert!(printed.contains("from 2 records"), "{printed}");
        assert_eq!(
            printed.matches("is not a run record, and is left out").count(),
            1,
            "{printed}"
        );
    }
    assert!(
        folder
            .read("runs/site/findings.html")
            .contains("0 findings in 20 cases")
    );
    assert!(
        folder
            .expect(2, "report runs/site --out other")
            .contains("there is no run record in this folder")
    );
}

#[test]
fn a_bad_record_is_refused_by_name_and_nothing_is_written() {
    let folder = WorkFolder::new();
    let record = folder.read("runs/ujg.json");
    folder.write("runs/cut.json", record.split("\"cases\":[").next().unwrap());
    folder.write("newer.json", &record.replacen("\"version\":1", "\"version\":2", 1));
    folder.write("other.json", "{}");
    for (path, message) in [
        ("runs", "cut.json: the run record is truncated"),
        ("newer.json", "newer.json: the run record is in a newer format"),
        ("other.json", "other.json: this is not a run record"),
    ] {
        assert!(
            folder.expect(2, &format!("report {path} --out site")).contains(message),
            "{message}"
        );
    }
    assert!(!folder.has("site"));
}

#[test]
fn a_rebuild_replaces_our_files_and_no_others() {
    let folder = WorkFolder::new();
    folder.write(
        "renamed.json",
        &folder.read("runs/ujg.json").replace("wirecheck-reference", "renamed"),
    );
    folder.expect(0, "report runs --out site");
    folder.write("site/CNAME", "mine");
    folder.write("site/implementations/wirecheck-reference.html", "edited");
    folder.expect(0, "report renamed.json --out site");
    assert!(folder.has("site/badges/renamed/ujg-2026-01.svg") && !folder.has("site/badges/wirecheck-reference"));
    assert_eq!(folder.read("site/CNAME"), "mine");

    assert!(
        folder
            .expect(2, "report runs --out site")
            .contains("wirecheck-reference.html: this file is not as")
    );
    assert_eq!(folder.read("site/implementations/wirecheck-reference.html"), "edited");
    folder.expect(0, "report runs --out site --force");
    assert!(
        folder
            .read("site/implementations/wirecheck-reference.html")
            .starts_with("<!DOCTYPE html>")
    );
}

#[test]
fn a_folder_of_other_files_is_refused_unless_forced() {
    let folder = WorkFolder::new();
    folder.write("docs/index.html", "mine");
    folder.write("docs/other.html", "mine");
    assert!(
        folder
            .expect(2, "report runs --out docs")
            .contains("this folder is not empty")
    );
    assert_eq!(folder.read("docs/index.html"), "mine");
    folder.expect(0, "report runs --out docs --force");
    assert_eq!(folder.read("docs/other.html"), "mine");
}

#[test]
fn the_list_of_our_files_cannot_reach_outside_the_folder() {
    let folder = WorkFolder::new();
    folder.expect(0, "report runs --out site");
    folder.write("matrix.md", &folder.read("site/matrix.md"));
    let manifest = folder.read("site/.wirecheck-report");
    folder.write(
        "site/.wirecheck-report",
        &(manifest.replace("  matrix.md", "  ../matrix.md") + &manifest),
    );
    folder.expect(0, "report runs --out site");
    assert!(folder.has("matrix.md"));
}

#[test]
fn compare_exits_1_on_a_regression_and_2_if_it_cannot_tell() {
    let folder = WorkFolder::new();
    let record = folder
        .read("runs/ujg.json")
        .replace("wirecheck-reference", "lib\\u001b[2J");
    folder.write(
        "worse.json",
        &record.replacen("\"encode\":\"passed\"", "\"encode\":\"crashed\"", 1),
    );
    assert!(
        folder
            .expect(0, "compare runs/ujg.json runs/ujg.json")
            .ends_with("0 regressed, 0 fixed, 0 still failing\n")
    );
    assert!(
        folder
            .expect(0, "compare worse.json runs/ujg.json")
            .contains("(encode): crashed -> passed")
    );
    let printed = folder.expect(1, "compare runs/ujg.json worse.json");
    assert!(
        printed.contains("passed -> crashed\n      wirecheck test --spec ujg@2026-01 --case "),
        "{printed}"
    );
    assert!(printed.contains("lib\\u{1b}[2J"), "{printed}");

    folder.expect(0, "test --spec ujg --case valid/* --out part.json");
    assert!(
        folder
            .expect(2, "compare runs/ujg.json part.json")
            .contains("a regression cannot be ruled out")
    );
    folder.expect(0, "test --spec firsttry --out other.json");
    assert!(
        folder
            .expect(2, "compare runs/ujg.json other.json")
            .contains("no case in common")
    );
}

//! `wirecheck interop` as a user runs it.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::process::Command;

use tempfile::TempDir;
use wirecheck_reports::{Interop, LossKind, Run};

const WIRECHECK: &str = env!("CARGO_BIN_EXE_wirecheck");

/// Runs `wirecheck interop` in `folder`, checks its exit status, and gives all that it printed.
#[track_caller]
fn run(folder: &TempDir, status: i32, arguments: &[&str]) -> String {
    let mut command = Command::new(WIRECHECK);
    command.args(["interop", "--out", "run.json"]).args(arguments);
    let output = command
        .current_dir(folder)
        .env_remove("CLICOLOR_FORCE")
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{printed}");
    printed
}

fn measured(folder: &TempDir) -> Interop {
    Run::read(&folder.path().join("run.json"))
        .unwrap()
        .specs
        .remove(0)
        .interop
        .unwrap()
}

#[test]
fn the_reference_reads_all_that_it_writes() {
    let folder = tempfile::tempdir().unwrap();
    for (spec, tables) in [("graph-json", 2), ("firsttry", 1), ("ujg", 1)] {
        run(
            &folder,
            0,
            &["--spec", spec, "--containers", "2", "--", WIRECHECK, "serve"],
        );
        let interop = measured(&folder);
        assert_eq!(interop.tables.len(), tables, "{spec}");
        for table in &interop.tables {
            let survived: Vec<_> = table.cells.iter().map(|cell| cell.survived).collect();
            assert_eq!(survived, [table.documents; 4], "{spec}: {:?}", table.cells);
        }
    }
}

#[test]
fn it_needs_one_spec_and_a_writer() {
    let folder = tempfile::tempdir().unwrap();
    assert!(run(&folder, 2, &[]).contains("name one spec"));
    lists(&folder);
    assert!(run(&folder, 2, &["--suite", "suite"]).contains("nobody claims `encode`"));
}

/// A format of one's own, in `suite`, whose documents are JSON lists.
fn lists(folder: &TempDir) {
    let suite = folder.path().join("suite");
    fs::create_dir_all(suite.join("valid")).unwrap();
    let description = r#"{"spec": "lists", "compare": "json", "operations": {"valid": ["encode"]}}"#;
    fs::write(suite.join("suite.json"), description).unwrap();
    for (name, text) in [("plain", "[2]"), ("one", "[1]"), ("ones", "[1,1]"), ("pair", "[2,3]")] {
        fs::write(suite.join(format!("valid/{name}.json")), text).unwrap();
    }
}

#[cfg(unix)]
#[test]
fn each_cell_counts_its_losses_and_keeps_the_smallest() {
    let folder = tempfile::tempdir().unwrap();
    lists(&folder);
    // The first writes a space after each comma. The second refuses spaces, and turns 1 into 7.
    let strict = r#"sh -c "grep -v ' ' >kept.$$ && tr 1 7 <kept.$$""#;
    let flags = [
        "--suite",
        "suite",
        "--one-shot",
        "--claim",
        "encode",
        "--with",
        strict,
        "--",
        "sed",
        "s/,/, /g",
    ];
    let printed = run(&folder, 0, &flags);
    assert!(printed.contains("2 rejected, such as valid/"), "{printed}");
    let table = measured(&folder).tables.remove(0);
    let cells = table.cells.iter().map(|cell| {
        let losses = cell
            .losses
            .iter()
            .map(|loss| (loss.kind, loss.count, loss.input.size()));
        (cell.survived, losses.collect::<Vec<_>>())
    });
    assert_eq!(
        cells.collect::<Vec<_>>(),
        [
            (4, vec![]),
            (1, vec![(LossKind::Changed, 1, 3), (LossKind::Rejected, 2, 5)]),
            (2, vec![(LossKind::Changed, 2, 3)]),
            (2, vec![(LossKind::Changed, 2, 3)]),
        ]
    );
}

#[cfg(unix)]
#[test]
fn other_bytes_are_a_loss_only_where_the_spec_wants_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let padded = |spec: &str| {
        let script = format!(r#""$0" encode --spec {spec} - && echo " ""#);
        let flags = ["--spec", spec, "--one-shot", "--claim", "encode", "-j", "4"];
        run(
            &folder,
            0,
            &[&flags[..], &["--", "sh", "-c", &script, WIRECHECK]].concat(),
        );
        let table = measured(&folder).tables.remove(0);
        let kinds = |cell: usize| {
            table.cells[cell]
                .losses
                .iter()
                .map(|loss| loss.kind)
                .collect::<Vec<_>>()
        };
        [kinds(1), kinds(2), kinds(3)]
    };
    assert_eq!(
        padded("firsttry"),
        [vec![LossKind::Respelled], vec![LossKind::Rejected], vec![]]
    );
    assert!(padded("ujg").iter().all(Vec::is_empty));
}

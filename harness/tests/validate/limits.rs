//! The commands keep the promises of `docs/limits.md`.

use std::fs::File;
use std::process::Command;

use crate::{UJG, WIRECHECK, artifact, folder_of, run_in, wirecheck};

#[test]
fn a_huge_path_is_cut_back_to_a_container() {
    let text = format!(r#"{{"a":{{"{}":[1.0]}}}}"#, "\u{7F}".repeat(300_000));
    let ran = wirecheck("validate --spec firsttry --format json a.json", &[("a.json", &text)]);
    let lines = ran.lines();
    let error = lines[0]["errors"].as_array().unwrap().last().unwrap();
    assert_eq!(
        (ran.status, &error["path"], &error["column"]),
        (1, &"/a".into(), &300_011.into())
    );
    assert!(ran.stdout.len() < 2000);
}

#[test]
fn a_long_path_is_abridged_on_a_terminal() {
    let text = format!(r#"{{"{}":[1.0]}}"#, "k".repeat(100_000));
    assert!(
        wirecheck("validate --spec firsttry a.json", &[("a.json", &text)])
            .stdout
            .len()
            < 2000
    );
}

#[test]
fn a_catalog_has_a_limit_in_all() {
    let component = artifact("PageBreakComponent", "");
    let files: &[(&str, &str)] = &[
        ("all/a.json", &component),
        ("all/b.json", &component),
        ("all/c.json", "0"),
    ];
    // The first is passed while the files are read, and the second once each counts as 256 bytes.
    for (limit, status) in [(300, 2), (767, 2), (768, 0)] {
        let ran = wirecheck(
            &format!("validate --catalog all --max-catalog-bytes {limit} all/a.json"),
            files,
        );
        assert_eq!(
            (ran.status, ran.stderr.contains("--max-catalog-bytes")),
            (status, status == 2),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn serve_answers_a_huge_request_by_its_id_and_goes_on() {
    let (numbers, long) = (vec!["0"; 1_100_000].join(","), "x".repeat(1_100_000));
    let requests = [
        format!(r#"{{"op":"validate","spec":"ujg","text":[{numbers}],"id":1}}"#),
        format!(r#"{{"id":2,"op":"validate","spec":"ujg","text":"","catalog":"{long}"}}"#),
        format!(r#"{{"id":"{long}"}}"#),
        format!(r#"{{"id":4,"op":"validate","spec":"graph-json@latest","text":"\"{long}\""}}"#),
    ];
    let folder = folder_of(&[("requests", &requests.join("\n"))]);
    let input = File::open(folder.path().join("requests")).unwrap();
    let ran = run_in(folder.path(), Command::new(WIRECHECK).arg("serve").stdin(input));
    let answers: Vec<_> = ran
        .lines()
        .iter()
        .map(|reply| format!("{} {}", reply["id"], reply["status"]))
        .collect();
    assert_eq!(
        answers,
        [r#"1 "failed""#, r#"2 "failed""#, r#"null "failed""#, r#"4 "accepted""#]
    );
    assert!(ran.stdout.len() < 1000);
}

#[test]
fn results_keep_their_order_on_many_threads() {
    let names: Vec<_> = (100..300).map(|n| format!("{n}.json")).collect();
    let folder = folder_of(&Vec::from_iter(names.iter().map(|name| (&**name, UJG))));
    let mut command = Command::new(WIRECHECK);
    let ran = run_in(
        folder.path(),
        command
            .args(["validate", "--format", "json"])
            .args(&names)
            .env("RAYON_NUM_THREADS", "7"),
    );
    assert!(ran.lines().iter().map(|line| line["file"].as_str().unwrap()).eq(&names));
}

/// A stack that no system can give makes every new thread fail to start.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn commands_work_when_no_thread_can_start() {
    let folder = folder_of(&[("1.json", UJG), ("2.json", UJG), ("3.json", UJG)]);
    for arguments in ["validate .", "generate --spec ujg --seed 1 --count 40 --out made"] {
        let mut command = Command::new(WIRECHECK);
        command
            .args(arguments.split(' '))
            .env("RAYON_NUM_THREADS", "4")
            .env("RUST_MIN_STACK", (1_u64 << 60).to_string());
        let ran = run_in(folder.path(), &mut command);
        assert_eq!(ran.status, 0, "{arguments}: {}", ran.stderr);
    }
}

/// Runs a shell command in which `$0` is wirecheck, with so much address space and a wish for 64 threads.
#[cfg(target_os = "linux")]
fn within(mebibytes: u32, command: &str, folder: &tempfile::TempDir) -> crate::Ran {
    let script = format!("ulimit -v {}; exec {command}", mebibytes << 10);
    run_in(
        folder.path(),
        Command::new("sh")
            .args(["-c", &script, WIRECHECK])
            .env("RAYON_NUM_THREADS", "64"),
    )
}

#[test]
#[cfg(target_os = "linux")]
fn threads_fit_the_address_space() {
    let folder = folder_of(&[("1.json", UJG), ("2.json", UJG)]);
    for command in [
        r#""$0" validate ."#,
        r#""$0" generate --spec ujg --seed 1 --count 40 --out made"#,
    ] {
        let ran = within(1024, command, &folder);
        assert_eq!(ran.status, 0, "{command}: {}", ran.stderr);
    }
}

/// Each file's errors hold 10 MB of paths, so that all together would not fit.
#[test]
#[cfg(target_os = "linux")]
fn results_are_not_held_for_a_whole_folder() {
    let text = format!(
        r#"{{"type":"UJGDocument","{}":[{}]}}"#,
        "k".repeat(100_000),
        vec![r#""\ud800""#; 100].join(",")
    );
    let names: Vec<_> = (0..24).map(|n| format!("{n}.json")).collect();
    let folder = folder_of(&Vec::from_iter(names.iter().map(|name| (&**name, &*text))));
    let ran = within(200, r#""$0" validate ."#, &folder);
    assert_eq!(
        (ran.status, ran.stderr.lines().last()),
        (1, Some("24 files: 0 valid, 24 invalid"))
    );
}

#[test]
#[cfg(unix)]
fn links_are_followed_once() {
    use std::os::unix::fs::symlink;
    // Each level has two links to the next, which makes 2^30 ways to the last.
    let folder = folder_of(&[("level30/a.json", UJG)]);
    let level = |n| folder.path().join(format!("level{n}"));
    for n in 0..30 {
        std::fs::create_dir(level(n)).unwrap();
        for name in ["left", "right"] {
            symlink(level(n + 1), level(n).join(name)).unwrap();
        }
    }
    symlink(level(0), level(30).join("loop")).unwrap();
    symlink("nowhere", level(0).join("dangling")).unwrap();
    let ran = run_in(folder.path(), Command::new(WIRECHECK).args(["validate", "level0"]));
    assert_eq!((ran.status, ran.stdout.lines().count()), (0, 1), "{}", ran.stderr);
}

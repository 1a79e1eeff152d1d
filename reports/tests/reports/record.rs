use wirecheck_reports::{Answer, Difference, ReadError, ReportedError, Run, Status, shell_line};

use crate::{DIFF, TEST, case, read};

fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    Run::from_bytes(bytes.as_ref()).unwrap_err()
}

#[test]
fn version_1_is_read_and_written_back_unchanged() {
    for sample in [TEST, DIFF] {
        assert_eq!(read(sample).to_json().unwrap(), sample);
    }
    assert_eq!(read(DIFF).seed, Some(u64::MAX));
}

#[test]
fn the_order_of_results_does_not_show() {
    let (mut test, mut diff) = (read(TEST), read(DIFF));
    test.specs[0].cases.reverse();
    diff.specs[0].findings.reverse();
    assert_eq!([test.to_json().unwrap(), diff.to_json().unwrap()], [TEST, DIFF]);
}

#[test]
fn a_byte_order_mark_crlf_other_orders_and_unknown_members_are_tolerated() {
    assert_eq!(read(&format!("\u{FEFF}{}", TEST.replace('\n', "\r\n"))), read(TEST));
    assert_eq!(
        read(
            &TEST
                .replace("\"tool\"", "\"later\":[{}],\"tool\"")
                .replace("\"cites\"", "\"x\":1,\"cites\"")
        ),
        read(TEST)
    );
    assert_eq!(
        read(&serde_json::from_str::<serde_json::Value>(DIFF).unwrap().to_string()),
        read(DIFF)
    );
}

#[test]
fn a_record_cut_anywhere_is_truncated() {
    for end in 0..DIFF.trim_end().len() {
        assert!(
            matches!(refusal(&DIFF.as_bytes()[..end]), ReadError::Truncated),
            "cut at {end}"
        );
    }
}

#[test]
fn a_newer_format_is_named_whatever_follows() {
    for rest in [",\"specs\":7}", ",\"spe"] {
        assert!(matches!(
            refusal(format!(r#"{{"format":"wirecheck-run","version":2{rest}"#)),
            ReadError::Newer(2)
        ));
    }
}

#[test]
fn other_files_are_foreign() {
    let deep = format!("{{\"a\":{}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    for other in [
        "{}",
        "[1]",
        "null",
        "# Title",
        "<xml/>",
        r#"{"format":"other","version":9}"#,
        &deep,
    ] {
        assert!(matches!(refusal(other), ReadError::Foreign), "{other:.20}");
    }
}

#[test]
fn utf_16_is_named() {
    for text in [TEST.to_owned(), format!("\u{FEFF}{TEST}")] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert!(matches!(
                refusal(text.encode_utf16().flat_map(order).collect::<Vec<_>>()),
                ReadError::Utf16
            ));
        }
    }
}

#[test]
fn a_record_that_would_score_wrongly_is_damaged() {
    for (from, to, message) in [
        ("valid/throws", "valid/plain", "\"valid/plain\" is counted twice"),
        (
            r#""encode":"passed""#,
            r#""validate":"passed""#,
            "\"valid/plain\" is counted twice",
        ),
        ("\"checks\":8", "\"checks\":6", "one case more than the suite has"),
        (
            "\"builtIn\":true",
            "\"builtIn\":true,\"folder\":\"mine\"",
            "both built in and from a folder",
        ),
        ("\"skipped\"", "\"great\"", "unknown variant `great`"),
        (
            "\"expectation\":\"valid\",\"cites\"",
            "\"cites\"",
            "\"unfiled\" has no expectation",
        ),
        ("2026-01-02T", "yesterday ", "is not a time"),
        (" \"version\":1,", "", "it has no version"),
        ("\n}\n", "\n}{}", "trailing characters"),
    ] {
        let error = refusal(TEST.replace(from, to));
        assert!(
            matches!(error, ReadError::Damaged(_)) && error.to_string().contains(message),
            "{error}"
        );
    }
}

#[test]
fn evidence_is_bounded_and_keeps_what_matters() {
    let long = "é".repeat(50_000);
    let mut run = read(TEST);
    run.implementation.name.clone_from(&long);
    let failed = case(&mut run, "valid/accent");
    failed.evidence.as_mut().unwrap().input = format!("a{long}").as_bytes().into();
    let mut answer = Answer::explained(Status::Crashed, &long);
    answer.stderr = Some(format!("{long}the last words"));
    answer.errors = vec![ReportedError::new("a", "b", "c", "d"); 500];
    failed.checks[1].answer = Some(answer);
    failed.checks[1].difference = Some(Difference {
        expected: format!("{long}right{long}"),
        actual: format!("{long}wrong{long}"),
    });

    let json = run.to_json().unwrap();
    assert!(json.len() < TEST.len() + 22_000, "{}", json.len());
    for kept in [
        "éright",
        "éwrong",
        "the last words",
        "… and 489 more",
        "\"omitted\":94002",
    ] {
        assert!(json.contains(kept), "{kept}");
    }
    assert_eq!(read(&json).to_json().unwrap(), json);
}

#[test]
fn writing_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/run.json");
    read(DIFF).write(&path).unwrap();
    let earlier = folder.path().join("earlier");
    std::fs::hard_link(&path, &earlier).unwrap();
    read(TEST).write(&path).unwrap();
    assert_eq!(Run::read(&path).unwrap(), read(TEST));
    assert_eq!(
        Run::read(&earlier).unwrap(),
        read(DIFF),
        "the old file was written in place"
    );
    assert_eq!(std::fs::read_dir(folder.path().join("new")).unwrap().count(), 1);
    assert!(read(TEST).write(folder.path()).is_err());
}

#[test]
fn a_run_without_a_digest_is_not_written() {
    let mut run = read(TEST);
    run.specs[0].digest.clear();
    assert_eq!(
        run.to_json().unwrap_err().to_string(),
        "the run of toy@1 has no digest of its suite"
    );
}

#[test]
fn a_rerun_command_is_quoted() {
    let mut run = read(TEST);
    let expected = "wirecheck test --spec toy@1 --case valid/plain --timeout 2 -- python3 'my adapter.py'";
    assert_eq!(run.rerun(&run.specs[0], "valid/plain"), expected);
    (run.specs[0].folder, run.command, run.flags) = (Some("-x".to_owned()), Vec::new(), Vec::new());
    assert_eq!(
        run.rerun(&run.specs[0], "valid/$(a)"),
        "wirecheck test --spec toy@1 '--suite=-x' --case 'valid/$(a)'"
    );
    assert_eq!(
        shell_line(["", "a\n'\u{1b}1\u{202e}"]),
        r"'' $'a\012\047\0331\342\200\256'"
    );
}

//! A Rust binding's own trials.
#![allow(clippy::unwrap_used, clippy::panic)]

use libtest_mimic::{Arguments, Conclusion};
use wirecheck::{Answer, Request, Status, Trials};
use wirecheck_reference::{Setup, find_spec};

fn run(trials: Trials) -> Conclusion {
    let log = tempfile::NamedTempFile::new().unwrap();
    let logfile = Some(log.path().display().to_string());
    libtest_mimic::run(
        &Arguments {
            logfile,
            ..Arguments::default()
        },
        trials.into_trials(),
    )
}

fn is_valid(request: &Request<'_>) -> bool {
    let checker = find_spec(request.spec).unwrap().prepare(&Setup::default()).unwrap();
    checker.run(request.operation, request.input).unwrap().report.is_valid()
}

/// A binding that gives `otherwise` for an invalid document.
fn binding(otherwise: fn() -> Answer) -> Trials {
    Trials::new("ujg", &["validate"], move |request| {
        if is_valid(request) {
            Answer::accepted()
        } else {
            otherwise()
        }
    })
}

#[test]
fn a_correct_binding_passes_and_what_it_does_not_claim_is_ignored() {
    let conclusion = run(binding(|| Answer::rejected([])));
    assert!(
        conclusion.num_failed == 0 && conclusion.num_passed > 150 && conclusion.num_ignored > 0,
        "{conclusion:?}"
    );
}

#[test]
fn accepting_skipping_and_panicking_fail_the_same_cases() {
    let flaws: [fn() -> Answer; 3] = [
        Answer::accepted,
        || Status::Unsupported.into(),
        || std::panic::resume_unwind(Box::new("no")),
    ];
    let failed = flaws.map(|flaw| run(binding(flaw)).num_failed);
    assert!(failed[0] > 100 && failed == [failed[0]; 3], "{failed:?}");
}

#[test]
fn a_run_of_nothing_fails() {
    let empty = tempfile::tempdir().unwrap();
    for trials in [
        Trials::new("ujg", &[], |_| Answer::accepted()),
        Trials::new("no-such-spec", &["validate"], |_| Answer::accepted()),
        binding(Answer::accepted).suite(empty.path()),
    ] {
        assert_eq!(run(trials).num_failed, 1);
    }
}

#[test]
fn a_binding_runs_the_suite_of_a_format_of_your_own() {
    let folder = tempfile::tempdir().unwrap();
    for (path, bytes) in [
        ("suite.json", &br#"{"spec": "text@1"}"#[..]),
        ("valid/plain.txt", b"plain"),
        ("valid/more/accent.txt", "é".as_bytes()),
        ("invalid/latin-1.txt", b"\xE9"),
    ] {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    let counts = |name, is_valid: fn(&[u8]) -> bool| {
        let answer = move |request: &Request<'_>| match is_valid(request.input) {
            true => Answer::accepted(),
            false => Answer::rejected([]),
        };
        let conclusion = run(Trials::new(name, &["validate"], answer).suite(folder.path()));
        (conclusion.num_passed, conclusion.num_failed)
    };
    assert_eq!(counts("text", |bytes| std::str::from_utf8(bytes).is_ok()), (3, 0));
    assert_eq!(counts("text@1", <[u8]>::is_ascii), (2, 1));
    assert_eq!(counts("ujg", <[u8]>::is_ascii), (0, 1));
    assert_eq!(run(Trials::reference("text").suite(folder.path())).num_failed, 1);
}

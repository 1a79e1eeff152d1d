//! `.ci/site` reads the same files with a browser and with other people's parsers.

use std::collections::BTreeMap;

use serde_json::Value;
use wirecheck_reports::{Outcome, ReportError, Run, Shard, report};

use crate::{DIFF, TEST, flawed, flawless, read};

fn attempt(runs: impl IntoIterator<Item = Run>) -> Result<BTreeMap<String, String>, ReportError> {
    report(
        runs.into_iter()
            .enumerate()
            .map(|(index, run)| (format!("{index}.json"), run)),
    )
}

fn files(runs: impl IntoIterator<Item = Run>) -> BTreeMap<String, String> {
    attempt(runs).unwrap()
}

#[track_caller]
fn assert_has(file: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(
            file.contains(piece),
            "{piece} is not in {}",
            file.rsplit("</style>").next().unwrap()
        );
    }
}

#[test]
fn records_of_one_implementation_join_in_any_order() {
    let site = files([read(TEST), read(DIFF)]);
    assert_eq!(
        site.keys().collect::<Vec<_>>(),
        [
            "badges/toylib/toy-1.json",
            "badges/toylib/toy-1.svg",
            "earl.jsonld",
            "findings.html",
            "implementations/toylib.html",
            "index.html",
            "junit.xml",
            "matrix.md",
            "specs/toy-1.html",
            "summary.md",
        ]
    );
    assert_has(
        &site["implementations/toylib.html"],
        &["invalid/empty", "invalid/number-name", "41 hits"],
    );
    assert!(
        !site["implementations/toylib.html"].contains("valid/long-name"),
        "that finding is the reference's"
    );
    assert!(site == files([read(DIFF), read(TEST)]));
}

#[test]
fn a_failure_shows_its_evidence_with_nothing_invisible() {
    let site = files([read(TEST)]);
    assert_has(
        &site["implementations/toylib.html"],
        &[
            "caf<mark>é</mark>",
            "caf<mark>e</mark>",
            ">0xE9<",
            "and 9,996 more bytes",
            "stack overflow",
            "wirecheck test --spec toy@1 --case invalid/empty --timeout 2 -- python3 'my adapter.py'",
            "The run stopped early: the run was interrupted",
            "Cases were selected with --skip valid/slow.",
        ],
    );
    assert_has(
        &site["specs/toy-1.html"],
        &[">U+200B<", "fails 6 of 13", "1 wrong report"],
    );
}

#[test]
fn an_error_report_is_told_what_it_lacks() {
    let page = |json: &str| files([read(json)]).remove("implementations/toylib.html").unwrap();
    assert!(!page(TEST).contains("Missing from the report"));
    let bare = TEST.replace(r#""path":"/name","production":"Name","#, "");
    assert_has(&page(&bare), &["Missing from the report: path, production<"]);
}

#[test]
fn a_ruling_shows_how_implementations_split() {
    let other = |json: &str| read(&json.replace("toylib", "otherlib"));
    let page = |other| files([read(TEST), other]).remove("specs/toy-1.html").unwrap();
    assert_has(&page(other(TEST)), &[">implementations agree<", "accepted by 2"]);
    let rejecting = TEST.replace(r#""accepted","warnings""#, r#""rejected","warnings""#);
    assert_has(
        &page(other(&rejecting)),
        &[">implementations split<", "accepted by 1", "rejected by 1"],
    );
}

#[test]
fn a_badge_says_no_more_than_the_run_proves() {
    let message = |run, path: &str| serde_json::from_str::<Value>(&files([run])[path]).unwrap()["message"].take();
    assert_eq!(message(flawless(), "badges/toylib/toy-1.json"), "conforming");
    assert_eq!(
        message(flawed("valid/plain", Outcome::Skipped), "badges/toylib/toy-1.json"),
        "incomplete"
    );
    let mut custom = flawless();
    custom.specs[0].built_in = false;
    assert_eq!(
        message(custom.clone(), "badges/toylib/custom-toy-1.json"),
        "passes a custom suite"
    );
    assert_has(
        &files([custom, read(TEST)])["badges/toylib/toy-1.svg"],
        &[">not conforming<"],
    );
}

#[test]
fn junit_is_green_only_for_a_conforming_run() {
    let junit = |run| files([run]).remove("junit.xml").unwrap();
    assert_has(
        &junit(flawed("valid/deep", Outcome::Crashed)),
        &["\"wirecheck\" tests=\"22\" failures=\"0\" errors=\"0\""],
    );
    assert_has(
        &junit(flawed("valid/plain", Outcome::Skipped)),
        &["errors=\"1\"", "1 MUST check skipped or not run"],
    );
    assert_has(
        &junit(flawed("valid/plain", Outcome::WronglyRejected)),
        &["failures=\"1\" errors=\"0\""],
    );
}

#[test]
fn markdown_has_the_matrix_and_what_to_fix() {
    let site = files([read(TEST)]);
    assert_has(
        &site["matrix.md"],
        &["| `toylib 1.2.0` | ✗<br>v&nbsp;3/11<br>i&nbsp;3/4<br>e&nbsp;1/3 |"],
    );
    assert_has(
        &site["summary.md"],
        &[
            "| validate | ✗ not conforming | 2/8 | 3/4 | 0/1 | 1 accepted, 0 rejected |",
            "| `toy.name` | MUST | 8 |",
        ],
    );
}

#[test]
fn a_score_on_an_older_suite_is_marked() {
    let mut newer = read(&TEST.replace("toylib", "otherlib").replace("2026-01-02", "2026-02-02"));
    newer.specs[0].digest.replace_range(..1, "f");
    let site = files([read(TEST), newer]);
    let marked = |name: &str| site[&format!("implementations/{name}.html")].contains("another version of the suite");
    assert_eq!((marked("toylib"), marked("otherlib")), (true, false));
}

#[test]
fn two_scores_for_one_cell_are_refused() {
    let message = attempt([read(TEST), flawless()]).unwrap_err().to_string();
    assert_eq!(
        message,
        "0.json and 1.json both hold results of \"toylib 1.2.0\" on \"toy@1\"; give one of them"
    );
}

#[test]
fn shards_are_merged_if_all_are_there() {
    let shard = |index, count| {
        let mut run = flawless();
        run.shard = Some(Shard { index, count });
        run.specs[0]
            .cases
            .retain(|case| case.name.len() as u64 % count + 1 == index);
        run
    };
    assert_has(
        &files([shard(2, 2), shard(1, 2)])["badges/toylib/toy-1.svg"],
        &[">conforming<"],
    );
    assert_has(&files([shard(2, 2)])["badges/toylib/toy-1.svg"], &[">incomplete<"]);
    assert!(
        attempt([shard(1, 3), shard(3, 3)])
            .unwrap_err()
            .to_string()
            .ends_with("shard 2/3 is missing")
    );
}

#[test]
fn hostile_text_chooses_no_path_and_makes_no_markup() {
    const HOSTILE: &str = r#"javascript:/../<evil x=\"\">\u001b[2J\u202e\uffff\u0000"#;
    let hostile = |sample: &str| {
        let words = [
            "toy",
            "§",
            "Name",
            "KeyError",
            "stack overflow",
            "accent is",
            "python3",
            "the run was",
        ];
        read(&words.iter().fold(sample.to_owned(), |json, word| {
            json.replace(word, &format!("{HOSTILE}{word}"))
        }))
    };
    for (path, text) in files([hostile(TEST), hostile(DIFF)]) {
        let plain = |part: &str| part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        assert!(
            path.split('/')
                .all(|part| plain(part) && !part.is_empty() && !part.starts_with('.')),
            "{path}"
        );
        if !path.contains(".json") {
            assert!(!text.contains(['\u{1b}', '\u{202e}', '\u{ffff}', '\0']), "{path}");
        }
        if path.ends_with("ml") || path.ends_with(".svg") {
            assert!(
                !text.contains("<evil") && !text.contains("href=\"javascript:"),
                "{path}"
            );
        }
    }
}

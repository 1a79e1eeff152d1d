//! `.ci/site` reads the same files with a browser and with other people's parsers.

use std::collections::BTreeMap;

use serde_json::Value;
use wirecheck_reports::{Outcome, ReportError, Run, Shard, report};

use crate::pages::{annotated, comparison, dissenter};
use crate::{DIFF, INTEROP, TEST, flawed, flawless, read};

fn attempt(runs: impl IntoIterator<Item = Run>) -> Result<BTreeMap<String, String>, ReportError> {
    report(
        runs.into_iter()
            .enumerate()
            .map(|(index, run)| (format!("{index}.json"), run)),
    )
}

pub(crate) fn files(runs: impl IntoIterator<Item = Run>) -> BTreeMap<String, String> {
    attempt(runs).unwrap()
}

#[track_caller]
pub(crate) fn assert_has(file: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(
            file.contains(piece),
            "{piece} is not in {}",
            file.rsplit("</style>").next().unwrap()
        );
    }
}

#[track_caller]
pub(crate) fn assert_lacks(file: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(
            !file.contains(piece),
            "{piece} is in {}",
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
            "interoperability.html",
            "junit.xml",
            "matrix.md",
            "questions.html",
            "questions/toy.html",
            "questions/toy.md",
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
    assert_has(&site["specs/toy-1.html"], &["fails 6 of 13", "1 wrong report"]);
}

#[test]
fn an_error_report_is_told_what_it_lacks() {
    let page = |json: &str| files([read(json)]).remove("implementations/toylib.html").unwrap();
    assert!(!page(TEST).contains("Missing from the report"));
    let bare = TEST.replace(r#""path":"/name","production":"Name","#, "");
    assert_has(&page(&bare), &["Missing from the report: path, production<"]);
}

#[test]
fn a_badge_names_the_class_and_is_green_for_a_format_s_own_suite() {
    let badge = |run, path: &str| serde_json::from_str::<Value>(&files([run])[path]).unwrap();
    let mut run = flawless();
    run.specs[0].classes = serde_json::from_str(r#"[{"name":"reader","needs":["validate"]}]"#).unwrap();
    let certified = badge(run.clone(), "badges/toylib/toy-1.json");
    assert_eq!(certified["message"], "conforming reader");
    assert_has(
        &files([run.clone()])["implementations/toylib.html"],
        &["class claimed: reader", ">as reader<"],
    );

    run.specs[0].built_in = false;
    assert_ne!(
        badge(run.clone(), "badges/toylib/custom-toy-1.json")["color"],
        certified["color"]
    );
    run.specs[0].own_format = true;
    let own = badge(run.clone(), "badges/toylib/toy-1.json");
    assert_eq!(
        (&own["message"], &own["color"]),
        (&"passes the suite as reader".into(), &certified["color"])
    );
    files([run])
        .values()
        .for_each(|file| assert_lacks(file, &["custom suite", "certifies nothing"]));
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

/// What Jenkins's junit-10.xsd allows of each element that we write: its children, its required attributes and its others.
const JUNIT_10: [(&str, &str, &str, &str); 8] = [
    ("testsuites", "testsuite", "", "name time tests failures errors"),
    (
        "testsuite",
        "properties testcase",
        "name tests failures errors",
        "time skipped timestamp",
    ),
    ("properties", "property", "", ""),
    ("property", "", "name value", ""),
    ("testcase", "skipped failure error", "name", "time classname"),
    ("skipped", "", "", "message type"),
    ("failure", "", "", "message type"),
    ("error", "", "", "message type"),
];

#[test]
fn junit_keeps_to_the_schema_of_jenkins() {
    let dotted = |sample: &str| read(&sample.replace("toy@1", "toy@1.0.2"));
    let junit = files([dotted(TEST), dotted(DIFF)]).remove("junit.xml").unwrap();
    let (mut parents, mut seconds) = (vec!["testsuites"], 0.0);
    // Text and attribute values are escaped, so every `<`, `>` and `"` is markup.
    for tag in junit.split('<').skip(2).map(|rest| rest.split('>').next().unwrap()) {
        if tag.starts_with('/') {
            parents.pop();
            continue;
        }
        let (name, rest) = tag.split_once(' ').unwrap_or((tag, ""));
        let pieces: Vec<_> = rest.split('"').collect();
        let attributes: BTreeMap<_, _> = pieces
            .chunks_exact(2)
            .map(|pair| (pair[0].trim_matches([' ', '=']), pair[1]))
            .collect();
        let (_, children, required, optional) = JUNIT_10.iter().find(|element| element.0 == name).unwrap();
        assert!(
            parents.last().unwrap().split(' ').any(|allowed| allowed == name),
            "{tag}"
        );
        assert!(
            required.split_whitespace().all(|name| attributes.contains_key(name)),
            "{tag}"
        );
        assert!(
            attributes.keys().all(|name| required
                .split(' ')
                .chain(optional.split(' '))
                .any(|known| known == *name)),
            "{tag}"
        );
        if name.starts_with("test") {
            assert!(
                attributes["time"]
                    .bytes()
                    .all(|byte| byte.is_ascii_digit() || byte == b'.'),
                "{tag}"
            );
        }
        if name == "testcase" {
            seconds += attributes["time"].parse::<f64>().unwrap();
            assert!(
                ["toylib.toy-1-0-2", "toylib.toy-1-0-2-differential"].contains(&attributes["classname"]),
                "{tag}"
            );
        }
        parents.push(children);
    }
    assert_eq!((parents.len(), format!("{seconds:.3}")), (1, "1.333".to_owned()));
}

#[test]
fn every_format_marks_a_disputed_failure() {
    let site = files([annotated()]);
    assert_has(
        &site["junit.xml"],
        &[
            "message=\"disputed: wrongly accepted",
            "ruling: toy.ruling.blank Is a blank",
        ],
    );
    assert_has(&site["summary.md"], &["**disputed**", "by ruling `toy.ruling.blank`"]);
    assert_has(&site["earl.jsonld"], &["disputed: wrongly accepted"]);
}

#[test]
fn markdown_has_a_table_for_each_spec_and_what_to_fix() {
    let site = files([read(TEST), comparison(&TEST.replace("toylib", "otherlib"))]);
    assert_has(
        &site["matrix.md"],
        &[
            "### A toy format (`toy@1`)\n",
            "| `toylib 1.2.0` | not conforming | 3 of 10 | 3 of 4 | 1 of 3 | catalog 0 of 1 |\n\nFor comparison",
            "- `otherlib 1.2.0` agrees with the spec in 3 of 10 checks of valid documents and 3 of 4",
        ],
    );
    assert_has(
        &site["summary.md"],
        &[
            "| validate | ✗ not conforming | 2 of 8 | 3 of 4 | 0 of 1 | 1 accepted, 0 rejected |",
            "| MUST | 1 | `invalid/empty` |",
        ],
    );
}

#[test]
fn a_question_is_ready_to_paste_and_its_text_stays_text() {
    let mut run = annotated();
    run.specs[0].rulings[0].question = "1. Is *a* @name, like <b> or #12 at www.example.com, empty?".to_owned();
    let example = run.specs[0]
        .cases
        .iter_mut()
        .find(|case| case.name == "open/blank")
        .unwrap();
    example.evidence.as_mut().unwrap().input = b"```\n# x"[..].into();
    let mut other = dissenter();
    other.started = "2020-01-01T00:00:00Z".to_owned();
    other.specs[0]
        .cases
        .iter_mut()
        .for_each(|case| case.evidence.clone_from(&example.evidence));
    assert_has(
        &files([run, other])["questions/toy.md"],
        &[
            "## Clarify: blank\n\n**Where:** [§1](https://example.com/spec.md?plain=1#L12), in `toy@1`\n",
            "\n`1`. Is `*a* @name`, like `<b>` or `#12` at `www.example.com`, empty?\n",
            "1. A blank name is empty.\n2. Only \"\" is empty.\n",
            "\n````\n```\n# x\n````\n",
            "- `otherlib 1.2.0`: rejected\n- `toylib 1.2.0`: accepted\n",
            "Open. The reference warns.",
        ],
    );
}

#[test]
fn a_question_keeps_a_bracketed_value_in_one_span() {
    let mut run = read(TEST);
    run.specs[0].rulings[0].question = "Is [a, b, a] like {x: [y, z, w] or v}, and is [ open for long?".to_owned();
    assert_has(
        &files([run])["questions/toy.md"],
        &["Is `[a, b, a]` like `{x: [y, z, w] or v}`, and is `[` open for long?"],
    );
}

#[test]
fn a_question_gives_each_implementation_one_line() {
    let issue = |encode: &str| {
        let both =
            format!(r#""checks":{{"encode":{{"outcome":"open","answer":{encode}}},"validate":{{"outcome":"open""#);
        let total = r#"{"operation":"validate","aspect":"verdict","expectation":"open","level":"must","checks":1}"#;
        let sample = TEST.replace(total, &format!("{},{total}", total.replace("validate", "encode")));
        let run = read(&sample.replace(r#""checks":{"validate":{"outcome":"open""#, &both));
        files([run, dissenter()]).remove("questions/toy.md").unwrap()
    };
    assert_has(
        &issue(r#"{"status":"accepted","text":"{}"}"#),
        &["- `toylib 1.2.0`: accepted; `encode` gives `{}`\n- `otherlib 1.2.0`: rejected\n\n"],
    );
    assert_has(
        &issue(r#"{"status":"rejected"}"#),
        &["- `toylib 1.2.0`: rejected in `encode`; accepted in `validate`\n"],
    );
}

#[test]
fn a_question_says_where_to_look_only_in_a_long_example() {
    let issue = |padding: usize| {
        let mut run = read(&TEST.replace(r#"{"message":"the name is blank"}"#, r#"{"path":"/b"}"#));
        let input = format!("{{{}\n\"b\":2}}", " ".repeat(padding));
        let example = run.specs[0].cases.iter_mut().find(|case| case.name == "open/blank");
        example.unwrap().evidence.as_mut().unwrap().input = input.as_bytes().into();
        files([run]).remove("questions/toy.md").unwrap()
    };
    assert_has(&issue(100), &["The point is on line 2: `\"b\":2`"]);
    assert_lacks(&issue(0), &["The point is on line"]);
}

#[test]
fn a_question_warns_that_a_failed_case_may_have_another_cause() {
    let caveat = "a reason other than this point";
    assert_has(&files([annotated()])["questions/toy.md"], &[caveat]);
    assert_lacks(&files([read(TEST)])["questions/toy.md"], &[caveat]);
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
    for (path, text) in files([hostile(TEST), hostile(DIFF), hostile(INTEROP)]) {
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

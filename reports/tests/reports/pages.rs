//! The pages of the site. `.ci/site` drives the same pages in a browser.

use wirecheck_reports::{FindingKind, Instability, Outcome, Run};

use crate::formats::{assert_has, assert_lacks, files};
use crate::{DIFF, INTEROP, TEST, case, flawed, flawless, read};

const PAGE: &str = "implementations/toylib.html";
const LINK: &str = "https://example.com/spec.md?plain=1#L12";

/// The sample, whose first requirement has a link, is disputed and rests on a ruling that has readings.
pub(crate) fn annotated() -> Run {
    let mut run = read(TEST);
    let spec = &mut run.specs[0];
    spec.requirements[0].url = Some(LINK.to_owned());
    spec.requirements[0].disputed = Some("The authors' sample has an empty name.".to_owned());
    spec.requirements[0].rulings = vec!["toy.ruling.blank".to_owned()];
    spec.rulings[0].url = Some(LINK.to_owned());
    spec.rulings[0].readings = vec!["A blank name is empty.".to_owned(), "Only \"\" is empty.".to_owned()];
    run
}

pub(crate) fn comparison(sample: &str) -> Run {
    let mut run = read(sample);
    (run.implementation.comparison, run.implementation.note) = (true, Some("It follows another spec.".to_owned()));
    run
}

/// Another implementation, which rejects the open case that the sample accepts.
pub(crate) fn dissenter() -> Run {
    read(
        &TEST
            .replace("toylib", "otherlib")
            .replace(r#""accepted","warnings""#, r#""rejected","warnings""#),
    )
}

#[test]
fn each_spec_has_a_table_of_only_its_implementations() {
    let other = read(
        &TEST
            .replace("toylib", "otherlib")
            .replace("toy@1", "other@2")
            .replace("A toy format", "Another"),
    );
    let index = files([read(TEST), other]).remove("index.html").unwrap();
    let tables: Vec<_> = index.split("<table").skip(1).collect();
    let named = |name| tables.iter().map(|table| table.contains(name)).collect::<Vec<_>>();
    assert_eq!(
        (named(">otherlib<"), named(">toylib<")),
        (vec![true, false], vec![false, true])
    );
}

#[test]
fn features_are_scored_apart_from_the_core() {
    let mut run = read(&TEST.replace(r#""feature":"cbor""#, r#""feature":"catalog+cbor""#));
    run.implementation
        .supports
        .get_mut("toy@1")
        .unwrap()
        .push("cbor".to_owned());
    let site = files([run]);
    assert_has(
        &site["index.html"],
        &[
            "<b>3</b> of 10",
            "catalog <span class=\"count\"><b>0</b> of 1",
            "catalog + cbor",
        ],
    );
    assert_has(&site[PAGE], &[">validate (catalog + cbor)<", ">validate (catalog)<"]);
}

#[test]
fn a_page_leads_with_causes_and_marks_the_faulty_spot() {
    let page = files([read(TEST)]).remove(PAGE).unwrap();
    let at = |piece| page.find(piece).unwrap();
    assert!(at("class=\"group cause\"") < at("id=\"certificates\""));
    let spot = "{<mark class=\"spot\">&quot;name&quot;:&quot;&quot;</mark>}";
    assert_has(
        &page,
        &[
            &format!("<code class=\"preview\">{spot}"),
            &format!("<pre><code>{spot}"),
        ],
    );
}

#[test]
fn a_preview_shows_a_spot_that_is_far_into_a_document() {
    let long = format!(r#"{{\"pad\":\"{}\",\"name\":10}}"#, "x".repeat(3000));
    let evidence = format!(
        r#""input":{{"text":"{long}"}},"expectedErrors":[{{"category":"c","path":"/name","messageRegex":""}}]"#
    );
    let page = files([read(&DIFF.replace(r#""input":{"text":"{\"name\":10}"}"#, &evidence))])
        .remove("findings.html")
        .unwrap();
    let previews = page.split("<code class=\"preview\">").skip(1);
    let preview = previews
        .filter_map(|rest| rest.split("</code>").next())
        .find(|one| one.contains("xxx"))
        .unwrap();
    assert!(
        preview.len() < 200 && preview.contains("<mark class=\"spot\">&quot;name&quot;:10</mark>"),
        "{preview}"
    );
    assert_has(&page, &["around line 1"]);
}

#[test]
fn a_valid_document_is_marked_where_its_rejection_points() {
    let page = |message: &str| {
        let answer =
            format!(r#"wrongly-rejected","answer":{{"status":"rejected","errors":[{{"message":"{message}"}}]}}"#);
        let run = read(&DIFF.replace(r#"wrongly-rejected","answer":{"status":"rejected"}"#, &answer));
        files([run]).remove("findings.html").unwrap()
    };
    let spot = "<mark class=\"spot\">&quot;aaaa&quot;</mark>";
    assert_has(&page("bad name 'aaaa'"), &[spot]);
    assert_lacks(&page("bad name 'aa'"), &[spot]);
}

#[test]
fn a_failure_shows_its_dispute_its_ruling_and_its_place_in_the_spec() {
    let site = files([annotated()]);
    let link = format!("href=\"{LINK}\"");
    assert_has(
        &site[PAGE],
        &[
            ">disputed<",
            "sample has an empty name",
            "This rests on a ruling",
            "Open. The reference warns.",
            &link,
        ],
    );
    assert_has(&site["specs/toy-1.html"], &[">disputed<", &link]);
    assert_has(&site["index.html"], &[" disputed), from "]);
    assert_lacks(&files([read(TEST)])[PAGE], &[">disputed<", "rests on a ruling"]);
}

#[test]
fn only_a_web_address_becomes_a_link() {
    let linked = |url: &str| {
        let mut run = annotated();
        run.specs[0].requirements[0].url = Some(url.to_owned());
        run.specs[0].rulings[0].url = Some(url.to_owned());
        files([run])
    };
    for url in [
        "javascript:trap()",
        " https://trap",
        "//trap",
        "file:///trap",
        "data:text/html,trap",
        "https:///trap",
    ] {
        linked(url).values().for_each(|file| assert_lacks(file, &["trap"]));
    }
    let site = linked("https://example.com/a b\")<x>[");
    for path in [
        PAGE,
        "specs/toy-1.html",
        "questions/toy.html",
        "questions/toy.md",
        "summary.md",
        "junit.xml",
    ] {
        assert_has(&site[path], &["https://example.com/a%20b%22%29%3Cx%3E%5B"]);
    }
}

#[test]
fn a_comparison_has_no_verdict_no_badge_and_no_defects() {
    let site = files([comparison(TEST), comparison(DIFF)]);
    assert!(!site.keys().any(|path| path.starts_with("badges/")));
    for (path, file) in &site {
        assert!(
            !file.contains("not conforming") && !file.contains(">conforming"),
            "{path}"
        );
    }
    assert_has(
        &site["index.html"],
        &[
            "0 implementations and 1 comparison",
            ">0 defects<",
            "It follows another spec.",
        ],
    );
    assert_lacks(&site["index.html"], &["Most often broken"]);
    assert_has(&site["specs/toy-1.html"], &["<dt>broken by someone</dt><dd>0</dd>"]);
    assert_has(
        &site["junit.xml"],
        &["failures=\"0\" errors=\"1\"", "comparison: wrongly accepted"],
    );
    assert_has(
        &files([read(TEST), read(DIFF)])["index.html"],
        &[">1 defect, from", "Most often broken"],
    );
}

#[test]
fn the_certificate_lists_each_instability() {
    let mut run = flawless();
    let changed = |case: &str| -> Instability {
        let json = format!(r#"{{"kind":"changed-answer","case":"{case}","check":"validate","first":"a","later":"b"}}"#);
        serde_json::from_str(&json).unwrap()
    };
    run.add_instabilities([changed("first"), changed("second")]);
    let site = files([run]);
    for path in [PAGE, "summary.md", "junit.xml"] {
        assert_has(
            &site[path],
            &[
                "unstable",
                "first: validate was first a",
                "second: validate was first a",
            ],
        );
    }
    assert_has(&site["badges/toylib/toy-1.svg"], &[">unstable<"]);
}

#[test]
fn a_question_shows_how_implementations_split() {
    let page = |other| files([read(TEST), other]).remove("questions/toy.html").unwrap();
    let twin = read(&TEST.replace("toylib", "otherlib"));
    assert_has(&page(twin), &[">implementations agree<", "accepted by 2", ">U+200B<"]);
    assert_has(
        &page(dissenter()),
        &[">implementations split<", "accepted by 1", "rejected by 1"],
    );
    let alone = files([annotated()]).remove("questions/toy.html").unwrap();
    assert_has(
        &alone,
        &[
            "<li>A blank name is empty.</li>",
            "Does this rule hold as it is written?",
            ">fails 6 of 10<",
            ">some fail its cases<",
        ],
    );
}

#[test]
fn a_disagreement_blames_nobody() {
    let mut run = read(DIFF);
    run.specs[0].findings.truncate(1);
    run.specs[0].findings[0].kind = FindingKind::Disagreement;
    let site = files([run]);
    assert_has(&site["findings.html"], &[">disagreement<"]);
    assert_lacks(&site["findings.html"], &["<dt>Expected</dt>"]);
    assert_has(&site["index.html"], &[">0 defects<", "1 disagreement"]);
}

#[test]
fn interoperability_has_a_cell_for_each_pair_with_its_smallest_loss() {
    let site = files([read(TEST), read(INTEROP)]);
    assert_has(
        &site["interoperability.html"],
        &[
            "<b>9</b> of 9",
            "<b>6</b> of 9",
            ">2 rejected<",
            ">1 changed silently<",
            "the accent is lost",
            "--with",
        ],
    );
    assert_has(
        &site["index.html"],
        &["1 implementation of", "interoperability.html#spec:toy-1"],
    );
    assert_has(&site["summary.md"], &["| `toylib` | 9 | 8 |"]);
}

#[test]
fn a_table_that_contradicts_itself_is_refused() {
    for (from, to) in [
        (r#""writer":1"#, r#""writer":7"#),
        (r#""survived":6"#, r#""survived":7"#),
    ] {
        assert!(Run::from_bytes(INTEROP.replace(from, to).as_bytes()).is_err(), "{to}");
    }
}

#[test]
fn what_an_implementation_wrote_between_two_steps_is_shown_as_a_document() {
    let mut run = flawed("valid/accent", Outcome::WrongOutput);
    case(&mut run, "valid/accent").checks[0].detail = Some("decode of its own output: rejected\n[7]".to_owned());
    let page = files([run]).remove(PAGE).unwrap();
    assert_has(
        &page,
        &["<p>decode of its own output: rejected</p>", ">It wrote<", "<code>[7]"],
    );
    assert_lacks(&page, &["U+000A"]);
}

#[test]
fn a_lone_implementation_s_broken_requirements_are_counted_in_cases() {
    assert_has(&files([read(TEST)])["index.html"], &["</a> in 6 cases"]);
    assert_has(&files([read(TEST), dissenter()])["index.html"], &["</a> by 2 of 2"]);
}

#[test]
fn a_refused_generated_document_is_not_put_down_to_the_rule_that_it_cites() {
    let summary = &read(DIFF).specs[0].requirements[0].summary.clone();
    let mentions = |answer: &str| {
        let answer = format!(r#"wrongly-rejected","answer":{answer}"#);
        let run = read(&DIFF.replace(r#"wrongly-rejected","answer":{"status":"rejected"}"#, &answer));
        files([run])["findings.html"].matches(summary).count()
    };
    let explained = mentions(r#"{"status":"rejected","errors":[{"message":"bad tag"}]}"#);
    assert_eq!(explained + 2, mentions(r#"{"status":"rejected"}"#));
}

#[test]
fn a_question_marks_the_spot_of_its_own_ruling() {
    let warnings = r#"[{"path":"/a","requirement":"toy.ruling.other"},{"path":"/b","requirement":"toy.ruling.blank"}]"#;
    let mut run = read(&TEST.replace(r#"[{"message":"the name is blank"}]"#, warnings));
    case(&mut run, "open/blank").evidence.as_mut().unwrap().input = br#"{"a":1,"b":2}"#[..].into();
    assert_has(
        &files([run])["questions/toy.html"],
        &["<mark class=\"spot\">&quot;b&quot;:2</mark>"],
    );
}

#[test]
fn a_question_s_example_needs_no_option_if_one_can_be_had() {
    let mut run = read(TEST);
    let mut smaller = case(&mut run, "open/blank").clone();
    let evidence = smaller.evidence.as_mut().unwrap();
    (evidence.input, evidence.options) = (b"0"[..].into(), vec!["lax".to_owned()]);
    smaller.name = "open/lax".to_owned();
    run.specs[0].cases.push(smaller);
    let issue = files([run]).remove("questions/toy.md").unwrap();
    assert_has(&issue, &["The name is a zero-width space.", "{\"name\""]);
    assert_lacks(&issue, &["`lax`"]);
}

#[test]
fn a_question_explains_an_exception_and_a_node_table() {
    let mut run = read(&TEST.replace(r#""accepted","warnings""#, r#""failed","warnings""#));
    let plain = files([run.clone()]);
    case(&mut run, "open/blank").checks[0].operation = "deflate".into();
    let site = files([run]);
    for (path, threw) in [
        ("questions/toy.html", ">1 threw an exception<"),
        ("questions/toy.md", ": threw an exception\n"),
    ] {
        assert_has(&site[path], &[threw, "is an edge to node n"]);
        assert_lacks(&plain[path], &["is an edge to node n"]);
    }
}

#[test]
fn a_dispute_that_a_ruling_already_asks_about_is_not_asked_twice() {
    let mut run = annotated();
    let dispute = "Does this rule hold as it is written?";
    assert_has(&files([run.clone()])["questions/toy.md"], &["2 points", dispute]);
    for case in &mut run.specs[0].cases {
        case.requirements.push("toy.ruling.blank".to_owned());
    }
    let issues = files([run]).remove("questions/toy.md").unwrap();
    assert_has(&issues, &["1 point ", "Is a blank name empty?"]);
    assert_lacks(&issues, &[dispute]);
}

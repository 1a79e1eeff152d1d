//! The UJG library beyond what its fixtures show: the producer, the options, the judge of round trips, and size.
#![allow(clippy::unwrap_used)]

use wirecheck_model::OutputFault;
use wirecheck_reference::ujg::{Consumer, Document, JourneyRef, Json, Object};
use wirecheck_reference::{Diagnostic, Limits, Options, Report, find_spec, recognise};

fn cited(diagnostics: &[Diagnostic]) -> Vec<(&str, &str)> {
    diagnostics
        .iter()
        .map(|found| (found.requirement, found.path.as_str()))
        .collect()
}

fn validate(consumer: &Consumer, text: &str) -> Report {
    consumer.validate(text.as_bytes()).unwrap()
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn round_trip(text: &str) -> String {
    let document = Consumer::default()
        .decode(text.as_bytes())
        .unwrap()
        .into_result()
        .unwrap();
    document.encode(&Options::default()).unwrap().into_result().unwrap()
}

/// Why a note with the members `written` is no round trip of one with the members `given`.
fn mismatch(given: &str, written: &str) -> Option<String> {
    let note = |members| format!(r#"{{"type":"Note",{members}}}"#).into_bytes();
    find_spec("ujg")
        .unwrap()
        .compare("encode", &note(given), None, &note(written))
        .err()
        .map(|found| found.reason)
}

#[test]
fn a_produced_bundle_decodes_to_itself() {
    let mut visit = Object::new("Visit");
    visit.journey_ref = Some(JourneyRef::new("urn:lib:borrow", "3"));
    visit.members.push(("door".into(), Json::string("north \"B\"")));
    let mut bundle = Document::bundle(vec![visit]);
    bundle.root.id = Some("all".into());

    let text = bundle.encode(&Options::default()).unwrap().into_result().unwrap();
    let visit = r#"{"type":"Visit","journeyRef":{"id":"urn:lib:borrow","version":"3"},"door":"north \"B\""}"#;
    assert_eq!(
        text,
        format!(r#"{{"type":"UJGDocument","id":"all","items":[{visit}]}}"#)
    );
    assert_eq!(Consumer::default().decode(text.as_bytes()).unwrap().value, Some(bundle));
}

#[test]
fn the_producer_writes_nothing_that_a_consumer_rejects() {
    let mut note = Object::new("Note");
    note.members.push(("type".into(), Json::string("Card")));
    note.members.push(("half".into(), Json::parse(r#""\ud800""#).unwrap()));
    note.extensions.push(("id".into(), Json::string("n1")));
    let checked = Document::single(note).encode(&Options::default()).unwrap();
    assert_eq!(checked.value, None);
    let expected = [
        ("ujg.duplicate-names", "/type"),
        ("json.ruling.lone-surrogate", "/half"),
        ("ujg.extension-reserved-name", "/extensions/id"),
    ];
    assert_eq!(cited(&checked.report.errors), expected);
}

#[test]
fn a_round_trip_keeps_digits_and_unknown_members() {
    let text = r#"{ "extensions": {"a.b": [1.10, 1E999, -0]}, "z": {"b": 2, "a": "\u0041"}, "type": "Note" }"#;
    assert_eq!(
        round_trip(text),
        r#"{"type":"Note","z":{"b":2,"a":"A"},"extensions":{"a.b":[1.10,1E999,-0]}}"#
    );
    assert_eq!(
        round_trip(r#"{"type":"Note","extensions":{}}"#),
        r#"{"type":"Note","extensions":{}}"#
    );
}

#[test]
fn the_judge_allows_what_the_spec_leaves_free() {
    for (given, written) in [
        (
            r#""id":"a","x":1,"@context":"c","extensions":{}"#,
            r#""id":"\u0061","added":2"#,
        ),
        (
            r#""extensions":{"a.a":100,"a.b":{"p":1,"q":2}}"#,
            r#""extensions":{"a.b":{"q":2,"p":1},"a.a":1.0e2}"#,
        ),
        (r#""x":[9007199254740993,1e999]"#, r#""x":[9007199254740992,null]"#),
        (
            r#""createdAt":"2001-01-01T00:30:00.25+01:00""#,
            r#""createdAt":"2000-12-31T23:30:00Z""#,
        ),
        (
            r#""createdAt":"2001-01-01T00:00:00.9999Z""#,
            r#""createdAt":"2001-01-01T00:00:01.000Z""#,
        ),
    ] {
        assert_eq!(mismatch(given, written), None, "{given}");
    }
}

#[test]
fn the_judge_names_what_a_round_trip_broke() {
    for (given, written, reason) in [
        (
            r#""extensions":{"a.a":9007199254740993}"#,
            r#""extensions":{"a.a":9007199254740992}"#,
            "changes",
        ),
        (
            r#""extensions":{"a.a":{"p":null}}"#,
            r#""extensions":{"a.a":{}}"#,
            r#"loses the value at "/extensions/a.a/p""#,
        ),
        (
            r#""extensions":{"a.a":1}"#,
            r#""extensions":{"a.a":1,"a.b":2}"#,
            r#"adds the value at "/extensions/a.b""#,
        ),
        (r#""extensions":{"a.a":1}"#, r#""x":1"#, "loses"),
        (r#""extensions":{"a.a":[]}"#, r#""extensions":{"a.a":{}}"#, "changes"),
        (r#""x":[1,2]"#, r#""x":[2,1]"#, r#"changes the value at "/x/0""#),
        (r#""x":[1,2]"#, r#""x":[1]"#, "changes"),
        (r#""version":"1.0""#, r#""version":"1""#, "changes"),
        (
            r#""journeyRef":{"id":"a","version":"1"}"#,
            r#""journeyRef":{"id":"b","version":"1"}"#,
            "changes",
        ),
        (
            r#""createdAt":"2001-01-01T00:00:00.5Z""#,
            r#""createdAt":"2001-01-01T00:00:01.50Z""#,
            "changes",
        ),
        (
            r#""createdAt":"2001-01-01T00:00:00+01:00""#,
            r#""createdAt":"2001-01-01T00:00:00Z""#,
            "changes",
        ),
        (r#""x":1"#, r#""x":1,"x":1"#, "duplicate member name"),
        (r#""x":1"#, r#""x":1,"name":null"#, "[ujg.name]"),
        (r#""x":1"#, r#""x":NaN"#, "not JSON"),
    ] {
        let found = mismatch(given, written).unwrap_or_default();
        assert!(found.contains(reason), "{given}: {found:?}");
    }
}

#[test]
fn states_may_be_dropped_only_without_extensions() {
    let dropped = |state: &str| {
        let given = format!(r#"{{"type":"Journey","states":[{state}]}}"#);
        find_spec("ujg")
            .unwrap()
            .compare("encode", given.as_bytes(), None, br#"{"type":"Journey"}"#)
    };
    assert!(dropped(r#"{"type":"State"}"#).is_ok());
    assert!(dropped(r#"{"type":"State","extensions":{"a.b":1}}"#).is_err());
}

#[test]
fn strict_options_include_strict_mode() {
    let text = r#"{"type":"Note","createdAt":"2031-07-09t14:25:36Z","shelf":1}"#;
    let (case, unknown) = (
        ("ujg.ruling.lower-case-timestamp", "/createdAt"),
        ("ujg.strict-mode", "/shelf"),
    );
    assert_eq!(
        cited(&validate(&Consumer::default().strict_mode(true), text).errors),
        [unknown]
    );
    assert_eq!(
        cited(&validate(&Consumer::new(options(|o| o.strict = true)), text).errors),
        [case, unknown]
    );
}

#[test]
fn each_reference_of_the_designed_module_is_checked_on_request() {
    let text = r#"{"type":"Journey","id":"j","startState":"a","endStates":["c","b"],"transitionSets":["d"],
        "states":[{"type":"CompositeState","id":"c","subjourneyRef":{"id":"e","version":"1"}}]}"#;
    assert!(validate(&Consumer::default(), text).is_valid());
    let paths = [
        "/startState",
        "/endStates/1",
        "/transitionSets/0",
        "/states/0/subjourneyRef/id",
    ];
    let report = validate(&Consumer::default().check_references(true), text);
    assert_eq!(cited(&report.errors), paths.map(|path| ("ujg.reference-check", path)));
}

#[test]
fn a_repeated_id_is_decided_once_every_consumer_has_seen_it_twice() {
    let text = r#"{"type":"UJGDocument","items":[{"type":"N","x":{"type":"N","id":"a"}},
        {"type":"N","id":"a"},{"type":"N","id":"a"}]}"#;
    let report = validate(&Consumer::default(), text);
    assert_eq!(cited(&report.warnings), [("ujg.ruling.nested-objects", "/items/1/id")]);
    assert_eq!(cited(&report.errors), [("ujg.unique-id", "/items/2/id")]);
    assert_eq!(
        validate(
            &Consumer::new(options(|o| (o.fail_fast, o.strict) = (true, true))),
            text
        )
        .errors
        .len(),
        1
    );
}

#[test]
fn only_a_bundle_is_recognised() {
    let name = |text: &[u8]| {
        recognise("a.json", text, &Limits::default())
            .unwrap()
            .map(|spec| spec.info().name)
    };
    assert_eq!(name(br#"{"items":[],"type":"UJGDocument"}"#), Some("ujg"));
    assert_eq!(name(br#"{"type":"Journey"}"#), None);
}

#[test]
fn every_way_to_nest_is_safe_to_the_depth_limit() {
    for (open, close) in [
        (r#"{"type":"N","x":"#, "}"),
        (r#"{"type":"N","x":[["#, "]]}"),
        (r#"{"type":"Transition","to":"#, "}"),
        (r#"{"type":"Journey","states":["#, "]}"),
        (r#"{"type":"UJGDocument","items":["#, "]}"),
        (r#"{"type":"N","journeyRef":{"id":"a","version":"1","x":"#, "}}"),
    ] {
        let levels = 9_999 / close.len();
        let text = format!(r#"{}{{"type":"N"}}{}"#, open.repeat(levels), close.repeat(levels));
        let consumer = Consumer::new(options(|o| o.limits.max_errors = 1));
        assert!(consumer.decode(text.as_bytes()).unwrap().value.is_some(), "{open}");
    }
    let text = format!(
        r#"{{"type":"N","extensions":{{"a.b":{}{}}}}}"#,
        "[".repeat(9_998),
        "]".repeat(9_998)
    );
    assert_eq!(round_trip(&text), text);
    assert_eq!(
        find_spec("ujg")
            .unwrap()
            .compare("encode", text.as_bytes(), None, text.as_bytes()),
        Ok(())
    );
}

#[test]
fn one_repeat_is_found_among_many_ids() {
    let items: String = (0..30_000).map(|n| format!(r#"{{"type":"N","id":"{n}"}},"#)).collect();
    let report = validate(
        &Consumer::default(),
        &format!(r#"{{"type":"UJGDocument","items":[{items}{{"type":"N","id":"7"}}]}}"#),
    );
    assert_eq!(cited(&report.errors), [("ujg.unique-id", "/items/30000/id")]);
}

#[test]
fn the_judge_says_what_kind_of_fault_an_output_has() {
    let fault = |written: &str| {
        let given = br#"{"type":"Note","extensions":{"a.b":1}}"#;
        find_spec("ujg")
            .unwrap()
            .compare("encode", given, None, written.as_bytes())
            .unwrap_err()
            .fault
    };
    let (path, requirement) = (|| "/extensions/a.b".to_owned(), "ujg.type".to_owned());
    assert_eq!(fault("{"), OutputFault::Unreadable);
    assert_eq!(fault(r#"{"type":""}"#), OutputFault::Invalid { requirement });
    assert_eq!(
        fault(r#"{"type":"Note","extensions":{}}"#),
        OutputFault::Lost { path: path() }
    );
    let changed = OutputFault::Changed {
        path: path(),
        what: "number".to_owned(),
    };
    assert_eq!(fault(r#"{"type":"Note","extensions":{"a.b":2}}"#), changed);
    let added = OutputFault::Added {
        path: "/extensions/a.c".to_owned(),
    };
    assert_eq!(fault(r#"{"type":"Note","extensions":{"a.b":1,"a.c":1}}"#), added);
}

#[test]
fn only_the_first_dangling_references_are_searched_for_a_hint() {
    let ends = vec![r#""journye""#; 100].join(",");
    let text = format!(r#"{{"type":"Journey","id":"journey","endStates":[{ends}]}}"#);
    let errors = validate(&Consumer::default().check_references(true), &text).errors;
    let hinted = errors.iter().filter(|error| error.message.contains("did you mean"));
    assert_eq!((errors.len(), hinted.count()), (100, 20));
}

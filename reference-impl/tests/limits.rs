//! What keeps time and memory bounded, in every spec.

use wirecheck_reference::json::Document;
use wirecheck_reference::{Checked, Limit, Limits, Refusal, Setup, Source, find_spec};

const STRUCTURE: &str = "json-structure@04";

fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(",")
}

fn repeated(count: usize, item: &str) -> String {
    format!("[{}]", list(count, |_| item.to_owned()))
}

fn schema(members: &str) -> String {
    format!(r#"{{"$schema":"https://json-structure.org/meta/core/v0/#","$id":"urn:s","name":"S",{members}}}"#)
}

fn setup(members: Option<&str>, max_nodes: usize) -> Setup {
    let mut setup = Setup::default();
    setup.schema = members.map(|members| Source::new("s.json", schema(members)));
    setup.options.limits.max_nodes = max_nodes;
    setup
}

fn run(spec: &str, setup: &Setup, operation: &str, text: &str) -> Result<Checked<String>, Refusal> {
    find_spec(spec)
        .ok_or(Refusal::Unsupported(spec.to_owned()))?
        .prepare(setup)?
        .run(operation, text.as_bytes())
}

fn exceeded(outcome: Result<Checked<String>, Refusal>) -> Option<Limit> {
    if let Err(Refusal::Limit { limit, .. }) = outcome {
        Some(limit)
    } else {
        None
    }
}

#[test]
fn decoding_takes_a_quarter_of_the_nodes() {
    let table = format!(r#"{{"root":[0],"nodes":[{}]}}"#, repeated(93, "0"));
    for (spec, operation, text) in [
        ("graph-json", "encode", repeated(99, "0")),
        ("graph-json", "deflate", table),
        (
            "ujg",
            "encode",
            format!(r#"{{"type":"Note","x":{}}}"#, repeated(95, "0")),
        ),
    ] {
        assert!(
            run(spec, &setup(None, 400), operation, &text).unwrap().value.is_some(),
            "{spec} {operation}"
        );
        assert_eq!(
            exceeded(run(spec, &setup(None, 399), operation, &text)),
            Some(Limit::DecodedNodes)
        );
        assert!(
            run(spec, &setup(None, 100), "validate", &text)
                .unwrap()
                .report
                .is_valid()
        );
    }
}

#[test]
fn a_set_is_held_like_a_decoded_value() {
    let set = setup(Some(r#""type":"set","items":{"type":"int32"}"#), 400);
    let check = |count| {
        run(
            STRUCTURE,
            &set,
            "validate",
            &format!("[{}]", list(count, |n| n.to_string())),
        )
    };
    assert!(check(100).unwrap().report.is_valid());
    assert_eq!(exceeded(check(101)), Some(Limit::DecodedNodes));
}

#[test]
fn recursion_counts_as_decoded_nodes() {
    let deep = format!(r#"{{"type":"Note","x":{}{}}}"#, "[".repeat(99), "]".repeat(99));
    assert_eq!(exceeded(run("ujg", &setup(None, 3200), "encode", &deep)), None);
    assert_eq!(
        exceeded(run("ujg", &setup(None, 3199), "encode", &deep)),
        Some(Limit::DecodedNodes)
    );

    // Twenty unions stand between one level of the instance and the next.
    let unions = list(20, |n| {
        format!(r##""T{n}":{{"type":["null",{{"$ref":"#/definitions/T{}"}}]}}"##, n + 1)
    });
    let array = r##""T20":{"type":"array","items":{"type":{"$ref":"#/definitions/T0"}}}"##;
    let members = format!(r##""$root":"#/definitions/T20","definitions":{{{unions},{array}}}"##);
    let check = |depth| {
        run(
            STRUCTURE,
            &setup(Some(&members), 32_000),
            "validate",
            &("[".repeat(depth) + &"]".repeat(depth)),
        )
    };
    assert!(check(40).unwrap().report.is_valid());
    assert_eq!(exceeded(check(60)), Some(Limit::DecodedNodes));
}

#[test]
fn alternatives_have_a_limit_on_steps() {
    let arms = list(100, |n| format!(r##"{{"$ref":"#/definitions/T{n}"}}"##));
    let types = list(100, |n| format!(r#""T{n}":{{"type":"int32","const":{n}}}"#));
    let union = format!(r#""type":"array","items":{{"type":[{arms}]}},"definitions":{{{types}}}"#);
    let (properties, sets) = (
        list(100, |n| format!(r#""p{n}":{{"type":"null"}}"#)),
        list(100, |n| format!(r#"["p{n}"]"#)),
    );
    let object = format!(r#""T":{{"name":"T","type":"object","properties":{{{properties}}},"required":[{sets}]}}"#);
    let required =
        format!(r##""type":"array","items":{{"type":{{"$ref":"#/definitions/T"}}}},"definitions":{{{object}}}"##);
    for (members, item) in [(union, "99"), (required, r#"{"p99":null}"#)] {
        let check = |count| {
            run(
                STRUCTURE,
                &setup(Some(&members), 10_000),
                "validate",
                &repeated(count, item),
            )
        };
        assert!(check(100).unwrap().report.is_valid());
        assert_eq!(exceeded(check(1000)), Some(Limit::Steps));
    }
}

#[test]
fn every_output_has_a_limit_on_size() {
    let nested = format!("{}{}{}", "[".repeat(20), repeated(100, "[]"), "]".repeat(20));
    for (spec, members, operation) in [
        ("graph-json", None, "dot"),
        ("graph-json", None, "inflate"),
        (STRUCTURE, Some(r#""type":"any""#), "encode"),
    ] {
        let mut setup = setup(members, 10_000);
        let size = run(spec, &setup, operation, &nested).unwrap().value.unwrap().len();
        setup.options.limits.max_bytes = size;
        assert_eq!(
            run(spec, &setup, operation, &nested)
                .unwrap()
                .value
                .map(|text| text.len()),
            Some(size)
        );
        for max_bytes in [size - 1, size / 2] {
            setup.options.limits.max_bytes = max_bytes;
            assert_eq!(
                exceeded(run(spec, &setup, operation, &nested)),
                Some(Limit::Bytes),
                "{operation}"
            );
        }
    }
}

#[test]
fn errors_below_a_huge_name_are_counted_rather_than_kept() {
    let text = format!(r#"{{"{}":{}}}"#, "k".repeat(100_000), repeated(50, "1.0"));
    let mut setup = Setup::default();
    setup.options.limits.max_errors = 20;
    let report = run("firsttry", &setup, "validate", &text).unwrap().report;
    assert_eq!((report.errors.len(), report.omitted), (4, 46));
}

#[test]
fn a_schema_or_artifact_past_a_limit_is_named() {
    let mut catalog = setup(None, 3);
    catalog.catalog = Some(vec![
        Source::new("small.json", "{}"),
        Source::new("large.json", "[1,2,3]"),
    ]);
    for (spec, setup, source) in [
        ("cedar", catalog, "large.json"),
        (STRUCTURE, setup(Some(r#""type":"any""#), 3), "s.json"),
    ] {
        let refusal = run(spec, &setup, "validate", "0").unwrap_err();
        assert!(matches!(refusal, Refusal::SourceLimit { name, limit: Limit::Nodes, max: 3 } if name == source));
    }
}

#[test]
fn paths_are_right_in_any_order() {
    let text = repeated(30, r#"{"a":[[],{"b/":1,"c":[2,3]}],"d":{}}"#);
    let read = || Document::read(text.as_bytes(), &Limits::default()).unwrap();
    let (forwards, backwards) = (read(), read());
    let paths: Vec<_> = forwards.root().descendants().map(|value| value.path()).collect();
    for (index, path) in paths.iter().enumerate() {
        // A name has the path of its value, which comes next.
        let is_name = paths.get(index + 1) == Some(path);
        assert_eq!(
            forwards.root().pointer(path).unwrap().index(),
            index + usize::from(is_name)
        );
    }
    let values: Vec<_> = backwards.root().descendants().collect();
    assert!(
        values
            .iter()
            .rev()
            .map(|value| value.path())
            .eq(paths.into_iter().rev())
    );
}

#[test]
fn cbor_has_a_limit_on_its_text() {
    let mut setup = setup(Some(r#""type":"any""#), 10_000);
    setup.kind = Some("cbor".to_owned());
    setup.options.limits.max_bytes = 1000;
    let checker = find_spec(STRUCTURE).unwrap().prepare(&setup).unwrap();
    // A text string of control characters, an array of `false`, and a byte string.
    for (header, filler, few, many) in [(0x79, 0x01, 80, 90), (0x99, 0xF4, 80, 90), (0x59, 0x00, 370, 380)] {
        let item = |length: u16| [&[header], &length.to_be_bytes()[..], &vec![filler; length.into()]].concat();
        assert!(checker.run("validate", &item(few)).unwrap().report.is_valid());
        assert_eq!(exceeded(checker.run("validate", &item(many))), Some(Limit::CborText));
    }
}

//! The JSON reader, beside two independent parsers and on what they cannot tell.
#![allow(clippy::unwrap_used, clippy::panic)]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wirecheck_reference::json::{Document, Kind, ReadError, Value};
use wirecheck_reference::{Limit, Limits};

fn read(text: &str) -> Document<'_> {
    Document::read(text.as_bytes(), &Limits::default()).unwrap()
}

fn to_serde(value: Value<'_>) -> serde_json::Value {
    match value.kind() {
        Kind::Object => value
            .members()
            .map(|member| (member.name.into_owned(), to_serde(member.value)))
            .collect(),
        Kind::Array => value.elements().map(to_serde).collect(),
        Kind::String => value.as_str().unwrap().into(),
        _ => serde_json::from_str(value.text()).unwrap(),
    }
}

/// JSON texts, of which about half have one piece replaced by a near miss.
fn near_json() -> impl Strategy<Value = Vec<u8>> {
    let string = r#""([a-c/~é😀 ]|abcdefgh|\\[nt"\\/]|\\u00(61|e9|00)|\\ud83d\\ude00){0,4}""#;
    let leaf = prop_oneof![
        "true|false|null",
        r"-?(0|[1-9][0-9]{0,3})(\.[0-9]{1,2})?([eE][+-]?[0-9])?",
        string
    ];
    let text = leaf.prop_recursive(4, 24, 4, move |inner| {
        let member = (string, inner.clone()).prop_map(|(name, value)| format!("{name}\t: {value}"));
        prop_oneof![
            prop::collection::vec(inner, 0..4).prop_map(|items| format!("[{} ]", items.join(",\n"))),
            prop::collection::vec(member, 0..4).prop_map(|members| format!("{{{}}}", members.join(","))),
        ]
    });
    let damage = (
        any::<prop::sample::Index>(),
        0..2usize,
        prop::sample::subsequence(&b"\"\\,:[]{}0-+.eu \x00\x1f\x7f\xc3"[..], 0..2),
    );
    (text, prop::option::of(damage)).prop_map(|(text, damage)| {
        let mut bytes = text.into_bytes();
        if let Some((index, removed, added)) = damage {
            let at = index.index(bytes.len());
            bytes.splice(at..at + removed, added);
        }
        bytes
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn agrees_with_jiter_and_serde_json(bytes in near_json()) {
        let ours = Document::read(&bytes, &Limits::default()).ok().filter(|document| document.lone_surrogates().count() == 0);
        prop_assert_eq!(ours.is_some(), jiter::JsonValue::parse(&bytes, false).is_ok());
        match serde_json::from_slice::<serde_json::Value>(&bytes) {
            Ok(theirs) => prop_assert_eq!(ours.map(|document| to_serde(document.root())), Some(theirs)),
            Err(error) => prop_assert!(ours.is_none() || error.to_string().contains("out of range")),
        }
    }

    #[test]
    fn every_path_leads_back_to_its_value(bytes in near_json()) {
        let Ok(document) = Document::read(&bytes, &Limits::default()) else { return Ok(()) };
        if document.duplicate_names().count() + document.lone_surrogates().count() == 0 {
            let root = document.root();
            for container in root.descendants() {
                for value in container.elements().chain(container.members().map(|member| member.value)) {
                    prop_assert_eq!(root.pointer(&value.path()).map(Value::index), Some(value.index()));
                }
            }
        }
    }
}

#[test]
fn keeps_the_spelling_of_numbers() {
    let document = read("[1.0, -0, 1e999, 12345678901234567890123]");
    let spellings: Vec<_> = document.root().elements().filter_map(Value::as_number).collect();
    assert_eq!(spellings, ["1.0", "-0", "1e999", "12345678901234567890123"]);
}

#[test]
fn finds_repeated_names_however_spelled_and_however_far_apart() {
    let wide: String = (0..100).map(|index| format!(r#""k{index}":0,"#)).collect();
    let text = format!(r#"{{"a/b":{{"":1,"":2}},{wide}"k50":1,"a\/b":1,"\ud800":1,"\ud801":1}}"#);
    let document = read(&text);
    let paths: Vec<_> = document.duplicate_names().map(Value::path).collect();
    assert_eq!(paths, ["/a~1b/", "/k50", "/a~1b"]);
}

#[test]
fn reports_lone_surrogates_apart_from_pairs() {
    let document = read(r#"["\ud83d\ude00", "x\ud83d", "\ude00\ud83d", "\ud83d\u0041"]"#);
    let found: Vec<_> = document
        .lone_surrogates()
        .map(|(value, span)| (value.path(), span))
        .collect();
    assert_eq!(
        found,
        [
            ("/1".to_owned(), 19..25),
            ("/2".to_owned(), 29..35),
            ("/3".to_owned(), 45..51)
        ]
    );
    assert_eq!(document.root().pointer("/3").unwrap().as_str().unwrap(), "\u{FFFD}A");
}

#[test]
fn depth_needs_no_stack() {
    let depth = 500_000;
    let text = "[".repeat(depth) + &"]".repeat(depth);
    let mut limits = Limits::default();
    limits.max_depth = depth;
    let document = Document::read(text.as_bytes(), &limits).unwrap();
    assert_eq!(
        document.root().descendants().last().unwrap().path().len(),
        2 * (depth - 1)
    );
}

#[test]
fn each_limit_holds_exactly() {
    type Set = fn(&mut Limits, usize);
    let cases: [(Limit, Set, usize); 4] = [
        (Limit::Bytes, |limits, max| limits.max_bytes = max, 13),
        (Limit::Depth, |limits, max| limits.max_depth = max, 2),
        (Limit::Nodes, |limits, max| limits.max_nodes = max, 4),
        (Limit::NumberLength, |limits, max| limits.max_number_length = max, 5),
    ];
    for (expected, set, needed) in cases {
        let mut limits = Limits::default();
        set(&mut limits, needed);
        assert!(Document::read(br#"{"a":[-1e10]}"#, &limits).is_ok());
        set(&mut limits, needed - 1);
        let refused = Document::read(br#"{"a":[-1e10]}"#, &limits);
        assert!(matches!(refused, Err(ReadError::Limit { limit, .. }) if limit == expected));
    }
}

#[test]
fn syntax_errors_give_line_column_and_cause() {
    let cases: [(&[u8], usize, usize, &str); 8] = [
        (b"{\r\n  \"a\": 1,\r\n}", 2, 9, "trailing comma"),
        (b"[\r// note\r1]", 2, 1, "no comments"),
        ("\u{FEFF}[\"é😀\" 1]".as_bytes(), 1, 7, "expected `,` or `]`"),
        (b"[\"caf\xE9\"]", 1, 6, "code page"),
        (b"\xFF\xFE[\x00]\x00", 1, 1, "UTF-16"),
        (b"[\x00\x00\x00]\x00\x00\x00", 1, 1, "UTF-32"),
        (b"\n\n", 3, 1, "empty"),
        (b"{'a': 1}", 1, 2, "double quotes"),
    ];
    for (bytes, line, column, cause) in cases {
        let Err(ReadError::Syntax(error)) = Document::read(bytes, &Limits::default()) else {
            panic!("accepted {bytes:?}")
        };
        let location = error.locate(bytes);
        assert_eq!((location.line, location.column), (line, column), "{error}");
        assert!(error.message.contains(cause), "{error}");
    }
}

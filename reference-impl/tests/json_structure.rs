//! JSON Structure beyond its fixtures: the library API, CBOR, and input that is deep, wide or made to blow up.
//!
//! The large cases have no clock. They are sized so that quadratic or exponential work would not finish.

#![allow(clippy::unwrap_used)]

use data_encoding::{BASE64, HEXLOWER};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use wirecheck_reference::json_structure::{Edition, Schema};
use wirecheck_reference::{Checked, Limit, Options, Refusal, Report, Setup, Source, find_spec};

fn document(mut body: Value) -> String {
    body["$schema"] = json!("https://json-structure.org/meta/core/v0/#");
    body["$id"] = json!("https://example.com/test");
    body["name"] = json!("Test");
    body.to_string()
}

fn compile(body: Value) -> Checked<Schema> {
    Schema::compile(document(body).as_bytes(), Edition::Draft04, &Options::default()).unwrap()
}

fn schema(body: Value) -> Schema {
    compile(body).into_result().unwrap()
}

/// A document whose root type is `root`, among `definitions`.
fn rooted(root: &str, definitions: impl IntoIterator<Item = (String, Value)>) -> Value {
    json!({"$root": pointer(root), "definitions": Value::from_iter(definitions)})
}

fn pointer(name: &str) -> String {
    format!("#/definitions/{name}")
}

fn reference(name: &str) -> Value {
    json!({"$ref": pointer(name)})
}

fn validate(schema: &Schema, instance: impl ToString) -> Report {
    schema
        .validate(instance.to_string().as_bytes(), &Options::default())
        .unwrap()
}

/// Each error as `path requirement`.
fn faults(report: &Report) -> Vec<String> {
    let short = |id: &'static str| id.trim_start_matches("json-structure.");
    report
        .errors
        .iter()
        .map(|error| format!("{} {}", error.path, short(error.requirement)))
        .collect()
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

fn hex(text: &str) -> Vec<u8> {
    HEXLOWER.decode(text.replace(' ', "").as_bytes()).unwrap()
}

fn setup(schema: Option<Value>) -> Setup {
    let mut setup = Setup::default();
    setup.schema = schema.map(|body| Source::new("s.json", document(body)));
    setup
}

#[test]
fn the_bare_name_is_the_edition_of_2025() {
    let text = document(json!({"type": "integer"}));
    let accepts = |id| {
        let checker = find_spec(id).unwrap().prepare(&setup(None)).unwrap();
        checker.run("validate", text.as_bytes()).unwrap().report.is_valid()
    };
    assert_eq!(
        ["json-structure", "json-structure@2025-03", "json-structure@04"].map(accepts),
        [false, false, true]
    );
}

#[test]
fn a_schema_that_is_invalid_or_has_no_root_type_gives_no_verdict() {
    let prepare = |body| find_spec("json-structure").unwrap().prepare(&setup(Some(body))).err();
    assert!(matches!(
        prepare(json!({"type": "array"})),
        Some(Refusal::Setup { name, report }) if name == "s.json" && faults(&report) == [" items"]
    ));
    assert!(matches!(prepare(json!({"definitions": {}})), Some(Refusal::Unsupported(why)) if why.contains("s.json")));
}

#[test]
fn the_doubts_of_a_schema_reach_its_instances() {
    let bounded = json!({"type": "int8", "minimum": 1, "maximum": 5});
    let schema = schema(bounded).named("s.json");
    let report = validate(&schema, 0);
    assert!(report.is_valid() && report.is_open());
    assert_eq!(
        report
            .warnings
            .iter()
            .map(|warning| warning.source.as_deref())
            .collect::<Vec<_>>(),
        [Some("s.json")]
    );
    assert!(report.notes[0].contains("1 more"));
    assert!(!validate(&schema, 128).is_open());
}

#[test]
fn a_document_of_the_wrong_kind_draws_a_note() {
    assert!(compile(json!({"colour": "red"})).report.notes[0].contains("declares no type"));
    let notes = |bytes: &[u8]| {
        schema(json!({"type": "any"}))
            .validate(bytes, &Options::default())
            .unwrap()
            .notes
    };
    assert!(notes(&hex("a1 6161 00"))[0].contains("looks like CBOR"));
    assert_eq!(notes(b"\xA1Hola!"), [""; 0]);
}

#[test]
fn a_fault_under_a_doubtful_type_is_open() {
    let typeless = schema(json!({"properties": {"a": {"type": "null"}}}));
    let report = validate(&typeless, json!({"a": 1}));
    assert_eq!(faults(&report), ["/a ruling.typeless-root"]);
    assert!(report.is_open());
}

#[test]
fn a_repeated_name_does_not_stand_in_for_a_missing_property() {
    let any = json!({"type": "any"});
    let schema = schema(json!({"type": "object", "properties": {"a": any, "b": any}, "required": ["a", "b"]}));
    assert_eq!(
        faults(&validate(&schema, r#"{"a":1,"a":2}"#)),
        [" required-present", "/a json.ruling.duplicate-names"]
    );
}

#[test]
fn a_set_tells_a_certain_repeat_from_a_respelled_one() {
    let schema = schema(json!({"type": "set", "items": {"type": "any"}}));
    assert_eq!(
        faults(&validate(&schema, r#"[1, 1.0, "1", 1.0]"#)),
        ["/1 ruling.equality", "/3 set-unique"]
    );
}

#[test]
fn a_union_says_why_its_likely_member_failed() {
    let point = json!({"type": "object", "properties": {"x": {"type": "int8"}}});
    let schema = schema(rooted(
        "U",
        [
            ("U".into(), json!({"type": ["null", reference("P")]})),
            ("P".into(), point),
        ],
    ));
    let report = validate(&schema, json!({"x": 300}));
    assert_eq!(faults(&report), [" union-match"]);
    assert!(
        report.errors[0].message.contains(r#"at "/x", 300 is out of range"#),
        "{report}"
    );
}

#[test]
fn options_are_honoured() {
    let schema = schema(json!({"type": "array", "items": {"type": "decimal"}}));
    let run = |instance: &str, change: fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        let report = schema.validate(instance.as_bytes(), &options).unwrap();
        (report.errors.len(), report.omitted)
    };
    assert_eq!(run("[1, 2, 3]", |_| ()), (3, 0));
    assert_eq!(run("[1, 2, 3]", |options| options.fail_fast = true), (1, 0));
    assert_eq!(run("[1, 2, 3]", |options| options.limits.max_errors = 2), (2, 1));
    assert_eq!(run(r#"["1"]"#, |_| ()), (0, 0));
    assert_eq!(run(r#"["1"]"#, |options| options.strict = true), (1, 0));
}

#[test]
fn encode_keeps_the_value_and_compare_allows_any_spelling_of_it() {
    let spec = find_spec("json-structure").unwrap();
    let checker = spec.prepare(&setup(Some(json!({"type": "any"})))).unwrap();
    let input = br#"{"b":[1.50],"\u0061":null}"#;
    let output = checker.run("encode", input).unwrap().value.unwrap();
    assert_eq!(output, "{\n  \"b\": [\n    1.50\n  ],\n  \"a\": null\n}\n");
    let passes = |actual: &str| spec.compare("encode", input, None, actual.as_bytes()).is_ok();
    assert!(passes(&output) && passes(r#"{"a":null,"b":[15e-1]}"#));
    assert!(!passes(r#"{"b":[1.5]}"#) && !passes("{"));
}

#[test]
fn cbor_becomes_json_with_each_binary_value_in_its_encoding() {
    let definitions = [
        ("Hex".into(), json!({"type": "binary", "contentEncoding": "base16"})),
        (
            "List".into(),
            json!({"type": "array", "items": {"type": ["float", "int8", reference("Hex")]}}),
        ),
    ];
    let schema = schema(rooted("List", definitions));
    let checked = schema
        .cbor_to_json(&hex("9f 5f 41ca 41fe ff 20 f93e00 fa7f7fffff ff"), &Options::default())
        .unwrap();
    assert_eq!(checked.report, Report::default());
    let output: Value = serde_json::from_str(&checked.value.unwrap()).unwrap();
    assert_eq!(output, json!(["CAFE", -1, 1.5, f64::from(f32::MAX)]));
}

#[test]
fn cbor_is_held_to_rfc_8949() {
    let schema = schema(json!({"type": "set", "items": {"type": "any"}}));
    let check = |text| faults(&schema.validate_cbor(&hex(text), &Options::default()).unwrap());
    let truncated = [
        "",
        "81",
        "9bffffffffffffffff",
        "81 bbffffffffffffffff",
        "81 5bffffffffffffffff",
        "9f",
    ];
    let malformed = [
        "ff",
        "81 ff",
        "81 bf 6161 ff",
        "81 f814",
        "81 1c",
        "81 61ff",
        "81 7f 4161 ff",
        "81 7f 61c3 61a9 ff",
        "80 00",
    ];
    for text in truncated.into_iter().chain(malformed) {
        assert_eq!(check(text), [" cbor-mapping"], "{text}");
    }
    assert_eq!(check("82 00 a1 6161 81 f7"), ["/1/a/0 ruling.cbor-extras"]);
    assert_eq!(check("83 43000000 6441414141 43000000"), ["/2 set-unique"]);
}

#[test]
fn cbor_honours_the_limits() {
    let schema = schema(json!({"type": "any"}));
    let deep = |depth| schema.validate_cbor(&[vec![0x81; depth], vec![0]].concat(), &Options::default());
    assert!(deep(10_000).unwrap().is_valid());
    assert!(matches!(
        deep(10_001),
        Err(Refusal::Limit {
            limit: Limit::Depth,
            ..
        })
    ));
}

#[test]
fn deep_schemas_and_instances_need_no_deep_stack() {
    let head = document(json!({"type": "array"}));
    let items = nested(r#"{"type":"array","items":"#, r#"{"type":"null"}"#, "}", 9_000);
    let namespaces = nested(r#"{"N":"#, "{}", "}", 9_000);
    let text = format!(r#"{{"items":{items},"definitions":{namespaces},{}"#, &head[1..]);
    let schema = Schema::compile(text.as_bytes(), Edition::Draft04, &Options::default())
        .unwrap()
        .value
        .unwrap();
    assert!(validate(&schema, nested("[", "null", "]", 9_001)).is_valid());
    assert_eq!(
        validate(&schema, nested("[", "0", "]", 9_001)).errors[0].path,
        "/0".repeat(9_001)
    );
}

#[test]
fn unions_that_fork_at_every_level_of_an_instance() {
    let node = |tag: &str| json!({"type": "object", "properties": {"a": {"type": reference("U")}, "z": {"type": tag}}});
    let union = json!({"type": [reference("A"), reference("B"), "decimal"]});
    let schema = schema(rooted(
        "U",
        [
            ("U".into(), union),
            ("A".into(), node("null")),
            ("B".into(), node("boolean")),
        ],
    ));
    let run = |leaf| validate(&schema, nested(r#"{"a":"#, leaf, r#","z":true}"#, 5_000));
    assert_eq!(run(r#""1.0""#), Report::default());
    assert_eq!(run(r#""1""#).warnings[0].path, "/a".repeat(5_000));
    assert_eq!(faults(&run("0")), [" union-match"]);
}

#[test]
fn unions_that_double_in_the_schema() {
    let level = |n: usize| {
        let next = json!({"type": [reference(&format!("A{}", n + 1)), reference(&format!("B{}", n + 1))]});
        let body = if n == 200 { json!({"type": "null"}) } else { next };
        [(format!("A{n}"), body.clone()), (format!("B{n}"), body)]
    };
    let schema = schema(rooted("A0", (0..=200).flat_map(level)));
    assert!(validate(&schema, "null").is_valid());
    assert_eq!(faults(&validate(&schema, "0")), [" union-match"]);
}

#[test]
fn a_long_chain_of_references_is_one_step_and_a_long_cycle_one_error() {
    const LENGTH: usize = 10_000;
    let chain = |end: Value| {
        let links = (0..LENGTH).map(|n| (format!("T{n}"), json!({"type": reference(&format!("T{}", n + 1))})));
        let list = json!({"type": "array", "items": {"type": reference("T0")}});
        rooted(
            "List",
            links.chain([(format!("T{LENGTH}"), json!({"type": end})), ("List".into(), list)]),
        )
    };
    assert!(validate(&schema(chain(json!("null"))), json!(vec![(); 100_000])).is_valid());
    assert_eq!(
        faults(&compile(chain(reference("T0"))).report),
        ["/definitions/T0/type/$ref ruling.reference-cycle"]
    );
}

#[test]
fn a_long_ladder_of_bases_holds_at_every_rung() {
    const RUNGS: usize = 4_000;
    let rung = |n: usize| {
        let name = format!("p{n}");
        let bases: Vec<_> = (n.saturating_sub(2)..n)
            .map(|base| pointer(&format!("T{base}")))
            .collect();
        let properties = json!({&name: {"type": "int8"}});
        let mut body = json!({"type": "object", "abstract": n < RUNGS, "required": [name], "properties": properties});
        if n > 0 {
            body["$extends"] = json!(bases);
        }
        (format!("T{n}"), body)
    };
    let schema = schema(rooted(&format!("T{RUNGS}"), (0..=RUNGS).map(rung)));
    let mut instance = Value::from_iter((0..=RUNGS).map(|n| (format!("p{n}"), 0)));
    assert!(validate(&schema, &instance).is_valid());
    instance["p0"] = json!(128);
    assert_eq!(faults(&validate(&schema, &instance)), ["/p0 int8"]);
    assert!(
        validate(&schema, "{}")
            .errors
            .last()
            .unwrap()
            .message
            .ends_with(&format!("and {} more", RUNGS + 1 - 32))
    );
}

#[test]
fn merges_that_outgrow_the_limit_are_refused() {
    let record = |names: Vec<usize>| {
        let properties = Value::from_iter(names.iter().map(|n| (format!("p{n:03}"), json!({"type": "null"}))));
        json!({"type": "object", "abstract": true, "properties": properties})
    };
    let both =
        json!({"type": "object", "$extends": [pointer("B"), pointer("C")], "properties": {"x": {"type": "null"}}});
    let bases = [("A", 0, 1), ("B", 0, 2), ("C", 1, 2)]
        .map(|(name, from, step)| (name.to_owned(), record((from..400).step_by(step).collect())));
    let text = document(rooted(
        "T0",
        bases
            .into_iter()
            .chain((0..200).map(|n| (format!("T{n}"), both.clone()))),
    ));
    let mut options = Options::default();
    assert!(
        Schema::compile(text.as_bytes(), Edition::Draft04, &options)
            .unwrap()
            .report
            .is_valid()
    );
    options.limits.max_nodes = 60_000;
    let refused = Schema::compile(text.as_bytes(), Edition::Draft04, &options);
    assert!(matches!(
        refused,
        Err(Refusal::Limit {
            limit: Limit::Nodes,
            ..
        })
    ));
}

#[test]
fn large_enums_and_large_sets() {
    let mut values: Vec<_> = (0..50_000).collect();
    let schema = schema(json!({"type": "set", "items": {"type": "int32", "enum": values}}));
    values.extend([7, -1]);
    assert_eq!(
        faults(&validate(&schema, json!(values))),
        ["/50000 set-unique", "/50001 enum-match"]
    );
}

#[test]
fn nested_sets_hash_their_contents_once() {
    let set = json!({"type": "set", "items": {"type": ["int32", reference("S")]}});
    let schema = schema(rooted("S", [("S".into(), set)]));
    let core = json!((0..50_000).collect::<Vec<_>>()).to_string();
    assert!(validate(&schema, nested("[0,", &core, "]", 9_000)).is_valid());
}

/// Values over a small alphabet, so that equal ones are common.
fn small_values() -> impl Strategy<Value = Value> {
    let leaves = prop::sample::select(vec![
        json!(null),
        json!(true),
        json!(0),
        json!(1),
        json!("0"),
        json!("null"),
    ]);
    leaves.prop_recursive(2, 6, 2, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            prop::collection::vec((prop::sample::select(vec!["a", "b"]), inner), 0..3).prop_map(Value::from_iter),
        ]
    })
}

/// Documents made of the spec's own words, in any arrangement.
fn keyword_soup() -> impl Strategy<Value = Value> {
    let keywords = "type $ref $extends $root $offers abstract properties required items values choices selector \
                    tuple enum const additionalProperties A B";
    let words = "object tuple choice set map string A B # #/definitions/A #/definitions/B";
    let leaves = prop_oneof![
        4 => prop::sample::select(words.split(' ').collect::<Vec<_>>()).prop_map(Value::from),
        1 => any::<bool>().prop_map(Value::from),
    ];
    leaves.prop_recursive(4, 40, 5, move |inner| {
        let key = prop_oneof![1 => Just("type"), 3 => prop::sample::select(keywords.split(' ').collect::<Vec<_>>())];
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            4 => prop::collection::vec((key, inner), 0..5).prop_map(Value::from_iter),
        ]
    })
}

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_set_has_an_error_at_each_repeat(values in prop::collection::vec(small_values(), 0..8)) {
        let repeats = (0..values.len()).filter(|&index| values[..index].contains(&values[index]));
        let report = validate(&schema(json!({"type": "set", "items": {"type": "any"}})), json!(values));
        prop_assert_eq!(faults(&report), repeats.map(|index| format!("/{index} set-unique")).collect::<Vec<_>>());
    }

    #[test]
    fn binary_agrees_with_a_strict_decoder(text in "[AQgw/=]{0,9}", groups in 0..20usize) {
        let text = "AAAA".repeat(groups) + &text;
        let canonical = BASE64.decode(text.as_bytes()).is_ok_and(|bytes| BASE64.encode(&bytes) == text);
        prop_assert_eq!(validate(&schema(json!({"type": "binary"})), json!(text)) == Report::default(), canonical);
    }

    #[test]
    fn every_error_in_any_schema_points_at_one_of_its_values(a in keyword_soup(), b in keyword_soup()) {
        let body = rooted("A", [("A".into(), a), ("B".into(), b)]);
        for error in compile(body.clone()).report.errors {
            prop_assert!(body.pointer(&error.path).is_some(), "{}", error);
        }
    }

    #[test]
    fn any_bytes_are_rejected_as_cbor_or_become_json(bytes in prop::collection::vec(any::<u8>(), 0..6)) {
        let checked = schema(json!({"type": "any"})).cbor_to_json(&bytes, &Options::default()).unwrap();
        let is_json = checked.value.is_some_and(|text| serde_json::from_str::<Value>(&text).is_ok());
        prop_assert_eq!(is_json, checked.report.is_valid());
        prop_assert!(checked.report.errors.iter().all(|error| error.requirement.contains("cbor")));
    }
}

//! JSON Structure's companions beyond their fixtures: checks that give no verdict, messages, and hostile input.
//!
//! The large cases have no clock. They are sized so that quadratic or exponential work would not finish.

#![allow(clippy::unwrap_used, clippy::panic)]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use wirecheck_reference::json_structure::{Edition, Schema, gather_neighbours};
use wirecheck_reference::{Checked, Diagnostic, Limit, Limits, Options, Refusal, Report, Setup, Source, find_spec};

/// A pattern that backtracks without end on [`HARD_TEXT`], and that no automaton can run.
const HARD_PATTERN: &str = "(?=a)(a+)+$";
const HARD_TEXT: &str = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!";

fn document(id: &str, mut body: Value) -> String {
    if body.get("$schema").is_none() {
        body["$schema"] = json!("https://json-structure.org/meta/validation/v0/#");
    }
    body["$id"] = json!(format!("https://example.com/{id}"));
    body["name"] = json!("Test");
    body.to_string()
}

fn compile_among(body: Value, catalog: impl IntoIterator<Item = (String, Value)>) -> Result<Checked<Schema>, Refusal> {
    let catalog: Vec<_> = catalog
        .into_iter()
        .map(|(id, body)| Source::new(&id, document(&id, body)))
        .collect();
    Schema::compile_with_catalog(
        document("test", body).as_bytes(),
        Edition::Draft04,
        &catalog,
        &options(),
    )
}

/// Lower limits than the default, so that reaching one is quick.
fn options() -> Options {
    let mut options = Options::default();
    options.limits.max_nodes = 400_000;
    options
}

fn compile(body: Value) -> Checked<Schema> {
    compile_among(body, []).unwrap()
}

fn try_validate(body: Value, instance: &Value) -> Result<Report, Refusal> {
    compile(body)
        .into_result()
        .unwrap()
        .validate(instance.to_string().as_bytes(), &options())
}

fn validate(body: Value, instance: Value) -> Report {
    try_validate(body, &instance).unwrap()
}

/// Each as `path requirement`.
fn cited(diagnostics: &[Diagnostic]) -> Vec<String> {
    let cite = |it: &Diagnostic| format!("{} {}", it.path, it.requirement.trim_start_matches("json-structure."));
    diagnostics.iter().map(cite).collect()
}

/// `valid`, `no verdict`, or the errors.
fn outcome(body: Value, instance: Value) -> String {
    match try_validate(body, &instance) {
        Ok(report) if report.is_valid() => "valid".to_owned(),
        Ok(report) => cited(&report.errors).join(",").trim().to_owned(),
        Err(Refusal::Unchecked { .. }) => "no verdict".to_owned(),
        Err(other) => other.to_string(),
    }
}

fn unchecked<T>(result: Result<T, Refusal>) -> Report {
    match result {
        Err(Refusal::Unchecked { report }) => *report,
        other => panic!("there is a verdict or another refusal: {:?}", other.err()),
    }
}

fn pattern(source: &str) -> Value {
    json!({"type": "string", "pattern": source})
}

fn reference(path: &str) -> Value {
    json!({"type": {"$ref": format!("#/definitions/{path}")}})
}

fn import(id: &str) -> Value {
    json!({"$import": format!("https://example.com/{id}")})
}

#[test]
fn patterns_have_the_meaning_that_ecmascript_gives_them() {
    for (source, matching, other) in [
        (r"(?=.*\d)(?!.*\s).{4,}", "abc1", "ab 1"),
        (r#"(['"]).*\1"#, "'a'", "'a\""),
        (r"(?<quote>x+)-\k<quote>", "xx-xx", "xx-x"),
        (r"(?:(\w)(?!.*\1))+", "abc", "aba"),
        (r"(a)?b\1", "b", "ab"),
        (r"\1(a)", "a", "aa"),
        (r".*(?<!\.tmp)", "a.txt", "a.tmp"),
        (r"\w+(?<=^a\d+)", "a12", "b12"),
        (r"\d\w", "1a", "١é"),
        (r"\s", "\u{FEFF}", "\u{85}"),
        (r"a.", "a\u{85}", "a\u{2028}"),
        (r"^a$", "a", "a\n"),
        (r"(?=a)a\b.", "aé", "ab"),
        (r"[^]|[]", "\n", ""),
        (r"[a&&b][\b]\cJ\0", "&\u{8}\n\0", "c\u{8}\n\0"),
        (r"[\w-.]{,2}\101", "-{,2}A", "-A"),
        (r"x{2,50000}", "xxx", "x"),
    ] {
        assert_eq!(outcome(pattern(source), json!(matching)), "valid", "{source}");
        assert!(
            outcome(pattern(source), json!(other)).starts_with("pattern"),
            "{source}"
        );
    }
}

#[test]
fn a_hostile_pattern_is_judged_or_gives_no_verdict() {
    let long = "a".repeat(20_000);
    for (source, text, expected) in [
        ("(a+)+$", &*format!("{long}!"), "pattern"),
        ("((a{4000000000}){4000000000}){4000000000}", "a", "pattern"),
        (HARD_PATTERN, HARD_TEXT, "no verdict"),
        ("(?:(?=.*x).)*", &format!("{long}x"), "no verdict"),
        (r"(.*)(.*)\1\2x", &long, "no verdict"),
        ("(?<=(a{4000000000}){4000000000})", "a", "no verdict"),
        (r"(?<!\w{0,900000})c", &long, "no verdict"),
        (r"(?:(a)|b)+\1", "ab", "no verdict"),
        (&["(".repeat(5_000), ")".repeat(5_000)].concat(), "", "no verdict"),
        (&long, &long, "no verdict"),
    ] {
        assert_eq!(outcome(pattern(source), json!(text)), expected, "{source:.40}");
    }
    let many = try_validate(
        json!({"type": "array", "items": pattern(HARD_PATTERN)}),
        &json!(vec![HARD_TEXT; 100]),
    );
    assert!(matches!(
        many,
        Err(Refusal::Limit {
            limit: Limit::Steps,
            ..
        })
    ));
}

#[test]
fn a_pattern_that_was_not_run_decides_nothing_around_it() {
    let (hard, string, nothing) = (
        pattern(HARD_PATTERN),
        json!({"type": "string"}),
        json!({"type": "null"}),
    );
    for (body, expected) in [
        (json!({"not": hard}), "no verdict"),
        (json!({"anyOf": [hard, nothing]}), "no verdict"),
        (json!({"anyOf": [hard, string]}), "valid"),
        (json!({"oneOf": [hard, string]}), "no verdict"),
        (json!({"oneOf": [hard, string, string]}), "one-of"),
        (json!({"allOf": [hard, string]}), "no verdict"),
        (json!({"allOf": [hard, nothing]}), "null"),
        (json!({"if": hard, "then": nothing}), "no verdict"),
        (json!({"if": hard, "then": string}), "valid"),
        (json!({"if": hard, "then": nothing, "else": nothing}), "null"),
        (
            json!({"$root": "#/definitions/U", "definitions": {"U": {"type": ["null", {"$ref": "#/definitions/H"}]}, "H": hard}}),
            "no verdict",
        ),
    ] {
        assert_eq!(outcome(body.clone(), json!(HARD_TEXT)), expected, "{body}");
    }
    let map = |keyword: &str, value: Value| json!({"type": "map", "values": string, keyword: value});
    for body in [
        map("has", hard.clone()),
        map("keyNames", hard.clone()),
        map("patternKeys", json!({HARD_PATTERN: nothing})),
    ] {
        assert_eq!(
            outcome(body.clone(), json!({HARD_TEXT: HARD_TEXT})),
            "no verdict",
            "{body}"
        );
    }
    assert_eq!(
        outcome(
            json!({"type": "array", "items": string, "contains": hard}),
            json!([HARD_TEXT])
        ),
        "no verdict"
    );
}

#[test]
fn an_open_point_inside_a_branch_leaves_the_verdict_open() {
    let short = json!({"type": "string", "maxLength": 1});
    let accepted = validate(json!({"not": short}), json!("ab"));
    assert_eq!(cited(&accepted.warnings), [" ruling.max-length"]);
    assert_eq!(
        outcome(json!({"not": {"type": "decimal"}}), json!("1")),
        "ruling.decimal-fraction"
    );
    assert_eq!(
        outcome(json!({"oneOf": [{"type": "decimal"}, {"type": "string"}]}), json!("1")),
        "ruling.decimal-fraction"
    );
    assert_eq!(
        outcome(json!({"if": short, "else": {"type": "null"}}), json!("ab")),
        "ruling.max-length"
    );
    assert_eq!(
        validate(json!({"anyOf": [short, {"type": "string"}]}), json!("ab")),
        Report::default()
    );
}

#[test]
fn an_error_under_one_of_leads_with_the_closest_branch() {
    let shape = |tag: &str, size: &str| {
        let properties = json!({"kind": {"type": "string", "const": tag}, size: {"type": "int32", "minimum": 1}});
        json!({"type": "object", "properties": properties, "required": ["kind", size]})
    };
    let body = json!({"oneOf": [{"type": "null"}, shape("circle", "radius"), shape("square", "side")]});
    for (instance, start, branch) in [
        (
            json!({"kind": "square", "side": 0}),
            r#"at "/side", 0 is not at least the minimum of 1"#,
            "oneOf/2",
        ),
        (
            json!({"kind": "square", "radius": 3}),
            r#"missing required property "side""#,
            "oneOf/2",
        ),
        (json!({"radius": 3}), r#"missing required property "kind""#, "oneOf/1"),
    ] {
        let report = validate(body.clone(), instance);
        assert_eq!(cited(&report.errors), [" one-of"]);
        assert!(
            report.errors[0].message.starts_with(start) && report.errors[0].message.contains(branch),
            "{report}"
        );
    }
}

#[test]
fn a_near_miss_gets_one_diagnostic_with_a_hint() {
    let string = json!({"type": "string"});
    let closed = json!({"type": "object", "properties": {"colour": string}, "required": ["colour"], "additionalProperties": false});
    let choice = json!({"type": "choice", "choices": {"letter": string, "parcel": string}});
    let library = json!({"$root": "#/definitions/Adress", "definitions": {"Post": {"Address": string}}});
    let extended = "https://json-structure.org/meta/extended/v0/#";
    for (report, hint) in [
        (compile(json!({"type": "strnig"})).report, "string"),
        (compile(json!({"type": "bool"})).report, "boolean"),
        (compile(json!({"type": "string", "maxLenght": 3})).report, "maxLength"),
        (compile(json!({"type": "string", "format": "e-mail"})).report, "email"),
        (
            compile(json!({"type": "object", "properties": {"colour": string}, "required": ["color"]})).report,
            "colour",
        ),
        (
            compile(json!({"$schema": extended, "$uses": ["JSONStructureUnit"], "type": "null"})).report,
            "JSONStructureUnits",
        ),
        (compile(library).report, "#/definitions/Post/Address"),
        (validate(closed, json!({"color": "red"})), "colour"),
        (
            validate(json!({"type": "string", "enum": ["sand", "clay"]}), json!("caly")),
            "clay",
        ),
        (validate(choice, json!({"parcle": "x"})), "parcel"),
    ] {
        let all = [report.errors, report.warnings].concat();
        assert!(
            matches!(&all[..], [only] if only.message.ends_with(&format!("did you mean \"{hint}\"?"))),
            "{all:?}"
        );
    }
}

#[test]
fn two_branches_that_find_one_error_report_it_once() {
    let object = |name: &str| json!({"type": "object", "properties": {name: {"type": "null"}}});
    assert_eq!(
        outcome(json!({"allOf": [object("a"), object("b")]}), json!(7)),
        "object"
    );
}

#[test]
fn a_check_that_is_left_out_is_noted() {
    let text = document("test", json!({"type": "int8", "minimum": 1}));
    let older = Schema::compile(text.as_bytes(), Edition::March2025, &options())
        .unwrap()
        .value
        .unwrap();
    assert!(!older.validate(b"0", &options()).unwrap().is_complete());

    let related = json!({
        "$schema": "https://json-structure.org/meta/relations/v0/#", "$uses": ["JSONStructureRelations"],
        "type": "object", "properties": {"id": {"type": "int32"}}, "additionalProperties": false, "relations": {"owner": {}}
    });
    let report = validate(related, json!({"id": 1, "owner": {"identity": 2}}));
    assert!(report.is_valid() && !report.is_complete());

    let declined = json!({"$schema": "https://json-structure.org/meta/extended/v0/#", "type": "int8", "minimum": 1, "maximum": 2, "unit": "m"});
    let report = validate(declined, json!(0));
    assert!(report.is_complete());
    assert_eq!(
        cited(&report.warnings),
        ["/maximum validation-enabled", "/unit units-enabled"]
    );
}

#[test]
fn branches_that_double_in_the_schema() {
    for (keyword, expected) in [("allOf", "null"), ("anyOf", "any-of"), ("oneOf", "one-of")] {
        let level = |n: usize| {
            let next = reference(&format!("T{}", n + 1));
            let twice_negated = json!({"type": "any", "not": {"type": "any", "not": next}});
            let branches = if keyword == "allOf" {
                json!([next, next])
            } else {
                json!([next, twice_negated])
            };
            (
                format!("T{n}"),
                if n == 500 {
                    json!({"type": "null"})
                } else {
                    json!({"type": "any", keyword: branches})
                },
            )
        };
        let body = json!({"$root": "#/definitions/T0", "definitions": Value::from_iter((0..=500).map(level))});
        assert_eq!(outcome(body, json!(0)), expected);
    }
}

#[test]
fn a_base_may_list_the_types_that_extend_it() {
    let kind = |name: &str| json!({"type": "object", "$extends": "#/definitions/Pet", "properties": {name: {"type": "null"}}, "required": [name]});
    let pet = json!({"type": "object", "abstract": true, "properties": {"age": {"type": "int8"}}, "oneOf": [reference("Cat"), reference("Dog")]});
    let body =
        json!({"$root": "#/definitions/Cat", "definitions": {"Pet": pet, "Cat": kind("purrs"), "Dog": kind("barks")}});
    assert_eq!(outcome(body.clone(), json!({"purrs": null})), "valid");
    assert_eq!(outcome(body, json!({"purrs": null, "barks": null})), "one-of");
}

#[test]
fn many_unique_items() {
    let items: Vec<_> = (0..90_000).chain([7]).collect();
    assert_eq!(
        outcome(
            json!({"type": "array", "items": {"type": "any"}, "uniqueItems": true}),
            json!(items)
        ),
        "/90000 unique-items"
    );
}

#[test]
fn multiples_of_any_size_are_exact() {
    let sevens = "7".repeat(40);
    for (divisor, value, expected) in [
        (format!("{sevens}.0"), format!("{}.0", sevens.repeat(50)), "valid"),
        (
            format!("{sevens}.0"),
            format!("{}7.0", sevens.repeat(50)),
            "multiple-of",
        ),
        (
            "1180591620717411303424.0".to_owned(),
            format!("1{}.0", "0".repeat(70)),
            "valid",
        ),
        (
            "1180591620717411303424.0".to_owned(),
            format!("1{}.0", "0".repeat(69)),
            "multiple-of",
        ),
    ] {
        assert_eq!(
            outcome(json!({"type": "decimal", "multipleOf": divisor}), json!(value)),
            expected
        );
    }
}

#[test]
fn a_missing_import_gives_no_verdict_and_is_named() {
    let body = json!({"$root": "#/definitions/N/M/Thing", "definitions": {"N": import("near")}});
    let near = ("near".to_owned(), json!({"definitions": {"M": import("far")}}));
    for (catalog, wanted) in [
        (vec![], "https://example.com/near"),
        (vec![near], "https://example.com/far"),
    ] {
        let report = unchecked(compile_among(body.clone(), catalog));
        assert_eq!(cited(&report.unchecked), ["/definitions/N/$import import-retrieval"]);
        assert!(report.unchecked[0].message.contains(wanted));
    }
    let elsewhere = json!({"$root": "#/definitions/Thing", "definitions": {"N": import("near")}});
    assert_eq!(cited(&compile(elsewhere).report.errors), ["/$root root-pointer"]);
}

#[test]
fn two_documents_with_one_id_give_no_verdict_unless_they_are_the_same() {
    let library = |name: &str| ("lib".to_owned(), json!({"definitions": {"T": {"type": name}}}));
    assert!(
        compile_among(import("lib"), [library("null"), library("null")])
            .unwrap()
            .report
            .is_valid()
    );
    assert_eq!(
        unchecked(compile_among(import("lib"), [library("null"), library("string")]))
            .unchecked
            .len(),
        1
    );
}

#[test]
fn diamonds_of_imports_are_compiled_once_unless_they_are_shadowed() {
    const LEVELS: usize = 100;
    let diamonds = |shadowed: bool| {
        let level = move |n: usize| {
            let mut next = if n == LEVELS {
                json!({})
            } else {
                import(&format!("d{}", n + 1))
            };
            if shadowed {
                next["T"] = json!({"type": "null"});
            }
            (
                format!("d{n}"),
                json!({"definitions": {"L": next, "R": next, "T": {"type": "int8"}}}),
            )
        };
        let mut body = import("d0");
        body["$root"] = json!(format!("#/definitions/{}T", "L/R/".repeat(LEVELS / 2)));
        compile_among(body, (0..=LEVELS).map(level))
    };
    let schema = diamonds(false).unwrap().into_result().unwrap();
    assert_eq!(cited(&schema.validate(b"128", &options()).unwrap().errors), [" int8"]);
    assert!(matches!(diamonds(true), Err(Refusal::Limit { .. })));
}

#[test]
fn a_long_ring_of_imports_is_one_error() {
    let link = |n: usize| {
        (
            format!("d{n}"),
            json!({"definitions": {"N": import(&format!("d{}", (n + 1) % 2_000))}}),
        )
    };
    let report = compile_among(import("d0"), (0..2_000).map(link)).unwrap().report;
    assert_eq!(cited(&report.errors), ["/$import ruling.import-cycle"]);
}

#[test]
fn relative_imports_come_from_the_caller() {
    let schema = document(
        "test",
        json!({"$root": "#/definitions/T", "$importdefs": "./lib/a.json", "definitions": {"X": {"$import": "/etc/x"}}}),
    );
    let mut asked = Vec::new();
    let read = |path: &str| {
        asked.push(path.to_owned());
        let body = match path {
            "lib/a.json" => json!({"$importdefs": "../../b.json"}),
            _ => json!({"definitions": {"T": {"type": "int8"}}}),
        };
        Some(document(path, body).into_bytes())
    };
    let mut setup = Setup::default();
    setup.neighbours = gather_neighbours(schema.as_bytes(), &Limits::default(), read).unwrap();
    assert_eq!(asked, ["lib/a.json", "../b.json"]);
    setup.catalog = Some(vec![Source::new("x", document("etc/x", json!({"definitions": {}})))]);
    setup.schema = Some(Source::new("schema", schema));
    let checker = find_spec("json-structure@04").unwrap().prepare(&setup).unwrap();
    assert_eq!(
        cited(&checker.run("validate", b"128").unwrap().report.errors),
        [" int8"]
    );
}

/// Branches over `null`, `boolean` and `string`, each with the set of those three that it takes, as bits.
fn compositions() -> impl Strategy<Value = (Value, u8)> {
    let leaves =
        [("null", 1), ("boolean", 2), ("string", 4), ("any", 7)].map(|(name, set)| (json!({"type": name}), set));
    prop::sample::select(leaves.to_vec()).prop_recursive(4, 40, 3, |inner| {
        (0..5, inner.clone(), inner.clone(), inner).prop_map(|(keyword, (a, x), (b, y), (c, z))| match keyword {
            0 => (json!({"type": "any", "allOf": [a, b, c]}), x & y & z),
            1 => (json!({"type": "any", "anyOf": [a, b, c]}), x | y | z),
            2 => (json!({"type": "any", "oneOf": [a, b, c]}), (x ^ y ^ z) & !(x & y & z)),
            3 => (json!({"type": "any", "not": a}), !x & 7),
            _ => (
                json!({"type": "any", "if": a, "then": b, "else": c}),
                (x & y) | (!x & z),
            ),
        })
    })
}

/// Schemas made of the companions' own words, in any arrangement.
fn keyword_soup() -> impl Strategy<Value = Value> {
    let keywords = "$ref $extends abstract properties required items values enum allOf oneOf not if then contains has \
                    minimum multipleOf minItems pattern patternKeys keyNames dependentRequired default altnames altenums \
                    json unit $import A";
    let words = "object array map any string decimal 1 ( A #/definitions/A #/definitions/B";
    let leaves = prop_oneof![
        4 => prop::sample::select(words.split(' ').collect::<Vec<_>>()).prop_map(Value::from),
        1 => (-1..3).prop_map(Value::from),
    ];
    leaves.prop_recursive(4, 40, 5, move |inner| {
        let key = prop_oneof![1 => Just("type"), 3 => prop::sample::select(keywords.split(' ').collect::<Vec<_>>())];
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            4 => prop::collection::vec((key, inner), 0..5).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn composition_is_boolean_logic((body, set) in compositions()) {
        for (bit, instance) in [(1, json!(null)), (2, json!(true)), (4, json!("x"))] {
            prop_assert_eq!(validate(body.clone(), instance).is_valid(), set & bit != 0);
        }
    }

    #[test]
    fn bounds_and_multiples_agree_with_integers(base in any::<i64>(), offset in -2..=2_i128, divisor in 1..400_i128) {
        let (bound, value) = (i128::from(base) << 40, (i128::from(base) << 40) + offset);
        let body = json!({"type": "int128", "exclusiveMinimum": bound.to_string(), "multipleOf": divisor.to_string()});
        let errors = validate(body, json!(value.to_string())).errors.len();
        prop_assert_eq!(errors, usize::from(value <= bound) + usize::from(value % divisor != 0));
    }

    #[test]
    fn every_error_in_any_schema_points_at_one_of_its_values(a in keyword_soup(), b in keyword_soup()) {
        let body = json!({"$root": "#/definitions/A", "definitions": {"A": a, "B": b}});
        for error in compile_among(body.clone(), []).map(|checked| checked.report.errors).unwrap_or_default() {
            prop_assert!(body.pointer(&error.path).is_some(), "{}", error);
        }
    }
}

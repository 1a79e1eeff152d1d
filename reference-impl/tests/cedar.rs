//! The CEDAR library: what fixtures cannot show.

#[path = "cedar/budgets.rs"]
mod budgets;
#[path = "cedar/messages.rs"]
mod messages;
#[path = "cedar/patterns.rs"]
mod patterns;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use regex::Regex;
use serde_json::{Value, json};
use wirecheck_reference::cedar::{Codec, Count, Edition, Node, Object};
use wirecheck_reference::{Diagnostic, Limit, Options, Refusal, Report, Source, find_spec};

fn artifact(kind: &str, id: &str, rest: Value) -> Value {
    let (on, by) = ("2026-01-31T09:30:00Z", "urn:ex:lab");
    let lifecycle = json!({"createdOn": on, "createdBy": by, "modifiedOn": on, "modifiedBy": by});
    merged(
        json!({"kind": kind, "id": id, "modelVersion": "2.0.0", "metadata": {"lifecycle": lifecycle}}),
        rest,
    )
}

fn merged(mut base: Value, rest: Value) -> Value {
    if let (Some(base), Value::Object(rest)) = (base.as_object_mut(), rest) {
        base.extend(rest);
    }
    base
}

fn template(id: &str, members: impl Into<Value>) -> Value {
    let (versioning, title) = (
        json!({"version": "1.0.0", "status": "draft"}),
        json!([{"value": "T", "lang": "en"}]),
    );
    artifact(
        "Template",
        id,
        json!({"versioning": versioning, "title": title, "members": members.into()}),
    )
}

fn text_field(id: &str, spec: Value) -> Value {
    let (versioning, prompt) = (
        json!({"version": "1.0.0", "status": "draft"}),
        json!([{"value": "F", "lang": "en"}]),
    );
    let spec = merged(json!({"kind": "TextFieldSpec"}), spec);
    artifact(
        "TextField",
        id,
        json!({"versioning": versioning, "prompt": prompt, "fieldSpec": spec}),
    )
}

fn embed(kind: &str, key: &str, id: &str) -> Value {
    json!({"kind": format!("Embedded{kind}"), "key": key, "artifactRef": id})
}

fn instance(template: &str, entries: impl Into<Value>) -> Value {
    artifact(
        "TemplateInstance",
        "urn:ex:record",
        json!({"templateRef": template, "entries": entries.into()}),
    )
}

fn entry(key: &str, kind: &str, value: &str) -> Value {
    json!({"kind": "FieldEntry", "key": key, "values": [{"kind": kind, "value": value}]})
}

fn codec() -> Codec {
    Codec::new(Edition::July2026, Options::default())
}

/// The files are called `0.json`, `1.json` and so on.
fn sources(artifacts: &[Value]) -> Vec<Source> {
    artifacts
        .iter()
        .enumerate()
        .map(|(index, it)| Source::new(format!("{index}.json"), it.to_string()))
        .collect()
}

#[allow(clippy::unwrap_used)]
fn with_catalog(artifacts: &[Value]) -> Codec {
    codec().with_catalog(&sources(artifacts)).unwrap()
}

#[allow(clippy::unwrap_used)]
fn validate(codec: &Codec, document: &Value) -> Report {
    codec.validate(document.to_string().as_bytes()).unwrap()
}

fn cited(diagnostics: &[Diagnostic]) -> Vec<(&str, &str)> {
    diagnostics
        .iter()
        .map(|found| (found.requirement, found.path.as_str()))
        .collect()
}

fn with_cardinality(min: &str) -> String {
    let member = merged(
        embed("TextField", "a", "urn:ex:a"),
        json!({"cardinality": {"min": "HOLE"}}),
    );
    template("urn:ex:t", [member]).to_string().replace("\"HOLE\"", min)
}

mod values {
    use super::*;

    #[test]
    fn decoding_normalises_and_drops_what_carries_no_meaning() {
        let mut document = template("urn:ex:t", json!([]));
        document["title"][0] = json!({"value": "e\u{301}", "lang": "fr", "_note": null});
        document["metadata"]["altLabels"] = json!([]);
        let decoded = codec().decode(document.to_string().as_bytes()).unwrap();
        assert_eq!(cited(&decoded.report.warnings), [("cedar.nfc-input", "/title/0/value")]);
        let decoded = decoded.value.unwrap();
        assert_eq!(decoded.kind(), Some("Template"));
        assert_eq!(
            decoded.get("title"),
            Some(&[Object::new().with("lang", "fr").with("value", "é")].into())
        );
        assert_eq!(decoded.pointer("/metadata/altLabels"), None);
        assert_eq!(decoded.get("members").and_then(Node::as_list), Some(&[][..]));
    }

    #[test]
    fn a_built_value_is_written_in_nfc_without_extensions() {
        let (on, by) = ("2026-01-31T09:30:00Z", "urn:ex:lab");
        let lifecycle = Object::new()
            .with("createdOn", on)
            .with("createdBy", by)
            .with("modifiedOn", on)
            .with("modifiedBy", by);
        let built = Object::tagged("RichTextComponent")
            .with("html", "e\u{301}")
            .with("_hash", 7)
            .with(
                "metadata",
                Object::new()
                    .with("lifecycle", lifecycle)
                    .with("annotations", Vec::<Node>::new()),
            )
            .with("modelVersion", "2.0.0")
            .with("id", "urn:ex:note");
        let text = codec().encode(&built).unwrap().into_result().unwrap();
        assert!(
            text.starts_with("{\n  \"kind\": \"RichTextComponent\",\n  \"id\": \"urn:ex:note\",\n"),
            "{text}"
        );
        let expected = artifact("RichTextComponent", "urn:ex:note", json!({"html": "é"}));
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), expected);
    }

    #[test]
    fn the_encoder_refuses_a_broken_value_with_all_four_fields() {
        let mut value = codec()
            .decode(with_cardinality("1").as_bytes())
            .unwrap()
            .into_result()
            .unwrap();
        value.insert("id", "no scheme");
        value.insert("a/b", true);
        value.remove("title");
        *value.pointer_mut("/members/0/key").unwrap() = Count::from_digits("9007199254740992").unwrap().into();
        value
            .pointer_mut("/members/0/cardinality")
            .and_then(Node::as_object_mut)
            .unwrap()
            .insert("max", 0);
        let encoded = codec().encode(&value).unwrap();
        assert_eq!(encoded.value, None);
        let errors = &encoded.report.errors;
        let found: Vec<_> = errors
            .iter()
            .map(|it| (it.category.as_str(), &*it.path, &*it.production))
            .collect();
        let expected = [
            ("wireShape", "", "Template"),
            ("lexical", "/id", "TemplateId"),
            ("wireShape", "/members/0/key", "EmbeddedArtifactKey"),
            ("structural", "/members/0/cardinality", "Cardinality"),
            ("wireShape", "/a~1b", "Template"),
        ];
        assert_eq!(found, expected);
        assert!(
            errors
                .iter()
                .all(|error| error.location.is_none() && !error.message.is_empty())
        );
    }

    #[test]
    fn counts_are_written_in_their_one_right_form() {
        for (spelled, written) in [
            ("9007199254740991", json!(9_007_199_254_740_991_u64)),
            ("9007199254740992", json!("9007199254740992")),
            (
                "\"123456789012345678901234567890\"",
                json!("123456789012345678901234567890"),
            ),
            ("1.5e20", json!("150000000000000000000")),
            ("\"7\"", json!(7)),
            ("-0.0", json!(0)),
            ("12e2", json!(1200)),
        ] {
            let value = codec()
                .decode(with_cardinality(spelled).as_bytes())
                .unwrap()
                .into_result()
                .unwrap();
            let text: Value = serde_json::from_str(&codec().encode(&value).unwrap().value.unwrap()).unwrap();
            assert_eq!(text["members"][0]["cardinality"]["min"], written, "{spelled}");
        }
    }

    #[test]
    fn a_huge_exponent_is_not_spelled_out() {
        let refusal = codec()
            .decode(with_cardinality("1e999999999999").as_bytes())
            .unwrap_err();
        assert!(
            matches!(
                refusal,
                Refusal::Limit {
                    limit: Limit::NumberLength,
                    ..
                }
            ),
            "{refusal}"
        );
    }

    #[test]
    fn fail_fast_gives_one_of_the_collected_errors() {
        let document = template(
            "bad id",
            [embed("TextField", "1", "urn:ex:a"), embed("TextField", "2", "urn:ex:a")],
        );
        let mut options = Options::default();
        options.fail_fast = true;
        let first = validate(&Codec::new(Edition::July2026, options), &document).errors;
        let all = validate(&codec(), &document).errors;
        assert_eq!((first.len(), all.len()), (1, 3));
        assert!(all.contains(&first[0]));
    }

    #[test]
    fn neither_value_of_a_repeated_name_is_judged() {
        let report = codec()
            .validate(with_cardinality(r#"-1, "min": 1"#).as_bytes())
            .unwrap();
        assert_eq!(
            cited(&report.errors),
            [("json.ruling.duplicate-names", "/members/0/cardinality/min")]
        );
    }

    #[test]
    fn a_name_of_the_other_edition_says_so() {
        let report = validate(&Codec::default(), &instance("urn:ex:t", json!([])));
        assert!(
            report
                .errors
                .iter()
                .any(|error| error.message.contains("\"entries\" (of cedar@2026-07)")),
            "{report:?}"
        );
    }

    #[test]
    fn any_depth_can_be_decoded_cloned_compared_encoded_and_dropped() {
        const DEPTH: usize = 9_000;
        let nested = r#"{"kind":"AttributeValue","name":"n","value":"#.repeat(DEPTH)
            + r#"{"kind":"BooleanValue","value":true}"#
            + &"}".repeat(DEPTH);
        let entries = json!([{"kind": "FieldEntry", "key": "a", "values": ["HOLE"]}]);
        let document = instance("urn:ex:t", entries).to_string().replace("\"HOLE\"", &nested);
        let on_a_small_stack = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
            let value = codec().decode(document.as_bytes()).unwrap().into_result().unwrap();
            assert!(value.clone() == value);
            assert_eq!(format!("{value:?}").matches("AttributeValue").count(), DEPTH);
            let text = codec().encode(&value).unwrap().into_result().unwrap();
            find_spec("cedar@2026-07")
                .unwrap()
                .compare("encode", document.as_bytes(), None, text.as_bytes())
                .unwrap();
        });
        on_a_small_stack.unwrap().join().unwrap();
    }

    #[test]
    fn a_value_nested_past_the_limit_is_refused() {
        let nested = (0..100_000).fold(Node::from(true), |inner, _| [inner].into());
        let refusal = codec()
            .encode(&Object::tagged("Template").with("title", nested))
            .unwrap_err();
        assert!(
            matches!(
                refusal,
                Refusal::Limit {
                    limit: Limit::Depth,
                    ..
                }
            ),
            "{refusal}"
        );
    }
}

mod catalogs {
    use super::*;

    fn form() -> [Value; 2] {
        [
            template("urn:ex:t", [embed("TextField", "a", "urn:ex:a")]),
            text_field("urn:ex:a", json!({"maxLength": 3})),
        ]
    }

    #[test]
    fn only_templates_and_instances_note_the_lack_of_one() {
        let [template, field] = form();
        let documents = [template, instance("urn:ex:t", json!([])), field];
        assert_eq!(
            documents.each_ref().map(|it| validate(&codec(), it).notes.len()),
            [1, 1, 0]
        );
        assert_eq!(
            documents
                .each_ref()
                .map(|it| validate(&with_catalog(&form()), it).notes.len()),
            [0, 0, 0]
        );
    }

    #[test]
    fn unrelated_files_do_no_harm_until_a_reference_dangles() {
        let clutter = [
            text_field("urn:ex:other", json!({"minLength": -1})),
            instance("urn:ex:x", 1),
            instance("y", 2),
        ];
        let mut files = sources(&[form().as_slice(), &clutter, &form()].concat());
        files.push(Source::new("torn.json", "{\n\"id\": "));
        let codec = codec().with_catalog(&files).unwrap();
        assert_eq!(
            validate(&codec, &instance("urn:ex:t", [entry("a", "TextValue", "abc")])),
            Report::default()
        );

        let report = validate(&codec, &instance("urn:ex:gone", json!([])));
        assert_eq!(cited(&report.errors), [("cedar.template-resolves", "/templateRef")]);
        assert!(report.errors[0].message.contains("urn:ex:gone"));
        assert!(report.notes[0].contains("torn.json (line 2: "), "{:?}", report.notes);
    }

    #[test]
    fn a_duplicate_id_names_both_files() {
        let twins = sources(&[
            text_field("urn:ex:a", json!({})),
            text_field("urn:ex:a", json!({"maxLength": 3})),
        ]);
        let Err(Refusal::Setup { name, report }) = codec().with_catalog(&twins) else {
            panic!("it was accepted")
        };
        assert_eq!((&*name, &*report.errors[0].path), ("1.json", "/id"));
        assert!(
            report.errors[0]
                .message
                .starts_with("duplicate id \"urn:ex:a\": 0.json")
        );
    }

    #[test]
    fn errors_in_referenced_artifacts_follow_once_each_with_their_source() {
        let members = [("a", "urn:ex:a"), ("b", "urn:ex:a"), ("c", "urn:ex:gone")];
        let codec = with_catalog(&[
            template("urn:ex:outer", [embed("Template", "inner", "urn:ex:inner")]),
            template("urn:ex:inner", members.map(|(key, id)| embed("TextField", key, id))),
            text_field("urn:ex:a", json!({"minLength": 4, "maxLength": 3})),
        ]);
        let report = validate(&codec, &instance("urn:ex:outer", [entry("stray", "TextValue", "")]));
        let found: Vec<_> = report
            .errors
            .iter()
            .map(|it| (it.source.as_deref(), it.requirement, &*it.path))
            .collect();
        let expected = [
            (None, "cedar.referenced-artifact", "/templateRef"),
            (Some("1.json"), "cedar.reference-resolves", "/members/2/artifactRef"),
            (Some("2.json"), "cedar.length-order", "/fieldSpec/minLength"),
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn an_open_fault_stays_open_through_a_reference() {
        let [template, _] = form();
        let spec = json!({"minLength": 2, "defaultValue": {"kind": "TextValue", "value": "🌱"}});
        let report = validate(&with_catalog(&[text_field("urn:ex:a", spec)]), &template);
        assert_eq!(
            cited(&report.errors)[0],
            ("cedar.ruling.length-unit", "/members/0/artifactRef")
        );
        assert!(report.is_open());
    }

    #[test]
    fn a_document_stands_for_its_namesake() {
        let link = |id, inner| template(id, [embed("Template", "inner", inner)]);
        let old = [
            template("urn:ex:c", json!([])),
            link("urn:ex:b", "urn:ex:c"),
            link("urn:ex:a", "urn:ex:b"),
        ];
        let codec = with_catalog(&[old.as_slice(), &[template("urn:ex:d", json!([]))]].concat());
        for unchanged in old
            .iter()
            .chain([&link("urn:ex:c", "urn:ex:d"), &link("urn:ex:d", "urn:ex:a")])
        {
            assert_eq!(validate(&codec, unchanged), Report::default());
        }
        for inner in ["urn:ex:a", "urn:ex:c"] {
            let report = validate(&codec, &link("urn:ex:c", inner));
            assert_eq!(
                cited(&report.errors),
                [("cedar.ruling.template-cycle", "/members/0/artifactRef")]
            );
        }
    }

    /// Each template embeds the next twice, so there are 2^3000 paths to the last.
    #[test]
    fn a_long_doubling_chain_is_walked_once() {
        let id = |level| format!("urn:ex:{level}");
        let twice = |level, inner| template(&id(level), ["l", "r"].map(|key| embed("Template", key, &id(inner))));
        let mut chain: Vec<_> = (0..3000).map(|level| twice(level, level + 1)).collect();
        for (last, expected) in [
            (template(&id(3000), json!([])), vec![]),
            (twice(3000, 1500), vec!["cedar.ruling.template-cycle"]),
            (
                template(&id(3000), 7),
                vec!["cedar.referenced-artifact", "cedar.json-type"],
            ),
        ] {
            chain.truncate(3000);
            chain.push(last);
            let report = validate(&with_catalog(&chain), &instance(&id(0), json!([])));
            assert_eq!(
                report.errors.iter().map(|error| error.requirement).collect::<Vec<_>>(),
                expected
            );
        }
    }

    /// There are 25 million absences.
    #[test]
    fn absences_are_not_sought_past_the_error_limit() {
        let required = |n| {
            merged(
                embed("TextField", &format!("k{n}"), "urn:ex:a"),
                json!({"valueRequirement": "required"}),
            )
        };
        let many = merged(
            embed("Template", "row", "urn:ex:row"),
            json!({"cardinality": {"min": 0}}),
        );
        let codec = with_catalog(&[
            text_field("urn:ex:a", json!({})),
            template("urn:ex:row", (0..5000).map(required).collect::<Value>()),
            template("urn:ex:t", [many]),
        ]);
        let rows = vec![json!({"kind": "TemplateEntry", "key": "row", "entries": []}); 5000];
        let report = validate(&codec, &instance("urn:ex:t", rows));
        assert_eq!(
            (report.errors.len(), report.omitted),
            (Options::default().limits.max_errors, 1)
        );
    }
}

mod round_trips {
    use super::*;

    fn judge(input: &str, output: &str) -> Result<(), String> {
        let spec = find_spec("cedar@2026-07").ok_or("no such spec")?;
        spec.compare("encode", input.as_bytes(), None, output.as_bytes())
            .map_err(|mismatch| mismatch.reason)
    }

    #[test]
    fn only_meaning_must_survive() {
        let input = with_cardinality("1").replace("\"T\"", "\"é\"");
        for (from, to, reason) in [
            (r#""key":"a""#, r#" "k\u0065y" : "\u0061", "$sum": [null] "#, None),
            (r#""lifecycle""#, r#""annotations":[],"lifecycle""#, None),
            (
                r#""key":"a""#,
                r#""key":"a","key":"a""#,
                Some("the output has the member /members/0/key twice"),
            ),
            (
                r#""key":"a""#,
                r#""key":"a","visibility":null"#,
                Some("the output adds /members/0/visibility"),
            ),
            (r#""title""#, r#""header":[],"title""#, Some("the output adds /header")),
            (r#""key":"a""#, r#""_key":"a""#, Some("the output lacks /members/0/key")),
            (r#""en""#, r#""EN""#, Some(r#""en" became "EN" at "/title/0/lang""#)),
            ("é", "e\u{301}", Some(r#"the output is not in NFC at "/title/0/value""#)),
            (
                r#""title":["#,
                r#""title":[1,"#,
                Some(r#"1 elements became 2 at "/title""#),
            ),
        ] {
            assert!(input.contains(from), "{from}");
            assert_eq!(judge(&input, &input.replace(from, to)).err().as_deref(), reason, "{to}");
        }
    }

    #[test]
    fn text_must_be_normalised_and_a_required_array_kept() {
        let composed = template("urn:ex:é", json!([])).to_string();
        let decomposed = composed.replace('é', "e\u{301}");
        assert_eq!(judge(&decomposed, &composed), Ok(()));
        assert!(judge(&decomposed, &decomposed).is_err());
        assert!(judge(&composed, &composed.replace("\"members\"", "\"_members\"")).is_err());
        assert!(judge(&composed, "").is_err_and(|reason| reason.starts_with("the output is not JSON")));
    }

    #[test]
    fn a_mismatch_says_what_kind_it_is() {
        use wirecheck_model::OutputFault::{Added, Changed, Invalid, Lost, Unreadable};
        let input = with_cardinality("1").replace("\"T\"", "\"é\"");
        let spec = find_spec("cedar@2026-07").unwrap();
        for (from, to, expected) in [
            ("{", "", Unreadable),
            ("\"title", "\"_title", Lost { path: "/title".into() }),
            ("\"title", "\"footer\":1,\"title", Added { path: "/footer".into() }),
            (
                ":1}",
                ":2}",
                Changed {
                    path: "/members/0/cardinality/min".into(),
                    what: "count".into(),
                },
            ),
            (
                "é",
                "e\u{301}",
                Invalid {
                    requirement: "cedar.nfc-output".into(),
                },
            ),
        ] {
            let mismatch = spec.compare("encode", input.as_bytes(), None, input.replacen(from, to, 1).as_bytes());
            assert_eq!(mismatch.unwrap_err().fault, expected);
        }
    }

    #[test]
    fn counts_compare_by_value_where_two_forms_conform() {
        for (input, output, same) in [
            ("9007199254740993", "\"9007199254740993\"", true),
            ("\"9007199254740993\"", "9007199254740993", true),
            ("9007199254740993", "9007199254740992", false),
            ("\"7\"", "7", true),
            ("\"7\"", "\"7\"", true),
            ("7", "\"7\"", false),
            ("7", "7.0", false),
            ("7", "8", false),
        ] {
            assert_eq!(
                judge(&with_cardinality(input), &with_cardinality(output)).is_ok(),
                same,
                "{input} to {output}"
            );
        }
    }
}

/// Each hand-written or borrowed parser against the grammar that it implements, restated as a regex.
mod lexical_forms {
    use super::*;

    /// Tries the `seeds`, each with up to three `pieces` spliced in, in the document that `host` makes.
    #[allow(clippy::unwrap_used)]
    fn agrees(grammar: &str, seeds: &'static [&str], pieces: &'static [&str], host: impl Fn(&str) -> Value) {
        let grammar = Regex::new(&format!("(?-u)^(?:{grammar})$")).unwrap();
        let edit = (any::<prop::sample::Index>(), 0..3_usize, prop::sample::select(pieces));
        let config = Config {
            cases: 1500,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Config::default()
        };
        proptest!(config, |(seed in prop::sample::select(seeds), edits in prop::collection::vec(edit, 0..4))| {
            let mut text: Vec<char> = seed.chars().collect();
            for (place, removed, piece) in edits {
                let start = place.index(text.len() + 1);
                text.splice(start..(start + removed).min(text.len()), piece.chars());
            }
            let text = String::from_iter(text);
            prop_assert_eq!(validate(&codec(), &host(&text)).is_valid(), grammar.is_match(&text), "{}", text);
        });
    }

    fn value(kind: &'static str) -> impl Fn(&str) -> Value {
        move |text| instance("urn:ex:t", [entry("a", kind, text)])
    }

    #[test]
    fn language_tags() {
        let private = "x(-[a-z0-9]{1,8})+";
        let grammar = format!(
            "(?i)([a-z]{{2,3}}(-[a-z]{{3}}){{0,3}}|[a-z]{{4,8}})(-[a-z]{{4}})?(-([a-z]{{2}}|[0-9]{{3}}))?\
             (-([a-z0-9]{{5,8}}|[0-9][a-z0-9]{{3}}))*(-[a-wyz0-9](-[a-z0-9]{{2,8}})+)*(-{private})?|{private}|i-navajo"
        );
        let seeds = &[
            "en",
            "zh-yue-Hant-HK",
            "sl-rozaj-1994-u-co-trad-x-a",
            "x-soil",
            "es-419",
            "i-navajo",
            "de-a-bb-t-cc",
        ];
        agrees(
            &grammar,
            seeds,
            &["", "-", "-x", "X", "a", "1", "-abc", "-abcd", "abcde", "-a-", "é", "_"],
            value("LanguageValue"),
        );
    }

    #[test]
    fn semantic_versions() {
        let (number, word) = ("(0|[1-9][0-9]*)", "[0-9A-Za-z-]+");
        let part = format!("({number}|[0-9]*[A-Za-z-][0-9A-Za-z-]*)");
        let grammar = format!(r"{number}\.{number}\.{number}(-{part}(\.{part})*)?(\+{word}(\.{word})*)?");
        let host = |text: &str| artifact("PageBreakComponent", "urn:ex:p", json!({"modelVersion": text}));
        let seeds = &["1.0.0", "0.10.99999999999999999999-rc.1+007.b-c", "1.2.3+a"];
        agrees(&grammar, seeds, &["", "0", "1", ".", "-", "+", "a", "é", "\n"], host);
    }

    #[test]
    fn doubles() {
        let grammar = r"[+-]?(([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?|INF)|NaN";
        let pieces = &["", "0", ".", "-", "+", "e", "E", " ", "٣"];
        agrees(
            grammar,
            &["1", "-1.5e+10", ".5", "INF", "NaN"],
            pieces,
            value("DoubleValue"),
        );
    }

    #[test]
    fn date_times() {
        let fourth = "(0[48]|[2468][048]|[13579][26])";
        let (far, common) = (
            "-?([1-9][0-9]*)?",
            "(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)",
        );
        let day = format!("[0-9]{{4}}-({common}|(0[13578]|1[02])-31)|([0-9]{{2}}{fourth}|({fourth}|00)00)-02-29");
        let time = r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?|24:00(:00(\.0+)?)?";
        let grammar = format!("{far}({day})T({time})(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?");
        let seeds = &[
            "2000-02-29T23:59:59.5Z",
            "1999-12-31T24:00:00+14:00",
            "-12024-04-30T09:30-05:30",
        ];
        agrees(
            &grammar,
            seeds,
            &["", "0", "1", "2", "3", "6", "9", "-", "+", ":", ".", "z", "é"],
            value("DateTimeValue"),
        );
    }
}

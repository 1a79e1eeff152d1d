//! The FirstTry library beyond what its fixtures show: its answers on open points, the judge of outputs,
//! ledgers, limits and properties.
#![allow(clippy::unwrap_used)]

use std::io::{BufReader, Read};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use wirecheck_model::OutputFault;
use wirecheck_reference::firsttry::{Codec, HexCase, Schema};
use wirecheck_reference::{Diagnostic, Limit, Options, Refusal, Report, Setup, find_spec};

fn codec(change: impl FnOnce(&mut Options)) -> Codec {
    let mut options = Options::default();
    change(&mut options);
    Codec::new(options)
}

fn encode(text: &str) -> String {
    Codec::default()
        .encode(text.as_bytes())
        .unwrap()
        .into_result()
        .unwrap()
        .into()
}

/// Why `output` is no encoding of `input`.
fn mismatch(input: &str, output: &str) -> Option<String> {
    let judged = find_spec("firsttry")
        .unwrap()
        .compare("encode", input.as_bytes(), None, output.as_bytes());
    judged.err().map(|found| found.reason)
}

/// The rule, path, line and column of each diagnostic.
fn locations(diagnostics: &[Diagnostic]) -> Vec<String> {
    let locate = |found: &Diagnostic| {
        let location = found.location.as_ref().unwrap();
        format!(
            "{} {} {}:{}",
            found.requirement, found.path, location.line, location.column
        )
    };
    diagnostics.iter().map(locate).collect()
}

fn entry(seconds: &str) -> String {
    let hash = "5e".repeat(32);
    format!(r#"{{"action":"read","hash":"{hash}","nonce":"bWFw","timestamp":"2031-07-09T14:25:{seconds}Z"}}"#)
}

fn ledger(codec: &Codec, text: &str) -> Report {
    codec.validate_ledger(text.as_bytes()).unwrap()
}

#[test]
fn open_points_are_written_as_ruled() {
    for (input, output) in [
        (r#""é\u00fe📚""#, r#""\u00E9\u00FE\uD83D\uDCDA""#),
        (
            r#""\u0008\u000c\u000a\u000d\u0009\u001f\u007f\/\u003c""#,
            "\"\\b\\f\\n\\r\\t\\u001F\x7f/<\"",
        ),
        (r#"{"📚":1,"Ａ":2}"#, r#"{"\uFF21":2,"\uD83D\uDCDA":1}"#),
        ("[-0,-0.0e3,0e999999999999]", "[0,0,0]"),
        ("[1.5e20,-25e-8]", "[150000000000000000000,-0.00000025]"),
        (
            "[1.00000000000005,1.00000000000015,1.000000000000050001]",
            "[1,1.0000000000002,1.0000000000001]",
        ),
        (
            "[0.0999999999999999,99999999999999.5,123456789012345.5]",
            "[0.1,100000000000000,123456789012350]",
        ),
        (
            "[1234567890123456789.0,1.234567890123456789e18]",
            "[1234567890123456789,1234567890123456789]",
        ),
    ] {
        assert_eq!(encode(input), output);
    }
}

#[test]
fn lower_case_hex_is_an_option() {
    let lower = Codec::default().hex_case(HexCase::Lower);
    assert_eq!(
        lower.encode(r#""é""#.as_bytes()).unwrap().value.unwrap().as_str(),
        r#""\u00e9""#
    );
    assert_eq!(lower.validate(br#""\u00e9""#).unwrap(), Report::default());
    assert_eq!(
        locations(&lower.validate(br#""\u00E9""#).unwrap().warnings),
        ["firsttry.ruling.hex-case  1:2"]
    );
    assert!(!codec(|o| o.strict = true).validate(br#""\u00e9""#).unwrap().is_valid());

    let mut setup = Setup::default();
    setup.switches.push("lowercase-hex".into());
    let checker = find_spec("firsttry").unwrap().prepare(&setup).unwrap();
    assert_eq!(
        checker.run("encode", r#""é""#.as_bytes()).unwrap().value.unwrap(),
        r#""\u00e9""#
    );
}

#[test]
fn the_hash_is_that_of_the_canonical_bytes() {
    let canonical = Codec::default().encode(b" { }\n").unwrap().value.unwrap();
    assert_eq!(
        canonical.sha256(),
        "44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a"
    );
}

#[test]
fn errors_are_located_at_their_own_bytes() {
    let report = Codec::default()
        .validate("\u{FEFF}{\"b\":\"xéé\\u0041\", \"a\":1.0}".as_bytes())
        .unwrap();
    let expected = [
        "firsttry.utf-8  1:1",
        "firsttry.non-ascii-escaped /b 1:8",
        "firsttry.one-spelling /b 1:10",
        "firsttry.white-space  1:18",
        "firsttry.key-order /a 1:19",
        "firsttry.integer-form /a 1:23",
    ];
    assert_eq!(locations(&report.errors), expected);
    assert_eq!(report.errors[1].location.as_ref().unwrap().offset, 10);
}

#[test]
fn the_judge_allows_every_reading_of_an_open_point() {
    for (input, output) in [
        (r#""é/<\n""#, r#""\u00e9\/\u003c\u000a""#),
        (r#"{"📚":1,"Ａ":2}"#, r#"{"\uD83D\uDCDA":1,"\uFF21":2}"#),
        ("[0.00001,-0.0,2000000000000000]", "[1e-05,-0,2E+15]"),
        (
            "[0.666666666666666,-0.666666666666666]",
            "[0.66666666666666,-0.66666666666667]",
        ),
        ("{ }\n[ ]\n", "{}\n[]"),
    ] {
        assert_eq!(mismatch(input, output), None, "{input}");
    }
}

#[test]
fn the_judge_holds_an_output_to_what_is_decided() {
    for (input, output, reason) in [
        (r#""é""#, r#""é""#, "firsttry.non-ascii-escaped"),
        (r#""é""#, r#""e\u0301""#, "changes"),
        ("{}", "{}\n", "newline"),
        ("7.0", "7.0", "firsttry.integer-form"),
        (
            "0.30000000000000004",
            "0.30000000000000004",
            "firsttry.significant-digits",
        ),
        ("0.666666666666666", "0.6666666666667", "changes"),
        ("-0.666666666666666", "-0.66666666666665", "changes"),
        ("314159265358979", "314159265358980", "changes"),
        ("1", "true", "changes"),
        ("[1,2]", "[2,1]", "changes"),
        ("[1,1]", "[1]", "length"),
        (r#"{"a":null}"#, "{}", r#"loses "/a""#),
        ("{}", r#"{"a":1}"#, r#"adds "/a""#),
        ("1e400", "Infinity", "not JSON"),
        ("1\n2\n", "1\n", "lines"),
    ] {
        let found = mismatch(input, output).unwrap_or_default();
        assert!(found.contains(reason), "{input}: {found:?}");
    }
    let judged = find_spec("firsttry").unwrap().compare("encode", b"1", Some(b"2"), b"1");
    assert!(judged.unwrap_err().reason.contains("expected output is itself wrong"));
}

#[test]
fn a_ledger_counts_lines_and_entries_apart() {
    let text = format!(
        "{}\r\n\n{}\n{{\n{}\n{}",
        entry("30"),
        entry("29.999"),
        entry("60"),
        entry("29.998")
    );
    let report = ledger(&Codec::default(), &text);
    let errors = [
        "firsttry.monotonic /1/timestamp 3:119",
        "json.structure  4:2",
        "firsttry.no-leap-second /3/timestamp 5:119",
        "firsttry.monotonic /4/timestamp 6:119",
    ];
    assert_eq!(locations(&report.errors), errors);
    assert_eq!(
        locations(&report.warnings),
        [
            "firsttry.ruling.ledger-lines /0 1:142",
            "firsttry.ruling.ledger-lines  2:1"
        ]
    );
    assert_eq!(
        report.errors[1].location.as_ref().unwrap().offset,
        text.find("{\n").unwrap() + 1
    );
    assert_eq!(ledger(&codec(|o| o.fail_fast = true), &text).errors.len(), 1);
}

#[test]
fn a_ledger_is_bounded_by_the_line_not_the_file() {
    let small = codec(|o| (o.limits.max_bytes, o.limits.max_errors) = (200, 3));
    let report = ledger(&small, &format!("{}\n{}\n", entry("31"), entry("30")).repeat(500));
    assert_eq!((report.errors.len(), report.omitted), (3, 497));

    let endless = BufReader::new(b"[".chain(std::io::repeat(b' ')));
    assert!(matches!(
        small.validate_ledger(endless),
        Err(Refusal::Limit {
            limit: Limit::Bytes,
            max: 200
        })
    ));
}

#[test]
fn a_ledger_in_utf_16_gets_one_error() {
    let text = format!("\u{FEFF}{}\n{}\n", entry("30"), entry("31"));
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let report = Codec::default().validate_ledger(&bytes[..]).unwrap();
    assert!(
        matches!(&report.errors[..], [only] if only.message.contains("UTF-16")),
        "{report:?}"
    );
}

#[test]
fn a_ledger_in_another_layout_gets_one_error() {
    let (first, second) = (entry("30"), entry("31"));
    for (text, cause) in [
        (format!("[\n{first},\n{second}\n]\n"), "array"),
        (first.replace('{', "{\n").replace(',', ",\n"), "several"),
        (format!("{first}\r{second}\r"), "CR"),
    ] {
        let report = ledger(&Codec::default(), &text);
        assert!(
            matches!(&report.errors[..], [only] if only.message.contains(cause)),
            "{report:?}"
        );
    }
}

#[test]
fn a_ledger_read_as_one_value_draws_a_note() {
    let notes = |text: &[u8]| Codec::default().validate(text).unwrap().notes;
    assert!(notes(b"{}\n{}\n").concat().contains("ledger"));
    assert!(notes(b"{}{}").is_empty());
}

#[test]
fn a_ledger_is_encoded_line_by_line() {
    let tidy = format!("{}\n{}\n", entry("30"), entry("31"));
    let codec = Codec::default().schema(Schema::Ledger);
    let loose = tidy.replace(',', ", ").replace('\n', "\r\n\r\n");
    assert_eq!(codec.encode(loose.as_bytes()).unwrap().value.unwrap().as_str(), tidy);
    assert_eq!(
        codec.encode(tidy.replace(":31Z", ":29Z").as_bytes()).unwrap().value,
        None
    );
}

#[test]
fn a_number_is_refused_when_its_plain_form_is_too_long() {
    let refused = |result: Result<(), Refusal>| {
        matches!(
            result,
            Err(Refusal::Limit {
                limit: Limit::NumberLength,
                ..
            })
        )
    };
    let beyond_any_integer = "9".repeat(60);
    for text in [
        "1e10000",
        "-1e9999",
        "1e-9999",
        &format!("1e{beyond_any_integer}"),
        &format!("1e-{beyond_any_integer}"),
    ] {
        assert!(refused(Codec::default().encode(text.as_bytes()).map(drop)), "{text}");
        assert!(refused(Codec::default().validate(text.as_bytes()).map(drop)), "{text}");
    }
    assert_eq!((encode("1e9999").len(), encode("1e-9998").len()), (10_000, 10_000));
}

#[test]
fn the_output_is_bounded_too() {
    let small = codec(|o| (o.limits.max_bytes, o.limits.max_number_length) = (100, usize::MAX));
    for text in ["1e999999999999999", "[1e60,1e60]", &format!("\"{}\"", "é".repeat(20))] {
        assert!(
            matches!(
                small.encode(text.as_bytes()),
                Err(Refusal::Limit {
                    limit: Limit::Bytes,
                    ..
                })
            ),
            "{text}"
        );
    }
}

#[test]
fn deep_and_wide_documents_are_encoded() {
    let deep = format!("{}1{}", r#"{"a":["#.repeat(5_000), "]}".repeat(5_000));
    assert_eq!(encode(&deep), deep);
    assert_eq!(mismatch(&deep, &deep), None);

    let object = |keys: Vec<u32>| {
        format!(
            "{{{}}}",
            keys.iter()
                .map(|n| format!("\"{n:05}\":0"))
                .collect::<Vec<_>>()
                .join(",")
        )
    };
    assert_eq!(
        encode(&object((0..30_000).rev().collect())),
        object((0..30_000).collect())
    );
}

/// One value in two spellings, which differ in member order, white space, escapes and the form of numbers.
fn spellings() -> impl Strategy<Value = (String, String)> {
    fn string(text: &str) -> (String, String) {
        let escaped: String = text.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect();
        (serde_json::to_string(text).unwrap(), format!("\"{escaped}\""))
    }
    let text = || prop::collection::vec(any::<char>(), 0..4).prop_map(String::from_iter);
    let number = (any::<i64>(), 0..19_u32, -30..30).prop_map(|(digits, cut, exponent)| {
        let digits = digits / 10_i64.pow(cut);
        (format!("{digits}e{exponent}"), format!("{digits}.00E{exponent:+}"))
    });
    let literal = prop::sample::select(&["null", "true", "false"][..]).prop_map(|word| (word.into(), word.into()));
    prop_oneof![literal, number, text().prop_map(|text| string(&text))].prop_recursive(4, 40, 5, move |inner| {
        let array = prop::collection::vec(inner.clone(), 0..5).prop_map(|elements| {
            let (tight, loose): (Vec<_>, Vec<_>) = elements.into_iter().unzip();
            (
                format!("[{}]", tight.join(",")),
                format!("[ {}\r\n]", loose.join("\t, ")),
            )
        });
        let members = prop::collection::btree_map(text(), inner, 0..5).prop_map(Vec::from_iter);
        let object = members.prop_shuffle().prop_map(|members| {
            let member = |(key, value): (String, (String, String))| {
                let key = string(&key);
                (format!("{}:{}", key.0, value.0), format!("{} : {}", key.1, value.1))
            };
            let (tight, mut loose): (Vec<_>, Vec<_>) = members.into_iter().map(member).unzip();
            loose.reverse();
            (
                format!("{{{}}}", tight.join(",")),
                format!("{{\n{} }}", loose.join(" ,")),
            )
        });
        prop_oneof![array, object]
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(442), failure_persistence: None, ..Config::default() })]

    #[test]
    fn encoding_is_blind_to_spelling((tight, loose) in spellings()) {
        prop_assert_eq!(encode(&tight), encode(&loose));
    }

    #[test]
    fn encoding_is_idempotent((text, _) in spellings()) {
        let once = encode(&text);
        prop_assert_eq!(encode(&once), once);
    }

    #[test]
    fn advice_on_a_number_passes(digits: i64, fraction in 0..1000, exponent in -30..30) {
        let report = codec(|o| o.strict = true).validate(format!("{digits}.{fraction}e{exponent}").as_bytes()).unwrap();
        let (_, advice) = report.errors[0].message.rsplit_once("write ").unwrap();
        prop_assert_eq!(Codec::default().validate(advice.as_bytes()).unwrap(), Report::default());
        if report.errors[0].requirement == "firsttry.significant-digits" {
            prop_assert!(advice.replace(['-', '.'], "").trim_matches('0').len() <= 14, "{}", advice);
        }
    }

    #[test]
    fn the_judge_accepts_the_encoding((_, text) in spellings()) {
        prop_assert_eq!(mismatch(&text, &encode(&text)), None);
    }

    #[test]
    fn strict_validation_accepts_exactly_the_encoding((tight, loose) in spellings()) {
        let canonical = encode(&tight);
        for text in [&tight, &loose, &canonical] {
            let report = codec(|o| o.strict = true).validate(text.as_bytes()).unwrap();
            prop_assert_eq!(report.is_valid(), *text == canonical, "{}", text);
        }
    }
}

#[test]
fn one_mistake_draws_one_error() {
    let mut options = Options::default();
    options.strict = true;
    let codec = Codec::new(options);
    for text in [r#""\ud800""#, r#""\udc00a""#] {
        assert_eq!(codec.validate(text.as_bytes()).unwrap().errors.len(), 1, "{text}");
    }
    assert_eq!(
        codec.validate(br#""\ud83d\ude00""#).unwrap().errors[0].requirement,
        "firsttry.ruling.hex-case"
    );
    assert_eq!(codec.validate_ledger(&b"[{}]\n"[..]).unwrap().errors.len(), 1);
}

#[test]
fn the_judge_says_what_kind_of_fault_an_output_has() {
    let fault = |output: &str| {
        find_spec("firsttry")
            .unwrap()
            .compare("encode", br#"{"a":1}"#, None, output.as_bytes())
            .unwrap_err()
            .fault
    };
    let requirement = "firsttry.integer-form".to_owned();
    assert_eq!(fault("{"), OutputFault::Unreadable);
    assert_eq!(fault(r#"{"a":1.0}"#), OutputFault::Invalid { requirement });
    assert_eq!(fault("{}"), OutputFault::Lost { path: "/a".into() });
    assert_eq!(fault(r#"{"a":1,"b":1}"#), OutputFault::Added { path: "/b".into() });
    assert_eq!(
        fault(r#"{"a":2}"#),
        OutputFault::Changed {
            path: "/a".into(),
            what: "number".into()
        }
    );
}

#[test]
fn a_ledger_keeps_few_errors_whose_paths_are_long() {
    let line = format!("{{\"{}\":[1.0,1.0]}}\n", "k".repeat(100_000));
    let report = ledger(&codec(|o| o.limits.max_errors = 20), &line.repeat(50));
    for kept in [&report.errors, &report.warnings] {
        let path_bytes: usize = kept.iter().map(|found| found.path.len()).sum();
        assert!(
            !kept.is_empty() && path_bytes < 20 * (16 << 10) + line.len(),
            "{path_bytes}"
        );
    }
    // Each line has two wrong numbers, four missing members and an extra one. All are still counted.
    assert_eq!(report.errors.len() + report.warnings.len() + report.omitted, 50 * 7);
}

#[test]
fn the_keys_that_wait_to_be_sorted_count_as_decoded_nodes() {
    let object = |count: usize| {
        let members: Vec<_> = (0..count).map(|key| format!("\"{key}\":0")).collect();
        format!("{{{}}}", members.join(","))
    };
    let small = codec(|o| o.limits.max_nodes = 400);
    assert!(small.encode(object(100).as_bytes()).is_ok());
    let refusal = small.encode(object(101).as_bytes());
    assert!(matches!(
        refusal,
        Err(Refusal::Limit {
            limit: Limit::DecodedNodes,
            ..
        })
    ));
}

//! Bugs planted in copies of the reference, which a differential run must find, tell apart and shrink.

use wirecheck_model::{Case, Citation, Expectation, Level, Question};
use wirecheck_reference::json::Document;
use wirecheck_reference::{Limits, Options, find_spec};
use wirecheck_reports::{Answer, FindingKind, Outcome, Status};

use super::{Differ, Mutants, Oracle, Participant, ShrunkFinding};
use crate::describe;
use crate::implementation::{Implementation, InProcess, Request};
use crate::reference::Reference;

const SEED: u64 = 1;

fn oracle(spec: &str) -> Oracle {
    Oracle::new(find_spec(spec).unwrap(), Options::default()).unwrap()
}

/// The reference, with each answer passed through `bug`.
fn planted(bug: impl Fn(&Request<'_>, Answer) -> Answer + Send + 'static) -> Box<dyn Implementation + Send> {
    let reference = Reference::new(Options::default());
    let identity = reference.identity().clone();
    Box::new(InProcess {
        identity,
        function: move |request: &Request<'_>| bug(request, reference.answer_one(request)),
    })
}

fn forgetting(requirement: String) -> Box<dyn Implementation + Send> {
    planted(move |_, mut answer| {
        answer
            .errors
            .retain(|error| error.requirement.as_ref() != Some(&requirement));
        if answer.status == Status::Rejected && answer.errors.is_empty() {
            Answer::accepted()
        } else {
            answer
        }
    })
}

/// Feeds up to `most` cases, and stops early once `enough` holds of the findings.
fn run(
    oracle: &Oracle,
    implementations: Vec<Box<dyn Implementation + Send>>,
    most: u64,
    enough: impl Fn(&[ShrunkFinding]) -> bool,
) -> Vec<ShrunkFinding> {
    let relaying = !implementations.is_empty();
    let mut differ = Differ::new(oracle, implementations, None);
    while differ.tried < most && !enough(&differ.findings.list) {
        differ.feed(oracle.generated(SEED, &Vec::from_iter(differ.tried..differ.tried + 250), relaying));
    }
    differ.findings.list
}

fn shown(oracle: &Oracle, findings: &[ShrunkFinding]) -> String {
    let one = |finding: &ShrunkFinding| {
        format!(
            "{}\n{}",
            finding.case.name,
            describe::failure(&oracle.suite.catalogue, &finding.case, &finding.checks)
        )
    };
    findings.iter().map(one).collect()
}

/// The values and names in a case's texts: a size that does not depend on layout.
fn tokens(case: &Case) -> usize {
    let count = |bytes: &Vec<u8>| {
        Document::read(bytes, &Limits::default()).map_or(bytes.len() / 4, |read| read.root().descendants().count())
    };
    count(&case.question.input)
        + case
            .question
            .schema
            .iter()
            .chain(case.question.catalog.iter().flatten())
            .map(|source| count(&source.bytes))
            .sum::<usize>()
}

/// Each rule is forgotten by one implementation. Its shrunk case may be half again as large as the rule's largest fixture.
fn finds_forgotten(spec: &str, rules: &[&str]) {
    let oracle = oracle(spec);
    for rule in rules {
        let id = format!("{}.{rule}", oracle.suite.spec.name);
        let is_it = |finding: &ShrunkFinding| {
            finding.kind == FindingKind::Defect
                && finding.checks[0].outcome == Outcome::WronglyAccepted
                && finding.case.cited_ids().eq([id.as_str()])
        };
        let findings = run(&oracle, vec![forgetting(id.clone())], 5000, |findings| {
            findings.iter().any(is_it)
        });
        let found: Vec<_> = findings.iter().filter(|finding| is_it(finding)).collect();
        assert_eq!(found.len(), 1, "{id}\n{}", shown(&oracle, &findings));
        let fixtures = oracle
            .suite
            .cases
            .iter()
            .filter(|case| case.expectation() == Expectation::Invalid && case.cites(&id));
        let largest = fixtures.map(tokens).max().unwrap();
        assert!(
            tokens(&found[0].case) <= largest * 3 / 2,
            "{id}: {largest} in the largest fixture\n{}",
            shown(&oracle, &findings)
        );
    }
}

#[test]
fn finds_bugs_planted_in_cedar() {
    finds_forgotten(
        "cedar",
        &[
            "language-tag",
            "key-unique",
            "cardinality-order",
            "lang-unique",
            "integer-form",
            "no-null",
            "version-lineage",
        ],
    );
}

#[test]
fn finds_bugs_planted_in_json_structure() {
    let rules = [
        "int8",
        "uint64",
        "date",
        "set-unique",
        "required-alternatives",
        "tuple-length",
        "extends-redefine",
        "enum-match",
    ];
    finds_forgotten("json-structure@04", &rules);
}

#[test]
fn finds_bugs_planted_in_graph_json() {
    finds_forgotten("graph-json", &["id-integer", "id-positive", "id-range", "duplicate-id"]);
}

#[test]
fn finds_bugs_planted_in_ujg() {
    finds_forgotten(
        "ujg",
        &[
            "duplicate-names",
            "unique-id",
            "wrapper-id",
            "timestamp-offset",
            "extension-reserved-name",
        ],
    );
}

#[test]
fn finds_bugs_planted_in_firsttry() {
    finds_forgotten(
        "firsttry",
        &["key-order", "non-ascii-escaped", "integer-form", "monotonic", "sha256"],
    );
}

#[test]
fn a_common_bug_does_not_hide_a_rare_one_that_looks_the_same() {
    let has = |bytes: &[u8], word: &str| String::from_utf8_lossy(bytes).contains(word);
    let oracle = oracle("ujg");
    let buggy = planted(move |request, answer| {
        if has(request.input, "\"UJGDocument\"") || has(request.input, "\"__proto__\"") {
            Answer::rejected([])
        } else {
            answer
        }
    });
    let mut findings = run(&oracle, vec![buggy], 1500, |_| false);
    findings.retain(|finding| finding.kind == FindingKind::Defect);
    findings.sort_by_key(|finding| finding.hits);
    let [rare, common] = &findings[..] else {
        panic!("{}", shown(&oracle, &findings))
    };
    assert!(has(&rare.case.question.input, "__proto__") && has(&common.case.question.input, "UJGDocument"));
    assert!(
        common.hits > 100 && tokens(&rare.case) <= 5 && tokens(&common.case) <= 5,
        "{}",
        shown(&oracle, &findings)
    );
}

#[test]
fn a_schema_shrinks_with_its_instance_and_its_pointers() {
    let oracle = oracle("json-structure@04");
    let head = r#""$schema":"https://json-structure.org/meta/core/v0/#","$id":"https://example.org/s","name":"S""#;
    let schema = format!(
        r##"{{{head},"type":"object","required":["list","other"],"properties":{{"other":{{"type":"null"}},
        "list":{{"type":"array","items":{{"type":{{"$ref":"#/definitions/Outer/Inner/Small"}}}}}}}},
        "definitions":{{"Outer":{{"Inner":{{"Small":{{"type":"int8"}}}}}}}}}}"##
    );
    let mut case = Case::new(
        Expectation::Valid,
        "",
        Question::new(br#"{"other":null,"list":[1,300,2]}"#.to_vec()),
    );
    case.question.schema = Some(wirecheck_reference::Source::new("schema", schema));
    let batch = super::Batch {
        samples: oracle.adopt("mine", case).unwrap(),
        ..Default::default()
    };
    let is_range = |error: &wirecheck_reports::ReportedError| error.category.as_deref() == Some("lexical");
    let buggy = planted(move |_, answer| {
        if answer.errors.iter().all(is_range) {
            Answer::accepted()
        } else {
            answer
        }
    });
    let mut differ = Differ::new(&oracle, vec![buggy], None);
    differ.feed(batch);
    let shrunk = &differ
        .findings
        .list
        .iter()
        .find(|finding| finding.case.expectation() == Expectation::Invalid)
        .unwrap()
        .case;
    let schema = String::from_utf8_lossy(&shrunk.question.schema.as_ref().unwrap().bytes);
    let input = String::from_utf8_lossy(&shrunk.question.input);
    assert!(["[300]", r#"{"a":300}"#].contains(&&*input), "{input} {schema}");
    assert!(
        schema.contains(r##""#/definitions/a""##) && schema.len() < 210,
        "{schema}"
    );
}

#[test]
fn a_wrong_output_is_shrunk_with_its_expected_output() {
    let oracle = oracle("firsttry");
    let buggy = planted(|_, mut answer| {
        answer.text = answer.text.map(|text| text.replace("\\uD83D\\uDE00", "😀"));
        answer
    });
    let findings = run(&oracle, vec![buggy], 2000, |findings| {
        findings.iter().any(|finding| finding.kind == FindingKind::Defect)
    });
    let finding = findings
        .iter()
        .find(|finding| finding.kind == FindingKind::Defect)
        .unwrap();
    assert_eq!(finding.checks[0].outcome, Outcome::WrongOutput);
    let output = String::from_utf8_lossy(finding.case.output().unwrap());
    assert!(
        output.contains("\\uD83D\\uDE00") && output.len() <= 20,
        "{}",
        shown(&oracle, &findings)
    );
}

#[test]
fn an_output_that_another_implementation_cannot_read_is_found() {
    // No generated document has five spaces in a row, so only the relay can meet this.
    let writer = planted(|_, mut answer| {
        answer.text = answer.text.map(|text| format!("     {text}"));
        answer
    });
    let reader = planted(|request, answer| {
        if request.input.starts_with(b"     {") {
            Answer::rejected([])
        } else {
            answer
        }
    });
    let oracle = oracle("ujg");
    let findings = run(&oracle, vec![writer, reader], 250, |_| false);
    let defects: Vec<_> = findings
        .iter()
        .filter(|finding| finding.kind == FindingKind::Defect)
        .collect();
    assert!(!defects.is_empty());
    assert!(
        defects
            .iter()
            .all(|finding| finding.participant == Participant::Implementation(1)
                && finding.origin == super::Origin::Output(Participant::Implementation(0)))
    );
}

#[test]
fn a_split_on_an_open_point_is_no_defect() {
    let oracle = oracle("ujg");
    let cites_ruling = |error: &wirecheck_reports::ReportedError| {
        error
            .requirement
            .as_ref()
            .is_some_and(|id| Citation::parse(id).is_ruling())
    };
    let buggy = planted(move |_, answer| {
        if answer.warnings.iter().any(cites_ruling) {
            Answer::rejected([])
        } else {
            answer
        }
    });
    let findings = run(&oracle, vec![buggy], 750, |_| false);
    assert!(
        !findings.is_empty() && findings.iter().all(|finding| finding.kind == FindingKind::Open),
        "{}",
        shown(&oracle, &findings)
    );
}

/// These cases ask for several faults, of which one is a selector that shadows a property of another type.
#[test]
fn a_fault_that_rests_on_another_declaration_stands_alone() {
    assert!(
        oracle("json-structure")
            .generated(2026, &[241_310, 969_743], false)
            .disputed
            .is_empty()
    );
}

/// A slice of the long run that `docs/strength.md` reports. The reference also stands in as a third party,
/// so that a case that is unfair to a correct implementation shows.
#[test]
fn generators_and_reference_agree() {
    for spec in wirecheck_reference::specs() {
        let oracle = oracle(&spec.info().id());
        let findings = run(&oracle, vec![planted(|_, answer| answer)], 1000, |_| false);
        assert!(
            findings.is_empty(),
            "{}\n{}",
            spec.info().id(),
            shown(&oracle, &findings)
        );
    }
}

#[test]
fn a_relayed_output_keeps_the_level_of_its_case() {
    let writer = planted(|_, mut answer| {
        answer.text = answer.text.map(|text| format!("     {text}"));
        answer
    });
    let reader = |request: &Request<'_>, answer| match request.input.starts_with(b"     {") {
        true => Answer::rejected([]),
        false => answer,
    };
    let oracle = oracle("ujg");
    let mut differ = Differ::new(&oracle, vec![writer, planted(reader)], None);
    for (level, kind) in [(Level::Should, FindingKind::Open), (Level::Must, FindingKind::Defect)] {
        let mut samples = oracle.adopt("mine", document(r#"{"type":"Note"}"#)).unwrap();
        samples.iter_mut().for_each(|sample| sample.case.level = level);
        differ.feed(super::Batch {
            samples,
            ..Default::default()
        });
        let found: Vec<_> = differ
            .findings
            .list
            .iter()
            .map(|finding| (finding.kind, finding.case.level))
            .collect();
        assert_eq!(found.last(), Some(&(kind, level)));
        assert_eq!(found.len(), if level == Level::Must { 2 } else { 1 });
    }
}

fn document(text: &str) -> Case {
    Case::new(Expectation::Valid, "", Question::new(text.into()))
}

#[test]
fn a_mutant_binds_nobody_where_the_reference_is_one_of_several_right_answers() {
    let classified = |spec, case: &Case| {
        let mut oracle = oracle(spec);
        oracle.is_mutating = true;
        oracle.classify(case).unwrap()
    };
    let schema = |body: &str| {
        let head = r#""$schema":"https://json-structure.org/meta/core/v0/#","$id":"https://example.org/s","name":"S""#;
        Some(wirecheck_reference::Source::new("schema", format!("{{{head},{body}}}")))
    };
    let instance = |body, text| {
        let mut case = document(text);
        case.question.schema = schema(body);
        classified("json-structure@04", &case)
    };
    // A reader that keeps the last of two members sees no error, and one with doubles sees no fraction.
    assert!(instance(r#""type":"map","values":{"type":"null"}"#, r#"{"a":7,"a":null}"#).is_open);
    assert!(instance(r#""type":"int32""#, "1.00000000000000000001").is_open);
    assert!(instance(r#""type":"set","items":{"type":"decimal"}"#, r#"["1.5","1.50"]"#).may_reject());
    let deep = format!("{}{}", "[".repeat(100), "]".repeat(100));
    assert!(classified("graph-json", &document(&deep)).is_open);

    let (valid, invalid) = (instance(r#""type":"int32""#, "1"), instance(r#""type":"int32""#, "1.5"));
    assert!(valid.expectation() == Expectation::Valid && !valid.may_reject());
    assert_eq!(
        (invalid.expectation(), invalid.level),
        (Expectation::Invalid, Level::Must)
    );
}

#[test]
fn every_silent_ruling_has_signs() {
    for spec in wirecheck_reference::specs() {
        let rulings = wirecheck_suites::built_in_suite(spec).unwrap().catalogue.rulings;
        // Depth and the size of numbers are measured, so that ruling needs none.
        for ruling in rulings
            .iter()
            .filter(|ruling| ruling.silent && ruling.id != "json.ruling.limits")
        {
            assert!(
                !ruling.signs.is_empty() || !ruling.rejection_signs.is_empty(),
                "{}",
                ruling.id
            );
        }
    }
}

/// The fixtures of silent rulings stand for mutants that land on them.
#[test]
fn a_mutant_on_an_open_point_binds_nobody() {
    let mut binding = Vec::new();
    for spec in wirecheck_reference::specs() {
        let mut oracle = oracle(&spec.info().id());
        oracle.is_mutating = true;
        let is_silent = |id| oracle.suite.catalogue.ruling(id).is_some_and(|ruling| ruling.silent);
        for case in oracle
            .suite
            .cases
            .iter()
            .filter(|case| case.is_open && case.cited_ids().any(is_silent))
        {
            let binds = oracle
                .classify(case)
                .is_ok_and(|mutant| !mutant.is_open && !mutant.may_reject());
            binding.extend(binds.then(|| oracle.suite.id_of(case)));
        }
    }
    assert!(binding.is_empty(), "{binding:#?}");
}

#[test]
fn a_mutant_binds_nobody_to_a_check_that_cedar_leaves_optional() {
    let mut oracle = oracle("cedar@2026-07");
    oracle.is_mutating = true;
    let edited = |fixture: &str, from: &str, to: &str| {
        let parent = oracle.suite.cases.iter().find(|case| case.name == fixture).unwrap();
        let text = String::from_utf8_lossy(&parent.question.input).replace(from, to);
        oracle.classify(&document(&text)).unwrap()
    };
    assert!(!edited("valid/image-full", r#""en""#, r#""fr""#).may_reject());
    assert!(edited("valid/image-full", r#""en""#, r#""xa""#).may_reject());
    let nameless = edited("valid/value-attribute-2026-07", "colour", "");
    assert_eq!(
        (nameless.expectation(), nameless.level),
        (Expectation::Invalid, Level::Should)
    );
}

/// It claims only decoding, and forgets every rule of CEDAR's validation pass.
#[test]
fn a_mutant_is_not_held_against_one_who_lacks_its_feature() {
    let mut oracle = oracle("cedar");
    oracle.is_mutating = true;
    let optional = oracle
        .suite
        .catalogue
        .requirements
        .iter()
        .filter(|entry| entry.feature.is_some());
    let optional: Vec<_> = optional.map(|entry| Some(entry.id.clone())).collect();
    let reference = Reference::new(Options::default());
    let mut identity = wirecheck_model::Identity::new("decoder", "1");
    identity
        .supports
        .insert(oracle.suite.spec.id(), vec!["validate".to_owned()]);
    let function = move |request: &Request<'_>| {
        let answer = reference.answer_one(request);
        let is_optional = answer.errors.iter().all(|error| optional.contains(&error.requirement));
        if is_optional { Answer::accepted() } else { answer }
    };
    let batch = oracle.mutated(
        &Mutants::for_reference(oracle.suite.clone()).unwrap(),
        SEED,
        &Vec::from_iter(0..1000),
    );
    let is_optional = |sample: &&super::Sample| sample.case.rejection().is_some() && sample.case.feature().is_some();
    assert!(batch.samples.iter().filter(is_optional).count() > 10);
    let mut differ = Differ::new(&oracle, vec![Box::new(InProcess { identity, function })], None);
    differ.feed(batch);
    differ.findings.list.retain(|finding| finding.kind != FindingKind::Open);
    assert!(
        differ.findings.list.is_empty(),
        "{}",
        shown(&oracle, &differ.findings.list)
    );
}

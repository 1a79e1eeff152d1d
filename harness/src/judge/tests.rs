use wirecheck_reference::find_spec;
use wirecheck_reports::{Answer, Identity, Outcome, ReportedError, Status};
use wirecheck_suites::{Case, Catalogue, ErrorPart, Expectation, ExpectedError};

use super::{Judge, Standard};
use crate::implementation::{InProcess, Request};

/// The outcomes of a third party that claims `validate` and `encode` of `spec`, and gives `answer`.
fn outcomes(spec: &str, case: &Case, answer: &Answer) -> Vec<Outcome> {
    outcomes_under(Standard::ThirdParty, spec, case, answer)
}

fn outcomes_under(standard: Standard<'_>, spec: &str, case: &Case, answer: &Answer) -> Vec<Outcome> {
    let spec = find_spec(spec).unwrap();
    let mut identity = Identity::default();
    identity
        .supports
        .insert(spec.info().id(), vec!["validate".into(), "encode".into()]);
    let mut implementation = InProcess {
        identity,
        function: |_: &Request<'_>| answer.clone(),
    };
    let results =
        Judge::new(&wirecheck_suites::describe(spec), standard).run(&mut implementation, &[&case.clone().into()]);
    results[0].checks.iter().map(|check| check.outcome).collect()
}

fn invalid(patterns: &[&str]) -> Case {
    let mut case = Case::new(Expectation::Invalid, "case", b"{}".to_vec());
    for pattern in patterns {
        let mut expected = ExpectedError::new("cedar.rule", "lexical", "/id");
        (expected.production, expected.message_regex) = (Some("Id".into()), (*pattern).into());
        case.errors.push(expected);
    }
    case.scored = ErrorPart::ALL.to_vec();
    case
}

fn rejected(messages: &[&str]) -> Answer {
    Answer::rejected(
        messages
            .iter()
            .map(|&message| ReportedError::new("lexical", "/id", "Id", message)),
    )
}

#[test]
fn a_crash_is_not_a_rejection_and_a_skip_is_not_a_pass() {
    for (status, outcome) in [
        (Status::Rejected, Outcome::Passed),
        (Status::Accepted, Outcome::WronglyAccepted),
        (Status::Failed, Outcome::Threw),
        (Status::Crashed, Outcome::Crashed),
        (Status::TimedOut, Outcome::TimedOut),
        (Status::Unsupported, Outcome::Skipped),
    ] {
        assert_eq!(outcomes("ujg", &invalid(&["x"]), &status.into()), [outcome]);
    }
}

#[test]
fn an_open_case_fails_nobody() {
    let case = Case::new(Expectation::Open, "case", b"{}".to_vec());
    for status in [Status::Accepted, Status::Rejected, Status::Failed, Status::Crashed] {
        assert_eq!(outcomes("cedar", &case, &status.into()), [Outcome::Open]);
    }
}

#[test]
fn each_expected_error_needs_a_report_of_its_own() {
    let twice = invalid(&["a", "a"]);
    assert_eq!(
        outcomes("cedar", &twice, &rejected(&["a"])),
        [Outcome::Passed, Outcome::WrongErrors]
    );
    assert_eq!(
        outcomes("cedar", &twice, &rejected(&["a", "extra", "a"])),
        [Outcome::Passed; 2]
    );
}

#[test]
fn a_loose_expectation_does_not_starve_a_tight_one() {
    assert_eq!(
        outcomes("cedar", &invalid(&["a|b|c", "a|b", "a"]), &rejected(&["a", "b", "c"])),
        [Outcome::Passed; 2]
    );
}

#[test]
fn only_the_scored_parts_must_agree_but_all_four_must_be_there() {
    let mut case = invalid(&["a"]);
    let mut answer = Answer::rejected([ReportedError::new("lexical", "/id", "Other", "other words")]);
    assert_eq!(outcomes("cedar", &case, &answer)[1], Outcome::WrongErrors);
    case.scored = vec![ErrorPart::Category, ErrorPart::Path];
    assert_eq!(outcomes("cedar", &case, &answer)[1], Outcome::Passed);
    answer.errors[0].production = None;
    assert_eq!(outcomes("cedar", &case, &answer)[1], Outcome::WrongErrors);
}

#[test]
fn an_optional_feature_is_asked_only_of_those_who_claim_it() {
    let mut case = invalid(&["a"]);
    case.options.push("strict".into());
    assert_eq!(outcomes("ujg", &case, &Answer::accepted()), [Outcome::Unclaimed]);
}

#[test]
fn an_output_is_judged_even_where_rejecting_conforms() {
    let mut case = Case::new(Expectation::Valid, "case", br#"{"b":1,"a":2}"#.to_vec());
    (case.operations, case.output, case.may_reject) = (vec!["encode".into()], Some(br#"{"a":2,"b":1}"#.to_vec()), true);
    for (answer, outcome) in [
        (Answer::output(r#"{"a":2,"b":1}"#), Outcome::Passed),
        (Answer::rejected([]), Outcome::Passed),
        (Answer::output(r#"{"b":1,"a":2}"#), Outcome::WrongOutput),
        (Answer::accepted(), Outcome::WrongOutput),
    ] {
        assert_eq!(outcomes("firsttry", &case, &answer), [outcome]);
    }
}

#[test]
fn only_the_reference_on_a_fixture_is_held_to_the_bytes_of_an_output() {
    let (text, respaced) = (r#"{"type":"Note"}"#, r#"{ "type": "Note" }"#);
    let mut case = Case::new(Expectation::Valid, "case", text.into());
    (case.operations, case.output) = (vec!["encode".into()], Some(text.into()));
    let catalogue = Catalogue::default();
    for (standard, output, outcome) in [
        (Standard::ThirdParty, respaced, Outcome::Passed),
        (Standard::Exact(&catalogue), respaced, Outcome::Passed),
        (Standard::Fixture(&catalogue), respaced, Outcome::WrongOutput),
        (Standard::Fixture(&catalogue), text, Outcome::Passed),
    ] {
        assert_eq!(
            outcomes_under(standard, "ujg", &case, &Answer::output(output))[0],
            outcome
        );
    }
}

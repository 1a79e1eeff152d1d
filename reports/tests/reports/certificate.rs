use wirecheck_model::Expectation;
use wirecheck_reports::{Certificate, Outcome, Reservation, Run, Standing};

use crate::{DIFF, TEST, case, flawed, flawless, read};

fn verdict(run: &Run) -> String {
    Certificate::of(run).specs[0].verdict()
}

#[test]
fn scores_the_sample() {
    let rows = Certificate::of(&read(TEST)).specs.remove(0).rows;
    let lines = rows.iter().map(|row| {
        let (label, standing, open) = (row.label(), row.standing().words(true), row.open.accepted);
        format!(
            "{label}: {standing} {} {} {} {open}/{}",
            row.valid, row.invalid, row.should, row.open.total
        )
    });
    assert_eq!(
        lines.collect::<Vec<_>>(),
        [
            "validate: not conforming 2/8 3/4 0/1 1/1",
            "validate errors: not conforming 0/0 1/3 0/0 0/0",
            "encode: not conforming 1/2 0/0 0/0 0/0",
            "validate (catalog): not conforming 0/1 0/0 0/0 0/0",
            "validate (cbor): not claimed 0/1 0/0 0/0 0/0",
        ]
    );
    assert_eq!((rows[0].valid.failed, rows[0].valid.unanswered()), (3, 3));
}

#[test]
fn only_must_cases_decide() {
    assert_eq!(verdict(&flawless()), "conforming");
    assert_eq!(verdict(&flawed("valid/deep", Outcome::Crashed)), "conforming");
    assert_eq!(verdict(&flawed("valid/plain", Outcome::Crashed)), "not conforming");
    assert_eq!(
        verdict(&flawed("valid/linked", Outcome::WronglyRejected)),
        "not conforming"
    );
}

#[test]
fn a_case_without_an_answer_is_never_a_pass() {
    for outcome in [Outcome::Skipped, Outcome::NotRun, Outcome::Unclaimed, Outcome::Open] {
        assert_eq!(verdict(&flawed("valid/plain", outcome)), "incomplete", "{outcome:?}");
    }
    let mut filtered = flawless();
    filtered.specs[0].cases.retain(|case| case.name != "invalid/empty");
    assert_eq!(verdict(&filtered), "incomplete");
    assert_eq!(Certificate::of(&filtered).specs[0].rows[0].invalid.to_string(), "3/4");
}

#[test]
fn the_verdict_says_what_was_claimed() {
    let mut run = flawless();
    run.implementation.verdicts_only = true;
    assert_eq!(verdict(&run), "conforming (verdicts only)");
    run.implementation
        .supports
        .insert("toy@1".to_owned(), vec!["validate".to_owned()]);
    assert_eq!(verdict(&run), "conforming (validate verdicts only)");
    run.implementation
        .supports
        .insert("toy@1".to_owned(), vec!["encode".to_owned()]);
    assert_eq!(verdict(&run), "conforming (encode only)");
    run.implementation.supports.clear();
    assert_eq!(verdict(&run), "not claimed");
    case(&mut run, "valid/plain").checks[0].outcome = Outcome::Threw;
    assert_eq!(verdict(&run), "not conforming", "a failure cannot be disclaimed");
}

#[test]
fn another_suite_and_a_differential_run_certify_nothing() {
    let mut run = flawless();
    run.specs[0].built_in = false;
    assert_eq!(verdict(&run), "passes a custom suite");
    assert_eq!(Certificate::of(&read(DIFF)).standing(), Standing::NotClaimed);
}

/// [`flawless`] as a format of its own, with only the cases whose class `keep` likes.
fn own_format(keep: fn(Expectation) -> bool) -> Run {
    let mut run = flawless();
    let spec = &mut run.specs[0];
    (spec.built_in, spec.own_format) = (false, true);
    spec.cases.retain(|case| keep(case.expectation));
    spec.totals.retain(|total| keep(total.expectation));
    run
}

#[test]
fn a_suite_of_only_open_cases_is_passed_by_nobody() {
    let run = own_format(|class| class == Expectation::Open);
    assert_eq!(verdict(&run), "incomplete");
    assert_eq!(
        Certificate::of(&run).specs[0].reservations,
        [Reservation::NothingDecided]
    );
}

#[test]
fn a_claim_that_leaves_out_every_invalid_case_does_not_pass_the_suite() {
    let encoder = |mut run: Run| {
        (run.implementation.supports).insert("toy@1".to_owned(), vec!["encode".to_owned()]);
        run
    };
    assert_eq!(verdict(&own_format(|_| true)), "passes the suite");
    let run = encoder(own_format(|_| true));
    assert_eq!(verdict(&run), "incomplete (encode only)");
    assert_eq!(
        Certificate::of(&run).specs[0].reservations,
        [Reservation::SideNotClaimed(Expectation::Invalid)]
    );
    let one_sided = encoder(own_format(|class| class == Expectation::Valid));
    assert_eq!(verdict(&one_sided), "passes the suite (encode only)");
}

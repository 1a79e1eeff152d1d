use wirecheck_reports::ChangeKind::{self, Fixed, NewFailure, NewPass, NotRerun, OpenAnswer, Regressed, Removed};
use wirecheck_reports::{Comparison, Outcome, Run, Status};

use crate::{case, flawed, flawless};

fn kinds(old: &Run, new: &Run) -> Vec<ChangeKind> {
    Comparison::of(old, new)
        .changes
        .iter()
        .map(|change| change.kind)
        .collect()
}

#[test]
fn classes_each_change_of_outcome() {
    use Outcome::{Crashed, NotRun, Open, Passed, Skipped, Threw, Unclaimed};
    for (before, after, expected) in [
        (Passed, Passed, None),
        (Passed, Crashed, Some(Regressed)),
        (Passed, Skipped, Some(Regressed)),
        (Passed, Unclaimed, Some(Regressed)),
        (Passed, NotRun, Some(NotRerun)),
        (Passed, Open, Some(Removed)),
        (Crashed, Passed, Some(Fixed)),
        (Skipped, Passed, Some(Fixed)),
        (Crashed, Threw, None),
        (Crashed, Skipped, None),
        (Unclaimed, Passed, Some(NewPass)),
        (Unclaimed, Crashed, Some(NewFailure)),
    ] {
        let found = kinds(&flawed("valid/plain", before), &flawed("valid/plain", after));
        assert_eq!(found, Vec::from_iter(expected), "{before:?} to {after:?}");
    }
}

#[test]
fn a_case_left_out_is_not_a_case_removed() {
    let mut new = flawless();
    new.specs[0].cases.retain(|case| case.name != "valid/linked");
    assert_eq!(kinds(&flawless(), &new), [NotRerun]);
    new.specs[0]
        .totals
        .retain(|total| total.feature.as_deref() != Some("catalog"));
    new.specs[0].digest.clear();
    assert_eq!(kinds(&flawless(), &new), [Removed]);
    assert_eq!(kinds(&new, &flawless()), [NewPass]);
    assert_eq!(Comparison::of(&flawless(), &new).changed_suites, ["toy@1"]);
}

#[test]
fn to_stop_claiming_a_spec_is_a_regression() {
    let mut new = flawless();
    new.specs.clear();
    assert_eq!(kinds(&flawless(), &new), [NotRerun; 19]);
    new.implementation.supports.clear();
    assert_eq!(kinds(&flawless(), &new), [Regressed; 19]);
}

#[test]
fn an_open_answer_may_change() {
    let mut new = flawless();
    case(&mut new, "open/blank").checks[0].answer = Some(Status::Rejected.into());
    assert_eq!(kinds(&flawless(), &new), [OpenAnswer]);
}

#[test]
fn a_custom_suite_has_nothing_in_common_with_the_built_in_one() {
    let mut new = flawless();
    new.specs[0].built_in = false;
    assert_eq!(Comparison::of(&flawless(), &new).common, 0);
}

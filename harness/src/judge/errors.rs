//! Does the error report say what it must?

use wirecheck_reports::{Answer, Check, Outcome, ReportedError, Status};
use wirecheck_suites::{Case, Catalogue, ErrorPart, Expectation, ExpectedError};

use super::{Judge, Standard, conclude, without_verdict};
use crate::describe;

impl Judge<'_> {
    pub(super) fn error_report(self, case: &Case, answer: &Answer, check: Check) -> Check {
        if let Some(erratum) = &case.erratum {
            return conclude(check, Outcome::Erratum, Some(erratum.clone()), answer);
        }
        if let Some(outcome) = without_verdict(answer) {
            return conclude(check, outcome, None, answer);
        }
        // Errors that come with an acceptance reject nothing.
        let errors = if answer.status == Status::Rejected {
            &answer.errors[..]
        } else {
            &[]
        };
        let fault = match self.standard {
            Standard::ThirdParty => unmatched_by_third_party(case, errors),
            Standard::Reference => unmatched_by_reference(case, errors, &answer.warnings),
            Standard::Fixture(_)
                if case.expectation == Expectation::Valid && answer.warnings.len() > case.warnings.len() =>
            {
                Some(format!(
                    "{} warnings are reported where {} are expected",
                    answer.warnings.len(),
                    case.warnings.len()
                ))
            }
            Standard::Exact(catalogue) | Standard::Fixture(catalogue) => {
                unmatched_by_reference(case, errors, &answer.warnings).or_else(|| inexact(case, answer, catalogue))
            }
        };
        conclude(
            check,
            if fault.is_some() {
                Outcome::WrongErrors
            } else {
                Outcome::Passed
            },
            fault,
            answer,
        )
    }
}

/// Whether `reported` has all four parts, and agrees with `expected` in the scored ones.
fn fits_fairly(expected: &ExpectedError, reported: &ReportedError, scored: &[ErrorPart]) -> bool {
    let (Some(category), Some(path), Some(production), Some(message)) = (
        &reported.category,
        &reported.path,
        &reported.production,
        &reported.message,
    ) else {
        return false;
    };
    let agrees = |part, test: &dyn Fn() -> bool| !scored.contains(&part) || test();
    agrees(ErrorPart::Category, &|| *category == expected.category)
        && agrees(ErrorPart::Path, &|| *path == expected.path)
        && agrees(ErrorPart::Production, &|| {
            expected.production.as_ref().is_none_or(|wanted| wanted == production)
        })
        && agrees(ErrorPart::Message, &|| expected.finds(message))
}

fn unmatched_by_third_party(case: &Case, errors: &[ReportedError]) -> Option<String> {
    let left_over = unmatched(&case.errors, errors, |expected, reported| {
        fits_fairly(expected, reported, &case.scored)
    })?;
    Some(match errors {
        [] => "no errors are reported".to_owned(),
        _ if !errors.iter().any(is_whole) => {
            "an error needs all four of category, path, production and message".to_owned()
        }
        _ => format!(
            "no reported error matches {}",
            describe::expected_error(left_over, &case.scored)
        ),
    })
}

pub(crate) fn is_whole(error: &ReportedError) -> bool {
    [&error.category, &error.path, &error.production, &error.message]
        .into_iter()
        .all(Option::is_some)
}

fn unmatched_by_reference(case: &Case, errors: &[ReportedError], warnings: &[ReportedError]) -> Option<String> {
    let fits = |expected: &ExpectedError, reported: &ReportedError| {
        (expected.requirement.is_none() || expected.requirement == reported.requirement)
            && fits_fairly(expected, reported, ErrorPart::ALL)
    };
    [("error", &case.errors, errors), ("warning", &case.warnings, warnings)]
        .into_iter()
        .find_map(|(what, expected, reported)| {
            Some(format!(
                "no reported {what} matches {}",
                describe::expected_error(unmatched(expected, reported, fits)?, ErrorPart::ALL)
            ))
        })
}

/// An expected entry that is left over when each takes a different reported one.
///
/// Taking the first that fits could starve a later entry and fail a correct report, so this is a maximum
/// bipartite matching.
fn unmatched<'e>(
    expected: &'e [ExpectedError],
    reported: &[ReportedError],
    fits: impl Fn(&ExpectedError, &ReportedError) -> bool,
) -> Option<&'e ExpectedError> {
    let candidates: Vec<Vec<usize>> = expected
        .iter()
        .map(|entry| {
            (0..reported.len())
                .filter(|&index| fits(entry, &reported[index]))
                .collect()
        })
        .collect();
    let mut holders = vec![None; reported.len()];
    let left_over = (0..expected.len())
        .find(|&entry| !assign(entry, &candidates, &mut holders, &mut vec![false; reported.len()]))?;
    expected.get(left_over)
}

/// Gives `entry` a reported error, moving earlier entries to others if it must.
fn assign(entry: usize, candidates: &[Vec<usize>], holders: &mut [Option<usize>], tried: &mut [bool]) -> bool {
    let free = candidates[entry].iter().find(|&&index| holders[index].is_none());
    let taken = free.or_else(|| {
        candidates[entry].iter().find(|&&index| {
            !std::mem::replace(&mut tried[index], true)
                && holders[index].is_some_and(|holder| assign(holder, candidates, holders, tried))
        })
    });
    taken.inspect(|&&index| holders[index] = Some(entry)).is_some()
}

/// What our own tests ask of the reference beyond the expected entries.
fn inexact(case: &Case, answer: &Answer, catalogue: &Catalogue) -> Option<String> {
    let cited = |list: &'_ [ReportedError]| {
        list.iter()
            .filter_map(|entry| entry.requirement.clone())
            .collect::<Vec<_>>()
    };
    let (errors, warnings) = (cited(&answer.errors), cited(&answer.warnings));
    let is_ruling = |id: &String| catalogue.ruling(id).is_some();
    let deciding: Vec<_> = if errors.is_empty() {
        warnings.iter().filter(|id| is_ruling(id)).collect()
    } else {
        errors.iter().collect()
    };
    let open = !deciding.is_empty() && deciding.iter().all(|id| is_ruling(id));
    let silent = case
        .requirements
        .iter()
        .any(|id| catalogue.ruling(id).is_some_and(|ruling| ruling.silent));

    if answer.errors.len() > case.errors.len() && !case.may_reject {
        Some(format!(
            "{} errors are reported where {} are expected",
            answer.errors.len(),
            case.errors.len()
        ))
    } else if let Some(id) = errors
        .iter()
        .chain(&warnings)
        .find(|id| catalogue.summary(id).is_none())
    {
        Some(format!(
            "the reference cites {id}, which this edition's catalogue lacks"
        ))
    } else if case.expectation == Expectation::Open && !open && !silent {
        Some("the case is open, but the reference's verdict cites no ruling".to_owned())
    } else if case.expectation != Expectation::Open && open && !case.may_reject {
        Some(format!(
            "the case is decided, but the reference's verdict rests on {}",
            deciding[0]
        ))
    } else if !deciding.is_empty() && !silent && !deciding.iter().any(|id| case.requirements.contains(id)) {
        Some(format!("the reference cites {}, which the case does not", deciding[0]))
    } else {
        None
    }
}

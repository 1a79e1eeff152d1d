//! Does the error report say what it must?

use wirecheck_model::{
    Answer, Case, Catalogue, Cause, ErrorModel, ErrorPart, ExpectedError, Outcome, ReportedError, Status,
};

use super::{Judge, Judgement, Standard, without_verdict};
use crate::describe;

impl Judge<'_> {
    pub(super) fn error_report<'e>(self, case: &Case, answer: &'e Answer) -> Judgement<'e> {
        if let Some(erratum) = case.rejection().and_then(|rejection| rejection.erratum.clone()) {
            return Judgement {
                detail: Some(erratum),
                ..Judgement::new(Outcome::Erratum, answer)
            };
        }
        if let Some(outcome) = without_verdict(answer) {
            return Judgement::new(outcome, answer);
        }
        // Errors that come with an acceptance reject nothing.
        let errors = if answer.status == Status::Rejected {
            &answer.errors[..]
        } else {
            &[]
        };
        let of_reference = |detail| (Cause::ReferenceOnly, detail);
        let (warnings, expected_warnings) = (answer.warnings.len(), case.reference.warnings.len());
        let failure = match self.standard {
            Standard::ThirdParty => unmatched_by_third_party(case, errors, self.spec.errors),
            Standard::Reference => unmatched_by_reference(case, errors, &answer.warnings).map(of_reference),
            Standard::Fixture(_) if !case.is_open && case.acceptance().is_some() && warnings > expected_warnings => {
                Some(of_reference(format!(
                    "{warnings} warnings are reported where {expected_warnings} are expected"
                )))
            }
            Standard::Exact(catalogue) | Standard::Fixture(catalogue) => {
                let unmatched = unmatched_by_reference(case, errors, &answer.warnings);
                unmatched.or_else(|| inexact(case, answer, catalogue)).map(of_reference)
            }
        };
        match failure {
            Some((cause, detail)) => Judgement::new(Outcome::WrongErrors, answer).because(cause, detail),
            None => Judgement::new(Outcome::Passed, answer),
        }
    }
}

/// Those of the `scored` parts in which `reported` is not what is expected.
fn differing(expected: &ExpectedError, reported: &ReportedError, scored: &[ErrorPart]) -> Vec<ErrorPart> {
    let agrees = |part: &ErrorPart| match part {
        ErrorPart::Category => reported.category.as_ref() == Some(&expected.category),
        ErrorPart::Path => reported.path.as_ref() == Some(&expected.path),
        ErrorPart::Production => expected.production.is_none() || expected.production == reported.production,
        _ => reported.message.as_ref().is_some_and(|message| expected.finds(message)),
    };
    scored.iter().copied().filter(|part| !agrees(part)).collect()
}

fn unmatched_by_third_party(case: &Case, errors: &[ReportedError], model: ErrorModel) -> Option<(Cause, String)> {
    let counts = |error: &ReportedError| model != ErrorModel::AllParts || error.missing_parts().is_empty();
    let fits = |expected: &_, reported: &_| counts(reported) && differing(expected, reported, case.scored()).is_empty();
    let left_over = unmatched(case.errors(), errors, fits)?;
    let Some(first) = errors.first() else {
        return Some((Cause::NoErrors, "no errors are reported".to_owned()));
    };
    let differences = errors
        .iter()
        .filter(|error| counts(error))
        .map(|error| differing(left_over, error, case.scored()));
    Some(match differences.min_by_key(Vec::len) {
        Some(differs) => {
            let detail = format!(
                "no reported error matches {}",
                describe::expected_error(left_over, case.scored())
            );
            (
                Cause::UnmatchedError {
                    requirement: left_over.requirement.clone(),
                    differs,
                },
                detail,
            )
        }
        None => {
            let missing = first.missing_parts();
            let names: Vec<_> = missing.iter().map(|part| part.as_str()).collect();
            let rule = "an error needs all four of category, path, production and message";
            (
                Cause::IncompleteErrors { missing },
                format!("{rule}; missing or blank: {}", names.join(", ")),
            )
        }
    })
}

fn unmatched_by_reference(case: &Case, errors: &[ReportedError], warnings: &[ReportedError]) -> Option<String> {
    // A tree that was picked by globs may leave out an error's category and path.
    let parts = |expected: &ExpectedError| {
        if expected.category.is_empty() {
            case.scored()
        } else {
            ErrorPart::ALL
        }
    };
    let fits = |expected: &ExpectedError, reported: &ReportedError| {
        (expected.requirement.is_none() || expected.requirement == reported.requirement)
            && reported.missing_parts().is_empty()
            && differing(expected, reported, parts(expected)).is_empty()
    };
    let lists = [
        ("error", case.errors(), errors),
        ("warning", &case.reference.warnings[..], warnings),
    ];
    lists.into_iter().find_map(|(what, expected, reported)| {
        let left_over = describe::expected_error(unmatched(expected, reported, fits)?, ErrorPart::ALL);
        Some(format!("no reported {what} matches {left_over}"))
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
        .cited_ids()
        .any(|id| catalogue.ruling(id).is_some_and(|ruling| ruling.silent));

    if answer.errors.len() > case.errors().len() && !case.may_reject() {
        Some(format!(
            "{} errors are reported where {} are expected",
            answer.errors.len(),
            case.errors().len()
        ))
    } else if let Some(id) = errors
        .iter()
        .chain(&warnings)
        .find(|id| catalogue.summary(id).is_none())
    {
        Some(format!(
            "the reference cites {id}, which this edition's catalogue lacks"
        ))
    } else if case.is_open && !open && !silent {
        Some("the case is open, but the reference's verdict cites no ruling".to_owned())
    } else if !case.is_open && open && !case.may_reject() {
        Some(format!(
            "the case is decided, but the reference's verdict rests on {}",
            deciding[0]
        ))
    } else if !deciding.is_empty() && !silent && !deciding.iter().any(|id| case.cites(id)) {
        Some(format!("the reference cites {}, which the case does not", deciding[0]))
    } else {
        None
    }
}

//! What a disagreement looks like from outside, with the accidents of its document left out.

use wirecheck_reference::Spec;
use wirecheck_reports::{Answer, Check, FindingKind, Outcome, Status};
use wirecheck_suites::{Case, Expectation, Level};

use crate::judge::is_whole;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symptom {
    pub(super) operation: String,
    pub(super) outcome: Outcome,
    /// Hits that fail nobody are grouped apart, so that they cannot stand for ones that do.
    pub(super) kind: FindingKind,
    /// The requirement or ruling concerned or, where the document breaks none, the gist of the complaint.
    pub(super) cause: String,
}

impl Symptom {
    /// Whether it names no rule, so that different bugs may look alike and only their documents differ.
    pub(super) fn is_opaque(&self) -> bool {
        !matches!(
            self.outcome,
            Outcome::WronglyAccepted | Outcome::WrongErrors | Outcome::Open
        )
    }
}

/// The symptoms in another implementation's checks of `case`.
pub(super) fn of(spec: &dyn Spec, case: &Case, checks: &[Check]) -> Vec<Symptom> {
    // Later checks of a case mostly fail for the reason that the first did.
    let Some(check) = checks
        .iter()
        .find(|check| check.outcome.is_failure() || splits(spec, case, check))
    else {
        return Vec::new();
    };
    let (answer, detail) = (check.answer.as_ref(), check.detail.as_deref().unwrap_or_default());
    let causes = match check.outcome {
        Outcome::Open => case.requirements.first().cloned().into_iter().collect(),
        Outcome::WronglyAccepted => case
            .requirements
            .iter()
            .filter(|id| !id.contains(".ruling."))
            .cloned()
            .collect(),
        Outcome::WrongErrors if !answer.is_some_and(|answer| answer.errors.iter().any(is_whole)) => {
            vec!["errors lack a part".to_owned()]
        }
        Outcome::WrongErrors => {
            vec![
                case.requirements
                    .iter()
                    .find(|id| detail.contains(&format!("[{id}]")))
                    .cloned()
                    .unwrap_or_default(),
            ]
        }
        Outcome::WrongOutput | Outcome::WronglyRejected | Outcome::Threw => {
            let reason = || detail.lines().next()?.rsplit("its own output: ").next();
            let cited = || {
                Some(reason()?.strip_suffix(']')?.rsplit_once(" [")?.1).filter(|id| id.starts_with(spec.info().name))
            };
            vec![cited().map_or_else(
                || gist(answer.and_then(complaint).or_else(reason).unwrap_or_default()),
                str::to_owned,
            )]
        }
        _ => vec![String::new()],
    };
    let is_binding = case.expectation != Expectation::Open && case.level == Level::Must;
    let kind = if is_binding {
        FindingKind::Defect
    } else {
        FindingKind::Open
    };
    causes
        .into_iter()
        .map(|cause| Symptom {
            operation: check.operation.clone(),
            outcome: check.outcome,
            kind,
            cause,
        })
        .collect()
}

/// The symptom in the reference's checks of a generated case, if it has one.
pub(super) fn dispute(case: &Case, checks: &[Check]) -> Option<Symptom> {
    let check = checks
        .iter()
        .find(|check| check.outcome.is_failure() || check.outcome == Outcome::Skipped)?;
    let reported = check
        .answer
        .iter()
        .flat_map(|answer| &answer.errors)
        .filter_map(|error| error.requirement.as_ref());
    let unexpected = reported.into_iter().find(|id| !case.requirements.contains(id));
    let cause = unexpected.or(case.requirements.first()).cloned().unwrap_or_default();
    Some(Symptom {
        operation: check.operation.clone(),
        outcome: check.outcome,
        kind: FindingKind::Internal,
        cause,
    })
}

/// Whether an answer to an open case is not the reference's.
fn splits(spec: &dyn Spec, case: &Case, check: &Check) -> bool {
    let Some(answer) = check.answer.as_ref().filter(|_| case.expectation == Expectation::Open) else {
        return false;
    };
    match (answer.status, &case.output, &answer.text) {
        (Status::Unsupported | Status::NotRun, ..) => false,
        (Status::Accepted, Some(expected), Some(actual)) if case.then.is_none() && check.operation != "validate" => {
            spec.compare(&check.operation, &case.input, Some(expected), actual.as_bytes())
                .is_err()
        }
        (Status::Accepted, ..) => !case.errors.is_empty(),
        (Status::Rejected, ..) => case.errors.is_empty(),
        _ => true,
    }
}

fn complaint(answer: &Answer) -> Option<&str> {
    answer
        .errors
        .iter()
        .find_map(|error| error.message.as_deref())
        .or(answer.message.as_deref())
}

/// The first plain words of a message: without what is quoted or bracketed, and without paths and numbers.
fn gist(message: &str) -> String {
    let (mut prose, mut closers) = (String::new(), Vec::new());
    let mut previous = ' ';
    for character in message.chars() {
        let quoted = closers.last().is_some_and(|closer| "\"'`".contains(*closer));
        match character {
            _ if closers.last() == Some(&character) && previous != '\\' => _ = closers.pop(),
            _ if quoted => {}
            '\'' if previous.is_alphanumeric() => {}
            '"' | '\'' | '`' => closers.push(character),
            '{' => closers.push('}'),
            '[' => closers.push(']'),
            _ if closers.is_empty() => prose.push(character),
            _ => {}
        }
        previous = if previous == '\\' { ' ' } else { character };
    }
    // One word after a last colon is usually the document's own, as in `unknown property: colour`.
    let unquoted = prose
        .rsplit_once(": ")
        .filter(|(head, tail)| head.trim().contains(' ') && !tail.trim().contains(' '));
    let words = unquoted
        .map_or(&*prose, |(head, _)| head)
        .split_whitespace()
        .map(|word| word.trim_matches([':', ',', ';', '.', '(', ')']));
    words
        .filter(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphabetic()))
        .take(6)
        .collect::<Vec<_>>()
        .join(" ")
}

#[cfg(test)]
mod tests {
    use super::gist;

    #[test]
    fn a_gist_drops_what_varies_with_the_document() {
        assert_eq!(
            gist(r#"Property 'it\'s' at #/a/0 isn't allowed: {"x": ["}"]} (12)"#),
            "Property at isnt allowed"
        );
        assert_eq!(gist("unknown property: colour"), "unknown property");
        assert_eq!(gist("TypeError: boom"), "TypeError boom");
        assert_eq!(
            gist("Expected date at #/b, got \"x y\""),
            gist("Expected date at #/c/d, got \"z\"")
        );
    }
}

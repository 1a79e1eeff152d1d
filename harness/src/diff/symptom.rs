//! The key by which `diff` groups disagreements. It leaves out the document, so that hits on one bug are equal.

use wirecheck_model::{Answer, Case, Cause, Check, Citation, Level, Operation, Outcome, OutputFault, Status};
use wirecheck_reports::{FindingKind, gist};

use crate::judge::Judge;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symptom {
    pub(super) operation: Operation,
    pub(super) outcome: Outcome,
    /// Hits that fail nobody are grouped apart, so that they cannot stand for ones that do.
    pub(super) kind: FindingKind,
    pub(super) clue: Clue,
}

/// The best that is known of why an implementation failed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Clue {
    /// The requirement or ruling that is concerned.
    Rule(Citation),
    /// The first plain words of what the implementation said.
    Said(String),
    /// What is wrong with its output or its errors, in a few fixed words.
    Kind(String),
    Nothing,
}

impl Clue {
    /// A few words for a finding's name.
    pub(super) fn words(&self) -> &str {
        match self {
            Self::Rule(citation) => citation.id().rsplit('.').next().unwrap_or_default(),
            Self::Said(words) | Self::Kind(words) => words,
            Self::Nothing => "",
        }
    }

    fn of(check: &Check) -> Self {
        let kind = |words: &str| Self::Kind(words.to_owned());
        let said = || {
            Some(gist(check.answer.as_ref().and_then(complaint)?))
                .filter(|gist| !gist.is_empty())
                .map(Self::Said)
        };
        match &check.cause {
            Some(Cause::WrongOutput { fault, .. }) => match fault {
                OutputFault::Invalid { requirement } => Self::Rule(Citation::parse(requirement.clone())),
                OutputFault::Unreadable => kind("unreadable"),
                OutputFault::Lost { .. } => kind("loses a value"),
                OutputFault::Added { .. } => kind("adds a value"),
                OutputFault::Changed { what, .. } => Self::Kind(format!("changes {what}")),
                _ => Self::Nothing,
            },
            Some(Cause::UnmatchedError {
                requirement: Some(id), ..
            }) => Self::Rule(Citation::parse(id.clone())),
            Some(Cause::NoErrors | Cause::IncompleteErrors { .. }) => kind("errors lack a part"),
            Some(Cause::NoOutput) => kind("no output"),
            Some(Cause::OwnOutputRefused { .. }) => said().unwrap_or_else(|| kind("refuses its own output")),
            None if matches!(check.outcome, Outcome::WronglyRejected | Outcome::Threw) => {
                said().unwrap_or(Self::Nothing)
            }
            _ => Self::Nothing,
        }
    }
}

impl Symptom {
    /// Whether it names no rule that the document breaks, so that different bugs may look alike and only their
    /// documents differ.
    pub(super) fn is_opaque(&self) -> bool {
        !matches!(
            self.outcome,
            Outcome::WronglyAccepted | Outcome::WrongErrors | Outcome::Open
        )
    }

    fn new(check: &Check, kind: FindingKind, clue: Clue) -> Self {
        Self {
            operation: check.operation.as_str().into(),
            outcome: check.outcome,
            kind,
            clue,
        }
    }
}

/// The symptoms in another implementation's checks of `case`.
pub(super) fn of(judge: Judge<'_>, case: &Case, checks: &[Check]) -> Vec<Symptom> {
    // Later checks of a case mostly fail for the reason that the first did.
    let Some(check) = checks
        .iter()
        .find(|check| check.outcome.is_failure() || splits(judge, case, check))
    else {
        return Vec::new();
    };
    let citations = case.citations.iter().cloned();
    let clues = match check.outcome {
        Outcome::Open => citations.take(1).map(Clue::Rule).collect(),
        Outcome::WronglyAccepted => citations.filter(|cited| !cited.is_ruling()).map(Clue::Rule).collect(),
        _ => vec![Clue::of(check)],
    };
    let is_binding = !case.is_open && case.level == Level::Must;
    let kind = if is_binding {
        FindingKind::Defect
    } else {
        FindingKind::Open
    };
    clues.into_iter().map(|clue| Symptom::new(check, kind, clue)).collect()
}

/// The symptom in the reference's checks of a generated case, if it has one.
pub(super) fn dispute(case: &Case, checks: &[Check]) -> Option<Symptom> {
    let check = checks.iter().find(|check| check.fails())?;
    let errors = check.answer.iter().flat_map(|answer| &answer.errors);
    let unexpected = errors
        .filter_map(|error| error.requirement.clone())
        .find(|id| !case.cites(id));
    let cited = unexpected.map(Citation::parse).or(case.citations.first().cloned());
    Some(Symptom::new(
        check,
        FindingKind::Internal,
        cited.map_or(Clue::Nothing, Clue::Rule),
    ))
}

/// Whether an answer to an open case is not the reference's.
fn splits(judge: Judge<'_>, case: &Case, check: &Check) -> bool {
    let Some(answer) = check.answer.as_ref().filter(|_| case.is_open) else {
        return false;
    };
    let operation = Operation::from(check.operation.as_str());
    match (answer.status, case.output(), &answer.text) {
        (Status::Unsupported | Status::NotRun, ..) => false,
        (Status::Accepted, Some(expected), Some(actual)) if case.then().is_none() && operation.has_output() => judge
            .comparer
            .compare(&operation, &case.question.input, Some(expected), actual)
            .is_err(),
        (Status::Accepted, ..) => case.rejection().is_some(),
        (Status::Rejected, ..) => case.acceptance().is_some(),
        _ => true,
    }
}

pub(super) fn complaint(answer: &Answer) -> Option<&str> {
    answer
        .errors
        .iter()
        .find_map(|error| error.message.as_deref())
        .or(answer.message.as_deref())
}

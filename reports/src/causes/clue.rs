//! What one failure tells of its cause.

use wirecheck_model::{ErrorPart, OutputFault};

use super::failure::Failure;
use super::gist::gist;
use crate::{Cause, Check, FindingKind, Outcome, Status};

/// What went wrong, more finely than an [`Outcome`] says.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symptom<'a> {
    /// The outcome says it all.
    Plain,
    NoOutput,
    TwoOutputs,
    OwnOutputRefused,
    UnreadableOutput,
    InvalidOutput,
    LostValue,
    AddedValue,
    /// A value of this kind is changed.
    ChangedValue(&'a str),
    NoErrors,
    IncompleteErrors,
    /// The closest error differs in these parts. With none, there are too few errors.
    UnmatchedError(Vec<&'static str>),
}

/// What tells one cause of a symptom from another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clue<'a> {
    /// The symptom alone is the cause.
    Nothing,
    /// The gist of what the implementation said.
    Said(String),
    /// The requirement or ruling.
    Rule(&'a str),
    /// The section that states several rules, none of which is ever checked. Schemas and their instances are checked
    /// by different code, so they are kept apart.
    Section { section: &'a str, has_schema: bool },
    /// The part of the spec, such as `§3.10`, in which several rules each have a few failures.
    Chapter(&'a str),
    /// Several rules, of different chapters, each have a few failures.
    Elsewhere,
    /// Implementations with no reference disagree on the case of this name. `diff` has grouped these already.
    Disagreement(&'a str),
    /// Nearly every case that could fail in this way does.
    Everywhere,
}

impl<'a> Symptom<'a> {
    pub(super) fn of(check: &'a Check) -> Self {
        match &check.cause {
            Some(Cause::NoOutput) => Self::NoOutput,
            Some(Cause::TwoOutputs) => Self::TwoOutputs,
            Some(Cause::OwnOutputRefused { .. }) if check.outcome == Outcome::WrongOutput => Self::OwnOutputRefused,
            Some(Cause::WrongOutput { fault, .. }) => match fault {
                OutputFault::Unreadable => Self::UnreadableOutput,
                OutputFault::Invalid { .. } => Self::InvalidOutput,
                OutputFault::Lost { .. } => Self::LostValue,
                OutputFault::Added { .. } => Self::AddedValue,
                OutputFault::Changed { what, .. } => Self::ChangedValue(what),
                _ => Self::Plain,
            },
            Some(Cause::NoErrors) => Self::NoErrors,
            Some(Cause::IncompleteErrors { .. }) => Self::IncompleteErrors,
            Some(Cause::UnmatchedError { differs, .. }) => {
                Self::UnmatchedError(differs.iter().copied().map(ErrorPart::as_str).collect())
            }
            Some(_) => Self::Plain,
            None => Self::of_answer(check),
        }
    }

    /// The first release recorded no causes, but the answer shows some.
    fn of_answer(check: &Check) -> Self {
        let Some(answer) = &check.answer else {
            return Self::Plain;
        };
        match check.outcome {
            Outcome::WrongErrors if answer.errors.is_empty() => Self::NoErrors,
            Outcome::WrongErrors if answer.errors.iter().all(|error| !error.missing_parts().is_empty()) => {
                Self::IncompleteErrors
            }
            Outcome::WrongOutput if answer.status == Status::Rejected => Self::OwnOutputRefused,
            _ => Self::Plain,
        }
    }
}

impl<'a> Clue<'a> {
    pub(super) fn of(failure: &Failure<'a>, symptom: &Symptom<'_>) -> Self {
        if failure
            .finding
            .is_some_and(|finding| finding.kind == FindingKind::Disagreement)
        {
            return Self::Disagreement(&failure.case.name);
        }
        let rule = match failure.rule() {
            "" => Self::Nothing,
            rule => Self::Rule(rule),
        };
        let said = || failure.said().map(gist).filter(|gist| !gist.is_empty()).map(Self::Said);
        match (symptom, failure.check.outcome) {
            (Symptom::OwnOutputRefused, _) | (Symptom::Plain, Outcome::WronglyRejected) => said().unwrap_or(rule),
            (Symptom::Plain, Outcome::Threw | Outcome::Crashed | Outcome::Skipped) => said().unwrap_or(Self::Nothing),
            (Symptom::Plain, Outcome::TimedOut | Outcome::Garbled) => Self::Nothing,
            (Symptom::Plain | Symptom::InvalidOutput | Symptom::UnmatchedError(_), _) => rule,
            // These come from how values are held or errors are built, whatever rule the case is about.
            _ => Self::Nothing,
        }
    }
}

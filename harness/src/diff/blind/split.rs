//! Which implementations answered alike, and which did not.

use wirecheck_model::{Answer, Operation, Status};

use crate::judge::Comparer;

/// What one implementation did with a document, without what varies from one document to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stance {
    /// It does not claim the operation, or it skipped this document.
    Absent,
    /// Those with equal numbers gave the same output. Outputs are numbered from 0, in the order of the commands.
    Accepted(usize),
    Rejected,
    /// It accepted or rejected a document on which another failed. The failure has one cause either way.
    Answered,
    /// It threw, crashed, hung or broke the protocol.
    Failed(Status),
}

impl Stance {
    /// The stance of an answer, if its output were the first.
    pub(super) fn of(answer: Option<&Answer>) -> Self {
        match answer.map(|answer| answer.status) {
            None | Some(Status::Unsupported | Status::NotRun) => Self::Absent,
            Some(Status::Accepted) => Self::Accepted(0),
            Some(Status::Rejected) => Self::Rejected,
            Some(status) => Self::Failed(status),
        }
    }

    /// Whether the stance of one answer alone can be `other` in a split.
    pub(super) fn is_like(self, other: Self) -> bool {
        self == other
            || matches!(
                (self, other),
                (Self::Accepted(_), Self::Accepted(_)) | (Self::Accepted(_) | Self::Rejected, Self::Answered)
            )
    }
}

/// Each implementation's stance on one operation on one document, in the order of the commands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Split {
    pub(crate) operation: Operation,
    pub(crate) stances: Vec<Stance>,
}

impl Split {
    pub(super) fn of(comparer: Comparer, operation: &Operation, answers: &[Option<Answer>]) -> Self {
        let mut outputs: Vec<&Answer> = Vec::new();
        let mut stances = Vec::new();
        for answer in answers {
            stances.push(match (Stance::of(answer.as_ref()), answer) {
                (Stance::Accepted(_), Some(answer)) => {
                    let known = outputs
                        .iter()
                        .position(|known| same_output(comparer, operation, known, answer));
                    outputs.extend(known.is_none().then_some(answer));
                    Stance::Accepted(known.unwrap_or(outputs.len() - 1))
                }
                (stance, _) => stance,
            });
        }
        if stances.iter().any(|stance| matches!(stance, Stance::Failed(_))) {
            let verdicts = stances.iter_mut().filter(|stance| stance.is_like(Stance::Answered));
            verdicts.for_each(|stance| *stance = Stance::Answered);
        }
        Self {
            operation: operation.clone(),
            stances,
        }
    }

    pub(crate) fn present(&self) -> impl Iterator<Item = Stance> + Clone {
        self.stances.iter().copied().filter(|&stance| stance != Stance::Absent)
    }

    /// Whether at least one of them accepted or rejected the document.
    pub(super) fn has_verdict(&self) -> bool {
        self.present().any(|stance| !matches!(stance, Stance::Failed(_)))
    }

    /// Two ways of failing are no disagreement, since neither is an answer.
    pub(super) fn is_disagreement(&self) -> bool {
        self.has_verdict() && self.present().any(|stance| Some(stance) != self.present().next())
    }

    pub(crate) fn has_several_outputs(&self) -> bool {
        self.stances.contains(&Stance::Accepted(1))
    }

    pub(super) fn has_failure(&self) -> bool {
        self.stances.contains(&Stance::Answered)
    }

    /// Whether showing it again costs a restart or a deadline.
    pub(super) fn is_costly(&self) -> bool {
        self.present()
            .any(|stance| matches!(stance, Stance::Failed(status) if status != Status::Failed))
    }
}

fn same_output(comparer: Comparer, operation: &Operation, left: &Answer, right: &Answer) -> bool {
    match (&left.text, &right.text) {
        _ if !operation.has_output() || left.text == right.text => true,
        (Some(left), Some(right)) => comparer.compare(operation, &[], Some(left.as_bytes()), right).is_ok(),
        _ => false,
    }
}

//! The implementations that are being compared, and asking them.

use wirecheck_model::{Answer, Case, Operation, Request, SpecDescription, Status};

use super::split::{Split, Stance};
use crate::implementation::Implementation;
use crate::judge::{Comparer, is_claimed};

pub(crate) type Running = Box<dyn Implementation + Send>;

/// One of the implementations that are compared.
pub(crate) struct Compared {
    /// What to call it. No other has this name.
    pub(crate) name: String,
    pub(crate) implementation: Running,
    /// Starts a further process of it. A one-shot command has none, since each request gets a new process anyway.
    pub(crate) starter: Option<Box<dyn Fn() -> Result<Running, String>>>,
}

/// One answer for each implementation, unless it does not claim what the request needs.
pub(crate) type Answers = Vec<Option<Answer>>;

/// An implementation that gave two answers to one request.
pub(super) struct Inconsistency {
    pub(super) index: usize,
    pub(super) first: Answer,
    pub(super) later: Answer,
}

pub(crate) struct Panel<'a> {
    pub(crate) spec: &'a SpecDescription,
    pub(crate) members: Vec<Compared>,
}

impl Panel<'_> {
    /// Whether at least two implementations claim what it takes to run `operation` on `case`.
    pub(crate) fn can_compare(&self, case: &Case, operation: &Operation) -> bool {
        let id = self.spec.id();
        let claims = |member: &&Compared| is_claimed(member.implementation.identity(), &id, case, operation);
        self.members.iter().filter(claims).count() > 1
    }

    pub(super) fn split(&self, operation: &Operation, answers: &[Option<Answer>]) -> Split {
        Split::of(Comparer::of(self.spec), operation, answers)
    }

    /// Everybody's answers to each of `questions`. The implementations work at the same time.
    pub(super) fn ask_all(&mut self, questions: &[(&Case, &Operation)]) -> Vec<Answers> {
        let id = &self.spec.id();
        let mut columns = vec![Vec::new(); self.members.len()];
        std::thread::scope(|scope| {
            for (member, column) in self.members.iter_mut().zip(&mut columns) {
                let implementation = &mut member.implementation;
                // If the system has no thread to give, the column stays empty and is filled below.
                _ = std::thread::Builder::new()
                    .spawn_scoped(scope, move || *column = ask(implementation, id, questions));
            }
        });
        for (member, column) in self.members.iter_mut().zip(&mut columns) {
            if column.is_empty() {
                *column = ask(&mut member.implementation, id, questions);
            }
        }
        let row = |row: usize| columns.iter_mut().map(|column| column.get_mut(row)?.take()).collect();
        (0..questions.len()).map(row).collect()
    }

    /// The answers to `case`, if they are split as `wanted`. Asking ends at the first answer that does not fit,
    /// and the answers so far are then the error.
    pub(super) fn ask_for(&mut self, case: &Case, wanted: &Split) -> Result<Answers, Answers> {
        let (id, mut answers) = (self.spec.id(), vec![None; self.members.len()]);
        // Most cuts make a document invalid, or end a failure, so those who accepted or failed are asked first.
        let mut order: Vec<_> = wanted.stances.iter().enumerate().collect();
        order.sort_by_key(|(_, stance)| !matches!(stance, Stance::Accepted(_) | Stance::Failed(_)));
        for (index, stance) in order {
            answers[index] = ask(
                &mut self.members[index].implementation,
                &id,
                &[(case, &wanted.operation)],
            )
            .pop()
            .flatten();
            if !Stance::of(answers[index].as_ref()).is_like(*stance) {
                return Err(answers);
            }
        }
        if self.split(&wanted.operation, &answers) == *wanted {
            Ok(answers)
        } else {
            Err(answers)
        }
    }

    /// Asks everybody again, `times` times, and finds one whose answer is no longer that in `answers`.
    pub(super) fn find_inconsistency(
        &mut self,
        question: (&Case, &Operation),
        answers: &Answers,
        times: usize,
        in_new_process: bool,
    ) -> Option<Inconsistency> {
        let (id, questions) = (self.spec.id(), vec![question; times]);
        (0..self.members.len()).find_map(|index| {
            let (first, member) = (answers[index].clone()?, &mut self.members[index]);
            let mut new = member
                .starter
                .as_ref()
                .filter(|_| in_new_process)
                .and_then(|start| start().ok());
            let again = ask(new.as_mut().unwrap_or(&mut member.implementation), &id, &questions);
            let is_changed = |later: &Answer| {
                let split = self.split(question.1, &[Some(first.clone()), Some(later.clone())]);
                later.status != Status::NotRun && first.status != Status::NotRun && split.stances[0] != split.stances[1]
            };
            let later = again.into_iter().flatten().find(is_changed)?;
            Some(Inconsistency { index, first, later })
        })
    }
}

fn ask(implementation: &mut Running, spec: &str, questions: &[(&Case, &Operation)]) -> Vec<Option<Answer>> {
    let request = |&(case, operation): &(_, _)| {
        is_claimed(implementation.identity(), spec, case, operation)
            .then(|| Request::new(spec, operation, &case.question))
    };
    let requests: Vec<_> = questions.iter().map(request).collect();
    let mut answers = implementation
        .answer(&Vec::from_iter(requests.iter().flatten().copied()))
        .into_iter();
    requests
        .iter()
        .map(|request| request.and_then(|_| answers.next()))
        .collect()
}

//! Differential testing with no reference: mutants of a suite's documents go to two or more implementations, and each
//! cause of disagreement comes out once, shrunk. It says who differs, never who is wrong.

mod groups;
mod panel;
mod split;

use std::collections::HashMap;

use sha2::{Digest, Sha256};
use wirecheck_generators::mutate::Mutator;
use wirecheck_generators::shrink;
use wirecheck_model::{Answer, Case, Expectation, Operation, Status};
use wirecheck_reports::Instability;

pub(crate) use self::groups::Disagreement;
use self::groups::{Groups, Signature};
use self::panel::{Answers, Inconsistency};
pub(crate) use self::panel::{Compared, Panel};
pub(crate) use self::split::Stance;
use crate::subprocess::interrupted;

/// How many smaller documents may be tried for one hit. A one-shot command starts a process for each.
const CANDIDATES: usize = 5000;
const ONE_SHOT_CANDIDATES: usize = 300;
/// How many of the candidates may cost a restart, or a deadline.
const CRASHES: usize = 60;
const HANGS: usize = 8;
/// How often a new process is asked about a shrunk document before it becomes a finding.
const CONFIRMATIONS: usize = 4;

/// What became of the mutants. One that is in none of the first three counts is a disagreement, or was skipped.
#[derive(Default)]
pub(crate) struct MutantCounts {
    pub(crate) accepted_by_all: u64,
    pub(crate) rejected_by_all: u64,
    /// Those on which every implementation threw, crashed or hung.
    pub(crate) failed_by_all: u64,
    pub(crate) tried: u64,
    /// Those that an implementation answered in time once, and too late another time.
    pub(crate) borderline: u64,
    /// Requests that an implementation declined.
    pub(crate) skipped: u64,
    /// Rejections that came with a stack trace which the user has not vouched for.
    pub(crate) stack_traces: u64,
}

/// A mutant on which the implementations disagree.
#[derive(Clone)]
struct Hit {
    index: u64,
    parent: String,
    case: Case,
    signature: Signature,
    answers: Answers,
}

pub(crate) struct BlindDiffer<'a> {
    pub(crate) panel: Panel<'a>,
    pub(crate) groups: Groups,
    pub(crate) counts: MutantCounts,
    /// The first answer that changed when it was asked for again. It ends the run.
    pub(crate) instability: Option<Instability>,
    mutator: Mutator,
    seed: u64,
}

/// The operations to compare on a mutant of `parent`. Outputs can be compared even if the suite expects none.
pub(crate) fn operations(parent: &Case) -> Vec<Operation> {
    let mut operations = parent.operations.clone();
    operations.extend(operations.contains(&Operation::Validate).then_some(Operation::Encode));
    operations.sort();
    operations.dedup();
    operations
}

impl<'a> BlindDiffer<'a> {
    pub(crate) fn new(panel: Panel<'a>, mutator: Mutator, seed: u64) -> Self {
        Self {
            panel,
            groups: Groups::default(),
            counts: MutantCounts::default(),
            instability: None,
            mutator,
            seed,
        }
    }

    /// Why an implementation has given up, if one has.
    pub(crate) fn gave_up(&self) -> Option<String> {
        let reason = |member: &Compared| Some(format!("{}: {}", member.name, member.implementation.gave_up()?));
        self.panel.members.iter().find_map(reason)
    }

    pub(crate) fn is_over(&self) -> bool {
        interrupted() || self.instability.is_some() || self.gave_up().is_some()
    }

    /// Compares the answers to these mutants, and shrinks the disagreements that may be new. Says whether any hung.
    pub(crate) fn feed(&mut self, indexes: &[u64]) -> bool {
        let mutants: Vec<_> = indexes.iter().map(|&index| self.mutant(index)).collect();
        let questions = mutants
            .iter()
            .flat_map(|(_, case)| case.operations.iter().map(move |name| (case, name)));
        let table = self.panel.ask_all(&Vec::from_iter(questions));
        let has_hung = table
            .iter()
            .flatten()
            .flatten()
            .any(|answer| answer.status == Status::TimedOut);
        let (mut table, mut hits) = (table.into_iter(), Vec::new());
        for (&index, (parent, case)) in indexes.iter().zip(mutants) {
            let rows = table.by_ref().take(case.operations.len()).collect();
            let hit = self.compare(&case, rows);
            hits.extend(hit.map(|(signature, answers)| Hit {
                index,
                parent,
                case,
                signature,
                answers,
            }));
        }
        // The smallest hit of a cause is the quickest to shrink.
        hits.sort_by_key(|hit| hit.case.question.input.len());
        for hit in hits {
            let with_samples = !self.is_one_shot() && !hit.signature.split.is_costly();
            if self.instability.is_none()
                && !self
                    .groups
                    .count(&hit.signature, &hit.case.question.input, with_samples)
            {
                self.investigate(hit);
            }
        }
        has_hung
    }

    fn is_one_shot(&self) -> bool {
        self.panel.members.iter().any(|member| member.starter.is_none())
    }

    /// The name of a mutant's parent, and the mutant as an open case with the operations that can be compared.
    fn mutant(&self, index: u64) -> (String, Case) {
        let mutant = self.mutator.mutant_at(self.seed, index);
        let mut case = Case::new(Expectation::Open, "mutant", mutant.parent.question.clone());
        case.purpose = "A document on which implementations disagree.".to_owned();
        case.feature.clone_from(&mutant.parent.feature);
        case.question.input = mutant.input;
        let all = operations(mutant.parent).into_iter();
        case.operations = all
            .filter(|operation| self.panel.can_compare(&case, operation))
            .collect();
        (mutant.parent.name.clone(), case)
    }

    /// Counts a mutant, and gives the first operation on which the answers differ. Later ones mostly differ for the
    /// same reason.
    fn compare(&mut self, case: &Case, rows: Vec<Answers>) -> Option<(Signature, Answers)> {
        let all = || rows.iter().flatten().flatten();
        if all().any(|answer| answer.status == Status::NotRun) {
            return None;
        }
        self.counts.tried += 1;
        self.counts.skipped += all().filter(|answer| answer.status == Status::Unsupported).count() as u64;
        self.counts.stack_traces += all().filter(|answer| answer.exception.is_some()).count() as u64;
        let splits = case
            .operations
            .iter()
            .zip(&rows)
            .map(|(operation, answers)| self.panel.split(operation, answers));
        let splits: Vec<_> = splits.collect();
        if let Some((split, answers)) = splits.iter().zip(rows).find(|(split, _)| split.is_disagreement()) {
            return Some((Signature::new(split.clone(), &answers), answers));
        }
        let mut compared = splits.iter().filter(|split| split.present().count() > 1);
        let first = compared.clone().next()?;
        if compared.any(|split| !split.has_verdict()) {
            self.counts.failed_by_all += 1;
        } else if first.stances.contains(&Stance::Rejected) {
            self.counts.rejected_by_all += 1;
        } else {
            self.counts.accepted_by_all += 1;
        }
        None
    }

    /// Shrinks a hit and makes it a finding, unless an implementation turns out to disagree with itself.
    fn investigate(&mut self, mut hit: Hit) {
        hit.case.operations = vec![hit.signature.split.operation.clone()];
        if let Err(inconsistency) = self.ask_again(&hit, 1, false) {
            return self.dismiss(&hit, inconsistency);
        }
        let mut shrunk = hit.clone();
        self.shrink(&mut shrunk);
        // A new process has none of the state that earlier requests may have left.
        let is_new = self.groups.twin(&hit.signature, &shrunk.case.question.input).is_none();
        let times = if hit.signature.split.is_costly() {
            1
        } else {
            CONFIRMATIONS
        };
        let confirmed = match self.ask_again(&shrunk, times, is_new) {
            // A failure for want of time or stack shrinks to the very size at which it comes and goes.
            Err(_) if hit.signature.split.has_failure() => self.ask_again(&hit, times, true).map(|()| hit.clone()),
            result => result.map(|()| shrunk),
        };
        match confirmed {
            Ok(Hit {
                index,
                parent,
                case,
                signature,
                answers,
            }) => {
                let split = signature.split.clone();
                self.groups.add(
                    signature,
                    Disagreement {
                        split,
                        case,
                        answers,
                        index,
                        parent,
                        hits: 1,
                    },
                );
            }
            Err(inconsistency) => self.dismiss(&hit, inconsistency),
        }
    }

    /// The messages must stay the same too. Otherwise a rare bug would shrink into a common one that splits alike.
    fn shrink(&mut self, hit: &mut Hit) {
        let split = &hit.signature.split;
        let mut candidates = if self.is_one_shot() {
            ONE_SHOT_CANDIDATES
        } else {
            CANDIDATES
        };
        let (mut crashes, mut hangs) = (0, 0);
        let (original, mut candidate) = (hit.case.question.input.clone(), hit.case.clone());
        let mut known = HashMap::from([(Sha256::digest(&original), Some(hit.answers.clone()))]);
        let shrunk = shrink::document(&original, |bytes| {
            // Parsers often differ on an empty document, and every hit can be cut down to that.
            let is_emptied = bytes.trim_ascii().is_empty() && !original.trim_ascii().is_empty();
            let is_spent = candidates == 0 || crashes >= CRASHES || hangs >= HANGS || interrupted();
            let key = Sha256::digest(bytes);
            if !is_emptied && !is_spent && !known.contains_key(&key) {
                bytes.clone_into(&mut candidate.question.input);
                let answers = self.panel.ask_for(&candidate, split);
                let (Ok(given) | Err(given)) = &answers;
                let count = |status| given.iter().flatten().filter(|answer| answer.status == status).count();
                crashes += count(Status::Crashed) + count(Status::Garbled);
                hangs += count(Status::TimedOut);
                candidates -= 1;
                known.insert(
                    key,
                    answers
                        .ok()
                        .filter(|answers| Signature::new(split.clone(), answers) == hit.signature),
                );
            }
            known.get(&key).is_some_and(Option::is_some)
        });
        if let Some((answers, shrunk)) = shrunk.and_then(|bytes| Some((known.remove(&Sha256::digest(&bytes))??, bytes)))
        {
            (hit.case.question.input, hit.answers) = (shrunk, answers);
        }
    }

    fn ask_again(&mut self, hit: &Hit, times: usize, in_new_process: bool) -> Result<(), Box<Inconsistency>> {
        let question = (&hit.case, &hit.signature.split.operation);
        let found = self
            .panel
            .find_inconsistency(question, &hit.answers, times, in_new_process);
        found.map_or(Ok(()), |found| Err(Box::new(found)))
    }

    /// Drops a hit that did not repeat. Unless only the deadline made the difference, the implementation is unstable,
    /// and loses its part in all findings.
    fn dismiss(&mut self, hit: &Hit, inconsistency: Box<Inconsistency>) {
        let Inconsistency { index, first, later } = *inconsistency;
        if [first.status, later.status].contains(&Status::TimedOut) {
            self.counts.borderline += 1;
            return;
        }
        let words = |answer: &Answer| answer.status.as_str().to_owned();
        self.instability = Some(Instability::ChangedAnswer {
            case: format!(
                "{}, on mutant {} of seed {} or a part of it",
                self.panel.members[index].name, hit.index, self.seed
            ),
            check: hit.signature.split.operation.to_string(),
            later: words(&later)
                + if later.status == first.status {
                    " with another output"
                } else {
                    ""
                },
            first: words(&first),
        });
        self.groups.discount(index);
    }
}

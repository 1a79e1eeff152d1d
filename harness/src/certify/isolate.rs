//! Finds the failures that pass alone, and what must be asked first to bring each about.
//!
//! Each attempt costs a new process, so only a sample of the failures is tried unless one of them does pass alone.
//! The sample holds every failure that the user will be shown.

use std::collections::{HashMap, HashSet};

use wirecheck_model::Cause;
use wirecheck_reports::{Instability, Reproduction};

use super::observed::Observed;
use super::{Conduct, Part, Starter};
use crate::subprocess::interrupted;

/// The fewest failures that are tried alone when nothing suggests that any depends on order.
const SAMPLE: usize = 10;
/// How many new processes the whole search may start.
const MOST_PROCESSES: usize = 150;
/// A longer list of cases to ask first is no help to a reader.
const MOST_PREDECESSORS: usize = 8;

/// A case of the run: its part, and its position there. These sort in the order in which they were sent.
type Sent = (usize, usize);

struct Search<'s, 'a> {
    starter: Starter<'s>,
    parts: &'s [Part<'a>],
    processes_left: usize,
}

pub(super) fn failures(starter: Starter<'_>, parts: &mut [Part<'_>], examples: &[String], conduct: &mut Conduct) {
    let found = Search {
        starter,
        parts,
        processes_left: MOST_PROCESSES,
    }
    .run(examples);
    for ((part, position), alone, reproduction) in found {
        let part = &mut parts[part];
        let observed = &mut part.observed[position];
        if let Some(check) = observed.failure_unlike(&alone) {
            conduct.note_change(Instability::ChangedAnswer {
                case: part.suite.id_of(part.cases[position]),
                check: check.label(),
                first: check.outcome.as_str().to_owned(),
                later: "passed in a new process".to_owned(),
            });
        }
        observed.result.reproduction = Some(reproduction);
    }
}

impl Search<'_, '_> {
    /// Each failure that passed when it was asked again, with that asking and how to make it fail.
    fn run(&mut self, examples: &[String]) -> Vec<(Sent, Observed, Reproduction)> {
        let failed = self.failed();
        // One process answers all the failures with nothing else between them, which already shows most dependence.
        let together = if failed.len() > SAMPLE {
            self.ask(&failed).unwrap_or_default()
        } else {
            Vec::new()
        };
        let changed = failed
            .iter()
            .copied()
            .zip(together)
            .filter(|(sent, again)| self.passes_in(*sent, again));
        let mut passing: Vec<_> = changed.collect();
        let mut tried: HashSet<_> = passing.iter().map(|(sent, _)| *sent).collect();
        let sample = self.sample(&failed, examples);
        for (index, &sent) in sample.iter().chain(&failed).enumerate() {
            // Half the processes are kept for finding what the failures depend on.
            if (index >= sample.len() && passing.is_empty()) || self.processes_left <= MOST_PROCESSES / 2 {
                break;
            }
            let alone = tried.insert(sent).then(|| self.ask(&[sent])?.pop()).flatten();
            passing.extend(
                alone
                    .filter(|alone| self.passes_in(sent, alone))
                    .map(|alone| (sent, alone)),
            );
        }
        // The processes may run out, so the sample is explained first.
        passing.sort_by_key(|(sent, _)| (!sample.contains(sent), *sent));

        let mut known = Vec::new();
        let explain = |(sent, alone)| {
            let reproduction = self.reproduction(sent, &mut known);
            (sent, alone, reproduction)
        };
        passing.into_iter().map(explain).collect()
    }

    fn failed(&self) -> Vec<Sent> {
        let may_depend_on_order = |observed: &Observed| {
            let has_two_outputs = observed
                .result
                .checks
                .iter()
                .any(|check| check.cause == Some(Cause::TwoOutputs));
            observed.fails()
                && observed.can_be_asked_again()
                && observed.result.reproduction.is_none()
                && !has_two_outputs
        };
        self.all()
            .filter(|&sent| may_depend_on_order(self.observed(sent)))
            .collect()
    }

    /// The `examples`, and then failures of as many different requirements and kinds as there is room for.
    fn sample(&self, failed: &[Sent], examples: &[String]) -> Vec<Sent> {
        let by_id: HashMap<_, _> = failed.iter().map(|&sent| (self.id(sent), sent)).collect();
        let mut sample: Vec<_> = examples.iter().filter_map(|id| by_id.get(id).copied()).collect();
        let mut seen = HashSet::new();
        let is_new = |sent: &Sent| {
            let result = &self.observed(*sent).result;
            seen.insert((
                result.requirements.first(),
                result.checks.iter().map(|check| check.outcome).max(),
            ))
        };
        let (firsts, repeats): (Vec<_>, Vec<_>) = failed.iter().copied().partition(is_new);
        let others: Vec<_> = firsts
            .into_iter()
            .chain(repeats)
            .filter(|sent| !sample.contains(sent))
            .collect();
        sample.extend(others.into_iter().take(SAMPLE.saturating_sub(sample.len())));
        sample
    }

    /// Tries what explained an earlier failure, which is in `known`, before it searches anew.
    fn reproduction(&mut self, sent: Sent, known: &mut Vec<Sent>) -> Reproduction {
        if known.is_empty() || !self.fails_after(known, sent) {
            let before: Vec<_> = self.all().take_while(|&other| other < sent).collect();
            match self.fails_after(&before, sent).then(|| self.fewest(before, sent)) {
                Some(fewest) if (1..=MOST_PREDECESSORS).contains(&fewest.len()) => *known = fewest,
                _ => {
                    // The other failures are most likely of the same kind, and as costly to search for.
                    self.processes_left = 0;
                    return Reproduction::WholeRun;
                }
            }
        }
        Reproduction::After {
            cases: known.iter().map(|&sent| self.id(sent)).collect(),
        }
    }

    /// Drops ever smaller stretches of `before` while `sent` still fails after the rest.
    fn fewest(&mut self, mut before: Vec<Sent>, sent: Sent) -> Vec<Sent> {
        let mut stretch = before.len().div_ceil(2);
        while stretch > 0 && before.len() <= stretch * MOST_PREDECESSORS {
            for start in (0..before.len()).step_by(stretch).rev() {
                let rest = [&before[..start], &before[before.len().min(start + stretch)..]].concat();
                if self.fails_after(&rest, sent) {
                    before = rest;
                }
            }
            stretch = if stretch == 1 { 0 } else { stretch.div_ceil(2) };
        }
        before
    }

    fn fails_after(&mut self, before: &[Sent], sent: Sent) -> bool {
        let again = self.ask(&[before, &[sent]].concat()).and_then(|mut all| all.pop());
        again.is_some_and(|again| again.fails() && !self.passes_in(sent, &again))
    }

    /// Whether a check of `sent` that failed in the run passes in this further asking.
    fn passes_in(&self, sent: Sent, again: &Observed) -> bool {
        self.observed(sent).failure_unlike(again).is_some()
    }

    /// Asks a new process about these cases, just as a run of only those would.
    fn ask(&mut self, cases: &[Sent]) -> Option<Vec<Observed>> {
        self.processes_left = self.processes_left.checked_sub(1).filter(|_| !interrupted())?;
        let mut process = (self.starter)().ok()?;
        let mut observed = Vec::new();
        for of_one_part in cases.chunk_by(|left, right| left.0 == right.0) {
            let positions: Vec<_> = of_one_part.iter().map(|&(_, position)| position).collect();
            observed.extend(self.parts[of_one_part[0].0].observe(&mut *process, &positions));
        }
        Some(observed)
    }

    /// Every case that can be asked again, in order.
    fn all(&self) -> impl Iterator<Item = Sent> {
        let positions =
            |(index, part): (usize, &Part<'_>)| (0..part.observed.len()).map(move |position| (index, position));
        let all = self.parts.iter().enumerate().flat_map(positions);
        all.filter(|&sent| self.observed(sent).can_be_asked_again())
    }

    fn id(&self, (part, position): Sent) -> String {
        self.parts[part].suite.id_of(self.parts[part].cases[position])
    }

    fn observed(&self, (part, position): Sent) -> &Observed {
        &self.parts[part].observed[position]
    }
}

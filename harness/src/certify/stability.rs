//! Asks again, to see that the answers stay the same.

use super::order::shuffle_key;
use super::{Conduct, Part, Plan, is_over};
use crate::implementation::Implementation;

/// How many new processes are asked for each output that must never change. A choice that a process makes at random
/// when it starts, such as the seed of its hash tables, then goes unseen less than one time in a hundred.
const NEW_PROCESSES: usize = 7;

/// How many requests one process must answer when a run is spread over shards or jobs. Without this, enough shards
/// would hide a fault that needs some requests to build up.
const ENDURANCE: usize = 500;

pub(super) fn ask_again(
    plan: &Plan<'_>,
    implementation: &mut dyn Implementation,
    parts: &mut [Part<'_>],
    conduct: &mut Conduct,
) {
    for round in 1..=plan.repeats {
        let seed = plan.seed.unwrap_or_default().wrapping_add(round.into());
        for part in &mut *parts {
            let mut positions = part.repeatable();
            positions.sort_by_cached_key(|&position| shuffle_key(seed, part.cases[position]));
            part.ask_again(implementation, &positions, conduct);
        }
    }
    // Twice running, so that an output that alternates shows, whatever came between.
    for part in &mut *parts {
        let twice: Vec<_> = part
            .with_fixed_output()
            .into_iter()
            .flat_map(|position| [position; 2])
            .collect();
        part.ask_again(implementation, &twice, conduct);
    }
    if parts.iter().any(|part| !part.with_fixed_output().is_empty()) {
        for _ in 0..NEW_PROCESSES {
            in_new_process(plan, parts, conduct, |part| {
                part.with_fixed_output().into_iter().rev().collect()
            });
        }
    }
    if plan.is_spread {
        in_new_process(plan, parts, conduct, Part::endurance);
    }
}

fn in_new_process<'a>(
    plan: &Plan<'_>,
    parts: &mut [Part<'a>],
    conduct: &mut Conduct,
    positions: impl Fn(&Part<'a>) -> Vec<usize>,
) {
    let Some(starter) = plan.starter.filter(|_| conduct.stopped.is_none()) else {
        return;
    };
    match starter() {
        Ok(mut process) => parts
            .iter_mut()
            .for_each(|part| part.ask_again(&mut *process, &positions(part), conduct)),
        Err(why) => conduct.stopped = Some(why),
    }
}

impl Part<'_> {
    fn ask_again(&mut self, implementation: &mut dyn Implementation, positions: &[usize], conduct: &mut Conduct) {
        if !positions.is_empty() && !is_over(implementation) {
            for (&position, later) in positions.iter().zip(self.observe(implementation, positions)) {
                if let Some(change) = self.observed[position].absorb(later, self.suite, self.cases[position]) {
                    conduct.note_change(change);
                }
            }
        }
        conduct.collect(implementation);
    }

    fn repeatable(&self) -> Vec<usize> {
        (0..self.observed.len())
            .filter(|&position| self.observed[position].can_be_asked_again())
            .collect()
    }

    fn with_fixed_output(&self) -> Vec<usize> {
        let mut positions = self.repeatable();
        positions.retain(|&position| self.observed[position].has_fixed_output());
        positions
    }

    /// The cases, over and over, until they make [`ENDURANCE`] requests, or as many as the whole suite has.
    fn endurance(&self) -> Vec<usize> {
        let mut left = ENDURANCE.min(self.suite.cases.iter().map(|case| case.operations.len()).sum());
        let is_needed = |position: &usize| {
            let before = left;
            left = left.saturating_sub(self.observed[*position].requests());
            before > 0
        };
        self.repeatable().into_iter().cycle().take_while(is_needed).collect()
    }
}

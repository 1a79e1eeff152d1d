//! A run of suites on one implementation: every case once, and then whatever must be asked again.
//!
//! Right answers prove little if they depend on what was asked before, or on chance. So cases are sent in a
//! [mixed order](order), some are [asked again](stability), and failures are [tried alone](isolate).

mod isolate;
mod observed;
mod order;
mod stability;

use rayon::prelude::*;
use wirecheck_model::{Case, Identity, Outcome, Suite};
use wirecheck_reports::{CaseResult, Instability};

use self::observed::Observed;
pub(crate) use self::order::ordered;
use crate::implementation::Implementation;
use crate::judge::{Judge, Standard, is_claimed};
use crate::subprocess::interrupted;

/// How many cases are sent at once.
const BATCH: usize = 512;

/// Starts one more process of the implementation under test.
pub(crate) type Starter<'a> = &'a (dyn Fn() -> Result<Box<dyn Implementation + Send>, String> + Sync);

/// Told of each batch: its suite, whether it is the suite's first, and its cases.
pub(crate) type Listener<'a> = &'a (dyn Fn(&Part<'_>, bool, &[&Case]) + Sync);

/// Gives the ids of the failures that the user will be shown.
pub(crate) type Examples<'a> = &'a dyn Fn(&[Part<'_>]) -> Vec<String>;

/// How much an implementation is asked.
pub(crate) struct Workload {
    pub(crate) cases: usize,
    /// If it accepts each document whose output is then sent back to it.
    pub(crate) requests: usize,
}

/// The selected cases of one suite, and what has become of them.
pub(crate) struct Part<'a> {
    pub(crate) suite: &'a Suite,
    judge: Judge<'a>,
    /// In the order in which they are first sent.
    pub(crate) cases: Vec<&'a Case>,
    /// One for each of the first cases, as far as the run has come.
    observed: Vec<Observed>,
}

impl<'a> Part<'a> {
    pub(crate) fn new(suite: &'a Suite, standard: Standard<'a>, cases: Vec<&'a Case>) -> Self {
        Self {
            suite,
            judge: Judge::new(&suite.spec, standard),
            cases,
            observed: Vec::new(),
        }
    }

    pub(crate) fn judge(&self) -> Judge<'a> {
        self.judge
    }

    pub(crate) fn results(&self) -> impl Iterator<Item = &CaseResult> {
        self.observed.iter().map(|observed| &observed.result)
    }

    pub(crate) fn take_results(&mut self) -> Vec<CaseResult> {
        self.observed.drain(..).map(|observed| observed.result).collect()
    }

    /// What these cases come to for `identity`, which is not asked what it does not claim.
    pub(crate) fn workload(&self, identity: &Identity, cases: &[&Case]) -> Workload {
        let spec = self.suite.spec.id();
        let requests = cases.iter().map(|case| {
            let claimed = case
                .operations
                .iter()
                .filter(|operation| is_claimed(identity, &spec, case, operation));
            claimed.count() * (1 + usize::from(case.then().is_some()))
        });
        Workload {
            cases: requests.clone().filter(|&requests| requests > 0).count(),
            requests: requests.sum(),
        }
    }

    fn is_through(&self) -> bool {
        let is_asked = |observed: &Observed| {
            observed
                .result
                .checks
                .iter()
                .all(|check| check.outcome != Outcome::NotRun)
        };
        self.observed.len() == self.cases.len() && self.observed.iter().all(is_asked)
    }

    /// Sends every case once.
    pub(crate) fn run(&mut self, implementation: &mut dyn Implementation, listener: Listener<'_>) {
        for (index, start) in (0..self.cases.len()).step_by(BATCH).enumerate() {
            if is_over(implementation) {
                return;
            }
            let batch: Vec<_> = (start..self.cases.len().min(start + BATCH)).collect();
            listener(self, index == 0, &self.cases[start..][..batch.len()]);
            self.observed.extend(self.observe(implementation, &batch));
        }
    }

    /// Asks about the cases at these positions, in this order.
    fn observe(&self, implementation: &mut dyn Implementation, positions: &[usize]) -> Vec<Observed> {
        let mut observed = Vec::new();
        for batch in positions.chunks(BATCH) {
            let cases: Vec<_> = batch.iter().map(|&position| self.cases[position]).collect();
            let exchanges = self.judge.ask(implementation, &cases);
            let identity = implementation.identity();
            let judged = cases.par_iter().zip(exchanges).with_min_len(16);
            observed.par_extend(judged.map(|(case, exchanges)| Observed::new(self.judge, identity, case, exchanges)));
        }
        observed
    }
}

fn is_over(implementation: &dyn Implementation) -> bool {
    interrupted() || implementation.gave_up().is_some()
}

/// How a command is put through a run.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    /// How many more times every case is asked.
    pub(crate) repeats: u32,
    /// The seed of the first round's order, if that is shuffled.
    pub(crate) seed: Option<u64>,
    /// Starts a further process. It is absent if each request has a process of its own anyway.
    pub(crate) starter: Option<Starter<'a>>,
    /// Whether shards or jobs keep any one process from seeing all the cases.
    pub(crate) is_spread: bool,
    /// Those failures are tried alone first, so that what is said of them is true.
    pub(crate) examples: Option<Examples<'a>>,
}

/// What a run shows beyond the results of its cases.
#[derive(Default)]
pub(crate) struct Conduct {
    pub(crate) instabilities: Vec<Instability>,
    /// Why it stopped early, if it did.
    pub(crate) stopped: Option<String>,
    /// Whether it stopped when every case of some suite had been asked once, but before all had been asked again.
    pub(crate) stability_unchecked: bool,
}

impl Plan<'_> {
    pub(crate) fn run(
        &self,
        implementation: &mut dyn Implementation,
        parts: &mut [Part<'_>],
        listener: Listener<'_>,
    ) -> Conduct {
        let mut conduct = Conduct::default();
        parts.iter_mut().for_each(|part| part.run(implementation, listener));
        conduct.collect(implementation);
        if conduct.stopped.is_none() {
            stability::ask_again(self, implementation, parts, &mut conduct);
        }
        // One suite may be through when the run stops in the next.
        conduct.stability_unchecked = conduct.stopped.is_some() && parts.iter().any(Part::is_through);
        if let Some(starter) = self.starter.filter(|_| conduct.stopped.is_none()) {
            let has_failures = parts.iter().any(|part| part.observed.iter().any(Observed::fails));
            let examples = self.examples.filter(|_| has_failures).map(|examples| examples(parts));
            isolate::failures(starter, parts, &examples.unwrap_or_default(), &mut conduct);
        }
        conduct
    }
}

impl Conduct {
    /// Takes note of what has gone wrong in `implementation` that no answer shows.
    fn collect(&mut self, implementation: &mut dyn Implementation) {
        self.instabilities.extend(implementation.take_instabilities());
        let stopped = if interrupted() {
            Some("the run was interrupted")
        } else {
            implementation.gave_up()
        };
        self.stopped = self.stopped.take().or(stopped.map(str::to_owned));
    }

    /// Notes a changed answer. After the first few, more say nothing new.
    fn note_change(&mut self, change: Instability) {
        const MOST: usize = 20;
        let changes = self
            .instabilities
            .iter()
            .filter(|known| matches!(known, Instability::ChangedAnswer { .. }));
        if changes.count() < MOST && !self.instabilities.contains(&change) {
            self.instabilities.push(change);
        }
    }
}

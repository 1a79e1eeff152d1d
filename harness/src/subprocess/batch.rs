//! Requests shared out among jobs, and the decision to give up.
//!
//! Jobs take requests in order, and the limit on restarts is applied in that order too. So the point at which a
//! run gives up does not depend on the number of jobs, or on which of them is faster.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use wirecheck_reports::{Answer, Status};

use super::fault::{Incident, ProcessFault};
use super::process::lock;
use super::{Settings, interrupted};
use crate::implementation::{Request, Ticker};
use crate::text::count;

/// What outlasts a batch.
#[derive(Default)]
pub(super) struct History {
    /// How many requests there have been.
    asked: u64,
    /// The faults that were some request's doing.
    blamed: usize,
    /// The faults that were not.
    pub(super) stray: Vec<Incident>,
    pub(super) gave_up: Option<String>,
    pub(super) ticker: Option<Ticker>,
}

pub(super) struct Batch<'a> {
    pub(super) requests: &'a [Request<'a>],
    pub(super) settings: &'a Settings,
    first_id: u64,
    ticker: Option<Ticker>,
    /// The first request that no job has taken.
    next: AtomicUsize,
    /// The first request whose answer is no longer wanted.
    end: AtomicUsize,
    trouble: Mutex<Trouble<'a>>,
}

struct Trouble<'a> {
    history: &'a mut History,
    /// This batch's blamed requests, in order.
    blamed: Vec<(usize, ProcessFault)>,
}

impl History {
    /// Answers `requests` by running `work` on each of `jobs`, which gives answers with their places.
    pub(super) fn run<J: Send>(
        &mut self,
        settings: &Settings,
        requests: &[Request<'_>],
        jobs: &mut [J],
        work: impl Fn(&mut J, &Batch<'_>) -> Vec<(usize, Answer)> + Sync,
    ) -> Vec<Answer> {
        let (first_id, ticker) = (self.asked + 1, self.ticker.clone());
        self.asked += requests.len() as u64;
        let end = AtomicUsize::new(if self.gave_up.is_some() { 0 } else { requests.len() });
        let trouble = Mutex::new(Trouble {
            history: self,
            blamed: Vec::new(),
        });
        let batch = Batch {
            requests,
            settings,
            first_id,
            ticker,
            next: AtomicUsize::new(0),
            end,
            trouble,
        };

        let placed = std::thread::scope(|scope| {
            let mut jobs = jobs.iter_mut().take(requests.len());
            let own = jobs.next();
            // If the system has no more threads to give, the jobs that did start do all the work.
            let others: Vec<_> = jobs
                .filter_map(|job| {
                    std::thread::Builder::new()
                        .spawn_scoped(scope, || work(job, &batch))
                        .ok()
                })
                .collect();
            let mut placed = own.map(|job| work(job, &batch)).unwrap_or_default();
            for other in others {
                placed.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            placed
        });

        let end = batch.end.load(Ordering::SeqCst);
        let mut answers = vec![Answer::from(Status::NotRun); requests.len()];
        for (index, answer) in placed.into_iter().filter(|(index, _)| *index < end) {
            answers[index] = answer;
        }
        let mut trouble = lock(&batch.trouble);
        trouble.history.blamed += trouble.blamed.len();
        if interrupted() {
            trouble.history.gave_up = Some(ProcessFault::Interrupted.to_string());
        }
        answers
    }
}

impl Batch<'_> {
    /// Ids count the requests of the whole run, whichever process they go to.
    pub(super) fn id(&self, index: usize) -> u64 {
        self.first_id + index as u64
    }

    /// Notes that a request has its answer.
    pub(super) fn tick(&self) {
        self.ticker.iter().for_each(|ticker| ticker());
    }

    /// Takes up to `most` requests.
    pub(super) fn take(&self, most: usize) -> Range<usize> {
        let end = self.end.load(Ordering::SeqCst);
        let start = self.next.fetch_add(most, Ordering::SeqCst);
        start.min(end)..(start + most).min(end)
    }

    pub(super) fn wants(&self, index: usize) -> bool {
        index < self.end.load(Ordering::SeqCst) && !interrupted()
    }

    /// Gives up on the request at `index` and all after it.
    pub(super) fn give_up(&self, index: usize, reason: String) {
        self.cut(&mut lock(&self.trouble), index, reason);
    }

    fn cut(&self, trouble: &mut Trouble<'_>, index: usize, reason: String) {
        let end = self.end.fetch_min(index, Ordering::SeqCst);
        if index < end || trouble.history.gave_up.is_none() {
            trouble.history.gave_up = Some(reason);
        }
    }

    /// Records that the request at `index` cost a process.
    pub(super) fn blame(&self, index: usize, fault: &ProcessFault) {
        let mut trouble = lock(&self.trouble);
        let place = trouble.blamed.partition_point(|(earlier, _)| *earlier < index);
        trouble.blamed.insert(place, (index, fault.clone()));
        let allowed = self.settings.max_restarts.saturating_sub(trouble.history.blamed);
        if let Some((last, fault)) = trouble.blamed.get(allowed).cloned() {
            self.cut(&mut trouble, last + 1, self.exhausted(fault));
        }
    }

    /// Records that a process was lost at `index`, though no request does that to a new one.
    pub(super) fn stray(&self, index: usize, incident: Incident) {
        let mut trouble = lock(&self.trouble);
        if trouble.history.stray.len() >= self.settings.max_restarts {
            self.cut(&mut trouble, index, self.exhausted(&incident));
        }
        trouble.history.stray.push(incident);
    }

    pub(super) fn has_strays(&self) -> bool {
        !lock(&self.trouble).history.stray.is_empty()
    }

    fn exhausted(&self, last: impl std::fmt::Display) -> String {
        let restarts = count(self.settings.max_restarts, "restart");
        format!("gave up after {restarts}; raise --max-restarts to go on. The last fault: {last}")
    }
}

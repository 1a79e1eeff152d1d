//! Progress on standard error: a bar on a terminal, and otherwise a line for each suite.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::cli::exit::tell;
use crate::implementation::Ticker;
use crate::text::count;

/// The bar is cleared when this is dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    batch: Arc<Mutex<Batch>>,
}

/// The cases that are being asked. A case may take several requests, so each reply is a share of one.
#[derive(Default)]
struct Batch {
    /// The cases of all the earlier batches.
    done: usize,
    cases: usize,
    requests: usize,
    replies: usize,
}

impl Batch {
    fn position(&self) -> u64 {
        (self.done + self.cases * self.replies.min(self.requests) / self.requests.max(1)) as u64
    }
}

impl Progress {
    /// Counts towards `cases`, or just counts.
    pub(super) fn new(cases: Option<usize>) -> Self {
        let (bar, template) = match cases {
            Some(cases) => (ProgressBar::new(cases as u64), "{msg} {wide_bar} {pos}/{len} {elapsed}"),
            None => (ProgressBar::no_length(), "{spinner} {pos} cases {elapsed}"),
        };
        let bar = bar.with_finish(ProgressFinish::AndClear);
        if let (false, Ok(style)) = (bar.is_hidden(), ProgressStyle::with_template(template)) {
            bar.set_style(style);
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self {
            bar,
            batch: Arc::default(),
        }
    }

    /// With lines in place of the bar, which other output on standard error would break up.
    pub(super) fn without_bar(self) -> Self {
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
        self
    }

    pub(super) fn begin(&self, spec: &str, cases: usize) {
        if self.bar.is_hidden() {
            tell(&format!("running {} of {spec}\n", count(cases, "case")));
        }
        self.bar.set_message(spec.to_owned());
    }

    /// Counts these cases as done, in place of those that were [expected](Self::expect).
    pub(super) fn advance(&self, cases: usize) {
        self.change(|batch| {
            *batch = Batch {
                done: batch.done + cases,
                ..Batch::default()
            }
        });
    }

    /// Notes that the last batch is done, and that the next has so many cases and requests.
    pub(super) fn expect(&self, cases: usize, requests: usize) {
        self.change(|batch| {
            *batch = Batch {
                done: batch.done + batch.cases,
                cases,
                requests,
                replies: 0,
            }
        });
    }

    fn change(&self, change: impl FnOnce(&mut Batch)) {
        let mut batch = self.batch.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut batch);
        self.bar.set_position(batch.position());
    }

    /// What moves the bar at each reply.
    pub(super) fn ticker(&self) -> Ticker {
        // Weak, so that the bar is still cleared when this is dropped.
        let (bar, batch) = (self.bar.downgrade(), Arc::clone(&self.batch));
        Arc::new(move || {
            let mut batch = batch.lock().unwrap_or_else(PoisonError::into_inner);
            batch.replies += 1;
            bar.upgrade().inspect(|bar| bar.set_position(batch.position()));
        })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use clap::Parser;
    use wirecheck_model::{Operation, Question, Request};

    use super::Progress;
    use crate::cli::child::ChildFlags;

    #[derive(Parser)]
    struct Flags {
        #[command(flatten)]
        child: ChildFlags,
    }

    #[test]
    fn the_bar_moves_with_each_reply() {
        let adapter = r#"read l; echo '{"protocol":1,"supports":{}}'; n=0
            while read l; do n=$((n+1)); echo "{\"id\":$n,\"status\":\"accepted\"}"; done"#;
        let spec = wirecheck_suites::describe(wirecheck_reference::find_spec("ujg").unwrap());
        let question = Question::new(b"{}".to_vec());
        let request = Request::new("ujg", &Operation::Validate, &question);
        for words in [
            &["x", "--one-shot", "--", "true"][..],
            &["x", "--", "sh", "-c", adapter],
        ] {
            let mut child = Flags::parse_from(words).child.start(&[&spec]).unwrap().unwrap();
            let progress = Progress::new(Some(9)).without_bar();
            child.on_reply(progress.ticker());
            progress.expect(3, 6);
            let mut after = |replies| {
                child.answer(&vec![request; replies]);
                progress.bar.position()
            };
            // Replies to what is asked again count for nothing.
            assert_eq!([after(2), after(2), after(5)], [1, 2, 3]);
        }
    }
}

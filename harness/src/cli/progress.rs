//! Progress on standard error: a bar on a terminal, and otherwise a line for each suite.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::exit::tell;
use crate::text::count;

/// The bar is cleared when this is dropped.
pub(super) struct Progress(ProgressBar);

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
        Self(bar)
    }

    pub(super) fn begin(&self, spec: &str, cases: usize) {
        if self.0.is_hidden() {
            tell(&format!("running {} of {spec}\n", count(cases, "case")));
        }
        self.0.set_message(spec.to_owned());
    }

    pub(super) fn advance(&self, cases: usize) {
        self.0.inc(cases as u64);
    }
}

//! `--trace`: all that passes between wirecheck and a child, a line at a time.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::describe::spelled;
use crate::text::visible;

/// A line that grows longer than this is shown in pieces, so that endless output takes no more memory.
const LONGEST_LINE: usize = 1 << 20;

/// Where the lines of a trace go. Each is ready for a terminal.
pub(crate) type TraceSink = fn(&str);

/// The trace of one process.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    sink: TraceSink,
    /// Tells the processes of a run apart.
    number: usize,
}

impl Trace {
    pub(super) fn new(sink: TraceSink) -> Self {
        static STARTED: AtomicUsize = AtomicUsize::new(0);
        Self {
            sink,
            number: STARTED.fetch_add(1, Ordering::Relaxed) + 1,
        }
    }

    pub(super) fn line(self, sign: char, text: &str) {
        (self.sink)(&format!("[{}] {sign} {}\n", self.number, visible(text)));
    }
}

/// Traces one pipe, if there is a trace. An unfinished line is shown when this is dropped.
pub(super) struct PipeTrace {
    trace: Option<Trace>,
    sign: char,
    pending: Vec<u8>,
}

impl PipeTrace {
    pub(super) fn new(trace: Option<Trace>, sign: char) -> Self {
        Self {
            trace,
            sign,
            pending: Vec::new(),
        }
    }

    pub(super) fn take(&mut self, bytes: &[u8]) {
        if self.trace.is_none() {
            return;
        }
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.pending.extend_from_slice(piece);
            if piece.ends_with(b"\n") || self.pending.len() > LONGEST_LINE {
                self.flush();
            }
        }
    }

    fn flush(&mut self) {
        let line = std::mem::take(&mut self.pending);
        if let Some(trace) = self.trace.filter(|_| !line.is_empty()) {
            trace.line(self.sign, &spelled(line.strip_suffix(b"\n").unwrap_or(&line)));
        }
    }
}

impl Drop for PipeTrace {
    fn drop(&mut self) {
        self.flush();
    }
}

//! Implementations in other processes, which may crash, hang or print junk.
//!
//! An [`Adapter`] is a long-lived child that speaks the protocol. A [`OneShot`] is a command that is run once
//! for each case. Both spread a batch over several jobs, and give the same answers at any number of them.

mod adapter;
mod batch;
mod fault;
mod interrupt;
mod one_shot;
mod process;
mod reply;
mod session;
mod stack_trace;
mod trace;
mod watchdog;

use std::ffi::OsString;
use std::time::Duration;

use wirecheck_model::Identity;

pub(crate) use adapter::Adapter;
pub(crate) use interrupt::{catch_interrupts, interrupted};
pub(crate) use one_shot::{Convention, OneShot};
pub(crate) use trace::TraceSink;
pub(crate) use watchdog::{WATCHDOG_COMMAND, watch};

/// What to run, and how much to put up with.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// The program and its arguments.
    pub(crate) command: Vec<OsString>,
    /// From starting a process to its greeting.
    pub(crate) start_timeout: Duration,
    /// From when a request's turn comes to its reply.
    pub(crate) timeout: Duration,
    /// How many processes run at once.
    pub(crate) jobs: usize,
    /// How many cases may cost a process before we give up.
    pub(crate) max_restarts: usize,
    pub(crate) max_reply_bytes: usize,
    /// See [`Identity::verdicts_only`](wirecheck_reports::Identity::verdicts_only).
    pub(crate) verdicts_only: bool,
    /// Whether a request may be sent before the last one is answered.
    pub(crate) pipelining: bool,
    /// The ids of the formats that are not built in, so that an adapter can claim one by its bare name too.
    pub(crate) own_formats: Vec<String>,
    pub(crate) labels: Labels,
    /// Where to show all that the processes are sent and write.
    pub(crate) trace: Option<TraceSink>,
}

/// What the user says of an implementation. It counts for more than what that says of itself.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    pub(crate) name: Option<String>,
    pub(crate) comparison: bool,
    pub(crate) note: Option<String>,
}

impl Labels {
    fn apply(&self, identity: &mut Identity) {
        if let Some(name) = &self.name {
            identity.name.clone_from(name);
        }
        identity.comparison |= self.comparison;
        identity.note = self.note.clone().or(identity.note.take());
    }
}

impl Settings {
    /// The program's file name, for an implementation that gives no name of its own.
    fn program(&self) -> String {
        let path = self.command.first().map(std::path::Path::new);
        path.and_then(|path| path.file_name())
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }
}

//! Whatever answers requests: the reference, a child process or a Rust closure.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

pub(crate) use wirecheck_model::Request;
use wirecheck_model::{Answer, Identity, Status};
use wirecheck_reports::Instability;

/// Called at each reply, from any thread.
pub(crate) type Ticker = Arc<dyn Fn() + Send + Sync>;

pub(crate) trait Implementation {
    fn identity(&self) -> &Identity;

    /// One answer for each request, in order. Requests are independent, so they may be pipelined or spread
    /// over processes. Once it has given up, it answers [`Status::NotRun`].
    fn answer(&mut self, requests: &[Request<'_>]) -> Vec<Answer>;

    /// Has `ticker` called at each reply from now on, if replies can be slow in coming.
    fn on_reply(&mut self, _ticker: Ticker) {}

    /// Why it has given up, if it has.
    fn gave_up(&self) -> Option<&str> {
        None
    }

    /// Takes what has gone wrong that no request causes alone, and so no answer shows.
    fn take_instabilities(&mut self) -> Vec<Instability> {
        Vec::new()
    }
}

/// An implementation that is a function in this process. A panic in it is a failure, not a rejection.
pub(crate) struct InProcess<F> {
    pub(crate) identity: Identity,
    pub(crate) function: F,
}

impl<F: Fn(&Request<'_>) -> Answer> Implementation for InProcess<F> {
    fn identity(&self) -> &Identity {
        &self.identity
    }

    fn answer(&mut self, requests: &[Request<'_>]) -> Vec<Answer> {
        requests
            .iter()
            .map(|request| without_unwinding(|| (self.function)(request)))
            .collect()
    }
}

pub(crate) fn without_unwinding(answer: impl FnOnce() -> Answer) -> Answer {
    catch_unwind(AssertUnwindSafe(answer)).unwrap_or_else(|payload| {
        let message = payload
            .downcast_ref::<&str>()
            .copied()
            .or(payload.downcast_ref::<String>().map(String::as_str));
        Answer::explained(Status::Failed, format!("panicked: {}", message.unwrap_or("no message")))
    })
}

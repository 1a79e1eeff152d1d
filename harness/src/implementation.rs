//! Whatever answers requests: the reference, a child process or a Rust closure.

use std::panic::{AssertUnwindSafe, catch_unwind};

use wirecheck_reference::Source;
use wirecheck_reports::{Answer, Identity, Status};
use wirecheck_suites::Case;

/// One question to an implementation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// Such as `validate` or `encode`.
    pub operation: &'a str,
    /// `spec@edition`.
    pub spec: &'a str,
    /// The document, which need not be UTF-8.
    pub input: &'a [u8],
    /// The schema that the document is an instance of.
    pub schema: Option<&'a Source>,
    /// What the document is to be read as.
    pub kind: Option<&'a str>,
    /// The artifacts that the document may refer to.
    pub catalog: Option<&'a [Source]>,
    /// The switches that are on.
    pub options: &'a [String],
}

impl<'a> Request<'a> {
    pub(crate) fn new(spec: &'a str, operation: &'a str, case: &'a Case) -> Self {
        Self {
            operation,
            spec,
            input: &case.input,
            schema: case.schema.as_ref(),
            kind: case.kind.as_deref(),
            catalog: case.catalog.as_deref(),
            options: &case.options,
        }
    }
}

pub(crate) trait Implementation {
    fn identity(&self) -> &Identity;

    /// One answer for each request, in order. Requests are independent, so they may be pipelined or spread
    /// over processes. Once it has given up, it answers [`Status::NotRun`].
    fn answer(&mut self, requests: &[Request<'_>]) -> Vec<Answer>;

    /// Why it has given up, if it has.
    fn gave_up(&self) -> Option<&str> {
        None
    }

    /// What has gone wrong that no answer shows.
    fn warning(&self) -> Option<String> {
        None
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

//! Every way in which a child can fail to answer, each with its remedy.

use std::ffi::OsStr;
use std::io;
use std::process::ExitStatus;
use std::time::Duration;

use wirecheck_reports::{Answer, Status};

use crate::protocol::VERSION;

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum ProcessFault {
    #[error("{0}")]
    Unstartable(String),
    #[error("the process ended without replying ({0})")]
    Ended(ExitStatus),
    #[error("the process closed its standard output without replying; keep it open until standard input ends")]
    ClosedOutput,
    #[error("no reply came within {0:?}; if the implementation is only slow, raise {1}")]
    Late(Duration, &'static str),
    #[error(
        "the reply came only once standard input was closed; answer each line as it is read, and flush standard \
         output after each reply"
    )]
    NoFlush,
    #[error("the output {0} is not followed by a newline; end each reply with one, then flush")]
    NoNewline(Excerpt),
    #[error("standard output has a line that is not a reply, {0}; write logs to standard error")]
    NotAReply(Excerpt),
    #[error("the reply {0} is malformed: {1}; write each reply as one JSON object on one line, in UTF-8")]
    Malformed(Excerpt, String),
    #[error("the reply is longer than {0} bytes; if it has to be, raise --max-reply-bytes")]
    Oversized(usize),
    #[error("the reply has {found} where id {wanted} is due; copy each request's id, as a number, and reply in order")]
    WrongId { found: String, wanted: u64 },
    #[error("the reply repeats id {0}; reply exactly once to each request, with that request's id")]
    RepeatedId(u64),
    #[error("the reply has {0}; the status must be \"accepted\", \"rejected\", \"unsupported\" or \"failed\"")]
    WrongStatus(String),
    #[error(
        "the reply to hello has {0}, but this wirecheck speaks protocol version {VERSION}; reply with \"protocol\":{VERSION}"
    )]
    UnknownProtocol(String),
    #[error("the reply to hello has no usable `supports`; give one such as {{\"ujg@2026-01\":[\"validate\"]}}")]
    NoSupports,
    #[error("the process exited with status {0}, which is in neither --accept-status nor --reject-status")]
    OtherStatus(i32),
    #[error("it threw an exception that --reject-exception does not name: {0}")]
    Threw(String),
    #[error("the run was interrupted")]
    Interrupted,
}

impl ProcessFault {
    pub(super) fn unstartable(program: &OsStr, error: &io::Error) -> Self {
        let spaced = program.to_string_lossy().contains(' ');
        Self::Unstartable(match error.kind() {
            io::ErrorKind::NotFound if spaced => {
                format!("there is no command {program:?}; give the program and its arguments as separate words")
            }
            io::ErrorKind::NotFound => format!(
                "there is no command {program:?}; check its spelling and PATH, and name a script's interpreter first"
            ),
            io::ErrorKind::PermissionDenied => {
                format!("{program:?} is not executable; name its interpreter first, as in `-- python3 adapter.py`")
            }
            _ => format!("{program:?} cannot be run: {error}"),
        })
    }

    /// Whether the two could be one fault, met twice.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Ended(own), Self::Ended(other)) => own == other,
            _ => self.status() == other.status(),
        }
    }

    pub(super) fn status(&self) -> Status {
        match self {
            Self::Unstartable(_) | Self::Interrupted => Status::NotRun,
            Self::Ended(_) | Self::ClosedOutput | Self::OtherStatus(_) => Status::Crashed,
            Self::Late(..) => Status::TimedOut,
            Self::Threw(_) => Status::Failed,
            _ => Status::Garbled,
        }
    }
}

/// A fault, with the end of the standard error of the process that it ended.
#[derive(Clone, Debug)]
pub(super) struct Incident {
    pub(super) fault: ProcessFault,
    pub(super) stderr: Option<String>,
    /// How many requests the process had answered.
    pub(super) replies: u64,
}

impl From<ProcessFault> for Incident {
    fn from(fault: ProcessFault) -> Self {
        Self {
            fault,
            stderr: None,
            replies: 0,
        }
    }
}

impl From<Incident> for Answer {
    fn from(incident: Incident) -> Self {
        let mut answer = Self::explained(incident.fault.status(), incident.fault.to_string());
        answer.stderr = incident.stderr;
        if let ProcessFault::Threw(exception) = incident.fault {
            answer.exception = Some(exception);
        }
        answer
    }
}

impl std::fmt::Display for Incident {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.fault.fmt(f)?;
        self.stderr
            .iter()
            .flat_map(|text| text.lines())
            .try_for_each(|line| write!(f, "\n  stderr: {line}"))
    }
}

/// The start of a line from the child, for quoting.
#[derive(Clone, Debug)]
pub(super) struct Excerpt(String);

impl Excerpt {
    pub(super) fn new(line: &[u8]) -> Self {
        const BYTES: usize = 100;
        let start = String::from_utf8_lossy(line.get(..BYTES).unwrap_or(line));
        Self(format!("{start}{}", if line.len() > BYTES { "…" } else { "" }))
    }
}

impl std::fmt::Display for Excerpt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}`", crate::text::visible(&self.0))
    }
}

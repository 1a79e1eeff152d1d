//! How a command ends.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use wirecheck_reference::{Limit, Refusal};
use wirecheck_reports::{FindingKind, without_ci_commands};

use super::show::{self, BOLD, ERROR};
use crate::text::visible;

/// The exit status. The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    /// Valid or conforming.
    Pass = 0,
    /// Invalid, nonconforming or findings.
    Fail = 1,
    NoVerdict = 2,
}

impl Exit {
    /// How a differential run ends, whole or merged. A finding against wirecheck itself is no verdict on anyone else.
    pub(super) fn of_findings(kinds: impl IntoIterator<Item = FindingKind>, is_complete: bool) -> Self {
        let kinds: Vec<_> = kinds.into_iter().collect();
        match kinds.contains(&FindingKind::Defect) || kinds.contains(&FindingKind::Disagreement) {
            true => Self::Fail,
            false if is_complete && !kinds.contains(&FindingKind::Internal) => Self::Pass,
            false => Self::NoVerdict,
        }
    }
}

/// Why a command stopped without a verdict.
#[derive(Debug)]
pub(super) enum Stop {
    /// What to tell the user, ready for a terminal.
    Message(String),
    /// Nobody reads our output any more.
    ClosedPipe,
}

impl Stop {
    pub(super) fn new(message: impl Display) -> Self {
        let lines: Vec<_> = message
            .to_string()
            .lines()
            .map(|line| visible(line).into_owned())
            .collect();
        Self::Message(format!("{ERROR}error{ERROR:#}: {}\n", lines.join("\n")))
    }

    /// `error` happened to the file called `name`.
    pub(super) fn at(name: impl Display, error: impl Display) -> Self {
        Self::new(format_args!("{}: {error}", visible(&name.to_string())))
    }

    /// The reference would not judge the file called `name`.
    pub(super) fn refused(name: &str, refusal: &Refusal) -> Self {
        match (refusal, Self::new(refusal)) {
            (Refusal::Setup { name, report }, Self::Message(last)) => Self::Message(show::report(name, report) + &last),
            (Refusal::Unchecked { report }, _) => Self::Message(show::no_verdict(name, report)),
            (Refusal::Unsupported(_), stop) => stop,
            (Refusal::SourceLimit { .. }, _) => Self::new(remedy(refusal)),
            _ => Self::at(name, remedy(refusal)),
        }
    }

    pub(super) fn with_help(self, help: Option<String>) -> Self {
        match (self, help) {
            (Self::Message(message), Some(help)) => Self::Message(format!("{message}{BOLD}help{BOLD:#}: {help}\n")),
            (stop, _) => stop,
        }
    }

    pub(super) fn tell(&self) {
        if let Self::Message(message) = self {
            tell(message);
        }
    }
}

/// A refusal, with the flag that lifts it.
pub(super) fn remedy(refusal: &Refusal) -> String {
    let (Refusal::Limit { limit, .. } | Refusal::SourceLimit { limit, .. }) = refusal else {
        return refusal.to_string();
    };
    let flag = match limit {
        Limit::Bytes | Limit::CborText => "bytes",
        Limit::CatalogBytes => "catalog-bytes",
        Limit::Depth => "depth",
        Limit::Nodes | Limit::DecodedNodes | Limit::Steps => "nodes",
        Limit::NumberLength => "number-length",
        _ => return refusal.to_string(),
    };
    format!("{refusal}; raise it with --max-{flag}")
}

/// A failed write to standard output.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::new(error)
        }
    }
}

impl From<wirecheck_suites::Broken> for Stop {
    fn from(broken: wirecheck_suites::Broken) -> Self {
        Self::new(broken)
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(super) fn tell(text: &str) {
    _ = anstream::stderr().write_all(without_ci_commands(text).as_bytes());
}

/// Writes whole lines to standard output. Like [`tell`], it sees to it that they hold no command to a CI service.
pub(super) fn say(text: &str) -> io::Result<()> {
    anstream::stdout().write_all(without_ci_commands(text).as_bytes())
}

pub(super) fn finish(result: Result<Exit, Stop>) -> ExitCode {
    ExitCode::from(result.inspect_err(Stop::tell).unwrap_or(Exit::NoVerdict) as u8)
}

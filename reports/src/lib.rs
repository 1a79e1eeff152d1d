//! The wirecheck run record and the reports drawn from it.
//!
//! A [`Run`] holds all that a run found. Its [`Certificate`] and every report are drawn from it alone.
//! `docs/reports.md` describes the record's format.
//!
//! ```
//! use wirecheck_reports::{Certificate, Identity, Run};
//!
//! let run = Run::new(Identity::new("mylib", "1.2.0"), vec!["python3".into(), "adapter.py".into()]);
//! let read = Run::from_bytes(run.to_json()?.as_bytes())?;
//! assert_eq!(read.implementation.name, "mylib");
//! assert!(Certificate::of(&read).specs.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case_result;
mod causes;
mod certificate;
mod ci_commands;
mod compare;
mod compat;
mod formats;
mod record;
mod report;
mod results;
mod site;
mod slug;
mod spot;
mod text;

pub use case_result::{Bytes, CaseResult, Evidence, Reproduction};
pub use causes::{Failure, LikelyCause, gist};
pub use certificate::{Certificate, OpenTally, Reservation, Row, SpecCertificate, Standing, Tally};
pub use ci_commands::without_ci_commands;
pub use compare::{Change, ChangeKind, Comparison};
pub use record::{
    Coverage, Finding, FindingKind, Instability, MergeError, ReadError, RequirementEntry, RulingEntry, Run, Shard,
    SpecRun, Total, write_atomically,
};
pub use record::{Interop, InteropCell, InteropTable, Loss, LossKind, Participant};
pub use report::{ReportError, report};
pub use spot::Spot;
pub use text::{command_line, shell_line};
pub use wirecheck_model::{Answer, Aspect, Cause, Check, Difference, Identity, Outcome, ReportedError, Status};

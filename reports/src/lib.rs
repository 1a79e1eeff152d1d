//! The wirecheck run record and the reports drawn from it.

mod answer;
mod outcome;

pub use answer::{Answer, Identity, ReportedError, Status};
pub use outcome::{Aspect, Bytes, CaseResult, Check, Difference, Evidence, Outcome};

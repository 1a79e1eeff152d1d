//! The types that all of wirecheck shares. `docs/glossary.md` defines the words.
//!
//! A [`Suite`] is a [`SpecDescription`], a [`Catalogue`] and some [`Case`]s. Each operation of a case is put to an
//! implementation as a [`Request`], and its [`Answer`] is judged in one or two [`Check`]s.
//!
//! Nothing here knows a format, reads a file or starts a process.

mod answer;
mod case;
mod catalogue;
mod cause;
mod check;
mod citation;
mod description;
mod expected;
mod files;
mod operation;
mod output;
mod request;
mod suite;

#[doc(hidden)]
pub mod compat;
#[doc(hidden)]
pub mod text;

pub use answer::{Answer, Identity, ReportedError, Status};
pub use case::{Acceptance, Case, Expectation, Expected, Question, ReferenceOnly, Rejection};
pub use catalogue::{ByEdition, Catalogue, Level, Requirement, Ruling, Sides};
pub use cause::Cause;
pub use check::{Aspect, Check, Difference, Outcome};
pub use citation::Citation;
pub use description::{ConformanceClass, ErrorModel, OutputRule, SpecDescription};
pub use expected::{ErrorPart, ExpectedError};
#[doc(hidden)]
pub use files::{CaseFile, Insertion, file_names};
pub use operation::Operation;
pub use output::OutputFault;
pub use request::{Request, Source};
pub use suite::Suite;

/// Lets serde leave out a member that has its default value.
#[doc(hidden)]
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

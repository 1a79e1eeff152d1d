//! Reference implementations of five JSON wire formats, and the JSON reader that they share.
//!
//! Each spec has a module with a typed API. The [`Spec`] trait gives all of them one face, which is
//! what the command line and the conformance harness use:
//!
//! ```
//! use wirecheck_reference::{Setup, find_spec};
//!
//! let ujg = find_spec("ujg").ok_or("no such spec")?;
//! let report = ujg.prepare(&Setup::default())?.run("validate", br#"{"type":"Journey","id":7}"#)?.report;
//! assert_eq!(report.errors[0].path, "/id");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An invalid document is an `Ok` with errors in its [`Report`]. An `Err` is a [`Refusal`]: no verdict
//! could be given. Nothing here prints, reads files or panics on input.

pub mod cedar;
pub mod firsttry;
pub mod graph_json;
pub mod json;
pub mod json_structure;
pub mod ujg;

mod diagnostic;
#[cfg(test)]
mod growth;
mod options;
mod plain_uri;
mod refusal;
mod regex;
mod registry;
mod rfc3339;
mod short;
mod sink;
mod spec;
mod stack;
mod suggest;

pub use diagnostic::{Category, Checked, Diagnostic, Location, Report};
pub use options::{Limit, Limits, Options};
pub use refusal::Refusal;
pub use registry::{find_spec, recognise, specs};
pub use spec::{Checker, Mismatch, Setup, Spec, SpecInfo};
pub use wirecheck_model::Source;

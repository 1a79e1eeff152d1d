//! The fixture trees of wirecheck, with their requirements and rulings, and the loader for any such tree.
//!
//! ```
//! use wirecheck_suites::{Expectation, built_in_suite};
//!
//! let suite = built_in_suite(wirecheck_reference::find_spec("ujg").ok_or("no such spec")?)?;
//! let invalid = suite.cases.iter().find(|case| case.expectation() == Expectation::Invalid).ok_or("none")?;
//! assert!(suite.catalogue.summary(invalid.citations[0].id()).is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The types of a suite are in `wirecheck-model`. `docs/fixtures.md` describes the format of a tree, and
//! `docs/own-format.md` that of a suite for a format of your own.

mod audit;
mod catalogue;
mod compat;
mod folder;
mod globs;
mod layout;
mod load;
mod malformed;
mod manifest;
mod own_format;
mod problem;
mod strays;
mod tree;

pub use audit::audit;
#[doc(hidden)]
pub use compat::{Case, Suite, specs_in};
pub use load::{SuiteFolder, built_in_suite, describe};
pub use problem::{Broken, Problem, read_json};
pub use tree::built_in_files;
pub use wirecheck_model::{Catalogue, ErrorPart, Expectation, ExpectedError, Level, Requirement, Ruling, Sides};

//! The fixture trees of wirecheck, with their requirements and rulings, and the loader for any such tree.
//!
//! ```
//! use wirecheck_suites::{Expectation, Suite};
//!
//! let suite = Suite::built_in(wirecheck_reference::find_spec("ujg").ok_or("no such spec")?)?;
//! let invalid = suite.cases.iter().find(|case| case.expectation == Expectation::Invalid).ok_or("none")?;
//! assert!(suite.catalogue.summary(&invalid.requirements[0]).is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The format of a tree is described in `docs/fixtures.md`.

mod audit;
mod case;
mod catalogue;
mod expected;
mod folder;
mod manifest;
mod problem;
mod suite;
mod tree;

pub use case::{Case, Expectation};
pub use catalogue::{Catalogue, Level, Requirement, Ruling, Sides};
pub use expected::{ErrorPart, ExpectedError};
pub use problem::{Broken, Problem, read_json};
pub use suite::{Suite, specs_in};
pub use tree::built_in_files;

//! JSON Structure: checks schema documents, and validates JSON and CBOR instances against them.
//!
//! ```
//! use wirecheck_reference::Options;
//! use wirecheck_reference::json_structure::{Edition, Schema};
//!
//! let text = br#"{
//!     "$schema": "https://json-structure.org/meta/core/v0/#",
//!     "$id": "https://example.com/reading",
//!     "name": "Reading",
//!     "type": "object",
//!     "properties": {"taken": {"type": "date"}, "level": {"type": "uint8"}},
//!     "required": ["level"]
//! }"#;
//! let options = Options::default();
//! let schema = Schema::compile(text, Edition::Draft04, &options)?.into_result()?;
//!
//! assert!(schema.validate(br#"{"taken": "2028-02-29", "level": 255}"#, &options)?.is_valid());
//! let report = schema.validate(br#"{"level": 256}"#, &options)?;
//! assert_eq!((&*report.errors[0].path, report.errors[0].requirement), ("/level", "json-structure.uint8"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Draft 04 also has the five companion specifications: Validation, Conditional Composition, Import, Alternate Names and
//! Units. A section number with no name before it is one of Core, in the 2025-03 edition.

#[macro_use]
mod cite;

mod catalog;
mod cbor;
mod companion;
mod compiler;
mod edition;
mod equality;
mod evidence;
mod id_map;
mod keywords;
mod library;
mod model;
mod output;
mod primitive;
mod schema;
mod shortcuts;
mod spec;
mod validator;

pub use edition::Edition;
pub use library::gather_neighbours;
pub use schema::Schema;
pub(crate) use spec::{DRAFT_04, MARCH_2025};

use wirecheck_model::Citation;

use crate::sink::Rule;

/// The `$schema` of a schema document that uses Core alone.
const CORE_META_SCHEMA: &str = "https://json-structure.org/meta/core/v0/#";

/// Whether two URIs are the same but for an empty fragment (`ruling.uri-fragment`).
fn same_uri(a: &str, b: &str) -> bool {
    a.trim_end_matches('#') == b.trim_end_matches('#')
}

fn is_ruling(rule: Rule) -> bool {
    Citation::parse(rule.id).is_ruling()
}

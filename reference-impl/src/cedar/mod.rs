//! The JSON serialization of the CEDAR Template Model, and its validation algorithm.
//!
//! A [`Codec`] validates a document, decodes it to an [`Object`] that can be inspected and edited, and encodes
//! such an object, whether decoded or built. Each error has CEDAR's four fields: category, path, production and
//! message.
//!
//! ```
//! use wirecheck_reference::cedar::{Codec, Edition, Node, Object};
//! use wirecheck_reference::Options;
//!
//! let codec = Codec::new(Edition::May2026, Options::default());
//! let mut template = codec.decode(br#"{
//!     "kind": "Template", "id": "urn:ex:survey", "modelVersion": "2.0.0",
//!     "metadata": {"lifecycle": {"createdOn": "2026-01-31T09:30:00Z", "createdBy": "urn:ex:lab",
//!                                "modifiedOn": "2026-01-31T09:30:00Z", "modifiedBy": "urn:ex:lab"}},
//!     "versioning": {"version": "1.0.0", "status": "draft"},
//!     "title": [{"value": "Survey", "lang": "en"}],
//!     "members": []
//! }"#)?.into_result()?;
//! assert_eq!(template.pointer("/title/0/value").and_then(Node::as_str), Some("Survey"));
//!
//! let site = Object::tagged("EmbeddedTextField").with("key", "site").with("artifactRef", "urn:ex:site");
//! template.insert("members", [site.with("cardinality", Object::new().with("min", 3).with("max", 2))]);
//! let errors = codec.encode(&template)?.report.errors;
//! assert_eq!((errors[0].path.as_str(), &*errors[0].production), ("/members/0/cardinality", "Cardinality"));
//!
//! *template.pointer_mut("/members/0/cardinality/max").ok_or("no max")? = 5.into();
//! assert!(codec.encode(&template)?.into_result()?.contains(r#""max": 5"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Whether references resolve, and whether an instance fits its template, takes a catalog:
//! see [`Codec::with_catalog`].

// The wire grammar of both editions. Its tables keep one slot to a line.
#[rustfmt::skip]
mod artifacts;
mod edition;
#[rustfmt::skip]
mod families;
mod notation;
#[rustfmt::skip]
mod properties;
#[rustfmt::skip]
mod values;

// Lexical forms.
mod dialect;
mod digits;
mod lexical;
mod nfc;
mod numbers;
mod pattern;
mod temporal;

// Other artifacts, which references lead to.
mod catalog;
mod indexing;
mod summary;

// The checks. Each is a method of `Walker`, and `shape` is where they start.
mod budget;
mod constrained;
mod constraints;
mod embedding;
mod evidence;
mod field_spec;
mod instance;
mod invariants;
mod member_name;
mod position;
mod rules;
mod shape;
mod shape_errors;
mod text_constraints;
mod time_constraints;
mod walker;
mod wording;

// Decoding, encoding and judging an encoding.
mod codec;
mod compare;
mod convert;
mod node;
mod spec;

pub use codec::Codec;
pub use edition::Edition;
pub use node::{Count, List, Node, Object};
pub(crate) use spec::{JULY_2026, MAY_2026};

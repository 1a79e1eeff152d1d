//! A strict RFC 8259 reader that loses nothing.
//!
//! A conformance check needs what general parsers throw away: repeated member names, the exact spelling
//! of numbers (`1e999`, `1.0`, `-0`), lone surrogate escapes, and the place of every value and name.
//! `serde_json` keeps none of these; `jiter` gives no spans for names and rejects lone surrogates. So the
//! reader is written here, and tested against both.
//!
//! A [`Document`] borrows its text and adds eight bytes for each value and name, in one flat array.
//! Reading, walking and dropping it never recurse, so only the [`Limits`](crate::Limits) bound its depth.
//!
//! ```
//! use wirecheck_reference::{Limits, json::Document};
//!
//! let document = Document::read(br#"{"a": [1.0, 1e999], "\u0061": null}"#, &Limits::default())?;
//! let huge = document.root().pointer("/a/1").ok_or("no such value")?;
//! assert_eq!((huge.text(), huge.span()), ("1e999", 12..17));
//! assert_eq!(document.duplicate_names().count(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cursor;
mod decimal;
mod document;
mod encoding;
mod error;
mod escape;
mod locator;
mod pointer;
mod reader;
pub(crate) mod steps;
mod trail;
mod value;
mod writer;

pub(crate) use decimal::Decimal;
#[doc(hidden)]
pub use decimal::same_number;
pub use document::Document;
pub use encoding::decode_text;
pub use error::{ReadError, SyntaxError};
pub use escape::quote;
pub(crate) use locator::Locator;
pub use pointer::push_token;
pub(crate) use pointer::tokens;
pub use value::{Kind, Member, Value};
pub(crate) use writer::Writer;

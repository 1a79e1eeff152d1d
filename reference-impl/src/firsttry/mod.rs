//! FirstTry's canonical JSON, `firsttry@4.4.2`: one spelling for each value, so that it can be hashed.
//!
//! ```
//! use wirecheck_reference::firsttry::{Codec, Schema};
//!
//! let codec = Codec::default();
//! let canonical = codec.encode(r#"{"town": "Łódź", "floors": 3.0}"#.as_bytes())?.into_result()?;
//! assert_eq!(canonical.as_str(), r#"{"floors":3,"town":"\u0141\u00F3d\u017A"}"#);
//! assert_eq!(canonical.sha256().len(), 64);
//! assert!(codec.validate(canonical.as_str().as_bytes())?.is_valid());
//!
//! let report = codec.schema(Schema::Project).validate(br#"{"id":7,"key":"K","lead":"u","name":"N"}"#)?;
//! assert_eq!(report.errors[0].message, "id must be a string, not a number");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod codec;
mod compare;
mod ledger;
mod numbers;
mod primitives;
mod rules;
mod schema;
mod strings;
mod text;
mod write;

use std::io::BufRead;

use wirecheck_model::Operation;

pub use codec::{Canonical, Codec};
pub use schema::Schema;
pub use strings::HexCase;

use crate::json::Value;
use crate::{Checked, Checker, Limits, Mismatch, Refusal, Report, Setup, Spec, SpecInfo};

const LOWERCASE_HEX: &str = "lowercase-hex";

static INFO: SpecInfo = SpecInfo {
    kinds: &Schema::NAMES,
    switches: &[LOWERCASE_HEX],
    extensions: &["jsonl"],
    implied_kinds: &[("jsonl", "ledger")],
    ..SpecInfo::new("firsttry", "4.4.2")
};

pub(crate) struct FirstTry;

impl Spec for FirstTry {
    fn info(&self) -> &SpecInfo {
        &INFO
    }

    /// Nothing in a document marks it as FirstTry's.
    fn recognises(&self, _file_name: &str, _root: Option<Value<'_>>) -> bool {
        false
    }

    fn prepare(&self, setup: &Setup) -> Result<Box<dyn Checker>, Refusal> {
        INFO.admit(setup)?;
        let hex_case = if setup.has_switch(LOWERCASE_HEX) {
            HexCase::Lower
        } else {
            HexCase::Upper
        };
        let codec = Codec::new(setup.options.clone()).hex_case(hex_case);
        Ok(Box::new(
            setup
                .kind
                .as_deref()
                .and_then(Schema::named)
                .into_iter()
                .fold(codec, Codec::schema),
        ))
    }

    fn compare(&self, _operation: &str, input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch> {
        compare::encoding(input, expected, actual)
    }
}

impl Checker for Codec {
    fn run(&self, operation: &str, input: &[u8]) -> Result<Checked<String>, Refusal> {
        match Operation::from(operation) {
            Operation::Validate => Ok(self.validate(input)?.into()),
            Operation::Encode => self.encode_text(input),
            _ => Err(INFO.no_operation(operation)),
        }
    }

    fn validate_stream(&self, reader: &mut dyn BufRead, limits: &Limits) -> Result<Report, Refusal> {
        match self.schema {
            Some(Schema::Ledger) => ledger::validate(&self.text, reader, limits),
            _ => self.validate(&limits.read(reader)?),
        }
    }
}

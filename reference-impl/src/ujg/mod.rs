//! User Journey Graph serialization, `ujg@2026-01`.
//!
//! The spec's three conformance classes are [`Consumer`], [`Document::encode`] (the producer), and the
//! two together (the round-tripper), which keeps extensions and unknown members to the digit.
//!
//! ```
//! use wirecheck_reference::Options;
//! use wirecheck_reference::ujg::{Consumer, Json};
//!
//! let text = br#"{"type": "Note", "id": "n1", "extensions": {"org.sample.count": 9007199254740993}}"#;
//! let mut document = Consumer::default().decode(text)?.into_result()?;
//! document.root.name = Some("Opening hours".into());
//! document.root.extensions.push(("org.sample.open".into(), Json::parse("[9, 17]")?));
//! assert_eq!(
//!     document.encode(&Options::default())?.into_result()?,
//!     r#"{"type":"Note","id":"n1","name":"Opening hours","extensions":{"org.sample.count":9007199254740993,"org.sample.open":[9,17]}}"#
//! );
//!
//! // A producer refuses to write what a consumer would reject.
//! document.root.created_at = Some("yesterday".into());
//! assert_eq!(document.encode(&Options::default())?.report.errors[0].requirement, "ujg.timestamp");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compare;
mod consumer;
mod identities;
mod model;
mod process;
mod reserved;
mod rules;
mod vocabulary;

pub use consumer::Consumer;
pub use model::{Document, JourneyRef, Json, Object};

use wirecheck_model::Operation;

use crate::json::Value;
use crate::{Checked, Checker, Mismatch, Refusal, Setup, Spec, SpecInfo};

impl Checker for Consumer {
    fn run(&self, operation: &str, input: &[u8]) -> Result<Checked<String>, Refusal> {
        match Operation::from(operation) {
            Operation::Validate => Ok(self.validate(input)?.into()),
            Operation::Encode => self.round_trip(input),
            _ => Err(INFO.no_operation(operation)),
        }
    }
}

const STRICT: &str = "strict";
const CHECK_REFERENCES: &str = "check-references";

static INFO: SpecInfo = SpecInfo {
    switches: &[STRICT, CHECK_REFERENCES],
    features: &[STRICT, CHECK_REFERENCES],
    ..SpecInfo::new("ujg", "2026-01")
};

pub(crate) struct Ujg;

impl Spec for Ujg {
    fn info(&self) -> &SpecInfo {
        &INFO
    }

    fn recognises(&self, _file_name: &str, root: Option<Value<'_>>) -> bool {
        root.is_some_and(vocabulary::is_bundle)
    }

    fn prepare(&self, setup: &Setup) -> Result<Box<dyn Checker>, Refusal> {
        INFO.admit(setup)?;
        let consumer = Consumer::new(setup.options.clone())
            .strict_mode(setup.has_switch(STRICT))
            .check_references(setup.has_switch(CHECK_REFERENCES));
        Ok(Box::new(consumer))
    }

    fn compare(&self, _operation: &str, input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch> {
        compare::round_trip(expected.unwrap_or(input), actual)
    }
}

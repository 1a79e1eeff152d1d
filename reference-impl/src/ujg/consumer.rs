//! The Consumer, and the Producer, which writes only what a Consumer accepts (Conformance classes).

use super::model::Document;
use super::process::{self, Modes};
use super::rules;
use crate::json::Value;
use crate::{Checked, Options, Refusal, Report, sink};

/// A UJG Consumer. The default one is forward-compatible and lets references leave the document.
#[derive(Clone, Debug, Default)]
pub struct Consumer {
    options: Options,
    modes: Modes,
}

impl Consumer {
    /// A consumer with these options. [`Options::strict`] turns on the spec's strict mode too.
    pub fn new(options: Options) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    /// Turns on the spec's strict mode alone, which rejects unknown members.
    #[must_use]
    pub fn strict_mode(mut self, on: bool) -> Self {
        self.modes.strict = on;
        self
    }

    /// Requires each reference to name an id in the same document.
    #[must_use]
    pub fn check_references(mut self, on: bool) -> Self {
        self.modes.check_references = on;
        self
    }

    /// Applies the spec's processing model.
    pub fn validate(&self, bytes: &[u8]) -> Result<Report, Refusal> {
        Ok(self.read(bytes, |_| Ok(()))?.report)
    }

    /// Validates, and gives the document if it is valid.
    pub fn decode(&self, bytes: &[u8]) -> Result<Checked<Document>, Refusal> {
        self.read(bytes, |root| Document::decode(root, &self.options.limits))
    }

    /// Decodes and writes again, as a Round-tripper does.
    pub(super) fn round_trip(&self, bytes: &[u8]) -> Result<Checked<String>, Refusal> {
        self.read(bytes, |root| Ok(Document::decode(root, &self.options.limits)?.write()))
    }

    fn read<T>(
        &self,
        bytes: &[u8],
        build: impl FnOnce(Value<'_>) -> Result<T, Refusal>,
    ) -> Result<Checked<T>, Refusal> {
        sink::check(bytes, &self.options, rules::DUPLICATE_NAMES, |root, sink| {
            if self.modes.check_references {
                self.options.limits.decodable(root)?;
            }
            let strict = self.modes.strict || self.options.strict;
            process::document(root, Modes { strict, ..self.modes }, sink);
            (!sink.has_errors()).then(|| build(root)).transpose()
        })
    }
}

impl Document {
    /// Writes compact JSON, unless a consumer with these options would reject it. Diagnostics point into
    /// the text that would have been written.
    pub fn encode(&self, options: &Options) -> Result<Checked<String>, Refusal> {
        let text = self.write();
        let report = Consumer::new(options.clone()).validate(text.as_bytes())?;
        Ok(Checked::new(Some(text), report))
    }
}

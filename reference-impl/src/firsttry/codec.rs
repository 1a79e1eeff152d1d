//! The two operations: write the canonical form, and say whether bytes are in it.

use std::fmt;
use std::io::BufRead;

use sha2::{Digest, Sha256};

use super::text::TextCodec;
use super::{HexCase, Schema, ledger};
use crate::json::Value;
use crate::sink::Sink;
use crate::{Checked, Options, Refusal, Report};

/// Writes and checks canonical JSON. The default one takes any JSON value and uses upper-case hex.
#[derive(Clone, Debug, Default)]
pub struct Codec {
    pub(super) text: TextCodec,
    pub(super) schema: Option<Schema>,
}

impl Codec {
    /// A codec with these options.
    pub fn new(options: Options) -> Self {
        let hex_case = HexCase::default();
        Self {
            text: TextCodec { options, hex_case },
            schema: None,
        }
    }

    /// Holds documents to one of the spec's schemas too.
    #[must_use]
    pub fn schema(self, schema: Schema) -> Self {
        Self {
            schema: Some(schema),
            ..self
        }
    }

    /// Chooses the case that escapes are written in. Validation warns of the other.
    #[must_use]
    pub fn hex_case(mut self, hex_case: HexCase) -> Self {
        self.text.hex_case = hex_case;
        self
    }

    /// Says where and why `bytes` are not canonical, or do not fit the schema.
    pub fn validate(&self, mut bytes: &[u8]) -> Result<Report, Refusal> {
        match self.schema {
            Some(Schema::Ledger) => self.validate_ledger(&mut bytes),
            _ => self
                .text
                .validate(bytes, |root, sink| self.check_schema(root, sink))
                .map(ledger::suggest),
        }
    }

    /// Validates a ledger of any length in constant memory, whatever schema was chosen.
    /// [`Limits::max_bytes`](crate::Limits::max_bytes) bounds each line.
    pub fn validate_ledger(&self, mut reader: impl BufRead) -> Result<Report, Refusal> {
        ledger::validate(&self.text, &mut reader, &self.text.options.limits)
    }

    /// Writes any JSON in canonical form. No newline is added, except after each entry of a ledger.
    pub fn encode(&self, bytes: &[u8]) -> Result<Checked<Canonical>, Refusal> {
        let checked = self.encode_text(bytes)?;
        Ok(Checked::new(checked.value.map(Canonical), checked.report))
    }

    pub(super) fn encode_text(&self, bytes: &[u8]) -> Result<Checked<String>, Refusal> {
        match self.schema {
            Some(Schema::Ledger) => ledger::encode(&self.text, bytes),
            _ => self.text.encode(bytes, |root, sink| self.check_schema(root, sink)),
        }
    }

    fn check_schema(&self, root: Value<'_>, sink: &mut Sink<'_>) {
        if let Some(schema) = self.schema {
            schema.check(root, sink);
        }
    }
}

/// Text in canonical form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Canonical(String);

impl Canonical {
    /// The text, which is all ASCII.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The SHA-256 of the text, as the spec writes a hash: 64 lower-case hexadecimal digits.
    pub fn sha256(&self) -> String {
        data_encoding::HEXLOWER.encode(&Sha256::digest(&self.0))
    }
}

impl From<Canonical> for String {
    fn from(canonical: Canonical) -> Self {
        canonical.0
    }
}

impl fmt::Display for Canonical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

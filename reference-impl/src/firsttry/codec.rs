//! The two operations: write the canonical form, and say whether bytes are in it.

use std::fmt;
use std::io::BufRead;

use sha2::{Digest, Sha256};

use super::{HexCase, Schema, check, ledger, rules, write};
use crate::json::Value;
use crate::sink::{self, Sink};
use crate::{Checked, Options, Refusal, Report};

/// Writes and checks canonical JSON. The default one takes any JSON value and uses upper-case hex.
#[derive(Clone, Debug, Default)]
pub struct Codec {
    pub(super) options: Options,
    pub(super) schema: Option<Schema>,
    pub(super) hex_case: HexCase,
}

impl Codec {
    /// A codec with these options.
    pub fn new(options: Options) -> Self {
        Self {
            options,
            ..Self::default()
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
    pub fn hex_case(self, hex_case: HexCase) -> Self {
        Self { hex_case, ..self }
    }

    /// Says where and why `bytes` are not canonical, or do not fit the schema.
    pub fn validate(&self, mut bytes: &[u8]) -> Result<Report, Refusal> {
        match self.schema {
            Some(Schema::Ledger) => self.validate_ledger(&mut bytes),
            _ => self
                .validate_value(bytes, |root, sink| self.check_schema(root, sink))
                .map(ledger::suggest),
        }
    }

    /// Validates a ledger of any length in constant memory, whatever schema was chosen.
    /// [`Limits::max_bytes`](crate::Limits::max_bytes) bounds each line.
    pub fn validate_ledger(&self, mut reader: impl BufRead) -> Result<Report, Refusal> {
        ledger::validate(self, &mut reader, &self.options.limits)
    }

    /// Writes any JSON in canonical form. No newline is added, except after each entry of a ledger.
    pub fn encode(&self, bytes: &[u8]) -> Result<Checked<Canonical>, Refusal> {
        let checked = self.encode_text(bytes)?;
        Ok(Checked::new(checked.value.map(Canonical), checked.report))
    }

    pub(super) fn encode_text(&self, bytes: &[u8]) -> Result<Checked<String>, Refusal> {
        match self.schema {
            Some(Schema::Ledger) => ledger::encode(self, bytes),
            _ => self.encode_value(bytes, |root, sink| self.check_schema(root, sink)),
        }
    }

    fn check_schema(&self, root: Value<'_>, sink: &mut Sink<'_>) {
        if let Some(schema) = self.schema {
            schema.check(root, sink);
        }
    }

    /// Validates one JSON text, on which `also` makes checks of its own.
    pub(super) fn validate_value(
        &self,
        bytes: &[u8],
        also: impl FnOnce(Value<'_>, &mut Sink<'_>),
    ) -> Result<Report, Refusal> {
        // The reader would only warn of a mark, which is an error here.
        let text = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
        let mark = bytes.len() - text.len();
        let checked = sink::check(text, &self.options, rules::UNIQUE_KEYS, |root, sink| {
            if mark > 0 {
                sink.error(
                    rules::UTF_8,
                    0..0,
                    "the text starts with a byte-order mark, which changes its hash",
                );
            }
            check::canonical(text, root, self, sink)?;
            also(root, sink);
            Ok(None::<()>)
        });
        let mut report = checked?.report;
        for location in report
            .errors
            .iter_mut()
            .chain(&mut report.warnings)
            .flat_map(|found| &mut found.location)
        {
            location.offset += mark;
        }
        Ok(report)
    }

    /// Encodes one JSON text, on which `also` makes checks of its own.
    pub(super) fn encode_value(
        &self,
        bytes: &[u8],
        also: impl FnOnce(Value<'_>, &mut Sink<'_>),
    ) -> Result<Checked<String>, Refusal> {
        sink::check(bytes, &self.options, rules::REPEATED_KEYS_IN_INPUT, |root, sink| {
            also(root, sink);
            write::canonical(root, bytes.len(), self, sink).map(Some)
        })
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

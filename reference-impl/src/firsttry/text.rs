//! Validates or encodes one JSON text: a whole document, or a line of a ledger.

use super::strings::HexCase;
use super::{check, rules, write};
use crate::json::Value;
use crate::sink::{self, Sink};
use crate::{Checked, Options, Refusal, Report};

/// What applies to every text, whatever its schema.
#[derive(Clone, Debug, Default)]
pub(super) struct TextCodec {
    pub(super) options: Options,
    pub(super) hex_case: HexCase,
}

impl TextCodec {
    /// Validates one JSON text, on which `also` makes checks of its own.
    pub(super) fn validate(
        &self,
        bytes: &[u8],
        also: impl FnOnce(Value<'_>, &mut Sink<'_>),
    ) -> Result<Report, Refusal> {
        // The reader only warns of a byte-order mark. Here it is an error, so the reader is not shown it.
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
            check::canonical(text, root, self.hex_case, &self.options.limits, sink)?;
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
    pub(super) fn encode(
        &self,
        bytes: &[u8],
        also: impl FnOnce(Value<'_>, &mut Sink<'_>),
    ) -> Result<Checked<String>, Refusal> {
        sink::check(bytes, &self.options, rules::REPEATED_KEYS_IN_INPUT, |root, sink| {
            also(root, sink);
            write::canonical(root, bytes.len(), self.hex_case, &self.options.limits, sink).map(Some)
        })
    }
}

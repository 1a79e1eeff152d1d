//! A ledger: one entry a line, read one line at a time (`firsttry.ruling.ledger-lines`).
//!
//! Paths treat the ledger as an array of its entries, and locations count from the start of the file.

use std::io::{BufRead, Read};

use super::primitives::{self, Instant};
use super::text::TextCodec;
use super::{Schema, rules};
use crate::json::Value;
use crate::sink::{Quoted, Sink};
use crate::{Category, Checked, Limit, Limits, Options, Refusal, Report};

pub(super) fn validate(codec: &TextCodec, reader: &mut dyn BufRead, limits: &Limits) -> Result<Report, Refusal> {
    read(codec, reader, limits, |codec, line, clock| {
        codec.validate(line, |entry, sink| clock.entry(entry, sink))
    })
}

pub(super) fn encode(codec: &TextCodec, mut bytes: &[u8]) -> Result<Checked<String>, Refusal> {
    let limits = &codec.options.limits;
    let mut out = String::new();
    let report = read(codec, &mut bytes, limits, |codec, line, clock| {
        let checked = codec.encode(line, |entry, sink| clock.entry(entry, sink))?;
        out.extend(checked.value.iter().flat_map(|entry| [entry, "\n"]));
        Refusal::above(Limit::Bytes, limits.max_bytes, out.len())?;
        Ok(checked.report)
    })?;
    Ok(Checked::new(Some(out), report))
}

/// Adds a note to the report on a text that was read as one value, but has another on its second line.
pub(super) fn suggest(mut report: Report) -> Report {
    let error = report
        .errors
        .first()
        .filter(|error| error.requirement == "json.one-value");
    if error
        .and_then(|error| error.location.as_ref())
        .is_some_and(|at| (at.line, at.column) == (2, 1))
    {
        report
            .notes
            .push("the text was not read as JSON Lines; for that, ask for the kind ledger".to_owned());
    }
    report
}

/// Gives each entry's line to `check`, and joins the reports.
fn read(
    codec: &TextCodec,
    reader: &mut dyn BufRead,
    limits: &Limits,
    mut check: impl FnMut(&TextCodec, &[u8], &mut Clock) -> Result<Report, Refusal>,
) -> Result<Report, Refusal> {
    let options = &codec.options;
    let mut terse = codec.clone();
    terse.options.limits.max_errors = 1;
    let mut ledger = Ledger {
        options,
        kept_path_bytes: [0; 2],
        built_path_bytes: 0,
        report: Report::default(),
        lines: 0,
        offset: 0,
    };
    let (mut clock, mut buffer) = (Clock::default(), Vec::new());
    let (mut entries, mut met_blank, mut met_crlf) = (0, false, false);
    let reach = (limits.max_bytes as u64).saturating_add("\r\n".len() as u64);
    while !ledger.stopped() && reader.take(reach).read_until(b'\n', &mut buffer)? > 0 {
        let line = buffer
            .strip_suffix(b"\r\n")
            .or_else(|| buffer.strip_suffix(b"\n"))
            .unwrap_or(&buffer);
        Refusal::above(Limit::Bytes, limits.max_bytes, line.len())?;
        if line.trim_ascii().is_empty() {
            if !std::mem::replace(&mut met_blank, true) {
                ledger.layout(line, None, "a ledger has one entry a line; remove its blank lines");
            }
        } else if let Some(problem) = (entries == 0).then(|| other_layout(line)).flatten() {
            let mut sink = Sink::new(options);
            sink.error(
                rules::LEDGER_LINES,
                0..0,
                format_args!("a ledger has one entry a line, but {problem}"),
            );
            ledger.add(sink.finish(line), None);
            break;
        } else {
            // A line can draw a thousand errors whose paths all repeat one long key. Once the ledger has had its
            // share of those, each line spells out only its first error and warning, and counts the rest.
            let codec = if ledger.built_path_bytes < ledger.max_path_bytes() {
                codec
            } else {
                &terse
            };
            ledger.add(check(codec, line, &mut clock)?, Some(entries));
            if buffer.ends_with(b"\r\n") && !std::mem::replace(&mut met_crlf, true) {
                ledger.layout(
                    line,
                    Some(entries),
                    "lines end with CRLF; end them with a line feed alone",
                );
            }
            entries += 1;
        }
        ledger.lines += 1;
        ledger.offset = ledger.offset.saturating_add(buffer.len());
        buffer.clear();
    }
    if ledger.lines == 0 && ledger.report.errors.is_empty() {
        ledger.layout(b"", None, "the ledger has no entries");
    }
    Ok(ledger.report)
}

/// Tells from its first line that a file is not JSON Lines, and how. Such a file gets one error, not one a line.
fn other_layout(line: &[u8]) -> Option<&'static str> {
    match line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii() {
        [b'[', ..] => Some("this file is a JSON array"),
        b"{" => Some("this entry is spread over several"),
        line => memchr::memmem::find(line, b"}\r{").map(|_| "these lines end with CR, not with a line feed"),
    }
}

/// The report so far, and where the current line starts.
struct Ledger<'o> {
    options: &'o Options,
    /// The length of all the paths in the report's errors, and in its warnings.
    kept_path_bytes: [usize; 2],
    /// The same for all diagnostics so far, kept or not.
    built_path_bytes: usize,
    report: Report,
    lines: usize,
    offset: usize,
}

impl Ledger<'_> {
    /// A file in UTF-16 or UTF-32 has no lines to go on with.
    fn stopped(&self) -> bool {
        let first = self.report.errors.first();
        first.is_some_and(|error| self.options.fail_fast || error.requirement == "json.ruling.wide-encoding")
    }

    /// As in a single document, fewer diagnostics are kept if their paths are very long.
    fn max_path_bytes(&self) -> usize {
        const AVERAGE: usize = 16 << 10;
        self.options.limits.max_errors.max(1).saturating_mul(AVERAGE)
    }

    /// Warns at the end of the current line.
    fn layout(&mut self, line: &[u8], entry: Option<usize>, message: &str) {
        if !self.stopped() {
            let mut sink = Sink::new(self.options);
            sink.warn(rules::LEDGER_LINES, line.len()..line.len(), message);
            self.add(sink.finish(line), entry);
        }
    }

    /// Moves the current line's diagnostics into the report, with their path and location in the whole file.
    fn add(&mut self, line: Report, entry: Option<usize>) {
        self.report.omitted += line.omitted;
        let max_path_bytes = self.max_path_bytes();
        let [error_bytes, warning_bytes] = &mut self.kept_path_bytes;
        for (found, kept, path_bytes) in [
            (line.errors, &mut self.report.errors, error_bytes),
            (line.warnings, &mut self.report.warnings, warning_bytes),
        ] {
            for mut diagnostic in found {
                self.built_path_bytes = self.built_path_bytes.saturating_add(diagnostic.path.len());
                if kept.len() >= self.options.limits.max_errors.max(1) || *path_bytes >= max_path_bytes {
                    self.report.omitted += 1;
                    continue;
                }
                if let Some(entry) = entry.filter(|_| diagnostic.category != Category::Syntax) {
                    diagnostic.path.insert_str(0, &format!("/{entry}"));
                }
                if let Some(location) = &mut diagnostic.location {
                    location.line = self.lines + 1;
                    location.offset = location.offset.saturating_add(self.offset);
                }
                *path_bytes += diagnostic.path.len();
                kept.push(diagnostic);
            }
        }
    }
}

/// The last valid timestamp, and its text.
#[derive(Default)]
struct Clock {
    instant: Option<Instant>,
    text: String,
}

impl Clock {
    /// Ledger Entry Schema, and Monotonicity in Ledger.
    fn entry(&mut self, entry: Value<'_>, sink: &mut Sink<'_>) {
        Schema::LedgerEntry.check(entry, sink);
        let Some(timestamp) = entry.get("timestamp") else {
            return;
        };
        let Some(instant) = primitives::instant(timestamp) else {
            return;
        };
        if self.instant.is_some_and(|previous| instant < previous) {
            let message = format_args!(
                "{} is earlier than the previous entry's {}",
                Quoted(timestamp),
                self.text
            );
            sink.error(rules::MONOTONIC, timestamp, message);
        }
        self.instant = Some(instant);
        timestamp.text().clone_into(&mut self.text);
    }
}

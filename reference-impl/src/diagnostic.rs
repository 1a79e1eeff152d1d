//! What a check found.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use wirecheck_model::Citation;

/// The kind of error. The middle three are CEDAR's, and serve the other specs too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Category {
    /// Not RFC 8259 JSON in UTF-8.
    Syntax,
    /// A wrong JSON type, or a missing, unknown or repeated member.
    WireShape,
    /// The right JSON type, with content outside its grammar or range.
    Lexical,
    /// A broken rule that relates two places.
    Structural,
    /// Well-formed JSON that is not the canonical spelling.
    Canonical,
}

impl Category {
    /// The name used in reports, fixtures and the protocol.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::WireShape => "wireShape",
            Self::Lexical => "lexical",
            Self::Structural => "structural",
            Self::Canonical => "canonical",
        }
    }
}

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of error.
    pub category: Category,
    /// Where it is, as an RFC 6901 pointer.
    pub path: String,
    /// The grammar production concerned; `JSON-text` where the spec names none.
    pub production: Cow<'static, str>,
    /// What is wrong. It may quote the document, control characters included.
    pub message: String,
    /// The id of the requirement that is broken or, on an open point, of the ruling that applies.
    pub requirement: &'static str,
    /// Where it is in the text. A value built in memory, or read from CBOR, has no text.
    pub location: Option<Location>,
    /// The name of the catalog [`Source`](crate::Source) that it is in, if not the document itself.
    pub source: Option<String>,
}

impl Diagnostic {
    /// Whether the spec leaves this point open, so that other implementations may answer otherwise.
    pub fn is_open(&self) -> bool {
        Citation::parse(self.requirement).is_ruling()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} at {:?}: {} [{}]",
            self.category, self.path, self.message, self.requirement
        )
    }
}

/// A place in a document's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Bytes from the start of the text.
    pub offset: usize,
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
    /// The line's text, cut down to the neighbourhood of the fault if it is long.
    pub excerpt: String,
    /// The bytes of `excerpt` that are at fault.
    pub mark: Range<usize>,
}

/// Everything that a check found, in document order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Why the document is invalid. Empty if it is valid.
    pub errors: Vec<Diagnostic>,
    /// Open forms that were accepted, and advice.
    pub warnings: Vec<Diagnostic>,
    /// Checks that applied but could not be made. Without errors, such a report is a
    /// [`Refusal::Unchecked`](crate::Refusal::Unchecked).
    pub unchecked: Vec<Diagnostic>,
    /// Errors and warnings beyond [`Limits::max_errors`](crate::Limits::max_errors), which were not kept.
    pub omitted: usize,
    /// Checks that were not asked for, and so were not made, such as those that need a catalog.
    pub notes: Vec<String>,
    /// How many of the notes are only remarks on the report itself.
    pub(crate) remarks: usize,
}

impl Report {
    /// Whether there are no errors, and no check that could not be made.
    pub fn is_valid(&self) -> bool {
        self.errors.is_empty() && self.unchecked.is_empty()
    }

    /// Whether no check was left out, as those are that need a catalog when there is none.
    pub fn is_complete(&self) -> bool {
        self.unchecked.is_empty() && self.notes.len() <= self.remarks
    }

    /// Adds a note that does not stand for a check left out.
    pub(crate) fn remark(&mut self, text: String) {
        self.notes.push(text);
        self.remarks += 1;
    }

    /// Whether the verdict rests on an open point alone, so that the other verdict conforms too.
    pub fn is_open(&self) -> bool {
        if self.is_valid() {
            self.warnings.iter().any(Diagnostic::is_open)
        } else {
            self.errors.iter().all(Diagnostic::is_open)
        }
    }
}

/// A report, with the operation's result if the document is valid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked<T> {
    /// The result. Absent when the report has errors, or when the operation gives none.
    pub value: Option<T>,
    /// What the check found.
    pub report: Report,
}

impl<T> Checked<T> {
    /// Drops `value` if the report has errors.
    pub(crate) fn new(value: Option<T>, report: Report) -> Self {
        Self {
            value: value.filter(|_| report.is_valid()),
            report,
        }
    }

    /// The value of a valid document, without its warnings, or else the report.
    pub fn into_result(self) -> Result<T, Report> {
        self.value.ok_or(self.report)
    }
}

impl<T> From<Report> for Checked<T> {
    fn from(report: Report) -> Self {
        Self { value: None, report }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.errors.as_slice() {
            [] if self.unchecked.is_empty() => f.write_str("no errors"),
            [] => f.write_str("no errors, but not every check could be made"),
            [only] => write!(f, "{only}"),
            [first, rest @ ..] => write!(f, "{first}, and {} more", rest.len()),
        }
    }
}

impl std::error::Error for Report {}

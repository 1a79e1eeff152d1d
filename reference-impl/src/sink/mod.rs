//! Where checks put what they find. The sink applies the caller's options, so a check never asks for them.

mod message;
mod place;

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

pub(crate) use self::message::Quoted;
use self::message::bounded;
pub(crate) use self::place::Place;
use crate::json::{self, Document, Locator, ReadError, Value};
use crate::stack::with_room_for;
use crate::{Category, Checked, Diagnostic, Limits, Options, Refusal, Report};

/// A requirement or ruling of the catalogue, with the category of its faults.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub(crate) id: &'static str,
    pub(crate) category: Category,
}

impl Rule {
    pub(crate) const fn new(id: &'static str, category: Category) -> Self {
        Self { id, category }
    }

    pub(crate) const fn shape(id: &'static str) -> Self {
        Self::new(id, Category::WireShape)
    }

    pub(crate) const fn lexical(id: &'static str) -> Self {
        Self::new(id, Category::Lexical)
    }

    pub(crate) const fn structural(id: &'static str) -> Self {
        Self::new(id, Category::Structural)
    }
}

/// The rule for repeated member names in a spec that does not mention them.
pub(crate) const OPEN_DUPLICATES: Rule = Rule::shape("json.ruling.duplicate-names");
pub(crate) const LONE_SURROGATE: Rule = Rule::lexical("json.ruling.lone-surrogate");
const BYTE_ORDER_MARK: Rule = Rule::new("json.ruling.byte-order-mark", Category::Syntax);

/// A diagnostic with a longer path gets that of a container above it. Its location stays exact.
const MAX_PATH_BYTES: usize = 256 << 10;
const PATH_IS_CUT: &str = " (the full path is too long to give)";

#[derive(Debug)]
struct Pending {
    diagnostic: Diagnostic,
    span: Option<Range<usize>>,
    /// Whether the path is that of a container above the value.
    is_cut: bool,
}

/// Refines the diagnostic that was just added.
pub(crate) struct Entry<'s>(Option<&'s mut Pending>);

impl Entry<'_> {
    pub(crate) fn production(self, name: impl Into<Cow<'static, str>>) -> Self {
        self.edit(|pending| pending.diagnostic.production = name.into())
    }

    /// Extends the path to a member that is absent. The location stays at the object.
    pub(crate) fn member(self, name: &str) -> Self {
        self.edit(|pending| {
            pending.is_cut |= pending.diagnostic.path.len() + name.len() > MAX_PATH_BYTES;
            if !pending.is_cut {
                json::push_token(&mut pending.diagnostic.path, name);
            }
        })
    }

    /// Narrows the location to these bytes of the text.
    pub(crate) fn span(self, span: Range<usize>) -> Self {
        self.edit(|pending| pending.span = Some(span))
    }

    fn edit(mut self, change: impl FnOnce(&mut Pending)) -> Self {
        if let Some(pending) = &mut self.0 {
            change(pending);
        }
        self
    }
}

#[derive(Clone, Copy)]
enum Severity {
    Error,
    Warning,
    Unchecked,
}

/// The diagnostics of one severity that are kept.
#[derive(Debug, Default)]
struct Kept {
    list: Vec<Pending>,
    /// Of all but the last, whose [`Entry`] may still extend it.
    path_bytes: usize,
}

impl Kept {
    /// Each path below a huge name repeats it, so paths may be only this long on average. The first is always kept.
    const PATH_BYTES: usize = 16 << 10;

    fn has_room(&self, limits: &Limits) -> bool {
        let most = limits.max_errors.max(1);
        let last = self.list.last().map_or(0, |pending| pending.diagnostic.path.len());
        self.list.len() < most && (self.path_bytes + last) / Self::PATH_BYTES < most
    }
}

/// Collects the diagnostics of one document.
#[derive(Debug)]
pub(crate) struct Sink<'o> {
    options: &'o Options,
    errors: Kept,
    warnings: Kept,
    unchecked: Kept,
    omitted: usize,
    notes: Vec<String>,
    /// The offsets, in order, of the repeated names that have an error. The first of that name gets any other.
    repeated_names: Vec<usize>,
    /// Likewise of the strings with a lone surrogate. What such a string says is unknown, so it is not judged.
    unreadable_strings: Vec<usize>,
}

impl<'o> Sink<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        Self {
            options,
            errors: Kept::default(),
            warnings: Kept::default(),
            unchecked: Kept::default(),
            omitted: 0,
            notes: Vec::new(),
            repeated_names: Vec::new(),
            unreadable_strings: Vec::new(),
        }
    }

    /// The document breaks `rule`. Pass `format_args!`, so that a message that is not kept costs nothing.
    pub(crate) fn error(&mut self, rule: Rule, place: impl Place, message: impl Display) -> Entry<'_> {
        if self.stopped() {
            return Entry(None);
        }
        self.add(Severity::Error, rule, &place, &message)
    }

    /// An open form: a warning, or an error in strict mode.
    pub(crate) fn warn(&mut self, rule: Rule, place: impl Place, message: impl Display) -> Entry<'_> {
        if self.options.strict {
            self.error(rule, place, message)
        } else {
            self.advise(rule, place, message)
        }
    }

    /// A warning even in strict mode: the form is right, but the author should know something.
    pub(crate) fn advise(&mut self, rule: Rule, place: impl Place, message: impl Display) -> Entry<'_> {
        self.add(Severity::Warning, rule, &place, &message)
    }

    /// `rule` applies here but could not be checked. Unless there is an error too, the document has no verdict.
    pub(crate) fn unchecked(&mut self, rule: Rule, place: impl Place, message: impl Display) -> Entry<'_> {
        self.add(Severity::Unchecked, rule, &place, &message)
    }

    /// Says that a check which the caller did not ask for was not made. The verdict stands.
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Whether fail-fast mode has its error, so that further checking is wasted.
    pub(crate) fn stopped(&self) -> bool {
        self.options.fail_fast && self.has_errors()
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.list.is_empty()
    }

    /// Whether a further error would be kept, and not merely counted.
    pub(crate) fn has_room(&self) -> bool {
        self.errors.has_room(&self.options.limits)
    }

    fn add(&mut self, severity: Severity, rule: Rule, place: &dyn Place, message: &dyn Display) -> Entry<'_> {
        if self.has_errors() && self.follows_from_an_error(rule, place) {
            return Entry(None);
        }
        let kept = match severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Unchecked => &mut self.unchecked,
        };
        if !kept.has_room(&self.options.limits) {
            self.omitted += 1;
            return Entry(None);
        }
        let (path, is_whole) = place.pointer_within(MAX_PATH_BYTES);
        let diagnostic = Diagnostic {
            category: rule.category,
            path,
            production: Cow::Borrowed("JSON-text"),
            message: bounded(message),
            requirement: rule.id,
            location: None,
            source: None,
        };
        kept.path_bytes += kept.list.last().map_or(0, |last| last.diagnostic.path.len());
        kept.list.push(Pending {
            diagnostic,
            span: place.bytes(),
            is_cut: !is_whole,
        });
        Entry(kept.list.last_mut())
    }

    /// Whether this would be a second word on a mistake that the reader has reported.
    fn follows_from_an_error(&self, rule: Rule, place: &dyn Place) -> bool {
        let is_in = |offsets: &[usize]| {
            !offsets.is_empty()
                && place
                    .bytes()
                    .is_some_and(|span| offsets.binary_search(&span.start).is_ok())
        };
        is_in(&self.repeated_names) || (rule.category != Category::WireShape && is_in(&self.unreadable_strings))
    }

    /// Reads JSON and reports what the reader found. `None` means that it is not JSON.
    pub(crate) fn read<'a>(&mut self, bytes: &'a [u8], duplicates: Rule) -> Result<Option<Document<'a>>, Refusal> {
        let document = match Document::read(bytes, &self.options.limits) {
            Ok(document) => document,
            Err(ReadError::Limit { limit, max }) => return Err(Refusal::Limit { limit, max }),
            Err(ReadError::Syntax(error)) => {
                let rule = Rule::new(error.requirement, Category::Syntax);
                self.error(rule, error.offset..error.offset, &error.message);
                return Ok(None);
            }
        };
        if document.has_byte_order_mark() {
            self.warn(
                BYTE_ORDER_MARK,
                0..0,
                "the text starts with a byte-order mark; save it as UTF-8 without one",
            );
        }
        let (mut repeated_names, mut unreadable_strings) = (Vec::new(), Vec::new());
        for key in document.duplicate_names() {
            repeated_names.extend(self.has_room().then(|| key.span().start));
            self.error(duplicates, key, format_args!("duplicate member name {}", Quoted(key)));
        }
        for (string, escape) in document.lone_surrogates() {
            unreadable_strings.extend(self.has_room().then(|| string.span().start));
            self.error(
                LONE_SURROGATE,
                string,
                "a lone surrogate escape names no Unicode character",
            )
            .span(escape);
        }
        (self.repeated_names, self.unreadable_strings) = (repeated_names, unreadable_strings);
        Ok(Some(document))
    }

    /// Puts the diagnostics in document order and finds their lines in `text`.
    ///
    /// A caller whose checks may be [`unchecked`](Self::unchecked) passes the report through [`Report::decided`].
    pub(crate) fn finish(self, text: &[u8]) -> Report {
        let locate = |mut list: Vec<Pending>| {
            list.sort_by_key(|pending| pending.span.as_ref().map(|span| span.start));
            let mut locator = Locator::new(text);
            list.into_iter()
                .map(
                    |Pending {
                         diagnostic,
                         span,
                         is_cut,
                     }| Diagnostic {
                        message: diagnostic.message + if is_cut { PATH_IS_CUT } else { "" },
                        location: span.map(|s| locator.locate(s)),
                        ..diagnostic
                    },
                )
                .collect()
        };
        Report {
            errors: locate(self.errors.list),
            warnings: locate(self.warnings.list),
            unchecked: locate(self.unchecked.list),
            omitted: self.omitted,
            notes: self.notes,
            remarks: 0,
        }
    }
}

/// Reads `bytes` as JSON and runs `body` on the root. `duplicates` is the spec's rule on repeated names.
pub(crate) fn check<T>(
    bytes: &[u8],
    options: &Options,
    duplicates: Rule,
    body: impl FnOnce(Value<'_>, &mut Sink<'_>) -> Result<Option<T>, Refusal>,
) -> Result<Checked<T>, Refusal> {
    let mut sink = Sink::new(options);
    let value = match sink.read(bytes, duplicates)? {
        Some(document) if !sink.stopped() => {
            let root = document.root();
            with_room_for(root.document_depth(), || body(root, &mut sink))?
        }
        _ => None,
    };
    Ok(Checked::new(value, sink.finish(bytes).decided()?))
}

#[cfg(test)]
mod tests {
    use super::{OPEN_DUPLICATES, Rule, check};
    use crate::{Options, Refusal};

    #[test]
    fn a_deep_document_gets_its_stack_in_one_piece() {
        let deep = "[".repeat(9000) + &"]".repeat(9000);
        let room = check(deep.as_bytes(), &Options::default(), OPEN_DUPLICATES, |_, _| {
            Ok(stacker::remaining_stack())
        });
        assert!(room.unwrap().value.is_none_or(|bytes| bytes > 9000 * 1500));
    }

    #[test]
    fn a_check_that_could_not_be_made_leaves_no_verdict_unless_there_is_an_error() {
        let run = |text: &str| {
            check(text.as_bytes(), &Options::default(), OPEN_DUPLICATES, |root, sink| {
                sink.unchecked(Rule::lexical("test.pattern"), root, "the pattern cannot be run");
                Ok(Some(()))
            })
        };
        assert!(matches!(run("{}"), Err(Refusal::Unchecked { report }) if !report.is_valid()));
        let invalid = run(r#"{"a":1,"a":2}"#).unwrap();
        assert_eq!((invalid.report.errors.len(), invalid.report.unchecked.len()), (1, 1));
        assert!(invalid.value.is_none());
    }
}

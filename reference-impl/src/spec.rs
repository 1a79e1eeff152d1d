//! The one face that every spec shows to the harness.

use std::io::{BufRead, Read};

use wirecheck_model::{Operation, OutputFault, Source};

use crate::json::Value;
use crate::{Checked, Limits, Options, Refusal, Report};

const VALIDATE: &str = Operation::Validate.as_str();
const ENCODE: &str = Operation::Encode.as_str();

/// The facts about one edition of a spec.
#[derive(Debug)]
#[non_exhaustive]
pub struct SpecInfo {
    /// The bare name, such as `cedar`.
    pub name: &'static str,
    /// The edition, such as `2026-05`.
    pub edition: &'static str,
    /// The operations of [`Checker::run`]. All specs have `validate` and `encode`.
    pub operations: &'static [&'static str],
    /// The values that [`Setup::kind`] may take.
    pub kinds: &'static [&'static str],
    /// The values that [`Setup::switches`] may hold.
    pub switches: &'static [&'static str],
    /// The optional capabilities that are scored apart, such as `catalog`.
    pub features: &'static [&'static str],
    /// File name extensions that the spec's documents may have, besides `json`.
    pub extensions: &'static [&'static str],
    /// Those of the extensions that name a kind, each with that kind.
    pub(crate) implied_kinds: &'static [(&'static str, &'static str)],
    /// Whether [`Setup::schema`] means anything.
    pub takes_schema: bool,
    /// Whether [`Setup::catalog`] means anything.
    pub takes_catalog: bool,
    /// Whether the spec fixes how errors are reported, so that others can be scored on theirs.
    pub error_model: bool,
    /// Whether a member that the edition lacks is an error. If not, it may accept what a later edition forbids.
    pub rejects_unknown_members: bool,
}

impl SpecInfo {
    /// What is true of a spec unless it says otherwise.
    pub(crate) const fn new(name: &'static str, edition: &'static str) -> Self {
        Self {
            name,
            edition,
            operations: &[VALIDATE, ENCODE],
            kinds: &[],
            switches: &[],
            features: &[],
            extensions: &[],
            implied_kinds: &[],
            takes_schema: false,
            takes_catalog: false,
            error_model: false,
            rejects_unknown_members: false,
        }
    }

    /// `name@edition`.
    pub fn id(&self) -> String {
        format!("{}@{}", self.name, self.edition)
    }

    /// The kind that a file's extension names, such as `ledger` for `audit.jsonl`.
    pub fn kind_implied_by(&self, file_name: &str) -> Option<&'static str> {
        let (_, extension) = file_name.rsplit_once('.')?;
        self.implied_kinds
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(extension))
            .map(|&(_, kind)| kind)
    }

    /// The refusal of an operation that the spec lacks.
    pub(crate) fn no_operation(&self, operation: &str) -> Refusal {
        self.lacks("operation", operation, self.operations)
    }

    fn lacks(&self, what: &str, name: &str, known: &[&str]) -> Refusal {
        let choice = if known.is_empty() {
            String::new()
        } else {
            format!("; it has {}", known.join(", "))
        };
        Refusal::Unsupported(format!("{} has no {what} {name:?}{choice}", self.id()))
    }

    /// Refuses a setup with a part that the spec would ignore, or with too large a catalog.
    pub(crate) fn admit(&self, setup: &Setup) -> Result<(), Refusal> {
        if let Some(kind) = setup.kind.as_deref().filter(|kind| !self.kinds.contains(kind)) {
            return Err(self.lacks("document kind", kind, self.kinds));
        }
        if let Some(switch) = setup
            .switches
            .iter()
            .find(|switch| !self.switches.contains(&switch.as_str()))
        {
            return Err(self.lacks("option", switch, self.switches));
        }
        for (what, given, taken) in [
            ("schema", setup.schema.is_some(), self.takes_schema),
            ("catalog", setup.catalog.is_some(), self.takes_catalog),
        ] {
            if given && !taken {
                return Err(Refusal::Unsupported(format!("{} takes no {what}", self.id())));
            }
        }
        setup.options.limits.admit_catalog(setup.catalog.iter().flatten())
    }
}

/// Everything about a check except the document.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    /// Strictness and limits.
    pub options: Options,
    /// The schema that documents are instances of.
    pub schema: Option<Source>,
    /// What documents are to be read as: one of [`SpecInfo::kinds`].
    pub kind: Option<String>,
    /// The artifacts that documents may refer to.
    pub catalog: Option<Vec<Source>>,
    /// The files that a JSON Structure schema imports by relative paths, each named by its path from that schema's folder.
    /// [`gather_neighbours`](crate::json_structure::gather_neighbours) finds them.
    pub neighbours: Vec<Source>,
    /// Those of [`SpecInfo::switches`] that are on.
    pub switches: Vec<String>,
}

impl Setup {
    pub(crate) fn has_switch(&self, name: &str) -> bool {
        self.switches.iter().any(|switch| switch == name)
    }
}

/// How an implementation's output differs from the right one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The kind of difference.
    pub fault: OutputFault,
    /// The difference, in one line.
    pub reason: String,
    /// The right output, laid out so that a line diff against `actual` shows only what matters.
    pub expected: String,
    /// The output given, laid out likewise.
    pub actual: String,
}

impl Mismatch {
    pub(crate) fn new(reason: impl Into<String>, expected: impl Into<String>, actual: impl Into<String>) -> Self {
        Self {
            fault: OutputFault::Differs,
            reason: reason.into(),
            expected: expected.into(),
            actual: actual.into(),
        }
    }

    /// Says what kind of difference it is. Failures are grouped by this, never by `reason`.
    pub(crate) fn because(self, fault: OutputFault) -> Self {
        Self { fault, ..self }
    }
}

/// The reference implementation of one edition of a spec. Get one from [`find_spec`](crate::find_spec).
///
/// Only this crate implements it, so it may gain methods.
pub trait Spec: Sync {
    /// Its name and what it can do.
    fn info(&self) -> &SpecInfo;

    /// Whether a document plainly belongs to this spec. `root` is absent if it is not JSON.
    fn recognises(&self, file_name: &str, root: Option<Value<'_>>) -> bool;

    /// How much of a document, schema or catalog artifact is in this edition's vocabulary. The number means nothing
    /// alone: an edition that gives more than another has a member, type or keyword there that the other lacks.
    fn evidence(&self, _root: Value<'_>) -> usize {
        0
    }

    /// Does once the work that all documents share, such as compiling the schema or indexing the catalog.
    fn prepare(&self, setup: &Setup) -> Result<Box<dyn Checker>, Refusal>;

    /// Judges what an implementation gave for `operation` on `input`, by the spec's own idea of sameness.
    ///
    /// Without `expected`, it applies what the spec says of every output, such as that it equals the input.
    /// It never runs the reference's `operation` to learn the answer.
    fn compare(&self, operation: &str, input: &[u8], expected: Option<&[u8]>, actual: &[u8]) -> Result<(), Mismatch>;
}

/// A spec, ready for any number of documents. Only this crate implements it.
pub trait Checker: Send + Sync {
    /// Runs one of [`SpecInfo::operations`]. `validate` gives no value.
    fn run(&self, operation: &str, input: &[u8]) -> Result<Checked<String>, Refusal>;

    /// Validates what `reader` holds. A format made of lines is checked in constant memory.
    fn validate_stream(&self, reader: &mut dyn BufRead, limits: &Limits) -> Result<Report, Refusal> {
        Ok(self.run(VALIDATE, &limits.read(reader)?)?.report)
    }
}

impl Limits {
    /// Reads all of `reader`, but refuses as soon as it proves longer than [`Limits::max_bytes`].
    pub fn read(&self, reader: impl Read) -> Result<Vec<u8>, Refusal> {
        let mut bytes = Vec::new();
        reader
            .take((self.max_bytes as u64).saturating_add(1))
            .read_to_end(&mut bytes)?;
        Refusal::above(crate::Limit::Bytes, self.max_bytes, bytes.len())?;
        bytes.shrink_to_fit();
        Ok(bytes)
    }
}

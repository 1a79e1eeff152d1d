//! One document and what must become of it, whether a fixture or generated.

use serde::{Deserialize, Serialize};

use crate::{Citation, ErrorPart, ExpectedError, Level, Operation, Source};

/// The verdict that the spec gives a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Expectation {
    /// It must be accepted.
    Valid,
    /// It must be rejected.
    Invalid,
    /// The spec does not decide.
    Open,
}

impl Expectation {
    /// All three, in the order of a suite.
    pub const ALL: [Self; 3] = [Self::Valid, Self::Invalid, Self::Open];

    /// The name of its folder.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Open => "open",
        }
    }

    /// The one whose folder has this name.
    pub fn of_folder(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|expectation| expectation.as_str() == name)
    }
}

/// All that an implementation is given: a document, and what to read it with.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Question {
    /// The document, which need not be UTF-8.
    pub input: Vec<u8>,
    /// The schema that the document is an instance of.
    pub schema: Option<Source>,
    /// The other documents that it may refer to.
    pub catalog: Option<Vec<Source>>,
    /// What the document is to be read as.
    pub kind: Option<String>,
    /// The options that are on.
    pub options: Vec<String>,
}

impl Question {
    /// A document with no schema, catalog, kind or option.
    pub fn new(input: Vec<u8>) -> Self {
        Self {
            input,
            ..Self::default()
        }
    }

    /// The schema, and then the documents of the catalog.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.schema.iter().chain(self.catalog.iter().flatten())
    }

    /// The bytes of the document, its schema and its catalog together.
    pub fn size(&self) -> usize {
        self.input.len() + self.sources().map(|source| source.bytes.len()).sum::<usize>()
    }
}

/// What is asked of an implementation that is to accept a document.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Acceptance {
    /// The last operation's output. Without it, the spec's own rule on outputs applies.
    pub output: Option<Vec<u8>>,
    /// An operation that the implementation then runs on its own output.
    pub then: Option<Operation>,
    /// Whether rejecting the document conforms too.
    pub may_reject: bool,
}

/// What is asked of an implementation that is to reject a document.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rejection {
    /// The errors that it must report.
    pub errors: Vec<ExpectedError>,
    /// The parts of each error that implementations other than the reference are held to.
    pub scored: Vec<ErrorPart>,
    /// Why no decoder can report those errors, if none can.
    pub erratum: Option<String>,
}

impl Rejection {
    /// A rejection with these errors, of which the category and path are scored.
    pub fn new(errors: Vec<ExpectedError>) -> Self {
        Self {
            errors,
            scored: vec![ErrorPart::Category, ErrorPart::Path],
            erratum: None,
        }
    }
}

/// The right answer to a case. In an open case it is only the reference's answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Expected {
    Accept(Acceptance),
    Reject(Rejection),
}

/// What wirecheck's own tests ask of the reference, and of nobody else.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ReferenceOnly {
    /// The warnings that it must give.
    pub warnings: Vec<ExpectedError>,
    /// The text of `expected-reports.json`.
    pub reports: Option<Vec<u8>>,
}

/// A test case. `docs/fixtures.md` describes it as files.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Case {
    /// Its path in the tree, such as `invalid/empty-id` or, for a shared one, `json/valid/tab`.
    pub name: String,
    /// What it is for, in one line.
    pub purpose: String,
    /// The requirements and rulings that it is about, the main one first.
    pub citations: Vec<Citation>,
    /// How much a failure weighs.
    pub level: Level,
    /// The editions that it applies to; empty for all.
    pub editions: Vec<String>,
    /// The optional feature that it names. See [`Case::feature`].
    pub feature: Option<String>,
    /// What the implementation is given.
    pub question: Question,
    /// Each is run on the document, and judged apart.
    pub operations: Vec<Operation>,
    /// The right answer.
    pub expected: Expected,
    /// Whether the spec leaves the answer open, so that no answer fails anybody.
    pub is_open: bool,
    /// What only the reference is held to.
    pub reference: ReferenceOnly,
}

impl Case {
    /// A case that asks only for the verdict of `validate`. It is named `<expectation>/<name>`.
    pub fn new(expectation: Expectation, name: &str, question: Question) -> Self {
        Self {
            name: format!("{}/{name}", expectation.as_str()),
            purpose: String::new(),
            citations: Vec::new(),
            level: Level::Must,
            editions: Vec::new(),
            feature: None,
            question,
            operations: vec![Operation::Validate],
            expected: match expectation {
                Expectation::Invalid => Expected::Reject(Rejection::new(Vec::new())),
                Expectation::Valid | Expectation::Open => Expected::Accept(Acceptance::default()),
            },
            is_open: expectation == Expectation::Open,
            reference: ReferenceOnly::default(),
        }
    }

    /// The verdict that the spec gives it.
    pub fn expectation(&self) -> Expectation {
        match self.expected {
            _ if self.is_open => Expectation::Open,
            Expected::Accept(_) => Expectation::Valid,
            Expected::Reject(_) => Expectation::Invalid,
        }
    }

    /// What is asked beyond accepting it, if it is to be accepted.
    pub fn acceptance(&self) -> Option<&Acceptance> {
        match &self.expected {
            Expected::Accept(acceptance) => Some(acceptance),
            Expected::Reject(_) => None,
        }
    }

    /// What is asked beyond rejecting it, if it is to be rejected.
    pub fn rejection(&self) -> Option<&Rejection> {
        match &self.expected {
            Expected::Reject(rejection) => Some(rejection),
            Expected::Accept(_) => None,
        }
    }

    /// The errors that it must draw. One that is to be accepted has none.
    pub fn errors(&self) -> &[ExpectedError] {
        self.rejection().map_or(&[], |rejection| &rejection.errors)
    }

    /// The parts of those errors that implementations other than the reference are held to.
    pub fn scored(&self) -> &[ErrorPart] {
        self.rejection().map_or(&[], |rejection| &rejection.scored)
    }

    /// See [`Acceptance::output`].
    pub fn output(&self) -> Option<&[u8]> {
        self.acceptance()?.output.as_deref()
    }

    /// See [`Acceptance::then`].
    pub fn then(&self) -> Option<&Operation> {
        self.acceptance()?.then.as_ref()
    }

    /// See [`Acceptance::may_reject`].
    pub fn may_reject(&self) -> bool {
        self.acceptance().is_some_and(|acceptance| acceptance.may_reject)
    }

    /// The optional feature that an implementation must claim for this case to run on it. Two are joined by `+`.
    pub fn feature(&self) -> Option<&str> {
        let Question { catalog, options, .. } = &self.question;
        feature_of(self.feature.as_deref(), catalog.is_some(), options)
    }

    /// The ids that it cites, the main one first.
    pub fn cited_ids(&self) -> impl Iterator<Item = &str> + Clone {
        self.citations.iter().map(Citation::id)
    }

    /// Whether it cites the requirement or ruling with this id.
    pub fn cites(&self, id: &str) -> bool {
        self.cited_ids().any(|cited| cited == id)
    }
}

/// A case that names no feature is under `catalog` if it has one, and otherwise under its first option.
pub(crate) fn feature_of<'a>(named: Option<&'a str>, has_catalog: bool, options: &'a [String]) -> Option<&'a str> {
    named
        .or(has_catalog.then_some("catalog"))
        .or(options.first().map(String::as_str))
}

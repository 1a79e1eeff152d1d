//! One document and what must become of it, whether a fixture or generated.

use serde::{Deserialize, Serialize};
use wirecheck_reference::Source;

use crate::{ErrorPart, ExpectedError, Level};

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
    /// The name of its folder.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Open => "open",
        }
    }

    pub(crate) fn of_folder(name: &str) -> Option<Self> {
        [Self::Valid, Self::Invalid, Self::Open]
            .into_iter()
            .find(|expectation| expectation.as_str() == name)
    }
}

/// A test case. `docs/fixtures.md` describes the members under their names in `case.json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// Its path in the tree, such as `invalid/empty-id` or, for a shared one, `json/valid/tab`.
    pub name: String,
    /// The verdict that the spec gives it.
    pub expectation: Expectation,
    /// The document.
    pub input: Vec<u8>,
    /// The schema that the document is an instance of.
    pub schema: Option<Source>,
    /// The artifacts that the document may refer to.
    pub catalog: Option<Vec<Source>>,
    /// The errors that it must draw; for an open case, from the reference.
    pub errors: Vec<ExpectedError>,
    /// The warnings that it must draw from the reference.
    pub warnings: Vec<ExpectedError>,
    /// The output that it must give.
    pub output: Option<Vec<u8>>,
    /// The text of `expected-reports.json`, which binds only the reference.
    pub reports: Option<Vec<u8>>,
    /// The ids that it cites, the main one first.
    pub requirements: Vec<String>,
    /// What it is for, in one line.
    pub purpose: String,
    /// How much a failure weighs.
    pub level: Level,
    /// The editions that it applies to; empty for all.
    pub editions: Vec<String>,
    /// Each is run on the input and judged apart.
    pub operations: Vec<String>,
    /// An operation that the implementation runs on its own output.
    pub then: Option<String>,
    /// What the document is to be read as.
    pub kind: Option<String>,
    /// The switches sent with the request.
    pub options: Vec<String>,
    /// The optional capability that it names. See [`Case::feature`].
    pub feature: Option<String>,
    /// Whether rejecting a valid case conforms too.
    pub may_reject: bool,
    /// The parts of each expected error that other implementations are held to.
    pub scored: Vec<ErrorPart>,
    /// Why its expected errors can be met by no decoder, if they cannot.
    pub erratum: Option<String>,
}

impl Case {
    /// A case that asks only for the verdict of `validate`. It is named `<expectation>/<name>`.
    pub fn new(expectation: Expectation, name: &str, input: Vec<u8>) -> Self {
        Self {
            name: format!("{}/{name}", expectation.as_str()),
            expectation,
            input,
            schema: None,
            catalog: None,
            errors: Vec::new(),
            warnings: Vec::new(),
            output: None,
            reports: None,
            requirements: Vec::new(),
            purpose: String::new(),
            level: Level::Must,
            editions: Vec::new(),
            operations: vec!["validate".to_owned()],
            then: None,
            kind: None,
            options: Vec::new(),
            feature: None,
            may_reject: false,
            scored: vec![ErrorPart::Category, ErrorPart::Path],
            erratum: None,
        }
    }

    /// The optional capability that an implementation must claim for this case to run on it.
    pub fn feature(&self) -> Option<&str> {
        let implied = || {
            self.catalog
                .as_ref()
                .map(|_| "catalog")
                .or(self.options.first().map(String::as_str))
        };
        self.feature.as_deref().or_else(implied)
    }
}

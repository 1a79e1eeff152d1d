//! The flat case of the first release, which programs know as `wirecheck_suites::Case`. wirecheck itself uses [`Case`].

use std::rc::Rc;
use std::sync::Arc;

use crate::case::feature_of;
use crate::{
    Acceptance, Case, Citation, ErrorPart, Expectation, Expected, ExpectedError, Level, Operation, Question,
    ReferenceOnly, Rejection, Source, Suite,
};

/// A test case. `docs/fixtures.md` describes the members under their names in `case.json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlatCase {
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
    /// The optional capability that it names. See [`FlatCase::feature`].
    pub feature: Option<String>,
    /// Whether rejecting a valid case conforms too.
    pub may_reject: bool,
    /// The parts of each expected error that other implementations are held to.
    pub scored: Vec<ErrorPart>,
    /// Why its expected errors can be met by no decoder, if they cannot.
    pub erratum: Option<String>,
}

impl FlatCase {
    /// A case that asks only for the verdict of `validate`. It is named `<expectation>/<name>`.
    pub fn new(expectation: Expectation, name: &str, input: Vec<u8>) -> Self {
        Case::new(expectation, name, Question::new(input)).into()
    }

    /// The optional capability that an implementation must claim for this case to run on it.
    pub fn feature(&self) -> Option<&str> {
        feature_of(self.feature.as_deref(), self.catalog.is_some(), &self.options)
    }

    /// The files of this case's folder, by their path from it. Loading them gives the case back.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        Case::from(self.clone()).files()
    }
}

impl From<Case> for FlatCase {
    fn from(case: Case) -> Self {
        let (expectation, requirements) = (case.expectation(), case.cited_ids().map(str::to_owned).collect());
        let (acceptance, rejection) = match case.expected {
            Expected::Accept(acceptance) => (acceptance, Rejection::new(Vec::new())),
            Expected::Reject(rejection) => (Acceptance::default(), rejection),
        };
        Self {
            name: case.name,
            expectation,
            input: case.question.input,
            schema: case.question.schema,
            catalog: case.question.catalog,
            errors: rejection.errors,
            warnings: case.reference.warnings,
            output: acceptance.output,
            reports: case.reference.reports,
            requirements,
            purpose: case.purpose,
            level: case.level,
            editions: case.editions,
            operations: case.operations.into_iter().map(String::from).collect(),
            then: acceptance.then.map(String::from),
            kind: case.question.kind,
            options: case.question.options,
            feature: case.feature,
            may_reject: acceptance.may_reject,
            scored: rejection.scored,
            erratum: rejection.erratum,
        }
    }
}

/// Fields that mean nothing together, such as an output for an invalid case, are dropped.
impl From<FlatCase> for Case {
    fn from(flat: FlatCase) -> Self {
        let is_rejected = match flat.expectation {
            Expectation::Valid => false,
            Expectation::Invalid => true,
            Expectation::Open => !flat.errors.is_empty(),
        };
        let expected = if is_rejected {
            Expected::Reject(Rejection {
                errors: flat.errors,
                scored: flat.scored,
                erratum: flat.erratum,
            })
        } else {
            let then = flat.then.map(Operation::from);
            Expected::Accept(Acceptance {
                output: flat.output,
                then,
                may_reject: flat.may_reject,
            })
        };
        Self {
            name: flat.name,
            purpose: flat.purpose,
            citations: flat.requirements.into_iter().map(Citation::parse).collect(),
            level: flat.level,
            editions: flat.editions,
            feature: flat.feature,
            question: Question {
                input: flat.input,
                schema: flat.schema,
                catalog: flat.catalog,
                kind: flat.kind,
                options: flat.options,
            },
            operations: flat.operations.into_iter().map(Operation::from).collect(),
            expected,
            is_open: flat.expectation == Expectation::Open,
            reference: ReferenceOnly {
                warnings: flat.warnings,
                reports: flat.reports,
            },
        }
    }
}

/// `wirecheck_suites::Suite`, as seen by a crate that does not depend on the fixtures.
pub trait FlatSuite {
    /// Its cases.
    fn flat_cases(&self) -> &[FlatCase];

    /// The same suite, with its cases in the same order.
    fn to_suite(&self) -> Suite;
}

// A function that took `&Suite` took a reference to any of these too.
macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<T: FlatSuite> FlatSuite for $pointer {
            fn flat_cases(&self) -> &[FlatCase] {
                (**self).flat_cases()
            }

            fn to_suite(&self) -> Suite {
                (**self).to_suite()
            }
        }
    )*};
}
forward!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

//! From the files of one case to a [`Case`].

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use wirecheck_model::file_names::{CASE, CATALOG, ERRORS, INPUT, OUTPUT, REPORTS, SCHEMA, WARNINGS};
use wirecheck_model::{
    Acceptance, Case, CaseFile, Catalogue, Citation, ErrorPart, Expectation, Expected, ExpectedError, Insertion,
    Question, Rejection, Source,
};
use wirecheck_reference::Limits;
use wirecheck_reference::json::Document;

use crate::manifest::Manifest;
use crate::problem::{Problem, read_json};

const BUILT_IN_INPUTS: [&str; 3] = [INPUT, "input.jsonl", "input.cbor"];

/// How much a case's folder must hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strictness {
    /// A tree for a built-in spec: files have their fixed names, and an invalid case has expected errors.
    BuiltIn,
    /// Anybody's tree: documents have any extension, and expected errors are optional in whole and in part.
    Lenient,
}

/// The files of one case, by their path from its folder. A case that is one file has it as its input.
pub(crate) struct CaseFolder<'t> {
    pub(crate) expectation: Expectation,
    pub(crate) name: String,
    /// What to call it in a message.
    pub(crate) location: String,
    pub(crate) files: BTreeMap<Cow<'t, str>, &'t [u8]>,
}

/// Whether `file` is called `stem`, with any one extension or none.
pub(crate) fn has_stem(file: &str, stem: &str) -> bool {
    let extension = file.strip_prefix(stem);
    extension.is_some_and(|rest| rest.is_empty() || (rest.starts_with('.') && !rest.contains('/')))
}

/// An entry of `expected-errors.json` in which any part may be left out.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct PartialError {
    category: Option<String>,
    path: Option<String>,
    production: Option<String>,
    message_regex: Option<String>,
    requirement: Option<String>,
}

impl PartialError {
    fn has(&self, part: ErrorPart) -> bool {
        match part {
            ErrorPart::Category => self.category.is_some(),
            ErrorPart::Path => self.path.is_some(),
            ErrorPart::Production => self.production.is_some(),
            _ => self.message_regex.is_some(),
        }
    }

    fn complete(self) -> ExpectedError {
        let mut error = ExpectedError::new("", self.category.unwrap_or_default(), self.path.unwrap_or_default());
        (error.production, error.requirement) = (self.production, self.requirement);
        error.message_regex = self.message_regex.unwrap_or(error.message_regex);
        error
    }
}

impl<'t> CaseFolder<'t> {
    /// Reads the case, and where its input goes if it is a shared one.
    pub(crate) fn read(
        mut self,
        manifest: &Manifest,
        catalogue: &Catalogue,
        strictness: Strictness,
    ) -> Result<(Case, Insertion), Problem> {
        let (input, output) = match strictness {
            Strictness::BuiltIn => (
                BUILT_IN_INPUTS.iter().find_map(|name| self.files.remove(*name)),
                self.files.remove(OUTPUT),
            ),
            Strictness::Lenient => (self.take_stem("input"), self.take_stem("expected-output")),
        };
        let details: Option<CaseFile> = self.json(CASE)?;
        let mut rejection = self.rejection(strictness)?;
        let mut case = Case::new(
            self.expectation,
            &self.name,
            Question::new(input.unwrap_or_default().to_vec()),
        );
        case.reference.warnings = self.json(WARNINGS)?.unwrap_or_default();
        case.reference.reports = self.files.remove(REPORTS).map(<[u8]>::to_vec);
        case.question.schema = self.files.remove(SCHEMA).map(|bytes| Source::new(SCHEMA, bytes));
        case.question.catalog = self.catalog(strictness)?;
        if input.is_none() {
            return Err(Problem::new(self.location, "there is no input.json"));
        }
        self.check_errors(&rejection, strictness)?;

        if strictness == Strictness::BuiltIn && details.is_none() {
            // A fixture by a spec's own authors has no case.json, and is normative in every part.
            rejection.scored = ErrorPart::ALL.to_vec();
            rejection.erratum = erratum(&case.question, &rejection.errors);
        }
        let details = details.unwrap_or_default();
        case.expected = if self.expectation == Expectation::Invalid || !rejection.errors.is_empty() {
            rejection.scored = details.scored.unwrap_or(rejection.scored);
            Expected::Reject(rejection)
        } else {
            let mut acceptance = Acceptance::default();
            acceptance.output = output.map(<[u8]>::to_vec);
            (acceptance.then, acceptance.may_reject) = (details.then, details.may_reject);
            Expected::Accept(acceptance)
        };
        let main = details.requirements.first().and_then(|id| catalogue.requirement(id));
        case.level = details.level.or(main.map(|main| main.level)).unwrap_or_default();
        case.feature = details.feature.or(main.and_then(|main| main.feature.clone()));
        case.citations = details.requirements.into_iter().map(Citation::parse).collect();
        let default_operations = || manifest.operations.get(&self.expectation).cloned();
        case.operations = details
            .operations
            .or_else(default_operations)
            .unwrap_or(case.operations);
        (case.purpose, case.editions) = (details.purpose, details.editions);
        (case.question.kind, case.question.options) = (details.kind, details.options);
        Ok((case, details.place))
    }

    fn rejection(&mut self, strictness: Strictness) -> Result<Rejection, Problem> {
        if strictness == Strictness::BuiltIn {
            return Ok(Rejection::new(self.json(ERRORS)?.unwrap_or_default()));
        }
        let entries: Vec<PartialError> = self.json(ERRORS)?.unwrap_or_default();
        let is_given = |part: &ErrorPart| entries.iter().any(|entry| entry.has(*part));
        let scored: Vec<_> = ErrorPart::ALL.iter().copied().filter(is_given).collect();
        let lacks = |part: &ErrorPart| scored.contains(part) && !entries.iter().all(|entry| entry.has(*part));
        if let Some(part) = [ErrorPart::Category, ErrorPart::Path].into_iter().find(lacks) {
            let cause = format!("give a {} in every entry or in none", part.as_str());
            return Err(Problem::new(format!("{}/{ERRORS}", self.location), cause));
        }
        let mut rejection = Rejection::new(entries.into_iter().map(PartialError::complete).collect());
        rejection.scored = scored;
        Ok(rejection)
    }

    fn check_errors(&self, rejection: &Rejection, strictness: Strictness) -> Result<(), Problem> {
        let cause = match (self.expectation, rejection.errors.is_empty()) {
            (Expectation::Invalid, true) if strictness == Strictness::BuiltIn => {
                format!("an invalid case needs {ERRORS}, with at least one error")
            }
            (Expectation::Valid, false) => format!("a valid case cannot have {ERRORS}"),
            _ => return Ok(()),
        };
        Err(Problem::new(&self.location, cause))
    }

    /// Takes every file that is left, as each must be in `catalog/`.
    fn catalog(&self, strictness: Strictness) -> Result<Option<Vec<Source>>, Problem> {
        let mut catalog: Option<Vec<_>> = None;
        for (path, &bytes) in &self.files {
            if !path.starts_with(CATALOG) || !(path.ends_with(".json") || path.ends_with('/')) {
                let known = match strictness {
                    Strictness::BuiltIn => [INPUT, CASE, ERRORS, WARNINGS, OUTPUT, REPORTS, SCHEMA, CATALOG].join(", "),
                    Strictness::Lenient => {
                        ["one input.*", CASE, ERRORS, "one expected-output.*", SCHEMA, CATALOG].join(", ")
                    }
                };
                let cause = format!("misnamed: a case folder holds {known}");
                return Err(Problem::new(format!("{}/{path}", self.location), cause));
            }
            let document = path.ends_with(".json").then(|| Source::new(&**path, bytes));
            catalog.get_or_insert_default().extend(document);
        }
        Ok(catalog)
    }

    fn take_stem(&mut self, stem: &str) -> Option<&'t [u8]> {
        let name = self.files.keys().find(|name| has_stem(name, stem))?.clone();
        self.files.remove(&name)
    }

    fn json<T: serde::de::DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>, Problem> {
        let bytes = self.files.remove(name);
        bytes
            .map(|bytes| read_json(&format!("{}/{name}", self.location), bytes))
            .transpose()
    }
}

/// Why no decoder can report these errors, if one of them lies below a member that the input lacks.
fn erratum(question: &Question, errors: &[ExpectedError]) -> Option<String> {
    if errors.is_empty() || question.catalog.is_some() {
        return None;
    }
    let document = Document::read(&question.input, &Limits::default()).ok()?;
    // The last step of a path may name an absent member. No other may.
    let has_no_parent = |error: &&ExpectedError| {
        let parent = error.path.rsplit_once('/').map(|(parent, _)| parent);
        parent.is_some_and(|parent| document.root().pointer(parent).is_none())
    };
    let stray = errors.iter().find(has_no_parent)?;
    Some(format!(
        "it expects an error at {}, below a member that its input lacks",
        stray.path
    ))
}

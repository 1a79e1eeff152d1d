//! A case as a folder of files, read and written.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use wirecheck_reference::json::Document;
use wirecheck_reference::{Limits, Source};

use crate::catalogue::is_default;
use crate::manifest::{Manifest, Place};
use crate::tree::Tree;
use crate::{Case, Catalogue, ErrorPart, Expectation, ExpectedError, Level, Problem, read_json};

const INPUTS: [&str; 3] = ["input.json", "input.jsonl", "input.cbor"];
const DETAILS: &str = "case.json";
const ERRORS: &str = "expected-errors.json";
const WARNINGS: &str = "expected-warnings.json";
const OUTPUT: &str = "expected-output.json";
const REPORTS: &str = "expected-reports.json";
const SCHEMA: &str = "schema.json";
const CATALOG: &str = "catalog/";

/// `case.json`.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
struct Details {
    requirements: Vec<String>,
    purpose: String,
    #[serde(skip_serializing_if = "is_default")]
    level: Option<Level>,
    #[serde(skip_serializing_if = "is_default")]
    editions: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    operations: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    then: Option<String>,
    #[serde(rename = "as", skip_serializing_if = "is_default")]
    kind: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    options: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    feature: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    may_reject: bool,
    #[serde(skip_serializing_if = "is_default")]
    scored: Option<Vec<ErrorPart>>,
    #[serde(skip_serializing_if = "is_default")]
    place: Place,
}

/// The files of one case, by their path from its folder.
pub(crate) struct Folder<'t> {
    expectation: Expectation,
    name: &'t str,
    place: String,
    files: BTreeMap<&'t str, &'t [u8]>,
}

/// Groups a tree's files into cases. A file that belongs to none is a problem, so that none is skipped unseen.
pub(crate) fn folders<'t>(tree: &'t Tree, problems: &mut Vec<Problem>) -> Vec<Folder<'t>> {
    let mut folders: BTreeMap<(Expectation, &str), Folder<'_>> = BTreeMap::new();
    for (path, bytes) in &tree.files {
        let Some((top, rest)) = path.split_once('/') else {
            continue;
        };
        let Some(expectation) = Expectation::of_folder(top) else {
            let problem = Problem::new(tree.place(top), "misnamed: cases belong in valid/, invalid/ or open/");
            if problems.last() != Some(&problem) {
                problems.push(problem);
            }
            continue;
        };
        let (name, file) = match (rest.split_once('/'), rest.strip_suffix(".json")) {
            (Some(in_folder), _) => in_folder,
            (None, Some(stem)) if expectation != Expectation::Invalid => (stem, INPUTS[0]),
            (None, _) => {
                let cause = "misnamed: a case is valid/<case>.json, or a folder with input.json and, if invalid, expected-errors.json";
                problems.push(Problem::new(tree.place(path), cause));
                continue;
            }
        };
        let folder = folders.entry((expectation, name)).or_insert_with(|| Folder {
            expectation,
            name,
            place: tree.place(&format!("{top}/{name}")),
            files: BTreeMap::new(),
        });
        if !file.is_empty() && folder.files.insert(file, bytes).is_some() {
            problems.push(Problem::new(
                tree.place(path),
                "both a file and a folder have this case's name",
            ));
        }
    }
    folders.into_values().collect()
}

impl Folder<'_> {
    /// Reads the case, and where it goes if it is a shared one.
    pub(crate) fn read(mut self, manifest: &Manifest, catalogue: &Catalogue) -> Result<(Case, Place), Problem> {
        let input = INPUTS.iter().find_map(|name| self.files.remove(name));
        let details: Option<Details> = self.json(DETAILS)?;
        let mut case = Case::new(self.expectation, self.name, input.unwrap_or_default().to_vec());
        case.errors = self.json(ERRORS)?.unwrap_or_default();
        case.warnings = self.json(WARNINGS)?.unwrap_or_default();
        case.output = self.files.remove(OUTPUT).map(<[u8]>::to_vec);
        case.reports = self.files.remove(REPORTS).map(<[u8]>::to_vec);
        case.schema = self.files.remove(SCHEMA).map(|bytes| Source::new(SCHEMA, bytes));
        for (&path, &bytes) in &self.files {
            if !path.starts_with(CATALOG) || !(path.ends_with(".json") || path.ends_with('/')) {
                let known = [INPUTS[0], DETAILS, ERRORS, WARNINGS, OUTPUT, REPORTS, SCHEMA, CATALOG].join(", ");
                return Err(Problem::new(
                    format!("{}/{path}", self.place),
                    format!("misnamed: a case folder holds {known}"),
                ));
            }
            case.catalog
                .get_or_insert_default()
                .extend(path.ends_with(".json").then(|| Source::new(path, bytes)));
        }
        match (input, self.expectation, case.errors.is_empty()) {
            (None, ..) => return Err(Problem::new(self.place, "there is no input.json")),
            (_, Expectation::Invalid, true) => {
                return Err(Problem::new(
                    self.place,
                    format!("an invalid case needs {ERRORS}, with at least one error"),
                ));
            }
            (_, Expectation::Valid, false) => {
                return Err(Problem::new(self.place, format!("a valid case cannot have {ERRORS}")));
            }
            _ => {}
        }
        if let Some(operations) = manifest.operations.get(&self.expectation) {
            case.operations.clone_from(operations);
        }
        let Some(details) = details else {
            // A spec's own fixture is normative in every part.
            case.scored = ErrorPart::ALL.to_vec();
            case.erratum = erratum(&case);
            return Ok((case, Place::default()));
        };
        let main = details.requirements.first().and_then(|id| catalogue.requirement(id));
        let case = Case {
            level: details
                .level
                .or(main.map(|requirement| requirement.level))
                .unwrap_or_default(),
            requirements: details.requirements,
            purpose: details.purpose,
            editions: details.editions,
            operations: details.operations.unwrap_or(case.operations),
            then: details.then,
            kind: details.kind,
            options: details.options,
            feature: details.feature.or(main.and_then(|main| main.feature.clone())),
            may_reject: details.may_reject,
            scored: details.scored.unwrap_or(case.scored),
            ..case
        };
        Ok((case, details.place))
    }

    fn json<T: serde::de::DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>, Problem> {
        self.files
            .remove(name)
            .map(|bytes| read_json(&format!("{}/{name}", self.place), bytes))
            .transpose()
    }
}

fn erratum(case: &Case) -> Option<String> {
    if case.errors.is_empty() || case.catalog.is_some() {
        return None;
    }
    let document = Document::read(&case.input, &Limits::default()).ok()?;
    let stray = case
        .errors
        .iter()
        .find(|expected| !expected.is_reachable(document.root()))?;
    Some(format!(
        "it expects an error at {}, below a member that its input lacks",
        stray.path
    ))
}

fn pretty(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = serde_json::to_vec_pretty(value).unwrap_or_default();
    bytes.push(b'\n');
    bytes
}

impl Case {
    /// The files of this case's folder, by their path from it. Loading them gives the case back.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        let details = Details {
            requirements: self.requirements.clone(),
            purpose: self.purpose.clone(),
            level: Some(self.level),
            editions: self.editions.clone(),
            operations: Some(self.operations.clone()),
            then: self.then.clone(),
            kind: self.kind.clone(),
            options: self.options.clone(),
            feature: self.feature.clone(),
            may_reject: self.may_reject,
            scored: (!self.errors.is_empty()).then(|| self.scored.clone()),
            place: Place::default(),
        };
        let listed = |list: &Vec<ExpectedError>| (!list.is_empty()).then(|| pretty(list));
        let named = [
            (INPUTS[0], Some(self.input.clone())),
            (DETAILS, Some(pretty(&details))),
            (ERRORS, listed(&self.errors)),
            (WARNINGS, listed(&self.warnings)),
            (OUTPUT, self.output.clone()),
            (REPORTS, self.reports.clone()),
            (SCHEMA, self.schema.as_ref().map(|schema| schema.bytes.clone())),
        ];
        let artifacts = self.catalog.iter().flatten().enumerate();
        let artifacts = artifacts.map(|(index, source)| (format!("{CATALOG}{index:03}.json"), source.bytes.clone()));
        named
            .into_iter()
            .filter_map(|(name, bytes)| Some((name.to_owned(), bytes?)))
            .chain(artifacts)
            .collect()
    }
}

//! Checks on a suite itself.

use std::collections::{HashMap, HashSet};

use wirecheck_reference::json::{Document, ReadError};
use wirecheck_reference::{Limits, Spec};

use crate::{Case, Expectation, Problem, Sides, Suite};

impl Suite {
    /// Everything that keeps this suite from being complete and well formed: a malformed case, a repeated
    /// input, a case that cites nothing, and a testable requirement without cases.
    pub fn audit(&self) -> Vec<Problem> {
        let place = |name: &str| format!("{}/{name}", self.spec.info().id());
        let mut problems = self.malformed_cases(place);
        let mut first_with = HashMap::new();
        for case in &self.cases {
            let schema = case.schema.as_ref().map(|schema| &schema.bytes);
            let catalog: Option<Vec<_>> = case
                .catalog
                .as_ref()
                .map(|all| all.iter().map(|one| &one.bytes).collect());
            let question = (
                &case.input,
                schema,
                catalog,
                &case.kind,
                &case.options,
                &case.operations,
                &case.then,
            );
            let repeat = first_with
                .insert(question, &case.name)
                .map(|other| format!("its input is a duplicate of {other}"));
            problems.extend(
                repeat
                    .into_iter()
                    .chain(self.uncited(case))
                    .map(|cause| Problem::new(place(&case.name), cause)),
            );
        }
        problems.extend(
            self.catalogue_gaps()
                .into_iter()
                .map(|(id, cause)| Problem::new(place(id), cause)),
        );
        problems
    }

    /// The cases that could not be run fairly. Any tree is held to this much.
    pub(crate) fn malformed_cases(&self, place: impl Fn(&str) -> String) -> Vec<Problem> {
        let info = self.spec.info();
        let mut problems = Vec::new();
        for case in &self.cases {
            let mut fail =
                |file: &str, cause: String| problems.push(Problem::new(place(&format!("{}{file}", case.name)), cause));
            for (file, list) in [
                ("/expected-errors.json", &case.errors),
                ("/expected-warnings.json", &case.warnings),
            ] {
                list.iter()
                    .filter_map(|expected| expected.defect())
                    .for_each(|cause| fail(file, cause));
            }
            if let Some((file, cause)) = unfit_text(self.spec, case) {
                fail(&file, cause);
            }
            let operations = case
                .operations
                .iter()
                .chain(&case.then)
                .map(|name| ("operation", name, info.operations));
            let kinds = case.kind.iter().map(|name| ("document kind", name, info.kinds));
            let options = case.options.iter().map(|name| ("option", name, info.switches));
            for (what, name, known) in operations.chain(kinds).chain(options) {
                if !known.contains(&name.as_str()) {
                    fail("", format!("{} has no {what} {name:?}", info.id()));
                }
            }
            if let Some(feature) = case
                .feature()
                .into_iter()
                .flat_map(|all| all.split('+'))
                .find(|name| !info.features.contains(name) && !info.switches.contains(name))
            {
                fail("", format!("{} has no feature {feature:?}", info.id()));
            }
            if case.schema.is_some() && !info.takes_schema {
                fail("", format!("{} takes no schema", info.id()));
            }
            if case.operations.is_empty() {
                fail("", "it runs no operation".to_owned());
            }
        }
        problems
    }

    fn uncited(&self, case: &Case) -> Vec<String> {
        let unknown = case
            .requirements
            .iter()
            .filter(|id| self.catalogue.summary(id).is_none());
        let mut causes: Vec<_> = unknown
            .map(|id| format!("it cites {id}, which this edition's catalogue lacks"))
            .collect();
        let cites_ruling = case.requirements.iter().any(|id| self.catalogue.ruling(id).is_some());
        let cites_requirement = case
            .requirements
            .iter()
            .any(|id| self.catalogue.requirement(id).is_some());
        match case.expectation {
            Expectation::Open if !cites_ruling => causes.push("an open case must cite a ruling".to_owned()),
            Expectation::Valid | Expectation::Invalid if !cites_requirement => {
                causes.push("it cites no requirement".to_owned())
            }
            _ => {}
        }
        if case.purpose.trim().is_empty() {
            causes.push("it has no purpose".to_owned());
        }
        causes
    }

    fn catalogue_gaps(&self) -> Vec<(&str, String)> {
        let cited: HashSet<_> = self
            .cases
            .iter()
            .flat_map(|case| case.requirements.iter().map(|id| (id.as_str(), case.expectation)))
            .collect();
        let mut gaps = Vec::new();
        for requirement in &self.catalogue.requirements {
            let id = requirement.id.as_str();
            for (expectation, side) in [
                (Expectation::Valid, Sides::Valid),
                (Expectation::Invalid, Sides::Invalid),
            ] {
                if [Sides::Both, side].contains(&requirement.sides) && !cited.contains(&(id, expectation)) {
                    gaps.push((id, format!("no {} case cites this requirement", expectation.as_str())));
                }
            }
            if requirement.sides != Sides::Both && requirement.reason.is_none() {
                gaps.push((id, "it lacks cases on one side and gives no reason".to_owned()));
            }
        }
        let requirements = self
            .catalogue
            .requirements
            .iter()
            .map(|entry| (entry.id.as_str(), false));
        let mut seen = HashSet::new();
        for (id, is_ruling) in requirements.chain(self.catalogue.rulings.iter().map(|entry| (entry.id.as_str(), true)))
        {
            if !seen.insert(id) {
                gaps.push((id, "this id is listed twice".to_owned()));
            }
            if id.contains(".ruling.") != is_ruling {
                gaps.push((
                    id,
                    "the ids of rulings, and no others, have `.ruling.` in them".to_owned(),
                ));
            }
        }
        gaps
    }
}

/// A file of `case` that no correct implementation could take or give, with the cause.
fn unfit_text(spec: &dyn Spec, case: &Case) -> Option<(String, String)> {
    const OUTPUT: &str = "/expected-output.json";
    let is_json = |_: &&Vec<u8>| case.expectation == Expectation::Valid && case.kind.is_none();
    let texts = [
        ("/input.json", Some(&case.input).filter(is_json)),
        ("/schema.json", case.schema.as_ref().map(|schema| &schema.bytes)),
        (OUTPUT, case.output.as_ref().filter(is_json)),
    ];
    let malformed = texts.into_iter().find_map(|(file, bytes)| {
        let Err(ReadError::Syntax(error)) = Document::read(bytes?, &Limits::default()) else {
            return None;
        };
        let at = error.locate(bytes?);
        Some((
            format!("{file}:{}:{}", at.line, at.column),
            format!("this must be JSON: {error}"),
        ))
    });
    let impossible = || {
        let output = case
            .output
            .as_ref()
            .filter(|_| case.expectation == Expectation::Valid && case.then.is_none())?;
        let operation = case.operations.iter().find(|operation| *operation != "validate")?;
        let mismatch = spec.compare(operation, &case.input, None, output).err()?;
        Some((
            OUTPUT.to_owned(),
            format!("the spec forbids this output: {}", mismatch.reason),
        ))
    };
    malformed.or_else(impossible)
}

//! Checks that a suite is complete, as the built-in ones must be.

use std::collections::{HashMap, HashSet};

use wirecheck_model::{Case, Catalogue, Citation, Expectation, Level, Sides, Suite};

use crate::malformed;
use crate::problem::Problem;

/// Everything that keeps a suite from being complete and well formed: a malformed case, a repeated input, a case that
/// cites nothing, a testable requirement without cases, and a conformance class that cannot be earned.
pub fn audit(suite: &Suite) -> Vec<Problem> {
    let location = |name: &str| format!("{}/{name}", suite.spec.id());
    let mut problems = malformed::cases(suite, location);
    let mut first_with = HashMap::new();
    for case in &suite.cases {
        let question = &case.question;
        let texts: Vec<_> = question.sources().map(|source| &source.bytes).collect();
        let settings = (question.catalog.is_some(), &question.kind, &question.options);
        let key = (&question.input, texts, settings, &case.operations, case.then());
        let repeat = first_with
            .insert(key, &case.name)
            .map(|other| format!("its input is a duplicate of {other}"));
        let causes = repeat.into_iter().chain(uncited(&suite.catalogue, case));
        problems.extend(causes.map(|cause| Problem::new(location(&case.name), cause)));
    }
    let gaps = catalogue_gaps(suite).into_iter().chain(class_gaps(suite));
    problems.extend(gaps.map(|(id, cause)| Problem::new(location(id), cause)));
    problems
}

fn uncited(catalogue: &Catalogue, case: &Case) -> Vec<String> {
    let unknown = case.cited_ids().filter(|id| catalogue.summary(id).is_none());
    let mut causes: Vec<_> = unknown
        .map(|id| format!("it cites {id}, which this edition's catalogue lacks"))
        .collect();
    if case.is_open && !case.cited_ids().any(|id| catalogue.ruling(id).is_some()) {
        causes.push("an open case must cite a ruling".to_owned());
    }
    if !case.is_open && !case.cited_ids().any(|id| catalogue.requirement(id).is_some()) {
        causes.push("it cites no requirement".to_owned());
    }
    if case.purpose.trim().is_empty() {
        causes.push("it has no purpose".to_owned());
    }
    causes
}

fn catalogue_gaps(suite: &Suite) -> Vec<(&str, String)> {
    let Catalogue {
        requirements, rulings, ..
    } = &suite.catalogue;
    let citations = suite
        .cases
        .iter()
        .flat_map(|case| case.cited_ids().map(|id| (id, case.expectation())));
    let cited: HashSet<_> = citations.collect();
    let mut gaps = Vec::new();
    for requirement in requirements {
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
    let listed = requirements
        .iter()
        .map(|entry| Citation::Requirement(entry.id.as_str()));
    let mut seen = HashSet::new();
    for citation in listed.chain(rulings.iter().map(|entry| Citation::Ruling(entry.id.as_str()))) {
        let (Citation::Requirement(id) | Citation::Ruling(id)) = citation;
        if !seen.insert(id) {
            gaps.push((id, "this id is listed twice".to_owned()));
        }
        if Citation::parse(id) != citation {
            gaps.push((
                id,
                "the ids of rulings, and no others, have `.ruling.` in them".to_owned(),
            ));
        }
    }
    gaps
}

/// A class must be open to an implementation that claims just what it needs, and must test that one on both sides.
fn class_gaps(suite: &Suite) -> Vec<(&str, String)> {
    let mut gaps = Vec::new();
    for class in &suite.spec.classes {
        let needs = |name: &str| class.needs.iter().any(|needed| needed == name);
        let is_run = |case: &&Case| {
            case.level == Level::Must
                && case.feature().is_none_or(|all| all.split('+').all(needs))
                && case.operations.iter().any(|operation| needs(operation.as_str()))
        };
        let run: Vec<_> = suite.cases.iter().filter(is_run).collect();
        for side in [Expectation::Valid, Expectation::Invalid] {
            if !run.iter().any(|case| case.expectation() == side) {
                gaps.push((&*class.name, format!("this class has no {} MUST case", side.as_str())));
            }
        }
        let unknown = class
            .needs
            .iter()
            .filter(|name| !suite.spec.capabilities().any(|known| known == *name));
        gaps.extend(unknown.map(|name| (&*class.name, format!("this class needs {name:?}, which the spec lacks"))));
    }
    gaps
}

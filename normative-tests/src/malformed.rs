//! The cases that could not be run fairly. Every tree is held to this much.

use wirecheck_model::file_names::{ERRORS, INPUT, OUTPUT, SCHEMA, WARNINGS};
use wirecheck_model::{Case, Expectation, ExpectedError, Operation, OutputRule, SpecDescription, Suite};
use wirecheck_reference::Category::{Canonical, Lexical, Structural, Syntax, WireShape};
use wirecheck_reference::json::{Document, ReadError};
use wirecheck_reference::{Limits, Spec, find_spec};

use crate::own_format::is_plain_name;
use crate::problem::Problem;

/// What is wrong with a case, and in which of its files, if in one.
type Flaw = (Option<String>, String);

/// `location` says what to call a case or one of its files in a message.
pub(crate) fn cases(suite: &Suite, location: impl Fn(&str) -> String) -> Vec<Problem> {
    let reference = find_spec(&suite.spec.id()).filter(|_| suite.spec.is_built_in());
    let mut problems = Vec::new();
    for case in &suite.cases {
        let mut flaws = match reference {
            Some(spec) => in_built_in_spec(spec, case),
            None => in_own_format(&suite.spec, case),
        };
        flaws.extend(in_errors(case, ExpectedError::pattern_problem));
        flaws.extend(
            case.operations
                .is_empty()
                .then(|| (None, "it runs no operation".to_owned())),
        );
        problems.extend(flaws.into_iter().map(|(file, cause)| {
            let path = file.map_or_else(|| case.name.clone(), |file| format!("{}/{file}", case.name));
            Problem::new(location(&path), cause)
        }));
    }
    problems
}

fn in_errors(case: &Case, problem: fn(&ExpectedError) -> Option<String>) -> impl Iterator<Item = Flaw> {
    let lists = [(ERRORS, case.errors()), (WARNINGS, &case.reference.warnings[..])];
    let flaws = move |(file, list): (&'static str, &[ExpectedError])| -> Vec<Flaw> {
        list.iter()
            .filter_map(problem)
            .map(|cause| (Some(file.to_owned()), cause))
            .collect()
    };
    lists.into_iter().flat_map(flaws)
}

/// The operations, document kind and options that a case sends, each with what it is.
fn words(case: &Case) -> impl Iterator<Item = (&'static str, &str)> {
    let operations = case
        .operations
        .iter()
        .chain(case.then())
        .map(|operation| ("operation", operation.as_str()));
    let kinds = case.question.kind.iter().map(|name| ("document kind", name.as_str()));
    operations
        .chain(kinds)
        .chain(case.question.options.iter().map(|name| ("option", name.as_str())))
}

fn in_built_in_spec(spec: &dyn Spec, case: &Case) -> Vec<Flaw> {
    let (info, question) = (spec.info(), &case.question);
    let operations = case.operations.iter().chain(case.then()).map(Operation::as_str);
    let features = case.feature().into_iter().flat_map(|all| all.split('+'));
    let unknown = [
        (
            "operation",
            operations.into_iter().find(|name| !info.operations.contains(name)),
        ),
        (
            "document kind",
            question.kind.as_deref().filter(|name| !info.kinds.contains(name)),
        ),
        (
            "option",
            question
                .options
                .iter()
                .map(String::as_str)
                .find(|name| !info.switches.contains(name)),
        ),
        (
            "feature",
            features
                .into_iter()
                .find(|name| !info.features.contains(name) && !info.switches.contains(name)),
        ),
    ];
    let lacks = |(what, name): (&str, Option<&str>)| Some((None, format!("{} has no {what} {:?}", info.id(), name?)));
    let mut flaws: Vec<Flaw> = in_errors(case, unreportable).collect();
    flaws.extend(unfit_text(spec, case));
    flaws.extend(unknown.into_iter().filter_map(lacks));
    if question.schema.is_some() && !info.takes_schema {
        flaws.push((None, format!("{} takes no schema", info.id())));
    }
    flaws
}

fn in_own_format(spec: &SpecDescription, case: &Case) -> Vec<Flaw> {
    // These words are put into one-shot commands, which may be a shell's.
    let odd = words(case).filter(|(_, word)| !is_plain_name(word));
    let odd = odd.map(|(what, word)| {
        (
            None,
            format!("the {what} {word:?} may have only letters, digits and . _ - +"),
        )
    });
    let mut flaws: Vec<Flaw> = odd.collect();
    match case.output() {
        Some(output) if std::str::from_utf8(output).is_err() => {
            flaws.push((
                None,
                "its expected output is not UTF-8, which a reply cannot carry".to_owned(),
            ));
        }
        Some(output) if spec.outputs == OutputRule::Json => flaws.extend(not_json("expected-output", output)),
        _ => {}
    }
    flaws
}

/// Why no built-in spec's error could match this entry, if none could.
fn unreportable(error: &ExpectedError) -> Option<String> {
    let categories = [Syntax, WireShape, Lexical, Structural, Canonical].map(|category| category.as_str());
    if !categories.contains(&error.category.as_str()) {
        return Some(format!(
            "category {:?} is none of {}",
            error.category,
            categories.join(", ")
        ));
    }
    let is_pointer = error.path.is_empty() || error.path.starts_with('/');
    (!is_pointer).then(|| format!("path {:?} is not a JSON Pointer", error.path))
}

fn not_json(file: &str, bytes: &[u8]) -> Option<Flaw> {
    let Err(ReadError::Syntax(error)) = Document::read(bytes, &Limits::default()) else {
        return None;
    };
    let at = error.locate(bytes);
    Some((
        Some(format!("{file}:{}:{}", at.line, at.column)),
        format!("this must be JSON: {error}"),
    ))
}

/// A file of `case` that no correct implementation could take or give.
fn unfit_text(spec: &dyn Spec, case: &Case) -> Option<Flaw> {
    let (question, is_valid) = (&case.question, case.expectation() == Expectation::Valid);
    let is_json = |_: &&[u8]| is_valid && question.kind.is_none();
    let texts = [
        (INPUT, Some(&question.input[..]).filter(is_json)),
        (SCHEMA, question.schema.as_ref().map(|schema| &schema.bytes[..])),
        (OUTPUT, case.output().filter(is_json)),
    ];
    let impossible = || {
        let output = case.output().filter(|_| is_valid && case.then().is_none())?;
        let operation = case.operations.iter().find(|operation| operation.has_output())?;
        let mismatch = spec.compare(operation.as_str(), &question.input, None, output).err()?;
        Some((
            Some(OUTPUT.to_owned()),
            format!("the spec forbids this output: {}", mismatch.reason),
        ))
    };
    texts
        .into_iter()
        .find_map(|(file, bytes)| not_json(file, bytes?))
        .or_else(impossible)
}

//! Keeps a record small, whatever an implementation prints. Bounding twice changes nothing more.

use std::collections::HashSet;

use wirecheck_model::OutputFault;

use crate::{
    Answer, Bytes, CaseResult, Cause, Difference, Evidence, Instability, Outcome, ReportedError, Run, SpecRun, Spot,
};

/// The most bytes kept of a document, an output or one side of a difference.
const DOCUMENT: usize = 6000;
/// The most bytes kept of a message, or of standard error.
const MESSAGE: usize = 1000;
/// The most bytes kept of an implementation's name or version, which reports repeat for every check.
const NAME: usize = 200;
/// The most entries kept of a list of errors, warnings or artifacts.
const ENTRIES: usize = 12;
/// The bytes kept before the point where two long texts part.
const CONTEXT: usize = 500;

const CUT: &str = "…";

pub(crate) fn run(run: &mut Run) {
    keep_start(&mut run.implementation.name, NAME);
    keep_start(&mut run.implementation.version, NAME);
    run.incomplete
        .iter_mut()
        .for_each(|reason| keep_start(reason, DOCUMENT));
    run.implementation
        .note
        .iter_mut()
        .for_each(|note| keep_start(note, MESSAGE));
    for instability in &mut run.instabilities {
        if let Instability::ProcessLost { answer: given, .. } = instability {
            answer(given);
        }
    }
    run.specs.iter_mut().for_each(spec);
}

fn spec(spec: &mut SpecRun) {
    spec.cases.iter_mut().for_each(case);
    spec.interop.iter_mut().for_each(interop);
    for finding in &mut spec.findings {
        keep_start(&mut finding.implementation, NAME);
        case(&mut finding.case);
        finding.answers.values_mut().for_each(answer);
    }
    if !spec.is_scored() {
        let cited = spec.findings.iter().flat_map(|finding| &finding.case.requirements);
        let mut cited: HashSet<_> = cited.cloned().collect();
        spec.requirements.retain(|entry| cited.contains(&entry.id));
        cited.extend(spec.requirements.iter().flat_map(|entry| &entry.rulings).cloned());
        spec.rulings.retain(|entry| cited.contains(&entry.id));
    }
    for example in spec.rulings.iter_mut().filter_map(|entry| entry.example.as_mut()) {
        evidence(example);
    }
}

fn interop(interop: &mut crate::Interop) {
    for participant in &mut interop.participants {
        keep_start(&mut participant.implementation.name, NAME);
        keep_start(&mut participant.implementation.version, NAME);
        (participant.implementation.note.iter_mut()).for_each(|note| keep_start(note, MESSAGE));
    }
    let cells = interop.tables.iter_mut().flat_map(|table| &mut table.cells);
    for loss in cells.flat_map(|cell| &mut cell.losses) {
        [&mut loss.input]
            .into_iter()
            .chain(&mut loss.written)
            .for_each(document);
        answer(&mut loss.answer);
        loss.detail.iter_mut().for_each(|detail| keep_start(detail, MESSAGE));
    }
}

fn evidence(evidence: &mut Evidence) {
    keep_start(&mut evidence.purpose, MESSAGE);
    evidence.catalog.truncate(ENTRIES);
    evidence.expected_errors.truncate(ENTRIES);
    [&mut evidence.input]
        .into_iter()
        .chain(&mut evidence.schema)
        .chain(&mut evidence.catalog)
        .for_each(document);
}

/// Notes the faulty spot of a case whose documents are about to be cut.
fn keep_spot(case: &mut CaseResult) {
    let telling = case.checks.iter().find(|check| check.fails()).or(case.checks.first());
    if let Some((evidence, check)) = case.evidence.as_mut().zip(telling) {
        let mut documents = [&evidence.input].into_iter().chain(&evidence.schema);
        if documents.any(|document| document.kept.len() > DOCUMENT) {
            evidence.spot = Spot::of(evidence, check);
        }
    }
}

fn case(case: &mut CaseResult) {
    keep_spot(case);
    for check in &mut case.checks {
        if let Some(given) = &mut check.answer {
            // A difference shows the output already.
            if check.difference.is_some() {
                given.text = None;
            }
            answer(given);
        }
        if matches!(check.outcome, Outcome::Skipped | Outcome::NotRun) {
            check.answer.take_if(|given| *given == Answer::from(given.status));
        }
        check.detail.iter_mut().for_each(|detail| keep_start(detail, MESSAGE));
        check.difference.iter_mut().for_each(difference);
        check.cause.iter_mut().for_each(cause);
    }
    case.evidence.iter_mut().for_each(evidence);
}

fn document(document: &mut Bytes) {
    let end = std::str::from_utf8(&document.kept).map_or(DOCUMENT, |text| floor(text, DOCUMENT));
    document.omitted = document.omitted.saturating_add(document.kept.len().saturating_sub(end));
    document.kept.truncate(end);
}

fn answer(answer: &mut Answer) {
    answer.text.iter_mut().for_each(|text| keep_start(text, DOCUMENT));
    answer
        .message
        .iter_mut()
        .for_each(|message| keep_start(message, MESSAGE));
    answer
        .exception
        .iter_mut()
        .for_each(|exception| keep_start(exception, MESSAGE));
    if let Some(stderr) = answer.stderr.as_mut().filter(|stderr| stderr.len() > MESSAGE) {
        // Room for the mark, and for the start of a character that the cut would split.
        drop_start(stderr, stderr.len() - MESSAGE + CUT.len() + 3);
    }
    for list in [&mut answer.errors, &mut answer.warnings] {
        if list.len() > ENTRIES {
            let mut more = ReportedError::default();
            more.message = Some(format!("{CUT} and {} more", list.len() - (ENTRIES - 1)));
            list.truncate(ENTRIES - 1);
            list.push(more);
        }
        for ReportedError {
            category,
            path,
            production,
            message,
            requirement,
            ..
        } in list
        {
            let parts = [category, path, production, message, requirement];
            parts.into_iter().flatten().for_each(|part| keep_start(part, MESSAGE));
        }
    }
}

/// Cuts what a cause quotes from a document or a stack trace.
fn cause(cause: &mut Cause) {
    match cause {
        Cause::StackTrace { exception } => keep_start(exception, MESSAGE),
        Cause::WrongOutput {
            fault: OutputFault::Lost { path } | OutputFault::Added { path } | OutputFault::Changed { path, .. },
            ..
        } => keep_start(path, MESSAGE),
        _ => {}
    }
}

/// Cuts both texts around the first place where they differ.
fn difference(Difference { expected, actual }: &mut Difference) {
    if expected.len().max(actual.len()) > DOCUMENT {
        let common = expected
            .bytes()
            .zip(actual.bytes())
            .take_while(|(left, right)| left == right)
            .count();
        for text in [expected, actual] {
            if common > CONTEXT {
                drop_start(text, common - CONTEXT);
            }
            keep_start(text, DOCUMENT);
        }
    }
}

fn keep_start(text: &mut String, limit: usize) {
    if text.len() > limit {
        text.replace_range(floor(text, limit - CUT.len()).., CUT);
    }
}

fn drop_start(text: &mut String, bytes: usize) {
    text.replace_range(..floor(text, bytes), CUT);
}

/// The last boundary between characters that is not after `index`.
fn floor(text: &str, index: usize) -> usize {
    (0..=index.min(text.len()))
        .rfind(|&index| text.is_char_boundary(index))
        .unwrap_or(0)
}

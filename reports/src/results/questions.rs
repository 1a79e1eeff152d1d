//! What a spec's editors could be asked: each ruling and each disputed requirement, with what implementations do.

use std::collections::{BTreeMap, BTreeSet};

use wirecheck_model::{Expectation, Operation};

use super::cited::Cited;
use super::edition::Format;
use super::spec_result::SpecResult;
use crate::{
    Answer, Aspect, CaseResult, Check, Evidence, Outcome, RequirementEntry, RulingEntry, SpecRun, Spot, Status,
};

/// A gap or a contradiction in a spec.
pub(crate) struct EditorQuestion<'a> {
    /// That of its ruling or requirement.
    pub(crate) id: &'a str,
    pub(crate) cited: Cited<'a>,
    /// The ids of the editions that have it.
    pub(crate) editions: Vec<&'a str>,
    pub(crate) question: String,
    pub(crate) readings: &'a [String],
    /// What the suite does about it.
    pub(crate) ruling: &'a str,
    /// Whether it is a requirement that the spec's own authors contradict.
    pub(crate) is_dispute: bool,
    /// The open cases that cite it and that someone answered, the most telling first.
    pub(crate) open: Vec<OpenCase<'a>>,
    /// How each implementation does on the decided cases that rest on it.
    pub(crate) decided: Vec<Side<'a>>,
    example: Option<&'a Evidence>,
}

/// One open case, as each implementation answered it.
pub(crate) struct OpenCase<'a> {
    pub(crate) case: &'a CaseResult,
    /// By operation.
    pub(crate) answers: BTreeMap<&'a str, Vec<(&'a SpecResult<'a>, &'a Answer)>>,
}

/// What one implementation did with the decided cases of a question.
pub(crate) struct Side<'a> {
    pub(crate) result: &'a SpecResult<'a>,
    pub(crate) judged: usize,
    pub(crate) failed: Vec<&'a CaseResult>,
    /// Whether the input of each is a node table.
    only_node_tables: bool,
}

/// How far implementations agree on a question. The most telling sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Agreement {
    Split,
    OutputsDiffer,
    /// Decided cases that rest on it fail, perhaps for another reason.
    CasesFail,
    Agreed,
    Alone,
    Unasked,
}

impl Agreement {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Split => "implementations split",
            Self::OutputsDiffer => "outputs differ",
            Self::CasesFail => "some fail its cases",
            Self::Agreed => "implementations agree",
            Self::Alone => "one implementation",
            Self::Unasked => "no answers",
        }
    }
}

impl<'a> OpenCase<'a> {
    /// For each operation, who gave each status.
    pub(crate) fn camps(&self) -> impl Iterator<Item = (&'a str, BTreeMap<Status, Vec<&'a SpecResult<'a>>>)> {
        self.answers.iter().map(|(&operation, answers)| {
            let mut camps = BTreeMap::<_, Vec<_>>::new();
            for (result, answer) in answers {
                camps.entry(answer.status).or_default().push(*result);
            }
            (operation, camps)
        })
    }

    pub(crate) fn agreement(&self) -> Agreement {
        let of_operation = |answers: &Vec<(_, &Answer)>| {
            // Declining to answer takes no side.
            let given = || {
                answers
                    .iter()
                    .map(|(_, answer)| answer)
                    .filter(|answer| answer.status != Status::Unsupported)
            };
            let statuses: BTreeSet<_> = given().map(|answer| answer.status).collect();
            let without_spaces = |text: &String| text.split_ascii_whitespace().collect::<String>();
            let outputs: BTreeSet<_> = given()
                .filter_map(|answer| answer.text.as_ref().map(without_spaces))
                .collect();
            match given().count() {
                _ if statuses.len() > 1 => Agreement::Split,
                _ if outputs.len() > 1 => Agreement::OutputsDiffer,
                0 => Agreement::Unasked,
                1 => Agreement::Alone,
                _ => Agreement::Agreed,
            }
        };
        self.answers
            .values()
            .map(of_operation)
            .min()
            .unwrap_or(Agreement::Unasked)
    }
}

impl<'a> EditorQuestion<'a> {
    /// An open case shows a split directly. A decided one can fail for many reasons, so it never counts as a split.
    pub(crate) fn agreement(&self) -> Agreement {
        let decided = match self.decided.len() {
            _ if self.decided.iter().any(|side| !side.failed.is_empty()) => Agreement::CasesFail,
            0 => Agreement::Unasked,
            1 => Agreement::Alone,
            _ => Agreement::Agreed,
        };
        self.open.first().map_or(decided, |open| open.agreement().min(decided))
    }

    /// The part of the [example](Self::example) that the question is about, if the record tells.
    pub(crate) fn spot(&self) -> Option<Spot> {
        let example = self.example()?;
        let answers = self
            .open
            .first()
            .into_iter()
            .flat_map(|open| open.answers.values().flatten());
        let unanswered = Check::new("", Aspect::Verdict, Outcome::Open);
        Spot::of(example, &unanswered)
            .or_else(|| Spot::in_answers(example, self.id, answers.map(|(_, answer)| *answer)))
    }

    /// A small document that raises the question. If there is an open case, it is that of the first.
    pub(crate) fn example(&self) -> Option<&'a Evidence> {
        let failed = self.decided.iter().flat_map(|side| &side.failed);
        let failed = || {
            failed
                .filter_map(|case| case.evidence.as_ref())
                .min_by_key(|&evidence| size(evidence))
        };
        match self.open.first() {
            Some(open) => open.case.evidence.as_ref(),
            None => self.example.or_else(failed),
        }
    }

    /// Whether the [example](Self::example) is a node table, and so no document of the format.
    pub(crate) fn example_is_node_table(&self) -> bool {
        match self.open.first() {
            Some(open) => open.answers.keys().any(|operation| is_deflate(operation)),
            None => self.decided.iter().any(|side| side.only_node_tables),
        }
    }

    fn of_ruling(entry: &'a RulingEntry) -> Self {
        Self {
            id: &entry.id,
            cited: entry.into(),
            editions: Vec::new(),
            question: entry.question.clone(),
            readings: &entry.readings,
            ruling: &entry.ruling,
            is_dispute: false,
            open: Vec::new(),
            decided: Vec::new(),
            example: entry.example.as_ref(),
        }
    }

    fn of_dispute(entry: &'a RequirementEntry) -> Option<Self> {
        Some(Self {
            id: &entry.id,
            cited: entry.into(),
            editions: Vec::new(),
            question: format!(
                "Does this rule hold as it is written? {} {}",
                entry.summary,
                entry.disputed.as_ref()?
            ),
            readings: &[],
            ruling: "The text governs. A failure counts, and is marked as disputed.",
            is_dispute: true,
            open: Vec::new(),
            decided: Vec::new(),
            example: None,
        })
    }
}

fn size(evidence: &Evidence) -> usize {
    let documents = [&evidence.input]
        .into_iter()
        .chain(&evidence.schema)
        .chain(&evidence.catalog);
    documents.map(|document| document.size()).fold(0, usize::saturating_add)
}

/// The questions of every edition of `format`, each once and in its last edition's words. `results` are on those editions.
pub(super) fn all<'a>(format: &'a Format<'a>, results: &[&'a SpecResult<'a>]) -> Vec<EditorQuestion<'a>> {
    let mut questions = Vec::<EditorQuestion<'a>>::new();
    for spec in format.editions.iter().rev().map(|edition| edition.spec) {
        let disputes = (spec.requirements.iter())
            .filter(|entry| entry.disputed.is_some() && !is_asked_by_a_ruling(entry, spec))
            .filter_map(EditorQuestion::of_dispute);
        for mut question in disputes.chain(spec.rulings.iter().map(EditorQuestion::of_ruling)) {
            match questions.iter_mut().find(|known| known.id == question.id) {
                Some(known) => known.editions.insert(0, &spec.id),
                None => {
                    question.editions.push(&spec.id);
                    questions.push(question);
                }
            }
        }
    }
    for question in &mut questions {
        // An implementation that was run on several editions has one voice, that of the last.
        let mut asked: Vec<_> = results
            .iter()
            .copied()
            .filter(|result| result.cited(question.id).is_some())
            .collect();
        asked.reverse();
        let mut heard = BTreeSet::new();
        asked.retain(|result| heard.insert(&result.implementation.slug));
        asked.sort_by_key(|result| (!result.implementation.is_reference(), &result.implementation.slug));
        question.open = open_cases(question.id, &asked);
        question.decided = asked.iter().filter_map(|result| side(question.id, result)).collect();
    }
    questions
}

/// Whether every case that breaks `entry` cites one of its rulings, whose question is then the same one.
fn is_asked_by_a_ruling(entry: &RequirementEntry, spec: &SpecRun) -> bool {
    let breaking =
        || (spec.cases.iter()).filter(|case| case.expectation == Expectation::Invalid && cites(case, &entry.id));
    breaking().next().is_some() && (entry.rulings.iter()).any(|ruling| breaking().all(|case| cites(case, ruling)))
}

fn open_cases<'a>(id: &str, results: &[&'a SpecResult<'a>]) -> Vec<OpenCase<'a>> {
    let mut open = BTreeMap::new();
    for &result in results {
        for case in result
            .spec
            .cases
            .iter()
            .filter(|case| case.expectation == Expectation::Open)
        {
            let answered = (case.checks.iter()).filter(|check| check.outcome == Outcome::Open && cites(case, id));
            for (operation, answer) in answered.filter_map(|check| Some((&*check.operation, check.answer.as_ref()?))) {
                // Editions may have different documents under one name.
                let input = case.evidence.as_ref().map(|evidence| &evidence.input.kept);
                let entry = open.entry((&case.name, input)).or_insert_with(|| OpenCase {
                    case,
                    answers: BTreeMap::new(),
                });
                entry.answers.entry(operation).or_default().push((result, answer));
            }
        }
    }
    let mut open: Vec<_> = open.into_values().collect();
    open.sort_by_cached_key(|open| {
        let is_side_issue = open.case.main_requirement() != id;
        // An option is ours, so a case that needs one says less about the spec.
        let has_options = (open.case.evidence.as_ref()).is_some_and(|evidence| !evidence.options.is_empty());
        (
            is_side_issue,
            open.agreement(),
            has_options,
            open.case.evidence.as_ref().map_or(usize::MAX, size),
        )
    });
    open
}

fn side<'a>(id: &str, result: &'a SpecResult<'a>) -> Option<Side<'a>> {
    let resting = (result.spec.requirements.iter()).filter(|entry| entry.rulings.iter().any(|ruling| ruling == id));
    let ids: Vec<_> = resting.map(|entry| &*entry.id).chain([id]).collect();
    let is_judged = |case: &CaseResult| {
        let mut verdicts = case.checks.iter().filter(|check| check.aspect == Aspect::Verdict);
        verdicts.any(|check| check.outcome == Outcome::Passed || check.outcome.is_failure())
    };
    let cases = result.spec.cases.iter();
    let judged: Vec<_> = cases
        .filter(|case| ids.iter().any(|id| cites(case, id)) && is_judged(case))
        .collect();
    (!judged.is_empty()).then(|| Side {
        result,
        judged: judged.len(),
        only_node_tables: (judged.iter()).all(|case| case.checks.iter().any(|check| is_deflate(&check.operation))),
        failed: judged
            .iter()
            .copied()
            .filter(|case| case.fails(Aspect::Verdict))
            .collect(),
    })
}

fn is_deflate(operation: &str) -> bool {
    Operation::from(operation) == Operation::Deflate
}

/// What an implementation did, in words for someone who does not know the protocol.
pub(crate) fn conduct(status: Status) -> &'static str {
    match status {
        Status::Unsupported => "declined to answer",
        Status::Failed => "threw an exception",
        Status::Garbled => "broke the protocol",
        other => other.as_str(),
    }
}

fn cites(case: &CaseResult, id: &str) -> bool {
    case.requirements.iter().any(|cited| cited == id)
}

impl Side<'_> {
    /// Such as `fails 2 of 7`.
    pub(crate) fn words(&self) -> String {
        let (passes, fails) = match self.result.certificate.comparison {
            true => ("agrees on", "differs on"),
            false => ("passes", "fails"),
        };
        match self.failed.len() {
            0 => format!("{passes} {0} of {0}", self.judged),
            failed => format!("{fails} {failed} of {}", self.judged),
        }
    }
}

//! From the first hit of a disagreement to a finding.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use arbitrary::Unstructured;
use wirecheck_generators::{entropy, shrink};
use wirecheck_model::{Case, Citation, Operation};
use wirecheck_reference::Category;
use wirecheck_reports::{Check, Outcome};

use super::findings::ParticipantAnswer;
use super::symptom::{self, Clue, Symptom};
use super::{Differ, Hit, Origin, Participant, ShrunkFinding};
use crate::judge::Exchange;
use crate::subprocess::interrupted;

/// How many questions shrinking may put to an implementation. A crash costs a restart, and a hang a deadline.
fn questions(outcome: Outcome) -> usize {
    match outcome {
        Outcome::TimedOut => 12,
        Outcome::Crashed | Outcome::Garbled => 150,
        _ => 3000,
    }
}

/// How many bytes of candidates shrinking may look at, which bounds its time on a large document.
const MOST_BYTES: usize = 256 << 20;

/// Whether a smaller case has the expectation of `model`, and cites no requirement or ruling that `model` does not.
fn is_like(case: &Case, model: &Case) -> bool {
    // Without a schema to say otherwise, a bare scalar is a document that not every reader expects.
    let is_container = |case: &Case| {
        case.question.schema.is_some() || matches!(case.question.input.trim_ascii_start(), [b'{' | b'[', ..])
    };
    case.expectation() == model.expectation()
        && case.citations.iter().all(|cited| model.citations.contains(cited))
        && (is_container(case) || !is_container(model))
}

/// Decides whether candidates still show a symptom, within a budget.
struct Shrinker<'d, 'a> {
    differ: &'d mut Differ<'a>,
    participant: Participant,
    symptom: &'d Symptom,
    /// What is left of the budget. A question costs 20 if it shows the symptom, which may mean a restart, and otherwise 1.
    questions: usize,
    bytes: usize,
    asked: HashMap<u64, Option<Vec<Check>>>,
    /// The smallest case that has shown the symptom, and the checks that showed it.
    best: Case,
    checks: Vec<Check>,
}

impl Shrinker<'_, '_> {
    fn affords(&mut self, case: &Case) -> bool {
        self.bytes = self.bytes.saturating_sub(case.question.size());
        self.questions > 0 && self.bytes > 0 && !interrupted()
    }

    fn shows(&mut self, case: Case) -> bool {
        let mut hasher = DefaultHasher::new();
        case.hash(&mut hasher);
        let key = hasher.finish();
        let shown = self.asked.entry(key).or_insert_with(|| {
            // A smaller case that an earlier finding explains shows that finding's bug, not this one.
            let is_new = self
                .differ
                .findings
                .explaining(self.participant, self.symptom, &case)
                .is_none();
            let shown = is_new
                .then(|| self.differ.showing(self.participant, &case, self.symptom))
                .flatten();
            self.questions = self.questions.saturating_sub(if shown.is_some() { 20 } else { 1 });
            shown
        });
        shown
            .clone()
            .map(|checks| (self.best, self.checks) = (case, checks))
            .is_some()
    }

    /// Shrinks the generator's choices, so that each candidate has the generator's own expectation.
    fn choices(&mut self, origin: &Origin) {
        let (&Origin::Generated { seed, index }, Some(generator)) = (origin, self.differ.oracle.generator) else {
            return;
        };
        shrink::choices(&entropy(seed, index), |bytes| {
            let case = generator.case_from(&mut Unstructured::new(bytes));
            let undisputed = |shrinker: &Self| {
                shrinker.participant == Participant::Reference
                    || symptom::dispute(&case, &shrinker.differ.oracle.hold_to(&case).1).is_none()
            };
            case.question.size() <= self.best.question.size()
                && self.affords(&case)
                && undisputed(self)
                && self.shows(case)
        });
    }

    /// Shrinks the texts, with the reference saying what each candidate should do.
    fn documents(&mut self) -> bool {
        let mut start = self.best.clone();
        start.operations = vec![self.symptom.operation.clone()];
        let Ok(model) = self.differ.oracle.classify(&start) else {
            return false;
        };
        // A finding must stay fair once its bug is mended, so shrinking adds nothing that may be refused for another reason.
        let was_optional = self.differ.oracle.depends_on_optional_check(&model);
        let shrunk = shrink::question(&start.question, |question| {
            let mut candidate = start.clone();
            candidate.question = question.clone();
            let candidate = &candidate;
            let classified = self
                .affords(candidate)
                .then(|| self.differ.oracle.classify(candidate).ok())
                .flatten();
            classified
                .filter(|case| is_like(case, &model) && case.errors().len() <= self.best.errors().len())
                .filter(|case| was_optional || !self.differ.oracle.depends_on_optional_check(case))
                .is_some_and(|case| self.shows(case))
        });
        shrunk.is_some()
    }
}

impl Differ<'_> {
    /// Shrinks a hit that no finding explains, and makes it one.
    pub(super) fn investigate(
        &mut self,
        Hit {
            participant,
            sample,
            symptom,
            checks,
        }: Hit<'_>,
    ) {
        let (original, questions) = (&sample.case, questions(symptom.outcome) * 20);
        let (best, asked) = (original.clone(), HashMap::new());
        let mut shrinker = Shrinker {
            differ: self,
            participant,
            symptom: &symptom,
            questions,
            bytes: MOST_BYTES,
            asked,
            best,
            checks,
        };
        // Edits to the text do little for a node table, or for what is not JSON.
        let resists_edits = original.then().is_some()
            || original.question.kind.is_some()
            || original
                .errors()
                .iter()
                .any(|error| error.category == Category::Syntax.as_str());
        if participant == Participant::Reference || resists_edits || !shrinker.documents() {
            shrinker.choices(&sample.origin);
            if participant != Participant::Reference {
                shrinker.documents();
            }
        }
        let Shrinker {
            best: mut case, checks, ..
        } = shrinker;
        let kind = symptom.kind;
        let counts = participant
            .index()
            .filter(|_| symptom.is_opaque())
            .map(|index| &self.under_test[index].attributes);
        let marker = counts
            .map(|counts| counts.marker(original, &case, symptom.clue != Clue::Nothing))
            .unwrap_or_default();
        if let (Clue::Rule(cited @ Citation::Requirement(_)), Some(_)) = (&symptom.clue, case.acceptance()) {
            case.citations = vec![cited.clone()];
        }
        let answers = self.answers(participant, &case, &checks, &symptom.operation);
        self.findings.add(
            symptom,
            marker,
            ShrunkFinding {
                kind,
                participant,
                case,
                checks,
                answers,
                origin: sample.origin.clone(),
                hits: 1,
            },
        );
    }

    /// The checks of `case`, if they show `symptom`.
    fn showing(&mut self, participant: Participant, case: &Case, symptom: &Symptom) -> Option<Vec<Check>> {
        let (_, checks) = self.question(participant, case);
        let shown = match participant {
            Participant::Implementation(_) => symptom::of(self.judge(), case, &checks).contains(symptom),
            Participant::Reference => symptom::dispute(case, &checks).as_ref() == Some(symptom),
        };
        shown.then_some(checks)
    }

    fn question(&mut self, participant: Participant, case: &Case) -> (Vec<Option<Exchange>>, Vec<Check>) {
        let Participant::Implementation(index) = participant else {
            return self.oracle.hold_to(case);
        };
        let (judge, implementation) = (self.judge(), &mut *self.under_test[index].implementation);
        let exchanges = judge.ask(implementation, &[case]).pop().unwrap_or_default();
        let checks = judge.checks(implementation.identity(), case, &exchanges);
        (exchanges, checks)
    }

    /// Every participant's answer to `operation` on `case`. That of the one who disagreed is taken from `checks`.
    fn answers(
        &mut self,
        participant: Participant,
        case: &Case,
        checks: &[Check],
        operation: &Operation,
    ) -> Vec<ParticipantAnswer> {
        let column = case
            .operations
            .iter()
            .position(|known| known == operation)
            .unwrap_or_default();
        let telling = |checks: &[Check]| {
            let mut own = checks.iter().filter(|check| check.operation == operation.as_str());
            own.clone().find(|check| check.answer.is_some()).or(own.next()).cloned()
        };
        let implementations = (0..self.under_test.len()).map(Participant::Implementation);
        let answer = |asked| {
            let (answer, check) = if asked == participant {
                let check = telling(checks)?;
                (check.answer.clone()?, check)
            } else {
                let (exchanges, checks) = self.question(asked, case);
                (exchanges.into_iter().nth(column)??.first, telling(&checks)?)
            };
            Some(ParticipantAnswer {
                participant: asked,
                answer,
                outcome: check.outcome,
            })
        };
        [Participant::Reference]
            .into_iter()
            .chain(implementations)
            .filter_map(answer)
            .collect()
    }
}

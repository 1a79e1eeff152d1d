//! Disagreements, one for each cause.

use std::collections::HashMap;

use wirecheck_model::Case;
use wirecheck_reports::{Answer, Check, FindingKind, Outcome};

use super::markers::{self, Marker};
use super::oracle::Origin;
use super::participant::Participant;
use super::symptom::Symptom;

pub(crate) struct ShrunkFinding {
    pub(crate) kind: FindingKind,
    /// Who disagreed.
    pub(crate) participant: Participant,
    /// The shrunk case.
    pub(crate) case: Case,
    /// That participant's checks of it.
    pub(crate) checks: Vec<Check>,
    /// What the reference and then each implementation answered to it.
    pub(crate) answers: Vec<ParticipantAnswer>,
    /// Where the first hit came from.
    pub(crate) origin: Origin,
    pub(crate) hits: u64,
}

/// What one participant answered to a finding's case, and how that is judged.
pub(crate) struct ParticipantAnswer {
    pub(crate) participant: Participant,
    pub(crate) answer: Answer,
    pub(crate) outcome: Outcome,
}

/// One symptom is split into at most this many findings.
const MOST_MARKERS: usize = 12;
/// Symptoms beyond this many are counted, not kept.
const MOST_SYMPTOMS: usize = 1000;

/// A finding's position in the list, and the marker of the documents that it explains.
type Explanation = (usize, Marker);

#[derive(Default)]
pub(crate) struct Findings {
    /// In order of discovery.
    pub(crate) list: Vec<ShrunkFinding>,
    /// Hits that came when the list was full.
    pub(crate) ungrouped: u64,
    groups: HashMap<(Participant, Symptom), Vec<Explanation>>,
}

impl Findings {
    /// The finding that explains why `case` shows `symptom`.
    pub(super) fn explaining(&self, participant: Participant, symptom: &Symptom, case: &Case) -> Option<usize> {
        let group = self.groups.get(&(participant, symptom.clone()))?;
        let mut present = None;
        let explanation = group
            .iter()
            .find(|(_, marker)| marker.is_empty() || marker.fits(present.get_or_insert_with(|| markers::of(case))));
        explanation.or(group.get(MOST_MARKERS - 1)).map(|&(index, _)| index)
    }

    /// Counts a hit under the finding that explains it. Returns false if none does, so that it should be shrunk.
    pub(super) fn count(&mut self, participant: Participant, symptom: &Symptom, case: &Case) -> bool {
        match self.explaining(participant, symptom, case) {
            Some(index) => self.list[index].hits += 1,
            None if self.groups.len() >= MOST_SYMPTOMS => self.ungrouped += 1,
            None => return false,
        }
        true
    }

    /// Adds a finding, unless an earlier one shrank to the same case or has the same marker.
    pub(super) fn add(&mut self, symptom: Symptom, marker: Marker, mut finding: ShrunkFinding) {
        finding.case.name = self.unused(name(&finding.case, &symptom, &marker));
        let question = |finding: &ShrunkFinding| {
            let case = &finding.case;
            (
                (finding.participant, finding.kind),
                case.question.input.clone(),
                case.question.schema.as_ref().map(|schema| schema.bytes.clone()),
                case.operations.clone(),
            )
        };
        let alike = self.groups.iter().filter(|((participant, other), _)| {
            *participant == finding.participant && (other.kind, other.outcome) == (symptom.kind, symptom.outcome)
        });
        let marked = alike
            .flat_map(|(_, group)| group)
            .filter(|(_, other)| !marker.is_empty() && *other == marker);
        let twin = marked.map(|&(index, _)| index).min();
        let twin = twin.or_else(|| {
            self.list
                .iter()
                .position(|earlier| question(earlier) == question(&finding))
        });
        let group = self.groups.entry((finding.participant, symptom)).or_default();
        group.push((twin.unwrap_or(self.list.len()), marker));
        match twin {
            Some(index) => self.list[index].hits += 1,
            None => self.list.push(finding),
        }
    }

    fn unused(&self, name: String) -> String {
        let numbered = (2..).map(|number| format!("{name}-{number}"));
        let is_free = |name: &String| self.list.iter().all(|finding| finding.case.name != *name);
        [name.clone()]
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default()
    }
}

/// A folder name made from the cause, so that shards which meet one bug name it alike.
fn name(case: &Case, symptom: &Symptom, marker: &Marker) -> String {
    let rule = symptom.clue.words();
    let outcome = if symptom.outcome == Outcome::Open {
        ""
    } else {
        symptom.outcome.as_str()
    };
    let words = format!("{outcome} {rule} {}", marker.tag());
    let words: Vec<_> = words
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| (1..30).contains(&word.len()))
        .collect();
    format!(
        "{}/{}",
        case.expectation().as_str(),
        words.join("-").to_ascii_lowercase()
    )
}

//! Groups disagreements, so that one cause shows once.
//!
//! Nothing here knows the format. Two hits are taken to have one cause if the implementations split in the same way,
//! and the hits shrink to documents that are alike. Shrinking is slow, so a hit that resembles an earlier finding is
//! usually just counted.

use std::collections::HashMap;

use sha2::{Digest, Sha256};
use wirecheck_generators::shrink::Shape;
use wirecheck_model::{Answer, Case, Status};
use wirecheck_reports::gist;

use super::panel::Answers;
use super::split::{Split, Stance};
use crate::diff::symptom::complaint;

/// At most this many hits with one signature are shrunk. Later ones are counted under its first finding.
const MOST_SHRUNK: usize = 24;
/// Hits with further signatures than these are counted, not kept.
const MOST_SIGNATURES: usize = 500;

/// A shrunk document of more bytes than this is long.
const LONG: usize = 256;

/// How the implementations split, and the first words of what each said.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) split: Split,
    said: Vec<String>,
}

impl Signature {
    pub(super) fn new(split: Split, answers: &Answers) -> Self {
        let said = |(answer, stance): (&Option<Answer>, &Stance)| {
            let answer = answer
                .as_ref()
                .filter(|_| matches!(stance, Stance::Rejected | Stance::Failed(_)));
            answer.and_then(reason).map(gist).unwrap_or_default()
        };
        let said = answers.iter().zip(&split.stances).map(said).collect();
        Self { split, said }
    }

    /// With no message to go by, only the words of a document tell one cause from another.
    fn shape(&self, bytes: &[u8]) -> Shape {
        Shape::of(bytes, self.said.iter().all(String::is_empty))
    }

    /// A document that stays long shows a limit on size or depth. What it is made of does not matter.
    fn shape_of_shrunk(&self, bytes: &[u8]) -> Shape {
        self.shape(if bytes.len() > LONG { b"" } else { bytes })
    }
}

/// Why it did not accept the document, in its own words.
fn reason(answer: &Answer) -> Option<&str> {
    let message = answer.exception.as_deref().or(complaint(answer));
    let text = message.or(answer.stderr.as_deref())?;
    // Python's stack traces end with the exception. Other messages start with what matters.
    if text.starts_with("Traceback") {
        text.lines().last()
    } else {
        Some(text)
    }
}

/// One cause of disagreement, with the smallest document that shows it.
pub(crate) struct Disagreement {
    pub(crate) split: Split,
    /// The shrunk document, as an open case.
    pub(crate) case: Case,
    pub(crate) answers: Answers,
    /// The number of the mutant that it was shrunk from, and the name of that mutant's parent.
    pub(crate) index: u64,
    pub(crate) parent: String,
    pub(crate) hits: u64,
}

/// The hits with one signature.
#[derive(Default)]
struct Group {
    /// The shapes that they have shrunk to, each with the position of its finding.
    shapes: Vec<(Shape, usize)>,
    hits: u64,
    shrunk: usize,
}

#[derive(Default)]
pub(crate) struct Groups {
    /// In order of discovery.
    pub(crate) list: Vec<Disagreement>,
    /// Hits that came when the list was full.
    pub(crate) ungrouped: u64,
    groups: HashMap<Signature, Group>,
}

impl Groups {
    /// Counts a hit under a finding that it resembles. Returns false if it should be shrunk instead.
    ///
    /// A resemblance may be chance. So `with_samples`, the 2nd, 4th, 8th… hit of a signature is shrunk in any case.
    pub(super) fn count(&mut self, signature: &Signature, input: &[u8], with_samples: bool) -> bool {
        if self.groups.len() >= MOST_SIGNATURES && !self.groups.contains_key(signature) {
            self.ungrouped += 1;
            return true;
        }
        let (shape, group) = (
            signature.shape(input),
            self.groups.entry(signature.clone()).or_default(),
        );
        group.hits += 1;
        let resembled = group.shapes.iter().find(|(known, _)| known.is_within(&shape));
        let finding = match group.shrunk {
            MOST_SHRUNK.. => resembled.or(group.shapes.first()),
            _ => resembled.filter(|_| !with_samples || !group.hits.is_power_of_two()),
        };
        match finding {
            Some(&(_, index)) => self.list[index].hits += 1,
            None => group.shrunk += 1,
        }
        finding.is_some()
    }

    /// The position of the finding that has the same cause as a shrunk document.
    pub(super) fn twin(&self, signature: &Signature, shrunk: &[u8]) -> Option<usize> {
        let shape = signature.shape_of_shrunk(shrunk);
        let mut shapes = self.groups.get(signature).into_iter().flat_map(|group| &group.shapes);
        // One bug draws other messages in other surroundings, as `NaN` does alone and in `[-NaN]`.
        let essential = Shape::essential_tokens(shrunk);
        let is_same_inside = |known: &Disagreement| {
            let input = &known.case.question.input;
            known.split == signature.split
                && (input == shrunk || (!essential.is_empty() && Shape::essential_tokens(input) == essential))
        };
        let same_shape = shapes.find(|(known, _)| *known == shape).map(|&(_, index)| index);
        same_shape.or_else(|| self.list.iter().position(is_same_inside))
    }

    /// Adds a finding, or counts it under its twin. The smaller of the two documents is kept.
    pub(super) fn add(&mut self, signature: Signature, mut new: Disagreement) {
        let input = &new.case.question.input;
        let (shape, twin) = (signature.shape_of_shrunk(input), self.twin(&signature, input));
        new.case.name = name(&signature, &shape);
        let shapes = &mut self.groups.entry(signature).or_default().shapes;
        if shapes.iter().all(|(known, _)| *known != shape) {
            shapes.push((shape, twin.unwrap_or(self.list.len())));
        }
        match twin.map(|index| &mut self.list[index]) {
            Some(known) => {
                let hits = known.hits + new.hits;
                if new.case.question.size() < known.case.question.size() {
                    *known = new;
                }
                known.hits = hits;
            }
            None => self.list.push(new),
        }
    }

    /// Drops the findings that would be none without the implementation at `index`. No hit may be added after this.
    pub(super) fn discount(&mut self, index: usize) {
        self.groups.clear();
        self.list.retain_mut(|finding| {
            (finding.split.stances[index], finding.answers[index]) = (Stance::Absent, None);
            finding.split.is_disagreement()
        });
    }
}

/// Such as `open/accepted-rejected-3fa9c2d1`. It is made from the cause, so that shards which meet one bug name it alike.
fn name(signature: &Signature, shape: &Shape) -> String {
    let Signature { split, said } = signature;
    let word = |stance: &Stance| match stance {
        Stance::Absent => "absent".to_owned(),
        Stance::Answered => "answered".to_owned(),
        Stance::Accepted(output) if split.has_several_outputs() => format!("output{}", output + 1),
        Stance::Accepted(_) => Status::Accepted.as_str().to_owned(),
        Stance::Rejected => Status::Rejected.as_str().to_owned(),
        Stance::Failed(status) => status.as_str().replace(' ', ""),
    };
    let words: Vec<_> = split.stances.iter().take(8).map(word).collect();
    let all: Vec<_> = split.stances.iter().map(word).chain(said.iter().cloned()).collect();
    let digest = format!(
        "{:x}",
        Sha256::digest(format!("{}\n{}\n{shape}", split.operation, all.join("\n")))
    );
    format!("open/{}-{}", words.join("-"), &digest[..8])
}

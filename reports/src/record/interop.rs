//! Who can read whose output: what `wirecheck interop` measured.

use serde::{Deserialize, Serialize};

use crate::{Answer, Bytes, Identity};

/// What the implementations of one spec make of each other's output.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interop {
    /// Those who took part. The tables name them by their position in this list.
    pub participants: Vec<Participant>,
    /// One for each set of documents.
    pub tables: Vec<InteropTable>,
}

/// An implementation that wrote or read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Participant {
    /// Who it is.
    pub implementation: Identity,
    /// The words of its command. Empty for the reference.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub command: Vec<String>,
}

/// Writers by readers, on one set of documents.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InteropTable {
    /// What the documents are, such as `The suite's valid cases`.
    pub title: String,
    /// How many each writer was given.
    pub documents: u64,
    /// The operation that wrote them.
    pub operation: String,
    /// Row by row: every reader of the first writer, then of the second.
    pub cells: Vec<InteropCell>,
}

/// What one reader made of what one writer wrote.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct InteropCell {
    /// A position in [`Interop::participants`].
    pub writer: usize,
    /// Likewise.
    pub reader: usize,
    /// Whether the reader can only accept or reject, so that nothing shows whether the value survived.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub verdict_only: bool,
    /// The documents that were written, read and found unchanged.
    pub survived: u64,
    /// What became of the others.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub losses: Vec<Loss>,
}

/// How a document failed to get from a writer to a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LossKind {
    /// The reader accepted it, and got another value.
    Changed,
    /// The reader rejected it.
    Rejected,
    /// The reader threw, crashed, hung or declined.
    Unanswered,
    /// The reader writes the same value in other bytes, where the spec asks for the same bytes.
    Respelled,
    /// The writer gave no output.
    Unwritten,
    /// A kind that a later wirecheck wrote.
    #[serde(other)]
    Unknown,
}

impl LossKind {
    /// The kind in words that follow a number, such as `rejected`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Changed => "changed silently",
            Self::Rejected => "rejected",
            Self::Unanswered => "not answered",
            Self::Respelled => "rewritten in other bytes",
            Self::Unwritten => "not written",
            Self::Unknown => "lost otherwise",
        }
    }
}

/// The documents that were lost in one way, with the smallest of them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Loss {
    /// The way.
    pub kind: LossKind,
    /// How many.
    pub count: u64,
    /// The name of the smallest, if it is a case of the suite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// What the writer was given.
    pub input: Bytes,
    /// What it wrote.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written: Option<Bytes>,
    /// The reader's answer, or the writer's if it wrote nothing.
    pub answer: Answer,
    /// How the value changed, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// The ids of the open points that the reference meets in what was written.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rulings: Vec<String>,
}

impl Loss {
    /// The loss of one document.
    pub fn new(kind: LossKind, input: &[u8], answer: Answer) -> Self {
        Self {
            kind,
            count: 1,
            case: None,
            input: input.into(),
            written: None,
            answer,
            detail: None,
            rulings: Vec::new(),
        }
    }
}

impl InteropCell {
    /// Counts `loss`, and keeps it as the example of its kind if it is the smallest so far.
    pub fn add(&mut self, loss: Loss) {
        let size = |loss: &Loss| loss.input.size() + loss.written.as_ref().map_or(0, Bytes::size);
        match self.losses.iter_mut().find(|known| known.kind == loss.kind) {
            Some(known) => {
                let count = known.count + loss.count;
                if size(&loss) < size(known) {
                    *known = loss;
                }
                known.count = count;
            }
            None => {
                self.losses.push(loss);
                self.losses.sort_by_key(|loss| loss.kind);
            }
        }
    }
}

impl InteropTable {
    /// The positions of the participants that read, in the order of the columns.
    pub fn readers(&self) -> Vec<usize> {
        let first = self.rows().next().unwrap_or_default();
        first.iter().map(|cell| cell.reader).collect()
    }

    /// The cells of each writer.
    pub fn rows(&self) -> impl Iterator<Item = &[InteropCell]> {
        self.cells.chunk_by(|left, right| left.writer == right.writer)
    }
}

impl Interop {
    /// Finds what would make a table wrong.
    pub(super) fn check(&self) -> Result<(), &'static str> {
        for table in &self.tables {
            let readers = table.readers();
            if !(table.rows()).all(|row| row.iter().map(|cell| &cell.reader).eq(&readers)) {
                return Err("the writers of a table have different readers");
            }
            for cell in &table.cells {
                if cell.writer.max(cell.reader) >= self.participants.len() {
                    return Err("a table names someone who took no part");
                }
                let lost = cell.losses.iter().map(|loss| loss.count);
                if lost.fold(cell.survived, u64::saturating_add) > table.documents {
                    return Err("a cell counts more documents than its table has");
                }
            }
        }
        Ok(())
    }
}

//! Who can read whose output. Each implementation writes the same documents, and each reads what each wrote.
//!
//! This measures and does not judge: where a spec leaves a form open, two conforming implementations can disagree.

mod documents;
mod graphs;

use rayon::prelude::*;
use wirecheck_model::{Answer, Citation, Operation, Request, SpecDescription, Status};
use wirecheck_reference::Options;
use wirecheck_reports::{InteropCell, InteropTable, Loss, LossKind};

use self::documents::Original;
pub(crate) use self::documents::{DocumentSet, document_sets};
use crate::implementation::Implementation;
use crate::judge::Comparer;
use crate::reference::Reference;
use crate::subprocess::interrupted;

/// The documents that are written and read at a time.
const BATCH: usize = 1024;

/// Fills the table of one set of documents.
pub(crate) struct Relay<'a> {
    spec: &'a SpecDescription,
    id: String,
    set: &'a DocumentSet,
    comparer: Comparer,
}

/// A document, and what a writer made of it.
struct Written<'a> {
    original: &'a Original,
    text: &'a str,
}

impl<'a> Relay<'a> {
    pub(crate) fn new(spec: &'a SpecDescription, set: &'a DocumentSet) -> Self {
        Self {
            spec,
            id: spec.id(),
            set,
            comparer: Comparer::of(spec),
        }
    }

    /// Runs every pair of `participants`, and tells `advance` how many more documents are done.
    pub(crate) fn table(&self, participants: &mut [&mut dyn Implementation], advance: impl Fn(usize)) -> InteropTable {
        let claiming = |operations: &[&Operation]| -> Vec<usize> {
            let claims = |&index: &usize| operations.iter().any(|one| self.claims(participants[index], one));
            (0..participants.len()).filter(claims).collect()
        };
        let writers = claiming(&[&self.set.write]);
        let readers = claiming(&[&self.set.read, &Operation::Validate]);
        let mut table = InteropTable::default();
        (table.title, table.operation) = (self.set.title.clone(), self.set.write.to_string());
        table.documents = self.set.originals.len() as u64;
        for (&writer, &reader) in writers
            .iter()
            .flat_map(|writer| readers.iter().map(move |reader| (writer, reader)))
        {
            let mut cell = InteropCell::default();
            (cell.writer, cell.reader) = (writer, reader);
            cell.verdict_only = !self.claims(participants[reader], &self.set.read);
            table.cells.push(cell);
        }
        for batch in self.set.originals.chunks(BATCH).take_while(|_| !interrupted()) {
            for row in table.cells.chunk_by_mut(|left, right| left.writer == right.writer) {
                self.fill(row, batch, participants);
            }
            advance(batch.len());
        }
        for loss in table.cells.iter_mut().flat_map(|cell| &mut cell.losses) {
            loss.rulings = self.open_points(loss);
        }
        table
    }

    fn claims(&self, implementation: &dyn Implementation, operation: &Operation) -> bool {
        implementation.identity().claims(&self.id, operation.as_str())
    }

    /// Has the writer of `row` write `batch`, and each of its readers read that.
    fn fill(&self, row: &mut [InteropCell], batch: &[Original], participants: &mut [&mut dyn Implementation]) {
        let Some(writer) = row.first().map(|cell| cell.writer) else {
            return;
        };
        let requests: Vec<_> = batch
            .iter()
            .map(|original| Request::new(&self.id, &self.set.write, &original.question))
            .collect();
        let answers = participants[writer].answer(&requests);
        let (mut written, mut unwritten) = (Vec::new(), Vec::new());
        for (original, answer) in batch.iter().zip(&answers) {
            match (answer.status, &answer.text) {
                (Status::Accepted, Some(text)) => written.push(Written { original, text }),
                _ => unwritten.push(lost(LossKind::Unwritten, original, answer)),
            }
        }
        for cell in row {
            unwritten.iter().for_each(|loss| cell.add(loss.clone()));
            for loss in self.read(participants[cell.reader], &written) {
                match loss {
                    Some(loss) => cell.add(loss),
                    None => cell.survived += 1,
                }
            }
        }
    }

    /// How `reader` loses each of these documents, if it does.
    ///
    /// `validate` is asked beside `encode`, which in a canonical format takes any JSON and so would refuse nothing.
    fn read(&self, reader: &mut dyn Implementation, written: &[Written<'_>]) -> Vec<Option<Loss>> {
        let validates = self.set.read == Operation::Encode || !self.claims(reader, &self.set.read);
        let operations = [validates.then_some(&Operation::Validate), Some(&self.set.read)];
        let mut losses = vec![None; written.len()];
        for operation in operations.into_iter().flatten() {
            if !self.claims(reader, operation) {
                continue;
            }
            let requests: Vec<_> = written
                .iter()
                .map(|one| Request::new(&self.id, operation, &one.original.question).with_input(one.text.as_bytes()))
                .collect();
            let answers = reader.answer(&requests);
            let pending = losses.par_iter_mut().zip(written).zip(&answers);
            pending
                .filter(|((loss, _), _)| loss.is_none())
                .for_each(|((loss, written), answer)| *loss = self.loss_in(operation, written, answer));
        }
        losses
    }

    fn loss_in(&self, operation: &Operation, written: &Written<'_>, answer: &Answer) -> Option<Loss> {
        let (kind, detail) = match (answer.status, &answer.text) {
            (Status::Accepted, _) if !operation.has_output() => return None,
            (Status::Accepted, Some(output)) => match self.change(written, output) {
                Some(reason) => (LossKind::Changed, Some(reason)),
                None if self.spec.deterministic.contains(operation) && output != written.text => {
                    (LossKind::Respelled, None)
                }
                None => return None,
            },
            (Status::Rejected, _) => (LossKind::Rejected, None),
            _ => (LossKind::Unanswered, None),
        };
        let mut loss = lost(kind, written.original, answer);
        (loss.written, loss.detail) = (Some(written.text.as_bytes().into()), detail);
        Some(loss)
    }

    /// How the value in a reader's `output` differs from the original's, if it does.
    fn change(&self, written: &Written<'_>, output: &str) -> Option<String> {
        let (read, original) = (&self.set.read, written.original);
        let input = &original.question.input[..];
        let expected = Some(original.output.as_deref().unwrap_or(input));
        // The spec's own comparison may also refuse a spelling, which is no change of value.
        let is_same_json = |value| Comparer::Json.compare(read, input, value, output).is_ok();
        if is_same_json(expected) || (original.output.is_some() && is_same_json(Some(input))) {
            return None;
        }
        let compared = match read {
            Operation::Encode if self.spec.is_built_in() => {
                self.comparer.compare(read, input, original.output.as_deref(), output)
            }
            _ => self.comparer.compare(read, written.text.as_bytes(), expected, output),
        };
        compared.err().map(|wrong| wrong.reason)
    }

    /// The rulings that the reference cites when it reads what was written.
    fn open_points(&self, loss: &Loss) -> Vec<String> {
        let Some(written) = loss.written.as_ref().filter(|_| self.spec.is_built_in()) else {
            return Vec::new();
        };
        let question = wirecheck_model::Question::new(written.kept.clone());
        let request = Request::new(&self.id, &Operation::Validate, &question);
        let answer = Reference::new(Options::default()).answer_one(&request);
        let cited = (answer.errors.into_iter().chain(answer.warnings)).filter_map(|error| error.requirement);
        let mut rulings: Vec<_> = cited.filter(|id| Citation::parse(id.clone()).is_ruling()).collect();
        rulings.sort();
        rulings.dedup();
        rulings
    }
}

fn lost(kind: LossKind, original: &Original, answer: &Answer) -> Loss {
    let mut loss = Loss::new(kind, &original.question.input, answer.clone());
    loss.case.clone_from(&original.case);
    loss
}

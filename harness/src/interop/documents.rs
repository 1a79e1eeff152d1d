//! The documents that writers are given.

use wirecheck_model::{Case, Expectation, Level, Operation, Question, Suite};

use super::graphs;

/// Something to write.
pub(crate) struct Original {
    /// The name of its case, if it is one of the suite's.
    pub(super) case: Option<String>,
    pub(super) question: Question,
    /// The output that the case expects, where that is not the input's own value.
    pub(super) output: Option<Vec<u8>>,
}

/// The documents of one table.
pub(crate) struct DocumentSet {
    pub(super) title: String,
    /// The operation that writes a document.
    pub(crate) write: Operation,
    /// The operation that reads one, and gives its value back.
    pub(super) read: Operation,
    pub(crate) originals: Vec<Original>,
}

/// The sets that `suite` has documents for. A spec of graphs also gets every graph of up to `containers` nodes.
pub(crate) fn document_sets(suite: &Suite, containers: usize) -> Vec<DocumentSet> {
    let has_graphs = suite.spec.operations.contains(&Operation::Deflate);
    let (write, read) = match has_graphs {
        true => (Operation::Deflate, Operation::Inflate),
        false => (Operation::Encode, Operation::Encode),
    };
    // Only what every implementation must take, so that all the cells of a table count the same documents.
    let is_owed = |case: &&Case| {
        let is_core = case.level == Level::Must && case.feature().is_none() && !case.may_reject();
        is_core && case.expectation() == Expectation::Valid && case.operations.contains(&write)
    };
    let cases = suite.cases.iter().filter(is_owed).map(|case| Original {
        case: Some(case.name.clone()),
        question: case.question.clone(),
        output: case.output().filter(|_| !has_graphs).map(<[u8]>::to_vec),
    });
    let graphs = graphs::all(if has_graphs { containers } else { 0 });
    let graphs = graphs.into_iter().map(|table| Original {
        case: None,
        question: Question::new(table.into_bytes()),
        output: None,
    });
    let small_graphs = format!(
        "Every graph of up to {containers} objects and arrays, each with up to {} children",
        graphs::MOST_CHILDREN
    );
    let sets: [(String, Vec<_>); 2] = [
        ("The suite's valid cases".to_owned(), cases.collect()),
        (small_graphs, graphs.collect()),
    ];
    let set = |(title, originals)| DocumentSet {
        title,
        write: write.clone(),
        read: read.clone(),
        originals,
    };
    sets.into_iter()
        .map(set)
        .filter(|set| !set.originals.is_empty())
        .collect()
}

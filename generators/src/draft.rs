//! What a spec's generator hands over: a document, its faults, and how it may be written.

use wirecheck_model::{
    Acceptance, Case, Citation, ErrorPart, Expectation, Expected, ExpectedError, Level, Operation, Question, Rejection,
    Source,
};
use wirecheck_reference::Category;

use crate::dice::with_seed;
use crate::node::Node;
use crate::spelling::Spelling;
use crate::syntax;

/// One thing wrong with a document, and the one error that it must draw.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// What was done, in lower case with hyphens, such as `min-above-max`.
    pub(crate) name: &'static str,
    /// The id of the requirement that it breaks; of a ruling, if rejecting it is the reference's own choice.
    pub(crate) requirement: &'static str,
    pub(crate) category: Category,
    pub(crate) path: String,
}

impl Fault {
    pub(crate) fn new(
        name: &'static str,
        requirement: &'static str,
        category: Category,
        path: impl Into<String>,
    ) -> Self {
        Self {
            name,
            requirement,
            category,
            path: path.into(),
        }
    }

    fn is_open(&self) -> bool {
        Citation::parse(self.requirement).is_ruling()
    }
}

/// A case before it is written. The reference must report exactly its faults, so no fault may hide or cause another.
pub(crate) struct Draft {
    /// A [`Node::Raw`] root, such as CBOR or a ledger, is sent as it is.
    pub(crate) document: Node,
    pub(crate) schema: Option<Node>,
    pub(crate) catalog: Option<Vec<Node>>,
    pub(crate) faults: Vec<Fault>,
    /// The ruling on an open form that the document has, and that the reference accepts with a warning.
    pub(crate) open_ruling: Option<&'static str>,
    /// The freedoms that change neither the verdict, nor the errors, nor the output.
    pub(crate) spelling: Spelling,
    /// Whether JSON syntax faults in the document would be the spec's business.
    pub(crate) takes_syntax_faults: bool,
    pub(crate) settings: CaseSettings,
}

/// What a generator settles before it knows whether the document will have a fault. Each is as in `case.json`.
pub(crate) struct CaseSettings {
    /// If there are faults, their requirements replace the first of these.
    pub(crate) requirements: Vec<String>,
    pub(crate) level: Level,
    pub(crate) operations: Vec<Operation>,
    pub(crate) kind: Option<String>,
    pub(crate) options: Vec<String>,
    pub(crate) feature: Option<String>,
    /// These three apply only if there is no fault.
    pub(crate) output: Option<Vec<u8>>,
    pub(crate) then: Option<Operation>,
    pub(crate) may_reject: bool,
    /// This applies only if there is one.
    pub(crate) scored: Vec<ErrorPart>,
}

impl Draft {
    /// A valid document. `requirement` is what an implementation breaks by mishandling it.
    pub(crate) fn new(document: Node, requirement: &str) -> Self {
        Self {
            takes_syntax_faults: !matches!(document, Node::Raw(_)),
            document,
            schema: None,
            catalog: None,
            faults: Vec::new(),
            open_ruling: None,
            spelling: Spelling::FREE,
            settings: CaseSettings {
                requirements: vec![requirement.to_owned()],
                level: Level::Must,
                operations: vec![Operation::Validate],
                kind: None,
                options: Vec::new(),
                feature: None,
                output: None,
                then: None,
                may_reject: false,
                scored: vec![ErrorPart::Category, ErrorPart::Path],
            },
        }
    }

    /// Writes the case, drawing its spelling from one seed and, if there is one, a syntax fault from the other.
    pub(crate) fn finish(mut self, spelling: u64, syntax_fault: Option<u64>) -> Case {
        let freedoms = if matches!(self.document, Node::Raw(_)) {
            Spelling::PLAIN
        } else {
            self.spelling
        };
        let write = |freedoms: Spelling, node: &Node| with_seed(spelling, |dice| freedoms.write(node, dice));
        let mut question = Question::new(
            match syntax_fault.filter(|_| self.takes_syntax_faults && self.faults.is_empty()) {
                Some(seed) => {
                    let (bytes, fault) = with_seed(seed, |dice| {
                        syntax::write_with_fault(self.document, dice, |node| write(freedoms, node))
                    });
                    self.faults.push(fault);
                    // No spec says how a syntax error is to be reported.
                    self.settings.scored.clear();
                    bytes
                }
                None => write(freedoms, &self.document),
            },
        );
        question.schema = self
            .schema
            .map(|schema| Source::new("schema.json", write(self.spelling, &schema)));
        question.catalog = self.catalog.map(|documents| {
            let named =
                |(index, document)| Source::new(format!("catalog/{index:03}.json"), write(self.spelling, document));
            documents.iter().enumerate().map(named).collect()
        });
        self.faults.sort_by_key(Fault::is_open);
        self.settings.into_case(question, &self.faults, self.open_ruling)
    }
}

impl CaseSettings {
    /// `faults` has the decided ones first.
    fn into_case(self, mut question: Question, faults: &[Fault], open_ruling: Option<&'static str>) -> Case {
        let (expectation, name) = match (faults.first(), open_ruling) {
            (Some(fault), _) if fault.is_open() => (Expectation::Open, fault.name),
            (Some(fault), _) => (Expectation::Invalid, fault.name),
            (None, Some(ruling)) => (Expectation::Open, ruling.rsplit('.').next().unwrap_or(ruling)),
            (None, None) => (Expectation::Valid, "document"),
        };
        (question.kind, question.options) = (self.kind, self.options);
        let mut case = Case::new(expectation, name, question);
        (case.level, case.feature, case.operations) = (self.level, self.feature, self.operations);
        let given = self.requirements.iter().map(String::as_str);
        if faults.is_empty() {
            case.citations = distinct(open_ruling.into_iter().chain(given));
            case.purpose = format!(
                "Generated {}.",
                open_ruling.map_or("to be valid", |_| "with an open form")
            );
            let mut acceptance = Acceptance::default();
            (acceptance.output, acceptance.then, acceptance.may_reject) = (self.output, self.then, self.may_reject);
            case.expected = Expected::Accept(acceptance);
            return case;
        }
        case.citations = distinct(faults.iter().map(|fault| fault.requirement).chain(given.skip(1)));
        let names: Vec<_> = faults.iter().map(|fault| fault.name).collect();
        case.purpose = format!("Generated with: {}.", names.join(", "));
        let error = |fault: &Fault| ExpectedError::new(fault.requirement, fault.category.as_str(), &fault.path);
        let mut rejection = Rejection::new(faults.iter().map(error).collect());
        // Others may stop at an open point, or pass it, so their reports cannot then be foretold.
        let meets_open_point = open_ruling.is_some() || faults.iter().any(Fault::is_open);
        rejection.scored = if meets_open_point { Vec::new() } else { self.scored };
        case.expected = Expected::Reject(rejection);
        case
    }
}

fn distinct<'a>(ids: impl Iterator<Item = &'a str>) -> Vec<Citation> {
    let mut citations = Vec::new();
    for citation in ids.map(|id| Citation::parse(id.to_owned())) {
        if !citations.contains(&citation) {
            citations.push(citation);
        }
    }
    citations
}

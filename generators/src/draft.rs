//! What a spec's generator hands over: a document, its faults, and how it may be written.

use wirecheck_reference::{Category, Source};
use wirecheck_suites::{Case, Expectation, ExpectedError};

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
        wirecheck_model::Citation::parse(self.requirement).is_ruling()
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
    pub(crate) doubt: Option<&'static str>,
    /// The freedoms that change neither the verdict, nor the errors, nor the output.
    pub(crate) spelling: Spelling,
    /// Whether JSON syntax faults in the document would be the spec's business.
    pub(crate) takes_syntax_faults: bool,
    /// The rest of the case: set its `operations`, `then`, `kind`, `options`, `feature`, `output`, `level`,
    /// `may_reject` and `scored` as a fixture would. With faults, only the first operation runs, and their
    /// requirements replace the first of `requirements`.
    pub(crate) case: Case,
}

impl Draft {
    /// A valid document. `requirement` is what an implementation breaks by mishandling it.
    pub(crate) fn new(document: Node, requirement: &str) -> Self {
        let mut case = Case::new(Expectation::Valid, "", Vec::new());
        case.requirements.push(requirement.to_owned());
        Self {
            takes_syntax_faults: !matches!(document, Node::Raw(_)),
            document,
            schema: None,
            catalog: None,
            faults: Vec::new(),
            doubt: None,
            spelling: Spelling::FREE,
            case,
        }
    }

    /// Writes the case, drawing its spelling from one seed and, if there is one, a syntax fault from the other.
    pub(crate) fn finish(mut self, spelling: u64, damage: Option<u64>) -> Case {
        let freedoms = if matches!(self.document, Node::Raw(_)) {
            Spelling::PLAIN
        } else {
            self.spelling
        };
        let write = |freedoms: Spelling, node: &Node| with_seed(spelling, |dice| freedoms.write(node, dice));
        let mut case = self.case;
        case.schema = self
            .schema
            .map(|schema| Source::new("schema.json", write(self.spelling, &schema)));
        case.catalog = self.catalog.map(|artifacts| {
            let named =
                |(index, artifact)| Source::new(format!("catalog/{index:03}.json"), write(self.spelling, artifact));
            artifacts.iter().enumerate().map(named).collect()
        });
        case.input = match damage.filter(|_| self.takes_syntax_faults && self.faults.is_empty()) {
            Some(seed) => {
                let (bytes, fault) = with_seed(seed, |dice| {
                    syntax::write_with_fault(self.document, dice, |node| write(freedoms, node))
                });
                self.faults.push(fault);
                // No spec says how a syntax error is to be reported.
                case.scored.clear();
                bytes
            }
            None => write(freedoms, &self.document),
        };
        conclude(case, self.faults, self.doubt)
    }
}

fn conclude(mut case: Case, mut faults: Vec<Fault>, doubt: Option<&'static str>) -> Case {
    faults.sort_by_key(Fault::is_open);
    let (expectation, name) = match (faults.first(), doubt) {
        (Some(fault), _) if fault.is_open() => (Expectation::Open, fault.name),
        (Some(fault), _) => (Expectation::Invalid, fault.name),
        (None, Some(ruling)) => (Expectation::Open, ruling.rsplit('.').next().unwrap_or(ruling)),
        (None, None) => (Expectation::Valid, "document"),
    };
    case.expectation = expectation;
    case.name = format!("{}/{name}", expectation.as_str());
    if faults.is_empty() {
        case.requirements.splice(..0, doubt.map(str::to_owned));
        case.purpose = format!(
            "Generated {}.",
            if doubt.is_some() {
                "with an open form"
            } else {
                "to be valid"
            }
        );
        return case;
    }
    if doubt.is_some() || faults.iter().any(Fault::is_open) {
        // Others may stop at the open point, or pass it, so their reports cannot be foretold.
        case.scored.clear();
    }
    let names: Vec<_> = faults.iter().map(|fault| fault.name).collect();
    case.purpose = format!("Generated with: {}.", names.join(", "));
    let further = std::mem::take(&mut case.requirements);
    for id in faults
        .iter()
        .map(|fault| fault.requirement)
        .chain(further.iter().skip(1).map(String::as_str))
    {
        if !case.requirements.iter().any(|cited| cited == id) {
            case.requirements.push(id.to_owned());
        }
    }
    for fault in faults {
        case.errors.push(ExpectedError::new(
            fault.requirement,
            fault.category.as_str(),
            fault.path,
        ));
    }
    case.operations.truncate(1);
    (case.then, case.output, case.may_reject) = (None, None, false);
    case
}

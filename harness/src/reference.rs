//! The reference implementations, answering as any other does.

use std::sync::LazyLock;

use rayon::prelude::*;
use wirecheck_reference::{Checked, Diagnostic, Options, Refusal, Setup, find_spec, specs};
use wirecheck_reports::{Answer, Identity, ReportedError, Status};

use crate::implementation::{Implementation, Request, without_unwinding};

static IDENTITY: LazyLock<Identity> = LazyLock::new(|| {
    let mut identity = Identity::new("wirecheck-reference", env!("CARGO_PKG_VERSION"));
    for info in specs().map(|spec| spec.info()) {
        let options = info.switches.iter().filter(|switch| !info.features.contains(switch));
        let claims = info.operations.iter().chain(info.features).chain(options);
        identity
            .supports
            .insert(info.id(), claims.map(|&claim| claim.to_owned()).collect());
    }
    identity
});

#[derive(Clone)]
pub(crate) struct Reference {
    options: Options,
}

impl Reference {
    pub(crate) fn new(options: Options) -> Self {
        Self { options }
    }

    /// Runs one request. A schema or catalog that is itself invalid rejects every document.
    pub(crate) fn check(&self, request: &Request<'_>) -> Result<Checked<String>, Refusal> {
        let spec = find_spec(request.spec)
            .ok_or_else(|| Refusal::Unsupported(format!("there is no spec {:?}", request.spec)))?;
        let mut setup = Setup::default();
        setup.options = self.options.clone();
        setup.schema = request.schema.cloned();
        setup.kind = request.kind.map(str::to_owned);
        setup.catalog = request.catalog.map(<[_]>::to_vec);
        setup.switches = request.options.to_vec();
        match spec.prepare(&setup) {
            Ok(checker) => checker.run(request.operation, request.input),
            Err(Refusal::Setup { name, mut report }) => {
                for error in &mut report.errors {
                    error.source.get_or_insert_with(|| name.clone());
                }
                Ok((*report).into())
            }
            Err(refusal) => Err(refusal),
        }
    }

    pub(crate) fn answer_one(&self, request: &Request<'_>) -> Answer {
        without_unwinding(|| match self.check(request) {
            Ok(checked) => answer_of(checked),
            Err(refusal) => Answer::explained(Status::Unsupported, refusal.to_string()),
        })
    }
}

fn answer_of(checked: Checked<String>) -> Answer {
    let mut report = checked.report;
    // A path in a reply points into the request's document, so errors in other files go only when alone.
    if report.errors.iter().any(|error| error.source.is_none()) {
        report.errors.retain(|error| error.source.is_none());
    }
    let mut answer = if report.is_valid() {
        Answer::accepted()
    } else {
        Answer::rejected(report.errors.into_iter().map(reported))
    };
    answer.text = checked.value;
    answer.warnings = report.warnings.into_iter().map(reported).collect();
    answer
}

fn reported(diagnostic: Diagnostic) -> ReportedError {
    let message = match diagnostic.source {
        Some(source) => format!("{} (in {source})", diagnostic.message),
        None => diagnostic.message,
    };
    let mut error = ReportedError::new(
        diagnostic.category.as_str(),
        diagnostic.path,
        diagnostic.production,
        message,
    );
    error.requirement = Some(diagnostic.requirement.to_owned());
    error
}

impl Implementation for Reference {
    fn identity(&self) -> &Identity {
        &IDENTITY
    }

    fn answer(&mut self, requests: &[Request<'_>]) -> Vec<Answer> {
        requests
            .par_iter()
            .with_min_len(16)
            .map(|request| self.answer_one(request))
            .collect()
    }
}

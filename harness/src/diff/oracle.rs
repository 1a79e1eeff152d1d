//! What should become of a document: by its generator's word, checked against the reference, or else by
//! the reference's word alone.

use std::collections::HashMap;

use rayon::prelude::*;
use wirecheck_generators::{Generator, open_if_beyond_limits};
use wirecheck_reference::{Diagnostic, Options, Refusal};
use wirecheck_reports::{Check, Status};
use wirecheck_suites::{Case, ErrorPart, Expectation, ExpectedError, Level, Suite};

use crate::implementation::{Implementation, Request};
use crate::judge::{Exchange, Judge, Standard};
use crate::reference::Reference;

/// Where a document came from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Origin {
    Generated {
        seed: u64,
        index: u64,
    },
    File(String),
    /// It was written by this peer, or by the reference.
    Output(Option<usize>),
}

pub(crate) struct Subject {
    pub(crate) case: Case,
    pub(crate) origin: Origin,
}

/// A stretch of the stream that the reference has seen.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) subjects: Vec<Subject>,
    /// Cases on which the generator and the reference disagree. Nobody else is judged on them.
    pub(super) disputed: Vec<(Subject, Vec<Check>)>,
    /// What the reference wrote, for others to read.
    pub(super) relayed: Vec<Subject>,
}

pub(crate) struct Oracle {
    pub(crate) suite: Suite,
    pub(super) generator: Option<Generator>,
    reference: Reference,
    id: String,
    /// For each requirement, the parts of its errors that all of its fixtures hold others to.
    scored: HashMap<String, Vec<ErrorPart>>,
}

impl Oracle {
    pub(crate) fn new(suite: Suite, options: Options) -> Self {
        let mut scored: HashMap<_, Vec<_>> = HashMap::new();
        for case in suite
            .cases
            .iter()
            .filter(|case| case.expectation == Expectation::Invalid)
        {
            if let Some(id) = case.requirements.first() {
                let parts = scored
                    .entry(id.clone())
                    .or_insert_with(|| vec![ErrorPart::Category, ErrorPart::Path]);
                parts.retain(|part| case.scored.contains(part));
            }
        }
        Self {
            generator: Generator::new(suite.spec),
            reference: Reference::new(options),
            id: suite.spec.info().id(),
            scored,
            suite,
        }
    }

    /// Generates these cases of a seed's stream. With `relaying`, the reference's outputs become cases too.
    pub(crate) fn generated(&self, seed: u64, indexes: &[u64], relaying: bool) -> Batch {
        let mut batch = Batch::default();
        let Some(generator) = self.generator else { return batch };
        let prepare = |&index: &u64| {
            let case = generator.seeded(seed, index);
            let (exchanges, checks) = self.hold_to(&case);
            let dispute = super::symptom::dispute(&case, &checks).map(|_| checks);
            // The reference's outputs are all alike in spelling, so a sample of them is enough.
            let relayed = if relaying && dispute.is_none() && index % 8 == 0 {
                self.relay(&case, &exchanges, None)
            } else {
                Vec::new()
            };
            (
                Subject {
                    case,
                    origin: Origin::Generated { seed, index },
                },
                dispute,
                relayed,
            )
        };
        for (subject, dispute, relayed) in indexes.par_iter().map(prepare).collect::<Vec<_>>() {
            batch.relayed.extend(relayed);
            match dispute {
                Some(checks) => batch.disputed.push((subject, checks)),
                None => batch.subjects.push(subject),
            }
        }
        batch
    }

    /// Runs the reference on `case`, to the standard of our own tests.
    pub(super) fn hold_to(&self, case: &Case) -> (Vec<Option<Exchange>>, Vec<Check>) {
        let judge = Judge {
            spec: self.suite.spec,
            standard: Standard::Exact(&self.suite.catalogue),
        };
        let mut reference = self.reference.clone();
        let exchanges = judge.ask(&mut reference, &[case]).pop().unwrap_or_default();
        let checks = judge.checks(reference.identity(), case, &exchanges);
        (exchanges, checks)
    }

    /// The cases of a user's own document: `validate`, and `encode` if that has an output to compare.
    pub(crate) fn adopt(&self, name: &str, mut case: Case) -> Result<Vec<Subject>, Refusal> {
        case.purpose = "A document on which implementations disagree.".to_owned();
        let validated = self.classify(&case)?;
        case.operations = vec!["encode".to_owned()];
        let encoded = self.classify(&case).ok().filter(|case| case.errors.is_empty());
        Ok([validated]
            .into_iter()
            .chain(encoded)
            .map(|case| Subject {
                case,
                origin: Origin::File(name.to_owned()),
            })
            .collect())
    }

    /// Each document that `author` wrote in these exchanges, as a case for whoever reads it.
    pub(super) fn relay(&self, case: &Case, exchanges: &[Option<Exchange>], author: Option<usize>) -> Vec<Subject> {
        let wrote = case
            .operations
            .iter()
            .zip(exchanges)
            .filter(|(operation, _)| *operation == "encode" || case.then.is_some());
        let answers = wrote.filter_map(|(_, exchange)| Some(&exchange.as_ref()?.first));
        let texts = answers
            .filter(|answer| answer.status == Status::Accepted)
            .filter_map(|answer| answer.text.as_deref());
        let read = |text: &str| {
            let mut next = Case::new(Expectation::Valid, "", text.into());
            (next.schema, next.catalog) = (case.schema.clone(), case.catalog.clone());
            next.operations = case.then.clone().map_or(next.operations, |then| vec![then]);
            next.requirements = self.decided(case);
            next.purpose = "What one implementation wrote, for another to read.".to_owned();
            Some(Subject {
                case: self.classify(&next).ok()?,
                origin: Origin::Output(author),
            })
        };
        texts
            .filter(|_| case.expectation == Expectation::Valid)
            .filter_map(read)
            .collect()
    }

    /// `template` with the verdict, errors and output that the reference gives for its first operation.
    pub(super) fn classify(&self, template: &Case) -> Result<Case, Refusal> {
        let mut case = template.clone();
        case.operations.truncate(1);
        let operation = template.operations.first().map_or("validate", String::as_str);
        let checked = self.reference.check(&Request::new(&self.id, operation, template))?;
        let report = checked.report;
        let own: Vec<_> = report.errors.iter().filter(|error| error.source.is_none()).collect();
        if own.is_empty() && !report.is_valid() {
            return Err(Refusal::Unsupported(format!(
                "its schema or catalog is invalid: {report}"
            )));
        }
        let mut cited: Vec<_> = own
            .iter()
            .copied()
            .chain(report.warnings.iter().filter(|warning| warning.is_open()))
            .collect();
        cited.sort_by_key(|diagnostic| diagnostic.is_open());
        case.expectation = match cited.first() {
            None => Expectation::Valid,
            Some(first) if first.is_open() => Expectation::Open,
            Some(_) => Expectation::Invalid,
        };
        case.name = format!("{}/document", case.expectation.as_str());
        case.errors = own
            .iter()
            .map(|error| ExpectedError::new(error.requirement, error.category.as_str(), &error.path))
            .collect();
        case.warnings.clear();
        // Where the reference has a warning, a stricter reader may have an error.
        case.may_reject = case.expectation == Expectation::Valid && !report.warnings.is_empty();
        case.output = checked.value.filter(|_| case.then.is_none()).map(String::into_bytes);
        case.requirements = if cited.is_empty() {
            self.decided(template)
        } else {
            distinct_ids(&cited)
        };
        if case.expectation == Expectation::Invalid {
            let levels = case
                .requirements
                .iter()
                .filter_map(|id| self.suite.catalogue.requirement(id));
            case.level = levels.map(|requirement| requirement.level).min().unwrap_or(Level::Must);
            let fixed = |part: &ErrorPart| {
                case.requirements
                    .iter()
                    .all(|id| self.scored.get(id).is_some_and(|parts| parts.contains(part)))
            };
            case.scored.retain(|part| report.omitted == 0 && fixed(part));
        }
        open_if_beyond_limits(&mut case);
        Ok(case)
    }

    /// The requirements that `case` cites, without its rulings.
    fn decided(&self, case: &Case) -> Vec<String> {
        case.requirements
            .iter()
            .filter(|id| self.suite.catalogue.requirement(id).is_some())
            .cloned()
            .collect()
    }
}

fn distinct_ids(diagnostics: &[&Diagnostic]) -> Vec<String> {
    let mut ids: Vec<String> = Vec::new();
    for diagnostic in diagnostics {
        if !ids.iter().any(|id| id == diagnostic.requirement) {
            ids.push(diagnostic.requirement.to_owned());
        }
    }
    ids
}

//! Decides the right answer to a document. A generated case states its own, which is checked against the reference.
//! For any other document the reference decides.

use std::collections::HashMap;

use rayon::prelude::*;
use wirecheck_generators::{Generator, allow_for_reader_limits};
use wirecheck_model::{
    Acceptance, Case, Citation, ErrorPart, Expectation, Expected, ExpectedError, Level, Operation, Question, Rejection,
    Suite,
};
use wirecheck_reference::{Diagnostic, Options, Refusal, Report, Spec};
use wirecheck_reports::{Check, Status};
use wirecheck_suites::{Broken, built_in_suite};

use super::fairness::{allow_either_verdict, relax_for_mutant};
use super::participant::Participant;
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
    /// A mutant of the case with this name.
    Mutant {
        seed: u64,
        index: u64,
        parent: String,
    },
    File(String),
    /// This participant wrote it.
    Output(Participant),
}

pub(crate) struct Sample {
    pub(crate) case: Case,
    pub(crate) origin: Origin,
}

/// Some cases of the stream, after the reference has answered them.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) samples: Vec<Sample>,
    /// Cases on which the generator and the reference disagree. Nobody else is judged on them.
    pub(super) disputed: Vec<(Sample, Vec<Check>)>,
    /// What the reference wrote, for others to read.
    pub(super) relayed: Vec<Sample>,
}

pub(crate) struct Oracle {
    pub(crate) spec: &'static dyn Spec,
    pub(crate) suite: Suite,
    pub(super) generator: Option<Generator>,
    /// Whether the documents are mutants, which nobody has kept clear of the points that the spec leaves open.
    pub(crate) is_mutating: bool,
    pub(super) reference: Reference,
    id: String,
    /// For each requirement, the parts of its errors that all of its fixtures hold others to.
    scored: HashMap<String, Vec<ErrorPart>>,
}

impl Oracle {
    pub(crate) fn new(spec: &'static dyn Spec, options: Options) -> Result<Self, Broken> {
        let suite = built_in_suite(spec)?;
        let mut scored: HashMap<_, Vec<_>> = HashMap::new();
        for case in suite
            .cases
            .iter()
            .filter(|case| case.expectation() == Expectation::Invalid)
        {
            if let Some(id) = case.cited_ids().next() {
                let parts = scored
                    .entry(id.to_owned())
                    .or_insert_with(|| vec![ErrorPart::Category, ErrorPart::Path]);
                parts.retain(|part| case.scored().contains(part));
            }
        }
        let (generator, reference) = (Generator::new(spec), Reference::new(options));
        Ok(Self {
            spec,
            generator,
            is_mutating: false,
            reference,
            id: suite.spec.id(),
            scored,
            suite,
        })
    }

    /// Generates these cases of a seed's stream. With `relaying`, the reference's outputs become cases too.
    pub(crate) fn generated(&self, seed: u64, indexes: &[u64], relaying: bool) -> Batch {
        let mut batch = Batch::default();
        let Some(generator) = self.generator else { return batch };
        let prepare = |&index: &u64| {
            let case = generator.case_at(seed, index);
            let (exchanges, checks) = self.hold_to(&case);
            let dispute = super::symptom::dispute(&case, &checks).map(|_| checks);
            // The reference's outputs are all alike in spelling, so a sample of them is enough.
            let relayed = if relaying && dispute.is_none() && index % 8 == 0 {
                self.relay(&case, &exchanges, Participant::Reference)
            } else {
                Vec::new()
            };
            (
                Sample {
                    case,
                    origin: Origin::Generated { seed, index },
                },
                dispute,
                relayed,
            )
        };
        for (sample, dispute, relayed) in indexes.par_iter().map(prepare).collect::<Vec<_>>() {
            batch.relayed.extend(relayed);
            match dispute {
                Some(checks) => batch.disputed.push((sample, checks)),
                None => batch.samples.push(sample),
            }
        }
        batch
    }

    /// Runs the reference on `case`, to the standard of our own tests.
    pub(super) fn hold_to(&self, case: &Case) -> (Vec<Option<Exchange>>, Vec<Check>) {
        let judge = Judge::new(&self.suite.spec, Standard::Exact(&self.suite.catalogue));
        let mut reference = self.reference.clone();
        let exchanges = judge.ask(&mut reference, &[case]).pop().unwrap_or_default();
        let checks = judge.checks(reference.identity(), case, &exchanges);
        (exchanges, checks)
    }

    /// The cases of a user's own document: `validate`, and `encode` if that has an output to compare.
    pub(crate) fn adopt(&self, name: &str, mut case: Case) -> Result<Vec<Sample>, Refusal> {
        case.purpose = "A document on which implementations disagree.".to_owned();
        let validated = self.classify(&case)?;
        case.operations = vec![Operation::Encode];
        let encoded = self.classify(&case).ok().filter(|case| case.acceptance().is_some());
        Ok([validated]
            .into_iter()
            .chain(encoded)
            .map(|case| Sample {
                case,
                origin: Origin::File(name.to_owned()),
            })
            .collect())
    }

    /// Each document that `author` wrote in these exchanges, as a case for whoever reads it.
    pub(super) fn relay(&self, case: &Case, exchanges: &[Option<Exchange>], author: Participant) -> Vec<Sample> {
        let wrote = case
            .operations
            .iter()
            .zip(exchanges)
            .filter(|(operation, _)| **operation == Operation::Encode || case.then().is_some());
        let answers = wrote.filter_map(|(_, exchange)| Some(&exchange.as_ref()?.first));
        let texts = answers
            .filter(|answer| answer.status == Status::Accepted)
            .filter_map(|answer| answer.text.as_deref());
        let read = |text: &str| {
            let mut question = Question::new(text.into());
            (question.schema, question.catalog) = (case.question.schema.clone(), case.question.catalog.clone());
            let mut next = Case::new(Expectation::Valid, "", question);
            next.operations = vec![case.then().cloned().unwrap_or(Operation::Validate)];
            // The output holds the same data as the input, so it keeps that case's level and feature.
            (next.level, next.feature) = (case.level, case.feature().map(str::to_owned));
            next.citations = self.decided(case);
            next.purpose = "What one implementation wrote, for another to read.".to_owned();
            let mut next = self.classify(&next).ok()?;
            next.level = next.level.max(case.level);
            if let Expected::Accept(acceptance) = &mut next.expected {
                acceptance.may_reject |= case.may_reject();
            }
            Some(Sample {
                case: next,
                origin: Origin::Output(author),
            })
        };
        texts
            .filter(|_| case.expectation() == Expectation::Valid)
            .filter_map(read)
            .collect()
    }

    /// `template` with the verdict, errors and output that the reference gives for its first operation.
    pub(super) fn classify(&self, template: &Case) -> Result<Case, Refusal> {
        let mut case = template.clone();
        case.operations.truncate(1);
        let operation = template.operations.first().unwrap_or(&Operation::Validate);
        let checked = self
            .reference
            .check(&Request::new(&self.id, operation, &template.question))?;
        let report = checked.report;
        let own: Vec<_> = report.errors.iter().filter(|error| error.source.is_none()).collect();
        if own.is_empty() && !report.is_valid() {
            return Err(Refusal::Unsupported(format!(
                "its schema or catalog is invalid: {report}"
            )));
        }
        let open_warnings = report.warnings.iter().filter(|warning| warning.is_open());
        let mut cited: Vec<_> = own.iter().copied().chain(open_warnings).collect();
        cited.sort_by_key(|diagnostic| diagnostic.is_open());
        case.is_open = cited.first().is_some_and(|first| first.is_open());
        case.citations = if cited.is_empty() {
            self.decided(template)
        } else {
            distinct(&cited)
        };
        case.reference.warnings.clear();
        if own.is_empty() {
            let mut acceptance = Acceptance::default();
            acceptance.then = template.then().cloned();
            acceptance.output = checked
                .value
                .filter(|_| acceptance.then.is_none())
                .map(String::into_bytes);
            // Where the reference has a warning, a stricter reader may have an error.
            acceptance.may_reject = !case.is_open && !report.warnings.is_empty();
            case.expected = Expected::Accept(acceptance);
        } else {
            self.reject(&mut case, &own, &report);
        }
        if self.is_mutating {
            relax_for_mutant(&mut case, &report, &self.suite.catalogue);
            if self.depends_on_optional_check(&case) {
                allow_either_verdict(&mut case);
            }
        }
        case.name = format!("{}/document", case.expectation().as_str());
        allow_for_reader_limits(&mut case);
        Ok(case)
    }

    pub(super) fn depends_on_optional_check(&self, case: &Case) -> bool {
        self.generator
            .is_some_and(|generator| generator.depends_on_optional_check(case))
    }

    /// Makes `case` one that must draw these errors, at the level and under the feature of what they cite.
    fn reject(&self, case: &mut Case, errors: &[&Diagnostic], report: &Report) {
        let expected =
            |error: &&Diagnostic| ExpectedError::new(error.requirement, error.category.as_str(), &error.path);
        let mut rejection = Rejection::new(errors.iter().map(expected).collect());
        if case.rejection().is_some() {
            rejection.scored = case.scored().to_vec();
        }
        let is_fixed = |id: &str, part| self.scored.get(id).is_some_and(|parts| parts.contains(part));
        let fixed: Vec<_> = ErrorPart::ALL
            .iter()
            .filter(|part| case.cited_ids().all(|id| is_fixed(id, part)))
            .collect();
        rejection
            .scored
            .retain(|part| report.omitted == 0 && fixed.contains(&part));

        // An implementation owes a rejection only for the requirements of the features that it claims.
        let mut features: Vec<_> = case
            .feature()
            .into_iter()
            .flat_map(|all| all.split('+'))
            .map(str::to_owned)
            .collect();
        let mut broken: Vec<_> = case
            .cited_ids()
            .filter_map(|id| self.suite.catalogue.requirement(id))
            .collect();
        broken.sort_by_key(|entry| entry.level);
        let is_owed =
            |feature: &Option<String>, features: &[String]| feature.iter().all(|name| features.contains(name));
        if !broken.iter().any(|entry| is_owed(&entry.feature, &features)) {
            features.extend(broken.first().and_then(|entry| entry.feature.clone()));
            features.sort();
            case.feature = Some(features.join("+")).filter(|all| !all.is_empty());
        }
        let (owed, others): (Vec<_>, Vec<_>) = broken.into_iter().partition(|entry| is_owed(&entry.feature, &features));
        if !others.is_empty() {
            rejection.scored.clear();
            case.citations
                .retain(|cited| others.iter().all(|entry| entry.id != cited.id()));
        }
        if !case.is_open {
            case.level = owed.first().map_or(Level::Must, |entry| entry.level);
        }
        case.expected = Expected::Reject(rejection);
    }

    /// The requirements that `case` cites, without its rulings.
    fn decided(&self, case: &Case) -> Vec<Citation> {
        case.citations
            .iter()
            .filter(|cited| !cited.is_ruling())
            .cloned()
            .collect()
    }
}

fn distinct(diagnostics: &[&Diagnostic]) -> Vec<Citation> {
    let mut citations = Vec::new();
    for citation in diagnostics
        .iter()
        .map(|diagnostic| Citation::parse(diagnostic.requirement.to_owned()))
    {
        if !citations.contains(&citation) {
            citations.push(citation);
        }
    }
    citations
}

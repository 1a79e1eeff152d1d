//! Several records, joined by implementation and by spec. Every renderer reads this.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use crate::slug::slugs;
use crate::{Aspect, CaseResult, Finding, ReportError, RequirementEntry, RulingEntry, Run, SpecCertificate, SpecRun};

/// One version of one implementation.
pub(crate) struct Subject<'r> {
    pub(crate) name: &'r str,
    pub(crate) version: &'r str,
    pub(crate) slug: String,
    pub(crate) runs: Vec<&'r Run>,
}

/// One edition of a spec under the built-in suite, or under one other suite.
pub(crate) struct Edition<'r> {
    /// Its latest run, which supplies the catalogue.
    pub(crate) spec: &'r SpecRun,
    pub(crate) slug: String,
}

/// What one run found for one edition.
pub(crate) struct Part<'r> {
    pub(crate) subject: Rc<Subject<'r>>,
    pub(crate) edition: Rc<Edition<'r>>,
    pub(crate) run: &'r Run,
    pub(crate) spec: &'r SpecRun,
    pub(crate) certificate: SpecCertificate,
    requirements: HashMap<&'r str, &'r RequirementEntry>,
    rulings: HashMap<&'r str, &'r RulingEntry>,
}

pub(crate) struct Results<'r> {
    /// In the order of their first specs, and with the widest first.
    pub(crate) subjects: Vec<Rc<Subject<'r>>>,
    pub(crate) editions: Vec<Rc<Edition<'r>>>,
    /// The runs of suites: at most one for a subject and an edition, in the order of those.
    pub(crate) scores: Vec<Part<'r>>,
    /// The differential runs.
    pub(crate) searches: Vec<Part<'r>>,
}

/// What tells editions apart: the id and, for a suite that is not built in, its digest.
fn edition_key(spec: &SpecRun) -> (&str, Option<&str>) {
    (&spec.id, (!spec.built_in).then_some(&spec.digest))
}

fn editions<'r>(runs: &[&'r Run]) -> Vec<Rc<Edition<'r>>> {
    let mut found = BTreeMap::new();
    for (position, (run, spec)) in runs
        .iter()
        .flat_map(|run| run.specs.iter().map(move |spec| (run, spec)))
        .enumerate()
    {
        let rank = (spec.is_scored(), run.start());
        let (_, best, latest) = found.entry(edition_key(spec)).or_insert((position, rank, spec));
        if rank > *best {
            (*best, *latest) = (rank, spec);
        }
    }
    let mut found: Vec<_> = found.into_values().collect();
    found.sort_by_key(|(position, _, spec)| (!spec.built_in, *position));
    let name = |spec: &SpecRun| {
        if spec.built_in {
            spec.id.clone()
        } else {
            format!("custom {}", spec.id)
        }
    };
    let names: Vec<_> = found.iter().map(|(_, _, spec)| (name(spec), &*spec.digest)).collect();
    let slugs = slugs(
        &names
            .iter()
            .map(|(name, digest)| (&**name, *digest))
            .collect::<Vec<_>>(),
    );
    found
        .into_iter()
        .zip(slugs)
        .map(|((_, _, spec), slug)| Rc::new(Edition { spec, slug }))
        .collect()
}

fn subjects<'r>(runs: &[&'r Run]) -> Vec<Rc<Subject<'r>>> {
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for &run in runs {
        found
            .entry((&*run.implementation.name, &*run.implementation.version))
            .or_default()
            .push(run);
    }
    let slugs = slugs(&found.keys().copied().collect::<Vec<_>>());
    let subject = |(((name, version), runs), slug)| {
        Rc::new(Subject {
            name,
            version,
            slug,
            runs,
        })
    };
    found.into_iter().zip(slugs).map(subject).collect()
}

impl<'r> Results<'r> {
    /// The result does not depend on the order of `records`.
    pub(crate) fn join(records: &'r [(String, Run)]) -> Result<Self, ReportError> {
        refuse_repeats(records)?;
        let mut runs: Vec<_> = records.iter().map(|(_, run)| run).collect();
        runs.sort_by_key(|run| {
            let who = (&run.implementation.name, &run.implementation.version);
            (
                Reverse(run.specs.len()),
                run.specs.first().map(edition_key),
                who,
                run.seed,
                &run.started,
            )
        });
        let (editions, mut subjects) = (editions(&runs), subjects(&runs));
        let columns: HashMap<_, _> = editions
            .iter()
            .enumerate()
            .map(|(column, edition)| (edition_key(edition.spec), (column, edition)))
            .collect();
        let placed = |subject: &Subject<'r>| {
            let specs = subject
                .runs
                .iter()
                .flat_map(|&run| run.specs.iter().map(move |spec| (run, spec)));
            let mut placed: Vec<_> = specs
                .filter_map(|(run, spec)| Some((*columns.get(&edition_key(spec))?, run, spec)))
                .collect();
            placed.sort_by_key(|((column, _), ..)| *column);
            placed
        };
        subjects.sort_by_cached_key(|subject| {
            let scored = placed(subject).into_iter().filter(|(_, _, spec)| spec.is_scored());
            let columns: Vec<_> = scored.map(|((column, _), ..)| column).collect();
            (
                !subject.is_reference(),
                columns.first().copied().unwrap_or(usize::MAX),
                Reverse(columns.len()),
            )
        });
        let parts = subjects.iter().flat_map(|subject| {
            placed(subject).into_iter().map(|((_, edition), run, spec)| Part {
                subject: Rc::clone(subject),
                edition: Rc::clone(edition),
                run,
                spec,
                certificate: SpecCertificate::of(&run.implementation, spec),
                requirements: spec.requirements.iter().map(|entry| (&*entry.id, entry)).collect(),
                rulings: spec.rulings.iter().map(|entry| (&*entry.id, entry)).collect(),
            })
        });
        let (scores, searches) = parts.partition(|part| part.spec.is_scored());
        Ok(Self {
            subjects,
            editions,
            scores,
            searches,
        })
    }

    pub(crate) fn scores_of<'a>(&'a self, subject: &'a Subject<'_>) -> impl Iterator<Item = &'a Part<'r>> + Clone {
        self.scores.iter().filter(|part| part.subject.slug == subject.slug)
    }

    pub(crate) fn scores_on<'a>(&'a self, edition: &'a Edition<'_>) -> impl Iterator<Item = &'a Part<'r>> + Clone {
        self.scores.iter().filter(|part| part.edition.slug == edition.slug)
    }

    /// The editions that have a score.
    pub(crate) fn columns(&self) -> Vec<&Edition<'r>> {
        self.editions
            .iter()
            .map(Rc::as_ref)
            .filter(|edition| edition.spec.is_scored())
            .collect()
    }

    /// Each subject that has a score, with its cell for each of [`columns`](Self::columns).
    pub(crate) fn matrix(&self) -> impl Iterator<Item = (&Subject<'r>, Vec<Option<&Part<'r>>>)> {
        let columns = self.columns();
        self.scores
            .chunk_by(|left, right| left.subject.slug == right.subject.slug)
            .filter_map(move |row| {
                let cell = |edition: &&Edition<'_>| row.iter().find(|part| part.edition.slug == edition.slug);
                Some((&*row.first()?.subject, columns.iter().map(cell).collect()))
            })
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = (&Part<'r>, &'r Finding)> {
        self.searches
            .iter()
            .flat_map(|part| part.spec.findings.iter().map(move |finding| (part, finding)))
    }

    /// Whom a finding is about. It gives only a name, so of two versions that its run did not state, neither.
    pub(crate) fn subject_of<'a>(&'a self, part: &'a Part<'r>, finding: &Finding) -> Option<&'a Subject<'r>> {
        if part.subject.name == finding.implementation {
            return Some(&part.subject);
        }
        let mut named = self
            .subjects
            .iter()
            .filter(|subject| subject.name == finding.implementation);
        named.next().filter(|_| named.next().is_none()).map(Rc::as_ref)
    }
}

fn refuse_repeats(records: &[(String, Run)]) -> Result<(), ReportError> {
    let mut seen = HashMap::new();
    for (name, run) in records {
        let who = (&run.implementation.name, &run.implementation.version);
        for spec in run.specs.iter().filter(|spec| spec.is_scored()) {
            if let Some(first) = seen.insert((who, edition_key(spec)), name) {
                return Err(ReportError::Repeated {
                    first: first.clone(),
                    second: name.clone(),
                    implementation: format!("{} {}", who.0, who.1),
                    spec: spec.id.clone(),
                });
            }
        }
    }
    Ok(())
}

impl Subject<'_> {
    /// Its name and version.
    pub(crate) fn label(&self) -> String {
        format!("{} {}", self.name, self.version).trim_end().to_owned()
    }

    /// Whether it ran inside wirecheck. Anyone can take the reference's name.
    pub(crate) fn is_reference(&self) -> bool {
        self.runs.iter().all(|run| run.command.is_empty())
    }
}

impl Edition<'_> {
    /// Its id, marked if the suite is not the built-in one.
    pub(crate) fn label(&self) -> String {
        format!(
            "{}{}",
            self.spec.id,
            if self.spec.built_in { "" } else { " (custom suite)" }
        )
    }
}

impl<'r> Part<'r> {
    pub(crate) fn requirement(&self, id: &str) -> Option<&'r RequirementEntry> {
        self.requirements.get(id).copied()
    }

    /// The section and text of the requirement or ruling with this id.
    pub(crate) fn summary(&self, id: &str) -> Option<(&'r str, &'r str)> {
        let requirement = self.requirement(id).map(|entry| (&*entry.section, &*entry.summary));
        requirement.or_else(|| self.rulings.get(id).map(|entry| (&*entry.section, &*entry.ruling)))
    }

    /// The cases that failed or were skipped, by main requirement. Those with most wrong verdicts come first.
    pub(crate) fn faults(&self) -> Vec<(&'r str, Vec<&'r CaseResult>)> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for case in self.spec.cases.iter().filter(|case| case.faults().next().is_some()) {
            groups.entry(case.main_requirement()).or_default().push(case);
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups
            .iter_mut()
            .for_each(|(_, cases)| cases.sort_by_key(|case| !case.fails(Aspect::Verdict)));
        let wrong = |cases: &[&CaseResult]| cases.iter().filter(|case| case.fails(Aspect::Verdict)).count();
        groups.sort_by_cached_key(|(_, cases)| Reverse((wrong(cases), cases.len())));
        groups
    }

    /// What a reader must know before trusting the scores, a sentence each.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let (run, spec) = (self.run, self.spec);
        let caveats = [
            run.implementation.note.clone(),
            (!spec.built_in && !spec.own_format)
                .then(|| "This is not the built-in suite, so the result certifies nothing.".to_owned()),
            self.is_outdated()
                .then(|| "A later run in this report used another version of the suite.".to_owned()),
            (!run.filters.is_empty()).then(|| format!("Cases were selected with {}.", crate::shell_line(&run.filters))),
            run.shard
                .map(|shard| format!("This is shard {} of {} alone.", shard.index, shard.count)),
            run.incomplete
                .as_ref()
                .map(|reason| format!("The run stopped early: {reason}")),
        ];
        let reservations = self.certificate.reservations.iter().map(ToString::to_string);
        let instabilities = run
            .instabilities
            .iter()
            .map(|instability| format!("Unstable: {instability}"));
        caveats
            .into_iter()
            .flatten()
            .chain(reservations)
            .chain(instabilities)
            .collect()
    }

    /// Whether a later run of its edition was asked other questions.
    pub(crate) fn is_outdated(&self) -> bool {
        self.spec.is_scored() && self.spec.digest != self.edition.spec.digest
    }
}

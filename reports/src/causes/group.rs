//! Puts failures with equal clues together, and then joins the groups that probably have one cause too.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use wirecheck_model::Level;

use super::clue::{Clue, Symptom};
use super::failure::Failure;
use super::gist::gist;
use crate::{FindingKind, Outcome, RequirementEntry, SpecRun};

/// A rule with fewer failures than this is listed with its neighbours, if enough of them have few too.
const FEW_FAILURES: usize = 6;
/// How many such rules of one chapter it takes.
const NEIGHBOURS: usize = 3;
/// Fewer groups of one symptom than this are a short list already, and are not joined to make it shorter.
const SCATTERED: usize = 6;
/// The same for findings, each of which stands for many cases.
const SCATTERED_FINDINGS: usize = 20;
/// In a differential run, a rule has few failures if fewer than one in so many cases broke it.
const RARE: u64 = 100;

/// How a check failed. Failures that differ in this never have one cause.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Manner<'a> {
    pub(super) level: Level,
    pub(super) outcome: Outcome,
    pub(super) symptom: Symptom<'a>,
    /// How a process was lost, such as by which signal. It is only compared, never read.
    pub(super) ending: Option<String>,
    /// For a finding: whose fault it is, and whom it is about.
    pub(super) blame: Option<(FindingKind, &'a str)>,
}

pub(super) struct Key<'a> {
    pub(super) manner: Manner<'a>,
    pub(super) clue: Clue<'a>,
}

type Groups<'a> = BTreeMap<Clue<'a>, Vec<Failure<'a>>>;

pub(super) fn groups<'a>(
    spec: &'a SpecRun,
    failures: impl Iterator<Item = Failure<'a>>,
) -> Vec<(Key<'a>, Vec<Failure<'a>>)> {
    let mut manners = BTreeMap::<_, Groups<'_>>::new();
    for failure in failures {
        let manner = Manner {
            level: failure.case.level,
            outcome: failure.check.outcome,
            symptom: Symptom::of(failure.check),
            ending: match failure.check.outcome {
                Outcome::Crashed => failure.ending().map(str::to_owned),
                Outcome::Garbled => failure.ending().map(gist),
                _ => None,
            },
            blame: failure.finding.map(|finding| (finding.kind, &*finding.implementation)),
        };
        let clue = Clue::of(&failure, &manner.symptom);
        manners
            .entry(manner)
            .or_default()
            .entry(clue)
            .or_default()
            .push(failure);
    }
    let mut all = Vec::new();
    for (manner, mut groups) in manners {
        if is_everywhere(spec, &manner, &groups) {
            groups = joined(groups, 1, |_, _| Some(Clue::Everywhere));
        } else if manner.outcome != Outcome::Open {
            // A generated valid document is about no rule in particular.
            if manner.outcome == Outcome::WronglyRejected && spec.is_scored() {
                groups = joined(groups, 2, |_, failures| only_rule(failures).map(Clue::Rule));
            }
            groups = joined(groups, 2, |clue, failures| {
                let entry =
                    rule_of(spec, clue).filter(|entry| spec.is_scored() && is_never_checked(entry, failures))?;
                let has_schema = failures[0]
                    .case
                    .evidence
                    .as_ref()
                    .is_some_and(|evidence| evidence.schema.is_some());
                Some(Clue::Section {
                    section: first_section(&entry.section)?,
                    has_schema,
                })
            });
            let is_scattered = match spec.is_scored() {
                true => groups.len() >= SCATTERED,
                false => groups.len() >= SCATTERED_FINDINGS && manner.outcome == Outcome::WronglyAccepted,
            };
            if is_scattered {
                groups = gathered(spec, groups);
            }
        }
        let keyed = |(clue, failures)| {
            (
                Key {
                    manner: manner.clone(),
                    clue,
                },
                failures,
            )
        };
        all.extend(groups.into_iter().map(keyed));
    }
    all
}

/// Gathers the small groups by chapter, and then those that are left over, so that a long tail takes a few lines.
fn gathered<'a>(spec: &'a SpecRun, groups: Groups<'a>) -> Groups<'a> {
    let few = (spec.tried.unwrap_or_default() / RARE).max(FEW_FAILURES as u64);
    let is_small = |clue: &Clue<'_>, failures: &[Failure<'_>]| match clue {
        Clue::Rule(_) | Clue::Section { .. } => Failure::count_cases(failures) < few,
        // A message that comes twice points to one line of code, which is worth a line of ours.
        Clue::Said(_) => failures.len() == 1 && !failures[0].rule().is_empty(),
        _ => false,
    };
    let by_chapter = joined(groups, NEIGHBOURS, |clue, failures| {
        let entry = spec
            .requirement(failures[0].rule())
            .filter(|_| is_small(clue, failures))?;
        chapter(first_section(&entry.section)?).map(Clue::Chapter)
    });
    joined(by_chapter, NEIGHBOURS, |clue, failures| {
        is_small(clue, failures).then_some(Clue::Elsewhere)
    })
}

/// Joins the groups to which `wider` gives the same clue, where there are at least `least` of them.
fn joined<'a>(
    groups: Groups<'a>,
    least: usize,
    wider: impl Fn(&Clue<'a>, &[Failure<'a>]) -> Option<Clue<'a>>,
) -> Groups<'a> {
    let mut sharers = BTreeMap::<_, usize>::new();
    for clue in groups.iter().filter_map(|(clue, failures)| wider(clue, failures)) {
        *sharers.entry(clue).or_default() += 1;
    }
    let mut joined = Groups::new();
    for (clue, failures) in groups {
        let shared = wider(&clue, &failures).filter(|clue| sharers[clue] >= least);
        joined.entry(shared.unwrap_or(clue)).or_default().extend(failures);
    }
    joined
}

/// Whether so many of the checks that could fail in this manner do, that the rules cannot be what matters.
fn is_everywhere(spec: &SpecRun, manner: &Manner<'_>, groups: &Groups<'_>) -> bool {
    // Many error reports are right by luck, such as those at the root when paths are spelled wrongly.
    let percent = match manner.outcome {
        Outcome::WrongErrors => 50,
        Outcome::WronglyAccepted | Outcome::WronglyRejected | Outcome::WrongOutput => 90,
        _ => return false,
    };
    let failures: Vec<_> = groups.values().flatten().collect();
    groups.len() >= SCATTERED && spec.is_scored() && failures.len() * 100 >= alike(spec, failures[0]) * percent
}

/// Whether most of the cases that could fail in this way do, and they are more than a few.
pub(super) fn is_sweeping(spec: &SpecRun, failures: &[Failure<'_>]) -> bool {
    spec.is_scored() && failures.len() >= FEW_FAILURES && failures.len() * 2 > alike(spec, &failures[0])
}

/// How many cases of the run could have failed as `failure` did.
pub(super) fn alike(spec: &SpecRun, failure: &Failure<'_>) -> usize {
    let (model, wanted) = (failure.case, failure.check);
    let cases = spec.cases.iter();
    let cases = cases.filter(|case| case.expectation == model.expectation && case.level == model.level);
    let judged = cases.filter(|case| {
        let mut checks = case
            .checks
            .iter()
            .filter(|check| check.fails() || check.outcome == Outcome::Passed);
        checks.any(|check| {
            check.aspect == wanted.aspect
                && (wanted.outcome != Outcome::WrongOutput || check.operation == wanted.operation)
        })
    });
    judged.count()
}

/// The rules that these failures are about, the one with the most first.
pub(super) fn rules<'a>(failures: &[Failure<'a>]) -> Vec<&'a str> {
    let mut counts = BTreeMap::<_, usize>::new();
    for rule in failures.iter().map(Failure::rule).filter(|rule| !rule.is_empty()) {
        *counts.entry(rule).or_default() += 1;
    }
    let mut rules: Vec<_> = counts.keys().copied().collect();
    rules.sort_by_key(|rule| Reverse(counts[rule]));
    rules
}

fn only_rule<'a>(failures: &[Failure<'a>]) -> Option<&'a str> {
    match rules(failures)[..] {
        [rule] => Some(rule),
        _ => None,
    }
}

fn rule_of<'a>(spec: &'a SpecRun, clue: &Clue<'_>) -> Option<&'a RequirementEntry> {
    match clue {
        Clue::Rule(id) => spec.requirement(id),
        _ => None,
    }
}

/// Whether every invalid case of a rule is accepted. Such rules of one section are likely one missing piece of code.
fn is_never_checked(entry: &RequirementEntry, failures: &[Failure<'_>]) -> bool {
    failures[0].check.outcome == Outcome::WronglyAccepted && failures.len() >= entry.cases.invalid as usize
}

fn first_section(sections: &str) -> Option<&str> {
    sections
        .split(',')
        .next()
        .map(str::trim)
        .filter(|section| !section.is_empty())
}

/// The first two levels of a section's number: `§3.10` for `§3.10.2.1`.
fn chapter(section: &str) -> Option<&str> {
    let end = section.match_indices('.').nth(1).map_or(section.len(), |(at, _)| at);
    section
        .ends_with(|last: char| last.is_ascii_digit())
        .then(|| &section[..end])
}

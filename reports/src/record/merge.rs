//! Joins the shards of a run into the record that one machine would have written.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::{Finding, Run, Shard, SpecRun};

/// Why records are not the shards of one run.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// No record was given.
    #[error("there are no shards to merge")]
    Empty,
    /// The record at this position in the list is a whole run.
    #[error("record {} was not run with --shard", .0 + 1)]
    NotAShard(usize),
    /// Two records are the same shard.
    #[error("shard {}/{} is given twice", .0.index, .0.count)]
    Repeated(Shard),
    /// This is the first of the shards that are not there.
    #[error("shard {}/{} is missing", .0.index, .0.count)]
    Missing(Shard),
    /// Two shards are of different runs.
    #[error("shards {}/{} and {}/{} differ in their {what}", first.index, first.count, other.index, other.count)]
    #[allow(missing_docs)]
    Mismatched {
        first: Shard,
        other: Shard,
        what: &'static str,
    },
    /// The shards have a case in common.
    #[error("the shards overlap: {0}")]
    Overlap(String),
}

impl Run {
    /// The whole run, from every one of its shards in any order.
    pub fn merge(shards: impl IntoIterator<Item = Run>) -> Result<Run, MergeError> {
        let numbered = shards.into_iter().enumerate();
        let mut shards = numbered
            .map(|(position, run)| Ok((run.shard.ok_or(MergeError::NotAShard(position))?, run)))
            .collect::<Result<Vec<_>, _>>()?;
        shards.sort_by_key(|(shard, _)| shard.index);
        let (first, model) = shards.first().ok_or(MergeError::Empty)?;
        if let Some((other, what)) = shards
            .iter()
            .find_map(|(shard, run)| Some((*shard, mismatch(model, run)?)))
        {
            return Err(MergeError::Mismatched {
                first: *first,
                other,
                what,
            });
        }
        if let Some(pair) = shards.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(MergeError::Repeated(pair[0].0));
        }
        let mut present = shards.iter().map(|(shard, _)| shard.index);
        if let Some(index) = (1..=first.count).find(|&index| present.next() != Some(index)) {
            return Err(MergeError::Missing(Shard { index, ..*first }));
        }

        let reasons = shards.iter().filter_map(|(shard, run)| {
            run.incomplete
                .as_ref()
                .map(|reason| format!("shard {}/{}: {reason}", shard.index, shard.count))
        });
        let incomplete = reasons.reduce(|all, reason| format!("{all}; {reason}"));
        let whole = shards
            .into_iter()
            .map(|(_, run)| run)
            .reduce(absorb)
            .ok_or(MergeError::Empty)?;
        let mut whole = Run {
            shard: None,
            incomplete,
            ..whole
        };
        whole.specs.iter_mut().for_each(settle);
        whole.add_instabilities([]);
        whole.check().map_err(MergeError::Overlap)?;
        Ok(whole)
    }
}

fn mismatch(left: &Run, right: &Run) -> Option<&'static str> {
    let specs = || left.specs.iter().zip(&right.specs);
    let same_kind = |(left, right): (&SpecRun, &SpecRun)| left.id == right.id && left.is_scored() == right.is_scored();
    let same_suite = |(left, right): (&SpecRun, &SpecRun)| {
        (&left.digest, left.built_in, &left.totals, &left.classes)
            == (&right.digest, right.built_in, &right.totals, &right.classes)
    };
    let agreements = [
        (
            "number of shards",
            left.shard.map(|shard| shard.count) == right.shard.map(|shard| shard.count),
        ),
        ("version of wirecheck", left.tool == right.tool),
        ("implementation", left.implementation == right.implementation),
        ("command", left.command == right.command),
        ("flags", left.flags == right.flags),
        ("filters", left.filters == right.filters),
        ("seed", left.seed == right.seed),
        ("specs", left.specs.len() == right.specs.len() && specs().all(same_kind)),
        ("suite", specs().all(same_suite)),
    ];
    agreements
        .into_iter()
        .find_map(|(what, agree)| (!agree).then_some(what))
}

fn absorb(mut whole: Run, shard: Run) -> Run {
    if shard.start() < whole.start() {
        whole.started = shard.started;
    }
    whole.milliseconds = whole.milliseconds.saturating_add(shard.milliseconds);
    whole.instabilities.extend(shard.instabilities);
    for (whole, part) in whole.specs.iter_mut().zip(shard.specs) {
        whole.tried = whole
            .tried
            .zip(part.tried)
            .map(|(left, right)| left.saturating_add(right));
        whole.unstable |= part.unstable;
        whole.stability_unchecked |= part.stability_unchecked;
        whole.cases.extend(part.cases);
        whole.findings.extend(part.findings);
        // A differential shard lists only the entries that its own findings cite.
        whole.requirements.extend(part.requirements);
        whole.rulings.extend(part.rulings);
    }
    whole
}

/// Leaves one of each catalogue entry, and one finding for each cause, with its smallest document.
fn settle(spec: &mut SpecRun) {
    spec.cases.sort_by(|left, right| left.name.cmp(&right.name));
    let mut seen = std::collections::HashSet::new();
    spec.requirements.retain(|entry| seen.insert(entry.id.clone()));
    spec.rulings.retain(|entry| seen.insert(entry.id.clone()));

    let size = |finding: &Finding| finding.case.evidence.as_ref().map(|evidence| evidence.input.size());
    let mut causes = BTreeMap::new();
    for finding in spec.findings.drain(..) {
        match causes.entry((finding.kind, finding.implementation.clone(), finding.case.name.clone())) {
            Entry::Vacant(entry) => _ = entry.insert(finding),
            Entry::Occupied(entry) => {
                let known = entry.into_mut();
                let hits = known.hits.saturating_add(finding.hits);
                if size(&finding) < size(known) {
                    *known = finding;
                }
                known.hits = hits;
            }
        }
    }
    spec.findings = causes.into_values().collect();
}

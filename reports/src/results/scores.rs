//! The scores that stand for a certificate in a table of implementations.
//!
//! The core of a spec is scored apart from its optional features, since implementations claim different ones.

use std::collections::BTreeMap;
use std::ops::Add;

use super::spec_result::SpecResult;
use crate::{Aspect, Row, Standing, Tally};

/// The headings of [`SpecResult::core_scores`].
pub(crate) const CORE_SCORES: [&str; 3] = ["Valid documents", "Invalid documents", "Error reports"];

/// The results on one edition.
pub(crate) struct ScoreTable<'a> {
    pub(crate) implementations: Vec<&'a SpecResult<'a>>,
    /// Those that never claimed to implement the spec.
    pub(crate) comparisons: Vec<&'a SpecResult<'a>>,
}

impl<'a> ScoreTable<'a> {
    pub(super) fn new<'r: 'a>(results: impl Iterator<Item = &'a SpecResult<'r>>) -> Self {
        let (comparisons, implementations): (Vec<_>, Vec<_>) =
            results.partition(|result| result.certificate.comparison);
        Self {
            implementations,
            comparisons,
        }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &'a SpecResult<'a>> + Clone {
        self.implementations.iter().chain(&self.comparisons).copied()
    }

    /// Whether error reports get a column. The reference's are checked in every spec, which tells a reader nothing.
    pub(crate) fn has_error_reports(&self) -> bool {
        self.all().any(|result| {
            let [.., errors] = result.core_scores();
            errors.total > 0 && (errors.passed < errors.total || !result.implementation.is_reference())
        })
    }

    /// Whether anyone claims an optional feature.
    pub(crate) fn has_features(&self) -> bool {
        self.all().any(|result| !result.feature_scores().is_empty())
    }
}

impl SpecResult<'_> {
    /// The MUST checks of the core, under the claimed operations: on valid cases, invalid ones and error reports.
    pub(crate) fn core_scores(&self) -> [Tally; 3] {
        let sum = |aspect, side: fn(&Row) -> Tally| {
            let rows = self
                .claimed_rows()
                .filter(|row| row.feature.is_none() && row.aspect == aspect);
            rows.map(side).fold(Tally::default(), Add::add)
        };
        [
            sum(Aspect::Verdict, |row| row.valid),
            sum(Aspect::Verdict, |row| row.invalid),
            sum(Aspect::Errors, |row| row.valid + row.invalid),
        ]
    }

    /// The MUST checks of each claimed feature. Cases that need two features, as `a + b`, are listed only if one fails.
    pub(crate) fn feature_scores(&self) -> Vec<(String, Tally)> {
        let mut scores = BTreeMap::<_, Tally>::new();
        for row in self.claimed_rows() {
            if let Some(feature) = &row.feature {
                let score = scores.entry((feature.contains('+'), feature)).or_default();
                *score = *score + row.valid + row.invalid;
            }
        }
        let is_telling = |is_pair: bool, score: Tally| score.total > 0 && (!is_pair || score.passed < score.total);
        (scores.into_iter())
            .filter(|&((is_pair, _), score)| is_telling(is_pair, score))
            .map(|((_, feature), score)| (feature.replace('+', " + "), score))
            .collect()
    }

    fn claimed_rows(&self) -> impl Iterator<Item = &Row> {
        (self.certificate.rows.iter()).filter(|row| row.standing() != Standing::NotClaimed)
    }
}

//! Decides a keyword that counts successful trials, such as `oneOf`, `not` or `contains`.
//!
//! A trial that rests on an open point, or that could not be made, might count or not. The keyword is certain only if
//! that makes no difference.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Fit, Selectors, Validator};
use crate::json::Value;
use crate::json_structure::model::TypeId;
use crate::sink::Rule;

/// How many trials gave each fit, but for the certain rejections.
#[derive(Default)]
pub(crate) struct Tally {
    yes: usize,
    open_yes: usize,
    unknown: usize,
    open_no: usize,
    /// The ruling behind the first that was open.
    ruling: Option<&'static str>,
}

impl Tally {
    pub(crate) fn accepted(&self) -> usize {
        self.yes + self.open_yes
    }

    pub(crate) fn certain(&self) -> usize {
        self.yes
    }

    /// Whether the number of successes is `allowed`.
    pub(crate) fn fit(&self, allowed: RangeInclusive<usize>) -> Fit {
        let holds = |least: usize, most: usize| match () {
            () if allowed.contains(&least) && allowed.contains(&most) => Some(true),
            () if most < *allowed.start() || least > *allowed.end() => Some(false),
            () => None,
        };
        let by_our_rulings = self.accepted() + self.unknown;
        match (
            holds(self.yes, by_our_rulings + self.open_no),
            holds(self.accepted(), by_our_rulings),
        ) {
            (Some(true), _) => Fit::Yes,
            (Some(false), _) => Fit::No,
            (None, Some(true)) => Fit::OpenYes,
            (None, Some(false)) => Fit::OpenNo,
            (None, None) => Fit::Unknown,
        }
    }

    /// The ruling that an open fit rests on.
    pub(crate) fn ruling(&self) -> &'static str {
        self.ruling.unwrap_or_default()
    }
}

impl<'d> Validator<'_, 'd, '_> {
    /// Tries `value` against the type `id`, and counts the outcome.
    pub(crate) fn count(
        &mut self,
        tally: &mut Tally,
        value: Value<'d>,
        id: TypeId,
        selectors: Option<&Selectors<'_>>,
    ) -> Fit {
        let fit = self.attempt(value, id, selectors);
        match fit {
            Fit::Yes => tally.yes += 1,
            Fit::OpenYes => tally.open_yes += 1,
            Fit::Unknown => tally.unknown += 1,
            Fit::OpenNo => tally.open_no += 1,
            Fit::No => {}
        }
        if matches!(fit, Fit::OpenYes | Fit::OpenNo) {
            tally.ruling.get_or_insert(self.last_ruling);
        }
        fit
    }

    /// Reports on `keyword`, whose `rule` is that the successes in `tally` be `allowed`. `failure` says how they are not.
    pub(crate) fn conclude(
        &mut self,
        tally: &Tally,
        allowed: RangeInclusive<usize>,
        (keyword, rule): (&str, Rule),
        at: Value<'d>,
        failure: impl Display,
    ) -> Fit {
        let ruling = Rule {
            id: tally.ruling(),
            ..rule
        };
        match tally.fit(allowed) {
            Fit::Yes => Fit::Yes,
            Fit::OpenYes => self.advise_open(
                ruling,
                at,
                format_args!("{keyword} is met only as wirecheck reads an open point, so other tools may reject this"),
            ),
            Fit::Unknown => self.still_unchecked(at),
            Fit::OpenNo => self.reject(ruling, at, failure),
            Fit::No => self.reject(rule, at, failure),
        }
    }
}

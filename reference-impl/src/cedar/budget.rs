//! The work that one document may cause beyond reading it. All the artifacts of a catalog share one budget.

use super::nfc::MAX_NORMALISED_BYTES;
use super::pattern::PatternRunner;
use crate::{Limits, Refusal};

/// Looking for a near miss among a field's tokens or a template's keys can take thousands of comparisons.
const MAX_HINTS: usize = 50;

pub(super) struct Budget {
    limits: Limits,
    pub(super) patterns: PatternRunner,
    /// How many more bytes of text may be normalised.
    pub(super) normalising: Allowance,
    /// How many more near misses may be looked for among names that a document has defined.
    pub(super) hints: Allowance,
    /// How many more absent entries to report. Each nested instance can lack all that its template requires, so
    /// without a limit the work would be the product of two sizes.
    pub(super) absences: Allowance,
    /// The memory that is kept, in decoded nodes of about 100 bytes.
    held: usize,
    refusal: Option<Refusal>,
}

pub(super) struct Allowance(usize);

impl Allowance {
    /// Takes `amount`, if so much is left.
    pub(super) fn take(&mut self, amount: usize) -> bool {
        self.0.checked_sub(amount).map(|left| self.0 = left).is_some()
    }
}

impl Budget {
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            limits,
            patterns: PatternRunner::new(limits.max_steps()),
            normalising: Allowance(MAX_NORMALISED_BYTES),
            hints: Allowance(MAX_HINTS),
            absences: Allowance(limits.max_errors.saturating_add(1)),
            held: 0,
            refusal: None,
        }
    }

    /// Whether so many more nodes fit for a while. If not, the caller skips its work and the document is refused.
    pub(super) fn fits(&mut self, nodes: usize) -> bool {
        if self.refusal.is_none() {
            self.refusal = self.limits.hold(self.held.saturating_add(nodes), 0).err();
        }
        self.refusal.is_none()
    }

    /// Like [`Self::fits`], for nodes that are kept to the end.
    pub(super) fn hold(&mut self, nodes: usize) -> bool {
        self.held = self.held.saturating_add(nodes);
        self.fits(0)
    }

    /// Refuses the document if any work was skipped for lack of memory.
    pub(super) fn finish(&mut self) -> Result<(), Refusal> {
        self.refusal.take().map_or(Ok(()), Err)
    }
}

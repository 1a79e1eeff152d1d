//! How strictly a document is read, and how large it may be.

use std::fmt;

use crate::json::Value;
use crate::{Refusal, Source};

/// Settings that every spec honours.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Reject the open forms that are otherwise accepted with a warning.
    pub strict: bool,
    /// Stop at the first error instead of collecting them all.
    pub fail_fast: bool,
    /// Bounds on the work that one document may cause.
    pub limits: Limits,
}

/// Bounds on the work that one document may cause. Past one, the answer is a [`Refusal`](crate::Refusal).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a document, a ledger line or an output. The reader cannot go above 2 GiB.
    pub max_bytes: usize,
    /// Levels of nesting.
    pub max_depth: usize,
    /// Values and member names in a document. It also sets [`Limit::DecodedNodes`] and [`Limit::Steps`].
    pub max_nodes: usize,
    /// Characters in one number, as read or as written.
    pub max_number_length: usize,
    /// Errors kept for one document, and likewise warnings. Further ones are counted, not refused.
    pub max_errors: usize,
    /// Bytes in all the files of a catalog together. A file counts as at least 256.
    pub max_catalog_bytes: usize,
    /// Lets a test spend the budget of steps on a small input.
    #[cfg(test)]
    pub(crate) few_steps: Option<usize>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_bytes: 128 << 20,
            max_depth: 10_000,
            max_nodes: 16_000_000,
            max_number_length: 10_000,
            max_errors: 1_000,
            max_catalog_bytes: 64 << 20,
            #[cfg(test)]
            few_steps: None,
        }
    }
}

impl Limits {
    /// Refuses to build something for each of so many `nodes`, or to recurse through so many `levels`. Either takes
    /// far more memory than reading does.
    pub(crate) fn hold(&self, nodes: usize, levels: usize) -> Result<(), Refusal> {
        Refusal::above(
            Limit::DecodedNodes,
            self.max_nodes / 4,
            nodes.max(levels.saturating_mul(8)),
        )
    }

    /// Refuses to decode the document of `root`, if that is too much to [`hold`](Self::hold).
    pub(crate) fn decodable(&self, root: Value<'_>) -> Result<(), Refusal> {
        self.hold(root.descendants().len(), root.document_depth())
    }

    /// Refuses a catalog that is too large in all, naming the file that takes it past the limit.
    pub(crate) fn admit_catalog<'s>(&self, sources: impl IntoIterator<Item = &'s Source>) -> Result<(), Refusal> {
        /// About what is held for a file besides its text.
        const LEAST_BYTES: usize = 256;
        let mut total = 0_usize;
        sources.into_iter().try_for_each(|source| {
            total = total.saturating_add(source.bytes.len().max(LEAST_BYTES));
            Refusal::above(Limit::CatalogBytes, self.max_catalog_bytes, total).map_err(|refusal| refusal.of(source))
        })
    }

    pub(crate) fn max_steps(&self) -> usize {
        #[cfg(test)]
        if let Some(steps) = self.few_steps {
            return steps;
        }
        self.max_nodes.saturating_mul(8)
    }
}

/// Names one of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_bytes`]
    Bytes,
    /// [`Limits::max_depth`]
    Depth,
    /// [`Limits::max_nodes`]
    Nodes,
    /// [`Limits::max_number_length`]
    NumberLength,
    /// The nodes of a decoded value, a schema or a set: a quarter of [`Limits::max_nodes`]. A schema's nodes count
    /// twice, and nesting may reach an eighth of this.
    DecodedNodes,
    /// The work of trying a schema's alternatives on an instance: eight times [`Limits::max_nodes`].
    Steps,
    /// The JSON text that a CBOR document is read as: half of [`Limits::max_bytes`].
    CborText,
    /// [`Limits::max_catalog_bytes`]
    CatalogBytes,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bytes => "size in bytes",
            Self::CatalogBytes => "the catalog's size in bytes",
            Self::Depth => "nesting depth",
            Self::Nodes => "number of nodes",
            Self::NumberLength => "length of a number",
            Self::DecodedNodes => "decoded nodes, which is a quarter of that on nodes",
            Self::CborText => "CBOR's size as JSON, which is half of that on bytes",
            Self::Steps => "steps in trying alternatives, which is eight times that on nodes",
        })
    }
}

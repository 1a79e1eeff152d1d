//! The run record. Its format is a promise: see `schema/run.schema.json` before changing a serialised type.

pub(crate) mod bound;
pub(crate) mod compact;
mod finding;
mod instability;
mod interop;
mod merge;
mod read;
pub(crate) mod rerun;
mod spec_run;
mod write;

use std::time::SystemTime;

use chrono::{DateTime, SecondsFormat, Utc};
use serde::{Deserialize, Serialize};

pub use finding::{Finding, FindingKind};
pub use instability::Instability;
pub use interop::{Interop, InteropCell, InteropTable, Loss, LossKind, Participant};
pub use merge::MergeError;
pub use read::ReadError;
pub use spec_run::{Coverage, RequirementEntry, RulingEntry, SpecRun, Total};
pub use write::write_atomically;

use crate::Identity;

/// The value of a record's `format` member.
const FORMAT: &str = "wirecheck-run";
/// The value of its `version` member. It rises only when a member is removed or changes its meaning.
const VERSION: u64 = 1;

/// One part of a run that was spread over machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Which part, from 1.
    pub index: u64,
    /// Of how many.
    pub count: u64,
}

/// All that one run of `wirecheck test` or `wirecheck diff` found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The version of wirecheck.
    pub tool: String,
    /// When it started, as an RFC 3339 time.
    pub started: String,
    /// How long it took. For merged shards, the sum.
    pub milliseconds: u64,
    /// Who was asked.
    pub implementation: Identity,
    /// The words after `--`. Empty for the reference.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub command: Vec<String>,
    /// The flags that a rerun needs to drive the command in the same way, such as `--timeout`, `30`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<String>,
    /// The flags that selected cases, such as `--level`, `must`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub filters: Vec<String>,
    /// The part that it ran, if not the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// The seed of its generated cases.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "compact::seed")]
    pub seed: Option<u64>,
    /// Why it stopped early, if it did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub incomplete: Option<String>,
    /// What went wrong that no case causes alone. Add to it with [`Run::add_instabilities`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub instabilities: Vec<Instability>,
    /// What it found for each edition of a spec.
    pub specs: Vec<SpecRun>,
}

impl Run {
    /// A run that starts now.
    pub fn new(implementation: Identity, command: Vec<String>) -> Self {
        Self {
            tool: env!("CARGO_PKG_VERSION").to_owned(),
            started: DateTime::<Utc>::from(SystemTime::now()).to_rfc3339_opts(SecondsFormat::Millis, true),
            milliseconds: 0,
            implementation,
            command,
            flags: Vec::new(),
            filters: Vec::new(),
            shard: None,
            seed: None,
            incomplete: None,
            instabilities: Vec::new(),
            specs: Vec::new(),
        }
    }

    /// Notes that the run ends now.
    pub fn finish(&mut self) {
        let elapsed = self
            .start()
            .and_then(|start| SystemTime::from(start).elapsed().ok())
            .unwrap_or_default();
        self.milliseconds = elapsed.as_millis().try_into().unwrap_or(u64::MAX);
    }

    /// Records these, and marks every spec of the run as unstable if it now has any.
    pub fn add_instabilities(&mut self, more: impl IntoIterator<Item = Instability>) {
        self.instabilities.extend(more);
        for spec in &mut self.specs {
            spec.unstable |= !self.instabilities.is_empty();
        }
    }

    pub(crate) fn start(&self) -> Option<DateTime<Utc>> {
        DateTime::parse_from_rfc3339(&self.started)
            .ok()
            .map(|time| time.to_utc())
    }
}

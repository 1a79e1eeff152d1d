//! What a baseline says of one case, or of the cases that one glob matches.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wirecheck_reports::{Aspect, Check, Outcome};

const REASON: &str = "reason";
const MAY_PASS: &str = "mayPass";

#[derive(Default)]
pub(super) struct Entry {
    /// For each [`key`], how the check fails.
    pub(super) checks: BTreeMap<String, Outcome>,
    /// Whether passing is as expected as failing.
    pub(super) may_pass: bool,
    pub(super) reason: Option<String>,
}

/// A check's name, as in a run record.
pub(super) fn key(check: &Check) -> String {
    let suffix = if check.aspect == Aspect::Errors { "/errors" } else { "" };
    format!("{}{suffix}", check.operation)
}

impl Entry {
    /// Whether somebody wrote it with no check, to mean any failure.
    pub(super) fn is_for_any_failure(&self) -> bool {
        self.checks.is_empty() && (self.may_pass || self.reason.is_some())
    }

    pub(super) fn expects(&self, check: &Check) -> bool {
        check.fails() && (self.is_for_any_failure() || self.checks.get(&key(check)) == Some(&check.outcome))
    }

    /// Such as ` (see bug 12)`.
    pub(super) fn aside(&self) -> String {
        self.reason
            .as_ref()
            .map(|reason| format!(" ({reason})"))
            .unwrap_or_default()
    }
}

impl Serialize for Entry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut members = serializer.serialize_map(None)?;
        for (name, outcome) in &self.checks {
            members.serialize_entry(name, outcome)?;
        }
        if self.may_pass {
            members.serialize_entry(MAY_PASS, &true)?;
        }
        if let Some(reason) = &self.reason {
            members.serialize_entry(REASON, reason)?;
        }
        members.end()
    }
}

// Not `flatten`, which would lose the line and column of a mistake.
impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entry {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "an object of checks and outcomes, which may also have {REASON:?} and {MAY_PASS:?}"
        )
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(name) = members.next_key::<String>()? {
            match &*name {
                REASON => self.reason = Some(members.next_value()?),
                MAY_PASS => self.may_pass = members.next_value()?,
                _ => _ = self.checks.insert(name, members.next_value()?),
            }
        }
        Ok(self)
    }
}

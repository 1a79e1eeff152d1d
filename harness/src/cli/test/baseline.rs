//! A file of known failures. It decides the exit status, and has no part in any score.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::Path;

use serde::Deserialize;
use wirecheck_model::Level;
use wirecheck_reference::json::quote;
use wirecheck_reports::{Aspect, CaseResult, Check, Outcome, Run, write_atomically};
use wirecheck_suites::read_json;

use super::conclude::Scope;
use crate::cli::exit::Stop;
use crate::text::visible_json;

const FORMAT: &str = "wirecheck-baseline";
const VERSION: u64 = 1;

/// For each case id and each [`key`], how the check fails.
#[derive(Default, Deserialize)]
pub(in crate::cli) struct Baseline {
    failures: BTreeMap<String, BTreeMap<String, Outcome>>,
}

/// The entries that a run has shown to be wrong, each as a case id and a check.
#[derive(Default)]
pub(super) struct Outdated {
    pub(super) passing: Vec<(String, String)>,
    pub(super) stale: Vec<(String, String)>,
}

/// A check's name, as in a run record.
fn key(check: &Check) -> String {
    format!(
        "{}{}",
        check.operation,
        if check.aspect == Aspect::Errors { "/errors" } else { "" }
    )
}

fn results(run: &Run) -> impl Iterator<Item = (String, &CaseResult)> {
    run.specs.iter().flat_map(|spec| {
        spec.cases
            .iter()
            .map(|case| (format!("{}/{}", spec.id, case.name), case))
    })
}

impl Baseline {
    pub(super) fn read(path: &Path) -> Result<Self, Stop> {
        let name = path.display().to_string();
        let help = || Some("--write-baseline FILE writes one".to_owned());
        let bytes = std::fs::read(path).map_err(|error| Stop::at(&name, error).with_help(help()))?;
        let header: serde_json::Value = read_json(&name, &bytes).map_err(Stop::new)?;
        match (header["format"].as_str(), header["version"].as_u64()) {
            (Some(FORMAT), Some(VERSION)) => read_json(&name, &bytes).map_err(Stop::new),
            (Some(FORMAT), Some(version)) if version > VERSION => Err(Stop::at(
                name,
                format_args!(
                    "the baseline is in version {version} and this wirecheck reads {VERSION}; upgrade wirecheck"
                ),
            )),
            (Some(FORMAT), _) => Err(Stop::at(
                name,
                format_args!(
                    "the baseline's \"version\" is {}; it must be the integer {VERSION}",
                    header["version"]
                ),
            )),
            _ => Err(Stop::at(
                name,
                format_args!("this is not a baseline, which has \"format\":\"{FORMAT}\" and \"version\":{VERSION}"),
            )),
        }
    }

    /// How it says that `check` of the case `id` fails.
    pub(super) fn expects(&self, id: &str, check: &Check) -> Option<Outcome> {
        self.failures.get(id)?.get(&key(check)).copied()
    }

    pub(super) fn cases(&self) -> usize {
        self.failures.len()
    }

    /// Entries for cases that were not selected, or not reached, are neither right nor wrong.
    pub(super) fn outdated(&self, run: &Run, scope: &Scope<'_>) -> Outdated {
        let mut outdated = Outdated::default();
        if self.failures.is_empty() {
            return outdated;
        }
        let (results, is_gone) = (results(run).collect::<HashMap<_, _>>(), scope.absence(run));
        for (id, name) in self
            .failures
            .iter()
            .flat_map(|(id, checks)| checks.keys().map(move |name| (id, name)))
        {
            let list = match results
                .get(id)
                .map(|case| (case.level, case.checks.iter().find(|c| key(c) == *name)))
            {
                None if !is_gone(id) => continue,
                Some((Level::Must, Some(check))) if check.fails() || check.outcome == Outcome::NotRun => continue,
                Some((_, Some(check))) if check.outcome == Outcome::Passed => &mut outdated.passing,
                _ => &mut outdated.stale,
            };
            list.push((id.clone(), name.clone()));
        }
        outdated
    }

    /// Takes on what `run` found, and keeps the entries of which it says nothing.
    pub(super) fn update(&mut self, run: &Run, scope: &Scope<'_>) {
        let is_gone = scope.absence(run);
        self.failures.retain(|id, _| !is_gone(id));
        for (id, case) in results(run) {
            let failed = case
                .checks
                .iter()
                .filter(|check| case.level == Level::Must && check.fails());
            self.failures
                .insert(id, failed.map(|check| (key(check), check.outcome)).collect());
        }
        self.failures.retain(|_, checks| !checks.is_empty());
    }

    /// Writes one case a line, in order of id. A reader finds the old file or the whole new one.
    pub(super) fn write(&self, path: &Path) -> io::Result<()> {
        let line = |(id, checks): (&String, _)| {
            Ok(format!(
                "\n    {}: {}",
                visible_json(&quote(id)),
                serde_json::to_string(checks)?
            ))
        };
        let lines = self.failures.iter().map(line).collect::<io::Result<Vec<_>>>()?;
        let failures = lines.join(",") + if lines.is_empty() { "" } else { "\n  " };
        let text =
            format!("{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"failures\": {{{failures}}}\n}}\n");
        write_atomically(path, &text)
    }
}

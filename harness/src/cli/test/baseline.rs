//! A file of known failures. It decides the exit status, and has no part in any score.

mod entry;

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::Path;

use globset::{Glob, GlobSet};
use serde::Deserialize;
use serde_json::{Map, Value};
use wirecheck_model::Level;
use wirecheck_reference::json::quote;
use wirecheck_reports::{CaseResult, Check, Outcome, Run, write_atomically};
use wirecheck_suites::read_json;

use self::entry::{Entry, key};
use super::scope::Scope;
use crate::cli::exit::Stop;
use crate::text::visible_json;

const FORMAT: &str = "wirecheck-baseline";
const VERSION: u64 = 1;

#[derive(Default, Deserialize)]
pub(in crate::cli) struct Baseline {
    /// By the id of a case, or by a glob of ids.
    failures: BTreeMap<String, Entry>,
    /// Each is a set of one, since a `GlobMatcher` panics if its glob is too large to compile.
    #[serde(skip)]
    globs: BTreeMap<String, GlobSet>,
    /// The members that people added to the file, such as a comment.
    #[serde(skip)]
    others: Map<String, Value>,
}

/// The entries that a run has shown to be wrong, a line for each check.
#[derive(Default)]
pub(super) struct Outdated {
    pub(super) passing: Vec<String>,
    pub(super) stale: Vec<String>,
}

/// A check of an entry that a run has shown to be wrong.
struct Refuted {
    id: String,
    /// None if the entry is for any failure.
    check: Option<String>,
    /// Whether it passes, and is not just gone.
    passes: bool,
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
        let header: Value = read_json(&name, &bytes).map_err(Stop::new)?;
        match (header["format"].as_str(), header["version"].as_u64()) {
            (Some(FORMAT), Some(VERSION)) => Ok(read_json::<Self>(&name, &bytes).map_err(Stop::new)?.completed(header)),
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

    /// Fills in what reading `file` left out.
    fn completed(mut self, file: Value) -> Self {
        // What is no sound glob may still be the name of a case.
        let globs = self.failures.keys().filter(|id| id.contains(['*', '?', '[', '{']));
        self.globs = globs
            .filter_map(|id| Some((id.clone(), GlobSet::new([Glob::new(id).ok()?]).ok()?)))
            .collect();
        if let Value::Object(members) = file {
            self.others = members;
            self.others
                .retain(|name, _| !["format", "version", "failures"].contains(&name.as_str()));
        }
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.failures.is_empty()
    }

    /// The entries that are about the case `id`, its own first.
    fn entries(&self, id: &str) -> impl Iterator<Item = &Entry> {
        let globs = self.globs.iter().filter(move |(_, glob)| glob.is_match(id));
        self.failures
            .get(id)
            .into_iter()
            .chain(globs.filter_map(|(text, _)| self.failures.get(text)))
    }

    /// Whether it says that `check` of the case `id` fails as it does.
    pub(super) fn expects(&self, id: &str, check: &Check) -> bool {
        self.entries(id).any(|entry| entry.expects(check))
    }

    /// How it says that `check` of the case `id` fails, and why.
    pub(super) fn note_on(&self, id: &str, check: &Check) -> Option<String> {
        let note = |entry: &Entry| Some(format!("{}{}", entry.checks.get(&key(check))?.as_str(), entry.aside()));
        self.entries(id).find_map(note)
    }

    pub(super) fn outdated(&self, run: &Run, scope: &Scope<'_>) -> Outdated {
        let mut outdated = Outdated::default();
        for refuted in self.refuted(run, scope) {
            let list = if refuted.passes {
                &mut outdated.passing
            } else {
                &mut outdated.stale
            };
            list.push(self.line(&refuted));
        }
        outdated
    }

    fn line(&self, Refuted { id, check, .. }: &Refuted) -> String {
        let aside = self.failures.get(id).map(Entry::aside).unwrap_or_default();
        format!("{id}: {}{aside}", check.as_deref().unwrap_or("any failure"))
    }

    /// Entries for cases that were not selected, or not reached, are neither right nor wrong.
    fn refuted(&self, run: &Run, scope: &Scope<'_>) -> Vec<Refuted> {
        if self.is_empty() {
            return Vec::new();
        }
        let (results, is_gone) = (results(run).collect::<HashMap<_, _>>(), scope.absence(run));
        let mut refuted = Vec::new();
        for (id, entry) in &self.failures {
            let (cases, is_glob): (Vec<_>, _) = match (results.get(id), self.globs.get(id)) {
                (Some(&case), _) => (vec![case], false),
                (None, Some(glob)) if scope.holds_all_matches(run, id) => (
                    results
                        .iter()
                        .filter(|(id, _)| glob.is_match(id))
                        .map(|(_, &case)| case)
                        .collect(),
                    true,
                ),
                (None, None) if is_gone(id) => (Vec::new(), false),
                _ => continue,
            };
            let names = entry
                .checks
                .keys()
                .map(Some)
                .chain(entry.is_for_any_failure().then_some(None));
            for name in names {
                let checks = cases
                    .iter()
                    .flat_map(|case| case.checks.iter().map(|check| (case.level, check)));
                let mut checks = checks.filter(|(_, check)| name.is_none_or(|name| key(check) == *name));
                // A case that fails in another way is a new failure, and need not be listed twice.
                let holds = |(level, check): (Level, &Check)| {
                    let fails = if is_glob { entry.expects(check) } else { check.fails() };
                    let is_excused =
                        check.outcome == Outcome::NotRun || (entry.may_pass && check.outcome == Outcome::Passed);
                    level == Level::Must && (fails || is_excused)
                };
                if !checks.clone().any(holds) {
                    let passes = checks.any(|(_, check)| check.outcome == Outcome::Passed);
                    refuted.push(Refuted {
                        id: id.clone(),
                        check: name.cloned(),
                        passes,
                    });
                }
            }
        }
        refuted
    }

    /// Takes on what `run` found, and keeps all else. Gives a line for each entry that somebody wrote, and that goes.
    pub(super) fn update(&mut self, run: &Run, scope: &Scope<'_>) -> Vec<String> {
        for (id, case) in results(run).filter(|(_, case)| case.level == Level::Must) {
            for check in case.checks.iter().filter(|check| check.fails()) {
                if !self.expects(&id, check) {
                    self.failures
                        .entry(id.clone())
                        .or_default()
                        .checks
                        .insert(key(check), check.outcome);
                }
            }
        }
        let mut dropped = Vec::new();
        for refuted in self.refuted(run, scope) {
            let line = self.line(&refuted);
            let Some(entry) = self.failures.get_mut(&refuted.id) else {
                continue;
            };
            entry.checks.retain(|name, _| Some(name) != refuted.check.as_ref());
            if entry.checks.is_empty() {
                let is_written = entry.reason.is_some() || entry.may_pass || self.globs.contains_key(&refuted.id);
                dropped.extend(is_written.then_some(line));
                self.failures.remove(&refuted.id);
            }
        }
        dropped
    }

    /// Writes one case a line, in order of id. A reader finds the old file or the whole new one.
    pub(super) fn write(&self, path: &Path) -> io::Result<()> {
        let line = |(id, entry): (&String, &Entry)| {
            Ok(format!(
                "\n    {}: {}",
                visible_json(&quote(id)),
                visible_json(&serde_json::to_string(entry)?)
            ))
        };
        let lines = self.failures.iter().map(line).collect::<io::Result<Vec<_>>>()?;
        let failures = lines.join(",") + if lines.is_empty() { "" } else { "\n  " };
        let other =
            |(name, value): (&String, &Value)| format!("  {},\n", visible_json(&format!("{}: {value}", quote(name))));
        let others: String = self.others.iter().map(other).collect();
        let header = format!("  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n{others}");
        let text = format!("{{\n{header}  \"failures\": {{{failures}}}\n}}\n");
        write_atomically(path, &text)
    }
}

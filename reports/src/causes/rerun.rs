//! The command that runs the cases of one cause, and no others.

use std::collections::BTreeSet;

use super::LikelyCause;
use crate::record::rerun::flags;
use crate::{Run, SpecRun, command_line};

/// The most characters of patterns in a command. Past that, it names the cause.
const PATTERNS: usize = 100;

impl Run {
    /// A short shell command that runs exactly the cases of `cause`.
    ///
    /// Findings can be run together only as fixtures. Otherwise it replays the smallest.
    pub fn rerun_cause(&self, cause: &LikelyCause<'_>) -> String {
        let (spec, smallest) = (cause.spec, cause.smallest());
        let names = cause
            .failures
            .iter()
            .map(|failure| failure.case.name.as_str())
            .collect();
        let patterns = patterns(spec, &names);
        let is_short = patterns.iter().map(String::len).sum::<usize>() <= PATTERNS;
        let cases = flags("--case", patterns.iter().map(String::as_str));
        if let Some(finding) = smallest.finding {
            let mut words = finding.replay.clone();
            let own = words
                .windows(2)
                .position(|pair| pair == ["--case", &smallest.case.name]);
            if let Some(at) = own.filter(|_| is_short) {
                words.splice(at..at + 2, cases);
            }
            return command_line(words);
        }
        if cause.failures.len() == 1 {
            return self.rerun(spec, &smallest.case.name);
        }
        let depends_on_order = cause.failures.iter().any(|failure| failure.case.reproduction.is_some());
        if is_short && !depends_on_order {
            return self.test_command(spec, [&*spec.id], cases);
        }
        // Each `--cause` narrows what the one before it kept.
        let narrowing = flags("--cause", [&*cause.id]);
        let is_narrowed = self.filters.ends_with(&narrowing);
        let selection = [self.selection(), if is_narrowed { Vec::new() } else { narrowing }].concat();
        match depends_on_order {
            true => self.test_command(spec, self.spec_ids(), selection),
            false => self.test_command(spec, [&*spec.id], selection),
        }
    }
}

/// Values for `--case` that match these names and no other case.
fn patterns(spec: &SpecRun, names: &BTreeSet<&str>) -> Vec<String> {
    // A glob could match a case that a partial run left out, and that the record does not know.
    let is_whole = spec.is_whole() || !spec.is_scored();
    let all = spec
        .cases
        .iter()
        .chain(spec.findings.iter().map(|finding| &finding.case));
    let others: Vec<_> = all
        .map(|case| &*case.name)
        .filter(|name| !names.contains(name))
        .collect();
    let is_plain = |prefix: &str| !prefix.contains(['*', '?', '[', ']', '{', '}', '\\']) && prefix.contains('/');
    let pattern = |name: &&str| {
        let mut prefixes = name.match_indices(['/', '-']).map(|(at, _)| &name[..=at]);
        let fits = |prefix: &&str| is_plain(prefix) && !others.iter().any(|other| other.starts_with(prefix));
        let is_shared = |prefix: &&str| {
            names
                .range(*prefix..)
                .nth(1)
                .is_some_and(|next| next.starts_with(prefix))
        };
        let prefix = prefixes.find(fits).filter(|prefix| is_whole && is_shared(prefix));
        prefix.map_or_else(|| (*name).to_owned(), |prefix| format!("{prefix}*"))
    };
    names.iter().map(pattern).collect::<BTreeSet<_>>().into_iter().collect()
}

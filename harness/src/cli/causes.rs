//! Failures or findings on the terminal: each likely cause once, the worst first.

mod account;
mod excerpt;

use anstyle::Style;
use wirecheck_model::Level;
use wirecheck_reports::{CaseResult, Check, Failure, FindingKind, LikelyCause, Run, SpecRun};

use self::account::Detail;
use super::show::{BOLD, ERROR, WARNING};
use crate::describe::paragraph;
use crate::text::{WIDTH, count, cut, wrapped};

/// By default, no further cause is described once this many lines are used.
const DESCRIBED_LINES: usize = 36;
/// The most causes that are then listed, a line each.
const LISTED: usize = 30;

/// How much `--show` asks for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Show {
    /// As many causes as fit a screen.
    #[default]
    Screenful,
    Causes(usize),
    EveryCase,
}

impl Show {
    /// The parser of `--show`.
    pub(super) fn parse(text: &str) -> Result<Self, &'static str> {
        match text {
            "all" => Ok(Self::EveryCase),
            _ => text.parse().map(Self::Causes).map_err(|_| "give a number, or all"),
        }
    }

    /// The most causes that may be described. A description takes at least four lines.
    pub(super) fn most(self) -> usize {
        match self {
            Self::Screenful => DESCRIBED_LINES / 4,
            Self::Causes(most) => most,
            Self::EveryCase => usize::MAX,
        }
    }
}

pub(super) struct Entry<'a> {
    pub(super) spec: &'a SpecRun,
    pub(super) cause: LikelyCause<'a>,
    /// The same cause at other levels or in other specs, such as `3 SHOULD cases`.
    echoes: Vec<String>,
}

impl Entry<'_> {
    pub(super) fn id_of(&self, failure: &Failure<'_>) -> String {
        format!("{}/{}", self.spec.id, failure.case.name)
    }

    /// Whether `other` says nothing new, as when an import error fails every case of every spec.
    fn is_echoed_by(&self, other: &Self) -> bool {
        let stem = |entry: &Self| {
            let level = format!("-{}", entry.cause.level.as_str().to_ascii_lowercase());
            entry
                .cause
                .id
                .strip_suffix(&level)
                .unwrap_or(&entry.cause.id)
                .to_owned()
        };
        let said = |entry: &Self| entry.cause.smallest().said().map(wirecheck_reports::gist);
        let outcome = |entry: &Self| entry.cause.smallest().check.outcome;
        let is_alike = self.cause.title == other.cause.title || (said(self).is_some() && said(self) == said(other));
        // What fails most of the MUST cases fails the lesser ones too, whatever rules they are about.
        let is_swept = self.cause.is_sweeping
            && (&self.spec.id, outcome(self), said(self)) == (&other.spec.id, outcome(other), said(other))
            && self.cause.level != other.cause.level;
        self.spec.is_scored() && (is_swept || (is_alike && stem(self) == stem(other)))
    }

    /// Such as `12 cases`, or for findings `12 hits`.
    fn size(&self) -> String {
        let noun = if self.spec.is_scored() { "case" } else { "hit" };
        count(self.cause.count().try_into().unwrap_or(usize::MAX), noun)
    }
}

/// The causes of the checks that `is_wanted` picks, over all the specs of `run`, the worst first.
pub(super) fn ranked<'a>(
    run: &'a Run,
    show: Show,
    is_wanted: impl Fn(&SpecRun, &CaseResult, &Check) -> bool,
) -> Vec<Entry<'a>> {
    let mut all = Vec::new();
    for spec in &run.specs {
        let causes = spec.causes_among(|case, check| is_wanted(spec, case, check));
        all.extend(causes.into_iter().map(|cause| Entry {
            spec,
            cause,
            echoes: Vec::new(),
        }));
    }
    all.sort_by_cached_key(|entry| entry.cause.rank());
    let mut distinct = Vec::<Entry<'_>>::new();
    for entry in all {
        let first = distinct
            .iter_mut()
            .find(|first| show != Show::EveryCase && first.is_echoed_by(&entry));
        let Some(first) = first else {
            distinct.push(entry);
            continue;
        };
        let noun = match entry.cause.level {
            Level::Must => "case".to_owned(),
            level => format!("{} case", level.as_str()),
        };
        let place = (entry.spec.id != first.spec.id).then(|| format!(" of {}", entry.spec.id));
        first
            .echoes
            .push(count(entry.cause.failures().len(), &noun) + &place.unwrap_or_default());
    }
    distinct
}

/// The findings of a differential run, in a section for each kind and implementation. `more` gives further
/// lines about the finding of a name.
pub(super) fn findings(run: &Run, show: Show, more: &dyn Fn(&str) -> String) -> String {
    let blame = |entry: &Entry<'_>| {
        let finding = entry.cause.smallest().finding?;
        Some((
            finding.kind == FindingKind::Open,
            finding.kind,
            finding.implementation.clone(),
        ))
    };
    let mut all = ranked(run, show, |_, _, _| true);
    all.sort_by_cached_key(blame);
    let mut printer = Printer::new(run, show, all.len());
    let mut out = String::new();
    for entries in all.chunk_by(|left, right| blame(left) == blame(right)) {
        let Some((is_open, kind, who)) = blame(&entries[0]) else {
            continue;
        };
        let findings = entries.iter().map(|entry| entry.cause.failures().len()).sum();
        let (findings, causes) = (count(findings, "finding"), count(entries.len(), "likely cause"));
        let heading = wrapped(
            &format!("{} in {who}: {findings}, from {causes}", kind.as_str()),
            "",
            "  ",
        );
        let more = |_: &Entry<'_>, failure: &Failure<'_>| account::other_answers(failure) + &more(&failure.case.name);
        // An open point fails nobody, so it is described only on request.
        out += &match is_open && show != Show::EveryCase {
            true => format!("{BOLD}{}{BOLD:#}\n{}", heading.trim_end(), printer.list(entries, false)),
            false => printer.section(
                heading.trim_end(),
                if is_open { WARNING } else { ERROR },
                entries,
                &more,
            ),
        };
    }
    out
}

/// Words causes, within what `--show` allows for all the sections of one output together.
pub(super) struct Printer<'a> {
    run: &'a Run,
    show: Show,
    /// Whether there is one cause in all, so that its case can be shown whole.
    is_roomy: bool,
    described: usize,
    lines: usize,
}

impl<'a> Printer<'a> {
    pub(super) fn new(run: &'a Run, show: Show, causes: usize) -> Self {
        Self {
            run,
            show,
            is_roomy: causes == 1,
            described: 0,
            lines: 0,
        }
    }

    /// Describes the first of `entries`, and lists the rest. `more` gives further lines about a failure.
    pub(super) fn section(
        &mut self,
        heading: &str,
        style: Style,
        entries: &[Entry<'_>],
        more: &dyn Fn(&Entry<'_>, &Failure<'_>) -> String,
    ) -> String {
        if entries.is_empty() {
            return String::new();
        }
        let mut out = format!("{BOLD}{heading}{BOLD:#}\n\n");
        let mut rest = entries;
        while let Some((entry, others)) = rest.split_first().filter(|_| self.has_room()) {
            let text = self.describe(entry, style, more);
            (self.described, self.lines) = (self.described + 1, self.lines + text.lines().count());
            out += &text;
            rest = others;
        }
        out + &self.list(rest, rest.len() < entries.len())
    }

    fn has_room(&self) -> bool {
        self.described < self.show.most() && (self.show != Show::Screenful || self.lines < DESCRIBED_LINES)
    }

    fn describe(&self, entry: &Entry<'_>, style: Style, more: &dyn Fn(&Entry<'_>, &Failure<'_>) -> String) -> String {
        let Entry { cause, echoes, .. } = entry;
        let title = wrapped(&format!("{}: {}", entry.size(), cause.title), "", "    ");
        let mut out = format!("{style}{}{style:#}\n", title.trim_end());
        if cause.is_gathered {
            let names: Vec<_> = cause
                .rules
                .iter()
                .map(|id| id.rsplit('.').next().unwrap_or(id))
                .collect();
            out += &paragraph("each may need its own fix", &names.join(", "));
        }
        if !echoes.is_empty() {
            out += &paragraph("also", &echoes.join(", "));
        }
        let (label, command) = (
            if entry.spec.is_scored() { "rerun" } else { "replay" },
            self.run.rerun_cause(cause),
        );
        let failures = cause.failures();
        if self.show == Show::EveryCase && failures.len() > 1 {
            if entry.spec.is_scored() {
                out += &format!("  rerun all: {command}\n");
            }
            for failure in failures {
                let command = match failure.finding {
                    Some(finding) => wirecheck_reports::command_line(&finding.replay),
                    None => self.run.rerun(entry.spec, &failure.case.name),
                };
                let text = account::of(entry.spec, failure, "case", Detail::Whole) + &more(entry, failure);
                out += &format!("\n{text}  {label}: {command}\n");
            }
            return out + "\n";
        }
        let detail = if self.is_roomy || self.show == Show::EveryCase {
            Detail::Whole
        } else {
            Detail::Brief
        };
        let smallest = cause.smallest();
        out += &account::of(
            entry.spec,
            &smallest,
            if failures.len() > 1 { "smallest" } else { "case" },
            detail,
        );
        let pass_alone = failures
            .iter()
            .filter(|failure| failure.case.reproduction.is_some())
            .count();
        if pass_alone > 0 && smallest.case.reproduction.is_none() {
            out += &paragraph(
                "note",
                &format!("for {pass_alone} of them it depends on order: they pass alone"),
            );
        }
        out + &more(entry, &smallest) + &format!("  {label}: {command}\n\n")
    }

    fn list(&self, entries: &[Entry<'_>], is_rest: bool) -> String {
        if entries.is_empty() {
            return String::new();
        }
        let mut out = String::new();
        if is_rest {
            let causes = count(entries.len(), "more cause");
            out += &format!("{causes}; --show N describes N causes, and --show all every case\n");
        }
        let names_spec = self.run.specs.len() > 1;
        // A lesser section gets less room, once the screen is used up.
        let most = if is_rest || self.described == 0 {
            LISTED
        } else {
            LISTED / 5
        };
        for entry in entries.iter().take(most) {
            let spec = if names_spec {
                format!("{}: ", entry.spec.id)
            } else {
                String::new()
            };
            out += &cut(
                &format!("{:>5}  {spec}{}", entry.cause.count(), entry.cause.title),
                WIDTH,
            );
            out.push('\n');
        }
        if entries.len() > most {
            out += &format!("       … and {}\n", count(entries.len() - most, "more cause"));
        }
        out + "\n"
    }
}

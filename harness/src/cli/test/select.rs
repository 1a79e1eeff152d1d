//! Which cases of the suites are run.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use globset::{Glob, GlobSet};
use sha2::{Digest, Sha256};
use wirecheck_model::{Case, Level, Suite};
use wirecheck_reports::Shard;

use crate::cli::child::warn;
use crate::cli::exit::Stop;
use crate::cli::suites::SuiteFlags;

#[derive(Args)]
#[command(next_help_heading = "Selecting cases")]
pub(in crate::cli) struct Selection {
    #[command(flatten)]
    pub(in crate::cli) suites: SuiteFlags,
    /// Only cases of this name, such as 'invalid/*-id'. May be repeated
    #[arg(long = "case", value_name = "GLOB")]
    cases: Vec<String>,
    /// Leave out cases of this name. May be repeated
    #[arg(long = "skip", value_name = "GLOB")]
    skips: Vec<String>,
    /// Only cases that cite this requirement or ruling, such as 'json.*'. May be repeated
    #[arg(long = "requirement", value_name = "GLOB")]
    requirements: Vec<String>,
    /// Only cases of these levels
    #[arg(long = "level", value_name = "LEVEL,..", value_delimiter = ',', ignore_case = true, value_parser = level())]
    levels: Vec<Level>,
    /// Only the Ith of N parts, counted from 1. `wirecheck merge` joins their records
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub(super) shard: Option<Shard>,
}

fn level() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(["must", "should", "may"]).map(|name| {
        let mut levels = [Level::Should, Level::May].into_iter();
        levels
            .find(|level| level.as_str().eq_ignore_ascii_case(&name))
            .unwrap_or(Level::Must)
    })
}

/// The parser of `--shard`.
pub(in crate::cli) fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    let shard = numbers.map(|(index, count)| Shard { index, count });
    shard
        .filter(|shard| (1..=shard.count).contains(&shard.index))
        .ok_or("give I/N with I from 1 to N, such as 1/4")
}

/// A case's shard depends on its id alone, so it is the same on every machine and in every version.
fn is_in(shard: Shard, id: &str) -> bool {
    let hash = Sha256::digest(id)
        .iter()
        .take(8)
        .fold(0, |hash, &byte| hash << 8 | u64::from(byte));
    hash % shard.count + 1 == shard.index
}

impl Selection {
    /// The selected cases of each suite. A `--case` or `--requirement` that matches nothing is a mistake.
    pub(in crate::cli) fn cases<'a>(
        &self,
        suites: &'a [Suite],
        order: impl Fn(&'a [Case]) -> Vec<&'a Case>,
    ) -> Result<Vec<Vec<&'a Case>>, Stop> {
        let all = || {
            suites
                .iter()
                .flat_map(|suite| suite.cases.iter().map(move |case| (suite, case)))
        };
        let patterns = |texts: &[String]| {
            let pattern = |text: &String| {
                Pattern::new(
                    text,
                    all().any(|(suite, case)| case.name == *text || suite.id_of(case) == *text),
                )
            };
            texts.iter().map(pattern).collect::<Result<Vec<_>, _>>()
        };
        let (names, skips, cited) = (
            patterns(&self.cases)?,
            patterns(&self.skips)?,
            patterns(&self.requirements)?,
        );
        let unmatched = |flag, pattern: &Pattern, command| {
            let help = Some(format!("`wirecheck {command}` shows what there is"));
            Err(Stop::new(format_args!("{flag} {:?} matches no case", pattern.text)).with_help(help))
        };
        if let Some(pattern) = names
            .iter()
            .find(|pattern| !all().any(|(suite, case)| pattern.names(suite, case)))
        {
            return unmatched("--case", pattern, "list");
        }
        if let Some(pattern) = cited
            .iter()
            .find(|pattern| !all().any(|(_, case)| pattern.is_cited_by(case)))
        {
            return unmatched("--requirement", pattern, "explain SPEC");
        }
        for pattern in skips
            .iter()
            .filter(|pattern| !all().any(|(suite, case)| pattern.names(suite, case)))
        {
            warn(&format!("--skip {:?} matches no case", pattern.text));
        }
        let keeps = |suite: &Suite, case: &Case| {
            (names.is_empty() || names.iter().any(|pattern| pattern.names(suite, case)))
                && !skips.iter().any(|pattern| pattern.names(suite, case))
                && (cited.is_empty() || cited.iter().any(|pattern| pattern.is_cited_by(case)))
                && (self.levels.is_empty() || self.levels.contains(&case.level))
                && self.shard.is_none_or(|shard| is_in(shard, &suite.id_of(case)))
        };
        Ok(suites
            .iter()
            .map(|suite| {
                order(&suite.cases)
                    .into_iter()
                    .filter(|case| keeps(suite, case))
                    .collect()
            })
            .collect())
    }

    /// The flags that select cases within a suite, other than `--shard`.
    pub(super) fn filters(&self) -> Vec<String> {
        let levels: Vec<_> = self
            .levels
            .iter()
            .map(|level| level.as_str().to_ascii_lowercase())
            .collect();
        [
            ("--case", &self.cases),
            ("--skip", &self.skips),
            ("--requirement", &self.requirements),
            ("--level", &levels),
        ]
        .into_iter()
        .flat_map(|(flag, values)| values.iter().flat_map(move |value| [flag.to_owned(), value.clone()]))
        .collect()
    }
}

/// A glob, in which `*` matches `/` too, or a literal name.
struct Pattern {
    text: String,
    /// A set of one, since a `GlobMatcher` panics if its glob is too large to compile.
    glob: Option<GlobSet>,
}

impl Pattern {
    fn new(text: &str, literal: bool) -> Result<Self, Stop> {
        let glob = (!literal).then(|| GlobSet::new([Glob::new(text)?]));
        Ok(Self {
            text: text.to_owned(),
            glob: glob.transpose().map_err(Stop::new)?,
        })
    }

    fn matches(&self, text: &str) -> bool {
        self.glob.as_ref().map_or(self.text == text, |glob| glob.is_match(text))
    }

    /// A case answers to its name, the last part of that, and its full id.
    fn names(&self, suite: &Suite, case: &Case) -> bool {
        let last = case.name.rsplit('/').next().unwrap_or_default();
        self.matches(&case.name) || self.matches(last) || self.matches(&suite.id_of(case))
    }

    fn is_cited_by(&self, case: &Case) -> bool {
        case.cited_ids().any(|id| self.matches(id))
    }
}

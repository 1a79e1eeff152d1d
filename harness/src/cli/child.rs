//! The flags that say which implementation to run, and how.

use std::ffi::OsString;
use std::time::Duration;

use clap::Args;
use clap::builder::NonEmptyStringValueParser;
use regex::Regex;
use wirecheck_model::{Identity, Operation, SpecDescription};
use wirecheck_reference::find_spec;
use wirecheck_suites::describe;

use super::arguments;
use super::exit::{Stop, tell};
use super::progress::Progress;
use super::show::WARNING;
use crate::implementation::Implementation;
use crate::subprocess::{Adapter, Convention, Labels, OneShot, Settings};
use crate::text::{block, visible};

const TIMEOUT: &str = "10";
const START_TIMEOUT: &str = "30";
const MAX_REPLY_BYTES: usize = 64 << 20;

#[derive(Args, Clone)]
#[command(next_help_heading = "Running the implementation")]
pub(super) struct ChildFlags {
    /// The time allowed for one case
    #[arg(long, value_name = "SECONDS", default_value = TIMEOUT, value_parser = seconds)]
    timeout: Duration,
    /// The time allowed for an adapter to start and reply to hello
    #[arg(long, value_name = "SECONDS", default_value = START_TIMEOUT, value_parser = seconds)]
    start_timeout: Duration,
    /// Run this many copies of the command at once
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Give up when more cases than this have crashed, hung or broken the protocol [default: 20; for diff, 2000]
    #[arg(long, value_name = "N")]
    max_restarts: Option<usize>,
    /// Refuse a longer reply
    #[arg(long, value_name = "N", default_value_t = MAX_REPLY_BYTES)]
    max_reply_bytes: usize,
    /// Judge verdicts and outputs, but not error reports
    #[arg(long, requires = "command")]
    verdicts_only: bool,
    /// Send a request only when the one before it has been answered
    #[arg(long, conflicts_with = "one_shot")]
    no_pipeline: bool,
    /// Print each request, each reply and the command's standard error, on standard error
    #[arg(long)]
    trace: bool,
    /// The implementation's name in the results [default: what its adapter says, or the command's]
    #[arg(long, value_name = "NAME", requires = "command", value_parser = NonEmptyStringValueParser::new())]
    name: Option<String>,
    /// Mark the results as a comparison: the command never claimed to implement the spec
    #[arg(long, requires = "command")]
    comparison: bool,
    /// What a reader of the results should know, in a sentence
    #[arg(long, value_name = "TEXT", requires = "command", value_parser = NonEmptyStringValueParser::new())]
    note: Option<String>,
    /// Run the command once a case, with no adapter. It may hold {input}, {schema}, {catalog}, {as}, {option},
    /// {op} and {spec}; without {input}, the document is on standard input
    #[arg(long, requires = "command")]
    one_shot: bool,
    /// With --one-shot, the exit statuses that mean valid
    #[arg(
        long,
        value_name = "N,..",
        default_value = "0",
        value_delimiter = ',',
        requires = "one_shot"
    )]
    accept_status: Vec<i32>,
    /// With --one-shot, the exit statuses that mean invalid. Any other is a crash
    #[arg(
        long,
        value_name = "N,..",
        default_value = "1",
        value_delimiter = ',',
        requires = "one_shot"
    )]
    reject_status: Vec<i32>,
    /// With --one-shot, the uncaught exceptions that mean invalid, such as 'ValidationError|JSONDecodeError'. A stack
    /// trace that names any other is then a failure
    #[arg(long, value_name = "REGEX", requires = "one_shot")]
    reject_exception: Option<Regex>,
    /// With --one-shot, the operations and features that the command has
    #[arg(
        long,
        value_name = "NAME,..",
        default_value = Operation::Validate.as_str(),
        value_delimiter = ',',
        requires = "one_shot"
    )]
    claim: Vec<String>,
    /// The implementation [default: the reference]
    #[arg(last = true, value_name = "COMMAND", help_heading = "Arguments")]
    command: Vec<OsString>,
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse().ok().filter(|number| (0.001..=1e6).contains(number));
    number
        .map(Duration::from_secs_f64)
        .ok_or("give a number of seconds from 0.001 to 1000000")
}

impl ChildFlags {
    /// Starts the command, or gives none if the reference is meant. A one-shot command is taken to claim `specs`.
    pub(super) fn start(&self, specs: &[&SpecDescription]) -> Result<Option<Box<dyn Implementation + Send>>, Stop> {
        let settings = self.settings(specs);
        Ok(match self.one_shot {
            _ if self.command.is_empty() => None,
            true => Some(Box::new(OneShot::new(settings, self.convention(specs)?))),
            false => Some(Box::new(Adapter::start(settings).map_err(Stop::new)?)),
        })
    }

    /// What starts one further process of an adapter. A one-shot command has a new one for each request anyway.
    pub(super) fn starter(
        &self,
        specs: &[&SpecDescription],
    ) -> Option<impl Fn() -> Result<Box<dyn Implementation + Send>, String> + Sync + use<>> {
        let settings = Settings {
            jobs: 1,
            ..self.settings(specs)
        };
        (!self.one_shot).then_some(move || Ok(Box::new(Adapter::start(settings.clone())?) as Box<_>))
    }

    fn settings(&self, specs: &[&SpecDescription]) -> Settings {
        Settings {
            command: self.command.clone(),
            start_timeout: self.start_timeout,
            timeout: self.timeout,
            jobs: self.jobs.into(),
            max_restarts: self.max_restarts.unwrap_or(20),
            max_reply_bytes: self.max_reply_bytes,
            verdicts_only: self.verdicts_only,
            pipelining: !self.no_pipeline,
            labels: Labels {
                name: self.name.clone(),
                comparison: self.comparison,
                note: self.note.clone(),
            },
            trace: self.trace.then_some(tell),
            own_formats: specs
                .iter()
                .filter(|spec| !spec.is_built_in())
                .map(|spec| spec.id())
                .collect(),
        }
    }

    /// Counts towards `cases`, or just counts.
    pub(super) fn progress(&self, cases: Option<usize>) -> Progress {
        let progress = Progress::new(cases);
        if self.trace { progress.without_bar() } else { progress }
    }

    pub(super) fn is_one_shot(&self) -> bool {
        self.one_shot
    }

    pub(super) fn has_several_jobs(&self) -> bool {
        self.jobs > 1
    }

    /// These flags for the command after `--`, if there is one, and for each of `others`. Differential runs
    /// meet each crash many times over, and again while shrinking it, so they allow more restarts.
    pub(super) fn for_each(&self, others: &[Vec<OsString>]) -> Vec<Self> {
        let commands = [&self.command]
            .into_iter()
            .chain(others)
            .filter(|command| !command.is_empty());
        let max_restarts = self.max_restarts.or(Some(2000));
        commands
            .map(|command| Self {
                command: command.clone(),
                max_restarts,
                // These are said of the command after `--`.
                name: self.name.clone().filter(|_| *command == self.command),
                comparison: self.comparison && *command == self.command,
                note: self.note.clone().filter(|_| *command == self.command),
                ..self.clone()
            })
            .collect()
    }

    fn convention(&self, specs: &[&SpecDescription]) -> Result<Convention, Stop> {
        if specs.is_empty() {
            return Err(Stop::new(
                "--one-shot needs --spec, since the command cannot say what it implements",
            ));
        }
        if let Some(both) = self
            .accept_status
            .iter()
            .find(|status| self.reject_status.contains(status))
        {
            return Err(Stop::new(format_args!(
                "{both} is in both --accept-status and --reject-status"
            )));
        }
        let known = |name: &str| specs.iter().any(|spec| spec.capabilities().any(|known| known == name));
        if let Some(unknown) = self.claim.iter().find(|name| !known(name)) {
            return Err(Stop::new(format_args!(
                "--claim: the spec has no operation or feature {unknown:?}"
            )));
        }
        let operations = self
            .claim
            .iter()
            .filter(|name| specs.iter().any(|spec| spec.operations.contains(&name.as_str().into())));
        if operations.count() > 1 && !self.command.iter().any(|word| word.to_string_lossy().contains("{op}")) {
            return Err(Stop::new(
                "a command that claims several operations needs {op} to tell them apart",
            ));
        }
        let claimed = |spec: &&SpecDescription| {
            let own = self
                .claim
                .iter()
                .filter(|name| spec.capabilities().any(|known| known == *name));
            (spec.id(), own.cloned().collect())
        };
        Ok(Convention {
            supports: specs.iter().map(claimed).collect(),
            accept: self.accept_status.clone(),
            reject: self.reject_status.clone(),
            reject_exception: self.reject_exception.clone(),
            extension: specs.first().map(|spec| spec.extension.clone()).unwrap_or_default(),
        })
    }

    /// How many cases to ask about at once: enough to keep a pipeline full, and few enough to show progress.
    pub(super) fn batch_size(&self) -> usize {
        if self.one_shot { 128 } else { 2048 }
    }

    /// The words after `--`.
    pub(super) fn command(&self) -> Vec<String> {
        self.command
            .iter()
            .map(|word| word.to_string_lossy().into_owned())
            .collect()
    }

    /// The flags that a rerun needs to drive the command in the same way.
    pub(super) fn flags(&self) -> Vec<String> {
        let list = |statuses: &[i32]| statuses.iter().map(i32::to_string).collect::<Vec<_>>().join(",");
        let valued = [
            ("--timeout", self.timeout.as_secs_f64().to_string(), TIMEOUT),
            (
                "--start-timeout",
                self.start_timeout.as_secs_f64().to_string(),
                START_TIMEOUT,
            ),
            (
                "--max-reply-bytes",
                self.max_reply_bytes.to_string(),
                &MAX_REPLY_BYTES.to_string(),
            ),
            ("--accept-status", list(&self.accept_status), "0"),
            ("--reject-status", list(&self.reject_status), "1"),
            ("--claim", self.claim.join(","), Operation::Validate.as_str()),
            (
                "--reject-exception",
                self.reject_exception.as_ref().map(Regex::to_string).unwrap_or_default(),
                "",
            ),
        ];
        let changed = valued.into_iter().filter(|(_, value, default)| value != default);
        let switches = [
            ("--verdicts-only", self.verdicts_only),
            ("--one-shot", self.one_shot),
            ("--no-pipeline", self.no_pipeline),
        ];
        let on = switches
            .into_iter()
            .filter(|(_, on)| *on)
            .map(|(flag, _)| flag.to_owned());
        on.chain(changed.flat_map(|(flag, value, _)| [flag.to_owned(), value]))
            .collect()
    }
}

/// Whether `identity` claims any operation of `spec`.
pub(super) fn claims(identity: &Identity, spec: &SpecDescription) -> bool {
    spec.operations
        .iter()
        .any(|operation| identity.claims(&spec.id(), operation.as_str()))
}

/// Such as `claims ujg@2026-01 (validate, encode)`, ready for a terminal.
pub(super) fn supports(identity: &Identity) -> String {
    let all: Vec<_> = identity
        .supports
        .iter()
        .map(|(spec, names)| format!("{spec} ({})", names.join(", ")))
        .collect();
    format!(
        "claims {}",
        if all.is_empty() {
            "nothing".into()
        } else {
            visible(&all.join(", ")).into_owned()
        }
    )
}

/// A line for each claim that means nothing here. It may be a slip, or meant for a later wirecheck.
pub(super) fn unknown_claims(identity: &Identity, at_hand: &[&SpecDescription]) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, names) in &identity.supports {
        let own_format = at_hand.iter().find(|spec| spec.id() == *id).map(|&spec| spec.clone());
        let Some(spec) = own_format.or_else(|| find_spec(id).map(describe)) else {
            let specs = arguments::spec_list();
            lines.push(format!(
                "the claim of {id:?} is passed over; the specs are {specs}; any other needs its --suite"
            ));
            continue;
        };
        let known: Vec<_> = spec.capabilities().collect();
        let unknown = names.iter().filter(|name| !known.contains(&name.as_str()));
        lines
            .extend(unknown.map(|name| format!("the claim of {name:?} is passed over; {id} has {}", known.join(", "))));
    }
    lines
}

/// Tells the user of something that does not change the exit status.
pub(super) fn warn(message: &str) {
    tell(&format!("{WARNING}warning{WARNING:#}:{}", block(message, " ")));
}

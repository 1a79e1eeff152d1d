//! `wirecheck diff`

mod own_format;
mod present;
mod stream;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use clap::Args;
use clap::builder::Resettable;
use wirecheck_model::SpecDescription;
use wirecheck_reference::find_spec;

use self::present::Presenter;
use self::stream::StreamFlags;
use super::arguments::LimitFlags;
use super::causes::Show;
use super::child::{self, ChildFlags};
use super::exit::{Exit, Stop};
use super::suites::{self, SuiteFlags};
use crate::diff::{Differ, Mutants, Oracle};
use crate::implementation::Implementation;
use crate::subprocess::{catch_interrupts, interrupted};

/// Stream documents through several implementations, and shrink each disagreement
#[derive(Args)]
// The commands may all come from --with.
#[command(mut_arg("one_shot", |flag| flag.requires(Resettable::Reset)))]
#[command(mut_arg("verdicts_only", |flag| flag.requires(Resettable::Reset)))]
pub(super) struct Diff {
    /// The spec, with an optional @edition
    #[arg(long, value_name = "SPEC", required_unless_present = "suite")]
    spec: Option<String>,
    /// Mutate the documents of this folder or suite.json. A format of your own needs two or more commands
    #[arg(long, value_name = "PATH", conflicts_with = "documents")]
    suite: Option<PathBuf>,
    /// Mutate the built-in suite's documents, in place of generating cases
    #[arg(long, conflicts_with = "documents")]
    mutate: bool,
    /// Stop taking cases after this long
    #[arg(long, value_name = "SECONDS", value_parser = child::seconds)]
    time: Option<Duration>,
    /// Write the findings here as a fixture tree, with the record run.json
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write into a folder that is not empty, replacing files of the same names
    #[arg(long, requires = "out")]
    force: bool,
    /// A further implementation, as one quoted command. May be repeated
    #[arg(long, value_name = "COMMAND", value_parser = words)]
    with: Vec<Words>,
    /// Describe this many likely causes, or with `all` every finding [default: what fits a screen]
    #[arg(long, value_name = "N", value_parser = Show::parse)]
    show: Option<Show>,
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    child: ChildFlags,
}

pub(super) type Words = Vec<OsString>;

pub(super) fn words(command: &str) -> Result<Words, &'static str> {
    let words = shlex::split(command)
        .filter(|words| !words.is_empty())
        .ok_or("give a command, with its quotes closed")?;
    Ok(words.into_iter().map(OsString::from).collect())
}

impl Diff {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let candidates = SuiteFlags::new(self.spec.clone(), self.suite.clone()).candidates()?;
        let [candidate] = &candidates[..] else {
            return Err(Stop::new("this tree is for several specs; choose one with --spec"));
        };
        let spec = find_spec(&candidate.spec.id());
        let is_mutating = self.mutate || self.suite.is_some();
        let parents = if is_mutating {
            suites::load(candidates)?.pop()
        } else {
            None
        };
        match (spec, parents) {
            (Some(spec), parents) => {
                let mut oracle = Oracle::new(spec, self.limits.options())?;
                oracle.is_mutating = is_mutating;
                let mutants = parents.map(|suite| Mutants::for_reference(suite).ok_or_else(nothing_to_mutate));
                self.run_with_reference(&oracle, mutants.transpose()?)
            }
            (None, Some(suite)) => own_format::run(&self, suite),
            (None, None) => Err(nothing_to_mutate()),
        }
    }

    /// The flags that say where mutants come from, for a command that makes them again.
    fn source_flags(&self) -> Vec<String> {
        match &self.suite {
            Some(path) => vec!["--suite".to_owned(), path.display().to_string()],
            None => Vec::from_iter(self.mutate.then(|| "--mutate".to_owned())),
        }
    }

    fn run_with_reference(&self, oracle: &Oracle, mutants: Option<Mutants>) -> Result<Exit, Stop> {
        let stream = self
            .stream
            .open(oracle, mutants, self.limits.options(), self.time.is_some())?;
        let children = self.child.for_each(&self.with);
        let mut presenter = Presenter::new(self, &oracle.suite, &children)?;
        let mut implementations = children
            .iter()
            .map(|child| start(child, &oracle.suite.spec))
            .collect::<Result<Vec<_>, _>>()?;
        catch_interrupts();

        let progress = self.child.progress(stream.length());
        implementations
            .iter_mut()
            .for_each(|one| one.on_reply(progress.ticker()));
        let mut differ = Differ::new(oracle, implementations, self.time.map(|time| Instant::now() + time));
        // The next batch is made while the implementations answer this one.
        let (sender, batches) = mpsc::sync_channel(0);
        let (size, relaying) = (self.child.batch_size(), !children.is_empty());
        let unread = std::thread::scope(|scope| {
            let producer = scope.spawn(move || stream.pour(size, relaying, &sender));
            for batch in batches {
                let before = differ.tried;
                progress.expect(batch.samples.len(), batch.samples.len() * children.len());
                differ.feed(batch);
                presenter.keep(&differ)?;
                progress.advance((differ.tried - before) as usize);
                if differ.is_over() {
                    break;
                }
            }
            producer
                .join()
                .map_err(|_| Stop::new("the generator panicked, which is a bug in wirecheck"))
        })?;
        drop(progress);

        let gave_up = differ.under_test.iter().find_map(|one| one.implementation.gave_up());
        let idle = differ.tried == 0 || differ.under_test.iter().any(|one| one.judged == 0);
        let incomplete = [
            interrupted().then_some("interrupted"),
            gave_up,
            (unread > 0).then_some("some documents could not be read"),
            idle.then_some("an implementation was judged on nothing"),
            differ
                .under_test
                .iter()
                .any(|one| one.skipped > 0)
                .then_some("a skipped check is not a passed one"),
        ];
        let incomplete = incomplete.into_iter().flatten().next();
        let incomplete = incomplete.map(str::to_owned);
        let instabilities: Vec<_> = differ
            .under_test
            .iter_mut()
            .flat_map(|one| one.implementation.take_instabilities())
            .collect();
        let is_complete = incomplete.is_none() && instabilities.is_empty();
        presenter.conclude(&differ, incomplete.as_deref(), instabilities)?;
        Ok(Exit::of_findings(
            differ.findings.list.iter().map(|finding| finding.kind),
            is_complete,
        ))
    }
}

fn nothing_to_mutate() -> Stop {
    Stop::new("the suite has no document that can be mutated")
}

fn start(flags: &ChildFlags, spec: &SpecDescription) -> Result<Box<dyn Implementation + Send>, Stop> {
    let implementation = flags.start(&[spec])?.ok_or_else(|| Stop::new("the command is empty"))?;
    let identity = implementation.identity();
    if !child::claims(identity, spec) {
        let (name, id) = (&identity.name, spec.id());
        return Err(Stop::new(format_args!(
            "{name} does not claim {id}; it {}",
            child::supports(identity)
        )));
    }
    Ok(implementation)
}

//! `wirecheck diff`

mod present;
mod stream;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use clap::Args;
use wirecheck_model::SpecDescription;
use wirecheck_reference::Spec;

use self::present::Presenter;
use self::stream::StreamFlags;
use super::arguments::{self, LimitFlags};
use super::child::{self, ChildFlags};
use super::exit::{Exit, Stop};
use super::progress::Progress;
use crate::diff::{Differ, Oracle};
use crate::implementation::Implementation;
use crate::subprocess::{catch_interrupts, interrupted};

/// Stream documents through the reference and other implementations, and shrink each disagreement
#[derive(Args)]
pub(super) struct Diff {
    /// The spec, with an optional @edition
    #[arg(long, value_name = "SPEC", value_parser = arguments::spec)]
    spec: &'static dyn Spec,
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
    /// Describe at most this many findings in full
    #[arg(long, value_name = "N", default_value_t = 20)]
    show: usize,
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    child: ChildFlags,
}

type Words = Vec<OsString>;

fn words(command: &str) -> Result<Words, &'static str> {
    let words = shlex::split(command)
        .filter(|words| !words.is_empty())
        .ok_or("give a command, with its quotes closed")?;
    Ok(words.into_iter().map(OsString::from).collect())
}

impl Diff {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let oracle = Oracle::new(self.spec, self.limits.options())?;
        let stream = self.stream.open(&oracle, self.limits.options(), self.time.is_some())?;
        let children = self.child.for_each(&self.with);
        let mut presenter = Presenter::new(&self, &oracle.suite, &children)?;
        let implementations = children
            .iter()
            .map(|child| start(child, &oracle.suite.spec))
            .collect::<Result<Vec<_>, _>>()?;
        catch_interrupts();

        let progress = Progress::new(stream.length());
        let mut differ = Differ::new(&oracle, implementations, self.time.map(|time| Instant::now() + time));
        // The next batch is made while the implementations answer this one.
        let (sender, batches) = mpsc::sync_channel(0);
        let (size, relaying) = (self.child.batch_size(), !children.is_empty());
        let unread = std::thread::scope(|scope| {
            let producer = scope.spawn(move || stream.pour(size, relaying, &sender));
            for batch in batches {
                let before = differ.tried;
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

        let gave_up = differ.peers.iter().find_map(|peer| peer.implementation.gave_up());
        let idle = differ.tried == 0 || differ.peers.iter().any(|peer| peer.judged == 0);
        let incomplete = [
            interrupted().then_some("interrupted"),
            gave_up,
            (unread > 0).then_some("some documents could not be read"),
            idle.then_some("an implementation was judged on nothing"),
            differ
                .peers
                .iter()
                .any(|peer| peer.skipped > 0)
                .then_some("a skipped check is not a passed one"),
        ];
        let incomplete = incomplete.into_iter().flatten().next();
        let incomplete = incomplete.map(str::to_owned);
        let instabilities: Vec<_> = differ
            .peers
            .iter_mut()
            .flat_map(|peer| peer.implementation.take_instabilities())
            .collect();
        let is_complete = incomplete.is_none() && instabilities.is_empty();
        presenter.conclude(&differ, incomplete.as_deref(), instabilities)?;
        Ok(Exit::of_findings(
            differ.findings.list.iter().map(|finding| finding.kind),
            is_complete,
        ))
    }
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

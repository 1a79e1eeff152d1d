//! The documents of a differential run: generated, or the user's own.

use std::path::PathBuf;
use std::sync::mpsc::SyncSender;

use clap::Args;
use wirecheck_model::{Case, Expectation, Question};
use wirecheck_reference::{Options, Setup};
use wirecheck_reports::Shard;

use crate::cli::arguments::ContextFlags;
use crate::cli::exit::Stop;
use crate::cli::inputs::{self, Input};
use crate::cli::test::select;
use crate::diff::{Batch, Oracle};

const DEFAULT_COUNT: u64 = 10_000;
/// A batch of the user's documents ends once it is this large.
const BATCH_BYTES: usize = 16 << 20;

#[derive(Args)]
#[command(next_help_heading = "Documents")]
pub(super) struct StreamFlags {
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "documents")]
    seed: u64,
    /// How many to take, over all shards [default: 10000; no bound with --time or --documents]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// The number of the first one to take
    #[arg(long, value_name = "N", default_value_t = 0)]
    first: u64,
    /// Take every Nth one, starting with the Ith
    #[arg(long, value_name = "I/N", value_parser = select::shard)]
    pub(super) shard: Option<Shard>,
    /// Take your own files, or those of a folder, in place of generated cases
    #[arg(long, value_name = "PATH", num_args = 1..)]
    documents: Vec<PathBuf>,
    #[command(flatten)]
    context: ContextFlags,
}

enum Source {
    Seed(u64),
    Files(Vec<Input>, Box<Setup>),
}

pub(super) struct Stream<'a> {
    oracle: &'a Oracle,
    source: Source,
    /// The number of the first document, the distance between two, and the number after the last.
    first: u64,
    step: u64,
    end: u64,
}

impl StreamFlags {
    pub(super) fn seed(&self) -> Option<u64> {
        self.documents.is_empty().then_some(self.seed)
    }

    pub(super) fn open<'a>(&self, oracle: &'a Oracle, options: Options, timed: bool) -> Result<Stream<'a>, Stop> {
        let (spec, setup) = (oracle.spec, self.context.setup(options)?);
        let mut end = self
            .first
            .saturating_add(self.count.unwrap_or(if timed || self.seed().is_none() {
                u64::MAX
            } else {
                DEFAULT_COUNT
            }));
        let source = match self.seed() {
            Some(_) if self.context.is_given() => {
                return Err(Stop::new("--schema, --as, --catalog and --option need --documents"));
            }
            Some(seed) => Source::Seed(seed),
            None => {
                spec.prepare(&setup)
                    .map_err(|refusal| Stop::refused("the schema or catalog", &refusal))?;
                let files = inputs::expand(&self.documents, spec.info().extensions)?;
                end = end.min(files.len() as u64);
                Source::Files(files, Box::new(setup))
            }
        };
        let (skip, step) = self.shard.map_or((0, 1), |shard| (shard.index - 1, shard.count));
        Ok(Stream {
            oracle,
            source,
            first: self.first.saturating_add(skip),
            step,
            end,
        })
    }
}

impl Stream<'_> {
    /// How many cases there will be, if that is known.
    pub(super) fn length(&self) -> Option<usize> {
        let known = matches!(self.source, Source::Seed(_)) && self.end != u64::MAX;
        known.then(|| self.end.saturating_sub(self.first).div_ceil(self.step) as usize)
    }

    /// Sends batches until the stream ends or nobody takes them. Says how many files could not be used.
    pub(super) fn pour(self, size: usize, relaying: bool, batches: &SyncSender<Batch>) -> usize {
        let steps = std::iter::successors(Some(self.first), |index| index.checked_add(self.step));
        let mut indexes = steps.take_while(|&index| index < self.end).peekable();
        let mut unread = 0;
        while indexes.peek().is_some() {
            let some = indexes.by_ref().take(size);
            let batch = match &self.source {
                Source::Seed(seed) => self.oracle.generated(*seed, &Vec::from_iter(some), relaying),
                Source::Files(files, setup) => {
                    self.read(some.filter_map(|index| files.get(index as usize)), setup, &mut unread)
                }
            };
            if batches.send(batch).is_err() {
                break;
            }
        }
        unread
    }

    fn read<'f>(&self, files: impl Iterator<Item = &'f Input>, setup: &Setup, unread: &mut usize) -> Batch {
        let info = self.oracle.spec.info();
        let context = setup
            .schema
            .iter()
            .chain(setup.catalog.iter().flatten())
            .map(|source| source.bytes.len())
            .sum::<usize>();
        let (mut batch, mut bytes) = (Batch::default(), 0);
        for file in files {
            let samples = file.read(&setup.options.limits).and_then(|input| {
                bytes += input.len() + context;
                let mut question = Question::new(input);
                (question.schema, question.catalog) = (setup.schema.clone(), setup.catalog.clone());
                question.kind = setup
                    .kind
                    .clone()
                    .or(info.kind_implied_by(&file.name()).map(str::to_owned));
                question.options.clone_from(&setup.switches);
                let feature = question
                    .kind
                    .clone()
                    .filter(|kind| info.features.contains(&kind.as_str()));
                let mut case = Case::new(Expectation::Valid, "", question);
                case.feature = feature;
                self.oracle.adopt(&file.name(), case)
            });
            match samples {
                Ok(samples) => batch.samples.extend(samples),
                Err(refusal) => {
                    Stop::refused(&file.name(), &refusal).tell();
                    *unread += 1;
                }
            }
            if bytes >= BATCH_BYTES {
                break;
            }
        }
        batch
    }
}

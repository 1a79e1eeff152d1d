//! The documents of a differential run: generated, mutated, or the user's own.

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
use crate::diff::{Batch, Mutants, Oracle};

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
    Mutants(u64, Box<Mutants>),
    Files(Vec<Input>, Box<Setup>),
}

pub(super) struct Stream<'a> {
    oracle: &'a Oracle,
    source: Source,
    indexes: Indexes,
}

/// The numbers of the documents that this run takes.
#[derive(Clone, Copy)]
pub(super) struct Indexes {
    first: u64,
    step: u64,
    /// The number after the last.
    end: u64,
}

impl Indexes {
    pub(super) fn iter(self) -> impl Iterator<Item = u64> {
        let steps = std::iter::successors(Some(self.first), move |index| index.checked_add(self.step));
        steps.take_while(move |&index| index < self.end)
    }

    /// How many there are, unless they have no end.
    pub(super) fn length(self) -> Option<usize> {
        (self.end != u64::MAX).then(|| self.end.saturating_sub(self.first).div_ceil(self.step) as usize)
    }
}

impl StreamFlags {
    pub(super) fn seed(&self) -> Option<u64> {
        self.documents.is_empty().then_some(self.seed)
    }

    pub(super) fn indexes(&self, timed: bool) -> Result<Indexes, Stop> {
        if self.seed().is_some() && self.context.is_given() {
            return Err(Stop::new("--schema, --as, --catalog and --option need --documents"));
        }
        let is_endless = timed || self.seed().is_none();
        let count = self.count.unwrap_or(if is_endless { u64::MAX } else { DEFAULT_COUNT });
        let (skip, step) = self.shard.map_or((0, 1), |shard| (shard.index - 1, shard.count));
        Ok(Indexes {
            first: self.first.saturating_add(skip),
            step,
            end: self.first.saturating_add(count),
        })
    }

    pub(super) fn open<'a>(
        &self,
        oracle: &'a Oracle,
        mutants: Option<Mutants>,
        options: Options,
        timed: bool,
    ) -> Result<Stream<'a>, Stop> {
        let mut indexes = self.indexes(timed)?;
        let (spec, setup) = (oracle.spec, self.context.setup(options)?);
        let source = match self.seed() {
            Some(seed) => mutants.map_or(Source::Seed(seed), |mutants| Source::Mutants(seed, Box::new(mutants))),
            None => {
                spec.prepare(&setup)
                    .map_err(|refusal| Stop::refused("the schema or catalog", &refusal))?;
                let files = inputs::expand(&self.documents, spec.info().extensions)?;
                indexes.end = indexes.end.min(files.len() as u64);
                Source::Files(files, Box::new(setup))
            }
        };
        Ok(Stream {
            oracle,
            source,
            indexes,
        })
    }
}

impl Stream<'_> {
    /// How many cases there will be, if that is known.
    pub(super) fn length(&self) -> Option<usize> {
        self.indexes
            .length()
            .filter(|_| !matches!(self.source, Source::Files(..)))
    }

    /// Sends batches until the stream ends or nobody takes them. Says how many files could not be used.
    pub(super) fn pour(self, size: usize, relaying: bool, batches: &SyncSender<Batch>) -> usize {
        let mut indexes = self.indexes.iter().peekable();
        let mut unread = 0;
        while indexes.peek().is_some() {
            let some = indexes.by_ref().take(size);
            let batch = match &self.source {
                Source::Seed(seed) => self.oracle.generated(*seed, &Vec::from_iter(some), relaying),
                Source::Mutants(seed, mutants) => self.oracle.mutated(mutants, *seed, &Vec::from_iter(some)),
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

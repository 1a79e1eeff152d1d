//! `wirecheck merge`

use std::path::PathBuf;

use clap::Args;
use wirecheck_reports::{MergeError, Run};

use super::exit::{Exit, Stop};
use super::inputs::Input;
use super::test::conclude::Conclusion;
use super::test::scope::Scope;

/// Join the records of a run's shards, and judge the whole run
#[derive(Args)]
pub(super) struct Merge {
    /// The record of every shard, in any order
    #[arg(value_name = "SHARD.json", required = true)]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    conclusion: Conclusion,
}

impl Merge {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let baseline = self.conclusion.prepare()?;
        let read = |path: &PathBuf| {
            let run = Input::new(path).open().map_err(Into::into).and_then(Run::from_reader);
            run.map_err(|error| Stop::at(path.display(), error))
        };
        let shards = self.shards.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let mut run = Run::merge(shards).map_err(|error| match error {
            MergeError::NotAShard(at) => Stop::at(self.shards[at].display(), "this was not run with --shard"),
            error => Stop::new(error),
        })?;
        if run.specs.iter().any(|spec| !spec.is_scored()) {
            return self.conclusion.conclude_differential(&run);
        }
        if run.filters.is_empty() && !run.specs.iter().all(|spec| spec.is_whole()) {
            run.incomplete
                .get_or_insert_with(|| "the shards do not hold every case of the suite".to_owned());
        }
        self.conclusion.conclude(
            &run,
            &Scope {
                suites: &[],
                every_claim: false,
            },
            baseline,
        )
    }
}

//! `wirecheck generate`

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use wirecheck_generators::Generator;
use wirecheck_reference::Spec;
use wirecheck_reports::shell_line;
use wirecheck_suites::describe;

use super::arguments;
use super::exit::{Exit, Stop, tell};
use super::folder::Folder;
use crate::text::{count, visible};

/// Write generated valid, invalid and open cases as a fixture tree
#[derive(Args)]
pub(super) struct Generate {
    /// The spec, with an optional @edition
    #[arg(long, value_name = "SPEC", value_parser = arguments::spec)]
    spec: &'static dyn Spec,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many cases
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// A new or empty folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write into a folder that is not empty, replacing files of the same names
    #[arg(long)]
    force: bool,
}

impl Generate {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let generator = Generator::new(self.spec).ok_or_else(|| Stop::new("this spec has no generator"))?;
        let folder = Folder::claim(&self.out, self.force)?;
        folder.write_manifest(&describe(self.spec))?;
        (0..self.count)
            .into_par_iter()
            .try_for_each(|index| folder.write_case(&generator.case_at(self.seed, index)))?;
        let run = shell_line(["wirecheck", "test", "--suite", &self.out.display().to_string()]);
        tell(&format!(
            "wrote {}; run them with: {} -- COMMAND\n",
            count(self.count as usize, "case"),
            visible(&run)
        ));
        Ok(Exit::Pass)
    }
}

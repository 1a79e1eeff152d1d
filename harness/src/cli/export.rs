//! `wirecheck export`

use std::path::PathBuf;

use clap::Args;
use wirecheck_reference::{Spec, find_spec};
use wirecheck_suites::built_in_files;

use super::arguments;
use super::exit::{Exit, Stop, tell};
use super::folder::Folder;
use crate::text::{count, visible};

/// Copy the built-in suites to a folder
#[derive(Args)]
pub(super) struct Export {
    /// Only this spec's tree, which holds all its editions, and the shared JSON cases. May be repeated
    #[arg(long = "spec", value_name = "SPEC", value_parser = arguments::spec)]
    specs: Vec<&'static dyn Spec>,
    /// The folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write into a folder that is not empty, replacing files of the same names
    #[arg(long)]
    force: bool,
}

impl Export {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let folder = Folder::claim(&self.out, self.force)?;
        let is_wanted = |path: &str| {
            let tree = path.split('/').next().unwrap_or_default();
            self.specs.is_empty() || find_spec(tree).is_none() || self.specs.iter().any(|spec| spec.info().name == tree)
        };
        let files: Vec<_> = built_in_files().filter(|(path, _)| is_wanted(path)).collect();
        files
            .iter()
            .try_for_each(|(path, bytes)| folder.write(path, bytes).map(drop))?;
        tell(&format!(
            "wrote {} to {}\n",
            count(files.len(), "file"),
            visible(&self.out.display().to_string())
        ));
        Ok(Exit::Pass)
    }
}

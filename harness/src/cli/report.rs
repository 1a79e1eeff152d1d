//! `wirecheck report`

mod rebuild;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use wirecheck_reports::{ReadError, Run};

use super::exit::{Exit, Stop, tell};
use super::inputs::Input;
use super::show::WARNING;
use crate::text::{count, visible};

/// Write a static site, JUnit, Markdown, badges and EARL from run records
#[derive(Args)]
pub(super) struct Report {
    /// Records that `test --out` or `diff --out` wrote, or folders of them. Shards are merged
    #[arg(required = true, value_name = "RUN.json")]
    records: Vec<PathBuf>,
    /// A new or empty folder, or that of an earlier report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write into any folder, replacing the files of the same names
    #[arg(long)]
    force: bool,
}

impl Report {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let mut records = Vec::new();
        for path in &self.records {
            match path.is_dir() {
                true => records.extend(records_in(path)?),
                false => records.push((path.display().to_string(), read(path)?)),
            }
        }
        let from = count(records.len(), "record");
        let files = wirecheck_reports::report(records).map_err(Stop::new)?;
        rebuild::write(&self.out, &files, self.force)?;
        let index = self.out.join("index.html").display().to_string();
        writeln!(
            anstream::stdout(),
            "Wrote {} from {from}. Open {}",
            count(files.len(), "file"),
            visible(&index)
        )?;
        Ok(Exit::Pass)
    }
}

/// The record at `path`, or on standard input.
pub(super) fn read(path: &Path) -> Result<Run, Stop> {
    let input = Input::new(path);
    input
        .open()
        .map_err(ReadError::from)
        .and_then(Run::from_reader)
        .map_err(|error| Stop::at(input.name(), error))
}

/// The records below `folder`. The fixtures that `diff` writes beside its record, and badges, are not looked at.
fn records_in(folder: &Path) -> Result<Vec<(String, Run)>, Stop> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_ours = ["valid", "invalid", "open", "badges", "suite.json"].contains(&&*name);
        !name.starts_with('.') && !is_ours && (entry.file_type().is_dir() || name.to_lowercase().ends_with(".json"))
    };
    let mut records = Vec::new();
    let walk = walkdir::WalkDir::new(folder)
        .min_depth(1)
        .follow_links(true)
        .sort_by_file_name();
    for entry in walk.into_iter().filter_entry(is_wanted) {
        let entry = entry.map_err(Stop::new)?;
        if !entry.file_type().is_file() {
            continue;
        }
        let name = entry.path().display().to_string();
        match Run::read(entry.path()) {
            Ok(run) => records.push((name, run)),
            Err(ReadError::Foreign) => {
                tell(&format!(
                    "{WARNING}warning{WARNING:#}: {} is not a run record, and is left out\n",
                    visible(&name)
                ));
            }
            Err(error) => return Err(Stop::at(name, error)),
        }
    }
    if records.is_empty() {
        return Err(Stop::at(folder.display(), "there is no run record in this folder"));
    }
    Ok(records)
}

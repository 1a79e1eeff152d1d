//! The authors' valid documents are valid to `wirecheck validate` with no flags, whatever their edition.

use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Failed, Trial};
use serde_json::Value;

/// Adds the trial of a corpus's `valid` folder to its other `trials`.
pub(crate) fn after(mut trials: Vec<Trial>, corpus: &Path) -> Vec<Trial> {
    let name = corpus.file_name().unwrap_or_default().to_string_lossy();
    let valid = corpus.join("valid");
    trials.push(Trial::test(format!("{name}/valid-with-no-flags"), || all_valid(valid)));
    trials
}

fn all_valid(folder: PathBuf) -> Result<(), Failed> {
    let output = Command::new(env!("CARGO_BIN_EXE_wirecheck"))
        .args(["validate", "--format", "json"])
        .arg(&folder)
        .output()?;
    let results: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter()
        .collect::<Result<_, _>>()?;
    match results.iter().find(|result| result["valid"] != true) {
        Some(result) => Err(result.to_string().into()),
        None if results.len() == std::fs::read_dir(&folder)?.count() => Ok(()),
        None => Err(format!("only {} files were checked", results.len()).into()),
    }
}

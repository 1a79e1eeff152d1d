//! The test data of the specs' own authors, read in place from the folder that `WIRECHECK_CORPORA` names.
//! Without that variable, each corpus is one ignored trial.

mod cedar;
mod graph_json;
mod json_structure;
mod json_structure_companions;
mod no_flags;

use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};

/// A subfolder of the corpora, and what makes trials of it.
type Corpus = (&'static str, fn(&Path) -> Vec<Trial>);

const CORPORA: &[Corpus] = &[
    ("cedar-2026-05", |folder| {
        no_flags::after(cedar::may_2026(folder), folder)
    }),
    ("cedar-2026-07", |folder| {
        no_flags::after(cedar::july_2026(folder), folder)
    }),
    ("graph-json", graph_json::trials),
    ("json-structure", json_structure::trials),
    ("json-structure-companions", json_structure_companions::trials),
];

fn main() -> std::process::ExitCode {
    let root = std::env::var_os("WIRECHECK_CORPORA").map(PathBuf::from);
    let trials = CORPORA.iter().flat_map(|(name, trials)| match &root {
        Some(root) => trials(&root.join(name)),
        None => vec![Trial::test(*name, || Err("WIRECHECK_CORPORA is not set".into())).with_ignored_flag(true)],
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

//! The documents that a command is given: files, folders and standard input.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use wirecheck_reference::{Limits, Refusal};

use super::exit::Stop;

pub(super) enum Input {
    Stdin,
    File(PathBuf),
}

impl Input {
    pub(super) fn new(path: &Path) -> Self {
        if path == Path::new("-") {
            Self::Stdin
        } else {
            Self::File(path.to_owned())
        }
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::Stdin => "-".to_owned(),
            Self::File(path) => path.display().to_string(),
        }
    }

    /// Its size, if it is a plain file, which can be read twice.
    pub(super) fn size(&self) -> Option<u64> {
        match self {
            Self::Stdin => None,
            Self::File(path) => path
                .metadata()
                .ok()
                .filter(|file| file.is_file())
                .map(|file| file.len()),
        }
    }

    pub(super) fn open(&self) -> io::Result<Box<dyn BufRead>> {
        Ok(match self {
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::File(path) => Box::new(BufReader::new(File::open(path)?)),
        })
    }

    pub(super) fn read(&self, limits: &Limits) -> Result<Vec<u8>, Refusal> {
        limits.read(self.open()?)
    }
}

/// Each path, with a folder standing for the documents below it, in order of name.
///
/// A document is a file that ends in `.json` or one of `extensions`. Names that start with a dot are passed over.
pub(super) fn expand(paths: &[PathBuf], extensions: &[&str]) -> Result<Vec<Input>, Stop> {
    let is_document = |path: &Path| {
        path.extension().is_some_and(|found| {
            ["json"]
                .iter()
                .chain(extensions)
                .any(|known| found.eq_ignore_ascii_case(known))
        })
    };
    let mut inputs = Vec::new();
    for path in paths {
        if !path.is_dir() {
            inputs.push(Input::new(path));
            continue;
        }
        let before = inputs.len();
        let walk = walkdir::WalkDir::new(path)
            .min_depth(1)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        for entry in walk.filter_entry(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
            let entry = entry.map_err(Stop::new)?;
            if entry.file_type().is_file() && is_document(entry.path()) {
                inputs.push(Input::File(entry.into_path()));
            }
        }
        if inputs.len() == before {
            return Err(Stop::at(path.display(), "there is no .json file in this folder"));
        }
    }
    Ok(inputs)
}

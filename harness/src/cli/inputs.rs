//! The documents that a command is given: files, folders and standard input.

use std::collections::HashSet;
use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use wirecheck_reference::{Limits, Refusal};

use super::exit::{Stop, tell};
use super::foreign::{self, Foreign};
use crate::text::{count, visible};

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

/// What some paths stand for.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) documents: Vec<Input>,
    pub(super) passed_over: PassedOver,
}

/// The files in folders that are of a format which is not checked: for each format, how many, and the first.
#[derive(Default)]
pub(super) struct PassedOver(Vec<(Foreign, usize, String)>);

impl PassedOver {
    fn add(&mut self, name: String, path: &Path) {
        let mut head = Vec::new();
        let read = File::open(path).and_then(|file| file.take(foreign::HEAD_BYTES as u64).read_to_end(&mut head));
        if let Some(format) = read.ok().and_then(|_| foreign::passed_over(&name, &head)) {
            match self.0.iter_mut().find(|(known, ..)| *known == format) {
                Some((_, files, _)) => *files += 1,
                None => self.0.push((format, 1, name)),
            }
        }
    }
}

/// A line for each format.
impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(format, files, first)| {
            let others = (*files > 1).then(|| format!(" and {} like it", count(files - 1, "file")));
            writeln!(
                f,
                "note: passed over {}{}: {format}",
                visible(first),
                others.unwrap_or_default()
            )
        })
    }
}

/// Each path, with a folder standing for the documents below it, in order of name.
///
/// A document is a file that ends in `.json` or one of `extensions`. Names that start with a dot are passed over.
pub(super) fn expand(paths: &[PathBuf], extensions: &[&str]) -> Result<Vec<Input>, Stop> {
    Ok(survey(paths, extensions)?.documents)
}

/// What [`expand`] gives, and the files beside the documents that a user might expect to be checked.
pub(super) fn survey(paths: &[PathBuf], extensions: &[&str]) -> Result<Survey, Stop> {
    let extensions = [&["json"], extensions].concat();
    let mut found = Survey::default();
    for path in paths {
        let before = found.documents.len();
        if path.is_dir() {
            found.walk(path, &extensions)?;
        } else {
            found.documents.push(Input::new(path));
        }
        if found.documents.len() == before {
            tell(&found.passed_over.to_string());
            return Err(Stop::at(path.display(), "there is no .json file in this folder"));
        }
    }
    Ok(found)
}

impl Survey {
    fn walk(&mut self, folder: &Path, extensions: &[&str]) -> Result<(), Stop> {
        // Links can lead to one folder by more ways than could ever be walked, so each is followed once.
        let mut linked = HashSet::new();
        let is_wanted = |entry: &walkdir::DirEntry| {
            let is_link = entry.path_is_symlink() && entry.file_type().is_dir();
            !entry.file_name().to_string_lossy().starts_with('.')
                && (!is_link || linked.insert(entry.path().canonicalize().unwrap_or_else(|_| entry.path().to_owned())))
        };
        let walk = walkdir::WalkDir::new(folder)
            .min_depth(1)
            .follow_links(true)
            .sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_wanted) {
            let path = match entry {
                Ok(entry) if entry.file_type().is_file() => entry.into_path(),
                Ok(_) => continue,
                Err(error) if error.loop_ancestor().is_some() => continue,
                // A link that leads nowhere matters only if it is named like a document.
                Err(error) => match error.path().filter(|path| path.is_symlink() && !path.exists()) {
                    Some(link)
                        if link
                            .file_name()
                            .is_some_and(|name| name.to_string_lossy().starts_with('.')) =>
                    {
                        continue;
                    }
                    Some(link) => link.to_owned(),
                    None => return Err(Stop::new(error)),
                },
            };
            let name = path.display().to_string();
            if foreign::has_extension(&name, extensions) {
                self.documents.push(Input::File(path));
            } else if foreign::has_extension(&name, foreign::EXTENSIONS) {
                self.passed_over.add(name, &path);
            }
        }
        Ok(())
    }
}

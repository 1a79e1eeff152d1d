//! The one rule for commands that write a folder: nothing of the user's is overwritten unasked, or ever deleted.

use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use serde_json::json;
use wirecheck_model::{Case, OutputRule, SpecDescription, file_names};

use super::exit::Stop;

/// The end of the name of a file that is being written.
const DRAFT: &str = ".wirecheck-draft";

fn is_draft(name: &std::ffi::OsStr) -> bool {
    name.to_string_lossy().ends_with(DRAFT)
}

/// Refuses a path at which no file can be written. It leaves nothing behind.
pub(super) fn check_writable(path: &Path) -> Result<(), Stop> {
    let check = || match path.metadata() {
        _ if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) => {
            Err(io::Error::other("this is a folder, and a file is needed"))
        }
        // A device or a pipe is written in place, and to open it now could end its reader.
        Ok(existing) if !existing.is_file() => Ok(()),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => {
            let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
            can_hold_files(path.parent().unwrap_or(&path))
        }
    };
    check().map_err(|error| Stop::at(path.display(), error))
}

/// Tries to make a file in `folder`, or in the nearest folder above it that exists.
fn can_hold_files(folder: &Path) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let existing = folder.ancestors().find(|one| one.exists()).unwrap_or(&folder);
    let probe = tempfile::Builder::new().suffix(DRAFT).tempfile_in(existing);
    probe.map(drop).map_err(|error| {
        io::Error::other(format!(
            "no file can be written in {}: {}",
            existing.display(),
            error.kind()
        ))
    })
}

/// A folder that we may write into. It is made when the first file is written.
pub(super) struct Folder {
    root: PathBuf,
    force: bool,
}

impl Folder {
    /// Refuses a folder that holds anything, unless `force` is set. Call it before doing the work.
    pub(super) fn claim(root: &Path, force: bool) -> Result<Self, Stop> {
        match fs::read_dir(root)
            .map(|mut entries| entries.any(|entry| !entry.is_ok_and(|entry| is_draft(&entry.file_name()))))
        {
            Ok(true) if !force => Err(Stop::at(root.display(), "this folder is not empty").with_help(Some(
                "name a new folder, or add --force to replace the files of the same names".to_owned(),
            ))),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Stop::at(root.display(), error)),
            _ => {
                can_hold_files(root).map_err(|error| Stop::at(root.display(), error))?;
                Ok(Self {
                    root: root.to_owned(),
                    force,
                })
            }
        }
    }

    /// Writes the file at `name`, a relative path with `/` between its parts, and gives its full path.
    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> Result<PathBuf, Stop> {
        let path = self.root.join(name);
        if !Path::new(name)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
        {
            return Err(Stop::at(path.display(), "this is outside the output folder"));
        }
        let write = || {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            if !self.force && path.symlink_metadata().is_ok() {
                return Err(io::ErrorKind::AlreadyExists.into());
            }
            // Renamed into place, so that nobody finds half a file, and a link is replaced and not followed. The
            // draft's name is fixed, so that the next run clears away one that a kill left behind.
            let draft = path.with_file_name(format!(
                ".{}{DRAFT}",
                path.file_name().unwrap_or_default().to_string_lossy()
            ));
            _ = fs::remove_file(&draft);
            let written = fs::File::create_new(&draft).and_then(|mut file| file.write_all(bytes));
            written
                .and_then(|()| fs::rename(&draft, &path))
                .inspect_err(|_| _ = fs::remove_file(&draft))
        };
        write().map_err(|error| Stop::at(path.display(), error))?;
        Ok(path)
    }

    /// Makes this a fixture tree of `spec`, which `test --suite` runs without `--spec`.
    pub(super) fn write_manifest(&self, spec: &SpecDescription) -> Result<(), Stop> {
        let mut manifest = json!({"spec": spec.id()});
        if spec.outputs != OutputRule::BuiltIn {
            manifest["title"] = json!(spec.title);
            manifest["compare"] = json!(spec.outputs);
        }
        self.write("suite.json", format!("{manifest:#}\n").as_bytes()).map(drop)
    }

    pub(super) fn write_case(&self, case: &Case) -> Result<(), Stop> {
        self.write_case_as(case, file_names::INPUT)
    }

    /// Writes a case whose document is called `input`, such as `input.toml`.
    pub(super) fn write_case_as(&self, case: &Case, input: &str) -> Result<(), Stop> {
        case.files().iter().try_for_each(|(name, bytes)| {
            let name = if name == file_names::INPUT { input } else { name };
            self.write(&format!("{}/{name}", case.name), bytes).map(drop)
        })
    }
}

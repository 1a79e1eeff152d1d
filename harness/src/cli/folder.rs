//! The one rule for commands that write a folder: nothing of the user's is overwritten unasked, or ever deleted.

use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use serde_json::json;
use wirecheck_model::{Case, OutputRule, SpecDescription, file_names};

use super::exit::Stop;

/// A folder that we may write into. It is made when the first file is written.
pub(super) struct Folder {
    root: PathBuf,
    force: bool,
}

impl Folder {
    /// Refuses a folder that holds anything, unless `force` is set. Call it before doing the work.
    pub(super) fn claim(root: &Path, force: bool) -> Result<Self, Stop> {
        match fs::read_dir(root).map(|mut entries| entries.next().is_some()) {
            Ok(true) if !force => Err(Stop::at(root.display(), "this folder is not empty").with_help(Some(
                "name a new folder, or add --force to replace the files of the same names".to_owned(),
            ))),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Stop::at(root.display(), error)),
            _ => Ok(Self {
                root: root.to_owned(),
                force,
            }),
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
            // Removed first, so that a link is replaced and not followed.
            if self.force && path.symlink_metadata().is_ok() {
                fs::remove_file(&path)?;
            }
            fs::File::create_new(&path)?.write_all(bytes)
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

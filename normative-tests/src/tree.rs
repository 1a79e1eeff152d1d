//! The files of a fixture tree, from the binary or from a folder.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::{Problem, read_json};

static PACK: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/suites.pack"));

/// Every file of the built-in suites, with its path from their root, such as `ujg/suite.json`.
pub fn built_in_files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    let mut rest = PACK;
    let mut field = move || {
        let (length, after) = rest.split_first_chunk()?;
        let field;
        (field, rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(field)
    };
    std::iter::from_fn(move || Some((std::str::from_utf8(field()?).ok()?, field()?)))
}

/// Whether a file or folder is something that people and systems leave beside fixtures.
fn is_clutter(name: &str, is_folder: bool) -> bool {
    let name = name.to_ascii_lowercase();
    let prose = !is_folder
        && !name.ends_with(".json")
        && ["readme", "license", "licence"]
            .iter()
            .any(|stem| name.starts_with(stem));
    prose || name.starts_with('.') || matches!(name.as_str(), "thumbs.db" | "desktop.ini" | "__macosx")
}

/// Files by their path from the root, with `/` between the parts. A folder below the top level is listed too, with a final `/`.
pub(crate) struct Tree {
    root: String,
    pub(crate) files: BTreeMap<Cow<'static, str>, Cow<'static, [u8]>>,
}

impl Tree {
    pub(crate) fn built_in(name: &str) -> Self {
        let inside =
            built_in_files().filter_map(|(path, bytes)| Some((path.strip_prefix(name)?.strip_prefix('/')?, bytes)));
        let wanted = inside.filter(|(path, _)| !is_clutter(path.rsplit('/').next().unwrap_or(path), false));
        Self {
            root: name.to_owned(),
            files: wanted.map(|(path, bytes)| (path.into(), bytes.into())).collect(),
        }
    }

    pub(crate) fn read(root: &Path) -> Result<Self, Problem> {
        let fail = |path: &Path, cause: &dyn std::fmt::Display| Problem::new(path.display().to_string(), cause);
        if !fs::metadata(root).map_err(|error| fail(root, &error))?.is_dir() {
            return Err(fail(root, &"a suite is a folder that holds valid/ and invalid/"));
        }
        let mut files = BTreeMap::new();
        let walk = walkdir::WalkDir::new(root).min_depth(1).follow_links(true).into_iter();
        for entry in
            walk.filter_entry(|entry| !is_clutter(&entry.file_name().to_string_lossy(), entry.file_type().is_dir()))
        {
            let entry = entry.map_err(|error| fail(root, &error))?;
            let parts = entry.path().strip_prefix(root).unwrap_or(entry.path()).iter();
            let path = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
            if entry.file_type().is_file() {
                files.insert(
                    path.into(),
                    fs::read(entry.path())
                        .map_err(|error| fail(entry.path(), &error))?
                        .into(),
                );
            } else if entry.depth() > 1 {
                files.insert(format!("{path}/").into(), Cow::Borrowed(&[][..]));
            }
        }
        Ok(Self {
            root: root.display().to_string().trim_end_matches('/').to_owned(),
            files,
        })
    }

    /// What to call the file at `path` in a message.
    pub(crate) fn place(&self, path: &str) -> String {
        format!("{}/{path}", self.root)
    }

    pub(crate) fn json<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>, Problem> {
        self.files
            .get(path)
            .map(|bytes| read_json(&self.place(path), bytes))
            .transpose()
    }
}

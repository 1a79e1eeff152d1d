//! The files of a fixture tree, from the binary or from a folder.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::ops::Bound;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use crate::problem::{Problem, read_json};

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

pub(crate) fn built_in_file(path: &str) -> Option<&'static [u8]> {
    built_in_files()
        .find(|(known, _)| *known == path)
        .map(|(_, bytes)| bytes)
}

/// Whether a file or folder is something that people and systems leave beside fixtures.
fn is_clutter(name: &str, is_folder: bool) -> bool {
    let (has_capitals, name) = (name.contains(char::is_uppercase), name.to_ascii_lowercase());
    // `license.toml` is a document, and `LICENSE-MIT`, `LICENSE-2.0` and `README.de.md` are not.
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let is_text = ["md", "txt", "rst", "adoc", "html", "markdown", "org"].contains(&extension)
        || !extension.contains(char::is_alphabetic);
    let is_titled = |title: &&str| (has_capitals && stem == *title) || (is_text && name.starts_with(title));
    let prose = !is_folder && extension != "json" && ["readme", "license", "licence"].iter().any(is_titled);
    prose || name.starts_with('.') || matches!(name.as_str(), "thumbs.db" | "desktop.ini" | "__macosx")
}

/// Files by their path from the root, with `/` between the parts. A folder below the top level is listed too, with a final `/`.
pub(crate) struct Tree {
    root: PathBuf,
    pub(crate) files: BTreeMap<Cow<'static, str>, Cow<'static, [u8]>>,
}

impl Tree {
    pub(crate) fn built_in(name: &str) -> Self {
        let inside =
            built_in_files().filter_map(|(path, bytes)| Some((path.strip_prefix(name)?.strip_prefix('/')?, bytes)));
        let wanted = inside.filter(|(path, _)| !is_clutter(path.rsplit('/').next().unwrap_or(path), false));
        Self {
            root: name.into(),
            files: wanted.map(|(path, bytes)| (path.into(), bytes.into())).collect(),
        }
    }

    /// The tree at `root`, with no file read yet.
    pub(crate) fn empty(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            files: BTreeMap::new(),
        }
    }

    /// Reads every file below `root`.
    pub(crate) fn read(root: &Path) -> Result<Self, Problem> {
        let mut tree = Self::empty(root);
        for (path, entry) in tree.walk("", usize::MAX)? {
            if entry.file_type().is_file() {
                tree.add(&path)?;
            } else if entry.depth() > 1 {
                tree.files.insert(format!("{path}/").into(), Cow::Borrowed(&[][..]));
            }
        }
        Ok(tree)
    }

    /// Reads the file at `path`, if there is one.
    pub(crate) fn add(&mut self, path: &str) -> Result<(), Problem> {
        let file = self.root.join(path);
        if file.is_file() && !self.files.contains_key(path) {
            let bytes = fs::read(file).map_err(|error| Problem::new(self.location(path), error))?;
            self.files.insert(path.to_owned().into(), bytes.into());
        }
        Ok(())
    }

    /// The paths of the files on disk below `folder`, which is empty or ends with `/`, down to `depth` levels.
    pub(crate) fn list(&self, folder: &str, depth: usize) -> Result<Vec<String>, Problem> {
        let files = self
            .walk(folder, depth)?
            .into_iter()
            .filter(|(_, entry)| entry.file_type().is_file());
        Ok(files.map(|(path, _)| path).collect())
    }

    fn walk(&self, folder: &str, depth: usize) -> Result<Vec<(String, walkdir::DirEntry)>, Problem> {
        let start = self.root.join(folder);
        if !start.is_dir() {
            return Ok(Vec::new());
        }
        let walk = walkdir::WalkDir::new(&start)
            .min_depth(1)
            .max_depth(depth)
            .follow_links(true)
            .into_iter();
        let is_wanted =
            |entry: &walkdir::DirEntry| !is_clutter(&entry.file_name().to_string_lossy(), entry.file_type().is_dir());
        let with_path = |entry: walkdir::Result<walkdir::DirEntry>| {
            let entry = entry.map_err(|error| Problem::new(start.display().to_string(), error))?;
            let parts = entry.path().strip_prefix(&start).unwrap_or(entry.path()).iter();
            let parts: Option<Vec<_>> = parts.map(|part| part.to_str()).collect();
            let parts =
                parts.ok_or_else(|| Problem::new(entry.path().display().to_string(), "its name is not UTF-8"))?;
            Ok((format!("{folder}{}", parts.join("/")), entry))
        };
        walk.filter_entry(is_wanted).map(with_path).collect()
    }

    /// The files that have been read below `folder`, by their path from it.
    pub(crate) fn below<'t>(&'t self, folder: &str) -> impl Iterator<Item = (&'t str, &'t [u8])> {
        let from = self.files.range::<str, _>((Bound::Included(folder), Bound::Unbounded));
        from.map_while(move |(path, bytes)| Some((path.strip_prefix(folder)?, &bytes[..])))
    }

    /// The file at `path`, with links and `..` resolved.
    pub(crate) fn real_path(&self, path: &str) -> PathBuf {
        let file = self.root.join(path);
        file.canonicalize().unwrap_or(file)
    }

    /// What to call the file at `path` in a message.
    pub(crate) fn location(&self, path: &str) -> String {
        format!("{}/{path}", self.root.display().to_string().trim_end_matches('/'))
    }

    pub(crate) fn json<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>, Problem> {
        self.files
            .get(path)
            .map(|bytes| read_json(&self.location(path), bytes))
            .transpose()
    }
}

//! Writes a record with one line for each case, so that a line diff of two records is their comparison.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use serde_json::ser::Formatter;

use super::{FORMAT, Run, VERSION, bound};
use crate::ci_commands::has_ci_command;
use crate::text::is_invisible;

#[derive(Serialize)]
struct Versioned<'a> {
    format: &'a str,
    version: u64,
    #[serde(flatten)]
    run: Run,
}

impl Run {
    /// The record as text. Long evidence is cut, and cases and findings are put in order.
    pub fn to_json(&self) -> io::Result<String> {
        if let Some(spec) = self.specs.iter().find(|spec| spec.digest.is_empty()) {
            return Err(io::Error::other(format!(
                "the run of {} has no digest of its suite",
                spec.id
            )));
        }
        let mut run = self.clone();
        bound::run(&mut run);
        for spec in &mut run.specs {
            spec.cases.sort_by(|left, right| left.name.cmp(&right.name));
            spec.findings
                .sort_by_cached_key(|found| (found.kind, found.implementation.clone(), found.case.name.clone()));
        }
        let mut json = Vec::new();
        let mut serializer = serde_json::Serializer::with_formatter(&mut json, Lines::default());
        Versioned {
            format: FORMAT,
            version: VERSION,
            run,
        }
        .serialize(&mut serializer)?;
        json.push(b'\n');
        String::from_utf8(json).map_err(io::Error::other)
    }

    /// Writes the record to `path`, where a reader finds the old file or the whole new one, never a part.
    ///
    /// A link is followed. A device or pipe, such as `/dev/stdout`, is written in place.
    pub fn write(&self, path: &Path) -> io::Result<()> {
        write_atomically(path, &self.to_json()?)
    }
}

/// Writes any text as [`Run::write`] writes a record.
#[doc(hidden)]
pub fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return std::fs::write(path, text);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder)?;
    // Opened by us and not by `tempfile`, so that it has the permissions of an ordinary new file.
    let mut draft = tempfile::Builder::new()
        .prefix(".wirecheck-")
        .make_in(folder, |name| std::fs::File::create_new(name))?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// Breaks lines in the record, its list of specs, each spec and a spec's lists, and nowhere else.
#[derive(Default)]
struct Lines {
    /// For each open container, whether its children have a line each.
    open: Vec<bool>,
    /// Whether the next value is that of the record's `specs`.
    before_specs: bool,
}

impl Lines {
    fn begin<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.open.push(match self.open[..] {
            [] => true,
            [_] => self.before_specs,
            [_, broken] | [_, _, broken] => broken,
            _ => false,
        });
        out.write_all(bracket)
    }

    fn child<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        if self.open.last() == Some(&true) {
            self.new_line(out)
        } else {
            Ok(())
        }
    }

    fn end<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open.pop() == Some(true) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }

    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        write!(out, "\n{:1$}", "", self.open.len())
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.child(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.child(out, first)
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"}")
    }

    /// Escapes invisible characters and CI commands too, since a record is read in terminals, logs and reviews.
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        self.before_specs = fragment == "specs";
        let is_command = has_ci_command(fragment);
        let is_escaped = |character: char| is_invisible(character) || (is_command && matches!(character, '#' | ':'));
        for piece in fragment.split_inclusive(is_escaped) {
            let (plain, hidden) = piece.split_at(piece.trim_end_matches(is_escaped).len());
            out.write_all(plain.as_bytes())?;
            hidden
                .encode_utf16()
                .try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
        }
        Ok(())
    }
}

//! Writes a report over an earlier one. A file is ours to replace or remove only while it has the digest
//! that we listed for it, so a `CNAME`, a `.git` or an edited page is never lost.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::cli::exit::Stop;
use crate::cli::folder::Folder;

/// Lists the files of the report in its folder, in the form that `sha256sum` reads.
const MANIFEST: &str = ".wirecheck-report";

fn line(name: &str, bytes: &[u8]) -> String {
    format!("{}  {name}\n", data_encoding::HEXLOWER.encode(&Sha256::digest(bytes)))
}

pub(super) fn write(root: &Path, files: &BTreeMap<String, String>, force: bool) -> Result<(), Stop> {
    let manifest = fs::read_to_string(root.join(MANIFEST)).ok();
    let ours = manifest
        .as_deref()
        .map(|manifest| unchanged(root, manifest))
        .unwrap_or_default();
    let folder = Folder::claim(root, force || manifest.is_some())?;
    let is_in_the_way = |name: &&String| !ours.contains_key(&***name) && root.join(name).symlink_metadata().is_ok();
    if let Some(name) = files.keys().find(is_in_the_way).filter(|_| !force) {
        let stop = Stop::at(
            root.join(name).display(),
            "this file is not as the earlier report left it",
        );
        return Err(stop.with_help(Some("move it, or add --force to replace it".to_owned())));
    }

    // Until the end both reports' files are listed, so that a build that is cut short can be run again.
    let new: String = files.iter().map(|(name, text)| line(name, text.as_bytes())).collect();
    let both: String = ours.values().map(String::as_str).chain([&*new]).collect();
    let rewriter = Folder::claim(root, true)?;
    rewriter.write(MANIFEST, both.as_bytes())?;
    for (name, text) in files {
        folder.write(name, text.as_bytes())?;
    }
    for name in ours.keys().filter(|name| !files.contains_key(**name)) {
        let path = root.join(name);
        fs::remove_file(&path).map_err(|error| Stop::at(path.display(), error))?;
        // Only an empty folder can be removed, and that is the only kind that should be.
        path.ancestors()
            .skip(1)
            .take_while(|parent| *parent != root)
            .for_each(|parent| _ = fs::remove_dir(parent));
    }
    rewriter.write(MANIFEST, new.as_bytes()).map(drop)
}

/// The files that `manifest` lists and that are still as we wrote them, each with its line.
fn unchanged<'m>(root: &Path, manifest: &'m str) -> BTreeMap<&'m str, String> {
    let listed: BTreeSet<_> = manifest.lines().collect();
    let names = listed.iter().filter_map(|line| Some(line.split_once("  ")?.1));
    let check = |name: &'m str| {
        // Neither `..` nor a link may lead out of the folder.
        let path = root.join(name).canonicalize().ok().filter(|path| path.is_file())?;
        path.strip_prefix(root.canonicalize().ok()?)
            .ok()
            .filter(|inside| *inside == Path::new(name))?;
        // Git's `autocrlf` changes the line endings at a checkout, which is no edit of the user's.
        let text = fs::read_to_string(path).ok()?;
        let lines = [&text, &text.replace("\r\n", "\n")].map(|text| line(name, text.as_bytes()));
        let line = lines.into_iter().find(|line| listed.contains(line.trim_end()))?;
        Some((name, line))
    };
    names.filter_map(check).collect()
}

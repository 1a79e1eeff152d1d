//! Files that would be taken for documents, but are probably none. As cases they would fail a correct implementation.

use std::collections::{BTreeSet, HashMap};

use crate::layout::{FreeLayout, is_only_in_a_case, output_path, split_extension, split_name};
use crate::manifest::Manifest;
use crate::problem::Problem;
use crate::tree::Tree;

/// A problem for each such file. A glob that spells out a file's extension says that the file is meant.
pub(crate) fn among(tree: &Tree, layout: &FreeLayout<'_, '_>, manifest: &Manifest) -> Vec<Problem> {
    let globs = manifest
        .cases
        .iter()
        .filter_map(|cases| cases.get(&layout.picked.expectation))
        .flatten();
    let endings: Vec<_> = globs
        .filter(|glob| !glob.starts_with('!'))
        .map(|glob| split_extension(glob).1)
        .collect();
    let is_meant = |path: &str| {
        let extension = split_extension(path).1.trim_start_matches('.');
        let mut named = endings.iter().flat_map(|ending| ending.split(['.', '{', ',', '}']));
        !extension.is_empty() && named.any(|named| named == extension)
    };
    let mut problems = Vec::new();

    let orphans = layout
        .documents
        .iter()
        .filter(|path| is_only_in_a_case(split_name(path).1) && !is_meant(path));
    let cause = "this file belongs in a case's folder, beside a document called input, with any extension";
    problems.extend(orphans.map(|path| Problem::new(tree.location(path), cause)));

    // A tree that has one such pair has hundreds, so the first stands for all.
    let mut stems = HashMap::new();
    let mut pairs = layout
        .documents
        .iter()
        .filter_map(|&path| Some((stems.insert(split_extension(path).0, path)?, path)));
    if let Some((first, second)) = pairs.find(|(first, second)| !is_meant(first) || !is_meant(second)) {
        let cause = format!(
            "{} lies beside it, and one of them may be no document. In suite.json, give the extension of expected outputs as \
             \"outputExtension\", or pick the documents by extension in \"cases\"",
            split_name(second).1
        );
        problems.push(Problem::new(tree.location(first), cause));
    }

    if let (Some(extension), None) = (manifest.output_extension(), &manifest.cases) {
        let wanted: BTreeSet<_> = layout
            .documents
            .iter()
            .map(|path| output_path(path, extension))
            .collect();
        let unwanted = layout.outputs.iter().filter(|path| !wanted.contains(**path));
        let cause = "this expected output has no document beside it";
        problems.extend(unwanted.map(|path| Problem::new(tree.location(path), cause)));
    }
    problems
}

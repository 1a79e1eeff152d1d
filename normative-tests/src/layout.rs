//! Groups the files of a tree into cases. A file that belongs to none is a problem, so that none is skipped unseen.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use wirecheck_model::{Expectation, file_names};

use crate::folder::{CaseFolder, has_stem};
use crate::problem::Problem;
use crate::tree::Tree;

/// The layout of a built-in spec's tree: `valid/<case>.json`, or a folder directly in `valid/`, `invalid/` or `open/`.
pub(crate) fn fixed<'t>(tree: &'t Tree, problems: &mut Vec<Problem>) -> Vec<CaseFolder<'t>> {
    let mut folders: BTreeMap<(Expectation, &str), CaseFolder<'_>> = BTreeMap::new();
    for (path, bytes) in &tree.files {
        let Some((top, rest)) = path.split_once('/') else {
            continue;
        };
        let Some(expectation) = Expectation::of_folder(top) else {
            let problem = Problem::new(
                tree.location(top),
                "misnamed: cases belong in valid/, invalid/ or open/",
            );
            if problems.last() != Some(&problem) {
                problems.push(problem);
            }
            continue;
        };
        let (name, file) = match (rest.split_once('/'), rest.strip_suffix(".json")) {
            (Some(in_folder), _) => in_folder,
            (None, Some(stem)) if expectation != Expectation::Invalid => (stem, file_names::INPUT),
            (None, _) => {
                let cause = "misnamed: a case is valid/<case>.json, or a folder with input.json and, if invalid, \
                             expected-errors.json";
                problems.push(Problem::new(tree.location(path), cause));
                continue;
            }
        };
        let folder = folders.entry((expectation, name)).or_insert_with(|| CaseFolder {
            expectation,
            name: name.to_owned(),
            location: tree.location(&format!("{top}/{name}")),
            files: BTreeMap::new(),
        });
        if !file.is_empty() && folder.files.insert(file.into(), bytes).is_some() {
            problems.push(Problem::new(
                tree.location(path),
                "both a file and a folder have this case's name",
            ));
        }
    }
    folders.into_values().collect()
}

/// The files that were picked for one expectation.
pub(crate) struct Picked {
    pub(crate) expectation: Expectation,
    /// The folder that they are all below, with a final `/`. Names start after it.
    pub(crate) base: String,
    pub(crate) paths: BTreeSet<String>,
}

/// Splits a path into its folder, with the final `/`, and its file name.
pub(crate) fn split_name(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

/// Splits a path before the dot of its extension.
pub(crate) fn split_extension(path: &str) -> (&str, &str) {
    let (folder, file) = split_name(path);
    path.split_at(
        file.rfind('.')
            .filter(|&dot| dot > 0)
            .map_or(path.len(), |dot| folder.len() + dot),
    )
}

pub(crate) fn has_extension(path: &str, extension: &str) -> bool {
    path.strip_suffix(extension).is_some_and(|rest| rest.ends_with('.'))
}

/// The path of the expected output that lies beside the document at `path`.
pub(crate) fn output_path(path: &str, extension: &str) -> String {
    format!("{}.{extension}", split_extension(path).0)
}

/// The layout of anybody's tree. A folder that holds an `input.*` is one case, and so is each other document.
pub(crate) struct FreeLayout<'t, 'p> {
    tree: &'t Tree,
    pub(crate) picked: &'p Picked,
    output_extension: Option<&'p str>,
    /// The cases that are folders, each with a final `/`.
    folders: BTreeSet<&'p str>,
    /// The cases that are one file.
    pub(crate) documents: Vec<&'p str>,
    /// The files beside those that hold expected outputs.
    pub(crate) outputs: Vec<&'p str>,
}

impl<'t, 'p> FreeLayout<'t, 'p> {
    pub(crate) fn of(tree: &'t Tree, picked: &'p Picked, output_extension: Option<&'p str>) -> Self {
        let paths = || picked.paths.iter().map(String::as_str);
        let holders = paths().map(split_name).filter(|(_, file)| has_stem(file, "input"));
        // A folder of cases may have one that happens to be called `input`.
        let is_case_folder = |folder: &&str| {
            let files = || tree.below(folder).map(|(file, _)| file);
            files().all(is_part_of_a_case) || files().any(is_only_in_a_case)
        };
        let folders: BTreeSet<_> = holders
            .map(|(folder, _)| folder)
            .filter(|folder| folder.len() > picked.base.len())
            .filter(is_case_folder)
            .collect();
        let is_loose = |path: &&str| {
            !path
                .match_indices('/')
                .any(|(slash, _)| folders.contains(&path[..=slash]))
        };
        let is_output = |path: &&str| output_extension.is_some_and(|extension| has_extension(path, extension));
        let (outputs, documents) = paths().filter(is_loose).partition(is_output);
        Self {
            tree,
            picked,
            output_extension,
            folders,
            documents,
            outputs,
        }
    }

    /// In order of name.
    pub(crate) fn cases(&self) -> Vec<CaseFolder<'t>> {
        let (tree, picked) = (self.tree, self.picked);
        let folders = || self.folders.iter().map(|folder| (folder, folder.trim_end_matches('/')));
        // A file is named without its extension, unless two cases would then have one name.
        let mut uses = HashMap::<&str, usize>::new();
        let stems = self.documents.iter().map(|path| split_extension(path).0);
        for stem in stems.chain(folders().map(|(_, name)| name)) {
            *uses.entry(stem).or_default() += 1;
        }
        let case = |name: &str, path: &str, files| CaseFolder {
            expectation: picked.expectation,
            name: name.strip_prefix(&picked.base).unwrap_or(name).to_owned(),
            location: tree.location(path),
            files,
        };
        let of_files = self.documents.iter().map(|&path| {
            let (stem, extension) = split_extension(path);
            let input = (format!("input{extension}"), path.to_owned());
            let output = self
                .output_extension
                .map(|extension| ("expected-output".to_owned(), output_path(path, extension)));
            let read = |(file, path): (String, String)| Some((Cow::from(file), &tree.files.get(&*path)?[..]));
            let name = if uses.get(stem) > Some(&1) { path } else { stem };
            case(name, path, [input].into_iter().chain(output).filter_map(read).collect())
        });
        let of_folders = folders().map(|(folder, name)| {
            case(
                name,
                name,
                tree.below(folder)
                    .map(|(file, bytes)| (Cow::from(file), bytes))
                    .collect(),
            )
        });
        let mut cases: Vec<_> = of_files.chain(of_folders).collect();
        cases.sort_by(|left, right| left.name.cmp(&right.name));
        cases
    }
}

fn is_part_of_a_case(file: &str) -> bool {
    use file_names::{CATALOG, SCHEMA};
    has_stem(file, "input") || file.starts_with("expected") || file.starts_with(CATALOG) || file == SCHEMA
}

/// Whether a file of this name is wirecheck's own, and so surely no document.
pub(crate) fn is_only_in_a_case(file: &str) -> bool {
    [file_names::CASE, file_names::ERRORS].contains(&file) || has_stem(file, "expected-output")
}

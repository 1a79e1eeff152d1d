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

/// The layout of anybody's tree. A folder that holds an `input.*` is one case, and so is each other file.
pub(crate) fn free<'t>(tree: &'t Tree, picked: &Picked, output_extension: Option<&str>) -> Vec<CaseFolder<'t>> {
    let is_input = |path: &&String| has_stem(split_name(path).1, "input");
    let holders = picked.paths.iter().filter(is_input).map(|path| split_name(path).0);
    let is_case_folder = |folder: &&str| tree.below(folder).all(|(file, _)| is_part_of_a_case(file));
    let folders: BTreeSet<_> = holders
        .filter(|folder| folder.len() > picked.base.len())
        .filter(is_case_folder)
        .collect();
    let is_in_a_folder = |path: &str| {
        path.match_indices('/')
            .any(|(slash, _)| folders.contains(&path[..=slash]))
    };
    let output_of = |path: &str| {
        let output = format!(
            "{}.{}",
            split_extension(path).0,
            output_extension?.trim_start_matches('.')
        );
        Some(output).filter(|output| output != path)
    };
    let outputs: BTreeSet<_> = picked.paths.iter().filter_map(|path| output_of(path)).collect();
    let singles = picked
        .paths
        .iter()
        .filter(|path| !is_in_a_folder(path) && !outputs.contains(*path));
    let singles: Vec<_> = singles.filter_map(|path| tree.files.get_key_value(&**path)).collect();

    // A file is named without its extension, unless two cases would then have one name.
    let mut uses = HashMap::<&str, usize>::new();
    let stems = singles.iter().map(|(path, _)| split_extension(path).0);
    for stem in stems.chain(folders.iter().map(|folder| folder.trim_end_matches('/'))) {
        *uses.entry(stem).or_default() += 1;
    }
    let case = |name: &str, path: &str, files| CaseFolder {
        expectation: picked.expectation,
        name: name.strip_prefix(&picked.base).unwrap_or(name).to_owned(),
        location: tree.location(path),
        files,
    };
    let of_files = singles.iter().map(|&(path, bytes)| {
        let (stem, extension) = split_extension(path);
        let output = output_of(path).and_then(|output| tree.files.get(&*output));
        let output = output.map(|bytes| (Cow::from("expected-output"), &bytes[..]));
        let files = [(Cow::from(format!("input{extension}")), &bytes[..])]
            .into_iter()
            .chain(output);
        case(
            if uses.get(stem) > Some(&1) { path } else { stem },
            path,
            files.collect(),
        )
    });
    let of_folders = folders.iter().map(|folder| {
        let files = tree.below(folder).map(|(file, bytes)| (Cow::from(file), bytes));
        case(
            folder.trim_end_matches('/'),
            folder.trim_end_matches('/'),
            files.collect(),
        )
    });
    let mut cases: Vec<_> = of_files.chain(of_folders).collect();
    cases.sort_by(|left, right| left.name.cmp(&right.name));
    cases
}

/// Tells a case's folder from a folder of cases of which one happens to be called `input`.
fn is_part_of_a_case(file: &str) -> bool {
    use file_names::{CASE, CATALOG, SCHEMA};
    has_stem(file, "input")
        || file.starts_with("expected")
        || file.starts_with(CATALOG)
        || [CASE, SCHEMA].contains(&file)
}

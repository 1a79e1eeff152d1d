//! `cases` in `suite.json`: picks documents from a tree as it lies.

use std::collections::{BTreeMap, BTreeSet};

use globset::{GlobBuilder, GlobSet};
use wirecheck_model::Expectation;

use crate::folder::has_stem;
use crate::layout::{Picked, output_path, split_name};
use crate::manifest::Manifest;
use crate::problem::Problem;
use crate::tree::Tree;

/// Reads into `tree` the files that `manifest` picks, with those that go with them. `own_files` are never cases.
pub(crate) fn pick(
    tree: &mut Tree,
    manifest: &Manifest,
    own_files: &[&str],
    problems: &mut Vec<Problem>,
) -> Result<Vec<Picked>, Problem> {
    let manifest_location = tree.location(own_files.first().copied().unwrap_or_default());
    let mut all = Vec::new();
    for expectation in Expectation::ALL {
        let mut picked = match &manifest.cases {
            None => whole_folder(tree, expectation)?,
            Some(cases) => {
                let globs = cases.get(&expectation).map_or(&[][..], Vec::as_slice);
                let mut fail = |cause| problems.push(Problem::new(&manifest_location, cause));
                by_globs(tree, expectation, globs, &mut fail)?
            }
        };
        picked.paths.retain(|path| !own_files.contains(&path.as_str()));
        for path in &picked.paths {
            tree.add(path)?;
            if let Some(extension) = manifest.output_extension() {
                tree.add(&output_path(path, extension))?;
            }
            let (folder, file) = split_name(path);
            if has_stem(file, "input") {
                tree.list(folder, usize::MAX)?
                    .iter()
                    .try_for_each(|path| tree.add(path))?;
            }
        }
        all.push(picked);
    }
    problems.extend(in_two_classes(tree, &all));
    Ok(all)
}

fn whole_folder(tree: &Tree, expectation: Expectation) -> Result<Picked, Problem> {
    let base = format!("{}/", expectation.as_str());
    Ok(Picked {
        expectation,
        paths: tree.list(&base, usize::MAX)?.into_iter().collect(),
        base,
    })
}

/// A glob that starts with `!` takes files out again.
fn by_globs(
    tree: &Tree,
    expectation: Expectation,
    globs: &[String],
    fail: &mut dyn FnMut(String),
) -> Result<Picked, Problem> {
    let (mut paths, mut excluded, mut bases) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for text in globs {
        let (list, glob) = match text.strip_prefix('!') {
            Some(glob) => (&mut excluded, glob),
            None => (&mut paths, text.as_str()),
        };
        let glob = glob.trim_start_matches("./");
        let (base, _) = split_name(&glob[..glob.find(['*', '?', '[', '{', '\\']).unwrap_or(glob.len())]);
        let matcher = match compile(glob) {
            Ok(matcher) => matcher,
            Err(error) => {
                fail(error.to_string());
                continue;
            }
        };
        let depth = if glob.contains("**") {
            usize::MAX
        } else {
            glob[base.len()..].split('/').count()
        };
        let mut found = tree.list(base, depth)?;
        found.retain(|path| matcher.is_match(path));
        if found.is_empty() {
            fail(format!(
                "the glob {text:?} matches no file; globs start from the folder of this file"
            ));
        }
        list.extend(found);
        bases.extend((!text.starts_with('!')).then_some(base));
    }
    paths.retain(|path| !excluded.contains(path));
    if paths.is_empty() && !excluded.is_empty() {
        fail(format!("the globs with ! leave no {} case", expectation.as_str()));
    }
    let base = bases.into_iter().reduce(common_folder).unwrap_or_default().to_owned();
    Ok(Picked {
        expectation,
        base,
        paths,
    })
}

/// A set of one, since a `GlobMatcher` panics if its glob is too large to compile.
fn compile(glob: &str) -> Result<GlobSet, globset::Error> {
    GlobSet::new([GlobBuilder::new(glob).literal_separator(true).build()?])
}

fn common_folder<'a>(left: &'a str, right: &str) -> &'a str {
    let ends = left.rmatch_indices('/').map(|(slash, _)| &left[..=slash]);
    ends.into_iter()
        .find(|folder| right.starts_with(folder))
        .unwrap_or_default()
}

/// Paths are compared as the file system resolves them, since two spellings or a link may reach one file.
fn in_two_classes(tree: &Tree, all: &[Picked]) -> Vec<Problem> {
    let mut classes = BTreeMap::new();
    let mut problems = Vec::new();
    for (expectation, path) in all
        .iter()
        .flat_map(|picked| picked.paths.iter().map(|path| (picked.expectation, path)))
    {
        if let Some(first) = classes
            .insert(tree.real_path(path), expectation)
            .filter(|&first| first != expectation)
        {
            let cause = format!("this file is both {} and {}", first.as_str(), expectation.as_str());
            problems.push(Problem::new(tree.location(path), cause));
        }
    }
    problems
}

//! Describes a format that is not built in, from its `suite.json` and its cases.

use std::collections::{BTreeMap, BTreeSet};

use wirecheck_model::{Case, ErrorModel, Expectation, Operation, SpecDescription};

use crate::folder::has_stem;
use crate::layout::{Picked, has_extension, split_extension, split_name};
use crate::manifest::{Manifest, applies};

/// Whether `name` can stand in a command, a file name or an adapter's source with no quoting.
pub(crate) fn is_plain_name(name: &str) -> bool {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-+".contains(letter);
    name.starts_with(|letter: char| letter.is_ascii_alphanumeric()) && name.chars().all(is_plain)
}

/// Gives each case the operations that make sense for it, where the suite names none.
///
/// Expected outputs are those of `encode`. An encoder must decode, so it is sent the invalid documents too.
pub(crate) fn settle_operations(manifest: &Manifest, cases: &mut [Case]) {
    let has_outputs = cases.iter().any(|case| case.output().is_some());
    for case in cases {
        let is_default =
            !manifest.operations.contains_key(&case.expectation()) && case.operations == [Operation::Validate];
        if is_default && (case.output().is_some() || (has_outputs && case.expectation() == Expectation::Invalid)) {
            case.operations.push(Operation::Encode);
        }
    }
}

pub(crate) fn describe(id: &str, manifest: &Manifest, cases: &[Case], picked: &[Picked]) -> SpecDescription {
    let mut spec = SpecDescription::new(id);
    spec.title = Some(&manifest.title)
        .filter(|title| !title.is_empty())
        .unwrap_or(&spec.name)
        .clone();
    let operations = cases.iter().flat_map(|case| case.operations.iter().chain(case.then()));
    spec.operations = operations.cloned().collect::<BTreeSet<_>>().into_iter().collect();
    let features = cases.iter().filter_map(Case::feature).flat_map(|all| all.split('+'));
    spec.features = features
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(str::to_owned)
        .collect();
    spec.deterministic.clone_from(&manifest.deterministic);
    let classes = manifest
        .classes
        .iter()
        .filter(|class| applies(&class.editions, &spec.edition));
    spec.classes = classes.cloned().collect();
    spec.errors = ErrorModel::ScoredParts;
    spec.outputs = manifest.compare.unwrap_or_default();
    spec.extension = usual_extension(picked, manifest.output_extension());
    spec
}

/// The extension that most documents have. A command-line tool may go by it.
fn usual_extension(picked: &[Picked], output_extension: Option<&str>) -> String {
    let mut uses = BTreeMap::<&str, usize>::new();
    let paths = || picked.iter().flat_map(|picked| &picked.paths);
    let is_input = |path: &str| has_stem(split_name(path).1, "input");
    let case_folders: BTreeSet<_> = paths()
        .filter(|path| is_input(path))
        .map(|path| split_name(path).0)
        .collect();
    let is_document = |path: &&String| {
        let is_in_a_case = path
            .match_indices('/')
            .any(|(slash, _)| case_folders.contains(&path[..=slash]));
        is_input(path) || !(is_in_a_case || output_extension.is_some_and(|extension| has_extension(path, extension)))
    };
    for path in paths().filter(is_document) {
        *uses.entry(split_extension(path).1.trim_start_matches('.')).or_default() += 1;
    }
    let usual = uses
        .into_iter()
        .max_by_key(|(_, uses)| *uses)
        .map(|(extension, _)| extension);
    usual
        .filter(|extension| is_plain_name(extension))
        .unwrap_or("txt")
        .to_owned()
}

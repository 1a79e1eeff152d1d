//! The cases of one edition of one spec.

use std::fmt;
use std::path::Path;

use sha2::{Digest, Sha256};
use wirecheck_reference::{Spec, find_spec, specs};

use crate::catalogue::applies;
use crate::folder::folders;
use crate::manifest::Manifest;
use crate::tree::Tree;
use crate::{Broken, Case, Catalogue, Problem};

/// The tree of syntax cases that every spec shares.
pub(crate) const SHARED: &str = "json";

/// The cases of one edition of one spec, with what they cite.
#[non_exhaustive]
pub struct Suite {
    /// The spec.
    pub spec: &'static dyn Spec,
    /// The spec's full name.
    pub title: String,
    /// Whether these are the built-in cases.
    pub built_in: bool,
    /// The requirements and rulings of this edition, JSON's own last.
    pub catalogue: Catalogue,
    /// Valid, invalid and open cases, each in order of name; then the shared ones likewise.
    pub cases: Vec<Case>,
}

impl fmt::Debug for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with {} cases", self.spec.info().id(), self.cases.len())
    }
}

impl Suite {
    /// The suite inside this binary.
    pub fn built_in(spec: &'static dyn Spec) -> Result<Self, Broken> {
        let (tree, shared) = (Tree::built_in(spec.info().name), Tree::built_in(SHARED));
        let mut suite = Self::without_cases(spec, &tree, &shared)?;
        suite.built_in = true;
        suite.load(&tree, &tree.json("suite.json")?.unwrap_or_default(), Some(&shared))
    }

    /// The suite in `folder`, or in its subfolder named after the spec. What it does not say, such as the
    /// requirements and default operations, is taken from the built-in suite.
    pub fn read(spec: &'static dyn Spec, folder: &Path) -> Result<Self, Broken> {
        let subfolder = folder.join(spec.info().name);
        let nested = subfolder.is_dir();
        let tree = Tree::read(if nested { &subfolder } else { folder })?;
        let shared = (nested && folder.join(SHARED).is_dir())
            .then(|| Tree::read(&folder.join(SHARED)))
            .transpose()?;
        let (built_in, built_in_shared) = (Tree::built_in(spec.info().name), Tree::built_in(SHARED));

        let lists = if tree.files.contains_key("requirements.json") {
            &tree
        } else {
            &built_in
        };
        let suite = Self::without_cases(spec, lists, shared.as_ref().unwrap_or(&built_in_shared))?;
        let mut manifest: Manifest = tree.json("suite.json")?.unwrap_or_default();
        if manifest.operations.is_empty() {
            manifest.operations = built_in.json::<Manifest>("suite.json")?.unwrap_or_default().operations;
            // An invalid case goes to `validate` alone unless its tree says more, so that stored baselines still match.
            manifest.operations.remove(&crate::Expectation::Invalid);
        }
        let suite = suite.load(&tree, &manifest, shared.as_ref())?;
        match suite.malformed_cases(|name| tree.place(name)) {
            problems if problems.is_empty() => Ok(suite),
            problems => Err(Broken { problems }),
        }
    }

    /// The id of one of its cases, such as `ujg@2026-01/invalid/empty-id`.
    pub fn id_of(&self, case: &Case) -> String {
        format!("{}/{}", self.spec.info().id(), case.name)
    }

    /// A SHA-256 of every case, in hexadecimal. Runs with equal digests were asked the same questions.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        for case in &self.cases {
            for (name, bytes) in case.files() {
                hash.update(format!("{}/{name} {}\n", case.name, bytes.len()));
                hash.update(bytes);
            }
        }
        data_encoding::HEXLOWER.encode(&hash.finalize())
    }

    fn without_cases(spec: &'static dyn Spec, tree: &Tree, shared: &Tree) -> Result<Self, Problem> {
        let mut catalogue = Catalogue::default();
        catalogue.extend(tree, spec.info().edition)?;
        catalogue.extend(shared, spec.info().edition)?;
        let title = tree.json::<Manifest>("suite.json")?.unwrap_or_default().title;
        Ok(Self {
            spec,
            title,
            built_in: false,
            catalogue,
            cases: Vec::new(),
        })
    }

    fn load(mut self, tree: &Tree, manifest: &Manifest, shared: Option<&Tree>) -> Result<Self, Broken> {
        let info = self.spec.info();
        let host = manifest.hosts.iter().find(|host| applies(&host.editions, info.edition));
        let hosted = shared.zip(host).map(|(shared, host)| (shared, Some(host)));
        let mut problems = Vec::new();
        for (tree, host) in [(tree, None)].into_iter().chain(hosted) {
            for folder in folders(tree, &mut problems) {
                match folder.read(manifest, &self.catalogue) {
                    Ok((case, place)) => {
                        let unknown = case
                            .editions
                            .iter()
                            .filter(|edition| find_spec(&format!("{}@{edition}", info.name)).is_none());
                        problems.extend(unknown.map(|edition| {
                            Problem::new(
                                tree.place(&case.name),
                                format!("{} has no edition {edition:?}", info.name),
                            )
                        }));
                        if applies(&case.editions, info.edition) {
                            self.cases.push(match host {
                                Some(host) => host.adopt(case, place),
                                None => case,
                            });
                        }
                    }
                    Err(problem) => problems.push(problem),
                }
            }
        }
        if problems.is_empty() {
            Ok(self)
        } else {
            Err(Broken { problems })
        }
    }
}

/// The specs that a folder of fixtures says it is for: the one in its `suite.json`, or every edition of
/// those that its subfolders are named after. A tree that does not say gives none.
pub fn specs_in(folder: &Path) -> Result<Vec<&'static dyn Spec>, Broken> {
    let path = folder.join("suite.json");
    let place = path.display().to_string();
    let manifest = std::fs::read(&path)
        .ok()
        .map(|bytes| crate::read_json::<Manifest>(&place, &bytes))
        .transpose()?;
    match manifest.and_then(|manifest| manifest.spec) {
        Some(id) => {
            Ok(vec![find_spec(&id).ok_or_else(|| {
                Problem::new(place, format!("there is no spec {id:?}"))
            })?])
        }
        None => Ok(specs().filter(|spec| folder.join(spec.info().name).is_dir()).collect()),
    }
}

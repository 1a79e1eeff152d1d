//! Loads a suite: a built-in one, or that of a folder.

use std::path::{Path, PathBuf};

use wirecheck_model::{Catalogue, ErrorModel, Operation, OutputRule, SpecDescription, Suite};
use wirecheck_reference::{Spec, find_spec, specs};

use crate::catalogue::{self, REQUIREMENTS, RULINGS};
use crate::folder::{CaseFolder, Strictness};
use crate::layout::{self, FreeLayout, Picked};
use crate::manifest::{Host, MANIFEST, Manifest, applies};
use crate::own_format::{self, is_plain_name};
use crate::problem::{Broken, Problem, read_json};
use crate::tree::{Tree, built_in_file};
use crate::{globs, malformed, strays};

/// The tree of JSON syntax cases that every built-in spec shares.
const SHARED: &str = "json";

fn built_in_manifest(spec: &dyn Spec) -> Result<Manifest, Problem> {
    let path = format!("{}/{MANIFEST}", spec.info().name);
    built_in_file(&path).map_or_else(|| Ok(Manifest::default()), |bytes| read_json(&path, bytes))
}

/// The description of a built-in spec.
pub fn describe(spec: &dyn Spec) -> SpecDescription {
    // Loading the suite reports a broken manifest.
    let (info, manifest) = (spec.info(), built_in_manifest(spec).unwrap_or_default());
    let mut description = SpecDescription::new(&info.id());
    description.title = manifest.title;
    description.operations = info.operations.iter().copied().map(Operation::from).collect();
    let options = info.switches.iter().filter(|option| !info.features.contains(option));
    description.features = info
        .features
        .iter()
        .chain(options)
        .map(|&name| name.to_owned())
        .collect();
    description.deterministic = manifest.deterministic;
    description.classes = manifest.classes;
    description
        .classes
        .retain(|class| applies(&class.editions, info.edition));
    description.errors = if info.error_model {
        ErrorModel::AllParts
    } else {
        ErrorModel::Unscored
    };
    description.outputs = OutputRule::BuiltIn;
    description.extension = "json".to_owned();
    description
}

/// The suite inside this binary.
pub fn built_in_suite(spec: &dyn Spec) -> Result<Suite, Broken> {
    let (tree, shared) = (Tree::built_in(spec.info().name), Tree::built_in(SHARED));
    let manifest = built_in_manifest(spec)?;
    let mut loader = Loader::new(describe(spec), &[&tree, &shared], &manifest)?;
    loader.suite.built_in = true;
    loader.add_tree(&tree, Some(&shared));
    loader.finish()
}

/// A folder of cases, for built-in specs or for a format of your own.
#[derive(Debug)]
pub struct SuiteFolder {
    root: PathBuf,
    manifest: Manifest,
    /// The name of the manifest's file, which is `suite.json` unless the user named another.
    manifest_name: String,
}

impl SuiteFolder {
    /// Opens a folder, or the folder of a `suite.json`, and reads only that file.
    pub fn open(path: &Path) -> Result<Self, Broken> {
        let fail = |path: &Path, error| Problem::new(path.display().to_string(), error);
        let is_folder = path.metadata().map_err(|error| fail(path, error))?.is_dir();
        let file = if is_folder {
            path.join(MANIFEST)
        } else {
            path.to_owned()
        };
        let manifest = match std::fs::read(&file) {
            Ok(bytes) => read_json(&file.display().to_string(), &bytes)?,
            Err(error) if is_folder && error.kind() == std::io::ErrorKind::NotFound => Manifest::default(),
            Err(error) => return Err(fail(&file, error).into()),
        };
        let root = file
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let manifest_name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let opened = Self {
            root: root.to_owned(),
            manifest,
            manifest_name,
        };
        opened
            .check_spec()
            .map_err(|cause| Problem::new(file.display().to_string(), cause))?;
        Ok(opened)
    }

    fn check_spec(&self) -> Result<(), String> {
        if let Some(id) = self.manifest.specs.iter().find(|id| find_spec(id).is_none()) {
            return Err(format!("there is no built-in spec {id:?}"));
        }
        let Some(id) = self.own_format() else { return Ok(()) };
        let (name, edition) = id
            .split_once('@')
            .map_or((id, None), |(name, edition)| (name, Some(edition)));
        if find_spec(name).is_some() {
            return Err(format!(
                "there is no spec {id:?}: {name} is built in, and has no such edition"
            ));
        }
        if !is_plain_name(name) || !edition.is_none_or(is_plain_name) {
            return Err(format!(
                "the spec {id:?} must be NAME or NAME@EDITION, in letters, digits and . _ - +"
            ));
        }
        Ok(())
    }

    /// The id of the format that it defines, if its `suite.json` names a spec that is not built in.
    pub fn own_format(&self) -> Option<&str> {
        self.manifest.spec.as_deref().filter(|id| find_spec(id).is_none())
    }

    /// The built-in specs that it says it is for: the one in its `suite.json`, or every edition of those that its
    /// subfolders are named after.
    pub fn specs(&self) -> Vec<&'static dyn Spec> {
        match &self.manifest.spec {
            Some(id) => find_spec(id).into_iter().collect(),
            None if !self.manifest.specs.is_empty() => {
                let named = || self.manifest.specs.iter().filter_map(|id| find_spec(id));
                specs()
                    .filter(|spec| named().any(|one| one.info().id() == spec.info().id()))
                    .collect()
            }
            None => specs()
                .filter(|spec| self.root.join(spec.info().name).is_dir())
                .collect(),
        }
    }

    /// Its cases for a built-in spec, or those of its subfolder named after the spec. What the tree does not say,
    /// such as the requirements and the default operations, is taken from the built-in suite.
    pub fn load(&self, spec: &dyn Spec) -> Result<Suite, Broken> {
        let (name, built_in_manifest) = (spec.info().name, built_in_manifest(spec)?);
        let has_globs = self.manifest.cases.is_some();
        let is_nested = !has_globs && self.root.join(name).is_dir();
        let (mut tree, mut manifest) = match (has_globs, is_nested) {
            (true, _) => (self.lists()?, self.manifest.clone()),
            (_, false) => (Tree::read(&self.root)?, self.manifest.clone()),
            (_, true) => (
                Tree::read(&self.root.join(name))?,
                Self::open(&self.root.join(name))?.manifest,
            ),
        };
        let shared = (is_nested && self.root.join(SHARED).is_dir()).then(|| Tree::read(&self.root.join(SHARED)));
        let shared = shared.transpose()?;
        if manifest.operations.is_empty() {
            manifest.operations = built_in_manifest.operations;
        }
        let (built_in, built_in_shared) = (Tree::built_in(name), Tree::built_in(SHARED));
        let has_lists = tree.files.contains_key(REQUIREMENTS);
        if !has_lists {
            manifest.texts = built_in_manifest.texts;
        }
        let lists = [
            if has_lists { &tree } else { &built_in },
            shared.as_ref().unwrap_or(&built_in_shared),
        ];
        let mut loader = Loader::new(describe(spec), &lists, &manifest)?;
        // Only the built-in cases are known to test all that a class stands for.
        loader.suite.spec.classes.clear();
        if has_lists && !manifest.title.is_empty() {
            loader.suite.spec.title.clone_from(&manifest.title);
        }
        if has_globs {
            loader.add_picked(&mut tree, &self.own_files())?;
        } else {
            loader.add_tree(&tree, shared.as_ref());
        }
        well_formed(loader.finish()?, &tree)
    }

    /// The suite of the format that it defines. See [`own_format`](Self::own_format).
    pub fn load_own_format(&self) -> Result<Suite, Broken> {
        let mut tree = self.lists()?;
        let location = tree.location(&self.manifest_name);
        let id = self
            .own_format()
            .ok_or_else(|| Problem::new(&location, "it defines no format of its own"))?;
        let mut loader = Loader::new(SpecDescription::new(id), &[&tree], &self.manifest)?;
        let picked = loader.add_picked(&mut tree, &self.own_files())?;
        let mut suite = loader.finish()?;
        if suite.cases.is_empty() {
            let cause = "the suite has no cases; put documents in valid/ and invalid/, or give globs in \"cases\"";
            return Err(Problem::new(location, cause).into());
        }
        own_format::settle_operations(&self.manifest, &mut suite.cases);
        suite.spec = own_format::describe(id, &self.manifest, &suite.cases, &picked);
        well_formed(suite, &tree)
    }

    fn own_files(&self) -> [&str; 3] {
        [&self.manifest_name, REQUIREMENTS, RULINGS]
    }

    /// A tree that holds only the lists of requirements and rulings, so far.
    fn lists(&self) -> Result<Tree, Problem> {
        let mut tree = Tree::empty(&self.root);
        tree.add(REQUIREMENTS)?;
        tree.add(RULINGS)?;
        Ok(tree)
    }
}

fn well_formed(suite: Suite, tree: &Tree) -> Result<Suite, Broken> {
    let problems = malformed::cases(&suite, |name| tree.location(name));
    if problems.is_empty() {
        Ok(suite)
    } else {
        Err(Broken { problems })
    }
}

/// Collects a suite's cases, and every problem with them.
struct Loader<'m> {
    suite: Suite,
    manifest: &'m Manifest,
    problems: Vec<Problem>,
}

impl<'m> Loader<'m> {
    fn new(spec: SpecDescription, lists: &[&Tree], manifest: &'m Manifest) -> Result<Self, Problem> {
        let mut catalogue = Catalogue::default();
        for tree in lists {
            catalogue::extend(&mut catalogue, tree, manifest, &spec.edition)?;
        }
        Ok(Self {
            suite: Suite::new(spec, catalogue),
            manifest,
            problems: Vec::new(),
        })
    }

    /// Adds a tree in the fixed layout, and then the shared cases if the manifest has a host for them.
    fn add_tree(&mut self, tree: &Tree, shared: Option<&Tree>) {
        for folder in layout::fixed(tree, &mut self.problems) {
            self.add(folder, Strictness::BuiltIn, None);
        }
        let host = self
            .manifest
            .hosts
            .iter()
            .find(|host| applies(&host.editions, &self.suite.spec.edition));
        if let Some((shared, host)) = shared.zip(host) {
            for folder in layout::fixed(shared, &mut self.problems) {
                self.add(folder, Strictness::BuiltIn, Some(host));
            }
        }
    }

    /// Adds the files that the manifest's globs pick, or else all those in `valid/`, `invalid/` and `open/`.
    fn add_picked(&mut self, tree: &mut Tree, own_files: &[&str]) -> Result<Vec<Picked>, Problem> {
        let all = globs::pick(tree, self.manifest, own_files, &mut self.problems)?;
        for picked in &all {
            let layout = FreeLayout::of(tree, picked, self.manifest.output_extension());
            self.problems.extend(strays::among(tree, &layout, self.manifest));
            for folder in layout.cases() {
                self.add(folder, Strictness::Lenient, None);
            }
        }
        if let Some(extension) = self.manifest.output_extension()
            && !tree.files.keys().any(|path| layout::has_extension(path, extension))
        {
            let cause = format!("\"outputExtension\" is {extension:?}, but no document has such a file beside it");
            self.problems.push(Problem::new(tree.location(own_files[0]), cause));
        }
        Ok(all)
    }

    fn add(&mut self, folder: CaseFolder<'_>, strictness: Strictness, host: Option<&Host>) {
        let (location, spec) = (folder.location.clone(), &self.suite.spec);
        let (case, insertion) = match folder.read(self.manifest, &self.suite.catalogue, strictness) {
            Ok(read) => read,
            Err(problem) => return self.problems.push(problem),
        };
        for edition in case.editions.iter().filter(|_| spec.is_built_in()) {
            if !specs().any(|known| known.info().name == spec.name && known.info().edition == edition) {
                self.problems.push(Problem::new(
                    &location,
                    format!("{} has no edition {edition:?}", spec.name),
                ));
            }
        }
        if applies(&case.editions, &spec.edition) {
            // A misspelled id would lose the level and the feature of the requirement that was meant.
            let catalogue = &self.suite.catalogue;
            let is_checked = !spec.is_built_in() && !catalogue.requirements.is_empty();
            for id in case
                .cited_ids()
                .filter(|id| is_checked && catalogue.summary(id).is_none())
            {
                let cause = format!("it cites {id:?}, which is not in {REQUIREMENTS} or {RULINGS}");
                self.problems.push(Problem::new(&location, cause));
            }
            self.suite.cases.push(match host {
                Some(host) => host.adopt(case, insertion),
                None => case,
            });
        }
    }

    fn finish(self) -> Result<Suite, Broken> {
        if self.problems.is_empty() {
            Ok(self.suite)
        } else {
            Err(Broken {
                problems: self.problems,
            })
        }
    }
}

//! The API of the first release, kept for the programs that use it. wirecheck itself uses `wirecheck_model::Suite`.

use std::fmt;
use std::path::Path;

use wirecheck_model::Catalogue;
pub use wirecheck_model::compat::FlatCase as Case;
use wirecheck_model::compat::FlatSuite;
use wirecheck_reference::Spec;

use crate::load::{SuiteFolder, built_in_suite, describe};
use crate::problem::{Broken, Problem};

/// The cases of one edition of a built-in spec, with what they cite.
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
        Ok(Self::flatten(spec, built_in_suite(spec)?))
    }

    /// The suite in `folder`, or in its subfolder named after the spec.
    pub fn read(spec: &'static dyn Spec, folder: &Path) -> Result<Self, Broken> {
        Ok(Self::flatten(spec, SuiteFolder::open(folder)?.load(spec)?))
    }

    /// The id of one of its cases, such as `ujg@2026-01/invalid/empty-id`.
    pub fn id_of(&self, case: &Case) -> String {
        format!("{}/{}", self.spec.info().id(), case.name)
    }

    /// A SHA-256 of every case, in hexadecimal.
    pub fn digest(&self) -> String {
        self.to_suite().digest()
    }

    /// See [`audit`](crate::audit()).
    pub fn audit(&self) -> Vec<Problem> {
        crate::audit(&self.to_suite())
    }

    fn flatten(spec: &'static dyn Spec, suite: wirecheck_model::Suite) -> Self {
        Self {
            spec,
            title: suite.spec.title,
            built_in: suite.built_in,
            catalogue: suite.catalogue,
            cases: suite.cases.into_iter().map(Case::from).collect(),
        }
    }
}

impl FlatSuite for Suite {
    fn flat_cases(&self) -> &[Case] {
        &self.cases
    }

    fn to_suite(&self) -> wirecheck_model::Suite {
        let mut suite = wirecheck_model::Suite::new(describe(self.spec), self.catalogue.clone());
        suite.spec.title.clone_from(&self.title);
        suite.built_in = self.built_in;
        suite.spec.classes.retain(|_| self.built_in);
        suite.cases = self.cases.iter().cloned().map(Into::into).collect();
        suite
    }
}

/// The built-in specs that a folder of fixtures says it is for. A tree that does not say gives none.
pub fn specs_in(folder: &Path) -> Result<Vec<&'static dyn Spec>, Broken> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let opened = SuiteFolder::open(folder)?;
    match opened.own_format() {
        Some(id) => Err(Problem::new(folder.display().to_string(), format!("there is no spec {id:?}")).into()),
        None => Ok(opened.specs()),
    }
}

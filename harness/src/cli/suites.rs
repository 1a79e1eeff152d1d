//! Which suites `--spec` and `--suite` mean.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use rayon::prelude::*;
use wirecheck_model::{Expectation, SpecDescription, Suite};
use wirecheck_reference::{Spec, find_spec, specs};
use wirecheck_suites::{Broken, SuiteFolder, built_in_suite, describe};

use super::exit::Stop;
use super::{arguments, child};

#[derive(Args)]
pub(super) struct SuiteFlags {
    /// A spec, with an optional @edition. May be repeated [default: all that apply]
    #[arg(long = "spec", value_name = "SPEC")]
    specs: Vec<String>,
    /// Take the cases from this folder or suite.json, not from the built-in suites. It may define a format of your own
    #[arg(long, value_name = "PATH")]
    suite: Option<PathBuf>,
}

/// A suite that may be wanted. A built-in spec's is loaded only once that is settled.
pub(super) struct Candidate {
    pub(super) spec: SpecDescription,
    cases: Cases,
}

enum Cases {
    BuiltIn(&'static dyn Spec),
    InFolder(&'static dyn Spec, Arc<SuiteFolder>),
    Loaded(Box<Suite>),
}

impl Candidate {
    fn new(spec: &'static dyn Spec, folder: Option<&Arc<SuiteFolder>>) -> Self {
        let cases = folder.map_or(Cases::BuiltIn(spec), |folder| Cases::InFolder(spec, Arc::clone(folder)));
        Self {
            spec: describe(spec),
            cases,
        }
    }

    fn load(self) -> Result<Suite, Broken> {
        match self.cases {
            Cases::BuiltIn(spec) => built_in_suite(spec),
            Cases::InFolder(spec, folder) => folder.load(spec),
            Cases::Loaded(suite) => Ok(*suite),
        }
    }
}

pub(super) fn load(candidates: Vec<Candidate>) -> Result<Vec<Suite>, Stop> {
    // In order, so that the same broken suite is named every time.
    let loaded: Vec<_> = candidates.into_par_iter().map(Candidate::load).collect();
    Ok(loaded.into_iter().collect::<Result<_, _>>()?)
}

/// A misnamed folder or a missing glob would otherwise pass unseen.
fn warn_if_one_sided(suite: &Suite) {
    let has = |expectation| suite.cases.iter().any(|case| case.expectation() == expectation);
    match (has(Expectation::Valid), has(Expectation::Invalid)) {
        (true, false) => {
            child::warn("the suite has no invalid case, so it cannot catch an implementation that accepts everything")
        }
        (false, true) => {
            child::warn("the suite has no valid case, so it cannot catch an implementation that rejects everything")
        }
        _ => {}
    }
}

impl SuiteFlags {
    /// For a command that has flags of its own for these.
    pub(super) fn new(spec: Option<String>, suite: Option<PathBuf>) -> Self {
        Self {
            specs: Vec::from_iter(spec),
            suite,
        }
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        self.suite.as_deref()
    }

    /// Whether the user named specs, so that each must run.
    pub(super) fn names_specs(&self) -> bool {
        !self.specs.is_empty()
    }

    /// Whether the implementation's claims alone decide which specs run.
    pub(super) fn is_open_ended(&self) -> bool {
        self.specs.is_empty() && self.suite.is_none()
    }

    /// The suites that the flags name, or else all the built-in ones.
    pub(super) fn candidates(&self) -> Result<Vec<Candidate>, Stop> {
        let folder = self.folder().map(SuiteFolder::open).transpose()?.map(Arc::new);
        if let Some((folder, id)) = folder.as_ref().and_then(|folder| Some((folder, folder.own_format()?))) {
            let is_other = |named: &&String| *named != id && id.split('@').next() != Some(named);
            if let Some(other) = self.specs.iter().find(is_other) {
                return Err(Stop::new(format_args!(
                    "this suite is for {id}, not for {other}; leave out --spec"
                )));
            }
            let suite = Box::new(folder.load_own_format()?);
            warn_if_one_sided(&suite);
            return Ok(vec![Candidate {
                spec: suite.spec.clone(),
                cases: Cases::Loaded(suite),
            }]);
        }
        let wanted = match (&folder, self.folder()) {
            _ if self.names_specs() => self.named()?,
            (Some(folder), Some(path)) if folder.specs().is_empty() => {
                let specs = arguments::spec_list();
                let help = format!("add --spec, or name a format of your own in its suite.json; the specs are {specs}");
                return Err(
                    Stop::at(path.display(), "this tree does not say which spec it is for").with_help(Some(help))
                );
            }
            (Some(folder), _) => folder.specs(),
            (None, _) => specs().collect(),
        };
        Ok(wanted
            .into_iter()
            .map(|spec| Candidate::new(spec, folder.as_ref()))
            .collect())
    }

    /// The named specs, each once, in the order of the list of specs.
    fn named(&self) -> Result<Vec<&'static dyn Spec>, Stop> {
        let id = |name: &String| {
            find_spec(name).map(|spec| spec.info().id()).ok_or_else(|| {
                let help = format!(
                    "the specs are {}. For a format of your own, give --suite",
                    arguments::spec_list()
                );
                Stop::new(format_args!("there is no spec {name:?}")).with_help(Some(help))
            })
        };
        let ids = self.specs.iter().map(id).collect::<Result<Vec<_>, _>>()?;
        Ok(specs().filter(|spec| ids.contains(&spec.info().id())).collect())
    }
}

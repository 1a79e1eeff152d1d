//! Cases as libtest trials.

mod reports;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};

use libtest_mimic::{Arguments, Trial};
use wirecheck_model::{Answer, Case, Check, Identity, Level, Outcome, Suite};
use wirecheck_reference::{Options, find_spec};
use wirecheck_suites::{SuiteFolder, built_in_suite};

use crate::certify::{Part, Plan, ordered};
use crate::describe;
use crate::implementation::{Implementation, InProcess, Request};
use crate::judge::{Judge, Standard, is_claimed};
use crate::reference::Reference;

/// A spec, and the folder that its cases come from.
type SuiteName = (String, Option<PathBuf>);
type Function = dyn Fn(&Request<'_>) -> Answer + Send + Sync;

/// One spec's cases as trials, each named `<spec>@<edition>/<case>`, for `cargo test` or cargo-nextest.
///
/// A case that needs what the binding does not claim is ignored, and so is one below the MUST level until
/// `--ignored` asks for it. An open case passes, unless its answer changes. A panic fails its case, and so does a skip.
#[must_use]
pub struct Trials {
    spec: String,
    /// What the binding claims and how it answers. Absent for the reference.
    binding: Option<(Vec<String>, Arc<Function>)>,
    folder: Option<PathBuf>,
}

impl Trials {
    /// Trials of a binding that claims these operations and features of `spec`.
    pub fn new(spec: &str, claims: &[&str], answer: impl Fn(&Request<'_>) -> Answer + Send + Sync + 'static) -> Self {
        let claims = claims.iter().map(|&claim| claim.to_owned()).collect();
        Self {
            binding: Some((claims, Arc::new(answer))),
            ..Self::reference(spec)
        }
    }

    /// Trials of wirecheck's own reference, which is held to more than any binding is.
    pub fn reference(spec: &str) -> Self {
        Self {
            spec: spec.to_owned(),
            binding: None,
            folder: None,
        }
    }

    /// Takes the cases from a fixture tree in place of the built-in suite. If the tree defines a format of your own,
    /// `spec` is that format's name.
    pub fn suite(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: Some(folder.into()),
            ..self
        }
    }

    /// Runs the trials as the process's arguments say.
    pub fn run(self) -> ExitCode {
        libtest_mimic::run(&Arguments::from_args(), self.into_trials()).exit_code()
    }

    /// The trials, to be run with others. A suite that cannot be run is one failing trial.
    pub fn into_trials(self) -> Vec<Trial> {
        self.load()
            .unwrap_or_else(|message| vec![Trial::test(format!("{}/suite", self.spec), move || Err(message.into()))])
    }

    /// The names of the built-in MUST cases that the binding fails, as a third party is judged.
    #[doc(hidden)]
    pub fn failures(self) -> Result<Vec<String>, String> {
        self.failures_at(Level::Must)
    }

    /// Likewise for the cases of any one level.
    #[doc(hidden)]
    pub fn failures_at(self, level: Level) -> Result<Vec<String>, String> {
        // Hundreds of slips are tried on each suite, and loading one costs more than running it.
        static LOADED: Mutex<BTreeMap<SuiteName, Arc<Suite>>> = Mutex::new(BTreeMap::new());
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        let suite = match loaded.entry((self.spec.clone(), self.folder.clone())) {
            Entry::Occupied(known) => Arc::clone(known.get()),
            Entry::Vacant(new) => Arc::clone(new.insert(Arc::new(self.load_suite()?))),
        };
        drop(loaded);
        let (claims, function) = self.binding.ok_or("the reference is not a third party")?;
        let mut cases = ordered(&suite.cases, None);
        cases.retain(|case| case.level == level);
        let results =
            Judge::new(&suite.spec, Standard::ThirdParty).run(&mut in_process(&suite, claims, function), &cases);
        let failed = results
            .into_iter()
            .filter(|case| case.checks.iter().any(|check| check.outcome.is_failure()));
        Ok(failed.map(|case| case.name).collect())
    }

    /// What the reference answers to `request`.
    #[doc(hidden)]
    pub fn reference_answer(request: &Request<'_>) -> Answer {
        Reference::new(Options::default()).answer_one(request)
    }

    fn load_suite(&self) -> Result<Suite, String> {
        let folder = self
            .folder
            .as_deref()
            .map(SuiteFolder::open)
            .transpose()
            .map_err(|broken| broken.to_string())?;
        let own = folder.as_ref().and_then(|folder| Some((folder, folder.own_format()?)));
        let suite = match (own, find_spec(&self.spec), &folder) {
            (Some((_, id)), ..) if id != self.spec && id.split('@').next() != Some(&self.spec) => {
                return Err(format!("this suite is for {id}, not for {}", self.spec));
            }
            (Some((_, id)), ..) if self.binding.is_none() => {
                return Err(format!("{id} has no reference implementation"));
            }
            (Some((folder, _)), ..) => folder.load_own_format(),
            (None, Some(spec), Some(folder)) => folder.load(spec),
            (None, Some(spec), None) => built_in_suite(spec),
            (None, None, _) => return Err(format!("there is no spec {:?}", self.spec)),
        };
        suite.map_err(|broken| broken.to_string())
    }

    fn load(&self) -> Result<Vec<Trial>, String> {
        let suite = Arc::new(self.load_suite()?);
        let trials: Vec<_> = suite
            .cases
            .iter()
            .enumerate()
            .map(|(index, case)| self.trial(&suite, index, case))
            .collect();
        if trials.iter().all(Trial::has_ignored_flag) {
            return Err("no case would run: the suite is empty, or needs operations that are not claimed".to_owned());
        }
        Ok(trials)
    }

    fn trial(&self, suite: &Arc<Suite>, index: usize, case: &Case) -> Trial {
        let ignored = self.binding.as_ref().is_some_and(|(claims, _)| {
            let (identity, spec) = (identity(suite, claims.clone()), suite.spec.id());
            let runs = case
                .operations
                .iter()
                .any(|operation| is_claimed(&identity, &spec, case, operation));
            !runs || case.level != Level::Must
        });
        let (name, suite, binding) = (suite.id_of(case), Arc::clone(suite), self.binding.clone());
        let run = move || {
            let case = &suite.cases[index];
            if binding.is_none() && suite.built_in {
                reports::check(&suite.spec.id(), case)?;
            }
            let reference = || Box::new(Reference::new(Options::default()));
            let (mut implementation, standard): (Box<dyn Implementation>, _) = match binding {
                Some((claims, function)) => (Box::new(in_process(&suite, claims, function)), Standard::ThirdParty),
                None if suite.built_in => (reference(), Standard::Fixture(&suite.catalogue)),
                None => (reference(), Standard::Reference),
            };
            let mut parts = [Part::new(&suite, standard, vec![case])];
            let conduct = Plan::default().run(&mut *implementation, &mut parts, &|_, _, _| ());
            let checks: Vec<_> = parts
                .into_iter()
                .flat_map(|mut part| part.take_results())
                .flat_map(|result| result.checks)
                .collect();
            if checks.iter().all(|check| check.outcome == Outcome::Unclaimed) {
                Err("this case needs an operation or feature that is not claimed".into())
            } else if checks.iter().any(Check::fails) {
                Err(describe::failure(&suite.catalogue, case, &checks).into())
            } else if let Some(instability) = conduct.instabilities.first() {
                Err(instability.into())
            } else {
                Ok(())
            }
        };
        Trial::test(name, run).with_ignored_flag(ignored)
    }
}

fn identity(suite: &Suite, claims: Vec<String>) -> Identity {
    let mut identity = Identity::default();
    identity.supports.insert(suite.spec.id(), claims);
    identity
}

fn in_process(suite: &Suite, claims: Vec<String>, function: Arc<Function>) -> impl Implementation + use<> {
    InProcess {
        identity: identity(suite, claims),
        function: move |request: &Request<'_>| function(request),
    }
}

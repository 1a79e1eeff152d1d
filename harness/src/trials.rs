//! Cases as libtest trials.

mod reports;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};
use wirecheck_reference::{Options, Spec, find_spec};
use wirecheck_reports::{Answer, Identity, Outcome};
use wirecheck_suites::{Case, Level, Suite};

use crate::describe;
use crate::implementation::{Implementation, InProcess, Request};
use crate::judge::{Judge, Standard};
use crate::reference::Reference;

type Function = dyn Fn(&Request<'_>) -> Answer + Send + Sync;

/// One spec's cases as trials, each named `<spec>@<edition>/<case>`, for `cargo test` or cargo-nextest.
///
/// A case that needs what the binding does not claim is ignored, and so is one below the MUST level until
/// `--ignored` asks for it. An open case always passes. A panic fails its case, and so does a skip.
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

    /// Takes the cases from a fixture tree in place of the built-in suite.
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
        let spec = find_spec(&self.spec).ok_or_else(|| format!("there is no spec {:?}", self.spec))?;
        let suite = Suite::built_in(spec).map_err(|broken| broken.to_string())?;
        let (claims, function) = self.binding.ok_or("the reference is not a third party")?;
        let cases: Vec<_> = suite.cases.iter().filter(|case| case.level == Level::Must).collect();
        let standard = Standard::ThirdParty;
        let results = Judge { spec, standard }.run(&mut in_process(spec, claims, function), &cases);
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

    fn load(&self) -> Result<Vec<Trial>, String> {
        let spec = find_spec(&self.spec).ok_or_else(|| format!("there is no spec {:?}", self.spec))?;
        let suite = self
            .folder
            .as_ref()
            .map_or_else(|| Suite::built_in(spec), |folder| Suite::read(spec, folder));
        let suite = Arc::new(suite.map_err(|broken| broken.to_string())?);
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
            let claimed = |name: &str| name.split('+').all(|one| claims.iter().any(|claim| claim == one));
            let runs = case.operations.iter().any(|name| claimed(name))
                && case.then.as_deref().into_iter().chain(case.feature()).all(claimed);
            !runs || case.level != Level::Must
        });
        let (name, suite, binding) = (suite.id_of(case), Arc::clone(suite), self.binding.clone());
        let run = move || {
            let case = &suite.cases[index];
            if binding.is_none() && suite.built_in {
                reports::check(&suite.spec.info().id(), case)?;
            }
            let (mut implementation, standard): (Box<dyn Implementation>, _) = match binding {
                Some((claims, function)) => (Box::new(in_process(suite.spec, claims, function)), Standard::ThirdParty),
                None if suite.built_in => (
                    Box::new(Reference::new(Options::default())),
                    Standard::Fixture(&suite.catalogue),
                ),
                None => (Box::new(Reference::new(Options::default())), Standard::Reference),
            };
            let results = Judge {
                spec: suite.spec,
                standard,
            }
            .run(&mut *implementation, &[case]);
            let checks: Vec<_> = results.iter().flat_map(|result| &result.checks).collect();
            if checks.iter().all(|check| check.outcome == Outcome::Unclaimed) {
                Err("this case needs an operation or feature that is not claimed".into())
            } else if checks
                .iter()
                .any(|check| check.outcome.is_failure() || check.outcome == Outcome::Skipped)
            {
                Err(describe::failure(&suite.catalogue, case, checks).into())
            } else {
                Ok(())
            }
        };
        Trial::test(name, run).with_ignored_flag(ignored)
    }
}

fn in_process(spec: &dyn Spec, claims: Vec<String>, function: Arc<Function>) -> impl Implementation + use<> {
    let mut identity = Identity::default();
    identity.supports.insert(spec.info().id(), claims);
    InProcess {
        identity,
        function: move |request: &Request<'_>| function(request),
    }
}

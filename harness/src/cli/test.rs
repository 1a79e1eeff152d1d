//! `wirecheck test`

mod baseline;
pub(super) mod conclude;
mod failures;
mod scores;
pub(super) mod select;

use clap::Args;
use rayon::prelude::*;
use wirecheck_reference::{Options, Spec, specs};
use wirecheck_reports::{Identity, Run, SpecRun};
use wirecheck_suites::{Case, Suite};

use self::conclude::{Conclusion, Scope};
use self::select::Selection;
use super::child::{self, ChildFlags};
use super::exit::{Exit, Stop};
use super::progress::Progress;
use crate::implementation::Implementation;
use crate::judge::{Judge, Standard};
use crate::protocol;
use crate::reference::Reference;
use crate::subprocess::{catch_interrupts, interrupted};

/// Certify an implementation: run the suites on it, and score its answers
#[derive(Args)]
pub(super) struct Test {
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    conclusion: Conclusion,
    #[command(flatten)]
    child: ChildFlags,
}

/// One suite's part in a run.
struct Part<'a> {
    judge: Judge<'static>,
    cases: Vec<&'a Case>,
    record: SpecRun,
}

impl Test {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        catch_interrupts();
        let baseline = self.conclusion.baseline()?;
        let named = self.selection.specs()?;
        let mut child = self.child.start(&named)?;
        let reference = || Reference::new(Options::default());
        let identity = child
            .as_ref()
            .map_or_else(|| reference().identity().clone(), |child| child.identity().clone());
        child::unknown_claims(&identity)
            .iter()
            .for_each(|warning| child::warn(warning));

        let suites = self.selection.load(&self.claimed(&identity, named)?)?;
        let standard = if child.is_some() {
            Standard::ThirdParty
        } else {
            Standard::Reference
        };
        let mut run = self.record(identity);
        let mut parts = self.parts(&suites, standard)?;
        let progress = Progress::new(Some(parts.iter().map(|part| part.cases.len()).sum()));
        // A suite is small, and the bar should move within it.
        let batch = self.child.batch_size().min(512);
        match &mut child {
            None => parts
                .par_iter_mut()
                .for_each(|part| part.run(&mut reference(), batch, &progress)),
            Some(child) => {
                check_sendable(&parts)?;
                parts
                    .iter_mut()
                    .for_each(|part| part.run(&mut **child, batch, &progress));
            }
        }
        drop(progress);

        run.specs = parts.into_iter().map(|part| part.record).collect();
        run.incomplete = interrupted().then(|| "the run was interrupted".to_owned());
        if let Some(child) = child.filter(|_| !interrupted()) {
            run.incomplete = child.gave_up().map(str::to_owned);
            child.warning().iter().for_each(|warning| child::warn(warning));
        }
        run.finish();
        let scope = Scope {
            suites: &suites,
            every_claim: self.selection.is_open_ended(),
        };
        self.conclusion.conclude(&run, &scope, baseline)
    }

    /// The specs to run: those of `named`, or of all, that the implementation claims.
    fn claimed(&self, identity: &Identity, named: Vec<&'static dyn Spec>) -> Result<Vec<&'static dyn Spec>, Stop> {
        let wanted = if named.is_empty() { specs().collect() } else { named };
        let (claimed, others): (Vec<_>, Vec<_>) = wanted.into_iter().partition(|spec| child::claims(identity, *spec));
        if !claimed.is_empty() && (others.is_empty() || !self.selection.names_specs()) {
            return Ok(claimed);
        }
        let missing: Vec<_> = others.iter().map(|spec| spec.info().id()).collect();
        let problem = format!(
            "nothing ran: {} claims no operation of {}",
            identity.name,
            missing.join(", ")
        );
        Err(Stop::new(problem).with_help(Some(format!("its reply to hello {}", child::supports(identity)))))
    }

    fn record(&self, identity: Identity) -> Run {
        let mut run = Run::new(identity, self.child.command());
        (run.flags, run.filters, run.shard) = (self.child.flags(), self.selection.filters(), self.selection.shard);
        run
    }

    fn parts<'a>(&self, suites: &'a [Suite], standard: Standard<'static>) -> Result<Vec<Part<'a>>, Stop> {
        let folder = self.selection.suite.as_deref();
        let part = |(suite, cases): (&'a Suite, _)| {
            let judge = Judge {
                spec: suite.spec,
                standard,
            };
            let plan = |case| judge.plan(case).map(|(_, operation, aspect)| (operation, aspect));
            let start = if self.conclusion.records() {
                SpecRun::new
            } else {
                SpecRun::without_digest
            };
            Part {
                judge,
                cases,
                record: start(suite, folder, plan),
            }
        };
        Ok(suites.par_iter().zip(self.selection.cases(suites)?).map(part).collect())
    }
}

impl Part<'_> {
    fn run(&mut self, implementation: &mut dyn Implementation, batch: usize, progress: &Progress) {
        for (index, cases) in self.cases.chunks(batch).enumerate() {
            if interrupted() || implementation.gave_up().is_some() {
                return;
            }
            if index == 0 {
                progress.begin(&self.record.id, self.cases.len());
            }
            self.record.cases.extend(self.judge.run(implementation, cases));
            progress.advance(cases.len());
        }
    }
}

/// Refuses a fixture that the protocol cannot carry, before anyone is blamed for it.
fn check_sendable(parts: &[Part<'_>]) -> Result<(), Stop> {
    for (part, case) in parts
        .iter()
        .flat_map(|part| part.cases.iter().map(move |case| (part, case)))
    {
        let mut sources = case.schema.iter().chain(case.catalog.iter().flatten());
        if let Some(problem) = sources.find_map(|source| protocol::text_of(source).err()) {
            return Err(Stop::new(format_args!(
                "the fixture {}/{} is broken, which is no fault of the implementation: {problem}",
                part.record.id, case.name
            )));
        }
    }
    Ok(())
}

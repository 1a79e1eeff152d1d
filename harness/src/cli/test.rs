//! `wirecheck test`

mod annotations;
mod baseline;
pub(super) mod conclude;
mod failures;
pub(super) mod scope;
mod scores;
pub(super) mod select;

use clap::Args;
use rayon::prelude::*;
use wirecheck_model::{Case, Identity, Suite};
use wirecheck_reference::Options;
use wirecheck_reports::{CaseResult, Run, SpecRun};

use self::conclude::Conclusion;
use self::scope::Scope;
use self::select::Selection;
use super::child::{self, ChildFlags};
use super::exit::{Exit, Stop};
use super::suites::{self, Candidate};
use crate::certify::{Conduct, Part, Plan, Starter, Workload, ordered};
use crate::implementation::Implementation;
use crate::judge::Standard;
use crate::protocol;
use crate::reference::Reference;
use crate::subprocess::{catch_interrupts, interrupted};

/// Certify an implementation: run the suites on it, and score its answers
#[derive(Args)]
pub(super) struct Test {
    /// Send the cases in the order that this seed gives, in place of the usual mixed order
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
    /// Ask every case this many times, each round in another order. A check must pass every time
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    repeat: u32,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    conclusion: Conclusion,
    #[command(flatten)]
    child: ChildFlags,
}

impl Test {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        catch_interrupts();
        let baseline = self.conclusion.prepare()?;
        let flags = &self.selection.suites;
        let candidates = flags.candidates()?;
        let named: Vec<_> = candidates
            .iter()
            .filter(|_| !flags.is_open_ended())
            .map(|one| &one.spec)
            .collect();
        let mut child = self.child.start(&named)?;
        if let Some(own) = named.iter().find(|spec| child.is_none() && !spec.is_built_in()) {
            let help = Some("give the command of an implementation after --".to_owned());
            return Err(
                Stop::new(format_args!("{} has no reference implementation to test", own.id())).with_help(help),
            );
        }
        let starter = self.child.starter(&named).filter(|_| child.is_some());
        let mut reference = Reference::new(Options::default());
        let identity = child
            .as_ref()
            .map_or(reference.identity(), |child| child.identity())
            .clone();
        child::unknown_claims(&identity, &named)
            .iter()
            .for_each(|warning| child::warn(warning));

        let suites = suites::load(self.claimed(&identity, candidates)?)?;
        let mut run = self.record(identity);
        let mut parts = self.parts(
            &suites,
            if child.is_some() {
                Standard::ThirdParty
            } else {
                Standard::Reference
            },
        )?;
        let examples = |parts: &[Part<'_>]| {
            let mut so_far = run.clone();
            so_far.specs = parts
                .iter()
                .map(|part| self.spec_run(part, part.results().cloned().collect()))
                .collect();
            self.conclusion.examples(&so_far, &baseline)
        };
        let plan = Plan {
            examples: Some(&examples),
            repeats: self.repeat - 1,
            seed: self.shuffle,
            starter: starter.as_ref().map(|starter| starter as Starter<'_>),
            is_spread: self.selection.shard.is_some() || self.child.has_several_jobs(),
        };
        let identity = &run.implementation;
        let asked = |part: &Part<'_>, cases: &[&Case]| part.workload(identity, cases);
        let progress = self
            .child
            .progress(Some(parts.iter().map(|part| asked(part, &part.cases).cases).sum()));
        let listener = |part: &Part<'_>, is_first, batch: &[&Case]| {
            if is_first {
                progress.begin(&part.suite.spec.id(), asked(part, &part.cases).cases);
            }
            let Workload { cases, requests } = asked(part, batch);
            progress.expect(cases, requests);
        };
        let conduct = match &mut child {
            Some(child) => {
                check_sendable(&parts)?;
                child.on_reply(progress.ticker());
                plan.run(&mut **child, &mut parts, &listener)
            }
            None if self.repeat > 1 => plan.run(&mut reference, &mut parts, &listener),
            // The reference keeps no state, so its suites can run side by side.
            None => {
                parts
                    .par_iter_mut()
                    .for_each(|part| part.run(&mut reference.clone(), &listener));
                Conduct {
                    stopped: interrupted().then(|| "the run was interrupted".to_owned()),
                    ..Conduct::default()
                }
            }
        };
        drop((progress, child));

        run.specs = parts
            .into_par_iter()
            .map(|part| self.finished(part, &conduct))
            .collect();
        run.incomplete = conduct.stopped;
        run.add_instabilities(conduct.instabilities);
        run.finish();
        let scope = Scope {
            suites: &suites,
            every_claim: flags.is_open_ended(),
        };
        self.conclusion.conclude(&run, &scope, baseline)
    }

    /// The suites to run: those that the implementation claims. It must claim every spec that the user named.
    fn claimed(&self, identity: &Identity, candidates: Vec<Candidate>) -> Result<Vec<Candidate>, Stop> {
        let (claimed, others): (Vec<_>, Vec<_>) = candidates
            .into_iter()
            .partition(|one| child::claims(identity, &one.spec));
        if !claimed.is_empty() && (others.is_empty() || !self.selection.suites.names_specs()) {
            return Ok(claimed);
        }
        let missing: Vec<_> = others.iter().map(|one| one.spec.id()).collect();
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
        let order = [
            ("--shuffle", self.shuffle),
            ("--repeat", Some(self.repeat.into()).filter(|&times| times > 1)),
        ];
        let given = order
            .into_iter()
            .filter_map(|(flag, value)| Some([flag.to_owned(), value?.to_string()]));
        run.flags.extend(given.flatten());
        run
    }

    fn parts<'a>(&self, suites: &'a [Suite], standard: Standard<'a>) -> Result<Vec<Part<'a>>, Stop> {
        let selected = self.selection.cases(suites, |cases| ordered(cases, self.shuffle))?;
        Ok(suites
            .iter()
            .zip(selected)
            .map(|(suite, cases)| Part::new(suite, standard, cases))
            .collect())
    }

    fn spec_run(&self, part: &Part<'_>, cases: Vec<CaseResult>) -> SpecRun {
        let (suite, judge) = (part.suite, part.judge());
        let checks = suite.cases.iter().flat_map(|case| {
            judge
                .plan(case)
                .map(move |(_, operation, aspect)| (case, operation.as_str(), aspect))
        });
        let mut record = SpecRun::scored(suite, self.selection.suites.folder(), checks);
        record.cases = cases;
        record
    }

    fn finished(&self, mut part: Part<'_>, conduct: &Conduct) -> SpecRun {
        let results = part.take_results();
        let mut record = self.spec_run(&part, results);
        // The digest takes longer than a run of the reference does, and only a record needs it.
        if self.conclusion.records() {
            record.digest = part.suite.digest();
        }
        record.stability_unchecked = conduct.stability_unchecked;
        record.cases.sort_by(|left, right| left.name.cmp(&right.name));
        record
    }
}

/// Refuses a fixture that the protocol cannot carry, before anyone is blamed for it.
fn check_sendable(parts: &[Part<'_>]) -> Result<(), Stop> {
    for (part, case) in parts
        .iter()
        .flat_map(|part| part.cases.iter().map(move |case| (part, case)))
    {
        if let Some(problem) = case
            .question
            .sources()
            .find_map(|source| protocol::text_of(source).err())
        {
            return Err(Stop::new(format_args!(
                "the fixture {} is broken, which is no fault of the implementation: {problem}",
                part.suite.id_of(case)
            )));
        }
    }
    Ok(())
}

//! `wirecheck smoke`
//!
//! It checks the adapter and not the library, so a wrong verdict is only a hint that they are badly joined.

use std::io::Write;

use clap::Args;
use wirecheck_reference::{Spec, specs};
use wirecheck_reports::{Answer, ReportedError, Status};
use wirecheck_suites::{Case, Expectation, Level, Suite};

use super::arguments;
use super::child::{self, ChildFlags};
use super::exit::{Exit, Stop};
use super::show::{ERROR, GOOD, WARNING};
use crate::describe;
use crate::implementation::{Implementation, Request};
use crate::subprocess::interrupted;
use crate::text::{block, count, visible};

/// Say what is wrong with an adapter, before a full run
#[derive(Args)]
#[command(mut_arg("command", |command| command.required(true).help("The adapter")))]
pub(super) struct Smoke {
    /// A spec, with an optional @edition. May be repeated [default: all that the adapter claims]
    #[arg(long = "spec", value_name = "SPEC", value_parser = arguments::spec)]
    specs: Vec<&'static dyn Spec>,
    #[command(flatten)]
    child: ChildFlags,
}

/// A kind of request that adapters get wrong. The smallest case that fits stands for it.
struct Probe {
    what: &'static str,
    expectation: Expectation,
    fits: fn(&Case) -> bool,
    /// What to do if the adapter throws or crashes.
    remedy: &'static str,
}

const CATCH: &str = "catch what the library throws for an invalid document, and reply \"rejected\"";

const PROBES: &[Probe] = &[
    Probe {
        what: "a valid document",
        expectation: Expectation::Valid,
        fits: |case| case.input.is_ascii() && case.schema.is_none(),
        remedy: "`text` is the document as a string, not yet parsed",
    },
    Probe {
        what: "a valid document with a schema",
        expectation: Expectation::Valid,
        fits: |case| case.schema.is_some(),
        remedy: "`schema` is the schema as a string, not yet parsed",
    },
    Probe {
        what: "a valid document that is not ASCII",
        expectation: Expectation::Valid,
        fits: |case| !case.input.is_ascii(),
        remedy: "pass `text` on as UTF-8, and write replies in UTF-8 or with \\u escapes",
    },
    Probe {
        what: "a document that breaks a rule",
        expectation: Expectation::Invalid,
        fits: |case| !is_syntax(case) && !case.scored.is_empty() && case.input.starts_with(b"{"),
        remedy: CATCH,
    },
    Probe {
        what: "a document that is not JSON",
        expectation: Expectation::Invalid,
        fits: |case| is_syntax(case) && case.input.is_ascii() && case.input.starts_with(b"{"),
        remedy: CATCH,
    },
    Probe {
        what: "a document that is not UTF-8",
        expectation: Expectation::Invalid,
        fits: |case| std::str::from_utf8(&case.input).is_err(),
        remedy: "such a request has `base64` in place of `text`; reply \"rejected\" if the bytes cannot be decoded",
    },
];

fn is_syntax(case: &Case) -> bool {
    case.errors.iter().any(|error| error.category == "syntax")
}

/// Longer than a pipe's buffer, and than the line that some readers stop at.
const LONG_BYTES: usize = 256 << 10;
const BURST: usize = 20;

enum Finding {
    Fine,
    Doubt(String),
    Problem(String),
}

struct Examination {
    adapter: Box<dyn Implementation + Send>,
    doubts: usize,
    problems: usize,
    /// Set once a fault has shown up that every other probe would only repeat.
    stuck: bool,
}

impl Smoke {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let adapter = self
            .child
            .start(&self.specs)?
            .ok_or_else(|| Stop::new("give the adapter's command after --"))?;
        let identity = adapter.identity().clone();
        let mut examination = Examination {
            adapter,
            doubts: 0,
            problems: 0,
            stuck: false,
        };
        examination.report(
            &format!(
                "hello: {} {} {}",
                identity.name,
                identity.version,
                child::supports(&identity)
            ),
            Finding::Fine,
        )?;
        for warning in child::unknown_claims(&identity) {
            examination.report("claims", Finding::Doubt(warning))?;
        }
        let claimed: Vec<_> = specs().filter(|&spec| child::claims(&identity, spec)).collect();
        let missing = self
            .specs
            .iter()
            .find(|&&spec| !child::claims(&identity, spec))
            .map(|spec| spec.info().id());
        if let Some(spec) = missing.or_else(|| claimed.is_empty().then(|| "any spec".to_owned())) {
            let problem = format!("`supports` lists no operation of {spec}, so nothing would run");
            examination.report("claims", Finding::Problem(problem))?;
        }
        for spec in if self.specs.is_empty() { claimed } else { self.specs } {
            examination.examine(&Suite::built_in(spec)?)?;
        }
        if interrupted() {
            return Err(Stop::new("the check was interrupted"));
        }
        if let Some(warning) = examination.adapter.warning() {
            examination.report("staying alive", Finding::Problem(warning))?;
        }
        let Examination { doubts, problems, .. } = examination;
        let verdict = if problems == 0 {
            "the adapter is ready for `wirecheck test`"
        } else {
            "the adapter needs work"
        };
        writeln!(
            anstream::stdout(),
            "\n{}, {}: {verdict}",
            count(problems, "problem"),
            count(doubts, "warning")
        )?;
        Ok(if problems == 0 { Exit::Pass } else { Exit::Fail })
    }
}

impl Examination {
    fn examine(&mut self, suite: &Suite) -> Result<(), Stop> {
        let (info, identity) = (suite.spec.info(), self.adapter.identity().clone());
        let spec = info.id();
        let mut sample = None;
        for (rank, &operation) in info
            .operations
            .iter()
            .filter(|name| identity.claims(&spec, name))
            .enumerate()
        {
            // How a document arrives is the same for every operation, so only the first is probed in full.
            for probe in PROBES.iter().take(if rank == 0 { PROBES.len() } else { 1 }) {
                let is_plain =
                    |case: &&Case| case.level == Level::Must && case.feature().is_none() && case.kind.is_none();
                let cases = suite
                    .cases
                    .iter()
                    .filter(is_plain)
                    .filter(|case| !case.may_reject && (probe.fits)(case));
                let cases = cases.filter(|case| {
                    case.expectation == probe.expectation && case.operations.iter().any(|name| name == operation)
                });
                let Some(case) = cases.min_by_key(|case| case.input.len()) else {
                    continue;
                };
                let request = Request::new(&spec, operation, case);
                let Some(answer) = self.ask(&[request]).pop() else {
                    return Ok(());
                };
                let needs_errors = info.error_model && !identity.verdicts_only && !case.scored.is_empty();
                let finding = assess(probe, operation, needs_errors, &answer);
                self.report(&format!("{spec} {operation}: {} ({})", probe.what, case.name), finding)?;
                sample = sample.or(is_verdict(&answer).then_some((request, answer.status)));
            }
        }
        let Some((request, status)) = sample else { return Ok(()) };

        let long = [request.input, &vec![b' '; LONG_BYTES]].concat();
        if let Some(answer) = self
            .ask(&[Request {
                input: &long,
                ..request
            }])
            .pop()
        {
            let finding = if is_verdict(&answer) {
                Finding::Fine
            } else {
                problem(&answer, "read each line to its end, however long")
            };
            self.report(&format!("{spec}: a long line"), finding)?;
        }
        let answers = self.ask(&[request; BURST]);
        let odd = answers.iter().find(|answer| answer.status != status);
        let finding = odd.map_or(Finding::Fine, |odd| {
            problem(odd, "the same request must always get the same reply")
        });
        if answers.is_empty() {
            Ok(())
        } else {
            self.report(&format!("{spec}: {BURST} requests at once"), finding)
        }
    }

    /// No answers, if there is no use in asking.
    fn ask(&mut self, requests: &[Request<'_>]) -> Vec<Answer> {
        let answers = if self.stuck {
            Vec::new()
        } else {
            self.adapter.answer(requests)
        };
        self.stuck |= answers
            .iter()
            .any(|answer| matches!(answer.status, Status::Garbled | Status::TimedOut | Status::NotRun));
        let explain = |answer: Answer| match self.adapter.gave_up() {
            Some(why) if answer.status == Status::NotRun => Answer::explained(Status::NotRun, why),
            _ => answer,
        };
        if interrupted() {
            Vec::new()
        } else {
            answers.into_iter().map(explain).collect()
        }
    }

    fn report(&mut self, subject: &str, finding: Finding) -> Result<(), Stop> {
        let (style, word, detail) = match &finding {
            Finding::Fine => (GOOD, "ok", ""),
            Finding::Doubt(detail) => (WARNING, "warning", &**detail),
            Finding::Problem(detail) => (ERROR, "problem", &**detail),
        };
        self.doubts += usize::from(matches!(finding, Finding::Doubt(_)));
        self.problems += usize::from(matches!(finding, Finding::Problem(_)));
        Ok(write!(
            anstream::stdout(),
            "{style}{word:<8}{style:#}{}\n{}",
            visible(subject),
            block(detail, "          ")
        )?)
    }
}

fn is_verdict(answer: &Answer) -> bool {
    matches!(answer.status, Status::Accepted | Status::Rejected)
}

/// A fault of the transport carries its own remedy.
fn problem(answer: &Answer, remedy: &str) -> Finding {
    let explained = matches!(answer.status, Status::Garbled | Status::TimedOut | Status::NotRun);
    let remedy = if explained {
        String::new()
    } else {
        format!("\nhelp: {remedy}")
    };
    Finding::Problem(describe::answer(answer).trim_end().to_owned() + &remedy)
}

fn assess(probe: &Probe, operation: &str, needs_errors: bool, answer: &Answer) -> Finding {
    let is_whole = |error: &ReportedError| {
        [&error.category, &error.path, &error.production, &error.message]
            .iter()
            .all(|part| part.is_some())
    };
    let doubt = |advice: &str| Finding::Doubt(format!("{}\nhelp: {advice}", describe::answer(answer)));
    match (answer.status, probe.expectation) {
        (Status::Accepted, Expectation::Valid) if operation != "validate" && answer.text.is_none() => {
            problem(answer, "put the output in the reply's `text`, as a string")
        }
        (Status::Rejected, Expectation::Invalid) if needs_errors && !answer.errors.iter().any(is_whole) => {
            doubt("this spec asks for errors with a category, path, production and message; or use --verdicts-only")
        }
        (Status::Accepted, Expectation::Valid) | (Status::Rejected, Expectation::Invalid) => Finding::Fine,
        (Status::Accepted, _) => doubt("either the library is wrong here, or the adapter does not pass on its verdict"),
        (Status::Rejected, _) => doubt(&format!("unless the library is wrong here: {}", probe.remedy)),
        (Status::Unsupported, _) => problem(answer, "a skip is not a pass; answer it, or claim less in `supports`"),
        _ => problem(answer, probe.remedy),
    }
}

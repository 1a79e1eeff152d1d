//! `wirecheck smoke`
//!
//! It checks the adapter and not the library, so a wrong verdict is only a hint that they are badly joined.

use std::collections::HashSet;

use clap::Args;
use wirecheck_model::{Answer, Case, ErrorModel, Expectation, Level, Operation, Status, Suite};
use wirecheck_reference::Category;
use wirecheck_reports::gist;

use super::child::{self, ChildFlags};
use super::exit::{Exit, Stop, say};
use super::show::{ERROR, GOOD, WARNING};
use super::suites::{self, SuiteFlags};
use crate::describe;
use crate::implementation::{Implementation, Request};
use crate::subprocess::interrupted;
use crate::text::{block, count, visible, wrapped};

/// Say what is wrong with an adapter, before a full run
#[derive(Args)]
#[command(mut_arg("command", |command| command.required(true).help("The adapter")))]
pub(super) struct Smoke {
    #[command(flatten)]
    suites: SuiteFlags,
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
        fits: |case| case.question.input.is_ascii() && case.question.schema.is_none(),
        remedy: "`text` is the document as a string, not yet parsed",
    },
    Probe {
        what: "a valid document with a schema",
        expectation: Expectation::Valid,
        fits: |case| case.question.schema.is_some(),
        remedy: "`schema` is the schema as a string, not yet parsed",
    },
    Probe {
        what: "a valid document that is not ASCII",
        expectation: Expectation::Valid,
        fits: |case| !case.question.input.is_ascii(),
        remedy: "pass `text` on as UTF-8, and write replies in UTF-8 or with \\u escapes",
    },
    Probe {
        what: "a document that breaks a rule",
        expectation: Expectation::Invalid,
        fits: |case| match case.errors() {
            [] => case.question.input.is_ascii() && !case.question.input.trim_ascii().is_empty(),
            _ => !is_syntax(case) && !case.scored().is_empty() && case.question.input.starts_with(b"{"),
        },
        remedy: CATCH,
    },
    Probe {
        what: "a document that is not JSON",
        expectation: Expectation::Invalid,
        fits: |case| is_syntax(case) && case.question.input.is_ascii() && case.question.input.starts_with(b"{"),
        remedy: CATCH,
    },
    Probe {
        what: "a document that is not UTF-8",
        expectation: Expectation::Invalid,
        fits: |case| std::str::from_utf8(&case.question.input).is_err(),
        remedy: "such a request has `base64` in place of `text`; reply \"rejected\" if the bytes cannot be decoded",
    },
];

fn is_syntax(case: &Case) -> bool {
    case.errors()
        .iter()
        .any(|error| error.category == Category::Syntax.as_str())
}

/// Longer than a pipe's buffer, and than the line that some readers stop at.
const LONG_BYTES: usize = 256 << 10;
const BURST: usize = 20;

/// A probe, and what came of it.
struct Probed<'a> {
    probe: &'a Probe,
    operation: &'a Operation,
    case: &'a Case,
    needs_errors: bool,
    answer: Answer,
}

enum ProbeResult {
    Fine,
    Warning(String),
    Problem(String),
}

struct Examination {
    adapter: Box<dyn Implementation + Send>,
    warnings: usize,
    problems: usize,
    /// Set once a fault has shown up that every other probe would only repeat.
    stuck: bool,
    is_one_shot: bool,
    /// The hints that have been given. Each is given once.
    hints: HashSet<String>,
}

impl Smoke {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let candidates = self.suites.candidates()?;
        let named: Vec<_> = candidates
            .iter()
            .filter(|_| !self.suites.is_open_ended())
            .map(|one| &one.spec)
            .collect();
        let adapter = self
            .child
            .start(&named)?
            .ok_or_else(|| Stop::new("give the adapter's command after --"))?;
        let identity = adapter.identity().clone();
        let mut examination = Examination {
            adapter,
            warnings: 0,
            problems: 0,
            stuck: false,
            is_one_shot: self.child.is_one_shot(),
            hints: HashSet::new(),
        };
        examination.report(
            &format!(
                "hello: {} {} {}",
                identity.name,
                identity.version,
                child::supports(&identity)
            ),
            ProbeResult::Fine,
        )?;
        for warning in child::unknown_claims(&identity, &named) {
            examination.report("claims", ProbeResult::Warning(warning))?;
        }
        let (claimed, others): (Vec<_>, Vec<_>) = candidates
            .into_iter()
            .partition(|one| child::claims(&identity, &one.spec));
        let is_wanted = self.suites.names_specs() || (claimed.is_empty() && !self.suites.is_open_ended());
        let missing = others.first().filter(|_| is_wanted).map(|one| one.spec.id());
        if let Some(spec) = missing.or_else(|| claimed.is_empty().then(|| "any spec".to_owned())) {
            let problem = format!("`supports` lists no operation of {spec}, so nothing would run");
            examination.report("claims", ProbeResult::Problem(problem))?;
        }
        for suite in suites::load(claimed)? {
            examination.examine(&suite)?;
        }
        if interrupted() {
            return Err(Stop::new("the check was interrupted"));
        }
        if let Some(first) = examination.adapter.take_instabilities().first() {
            let help = "help: no case causes this alone. The adapter may not cope with several lines at once";
            examination.report("staying alive", ProbeResult::Problem(format!("{first}\n{help}")))?;
        }
        let Examination { warnings, problems, .. } = examination;
        let verdict = if problems == 0 {
            "the adapter is ready for `wirecheck test`"
        } else {
            "the adapter needs work"
        };
        say(&format!(
            "\n{}, {}: {verdict}\n",
            count(problems, "problem"),
            count(warnings, "warning")
        ))?;
        Ok(if problems == 0 { Exit::Pass } else { Exit::Fail })
    }
}

impl Examination {
    fn examine(&mut self, suite: &Suite) -> Result<(), Stop> {
        let (spec, identity) = (suite.spec.id(), self.adapter.identity().clone());
        let (mut sample, mut probed) = (None, Vec::new());
        let operations = suite
            .spec
            .operations
            .iter()
            .filter(|operation| identity.claims(&spec, operation.as_str()));
        for (rank, operation) in operations.enumerate() {
            // How a document arrives is the same for every operation, so only the first is probed in full.
            for probe in PROBES.iter().take(if rank == 0 { PROBES.len() } else { 1 }) {
                let is_plain = |case: &&Case| {
                    case.level == Level::Must && case.feature().is_none() && case.question.kind.is_none()
                };
                let cases = suite
                    .cases
                    .iter()
                    .filter(is_plain)
                    .filter(|case| !case.may_reject() && (probe.fits)(case));
                let cases = cases.filter(|case| {
                    case.expectation() == probe.expectation && case.operations.iter().any(|name| name == operation)
                });
                let Some(case) = cases.min_by_key(|case| case.question.input.len()) else {
                    continue;
                };
                let request = Request::new(&spec, operation, &case.question);
                let Some(answer) = self.ask(&[request]).pop() else {
                    break;
                };
                let needs_errors =
                    suite.spec.errors == ErrorModel::AllParts && !identity.verdicts_only && !case.scored().is_empty();
                sample = sample.or(answer.status.is_verdict().then_some((request, answer.status)));
                probed.push(Probed {
                    probe,
                    operation,
                    case,
                    needs_errors,
                    answer,
                });
            }
        }
        // Which hint fits one answer depends on the others.
        for one in &probed {
            let subject = format!("{spec} {}: {} ({})", one.operation, one.probe.what, one.case.name);
            let is_first = probed.first().is_some_and(|first| std::ptr::eq(first, one));
            if fail_alike(&probed) && !is_first {
                return self.report(
                    &format!("{spec}: the other documents, in the same way"),
                    ProbeResult::Problem(String::new()),
                );
            }
            self.report(&subject, assess(one, &probed, self.is_one_shot))?;
        }
        let Some((request, status)) = sample else { return Ok(()) };

        let long = [request.input, &vec![b' '; LONG_BYTES]].concat();
        if let Some(answer) = self.ask(&[request.with_input(&long)]).pop() {
            let result = if answer.status.is_verdict() {
                ProbeResult::Fine
            } else {
                problem(&answer, "read each line to its end, however long")
            };
            self.report(&format!("{spec}: a long line"), result)?;
        }
        let answers = self.ask(&[request; BURST]);
        let odd = answers.iter().find(|answer| answer.status != status);
        let result = odd.map_or(ProbeResult::Fine, |odd| {
            problem(odd, "the same request must always get the same reply")
        });
        if answers.is_empty() {
            Ok(())
        } else {
            self.report(&format!("{spec}: {BURST} requests at once"), result)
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

    fn report(&mut self, subject: &str, result: ProbeResult) -> Result<(), Stop> {
        let (style, word, detail) = match &result {
            ProbeResult::Fine => (GOOD, "ok", ""),
            ProbeResult::Warning(detail) => (WARNING, "warning", &**detail),
            ProbeResult::Problem(detail) => (ERROR, "problem", &**detail),
        };
        self.warnings += usize::from(matches!(result, ProbeResult::Warning(_)));
        self.problems += usize::from(matches!(result, ProbeResult::Problem(_)));
        let is_new = |line: &&str| !line.starts_with("help: ") || self.hints.insert((*line).to_owned());
        let detail = block(&detail.lines().filter(is_new).collect::<Vec<_>>().join("\n"), "");
        let detail: String = detail
            .lines()
            .map(|line| wrapped(line, "          ", "            "))
            .collect();
        Ok(say(&format!(
            "{style}{word:<8}{style:#}{}\n{detail}",
            visible(subject)
        ))?)
    }
}

/// A fault of the transport carries its own remedy.
fn problem(answer: &Answer, remedy: &str) -> ProbeResult {
    let explained = matches!(answer.status, Status::Garbled | Status::TimedOut | Status::NotRun);
    let remedy = if explained || remedy.is_empty() {
        String::new()
    } else {
        format!("\nhelp: {remedy}")
    };
    ProbeResult::Problem(describe::answer(answer).trim_end().to_owned() + &remedy)
}

/// Whether valid and invalid documents alike make it throw or crash with one message, as an import error does.
fn fail_alike(all: &[Probed<'_>]) -> bool {
    let manner = |Probed { answer, .. }: &Probed<'_>| {
        let words = answer
            .exception
            .as_ref()
            .or(answer.stderr.as_ref())
            .or(answer.message.as_ref());
        let is_thrown = matches!(answer.status, Status::Failed | Status::Crashed) || answer.exception.is_some();
        is_thrown.then(|| words.and_then(|words| words.lines().next_back()).map(gist))
    };
    all.len() > 1
        && all
            .iter()
            .all(|one| manner(one).is_some() && manner(one) == manner(&all[0]))
}

fn assess(one: &Probed<'_>, all: &[Probed<'_>], is_one_shot: bool) -> ProbeResult {
    let Probed {
        probe,
        operation,
        answer,
        ..
    } = one;
    let warning = |advice: &str| ProbeResult::Warning(format!("{}\nhelp: {advice}", describe::answer(answer)));
    let has = |expectation, status| {
        all.iter()
            .any(|other| (other.probe.expectation, other.answer.status) == (expectation, status))
    };
    // A probe's remedy is about what sets it apart, so it fits only where the plainest document gets through.
    let plainest = &all[0];
    let is_apart = std::ptr::eq(plainest, one) || plainest.answer.status.is_verdict();
    let remedy = if is_apart && !is_one_shot { probe.remedy } else { "" };
    match (answer.status, probe.expectation) {
        _ if fail_alike(all) => problem(
            answer,
            "every document fails in this way, so see how the library is loaded and called; --trace shows more",
        ),
        (Status::Accepted, Expectation::Valid) if operation.has_output() && answer.text.is_none() => problem(
            answer,
            if is_one_shot {
                ""
            } else {
                "put the output in the reply's `text`, as a string"
            },
        ),
        (Status::Rejected, Expectation::Invalid)
            if one.needs_errors && !answer.errors.iter().any(|error| error.missing_parts().is_empty()) =>
        {
            warning("this spec asks for errors with a category, path, production and message; or use --verdicts-only")
        }
        (Status::Rejected, Expectation::Invalid) if answer.exception.is_some() => {
            warning("a stack trace is not taken for a rejection until --reject-exception names its exception")
        }
        (Status::Accepted, Expectation::Valid) | (Status::Rejected, Expectation::Invalid) => ProbeResult::Fine,
        (Status::Accepted, _) if has(Expectation::Invalid, Status::Rejected) => {
            warning("rejections do get through, so the library probably lacks this check")
        }
        (Status::Accepted, _) if is_one_shot => {
            warning("nothing was rejected; see that the command exits with a --reject-status")
        }
        (Status::Accepted, _) => warning("nothing was rejected, so the adapter probably does not pass on its verdict"),
        (Status::Rejected, _) if !has(Expectation::Valid, Status::Accepted) => warning(&format!(
            "nothing was accepted, so see how the document gets to the library{}",
            if is_one_shot {
                ""
            } else {
                "; `text` is a string, not yet parsed"
            }
        )),
        (Status::Rejected, _) if remedy.is_empty() || std::ptr::eq(plainest, one) => {
            warning("other documents are accepted, so the library is probably wrong here")
        }
        (Status::Rejected, _) => warning(&format!("unless the library is wrong here: {remedy}")),
        // The answer names the placeholder that is missing.
        (Status::Unsupported, _) if is_one_shot => problem(answer, ""),
        (Status::Unsupported, _) => problem(answer, "a skip is not a pass; answer it, or claim less in `supports`"),
        _ => problem(answer, remedy),
    }
}

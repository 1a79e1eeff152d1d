//! A command-line validator with no adapter: one process a request, and the verdict from its exit status.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;
use std::time::Instant;
use std::{fs, io};

use regex::Regex;
use wirecheck_model::{Answer, Identity, Operation, Status};

use super::Settings;
use super::batch::{Batch, History};
use super::fault::{Incident, ProcessFault};
use super::process::{Output, Process, last_lines};
use super::stack_trace;
use crate::implementation::{Implementation, Request, Ticker};

/// What the command would have said in its greeting, and what its exit statuses mean.
pub(crate) struct Convention {
    pub(crate) supports: BTreeMap<String, Vec<String>>,
    pub(crate) accept: Vec<i32>,
    pub(crate) reject: Vec<i32>,
    /// The exceptions that mean invalid, if the user has said. Any other is then a failure.
    pub(crate) reject_exception: Option<Regex>,
    /// The extension of the file that holds the document, without the dot.
    pub(crate) extension: String,
}

pub(crate) struct OneShot {
    settings: Settings,
    convention: Convention,
    identity: Identity,
    history: History,
}

/// A placeholder, and the values that it has for one request. A word that holds it is given once for each.
type Binding = (&'static str, Vec<OsString>);

impl OneShot {
    pub(crate) fn new(settings: Settings, convention: Convention) -> Self {
        super::catch_interrupts();
        let mut identity = Identity::new(settings.program(), "");
        identity.verdicts_only = true;
        identity.supports.clone_from(&convention.supports);
        settings.labels.apply(&mut identity);
        Self {
            settings,
            convention,
            identity,
            history: History::default(),
        }
    }
}

impl Implementation for OneShot {
    fn identity(&self) -> &Identity {
        &self.identity
    }

    fn answer(&mut self, requests: &[Request<'_>]) -> Vec<Answer> {
        self.history.run(
            &self.settings,
            requests,
            &mut vec![(); self.settings.jobs.max(1)],
            |(), batch| {
                let taken = std::iter::from_fn(|| batch.take(1).next().filter(|&index| batch.wants(index)));
                taken
                    .map(|index| (index, self.convention.answer(batch, index)))
                    .inspect(|_| batch.tick())
                    .collect()
            },
        )
    }

    fn on_reply(&mut self, ticker: Ticker) {
        self.history.ticker = Some(ticker);
    }

    fn gave_up(&self) -> Option<&str> {
        self.history.gave_up.as_deref()
    }
}

impl Convention {
    fn answer(&self, batch: &Batch<'_>, index: usize) -> Answer {
        self.run(batch.settings, &batch.requests[index])
            .unwrap_or_else(|incident| {
                match &incident.fault {
                    ProcessFault::Unstartable(why) => {
                        batch.give_up(index, format!("the implementation did not start: {why}"))
                    }
                    // A crash costs nothing more than any other case does.
                    fault @ ProcessFault::Late(..) => batch.blame(index, fault),
                    _ => {}
                }
                incident.into()
            })
    }

    fn run(&self, settings: &Settings, request: &Request<'_>) -> Result<Answer, Incident> {
        let unwritable = |error| ProcessFault::Unstartable(format!("its temporary files cannot be written: {error}"));
        let folder = tempfile::Builder::new()
            .prefix("wirecheck-")
            .tempdir()
            .map_err(unwritable)?;
        let bindings = bind(request, folder.path(), &self.extension).map_err(unwritable)?;
        let mentions = |name: &str| {
            settings
                .command
                .iter()
                .any(|word| word.to_string_lossy().contains(name))
        };
        let needed = |(name, values): &&Binding| !values.is_empty() && !["{input}", "{op}", "{spec}"].contains(name);
        if let Some((name, _)) = bindings.iter().filter(needed).find(|(name, _)| !mentions(name)) {
            return Ok(Answer::explained(
                Status::Unsupported,
                format!("this case needs {name} in the command"),
            ));
        }

        let words: Vec<_> = settings
            .command
            .iter()
            .flat_map(|word| expand(word, &bindings))
            .collect();
        let mut process = Process::spawn(&words, settings.trace)?;
        if !mentions("{input}") {
            process.write(request.input.to_vec());
        }
        process.close_input();
        let outcome = self.verdict(&process, settings, Operation::from(request.operation).has_output());
        // The folder's name is random, and results must not be.
        let stderr = process
            .last_words()
            .map(|text| text.replace(&*folder.path().to_string_lossy(), "."));
        let exception = stderr.as_deref().and_then(stack_trace::exception);
        let stderr = stderr.as_deref().and_then(last_lines);
        match outcome.and_then(|answer| self.beside_exception(answer, exception)) {
            _ if super::interrupted() => Err(ProcessFault::Interrupted.into()),
            Ok(mut answer) => {
                answer.stderr = stderr;
                Ok(answer)
            }
            Err(fault) => Err(Incident {
                fault,
                stderr,
                replies: 0,
            }),
        }
    }

    /// Python, Node and Java exit with 1 on an uncaught exception, so the status alone cannot tell a crash from a rejection.
    fn beside_exception(&self, mut answer: Answer, exception: Option<String>) -> Result<Answer, ProcessFault> {
        match (
            exception.filter(|_| answer.status == Status::Rejected),
            &self.reject_exception,
        ) {
            (Some(exception), Some(rejections)) if !rejections.is_match(&exception) => {
                return Err(ProcessFault::Threw(exception));
            }
            (exception, None) => answer.exception = exception,
            _ => {}
        }
        Ok(answer)
    }

    fn verdict(&self, process: &Process, settings: &Settings, has_output: bool) -> Result<Answer, ProcessFault> {
        let (deadline, late) = (
            Instant::now() + settings.timeout,
            ProcessFault::Late(settings.timeout, "--timeout"),
        );
        let mut output = Vec::new();
        loop {
            match process.read(deadline) {
                Output::Closed => break,
                Output::Bytes(_) if Instant::now() > deadline => return Err(late),
                Output::Bytes(bytes) if has_output => output.extend(bytes),
                Output::Bytes(_) => {}
                Output::Late | Output::Interrupted => return Err(late),
            }
            if output.len() > settings.max_reply_bytes {
                return Err(ProcessFault::Oversized(settings.max_reply_bytes));
            }
        }
        let status = process.wait(deadline).ok_or(late)?;
        match status.code().ok_or(ProcessFault::Ended(status))? {
            code if self.reject.contains(&code) => Ok(Answer::rejected([])),
            code if !self.accept.contains(&code) => Err(ProcessFault::OtherStatus(code)),
            _ if !has_output => Ok(Answer::accepted()),
            _ => Ok(String::from_utf8(output).map_or_else(
                |_| Answer::explained(Status::Accepted, "the output is not UTF-8"),
                Answer::output,
            )),
        }
    }
}

/// Writes the request's documents into `folder`, and gives every placeholder its values.
fn bind(request: &Request<'_>, folder: &Path, extension: &str) -> io::Result<Vec<Binding>> {
    let file = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        fs::write(&path, bytes).map(|()| vec![path.into_os_string()])
    };
    let mut catalog = Vec::new();
    if let Some(artifacts) = request.catalog {
        fs::create_dir(folder.join("catalog"))?;
        for (index, artifact) in artifacts.iter().enumerate() {
            file(&format!("catalog/{index:04}.json"), &artifact.bytes)?;
        }
        catalog.push(folder.join("catalog").into_os_string());
    }
    // The command may be a shell's, but no fixture's text reaches it: the loader admits only plain words.
    Ok(vec![
        ("{input}", file(&format!("input.{extension}"), request.input)?),
        (
            "{schema}",
            request
                .schema
                .map_or(Ok(Vec::new()), |schema| file("schema.json", &schema.bytes))?,
        ),
        ("{catalog}", catalog),
        ("{as}", request.kind.into_iter().map(OsString::from).collect()),
        ("{option}", request.options.iter().map(OsString::from).collect()),
        ("{op}", vec![request.operation.into()]),
        ("{spec}", vec![request.spec.into()]),
    ])
}

/// The words that one word of the template stands for. A value is never searched for placeholders.
fn expand(word: &OsString, bindings: &[Binding]) -> Vec<OsString> {
    let Some(mut rest) = word.to_str() else {
        return vec![word.clone()];
    };
    let mut words = vec![OsString::new()];
    let next = |rest: &str| {
        let found = bindings
            .iter()
            .filter_map(|binding| Some((rest.find(binding.0)?, binding)));
        found.min_by_key(|(at, _)| *at)
    };
    while let Some((at, (name, values))) = next(rest) {
        let joined =
            |start: &OsString, value: &OsString| [start, &rest[..at].into(), value].into_iter().cloned().collect();
        words = words
            .iter()
            .flat_map(|start| values.iter().map(move |value| joined(start, value)))
            .collect();
        rest = &rest[at + name.len()..];
    }
    words.iter_mut().for_each(|word| word.push(rest));
    words
}

//! Long-lived children: requests are pipelined, and replayed to find out which of them did the harm.
//!
//! A request is blamed only if it fails alone, as the first request of a new process. So neither a reply lost in
//! a buffer nor damage done by an earlier request is held against it.

use std::collections::VecDeque;

use wirecheck_model::{Answer, Identity, Status};
use wirecheck_reports::Instability;

use super::Settings;
use super::batch::{Batch, History};
use super::fault::{Incident, ProcessFault};
use super::session::Session;
use crate::implementation::{Implementation, Request, Ticker};
use crate::protocol::RequestLine;

/// The most requests that await their replies from one process.
const WINDOW: usize = 512;
/// No request is added to those once they reach this size.
const WINDOW_BYTES: usize = 1 << 20;

pub(crate) struct Adapter {
    settings: Settings,
    identity: Identity,
    /// One for each job. A process is started when there is work for it.
    sessions: Vec<Option<Session>>,
    history: History,
    /// How many of the faults that no request causes have been taken.
    reported: usize,
}

impl Adapter {
    /// Starts the command and greets it. The error says why that failed, and what to do.
    pub(crate) fn start(settings: Settings) -> Result<Self, String> {
        super::catch_interrupts();
        let (session, mut identity) =
            Session::start(&settings).map_err(|incident| format!("the implementation did not start: {incident}"))?;
        identity.verdicts_only = settings.verdicts_only;
        settings.labels.apply(&mut identity);
        for id in &settings.own_formats {
            if let Some(claims) = id.split_once('@').and_then(|(name, _)| identity.supports.remove(name)) {
                identity.supports.entry(id.clone()).or_default().extend(claims);
            }
        }
        let mut sessions = vec![Some(session)];
        sessions.resize_with(settings.jobs.max(1), || None);
        Ok(Self {
            settings,
            identity,
            sessions,
            history: History::default(),
            reported: 0,
        })
    }
}

impl Implementation for Adapter {
    fn identity(&self) -> &Identity {
        &self.identity
    }

    fn answer(&mut self, requests: &[Request<'_>]) -> Vec<Answer> {
        // Several turns each, so that the jobs finish together.
        let window = match self.sessions.len() {
            _ if !self.settings.pipelining => 1,
            1 => WINDOW,
            jobs => (requests.len() / jobs / 4).clamp(1, WINDOW),
        };
        self.history
            .run(&self.settings, requests, &mut self.sessions, |session, batch| {
                let mut job = Job {
                    batch,
                    session,
                    queue: VecDeque::new(),
                    answers: Vec::new(),
                };
                // A fault that no request causes alone may be the pipeline's doing, so it ends the pipelining.
                while let Err(incident) = job.pipeline(if batch.has_strays() { 1 } else { window }) {
                    job.replay(incident);
                }
                job.answers
            })
    }

    fn on_reply(&mut self, ticker: Ticker) {
        self.history.ticker = Some(ticker);
    }

    fn gave_up(&self) -> Option<&str> {
        self.history.gave_up.as_deref()
    }

    fn take_instabilities(&mut self) -> Vec<Instability> {
        let new = self.history.stray.iter().skip(self.reported).cloned();
        let lost = |incident: Incident| Instability::ProcessLost {
            replies: incident.replies,
            answer: Box::new(incident.into()),
        };
        let instabilities = new.map(lost).collect();
        self.reported = self.history.stray.len();
        instabilities
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        Session::finish(self.sessions.drain(..).flatten().collect());
    }
}

/// One job's share of a batch.
struct Job<'a, 'b> {
    batch: &'a Batch<'b>,
    session: &'a mut Option<Session>,
    /// The requests that it has taken and not yet answered.
    queue: VecDeque<usize>,
    answers: Vec<(usize, Answer)>,
}

impl Job<'_, '_> {
    /// Keeps the process supplied until the batch is done, or until a fault ends the process.
    fn pipeline(&mut self, window: usize) -> Result<(), Incident> {
        // The sizes of those at the front of the queue that have been sent.
        let (mut sent, mut sent_bytes) = (VecDeque::new(), 0);
        loop {
            let mut lines = Vec::new();
            if sent.len() <= window / 2 && sent_bytes <= WINDOW_BYTES / 2 {
                self.queue
                    .extend(self.batch.take(window.saturating_sub(self.queue.len())));
                while let Some(&index) = self.queue.get(sent.len()).filter(|_| sent_bytes < WINDOW_BYTES) {
                    let before = lines.len();
                    if let Err(problem) = self.write(index, &mut lines) {
                        self.queue.remove(sent.len());
                        self.answers.push((index, Answer::explained(Status::NotRun, problem)));
                        self.queue.extend(self.batch.take(1));
                        continue;
                    }
                    sent.push_back(lines.len() - before);
                    sent_bytes += lines.len() - before;
                }
            }
            let Some(mut session) = self.queue.front().copied().and_then(|index| self.session_for(index)) else {
                return Ok(());
            };
            if !lines.is_empty() {
                session.send(lines);
            }
            match self.receive(&mut session) {
                Ok(()) => *self.session = Some(session),
                Err(fault) => return Err(session.abandon(fault)),
            }
            sent_bytes -= sent.pop_front().unwrap_or_default();
        }
    }

    /// Asks the unanswered requests one at a time, after `incident` ended the process that had them.
    fn replay(&mut self, incident: Incident) {
        // What has ended processes since a request was last blamed, and the request that met the latest of those.
        let (mut unexplained, mut suspect) = (vec![incident], None);
        let mut next = self.queue.front().copied().unwrap_or_default();
        while let Some(&index) = self.queue.front() {
            let mut line = Vec::new();
            // One that cannot travel is left to the pipeline.
            let Ok(()) = self.write(index, &mut line) else { break };
            let Some(mut session) = self.session_for(index) else {
                return;
            };
            next = index + 1;
            session.send(line.clone());
            match self.receive(&mut session) {
                Ok(()) => {
                    *self.session = Some(session);
                    if suspect == Some(index) {
                        unexplained
                            .drain(..)
                            .for_each(|incident| self.batch.stray(next, incident));
                    }
                }
                Err(fault) if session.has_answered() => {
                    unexplained.push(session.abandon(fault));
                    suspect = Some(index);
                }
                Err(fault) => {
                    // This request explains only the losses that look like its own.
                    unexplained.retain(|incident| !incident.fault.is_like(&fault));
                    self.blame(index, line, session, fault);
                }
            }
        }
        unexplained
            .into_iter()
            .for_each(|incident| self.batch.stray(next, incident));
    }

    fn blame(&mut self, index: usize, line: Vec<u8>, mut session: Session, mut fault: ProcessFault) {
        if matches!(fault, ProcessFault::Late(..))
            && session.speaks_once_closed()
            && Session::holds_back(self.batch.settings, Some((self.batch.id(index), line)))
        {
            fault = ProcessFault::NoFlush;
        }
        let incident = session.abandon(fault);
        match &incident.fault {
            // Every other request would wait as long, to the same end.
            fault @ (ProcessFault::NoFlush | ProcessFault::NoNewline(_)) => {
                self.batch.give_up(index + 1, format!("gave up: {fault}"))
            }
            fault => self.batch.blame(index, fault),
        }
        self.queue.pop_front();
        self.answers.push((index, incident.into()));
        self.batch.tick();
    }

    /// Takes the running process, or starts one, unless the batch has been given up before `index`.
    fn session_for(&mut self, index: usize) -> Option<Session> {
        let running = self.session.take();
        if !self.batch.wants(index) {
            self.queue.clear();
            return None;
        }
        match running.map_or_else(|| Session::start(self.batch.settings).map(|(session, _)| session), Ok) {
            Ok(session) => Some(session),
            Err(incident) => {
                self.batch
                    .give_up(index, format!("the implementation did not start again: {incident}"));
                self.queue.clear();
                None
            }
        }
    }

    fn write(&self, index: usize, lines: &mut Vec<u8>) -> Result<(), String> {
        RequestLine::new(self.batch.id(index), &self.batch.requests[index]).map(|line| line.write(lines))
    }

    /// Answers the request at the front of the queue.
    fn receive(&mut self, session: &mut Session) -> Result<(), ProcessFault> {
        if let Some(&index) = self.queue.front() {
            self.answers.push((
                index,
                session.receive(self.batch.id(index), self.batch.settings.timeout)?,
            ));
            self.queue.pop_front();
            self.batch.tick();
        }
        Ok(())
    }
}

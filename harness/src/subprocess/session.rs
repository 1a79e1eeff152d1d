//! One process that speaks the protocol, from its greeting to its end.

use std::ops::Range;
use std::time::{Duration, Instant};

use wirecheck_reports::{Answer, Identity};

use super::fault::{Excerpt, Incident, ProcessFault};
use super::process::{GRACE, Output, Process, last_lines};
use super::{Settings, reply};
use crate::protocol::RequestLine;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub(super) struct Session {
    process: Process,
    /// Output. What comes before `start` is used up, and there is no newline from there to `searched`.
    buffer: Vec<u8>,
    start: usize,
    searched: usize,
    max_line: usize,
    /// The id of its last reply.
    previous: Option<u64>,
    replies: u64,
}

impl Session {
    pub(super) fn start(settings: &Settings) -> Result<(Self, Identity), Incident> {
        let mut session = Self::greeted(settings)?;
        match session.greeting(settings) {
            Ok(identity) => Ok((session, identity)),
            Err(ProcessFault::Late(..)) if session.speaks_once_closed() && Self::holds_back(settings, None) => {
                Err(session.abandon(ProcessFault::NoFlush))
            }
            Err(fault) => Err(session.abandon(fault)),
        }
    }

    fn greeted(settings: &Settings) -> Result<Self, ProcessFault> {
        let process = Process::spawn(&settings.command, settings.trace)?;
        let mut hello = Vec::new();
        RequestLine::hello().write(&mut hello);
        process.write(hello);
        let max_line = settings.max_reply_bytes;
        Ok(Self {
            process,
            buffer: Vec::new(),
            start: 0,
            searched: 0,
            max_line,
            previous: None,
            replies: 0,
        })
    }

    fn greeting(&mut self, settings: &Settings) -> Result<Identity, ProcessFault> {
        let line = self.line(settings.start_timeout, "--start-timeout")?;
        reply::greeting(&self.buffer[line], &settings.program())
    }

    /// Queues request lines.
    pub(super) fn send(&self, lines: Vec<u8>) {
        self.process.write(lines);
    }

    /// The next reply. Its time starts now, so that a request is not charged for those ahead of it.
    pub(super) fn receive(&mut self, id: u64, timeout: Duration) -> Result<Answer, ProcessFault> {
        let line = self.line(timeout, "--timeout")?;
        reply::answer(&self.buffer[line], id, self.previous)
            .inspect(|_| (self.previous, self.replies) = (Some(id), self.replies + 1))
    }

    pub(super) fn has_answered(&self) -> bool {
        self.previous.is_some()
    }

    /// The next line that is not blank, without the white space around it.
    fn line(&mut self, timeout: Duration, flag: &'static str) -> Result<Range<usize>, ProcessFault> {
        let (deadline, mut overdue) = (Instant::now() + timeout, false);
        loop {
            let newline = memchr::memchr(b'\n', &self.buffer[self.searched..]).map(|at| self.searched + at);
            let end = newline.unwrap_or(self.buffer.len());
            if end - self.start > self.max_line {
                return Err(ProcessFault::Oversized(self.max_line));
            }
            let line = &self.buffer[self.start..end];
            let line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii_start();
            if newline.is_some() {
                (self.start, self.searched) = (end + 1, end + 1);
                if !line.is_empty() {
                    return Ok(end - line.len()..end - line.len() + line.trim_ascii_end().len());
                }
                continue;
            }
            // Output that trickles in does not put off the deadline.
            match if overdue {
                Output::Late
            } else {
                self.process.read(deadline)
            } {
                Output::Bytes(bytes) => {
                    self.buffer.drain(..self.start);
                    (self.start, self.searched) = (0, self.buffer.len());
                    self.buffer.extend_from_slice(&bytes);
                    overdue = Instant::now() > deadline;
                }
                Output::Late if line.trim_ascii_end().ends_with(b"}") => {
                    return Err(ProcessFault::NoNewline(Excerpt::new(line)));
                }
                Output::Late => return Err(ProcessFault::Late(timeout, flag)),
                Output::Closed => {
                    return Err(self
                        .process
                        .wait(Instant::now() + GRACE)
                        .map_or(ProcessFault::ClosedOutput, ProcessFault::Ended));
                }
                Output::Interrupted => return Err(ProcessFault::Interrupted),
            }
        }
    }

    /// After a timeout, whether the end of its input brings out a line. It may not flush, or be only just too slow.
    pub(super) fn speaks_once_closed(&mut self) -> bool {
        self.process.close_input();
        self.line(GRACE, "").is_ok()
    }

    /// Tells those two apart: whether a new process replies in good time, to `hello` or to the request with this
    /// id and line, if its input is closed at once.
    pub(super) fn holds_back(settings: &Settings, request: Option<(u64, Vec<u8>)>) -> bool {
        let Ok(mut session) = Self::greeted(settings) else {
            return false;
        };
        let Some((id, line)) = request else {
            session.process.close_input();
            return session.line(settings.start_timeout / 2, "").is_ok();
        };
        session.send(line);
        session.process.close_input();
        session.greeting(settings).is_ok() && session.receive(id, settings.timeout / 2).is_ok()
    }

    /// Kills it because of `fault`.
    pub(super) fn abandon(self, fault: ProcessFault) -> Incident {
        let stderr = self.process.last_words().as_deref().and_then(last_lines);
        Incident {
            fault: if super::interrupted() {
                ProcessFault::Interrupted
            } else {
                fault
            },
            stderr,
            replies: self.replies,
        }
    }

    /// Ends each one's input, and gives them a moment to finish, say to write a coverage file.
    pub(super) fn finish(mut sessions: Vec<Self>) {
        sessions.iter_mut().for_each(|session| session.process.close_input());
        let deadline = Instant::now() + GRACE;
        sessions.iter().for_each(|session| _ = session.process.wait(deadline));
    }
}

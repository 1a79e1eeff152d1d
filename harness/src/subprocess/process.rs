//! A child and its descendants, behind pipes that can never block us.
//!
//! Each pipe has a thread, which is the portable way to wait on one with a deadline. The threads are never
//! joined: a descendant that has left the group could hold a pipe open for ever.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};
use wirecheck_reports::shell_line;

use super::fault::ProcessFault;
use super::trace::{PipeTrace, Trace, TraceSink};
use super::{interrupted, watchdog};

/// How often a wait looks up to see whether the child is still there.
const TICK: Duration = Duration::from_millis(25);
/// How long a process that has been told to stop, or has closed its output, is given to end.
pub(super) const GRACE: Duration = Duration::from_secs(1);
const CHUNK_BYTES: usize = 64 << 10;
/// Output that we have read but not used. Past this, the child waits for us.
const CHUNKS_AHEAD: usize = 16;
/// The end of standard error that is kept. It must hold a whole stack trace.
const STDERR_BYTES: usize = 128 << 10;
/// How much of that is shown.
const SHOWN_BYTES: usize = 4 << 10;
const SHOWN_LINES: usize = 30;

static LIVING: Mutex<Vec<Weak<Mutex<Group>>>> = Mutex::new(Vec::new());

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn kill_all() {
    lock(&LIVING)
        .iter()
        .filter_map(Weak::upgrade)
        .for_each(|group| lock(&group).kill());
}

/// A process group on Unix, a job object on Windows.
struct Group {
    leader: Box<dyn ChildWrapper>,
    id: u32,
    killed: bool,
}

impl Group {
    /// Only once, since the group's number may then be given to another.
    fn kill(&mut self) {
        if !std::mem::replace(&mut self.killed, true) {
            _ = self.leader.start_kill();
            // In case it has moved to another group.
            _ = self.leader.inner_mut().start_kill();
            watchdog::forget(self.id);
        }
    }

    /// How the leader ended, if it has. What it left behind is killed.
    fn ended(&mut self) -> Option<ExitStatus> {
        self.leader
            .inner_mut()
            .try_wait()
            .ok()
            .flatten()
            .inspect(|_| self.kill())
    }
}

/// What came of waiting for standard output.
pub(super) enum Output {
    Bytes(Vec<u8>),
    Closed,
    Late,
    Interrupted,
}

/// Dropping it kills it, with its descendants.
pub(super) struct Process {
    group: Arc<Mutex<Group>>,
    stdin: Option<Sender<Vec<u8>>>,
    stdout: Receiver<Vec<u8>>,
    stderr: Arc<Mutex<Vec<u8>>>,
    /// Disconnects when standard error has been read to its end.
    stderr_open: Receiver<()>,
    trace: Option<Trace>,
}

impl Process {
    pub(super) fn spawn(words: &[OsString], trace: Option<TraceSink>) -> Result<Self, ProcessFault> {
        let (program, arguments) = words
            .split_first()
            .map_or((OsString::new(), words), |(a, b)| (a.clone(), b));
        let mut command = Command::new(located(&program));
        command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let trace = trace.map(Trace::new);
        trace.inspect(|trace| trace.line('$', &shell_line(words.iter().map(|word| word.to_string_lossy()))));
        Self::start(command, trace).map_err(|error| ProcessFault::unstartable(&program, &error))
    }

    fn start(command: Command, trace: Option<Trace>) -> io::Result<Self> {
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        watchdog::start();
        let mut leader = command.spawn()?;
        let id = leader.id();
        watchdog::remember(id);
        let pipes = (leader.stdin().take(), leader.stdout().take(), leader.stderr().take());

        let (stdin, to_write) = mpsc::channel::<Vec<u8>>();
        let (read, stdout) = mpsc::sync_channel(CHUNKS_AHEAD);
        let (reading_stderr, stderr_open) = mpsc::channel();
        let group = Arc::new(Mutex::new(Group {
            leader,
            id,
            killed: false,
        }));
        let process = Self {
            group,
            stdin: Some(stdin),
            stdout,
            stderr: Arc::default(),
            stderr_open,
            trace,
        };
        let mut living = lock(&LIVING);
        living.retain(|group| group.strong_count() > 0);
        living.push(Arc::downgrade(&process.group));
        drop(living);

        let (Some(mut input), Some(output), Some(errors)) = pipes else {
            return Err(io::Error::other("its pipes could not be opened"));
        };
        let tail = Arc::clone(&process.stderr);
        thread::Builder::new().spawn(move || to_write.iter().try_for_each(|bytes| input.write_all(&bytes)))?;
        thread::Builder::new().spawn(move || {
            each_chunk(output, PipeTrace::new(trace, '<'), |chunk| {
                read.send(chunk.to_vec()).is_ok()
            })
        })?;
        thread::Builder::new().spawn(move || {
            each_chunk(errors, PipeTrace::new(trace, '!'), |chunk| {
                let mut tail = lock(&tail);
                tail.extend_from_slice(chunk);
                let excess = tail.len().saturating_sub(STDERR_BYTES);
                tail.drain(..excess);
                true
            });
            drop(reading_stderr);
        })?;
        Ok(process)
    }

    /// Queues `bytes` for its standard input. If it has stopped reading, its output will show that.
    pub(super) fn write(&self, bytes: Vec<u8>) {
        if let Some(stdin) = &self.stdin {
            PipeTrace::new(self.trace, '>').take(&bytes);
            _ = stdin.send(bytes);
        }
    }

    pub(super) fn close_input(&mut self) {
        self.stdin = None;
    }

    pub(super) fn read(&self, deadline: Instant) -> Output {
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            match self.stdout.recv_timeout(left.min(TICK)) {
                _ if interrupted() => return Output::Interrupted,
                Ok(bytes) => return Output::Bytes(bytes),
                Err(RecvTimeoutError::Disconnected) => return Output::Closed,
                Err(RecvTimeoutError::Timeout) if left.is_zero() => return Output::Late,
                // If the child is dead and a descendant holds the pipe, this closes it.
                Err(RecvTimeoutError::Timeout) => _ = lock(&self.group).ended(),
            }
        }
    }

    /// How it ended, unless it outlives `deadline`.
    pub(super) fn wait(&self, deadline: Instant) -> Option<ExitStatus> {
        let mut pause = Duration::from_micros(50);
        loop {
            let status = lock(&self.group).ended();
            if status.is_some() || interrupted() || Instant::now() >= deadline {
                return status;
            }
            thread::sleep(pause);
            pause = TICK.min(pause * 2);
        }
    }

    /// Kills it, and gives the end of its standard error.
    pub(super) fn last_words(self) -> Option<String> {
        lock(&self.group).kill();
        _ = self.stderr_open.recv_timeout(GRACE);
        let text = String::from_utf8_lossy(&lock(&self.stderr)).into_owned();
        Some(text).filter(|text| !text.trim().is_empty())
    }
}

/// Windows finds only `.exe` files by itself. Commands such as `npx` are `.cmd` files, which `PATHEXT` names.
fn located(program: &OsStr) -> OsString {
    #[cfg(windows)]
    if let Ok(path) = which::which(program) {
        return path.into_os_string();
    }
    program.to_owned()
}

/// As much of the end of standard error as is worth showing.
pub(super) fn last_lines(text: &str) -> Option<String> {
    let start = (text.len().saturating_sub(SHOWN_BYTES)..text.len()).find(|&at| text.is_char_boundary(at))?;
    let lines: Vec<_> = text[start..].trim_end().lines().collect();
    (!lines.is_empty()).then(|| lines[lines.len().saturating_sub(SHOWN_LINES)..].join("\n"))
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut group = lock(&self.group);
        group.kill();
        let status = group.leader.inner_mut().wait();
        if let (Some(trace), Ok(status)) = (self.trace, status) {
            _ = self.stderr_open.recv_timeout(GRACE);
            trace.line('=', &status.to_string());
        }
    }
}

/// Reads `pipe` until it ends or `take` returns false.
fn each_chunk(mut pipe: impl Read, mut trace: PipeTrace, mut take: impl FnMut(&[u8]) -> bool) {
    let mut buffer = vec![0; CHUNK_BYTES];
    loop {
        match pipe.read(&mut buffer) {
            Ok(length @ 1..) => {
                trace.take(&buffer[..length]);
                if !take(&buffer[..length]) {
                    return;
                }
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

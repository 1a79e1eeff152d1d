//! How many threads to use, and starting the pool of the commands that share their work through rayon.

use std::num::NonZero;
use std::sync::mpsc;
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use super::exit::Stop;

/// What one document may need (`docs/limits.md`). A thread also reserves a stack and, with glibc, 64 MiB for its heap.
const ADDRESS_SPACE_PER_THREAD: u64 = 1 << 30;

/// One for each core, or `RAYON_NUM_THREADS`, but no more than a limit on address space has room for.
pub(super) fn wanted() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS")
        .ok()
        .and_then(|count| count.parse().ok());
    let cores = asked
        .or_else(|| thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    let room = usize::try_from(address_space() / ADDRESS_SPACE_PER_THREAD).unwrap_or(usize::MAX);
    cores.min(room).min(rayon::max_num_threads()).max(1)
}

#[cfg(target_os = "linux")]
fn address_space() -> u64 {
    rlimit::Resource::AS.get_soft().unwrap_or(u64::MAX)
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> u64 {
    u64::MAX
}

/// Starts rayon's global pool with the threads that the system gives, which may be none.
///
/// Rayon panics if one of its threads does not start, and cannot be asked twice. So the threads are started first.
pub(super) fn start_pool() -> Result<(), Stop> {
    let start = |_| {
        let (sender, receiver) = mpsc::channel();
        let started = thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run));
        started.ok().map(|_| sender)
    };
    let mut waiting: Vec<_> = (0..wanted()).map_while(start).collect();
    let built = if waiting.is_empty() {
        ThreadPoolBuilder::new()
            .num_threads(1)
            .use_current_thread()
            .build_global()
    } else {
        let pool = ThreadPoolBuilder::new().num_threads(waiting.len());
        let hand_over = |worker| {
            let sent = waiting.pop().and_then(|thread| thread.send(worker).ok());
            sent.ok_or_else(|| io::Error::other("a thread ended early"))
        };
        pool.spawn_handler(hand_over).build_global()
    };
    built.map_err(|error| Stop::new(format_args!("cannot start a pool of threads: {error}")))
}

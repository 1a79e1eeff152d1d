//! Ends the children of a wirecheck that is killed outright, and so cannot end them itself.
//!
//! The watchdog is a second wirecheck process, in a process group of its own. It reads a line for each child that
//! starts or ends. When wirecheck dies, however it dies, the system closes that pipe, and the watchdog kills the
//! children that are left, with their descendants.

use std::collections::HashSet;
use std::io::{self, BufRead, Write};
use std::process::{ChildStdin, Command, Stdio};
use std::sync::LazyLock;

/// The hidden subcommand that runs [`watch`].
pub(crate) const WATCHDOG_COMMAND: &str = "__watchdog";

/// Without a watchdog, children still see the end of their input.
static PIPE: LazyLock<Option<ChildStdin>> = LazyLock::new(|| spawn().ok().flatten());

fn spawn() -> io::Result<Option<ChildStdin>> {
    let mut command = Command::new(std::env::current_exe()?);
    command
        .arg(WATCHDOG_COMMAND)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    Ok(command.spawn()?.stdin.take())
}

/// Call it before the first child starts, so that no child goes unwatched while the watchdog does.
pub(super) fn start() {
    LazyLock::force(&PIPE);
}

pub(super) fn remember(id: u32) {
    send(&format!("+{id}\n"));
}

/// Call it once a child is killed, since its number may then be given to another process.
pub(super) fn forget(id: u32) {
    send(&format!("-{id}\n"));
}

/// A short line is written in one piece, so threads need no lock.
fn send(line: &str) {
    if let Some(mut pipe) = PIPE.as_ref() {
        _ = pipe.write_all(line.as_bytes());
    }
}

/// The watchdog's whole life.
pub(crate) fn watch() {
    let mut living = HashSet::new();
    for line in io::stdin().lock().lines().map_while(Result::ok) {
        match line.parse::<i32>() {
            Ok(id) if id > 1 => _ = living.insert(id),
            Ok(id) => _ = living.remove(&id.saturating_neg()),
            Err(_) => {}
        }
    }
    living.into_iter().for_each(kill_with_descendants);
}

#[cfg(unix)]
fn kill_with_descendants(id: i32) {
    _ = nix::sys::signal::killpg(nix::unistd::Pid::from_raw(id), nix::sys::signal::SIGKILL);
}

#[cfg(not(unix))]
fn kill_with_descendants(id: i32) {
    _ = Command::new("taskkill")
        .args(["/T", "/F", "/PID", &id.to_string()])
        .status();
}

//! Ctrl-C, which children in process groups of their own do not hear.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use super::process;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C or a request to terminate kills every child and sets [`interrupted`], so that the command
/// can finish with what it has. A second one ends the process.
pub(crate) fn catch_interrupts() {
    static ONCE: Once = Once::new();
    // If the handler cannot be set, the watchdog still ends the children.
    ONCE.call_once(|| _ = set_handler());
}

fn interrupt() {
    let again = INTERRUPTED.swap(true, Ordering::SeqCst);
    process::kill_all();
    if again {
        std::process::exit(2);
    }
}

#[cfg(not(unix))]
fn set_handler() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(interrupt)
}

#[cfg(unix)]
fn set_handler() -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    let caught = [SIGINT, SIGTERM]
        .into_iter()
        .chain((!ignores_hangups()).then_some(SIGHUP));
    let mut signals = signal_hook::iterator::Signals::new(caught)?;
    std::thread::Builder::new()
        .spawn(move || signals.forever().for_each(|_| interrupt()))
        .map(drop)
}

/// Whether we were started with SIGHUP ignored, as by `nohup`. No safe call tells, so this asks Linux's `/proc`, or
/// else lets a shell, which inherits the setting, send itself the signal.
#[cfg(unix)]
fn ignores_hangups() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let survives = || {
        std::process::Command::new("/bin/sh")
            .args(["-c", "kill -HUP $$"])
            .status()
            .is_ok_and(|end| end.success())
    };
    mask.map_or_else(survives, |mask| mask & (1 << (signal_hook::consts::SIGHUP - 1)) != 0)
}

/// Whether the user has asked us to stop.
pub(crate) fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::SeqCst)
}

//! Ctrl-C, which children in process groups of their own do not hear.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use super::process;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C or a request to terminate kills every child and sets [`interrupted`], so that the command
/// can finish with what it has. A second one ends the process.
pub(crate) fn catch_interrupts() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // Without the handler, children still see the end of their input when we die.
        _ = ctrlc::set_handler(|| {
            let again = INTERRUPTED.swap(true, Ordering::SeqCst);
            process::kill_all();
            if again {
                std::process::exit(2);
            }
        });
    });
}

/// Whether the user has asked us to stop.
pub(crate) fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::SeqCst)
}

//! What becomes of the children when wirecheck is sent a signal.

use std::process::{Child, Command};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::sandbox::{Ran, Sandbox};
use crate::transport::Witness;

tests![
    children_do_not_outlive_a_wirecheck_that_is_killed,
    a_hangup_that_nohup_ignores_stays_ignored
];

fn send(signal: Signal, to: &Child) {
    kill(Pid::from_raw(to.id() as i32), signal).unwrap();
}

/// A run whose child starts a grandchild, which connects to `witness`, and then hangs.
fn hanging(sandbox: &Sandbox, witness: &Witness, timeout: u32) -> Command {
    sandbox.command(&format!(
        "test --suite suite --out run.json --timeout {timeout} -- CHILD plain {}",
        witness.address()
    ))
}

fn children_do_not_outlive_a_wirecheck_that_is_killed() {
    for signal in [Signal::SIGKILL, Signal::SIGQUIT] {
        let (sandbox, witness) = (Sandbox::of(["beget-hang"]), Witness::new());
        let mut wirecheck = hanging(&sandbox, &witness, 100).spawn().unwrap();
        let grandchild = witness.first();
        send(signal, &wirecheck);
        // A shell ignores SIGQUIT in what it starts in the background, and these tests may be that.
        send(Signal::SIGKILL, &wirecheck);
        wirecheck.wait().unwrap();
        Witness::assert_gone(grandchild);
    }
}

fn a_hangup_that_nohup_ignores_stays_ignored() {
    let (sandbox, witness) = (Sandbox::of(["beget-hang"]), Witness::new());
    let plain = hanging(&sandbox, &witness, 3);
    let mut command = Command::new("nohup");
    command
        .arg(plain.get_program())
        .args(plain.get_args())
        .current_dir(sandbox.path(""));
    let wirecheck = command
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let _grandchild = witness.first();
    send(Signal::SIGHUP, &wirecheck);
    Ran::from(wirecheck.wait_with_output().unwrap())
        .exits(1)
        .says("timed out")
        .omits("interrupted");
}

//! `test` and the commands around it, run as a user runs them, on children that are broken on purpose.
//!
//! This binary is those children too, so that the tests need nothing but Rust.
#![allow(clippy::unwrap_used, clippy::panic, clippy::print_stdout, clippy::print_stderr)]

/// Lists a module's tests as its `TESTS`.
macro_rules! tests {
    ($($(#[$condition:meta])* $name:ident),* $(,)?) => {
        pub(crate) const TESTS: &[(&str, fn())] =
            &[$($(#[$condition])* (concat!(module_path!(), "::", stringify!($name)), $name)),*];
    };
}

mod badges;
mod baselines;
mod causes;
mod child;
mod commands;
mod differential;
mod fixing;
mod impostor;
mod one_shot;
mod own_format;
mod own_format_diff;
mod sandbox;
#[cfg(unix)]
mod signals;
mod tally;
mod traffic;
mod transport;
mod verdicts;

use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args().skip(1).collect();
    if let Some((child::FLAG, rest)) = words.split_first().map(|(first, rest)| (first.as_str(), rest)) {
        return child::main(rest);
    }
    let modules = [
        transport::TESTS,
        verdicts::TESTS,
        badges::TESTS,
        #[cfg(unix)]
        signals::TESTS,
        baselines::TESTS,
        causes::TESTS,
        fixing::TESTS,
        one_shot::TESTS,
        commands::TESTS,
        traffic::TESTS,
        differential::TESTS,
        own_format::TESTS,
        own_format_diff::TESTS,
    ];
    let trial = |(name, test): (&str, fn())| {
        Trial::test(name.trim_start_matches("certify::"), move || {
            test();
            Ok(())
        })
    };
    let mut arguments = Arguments::from_args();
    // The slow ones only wait for a deadline.
    arguments.test_threads.get_or_insert(6);
    libtest_mimic::run(&arguments, modules.concat().into_iter().map(trial).collect()).exit_code()
}

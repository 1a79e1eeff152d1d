//! Slips: mistakes that a competent programmer would make in implementing a spec.
//!
//! Each is a small wrong implementation, which must fail a MUST case as a third party is judged. The same
//! implementation without the slip must fail none, so that it is the slip that is caught.
#![allow(clippy::unwrap_used, clippy::panic)]

mod cedar;
mod firsttry;
mod graph_json;
mod json_structure;
mod sketch;
mod ujg;

use libtest_mimic::{Arguments, Trial};
use wirecheck::{Answer, Request, Trials};

/// A trial that passes if this implementation fails a MUST case of `spec`.
fn caught(
    spec: &'static str,
    slip: &str,
    claims: &'static [&'static str],
    answer: impl Fn(&Request<'_>) -> Answer + Send + Sync + 'static,
) -> Trial {
    Trial::test(format!("{spec}/slip/{slip}"), move || {
        match Trials::new(spec, claims, answer).failures()?.is_empty() {
            true => Err("it passes every MUST case".into()),
            false => Ok(()),
        }
    })
}

/// A trial that passes if this implementation fails no MUST case of `spec`.
fn sound(
    spec: &'static str,
    name: &str,
    claims: &'static [&'static str],
    answer: impl Fn(&Request<'_>) -> Answer + Send + Sync + 'static,
) -> Trial {
    Trial::test(format!("{spec}/sound/{name}"), move || {
        match Trials::new(spec, claims, answer).failures()?.as_slice() {
            [] => Ok(()),
            failures => Err(format!("it fails {}", failures.join(", ")).into()),
        }
    })
}

fn main() -> std::process::ExitCode {
    let modules = [
        cedar::trials,
        json_structure::trials,
        graph_json::trials,
        ujg::trials,
        firsttry::trials,
    ];
    let trials = modules.into_iter().flat_map(|trials| trials()).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

//! Measures wirecheck, and prints the tables of `docs/performance.md`.
//!
//! Usage: `cargo run --release --manifest-path benchmarks/Cargo.toml [-- PART...]`, where a part is `library`,
//! `harness`, `memory` or `growth`. It needs a Unix system and `python3`. It builds the `wirecheck` binary first,
//! unless the variable `WIRECHECK` names one.

mod documents;
mod harness;
mod library;
mod memory;
mod peers;
mod process;
mod shapes;

use std::process::ExitCode;

use process::Bench;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Part = fn(&Bench) -> Result<()>;

const PARTS: [(&str, Part); 4] = [
    ("library", library::run),
    ("harness", harness::run),
    ("memory", memory::peaks),
    ("growth", memory::growth),
];

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match arguments.split_first() {
        Some((first, command)) if first == process::LAUNCH => process::launch(command),
        Some((first, _)) if first == library::MEASURE => library::measure(),
        _ => run(&arguments),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(wanted: &[String]) -> Result<()> {
    if cfg!(debug_assertions) {
        return Err("run it with --release".into());
    }
    if let Some(unknown) = wanted.iter().find(|part| PARTS.iter().all(|(name, _)| name != part)) {
        return Err(format!(
            "there is no part {unknown:?}; the parts are {:?}",
            PARTS.map(|(name, _)| name)
        )
        .into());
    }
    let bench = Bench::new()?;
    for (name, part) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|part| part == name) {
            part(&bench)?;
            println!();
        }
    }
    Ok(())
}

/// Starts a Markdown table.
fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// A target, marked if it is not met.
fn target(text: impl std::fmt::Display, met: bool) -> String {
    format!("{text}{}", if met { "" } else { " **missed**" })
}

/// The least time of each side, in seconds. The sides take turns, so that a busy moment falls on all of them.
fn race<const N: usize>(rounds: usize, mut sides: [&mut dyn FnMut() -> Result<f64>; N]) -> Result<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (side, best) in sides.iter_mut().zip(&mut best) {
            *best = best.min(side()?);
        }
    }
    Ok(best)
}

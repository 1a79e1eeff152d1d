//! The command line. Its flags and exit statuses are a promise to users; this module's Rust API is not.

mod arguments;
mod causes;
mod child;
mod compare;
mod completions;
mod diff;
mod encode;
mod exit;
mod explain;
mod export;
mod folder;
mod foreign;
mod generate;
mod init;
mod inputs;
mod interop;
mod list;
mod merge;
mod neighbours;
mod progress;
mod report;
mod serve;
mod show;
mod smoke;
mod suites;
mod test;
mod threads;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Check documents, and certify implementations, against five JSON wire formats: CEDAR, JSON Structure,
/// Graph-JSON, UJG and FirstTry canonical JSON.
#[derive(Parser)]
#[command(
    name = "wirecheck",
    version,
    after_help = "Exit status: 0 valid or conforming; 1 invalid, nonconforming or findings; 2 no verdict could be given."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Validate(validate::Validate),
    Encode(encode::Encode),
    Init(init::Init),
    Smoke(smoke::Smoke),
    Test(test::Test),
    List(list::List),
    Merge(merge::Merge),
    Export(export::Export),
    Generate(generate::Generate),
    Diff(diff::Diff),
    Interop(interop::Interop),

    Report(report::Report),
    Compare(compare::Compare),
    Serve(serve::Serve),
    Explain(explain::Explain),
    Completions(completions::Completions),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    if std::env::args_os()
        .nth(1)
        .is_some_and(|word| word == crate::subprocess::WATCHDOG_COMMAND)
    {
        crate::subprocess::watch();
        return ExitCode::SUCCESS;
    }
    exit::finish(run(Cli::parse().command))
}

fn run(command: Command) -> Result<exit::Exit, exit::Stop> {
    // These three use no pool, and may need all the address space for one document.
    if !matches!(command, Command::Validate(_) | Command::Encode(_) | Command::Serve(_)) {
        threads::start_pool()?;
    }
    match command {
        Command::Validate(command) => command.run(),
        Command::Encode(command) => command.run(),
        Command::Init(command) => command.run(),
        Command::Smoke(command) => command.run(),
        Command::Test(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Merge(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Interop(command) => command.run(),

        Command::Report(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Serve(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Completions(command) => command.run(),
    }
}

//! `wirecheck completions`

use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use super::exit::{Exit, Stop};

/// Print a script that completes wirecheck's commands and flags in a shell
#[derive(Args)]
pub(super) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        // Not straight to standard output, since the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "wirecheck", &mut script);
        io::stdout().write_all(&script)?;
        Ok(Exit::Pass)
    }
}

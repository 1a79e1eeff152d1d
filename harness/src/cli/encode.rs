//! `wirecheck encode`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use sha2::{Digest, Sha256};
use wirecheck_reference::Spec;

use super::arguments::{self, ReadingFlags};
use super::exit::{Exit, Stop, tell};
use super::inputs::Input;
use super::show;

/// Decode a document, then write the spec's encoding of it
#[derive(Args)]
pub(super) struct Encode {
    /// The spec, with an optional @edition
    #[arg(long, value_name = "SPEC", value_parser = arguments::spec)]
    spec: &'static dyn Spec,
    /// Print the SHA-256 of the encoding in its place
    #[arg(long)]
    sha256: bool,
    /// Run another of the spec's operations: inflate, deflate or dot (graph-json)
    #[arg(long, value_name = "NAME", default_value = "encode")]
    operation: String,
    /// A file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: ReadingFlags,
}

impl Encode {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let (mut setup, input) = (self.reading.setup()?, Input::new(&self.file));
        let name = input.name();
        setup.kind = setup
            .kind
            .or(self.spec.info().kind_implied_by(&name).map(str::to_owned));
        let run = || {
            self.spec
                .prepare(&setup)?
                .run(&self.operation, &input.read(&setup.options.limits)?)
        };
        let checked = run().map_err(|refusal| Stop::refused(&name, &refusal))?;
        tell(&show::report(&name, &checked.report));
        if !checked.report.is_valid() {
            return Ok(Exit::Fail);
        }
        let mut text = checked
            .value
            .ok_or_else(|| Stop::new(format_args!("{} gives no output", self.operation)))?;
        if self.sha256 {
            text = data_encoding::HEXLOWER.encode(&Sha256::digest(&text)) + "\n";
        }
        let mut out = io::stdout().lock();
        out.write_all(text.as_bytes())?;
        out.flush()?;
        Ok(Exit::Pass)
    }
}

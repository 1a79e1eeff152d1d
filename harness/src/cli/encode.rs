//! `wirecheck encode`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use sha2::{Digest, Sha256};
use wirecheck_model::Operation;
use wirecheck_reference::Spec;

use super::arguments::{self, ReadingFlags};
use super::exit::{Exit, Stop, tell};
use super::inputs::Input;
use super::{foreign, neighbours, show};
use crate::text::visible;

/// Decode a document, then write the spec's encoding of it
#[derive(Args)]
pub(super) struct Encode {
    /// The spec, with an optional @edition or @latest
    #[arg(long, value_name = "SPEC", value_parser = arguments::spec)]
    spec: &'static dyn Spec,
    /// Print the SHA-256 of the encoding in its place
    #[arg(long)]
    sha256: bool,
    /// Run another of the spec's operations: inflate, deflate or dot (graph-json)
    #[arg(long, value_name = "NAME", default_value = Operation::Encode.as_str())]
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
        let refused = |refusal| Stop::refused(&name, &refusal);
        let bytes = input.read(&setup.options.limits).map_err(refused)?;
        let (importer, text) = setup
            .schema
            .as_ref()
            .map_or((&name, &bytes), |schema| (&schema.name, &schema.bytes));
        setup.neighbours = neighbours::of(self.spec, importer, text, &setup.options.limits).map_err(refused)?;
        let checker = self.spec.prepare(&setup).map_err(|refusal| {
            match foreign::schema(self.spec, &setup).zip(setup.schema.as_ref()) {
                Some((format, schema)) => Stop::at(&schema.name, format),
                None => Stop::refused(&name, &refusal),
            }
        })?;
        let mut checked = checker.run(&self.operation, &bytes).map_err(refused)?;
        if let Some(format) = foreign::explain_rejection(&mut checked.report, self.spec, &setup, &name, &bytes) {
            return Err(Stop::at(&name, format));
        }
        let report = &checked.report;
        tell(&show::report_with(
            &name,
            report,
            &Vec::from_iter(&report.warnings),
            self.reading.folding(),
        ));
        report
            .notes
            .iter()
            .for_each(|note| tell(&format!("note: {}\n", visible(note))));
        if !report.is_valid() {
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

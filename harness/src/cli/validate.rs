//! `wirecheck validate`

mod checkers;
mod editions;
mod examine;
mod examined;
mod json;
mod parallel;
mod sarif;
mod summary;
mod text;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anstream::AutoStream;
use clap::{Args, ValueEnum};
use wirecheck_reference::{Spec, specs};

use self::examine::Examiner;
use self::examined::Examined;
use self::sarif::SarifLog;
use self::summary::Summary;
use self::text::TextPrinter;
use super::arguments::{self, ReadingFlags};
use super::exit::{Exit, Stop, tell};
use super::foreign;
use super::inputs;

/// Check documents against a spec
#[derive(Args)]
pub(super) struct Validate {
    /// The spec, with an optional @edition or @latest [default: the spec and edition that each document shows]
    #[arg(long, value_name = "SPEC", value_parser = arguments::spec)]
    spec: Option<&'static dyn Spec>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Files, folders, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Each error under its source line
    Text,
    /// One JSON object a file
    Json,
    /// One SARIF 2.1.0 log, for code scanning and editors
    Sarif,
}

enum Printer {
    Text(TextPrinter),
    Json,
    Sarif(SarifLog),
}

impl Printer {
    fn print(&mut self, out: &mut dyn Write, name: &str, examined: &Examined) -> io::Result<()> {
        match self {
            Self::Text(printer) => printer.print(out, name, examined),
            Self::Json => json::print(out, name, examined),
            Self::Sarif(log) => log.print(out, name, examined),
        }?;
        out.flush()
    }

    fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Text(printer) => printer.finish(out),
            Self::Json => Ok(()),
            Self::Sarif(log) => log.finish(out),
        }?;
        out.flush()
    }
}

impl Validate {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let found = inputs::survey(&self.paths, &self.extensions())?;
        let examiner = Examiner::new(self.spec, self.reading.setup()?);

        let buffered: Box<dyn Write> = Box::new(BufWriter::new(io::stdout()));
        let (mut out, mut printer): (Box<dyn Write>, _) = match self.format {
            Format::Text => (
                Box::new(AutoStream::new(buffered, AutoStream::choice(&io::stdout()))),
                Printer::Text(TextPrinter::new(self.reading.folding())),
            ),
            Format::Json => (buffered, Printer::Json),
            Format::Sarif => (buffered, Printer::Sarif(SarifLog::default())),
        };
        if let Err(unusable) = examiner.check_setup() {
            // A program that reads the results still gets one for each file.
            if self.format != Format::Text {
                let examined = Examined::refused("an unusable schema, catalog or flag", unusable.reason);
                for input in &found.documents {
                    printer.print(&mut out, &input.name(), &examined)?;
                }
                printer.finish(&mut out)?;
            }
            return Err(unusable.stop);
        }

        let mut summary = Summary::default();
        parallel::in_order(
            &found.documents,
            |input| examiner.examine(input),
            |input, examined| {
                let name = input.name();
                printer.print(&mut out, &name, &examined)?;
                // The text of a report says itself which checks could not be made.
                let is_told = self.format == Format::Text && examined.spec.is_some();
                if let Some(no_verdict) = examined.no_verdict.as_ref().filter(|_| !is_told) {
                    no_verdict.stop(&name).tell();
                }
                summary.add(&examined);
                Ok(())
            },
        )?;
        printer.finish(&mut out)?;
        tell(&found.passed_over.to_string());
        if self.format == Format::Text && found.documents.len() > 1 {
            tell(&summary.to_string());
        }
        Ok(summary.exit())
    }

    /// Those of the files in a folder that are documents, besides `.json`.
    fn extensions(&self) -> Vec<&'static str> {
        let candidates = self.spec.map_or_else(|| specs().collect(), |spec| vec![spec]);
        let json_ld = candidates.iter().any(|&spec| foreign::has_lookalikes(spec)) && !self.reading.fixes_the_kind();
        let own = candidates.iter().flat_map(|spec| spec.info().extensions);
        own.copied().chain(json_ld.then_some("jsonld")).collect()
    }
}

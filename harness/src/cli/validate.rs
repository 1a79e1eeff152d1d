//! `wirecheck validate`

mod examine;
mod output;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anstream::AutoStream;
use clap::{Args, ValueEnum};
use rayon::prelude::*;
use wirecheck_reference::{Spec, specs};

use self::examine::Examiner;
use super::arguments::{self, ReadingFlags};
use super::exit::{Exit, Stop, tell};
use super::inputs::{self, Input};
use crate::text::count;

/// Check documents against a spec
#[derive(Args)]
pub(super) struct Validate {
    /// The spec, with an optional @edition [default: recognised from each document]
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
}

/// Files are checked in parallel, this many at a time, and printed in order.
const BATCH_FILES: usize = 256;
/// A batch ends after it reaches this size, so that many cores do not hold many large files at once.
const BATCH_BYTES: u64 = 64 << 20;

impl Validate {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let candidates = self.spec.map_or_else(|| specs().collect(), |spec| vec![spec]);
        let extensions: Vec<_> = candidates
            .iter()
            .flat_map(|spec| spec.info().extensions)
            .copied()
            .collect();
        let inputs = inputs::expand(&self.paths, &extensions)?;
        let examiner = Examiner::new(self.spec, self.reading.setup()?)?;

        let buffered: Box<dyn Write> = Box::new(BufWriter::new(io::stdout()));
        let mut out = AutoStream::new(buffered, AutoStream::choice(&io::stdout()));
        let mut tally = [0; 3];
        let mut notes = Vec::new();
        for batch in batches(&inputs) {
            let results = match batch {
                // Each thread reserves address space, which one large file may need.
                [input] => vec![examiner.examine(input)],
                _ => batch.par_iter().map(|input| examiner.examine(input)).collect(),
            };
            for (input, result) in batch.iter().zip(results) {
                let name = input.name();
                tally[result.as_ref().map_or(Exit::NoVerdict, |examined| examined.exit()) as usize] += 1;
                match (&result, self.format) {
                    (_, Format::Json) => writeln!(out, "{}", output::json(&name, &result))?,
                    (Ok(examined), Format::Text) => out.write_all(output::text(&name, examined).as_bytes())?,
                    (Err(_), Format::Text) => {}
                }
                out.flush()?;
                match result {
                    Ok(examined) => notes.extend(
                        examined
                            .report
                            .notes
                            .into_iter()
                            .filter(|note| !notes.contains(note))
                            .collect::<Vec<_>>(),
                    ),
                    Err(refusal) => Stop::refused(&name, &refusal).tell(),
                }
            }
        }

        let [valid, invalid, unjudged] = tally;
        if self.format == Format::Text {
            notes.iter().try_for_each(|note| writeln!(out, "note: {note}"))?;
            out.flush()?;
            if inputs.len() > 1 {
                let rest = if unjudged > 0 {
                    format!(", {unjudged} without a verdict")
                } else {
                    String::new()
                };
                tell(&format!(
                    "{}: {valid} valid, {invalid} invalid{rest}\n",
                    count(inputs.len(), "file")
                ));
            }
        }
        Ok(match (invalid, unjudged) {
            (0, 0) => Exit::Pass,
            (_, 0) => Exit::Fail,
            _ => Exit::NoVerdict,
        })
    }
}

fn batches(mut rest: &[Input]) -> impl Iterator<Item = &[Input]> {
    std::iter::from_fn(move || {
        let mut bytes = 0;
        let fits = |input: &&Input| {
            let before = bytes;
            bytes += input.size().unwrap_or(BATCH_BYTES);
            before < BATCH_BYTES
        };
        let batch;
        (batch, rest) = rest.split_at(rest.iter().take(BATCH_FILES).take_while(fits).count());
        (!batch.is_empty()).then_some(batch)
    })
}

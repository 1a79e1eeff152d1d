//! `wirecheck list`

use std::io::{self, BufWriter, Write};

use clap::{Args, ValueEnum};

use super::exit::{Exit, Stop};
use super::suites;
use super::test::select::Selection;
use crate::text::{visible, visible_json};

/// List the cases that `test` would run
#[derive(Args)]
pub(super) struct List {
    /// How to print each case
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Its id, level, requirements and purpose, with tabs between them
    Text,
    /// One JSON object
    Json,
}

impl List {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let suites = suites::load(self.selection.suites.candidates()?)?;
        let selected = self.selection.cases(&suites, |cases| cases.iter().collect())?;
        let mut out = BufWriter::new(io::stdout().lock());
        for (suite, case) in suites
            .iter()
            .zip(selected)
            .flat_map(|(suite, all)| all.into_iter().map(move |case| (suite, case)))
        {
            let (id, cited) = (suite.id_of(case), Vec::from_iter(case.cited_ids()));
            let line = match self.format {
                Format::Text => [&id, case.level.as_str(), &cited.join(","), &case.purpose]
                    .map(visible)
                    .join("\t"),
                Format::Json => visible_json(
                    &serde_json::json!({
                        "id": id,
                        "expectation": case.expectation(),
                        "level": case.level,
                        "requirements": cited,
                        "operations": case.operations,
                        "feature": case.feature(),
                        "purpose": case.purpose,
                    })
                    .to_string(),
                ),
            };
            writeln!(out, "{line}")?;
        }
        out.flush()?;
        Ok(Exit::Pass)
    }
}

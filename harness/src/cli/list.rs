//! `wirecheck list`

use std::io::{self, BufWriter, Write};

use clap::{Args, ValueEnum};
use wirecheck_reference::specs;

use super::exit::{Exit, Stop};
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
        let named = Some(self.selection.specs()?).filter(|named| !named.is_empty());
        let suites = self.selection.load(&named.unwrap_or_else(|| specs().collect()))?;
        let selected = self.selection.cases(&suites)?;
        let mut out = BufWriter::new(io::stdout().lock());
        for (suite, case) in suites
            .iter()
            .zip(selected)
            .flat_map(|(suite, all)| all.into_iter().map(move |case| (suite, case)))
        {
            let id = suite.id_of(case);
            let line = match self.format {
                Format::Text => [&id, case.level.as_str(), &case.requirements.join(","), &case.purpose]
                    .map(visible)
                    .join("\t"),
                Format::Json => visible_json(
                    &serde_json::json!({
                        "id": id,
                        "expectation": case.expectation,
                        "level": case.level,
                        "requirements": case.requirements,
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

//! `verdicts.json`: the authors' sample schemas and instances, with model-labelled verdicts under draft 04.

use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};
use serde::Deserialize;
use wirecheck_reference::Options;
use wirecheck_reference::json_structure::{Edition, Schema};

#[derive(Deserialize)]
struct Verdict {
    schema: String,
    /// Without one, the verdict is on the schema.
    instance: Option<String>,
    valid: bool,
    note: String,
}

pub(crate) fn trials(folder: &Path) -> Vec<Trial> {
    let trial = |verdict: Verdict| {
        let name = format!(
            "json-structure/{}",
            verdict.instance.as_ref().unwrap_or(&verdict.schema)
        );
        let folder = PathBuf::from(folder);
        Trial::test(name, move || check(&folder, &verdict))
    };
    match read(&folder.join("verdicts.json")) {
        Ok(verdicts) => verdicts.into_iter().map(trial).collect(),
        Err(cause) => vec![Trial::test("json-structure/verdicts.json", || Err(cause))],
    }
}

fn read(file: &Path) -> Result<Vec<Verdict>, Failed> {
    let verdicts: Vec<_> = serde_json::from_slice(&std::fs::read(file)?)?;
    if verdicts.is_empty() {
        Err("there are no verdicts".into())
    } else {
        Ok(verdicts)
    }
}

fn check(folder: &Path, verdict: &Verdict) -> Result<(), Failed> {
    let options = Options::default();
    let compiled = Schema::compile(
        &std::fs::read(folder.join(&verdict.schema))?,
        Edition::Draft04,
        &options,
    )?;
    let report = match &verdict.instance {
        Some(instance) => compiled
            .into_result()?
            .validate(&std::fs::read(folder.join(instance))?, &options)?,
        None => compiled.report,
    };
    match (verdict.valid, report.is_valid()) {
        (true, false) => Err(format!("it was rejected: {report}").into()),
        (false, true) => Err(format!("it was accepted, but: {}", verdict.note).into()),
        (false, false) if report.is_open() => Err(format!("it was rejected on open points alone: {report}").into()),
        _ => Ok(()),
    }
}

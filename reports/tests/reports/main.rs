//! The record, the certificate and the reports, through the library's API.
#![allow(clippy::unwrap_used)]

mod causes;
mod certificate;
mod compare;
mod formats;
mod merge;
mod pages;
mod record;

use wirecheck_reports::{CaseResult, Outcome, Run};

/// Records in version 1 of the format. They are frozen: whatever changes, these must still be read.
const TEST: &str = include_str!("../samples/version-1-test.json");
const DIFF: &str = include_str!("../samples/version-1-diff.json");
const INTEROP: &str = include_str!("../samples/version-1-interop.json");

fn read(json: &str) -> Run {
    Run::from_bytes(json.as_bytes()).unwrap()
}

fn case<'r>(run: &'r mut Run, name: &str) -> &'r mut CaseResult {
    run.specs[0].cases.iter_mut().find(|case| case.name == name).unwrap()
}

/// The sample, run in full with every decided check that is claimed passed.
fn flawless() -> Run {
    let mut run = read(TEST);
    (run.filters, run.incomplete) = (Vec::new(), None);
    let mut slow = case(&mut run, "valid/hang").clone();
    slow.name = "valid/slow".to_owned();
    run.specs[0].cases.push(slow);
    for check in run.specs[0].cases.iter_mut().flat_map(|case| &mut case.checks) {
        if !matches!(check.outcome, Outcome::Open | Outcome::Unclaimed | Outcome::Erratum) {
            (check.outcome, check.detail, check.answer, check.difference) = (Outcome::Passed, None, None, None);
        }
    }
    run
}

/// [`flawless`], but for the first check of the case called `name`.
fn flawed(name: &str, outcome: Outcome) -> Run {
    let mut run = flawless();
    case(&mut run, name).checks[0].outcome = outcome;
    run
}

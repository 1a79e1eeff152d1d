//! `wirecheck explain`

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::Value;
use wirecheck_model::{Catalogue, Suite};
use wirecheck_reference::{find_spec, specs};
use wirecheck_suites::built_in_suite;

use super::exit::{Exit, Stop};
use super::show::BOLD;
use super::suites::{self, SuiteFlags};
use crate::text::visible;

/// Show a requirement or ruling with its cases, or list those of a spec
#[derive(Args)]
pub(super) struct Explain {
    /// An id such as json.number, or a spec such as cedar@2026-07 [default: list the specs]
    id: Option<String>,
    /// Look in this folder or suite.json, not in the built-in suites. With no id, list all that it has
    #[arg(long, value_name = "PATH")]
    suite: Option<PathBuf>,
}

impl Explain {
    pub(super) fn run(self) -> Result<Exit, Stop> {
        let suites = || specs().map(built_in_suite).collect::<Result<Vec<_>, _>>();
        let text = match (&self.id, self.id.as_deref().and_then(find_spec)) {
            (id, _) if self.suite.is_some() => in_folder(id.as_deref(), self.suite.clone())?,
            (None, _) => suites()?.iter().map(overview).collect(),
            (Some(_), Some(spec)) => listing(&built_in_suite(spec)?.catalogue),
            (Some(id), None) => entry(&id.to_ascii_lowercase(), &suites()?)?,
        };
        anstream::stdout().write_all(text.as_bytes())?;
        Ok(Exit::Pass)
    }
}

fn in_folder(id: Option<&str>, folder: Option<PathBuf>) -> Result<String, Stop> {
    let mut suites = suites::load(SuiteFlags::new(None, folder).candidates()?)?;
    suites.iter_mut().try_for_each(make_visible).map_err(Stop::new)?;
    let is_named = |suite: &&Suite| id.is_none_or(|id| id == suite.spec.id() || id == suite.spec.name);
    let listings: String = suites
        .iter()
        .filter(is_named)
        .map(|suite| overview(suite) + &listing(&suite.catalogue))
        .collect();
    match id {
        Some(id) if listings.is_empty() => entry(id, &suites),
        _ => Ok(listings),
    }
}

/// Makes all the text of a user's suite safe for a terminal.
fn make_visible(suite: &mut Suite) -> serde_json::Result<()> {
    let mend = |text: &mut String| *text = visible(text).into_owned();
    let mut catalogue = serde_json::to_value(&suite.catalogue)?;
    let mut pending = vec![&mut catalogue];
    while let Some(value) = pending.pop() {
        match value {
            Value::String(text) => mend(text),
            Value::Array(elements) => pending.extend(elements),
            Value::Object(members) => pending.extend(members.values_mut()),
            _ => {}
        }
    }
    suite.catalogue = serde_json::from_value(catalogue)?;
    let of_cases = suite
        .cases
        .iter_mut()
        .flat_map(|case| [&mut case.name, &mut case.purpose]);
    of_cases.chain([&mut suite.spec.title]).for_each(mend);
    Ok(())
}

fn overview(suite: &Suite) -> String {
    let (requirements, rulings) = (suite.catalogue.requirements.len(), suite.catalogue.rulings.len());
    let (id, title, cases) = (suite.spec.id(), &suite.spec.title, suite.cases.len());
    format!("{BOLD}{id:<23}{BOLD:#} {title}: {requirements} requirements, {rulings} rulings, {cases} cases\n")
}

fn listing(catalogue: &Catalogue) -> String {
    let requirements = catalogue.requirements.iter().map(|entry| {
        let gap = entry
            .reason
            .as_ref()
            .map(|reason| format!("  Not tested on both sides: {reason}\n"))
            .unwrap_or_default();
        format!(
            "{BOLD}{}{BOLD:#}  {}  {}\n  {}\n{gap}",
            entry.id,
            entry.level.as_str(),
            entry.section,
            entry.summary
        )
    });
    let rulings = catalogue.rulings.iter().map(|entry| {
        format!(
            "{BOLD}{}{BOLD:#}  ruling  {}\n  {}\n",
            entry.id, entry.section, entry.question
        )
    });
    requirements.chain(rulings).collect()
}

fn entry(id: &str, suites: &[Suite]) -> Result<String, Stop> {
    let having: Vec<_> = suites
        .iter()
        .filter(|suite| suite.catalogue.summary(id).is_some())
        .collect();
    let catalogue = &having.first().ok_or_else(|| unknown(id, suites))?.catalogue;
    let mut out = String::new();
    if let Some(entry) = catalogue.requirement(id) {
        out += &format!(
            "{BOLD}{id}{BOLD:#}  {}  {}\n\n{}\n",
            entry.level.as_str(),
            entry.section,
            entry.summary
        );
        for (label, reason) in [
            ("Not tested on both sides", &entry.reason),
            ("Not generated", &entry.ungenerated),
            ("Disputed", &entry.disputed),
            ("Optional feature", &entry.feature),
            (
                "Rests on",
                &Some(entry.rulings.join(", ")).filter(|ids| !ids.is_empty()),
            ),
        ] {
            out.extend(reason.as_ref().map(|reason| format!("\n{label}: {reason}\n")));
        }
    }
    if let Some(entry) = catalogue.ruling(id) {
        out += &format!(
            "{BOLD}{id}{BOLD:#}  ruling  {}\n\n{}\n\n{}\n",
            entry.section, entry.question, entry.ruling
        );
    }
    for reading in catalogue.ruling(id).iter().flat_map(|entry| &entry.readings) {
        out += &format!("\nOne reading: {reading}\n");
    }
    out.extend(catalogue.url(id).map(|url| format!("\n{url}\n")));
    let ids: Vec<_> = having.iter().map(|suite| suite.spec.id()).collect();
    out += &format!("\nApplies to {}.\n", ids.join(", "));

    let citing = having
        .iter()
        .flat_map(|suite| &suite.cases)
        .filter(|case| case.cites(id));
    let cases: BTreeMap<_, _> = citing
        .map(|case| ((case.expectation(), &case.name), &case.purpose))
        .collect();
    if !cases.is_empty() {
        out += &format!("\n{BOLD}Cases{BOLD:#}\n");
        out.extend(
            cases
                .iter()
                .map(|((_, name), purpose)| format!("  {name}\n      {purpose}\n")),
        );
    }
    Ok(out)
}

fn unknown(id: &str, suites: &[Suite]) -> Stop {
    let catalogues = suites.iter().map(|suite| &suite.catalogue);
    let mut known: Vec<&str> = catalogues
        .flat_map(|all| {
            all.requirements
                .iter()
                .map(|entry| &*entry.id)
                .chain(all.rulings.iter().map(|entry| &*entry.id))
        })
        .collect();
    known.sort_unstable();
    known.dedup();
    let mut near: Vec<_> = known
        .iter()
        .copied()
        .filter(|known| known.contains(id))
        .take(8)
        .collect();
    if near.is_empty() {
        near = similar::get_close_matches(id, &known, 3, 0.7);
    }
    let help = if near.is_empty() {
        "`wirecheck explain SPEC` lists a spec's ids".to_owned()
    } else {
        format!("did you mean {}?", near.join(", "))
    };
    Stop::new(format_args!("there is no requirement or ruling {id:?}")).with_help(Some(help))
}

//! A table of results for each spec, for a README.

use super::text::{blocks, code, list, prose, table};
use crate::Tally;
use crate::results::{CORE_SCORES, Format, Results, ScoreTable, SpecResult};
use crate::text::number;

const LEGEND: &str = "Figures are the MUST checks passed in the core of each spec. A case is one check for each operation \
    that an implementation claims, so the totals are smaller where a verdict says \"only\". Optional features are \
    scored apart. Only the reference is held to error reports that a spec leaves open.\n";

pub(crate) fn matrix(results: &Results<'_>) -> String {
    if results.scored.is_empty() {
        return "No suite was run.\n".to_owned();
    }
    let custom = results.editions().any(|edition| edition.is_custom());
    let custom = custom.then(|| "A custom suite certifies nothing.\n".to_owned());
    let formats = results.formats.iter().map(|format| section(results, format));
    blocks(formats.chain([LEGEND.to_owned()]).chain(custom))
}

fn section(results: &Results<'_>, format: &Format<'_>) -> String {
    let tables: Vec<_> = format.editions.iter().map(|edition| results.table(edition)).collect();
    let has_editions = tables.len() > 1;
    let scores = if tables.iter().any(ScoreTable::has_error_reports) {
        3
    } else {
        2
    };
    let has_features = tables.iter().any(ScoreTable::has_features);
    let head = ["Implementation"]
        .into_iter()
        .chain(has_editions.then_some("Edition"))
        .chain(["Verdict"]);
    let head = head
        .chain(CORE_SCORES.into_iter().take(scores))
        .chain(has_features.then_some("Optional features"));
    let row = |result: &&SpecResult<'_>| {
        let edition = result.spec.id.split_once('@').map_or("", |(_, edition)| edition);
        let older = if result.is_outdated() {
            ", on an older suite"
        } else {
            ""
        };
        let mut cells = vec![code(&result.implementation.label())];
        cells.extend(has_editions.then(|| code(edition)));
        cells.push(prose(&result.certificate.verdict_with_classes()) + older);
        cells.extend(result.core_scores().into_iter().take(scores).map(score));
        cells.extend(has_features.then(|| features(result)));
        cells
    };
    let rows: Vec<_> = tables
        .iter()
        .flat_map(|table| &table.implementations)
        .map(row)
        .collect();
    let id = match &format.editions[..] {
        [only] => format!(" ({})", code(&only.spec.id)),
        _ => String::new(),
    };
    let notes = (tables.iter().flat_map(|table| &table.implementations)).filter_map(|result| {
        let note = result.implementation.note()?;
        Some(format!("{}: {}", code(&result.implementation.label()), prose(note)))
    });
    let comparisons = list(
        tables
            .iter()
            .flat_map(|table| &table.comparisons)
            .map(|result| comparison(result)),
    );
    blocks([
        format!("### {}{id}\n", prose(&format.title)),
        if rows.is_empty() {
            String::new()
        } else {
            table(&head.collect::<Vec<_>>(), rows)
        },
        list(notes),
        match comparisons.is_empty() {
            true => comparisons,
            false => {
                format!("For comparison, and with no verdict, since they never claimed to conform:\n\n{comparisons}")
            }
        },
    ])
}

/// Such as `507 of 522`, or nothing if there was nothing to ask.
pub(super) fn score(tally: Tally) -> String {
    match tally.total {
        0 => String::new(),
        total => format!("{} of {}", number(tally.passed), number(total)),
    }
}

fn features(result: &SpecResult<'_>) -> String {
    let (passed, others): (Vec<_>, Vec<_>) =
        (result.feature_scores().into_iter()).partition(|(_, tally)| tally.passed == tally.total);
    let passed: Vec<_> = passed.iter().map(|(name, _)| prose(name)).collect();
    let passed = (!passed.is_empty()).then(|| format!("passes {}", passed.join(", ")));
    let others = others
        .iter()
        .map(|(name, tally)| format!("{} {}", prose(name), score(*tally)));
    match &passed.into_iter().chain(others).collect::<Vec<_>>()[..] {
        [] => "none claimed".to_owned(),
        all => all.join("; "),
    }
}

fn comparison(result: &SpecResult<'_>) -> String {
    let [valid, invalid, _] = result.core_scores();
    let sides = [(valid, "valid"), (invalid, "invalid")]
        .into_iter()
        .filter(|(tally, _)| tally.total > 0);
    let sides: Vec<_> = sides
        .map(|(tally, side)| format!("{} checks of {side} documents", score(tally)))
        .collect();
    let scope = result.certificate.scope().map(|scope| format!(" ({})", prose(&scope)));
    let note = result.implementation.note().map(|note| format!(" {}", prose(note)));
    format!(
        "{} agrees with the spec in {}{}.{}",
        code(&result.implementation.label()),
        if sides.is_empty() {
            "no check".to_owned()
        } else {
            sides.join(" and ")
        },
        scope.unwrap_or_default(),
        note.unwrap_or_default()
    )
}

//! The certificates and what to fix, for a CI job's summary.

use super::matrix::{matrix, score};
use super::text::{blocks, code, list, prose, section, table};
use crate::results::{Found, Results, SpecResult};
use crate::text::{count, number};
use crate::{InteropCell, InteropTable, LikelyCause, OpenTally, Participant, Row, SpecCertificate, Standing};

/// The rows kept of a list. GitHub drops a job summary above 1 MiB.
const ROWS: usize = 15;

pub(crate) fn summary(results: &Results<'_>) -> String {
    let title = "## wirecheck results\n".to_owned();
    let matrix = (results.scored.len() > 1).then(|| matrix(results));
    let differential = results.differential.iter().map(|result| differential(results, result));
    let sections = (results.scored.iter().map(scored))
        .chain(differential)
        .chain(results.interop.iter().map(interop));
    blocks([title].into_iter().chain(matrix).chain(sections))
}

/// A table of the first [`ROWS`] of `rows`, or nothing if there are none.
fn short_table(head: &[&str], rows: &[Vec<String>]) -> String {
    let table = table(head, rows.iter().take(ROWS).cloned());
    match rows.len().saturating_sub(ROWS) {
        _ if rows.is_empty() => String::new(),
        0 => table,
        more => format!("{table}\nAnd {}.\n", count(more, "more cause")),
    }
}

fn heading(result: &SpecResult<'_>, verdict: &str) -> String {
    let (who, spec) = (code(&result.implementation.label()), code(&result.spec.id));
    blocks([format!("### {who} on {spec}: {verdict}\n"), warnings(result)])
}

/// What a reader must know before trusting the figures.
fn warnings(result: &SpecResult<'_>) -> String {
    let caveats = (result.run.implementation.note.clone().into_iter()).chain(result.caveats());
    let caveats = caveats.map(|caveat| format!("> {}\n", prose(&caveat)));
    let instabilities = result.run.instabilities.iter().take(ROWS);
    blocks(caveats.chain([list(
        instabilities.map(|one| format!("Unstable: {}", prose(&one.to_string()))),
    )]))
}

fn scored(result: &SpecResult<'_>) -> String {
    let certificate = &result.certificate;
    let verdict = format!(
        "{}{}",
        sign(certificate, certificate.standing()),
        prose(&certificate.verdict_with_classes())
    );
    let head = ["Operation", "Standing", "Valid", "Invalid", "SHOULD", "Open"];
    let rows = certificate.rows.iter().map(|scores| row(certificate, scores));
    let cause = |cause: &LikelyCause<'_>| {
        let example = code(&cause.smallest().case.name);
        vec![
            title(result, cause),
            cause.level.as_str().to_owned(),
            number(cause.count()),
            example,
        ]
    };
    let causes: Vec<_> = result.causes.iter().map(cause).collect();
    let rerun = result.causes.first().map(|first| result.run.rerun_cause(first));
    blocks([
        heading(result, &verdict),
        table(&head, rows),
        short_table(&["Likely cause", "Level", "Cases", "The smallest"], &causes),
        rerun
            .map(|command| format!("To rerun the first:\n\n    {command}\n"))
            .unwrap_or_default(),
    ])
}

/// A cause with its section of the spec, and whether it is disputed or rests on a ruling.
fn title(result: &SpecResult<'_>, cause: &LikelyCause<'_>) -> String {
    let smallest = cause.smallest();
    let section = result
        .cited(smallest.rule())
        .map(|cited| format!(" ({})", section(cited)));
    let disputed = result.dispute_mark(cause).map(|mark| format!(", **{mark}**"));
    let rulings = result
        .spec
        .rulings_of(smallest.case)
        .map(|entry| format!(", by ruling {}", code(&entry.id)));
    [prose(&cause.title)]
        .into_iter()
        .chain(section)
        .chain(disputed)
        .chain(rulings)
        .collect()
}

/// The sign of a standing and a space. A comparison is neither right nor wrong, and gets none.
fn sign(certificate: &SpecCertificate, standing: Standing) -> String {
    match certificate.comparison {
        true => String::new(),
        false => format!("{} ", standing.sign()),
    }
}

fn row(certificate: &SpecCertificate, row: &Row) -> Vec<String> {
    let standing = row.standing();
    let OpenTally {
        total,
        accepted,
        rejected,
    } = row.open;
    let open = (total > 0).then(|| format!("{accepted} accepted, {rejected} rejected"));
    let figures = [
        score(row.valid),
        score(row.invalid),
        score(row.should),
        open.unwrap_or_default(),
    ];
    let figures = figures.map(|text| {
        if standing == Standing::NotClaimed {
            String::new()
        } else {
            text
        }
    });
    let standing = format!("{}{}", sign(certificate, standing), certificate.words_for(standing));
    [prose(&row.label()), standing].into_iter().chain(figures).collect()
}

fn differential(results: &Results<'_>, result: &SpecResult<'_>) -> String {
    let seed = result.run.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
    let (findings, tried) = (
        count(result.spec.findings.len(), "finding"),
        count(result.spec.tried.unwrap_or(0), "case"),
    );
    let row = |found: Found<'_>| {
        let (title, who) = (title(result, found.cause), code(&found.finding.implementation));
        vec![title, found.kind().to_owned(), who, number(found.cause.count())]
    };
    let rows: Vec<_> = results
        .found()
        .filter(|found| std::ptr::eq(found.result, result))
        .map(row)
        .collect();
    blocks([
        heading(result, &format!("{findings} in {tried}{seed}")),
        short_table(&["Likely cause", "Kind", "Implementation", "Hits"], &rows),
    ])
}

fn interop(result: &SpecResult<'_>) -> String {
    let title = format!("### Who can read whose output in {}\n", code(&result.spec.id));
    let tables = (result.spec.interop.iter()).flat_map(|interop| {
        interop
            .tables
            .iter()
            .map(|table| interop_table(&interop.participants, table))
    });
    blocks([title, warnings(result)].into_iter().chain(tables))
}

fn interop_table(participants: &[Participant], measured: &InteropTable) -> String {
    let name = |position: usize| code(participants.get(position).map_or("", |one| &one.implementation.name));
    let readers: Vec<_> = measured
        .readers()
        .into_iter()
        .map(|reader| format!("Read by {}", name(reader)))
        .collect();
    let head: Vec<_> = ["Written by"]
        .into_iter()
        .chain(readers.iter().map(String::as_str))
        .collect();
    let cell = |cell: &InteropCell| number(cell.survived) + if cell.verdict_only { " accepted" } else { "" };
    let rows = (measured.rows()).map(|row| [name(row[0].writer)].into_iter().chain(row.iter().map(cell)).collect());
    let caption = format!(
        "{}. Of {}, these survive:\n",
        prose(&measured.title),
        number(measured.documents)
    );
    blocks([caption, table(&head, rows)])
}

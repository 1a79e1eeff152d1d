//! GitHub-flavoured Markdown: a compact matrix for a README, and a summary for a CI job.

use crate::results::{Part, Results};
use crate::text::{count, number, shortened, visible};
use crate::{OpenTally, Row, Standing, Tally};

/// The rows kept of a list of requirements or findings. GitHub drops a job summary above 1 MiB.
const ROWS: usize = 15;

/// A stranger's text as a code span, in which nothing is markup, a link or a mention.
fn code(text: &str) -> String {
    // Parsers differ on an escaped pipe after a backslash, so there is no pipe at all.
    let text = shortened(&visible(text), 300).replace('|', "\\u{7c}");
    let longest = text
        .split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0);
    let (fence, pad) = (
        "`".repeat(longest + 1),
        if longest > 0 || text.is_empty() { " " } else { "" },
    );
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// Text that is usually ours, which needs no code span if it is plain words.
fn words(text: &str) -> String {
    let plain = |character: char| character.is_ascii_alphabetic() || " ,()".contains(character);
    if text.trim_end_matches('.').chars().all(plain) {
        text.to_owned()
    } else {
        code(text)
    }
}

fn table(head: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let body: String = rows.into_iter().map(|row| line(&row)).collect();
    format!("{}{}|\n{body}", line(head), "|---".repeat(head.len()))
}

/// A table of the first [`ROWS`] of `rows`.
fn short_table(head: &[&str], rows: &[Vec<String>], noun: &str) -> String {
    let head: Vec<_> = head.iter().map(|&cell| cell.to_owned()).collect();
    let table = table(&head, rows.iter().take(ROWS).cloned());
    match rows.len().saturating_sub(ROWS) {
        0 => table,
        more => format!("{table}\nAnd {}.\n", count(more, &format!("more {noun}"))),
    }
}

pub(super) fn matrix(results: &Results<'_>) -> String {
    if results.scores.is_empty() {
        return "No suite was run.\n".to_owned();
    }
    let columns = results.columns().into_iter().map(|edition| {
        let id = edition
            .spec
            .id
            .splitn(2, '@')
            .map(code)
            .collect::<Vec<_>>()
            .join("<br>");
        if edition.spec.built_in {
            id
        } else {
            id + "<br>custom suite"
        }
    });
    let head: Vec<_> = ["Implementation".to_owned()].into_iter().chain(columns).collect();
    let rows = results.matrix().map(|(subject, cells)| {
        [code(&subject.label())]
            .into_iter()
            .chain(cells.into_iter().map(|part| part.map(cell).unwrap_or_default()))
            .collect()
    });
    let custom = match results.scores.iter().all(|part| part.spec.built_in) {
        true => "",
        false => " A custom suite certifies nothing.",
    };
    format!(
        "{}\n✓ conforming, ✗ not conforming, ◐ incomplete, – not claimed. Figures are the MUST checks passed on \
         **v**alid documents, on **i**nvalid ones and on **e**rror reports, out of all that the suite has for \
         what is claimed.{custom}\n",
        table(&head, rows)
    )
}

fn cell(part: &Part<'_>) -> String {
    let scores = part
        .certificate
        .headline()
        .map(|(name, tally)| format!("{name:.1}&nbsp;{tally}"));
    let notes = part.certificate.scope().map(|scope| words(&scope)).into_iter();
    let notes = notes.chain(part.is_outdated().then(|| "older suite".to_owned()));
    let lines: Vec<_> = [part.certificate.standing().sign().to_owned()]
        .into_iter()
        .chain(scores)
        .chain(notes)
        .collect();
    lines.join("<br>")
}

pub(super) fn summary(results: &Results<'_>) -> String {
    let matrix = (results.scores.len() > 1).then(|| matrix(results));
    let sections = results
        .scores
        .iter()
        .map(scored)
        .chain(results.searches.iter().map(searched));
    let title = "## wirecheck results\n".to_owned();
    [title]
        .into_iter()
        .chain(matrix)
        .chain(sections)
        .collect::<Vec<_>>()
        .join("\n")
}

fn heading(part: &Part<'_>, verdict: &str) -> String {
    let caveats: String = part
        .caveats()
        .iter()
        .map(|caveat| format!("> {}\n\n", words(caveat)))
        .collect();
    format!(
        "### {} on {}: {verdict}\n\n{caveats}",
        code(&part.subject.label()),
        code(&part.spec.id)
    )
}

fn scored(part: &Part<'_>) -> String {
    let verdict = format!(
        "{} {}",
        part.certificate.standing().sign(),
        words(&part.certificate.verdict_with_classes())
    );
    let head = ["Operation", "Standing", "Valid", "Invalid", "SHOULD", "Open"].map(str::to_owned);
    let rows = part
        .certificate
        .rows
        .iter()
        .map(|scores| row(scores, part.spec.built_in));
    let out = heading(part, &verdict) + &table(&head, rows);

    let groups = part.faults();
    let Some(first) = groups.first().and_then(|(_, cases)| cases.first()) else {
        return out;
    };
    let group = |(id, cases): &(&str, Vec<&crate::CaseResult>)| {
        let example = cases.first().and_then(|case| Some((case, case.faults().next()?)));
        let example = example.map(|(case, check)| format!("{} {}", code(&case.name), check.outcome.as_str()));
        let level = part.requirement(id).map_or("", |entry| entry.level.as_str());
        let id = if id.is_empty() {
            "none cited".to_owned()
        } else {
            code(id)
        };
        vec![id, level.to_owned(), number(cases.len()), example.unwrap_or_default()]
    };
    let rows: Vec<_> = groups.iter().map(group).collect();
    let failures = short_table(
        &["Requirement", "Level", "Cases not passed", "For example"],
        &rows,
        "requirement",
    );
    format!(
        "{out}\n{failures}\nTo rerun the first:\n\n    {}\n",
        part.run.rerun(part.spec, &first.name)
    )
}

fn row(row: &Row, built_in: bool) -> Vec<String> {
    let standing = row.standing();
    let asked = |total: u64, text: String| {
        if total > 0 && standing != Standing::NotClaimed {
            text
        } else {
            String::new()
        }
    };
    let score = |tally: Tally| asked(tally.total, tally.to_string());
    let OpenTally {
        total,
        accepted,
        rejected,
    } = row.open;
    vec![
        words(&row.label()),
        format!("{} {}", standing.sign(), standing.words(built_in)),
        score(row.valid),
        score(row.invalid),
        score(row.should),
        asked(total, format!("{accepted} accepted, {rejected} rejected")),
    ]
}

fn searched(part: &Part<'_>) -> String {
    let findings = &part.spec.findings;
    let seed = part.run.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
    let tried = count(part.spec.tried.unwrap_or(0), "case");
    let out = heading(part, &format!("{} in {tried}{seed}", count(findings.len(), "finding")));
    let row = |finding: &crate::Finding| {
        let kind = finding.kind.as_str().to_owned();
        vec![
            code(&finding.case.name),
            kind,
            code(&finding.implementation),
            number(finding.hits),
        ]
    };
    match &findings.iter().map(row).collect::<Vec<_>>()[..] {
        [] => out.trim_end().to_owned() + "\n",
        rows => out + &short_table(&["Finding", "Kind", "Implementation", "Hits"], rows, "finding"),
    }
}

//! A run's certificate, as a table for a terminal.

use wirecheck_reports::{Certificate, Row, Run, SpecCertificate, Standing, Tally};

use crate::cli::show::{BOLD, ERROR, GOOD, WARNING};
use crate::text::visible;

pub(super) fn table(run: &Run) -> String {
    let partial = !run.filters.is_empty() || run.shard.is_some();
    let has_cases = |id: &str| run.specs.iter().any(|spec| spec.id == id && !spec.cases.is_empty());
    let certificate = Certificate::of(run);
    let specs: String = certificate
        .specs
        .iter()
        .filter(|spec| !partial || has_cases(&spec.id))
        .map(block)
        .collect();
    let name = format!("{} {}", run.implementation.name, run.implementation.version);
    let note = if partial {
        "Only some cases were selected. Scores are out of the full suite.\n"
    } else {
        ""
    };
    format!("{BOLD}{}{BOLD:#}\n\n{specs}{note}", visible(name.trim_end()))
}

fn block(spec: &SpecCertificate) -> String {
    let style = match spec.standing() {
        Standing::Conforming => GOOD,
        Standing::NotConforming => ERROR,
        Standing::Incomplete | Standing::NotClaimed => WARNING,
    };
    let (claimed, others): (Vec<_>, Vec<_>) = spec.rows.iter().partition(|row| row.claimed);
    let rows: Vec<_> = claimed.into_iter().map(cells).collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or_default()
    };
    let (label_width, valid_width, invalid_width) = (width(0), width(1), width(2));
    let mut out = format!(
        "{BOLD}{}{BOLD:#}: {style}{}{style:#}\n",
        visible(&spec.id),
        visible(&spec.verdict())
    );
    if !spec.classes.is_empty() {
        out += &format!("  class: {}\n", visible(&spec.classes.join(", ")));
    }
    for [label, valid, invalid, notes] in &rows {
        out += format!("  {label:label_width$}  {valid:>valid_width$}  {invalid:>invalid_width$}  {notes}").trim_end();
        out.push('\n');
    }
    if !others.is_empty() {
        let labels: Vec<_> = others.iter().map(|row| row.label()).collect();
        out += &format!("  not claimed, so not run: {}\n", visible(&labels.join(", ")));
    }
    out.extend(
        spec.reservations
            .iter()
            .map(|reservation| format!("  {}\n", visible(&reservation.to_string()))),
    );
    out + "\n"
}

fn cells(row: &Row) -> [String; 4] {
    let score = |tally: Tally, what| (tally.total > 0).then(|| format!("{}/{} {what}", tally.passed, tally.total));
    let some = |number: u64, what| (number > 0).then(|| format!("{number} {what}"));
    let (must, open) = (row.valid + row.invalid, row.open);
    let verdicts = [
        some(open.accepted, "accepted"),
        some(open.rejected, "rejected"),
        some(open.total.saturating_sub(open.accepted + open.rejected), "neither"),
    ];
    let notes = [
        some(must.failed, "failed"),
        some(must.unanswered(), "skipped or not run"),
        score(row.should, "SHOULD or MAY"),
        (open.total > 0).then(|| {
            format!(
                "open: {}",
                verdicts.into_iter().flatten().collect::<Vec<_>>().join(", ")
            )
        }),
    ];
    [
        visible(&row.label()).into_owned(),
        score(row.valid, "valid").unwrap_or_default(),
        score(row.invalid, "invalid").unwrap_or_default(),
        notes.into_iter().flatten().collect::<Vec<_>>().join("; "),
    ]
}

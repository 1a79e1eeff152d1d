//! A run's certificate, as a table for a terminal.

use wirecheck_reports::{Certificate, Row, Run, SpecCertificate, Standing, Tally};

use crate::cli::show::{BOLD, ERROR, GOOD, WARNING};
use crate::text::{WIDTH, cut, visible, wrapped};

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
    let identity = &run.implementation;
    let comparison = "This is a comparison: it never claimed to implement the spec, so its failures are no defects.";
    let remarks = identity
        .comparison
        .then_some(comparison)
        .into_iter()
        .chain(identity.note.as_deref());
    let remarks: String = remarks.map(|remark| wrapped(&cut(remark, 8 * WIDTH), "", "")).collect();
    format!(
        "{BOLD}{}{BOLD:#}\n{remarks}\n{specs}{note}",
        cut(name.trim_end(), WIDTH)
    )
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
        out += &wrapped(&spec.classes.join(", "), "  class: ", "    ");
    }
    for [label, valid, invalid, notes] in &rows {
        let scores = format!("  {label:label_width$}  {valid:>valid_width$}  {invalid:>invalid_width$}");
        let line = format!("{scores}  {notes}");
        out += &match line.trim_end() {
            line if line.chars().count() <= WIDTH => format!("{line}\n"),
            _ => format!("{}\n{}", scores.trim_end(), wrapped(notes, "    ", "    ")),
        };
    }
    if !others.is_empty() {
        let labels: Vec<_> = others.iter().map(|row| row.label()).collect();
        out += &wrapped(&labels.join(", "), "  not claimed, so not run: ", "    ");
    }
    out.extend(
        spec.reservations
            .iter()
            .map(|reservation| wrapped(&reservation.to_string(), "  ", "  ")),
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

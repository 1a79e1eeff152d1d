//! One failure in words, from the record alone, so that `merge` shows what `test` does.

use wirecheck_model::{Aspect, Check, ErrorPart, Expectation, Outcome};
use wirecheck_reports::{Bytes, Evidence, Failure, SpecRun};

use super::excerpt;
use crate::describe::{self, field, paragraph, spelled};
use crate::text::{block, cut, visible};

/// The most lines of an answer in a brief account.
const ANSWER_LINES: usize = 3;
/// The most columns of each of those.
const ANSWER_COLUMNS: usize = 150;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// The faulty spot and the worst check.
    Brief,
    /// The whole documents, and every check that failed.
    Whole,
}

/// `label` stands before the id of the case.
pub(super) fn of(spec: &SpecRun, failure: &Failure<'_>, label: &str, detail: Detail) -> String {
    let case = failure.case;
    let mut out = format!("  {label}: {}\n", visible(&format!("{}/{}", spec.id, case.name)));
    // A generated case's purpose is that of the document that it was shrunk from.
    let purpose = case.evidence.as_ref().map(|evidence| &evidence.purpose);
    if let Some(purpose) =
        purpose.filter(|purpose| !purpose.is_empty() && (detail == Detail::Whole || spec.is_scored()))
    {
        out += &paragraph("purpose", purpose);
    }
    out += &rules(spec, failure, detail);
    if let Some(evidence) = &case.evidence {
        out += &documents(evidence, failure, detail);
    }
    if !case.checks.is_empty() {
        out += &check(failure, failure.check, detail);
    }
    // A wrong verdict already explains a wrong error report.
    let mut operations = vec![&failure.check.operation];
    for other in case
        .checks
        .iter()
        .filter(|other| other.fails() && detail == Detail::Whole)
    {
        if !operations.contains(&&other.operation) {
            operations.push(&other.operation);
            let is_same = (other.outcome, &other.answer, &other.difference)
                == (failure.check.outcome, &failure.check.answer, &failure.check.difference);
            out += &if is_same {
                field(&other.label(), "the same")
            } else {
                check(failure, other, detail)
            };
        }
    }
    out.extend(case.reproduction.iter().map(|how| paragraph("note", &how.to_string())));
    out
}

/// For a finding, what each of the other sides answered.
pub(super) fn other_answers(failure: &Failure<'_>) -> String {
    let Some(finding) = failure.finding else {
        return String::new();
    };
    let others = finding
        .answers
        .iter()
        .filter(|(name, _)| **name != finding.implementation || failure.check.answer.is_none());
    let line = |(name, answer): (&String, _)| {
        // An acceptance may still have a wrong output, so the answer alone could make a side look right.
        let outcome = finding.outcomes.get(name).filter(|outcome| outcome.is_failure());
        let too = outcome
            .map(|outcome| format!("{}, too: ", outcome.as_str()))
            .unwrap_or_default();
        let lines: Vec<_> = describe::answer(answer)
            .lines()
            .take(2)
            .map(|line| cut(line, ANSWER_COLUMNS))
            .collect();
        paragraph(name, &(too + &lines.join("; ")))
    };
    others.map(line).collect()
}

/// The requirement with its link, and what a reader may hold against it: a dispute, or a ruling of ours.
fn rules(spec: &SpecRun, failure: &Failure<'_>, detail: Detail) -> String {
    let mut out = String::new();
    let link = |url: &Option<String>| {
        url.iter()
            .map(|url| format!("    {}\n", visible(url)))
            .collect::<String>()
    };
    let cited = failure.case.requirements.iter().map(String::as_str);
    let others = cited.filter(|&id| detail == Detail::Whole && id != failure.rule());
    // A generated valid document is about no rule in particular, so the one that it cites would mislead.
    let is_generic =
        failure.finding.is_some() && failure.case.expectation == Expectation::Valid && failure.said().is_some();
    for id in [failure.rule()].into_iter().chain(others).filter(|_| !is_generic) {
        if let Some(entry) = spec.requirements.iter().find(|entry| entry.id == id) {
            out += &paragraph("requirement", &format!("{id} ({}) {}", entry.section, entry.summary));
            out += &link(&entry.url);
        } else if !id.is_empty() && !spec.rulings.iter().any(|entry| entry.id == id) {
            out += &paragraph("requirement", id);
        }
    }
    let disputes = spec.disputes(failure.case).filter_map(|entry| entry.disputed.as_ref());
    out.extend(disputes.map(|why| paragraph("disputed", why)));
    for entry in spec.rulings_of(failure.case) {
        let question = (detail == Detail::Whole).then(|| format!("{} ", entry.question));
        let text = format!(
            "{} ({}) {}{}",
            entry.id,
            entry.section,
            question.unwrap_or_default(),
            entry.ruling
        );
        out += &paragraph("ruling", &text);
        if detail == Detail::Whole || entry.id == failure.rule() {
            out += &link(&entry.url);
        }
    }
    out
}

fn documents(evidence: &Evidence, failure: &Failure<'_>, detail: Detail) -> String {
    let spot = failure.spot();
    let document = |label: &str, bytes: &Bytes, is_schema: bool| {
        let text = spelled(&bytes.kept) + if bytes.omitted > 0 { "…" } else { "" };
        let is_short = excerpt::fits_one_line(label, &text);
        match (spot.as_ref().filter(|spot| spot.in_schema == is_schema), detail) {
            (Some(spot), _) if is_short || detail == Detail::Brief => excerpt::marked(label, spot),
            (Some(spot), _) => field(label, &text) + &excerpt::marked("at fault", spot),
            (None, Detail::Brief) if !is_short => excerpt::abridged(label, &text),
            (None, _) => field(label, &text),
        }
    };
    let schema = evidence.schema.as_ref().map(|schema| document("schema", schema, true));
    schema.unwrap_or_default() + &document("input", &evidence.input, false)
}

fn check(failure: &Failure<'_>, check: &Check, detail: Detail) -> String {
    let mut lines = check.detail.iter().flat_map(|detail| detail.lines());
    let why = lines.next().map(|why| format!(": {why}")).unwrap_or_default();
    let mut out = paragraph(&check.operation, &format!("{}{why}", check.outcome.as_str()));
    // What follows the first line of a detail is a document that the implementation wrote.
    let written = lines.collect::<Vec<_>>().join("\n");
    out += &match detail {
        _ if written.is_empty() => String::new(),
        Detail::Brief => excerpt::abridged("it wrote", &written),
        Detail::Whole => block(&written, "    "),
    };
    if let Some(texts) = &check.difference {
        let has_lines = texts.expected.trim_end().contains('\n') && detail == Detail::Whole;
        return out
            + &if has_lines {
                describe::line_diff(texts)
            } else {
                excerpt::parting(texts)
            };
    }
    if detail == Detail::Whole || check.aspect == Aspect::Errors {
        out.extend(expectation(failure, check).map(|text| paragraph("expected", &text)));
    }
    let Some(answer) = &check.answer else { return out };
    let text = describe::answer(answer);
    let mut lines: Vec<_> = text.lines().collect();
    if detail == Detail::Brief {
        let is_told = matches!(check.outcome, Outcome::WronglyAccepted | Outcome::WronglyRejected);
        if is_told && lines.len() == 1 && answer.message.is_none() {
            return out;
        }
        // The first errors tell the most, and the last lines of a stack trace or of standard error.
        let omitted = lines.len().saturating_sub(ANSWER_LINES);
        if omitted > 1 {
            let from = if answer.errors.is_empty() { 1 } else { ANSWER_LINES };
            lines.splice(from..from + omitted, ["…"]);
        }
    }
    let most = if detail == Detail::Brief {
        ANSWER_COLUMNS
    } else {
        usize::MAX
    };
    let lines: Vec<_> = lines.iter().map(|line| cut(line, most)).collect();
    out + &paragraph("actual", &lines.join("\n"))
}

fn expectation(failure: &Failure<'_>, check: &Check) -> Option<String> {
    let evidence = failure.case.evidence.as_ref()?;
    let verdict = match failure.case.expectation {
        Expectation::Open => return None,
        Expectation::Invalid => "rejected",
        _ if evidence.may_reject => "accepted or rejected",
        _ => "accepted",
    };
    // Beside a wrong verdict, the errors only say where the fault is.
    let parts = match &evidence.scored[..] {
        scored if check.aspect == Aspect::Errors && !scored.is_empty() => scored,
        _ => &[ErrorPart::Category, ErrorPart::Path],
    };
    let errors = evidence.expected_errors.iter();
    let lines = errors.map(|error| format!("\nerror: {}", describe::expected_error(error, parts)));
    Some(lines.fold(verdict.to_owned(), |all, line| all + &line))
}

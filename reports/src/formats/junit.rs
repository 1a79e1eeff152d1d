//! JUnit XML: a suite for each implementation and spec, and a test for each check.

use std::io;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use wirecheck_model::Level;

use crate::results::{Part, Results};
use crate::text::{count, visible};
use crate::{Answer, Bytes, CaseResult, Check, Finding, FindingKind, Outcome, Standing, shell_line};

pub(super) fn render(results: &Results<'_>) -> io::Result<String> {
    let mut report = Report::new("wirecheck");
    report
        .add_test_suites(results.scores.iter().map(scored))
        .add_test_suites(results.searches.iter().map(searched));
    report.to_string().map_err(io::Error::other)
}

fn suite(part: &Part<'_>, name: &str) -> TestSuite {
    let mut suite = TestSuite::new(visible(name));
    if let Some(start) = part.run.start() {
        suite.set_timestamp(start);
    }
    suite.add_property(("wirecheck", &*visible(&part.run.tool)));
    suite
}

fn test(class: &str, name: &str, status: TestCaseStatus) -> TestCase {
    let mut test = TestCase::new(visible(name), status);
    test.set_classname(visible(class));
    test
}

fn explained(mut status: TestCaseStatus, message: &str, lines: &[String]) -> TestCaseStatus {
    status.set_message(visible(message));
    if !lines.is_empty() {
        status.set_description(lines.join("\n").split('\n').map(visible).collect::<Vec<_>>().join("\n"));
    }
    status
}

fn scored(part: &Part<'_>) -> TestSuite {
    let name = format!("{} on {}", part.subject.label(), part.edition.label());
    let mut suite = suite(part, &name);
    suite.add_property(("digest", &*visible(&part.spec.digest)));
    suite.add_property(("certificate", &*visible(&part.certificate.verdict_with_classes())));
    for case in &part.spec.cases {
        let tests = case
            .checks
            .iter()
            .map(|check| (format!("{} {}", case.name, check.label()), status(part, case, check)));
        suite.add_test_cases(tests.map(|(case, status)| test(&name, &case, status)));
    }
    // A CI server shows skipped and absent tests as green, and a skip is not a pass.
    if part.certificate.standing() == Standing::Incomplete {
        let unanswered: u64 = part.certificate.headline().map(|(_, tally)| tally.unanswered()).sum();
        let message = format!("incomplete: {} skipped or not run", count(unanswered, "MUST check"));
        let status = explained(
            TestCaseStatus::non_success(NonSuccessKind::Error),
            &message,
            &part.caveats(),
        );
        suite.add_test_case(test(&name, "the full suite was run", status));
    }
    suite
}

fn status(part: &Part<'_>, case: &CaseResult, check: &Check) -> TestCaseStatus {
    let detail = check
        .detail
        .as_ref()
        .map(|detail| format!(": {detail}"))
        .unwrap_or_default();
    let message = format!("{}{detail}", check.outcome.as_str());
    let (status, message) = match (check.outcome, &check.answer) {
        (Outcome::Passed, _) => return TestCaseStatus::success(),
        (Outcome::Open, Some(answer)) => {
            return explained(
                TestCaseStatus::skipped(),
                &format!("open: {}", answer.status.as_str()),
                &[],
            );
        }
        (outcome, _) if !outcome.is_failure() => return explained(TestCaseStatus::skipped(), &message, &[]),
        _ if case.level != Level::Must => (TestCaseStatus::skipped(), format!("{}: {message}", case.level.as_str())),
        (Outcome::Threw | Outcome::Crashed | Outcome::TimedOut | Outcome::Garbled, _) => {
            (TestCaseStatus::non_success(NonSuccessKind::Error), message)
        }
        _ => (TestCaseStatus::non_success(NonSuccessKind::Failure), message),
    };
    let mut lines = question(part, case);
    if let Some(texts) = &check.difference {
        lines.extend([
            format!("expected: {}", texts.expected),
            format!("actual: {}", texts.actual),
        ]);
    } else {
        lines.extend(check.answer.as_ref().map(|given| format!("actual: {}", answer(given))));
    }
    lines.push(format!("rerun: {}", part.run.rerun(part.spec, &case.name)));
    explained(status, &message, &lines)
}

fn searched(part: &Part<'_>) -> TestSuite {
    let name = format!("{} on {}, differential", part.subject.label(), part.edition.label());
    let mut suite = suite(part, &name);
    suite.add_properties(part.run.seed.map(|seed| ("seed".to_owned(), seed.to_string())));
    let search = match &part.run.incomplete {
        Some(reason) => explained(TestCaseStatus::skipped(), &format!("stopped early: {reason}"), &[]),
        None => TestCaseStatus::success(),
    };
    suite.add_test_case(test(&name, "the search ran to its end", search));
    suite.add_test_cases(
        part.spec
            .findings
            .iter()
            .map(|found| test(&name, &found.case.name, finding(part, found))),
    );
    suite
}

fn finding(part: &Part<'_>, finding: &Finding) -> TestCaseStatus {
    let status = match finding.kind {
        FindingKind::Defect if finding.case.level == Level::Must => {
            TestCaseStatus::non_success(NonSuccessKind::Failure)
        }
        FindingKind::Defect | FindingKind::Open => TestCaseStatus::skipped(),
        FindingKind::Disagreement => TestCaseStatus::non_success(NonSuccessKind::Failure),
        FindingKind::Internal => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let mut lines = question(part, &finding.case);
    lines.extend(
        finding
            .answers
            .iter()
            .map(|(name, given)| format!("{name}: {}", answer(given))),
    );
    lines.extend((!finding.replay.is_empty()).then(|| format!("replay: {}", shell_line(&finding.replay))));
    let message = format!(
        "{}, {}: {}",
        finding.implementation,
        finding.kind.as_str(),
        count(finding.hits, "hit")
    );
    explained(status, &message, &lines)
}

fn question(part: &Part<'_>, case: &CaseResult) -> Vec<String> {
    let requirement = |id: &String| match part.summary(id) {
        Some((section, summary)) => format!("requirement: {id} ({section}) {summary}"),
        None => format!("requirement: {id}"),
    };
    let mut lines: Vec<_> = case.requirements.iter().map(requirement).collect();
    if let Some(evidence) = &case.evidence {
        lines.extend((!evidence.purpose.is_empty()).then(|| format!("purpose: {}", evidence.purpose)));
        lines.extend(
            evidence
                .schema
                .as_ref()
                .map(|schema| format!("schema: {}", document(schema))),
        );
        lines.push(format!("input: {}", document(&evidence.input)));
    }
    lines
}

fn document(bytes: &Bytes) -> String {
    let pieces = bytes
        .kept
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()));
    pieces
        .chain((bytes.omitted > 0).then(|| format!("… and {}", count(bytes.omitted, "more byte"))))
        .collect()
}

fn answer(answer: &Answer) -> String {
    let errors = answer.errors.iter().map(|error| {
        let parts = [&error.category, &error.path, &error.production, &error.message];
        parts
            .into_iter()
            .flatten()
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join(" ")
    });
    let notes = [&answer.message, &answer.text, &answer.stderr]
        .into_iter()
        .flatten()
        .cloned();
    [answer.status.as_str().to_owned()]
        .into_iter()
        .chain(errors)
        .chain(notes)
        .collect::<Vec<_>>()
        .join("\n  ")
}

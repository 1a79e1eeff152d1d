//! JUnit XML: a suite for each implementation and spec, and a test for each check.
//!
//! It keeps to the elements and attributes of Jenkins's `junit-10.xsd`, the strictest reader in wide use.

use maud::{Markup, PreEscaped, html};
use wirecheck_model::Level;

use crate::results::{Found, Results, SpecResult};
use crate::text::{count, visible};
use crate::{Answer, Bytes, CaseResult, Check, Finding, FindingKind, Outcome, Standing, shell_line};

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Passed,
    Skipped,
    Failure,
    Error,
}

struct JunitTest {
    name: String,
    ending: Ending,
    message: String,
    lines: Vec<String>,
}

impl JunitTest {
    fn new(name: impl Into<String>, ending: Ending, message: impl Into<String>, lines: Vec<String>) -> Self {
        Self {
            name: name.into(),
            ending,
            message: message.into(),
            lines,
        }
    }
}

struct JunitSuite<'a> {
    result: &'a SpecResult<'a>,
    name: String,
    /// Readers split this at its last dot into a package and a class, so it has only that one.
    class: String,
    properties: Vec<(&'static str, String)>,
    tests: Vec<JunitTest>,
}

impl<'a> JunitSuite<'a> {
    fn new(result: &'a SpecResult<'a>, kind: Option<&str>) -> Self {
        let suffix = |link: &str| kind.map(|kind| format!("{link}{kind}")).unwrap_or_default();
        Self {
            result,
            name: format!(
                "{} on {}{}",
                result.implementation.label(),
                result.edition.label(),
                suffix(", ")
            ),
            class: format!("{}.{}{}", result.implementation.slug, result.edition.slug, suffix("-")),
            properties: vec![("wirecheck", result.run.tool.clone())],
            tests: Vec::new(),
        }
    }

    fn count(&self, ending: Ending) -> usize {
        self.tests.iter().filter(|test| test.ending == ending).count()
    }

    /// Its share of the run's time, by cases. Requests are sent in batches, so no case has a time of its own.
    fn seconds(&self) -> f64 {
        let weight = |spec: &crate::SpecRun| spec.cases.len().max(1) as f64;
        let run = self.result.run;
        run.milliseconds as f64 / 1000.0 * weight(self.result.spec) / run.specs.iter().map(weight).sum::<f64>()
    }
}

pub(super) fn render(results: &Results<'_>) -> String {
    let differential = results.differential.iter().map(|result| differential(results, result));
    let suites: Vec<_> = results.scored.iter().map(scored).chain(differential).collect();
    let total = |ending| suites.iter().map(|suite| suite.count(ending)).sum::<usize>();
    let tests: usize = suites.iter().map(|suite| suite.tests.len()).sum();
    let seconds = suites.iter().fold(0.0, |sum, suite| sum + suite.seconds());
    let report = html! {
        (PreEscaped("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"))
        testsuites name="wirecheck" tests=(tests) failures=(total(Ending::Failure)) errors=(total(Ending::Error))
            time=(format!("{seconds:.3}"))
        {
            "\n" @for suite in &suites { (suite_element(suite)) "\n" }
        }
        "\n"
    };
    report.into_string()
}

fn suite_element(suite: &JunitSuite<'_>) -> Markup {
    let started = suite
        .result
        .run
        .start()
        .map(|start| start.format("%Y-%m-%dT%H:%M:%SZ").to_string());
    let each = format!("{:.6}", suite.seconds() / suite.tests.len().max(1) as f64);
    html! {
        testsuite name=(visible(&suite.name)) tests=(suite.tests.len()) failures=(suite.count(Ending::Failure))
            errors=(suite.count(Ending::Error)) skipped=(suite.count(Ending::Skipped))
            time=(format!("{:.3}", suite.seconds())) timestamp=[started]
        {
            "\n "
            properties { @for (name, value) in &suite.properties { property name=(name) value=(visible(value)) {} } }
            @for test in &suite.tests {
                "\n " testcase name=(visible(&test.name)) classname=(suite.class) time=(each) { (ending_element(test)) }
            }
            "\n"
        }
    }
}

fn ending_element(test: &JunitTest) -> Markup {
    let message = visible(&test.message);
    let text = test
        .lines
        .join("\n")
        .split('\n')
        .map(visible)
        .collect::<Vec<_>>()
        .join("\n");
    html! {
        @match test.ending {
            Ending::Passed => {},
            Ending::Skipped => skipped message=(message) { (text) },
            Ending::Failure => failure message=(message) { (text) },
            Ending::Error => error message=(message) { (text) },
        }
    }
}

fn scored<'a>(result: &'a SpecResult<'a>) -> JunitSuite<'a> {
    let (mut suite, certificate) = (JunitSuite::new(result, None), &result.certificate);
    suite.properties.push(("digest", result.spec.digest.clone()));
    suite
        .properties
        .push(("certificate", certificate.verdict_with_classes()));
    for case in &result.spec.cases {
        suite
            .tests
            .extend(case.checks.iter().map(|check| checked(result, case, check)));
    }
    // A CI server shows skipped and absent tests as green, and a skip is not a pass.
    if certificate.standing() == Standing::Incomplete && !certificate.comparison {
        let unanswered: u64 = certificate.headline().map(|(_, tally)| tally.unanswered()).sum();
        let reason = match certificate.reservations.first() {
            Some(reservation) if unanswered == 0 => reservation.to_string(),
            _ => format!("{} skipped or not run", count(unanswered, "MUST check")),
        };
        let message = format!("{}: {reason}", certificate.words());
        suite.tests.push(JunitTest::new(
            "the run proves conformance",
            Ending::Error,
            message,
            result.caveats(),
        ));
    }
    suite.tests.extend(stability(result));
    suite
}

/// A test that lists the run's instabilities, if it has any.
fn stability(result: &SpecResult<'_>) -> Option<JunitTest> {
    let lines: Vec<_> = result.run.instabilities.iter().map(ToString::to_string).collect();
    let message = format!("unstable: {}", lines.first()?);
    let ending = if result.certificate.comparison {
        Ending::Skipped
    } else {
        Ending::Error
    };
    Some(JunitTest::new("the implementation was stable", ending, message, lines))
}

fn checked(result: &SpecResult<'_>, case: &CaseResult, check: &Check) -> JunitTest {
    let name = format!("{} {}", case.name, check.label());
    let detail = check.detail.as_ref().map(|detail| format!(": {detail}"));
    let message = format!("{}{}", check.outcome.as_str(), detail.unwrap_or_default());
    let brief = |ending, message: String| JunitTest::new(&*name, ending, message, Vec::new());
    let (ending, message) = match (check.outcome, &check.answer) {
        (Outcome::Passed, _) => return brief(Ending::Passed, message),
        (Outcome::Open, Some(answer)) => return brief(Ending::Skipped, format!("open: {}", answer.status.as_str())),
        (outcome, _) if !outcome.is_failure() => return brief(Ending::Skipped, message),
        _ if result.certificate.comparison => (Ending::Skipped, format!("comparison: {message}")),
        _ if case.level != Level::Must => (Ending::Skipped, format!("{}: {message}", case.level.as_str())),
        (Outcome::Threw | Outcome::Crashed | Outcome::TimedOut | Outcome::Garbled, _) => (Ending::Error, message),
        _ => (Ending::Failure, message),
    };
    let mut lines = question(result, case);
    match &check.difference {
        Some(texts) => lines.extend([
            format!("expected: {}", texts.expected),
            format!("actual: {}", texts.actual),
        ]),
        None => lines.extend(check.answer.as_ref().map(|given| format!("actual: {}", answer(given)))),
    }
    lines.extend(
        case.reproduction
            .iter()
            .map(|reproduction| format!("note: {reproduction}")),
    );
    lines.push(format!("rerun: {}", result.run.rerun(result.spec, &case.name)));
    JunitTest::new(name, ending, marked(result, case, message), lines)
}

fn marked(result: &SpecResult<'_>, case: &CaseResult, message: String) -> String {
    if result.is_disputed(case) {
        format!("disputed: {message}")
    } else {
        message
    }
}

fn differential<'a>(results: &'a Results<'a>, result: &'a SpecResult<'a>) -> JunitSuite<'a> {
    let mut suite = JunitSuite::new(result, Some("differential"));
    suite
        .properties
        .extend(result.run.seed.map(|seed| ("seed", seed.to_string())));
    let (ending, message) = match &result.run.incomplete {
        Some(reason) => (Ending::Skipped, format!("stopped early: {reason}")),
        None => (Ending::Passed, String::new()),
    };
    suite
        .tests
        .push(JunitTest::new("the search ran to its end", ending, message, Vec::new()));
    for found in results.found().filter(|found| std::ptr::eq(found.result, result)) {
        let findings = found.cause.failures().iter().filter_map(|failure| failure.finding);
        suite.tests.extend(findings.map(|one| finding(found, one)));
    }
    suite.tests.extend(stability(result));
    suite
}

fn finding(found: Found<'_>, finding: &Finding) -> JunitTest {
    let ending = match finding.kind {
        FindingKind::Internal => Ending::Error,
        FindingKind::Defect if !found.is_defect() => Ending::Skipped,
        FindingKind::Open => Ending::Skipped,
        _ => Ending::Failure,
    };
    let mut lines = question(found.result, &finding.case);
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
        found.kind(),
        count(finding.hits, "hit")
    );
    JunitTest::new(
        &*finding.case.name,
        ending,
        marked(found.result, &finding.case, message),
        lines,
    )
}

fn question(result: &SpecResult<'_>, case: &CaseResult) -> Vec<String> {
    let mut lines = Vec::new();
    for id in &case.requirements {
        match result.requirement(id).and(result.cited(id)) {
            Some(cited) => {
                lines.push(format!("requirement: {id} ({}) {}", cited.section, cited.summary));
                lines.extend(cited.link().map(|link| format!("spec: {link}")));
            }
            None if result.cited(id).is_none() => lines.push(format!("requirement: {id}")),
            None => {}
        }
    }
    let disputes = result.spec.disputes(case).filter_map(|entry| entry.disputed.as_ref());
    lines.extend(disputes.map(|dispute| format!("disputed: {dispute}")));
    let rulings = result.spec.rulings_of(case);
    lines.extend(rulings.map(|entry| format!("ruling: {} {} {}", entry.id, entry.question, entry.ruling)));
    if let Some(evidence) = &case.evidence {
        lines.extend((!evidence.purpose.is_empty()).then(|| format!("purpose: {}", evidence.purpose)));
        lines.extend(
            evidence
                .schema
                .iter()
                .map(|schema| format!("schema: {}", document(schema))),
        );
        lines.push(format!("input: {}", document(&evidence.input)));
    }
    lines
}

fn document(bytes: &Bytes) -> String {
    let chunks = bytes.kept.utf8_chunks();
    (chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())))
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

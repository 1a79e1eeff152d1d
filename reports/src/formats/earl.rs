//! W3C EARL 1.0 in JSON-LD. The context is inline, so reading it needs no network.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::results::{Results, SpecResult};
use crate::text::url_safe;
use crate::{Aspect, Check, Outcome, Standing};

fn context() -> Value {
    let link = |term: &str| json!({"@id": term, "@type": "@id"});
    json!({
        "@vocab": "http://www.w3.org/ns/earl#",
        "earl": "http://www.w3.org/ns/earl#",
        "dct": "http://purl.org/dc/terms/",
        "xsd": "http://www.w3.org/2001/XMLSchema#",
        "title": "dct:title",
        "description": "dct:description",
        "version": "dct:hasVersion",
        "level": "dct:type",
        "date": {"@id": "dct:date", "@type": "xsd:dateTime"},
        "isPartOf": link("dct:isPartOf"),
        "assertedBy": link("earl:assertedBy"),
        "subject": link("earl:subject"),
        "test": link("earl:test"),
        "mode": link("earl:mode"),
        "outcome": link("earl:outcome"),
    })
}

/// The nodes so far, a line each.
#[derive(Default)]
struct Graph {
    lines: Vec<String>,
    described: HashSet<String>,
}

impl Graph {
    /// Adds `node` under `id`, unless that is described already.
    fn describe(&mut self, id: &str, mut node: Value) {
        if let Some(members) = node.as_object_mut().filter(|_| self.described.insert(id.to_owned())) {
            members.insert("@id".to_owned(), id.into());
            self.lines.push(node.to_string());
        }
    }

    fn assert(&mut self, result: &SpecResult<'_>, test: &str, outcome: &str, info: Option<String>) {
        let date = result.run.start().map(|start| start.to_rfc3339());
        let mut judged = json!({"@type": "TestResult", "outcome": format!("earl:{outcome}"), "date": date});
        if let Some((judged, info)) = judged.as_object_mut().zip(info) {
            judged.insert("info".to_owned(), info.into());
        }
        let (assertor, subject) = (assertor(result), subject(result));
        let assertion = json!({
            "@type": "Assertion", "assertedBy": assertor, "subject": subject, "test": test,
            "mode": "earl:automatic", "result": judged,
        });
        self.lines.push(assertion.to_string());
    }
}

pub(super) fn render(results: &Results<'_>) -> String {
    let mut graph = Graph::default();
    results.scored.iter().for_each(|result| add(&mut graph, result));
    format!(
        "{{\"@context\":{},\n\"@graph\":[\n{}\n]}}\n",
        context(),
        graph.lines.join(",\n")
    )
}

fn encoded(text: &str) -> String {
    url_safe(text, '%')
}

fn assertor(result: &SpecResult<'_>) -> String {
    format!("urn:wirecheck:tool:{}", encoded(&result.run.tool))
}

fn subject(result: &SpecResult<'_>) -> String {
    format!(
        "urn:wirecheck:implementation:{}:{}",
        encoded(result.implementation.name),
        encoded(result.implementation.version)
    )
}

fn add(graph: &mut Graph, result: &SpecResult<'_>) {
    let software = |kind, title, version| json!({"@type": [kind, "Software"], "title": title, "version": version});
    graph.describe(&assertor(result), software("Assertor", "wirecheck", &*result.run.tool));
    graph.describe(
        &subject(result),
        software("TestSubject", result.implementation.name, result.implementation.version),
    );

    let suite = match result.spec.built_in {
        true => format!("urn:wirecheck:suite:{}", encoded(&result.spec.id)),
        false => format!(
            "urn:wirecheck:custom-suite:{}:{}",
            encoded(&result.spec.id),
            encoded(&result.spec.digest)
        ),
    };
    let title = result.edition.label();
    graph.describe(
        &suite,
        json!({"@type": "TestRequirement", "title": title, "description": result.spec.title}),
    );
    let standing = match result.certificate.standing() {
        _ if result.certificate.comparison => "inapplicable",
        Standing::Conforming => "passed",
        Standing::NotConforming => "failed",
        Standing::Incomplete => "cantTell",
        Standing::NotClaimed => "inapplicable",
    };
    graph.assert(
        result,
        &suite,
        standing,
        Some(result.certificate.verdict_with_classes()),
    );

    let requirement = |id: &String| format!("{suite}:requirement:{}", encoded(id));
    for case in &result.spec.cases {
        for id in &case.requirements {
            let summary = result.cited(id).map(|cited| cited.summary);
            let node = json!({"@type": "TestRequirement", "title": id, "description": summary, "isPartOf": suite});
            graph.describe(&requirement(id), node);
        }
        let wholes: Vec<_> = case
            .requirements
            .iter()
            .map(requirement)
            .chain([suite.clone()])
            .collect();
        for check in &case.checks {
            let aspect = if check.aspect == Aspect::Errors { ":errors" } else { "" };
            let test = format!(
                "{suite}:case:{}:{}{aspect}",
                encoded(&case.name),
                encoded(&check.operation)
            );
            let (title, level) = (format!("{} {}", case.name, check.label()), case.level.as_str());
            graph.describe(
                &test,
                json!({"@type": "TestCase", "title": title, "level": level, "isPartOf": wholes}),
            );
            let (outcome, info) = outcome(check);
            let is_disputed = check.outcome.is_failure() && result.is_disputed(case);
            let info = info.map(|info| if is_disputed { format!("disputed: {info}") } else { info });
            graph.assert(result, &test, outcome, info);
        }
    }
}

fn outcome(check: &Check) -> (&'static str, Option<String>) {
    let outcome = match check.outcome {
        Outcome::Passed => return ("passed", None),
        Outcome::Open => {
            return (
                "cantTell",
                check
                    .answer
                    .as_ref()
                    .map(|answer| format!("open: {}", answer.status.as_str())),
            );
        }
        Outcome::Skipped | Outcome::NotRun => "untested",
        Outcome::Unclaimed | Outcome::Erratum => "inapplicable",
        _ => "failed",
    };
    (outcome, Some(check.outcome.as_str().to_owned()))
}

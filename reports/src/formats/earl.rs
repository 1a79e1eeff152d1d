//! W3C EARL 1.0 in JSON-LD. The context is inline, so reading it needs no network.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::results::{Part, Results};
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

    fn assert(&mut self, part: &Part<'_>, test: &str, outcome: &str, info: Option<String>) {
        let date = part.run.start().map(|start| start.to_rfc3339());
        let mut result = json!({"@type": "TestResult", "outcome": format!("earl:{outcome}"), "date": date});
        if let Some((result, info)) = result.as_object_mut().zip(info) {
            result.insert("info".to_owned(), info.into());
        }
        let (assertor, subject) = (assertor(part), subject(part));
        let assertion = json!({
            "@type": "Assertion", "assertedBy": assertor, "subject": subject, "test": test,
            "mode": "earl:automatic", "result": result,
        });
        self.lines.push(assertion.to_string());
    }
}

pub(super) fn render(results: &Results<'_>) -> String {
    let mut graph = Graph::default();
    results.scores.iter().for_each(|part| add(&mut graph, part));
    format!(
        "{{\"@context\":{},\n\"@graph\":[\n{}\n]}}\n",
        context(),
        graph.lines.join(",\n")
    )
}

fn encoded(text: &str) -> String {
    url_safe(text, '%')
}

fn assertor(part: &Part<'_>) -> String {
    format!("urn:wirecheck:tool:{}", encoded(&part.run.tool))
}

fn subject(part: &Part<'_>) -> String {
    format!(
        "urn:wirecheck:implementation:{}:{}",
        encoded(part.subject.name),
        encoded(part.subject.version)
    )
}

fn add(graph: &mut Graph, part: &Part<'_>) {
    let software = |kind, title, version| json!({"@type": [kind, "Software"], "title": title, "version": version});
    graph.describe(&assertor(part), software("Assertor", "wirecheck", &*part.run.tool));
    graph.describe(
        &subject(part),
        software("TestSubject", part.subject.name, part.subject.version),
    );

    let suite = match part.spec.built_in {
        true => format!("urn:wirecheck:suite:{}", encoded(&part.spec.id)),
        false => format!(
            "urn:wirecheck:custom-suite:{}:{}",
            encoded(&part.spec.id),
            encoded(&part.spec.digest)
        ),
    };
    let title = part.edition.label();
    graph.describe(
        &suite,
        json!({"@type": "TestRequirement", "title": title, "description": part.spec.title}),
    );
    let standing = match part.certificate.standing() {
        Standing::Conforming => "passed",
        Standing::NotConforming => "failed",
        Standing::Incomplete => "cantTell",
        Standing::NotClaimed => "inapplicable",
    };
    graph.assert(part, &suite, standing, Some(part.certificate.verdict_with_classes()));

    let requirement = |id: &String| format!("{suite}:requirement:{}", encoded(id));
    for case in &part.spec.cases {
        for id in &case.requirements {
            let summary = part.summary(id).map(|(_, summary)| summary);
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
            graph.assert(part, &test, outcome, info);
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

//! The questions for a spec's editors, each ready to paste as an issue.

use wirecheck_model::Operation;

use super::text::{blocks, code, fenced, list, prose, section};
use crate::results::{Agreement, EditorQuestion, Format, OpenCase, SpecResult, conduct};
use crate::text::{count, shortened};
use crate::{Answer, Evidence, Spot};

/// The most characters shown of an output, or of a spot.
const EXCERPT: usize = 120;
/// The most bytes of a document that is taken in at a glance, and so needs no word on where to look.
const GLANCE: usize = 80;
const NODE_TABLE: &str = "A graph is shown as a table of nodes: `nodes` lists each object and array once, and `[n]` inside one is an edge to node n.\n";

pub(crate) fn questions(format: &Format<'_>, questions: &[EditorQuestion<'_>]) -> String {
    let title = format!("# Questions for the editors of {}\n", prose(&format.title));
    let introduction = format!(
        "{} where the text is silent or contradicts itself. Each section stands alone, and can be filed as an issue.\n",
        count(questions.len(), "point")
    );
    blocks([title, introduction].into_iter().chain(questions.iter().map(issue)))
}

/// One question, under a heading that can be the issue's title.
pub(crate) fn issue(question: &EditorQuestion<'_>) -> String {
    let topic = question.id.rsplit('.').next().unwrap_or_default().replace('-', " ");
    let editions: Vec<_> = question.editions.iter().map(|id| code(id)).collect();
    let readings = question.readings.iter().zip(1..);
    let readings: String = readings
        .map(|(reading, number)| format!("{number}. {}\n", prose(reading)))
        .collect();
    let titled = |title: &str, body: String| {
        if body.is_empty() {
            body
        } else {
            format!("**{title}**\n\n{body}")
        }
    };
    let decided = (question.decided.iter()).map(|side| format!("{} {}", name(side.result), side.words()));
    let some_fail = question.decided.iter().any(|side| !side.failed.is_empty());
    let shows_node_table = question.example_is_node_table()
        || (question.open.first()).is_some_and(|open| {
            shows_outputs(open)
                && (open.answers.keys()).any(|&operation| Operation::from(operation) == Operation::Inflate)
        });
    let note = |applies: bool, words: &str| if applies { words.to_owned() } else { String::new() };
    blocks([
        format!("## Clarify: {}\n", prose(&topic)),
        format!(
            "**Where:** {}, in {}\n",
            section(question.cited),
            editions.join(" and ")
        ),
        format!("{}\n", prose(&question.question)),
        titled("The text can be read in these ways", readings),
        titled(
            "An example",
            question
                .example()
                .map(|evidence| example(evidence, question.spot()))
                .unwrap_or_default(),
        ),
        titled(
            "What implementations do with it",
            question.open.first().map(answers).unwrap_or_default(),
        ),
        note(shows_node_table, NODE_TABLE),
        titled("On the test cases that rest on this point", list(decided)),
        note(
            some_fail,
            "A case can also go wrong for a reason other than this point.\n",
        ),
        format!(
            "**What the wirecheck suite does meanwhile** ({}): {}\n",
            code(question.id),
            prose(question.ruling)
        ),
    ])
}

fn example(evidence: &Evidence, spot: Option<Spot>) -> String {
    let line = |text: &str| {
        if text.is_empty() {
            String::new()
        } else {
            format!("{}\n", prose(text))
        }
    };
    let mut parts = vec![line(&evidence.purpose)];
    if let Some(schema) = &evidence.schema {
        parts.extend([line("The schema:"), fenced(schema), line("The instance:")]);
    }
    parts.push(fenced(&evidence.input));
    let spot = spot.filter(|_| evidence.schema.is_some() || evidence.input.size() > GLANCE);
    parts.extend(spot.map(|spot| {
        let document = if spot.in_schema { " of the schema" } else { "" };
        format!(
            "The point is on line {}{document}: {}\n",
            spot.line,
            excerpt(&spot.marked)
        )
    }));
    parts.extend(
        evidence
            .kind
            .iter()
            .map(|kind| format!("It is read as {}.\n", code(kind))),
    );
    parts.extend(
        evidence
            .options
            .iter()
            .map(|option| format!("The option {} is on.\n", code(option))),
    );
    parts.extend((!evidence.catalog.is_empty()).then(|| line("It may refer to:")));
    blocks(parts.into_iter().chain(evidence.catalog.iter().map(fenced)))
}

/// Outputs are worth their space only where implementations differ.
fn shows_outputs(open: &OpenCase<'_>) -> bool {
    open.agreement() <= Agreement::OutputsDiffer
}

/// One line for each implementation, however many operations it was asked.
fn answers(open: &OpenCase<'_>) -> String {
    let mut voices = Vec::<(String, Vec<(&str, &Answer)>)>::new();
    for (&operation, answers) in &open.answers {
        for &(result, answer) in answers {
            let name = name(result);
            match voices.iter_mut().find(|(known, _)| *known == name) {
                Some((_, given)) => given.push((operation, answer)),
                None => voices.push((name, vec![(operation, answer)])),
            }
        }
    }
    list(voices.iter().map(|(name, given)| {
        let is_constant = given.windows(2).all(|pair| pair[0].1.status == pair[1].1.status);
        let mut parts: Vec<_> = match given.first() {
            Some((_, answer)) if is_constant => vec![conduct(answer.status).to_owned()],
            _ => (given.iter())
                .map(|(operation, answer)| format!("{} in {}", conduct(answer.status), code(operation)))
                .collect(),
        };
        let outputs = given.iter().filter(|_| shows_outputs(open));
        parts.extend(outputs.filter_map(|(operation, answer)| {
            Some(format!("{} gives {}", code(operation), excerpt(answer.text.as_ref()?)))
        }));
        format!("{name}: {}", parts.join("; "))
    }))
}

fn name(result: &SpecResult<'_>) -> String {
    let mark = if result.certificate.comparison {
        " (which does not claim to conform)"
    } else {
        ""
    };
    code(&result.implementation.label()) + mark
}

/// The start of `text`, on one line.
fn excerpt(text: &str) -> String {
    code(&shortened(
        &text.lines().map(str::trim_ascii).collect::<Vec<_>>().join(" "),
        EXCERPT,
    ))
}

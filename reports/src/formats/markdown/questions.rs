//! The questions for a spec's editors, each ready to paste as an issue.

use super::text::{blocks, code, fenced, list, prose, section};
use crate::results::{Agreement, EditorQuestion, Format, OpenCase, SpecResult};
use crate::text::{count, shortened};
use crate::{Evidence, Spot};

/// The most characters shown of an output, or of a spot.
const EXCERPT: usize = 120;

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
        titled("On the test cases that rest on this point", list(decided)),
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

fn answers(open: &OpenCase<'_>) -> String {
    let mut lines = Vec::new();
    for (operation, answers) in &open.answers {
        let operation = if open.answers.len() > 1 {
            format!(" ({})", prose(operation))
        } else {
            String::new()
        };
        for (result, answer) in answers {
            let output = answer
                .text
                .as_ref()
                .filter(|_| open.agreement() <= Agreement::OutputsDiffer);
            let output = output.map(|text| format!(", giving {}", excerpt(text)));
            lines.push(format!(
                "{}{operation}: {}{}",
                name(result),
                answer.status.as_str(),
                output.unwrap_or_default()
            ));
        }
    }
    list(lines)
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

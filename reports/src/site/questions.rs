//! Questions for the editors: each gap or contradiction in a spec, and how implementations split on it.

use maud::{Markup, html};

use super::document::text;
use super::filter::{Menu, filter, token};
use super::layout::Page;
use super::{case, links, widgets};
use crate::formats::{markdown, questions_path};
use crate::results::{Agreement, EditorQuestion, Format, OpenCase, Results, Side, conduct};
use crate::text::{count, number, shortened};

const ROOT: &str = "../";
const TITLE: &str = "Questions for the editors";
/// How many questions of each spec the overview names, and the most characters of each.
const SHOWN: usize = 3;
const SHOWN_LENGTH: usize = 170;

/// The questions of `format`, with those on which implementations split first.
fn ranked<'a>(results: &'a Results<'_>, format: &'a Format<'_>) -> Vec<EditorQuestion<'a>> {
    let mut questions = results.questions(format);
    questions.sort_by_cached_key(EditorQuestion::agreement);
    questions
}

fn splits(questions: &[EditorQuestion<'_>]) -> usize {
    questions
        .iter()
        .filter(|question| question.agreement() == Agreement::Split)
        .count()
}

pub(super) fn overview(results: &Results<'_>) -> Page {
    let formats = results.formats.iter().map(|format| (format, ranked(results, format)));
    let formats: Vec<_> = formats.filter(|(_, questions)| !questions.is_empty()).collect();
    let content = html! {
        header.intro {
            h1 { (TITLE) }
            p.lead {
                "Where a spec is silent or contradicts itself, implementations guess, and their guesses differ. Each \
                 question has the section, the readings, a small document and what each implementation does with it. \
                 The editors have not reviewed the rulings."
            }
        }
        section {
            @if formats.is_empty() { p.empty { "No suite that was run has a ruling or a disputed requirement." } }
            div.cards {
                @for (format, questions) in &formats {
                    article.panel.card {
                        h2 { a href=(links::questions(format)) { (text(&format.title)) } }
                        p.aside {
                            (count(questions.len(), "question")) ", and implementations split on " (number(splits(questions))) " · "
                            a href=(questions_path(format)) { "Markdown" }
                        }
                        ul.teasers { @for question in questions.iter().take(SHOWN) {
                            li { a href=(links::question(format, question.id)) { (text(&shortened(&question.question, SHOWN_LENGTH))) } }
                        } }
                    }
                }
            }
        }
    };
    Page {
        path: links::QUESTIONS.to_owned(),
        title: TITLE.to_owned(),
        content,
    }
}

/// The page of `format`, if it has questions.
pub(super) fn page(results: &Results<'_>, format: &Format<'_>) -> Option<Page> {
    let questions = Some(ranked(results, format)).filter(|questions| !questions.is_empty())?;
    let menus = [Menu::new(
        "answers",
        "Any answers",
        questions.iter().map(|question| question.agreement().as_str()),
    )];
    let content = html! {
        header.intro {
            p.kicker { a href={ (ROOT) (links::QUESTIONS) } { (TITLE) } }
            h1 { (text(&format.title)) }
            p.lead {
                (count(questions.len(), "point")) " where the text is silent or contradicts itself. Implementations split on "
                (number(splits(&questions))) ", which come first. Each can be copied as an issue, and "
                a href={ (ROOT) (questions_path(format)) } { "one Markdown file" } " has them all."
            }
        }
        section #questions {
            (filter("q", "questions", &menus))
            @for one in &questions { (question(format, one)) }
        }
    };
    Some(Page {
        path: links::questions(format),
        title: format!("Questions on {}", format.title),
        content,
    })
}

fn question(format: &Format<'_>, question: &EditorQuestion<'_>) -> Markup {
    let id = links::entry_anchor(question.id);
    html! {
        article.item.panel.question id=(id) data-answers=(token(question.agreement().as_str())) {
            header {
                p {
                    a href={ "#" (id) } { code { (text(question.id)) } } " " (widgets::section(question.cited))
                    @if question.editions.len() < format.editions.len() {
                        span.aside { " · only in " (text(&question.editions.join(", "))) }
                    }
                }
                span { @if question.is_dispute { span.tag.warn { "disputed" } " " } (widgets::agreement(question.agreement())) }
            }
            h2 { (text(&question.question)) }
            div.evidence {
                div.pane {
                    @if !question.readings.is_empty() {
                        h5 { "The text can be read in these ways" }
                        ol.readings { @for reading in question.readings { li { (text(reading)) } } }
                    }
                    h5 { "Our ruling" }
                    p { (text(question.ruling)) }
                    @if !question.decided.is_empty() {
                        h5 { "On the decided cases that rest on it" }
                        dl.sides { @for one in &question.decided { (side(one)) } }
                    }
                }
                div.pane {
                    @if let Some(example) = question.example() {
                        h5 { "An example" }
                        p { (text(&example.purpose)) }
                        (case::question(example, question.spot().as_ref()))
                        @if question.example_is_node_table() { (case::how_to_read_a_node_table()) }
                    }
                    @if let Some(open) = question.open.first() { (camps(open)) }
                }
            }
            @if !question.open.is_empty() {
                details.group {
                    summary { span.what { (count(question.open.len(), "open case")) ", with each answer in full" } }
                    @for open in &question.open { (open_case(open)) }
                }
            }
            details.case {
                summary { span.what { "As an issue, in Markdown" } }
                div.about { (widgets::copyable(&markdown::issue(question))) }
            }
        }
    }
}

fn side(side: &Side<'_>) -> Markup {
    html! {
        dt { (text(&side.result.implementation.label())) }
        dd { @match side.failed.first() {
            Some(case) => a href={ (ROOT) (links::failure(side.result, &case.name)) } { (side.words()) },
            None => (side.words()),
        } }
    }
}

/// Who is on each side.
fn camps(open: &OpenCase<'_>) -> Markup {
    html! {
        @for (operation, camps) in open.camps() {
            h5 { "What implementations answer to " code { (text(operation)) } }
            dl.sides.camps { @for (status, results) in camps {
                dt { b {
                    @if status.is_verdict() { (status.as_str()) " by " (results.len()) } @else { (results.len()) " " (conduct(status)) }
                } }
                dd { @for result in results { div {
                    (widgets::implementation(ROOT, &result.implementation))
                    @if result.certificate.comparison { span.aside { " (comparison)" } }
                } } }
            } }
        }
    }
}

fn open_case(open: &OpenCase<'_>) -> Markup {
    html! {
        details.case {
            (case::summary(open.case, &widgets::agreement(open.agreement())))
            div.evidence {
                @if let Some(evidence) = &open.case.evidence { (case::question(evidence, None)) }
                div.pane {
                    @for (operation, answers) in &open.answers {
                        h5 { (text(operation)) }
                        dl.sides { @for (result, answer) in answers {
                            dt { (text(&result.implementation.label())) } dd { (case::answer(answer)) }
                        } }
                    }
                }
            }
        }
    }
}

//! A spec's rulings, each with how implementations answer its open cases.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use maud::{Markup, html};
use wirecheck_model::Expectation;

use super::document::text;
use super::filter::{Menu, filter, token};
use super::{case, links};
use crate::results::{Edition, Part};
use crate::{Answer, CaseResult, Outcome, RulingEntry, Status};

/// One open case, as each implementation answered it.
struct OpenCase<'a> {
    case: &'a CaseResult,
    /// By operation.
    answers: BTreeMap<&'a str, Vec<(&'a Part<'a>, &'a Answer)>>,
}

impl<'a> OpenCase<'a> {
    /// For each operation, who gave each answer.
    fn camps(&self) -> impl Iterator<Item = (&'a str, BTreeMap<Status, Vec<&'a Part<'a>>>)> {
        self.answers.iter().map(|(&operation, answers)| {
            let mut camps = BTreeMap::<_, Vec<_>>::new();
            answers
                .iter()
                .for_each(|(part, answer)| camps.entry(answer.status).or_default().push(*part));
            (operation, camps)
        })
    }

    /// Declining to answer takes no side.
    fn is_split(&self) -> bool {
        self.camps()
            .any(|(_, camps)| camps.keys().filter(|&&status| status != Status::Unsupported).count() > 1)
    }
}

/// The open cases that someone answered, by name.
fn open_cases<'a>(parts: &[&'a Part<'a>]) -> BTreeMap<&'a str, OpenCase<'a>> {
    let mut open = BTreeMap::new();
    for &part in parts {
        for case in part
            .spec
            .cases
            .iter()
            .filter(|case| case.expectation == Expectation::Open)
        {
            let answered = case.checks.iter().filter(|check| check.outcome == Outcome::Open);
            for (operation, answer) in answered.filter_map(|check| Some((&*check.operation, check.answer.as_ref()?))) {
                let entry = open.entry(&*case.name).or_insert_with(|| OpenCase {
                    case,
                    answers: BTreeMap::new(),
                });
                entry.answers.entry(operation).or_default().push((part, answer));
            }
        }
    }
    open
}

const SPLIT: &str = "implementations split";

fn state(entry: &RulingEntry, cases: &[&OpenCase<'_>]) -> &'static str {
    let answering: BTreeSet<_> = cases
        .iter()
        .flat_map(|open| open.answers.values().flatten())
        .map(|(part, _)| &part.subject.slug)
        .collect();
    match answering.len() {
        _ if cases.iter().any(|open| open.is_split()) => SPLIT,
        0 if entry.cases.open == 0 => "no open case",
        0 => "not run",
        1 => "one implementation",
        _ => "implementations agree",
    }
}

pub(super) fn section(edition: &Edition<'_>, parts: &[&Part<'_>]) -> Markup {
    let open = open_cases(parts);
    let mut citing = HashMap::<&str, Vec<_>>::new();
    for open in open.values() {
        open.case
            .requirements
            .iter()
            .for_each(|id| citing.entry(id).or_default().push(open));
    }
    let cases = |entry: &RulingEntry| citing.get(&*entry.id).map_or(&[][..], Vec::as_slice);
    let rulings = &edition.spec.rulings;
    let menus = [Menu::new(
        "answers",
        "Any answers",
        rulings.iter().map(|entry| state(entry, cases(entry))),
    )];
    html! {
        section #rulings {
            h2 { "Rulings" }
            p.aside { "Where the spec is silent or contradicts itself. An open case fails nobody." }
            (filter("ruling", "rulings", &menus))
            @for entry in rulings { (ruling(entry, cases(entry))) }
        }
    }
}

fn ruling(entry: &RulingEntry, cases: &[&OpenCase<'_>]) -> Markup {
    let (id, state) = (links::entry_anchor(&entry.id), state(entry, cases));
    html! {
        article.item.panel.ruling id=(id) data-answers=(token(state)) {
            header {
                p { a href={ "#" (id) } { code { (text(&entry.id)) } } " " span.aside { (text(&entry.section)) } }
                span.tag.warn[state == SPLIT] { (state) }
            }
            h3 { (text(&entry.question)) }
            p { (text(&entry.ruling)) }
            @for open in cases { (open_case(open)) }
        }
    }
}

fn open_case(open: &OpenCase<'_>) -> Markup {
    let tags = html! {
        @for (operation, camps) in open.camps() {
            span.camps {
                @if open.answers.len() > 1 { span.aside { (text(operation)) } " " }
                @for (status, parts) in camps {
                    span.tag.warn[open.is_split()] { (status.as_str()) " by " (parts.len()) } " "
                }
            }
        }
    };
    html! {
        details.case {
            (case::summary(open.case, &tags))
            div.evidence {
                @if let Some(evidence) = &open.case.evidence { (case::question(evidence)) }
                div.pane {
                    @for (operation, answers) in &open.answers {
                        h5 { (text(operation)) }
                        dl.sides { @for (part, answer) in answers {
                            dt { (text(&part.subject.label())) } dd { (case::answer(answer)) }
                        } }
                    }
                }
            }
        }
    }
}

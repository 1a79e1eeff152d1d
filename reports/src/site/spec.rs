//! An edition's page: its implementations, its requirements and its rulings.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::document::text;
use super::layout::Page;
use super::requirements::RequirementTable;
use super::{links, scores, widgets};
use crate::results::{Edition, Results, ScoreTable};
use crate::{Row, RulingEntry, Standing};

const ROOT: &str = "../";

pub(super) fn page(results: &Results<'_>, edition: &Edition<'_>) -> Page {
    let (spec, table) = (edition.spec, results.table(edition));
    let requirements = RequirementTable::new(edition, &table);
    let (has_requirements, has_rulings) = (!spec.requirements.is_empty(), !spec.rulings.is_empty());
    let content = html! {
        header.intro {
            p.kicker { @if spec.own_format { "Format" } @else { "Spec" } }
            h1 { (text(&edition.label())) }
            p.lead { (text(&spec.title)) }
            @if has_requirements { (requirements.figures()) }
            nav.contents aria-label="On this page" {
                @if has_requirements { a href="#requirements" { "Requirements" } }
                @if has_rulings { a href="#rulings" { "Rulings" } }
            }
        }
        section aria-label="Implementations" {
            div.panel.scroll { (scores::table(ROOT, &table)) }
            (scores::legend())
        }
        (by_operation(&table))
        @if !spec.classes.is_empty() {
            section {
                h2 { "Conformance classes" }
                dl.sides { @for class in &spec.classes { dt { (text(&class.name)) } dd { "claims " (text(&class.needs.join(" and "))) } } }
            }
        }
        @if has_requirements { (requirements.section()) }
        @if has_rulings {
            section #rulings {
                h2 { "Rulings" }
                p.aside { "Our reading of each point where the spec is silent or contradicts itself. An open case fails nobody." }
                div.panel.rulings { @for entry in &spec.rulings { (ruling(results, edition, entry)) } }
            }
        }
    };
    Page {
        path: links::edition(edition),
        title: edition.label(),
        content,
    }
}

/// A row for each operation and feature, so that each figure in a row is out of the same checks.
fn by_operation(table: &ScoreTable<'_>) -> Markup {
    let mut labels = BTreeMap::new();
    for (position, row) in table
        .all()
        .flat_map(|result| result.certificate.rows.iter().enumerate())
    {
        let is_asked = |other: &Row| other.label() == row.label();
        // Only the reference's error reports are checked in a spec that asks for none.
        let others = table.all().filter(|result| !result.implementation.is_reference());
        if table.all().count() == 1 || others.flat_map(|result| &result.certificate.rows).any(is_asked) {
            labels.entry(row.label()).or_insert((row.feature.clone(), position));
        }
    }
    let mut labels: Vec<_> = labels.into_iter().collect();
    labels.sort_by(|left, right| left.1.cmp(&right.1));
    html! {
        @if labels.len() > 1 {
            section #operations {
                h2 { "By operation and feature" }
                div.panel.scroll { table.operations {
                    thead { tr {
                        th scope="col" { "MUST checks passed" }
                        @for result in table.all() { (widgets::column_head(ROOT, result)) }
                    } }
                    tbody { @for (label, _) in &labels { tr {
                        th scope="row" { (text(&label.replace('+', " + "))) }
                        @for result in table.all() {
                            @let row = result.certificate.rows.iter().find(|row| row.label() == *label);
                            td.comparisons[result.certificate.comparison] {
                                span.column { (text(&result.implementation.label())) " " }
                                @match row.filter(|row| row.standing() != Standing::NotClaimed).map(|row| row.valid + row.invalid) {
                                    Some(must) if must.total > 0 => (widgets::score(must)),
                                    Some(_) => span.aside { "no MUST check" },
                                    None => span.aside { "not claimed" },
                                }
                            }
                        }
                    } } }
                } }
            }
        }
    }
}

fn ruling(results: &Results<'_>, edition: &Edition<'_>, entry: &RulingEntry) -> Markup {
    let id = links::entry_anchor(&entry.id);
    html! {
        article.ruling id=(id) {
            p {
                a href={ "#" (id) } { code { (text(&entry.id)) } } " " (widgets::section(entry.into()))
                @if let Some(format) = results.format_of(edition) {
                    span.aside { " · " a href={ (ROOT) (links::question(format, &entry.id)) } { "Readings and answers" } }
                }
            }
            h3 { (text(&entry.question)) }
            p { (text(&entry.ruling)) }
        }
    }
}

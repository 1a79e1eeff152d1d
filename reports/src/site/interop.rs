//! Who can read whose output.

use std::cmp::Reverse;

use maud::{Markup, html};

use super::document::{document, text};
use super::layout::Page;
use super::{case, links, widgets};
use crate::results::{Results, SpecResult};
use crate::text::{count, number};
use crate::{Interop, InteropCell, InteropTable, Loss, LossKind, Tally, shell_line};

pub(super) fn page(results: &Results<'_>) -> Page {
    let mut runs: Vec<_> = results
        .interop
        .iter()
        .filter_map(|result| Some((result, result.spec.interop.as_ref()?)))
        .collect();
    // The spec with most implementations has most to tell.
    runs.sort_by_key(|(_, interop)| {
        Reverse(
            interop
                .participants
                .iter()
                .filter(|one| !one.implementation.comparison)
                .count(),
        )
    });
    let content = html! {
        header.intro {
            h1 { "Interoperability" }
            p.lead {
                "Who can read whose output. Each implementation writes the same valid documents, and each reads what \
                 each wrote. A document survives if the reader accepts it and gets the original value back. These are \
                 measurements, not verdicts: where a spec leaves a form open, two conforming implementations can disagree."
            }
            @if runs.len() > 1 {
                nav.chips aria-label="Specs" {
                    @for (result, _) in &runs { a href={ "#" (links::edition_anchor(&result.edition)) } { (text(&result.edition.label())) } }
                }
            }
        }
        @if runs.is_empty() {
            section { p.empty { "There is no such run here. " code { "wirecheck interop --out" } " records one." } }
        }
        @for (position, &(result, interop)) in runs.iter().enumerate() {
            @let earlier = runs[..position].iter().filter(|(other, _)| other.edition.slug == result.edition.slug).count();
            @let suffix = if earlier == 0 { String::new() } else { format!(":{}", earlier + 1) };
            (InteropView { results, result, interop, id: links::edition_anchor(&result.edition) + &suffix }.section())
        }
    };
    Page {
        path: links::INTEROP.to_owned(),
        title: "Interoperability".to_owned(),
        content,
    }
}

/// One run of `wirecheck interop`.
struct InteropView<'a> {
    results: &'a Results<'a>,
    result: &'a SpecResult<'a>,
    interop: &'a Interop,
    id: String,
}

impl InteropView<'_> {
    fn section(&self) -> Markup {
        let spec = self.result.spec;
        let mut words = ["wirecheck", "interop"].map(str::to_owned).to_vec();
        words.extend(
            spec.folder
                .iter()
                .flat_map(|folder| ["--suite".to_owned(), folder.clone()]),
        );
        words.extend(
            (!spec.own_format)
                .then(|| ["--spec".to_owned(), spec.id.clone()])
                .into_iter()
                .flatten(),
        );
        words.extend(self.result.run.flags.iter().cloned());
        for participant in self.interop.participants.iter().filter(|one| !one.command.is_empty()) {
            words.extend(["--with".to_owned(), shell_line(&participant.command)]);
        }
        let mut tables: Vec<_> = self.interop.tables.iter().enumerate().collect();
        tables.sort_by_key(|(_, table)| Reverse(table.documents));
        html! {
            section id=(self.id) {
                h2 { (text(&self.result.edition.label())) " " span.version { (text(&spec.title)) } }
                (widgets::caveats(self.result))
                @for (position, table) in tables {
                    (self.table(table, &format!("{}/{position}", self.id)))
                }
                details.more { summary { "The command" } (widgets::copyable(&shell_line(words))) }
            }
        }
    }

    fn table(&self, table: &InteropTable, id: &str) -> Markup {
        let anchor = |cell: &InteropCell| format!("{id}/{}-{}", cell.writer, cell.reader);
        let lossy: Vec<_> = table.cells.iter().filter(|cell| !cell.losses.is_empty()).collect();
        html! {
            div.panel.edition {
                header { h3 { (text(&table.title)) } span.aside { (count(table.documents, "document")) } }
                div.scroll { table.interop {
                    thead { tr {
                        th scope="col" { "Written by" }
                        @for reader in table.readers() { th scope="col" { "Read by " (self.participant(reader)) } }
                    } }
                    tbody { @for row in table.rows() { tr {
                        th scope="row" { span.column { "Written by " } (self.participant(row[0].writer)) }
                        @for cell in row { (self.cell(cell, table.documents, &anchor(cell))) }
                    } } }
                } }
                @if !lossy.is_empty() {
                    details.group.examples {
                        summary { span.what { span.title { "The smallest document that each pair loses" } } }
                        div.about { (case::node_table_key(&table.operation)) }
                        @for cell in lossy { (self.examples(table, cell, &anchor(cell))) }
                    }
                }
            }
        }
    }

    fn name(&self, position: usize) -> &str {
        self.interop
            .participants
            .get(position)
            .map_or("", |one| &one.implementation.name)
    }

    fn participant(&self, position: usize) -> Markup {
        html! {
            @if let Some(who) = self.interop.participants.get(position).map(|one| &one.implementation) {
                @match self.results.named(&who.name, &who.version) {
                    Some(known) => (widgets::implementation("", known)),
                    None => { (text(&who.name)) " " span.version { (text(&who.version)) } },
                }
                @if who.comparison { span.note { "comparison" } }
            }
        }
    }

    fn cell(&self, cell: &InteropCell, total: u64, anchor: &str) -> Markup {
        let failed = cell.losses.iter().map(|loss| loss.count).fold(0, u64::saturating_add);
        html! {
            td.own[cell.writer == cell.reader] {
                span.column { "Read by " (text(self.name(cell.reader))) " " }
                (widgets::score(Tally { total, passed: cell.survived, failed }))
                @if cell.writer == cell.reader { span.note { "its own output" } }
                @if cell.verdict_only { span.note { "accepted; it cannot give the value back" } }
                @for loss in &cell.losses {
                    a.loss.bad[loss.kind == LossKind::Changed] href={ "#" (anchor) } { (number(loss.count)) " " (loss.kind.as_str()) }
                }
            }
        }
    }

    fn examples(&self, table: &InteropTable, cell: &InteropCell, anchor: &str) -> Markup {
        html! {
            details.case id=(anchor) {
                summary {
                    span.what { "Written by " b { (text(self.name(cell.writer))) } ", read by " b { (text(self.name(cell.reader))) } }
                    span.tags { @for loss in &cell.losses { span.tag { (number(loss.count)) " " (loss.kind.as_str()) } " " } }
                }
                @for loss in &cell.losses { (self.example(table, cell, loss)) }
            }
        }
    }

    fn example(&self, table: &InteropTable, cell: &InteropCell, loss: &Loss) -> Markup {
        html! {
            div.evidence {
                h4.ending {
                    "The smallest of " (number(loss.count)) " " (loss.kind.as_str())
                    @if let Some(name) = &loss.case { " " code.aside { (text(name)) } }
                }
                div.pane {
                    h5 { "Given to the writer's " code { (text(&table.operation)) } } (document(&loss.input))
                    @if let Some(written) = &loss.written { h5 { "It wrote" } (document(written)) }
                }
                div.pane {
                    h5 { @if loss.written.is_some() { "The reader answered" } @else { "The writer answered" } }
                    (case::answer(&loss.answer))
                    @if let Some(detail) = &loss.detail { p { "What changed: " (text(detail)) } }
                    // An implementation chooses its own forms, so no open point excuses the loss of its own output.
                    @if cell.writer != cell.reader && !loss.rulings.is_empty() {
                        p {
                            "What was written touches points that the spec leaves open: "
                            @for id in &loss.rulings { (widgets::citation("", &self.result.edition, id)) " " }
                        }
                    }
                }
            }
        }
    }
}

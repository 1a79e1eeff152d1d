//! An implementation's page: what to fix, and its certificates.

use maud::{Markup, html};

use super::causes::{self, CauseView};
use super::document::text;
use super::filter::{Menu, filter, tokens};
use super::layout::Page;
use super::{case, certificate, findings, links, spot, widgets};
use crate::results::{Implementation, Results, SpecResult, is_interop};
use crate::text::{count, number, shortened, visible};
use crate::{Failure, LikelyCause, Run, shell_line};

const ROOT: &str = "../";

pub(super) fn page(results: &Results<'_>, implementation: &Implementation<'_>) -> Page {
    let scored: Vec<_> = results.scored_of(implementation).collect();
    let is_this = |other: &Implementation<'_>| other.slug == implementation.slug;
    let found: Vec<_> = results
        .found()
        .filter(|found| found.about.is_some_and(is_this))
        .collect();
    let differential: Vec<_> = results
        .differential
        .iter()
        .filter(|result| is_this(&result.implementation))
        .collect();
    let has_findings = !found.is_empty() || !differential.is_empty();
    let is_comparison = implementation.is_comparison();
    let [kind, fixes, scores] = match is_comparison {
        true => ["Comparison", "Where it differs", "Scores"],
        false => ["Implementation", "What to fix", "Certificates"],
    };
    let content = html! {
        header.intro {
            p.kicker { (kind) }
            h1 { (text(implementation.name)) " " span.version { (text(implementation.version)) } }
            @if is_comparison {
                p.lead { "It never claimed to implement the spec, so it gets no verdict and no badge. This page shows where the two differ." }
            }
            @if let Some(note) = implementation.note() { p.lead { (text(note)) } }
            ul.verdicts { @for result in &scored { (verdict(result)) } }
            nav.contents aria-label="On this page" {
                @if !scored.is_empty() { a href="#failures" { (fixes) } a href="#certificates" { (scores) } }
                @if has_findings { a href="#findings" { "Differential findings" } }
                a href="#runs" { "Runs" }
            }
        }
        @if !scored.is_empty() {
            section #failures.comparisons[is_comparison] { h2 { (fixes) } (failures(&scored)) }
            section #certificates { h2 { (scores) } @for result in &scored { (certificate::certificate(ROOT, result)) } }
        }
        @if has_findings {
            section #findings {
                h2 { "Differential findings" }
                (findings::runs(ROOT, &differential))
                (findings::lists(ROOT, found))
            }
        }
        section #runs {
            h2 { "Runs" }
            div.cards { @for run in implementation.runs.iter().filter(|run| !is_interop(run)) { (provenance(run)) } }
        }
    };
    Page {
        path: links::implementation(implementation),
        title: implementation.label(),
        content,
    }
}

fn verdict(result: &SpecResult<'_>) -> Markup {
    let has_caveats = !result.caveats().is_empty() || !result.run.instabilities.is_empty();
    html! {
        li { a.panel.verdict href={ "#" (links::edition_anchor(&result.edition)) } {
            b { (text(&result.edition.label())) } " " (widgets::verdict(result))
            @if let Some(brief) = result.failures_in_brief() { " " span.note { (brief) } }
            @if has_caveats { " " span.note.warn { "Read the notes on its certificate" } }
        } }
    }
}

fn failures(scored: &[&SpecResult<'_>]) -> Markup {
    let failing: Vec<_> = scored.iter().filter(|result| !result.causes.is_empty()).collect();
    let cases = || {
        let causes = failing.iter().flat_map(|result| &result.causes);
        causes.flat_map(LikelyCause::failures).map(|failure| failure.case)
    };
    let specs = failing
        .iter()
        .map(|result| (result.edition.label(), result.edition.slug.clone()));
    let menus = [
        Menu::with_values("spec", "All specs", specs),
        Menu::new("outcome", "Any outcome", cases().flat_map(case::outcomes)),
        Menu::new("level", "Any level", cases().map(|case| case.level.as_str())),
        Menu::new(
            "requirement",
            "Any requirement",
            cases().flat_map(|case| &case.requirements),
        ),
    ];
    html! {
        @if failing.is_empty() {
            p.empty { "No case that was run failed or was skipped." }
        } @else {
            p.aside {
                "Cases are grouped by their likely cause, with the worst first. Each cause shows its smallest case, \
                 with the " mark.spot { "faulty spot" } " marked."
            }
            (filter("q", "cases", &menus))
            @for result in &failing {
                div.group id={ "causes:" (result.edition.slug) } {
                    @if scored.len() > 1 { h3 { (text(&result.edition.label())) } }
                    div.panel.list { @for one in &result.causes { (cause(result, one)) } }
                }
            }
        }
    }
}

fn cause(result: &SpecResult<'_>, cause: &LikelyCause<'_>) -> Markup {
    let view = CauseView {
        id: format!("cause:{}", links::anchor_in(&result.edition, &cause.id)),
        tags: html! { span.count data-noun="case" { (count(cause.count(), "case")) } },
        command: (cause.failures().len() > 1).then(|| result.run.rerun_cause(cause)),
        cases: html! { @for (rank, one) in cause.failures().iter().enumerate() { (failure(result, *one, rank == 0)) } },
    };
    causes::cause(ROOT, result, cause, &view)
}

fn failure(result: &SpecResult<'_>, failure: Failure<'_>, is_open: bool) -> Markup {
    let case = failure.case;
    let (id, outcomes) = (links::anchor_in(&result.edition, &case.name), case::outcomes(case));
    let tags = html! {
        @if result.is_disputed(case) { span.tag.warn { "disputed" } " " }
        @for outcome in &outcomes { span.tag.bad[!result.certificate.comparison] { (outcome) } " " }
    };
    html! {
        details.item.case id=(id) open[is_open] data-spec=(result.edition.slug) data-outcome=(tokens(&outcomes))
            data-level=(case.level.as_str()) data-requirement=(tokens(&case.requirements))
        {
            (case::summary(case, &tags))
            div.evidence {
                @if let Some(evidence) = &case.evidence { (case::question(evidence, spot::of(failure).as_ref())) }
                div.pane { @for check in case.failed_checks() { (case::failed_check(case, check)) } }
                (case::ending(ROOT, result, case, &result.run.rerun(result.spec, &case.name), &id))
            }
        }
    }
}

fn provenance(run: &Run) -> Markup {
    html! {
        dl.panel.card.sides {
            dt { "Started" } dd { (text(&run.started)) }
            dt { "Took" } dd { (number(run.milliseconds)) " ms" }
            dt { "wirecheck" } dd { (text(&run.tool)) }
            dt { "Command" }
            dd { @if run.command.is_empty() { "the built-in reference" } @else { code { (shell_line(&run.command)) } } }
            @for (label, words) in [("Flags", &run.flags), ("Filters", &run.filters)] {
                @if !words.is_empty() { dt { (label) } dd { code { (shell_line(words)) } } }
            }
            @if let Some(seed) = run.seed { dt { "Seed" } dd { (seed) } }
            @if run.specs.iter().any(|spec| spec.is_scored()) {
                dt { "Suites" }
                dd { @for spec in &run.specs { div {
                    (text(&spec.id)) " "
                    code.aside title=(visible(&spec.digest)) { (text(&shortened(&spec.digest, 12))) }
                } } }
            }
        }
    }
}

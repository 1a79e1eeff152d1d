//! Every address in the site. Each is relative, and made of slugs and encoded text alone.

use super::filter::token;
use crate::results::{Edition, Format, Implementation, SpecResult};
use crate::text::url_safe;

pub(super) const INDEX: &str = "index.html";
pub(super) const FINDINGS: &str = "findings.html";
pub(super) const INTEROP: &str = "interoperability.html";
pub(super) const QUESTIONS: &str = "questions.html";

pub(super) fn implementation(implementation: &Implementation<'_>) -> String {
    format!("implementations/{}.html", implementation.slug)
}

pub(super) fn edition(edition: &Edition<'_>) -> String {
    format!("specs/{}.html", edition.slug)
}

/// The questions for the editors of `format`.
pub(super) fn questions(format: &Format<'_>) -> String {
    format!("questions/{}.html", format.slug)
}

/// The question about the ruling or requirement called `id`.
pub(super) fn question(format: &Format<'_>, id: &str) -> String {
    format!("{}#{}", questions(format), entry_anchor(id))
}

/// The id of a case, requirement or ruling within a page. It is the same in every build of the site.
pub(super) fn anchor(name: &str) -> String {
    // Not `%`, which a browser would decode before it looked for the id.
    url_safe(name, '~')
}

/// The id of a case, or of a cause, on an implementation's page.
pub(super) fn anchor_in(edition: &Edition<'_>, name: &str) -> String {
    format!("{}/{}", edition.slug, anchor(name))
}

/// The id of what a page has about one edition.
pub(super) fn edition_anchor(edition: &Edition<'_>) -> String {
    format!("spec:{}", edition.slug)
}

pub(super) fn certificate(result: &SpecResult<'_>) -> String {
    format!(
        "{}#{}",
        implementation(&result.implementation),
        edition_anchor(&result.edition)
    )
}

/// The causes of the failures of `result`.
pub(super) fn causes(result: &SpecResult<'_>) -> String {
    format!(
        "{}#causes:{}",
        implementation(&result.implementation),
        result.edition.slug
    )
}

/// One failure of `result`.
pub(super) fn failure(result: &SpecResult<'_>, case: &str) -> String {
    format!(
        "{}#{}",
        implementation(&result.implementation),
        anchor_in(&result.edition, case)
    )
}

/// The failures of `result` that cite `requirement`.
pub(super) fn failures(result: &SpecResult<'_>, requirement: &str) -> String {
    let (page, spec) = (implementation(&result.implementation), &result.edition.slug);
    format!("{page}?spec={spec}&requirement={}#failures", token(requirement))
}

/// The id of a requirement or ruling on a spec's page, and on its page of questions.
pub(super) fn entry_anchor(id: &str) -> String {
    format!("id:{}", anchor(id))
}

/// A requirement or ruling, on its spec's page.
pub(super) fn entry(spec: &Edition<'_>, id: &str) -> String {
    format!("{}#{}", edition(spec), entry_anchor(id))
}

//! Every address in the site. Each is relative, and made of slugs and encoded text alone.

use super::filter::token;
use crate::results::{Edition, Part, Subject};
use crate::text::url_safe;

pub(super) const INDEX: &str = "index.html";
pub(super) const FINDINGS: &str = "findings.html";

pub(super) fn subject(subject: &Subject<'_>) -> String {
    format!("implementations/{}.html", subject.slug)
}

pub(super) fn edition(edition: &Edition<'_>) -> String {
    format!("specs/{}.html", edition.slug)
}

/// The id of a case, requirement or ruling within a page. It is the same in every build of the site.
pub(super) fn anchor(name: &str) -> String {
    // Not `%`, which a browser would decode before it looked for the id.
    url_safe(name, '~')
}

/// The id of a case, or of a group of them, on an implementation's page.
pub(super) fn anchor_in(edition: &Edition<'_>, name: &str) -> String {
    format!("{}/{}", edition.slug, anchor(name))
}

/// The certificate of `part`.
pub(super) fn certificate(part: &Part<'_>) -> String {
    format!("{}#spec:{}", subject(&part.subject), part.edition.slug)
}

/// The failures of `part` that cite `requirement`.
pub(super) fn failures(part: &Part<'_>, requirement: &str) -> String {
    format!(
        "{}?spec={}&requirement={}#failures",
        subject(&part.subject),
        part.edition.slug,
        token(requirement)
    )
}

/// The id of a requirement or ruling on a spec's page.
pub(super) fn entry_anchor(id: &str) -> String {
    format!("id:{}", anchor(id))
}

/// A requirement or ruling, on its spec's page.
pub(super) fn entry(spec: &Edition<'_>, id: &str) -> String {
    format!("{}#{}", edition(spec), entry_anchor(id))
}

//! The list of specs. A new spec adds its line here.

use crate::json::Document;
use crate::{Limits, Spec};

/// The editions of each spec, oldest first. The first is the one that the bare name means.
static EDITIONS: &[&[&dyn Spec]] = &[
    &[&crate::cedar::MAY_2026, &crate::cedar::JULY_2026],
    &[&crate::json_structure::MARCH_2025, &crate::json_structure::DRAFT_04],
    crate::graph_json::EDITIONS,
    &[&crate::ujg::Ujg],
    &[&crate::firsttry::FirstTry],
];

/// Every edition of every spec. A spec's editions come oldest first.
pub fn specs() -> impl Iterator<Item = &'static dyn Spec> {
    EDITIONS.iter().flat_map(|editions| editions.iter().copied())
}

/// The spec called `name` or `name@edition`. A bare name always means the oldest edition, and `name@latest` the newest.
pub fn find_spec(id: &str) -> Option<&'static dyn Spec> {
    let (name, edition) = id
        .split_once('@')
        .map_or((id, None), |(name, edition)| (name, Some(edition)));
    let mut editions = specs().filter(|spec| spec.info().name == name);
    match edition {
        None => editions.next(),
        Some("latest") => editions.last(),
        Some(edition) => editions.find(|spec| spec.info().edition == edition),
    }
}

/// The spec that a document plainly belongs to, if there is exactly one. It is the bare name's edition.
pub fn recognise(
    file_name: &str,
    bytes: &[u8],
    limits: &Limits,
) -> Result<Option<&'static dyn Spec>, crate::json::ReadError> {
    let claimants = |root| {
        let firsts = EDITIONS.iter().filter_map(|editions| editions.first().copied());
        let mut found = firsts.filter(|spec| spec.recognises(file_name, root));
        found.next().filter(|_| found.next().is_none())
    };
    if let Some(by_name) = claimants(None) {
        return Ok(Some(by_name));
    }
    let document = Document::read(bytes, limits)?;
    Ok(claimants(Some(document.root())))
}

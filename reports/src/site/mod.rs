//! The static site. Each page is one file that reads without a script, and that may load nothing.
//!
//! Text from a record reaches a page only through `maud`, which escapes it. A link within the site is made by
//! [`links`], and one to a spec by [`Cited::link`](crate::results::Cited::link).

mod case;
mod causes;
mod certificate;
mod diff;
mod document;
mod filter;
mod findings;
mod implementation;
mod index;
mod interop;
mod layout;
mod links;
mod questions;
mod requirements;
mod scores;
mod spec;
mod spot;
mod widgets;

use crate::results::Results;

pub(crate) fn pages(results: &Results<'_>) -> Vec<(String, String)> {
    let overviews = [index::page, interop::page, questions::overview, findings::page].map(|page| page(results));
    let implementations = results
        .implementations
        .iter()
        .map(|one| implementation::page(results, one));
    let editions = results.editions().map(|edition| spec::page(results, edition));
    let questions = results
        .formats
        .iter()
        .filter_map(|format| questions::page(results, format));
    let pages = overviews
        .into_iter()
        .chain(implementations)
        .chain(editions)
        .chain(questions);
    pages.map(|page| page.render(results)).collect()
}

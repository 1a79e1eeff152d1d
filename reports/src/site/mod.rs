//! The static site. Each page is one file that reads without a script, and that may load nothing.
//!
//! A stranger's text reaches a page only through `maud`, which escapes it, and a link only through [`links`].

mod case;
mod diff;
mod document;
mod filter;
mod findings;
mod implementation;
mod index;
mod layout;
mod links;
mod rulings;
mod spec;
mod widgets;

use crate::results::Results;

pub(crate) fn pages(results: &Results<'_>) -> Vec<(String, String)> {
    let subjects = results
        .subjects
        .iter()
        .map(|subject| implementation::page(results, subject));
    let editions = results
        .columns()
        .into_iter()
        .map(|edition| spec::page(results, edition));
    let pages = [index::page(results), findings::page(results)]
        .into_iter()
        .chain(subjects)
        .chain(editions);
    pages.map(|page| page.render(results)).collect()
}

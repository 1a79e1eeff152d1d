//! The search box and its menus. `site.js` makes them work, and shows them only then.
//!
//! A filter governs the `.item` elements of its section. An item passes a menu if its `data-<name>` attribute
//! lists the chosen value. A `.group` is hidden when all its items are.

use std::collections::BTreeSet;

use maud::{Markup, html};

use crate::text::{shortened, url_safe, visible};

pub(super) struct Menu {
    name: &'static str,
    /// The choice that filters nothing.
    any: &'static str,
    /// Labels, with their values.
    choices: BTreeSet<(String, String)>,
}

impl Menu {
    /// A menu whose values are each the [`token`] of the label.
    pub(super) fn new(
        name: &'static str,
        any: &'static str,
        labels: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let choice = |label: &str| (label.to_owned(), token(label));
        Self::with_values(name, any, labels.into_iter().map(|label| choice(label.as_ref())))
    }

    pub(super) fn with_values(
        name: &'static str,
        any: &'static str,
        choices: impl IntoIterator<Item = (String, String)>,
    ) -> Self {
        Self {
            name,
            any,
            choices: choices.into_iter().collect(),
        }
    }
}

/// The value of the choice with this label.
pub(super) fn token(label: &str) -> String {
    url_safe(&label.replace(' ', "-"), '~')
}

/// The value of an item's attribute that passes each of these labels of a menu.
pub(super) fn tokens(labels: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    labels
        .into_iter()
        .map(|label| token(label.as_ref()))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A filter for items called `noun`. `search` names its search box in the page's address.
pub(super) fn filter(search: &str, noun: &str, menus: &[Menu]) -> Markup {
    html! {
        form.filter role="search" aria-label=(noun) data-noun=(noun) hidden {
            input type="search" name=(search) placeholder={ "Search " (noun) } aria-label={ "Search " (noun) }
                autocomplete="off" spellcheck="false";
            @for menu in menus.iter().filter(|menu| menu.choices.len() > 1) {
                select name=(menu.name) aria-label=(menu.name) {
                    option value="" { (menu.any) }
                    @for (label, value) in &menu.choices { option value=(value) { (shortened(&visible(label), 80)) } }
                }
            }
            output aria-live="polite" {}
            button type="reset" hidden { "Clear" }
        }
    }
}

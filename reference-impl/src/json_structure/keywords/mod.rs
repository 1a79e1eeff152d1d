//! One file for each keyword, or close family of them: its rows in the table, its compile step and its check.
//!
//! A file adds methods to `Compiler` and `Validator`, which hold the state and walk the documents.

mod add_ins;
mod additional_properties;
mod annotations;
mod choices;
mod collections;
mod definitions;
mod documentation;
mod extends;
mod facets;
mod identity;
mod properties;
mod reference;
mod required;
mod tuple;
mod type_name;
mod union;

use std::sync::LazyLock;

use super::compiler::Table;

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let families = [
        add_ins::KEYWORDS,
        additional_properties::KEYWORDS,
        annotations::KEYWORDS,
        choices::KEYWORDS,
        collections::KEYWORDS,
        definitions::KEYWORDS,
        documentation::KEYWORDS,
        extends::KEYWORDS,
        facets::KEYWORDS,
        identity::KEYWORDS,
        properties::KEYWORDS,
        reference::KEYWORDS,
        required::KEYWORDS,
        tuple::KEYWORDS,
        type_name::KEYWORDS,
    ];
    families
        .into_iter()
        .flatten()
        .map(|keyword| (keyword.name, keyword))
        .collect()
});

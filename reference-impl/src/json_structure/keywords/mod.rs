//! One file for each keyword, or close family of them: its rows in the table, its compile step and its check.
//!
//! A file adds methods to `Compiler` and `Validator`, which hold the state and walk the documents. A keyword of a
//! companion has a step in its row, which gives a `Constraint` if it demands anything of instances.

mod add_ins;
mod additional_properties;
mod alternate_names;
mod annotations;
mod choices;
mod collections;
mod composition;
mod conditional;
mod definitions;
mod documentation;
mod extends;
mod facets;
mod identity;
mod import;
mod meta_schema;
mod properties;
mod reference;
mod relations;
mod required;
mod tuple;
mod type_name;
mod union;
mod units;
mod validation;

use std::sync::LazyLock;

use super::compiler::Table;

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let families = [
        alternate_names::KEYWORDS,
        composition::KEYWORDS,
        conditional::KEYWORDS,
        import::KEYWORDS,
        relations::KEYWORDS,
        units::KEYWORDS,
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
        .chain(validation::FAMILIES.iter().copied())
        .flatten()
        .map(|keyword| (keyword.name, keyword))
        .collect()
});

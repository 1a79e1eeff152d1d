//! A value that a field spec constrains: a default, an example, or a value of an instance.

use super::rules;
use crate::json::Value;
use crate::sink::Rule;

/// What a value is for. The same rules bind all, but errors are worded and attributed differently.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A field's own default, with what messages call it.
    FieldDefault(&'static str),
    Example,
    EmbeddingDefault,
    Instance,
}

/// A value that is being checked against a field spec, with what its errors need.
#[derive(Clone, Copy)]
pub(super) struct Constrained<'d, 't> {
    pub(super) object: Value<'d>,
    /// Its `value` property, and the text of that.
    pub(super) at: Value<'d>,
    pub(super) text: &'t str,
    /// What messages call it.
    pub(super) name: &'static str,
    pub(super) production: &'static str,
    pub(super) role: Role,
}

impl Role {
    /// What a value in this role breaks by missing the constraint of `rule`. Only validation.md holds defaults and
    /// instances to lengths, patterns, bounds and precision, but serialization.md §6.6 holds examples to them.
    pub(super) fn breaks(self, rule: Rule) -> Rule {
        match self {
            Self::Example => Rule::new(rules::EXAMPLE_FITS.id, rule.category),
            _ => rule,
        }
    }
}

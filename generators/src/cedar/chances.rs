//! How often the generator does each thing. A number `n` means once in `n` times, and a list is drawn from evenly.

/// What a document's faults are in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layer {
    /// Its shape and lexical forms.
    Wire,
    /// The rules that relate its own values.
    Invariants,
    /// Its fit with other artifacts. Only such a document is sent with a catalog, even if it is valid.
    Catalog,
}

pub(super) const LAYERS: &[Layer] = {
    use Layer::{Catalog, Invariants, Wire};
    &[
        Wire, Wire, Wire, Wire, Wire, Invariants, Invariants, Catalog, Catalog, Catalog,
    ]
};

/// For one document, once in how many times an optional slot is filled.
pub(super) const SPARSENESS: &[usize] = &[8, 5, 3, 2];
/// How many templates are put around one that is checked against a catalog.
pub(super) const NESTING_DEPTHS: &[usize] = &[0, 0, 0, 0, 0, 1, 1, 2];
/// How many sections are put around a member.
pub(super) const SECTION_DEPTHS: &[usize] = &[0, 0, 0, 0, 0, 1, 1, 3];
/// How many times a template embeds one field.
pub(super) const EMBEDDINGS_OF_A_FIELD: &[usize] = &[1, 1, 1, 1, 1, 2];

/// The first of two variants that are of equal interest.
pub(super) const EITHER_WAY: usize = 2;
/// A template does not start with a field, and so may be empty.
pub(super) const NO_FIELD: usize = 8;
/// A cardinality has no `max`.
pub(super) const NO_MAXIMUM: usize = 3;
/// A valid document with no catalog gets a spelling that not every implementation must accept or keep.
pub(super) const OPEN_FORM: usize = 5;
/// Entries that share a key are put inside a nested instance.
pub(super) const NESTED_ENTRY_FAULT: usize = 3;
/// An instance is nested a dozen levels deep.
pub(super) const DEEP_NESTING: usize = 50;
/// An object gets a property whose name starts with `_` or `$`.
pub(super) const EXTENSION: usize = 40;
/// A list gets one more element.
pub(super) const ANOTHER_ELEMENT: usize = 2;
/// A wrong value of an entry follows a right one.
pub(super) const GOOD_VALUE_FIRST: usize = 3;
/// A family is drawn from those that have constraints, which have the most to get wrong.
pub(super) const CONSTRAINED_FAMILY: usize = 3;
/// A field spec has examples.
pub(super) const EXAMPLES: usize = 3;
/// A field spec, or an embedding, has a default.
pub(super) const DEFAULT: usize = 2;
/// A field spec has a given optional constraint.
pub(super) const CONSTRAINT: usize = 2;
/// An attribute value holds a long chain of others.
pub(super) const DEEP_ATTRIBUTE: usize = 10;
/// A float with no bounds is NaN.
pub(super) const UNBOUNDED_NAN: usize = 4;
/// An instance leaves out a member that is not required.
pub(super) const ABSENT_ENTRY: usize = 4;
/// A field has an alternative prompt, which its embeddings choose.
pub(super) const ALTERNATIVE_PROMPT: usize = 5;
/// A fault that any artifact can have is in its versioning, and not in a multilingual string.
pub(super) const LINEAGE_FAULT: usize = 3;
/// Two counts in the wrong order are above 2^53, and so are strings.
pub(super) const BIG_COUNTS: usize = 6;
/// An empty display hint has an extension property, which does not count.
pub(super) const EXTENSION_IN_HINT: usize = 3;
/// A float breaks its bound by being NaN.
pub(super) const NAN_PAST_BOUND: usize = 3;
/// A time or a date has no zone.
pub(super) const NO_ZONE: usize = 3;
/// A bad timestamp is one that RFC 3339 or ISO 8601 allows.
pub(super) const NEARLY_TIMESTAMP: usize = 3;

//! How often the generator makes each choice. A chance of 4 means once in four times. A table gives weights.

// Cases

/// A case with no fault has a form that the spec leaves open.
pub(super) const OPEN_FORM: usize = 10;
/// A case of draft 04 switches companion specs on. The rest can be run on any implementation.
pub(super) const COMPANIONS: usize = 2;
/// Such a case has a further companion.
pub(super) const FURTHER_COMPANION: usize = 4;
/// The validation meta-schema switches them on, in place of `$uses`.
pub(super) const VALIDATION_META_SCHEMA: usize = 2;
/// The first fault in such a case breaks a rule of Core, and not one of a companion.
pub(super) const CORE_FAULT: usize = 3;
/// The fault in a CBOR case is that it ends early.
pub(super) const TRUNCATED_CBOR: usize = 8;

// Schemas

/// The forms of type other than a primitive one.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Any,
    Reference,
    Union,
    Array,
    RecursiveArray,
    Set,
    Map,
    Object,
    DeclaredObject,
    Tuple,
    TaggedChoice,
    InlineChoice,
}

/// What `additionalProperties` says.
#[derive(Clone, Copy)]
pub(super) enum Extras {
    Unstated,
    Forbidden,
    Allowed,
    Typed,
}

/// The form of a type. `None` is a primitive one.
pub(super) const SHAPES: &[(usize, Option<Shape>)] = &[
    (11, None),
    (1, Some(Shape::Any)),
    (4, Some(Shape::Reference)),
    (2, Some(Shape::Union)),
    (1, Some(Shape::Array)),
    (1, Some(Shape::RecursiveArray)),
    (2, Some(Shape::Set)),
    (2, Some(Shape::Map)),
    (2, Some(Shape::Object)),
    (1, Some(Shape::DeclaredObject)),
    (2, Some(Shape::Tuple)),
    (1, Some(Shape::TaggedChoice)),
    (2, Some(Shape::InlineChoice)),
];
/// The form of the root type. `None` leaves it to [`SHAPES`].
pub(super) const ROOTS: &[(usize, Option<Shape>)] =
    &[(3, Some(Shape::Object)), (2, Some(Shape::DeclaredObject)), (3, None)];
/// The `additionalProperties` of a concrete object.
pub(super) const EXTRAS: &[(usize, Extras)] = &[
    (3, Extras::Unstated),
    (3, Extras::Forbidden),
    (1, Extras::Allowed),
    (1, Extras::Typed),
];
/// A list of properties, members, choices or add-ins grows by one.
pub(super) const ANOTHER: usize = 2;
/// A binary type has `contentCompression`, and likewise `contentMediaType`.
pub(super) const CONTENT_KEYWORD: usize = 4;
/// A reference leads to a type that is already declared.
pub(super) const REUSED_TYPE: usize = 3;
/// A reference leads through a chain of further references.
pub(super) const ALIAS_CHAIN: usize = 12;
/// A member of a union is a reference.
pub(super) const REFERENCE_IN_UNION: usize = 3;
/// `required` lists alternative sets.
pub(super) const ALTERNATIVE_SETS: usize = 4;
/// A property is required.
pub(super) const REQUIRED: usize = 2;
/// An object has a property that refers back to a type around it.
pub(super) const RECURSIVE_PROPERTY: usize = 6;
/// An object has a base.
pub(super) const BASE: usize = 3;
/// An object with a base has a second, in draft 04.
pub(super) const SECOND_BASE: usize = 2;
/// The second base has a property of the same name as the first.
pub(super) const CLASHING_BASE: usize = 3;
/// A base is one that another type already extends.
pub(super) const REUSED_BASE: usize = 2;
/// Add-ins are offered for a declared object.
pub(super) const ADD_IN: usize = 3;
/// The selector of an inline choice is also a property of its base.
pub(super) const SHADOWING_SELECTOR: usize = 3;
/// A type has keywords of a companion that is on.
pub(super) const CONSTRAINED: usize = 3;
/// A type stands inside a composition keyword, if Composition is on.
pub(super) const COMPOSED: usize = 3;
/// A schema has annotations of Alternate Names or Units, if that companion is on.
pub(super) const ANNOTATED: usize = 4;
/// A single pointer is written as an array.
pub(super) const ARRAY_OF_ONE_POINTER: usize = 4;
/// A `$ref` has a needless percent-escape.
pub(super) const ESCAPED_POINTER: usize = 24;
/// A concrete object says `"abstract": false`.
pub(super) const ABSTRACT_FALSE: usize = 24;

// Instances

/// An instance does not use an add-in that is offered.
pub(super) const UNUSED_ADD_IN: usize = 3;
/// An instance that uses no add-in has `$schema` all the same.
pub(super) const INSTANCE_SCHEMA_KEYWORD: usize = 4;
/// An optional property, element or entry is left out.
pub(super) const LEFT_OUT: usize = 4;
/// An object whose type has no `additionalProperties` has an undeclared property.
pub(super) const UNDECLARED_PROPERTY: usize = 12;
/// The value under `anyOf` or `oneOf` is the `null` that the other schema takes.
pub(super) const OTHER_BRANCH: usize = 6;
/// A string need not be as long as its `maxLength`.
pub(super) const SHORTER_THAN_MAX_LENGTH: usize = 2;
/// A string is empty.
pub(super) const EMPTY_STRING: usize = 8;
/// A date is in February, on top of that month's fair share, since leap years matter there.
pub(super) const FEBRUARY: usize = 3;
/// A time has a lower-case `z`, or an offset that no country uses.
pub(super) const RARE_OFFSET: usize = 8;
/// A datetime has a lower-case `t`.
pub(super) const LOWER_CASE_T: usize = 12;
/// A uuid is in upper case.
pub(super) const UPPER_CASE_UUID: usize = 4;
/// A CBOR array or map has an indefinite length.
pub(super) const INDEFINITE_LENGTH: usize = 8;

// Faults

/// An object meets none of its alternative sets, where it could have been made to meet two.
pub(super) const NO_ALTERNATIVE_SET: usize = 3;
/// The name of a forbidden property is no identifier.
pub(super) const ODD_PROPERTY_NAME: usize = 4;
/// A tuple of the wrong length is too long, and not too short.
pub(super) const LONG_TUPLE: usize = 2;
/// A malformed `$uses` is an array with a bad entry, and not a bare string.
pub(super) const BAD_USES_ENTRY: usize = 2;

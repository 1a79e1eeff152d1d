//! The tests by which a row of schema faults says where it applies.

use super::document::{Nesting, SchemaElement};
use super::model::{Additional, Edition, Facet, Object, Scalar, Type};
use super::primitives::JsonType;
use super::schema_edits::inherited;

/// Defines each filter as a function.
macro_rules! filters {
    ($element:ident; $($(#[$doc:meta])* $name:ident: $test:expr;)*) => {
        $($(#[$doc])* pub(super) fn $name($element: &SchemaElement<'_>) -> bool { $test })*
    };
}

filters! { element;
    before_04: element.schema.edition == Edition::March2025;
    from_04: element.schema.edition == Edition::Draft04;
    /// The schema has the Core meta-schema.
    core_only: element.schema.companions.is_empty();
    /// `$uses` switches the companions on.
    using: element.schema.companions.are_in_uses();
    declaring: !element.schema.declarations.is_empty();
    undeclaring: element.schema.declarations.is_empty();
    offering: !element.schema.offers.is_empty();
    root: element.nesting == Nesting::Root;
    nested: element.nesting != Nesting::Root;
    inline: element.nesting == Nesting::Inline;
    reference: matches!(element.body, Type::Reference(_));
    typed: !reference(element);
    uncomposed: !matches!(element.body, Type::Composed(..));
    union: matches!(element.body, Type::Union(_));
    list: matches!(element.body, Type::Array(_) | Type::Set(_));
    map: matches!(element.body, Type::Map(_));
    tuple: matches!(element.body, Type::Tuple(_));
    tagged: matches!(element.body, Type::TaggedChoice(_));
    selecting: matches!(element.body, Type::InlineChoice { .. });
    choice: matches!(element.body, Type::TaggedChoice(_) | Type::InlineChoice { .. });
    primitive: matches!(element.body, Type::Primitive(_));
    /// A primitive type with no constraint.
    bare: matches!(element.body, Type::Primitive(Scalar { facet: Facet::None, .. }));
    binary: matches!(element.body, Type::Primitive(Scalar { facet: Facet::Content { .. }, .. }));
    bare_string: bare(element) && matches!(element.body, Type::Primitive(it) if it.primitive.name == "string");
    array: matches!(element.body, Type::Array(_));
    enumerating: matches!(element.body, Type::Primitive(Scalar { facet: Facet::Enum(_), .. }));
    small_integer: matches!(element.body, Type::Primitive(it) if it.primitive.is_integer()) && never_text(element);
    compound: list(element) || map(element) || tuple(element) || choice(element) || object(element);
    not_object: primitive(element) || (compound(element) && !object(element));
    not_choice: primitive(element) || (compound(element) && !choice(element));
    never_text: (primitive(element) || compound(element)) && takes_no_string(element, element.body);
    /// A type that can neither be a base nor have one.
    baseless: matches!(element.body, Type::Primitive(_) | Type::Array(_) | Type::Set(_) | Type::Map(_));
    object: matches!(element.body, Type::Object(_));
    concrete: matches!(element.body, Type::Object(Object { is_abstract: false, .. }));
    abstract_type: matches!(element.body, Type::Object(Object { is_abstract: true, .. }));
    /// A concrete object that has no base, and is not the base of an add-in.
    standalone: matches!(element.body, Type::Object(it) if !it.is_abstract && it.bases.is_empty()) && !is_base(element);
    unstated: matches!(element.body, Type::Object(Object { additional: Additional::Unstated, .. }));
    requiring: matches!(element.body, Type::Object(it) if !it.required.is_empty() && it.alternatives.is_empty());
    unrequiring: matches!(element.body, Type::Object(it) if it.required.is_empty() && it.alternatives.is_empty());
    alternating: matches!(element.body, Type::Object(it) if !it.alternatives.is_empty());
    inheriting: inherited(element).is_some();
    inheriting_non_string: inherited(element).is_some_and(|(_, body)| takes_no_string(element, body));
}

fn takes_no_string(element: &SchemaElement<'_>, body: &Type) -> bool {
    !element.schema.kinds(body).contains(&JsonType::String)
}

fn is_base(element: &SchemaElement<'_>) -> bool {
    let declarations = &element.schema.declarations;
    let objects = (0..declarations.len()).filter_map(|index| element.schema.object(index));
    objects
        .flat_map(|object| &object.bases)
        .any(|&base| std::ptr::eq(&declarations[base].body, element.body))
}

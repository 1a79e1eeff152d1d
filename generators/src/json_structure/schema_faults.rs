//! The ways to spoil a valid schema document, as a table.

use wirecheck_reference::Category::{Lexical, Structural, WireShape};

use super::document::{Place, Site};
use super::model::{Additional, Edition, Facet, Kind, Object, Scalar, Type};
use super::schema_edits::Edit::{Declare, Insert, Pop, Push, Redefine, Remove, Repeat, Replace, Set, Shadow};
use super::schema_edits::{Row, inherited};

/// A row is: `name: where it applies, the edit => requirement category [pointer below the edit];`.
macro_rules! rows {
    ($($name:literal: $($test:ident)&+, $edit:expr => $slug:literal $category:ident $($below:literal)?;)*) => {
        &[$(Row {
            name: $name,
            applies: |site| $($test(site))&&+,
            edit: $edit,
            requirement: id!($slug),
            category: $category,
            below: concat!($($below)?),
        }),*]
    };
}

const NOT_STRINGS: &[&str] = &["1", "null", "true", "{}"];
const NOT_OBJECTS: &[&str] = &["[]", "1", "null", "true"];
const NOT_ARRAYS: &[&str] = &[r#""a""#, "{}", "null", "true"];
const NOT_BOOLEANS: &[&str] = &[r#""true""#, "1", "null", "[]"];
const NOT_ABSOLUTE: &[&str] = &[
    r#""doc""#,
    r#""""#,
    r#""//example.com/doc""#,
    r#""https://example.com/a doc""#,
];
const NOT_IDENTIFIERS: &[&str] = &["a-b", "9a", "", "a b", "a.b", "$a", "é", "a\n", "a/b~c"];
const NOT_TYPES: &[&str] = &[
    r#""text""#,
    r#""String""#,
    r#""int""#,
    r#""""#,
    r#""string\n""#,
    r#""constructor""#,
];
const TEXT: &str = r#"{"type":"string"}"#;
const TO_TEXT: &[&str] = &[r##""#/definitions/AText""##];
const TO_BASE: &[&str] = &[r##""#/definitions/ABase""##];
const TO_NO_TYPE: &[&str] = &[
    r##""#/definitions/None""##,
    r##""#/definitions/ASpace""##,
    r##""#/definitions/valueOf""##,
];
const EXTERNAL: &[&str] = &[
    r#""https://example.invalid/doc#/definitions/AText""#,
    r#""b.json#/definitions/AText""#,
];
const REF_TEXT: &[&str] = &[r##"{"$ref":"#/definitions/AText"}"##];
const REF_BASE: &[&str] = &[r##"{"$ref":"#/definitions/ABase"}"##];
const REF_NO_TYPE: &[&str] = &[
    r##"{"$ref":"#/definitions/None"}"##,
    r##"{"$ref":"#/definitions/ASpace"}"##,
    r##"{"$ref":"#/definitions/AText/type"}"##,
    r##"{"$ref":"#/definitions/valueOf"}"##,
];
const EXTENDS_RINGS: &[&str] = &[
    r##"{"A":{"abstract":true,"type":"object","$extends":"#/definitions/Ring/A","properties":{"a":{"type":"any"}}}}"##,
    concat!(
        r##"{"A":{"abstract":true,"type":"object","$extends":"#/definitions/Ring/B","##,
        r#""properties":{"a":{"type":"any"}}},"#,
        r##""B":{"abstract":true,"type":"object","$extends":"#/definitions/Ring/A","##,
        r#""properties":{"b":{"type":"any"}}}}"#,
    ),
];
const REFERENCE_RINGS: &[&str] = &[
    r##"{"A":{"type":{"$ref":"#/definitions/Loop/A"}}}"##,
    r##"{"A":{"type":{"$ref":"#/definitions/Loop/B"}},"B":{"type":["null",{"$ref":"#/definitions/Loop/A"}]}}"##,
];

pub(super) const FAULTS: &[Row] = rows! {
    "unknown-type": bare, Set("type", NOT_TYPES) => "type-value" Lexical;
    "document-not-object": root, Replace(NOT_OBJECTS) => "document-object" WireShape;
    "no-schema-keyword": root, Remove("$schema") => "schema-uri" WireShape;
    "schema-keyword-not-string": root, Set("$schema", NOT_STRINGS) => "schema-uri" WireShape;
    "schema-keyword-not-absolute": root, Set("$schema", NOT_ABSOLUTE) => "schema-uri" Lexical;
    "nested-schema-keyword": nested, Set("$schema", &[r#""urn:a:b""#]) => "schema-placement" Structural;
    "id-not-string": root, Set("$id", NOT_STRINGS) => "id-uri" WireShape;
    "id-not-absolute": root, Set("$id", NOT_ABSOLUTE) => "id-uri" Lexical;
    "nested-id": nested, Set("$id", &[r#""urn:a:b""#]) => "id-placement" Structural;
    "name-not-string": object, Set("name", NOT_STRINGS) => "name-string" WireShape;
    "name-not-identifier": object, Set("name", &[r#""a b""#, r#""9a""#, r#""a\n""#]) => "type-identifier" Lexical;
    "root-not-string": root & reference, Set("$root", NOT_STRINGS) => "root-pointer" WireShape;
    "root-to-no-type": root & reference, Set("$root", TO_NO_TYPE) => "root-pointer" Structural;
    "root-to-abstract": root & reference, Set("$root", TO_BASE) => "abstract-use" Structural;
    "root-external": root & reference, Set("$root", EXTERNAL) => "ref-local" Lexical;
    "root-beside-type": root & typed, Set("$root", TO_TEXT) => "root-exclusive" Structural;
    "nested-root": nested, Set("$root", TO_TEXT) => "root-placement" Structural;
    "union-at-root": root & bare, Set("type", &[r#"["string","null"]"#]) => "root-union" Structural;
    "reference-at-root": root & bare, Set("type", REF_TEXT) => "root-ref" Structural;
    "definitions-not-object": root & undeclaring, Set("definitions", NOT_OBJECTS) => "definitions-map" WireShape;
    "declaration-not-object": nested, Declare("Odd", NOT_OBJECTS) => "definitions-map" WireShape;
    "declaration-not-identifier": nested, Declare("a-b", &[TEXT]) => "type-identifier" Lexical;
    "declaration-twice": root & declaring, Repeat("definitions") => "definitions-unique" WireShape;
    "nested-definitions": nested, Set("definitions", &["{}"]) => "definitions-placement" Structural;
    "no-type": inline & bare, Remove("type") => "type-required" WireShape;
    "property-not-schema": object, Insert("properties", &["odd"], "true") => "type-required" WireShape;
    "type-not-name": nested & bare, Set("type", &["1", "null", "true"]) => "type-value" WireShape;
    "integer-too-early": before_04 & bare, Set("type", &[r#""integer""#]) => "type-value" Lexical;
    "ref-not-string": nested & reference, Set("type", &[r#"{"$ref":1}"#]) => "ref-object" WireShape "/$ref";
    "ref-with-more": nested & reference, Set("type", &[r##"{"$ref":"#/definitions/AText","x":1}"##])
        => "ref-object" WireShape "/x";
    "ref-to-no-type": nested & reference, Set("type", REF_NO_TYPE) => "ref-resolves" Structural "/$ref";
    "ref-to-abstract": nested & reference, Set("type", REF_BASE) => "abstract-use" Structural "/$ref";
    "ref-to-inline": nested & reference, Set("type", &[r##"{"$ref":"#/definitions/ARows/items"}"##])
        => "ref-reusable" Structural "/$ref";
    "ref-external": nested & reference, Set("type", &[r#"{"$ref":"b.json#/definitions/AText"}"#])
        => "ref-local" Lexical "/$ref";
    "ref-without-hash": from_04 & nested & reference, Set("type", &[r#"{"$ref":"/definitions/AText"}"#])
        => "ref-fragment" Lexical "/$ref";
    "ref-beside-type": nested, Set("$ref", TO_TEXT) => "ref-placement" Structural;
    "bare-ref": from_04 & inline, Replace(REF_TEXT) => "ref-placement" Structural "/$ref";
    "reference-cycle": nested, Declare("Loop", REFERENCE_RINGS) => "ruling.reference-cycle" Structural "/A/type/$ref";
    "unknown-member": union, Push("type", NOT_TYPES) => "type-value" Lexical;
    "compound-member": union, Push("type", &[r#""object""#, r#""array""#, r#""map""#]) => "union-members" Structural;
    "member-not-type": union, Push("type", &["null", "1", r#"["null"]"#]) => "union-members" WireShape;
    "member-to-no-type": union, Push("type", REF_NO_TYPE) => "ref-resolves" Structural "/$ref";
    "inline-member": union, Push("type", &[r#"{"name":"I","type":"object","properties":{"i":{"type":"any"}}}"#])
        => "union-inline" WireShape;
    "no-properties": standalone & unrequiring, Remove("properties") => "object-properties" WireShape;
    "empty-properties": standalone & unrequiring, Set("properties", &["{}"]) => "object-properties" WireShape;
    "properties-not-object": standalone, Set("properties", NOT_OBJECTS) => "object-properties" WireShape;
    "property-not-identifier": object, Insert("properties", NOT_IDENTIFIERS, TEXT) => "property-identifier" Lexical;
    "misplaced-required": not_object, Set("required", &[r#"["a"]"#]) => "required-placement" Structural;
    "required-not-array": object, Set("required", NOT_ARRAYS) => "required-value" WireShape;
    "required-not-name": requiring, Push("required", NOT_STRINGS) => "required-value" WireShape;
    "required-undeclared": requiring, Push("required", &[r#""none""#, r#""valueOf""#])
        => "required-declared" Structural;
    "alternative-undeclared": alternating, Push("required", &[r#"["none"]"#]) => "required-declared" Structural "/0";
    "additional-not-schema": concrete, Set("additionalProperties", &["1", "null", "[]"])
        => "additional-properties-value" WireShape;
    "no-items": list, Remove("items") => "items" WireShape;
    "items-not-schema": list, Set("items", NOT_OBJECTS) => "items" WireShape;
    "no-values": map, Remove("values") => "values" WireShape;
    "values-not-schema": map, Set("values", NOT_OBJECTS) => "values" WireShape;
    "tuple-without-properties": tuple, Remove("properties") => "tuple-properties" WireShape;
    "no-tuple-keyword": from_04 & tuple, Remove("tuple") => "tuple-keyword" WireShape;
    "tuple-keyword-not-array": from_04 & tuple, Set("tuple", NOT_ARRAYS) => "tuple-keyword" WireShape;
    "element-undeclared": from_04 & tuple, Push("tuple", &[r#""none""#]) => "tuple-keyword" Structural;
    "element-unplaced": from_04 & tuple, Pop("tuple") => "tuple-keyword" Structural;
    "misplaced-tuple": from_04 & object, Set("tuple", &[r#"["a"]"#]) => "tuple-placement" Structural;
    "no-choices": choice, Remove("choices") => "choices" WireShape;
    "choices-not-object": choice, Set("choices", NOT_OBJECTS) => "choices" WireShape;
    "choice-twice": choice, Repeat("choices") => "choices-unique" WireShape;
    "choice-not-identifier": tagged, Insert("choices", NOT_IDENTIFIERS, TEXT) => "type-identifier" Lexical;
    "misplaced-choices": not_choice, Set("choices", &[r#"{"a":{"type":"any"}}"#]) => "choices-placement" Structural;
    "misplaced-selector": not_choice, Set("selector", &[r#""a""#]) => "selector-placement" Structural;
    "selector-not-string": selecting, Set("selector", NOT_STRINGS) => "selector-value" WireShape;
    "selector-shadows-other": selecting & inheriting_non_string, Shadow => "selector-shadow" Structural;
    "choice-without-base": selecting, Insert("choices", &["odd"], r##"{"type":{"$ref":"#/definitions/AConcrete"}}"##)
        => "inline-choice-base" Structural;
    "misplaced-const": compound, Set("const", &["[]", "{}"]) => "const-placement" Structural;
    "misplaced-enum": compound, Set("enum", &["[[]]", "[{}]"]) => "enum-placement" Structural;
    "enum-beside-union": union, Set("enum", &["[null]", r#"["a"]"#]) => "enum-placement" Structural;
    "enum-not-array": bare, Set("enum", NOT_ARRAYS) => "enum-values" WireShape;
    "enum-of-other-type": enumerating, Push("enum", &["[]", "{}"]) => "enum-values" WireShape;
    "enum-out-of-range": bare & small_integer, Set("enum", &["[1,4294967296]", "[1,0.5]"])
        => "enum-values" Lexical "/1";
    "enum-value-twice": enumerating, Repeat("enum") => "enum-unique" Structural;
    "misplaced-max-length": never_text, Set("maxLength", &["3"]) => "max-length-placement" Structural;
    "unknown-encoding": binary, Set("contentEncoding", &[r#""base58""#, r#""hex""#, r#""base64\n""#])
        => "content-encoding" Lexical;
    "unknown-compression": binary, Set("contentCompression", &[r#""zip""#, r#""br""#, r#""""#])
        => "content-compression" Lexical;
    "bad-media-type": binary, Set("contentMediaType", &[r#""png""#, r#""image/""#, r#""*/*""#, r#""a/b\n""#])
        => "content-media-type" Lexical;
    "abstract-not-boolean": concrete, Set("abstract", NOT_BOOLEANS) => "abstract-value" WireShape;
    "misplaced-abstract": baseless, Set("abstract", &["true"]) => "abstract-placement" Structural;
    "inline-abstract": inline & unstated, Set("abstract", &["true"]) => "abstract-use" Structural;
    "abstract-with-additional": abstract_type, Set("additionalProperties", &["false", "true", TEXT])
        => "abstract-additional-properties" Structural;
    "misplaced-extends": baseless, Set("$extends", TO_BASE) => "extends-placement" Structural;
    "extends-not-string": standalone, Set("$extends", NOT_STRINGS) => "extends-pointer" WireShape;
    "extends-array-too-early": before_04 & standalone, Set("$extends", &[r##"["#/definitions/ABase"]"##])
        => "extends-pointer" WireShape;
    "extends-no-type": standalone, Set("$extends", TO_NO_TYPE) => "extends-pointer" Structural;
    "extends-external": standalone, Set("$extends", EXTERNAL) => "ref-local" Lexical;
    "extends-concrete": standalone, Set("$extends", &[r##""#/definitions/AConcrete""##])
        => "extends-abstract" Structural;
    "second-base-concrete": from_04 & standalone,
        Set("$extends", &[r##"["#/definitions/ABase","#/definitions/AConcrete"]"##])
        => "extends-abstract" Structural "/1";
    "redefined-property": object & inheriting, Redefine => "extends-redefine" Structural;
    "extends-cycle": nested, Declare("Ring", EXTENDS_RINGS) => "extends-acyclic" Structural "/A/$extends";
    "nested-offers": nested, Set("$offers", &["{}"]) => "offers-placement" Structural;
    "offers-not-object": root, Set("$offers", NOT_OBJECTS) => "offers-value" WireShape;
    "offer-not-pointer": root, Set("$offers", &[r#"{"x":1}"#, r#"{"x":{}}"#]) => "offers-value" WireShape "/x";
    "offer-not-add-in": root,
        Set("$offers", &[r##"{"x":"#/definitions/AConcrete"}"##, r##"{"x":"#/definitions/None"}"##])
        => "offers-add-in" Structural "/x";
    "offer-twice": root & offering, Repeat("$offers") => "offers-unique" WireShape;
    "nested-uses": nested, Set("$uses", &["[]"]) => "uses-placement" Structural;
};

/// Forms that the reference accepts with a warning.
pub(super) const DOUBTS: &[Row] = rows! {
    "no-id": root, Remove("$id") => "ruling.missing-id" WireShape;
    "no-name": root, Remove("name") => "ruling.missing-name" WireShape;
    "bare-ref": before_04 & inline, Replace(REF_TEXT) => "ruling.bare-ref" Structural "/$ref";
    "short-pointer": before_04 & nested & reference, Set("type", &[r##"{"$ref":"#/AText"}"##])
        => "ruling.short-pointer" Structural "/$ref";
    "inline-map": union, Push("type", &[r#"{"type":"map","values":{"type":"any"}}"#])
        => "ruling.inline-in-union" WireShape;
    "items-as-name": list, Set("items", &[r#""string""#]) => "ruling.type-name-as-schema" WireShape;
    "default": primitive, Set("default", &["null"]) => "ruling.undefined-reserved" Structural;
    "minimum": small_integer, Set("minimum", &["0"]) => "ruling.companion-keywords" Structural;
};

/// Defines the tests of a site that rows name.
macro_rules! places {
    ($site:ident; $($(#[$doc:meta])* $name:ident: $test:expr;)*) => {
        $($(#[$doc])* fn $name($site: &Site<'_>) -> bool { $test })*
    };
}

places! { site;
    before_04: site.schema.edition == Edition::March2025;
    from_04: site.schema.edition == Edition::Draft04;
    declaring: !site.schema.declarations.is_empty();
    undeclaring: site.schema.declarations.is_empty();
    offering: !site.schema.offers.is_empty();
    root: site.place == Place::Root;
    nested: site.place != Place::Root;
    inline: site.place == Place::Inline;
    reference: matches!(site.body, Type::Reference(_));
    typed: !reference(site);
    union: matches!(site.body, Type::Union(_));
    list: matches!(site.body, Type::Array(_) | Type::Set(_));
    map: matches!(site.body, Type::Map(_));
    tuple: matches!(site.body, Type::Tuple(_));
    tagged: matches!(site.body, Type::TaggedChoice(_));
    selecting: matches!(site.body, Type::InlineChoice { .. });
    choice: matches!(site.body, Type::TaggedChoice(_) | Type::InlineChoice { .. });
    primitive: matches!(site.body, Type::Primitive(_));
    /// A primitive type with no constraint.
    bare: matches!(site.body, Type::Primitive(Scalar { facet: Facet::None, .. }));
    binary: matches!(site.body, Type::Primitive(Scalar { facet: Facet::Content { .. }, .. }));
    enumerating: matches!(site.body, Type::Primitive(Scalar { facet: Facet::Enum(_), .. }));
    small_integer: matches!(site.body, Type::Primitive(it) if it.primitive.is_integer()) && never_text(site);
    compound: list(site) || map(site) || tuple(site) || choice(site) || object(site);
    not_object: primitive(site) || (compound(site) && !object(site));
    not_choice: primitive(site) || (compound(site) && !choice(site));
    never_text: typed(site) && !union(site) && takes_no_string(site, site.body);
    /// A type that can neither be a base nor have one.
    baseless: matches!(site.body, Type::Primitive(_) | Type::Array(_) | Type::Set(_) | Type::Map(_));
    object: matches!(site.body, Type::Object(_));
    concrete: matches!(site.body, Type::Object(Object { is_abstract: false, .. }));
    abstract_type: matches!(site.body, Type::Object(Object { is_abstract: true, .. }));
    /// A concrete object that has no base, and is not the base of an add-in.
    standalone: matches!(site.body, Type::Object(it) if !it.is_abstract && it.bases.is_empty()) && !is_base(site);
    unstated: matches!(site.body, Type::Object(Object { additional: Additional::Unstated, .. }));
    requiring: matches!(site.body, Type::Object(it) if !it.required.is_empty() && it.alternatives.is_empty());
    unrequiring: matches!(site.body, Type::Object(it) if it.required.is_empty() && it.alternatives.is_empty());
    alternating: matches!(site.body, Type::Object(it) if !it.alternatives.is_empty());
    inheriting: inherited(site).is_some();
    inheriting_non_string: inherited(site).is_some_and(|(_, body)| takes_no_string(site, body));
}

fn takes_no_string(site: &Site<'_>, body: &Type) -> bool {
    !site.schema.kinds(body).contains(&Kind::String)
}

fn is_base(site: &Site<'_>) -> bool {
    let declarations = &site.schema.declarations;
    let objects = (0..declarations.len()).filter_map(|index| site.schema.object(index));
    objects
        .flat_map(|object| &object.bases)
        .any(|&base| std::ptr::eq(&declarations[base].body, site.body))
}

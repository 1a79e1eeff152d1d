//! The faults that can be put into a valid schema document, as a table.

use super::schema_edits::Edit::{Declare, Insert, Pop, Push, Redefine, Remove, Repeat, Replace, Set, Shadow};
use super::schema_edits::{SchemaFault, rows};

pub(super) const NOT_STRINGS: &[&str] = &["1", "null", "true", "{}"];
pub(super) const NOT_OBJECTS: &[&str] = &["[]", "1", "null", "true"];
const NOT_ARRAYS: &[&str] = &[r#""a""#, "{}", "null", "true"];
pub(super) const NOT_BOOLEANS: &[&str] = &[r#""true""#, "1", "null", "[]"];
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

pub(super) const FAULTS: &[SchemaFault] = rows! {
    "unknown-type": bare, Set("type", NOT_TYPES) => "type-value" Lexical;
    "document-not-object": root, Replace(NOT_OBJECTS) => "document-object" WireShape;
    "no-schema-keyword": core_only & root, Remove("$schema") => "schema-uri" WireShape;
    "schema-keyword-not-string": core_only & root, Set("$schema", NOT_STRINGS) => "schema-uri" WireShape;
    "schema-keyword-not-absolute": core_only & root, Set("$schema", NOT_ABSOLUTE) => "schema-uri" Lexical;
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
    "root-beside-type": root & typed & uncomposed, Set("$root", TO_TEXT) => "root-exclusive" Structural;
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
    "ref-with-space": from_04 & nested & reference, Set("type", &[r##"{"$ref":"#/definitions/a b"}"##])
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
    "extends-primitive": standalone, Set("$extends", TO_TEXT) => "extends-abstract" Structural;
    "extends-concrete": standalone, Set("$extends", &[r##""#/definitions/AConcrete""##])
        => "extends-concrete" Structural;
    "second-base-concrete": from_04 & standalone,
        Set("$extends", &[r##"["#/definitions/ABase","#/definitions/AConcrete"]"##])
        => "extends-concrete" Structural "/1";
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
pub(super) const OPEN_FORMS: &[SchemaFault] = rows! {
    "no-id": root, Remove("$id") => "ruling.missing-id" WireShape;
    "no-name": root, Remove("name") => "ruling.missing-name" WireShape;
    "bare-ref": before_04 & inline, Replace(REF_TEXT) => "ruling.bare-ref" Structural "/$ref";
    "short-pointer": before_04 & nested & reference, Set("type", &[r##"{"$ref":"#/AText"}"##])
        => "ruling.short-pointer" Structural "/$ref";
    "inline-map": union, Push("type", &[r#"{"type":"map","values":{"type":"any"}}"#])
        => "ruling.inline-in-union" WireShape;
    "choice-not-identifier": tagged, Insert("choices", NOT_IDENTIFIERS, TEXT) => "ruling.choice-name" Lexical;
    "items-as-name": list, Set("items", &[r#""string""#]) => "ruling.type-name-as-schema" WireShape;
    "default": core_only & primitive, Set("default", &["null"]) => "ruling.undefined-reserved" Structural;
    "minimum": core_only & small_integer, Set("minimum", &["0"]) => "ruling.companion-keywords" Structural;
};

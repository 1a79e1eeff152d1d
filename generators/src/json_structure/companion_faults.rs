//! The faults that can be put into the companions' keywords in a schema document, as tables.

use super::companions::{Companion, Companions};
use super::schema_edits::Edit::{Declare, Push, Replace, Set};
use super::schema_edits::{SchemaFault, rows};
use super::schema_faults::{NOT_BOOLEANS, NOT_OBJECTS, NOT_STRINGS};
use crate::node::Node;

pub(super) fn of(companion: Companion) -> &'static [SchemaFault] {
    match companion {
        Companion::AlternateNames => ALTERNATE_NAMES,
        Companion::Composition => COMPOSITION,
        Companion::Import => IMPORT,
        Companion::Units => UNITS,
        Companion::Validation => VALIDATION,
    }
}

const NOT_NUMBERS: &[&str] = &[r#""1""#, "true", "null"];
const NOT_COUNTS: &[&str] = &["-1", "1.5"];
const NOT_PATTERNS: &[&str] = &[
    r#""(a""#,
    r#""[b-a]""#,
    r#""a++""#,
    r#""(?i)a""#,
    r#""(?P<n>a)""#,
    r#""a)(b""#,
];
const NOT_SCHEMAS: &[&str] = &["true", "1", "null"];
const NOT_LISTS: &[&str] = &["[]", r#"{"type":"any"}"#, "true"];
const NUMBER_ENTRY: &[&str] = &[r#"{"x":1}"#];
const BAD_LANGUAGE: &[&str] = &[r#"{"lang:en_US":"a"}"#];

const VALIDATION: &[SchemaFault] = rows! {
    "unoffered-companion": root & using, Push("$uses", &[r#""JSONStructureNone""#]) => "meta-schema-uses" Structural;
    "minimum-not-number": small_integer, Set("minimum", NOT_NUMBERS) => "bound-value" WireShape;
    "exclusive-minimum-not-number": small_integer, Set("exclusiveMinimum", NOT_NUMBERS) => "bound-value" WireShape;
    "maximum-outside-type": small_integer, Set("maximum", &["4294967296", "1.5"]) => "bound-value" Lexical;
    "exclusive-maximum-not-string": inline,
        Replace(&[r#"{"type":"int64","exclusiveMaximum":1}"#, r#"{"type":"decimal","exclusiveMaximum":1.5}"#])
        => "bound-value" WireShape "/exclusiveMaximum";
    "multiple-of-not-positive": small_integer, Set("multipleOf", &["0", "-1"]) => "multiple-of-value" Lexical;
    "min-length-not-count": bare_string, Set("minLength", NOT_COUNTS) => "count-value" Lexical;
    "min-items-not-count": list, Set("minItems", NOT_COUNTS) => "count-value" Lexical;
    "max-items-not-number": list, Set("maxItems", NOT_NUMBERS) => "count-value" WireShape;
    "min-properties-not-number": object, Set("minProperties", NOT_NUMBERS) => "count-value" WireShape;
    "max-properties-not-count": object, Set("maxProperties", NOT_COUNTS) => "count-value" Lexical;
    "min-entries-not-count": map, Set("minEntries", NOT_COUNTS) => "count-value" Lexical;
    "max-entries-not-number": map, Set("maxEntries", NOT_NUMBERS) => "count-value" WireShape;
    "pattern-not-string": bare_string, Set("pattern", NOT_STRINGS) => "pattern-value" WireShape;
    "pattern-not-ecmascript": bare_string, Set("pattern", NOT_PATTERNS) => "pattern-value" Lexical;
    "format-not-string": bare_string, Set("format", NOT_STRINGS) => "format-value" WireShape;
    "unique-items-not-boolean": array, Set("uniqueItems", NOT_BOOLEANS) => "unique-items-value" WireShape;
    "contains-not-schema": list, Set("contains", NOT_SCHEMAS) => "constraint-schema" WireShape;
    "has-not-schema": map, Set("has", NOT_SCHEMAS) => "constraint-schema" WireShape;
    "dependent-required-not-object": object, Set("dependentRequired", NOT_OBJECTS)
        => "dependent-required-value" WireShape;
    "pattern-properties-not-object": object, Set("patternProperties", NOT_OBJECTS)
        => "pattern-members-value" WireShape;
    "pattern-key-not-ecmascript": map, Set("patternKeys", &[r#"{"(a":{"type":"any"}}"#])
        => "pattern-members-value" Lexical "/(a";
    "property-names-not-string": object, Set("propertyNames", &[r#"{"type":"int32"}"#]) => "names-value" Structural;
    "key-names-not-schema": map, Set("keyNames", NOT_SCHEMAS) => "names-value" WireShape;
};

const COMPOSITION: &[SchemaFault] = rows! {
    "all-of-not-list": inline, Set("allOf", NOT_LISTS) => "composition-list" WireShape;
    "any-of-not-list": inline, Set("anyOf", NOT_LISTS) => "composition-list" WireShape;
    "one-of-entry-not-schema": inline, Set("oneOf", &[r#"[{"type":"any"},true]"#]) => "composition-list" WireShape "/1";
    "not-not-schema": inline, Set("not", NOT_SCHEMAS) => "composition-schema" WireShape;
    "if-not-schema": inline, Set("if", NOT_SCHEMAS) => "composition-schema" WireShape;
    "then-not-schema": inline, Replace(&[r#"{"type":"any","if":{"type":"any"},"then":false}"#])
        => "composition-schema" WireShape "/then";
    "else-not-schema": inline, Replace(&[r#"{"type":"any","if":{"type":"any"},"else":1}"#])
        => "composition-schema" WireShape "/else";
};

/// The document that the fault `invalid-import` imports.
pub(super) fn invalid_schema(companions: Companions) -> Node {
    let mut document = companions.header("https://example.com/broken", "Broken");
    document.set("type", "text");
    document
}

const IMPORT: &[SchemaFault] = rows! {
    "import-not-string": root, Declare("Odd", &[r#"{"$import":1}"#, r#"{"$import":[]}"#])
        => "import-uri" WireShape "/$import";
    "importdefs-not-uri": root, Declare("Odd", &[r#"{"$importdefs":"a b"}"#]) => "import-uri" Lexical "/$importdefs";
    "invalid-import": root, Declare("Odd", &[r#"{"$import":"https://example.com/broken"}"#])
        => "import-document" Structural "/$import";
};

const ALTERNATE_NAMES: &[SchemaFault] = rows! {
    "altnames-not-object": root, Set("altnames", NOT_OBJECTS) => "altnames-value" WireShape;
    "altname-not-string": root, Set("altnames", NUMBER_ENTRY) => "altnames-value" WireShape "/x";
    "altname-bad-language": root, Set("altnames", BAD_LANGUAGE) => "altnames-language" Lexical "/lang:en_US";
    "altenums-not-object": enumerating, Set("altenums", NOT_OBJECTS) => "altenums-value" WireShape;
    "altenums-without-enum": bare, Set("altenums", &["{}"]) => "altenums-placement" Structural;
    "descriptions-not-object": nested, Set("descriptions", NOT_OBJECTS) => "descriptions-value" WireShape;
    "description-bad-language": nested, Set("descriptions", BAD_LANGUAGE)
        => "descriptions-language" Lexical "/lang:en_US";
};

const UNITS: &[SchemaFault] = rows! {
    "symbol-not-string": nested, Set("symbol", NOT_STRINGS) => "symbol-value" WireShape;
    "symbols-entry-not-string": nested, Set("symbols", NUMBER_ENTRY) => "symbols-value" WireShape "/x";
    "symbol-bad-language": nested, Set("symbols", BAD_LANGUAGE) => "symbols-language" Lexical "/lang:en_US";
    "unit-not-string": small_integer, Set("unit", NOT_STRINGS) => "unit-value" WireShape;
    "ucum-unit-not-string": small_integer, Set("ucumUnit", NOT_STRINGS) => "ucum-unit-value" WireShape;
    "currency-not-string": small_integer, Set("currency", NOT_STRINGS) => "currency-value" WireShape;
};

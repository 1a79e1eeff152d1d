//! Slips in implementing Validation, Conditional Composition, Alternate Names and Units.

use serde_json::{Value, json};

use super::slip::Slip::{self, Forgets, Reads, Rejects, Schema};
use super::slip::{Keywords, as_in_python, has_repeat, is, is_falsy};

fn rename(schema: &mut Keywords, from: &str, to: &str) {
    if let Some(value) = schema.remove(from) {
        schema.insert(to.to_owned(), value);
    }
}

/// Puts in place of `pattern` the ECMAScript pattern that matches what the slip would.
fn repattern(schema: &mut Keywords, change: impl Fn(&str) -> String) {
    if let Some(Value::String(pattern)) = schema.get_mut("pattern") {
        *pattern = change(pattern);
    }
}

fn drop_falsy(schema: &mut Keywords, keywords: &[&str]) {
    schema.retain(|keyword, value| !keywords.contains(&keyword.as_str()) || value.as_f64() != Some(0.0));
}

/// A number that is written as a string, read as a double.
fn double(value: &Value) -> Option<f64> {
    value.as_str()?.parse().ok()
}

pub(super) const SLIPS: &[(&str, Slip)] = &[
    // `if (schema.minimum)`.
    (
        "zero-bound-ignored",
        Schema(|schema| drop_falsy(schema, &["minimum", "maximum"])),
    ),
    (
        "zero-count-ignored",
        Schema(|schema| drop_falsy(schema, &["maxItems", "maxProperties"])),
    ),
    (
        "exclusive-bound-includes",
        Schema(|schema| {
            if schema.get("exclusiveMaximum").is_some_and(|bound| !bound.is_null()) {
                rename(schema, "exclusiveMaximum", "maximum");
            }
        }),
    ),
    (
        "long-bound-by-double",
        Reads(|schema, value| {
            let bound = schema.get("minimum")?;
            (double(bound)? == double(value)?).then(|| bound.clone())
        }),
    ),
    (
        "long-bound-by-text",
        Rejects(|schema, value| {
            let bound = schema
                .get("minimum")
                .and_then(Value::as_str)
                .filter(|_| is(schema, "int64 decimal"));
            bound.zip(value.as_str()).is_some_and(|(bound, text)| text < bound)
        }),
    ),
    (
        "decimal-multiple-by-double",
        Rejects(|schema, value| {
            let divisor = schema
                .get("multipleOf")
                .and_then(double)
                .filter(|_| is(schema, "decimal"));
            divisor
                .zip(double(value))
                .is_some_and(|(divisor, number)| number % divisor != 0.0)
        }),
    ),
    (
        "multiple-within-tolerance",
        Reads(|schema, value| {
            let quotient = value.as_f64()? / schema.get("multipleOf")?.as_f64()?;
            ((quotient - quotient.round()).abs() < 1e-9).then(|| 0.into())
        }),
    ),
    // `RegExp.test`, and Python's `re.search`.
    (
        "pattern-searched",
        Schema(|schema| repattern(schema, |pattern| format!("[^]*(?:{pattern})[^]*"))),
    ),
    // Python's `re.match`.
    (
        "pattern-anchored-at-start",
        Schema(|schema| repattern(schema, |pattern| format!("(?:{pattern})[^]*"))),
    ),
    (
        "pattern-anchored-without-group",
        Schema(|schema| repattern(schema, |pattern| format!("[^]*(?:^{pattern}$)[^]*"))),
    ),
    // Python's and Java's `$`, `\d` and `.`.
    (
        "dollar-before-newline",
        Schema(|schema| repattern(schema, |pattern| pattern.replace('$', r"\n?$"))),
    ),
    (
        "digit-class-of-any-script",
        Schema(|schema| repattern(schema, |pattern| pattern.replace(r"\d", "[0-9٠-٩]"))),
    ),
    (
        "dot-matches-carriage-return",
        Schema(|schema| repattern(schema, |pattern| pattern.replace('.', r"[^\n]"))),
    ),
    // Rust's `regex` and Go's `regexp` refuse lookaround, and the check is skipped.
    (
        "lookahead-skipped",
        Schema(|schema| {
            schema
                .retain(|keyword, value| keyword != "pattern" || !value.as_str().is_some_and(|it| it.contains("(?=")));
        }),
    ),
    (
        "true-equals-one-in-unique-items",
        Rejects(|schema, value| schema.get("uniqueItems") == Some(&true.into()) && has_repeat(value, as_in_python)),
    ),
    // `if "uniqueItems" in schema`.
    (
        "unique-items-false-enforced",
        Schema(|schema| {
            if let Some(Value::Bool(flag)) = schema.get_mut("uniqueItems") {
                *flag = true;
            }
        }),
    ),
    (
        "set-is-not-counted",
        Schema(|schema| {
            if is(schema, "set") {
                schema.retain(|keyword, value| keyword != "minItems" || !value.is_u64());
            }
        }),
    ),
    (
        "falsy-property-demands-nothing",
        Reads(|schema, value| {
            let (demands, mut members) = (schema.get("dependentRequired")?, value.as_object()?.clone());
            members.retain(|name, member| demands.get(name).is_none() || !is_falsy(member));
            Some(members.into())
        }),
    ),
    // As in JSON Schema.
    (
        "pattern-property-is-declared",
        Schema(|schema| {
            if schema.contains_key("patternProperties") {
                schema.remove("additionalProperties");
            }
        }),
    ),
    (
        "base-constraints-dropped",
        Schema(|schema| {
            if schema.contains_key("abstract") {
                schema.remove("dependentRequired");
            }
        }),
    ),
    (
        "companions-always-on",
        Schema(|schema| {
            if schema
                .get("$schema")
                .is_some_and(|it| it == "https://json-structure.org/meta/extended/v0/#")
            {
                schema.insert(
                    "$schema".to_owned(),
                    "https://json-structure.org/meta/validation/v0/#".into(),
                );
            }
        }),
    ),
    (
        "one-of-stops-at-first-match",
        Schema(|schema| {
            if !schema.contains_key("anyOf") {
                rename(schema, "oneOf", "anyOf");
            }
        }),
    ),
    (
        "any-of-replaces-type",
        Schema(|schema| {
            if schema.contains_key("anyOf") && is(schema, "string int32") {
                schema.insert("type".to_owned(), "any".into());
            }
        }),
    ),
    (
        "matching-any-of-clears-errors",
        Forgets(|schema, _| schema.contains_key("anyOf")),
    ),
    (
        "missing-else-fails",
        Schema(|schema| {
            if schema.contains_key("if") {
                schema
                    .entry("else")
                    .or_insert(json!({"type": "any", "not": {"type": "any"}}));
            }
        }),
    ),
    // A `$ref` is followed and its siblings are forgotten.
    (
        "not-beside-reference-ignored",
        Schema(|schema| {
            if schema.get("type").is_some_and(Value::is_object) {
                schema.remove("not");
            }
        }),
    ),
    (
        "any-alternate-symbol-accepted",
        Reads(|schema, value| {
            let mut symbols = schema
                .get("altenums")?
                .as_object()?
                .values()
                .filter_map(Value::as_object)
                .flatten();
            symbols
                .find(|(_, symbol)| *symbol == value)
                .map(|(listed, _)| listed.as_str().into())
        }),
    ),
    // Java's `Locale` writes `en_US`.
    (
        "locale-is-language-tag",
        Schema(|schema| {
            if let Some(Value::Object(symbols)) = schema.get_mut("symbols") {
                *symbols = symbols
                    .iter()
                    .map(|(key, symbol)| (key.replace('_', "-"), symbol.clone()))
                    .collect();
            }
        }),
    ),
];

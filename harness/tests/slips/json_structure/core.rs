//! Slips in implementing Core.

use serde_json::{Value, json};

use super::slip::Slip::{self, Forgets, Reads, Rejects, Schema};
use super::slip::{Keywords, as_in_python, has_repeat, is, is_falsy};

/// The types whose values are strings with a grammar that is often checked by a regular expression.
const GRAMMARS: &str = "date time datetime duration uuid decimal int64 uint64";

/// The value, if it is a string and its schema has one of these types.
fn text<'v>(schema: &Keywords, types: &str, value: &'v Value) -> Option<&'v str> {
    value.as_str().filter(|_| is(schema, types))
}

fn union_has(schema: &Keywords, name: &str) -> bool {
    schema
        .get("type")
        .and_then(Value::as_array)
        .is_some_and(|members| members.contains(&name.into()))
}

pub(super) const SLIPS: &[(&str, Slip)] = &[
    (
        "typeless-root-keywords-ignored",
        Schema(|schema| {
            if !schema.contains_key("type") {
                schema.retain(|keyword, _| !["required", "enum", "const"].contains(&keyword.as_str()));
            }
        }),
    ),
    (
        "matching-union-clears-errors",
        Forgets(|schema, _| schema.get("type").is_some_and(Value::is_array)),
    ),
    (
        "number-is-int64-in-union",
        Reads(|schema, value| (union_has(schema, "int64") && value.is_i64()).then(|| value.to_string().into())),
    ),
    // Python's `isinstance(True, int)`.
    (
        "boolean-is-integer",
        Reads(|schema, value| is(schema, "int32 integer").then(|| as_in_python(value))),
    ),
    (
        "boolean-is-float",
        Reads(|schema, value| is(schema, "float double").then(|| as_in_python(value))),
    ),
    // JavaScript's `Number.isInteger(1.0)`.
    (
        "whole-float-is-integer",
        Reads(|schema, value| {
            let whole = value
                .as_f64()
                .filter(|it| is(schema, "int32") && it.fract() == 0.0 && it.abs() < 1e9)?;
            Some((whole as i64).into())
        }),
    ),
    // Java's `longValue()` cast to `int`.
    (
        "int32-wraps",
        Reads(|schema, value| Some((value.as_i64().filter(|_| is(schema, "int32"))? as i32).into())),
    ),
    (
        "int64-range-by-double",
        Reads(|schema, value| {
            let digits = text(schema, "int64", value)?;
            let number = digits.parse::<i128>().ok().filter(|it| it.to_string() == digits)?;
            ((number as f64).abs() <= i64::MAX as f64).then(|| "0".into())
        }),
    ),
    // Python's `int("1_000")`.
    (
        "underscore-in-integer",
        Reads(|schema, value| Some(text(schema, "int64 uint64", value)?.replace('_', "").into())),
    ),
    (
        "float-has-range-of-double",
        Schema(|schema| {
            if is(schema, "float") {
                schema.insert("type".to_owned(), "double".into());
            }
        }),
    ),
    // Python's and Java's `$`.
    (
        "final-newline-passes",
        Reads(|schema, value| Some(text(schema, GRAMMARS, value)?.strip_suffix('\n')?.into())),
    ),
    // Python's `\d`.
    (
        "any-script-has-digits",
        Reads(|schema, value| {
            let ascii = |it: char| {
                if it.is_numeric() && !it.is_ascii() {
                    char::from(b'0' + (it as u8 & 0xF))
                } else {
                    it
                }
            };
            Some(
                text(schema, GRAMMARS, value)?
                    .chars()
                    .map(ascii)
                    .collect::<String>()
                    .into(),
            )
        }),
    ),
    // JavaScript's `Date` takes any day up to 31.
    (
        "datetime-rolls-over",
        Reads(|schema, value| {
            let text = text(schema, "datetime", value)?;
            ["29", "30", "31"]
                .contains(&text.get(8..10)?)
                .then(|| format!("{}28{}", &text[..8], &text[10..]).into())
        }),
    ),
    (
        "every-fourth-year-leaps",
        Reads(|schema, value| {
            let year: u32 = text(schema, "date", value)?.strip_suffix("-02-29")?.parse().ok()?;
            year.is_multiple_of(4).then(|| "2024-02-29".into())
        }),
    ),
    // Python's `datetime`.
    (
        "no-leap-second",
        Rejects(|schema, value| text(schema, "datetime", value).is_some_and(|it| it.get(17..19) == Some("60"))),
    ),
    // Python's `uuid.UUID`.
    (
        "uuid-in-braces",
        Reads(|schema, value| Some(text(schema, "uuid", value)?.trim_matches(['{', '}']).into())),
    ),
    // JavaScript's `new URL`.
    (
        "uri-needs-scheme",
        Rejects(|schema, value| text(schema, "uri", value).is_some_and(|it| !it.contains(':'))),
    ),
    // Node's `Buffer.from` takes both alphabets.
    (
        "base64-takes-url-alphabet",
        Reads(|schema, value| {
            let text = text(schema, "binary", value).filter(|_| !schema.contains_key("contentEncoding"))?;
            Some(text.replace('-', "+").replace('_', "/").into())
        }),
    ),
    (
        "true-equals-one-in-set",
        Rejects(|schema, value| is(schema, "set") && has_repeat(value, as_in_python)),
    ),
    (
        "set-compares-int64-as-double",
        Rejects(|schema, value| {
            let double = |it: &Value| it.as_str().and_then(|digits| digits.parse::<f64>().ok());
            is(schema, "set") && schema.get("items") == Some(&json!({"type": "int64"})) && has_repeat(value, double)
        }),
    ),
    // `if (schema.const)`.
    (
        "falsy-const-ignored",
        Schema(|schema| schema.retain(|keyword, value| keyword != "const" || !is_falsy(value))),
    ),
    // `if (!instance[name])`.
    (
        "falsy-property-is-missing",
        Rejects(|schema, value| {
            let names = schema.get("required").and_then(Value::as_array).into_iter().flatten();
            names.filter_map(|name| value.get(name.as_str()?)).any(is_falsy)
        }),
    ),
    // `if instance.get(name) is not None`.
    (
        "null-property-is-absent",
        Reads(|schema, value| {
            let mut members = value.as_object().filter(|_| is(schema, "object"))?.clone();
            members.retain(|name, member| !member.is_null() || name.starts_with('$'));
            Some(members.into())
        }),
    ),
    // JavaScript's `name in instance`.
    (
        "prototype-meets-required",
        Schema(|schema| {
            if let Some(Value::Array(names)) = schema.get_mut("required") {
                names.retain(|name| {
                    !["toString", "valueOf", "constructor"]
                        .iter()
                        .any(|inherited| name == inherited)
                });
            }
        }),
    ),
    (
        "dollar-members-skipped",
        Reads(|schema, value| {
            let mut members = value.as_object().filter(|_| is(schema, "object"))?.clone();
            members.retain(|name, _| !name.starts_with('$') || name == "$schema" || name == "$uses");
            Some(members.into())
        }),
    ),
    // `Object.assign` over the bases in order.
    (
        "last-base-wins",
        Schema(|schema| {
            if let Some(Value::Array(bases)) = schema.get_mut("$extends") {
                bases.reverse();
            }
        }),
    ),
    (
        "required-not-inherited",
        Schema(|schema| {
            if schema.get("abstract") == Some(&true.into()) {
                schema.remove("required");
            }
        }),
    ),
];

//! Slips with numbers and lengths.

use libtest_mimic::Trial;
use serde_json::Value;

use super::model::{Binding, DECODER, JULY, MAY, Spot, VALIDATOR, list, text};

/// How an implementation decides that one number is less than another.
type Less = fn(&str, &str) -> bool;

const RANGE: &[&str] = &["example-fits", "min-value", "max-value"];
const LENGTH: &[&str] = &["example-fits", "min-length", "max-length"];

fn double(number: &str) -> f64 {
    number.parse().unwrap_or(f64::NAN)
}

fn as_doubles(a: &str, b: &str) -> bool {
    double(a) < double(b)
}

/// The datatype of a numeric spec, in either edition.
fn datatype(spec: &Value) -> String {
    let family = text(&spec["kind"]).trim_end_matches("FieldSpec");
    let name = spec["datatype"].as_str().unwrap_or(family.trim_end_matches("Number"));
    name.to_lowercase()
}

/// The strings of a field spec's default and examples.
fn samples(spec: &Value) -> impl Iterator<Item = &str> {
    let values = list(&spec["examples"]).iter().chain([&spec["defaultValue"]]);
    values.filter_map(|value| value["value"].as_str())
}

fn is_out_of_range(spec: &Value, number: &str, less: Less) -> bool {
    let bound = |slot: &str| spec[slot]["value"].as_str();
    bound("minValue").is_some_and(|min| less(number, min)) || bound("maxValue").is_some_and(|max| less(max, number))
}

fn lets_through(binding: Binding, name: &str, of: &'static str, less: Less) -> Trial {
    binding.lenient(name, RANGE, move |spot| {
        let spec = &spot.document["fieldSpec"];
        datatype(spec) == of && !is_out_of_range(spec, spot.text(), less)
    })
}

fn keeps_out(binding: Binding, name: &str, of: &'static str, less: Less) -> Trial {
    binding.strict(name, move |spec| {
        datatype(spec) == of && samples(spec).any(|number| is_out_of_range(spec, number, less))
    })
}

/// A decoder of 2026-07 checks the range of examples, and a validator that of defaults too.
#[rustfmt::skip]
fn comparisons(binding: Binding) -> Vec<Trial> {
    vec![
        // `value < min` is false for NaN, and for these numbers that is its only effect.
        lets_through(binding, "double-nan-passes-a-bound", "double", as_doubles),
        lets_through(binding, "float-nan-passes-a-bound", "float", as_doubles),
        keeps_out(binding, "floats-compared-as-doubles", "float", as_doubles),
        lets_through(binding, "doubles-compared-as-floats", "double", |a, b| {
            (double(a) as f32).partial_cmp(&(double(b) as f32)).is_none_or(|order| order.is_lt())
        }),
        lets_through(binding, "decimals-compared-as-doubles", "decimal", as_doubles),
        lets_through(binding, "integers-compared-as-doubles", "integer", as_doubles),
        keeps_out(binding, "integers-compared-as-text", "integer", |a, b| a < b),
        keeps_out(binding, "bounds-exclude-themselves", "integer", |a, b| a == b),
        // As Java's `Double.compare` and `BigDecimal.equals` do.
        keeps_out(binding, "negative-zero-is-below-zero", "double", |a, b| double(a).total_cmp(&double(b)).is_lt()),
        keeps_out(binding, "decimals-differ-by-scale", "decimal", |a, b| a != b && double(a) == double(b)),
        binding.lenient("bound-of-zero-is-falsy", RANGE, |spot| {
            ["minValue", "maxValue"].iter().any(|&slot| spot.document["fieldSpec"][slot]["value"] == "0")
        }),
    ]
}

fn is_wrong_length(spec: &Value, length: usize) -> bool {
    let length = length as u64;
    spec["minLength"].as_u64().is_some_and(|min| length < min)
        || spec["maxLength"].as_u64().is_some_and(|max| length > max)
}

fn lengths(binding: Binding) -> Vec<Trial> {
    let measuring = |length: fn(&str) -> usize| {
        move |spot: &Spot<'_>| {
            let spec = &spot.document["fieldSpec"];
            is_wrong_length(spec, spot.text().chars().count()) && !is_wrong_length(spec, length(spot.text()))
        }
    };
    vec![
        binding.strict("length-in-bytes", |spec| {
            samples(spec).any(|sample| is_wrong_length(spec, sample.len()))
        }),
        binding.lenient(
            "length-after-trimming",
            LENGTH,
            measuring(|text| text.trim().chars().count()),
        ),
        binding.lenient("max-length-of-zero-is-falsy", LENGTH, |spot| {
            spot.document["fieldSpec"]["maxLength"] == 0
        }),
        binding.lenient("empty-text-is-falsy", LENGTH, |spot| spot.value() == ""),
    ]
}

fn is_count(spot: &Spot<'_>) -> bool {
    [
        "min",
        "max",
        "minLength",
        "maxLength",
        "decimalPlaces",
        "maxTraversalDepth",
    ]
    .contains(&spot.name())
}

#[rustfmt::skip]
pub(super) fn trials() -> Vec<Trial> {
    let decoder = Binding(JULY, DECODER);
    let holds = |object: &Value| object["kind"] == "BooleanValue";
    let mut trials = vec![
        // In Python, `bool` is an `int`, and `1 in (True, False)`.
        decoder.lenient("bool-is-a-count", &["json-type"], |spot| is_count(spot) && spot.value().is_boolean()),
        decoder.lenient("one-is-a-boolean", &["json-type"], move |spot| holds(spot.above(1)) && spot.value().is_u64()),
        decoder.lenient("number-is-a-string", &["json-type"], |spot| spot.name() == "value" && spot.value().is_number()),
        decoder.lenient("count-is-truncated", &["count"], |spot| spot.value().as_f64().is_some_and(|count| count > 0.0)),
        decoder.lenient("count-is-signed", &["count"], |spot| spot.value().is_i64()),
        decoder.lenient("max-of-zero-is-falsy", &["cardinality-order"], |spot| spot.value()["max"] == 0),
        decoder.lenient("big-counts-compared-as-doubles", &["cardinality-order"], |spot| {
            double(text(&spot.value()["min"])) <= double(text(&spot.value()["max"]))
        }),
        decoder.strict("count-in-32-bits", |object| object["max"].as_u64().is_some_and(|max| max > i32::MAX as u64)),
        decoder.strict("count-is-never-a-string", |object| object["max"].is_string()),
        decoder.strict("integer-in-64-bits", |object| {
            object["kind"] == "IntegerValue" && text(&object["value"]).parse::<i64>().is_err()
        }),
    ];
    for binding in [decoder, Binding(MAY, VALIDATOR)] {
        trials.extend(comparisons(binding));
        trials.extend(lengths(binding));
    }
    trials
}

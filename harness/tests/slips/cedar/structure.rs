//! Slips with properties, lists and what must be unique.

use std::collections::HashSet;

use libtest_mimic::Trial;
use serde_json::Value;

use super::model::{Binding, DECODER, JULY, MAY, Spot, VALIDATOR_WITH_RESOLVER, list, text};

/// What every JavaScript object seems to have, when it is used as a map.
const INHERITED: [&str; 4] = ["constructor", "toString", "valueOf", "__proto__"];

/// Whether two of the `elements` have a `slot` that is the same once it is folded.
fn has_repeat(elements: &Value, slot: &str, fold: fn(&str) -> String) -> bool {
    let mut seen = HashSet::new();
    let mut strings = list(elements).iter().filter_map(|element| element[slot].as_str());
    strings.any(|string| !seen.insert(fold(string)))
}

/// Whether the repeated string at `spot` is not that of the element before it.
fn is_apart(spot: &Spot<'_>) -> bool {
    let same = |pair: &[Value]| pair[0][spot.name()] == pair[1][spot.name()];
    let elements = list(spot.above(2));
    elements.len() > 2 && !elements.windows(2).any(same)
}

#[rustfmt::skip]
pub(super) fn trials() -> Vec<Trial> {
    let (decoder, resolver) = (Binding(JULY, DECODER), Binding(MAY, VALIDATOR_WITH_RESOLVER));
    let is_token = |spot: &Spot<'_>, same: fn(&str, &str) -> bool| {
        let tokens = list(&spot.document["fieldSpec"]["permissibleValues"]);
        tokens.iter().any(|token| same(text(&token["value"]), spot.text()))
    };
    vec![
        decoder.lenient("null-is-absent", &["no-null"], |spot| spot.above(1).is_object()),
        decoder.lenient("inherited-names-are-declared", &["unknown-property"], |spot| INHERITED.contains(&spot.name())),
        decoder.lenient("json-ld-names-are-ignored", &["unknown-property"], |spot| spot.name().starts_with('@')),
        decoder.lenient("inherited-names-are-enumerated", &["enum-value"], |spot| INHERITED.contains(&spot.text())),
        decoder.lenient("enumerations-ignore-case", &["enum-value"], |spot| {
            ["draft", "published", "required", "hidden"].contains(&&*spot.text().to_lowercase())
        }),
        decoder.lenient("one-object-is-a-list", &["multilingual-array"], |spot| spot.value().is_object()),
        decoder.lenient("empty-optional-is-falsy", &["iri"], |spot| spot.name() == "previousVersion" && spot.value() == ""),
        decoder.strict("only-underscore-is-an-extension", |object| {
            object.as_object().is_some_and(|members| members.keys().any(|name| name.starts_with('$')))
        }),

        decoder.lenient("tags-repeat-only-in-one-case", &["lang-unique"], |spot| !has_repeat(spot.above(2), "lang", str::to_owned)),
        decoder.strict("tags-repeat-by-language", |object| {
            has_repeat(&object["title"], "lang", |tag| tag.split('-').take(1).collect())
        }),
        decoder.strict("keys-repeat-in-any-case", |object| has_repeat(&object["members"], "key", str::to_lowercase)),
        decoder.strict("tokens-repeat-in-any-case", |object| has_repeat(&object["permissibleValues"], "value", str::to_lowercase)),
        decoder.strict("inherited-keys-are-taken", |object| INHERITED.contains(&text(&object["key"]))),
        decoder.strict("blank-token-is-empty", |object| {
            list(&object["permissibleValues"]).iter().any(|token| text(&token["value"]).trim().is_empty())
        }),
        decoder.lenient("keys-are-scoped-to-a-section", &["key-unique"], |spot| !has_repeat(spot.above(2), "key", str::to_owned)),
        decoder.lenient("only-adjacent-keys-repeat", &["key-unique"], is_apart),
        decoder.lenient("only-adjacent-tokens-repeat", &["token-unique"], is_apart),
        decoder.lenient("only-adjacent-tags-repeat", &["lang-unique"], is_apart),
        decoder.lenient("only-adjacent-defaults-repeat", &["defaults-unique"], is_apart),
        decoder.lenient("only-adjacent-entries-repeat", &["entry-key-unique"], is_apart),

        decoder.lenient("tokens-match-in-any-case", &["permissible-token"], move |spot| is_token(spot, str::eq_ignore_ascii_case)),
        decoder.lenient("tokens-match-in-part", &["permissible-token"], move |spot| is_token(spot, |token, given| token.contains(given))),
        decoder.lenient("languages-match-in-any-case", &["permitted-language"], |spot| {
            let permitted = list(&spot.document["fieldSpec"]["permittedLanguages"]);
            permitted.iter().any(|tag| text(tag).eq_ignore_ascii_case(spot.text()))
        }),
        decoder.lenient("only-the-first-example-is-checked", &["example-fits"], |spot| {
            spot.path.starts_with("/fieldSpec/examples/") && !spot.path.starts_with("/fieldSpec/examples/0")
        }),

        // The date's own hyphens pass for the sign of an offset.
        resolver.lenient("any-hyphen-is-a-zone", &["timezone-required"], |spot| spot.text().contains('-')),
        resolver.lenient("zero-fraction-is-no-fraction", &["time-precision", "date-time-precision"], |spot| {
            spot.text().split_once('.').is_some_and(|(_, fraction)| fraction.trim_matches(['0', 'Z']).is_empty())
        }),
    ]
}

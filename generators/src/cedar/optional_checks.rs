//! Checks that CEDAR lets an implementation make or leave out. Generated documents stay clear of them; edited ones may not.

use wirecheck_model::Case;
use wirecheck_reference::Limits;
use wirecheck_reference::json::{Document, Value};

use super::lexical_forms::{DOIS, ORCIDS, PUB_MED, ROR, RRID, TAGS};

/// Without a resolver, no step of validation.md checks these (cedar.ruling.field-defaults).
const UNREACHED_WITHOUT_RESOLVER: &[&str] = &[
    "cedar.attribute-name",
    "cedar.contact-non-empty",
    "cedar.time-precision",
    "cedar.date-time-precision",
];

/// The optional slots that hold any string. A decoder may read serialization.md §4.2 as a ban on an empty one.
const OPTIONAL_STRINGS: &[&str] = &[
    "notation",
    "acronym",
    "identifier",
    "externalSourceId",
    "validationRegex",
];

/// Whether a correct implementation may give `case` the other verdict.
pub(crate) fn decide(case: &Case) -> bool {
    if case.acceptance().is_none() {
        let is_unreached = |id| UNREACHED_WITHOUT_RESOLVER.contains(&id);
        return case.question.catalog.is_none() && !case.citations.is_empty() && case.cited_ids().all(is_unreached);
    }
    Document::read(&case.question.input, &Limits::default())
        .is_ok_and(|document| document.root().descendants().any(may_be_refused))
}

/// A validator may hold a tag to the IANA registry, and an authority's IRI to that authority's own rules. We know
/// only that the generator's pass.
fn may_be_refused(object: Value<'_>) -> bool {
    let is_unknown = |value: Option<Value<'_>>, known: &[&str]| {
        value
            .and_then(Value::as_str)
            .is_some_and(|text| !known.contains(&&*text))
    };
    let (slot, known): (_, &[&str]) = match object.get("kind").and_then(Value::as_str).as_deref() {
        Some("LanguageValue") => ("value", TAGS),
        Some("OrcidValue") => ("iri", ORCIDS),
        Some("RorValue") => ("iri", &[ROR]),
        Some("DoiValue") => ("iri", DOIS),
        Some("PubMedIdValue") => ("iri", &[PUB_MED]),
        Some("RridValue") => ("iri", &[RRID]),
        _ => ("lang", TAGS),
    };
    let mut permitted = object.get("permittedLanguages").into_iter().flat_map(Value::elements);
    let mut optional = OPTIONAL_STRINGS.iter().filter_map(|slot| object.get(slot)?.as_str());
    is_unknown(object.get(slot), known)
        || permitted.any(|tag| is_unknown(Some(tag), TAGS))
        || optional.any(|text| text.is_empty())
}

#[cfg(test)]
mod tests {
    use wirecheck_model::{Citation, Expectation, Question};

    use super::*;
    use crate::Generator;

    fn case(expectation: Expectation, text: &str) -> Case {
        Case::new(expectation, "edited", Question::new(text.into()))
    }

    #[test]
    fn a_value_that_a_stricter_validator_may_refuse_is_found_at_any_depth() {
        for (value, expected) in [
            (r#"{"value":"a","lang":"en"}"#, false),
            (r#"{"value":"a","lang":"xa"}"#, true),
            (r#"{"kind":"TextValue","value":"","lang":"xa"}"#, true),
            (r#"{"kind":"LanguageValue","value":"xa"}"#, true),
            (r#"{"permittedLanguages":["en","xa"]}"#, true),
            (r#"{"kind":"RorValue","iri":"https://ror.org/0abcdef23"}"#, false),
            (r#"{"kind":"RorValue","iri":"x:"}"#, true),
            (r#"{"kind":"LinkValue","iri":"x:"}"#, false),
            (r#"{"notation":""}"#, true),
        ] {
            let document = format!(r#"{{"members":[{value}]}}"#);
            assert_eq!(decide(&case(Expectation::Valid, &document)), expected, "{value}");
        }
    }

    #[test]
    fn a_rejection_is_optional_only_if_every_broken_rule_is() {
        let mut invalid = case(Expectation::Invalid, "{}");
        for (id, expected) in [("cedar.attribute-name", true), ("cedar.iri", false)] {
            invalid.citations.push(Citation::parse(id.to_owned()));
            assert_eq!(decide(&invalid), expected, "{id}");
        }
    }

    #[test]
    fn no_generated_case_depends_on_an_optional_check() {
        for spec in ["cedar@2026-05", "cedar@2026-07"] {
            let generator = wirecheck_reference::find_spec(spec).and_then(Generator::new).unwrap();
            for case in (0..500).map(|index| generator.case_at(1, index)) {
                assert!(!generator.depends_on_optional_check(&case), "{spec} {}", case.name);
            }
        }
    }
}

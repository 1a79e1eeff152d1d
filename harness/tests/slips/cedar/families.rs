//! Slips in one field family alone. A binding has code for each of twenty or more, and can forget a check in any.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use libtest_mimic::Trial;
use wirecheck::{Status, Trials};

use super::model::{Binding, DECODER, MAY, Spot, VALIDATOR_WITH_RESOLVER, leniently, reference, text};

#[rustfmt::skip]
fn families(spec: &str) -> Vec<&'static str> {
    let own: &[&str] = match spec {
        MAY => &["IntegerNumber", "RealNumber"],
        _ => &["Integer", "Decimal", "Float", "Double", "Language"],
    };
    let shared = [
        "Text", "Boolean", "Date", "Time", "DateTime", "ControlledTerm", "SingleValuedEnum", "MultiValuedEnum", "Link",
        "Email", "PhoneNumber", "Orcid", "Ror", "Doi", "PubMedId", "Rrid", "NihGrantId", "AttributeValue",
    ];
    [own, &shared].concat()
}

/// The check of `requirements` is missing from the object that `holder` finds. For each of `kinds`, some MUST case
/// must then get the wrong verdict. One run tries them all, since each case names the one kind that it catches.
fn caught_in_each(
    Binding(spec, claims): Binding,
    name: &str,
    kinds: Vec<String>,
    requirements: &'static [&'static str],
    holder: fn(&Spot<'_>) -> Option<String>,
) -> Trial {
    Trial::test(format!("{spec}/slip/in-one-family/{name}"), move || {
        let uncaught = Arc::new(Mutex::new(BTreeSet::from_iter(kinds)));
        let shared = Arc::clone(&uncaught);
        let trials = Trials::new(spec, claims, move |request| {
            if reference(request).errors.len() != 1 {
                return reference(request);
            }
            let answer = leniently(request, requirements, |spot| {
                holder(spot).is_some_and(|kind| shared.lock().unwrap().remove(&kind))
            });
            if answer.status == Status::Accepted {
                answer
            } else {
                reference(request)
            }
        });
        let wanted = uncaught.lock().unwrap().len();
        let failures = trials.failures()?.len();
        let uncaught = uncaught.lock().unwrap();
        match failures == wanted {
            true => Ok(()),
            false => Err(format!("{failures} of {wanted} are caught, and not {uncaught:?}").into()),
        }
    })
}

/// The kind of the object so many levels above the error.
fn kind(spot: &Spot<'_>, levels: usize) -> Option<String> {
    Some(text(&spot.above(levels)["kind"]).to_owned())
}

/// The kind of the object whose `slot`, or an element of it, has the error.
fn owner_of(spot: &Spot<'_>, slot: &str) -> Option<String> {
    let (owner, _) = spot.path.rsplit_once(&format!("/{slot}"))?;
    Some(text(&spot.document.pointer(owner)?["kind"]).to_owned())
}

#[rustfmt::skip]
pub(super) fn trials(spec: &'static str) -> Vec<Trial> {
    let named = |prefix: &str, suffix: &str, except: &[&str]| -> Vec<_> {
        let families = families(spec).into_iter().filter(|family| !except.contains(family));
        families.map(|family| format!("{prefix}{family}{suffix}")).collect()
    };
    let (fields, specs, embeddings) = (named("", "Field", &[]), named("", "FieldSpec", &[]), named("Embedded", "Field", &[]));
    let mut values = named("", "Value", &["Date", "SingleValuedEnum", "MultiValuedEnum", "AttributeValue"]);
    values.extend(["YearValue", "YearMonthValue", "FullDateValue", "EnumValue", "AttributeValue"].map(String::from));
    let links = ["Link", "Orcid", "Ror", "Doi", "PubMedId", "Rrid", "NihGrantId", "ControlledTerm"].map(|it| format!("{it}Value"));
    let hinted = named("", "FieldSpec", &["Boolean", "SingleValuedEnum", "MultiValuedEnum", "Language", "AttributeValue"]);
    let repeatable = named("Embedded", "Field", &["Boolean", "SingleValuedEnum"]);
    let specs_with_defaults = named("", "FieldSpec", &["AttributeValue"]);
    let with_defaults = [specs_with_defaults.clone(), named("Embedded", "Field", &["AttributeValue"])].concat();

    let decoder = Binding(spec, DECODER);
    let mut trials = vec![
        caught_in_each(decoder, "unknown-property", [&*specs, &embeddings, &values].concat(), &["unknown-property"], |spot| kind(spot, 1)),
        caught_in_each(decoder, "unknown-property-of-hint", hinted, &["unknown-property"], |spot| owner_of(spot, "renderingHint/")),
        caught_in_each(decoder, "spec-of-any-family", fields, &["field-spec-family"], |spot| kind(spot, 1)),
        caught_in_each(decoder, "default-of-any-family", with_defaults, &["default-type"], |spot| owner_of(spot, "defaultValue")),
        caught_in_each(decoder, "value-of-any-type", values, &["json-type"], |spot| kind(spot, 1)),
        caught_in_each(decoder, "any-iri", [&links[..], &embeddings].concat(), &["iri"], |spot| kind(spot, 1)),
        caught_in_each(decoder, "any-cardinality", repeatable, &["cardinality-order"], |spot| kind(spot, 1)),
        caught_in_each(Binding(spec, VALIDATOR_WITH_RESOLVER), "reference-to-any-family", embeddings, &["reference-kind"], |spot| kind(spot, 1)),
    ];
    if spec != MAY {
        trials.push(caught_in_each(decoder, "example-of-any-family", specs_with_defaults, &["example-type"], |spot| owner_of(spot, "examples")));
    }
    trials
}

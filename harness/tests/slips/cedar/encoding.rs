//! Slips of an encoder, which must give back what it decoded (serialization.md §7).

use libtest_mimic::Trial;
use serde_json::Value;

use super::model::{Binding, JULY, text};

/// Rewrites the string in `slot`, if there is one.
fn edit(object: &mut Value, slot: &str, change: fn(&str) -> String) {
    if let Some(Value::String(string)) = object.get_mut(slot) {
        *string = change(string);
    }
}

fn omit(object: &mut Value, is_omitted: fn(&str, &Value) -> bool) {
    if let Value::Object(members) = object {
        members.retain(|name, value| !is_omitted(name, value));
    }
}

#[rustfmt::skip]
pub(super) fn trials() -> Vec<Trial> {
    let encoder = Binding(JULY, &["encode"]);
    vec![
        encoder.rewriting("omits-zero", |object| omit(object, |name, value| name != "min" && value == 0)),
        encoder.rewriting("omits-false", |object| omit(object, |_, value| value == false)),
        encoder.rewriting("omits-empty-optional-strings", |object| {
            omit(object, |name, value| ["notation", "externalSourceId", "validationRegex"].contains(&name) && value == "");
        }),
        encoder.rewriting("omits-what-is-the-default", |object| omit(object, |name, value| name == "visibility" && value == "visible")),
        encoder.rewriting("fills-in-defaults", |object| {
            if text(&object["kind"]).starts_with("Embedded") && object["visibility"].is_null() {
                object["visibility"] = "visible".into();
            }
        }),
        encoder.rewriting("lower-cases-tags", |object| edit(object, "lang", str::to_lowercase)),
        encoder.rewriting("writes-utc-as-z", |object| edit(object, "createdOn", |time| time.replace("+00:00", "Z"))),
        encoder.rewriting("normalises-percent-escapes", |object| edit(object, "id", |iri| iri.replace("%7e", "~").replace("%7E", "~"))),
        encoder.rewriting("uses-nfkc", |object| edit(object, "value", |text| text.replace('ﬁ', "fi").replace('²', "2"))),
        encoder.rewriting("trims-text", |object| edit(object, "value", |text| text.trim().to_owned())),
        encoder.rewriting("prints-numbers-again", |object| {
            if object["kind"] == "DoubleValue" {
                edit(object, "value", |number| match number.parse::<f64>() {
                    Ok(double) if double.is_finite() => double.to_string(),
                    _ => number.to_owned(),
                });
            }
        }),
        encoder.rewriting("sorts-translations", |object| {
            if let Some(Value::Array(translations)) = object.get_mut("title") {
                translations.sort_by(|a, b| text(&a["lang"]).cmp(text(&b["lang"])));
            }
        }),
    ]
}

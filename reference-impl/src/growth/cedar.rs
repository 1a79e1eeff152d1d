//! The dimensions of CEDAR.

use super::Expected::{Ends, Invalid, Valid};
use super::{Input, Size, grows_linearly};

const VERSIONING: &str = r#""versioning":{"version":"1.0.0","status":"draft"}"#;
const LABEL: &str = r#"[{"value":"A","lang":"en"}]"#;

fn artifact(kind: &str, id: &str, members: &str) -> String {
    let by = r#""createdOn":"2026-01-01T00:00:00Z","createdBy":"urn:a","modifiedOn":"2026-01-01T00:00:00Z","modifiedBy":"urn:a""#;
    format!(r#"{{"kind":"{kind}","id":"urn:{id}","modelVersion":"2.0.0","metadata":{{"lifecycle":{{{by}}}}},{members}}}"#)
}

/// `spec` is empty, or members that each start with a comma.
fn field(family: &str, id: &str, spec: &str) -> String {
    artifact(&format!("{family}Field"), id, &format!(r#"{VERSIONING},"prompt":{LABEL},"fieldSpec":{{"kind":"{family}FieldSpec"{spec}}}"#))
}

fn template(id: &str, members: &str) -> String {
    artifact("Template", id, &format!(r#"{VERSIONING},"title":{LABEL},"members":[{members}]"#))
}

fn instance(entries: &str) -> Input {
    artifact("TemplateInstance", "i", &format!(r#""templateRef":"urn:t","entries":[{entries}]"#)).into()
}

/// An instance with many `values` of one field.
fn values(family: &str, spec: &str, values: &str) -> Input {
    let embedding = format!(r#"{{"kind":"Embedded{family}Field","key":"k","artifactRef":"urn:f","cardinality":{{"min":0}}}}"#);
    instance(&format!(r#"{{"kind":"FieldEntry","key":"k","values":[{values}]}}"#)).with_catalog([template("t", &embedding), field(family, "f", spec)])
}

fn tokens(s: &Size) -> String {
    format!(r#","permissibleValues":[{}]"#, s.list(r#"{"value":"v%i"}"#))
}

fn with_pattern(pattern: &str, value: &str) -> Input {
    field("Text", "f", &format!(r#","validationRegex":"{pattern}","defaultValue":{{"kind":"TextValue","value":"{value}"}}"#)).into()
}

const EMBEDDING: &str = r#"{"kind":"EmbeddedTextField","key":"k%i","artifactRef":"urn:f"}"#;
const ENTRY: &str = r#"{"kind":"FieldEntry","key":"k%i","values":[{"kind":"TextValue","value":"a"}]}"#;
const TEXT_VALUE: &str = r#"{"kind":"TextValue","value":"aaaa"}"#;

#[test]
fn documents() {
    grows_linearly("cedar@latest", &[
        ("members", Valid, |s| template("t", &s.list(EMBEDDING)).into()),
        ("one key repeated", Invalid, |s| template("t", &s.list(&EMBEDDING.replace("%i", ""))).into()),
        ("nested sections", Valid, |s| template("t", &s.nest(&format!(r#"{{"kind":"Section","label":{LABEL},"members":[{EMBEDDING},"#), &EMBEDDING.replace("%i", ""), "]}")).into()),
        ("nested entries", Valid, |s| instance(&s.nest(r#"{"kind":"TemplateEntry","key":"k","entries":["#, "", "]}"))),
        ("errors under a long key", Invalid, |s| instance(&format!(r#"{{"kind":"FieldEntry","key":"{}","values":[{}]}}"#, s.word, s.list("0")))),
        ("unknown properties", Invalid, |s| field("Text", "f", &format!(",{}", s.list(r#""k%i":0"#))).into()),
        ("the kind after many extensions", Valid, |s| instance(&format!(r#"{{{},"kind":"FieldEntry","key":"k","values":[{}]}}"#, s.list(r#""_%i":0"#), s.list(TEXT_VALUE)))),
        ("languages", Valid, |s| template("t", "").replace(LABEL, &format!("[{}]", s.list(r#"{"value":"A","lang":"en-x-%i"}"#))).into()),
        ("a long label", Valid, |s| template("t", "").replace(r#""A""#, &format!(r#""{}""#, s.text)).into()),
        ("combining marks", Ends, |s| template("t", "").replace(r#""A""#, &format!(r#""{}""#, "\u{344}".repeat(16 * s.n))).into()),
        ("tokens and examples", Valid, |s| field("SingleValuedEnum", "f", &format!(r#"{},"examples":[{}]"#, tokens(s), s.list(r#"{"kind":"EnumValue","value":"v%i"}"#))).into()),
    ]);
}

#[test]
fn patterns() {
    grows_linearly("cedar@latest", &[
        ("a long pattern", Ends, |s| with_pattern(&"a?".repeat(s.n), "aaaa")),
        ("a pattern that folds case", Ends, |s| with_pattern(&format!("(?i){}", r"[\\s\\S]".repeat(s.n)), "a")),
        ("a long value", Ends, |s| with_pattern("(a|b)*a(a|b){12}!", &s.word)),
        ("a pattern that backtracks", Ends, |s| with_pattern(r"^(a+)+\\1$", &("a".repeat(s.n) + "!"))),
        ("a pattern and many values", Ends, |s| values("Text", &format!(r#","validationRegex":"{}""#, "a?".repeat(s.n)), &s.list(TEXT_VALUE))),
    ]);
}

#[test]
fn catalogs() {
    grows_linearly("cedar@latest", &[
        ("entries", Valid, |s| instance(&s.list(ENTRY)).with_catalog([template("t", &s.list(EMBEDDING)), field("Text", "f", "")])),
        ("unknown keys", Invalid, |s| instance(&s.list(&ENTRY.replace("k%i", "q%i"))).with_catalog([template("t", &s.list(EMBEDDING)), field("Text", "f", "")])),
        ("files", Valid, |s| {
            let embeddings = s.list(&EMBEDDING.replace("urn:f", "urn:f%i"));
            Input::from(template("t", &embeddings)).with_catalog(s.each(&field("Text", "f%i", "")))
        }),
        ("invalid files", Invalid, |s| {
            let embeddings = s.list(&EMBEDDING.replace("urn:f", "urn:f%i"));
            Input::from(template("t", &embeddings)).with_catalog(s.each(&field("Text", "f%i", r#","x":0"#)))
        }),
        ("a chain of templates", Invalid, |s| {
            let link = template("t%i", r#"{"kind":"EmbeddedTemplate","key":"a","artifactRef":"urn:t%j"},{"kind":"EmbeddedTemplate","key":"b","artifactRef":"urn:t%j"}"#);
            Input::from(link.replace("%i", "").replace("%j", "0")).with_catalog(s.each(&link))
        }),
        ("nested instances of a wide template", Invalid, |s| {
            let outer = template("t", r#"{"kind":"EmbeddedTemplate","key":"k","artifactRef":"urn:u","cardinality":{"min":0}}"#);
            let inner = template("u", &s.list(&EMBEDDING.replace('}', r#","valueRequirement":"required"}"#)));
            instance(&s.list(r#"{"kind":"TemplateEntry","key":"k","entries":[]}"#)).with_catalog([outer, inner, field("Text", "f", "")])
        }),
        ("tokens and values", Invalid, |s| values("MultiValuedEnum", &tokens(s), &s.list(r#"{"kind":"EnumValue","value":"v%j0"}"#))),
        ("a long bound and many values", Valid, |s| {
            let bound = format!(r#","minValue":{{"kind":"DecimalValue","value":"0.{}"}}"#, "7".repeat(32 * s.n));
            values("Decimal", &bound, &s.list(r#"{"kind":"DecimalValue","value":"1"}"#))
        }),
    ]);
}

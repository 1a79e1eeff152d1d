//! Slips in reading strings: a regex dialect's habits, and a library's idea of an IRI, a tag, a time or a version.

use libtest_mimic::Trial;

use super::model::{Binding, DECODER, JULY};

const IRIS: &[&str] = &["id", "iri", "term", "artifactRef", "createdBy"];

#[rustfmt::skip]
pub(super) fn trials() -> Vec<Trial> {
    let decoder = Binding(JULY, DECODER);
    let (key, iri, tag) = (&["key-syntax"], &["iri"], &["language-tag"]);
    let (version, timestamp, integer) = (&["semantic-version"], &["timestamp"], &["integer-form"]);
    let (day, clock) = ("[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])", "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]");
    vec![
        // In Python and Java, `$` also matches before a final newline.
        decoder.lenient_pattern("key-with-dollar-before-newline", key, r"^[A-Za-z][A-Za-z0-9_-]*\n?$"),
        decoder.lenient_pattern("prompt-key-with-dollar-before-newline", &["prompt-key-syntax"], r"^[A-Za-z][A-Za-z0-9_-]*\n?$"),
        decoder.lenient_pattern("integer-with-dollar-before-newline", integer, r"^-?(0|[1-9][0-9]*)\n?$"),
        decoder.lenient_pattern("version-with-dollar-before-newline", version, r"^(0|[1-9][0-9]*)(\.(0|[1-9][0-9]*)){2}\n?$"),
        decoder.lenient_pattern("timestamp-with-dollar-before-newline", timestamp, &format!(r"^{day}T{clock}Z\n?$")),
        // In Python, `\d` and `\w` match all of Unicode.
        decoder.lenient_pattern("integer-with-unicode-digits", integer, r"^-?(0|[1-9]\d*)$"),
        decoder.lenient_pattern("version-with-unicode-digits", version, r"^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}$"),
        decoder.lenient_pattern("key-with-unicode-word", key, r"^[A-Za-z][\w-]*$"),
        decoder.lenient_pattern("prompt-key-with-unicode-word", &["prompt-key-syntax"], r"^[A-Za-z][\w-]*$"),

        decoder.lenient_pattern("iri-by-the-permissive-regex", iri, r#"^[A-Za-z][A-Za-z0-9+.-]*:[^\s<>"]+$"#),
        decoder.lenient_pattern("iri-relative-as-in-java-net-uri", iri, r"^[A-Za-z0-9/._-]+$"),
        decoder.lenient_pattern("iri-with-spaces-as-in-whatwg-url", iri, r"^ *[a-z]+:[A-Za-z0-9/:. ]+$"),
        decoder.lenient_pattern("iri-with-unchecked-percent", iri, r"^[a-z]+:[A-Za-z0-9/:.%]+$"),
        decoder.lenient_pattern("iri-with-anything-outside-ascii", iri, r"^[a-z]+:[A-Za-z0-9/:.\x{80}-\x{10FFFF}]+$"),
        decoder.lenient_pattern("iri-with-brackets-anywhere", iri, r"^[a-z]+:(//[a-z.]+/|[a-z])[A-Za-z0-9/:.?=\[\]]+$"),
        decoder.strict_pattern("iri-needs-a-host", IRIS, "://"),
        decoder.strict_pattern("iri-is-ascii", IRIS, "^[[:ascii:]]*$"),
        decoder.strict_pattern("iri-is-absolute-iri-without-fragment", IRIS, "^[^#]*$"),
        decoder.strict_pattern("iri-host-is-a-dns-name", IRIS, "^[^/]*(?://[^/_]*(?:/.*)?|/[^/].*)?$"),

        decoder.lenient_pattern("tag-as-xsd-language", tag, "^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$"),
        decoder.lenient_pattern("tag-as-posix-locale", tag, "^[a-z]{2,3}([_-][A-Z]{2})?$"),
        decoder.lenient_pattern("tag-with-unicode-case-folding", tag, "(?i)^[a-z]{2,3}$"),
        decoder.strict_pattern("tag-as-intl-locale", &["lang"], "^[A-Za-z]{2}"),
        decoder.strict_pattern("tag-in-canonical-case", &["lang"], "^[a-z]+(-|$)"),

        decoder.lenient_pattern("timestamp-may-be-a-date", timestamp, &format!("^{day}(T{clock}Z)?$")),
        decoder.lenient_pattern("timestamp-with-a-space", timestamp, &format!("^{day}[T ]{clock}Z$")),
        decoder.lenient_pattern("timestamp-in-lower-case", timestamp, &format!("(?i)^{day}T{clock}Z$")),
        decoder.lenient_pattern("timestamp-rolls-over", timestamp, &format!("^[0-9]{{4}}-(0[1-9]|1[0-2])-(29|3[01])T{clock}Z$")),
        decoder.lenient_pattern("timestamp-leaps-every-century", timestamp, &format!("^[0-9]{{2}}00-02-29T{clock}Z$")),
        decoder.lenient_pattern("timestamp-with-a-leap-second", timestamp, "T23:59:60Z$"),
        decoder.lenient_pattern("timestamp-with-java-offsets", timestamp, &format!("^{day}T{clock}[+-](0[0-9]|1[0-7]):[0-5][0-9]$")),
        decoder.strict_pattern("timestamp-as-rfc-3339", &["createdOn", "modifiedOn"], "(Z|[+-]..:..)$"),

        decoder.lenient_pattern("version-with-a-v", version, r"^v?(0|[1-9][0-9]*)(\.(0|[1-9][0-9]*)){2}$"),
        decoder.lenient_pattern("version-with-any-pre-release", version, r"^[1-9]\.[0-9]\.[0-9]-[0-9A-Za-z.-]+$"),
        decoder.strict_pattern("version-in-32-bits", &["version"], r"^[0-9]{1,10}\.[0-9]{1,10}\.[0-9]{1,10}([+-]|$)"),
        decoder.strict_pattern("version-without-build", &["version"], "^[^+]*$"),
    ]
}

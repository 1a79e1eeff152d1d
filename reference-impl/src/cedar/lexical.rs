//! The lexical forms of strings (validation.md, "Lexical-form precision").

use iri_string::spec::IriSpec;
use oxilangtag::LanguageTag;

use super::digits::{is_digits, is_natural};
use super::rules;
use super::temporal::{self, OpenForm};
use crate::plain_uri::is_plain_uri;
use crate::sink::Rule;

#[derive(Clone, Copy)]
pub(super) enum Form {
    Any,
    NonEmpty(Rule),
    /// `AsciiIdentifier`.
    Identifier(Rule),
    Iri,
    LanguageTag,
    SemanticVersion,
    /// `Iso8601DateTimeLexicalForm`.
    Timestamp,
    Integer,
    Decimal,
    Float,
    Double,
    Year,
    YearMonth,
    Date,
    Time,
    DateTime,
}

impl Form {
    /// The form that a `RealNumberDatatypeKind` names.
    pub(super) fn of_datatype(datatype: &str) -> Self {
        match datatype {
            "float" => Self::Float,
            "double" => Self::Double,
            _ => Self::Decimal,
        }
    }

    /// `Ok` holds the form, if it is one that the spec leaves open. An error gives the broken rule and what the text
    /// should have been.
    pub(super) fn check(self, text: &str) -> Result<Option<OpenForm>, (Rule, &'static str)> {
        let plain = |valid: bool| valid.then_some(None);
        let (outcome, rule, expected) = match self {
            Self::Any => return Ok(None),
            Self::NonEmpty(rule) => (plain(!text.is_empty()), rule, "a non-empty string"),
            Self::Identifier(rule) => (
                plain(is_identifier(text)),
                rule,
                "an ASCII identifier (AsciiIdentifier): a letter, then letters, digits, _ or -",
            ),
            Self::Iri => (
                plain(is_iri(text)),
                rules::IRI,
                "a valid IRI (RFC 3987), which starts with a scheme",
            ),
            Self::LanguageTag => (
                plain(is_language_tag(text)),
                rules::LANGUAGE_TAG,
                "a well-formed BCP 47 language tag, such as en-GB",
            ),
            Self::SemanticVersion => (
                plain(is_semantic_version(text)),
                rules::SEMANTIC_VERSION,
                "a valid SemanticVersion 2.0.0 string, such as 1.4.0",
            ),
            Self::Timestamp => (
                temporal::timestamp(text),
                rules::TIMESTAMP,
                "an ISO 8601 XSD dateTime, such as 2026-01-31T09:30:00Z",
            ),
            Self::Integer => (
                plain(is_natural(text.strip_prefix('-').unwrap_or(text))),
                rules::INTEGER_FORM,
                "a well-formed IntegerLexicalForm: an integer in decimal digits, with no leading zero or plus sign",
            ),
            Self::Decimal => (
                plain(is_decimal(text)),
                rules::ILL_TYPED,
                "a well-formed xsd:decimal, such as -1.25, with no exponent",
            ),
            Self::Float => (
                plain(is_float(text)),
                rules::ILL_TYPED,
                "a well-formed xsd:float, such as 1.5E3 or INF",
            ),
            Self::Double => (
                plain(is_float(text)),
                rules::ILL_TYPED,
                "a well-formed xsd:double, such as 1.5E3 or INF",
            ),
            Self::Year => (
                plain(temporal::is_year(text)),
                rules::ILL_TYPED,
                "a year of the form YYYY",
            ),
            Self::YearMonth => (
                plain(temporal::is_year_month(text)),
                rules::ILL_TYPED,
                "a month of the form YYYY-MM",
            ),
            Self::Date => (
                temporal::date(text),
                rules::ILL_TYPED,
                "a well-formed xsd:date, such as 2026-01-31",
            ),
            Self::Time => (
                temporal::time(text),
                rules::ILL_TYPED,
                "a well-formed xsd:time, such as 09:30:00",
            ),
            Self::DateTime => (
                temporal::date_time(text),
                rules::ILL_TYPED,
                "a well-formed xsd:dateTime, such as 2026-01-31T09:30:00",
            ),
        };
        outcome.ok_or((rule, expected))
    }
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}

fn is_iri(text: &str) -> bool {
    is_plain_uri(text) || iri_string::validate::iri::<IriSpec>(text).is_ok()
}

fn is_language_tag(text: &str) -> bool {
    if let [first, second] = text.as_bytes() {
        return first.is_ascii_alphabetic() && second.is_ascii_alphabetic();
    }
    // RFC 5646 §2.1 allows a subtag eight characters. The parser does not check that in a tag that starts with `x-`.
    LanguageTag::parse(text).is_ok() && text.split('-').all(|subtag| (1..=8).contains(&subtag.len()))
}

/// The numbers are unbounded, which rules out the `semver` crate.
fn is_semantic_version(text: &str) -> bool {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let (text, build) = text.split_once('+').unwrap_or((text, "0"));
    let (core, pre_release) = text.split_once('-').unwrap_or((text, "0"));
    core.split('.').count() == 3
        && core.split('.').all(is_natural)
        && pre_release
            .split('.')
            .all(|word| is_word(word) && (is_natural(word) || !is_digits(word)))
        && build.split('.').all(is_word)
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_decimal(text: &str) -> bool {
    match unsigned(text).split_once('.') {
        None => is_digits(unsigned(text)),
        Some(("", digits) | (digits, "")) => is_digits(digits),
        Some((whole, fraction)) => is_digits(whole) && is_digits(fraction),
    }
}

fn is_float(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    text == "NaN" || unsigned(text) == "INF" || (is_decimal(mantissa) && is_digits(unsigned(exponent)))
}

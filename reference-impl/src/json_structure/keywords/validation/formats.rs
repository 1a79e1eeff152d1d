//! The grammars of the eleven formats (§3.2.3). The spec cites none, so a text is certain only where the usual ones agree.

use crate::json;
use crate::regex::Validity;

use std::net::{Ipv4Addr, Ipv6Addr};

use iri_string::template::UriTemplateStr;
use iri_string::types::{IriReferenceStr, IriStr};

use self::Conformance::{Invalid, Open, Valid};

/// Whether a text has a format, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Conformance {
    Valid,
    /// Grammars differ on this feature of it.
    Open(&'static str),
    Invalid,
    TooLongToTell,
}

/// A format, with a valid value to show and its grammar. The grammar adds any unusual work to the count of steps.
#[derive(Debug)]
pub(super) struct Format {
    pub(super) name: &'static str,
    pub(super) example: &'static str,
    pub(super) check: fn(&str, &mut usize) -> Conformance,
}

const fn format(name: &'static str, example: &'static str, check: fn(&str, &mut usize) -> Conformance) -> Format {
    Format { name, example, check }
}

pub(super) static FORMATS: [Format; 11] = [
    format("ipv4", "192.0.2.1", |text, _| ipv4(text)),
    format("ipv6", "2001:db8::1", |text, _| ipv6(text)),
    format("email", "ada@example.org", |text, _| {
        if text.is_ascii() { email(text) } else { Invalid }
    }),
    format("idn-email", "zoë@example.org", |text, _| email(text)),
    format("hostname", "www.example.org", |text, _| {
        if text.is_ascii() { hostname(text) } else { Invalid }
    }),
    format("idn-hostname", "bücher.example", |text, _| hostname(text)),
    format("iri", "https://example.org/café", |text, _| {
        valid_if(IriStr::new(text).is_ok())
    }),
    format("iri-reference", "../café", |text, _| {
        valid_if(IriReferenceStr::new(text).is_ok())
    }),
    format("uri-template", "/users/{id}", |text, _| {
        valid_if(UriTemplateStr::new(text).is_ok())
    }),
    format("relative-json-pointer", "1/name", |text, _| relative_json_pointer(text)),
    format("regex", "^[a-z]+$", regex),
];

fn valid_if(holds: bool) -> Conformance {
    if holds { Valid } else { Invalid }
}

fn open_if(holds: bool, feature: &'static str) -> Conformance {
    if holds { Open(feature) } else { Valid }
}

fn ipv4(text: &str) -> Conformance {
    let is_byte = |part: &str| part.bytes().all(|digit| digit.is_ascii_digit()) && part.parse::<u8>().is_ok();
    match text.parse::<Ipv4Addr>() {
        Ok(_) => Valid,
        Err(_) if text.split('.').count() == 4 && text.split('.').all(is_byte) => Open("a leading zero"),
        Err(_) => Invalid,
    }
}

fn ipv6(text: &str) -> Conformance {
    let (address, zone) = text
        .split_once('%')
        .map_or((text, None), |(address, zone)| (address, Some(zone)));
    valid_if(address.parse::<Ipv6Addr>().is_ok() && zone != Some("")).max(open_if(zone.is_some(), "a zone"))
}

/// RFC 1123 §2.1, with the letters and digits of any script.
fn hostname(text: &str) -> Conformance {
    const MAX_NAME: usize = 253;
    let name = text.strip_suffix('.').unwrap_or(text);
    let labels = name.split('.').map(label).max().unwrap_or(Invalid);
    // RFC 1035 allows 255 bytes, but counts two that the text does not show.
    let length = valid_if(name.chars().count() <= MAX_NAME + 2).max(open_if(name.len() > MAX_NAME, "its length"));
    labels.max(length).max(open_if(name != text, "a final dot"))
}

fn label(label: &str) -> Conformance {
    const MAX_LABEL: usize = 63;
    let character = |character: char| match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '-' => Valid,
        '_' => Open("an underscore"),
        _ if character.is_ascii() || character.is_whitespace() || character.is_control() => Invalid,
        _ => open_if(
            !character.is_alphanumeric() || character.is_uppercase(),
            "a character that IDNA may refuse or map",
        ),
    };
    let characters = label.chars().map(character).max().unwrap_or(Invalid);
    let form = valid_if(label.chars().count() <= MAX_LABEL && !label.starts_with('-') && !label.ends_with('-'));
    let may_outgrow = !label.is_ascii() && label.len() + "xn--".len() > MAX_LABEL;
    characters
        .max(form)
        .max(open_if(may_outgrow, "a label that may be too long as Punycode"))
}

/// RFC 5321 §4.1.2 `Mailbox`, with the characters of RFC 6531.
fn email(text: &str) -> Conformance {
    const MAX_LOCAL_PART: usize = 64;
    let Some((local, domain)) = text.rsplit_once('@') else {
        return Invalid;
    };
    let is_between = |text: &str, first, last| {
        text.len() > 1 && text.starts_with(first) && text.ends_with(last) && !text.contains(char::is_control)
    };
    let is_atom_text =
        |part: char| part.is_ascii_alphanumeric() || !part.is_ascii() || "!#$%&'*+-/=?^_`{|}~".contains(part);
    let user = if is_between(local, '"', '"') {
        Open("a quoted local part")
    } else {
        valid_if(
            local
                .split('.')
                .all(|atom| !atom.is_empty() && atom.chars().all(is_atom_text)),
        )
    };
    let host = if is_between(domain, '[', ']') {
        Open("an address in brackets")
    } else {
        hostname(domain)
    };
    user.max(host)
        .max(open_if(local.len() > MAX_LOCAL_PART, "a local part of over 64 bytes"))
}

/// A count of levels, and then `#` or an RFC 6901 pointer.
fn relative_json_pointer(text: &str) -> Conformance {
    fn after_count(text: &str) -> Option<&str> {
        let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let digits = text.len() - rest.len();
        (digits == 1 || (digits > 1 && !text.starts_with('0'))).then_some(rest)
    }
    let Some(rest) = after_count(text) else { return Invalid };
    let shifted = rest.strip_prefix(['+', '-']).and_then(after_count);
    let pointer = shifted.unwrap_or(rest);
    valid_if(pointer == "#" || json::tokens(pointer).is_some()).max(open_if(shifted.is_some(), "a shift of the index"))
}

fn regex(text: &str, steps: &mut usize) -> Conformance {
    match Validity::of(text, steps) {
        Validity::Always | Validity::MeantForUnicode => Valid,
        Validity::OnlyWithUnicodeFlag | Validity::OnlyWithoutUnicodeFlag => Open("syntax that depends on the u flag"),
        Validity::Never(_) => Invalid,
        Validity::TooLongToTell => Conformance::TooLongToTell,
    }
}

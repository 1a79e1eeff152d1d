//! The lexical forms: strings inside each, and strings just outside.

use super::chances;
use crate::dice::Dice;
use crate::node::Node;
use crate::values;

type Make = fn(&mut Dice<'_, '_>) -> Node;

#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) good: Make,
    pub(super) bad: Option<Malformed>,
}

/// How a form is broken: the fault's name, the requirement or ruling, and what to write.
pub(super) type Malformed = (&'static str, &'static str, Make);

const fn form(good: Make, name: &'static str, requirement: &'static str, bad: Make) -> Form {
    Form {
        good,
        bad: Some((name, requirement, bad)),
    }
}

const fn iri(good: Make) -> Form {
    form(good, "bad-iri", "cedar.iri", |dice| dice.pick(BAD_IRIS).into())
}

const fn ill_typed(good: Make, bad: Make) -> Form {
    form(good, "ill-typed", "cedar.ruling.ill-typed", bad)
}

const fn identifier(name: &'static str, requirement: &'static str) -> Form {
    form(
        |dice| dice.pick(KEYS).into(),
        name,
        requirement,
        |dice| dice.pick(BAD_KEYS).into(),
    )
}

#[rustfmt::skip]
pub(super) const FORMS: &[(&str, Form)] = &[
    ("Text", Form { good: |dice| values::text(dice).into(), bad: None }),
    ("Token", Form { good: |dice| dice.pick(TOKENS).into(), bad: None }),
    ("Boolean", Form { good: |dice| dice.one_in(chances::EITHER_WAY).into(), bad: None }),
    ("Count", form(|dice| Node::number(dice.pick(COUNTS)), "bad-count", "cedar.count",
        |dice| Node::number(dice.pick(&["-1", "0.5", "1.5", "-2147483649", "25e-1"])))),
    ("Iri", iri(|dice| dice.pick(IRIS).into())),
    ("OrcidIri", iri(|dice| dice.pick(ORCIDS).into())),
    ("RorIri", iri(|_| ROR.into())),
    ("DoiIri", iri(|dice| dice.pick(DOIS).into())),
    ("PubMedIri", iri(|_| PUB_MED.into())),
    ("RridIri", iri(|_| RRID.into())),
    ("Tag", form(|dice| dice.pick(TAGS).into(), "bad-language-tag", "cedar.language-tag",
        |dice| dice.pick(BAD_TAGS).into())),
    ("Key", identifier("bad-key", "cedar.key-syntax")),
    ("PromptKey", identifier("bad-prompt-key", "cedar.prompt-key-syntax")),
    ("Version", form(|dice| dice.pick(VERSIONS).into(), "bad-version", "cedar.semantic-version",
        |dice| dice.pick(BAD_VERSIONS).into())),
    ("Timestamp", form(date_time, "bad-timestamp", "cedar.timestamp", bad_timestamp)),
    ("Integer", form(|dice| dice.pick(INTEGERS).into(), "bad-integer", "cedar.integer-form",
        |dice| dice.pick(BAD_INTEGERS).into())),
    ("Decimal", ill_typed(|dice| dice.pick(DECIMALS).into(), |dice| dice.pick(BAD_REALS).into())),
    ("Float", ill_typed(|dice| dice.pick(FLOATS).into(), |dice| dice.pick(BAD_REALS).into())),
    ("Year", ill_typed(|dice| values::date(dice)[..4].into(), |dice| dice.pick(&["99", "٢٠٢٦", "2026\n"]).into())),
    ("YearMonth", ill_typed(|dice| values::date(dice)[..7].into(), |dice| dice.pick(&["2026-13", "2026-1"]).into())),
    ("Date", ill_typed(|dice| [values::date(dice), zone(dice)].concat().into(), |dice| values::bad_date(dice).into())),
    ("Time", ill_typed(|dice| [values::clock(dice), values::fraction(dice), zone(dice)].concat().into(),
        |dice| values::bad_clock(dice).into())),
    ("DateTime", ill_typed(date_time, |dice| values::bad_date_time(dice).into())),
];

#[rustfmt::skip]
pub(super) const IRIS: &[&str] = &[
    "urn:ex:x", "x:y", "https://example.org/a?b=c#d", "mailto:lab@example.org", "https://bücher.example/土壌",
    "HTTP://Example.ORG:80/a/../%7e", "ftp://ann@[2001:db8::7]:2121/", "a1+b-c.d:e", "https://example.org/😀#",
    "file:///srv/x", "https://example.org:99999",
];
#[rustfmt::skip]
const BAD_IRIS: &[&str] = &[
    "x", "", "/a/b", "//example.org/", "urn:ex:a b", " urn:ex:x", "urn:ex:x\n", "1x:y", "_:b", "urn:ex:<x>",
    "urn:ex:%z", "urn:ex:a#b#c", "urn:ex:{x}", "urn:ex:a\\b", "https://example.org:x/", "https://[1::2::3]/",
    "é:x", "urn:ex:\u{7F}", "urn:ex:\u{E000}", "urn:ex:a|b",
];

// Each of these matches the pattern that validation.md recommends for its authority.
pub(super) const ROR: &str = "https://ror.org/0abcdef23";
pub(super) const DOIS: &[&str] = &["https://doi.org/10.5555/a", "https://doi.org/10.5555/(B)1;2"];
pub(super) const PUB_MED: &str = "https://pubmed.ncbi.nlm.nih.gov/1234567";
pub(super) const RRID: &str = "https://identifiers.org/RRID:SCR_000001";
pub(super) const ORCIDS: &[&str] = &[
    "https://orcid.org/0000-0001-2345-6789",
    "https://orcid.org/0000-0002-1694-233X",
];

/// Registered, since a validator may consult the registry; and distinct in any case.
#[rustfmt::skip]
pub(super) const TAGS: &[&str] = &[
    "en", "fr", "und", "en-GB", "sr-Latn-RS", "es-419", "de-1996", "ZH-hant", "zh-yue", "de-u-co-phonebk",
    "en-x-a", "x-lab", "i-default",
];
#[rustfmt::skip]
const BAD_TAGS: &[&str] = &[
    "en_GB", "", "e", "en-", "-en", "en--GB", "en-abcdefghi", "419", "en-GB-US", "sr-RS-Latn", "en-u", "en-x", "*",
    "en\n", "e\u{17F}", "en GB",
];

pub(super) const KEYS: &[&str] = &["a", "b", "A", "c-", "d_9", "constructor", "toString", "kind", "length"];
const BAD_KEYS: &[&str] = &["1a", "", "_a", "-a", "a b", "a.b", "a/b~c", "aé", "a٣", "a^", "a\n"];
pub(super) const TOKENS: &[&str] = &[
    "a",
    "b",
    "A",
    "a ",
    "10",
    "2",
    "é",
    "😀",
    "__proto__",
    "constructor",
    "a/b~c",
];

const VERSIONS: &[&str] = &[
    "2.0.0",
    "2.0.0",
    "2.0.0",
    "0.0.0",
    "1.2.3-0.rc-1.0a",
    "1.0.0+007",
    "10.20.30-a+b",
    "18446744073709551616.0.0",
];
#[rustfmt::skip]
const BAD_VERSIONS: &[&str] = &[
    "1.0", "", "1.0.0.0", "v1.0.0", "01.0.0", "1.0.0-01", "1.0.0-", "1.0.0+", "1.0.0-a..b", "1.0.0-a_b", "1.0.0\n",
    "1.0.1٣", " 1.0.0",
];

// The next four are in strictly ascending order, so that comparing two indices compares the numbers.
pub(super) const COUNTS: &[u64] = &[0, 1, 2, 3, 9, 10, 256, 1 << 31, 1 << 32, (1 << 53) - 1];
#[rustfmt::skip]
pub(super) const INTEGERS: &[&str] = &[
    "-340282366920938463463374607431768211457", "-9223372036854775809", "-9007199254740993", "-9007199254740992",
    "-2147483649", "-10", "-9", "-1", "0", "1", "9", "10", "2147483648", "9007199254740992", "9007199254740993",
    "18446744073709551616",
];
#[rustfmt::skip]
pub(super) const DECIMALS: &[&str] = &[
    "-100.5", "-9.", "-.5", "0.0", "0.1", "0.10000000000000000001", "+0.25", ".3", "1.50", "009", "10",
    "9007199254740992.5", "9007199254740993",
];
/// Distinct in single precision too.
pub(super) const FLOATS: &[&str] = &[
    "-INF", "-1e30", "-10", "-9.5", "-0.0", "1E-20", "5e-1", "+1", "900", "1e3", "3.0E+30", "INF",
];

const BAD_INTEGERS: &[&str] = &[
    "07", "", "-", "+7", "-07", "00", "7.0", "7e2", "0x1F", "1_000", " 7", "7\n", "1٣", "NaN",
];
const BAD_REALS: &[&str] = &["1,5", "", ".", "Infinity", "nan", "1e", "0x1p3", "1\n", "٣"];

/// An offset, or nothing.
pub(super) fn zone(dice: &mut Dice<'_, '_>) -> &'static str {
    if dice.one_in(chances::NO_ZONE) {
        ""
    } else {
        values::offset(dice)
    }
}

fn date_time(dice: &mut Dice<'_, '_>) -> Node {
    [
        values::date(dice),
        "T",
        values::clock(dice),
        values::fraction(dice),
        zone(dice),
    ]
    .concat()
    .into()
}

fn bad_timestamp(dice: &mut Dice<'_, '_>) -> Node {
    if dice.one_in(chances::NEARLY_TIMESTAMP) {
        // RFC 3339 or ISO 8601 allows each of these.
        let time = dice.pick(&[
            "T10:30Z",
            "t10:30:00Z",
            "T10:30:00z",
            " 10:30:00Z",
            "T23:59:60Z",
            "T10:30:00+14:01",
        ]);
        ["2016-12-31", time].concat().into()
    } else {
        values::bad_date_time(dice).into()
    }
}

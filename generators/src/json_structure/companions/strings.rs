//! Strings under `minLength`, `pattern` and `format` (Validation §3.2).

use wirecheck_reference::Category::Lexical;

use super::constrained::{Constrained, Violation};
use crate::dice::Dice;
use crate::json_structure::primitives::JsonType;
use crate::node::Node;

type Texts = &'static [&'static str];

/// A pattern, texts that it matches, texts of which it matches no part, and texts of which it matches only a part.
///
/// Each means the same with the `u` flag and without, since the spec does not say which holds.
const PATTERNS: &[(&str, Texts, Texts, Texts)] = &[
    ("^[a-z]+$", &["a", "abc"], &["", "aBc", "abc\n", "1\nabc"], &[]),
    (r"^\d{2,3}$", &["12", "007"], &["1", "1234", "١٢"], &[]),
    (r"^\w+\W$", &["a_1-", "aé"], &["éé", "aa"], &[]),
    (r"^a\sb$", &["a b", "a\u{A0}b", "a\u{FEFF}b"], &["ab", "a\u{85}b"], &[]),
    ("^a.b$", &["a-b", "aéb"], &["a\nb", "a\rb", "a\u{2028}b"], &[]),
    ("^(?=.*[0-9])[a-z0-9]+(?<!x)$", &["a1", "1"], &["ab", "1x"], &[]),
    (r"^(a|b)-\1$", &["a-a", "b-b"], &["a-b"], &[]),
    ("[0-9]+", &["1", "123"], &["", "a"], &["a1", "1a", "1\n"]),
    ("a|ab", &["a", "ab"], &["b"], &["abc", "ba"]),
    ("^x+?", &["x", "xxx"], &["yx"], &["xy"]),
];

/// A format, texts that every usual grammar for it accepts, and texts that none does.
const FORMATS: &[(&str, Texts, Texts)] = &[
    (
        "ipv4",
        &["192.0.2.1", "0.0.0.0", "255.255.255.255"],
        &["192.0.2.256", "192.0.2", "1.2.3.4.5", "192.0.2.1\n", ""],
    ),
    (
        "ipv6",
        &["::1", "2001:DB8:0:0:0:0:0:1", "::ffff:192.0.2.1"],
        &["1::2::3", "1:2:3:4:5:6:7", "::12345", "::g"],
    ),
    (
        "email",
        &["ann@example.com", "a.b+c@mail.example.com"],
        &["ann", "@example.com", "ann@", "a b@example.com"],
    ),
    (
        "idn-email",
        &["ann@example.com", "änn@bücher.example"],
        &["änn", "änn@"],
    ),
    (
        "hostname",
        &["example.com", "a-1.b2.example"],
        &["-a.example", "a-.example", "a..example", "a b.example"],
    ),
    (
        "idn-hostname",
        &["example.com", "bücher.example"],
        &["bü cher.example", "ü..example"],
    ),
    (
        "iri",
        &["https://example.com/ä", "urn:example:a"],
        &["/ä", "https://example.com/a b"],
    ),
    (
        "iri-reference",
        &["../ä", "#ü", "https://example.com/"],
        &["a b", "ä\\b"],
    ),
    ("uri-template", &["/a/{b}", "/a{?b,c*}", "/a"], &["/a/{b", "/a/{b c}"]),
    (
        "relative-json-pointer",
        &["0", "1/a~1b", "2#"],
        &["/a", "01/a", "-1/a", ""],
    ),
    ("regex", &["a+", "^(a|[b-d])$"], &["(a", "[b-a]", "*a"]),
];

fn string() -> Constrained {
    Constrained::new("string", id!("string"), JsonType::String)
}

pub(super) fn min_length(dice: &mut Dice<'_, '_>) -> Constrained {
    let length = dice.between(1, 12);
    // The short text is ASCII, so that it is short in every unit of length.
    let short = dice.pick(&["x", " ", "\n"]).repeat(length - 1);
    string()
        .keyword("minLength", Node::number(length))
        .taking(["x", "é", " "].map(|letter| letter.repeat(length)))
        .refusing(Violation::new("below-min-length", id!("min-length"), Lexical, short))
}

pub(super) fn pattern(dice: &mut Dice<'_, '_>) -> Constrained {
    let (pattern, matched, unmatched, partly_matched) = dice.pick(PATTERNS);
    let constrained = string()
        .keyword("pattern", pattern)
        .taking(matched.iter().copied())
        .refusing(Violation::new(
            "unmatched-pattern",
            id!("pattern"),
            Lexical,
            dice.pick(unmatched),
        ));
    match dice.choose(partly_matched) {
        Some(&text) => constrained.refusing(Violation::new(
            "partly-matched-pattern",
            id!("pattern-whole"),
            Lexical,
            text,
        )),
        None => constrained,
    }
}

pub(super) fn format(dice: &mut Dice<'_, '_>) -> Constrained {
    let (format, inside, outside) = dice.pick(FORMATS);
    string()
        .keyword("format", format)
        .taking(inside.iter().copied())
        .refusing(Violation::new(
            "outside-format",
            id!("format"),
            Lexical,
            dice.pick(outside),
        ))
}

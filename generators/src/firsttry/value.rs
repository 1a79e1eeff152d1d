//! Values that are canonical by construction, and other spellings of their numbers.

use crate::dice::Dice;
use crate::node::Node;
use crate::values;

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "-7",
    "1200",
    "0.5",
    "-0.07",
    "2.675",
    "0.0001",
    "0.00003",
    "2147483648",
    "-4294967296",
    "1.2345678901234",
    "-1234567890123.4",
    "0.00012345678901234",
    "99999999999999",
    "100000000000000",
    "314159265358979",
    "-9007199254740991",
];

const LONG_INTEGERS: &[&str] = &["9007199254740993", "-9223372036854775809", "18446744073709551617"];

/// Floats of more than 14 digits, each with its nearest of 14.
pub(super) const ROUNDINGS: &[(&str, &str)] = &[
    ("0.30000000000000004", "0.3"),
    ("1.23456789012341", "1.2345678901234"),
    ("-0.6666666666666666", "-0.66666666666667"),
    ("9.999999999999996", "10"),
    ("0.000123456789012347", "0.00012345678901235"),
    ("1234567890123.46", "1234567890123.5"),
];

/// An object with any content, and with its keys in order at every depth.
pub(super) fn document(dice: &mut Dice<'_, '_>) -> Node {
    let mut root = Node::Object(Vec::new());
    dice.several(1, 5, |dice, _| {
        let key = if dice.one_in(AWKWARD_KEY) {
            dice.pick(AWKWARD_KEYS)
        } else {
            values::name(dice)
        };
        root.set(key, values::any(dice, 2));
    });
    each_number(&mut root, &mut |number| *number = dice.weighted(NUMBER_MAKERS)(dice));
    sort(&mut root);
    root
}

/// Makes a number in canonical form.
type NumberMaker = fn(&mut Dice<'_, '_>) -> String;

/// Long integers are rare, since they lower a case to the level `should`.
const NUMBER_MAKERS: &[(usize, NumberMaker)] = &[
    (28, |dice| dice.pick(NUMBERS).to_owned()),
    (11, float),
    (1, |dice| dice.pick(LONG_INTEGERS).to_owned()),
];

/// Up to 14 digits that neither start nor end with zero, and a point anywhere among them.
fn float(dice: &mut Dice<'_, '_>) -> String {
    let middle: String = (0..dice.between(0, 12))
        .map(|_| dice.between(0, 9).to_string())
        .collect();
    let mut digits = format!("{}{middle}{}", dice.between(1, 9), dice.between(1, 9));
    digits.insert(dice.between(1, digits.len() - 1), '.');
    digits
}

#[derive(Clone, Copy)]
enum NumberSpelling {
    Canonical,
    FinalZero,
    Exponent,
}

const NUMBER_SPELLINGS: &[(usize, NumberSpelling)] = &[
    (2, NumberSpelling::Canonical),
    (1, NumberSpelling::FinalZero),
    (1, NumberSpelling::Exponent),
];

/// Keys that an encoder may mistreat: JavaScript gives the first a meaning, and the others sort otherwise once escaped.
const AWKWARD_KEYS: &[&str] = &["toJSON", "\n", "\"", "1", "9"];
/// One key of the root in so many is one of those.
const AWKWARD_KEY: usize = 5;

fn each_node(node: &mut Node, change: &mut dyn FnMut(&mut Node)) {
    change(node);
    match node {
        Node::Array(elements) => elements.iter_mut().for_each(|element| each_node(element, change)),
        Node::Object(members) => members.iter_mut().for_each(|(_, value)| each_node(value, change)),
        _ => {}
    }
}

fn each_number(root: &mut Node, change: &mut dyn FnMut(&mut String)) {
    each_node(root, &mut |node| {
        if let Node::Number(text) = node {
            change(text);
        }
    });
}

/// Sorts by code point. No key here is from U+E000 to U+FFFF, so UTF-16 gives the same order.
pub(super) fn sort(root: &mut Node) {
    each_node(root, &mut |node| {
        if let Node::Object(members) = node {
            members.sort_by(|a, b| a.0.cmp(&b.0));
        }
    });
}

/// The same value, with its keys shuffled and some numbers spelled otherwise.
pub(super) fn respell(canonical: &Node, dice: &mut Dice<'_, '_>) -> Node {
    let mut loose = canonical.clone();
    each_node(&mut loose, &mut |node| match node {
        Node::Object(members) => dice.shuffle(members),
        // Written as a float, an integer of more than 14 digits could be rounded.
        Node::Number(text) if text.contains('.') || text.len() <= 14 => match dice.weighted(NUMBER_SPELLINGS) {
            NumberSpelling::FinalZero => *text = with_final_zero(text),
            NumberSpelling::Exponent => *text = with_exponent(text, dice),
            NumberSpelling::Canonical => {}
        },
        _ => {}
    });
    loose
}

pub(super) fn with_final_zero(plain: &str) -> String {
    format!("{plain}{}", if plain.contains('.') { "0" } else { ".0" })
}

/// A plain decimal as an integer and an exponent.
pub(super) fn with_exponent(plain: &str, dice: &mut Dice<'_, '_>) -> String {
    let (sign, magnitude) = plain.split_at(usize::from(plain.starts_with('-')));
    let (whole, fraction) = magnitude.split_once('.').unwrap_or((magnitude, ""));
    let digits = [whole, fraction].concat();
    let letter = dice.pick(&['e', 'E']);
    match digits.trim_matches('0') {
        "" => format!("0{letter}0"),
        significant => {
            let zeros = digits.len() - digits.trim_end_matches('0').len();
            format!("{sign}{significant}{letter}{:+}", zeros as i64 - fraction.len() as i64)
        }
    }
}

/// Whether a plain decimal is below 0.0001 or above 10^14, where an exponent is open.
pub(super) fn is_outside_range(plain: &str) -> bool {
    plain
        .parse()
        .is_ok_and(|value: f64| value != 0.0 && !(1e-4..=1e14).contains(&value.abs()))
}

pub(super) fn is_long_integer(node: &Node) -> bool {
    matches!(node, Node::Number(text) if LONG_INTEGERS.contains(&text.as_str()))
}

/// Whether a string or an object's keys have a character that may be spelled in more than one way.
pub(super) fn has_open_spelling(node: &Node) -> bool {
    let open = |text: &str| text.contains(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !" -.:_".contains(c));
    match node {
        Node::String(text) => open(text),
        Node::Object(members) => members.iter().any(|(key, _)| open(key)),
        _ => false,
    }
}

//! Values on which real libraries break, for any spec's generator. Each table starts with the plainest.

use crate::dice::Dice;
use crate::node::Node;

/// Pieces of text, each in NFC and still so beside any other.
const PIECES: &[&str] = &[
    "a", "Text", " ", "é", "ß", "İ", "日本", "😀", "𝒳", "q\u{307}", "٣", "\"", "\\", "/", "\n", "\t", "\0", "\u{7F}",
    "\u{2028}", "\u{FFFD}", "<b>&", "%41", "null", "0",
];

/// Member names that mean something to a host language or to JSON Pointer.
const NAMES: &[&str] = &[
    "a",
    "b",
    "key",
    "A",
    "__proto__",
    "constructor",
    "toString",
    "a/b~c",
    "~0",
    "",
    " ",
    "0",
    "10",
    "é",
    "😀",
    "a.b",
    "\0",
];

/// Numbers whose value survives a trip through a double.
const NUMBERS: &[&str] = &[
    "0",
    "1",
    "-1",
    "42",
    "0.5",
    "-2.25",
    "1.0",
    "1e2",
    "1E+2",
    "25e-2",
    "127",
    "128",
    "255",
    "256",
    "32768",
    "65536",
    "2147483647",
    "2147483648",
    "-2147483649",
    "4294967296",
    "9007199254740991",
    "-9007199254740991",
];

/// Numbers that a double changes or cannot hold.
const EXACTING_NUMBERS: &[&str] = &[
    "9007199254740993",
    "-9223372036854775809",
    "18446744073709551616",
    "340282366920938463463374607431768211456",
    "0.1000000000000000055511151231257827",
    "123456789012345678901234567890.5",
    "1e-400",
    "1e400",
];

/// Text in NFC that is not empty.
pub(crate) fn text(dice: &mut Dice<'_, '_>) -> String {
    dice.several(1, 4, |dice, _| dice.pick(PIECES)).concat()
}

/// A member name that starts with none of `#`, `$` and `@`.
pub(crate) fn name(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(NAMES)
}

/// A number that every reader holds exactly.
pub(crate) fn number(dice: &mut Dice<'_, '_>) -> Node {
    Node::number(dice.pick(NUMBERS))
}

/// A number that only an exact reader holds.
pub(crate) fn exacting_number(dice: &mut Dice<'_, '_>) -> Node {
    Node::number(dice.pick(EXACTING_NUMBERS))
}

/// Makes a value of one kind.
type Maker = fn(&mut Dice<'_, '_>) -> Node;

const SCALARS: &[(usize, Maker)] = &[
    (3, number),
    (1, |_| Node::Null),
    (1, |dice| dice.coin().into()),
    (2, |dice| text(dice).into()),
];

pub(crate) fn scalar(dice: &mut Dice<'_, '_>) -> Node {
    dice.weighted(SCALARS)(dice)
}

#[derive(Clone, Copy)]
enum Shape {
    Scalar,
    Array,
    Object,
    /// Up to 40 arrays, each in the last.
    Nest,
}

const SHAPES: &[(usize, Shape)] = &[
    (16, Shape::Scalar),
    (7, Shape::Array),
    (7, Shape::Object),
    (1, Shape::Nest),
];

/// Any value with no repeated name, at most `depth` containers deep; or, rarely, a nest of arrays.
pub(crate) fn any(dice: &mut Dice<'_, '_>, depth: usize) -> Node {
    match if depth == 0 {
        Shape::Scalar
    } else {
        dice.weighted(SHAPES)
    } {
        Shape::Scalar => scalar(dice),
        Shape::Array => Node::Array(dice.several(0, 4, |dice, _| any(dice, depth - 1))),
        Shape::Object => {
            let mut object = Node::Object(Vec::new());
            dice.several(0, 4, |dice, _| object.set(name(dice), any(dice, depth - 1)));
            object
        }
        Shape::Nest => (0..dice.between(8, 40)).fold(Node::Null, |inner, _| Node::array([inner])),
    }
}

/// An RFC 3339 `full-date`.
pub(crate) fn date(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&[
        "2026-01-15",
        "2024-02-29",
        "2000-02-29",
        "1999-12-31",
        "1969-07-20",
        "2038-01-19",
        "2023-04-30",
        "0001-01-01",
        "9999-12-30",
    ])
}

/// Nearly a `full-date`: wrong in RFC 3339 and in XML Schema alike.
pub(crate) fn bad_date(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&[
        "2026-13-01",
        "2023-02-29",
        "1900-02-29",
        "2026-04-31",
        "2026-00-10",
        "2026-01-00",
        "2026-1-05",
        "20260115",
        "26-01-15",
        "2026/01/15",
        "2026-W03-4",
        "٢٠٢٦-٠١-١٥",
        "２０２６-01-15",
    ])
}

/// `HH:MM:SS`, with no leap second.
pub(crate) fn clock(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&["10:30:00", "00:00:00", "23:59:59", "12:00:01"])
}

/// Nearly `HH:MM:SS`: wrong in RFC 3339 and in XML Schema alike.
pub(crate) fn bad_clock(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&[
        "25:00:00",
        "10:60:00",
        "10:30:61",
        "1:30:00",
        "103000",
        "10:30:00.",
        "10:30:00,5",
        "١٠:٣٠:٠٠",
    ])
}

/// A fraction of a second with its point, or nothing.
pub(crate) fn fraction(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&["", "", ".5", ".123", ".000001", ".123456789"])
}

/// A time zone offset that RFC 3339 and XML Schema both allow.
pub(crate) fn offset(dice: &mut Dice<'_, '_>) -> &'static str {
    dice.pick(&["Z", "Z", "+00:00", "-00:00", "+05:45", "-08:00", "+14:00"])
}

/// A `date-time` that RFC 3339 and XML Schema both allow.
pub(crate) fn date_time(dice: &mut Dice<'_, '_>) -> String {
    format!("{}T{}{}{}", date(dice), clock(dice), fraction(dice), offset(dice))
}

/// Nearly a `date-time`: wrong in RFC 3339 and in XML Schema alike.
pub(crate) fn bad_date_time(dice: &mut Dice<'_, '_>) -> String {
    match dice.below(5) {
        0 => format!("{}T{}Z", bad_date(dice), clock(dice)),
        1 => format!("{}T{}Z", date(dice), bad_clock(dice)),
        2 => format!(
            "{}T{}{}",
            date(dice),
            clock(dice),
            dice.pick(&["+0100", "+01", "+24:00", "+01:60", "UTC", "ZZ"])
        ),
        3 => date(dice).to_owned(),
        _ => date_time(dice) + "\n",
    }
}

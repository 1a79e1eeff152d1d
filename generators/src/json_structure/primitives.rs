//! The primitive types of §3.2.1 and §3.2.2, each with values on and just beyond its boundaries.
//!
//! No value here rests on an open point, in either edition.

use super::chances;
use crate::dice::Dice;
use crate::node::Node;
use crate::values;

/// The six types of JSON value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum JsonType {
    String,
    Number,
    Boolean,
    Null,
    Array,
    Object,
}

impl JsonType {
    pub(super) const ALL: [Self; 6] = [
        Self::String,
        Self::Number,
        Self::Boolean,
        Self::Null,
        Self::Array,
        Self::Object,
    ];
}

type Text = fn(&mut Dice<'_, '_>) -> String;

pub(super) struct Primitive {
    pub(super) name: &'static str,
    pub(super) requirement: &'static str,
    pub(super) kind: JsonType,
    range: Range,
}

enum Range {
    /// Every value of the kind.
    Whole,
    Signed(u32),
    Unsigned(u32),
    /// Values inside it, and values outside.
    Listed(&'static [&'static str], &'static [&'static str]),
    Grammar(Text, Text),
}

macro_rules! primitives {
    ($($name:literal $kind:ident $range:expr;)*) => {
        &[$(Primitive { name: $name, requirement: id!($name), kind: JsonType::$kind, range: $range }),*]
    };
}

/// `integer` is last, since only draft 04 has it.
pub(super) const PRIMITIVES: &[Primitive] = primitives! {
    "string" String Range::Whole;
    "number" Number Range::Whole;
    "boolean" Boolean Range::Whole;
    "null" Null Range::Whole;
    "binary" String Range::Whole;
    "int8" Number Range::Signed(8);
    "uint8" Number Range::Unsigned(8);
    "int16" Number Range::Signed(16);
    "uint16" Number Range::Unsigned(16);
    "int32" Number Range::Signed(32);
    "uint32" Number Range::Unsigned(32);
    "int64" String Range::Signed(64);
    "uint64" String Range::Unsigned(64);
    "int128" String Range::Signed(128);
    "uint128" String Range::Unsigned(128);
    "float8" Number Range::Listed(&["1", "0", "-1.5", "0.25", "224", "-2.24e2"], &["1e39", "-4e38"]);
    "float" Number Range::Listed(FLOATS, &["3.5e38", "-3.5e38", "1e39", "1.7e308"]);
    "double" Number Range::Listed(DOUBLES, &["1.8e308", "-1.8e308", "1e999", "1e99999999999999999999"]);
    "decimal" String Range::Listed(DECIMALS, BAD_DECIMALS);
    "date" String Range::Grammar(date, bad_date);
    "datetime" String Range::Grammar(date_time, values::bad_date_time);
    "time" String Range::Grammar(time, |dice| dice.pick(BAD_TIMES).to_owned());
    "duration" String Range::Grammar(duration, |dice| dice.pick(BAD_DURATIONS).to_owned());
    "uuid" String Range::Grammar(uuid, bad_uuid);
    "uri" String Range::Listed(URIS, BAD_URIS);
    "jsonpointer" String Range::Listed(POINTERS, &["a", "a/b", "/~", "/a~2", "/~/0", " /a"]);
    "integer" Number Range::Signed(32);
};

const FLOATS: &[&str] = &[
    "1",
    "0",
    "0.1",
    "-2.5E+3",
    "16777217",
    "3.4e38",
    "-3.4028234e38",
    "1.2e-38",
];
const DOUBLES: &[&str] = &[
    "1",
    "0.1",
    "3.5e38",
    "9007199254740993",
    "-1.7976931348623157e308",
    "2.3e-308",
    "18446744073709551616",
    "0.1000000000000000055511151231257827",
];
const DECIMALS: &[&str] = &[
    "1.5",
    "0.0",
    "-0.25",
    "10.10",
    "9007199254740993.1",
    "0.0000001",
    "-123456789012345678901234567.1234567",
];
const BAD_DECIMALS: &[&str] = &[
    "abc", "", ".5", "5.", "01.5", "+1.5", "1.5e3", "1,5", "NaN", "Infinity", "1.5\n", " 1.5", "١.٥", "1_0.5", "-.5",
];
const BAD_TIMES: &[&str] = &[
    "25:00:00Z",
    "10:60:00Z",
    "10:30:61Z",
    "9:30:00Z",
    "10:30:00.Z",
    "T10:30:00Z",
    "10:30:00 Z",
    "10:30:00+25:00",
    "10:30:00+01:60",
    "10:30:00Z\n",
    "١٠:٣٠:٠٠Z",
];
const BAD_DURATIONS: &[&str] = &[
    "1D", "", "P", "PT", "P1DT", "-P1D", "P-1D", "P1W2D", "P1WT1H", "P1D1Y", "P1H", "PT1D", "P1Y1D", "PT1H1S", "P1",
    "P1D\n", "P٣D",
];
const URIS: &[&str] = &[
    "https://example.com/a",
    "",
    "urn:example:a:b",
    "../a/b.txt",
    "#top",
    "?q=1",
    "//example.com",
    "mailto:ann@example.com",
    "https://ann:pw@example.com:99999/a;b/%C3%A9?x=/?#y",
    "https://[2001:db8::1]/",
    "x-1.a+b:",
    "./a:b",
];
const BAD_URIS: &[&str] = &[
    "a b",
    "https://example.com/é",
    "https://example.com/%4",
    "%zz",
    "a\\b",
    "#a#b",
    "1a:b",
    ":a",
    "https://example.com:8a/",
    "https://[2001:db8::1::2]/",
    "https://[example.com/",
    "/a[0]",
    "/{a}",
    "https://example.com/\n",
];
const POINTERS: &[&str] = &["/a", "", "/", "//", "/a/0/-", "/~0~1", "/~01", "/a b/é/%zz", "/\n"];

impl Primitive {
    /// A value of the type. That of `binary` depends on its keywords: see [`super::binary`].
    pub(super) fn value(&self, dice: &mut Dice<'_, '_>) -> Node {
        match (&self.range, self.kind) {
            (Range::Whole, JsonType::Number) => values::number(dice),
            (Range::Whole, JsonType::Boolean) => dice.coin().into(),
            (Range::Whole, JsonType::Null) => Node::Null,
            (Range::Whole, _) => if dice.one_in(chances::EMPTY_STRING) {
                String::new()
            } else {
                values::text(dice)
            }
            .into(),
            (&Range::Signed(bits), _) => {
                let (max, any) = (i128::MAX >> (128 - bits), wide(dice).cast_signed() >> (128 - bits));
                self.node(
                    dice.pick(&[1, 0, -1, max, -max - 1, max.min((1 << 53) + 1), any])
                        .to_string(),
                )
            }
            (&Range::Unsigned(bits), _) => {
                let (max, any) = (u128::MAX >> (128 - bits), wide(dice) >> (128 - bits));
                self.node(
                    dice.pick(&[1, 0, max, max / 2 + 1, max.min((1 << 53) + 1), any])
                        .to_string(),
                )
            }
            (Range::Listed(inside, _), _) => self.node(dice.pick(inside).to_owned()),
            (Range::Grammar(inside, _), _) => self.node(inside(dice)),
        }
    }

    /// A value of the right kind that is outside the range or grammar, if the type has one.
    pub(super) fn bad_value(&self, dice: &mut Dice<'_, '_>) -> Option<Node> {
        let (below, above) = match self.range {
            Range::Whole => return None,
            Range::Listed(_, outside) => return Some(self.node(dice.pick(outside).to_owned())),
            Range::Grammar(_, outside) => return Some(self.node(outside(dice))),
            Range::Signed(bits) => (
                format!("-{}", (1_u128 << (bits - 1)) + 1),
                (1_u128 << (bits - 1)).to_string(),
            ),
            Range::Unsigned(128) => ("-1".to_owned(), "340282366920938463463374607431768211456".to_owned()),
            Range::Unsigned(bits) => ("-1".to_owned(), (1_u128 << bits).to_string()),
        };
        let misspelled: &[&str] = match self.kind {
            JsonType::Number => &["1.5", "1.0", "1e-1", "1e10", "1.0e1", "18446744073709551617"],
            _ => &["", "-", "+1", "01", "-01", " 1", "1\n", "1_0", "0x1", "1e2", "1.0", "١"],
        };
        Some(self.node(match dice.below(4) {
            0 => above,
            1 => below,
            _ => dice.pick(misspelled).to_owned(),
        }))
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self.range, Range::Signed(_) | Range::Unsigned(_))
    }

    /// The least and the greatest value of an integer type. That of `uint128` is cut to what an `i128` holds.
    pub(super) fn integer_range(&self) -> Option<(i128, i128)> {
        match self.range {
            Range::Signed(bits) => Some((i128::MIN >> (128 - bits), i128::MAX >> (128 - bits))),
            Range::Unsigned(bits) => Some((0, i128::try_from(u128::MAX >> (128 - bits)).unwrap_or(i128::MAX))),
            _ => None,
        }
    }

    /// `text` as a JSON number or a JSON string, whichever the type is written as.
    pub(super) fn node(&self, text: String) -> Node {
        if self.kind == JsonType::Number {
            Node::Number(text)
        } else {
            Node::String(text)
        }
    }
}

fn wide(dice: &mut Dice<'_, '_>) -> u128 {
    u128::from(dice.bits()) * 0x9E37_79B9_7F4A_7C15
}

/// A year and month, with the number of its days.
fn month(dice: &mut Dice<'_, '_>) -> (String, usize) {
    let year = dice.pick(&[2026, 2024, 2000, 1900, 2100, 1600, 1969, 9998, 4]);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let month = if dice.one_in(chances::FEBRUARY) {
        2
    } else {
        dice.between(1, 12)
    };
    let days = [31, 28 + usize::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1];
    (format!("{year:04}-{month:02}"), days)
}

fn date(dice: &mut Dice<'_, '_>) -> String {
    let (month, days) = month(dice);
    format!("{month}-{:02}", dice.pick(&[15, 1, days, days]))
}

fn bad_date(dice: &mut Dice<'_, '_>) -> String {
    let (month, days) = month(dice);
    match dice.below(4) {
        0 => format!("{month}-{}", days + 1),
        1 => format!("{month}-01{}", dice.pick(&["\n", "Z", " ", "T00:00:00Z"])),
        _ => values::bad_date(dice).to_owned(),
    }
}

fn time(dice: &mut Dice<'_, '_>) -> String {
    let offset = if dice.one_in(chances::RARE_OFFSET) {
        dice.pick(&["z", "+23:59", "-19:01"])
    } else {
        values::offset(dice)
    };
    format!("{}{}{offset}", values::clock(dice), values::fraction(dice))
}

fn date_time(dice: &mut Dice<'_, '_>) -> String {
    format!(
        "{}{}{}",
        date(dice),
        if dice.one_in(chances::LOWER_CASE_T) { 't' } else { 'T' },
        time(dice)
    )
}

/// Each part is a run of neighbouring units.
fn duration(dice: &mut Dice<'_, '_>) -> String {
    let date = dice.pick(&["D", "", "Y", "M", "YM", "MD", "YMD", "W"]);
    let time = match date {
        "W" => "",
        "" => dice.pick(&["S", "H", "M", "HM", "MS", "HMS"]),
        _ => dice.pick(&["", "", "S", "H", "M", "HM", "MS", "HMS"]),
    };
    let mut part = |units: &str| -> String {
        units
            .chars()
            .map(|unit| format!("{}{unit}", dice.pick(&["1", "03", "101", "4294967297"])))
            .collect()
    };
    format!(
        "P{}{}{}",
        part(date),
        if time.is_empty() { "" } else { "T" },
        part(time)
    )
}

fn uuid(dice: &mut Dice<'_, '_>) -> String {
    let digits = format!("{:032x}", wide(dice));
    let text = [0..8, 8..12, 12..16, 16..20, 20..32]
        .map(|group| &digits[group])
        .join("-");
    if dice.one_in(chances::UPPER_CASE_UUID) {
        text.to_uppercase()
    } else {
        text
    }
}

fn bad_uuid(dice: &mut Dice<'_, '_>) -> String {
    let text = uuid(dice);
    match dice.below(5) {
        0 => text.replace('-', ""),
        1 => format!("{{{text}}}"),
        2 => format!("urn:uuid:{text}"),
        3 => text + dice.pick(&["\n", "0", " "]),
        _ => format!("{}{}", dice.pick(&["", "g", "٣", "+"]), &text[1..]),
    }
}

//! A FirstTry encoder that holds floats as doubles, as most would.

use std::cmp::Ordering;

use wirecheck_reference::json::{Kind, Member, Value};

use crate::sketch::{container, slips};

slips! {
    /// An object with a `toJSON` member is handed to `JSON.stringify`, which does not sort it.
    ToJsonIsNotSorted,
    /// Keys are sorted by their escaped text.
    SortsAfterEscaping,
    /// Keys are sorted once controls are escaped, but before characters beyond ASCII are.
    SortsAfterStringify,
    /// Whole `"key":value` texts are sorted, so the closing quote takes part.
    SortsMemberTexts,
    /// Sorted keys are put into a JavaScript object, which moves those like integers to the front.
    IntegerKeysFirst,
    /// `localeCompare`, in its habit of ignoring case.
    SortsWithoutCase,
    /// UTF-8 is compared as Java's signed bytes.
    SortsSignedBytes,
    /// Shorter keys come first, as in canonical CBOR.
    SortsByLength,
    /// The recursion does not enter arrays.
    NoSortingInArrays,
    /// An array of strings is sorted too.
    SortsStringArrays,
    /// Members are copied by assignment, which loses `__proto__`.
    LosesProto,
    /// Members whose value is falsy, other than null, are left out with the absent ones.
    DropsFalsyMembers,
    /// An empty object is written as `[]`, as PHP does.
    EmptyObjectAsArray,
    /// `7.0` stays a float.
    KeepsPointZero,
    /// The shortest digits that read back, of which there may be 17.
    ShortestDigits,
    /// `toFixed(14)`: 14 places, not 14 significant digits.
    FourteenPlaces,
    /// `%.14g` is used for integers too.
    RoundsIntegers,
    /// `toPrecision(14)`, whose final zeros stay.
    KeepsFinalZeros,
    /// Final zeros are stripped even where there is no point.
    StripsZerosOfIntegers,
    /// A float is read as binary32.
    FloatForDouble,
    /// Java's `Double.toString` has an exponent from 10^7 up.
    ExponentFromTenMillion,
    /// Java's `Double.toString` has an exponent below 0.001.
    ExponentBelowOneThousandth,
    /// A character beyond U+FFFF is one escape of five digits.
    NoSurrogatePairs,
    /// Only characters beyond U+00FF are escaped.
    LatinOneIsPlain,
    /// An escape's digits are not padded to four.
    UnpaddedHex,
    /// Only values are escaped.
    KeysAreNotEscaped,
    /// Escapes are put in upper case by a pattern that also matches after an escaped backslash.
    UpperCasesByPattern,
    /// White space is removed by replacing `", "` and `": "` in the finished text.
    StripsSpaceInStrings,
    /// The text is printed, with a newline.
    FinalNewline,
}

impl Slip {
    pub(super) fn encode(self, root: Value<'_>) -> String {
        let text = self.value(root, true);
        match self {
            Self::StripsSpaceInStrings => text.replace(", ", ",").replace(": ", ":"),
            Self::FinalNewline => text + "\n",
            Self::UpperCasesByPattern => {
                let mut bytes = text.clone().into_bytes();
                for (at, _) in text.match_indices("\\u") {
                    let digits = bytes.get_mut(at + 2..at + 6);
                    let digits = digits.filter(|digits| digits.iter().all(u8::is_ascii_hexdigit));
                    digits.unwrap_or_default().make_ascii_uppercase();
                }
                String::from_utf8(bytes).unwrap()
            }
            _ => text,
        }
    }

    fn value(self, value: Value<'_>, sorts: bool) -> String {
        match value.kind() {
            Kind::Object if self == Self::EmptyObjectAsArray && value.is_empty() => "[]".to_owned(),
            Kind::Object => self.object(value, sorts),
            Kind::Array => {
                let sorts = sorts && self != Self::NoSortingInArrays;
                let mut elements: Vec<_> = value.elements().map(|element| self.value(element, sorts)).collect();
                if self == Self::SortsStringArrays && value.elements().all(|element| element.kind() == Kind::String) {
                    elements.sort();
                }
                container(true, &elements)
            }
            Kind::String => self.string(&value.as_str().unwrap()),
            Kind::Number => self.number(value.text()),
            Kind::Boolean | Kind::Null => value.text().to_owned(),
        }
    }

    fn object(self, object: Value<'_>, sorts: bool) -> String {
        let sorts = sorts && !(self == Self::ToJsonIsNotSorted && object.get("toJSON").is_some());
        let is_lost = |member: &Member<'_>| match self {
            Self::LosesProto => member.name == "__proto__",
            Self::DropsFalsyMembers => matches!(member.value.text(), "false" | "0" | "\"\""),
            _ => false,
        };
        let mut members: Vec<_> = object.members().filter(|member| !is_lost(member)).collect();
        if sorts {
            members.sort_by(|a, b| self.order(&a.name, &b.name));
        }
        // A parser keeps one member of each name.
        members.dedup_by(|a, b| a.name == b.name);
        let write = |member: &Member<'_>| {
            let key = match self {
                Self::KeysAreNotEscaped => serde_json::to_string(&member.name).unwrap(),
                _ => self.string(&member.name),
            };
            format!("{key}:{}", self.value(member.value, sorts))
        };
        container(false, &members.iter().map(write).collect::<Vec<_>>())
    }

    fn order(self, a: &str, b: &str) -> Ordering {
        let stringify = |key| serde_json::to_string(key).unwrap();
        let unquoted = |text: String| text[1..text.len() - 1].to_owned();
        let index = |key: &str| key.parse().ok().filter(|index: &u32| index.to_string() == key);
        let first = match self {
            Self::SortsAfterEscaping => unquoted(self.string(a)).cmp(&unquoted(self.string(b))),
            Self::SortsAfterStringify => unquoted(stringify(a)).cmp(&unquoted(stringify(b))),
            Self::SortsMemberTexts => format!("{a}\":").cmp(&format!("{b}\":")),
            Self::IntegerKeysFirst => index(a).unwrap_or(u32::MAX).cmp(&index(b).unwrap_or(u32::MAX)),
            Self::SortsWithoutCase => a.to_lowercase().cmp(&b.to_lowercase()),
            Self::SortsSignedBytes => a.bytes().map(u8::cast_signed).cmp(b.bytes().map(u8::cast_signed)),
            Self::SortsByLength => a.len().cmp(&b.len()),
            _ => Ordering::Equal,
        };
        first.then(a.cmp(b))
    }

    fn string(self, text: &str) -> String {
        let escape = |character: char| match (self, u32::from(character)) {
            (_, ..0x80) | (Self::LatinOneIsPlain, ..0x100) => character.to_string(),
            (Self::NoSurrogatePairs, code) => format!("\\u{code:04X}"),
            (Self::UnpaddedHex, code @ ..0x1_0000) => format!("\\u{code:X}"),
            _ => {
                let mut units = [0; 2];
                let units = character.encode_utf16(&mut units).iter();
                units.map(|unit| format!("\\u{unit:04X}")).collect::<Vec<_>>().concat()
            }
        };
        serde_json::to_string(text).unwrap().chars().map(escape).collect()
    }

    fn number(self, text: &str) -> String {
        let is_integer = !text.contains(['.', 'e', 'E']);
        if is_integer && !matches!(self, Self::RoundsIntegers | Self::StripsZerosOfIntegers) {
            return text.to_owned();
        }
        let double = match self {
            Self::FloatForDouble => text.parse::<f32>().unwrap().to_string().parse().unwrap(),
            _ => text.parse::<f64>().unwrap(),
        };
        let rounded: f64 = format!("{double:.13e}").parse().unwrap();
        let has_fraction = rounded.fract() != 0.0;
        match self {
            Self::KeepsPointZero if !has_fraction => format!("{rounded}.0"),
            Self::ShortestDigits => double.to_string(),
            Self::FourteenPlaces => format!("{double:.14}").parse::<f64>().unwrap().to_string(),
            Self::KeepsFinalZeros if has_fraction => {
                let places = 13.0 - rounded.abs().log10().floor();
                format!("{rounded:.*}", places as usize)
            }
            Self::StripsZerosOfIntegers if double != 0.0 => text.trim_end_matches('0').to_owned(),
            Self::ExponentFromTenMillion if has_fraction && rounded.abs() >= 1e7 => format!("{rounded:E}"),
            Self::ExponentBelowOneThousandth if has_fraction && rounded.abs() < 1e-3 => format!("{rounded:E}"),
            _ => rounded.to_string(),
        }
    }
}

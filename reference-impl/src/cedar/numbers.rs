//! Counts (serialization.md §4.6 and §5.1), and the order of numeric values.

use std::cmp::Ordering;
use std::fmt;

use super::digits::is_natural;
use super::lexical::Form;
use crate::json::{Decimal, Value};
use crate::sink::Quoted;

/// The largest count that is written as a JSON number.
pub(super) const MAX_SAFE: u64 = (1 << 53) - 1;

const MAX_SHOWN_DIGITS: usize = 200;

/// A `NonNegativeInteger` of any size.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Natural {
    Safe(u64),
    Big(Decimal),
}

impl Natural {
    /// The count that `value` spells in any way: a string of digits, or a number with no fraction or sign.
    #[inline]
    pub(super) fn read(value: Value<'_>) -> Option<Self> {
        // Most counts are one digit.
        match value.text().as_bytes() {
            &[digit @ b'0'..=b'9'] => Some(Self::Safe((digit - b'0').into())),
            _ => Self::read_any(value),
        }
    }

    fn read_any(value: Value<'_>) -> Option<Self> {
        let string = value.as_str();
        let text = string
            .as_deref()
            .filter(|digits| is_natural(digits))
            .or(value.as_number())?;
        if let Ok(safe @ ..=MAX_SAFE) = text.parse() {
            return Some(Self::Safe(safe));
        }
        let exact = Decimal::parse(text).filter(|exact| exact.is_integer() && !exact.negative)?;
        Some(match exact.to_string().parse() {
            Ok(safe @ ..=MAX_SAFE) => Self::Safe(safe),
            _ => Self::Big(exact),
        })
    }

    /// Whether `value`, from which this was read, is a spelling that every decoder must accept.
    pub(super) fn is_plain_in(&self, value: Value<'_>) -> bool {
        is_natural(value.text()) || (matches!(self, Self::Big(_)) && value.as_number().is_none())
    }
}

impl From<usize> for Natural {
    fn from(count: usize) -> Self {
        Self::Safe(count as u64)
    }
}

/// Equal counts display alike. One of over 40 digits has an exponent.
impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Safe(count) => count.fmt(f),
            // Every error that shows a count would otherwise hold all its digits.
            Self::Big(count) if count.digits.len() > MAX_SHOWN_DIGITS => {
                write!(f, "0.{}…e{}", &count.digits[..MAX_SHOWN_DIGITS], count.exponent)
            }
            Self::Big(count) => count.fmt(f),
        }
    }
}

/// A numeric value, ordered as its datatype is. `NaN` is not ordered at all.
#[derive(Debug, PartialEq, PartialOrd)]
pub(super) enum Number {
    Exact(Decimal),
    Binary(f64),
}

impl Number {
    /// Reads a text that is well formed in `form`.
    pub(super) fn parse(text: &str, form: Form) -> Option<Self> {
        match form {
            Form::Float => text.parse::<f32>().ok().map(|single| Self::Binary(single.into())),
            Form::Double => text.parse().ok().map(Self::Binary),
            _ => Decimal::parse(text).map(Self::Exact),
        }
    }
}

/// A `minValue` or `maxValue`.
#[derive(Debug)]
pub(super) struct Bound {
    pub(super) number: Number,
    text: String,
}

impl Bound {
    pub(super) fn parse(text: &str, form: Form) -> Option<Self> {
        Some(Self {
            number: Number::parse(text, form)?,
            text: text.to_owned(),
        })
    }

    /// Whether `number` is on this bound or on its `side`.
    pub(super) fn admits(&self, number: &Number, side: Ordering) -> bool {
        number
            .partial_cmp(&self.number)
            .is_some_and(|order| order == side || order.is_eq())
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(self.text.as_str()).fmt(f)
    }
}

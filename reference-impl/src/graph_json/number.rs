//! Numbers, which are kept as written (§3.1) and compared as doubles (§1.2).

use crate::json::Decimal;

/// Doubles hold every integer up to this one.
const LAST_EXACT_INTEGER: u64 = 1 << 53;

/// A JSON number, with all its digits. `==` compares spellings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(pub(super) Box<str>);

impl Number {
    /// The shortest number that reads back as `double`, unless that is infinite or NaN.
    pub fn from_f64(double: f64) -> Option<Self> {
        double.is_finite().then(|| Self(format!("{double:?}").into()))
    }

    /// Its JSON text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The nearest double, which is infinite if the number is too large for one.
    pub fn to_f64(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }

    /// Whether it neither overflows nor underflows a double, and is not written as a big integer.
    pub(super) fn fits_double(&self) -> bool {
        let magnitude = self.0.trim_start_matches('-');
        if magnitude.bytes().all(|byte| byte.is_ascii_digit()) {
            return magnitude
                .parse()
                .is_ok_and(|integer: u64| integer <= LAST_EXACT_INTEGER);
        }
        let double = self.to_f64();
        double.is_finite() && (double != 0.0 || Decimal::parse(&self.0) == Some(Decimal::default()))
    }

    /// One spelling for all the numbers that round to one double. A number too large for that keeps its value.
    pub(super) fn normalised(&self) -> Self {
        let rounded = Self::from_f64(self.to_f64());
        Self(
            Decimal::parse(rounded.as_ref().unwrap_or(self).as_str())
                .unwrap_or_default()
                .to_string()
                .into(),
        )
    }
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self(integer.to_string().into())
    }
}

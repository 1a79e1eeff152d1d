//! Exact decimal numbers, for comparing without rounding.

use std::cmp::Ordering;
use std::fmt;

/// `±0.DIGITS × 10^exponent`, with no zero at either end of the digits, so that equal values are equal
/// structures. Zero has no digits and no sign.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Decimal {
    pub(crate) negative: bool,
    pub(crate) digits: String,
    /// Exact for written exponents of up to 38 digits. Longer ones saturate.
    pub(crate) exponent: i128,
}

impl Decimal {
    /// Reads `[+-] digits [. digits] [e [+-] digits]`, where one of the first two runs may be empty. This
    /// is wider than JSON's grammar, so that it serves XML Schema's too.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (negative, unsigned) = split_sign(text);
        let (mantissa, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (downward, power) = split_sign(power);
        let numeric = |run: &str| run.bytes().all(|byte| byte.is_ascii_digit());
        if ![whole, fraction, power].into_iter().all(numeric) || power.is_empty() || whole.len() + fraction.len() == 0 {
            return None;
        }
        let all = [whole, fraction].concat();
        let significant = all.trim_start_matches('0');
        if significant.is_empty() {
            return Some(Self::default());
        }
        let power = power.parse().unwrap_or(i128::MAX);
        let point = significant.len() as i128 - fraction.len() as i128;
        let exponent = point.saturating_add(if downward { -power } else { power });
        Some(Self {
            negative,
            digits: significant.trim_end_matches('0').to_owned(),
            exponent,
        })
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.exponent >= self.digits.len() as i128
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        fn magnitude(number: &Decimal) -> (bool, i128, &str) {
            (!number.digits.is_empty(), number.exponent, &number.digits)
        }
        match (self.negative, other.negative) {
            (false, false) => magnitude(self).cmp(&magnitude(other)),
            (true, true) => magnitude(other).cmp(&magnitude(self)),
            _ => other.negative.cmp(&self.negative),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A JSON number that is the same for equal values: plain when that is short, else with an exponent.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            negative,
            digits,
            exponent,
        } = self;
        let sign = if *negative { "-" } else { "" };
        match *exponent {
            _ if digits.is_empty() => f.write_str("0"),
            point @ 1..=40 => match digits.split_at_checked(point as usize) {
                Some((whole, fraction)) if !fraction.is_empty() => write!(f, "{sign}{whole}.{fraction}"),
                _ => write!(f, "{sign}{digits:0<width$}", width = point as usize),
            },
            point @ -10..=0 => write!(f, "{sign}0.{}{digits}", "0".repeat(point.unsigned_abs() as usize)),
            point => write!(f, "{sign}0.{digits}e{point}"),
        }
    }
}

/// Whether two JSON numbers have exactly the same value, however they are spelled.
#[doc(hidden)]
pub fn same_number(left: &str, right: &str) -> bool {
    Decimal::parse(left) == Decimal::parse(right)
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    fn number(text: &str) -> Decimal {
        Decimal::parse(text).unwrap()
    }

    #[test]
    fn orders_by_exact_value() {
        let ascending = [
            "-1e999",
            "-10",
            "-9.5",
            "-1e-999",
            "0",
            "1e-999",
            "0.1",
            "0.11",
            "9007199254740992",
            "9007199254740993",
            "1e999",
        ];
        assert!(ascending.map(number).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn equal_values_display_alike() {
        for (spellings, shown) in [
            (["100", "1e2", "+0100.00"], "100"),
            (["-0", "0e9", ".0"], "0"),
            (["-0.05", "-5E-2", "-.050"], "-0.05"),
            (["12.5", "125e-1", "0.125e+2"], "12.5"),
            (["1e99", "10e98", "0.1e100"], "0.1e100"),
        ] {
            assert_eq!(spellings.map(|text| number(text).to_string()), [shown; 3]);
        }
    }

    #[test]
    fn refuses_what_is_not_a_number() {
        for text in ["", ".", "-", "1e", "e1", "1.2.3", "--1", "1e+-1", "NaN", "١"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }
}

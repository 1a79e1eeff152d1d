//! The spelling of numbers (Number Representation). All arithmetic is on decimal digits, so it is exact.

use std::fmt;

use super::rules;
use crate::json::{Decimal, Value};
use crate::sink::{Quoted, Sink};
use crate::{Limit, Limits, Refusal};

const SIGNIFICANT_DIGITS: usize = 14;

/// A quick test that needs no arithmetic. If it fails, the number may still be canonical.
#[inline]
fn is_plainly_canonical(text: &str) -> bool {
    match text.bytes().rfind(|byte| matches!(byte, b'.' | b'e' | b'E')) {
        None => text != "-0",
        Some(b'.') => text.len() <= SIGNIFICANT_DIGITS + 1 && !text.ends_with('0'),
        Some(_) => false,
    }
}

pub(super) fn write(number: Value<'_>, limits: &Limits, out: &mut String, sink: &mut Sink<'_>) -> Result<(), Refusal> {
    if is_plainly_canonical(number.text()) {
        out.push_str(number.text());
        return Ok(());
    }
    let exact = Decimal::parse(number.text()).unwrap_or_default();
    let plain = Plain::new(&exact, limits)?;
    Refusal::above(Limit::Bytes, limits.max_bytes, out.len().saturating_add(plain.length()))?;
    if plain.0 != exact {
        let message = format_args!(
            "{} has more than 14 significant digits, and rounds to {plain}",
            Quoted(number)
        );
        sink.warn(rules::SIGNIFICANT_DIGITS, number, message);
    }
    plain.write(out);
    Ok(())
}

pub(super) fn check(number: Value<'_>, limits: &Limits, sink: &mut Sink<'_>) -> Result<(), Refusal> {
    let text = number.text();
    if is_plainly_canonical(text) {
        return Ok(());
    }
    let exact = Decimal::parse(text).unwrap_or_default();
    let (plain, quoted) = (Plain::new(&exact, limits)?, Quoted(number));
    let has_exponent = text.contains(['e', 'E']);
    let is_float = !exact.is_integer() || (has_exponent && text.contains('.'));
    let (rule, problem) = if text == "-0" {
        sink.warn(
            rules::NEGATIVE_ZERO,
            number,
            "-0 gives another hash than 0, which has no sign; write 0",
        );
        return Ok(());
    } else if is_float && exact.digits.len() > SIGNIFICANT_DIGITS {
        // A whole number is rounded here too. Its plain form would keep the very digits that the error is about.
        let rounded = Plain::within(round(&exact), limits)?;
        let exception = if exact.is_integer() {
            ", which only an integer with no point or exponent may have"
        } else {
            ""
        };
        let message = format_args!("{quoted} has more than 14 significant digits{exception}; write {rounded}");
        sink.error(rules::SIGNIFICANT_DIGITS, number, message);
        return Ok(());
    } else if has_exponent && may_have_exponent(&exact) {
        let message = format_args!("{quoted} gives another hash than its plain form; write {plain}");
        sink.warn(rules::EXPONENT_RANGE, number, message);
        return Ok(());
    } else if has_exponent {
        (
            rules::EXPONENT,
            "has an exponent, which is only for numbers below 0.0001 or above 10^14",
        )
    } else if exact.is_integer() {
        (rules::INTEGER_FORM, "is a whole number, which has no decimal point")
    } else if text.ends_with('0') {
        (rules::ONE_SPELLING, "has a fraction that ends in zero")
    } else {
        return Ok(());
    };
    sink.error(rule, number, format_args!("{quoted} {problem}; write {plain}"));
    Ok(())
}

/// Whether the magnitude is below 0.0001 or above 10^14. As a [`Decimal`], those bounds are 0.1e-3 and 0.1e15.
fn may_have_exponent(number: &Decimal) -> bool {
    number.exponent < -3 || (number.exponent, number.digits.as_str()) > (15, "1")
}

/// The numbers of 14 significant digits on either side of `number`, if it has more: the one nearer zero first.
pub(super) fn neighbours(number: &Decimal) -> Option<[Decimal; 2]> {
    let kept = number
        .digits
        .get(..SIGNIFICANT_DIGITS)
        .filter(|kept| kept.len() < number.digits.len())?;
    let inner: u64 = kept.parse().ok()?;
    Some([inner, inner + 1].map(|digits| {
        let digits = digits.to_string();
        let carry = i128::from(digits.len() > SIGNIFICANT_DIGITS);
        let digits = digits.trim_end_matches('0').to_owned();
        Decimal {
            negative: number.negative,
            digits,
            exponent: number.exponent.saturating_add(carry),
        }
    }))
}

/// Rounds to 14 significant digits, half to even (`firsttry.ruling.rounding`).
fn round(number: &Decimal) -> Decimal {
    let Some([inner, outer]) = neighbours(number) else {
        return number.clone();
    };
    let (kept, dropped) = number.digits.split_at(SIGNIFICANT_DIGITS);
    let odd = kept.ends_with(['1', '3', '5', '7', '9']);
    if dropped > "5" || (dropped == "5" && odd) {
        outer
    } else {
        inner
    }
}

/// A number's canonical form, known to be within the limit on length.
struct Plain(Decimal);

impl Plain {
    /// A float is rounded, and an integer keeps every digit (`firsttry.ruling.long-integers`).
    fn new(exact: &Decimal, limits: &Limits) -> Result<Self, Refusal> {
        Self::within(
            if exact.is_integer() {
                exact.clone()
            } else {
                round(exact)
            },
            limits,
        )
    }

    fn within(number: Decimal, limits: &Limits) -> Result<Self, Refusal> {
        let plain = Self(number);
        Refusal::above(Limit::NumberLength, limits.max_number_length, plain.length())?;
        Ok(plain)
    }

    /// The count of digits before the point, and of zeros between it and the first digit.
    fn places(&self) -> (usize, usize) {
        let places = usize::try_from(self.0.exponent.unsigned_abs()).unwrap_or(usize::MAX);
        if self.0.exponent > 0 { (places, 0) } else { (0, places) }
    }

    fn length(&self) -> usize {
        let (whole, zeros) = self.places();
        let fraction = self.0.digits.len().saturating_sub(whole);
        let marks = usize::from(self.0.negative) + usize::from(fraction > 0);
        whole.max(1).saturating_add(zeros).saturating_add(fraction + marks)
    }

    fn write(&self, out: &mut String) {
        let (whole, zeros) = self.places();
        let (head, fraction) = self.0.digits.split_at(whole.min(self.0.digits.len()));
        if self.0.negative {
            out.push('-');
        }
        out.push_str(head);
        out.extend(std::iter::repeat_n('0', whole.max(1) - head.len()));
        if !fraction.is_empty() {
            out.push('.');
            out.extend(std::iter::repeat_n('0', zeros));
            out.push_str(fraction);
        }
    }
}

/// For messages: a long number is described, not spelled out.
impl fmt::Display for Plain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.length() > 80 {
            return write!(f, "a plain decimal of {} characters", self.length());
        }
        let mut text = String::new();
        self.write(&mut text);
        f.write_str(&text)
    }
}

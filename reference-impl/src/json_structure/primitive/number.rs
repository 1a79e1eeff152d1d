//! The numeric types (§3.2.2.2 to §3.2.2.15). They are judged from their digits, before any rounding.

use super::{Annotations, Flaw, Form, Outcome, Primitive, Reason, accept_open, reject};
use crate::json::{Decimal, Kind};
use crate::sink::Rule;

/// The precision and scale of a `decimal` that states none.
const DEFAULT_PRECISION: usize = 34;
const DEFAULT_SCALE: usize = 7;

/// Every reading of `float8` reaches the first magnitude, and the range that the spec states is the second.
const FLOAT8_CERTAIN: f64 = 224.0;
const FLOAT8_STATED: f64 = 3400.0;

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// RFC 8259's `int`.
fn is_int(text: &str) -> bool {
    is_digits(text) && (text == "0" || !text.starts_with('0'))
}

fn split_minus(text: &str) -> (bool, &str) {
    text.strip_prefix('-').map_or((false, text), |rest| (true, rest))
}

/// Whether the magnitude that `text` spells is above `bound`, exactly. `rounded` is its nearest double.
fn exceeds(text: &str, rounded: f64, bound: f64) -> bool {
    rounded > bound || (rounded == bound && Decimal::parse(text) > Decimal::parse(&format!("{bound:.0}")))
}

/// Holds a number to `precision` and `scale`. Leading zeros are not significant.
pub(super) fn digits(text: &str, precision: Option<usize>, scale: Option<usize>) -> Outcome {
    let (precision, scale) = (precision.unwrap_or(usize::MAX), scale.unwrap_or(usize::MAX));
    if precision == usize::MAX && scale == usize::MAX {
        return Ok(());
    }
    let (significant, fractional) = if text.contains(['e', 'E']) {
        let number = Decimal::parse(text).unwrap_or_default();
        let length = number.digits.len() as i128;
        (length.max(number.exponent), length.saturating_sub(number.exponent))
    } else {
        let unsigned = split_minus(text).1;
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let significant = if whole == "0" {
            fraction.trim_start_matches('0').len()
        } else {
            unsigned.len() - usize::from(!fraction.is_empty())
        };
        (significant as i128, fraction.len() as i128)
    };
    let reason = match () {
        () if significant > precision as i128 => Reason::Digits("precision", precision),
        () if fractional > scale as i128 => Reason::Digits("scale", scale),
        () => return Ok(()),
    };
    Err(Flaw {
        rule: lexical!("ruling.precision-scale"),
        accepted: true,
        reason,
    })
}

impl Primitive {
    pub(super) fn integer(&self, text: &str, min: i128, max: u128) -> Outcome {
        let (negative, unsigned) = split_minus(text);
        let within = |magnitude: Option<u128>| match magnitude {
            Some(magnitude) if magnitude <= if negative { min.unsigned_abs() } else { max } => Ok(()),
            _ => Err(reject(Rule::lexical(self.id), Reason::Range(min, max))),
        };
        let quoted = self.base == Kind::String;
        if is_int(unsigned) {
            within(unsigned.parse().ok())?;
            return match (negative && min == 0, quoted) {
                (false, _) => Ok(()),
                (true, true) => Err(self.expected("digits with no sign")),
                (true, false) => accept_open(lexical!("ruling.integer-spelling"), "has a minus sign; write 0"),
            };
        }
        self.demand(
            !quoted,
            "ASCII digits with no leading zero, plus sign, point or exponent",
        )?;
        self.demand(!text.contains('.'), "an integer, with no decimal point")?;
        let number = Decimal::parse(unsigned).unwrap_or_default();
        self.demand(number.is_integer(), "a whole number")?;
        within(number.to_string().parse().ok())?;
        accept_open(
            lexical!("ruling.integer-spelling"),
            "has an exponent; write its digits out",
        )
    }

    pub(super) fn float(&self, text: &str) -> Outcome {
        let text = split_minus(text).1;
        // Up to 30 digits with no exponent are far from both ends of either binary range.
        if self.form != Form::Float8 && text.len() <= 30 && !text.bytes().any(|byte| matches!(byte, b'e' | b'E')) {
            return Ok(());
        }
        let double = text.parse().unwrap_or(f64::INFINITY);
        let (rounded, max, range) = match self.form {
            Form::Double => (double, f64::MAX, "a number in the range of binary64, about ±1.8e308"),
            _ => {
                let single = text.parse().unwrap_or(f32::INFINITY);
                (
                    single.into(),
                    f32::MAX.into(),
                    "a number in the range of binary32, about ±3.4e38",
                )
            }
        };
        if self.form == Form::Float8 {
            let (rule, range) = (lexical!("ruling.float8-range"), "a number in the range of about ±3400");
            self.demand(rounded.is_finite(), range)?;
            if exceeds(text, double, FLOAT8_STATED) {
                return Err(reject(rule, Reason::Expected(range)));
            }
            if exceeds(text, double, FLOAT8_CERTAIN) {
                return accept_open(rule, "is beyond ±224, where the range of an 8-bit float may end");
            }
        }
        self.demand(rounded.is_finite(), range)?;
        if exceeds(text, double, max) {
            return accept_open(lexical!("ruling.float-edges"), "is in range only after rounding");
        }
        if rounded == 0.0 && Decimal::parse(text).is_some_and(|number| !number.digits.is_empty()) {
            return accept_open(lexical!("ruling.float-edges"), "is so small that it rounds to zero");
        }
        Ok(())
    }

    pub(super) fn decimal(&self, text: &str, annotations: &Annotations) -> Outcome {
        let unsigned = split_minus(text).1;
        let (whole, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
        if is_int(whole) && rest.is_empty() {
            return accept_open(lexical!("ruling.decimal-fraction"), "has no fraction; add .0");
        }
        let formed = is_int(whole) && rest.strip_prefix('.').is_some_and(is_digits);
        self.demand(
            formed,
            "digits, a point and digits, such as \"-0.75\", with no leading zero or exponent",
        )?;
        let precision = annotations.precision.unwrap_or(DEFAULT_PRECISION);
        let scale = annotations.scale.unwrap_or(DEFAULT_SCALE);
        // A text this short has too few digits to pass either limit, so they need not be counted.
        if unsigned.len() <= precision && rest.len() <= scale {
            return Ok(());
        }
        digits(text, Some(precision), Some(scale))
    }
}

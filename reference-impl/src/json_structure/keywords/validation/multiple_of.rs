//! `multipleOf` (§3.1.5), which is exact for numbers of any size.

use num_bigint::BigUint;

use crate::json::{Decimal, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};

use super::NUMBERS;
use super::operand::{Arithmetic, Operand};

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("multipleOf", NUMBERS, compile)];

/// So many digits always fit a `u64`.
const CHUNK: usize = 18;

#[derive(Debug)]
struct MultipleOf {
    operand: Operand,
    /// The operand's significant digits, as a whole number.
    divisor: BigUint,
}

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let operand = Operand::compile(compiler, keywords.class, member, id!("multiple-of-value"))?;
    if operand.exact <= Decimal::default() {
        compiler.sink.error(
            lexical!("multiple-of-value"),
            member.value,
            format_args!("multipleOf must be above zero, found {}", operand.shown),
        );
        return None;
    }
    compiler.take_steps((operand.exact.digits.len() / CHUNK).pow(2));
    let digits = Some(&operand.exact.digits).filter(|_| compiler.refusal.is_none())?;
    Some(Box::new(MultipleOf {
        divisor: digits.parse().ok()?,
        operand,
    }))
}

/// The power of ten that the last significant digit stands for.
fn last_place(number: &Decimal) -> i128 {
    number.exponent.saturating_sub(number.digits.len() as i128)
}

impl MultipleOf {
    fn divides(&self, validator: &mut Validator<'_, '_, '_>, number: &Decimal) -> bool {
        let length = self.operand.exact.digits.len();
        // The digits of a number do not end in zero, so a multiple has no digit below the last of the divisor.
        let shift = last_place(number).saturating_sub(last_place(&self.operand.exact));
        if number.digits.is_empty() || shift < 0 {
            return number.digits.is_empty();
        }
        // Zeros only bring factors of 2 and 5, and the divisor has fewer of those than four for each digit.
        let zeros = shift.min(4 * length as i128) as usize;
        validator.take_steps((1 + (number.digits.len() + zeros) / CHUNK) * (2 + length / CHUNK));
        if validator.refusal.is_some() {
            return true;
        }
        let digits = number
            .digits
            .bytes()
            .map(|digit| u64::from(digit - b'0'))
            .chain(std::iter::repeat_n(0, zeros));
        if let Some(divisor) = u64::try_from(&self.divisor).ok().filter(|_| length <= CHUNK) {
            return digits.fold(0, |rest, digit| (rest * 10 + digit) % divisor) == 0;
        }
        let (mut digits, mut rest) = (digits.peekable(), BigUint::ZERO);
        while digits.peek().is_some() {
            let (scale, chunk) = digits
                .by_ref()
                .take(CHUNK)
                .fold((1_u64, 0), |(scale, chunk), digit| (scale * 10, chunk * 10 + digit));
            rest = (rest * scale + chunk) % &self.divisor;
        }
        rest == BigUint::ZERO
    }
}

impl Constraint for MultipleOf {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, Instance { value, .. }: Instance<'_, 'd>) -> Fit {
        let Operand {
            double: divisor,
            single,
            arithmetic,
            ref shown,
            ..
        } = self.operand;
        let Some((text, double)) = self.operand.read(validator, value) else {
            return Fit::Yes;
        };
        let holds = self.divides(validator, &Decimal::parse(&text).unwrap_or_default());
        // Programs take the remainder, or ask whether the quotient is whole.
        let in_doubles = || [double % divisor == 0.0, (double / divisor).fract() == 0.0].contains(&!holds);
        let in_singles = || {
            text.parse()
                .is_ok_and(|number: f32| [number % single == 0.0, (number / single).fract() == 0.0].contains(&!holds))
        };
        let rounding_differs = match arithmetic {
            Arithmetic::Exact => false,
            Arithmetic::Double => in_doubles(),
            Arithmetic::Single => in_doubles() || in_singles(),
        };
        validator.judge_number(
            holds,
            rounding_differs,
            lexical!("multiple-of"),
            value,
            format_args!("a multiple of {shown} (multipleOf)"),
        )
    }
}

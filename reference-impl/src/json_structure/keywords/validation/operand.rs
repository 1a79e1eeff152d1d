//! The number in a bound or in `multipleOf` (§3.1), which is written as a value of its type is.

use std::borrow::Cow;
use std::fmt::Display;

use crate::json::{Decimal, Kind, Member, Value};
use crate::json_structure::compiler::{Class, Compiler};
use crate::json_structure::is_ruling;
use crate::json_structure::primitive::{Annotations, Form, Primitive};
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};
use crate::{Limit, Refusal};

/// How a type's numbers are held by a program that does not keep their digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Arithmetic {
    /// An integer or a decimal, which no program may round.
    Exact,
    Double,
    Single,
}

#[derive(Debug)]
pub(super) struct Operand {
    pub(super) exact: Decimal,
    pub(super) double: f64,
    pub(super) single: f32,
    pub(super) arithmetic: Arithmetic,
    /// Whether the type is written as a number or as a string.
    kind: Kind,
    /// For messages.
    pub(super) shown: String,
}

impl Operand {
    /// Checks the value of a keyword against the type that it stands in, as `requirement` demands.
    pub(super) fn compile<'d>(
        compiler: &mut Compiler<'d, '_, '_>,
        class: Class,
        member: &Member<'d>,
        requirement: &'static str,
    ) -> Option<Self> {
        let (name, value) = (&member.name, member.value);
        let text = value.as_str().unwrap_or(value.text().into());
        compiler.refuse_if(Refusal::above(
            Limit::NumberLength,
            compiler.options.limits.max_number_length,
            text.len(),
        ));
        let arithmetic = match class {
            Class::Primitive(primitive) => {
                is_in_type(compiler, primitive, member, &text, requirement).then_some(())?;
                match primitive.form {
                    Form::Number | Form::Double => Arithmetic::Double,
                    Form::Float | Form::Float8 => Arithmetic::Single,
                    _ => Arithmetic::Exact,
                }
            }
            _ if value.kind() == Kind::String => Arithmetic::Exact,
            _ => Arithmetic::Double,
        };
        let Some(exact) = Decimal::parse(&text) else {
            let rule = if value.kind() == Kind::String {
                Rule::lexical(requirement)
            } else {
                Rule::shape(requirement)
            };
            compiler.sink.error(
                rule,
                value,
                format_args!("{name} must be a number, found {}", Quoted(value)),
            );
            return None;
        };
        Some(Self {
            exact,
            double: text.parse().ok()?,
            single: text.parse().ok()?,
            arithmetic,
            kind: value.kind(),
            shown: Quoted(value).to_string(),
        })
    }

    /// The text of `value` and its nearest double, if it is a number that is written as this one is.
    pub(super) fn read<'d>(
        &self,
        validator: &mut Validator<'_, 'd, '_>,
        value: Value<'d>,
    ) -> Option<(Cow<'d, str>, f64)> {
        let text = match self.kind {
            Kind::String => validator
                .text(value)
                .filter(|text| text.ends_with(|last: char| last.is_ascii_digit()))?,
            _ => value.as_number()?.into(),
        };
        validator.take_steps(text.len() / 4);
        let double = text.parse().ok()?;
        Some((text, double))
    }
}

fn is_in_type<'d>(
    compiler: &mut Compiler<'d, '_, '_>,
    primitive: &Primitive,
    Member { name, value, .. }: &Member<'d>,
    text: &str,
    requirement: &'static str,
) -> bool {
    let (annotations, dialect) = (Annotations::default(), compiler.model.dialect);
    let is_integer_type = matches!(primitive.form, Form::Int(_) | Form::Uint(_));
    let Err(flaw) = primitive.check(*value, &annotations, dialect) else {
        return true;
    };
    let is_respelled =
        is_integer_type && value.kind() == primitive.base && (flaw.accepted || text.contains(['.', 'e', 'E']));
    let plain = Decimal::parse(text)
        .filter(|number| is_respelled && number.is_integer())
        .map(|number| number.to_string());
    if let Some(plain) = plain.filter(|plain| primitive.check_text(plain, &annotations, dialect).is_ok()) {
        compiler.sink.warn(
            lexical!("ruling.bound-spelling"),
            *value,
            format_args!("{name} is {}, in an integer type; write {plain}", Quoted(*value)),
        );
        return true;
    }
    let message = format!("in {name}, {}", flaw.message(primitive, *value));
    match flaw.rule {
        // The example of §3.1.5 has a decimal with no fraction, and a bound is not held to the scale of a value.
        _ if flaw.accepted && primitive.form == Form::Decimal => {}
        rule if flaw.accepted => compiler.sink.warn(rule, *value, message),
        rule if is_ruling(rule) => compiler.sink.error(rule, *value, message),
        rule => compiler.sink.error(
            Rule {
                id: requirement,
                ..rule
            },
            *value,
            message,
        ),
    }
    flaw.accepted
}

impl<'d> Validator<'_, 'd, '_> {
    /// Reports on a keyword that `holds` of the digits as written. If `rounding_differs`, binary floating point gives
    /// the other answer, and the point is open.
    pub(crate) fn judge_number(
        &mut self,
        holds: bool,
        rounding_differs: bool,
        rule: Rule,
        value: Value<'d>,
        demand: impl Display,
    ) -> Fit {
        let (ruling, shown) = (lexical!("ruling.float-arithmetic"), Quoted(value));
        match (holds, rounding_differs) {
            (true, false) => Fit::Yes,
            (true, true) => self.advise_open(
                ruling,
                value,
                format_args!("{shown} is {demand} as written, but not in binary floating point; type decimal is exact"),
            ),
            (false, true) => self.reject(
                ruling,
                value,
                format_args!("{shown} is not {demand}, except in binary floating point"),
            ),
            (false, false) => self.reject(rule, value, format_args!("{shown} is not {demand}")),
        }
    }
}

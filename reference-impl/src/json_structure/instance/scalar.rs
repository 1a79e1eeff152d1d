//! Values of primitive types, with their `const`, `enum` and `maxLength`.

use super::{Fit, Mode, Validator};
use crate::json::{Decimal, Kind, Value};
use crate::json_structure::cbor::{self, EXTRAS};
use crate::json_structure::equality::comparable;
use crate::json_structure::model::{Facets, Literals, TypeId};
use crate::json_structure::primitive::{Annotations, BASE64, Form, Primitive};
use crate::sink::{Quoted, Rule};

const MAX_LENGTH: Rule = structural!("ruling.max-length");

impl<'d> Validator<'_, 'd, '_> {
    #[inline]
    pub(super) fn scalar(
        &mut self,
        value: Value<'d>,
        primitive: &Primitive,
        annotations: &Annotations,
        facets: Option<&Facets>,
    ) -> Fit {
        if self.byte_strings.is_cbor()
            && let Some(fit) = self.cbor_scalar(value, primitive, annotations, facets)
        {
            return fit;
        }
        let fit = match primitive.check(value, annotations, self.model.dialect) {
            Ok(()) => Fit::Yes,
            Err(flaw) if flaw.tolerated => self.tolerate(flaw.rule, value, flaw.message(primitive, value)),
            Err(flaw) => return self.fault(flaw.rule, value, flaw.message(primitive, value)),
        };
        facets.map_or(fit, |facets| fit.max(self.facets(value, &comparable(value), facets)))
    }

    /// The fit of `value`, where CBOR differs from JSON (§5).
    fn cbor_scalar(
        &mut self,
        value: Value<'d>,
        primitive: &Primitive,
        annotations: &Annotations,
        facets: Option<&Facets>,
    ) -> Option<Fit> {
        let (name, rule) = (primitive.name, shape!("cbor-binary"));
        Some(match (primitive.form, self.byte_strings.contains(value)) {
            (Form::Binary, true) => {
                let encoding = annotations.encoding.unwrap_or(BASE64);
                if let (Mode::Report, Some(encodings)) = (&self.mode, &mut self.encodings) {
                    encodings.insert(value.index(), encoding);
                }
                facets.map_or(Fit::Yes, |facets| {
                    self.facets(value, &encoding.codec.encode(&cbor::bytes_of(value)), facets)
                })
            }
            (Form::Binary, false) => self.fault(
                rule,
                value,
                format_args!(
                    "expected binary, which in CBOR is a byte string, found {}",
                    Quoted(value)
                ),
            ),
            (_, true) => self.fault(
                rule,
                value,
                format_args!("expected {name}, found a byte string, which only binary takes"),
            ),
            (Form::Int(_) | Form::Uint(_), false) if primitive.base == Kind::Number => {
                let float = value.as_number().filter(|text| text.contains(['.', 'e']))?;
                Decimal::parse(float).filter(Decimal::is_integer)?;
                self.fault(
                    EXTRAS,
                    value,
                    format_args!("expected {name}, found the float {float}; write a CBOR integer"),
                )
            }
            _ => return None,
        })
    }

    pub(super) fn narrowed(&mut self, value: Value<'d>, inner: TypeId, facets: &Facets) -> Fit {
        let fit = self.check(value, inner);
        if fit >= Fit::OpenNo {
            return fit;
        }
        fit.max(self.under(id!("ruling.keyword-on-reference"), |this| {
            this.facets(value, &comparable(value), facets)
        }))
    }

    /// `text` is `value` in its [`comparable`] form.
    fn facets(&mut self, value: Value<'d>, text: &str, facets: &Facets) -> Fit {
        let mut fit = Fit::Yes;
        if let Some(constant) = &facets.constant {
            fit = self.literal(value, text, constant, structural!("const-match"), "the const");
        }
        if let Some(values) = facets.enumeration.as_ref().filter(|_| fit < Fit::OpenNo) {
            fit = fit.max(self.literal(value, text, values, structural!("enum-match"), "in the enum"));
        }
        match facets.max_length {
            Some(max) if fit < Fit::OpenNo && value.kind() == Kind::String && text.len() > max => {
                fit.max(self.too_long(value, text, max))
            }
            _ => fit,
        }
    }

    fn literal(&mut self, value: Value<'d>, text: &str, literals: &Literals, rule: Rule, what: &str) -> Fit {
        let (shown, listing, is_string) = (Quoted(value), &literals.listing, value.kind() == Kind::String);
        if !(if is_string { &literals.strings } else { &literals.others }).contains(text) {
            return self.fault(rule, value, format_args!("{shown} is not {what}: expected {listing}"));
        }
        if !is_string && !literals.spellings.contains(value.text()) {
            let rule = structural!("ruling.equality");
            return self.tolerate(
                rule,
                value,
                format_args!("{shown} is {what} by value, but spelled otherwise: {listing}"),
            );
        }
        Fit::Yes
    }

    fn too_long(&mut self, value: Value<'d>, text: &str, max: usize) -> Fit {
        let (shown, characters, bytes) = (Quoted(value), text.chars().count(), text.len());
        if characters > max {
            return self.fault(
                MAX_LENGTH,
                value,
                format_args!("{shown} has {characters} characters, above maxLength {max}"),
            );
        }
        if matches!(self.mode, Mode::Report) {
            let message =
                format_args!("{shown} is within maxLength {max} in code points, but takes {bytes} bytes of UTF-8");
            self.sink.advise(MAX_LENGTH, value, message);
        }
        Fit::OpenYes
    }
}

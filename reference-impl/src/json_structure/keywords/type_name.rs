//! `type` with the name of a type, and the check of a primitive value (§3.2.1, §3.2.2, §3.4).

use crate::json::{Decimal, Kind, Value};
use crate::json_structure::Edition;
use crate::json_structure::cbor::{self, EXTRAS};
use crate::json_structure::compiler::{COMPOUNDS, Class, Compiler, Keyword, Placement};
use crate::json_structure::equality::steps_to_read;
use crate::json_structure::model::Facets;
use crate::json_structure::primitive::{Annotations, BASE64, Form, Primitive};
use crate::json_structure::validator::{Fit, Mode, Validator};
use crate::sink::Quoted;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core("type", Placement::Anywhere)];

const OWN_TYPE: &str = r##"a type of your own is written {"$ref": "#/definitions/…"}"##;
const BYTES_PARSED_IN_A_STEP: usize = 4;

/// What other languages call some of the types.
const FAMILIAR_NAMES: [(&str, &str); 10] = [
    ("bool", "boolean"),
    ("bytes", "binary"),
    ("dict", "map"),
    ("float32", "float"),
    ("float64", "double"),
    ("int", "int32"),
    ("list", "array"),
    ("long", "int64"),
    ("str", "string"),
    ("timestamp", "datetime"),
];

impl<'d> Compiler<'d, '_, '_> {
    /// What the value of `type` makes its schema.
    pub(crate) fn class(&mut self, declared: Value<'d>) -> Class {
        match declared.kind() {
            Kind::String => self.type_name(declared),
            Kind::Array => Class::Union,
            Kind::Object if declared.get("$ref").is_some() => Class::Reference,
            Kind::Object => {
                self.sink.error(
                    shape!("ref-object"),
                    declared,
                    "missing $ref: an object in type is a reference",
                );
                Class::Unknown
            }
            _ => {
                let message = format!(
                    "type must be a string, a reference or a union, found {}",
                    Quoted(declared)
                );
                self.sink.error(shape!("type-value"), declared, message);
                Class::Unknown
            }
        }
    }

    pub(crate) fn type_name(&mut self, value: Value<'d>) -> Class {
        let name = value.as_str().unwrap_or_default();
        let find = |name: &str, dialect| {
            let compound = COMPOUNDS
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, class)| *class);
            Primitive::named(name, dialect).map(Class::Primitive).or(compound)
        };
        find(&name, self.model.dialect).unwrap_or_else(|| {
            let known = Primitive::names(self.model.dialect).chain(COMPOUNDS.iter().map(|(name, _)| *name));
            let familiar = FAMILIAR_NAMES
                .iter()
                .find(|(other, _)| *other == name)
                .map(|(_, ours)| *ours);
            let near = familiar.or_else(|| crate::suggest::nearest(&name, known));
            let hint = match near {
                _ if find(&name, Edition::Draft04.dialect()).is_some() => {
                    "only draft 04 has it, as an alias of int32".to_owned()
                }
                Some(near) if near.eq_ignore_ascii_case(&name) => {
                    format!("type names are lower case; did you mean {}?", Quoted(near))
                }
                Some(near) => format!("{OWN_TYPE}; did you mean {}?", Quoted(near)),
                None => OWN_TYPE.to_owned(),
            };
            self.sink.error(
                lexical!("type-value"),
                value,
                format_args!("unknown type {}; {hint}", Quoted(value)),
            );
            Class::Unknown
        })
    }
}

impl<'d> Validator<'_, 'd, '_> {
    #[inline]
    pub(crate) fn scalar(
        &mut self,
        value: Value<'d>,
        primitive: &Primitive,
        annotations: &Annotations,
        facets: Option<&Facets>,
    ) -> Fit {
        if !matches!(self.mode, Mode::Report) && !primitive.needs_only_its_kind() {
            self.take_steps(steps_to_read(value) + value.span().len() / BYTES_PARSED_IN_A_STEP);
        }
        if self.byte_strings.is_cbor()
            && let Some(fit) = self.cbor_scalar(value, primitive, annotations, facets)
        {
            return fit;
        }
        let fit = match primitive.check(value, annotations, self.model.dialect) {
            Ok(()) => Fit::Yes,
            Err(flaw) if flaw.accepted => self.accept_open(flaw.rule, value, flaw.message(primitive, value)),
            Err(flaw) => return self.reject(flaw.rule, value, flaw.message(primitive, value)),
        };
        facets.map_or(fit, |facets| fit.max(self.facets_of(value, facets)))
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
            (Form::Binary, false) => self.reject(
                rule,
                value,
                format_args!(
                    "expected binary, which in CBOR is a byte string, found {}",
                    Quoted(value)
                ),
            ),
            (_, true) => self.reject(
                rule,
                value,
                format_args!("expected {name}, found a byte string, which only binary takes"),
            ),
            (Form::Int(_) | Form::Uint(_), false) if primitive.base == Kind::Number => {
                let float = value.as_number().filter(|text| text.contains(['.', 'e']))?;
                Decimal::parse(float).filter(Decimal::is_integer)?;
                self.reject(
                    EXTRAS,
                    value,
                    format_args!("expected {name}, found the float {float}; write a CBOR integer"),
                )
            }
            _ => return None,
        })
    }
}

//! `format` (§3.2.3).

use crate::json::Member;
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::primitive::Primitive;
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};
use crate::sink::Quoted;
use crate::suggest::DidYouMean;

use super::STRINGS;
use super::formats::{Conformance, FORMATS, Format};

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("format", STRINGS, compile).reserved()];

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, _: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let name = compiler.string(member.value, shape!("format-value"), "format")?;
    let Some(format) = FORMATS.iter().find(|format| format.name == name) else {
        let hint = match Primitive::named(&name.replace('-', ""), compiler.model.dialect) {
            Some(primitive) => format!("; use the type {}", primitive.name),
            None => DidYouMean(&name, FORMATS.iter().map(|format| format.name)).to_string(),
        };
        compiler.sink.warn(
            structural!("ruling.format-name"),
            member.value,
            format_args!(
                "the format {} is none of those that Validation lists, and is ignored{hint}",
                Quoted(member.value)
            ),
        );
        return None;
    };
    Some(Box::new(format))
}

impl Constraint for &'static Format {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, Instance { value, .. }: Instance<'_, 'd>) -> Fit {
        let Some(text) = validator.text(value) else {
            return Fit::Yes;
        };
        let (Format { name, example, check }, shown, mut steps) = (self, Quoted(value), text.len() / 4);
        let conformance = check(&text, &mut steps);
        validator.take_steps(steps);
        match conformance {
            Conformance::Valid => Fit::Yes,
            Conformance::Open(feature) => validator.accept_open(
                lexical!("ruling.format-grammar"),
                value,
                format_args!("not every grammar of the format {name} allows {shown}, because of {feature}"),
            ),
            Conformance::Invalid => validator.reject(
                lexical!("format"),
                value,
                format_args!("{shown} does not have the format {name}, as {example} does"),
            ),
            Conformance::TooLongToTell => validator.unchecked(
                lexical!("format"),
                value,
                format_args!("{shown} is too long for wirecheck to check for the format {name}"),
            ),
        }
    }
}

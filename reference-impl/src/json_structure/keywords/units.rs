//! `symbol`, `symbols`, `unit`, `ucumUnit` and `currency` (Units §3 to §5). They have no bearing on instances (§6).

use crate::json::Member;
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords, Placement, Step};
use crate::json_structure::model::Type;
use crate::sink::Quoted;

const fn keyword(name: &'static str, step: Step) -> Keyword {
    Keyword::of(Companion::Units, name, Placement::Anywhere).step(step)
}

pub(super) const KEYWORDS: &[Keyword] = &[
    keyword("symbol", |compiler, _, member| {
        compiler.string(member.value, shape!("symbol-value"), "symbol");
        None
    }),
    keyword("symbols", |compiler, _, member| {
        compiler.texts_by_purpose(member, id!("symbols-value"), id!("symbols-language"));
        None
    }),
    keyword("unit", unit),
    keyword("ucumUnit", |compiler, keywords, member| {
        compiler.string(member.value, shape!("ucum-unit-value"), "ucumUnit")?;
        expect_numeric(compiler, keywords, member);
        None
    }),
    keyword("currency", currency),
];

/// Ways to write a product, a quotient or a power other than the `*`, `/` and `^` of §4.1.
const OTHER_OPERATORS: [&str; 17] = [
    "·", "⋅", "×", "÷", "∕", "**", "⁻", "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹",
];

fn unit<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let text = compiler.string(member.value, shape!("unit-value"), "unit")?;
    if OTHER_OPERATORS.iter().any(|operator| text.contains(operator)) || text.to_ascii_lowercase().contains("ohm") {
        compiler.sink.warn(
            lexical!("ruling.unit-notation"),
            member.value,
            format_args!(
                "write the unit {} with *, / and ^ as its operators, and with Greek letters such as Ω",
                Quoted(member.value)
            ),
        );
    }
    expect_numeric(compiler, keywords, member);
    None
}

fn currency<'d>(compiler: &mut Compiler<'d, '_, '_>, _: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let code = compiler.string(member.value, shape!("currency-value"), "currency")?;
    if code.len() != 3 || !code.bytes().all(|letter| letter.is_ascii_uppercase()) {
        compiler.sink.warn(
            lexical!("currency-code"),
            member.value,
            format_args!(
                "currency should be an ISO 4217 code of three capitals, such as EUR, found {}",
                Quoted(member.value)
            ),
        );
    }
    None
}

/// Warns unless the schema is numeric, or refers to a type that is, or is a union with one.
fn expect_numeric<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) {
    let (schema, class, Member { name, key, .. }) = (keywords.schema, keywords.class, member.clone());
    compiler.defer(move |compiler| {
        let Some(declaration) = compiler.declaration(schema) else {
            return;
        };
        let may_be_numeric = |core: &Type| match core {
            Type::Primitive(primitive, ..) => primitive.is_numeric(),
            other => matches!(other, Type::Union(_) | Type::Broken),
        };
        let (fits, steps) = match compiler.core(declaration.id) {
            Type::Union(arms) => (arms.iter().any(|arm| may_be_numeric(compiler.core(arm.id))), arms.len()),
            other => (may_be_numeric(other), 0),
        };
        compiler.take_steps(steps);
        if !fits {
            compiler.sink.warn(
                structural!("ruling.unit-placement"),
                key,
                format_args!("{name} is for a numeric type, and stands in {class}"),
            );
        }
    });
}

//! `propertyNames` and `keyNames` (§3.4.5).

use crate::json::{Kind, Member};
use crate::json_structure::compiler::{Class, Compiled, Compiler, Keyword, Position};
use crate::json_structure::model::TypeId;
use crate::json_structure::validator::{Constraint, Fit, Instance, Tally, Validator};
use crate::sink::{Quoted, Rule};

use super::{MAPS, OBJECTS};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::validation("propertyNames", OBJECTS, |compiler, _, member| {
        compile(compiler, member, "propertyNames", lexical!("property-names"))
    }),
    Keyword::validation("keyNames", MAPS, |compiler, _, member| {
        compile(compiler, member, "keyNames", lexical!("key-names"))
    }),
];

#[derive(Debug)]
struct PropertyNames {
    keyword: &'static str,
    rule: Rule,
    schema: TypeId,
}

fn compile<'d>(
    compiler: &mut Compiler<'d, '_, '_>,
    member: &Member<'d>,
    keyword: &'static str,
    rule: Rule,
) -> Compiled {
    let schema = compiler.element(member.value, Position::Condition, shape!("names-value"), keyword);
    let class = compiler.declaration(member.value)?.class;
    let message = format!("the schema in {keyword} must be of type string, and is {class}");
    match class {
        Class::Unknown => {}
        _ if class.is_one_of(&["string"]) => {}
        _ if class.is_indirect() || matches!(class, Class::Primitive(primitive) if primitive.base == Kind::String) => {
            compiler
                .sink
                .warn(structural!("ruling.names-type"), member.key, message);
        }
        _ => compiler.sink.error(structural!("names-value"), member.key, message),
    }
    Some(Box::new(PropertyNames { keyword, rule, schema }))
}

impl Constraint for PropertyNames {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        let Self { keyword, rule, schema } = *self;
        validator.all_members(instance, |validator, Member { key, .. }| {
            let mut tally = Tally::default();
            let fit = validator.count(&mut tally, key, schema, None);
            let reason = (fit == Fit::No)
                .then(|| validator.closest(key, std::iter::once(schema), None))
                .flatten();
            let reason = reason
                .map(|(_, reason)| format!(": {}", reason.within(key)))
                .unwrap_or_default();
            validator.conclude(
                &tally,
                1..=1,
                (keyword, rule),
                key,
                format_args!(
                    "the name {} does not match the schema in {keyword}{reason}",
                    Quoted(key)
                ),
            )
        })
    }

    fn has_schemas(&self) -> bool {
        true
    }
}

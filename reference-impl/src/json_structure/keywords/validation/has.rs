//! `has` (§3.4.6).

use crate::json::{Kind, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords, Position};
use crate::json_structure::model::{Type, TypeId};
use crate::json_structure::validator::{Constraint, Fit, Instance, Tally, Validator};

use super::OBJECTS_AND_MAPS;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("has", OBJECTS_AND_MAPS, compile)];

#[derive(Debug)]
struct Has(TypeId);

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, _: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let (schema, key) = (
        compiler.element(member.value, Position::Condition, shape!("constraint-schema"), "has"),
        member.key,
    );
    compiler.defer(move |compiler| {
        if !matches!(compiler.core(schema), Type::Object(_) | Type::Broken) {
            compiler.sink.warn(structural!("ruling.has-type"), key, "the spec says that the schema in has must be of type object, though its own example is not; it is applied");
        }
    });
    Some(Box::new(Has(schema)))
}

impl Constraint for Has {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        if instance.value.kind() != Kind::Object {
            return Fit::Yes;
        }
        let mut tally = Tally::default();
        validator.all_members(instance, |validator, member| {
            if tally.certain() == 0 {
                validator.count(&mut tally, member.value, self.0, None);
            }
            Fit::Yes
        });
        validator.conclude(
            &tally,
            1..=usize::MAX,
            ("has", structural!("has")),
            instance.value,
            "no value matches the schema in has",
        )
    }

    fn has_schemas(&self) -> bool {
        true
    }
}

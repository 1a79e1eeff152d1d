//! `uniqueItems` (§3.3.3). Elements are equal as those of a set are.

use crate::json::{Kind, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};

use super::ARRAYS;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("uniqueItems", ARRAYS, compile)];

#[derive(Debug)]
struct UniqueItems;

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, _: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    compiler.expect_kind(member.value, Kind::Boolean, shape!("unique-items-value"), "uniqueItems");
    member.value.as_bool()?.then(|| Box::new(UniqueItems) as _)
}

impl Constraint for UniqueItems {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        validator.distinct(
            instance.value,
            structural!("unique-items"),
            "duplicate where uniqueItems is true",
        )
    }
}

//! `contains`, `minContains` and `maxContains` (§3.3.4 to §3.3.6).

use crate::json::{Kind, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords, Position};
use crate::json_structure::model::TypeId;
use crate::json_structure::validator::{Constraint, Fit, Instance, Tally, Validator};
use crate::sink::Rule;

use super::ARRAYS_AND_SETS;

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::validation("contains", ARRAYS_AND_SETS, compile),
    Keyword::validation("minContains", ARRAYS_AND_SETS, orphan),
    Keyword::validation("maxContains", ARRAYS_AND_SETS, orphan),
];

const CONTAINS_COUNTS: Rule = structural!("ruling.contains-counts");

#[derive(Clone, Copy, Debug)]
struct Contains {
    schema: TypeId,
    least: usize,
    most: usize,
}

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let schema = compiler.element(
        member.value,
        Position::Condition,
        shape!("constraint-schema"),
        "contains",
    );
    let least = keywords.member("minContains").and_then(|member| {
        let least = compiler.least(keywords, member, "maxContains")?;
        if least == 0 {
            compiler.sink.warn(
                CONTAINS_COUNTS,
                member.key,
                "minContains is 0, but contains itself demands one match",
            );
        }
        Some(least)
    });
    let most = keywords
        .member("maxContains")
        .and_then(|member| compiler.whole_number(member));
    Some(Box::new(Contains {
        schema,
        least: least.unwrap_or(1),
        most: most.unwrap_or(usize::MAX),
    }))
}

fn orphan<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    if keywords.get("contains").is_none() && compiler.whole_number(member).is_some() {
        compiler.sink.warn(
            CONTAINS_COUNTS,
            member.key,
            format_args!("{} is ignored, since there is no contains beside it", member.name),
        );
    }
    None
}

impl Constraint for Contains {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, Instance { value, .. }: Instance<'_, 'd>) -> Fit {
        let (Self { schema, least, most }, mut tally) = (*self, Tally::default());
        if value.kind() != Kind::Array {
            return Fit::Yes;
        }
        for element in value.elements() {
            validator.count(&mut tally, element, schema, None);
            if (most == usize::MAX && tally.certain() >= least.max(1)) || validator.refusal.is_some() {
                break;
            }
        }
        let count = tally.accepted();
        let enough = if tally.fit(1..=usize::MAX) == Fit::No || least <= 1 {
            let rule = if least == 0 {
                CONTAINS_COUNTS
            } else {
                structural!("contains")
            };
            validator.conclude(
                &tally,
                1..=usize::MAX,
                ("contains", rule),
                value,
                "no element matches the schema in contains",
            )
        } else {
            let failure =
                format_args!("the number of elements that match contains is {count}, below the minContains of {least}");
            validator.conclude(
                &tally,
                least..=usize::MAX,
                ("minContains", structural!("min-contains")),
                value,
                failure,
            )
        };
        let failure =
            format_args!("the number of elements that match contains is {count}, above the maxContains of {most}");
        enough.max(validator.conclude(
            &tally,
            0..=most,
            ("maxContains", structural!("max-contains")),
            value,
            failure,
        ))
    }

    fn has_schemas(&self) -> bool {
        true
    }
}

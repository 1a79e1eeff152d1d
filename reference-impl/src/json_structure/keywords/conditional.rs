//! `if`, `then` and `else` (Composition §4.5).

use crate::json::Member;
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords, Placement};
use crate::json_structure::model::{Type, TypeId};
use crate::json_structure::validator::{Constraint, Fit, Instance, Tally, Validator};
use crate::sink::Rule;

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::of(Companion::Composition, "if", Placement::AnyType).step(conditional),
    Keyword::of(Companion::Composition, "then", Placement::AnyType).step(orphan),
    Keyword::of(Companion::Composition, "else", Placement::AnyType).step(orphan),
];

/// The schemas of `if`, `then` and `else`. One that is absent takes any value.
#[derive(Debug)]
struct Conditional([TypeId; 3]);

fn conditional<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, _: &Member<'d>) -> Compiled {
    let branch = |name| match keywords.member(name) {
        Some(member) => compiler.lone_branch(member),
        None => compiler.add(Type::Any),
    };
    Some(Box::new(Conditional(["if", "then", "else"].map(branch))))
}

fn orphan<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    if keywords.get("if").is_none() {
        compiler.lone_branch(member);
        compiler.sink.warn(
            structural!("ruling.orphan-branch"),
            member.key,
            format_args!("{} is ignored, since there is no if beside it", member.name),
        );
    }
    None
}

impl Constraint for Conditional {
    fn check<'d>(
        &self,
        validator: &mut Validator<'_, 'd, '_>,
        Instance { value, selectors, .. }: Instance<'_, 'd>,
    ) -> Fit {
        let ([condition, then, otherwise], mut tally) = (self.0, Tally::default());
        let met = validator.count(&mut tally, value, condition, selectors);
        let (taken, other) = if met.is_rejected() {
            (otherwise, then)
        } else {
            (then, otherwise)
        };
        if matches!(met, Fit::Yes | Fit::No) {
            return validator.apply(value, taken, selectors);
        }
        // It is not certain which branch applies. That matters only if they disagree.
        let [ours, theirs] = [taken, other].map(|branch| validator.attempt(value, branch, selectors));
        match met {
            _ if ours == theirs => validator.apply(value, taken, selectors),
            Fit::Unknown => validator.still_unchecked(value),
            _ if ours <= Fit::OpenYes => validator.advise_open(
                Rule::structural(tally.ruling()),
                value,
                "which branch of if applies rests on an open point, so other tools may reject this",
            ),
            _ => validator.under(tally.ruling(), |validator| validator.apply(value, taken, selectors)),
        }
    }

    fn branches(&self) -> &[TypeId] {
        &self.0
    }
}

//! `minimum`, `maximum`, `exclusiveMinimum` and `exclusiveMaximum` (§3.1.1 to §3.1.4).

use std::cmp::Ordering;

use crate::json::{Decimal, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::equality::comparable;
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};
use crate::sink::Rule;

use super::NUMBERS;
use super::operand::{Arithmetic, Operand};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::validation("minimum", NUMBERS, compile),
    Keyword::validation("maximum", NUMBERS, compile),
    Keyword::validation("exclusiveMinimum", NUMBERS, compile),
    Keyword::validation("exclusiveMaximum", NUMBERS, compile),
];

#[derive(Debug)]
struct Relation {
    keyword: &'static str,
    rule: Rule,
    /// Given how a value compares with the bound.
    holds: fn(Ordering) -> bool,
    words: &'static str,
}

static LOWER: [Relation; 2] = [
    Relation {
        keyword: "minimum",
        rule: lexical!("minimum"),
        holds: Ordering::is_ge,
        words: "at least",
    },
    Relation {
        keyword: "exclusiveMinimum",
        rule: lexical!("exclusive-minimum"),
        holds: Ordering::is_gt,
        words: "above",
    },
];
static UPPER: [Relation; 2] = [
    Relation {
        keyword: "maximum",
        rule: lexical!("maximum"),
        holds: Ordering::is_le,
        words: "at most",
    },
    Relation {
        keyword: "exclusiveMaximum",
        rule: lexical!("exclusive-maximum"),
        holds: Ordering::is_lt,
        words: "below",
    },
];

#[derive(Debug)]
struct Bound {
    relation: &'static Relation,
    operand: Operand,
}

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let operand = Operand::compile(compiler, keywords.class, member, id!("bound-value"))?;
    let is_ours = |relation: &&Relation| relation.keyword == member.name;
    if let Some(lower) = LOWER.iter().find(is_ours) {
        let contradicts = |upper: &&Relation| {
            let bound = keywords
                .get(upper.keyword)
                .filter(|bound| bound.kind() == member.value.kind());
            let bound = bound.and_then(|bound| Decimal::parse(&comparable(bound)));
            bound.is_some_and(|bound| {
                !(lower.holds)(bound.cmp(&operand.exact)) || !(upper.holds)(operand.exact.cmp(&bound))
            })
        };
        if let Some(upper) = UPPER.iter().find(contradicts) {
            compiler.warn_of_contradiction(member, upper.keyword);
        }
    }
    Some(Box::new(Bound {
        relation: LOWER.iter().chain(&UPPER).find(is_ours)?,
        operand,
    }))
}

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn warn_of_contradiction(&mut self, lower: &Member<'d>, upper: &str) {
        self.sink.warn(
            structural!("ruling.contradictory-bounds"),
            lower.key,
            format_args!("no value can meet both {} and {upper}", lower.name),
        );
    }
}

impl Constraint for Bound {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, Instance { value, .. }: Instance<'_, 'd>) -> Fit {
        let Self {
            relation:
                Relation {
                    keyword,
                    rule,
                    holds,
                    words,
                },
            operand,
        } = self;
        let Some((text, double)) = operand.read(validator, value) else {
            return Fit::Yes;
        };
        // Rounding keeps the order of numbers, so the digits are needed only where two round alike.
        let rounds_alike = double == operand.double
            || (operand.arithmetic == Arithmetic::Single && text.parse() == Ok(operand.single));
        let order = match rounds_alike {
            true => Decimal::parse(&text).unwrap_or_default().cmp(&operand.exact),
            false => double.total_cmp(&operand.double),
        };
        let rounding_differs =
            rounds_alike && operand.arithmetic != Arithmetic::Exact && holds(Ordering::Equal) != holds(order);
        validator.judge_number(
            holds(order),
            rounding_differs,
            *rule,
            value,
            format_args!("{words} the {keyword} of {}", operand.shown),
        )
    }
}

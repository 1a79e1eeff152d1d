//! Numeric types under bounds and `multipleOf` (Validation §3.1), and under `not` and `oneOf` (Composition §4).

use wirecheck_reference::Category::{Lexical, Structural};

use super::constrained::{Constrained, Violation, typed};
use crate::dice::Dice;
use crate::json_structure::primitives::{JsonType, PRIMITIVES, Primitive};
use crate::node::Node;

/// Evenly spaced values of a numeric type, counted in steps from zero, so that a value's neighbour is one step away.
pub(super) struct NumberLine {
    primitive: &'static Primitive,
    least: i128,
    greatest: i128,
    /// A step is `multiplier` over ten to the power of `digits`.
    multiplier: i128,
    digits: u32,
}

impl NumberLine {
    pub(super) fn draw(dice: &mut Dice<'_, '_>) -> Self {
        let numeric: Vec<_> = PRIMITIVES
            .iter()
            .filter(|it| it.kind == JsonType::Number || it.is_integer() || it.name == "decimal")
            .collect();
        let primitive = dice.pick(&numeric);
        let around_zero = |steps: i128| (-steps, steps);
        // Floats go in quarters, which are exact in binary. Other fractions are open: see the ruling float-arithmetic.
        let ((least, greatest), multiplier, digits) = match (primitive.integer_range(), primitive.name) {
            (Some(range), _) => (range, 1, 0),
            (None, "decimal") => (around_zero(10_i128.pow(26)), 1, dice.pick(&[1, 2, 7])),
            (None, "float8") => (around_zero(8), 25, 2),
            (None, _) => (around_zero(4000), 25, 2),
        };
        Self {
            primitive,
            least,
            greatest,
            multiplier,
            digits,
        }
    }

    /// A number of steps that has a neighbour on each side.
    pub(super) fn inner(&self, dice: &mut Dice<'_, '_>) -> i128 {
        const BEYOND_DOUBLES: i128 = (1 << 53) + 1;
        let any = i128::from(dice.bits().cast_signed()) % self.greatest;
        let steps = dice.pick(&[5, 0, 10, -10, BEYOND_DOUBLES, i128::MIN, i128::MAX, any]);
        steps.clamp(self.least + 1, self.greatest - 1)
    }

    pub(super) fn value(&self, steps: i128) -> Node {
        let (size, unit) = ((steps * self.multiplier).unsigned_abs(), 10_u128.pow(self.digits));
        let sign = if steps < 0 { "-" } else { "" };
        let (whole, digits) = (format!("{sign}{}", size / unit), self.digits as usize);
        let fraction = format!("{:0digits$}", size % unit);
        // A JSON number gets its shortest spelling, since it is open whether 2.50 equals a `const` of 2.5.
        let is_decimal = self.primitive.kind == JsonType::String && digits > 0;
        self.primitive.node(
            match if is_decimal {
                &fraction
            } else {
                fraction.trim_end_matches('0')
            } {
                "" => whole,
                fraction => format!("{whole}.{fraction}"),
            },
        )
    }

    pub(super) fn unconstrained(&self) -> Constrained {
        Constrained::new(self.primitive.name, self.primitive.requirement, self.primitive.kind)
    }
}

pub(super) fn bounded(dice: &mut Dice<'_, '_>) -> Constrained {
    // Each row ends with the steps from the bound to the nearest value inside it, and to the nearest outside.
    let (keyword, name, requirement, inside, outside) = dice.pick(&[
        ("minimum", "below-minimum", id!("minimum"), 0, -1),
        ("maximum", "above-maximum", id!("maximum"), 0, 1),
        (
            "exclusiveMinimum",
            "at-exclusive-minimum",
            id!("exclusive-minimum"),
            1,
            0,
        ),
        (
            "exclusiveMaximum",
            "at-exclusive-maximum",
            id!("exclusive-maximum"),
            -1,
            0,
        ),
    ]);
    let line = NumberLine::draw(dice);
    let bound = line.inner(dice);
    let farthest = if inside > outside { line.greatest } else { line.least };
    line.unconstrained()
        .keyword(keyword, line.value(bound))
        .taking([line.value(bound + inside), line.value(farthest)])
        .refusing(Violation::new(name, requirement, Lexical, line.value(bound + outside)))
}

pub(super) fn multiple(dice: &mut Dice<'_, '_>) -> Constrained {
    let (line, divisor) = (NumberLine::draw(dice), dice.pick(&[2, 3, 5, 7]));
    let multiple = line.inner(dice) / divisor * divisor;
    line.unconstrained()
        .keyword("multipleOf", line.value(divisor))
        .taking([multiple, divisor, 0].map(|steps| line.value(steps)))
        .refusing(Violation::new(
            "beside-a-multiple",
            id!("multiple-of"),
            Lexical,
            line.value(multiple + 1),
        ))
}

/// Every value but one.
pub(super) fn excluding(dice: &mut Dice<'_, '_>) -> Constrained {
    let line = NumberLine::draw(dice);
    let excluded = line.inner(dice);
    line.unconstrained()
        .keyword(
            "not",
            line.unconstrained().keyword("const", line.value(excluded)).schema,
        )
        .taking([line.value(excluded - 1), line.value(excluded + 1)])
        .refusing(Violation::new(
            "matches-not",
            id!("not"),
            Structural,
            line.value(excluded),
        ))
}

/// A `oneOf` of two types that share the values 0 to 127.
pub(super) fn overlapping(dice: &mut Dice<'_, '_>) -> Constrained {
    let mut branches = [typed("uint8"), typed("int8")];
    dice.shuffle(&mut branches);
    let refused = |name, value: i32| Violation::new(name, id!("one-of"), Structural, Node::number(value));
    Constrained::new("int32", id!("int32"), JsonType::Number)
        .keyword("oneOf", Node::array(branches))
        .taking([128, -1, 255, -128].map(Node::number))
        .refusing(refused("matches-two", dice.pick(&[0, 127])))
        .refusing(refused("matches-none", dice.pick(&[256, -129])))
}

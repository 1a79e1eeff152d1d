//! `minLength`, and the least and greatest numbers of items, properties and entries (§3.2.1, §3.3.1, §3.3.2, §3.4.1,
//! §3.4.2).

use std::ops::RangeInclusive;

use crate::json::{Decimal, Kind, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};
use crate::sink::{Quoted, Rule};

use super::{ARRAYS_AND_SETS, MAPS, OBJECTS, STRINGS};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::validation("minLength", STRINGS, |compiler, keywords, member| {
        Some(Box::new(MinLength(compiler.least(keywords, member, "maxLength")?)))
    }),
    Keyword::validation("minItems", ARRAYS_AND_SETS, compile),
    Keyword::validation("maxItems", ARRAYS_AND_SETS, compile),
    Keyword::validation("minProperties", OBJECTS, compile),
    Keyword::validation("maxProperties", OBJECTS, compile),
    Keyword::validation("minEntries", MAPS, compile),
    Keyword::validation("maxEntries", MAPS, compile),
];

/// What is counted, with the keyword and the rule for its least number and for its greatest.
#[derive(Debug)]
struct Counted {
    kind: Kind,
    noun: &'static str,
    least: (&'static str, Rule),
    most: (&'static str, Rule),
}

static COUNTED: [Counted; 3] = [
    Counted {
        kind: Kind::Array,
        noun: "elements",
        least: ("minItems", structural!("min-items")),
        most: ("maxItems", structural!("max-items")),
    },
    Counted {
        kind: Kind::Object,
        noun: "properties",
        least: ("minProperties", structural!("min-properties")),
        most: ("maxProperties", structural!("max-properties")),
    },
    Counted {
        kind: Kind::Object,
        noun: "entries",
        least: ("minEntries", structural!("min-entries")),
        most: ("maxEntries", structural!("max-entries")),
    },
];

impl<'d> Compiler<'d, '_, '_> {
    /// The value of a keyword that must be a non-negative integer. One that no document could reach saturates.
    pub(crate) fn whole_number(&mut self, Member { name, value, .. }: &Member<'d>) -> Option<usize> {
        let (number, shown) = (value.as_number().and_then(Decimal::parse), Quoted(*value));
        let Some(number) = number.filter(|number| number.is_integer() && !number.negative) else {
            let rule = if value.kind() == Kind::Number {
                lexical!("count-value")
            } else {
                shape!("count-value")
            };
            self.sink.error(
                rule,
                *value,
                format_args!("{name} must be a non-negative integer, found {shown}"),
            );
            return None;
        };
        if !value.text().bytes().all(|byte| byte.is_ascii_digit()) {
            self.sink.warn(
                lexical!("ruling.bound-spelling"),
                *value,
                format_args!("{name} is {shown}; write it in digits alone"),
            );
        }
        Some(number.to_string().parse().unwrap_or(usize::MAX))
    }

    /// The value of a keyword that gives a least number, where `upper` gives the greatest.
    pub(crate) fn least(&mut self, keywords: &Keywords<'d>, member: &Member<'d>, upper: &str) -> Option<usize> {
        let least = self.whole_number(member)?;
        if keywords
            .get(upper)
            .and_then(|most| most.as_number()?.parse().ok())
            .is_some_and(|most: usize| most < least)
        {
            self.warn_of_contradiction(member, upper);
        }
        Some(least)
    }
}

#[derive(Debug)]
struct Count {
    counted: &'static Counted,
    allowed: RangeInclusive<usize>,
}

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let counted = COUNTED
        .iter()
        .find(|counted| [counted.least.0, counted.most.0].contains(&&*member.name))?;
    let allowed = if member.name == counted.least.0 {
        compiler.least(keywords, member, counted.most.0)?..=usize::MAX
    } else {
        0..=compiler.whole_number(member)?
    };
    Some(Box::new(Count { counted, allowed }))
}

impl Constraint for Count {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        let (
            Counted {
                kind,
                noun,
                least,
                most,
            },
            value,
        ) = (self.counted, instance.value);
        if value.kind() != *kind {
            return Fit::Yes;
        }
        let mut count = value.elements().count();
        validator.take_steps(count / 4);
        validator.all_members(instance, |_, _| {
            count += 1;
            Fit::Yes
        });
        let (&(keyword, rule), limit, side) = match () {
            () if count < *self.allowed.start() => (least, self.allowed.start(), "below"),
            () if count > *self.allowed.end() => (most, self.allowed.end(), "above"),
            () => return Fit::Yes,
        };
        validator.reject(
            rule,
            value,
            format_args!("the number of {noun} is {count}, {side} the {keyword} of {limit}"),
        )
    }
}

#[derive(Debug)]
struct MinLength(usize);

impl Constraint for MinLength {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, Instance { value, .. }: Instance<'_, 'd>) -> Fit {
        let Some(text) = validator.text(value) else {
            return Fit::Yes;
        };
        let (length, least) = (text.chars().count(), self.0);
        if length >= least {
            return Fit::Yes;
        }
        // The spec names no unit of length. Bytes of UTF-8 give the greatest count, and code points the least.
        let rule = if text.len() >= least {
            lexical!("ruling.length-unit")
        } else {
            lexical!("min-length")
        };
        validator.reject(
            rule,
            value,
            format_args!("{} has length {length}, below the minLength of {least}", Quoted(value)),
        )
    }
}

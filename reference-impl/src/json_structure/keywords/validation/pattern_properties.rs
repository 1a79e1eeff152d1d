//! `patternProperties` and `patternKeys` (§3.4.4). They constrain the values of matching members, and declare none.

use crate::json::{Kind, Member};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Position};
use crate::json_structure::model::TypeId;
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};
use crate::regex::{EcmaRegex, Match};
use crate::sink::{Quoted, Rule};

use super::pattern::PATTERN_FLAGS;
use super::{MAPS, OBJECTS};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::validation("patternProperties", OBJECTS, |compiler, _, member| {
        compile(compiler, member, structural!("pattern-properties"))
    }),
    Keyword::validation("patternKeys", MAPS, |compiler, _, member| {
        compile(compiler, member, structural!("pattern-keys"))
    }),
];

#[derive(Debug)]
struct PatternProperties {
    rule: Rule,
    entries: Vec<(EcmaRegex, TypeId)>,
}

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, Member { name, value, .. }: &Member<'d>, rule: Rule) -> Compiled {
    compiler.expect_kind(*value, Kind::Object, shape!("pattern-members-value"), name);
    let what = format!("an entry of {name}");
    let entry = |entry: Member<'d>| {
        let schema = compiler.element(entry.value, Position::Condition, shape!("pattern-members-value"), &what);
        Some((
            compiler.regex(entry.key, name, lexical!("pattern-members-value"))?,
            schema,
        ))
    };
    Some(Box::new(PatternProperties {
        rule,
        entries: value.members().filter_map(entry).collect(),
    }))
}

impl Constraint for PatternProperties {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        validator.all_members(instance, |validator, Member { name, key, value, .. }| {
            validator.all(self.entries.iter(), |validator, (regex, schema)| {
                let ruling = match validator.run_regex(regex, &name) {
                    Ok([Match::Nothing, Match::Nothing]) => return Fit::Yes,
                    Ok([Match::Whole, Match::Whole]) => return validator.apply(value, *schema, None),
                    Ok([Match::Nothing, _] | [_, Match::Nothing]) => PATTERN_FLAGS.id,
                    Ok(_) => id!("ruling.pattern-in-name"),
                    Err(_) if validator.attempt(value, *schema, None) == Fit::Yes => return Fit::Yes,
                    Err(error) => {
                        return validator.unchecked(
                            self.rule,
                            key,
                            format_args!(
                                "the pattern {} was not run on the name {}: {error}",
                                Quoted(regex.source()),
                                Quoted(key)
                            ),
                        );
                    }
                };
                validator.under(ruling, |validator| validator.apply(value, *schema, None))
            })
        })
    }

    fn has_schemas(&self) -> bool {
        true
    }
}

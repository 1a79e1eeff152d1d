//! `dependentRequired` (§3.4.3).

use foldhash::{HashMap, HashSet};

use crate::json::{Kind, Member, Value};
use crate::json_structure::compiler::{Compiled, Compiler, Keyword, Keywords};
use crate::json_structure::equality::steps_to_read;
use crate::json_structure::model::{NameId, Record};
use crate::json_structure::validator::{Constraint, Fit, Instance, Validator};
use crate::sink::Quoted;

use super::OBJECTS;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::validation("dependentRequired", OBJECTS, compile)];

/// Each property, with those that it needs.
#[derive(Debug)]
struct DependentRequired(HashMap<NameId, Vec<NameId>>);

fn compile<'d>(compiler: &mut Compiler<'d, '_, '_>, keywords: &Keywords<'d>, member: &Member<'d>) -> Compiled {
    let rule = shape!("dependent-required-value");
    compiler.expect_kind(member.value, Kind::Object, rule, "dependentRequired");
    let (mut dependents, mut mentions) = (HashMap::default(), Vec::new());
    for entry in member.value.members() {
        compiler.expect_kind(entry.value, Kind::Array, rule, "an entry of dependentRequired");
        let (name, mut seen, mut needed) = (compiler.model.names.intern(&entry.name), HashSet::default(), Vec::new());
        mentions.push((name, entry.key));
        for element in entry.value.elements() {
            let Some(text) = compiler.string(element, rule, "a name in dependentRequired") else {
                continue;
            };
            let name = compiler.model.names.intern(&text);
            if compiler.first_mention(&mut seen, name, element, "dependentRequired") {
                mentions.push((name, element));
                needed.push(name);
            }
        }
        dependents.insert(name, needed);
    }
    let schema = keywords.schema;
    compiler.defer(move |compiler| warn_of_undeclared(compiler, schema, &mentions));
    Some(Box::new(DependentRequired(dependents)))
}

fn warn_of_undeclared<'d>(compiler: &mut Compiler<'d, '_, '_>, schema: Value<'d>, mentions: &[(NameId, Value<'d>)]) {
    let Some(record) = compiler.declaration(schema).and_then(|declaration| declaration.record) else {
        return;
    };
    let Record { lineage, merged, .. } = compiler.model.record(record);
    // A record has no lineage if its properties or a base are in error, and then any name might be right.
    for &(_, mention) in mentions
        .iter()
        .filter(|(name, _)| lineage.len() > 0 && !merged.properties.contains(*name))
    {
        compiler.sink.warn(
            structural!("ruling.dependent-undeclared"),
            mention,
            format_args!(
                "dependentRequired names {}, which is not declared in properties",
                Quoted(mention)
            ),
        );
    }
}

impl Constraint for DependentRequired {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        let (value, names) = (instance.value, &validator.model.names);
        validator.take_steps(value.members().map(|member| steps_to_read(member.key)).sum());
        let present = validator.present_names(value, instance.merged);
        let demands = present
            .iter()
            .flat_map(|name| self.0.get(name).into_iter().flatten().map(move |needed| (name, needed)));
        let mut missing = HashSet::default();
        let fit = validator.all(demands, |validator, (&name, &needed)| {
            validator.take_steps(1);
            if present.binary_search(&needed).is_ok() || !missing.insert(needed) {
                return Fit::Yes;
            }
            let (name, needed) = (Quoted(names.text(name)), Quoted(names.text(needed)));
            validator.reject(
                structural!("dependent-required"),
                value,
                format_args!("missing property {needed}, which dependentRequired demands beside {name}"),
            )
        });
        validator.present = present;
        fit
    }
}

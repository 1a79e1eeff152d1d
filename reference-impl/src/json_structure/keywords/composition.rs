//! `allOf`, `anyOf`, `oneOf` and `not` (Composition §4.1 to §4.4), and the forms that a branch may have.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use crate::json::{Kind, Member, Value};
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::{COMPOSITION_KEYWORDS, Class, Compiler, Keyword, Placement, Position, Step};
use crate::json_structure::model::{Type, TypeId, listing};
use crate::json_structure::validator::{Constraint, Fit, Instance, Reason, Tally, Validator};
use crate::sink::{Quoted, Rule};

const fn keyword(name: &'static str, step: Step) -> Keyword {
    Keyword::of(Companion::Composition, name, Placement::AnyType).step(step)
}

pub(super) const KEYWORDS: &[Keyword] = &[
    keyword("allOf", |compiler, _, member| {
        Some(Box::new(AllOf(compiler.branch_list(member)?)))
    }),
    keyword("anyOf", |compiler, _, member| {
        Some(Box::new(AnyOf(compiler.branch_list(member)?)))
    }),
    keyword("oneOf", |compiler, _, member| {
        Some(Box::new(OneOf(compiler.branch_list(member)?)))
    }),
    keyword("not", |compiler, _, member| {
        Some(Box::new(Not([compiler.lone_branch(member)])))
    }),
];

const BRANCH_FORM: Rule = structural!("ruling.branch-form");

impl<'d> Compiler<'d, '_, '_> {
    /// Whether `schema` has a composition keyword that is on, so that it needs no `type`.
    pub(crate) fn is_composition(&self, schema: Value<'d>) -> bool {
        // In a namespace, a type may be called `anyOf`. Its value is then no array.
        let composes = |member: Member<'d>| match &*member.name {
            "not" | "if" => true,
            name => {
                COMPOSITION_KEYWORDS.contains(&name) && (member.value.kind() != Kind::Object || schema.index() == 0)
            }
        };
        self.has(Companion::Composition) && schema.members().any(composes)
    }

    /// What a schema below the root is if it has no `type`, with the ruling that its meaning rests on. `None` if it
    /// needs one.
    pub(crate) fn typeless_class(&mut self, schema: Value<'d>, position: Position) -> Option<(Class, Option<Rule>)> {
        let is_branch = position == Position::Branch;
        let has_properties = is_branch && ["properties", "required"].iter().any(|name| schema.get(name).is_some());
        if self.is_composition(schema) && !has_properties {
            self.sink.warn(
                structural!("ruling.typeless-composition"),
                schema,
                r#"a schema with a composition keyword has no type, which not every tool allows; add "type": "any""#,
            );
            return Some((Class::Typeless, None));
        }
        let (class, name) = if has_properties {
            (Class::Object, "object")
        } else {
            (Class::Typeless, "any")
        };
        is_branch.then(|| {
            let rule = structural!("ruling.typeless-branch");
            self.sink.warn(
                rule,
                schema,
                format_args!("a branch has no type, and is read as one of type {name}; give it a type"),
            );
            (class, Some(rule))
        })
    }

    fn branch_list(&mut self, Member { name, value, .. }: &Member<'d>) -> Option<Vec<TypeId>> {
        let rule = shape!("composition-list");
        if !self.expect_kind(*value, Kind::Array, rule, name) {
            return None;
        }
        if value.is_empty() {
            self.sink.error(
                rule,
                *value,
                format_args!("{name} is empty; give it at least one schema"),
            );
        }
        let what = format!("an entry of {name}");
        let branch = |entry: Value<'d>| match entry.kind() {
            Kind::String => self.named_branch(entry, &what),
            _ => self.branch(entry, rule, &what),
        };
        Some(value.elements().map(branch).collect())
    }

    fn named_branch(&mut self, name: Value<'d>, what: &str) -> TypeId {
        let compiled = match self.class(name) {
            Class::Primitive(primitive) => Type::plain(primitive),
            Class::Any => Type::Any,
            Class::Unknown => return self.add(Type::Broken),
            _ => {
                self.sink.error(
                    shape!("composition-list"),
                    name,
                    format_args!(
                        "{what} must be a schema, found the name of the compound type {}",
                        Quoted(name)
                    ),
                );
                return self.add(Type::Broken);
            }
        };
        self.sink.warn(
            BRANCH_FORM,
            name,
            format_args!(r#"{what} is a bare type name; write {{"type": {}}}"#, Quoted(name)),
        );
        self.add(compiled)
    }

    pub(crate) fn lone_branch(&mut self, member: &Member<'d>) -> TypeId {
        self.branch(member.value, shape!("composition-schema"), &member.name)
    }

    fn branch(&mut self, schema: Value<'d>, rule: Rule, what: &str) -> TypeId {
        if schema.get("$ref").is_some() && schema.get("type").is_none() {
            self.sink.warn(
                BRANCH_FORM,
                schema,
                format_args!(r#"{what} is a bare $ref; write {{"type": {{"$ref": …}}}}"#),
            );
            return self.reference(schema);
        }
        self.element(schema, Position::Branch, rule, what)
    }
}

#[derive(Debug)]
struct AllOf(Vec<TypeId>);

impl Constraint for AllOf {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        validator.all(self.0.iter(), |validator, &branch| {
            validator.apply(instance.value, branch, instance.selectors)
        })
    }

    fn branches(&self) -> &[TypeId] {
        &self.0
    }
}

#[derive(Debug)]
struct AnyOf(Vec<TypeId>);

impl Constraint for AnyOf {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        some_of(
            validator,
            instance,
            &self.0,
            1..=usize::MAX,
            ("anyOf", structural!("any-of")),
        )
    }

    fn branches(&self) -> &[TypeId] {
        &self.0
    }
}

#[derive(Debug)]
struct OneOf(Vec<TypeId>);

impl Constraint for OneOf {
    fn check<'d>(&self, validator: &mut Validator<'_, 'd, '_>, instance: Instance<'_, 'd>) -> Fit {
        some_of(validator, instance, &self.0, 1..=1, ("oneOf", structural!("one-of")))
    }

    fn branches(&self) -> &[TypeId] {
        &self.0
    }
}

/// Checks that the value matches an `allowed` number of `branches`, which is at least one.
fn some_of<'d>(
    validator: &mut Validator<'_, 'd, '_>,
    Instance { value, selectors, .. }: Instance<'_, 'd>,
    branches: &[TypeId],
    allowed: RangeInclusive<usize>,
    (keyword, rule): (&str, Rule),
) -> Fit {
    let decisive = allowed.end().checked_add(1).unwrap_or(*allowed.start());
    let (mut tally, mut matched) = (Tally::default(), Vec::new());
    for (index, &branch) in branches.iter().enumerate() {
        let fit = validator.count(&mut tally, value, branch, selectors);
        if fit <= Fit::OpenYes {
            matched.push((fit, index));
        }
        if tally.certain() == decisive || validator.refusal.is_some() {
            break;
        }
    }
    let fit = tally.fit(allowed.clone());
    if let Some(&(best, index)) = matched.iter().min().filter(|_| fit <= Fit::OpenYes)
        && (best == Fit::OpenYes || validator.encodings.is_some())
    {
        // The branch reports its own warnings, and the encodings of its byte strings.
        let own = validator.apply(value, branches[index], selectors);
        if best == fit {
            return own;
        }
    }
    let closest = if matched.is_empty() && fit == Fit::No {
        validator.closest(value, branches.iter().copied(), selectors)
    } else {
        None
    };
    let failure = Failure {
        keyword,
        value,
        branches: branches.len(),
        matched: &matched,
        closest,
    };
    validator.conclude(&tally, allowed, (keyword, rule), value, failure)
}

struct Failure<'a, 'd> {
    keyword: &'a str,
    value: Value<'d>,
    branches: usize,
    matched: &'a [(Fit, usize)],
    closest: Option<(usize, Reason)>,
}

impl Display for Failure<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            keyword,
            value,
            branches,
            matched,
            closest,
        } = self;
        match closest {
            Some((index, reason)) => write!(
                f,
                "{} (by {keyword}/{index}, the closest of {branches} branches, none of which matches)",
                reason.within(*value)
            ),
            None if matched.is_empty() => write!(f, "{} matches no branch of {keyword}", Quoted(*value)),
            None => {
                let matched = listing(matched.iter().map(|(_, index)| format!("{keyword}/{index}")));
                write!(
                    f,
                    "{} must match exactly one branch of {keyword}, but matches {matched}",
                    Quoted(*value)
                )
            }
        }
    }
}

#[derive(Debug)]
struct Not([TypeId; 1]);

impl Constraint for Not {
    fn check<'d>(
        &self,
        validator: &mut Validator<'_, 'd, '_>,
        Instance { value, selectors, .. }: Instance<'_, 'd>,
    ) -> Fit {
        let mut tally = Tally::default();
        validator.count(&mut tally, value, self.0[0], selectors);
        let shown = Quoted(value);
        let failure = format_args!("{shown} matches the schema in not, which it must not");
        validator.conclude(&tally, 0..=0, ("not", structural!("not")), value, failure)
    }

    fn branches(&self) -> &[TypeId] {
        &self.0
    }
}

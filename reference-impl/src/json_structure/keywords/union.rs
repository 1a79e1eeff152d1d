//! `type` with an array: a union (§3.5.1).

use std::fmt::{self, Display};

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Class, Compiler, Position};
use crate::json_structure::model::{Arm, Type, TypeId, listing};
use crate::json_structure::primitive::Primitive;
use crate::json_structure::validator::{Fit, Mode, Validator};
use crate::sink::Quoted;

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn union(&mut self, members: Value<'d>) -> Vec<Arm> {
        self.empty_list(members, "the union");
        let mut seen = HashSet::default();
        let arm = |member: Value<'d>| {
            let id = self.arm(member)?;
            let mention = member.get("$ref").unwrap_or(member);
            if let Some(text) = mention.as_str() {
                self.first_mention(&mut seen, text, member, "the union");
            }
            Some(Arm {
                id,
                label: Quoted(member.get("type").unwrap_or(mention)).to_string(),
            })
        };
        members.elements().filter_map(arm).collect()
    }

    fn arm(&mut self, member: Value<'d>) -> Option<TypeId> {
        const REMEDY: &str = "declare it under definitions and use $ref";
        if member.kind() == Kind::String {
            match self.type_name(member) {
                Class::Primitive(primitive) => return Some(self.add(Type::plain(primitive))),
                Class::Unknown => {}
                _ => {
                    let message = format!("a union may not name the compound type {}; {REMEDY}", Quoted(member));
                    self.sink.error(structural!("union-members"), member, message);
                }
            }
        } else if member.get("$ref").is_some() {
            let id = self.add(Type::Broken);
            self.reference(member, id);
            return Some(id);
        } else if let Some(declared) = member.get("type") {
            let is_plain = declared.get("$ref").is_some()
                || declared
                    .as_str()
                    .is_some_and(|name| Primitive::named(&name, self.model.dialect).is_some());
            let message = if is_plain && member.members().count() == 1 {
                "a union member is wrapped in an inline schema; write the value of its type alone".to_owned()
            } else {
                format!("a union declares {} inline; {REMEDY}", Quoted(declared))
            };
            if !matches!(declared.as_str().as_deref(), Some("object" | "tuple" | "choice")) {
                self.sink.warn(shape!("ruling.inline-in-union"), member, message);
                return Some(self.element(
                    member,
                    Position::Anonymous,
                    shape!("union-members"),
                    "a member of a union",
                ));
            }
            self.sink.error(shape!("union-inline"), member, message);
        } else {
            let message = format!(
                "a member of a union must be a type name or a $ref, found {}",
                Quoted(member)
            );
            self.sink.error(shape!("union-members"), member, message);
        }
        None
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn union(&mut self, value: Value<'d>, arms: &[Arm]) -> Fit {
        let is_outermost = self.tried.is_empty() && matches!(self.mode, Mode::Report);
        let model = self.model;
        let is_likely = |arm: &&Arm| {
            model
                .get(model.target(arm.id))
                .base()
                .is_none_or(|base| base == value.kind())
        };
        let likely = arms.iter().filter(is_likely);
        let mode = std::mem::replace(&mut self.mode, Mode::Trial);
        let mut best = (Fit::No, None);
        for arm in arms {
            self.take_steps(1);
            let fit = if is_likely(&arm) {
                self.check(value, arm.id)
            } else {
                Fit::No
            };
            if fit < best.0 {
                best = (fit, Some(arm.id));
            }
            if fit == Fit::Yes || self.refusal.is_some() {
                break;
            }
        }
        self.mode = mode;
        let fit = match (best, &self.mode) {
            ((fit, _), Mode::Trial) | ((fit, Some(_)), Mode::Explain(_)) => fit,
            ((Fit::Yes, _), _) if self.encodings.is_none() => Fit::Yes,
            // Check it again and report, for its warnings, open errors and encodings.
            ((_, Some(id)), _) => self.check(value, id),
            ((_, None), _) => self.mismatch(value, arms, likely.clone().next().filter(|_| likely.count() == 1)),
        };
        if is_outermost && !self.tried.is_empty() {
            self.tried = Default::default();
        }
        fit
    }

    /// No member fits. If `only` one is for this kind of value, the message says what is wrong by that one.
    fn mismatch(&mut self, value: Value<'d>, arms: &[Arm], only: Option<&Arm>) -> Fit {
        let mut reason = None;
        match (only, &self.mode) {
            (Some(arm), Mode::Explain(_)) => return self.check(value, arm.id),
            (Some(arm), _) if self.explanations < self.limits.max_errors && self.sink.has_room() => {
                self.explanations += 1;
                self.mode = Mode::Explain(None);
                self.check(value, arm.id);
                if let Mode::Explain(Some(found)) = std::mem::replace(&mut self.mode, Mode::Report) {
                    reason = Some(format!("; as {}: {found}", arm.label));
                }
            }
            _ => {}
        }
        let (shown, members, reason) = (Quoted(value), Labels(arms), reason.unwrap_or_default());
        self.reject(
            shape!("union-match"),
            value,
            format_args!("{shown} matches no member of the union [{members}]{reason}"),
        )
    }
}

struct Labels<'m>(&'m [Arm]);

impl Display for Labels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&listing(self.0.iter().map(|arm| &arm.label)))
    }
}

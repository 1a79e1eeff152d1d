//! `type` with an array: a union (§3.5.1).

use std::fmt::{self, Display};

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Class, Compiler, Position};
use crate::json_structure::model::{Arm, Type, TypeId, listing};
use crate::json_structure::primitive::Primitive;
use crate::json_structure::validator::{Fit, Mode, Tally, Validator};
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
            return Some(self.reference(member));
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
        self.fork(|this| {
            let (mut tally, mut best) = (Tally::default(), (Fit::No, None));
            for arm in arms {
                this.take_steps(1);
                if this.model.base(arm.id).is_some_and(|base| base != value.kind()) {
                    continue;
                }
                let fit = this.count(&mut tally, value, arm.id, None);
                if fit < best.0 {
                    best = (fit, Some(arm.id));
                }
                if fit == Fit::Yes || this.refusal.is_some() {
                    break;
                }
            }
            match (best, &this.mode) {
                ((fit @ (Fit::OpenYes | Fit::OpenNo), _), Mode::Trial) => this.open(tally.ruling(), fit),
                ((fit, _), Mode::Trial) | ((fit, Some(_)), Mode::Explain(_) | Mode::Measure(_)) => fit,
                ((Fit::Yes, _), _) if this.encodings.is_none() => Fit::Yes,
                // Check it again, to report its warnings, open errors and encodings.
                ((_, Some(id)), _) => this.check(value, id),
                ((_, None), _) => this.mismatch(value, arms),
            }
        })
    }

    /// No member fits. The message says what is wrong by the one that came closest.
    fn mismatch(&mut self, value: Value<'d>, arms: &[Arm]) -> Fit {
        let closest = self.closest(value, arms.iter().map(|arm| arm.id), None);
        let reason = closest.map(|(index, reason)| format!("; as {}: {reason}", arms[index].label));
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

//! The keywords at the root of an instance, `$schema` and `$uses`, which are not part of its data (§3.3.2, §3.10.4).

use super::{Fit, Validator};
use crate::json::{Kind, Member, Value};
use crate::json_structure::model::{Type, TypeId};
use crate::sink::Rule;

const INSTANCE_KEYWORDS: Rule = structural!("ruling.instance-keywords");

#[inline]
pub(crate) fn is_instance_keyword(object: Value<'_>, member: &Member<'_>) -> bool {
    object.index() == 0 && matches!(&*member.name, "$schema" | "$uses")
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn instance_keywords(&mut self, root: Value<'d>, id: TypeId) {
        let check = |this: &mut Self| {
            this.all(root.members(), |this, member| match &*member.name {
                "$schema" => this.schema_uri(member.value),
                "$uses" => this.uses(member.value),
                _ => Fit::Yes,
            })
        };
        let mut id = self.model.target(id);
        while let Type::Constrained(constrained) = self.model.get(id) {
            id = self.model.target(constrained.inner);
        }
        match self.model.get(id) {
            // Under these types the two members may be mere data.
            Type::Any | Type::Map(_) => self.under(INSTANCE_KEYWORDS.id, check),
            Type::Choice(choice) if choice.selector.is_none() => self.under(INSTANCE_KEYWORDS.id, check),
            other if other.base().is_none_or(|base| base == Kind::Object) => check(self),
            _ => Fit::No,
        };
    }

    /// Passes over `member` if it is one of the two keywords, in a type whose members are otherwise all data.
    #[inline]
    pub(crate) fn set_aside(&mut self, object: Value<'d>, member: &Member<'d>, what: &str) -> Option<Fit> {
        let name = &member.name;
        is_instance_keyword(object, member).then(|| {
            self.accept_open(
                INSTANCE_KEYWORDS,
                member.key,
                format_args!("{name} is read as a keyword, not as part of the {what}"),
            )
        })
    }
}

//! Tagged and inline choices (§3.2.3.7).

use super::object::Selectors;
use super::root::is_instance_keyword;
use super::{Fit, Validator};
use crate::json::{Kind, Value};
use crate::json_structure::model::Choice;
use crate::sink::{Quoted, Rule};

const TAGGED: Rule = shape!("tagged-choice");
const INLINE: Rule = shape!("inline-choice");

impl<'d> Validator<'_, 'd, '_> {
    pub(super) fn choice(&mut self, value: Value<'d>, choice: &Choice, outer: Option<&Selectors<'_>>) -> Fit {
        match &choice.selector {
            None if value.kind() != Kind::Object => self.wrong_kind(TAGGED, value, "choice", Kind::Object),
            Some(_) if value.kind() != Kind::Object => self.wrong_kind(INLINE, value, "choice", Kind::Object),
            None => self.tagged(value, choice),
            Some(name) => self.inline(value, choice, &Selectors { name, outer }),
        }
    }

    fn tagged(&mut self, value: Value<'d>, Choice { choices, listing, .. }: &Choice) -> Fit {
        let aside = self.all(value.members(), |this, member| {
            this.read_in_trial(member.key);
            this.set_aside(value, &member, "tagged choice").unwrap_or(Fit::Yes)
        });
        let mut members = value.members().filter(|member| !is_instance_keyword(value, member));
        let count = members.clone().count();
        let Some(member) = members.next().filter(|_| count == 1) else {
            return self.fault(
                TAGGED,
                value,
                format_args!("a tagged choice has exactly one property, found {count}; the choices are {listing}"),
            );
        };
        aside.max(match choices.get(&*member.name) {
            Some(&id) => self.check(member.value, id),
            None => self.fault(
                TAGGED,
                member.key,
                format_args!("unknown choice {}; the choices are {listing}", Quoted(member.key)),
            ),
        })
    }

    fn inline(&mut self, value: Value<'d>, Choice { choices, listing, .. }: &Choice, selectors: &Selectors<'_>) -> Fit {
        let name = Quoted(selectors.name);
        let Some(selector) = value.members().find_map(|member| {
            self.read_in_trial(member.key);
            (member.name == selectors.name).then_some(member.value)
        }) else {
            return self.fault(
                INLINE,
                value,
                format_args!("missing selector {name}, which names one of the choices {listing}"),
            );
        };
        let shown = Quoted(selector);
        match selector
            .as_str()
            .filter(|_| !self.byte_strings.contains(selector))
            .map(|text| choices.get(&*text))
        {
            Some(Some(&id)) => self.check_selected(value, id, Some(selectors)),
            Some(None) => self.fault(
                INLINE,
                selector,
                format_args!("selector {name} names the unknown choice {shown}; the choices are {listing}"),
            ),
            None => self.fault(
                INLINE,
                selector,
                format_args!("selector {name} must be a string that names a choice, found {shown}"),
            ),
        }
    }
}

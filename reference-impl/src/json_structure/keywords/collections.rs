//! `items` and `values`: arrays, sets and maps (§3.2.3.2 to §3.2.3.4, §3.7.4, §3.7.5).

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Compiler, Keyword, Keywords, Placement, Position};
use crate::json_structure::equality::Numbers;
use crate::json_structure::model::{Type, TypeId};
use crate::json_structure::primitive::{Primitive, grammar};
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::{Quoted, Rule};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core("items", Placement::Described(&["array", "set"])),
    Keyword::core("values", Placement::Described(&["map"])),
];

impl<'d> Compiler<'d, '_, '_> {
    /// `items` or `values`.
    pub(crate) fn contents(&mut self, keywords: &Keywords<'d>, keyword: &str, rule: Rule) -> TypeId {
        let Some(value) = self.demand(keywords, keyword, rule) else {
            return self.add(Type::Broken);
        };
        match value
            .as_str()
            .and_then(|name| Primitive::named(&name, self.model.dialect))
        {
            Some(primitive) => {
                let message = format!(r#"{keyword} is a bare type name; write {{"type": {}}}"#, Quoted(value));
                self.sink.warn(shape!("ruling.type-name-as-schema"), value, message);
                self.add(Type::plain(primitive))
            }
            None => self.element(value, Position::Anonymous, rule, &format!("the schema in {keyword}")),
        }
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn array(&mut self, value: Value<'d>, items: TypeId) -> Fit {
        if value.kind() != Kind::Array {
            return self.wrong_kind(shape!("array"), value, "array", Kind::Array);
        }
        self.all(value.elements(), |this, element| this.check(element, items))
    }

    pub(crate) fn set(&mut self, value: Value<'d>, items: TypeId) -> Fit {
        if value.kind() != Kind::Array {
            return self.wrong_kind(shape!("set"), value, "set", Kind::Array);
        }
        let fit = self.array(value, items);
        if self.is_settled(fit) {
            return fit;
        }
        fit.max(self.distinct(
            value,
            structural!("set-unique"),
            "duplicate in a set, whose elements are unique",
        ))
    }

    /// Rejects each element of `array` that equals an earlier one, by `rule`, with a message that starts with `lead`.
    pub(crate) fn distinct(&mut self, array: Value<'d>, rule: Rule, lead: &str) -> Fit {
        if let Err(refusal) = self.limits.hold(array.elements().count(), 0) {
            self.refusal = Some(refusal);
            return Fit::No;
        }
        let repeats = self.equality.repeats(array, Numbers::ByValue);
        let certain = if repeats.is_empty() {
            Vec::new()
        } else {
            self.equality.repeats(array, Numbers::BySpelling)
        };
        self.take_steps(self.equality.take_steps());
        self.all(repeats.into_iter(), |this, element| {
            let (rule, aside) = match certain.binary_search_by_key(&element.index(), |other| other.index()) {
                Ok(_) => (rule, ""),
                Err(_) => (structural!("ruling.equality"), " in value"),
            };
            this.reject(
                rule,
                element,
                format_args!("{lead}: {} equals an earlier one{aside}", Quoted(element)),
            )
        })
    }

    pub(crate) fn map(&mut self, value: Value<'d>, values: TypeId) -> Fit {
        if value.kind() != Kind::Object {
            return self.wrong_kind(shape!("map"), value, "map", Kind::Object);
        }
        self.all(value.members(), |this, member| {
            this.read_in_trial(member.key);
            if let Some(fit) = this.set_aside(value, &member, "map") {
                return fit;
            }
            let mut fit = Fit::Yes;
            if !this.model.dialect.any_map_key && !grammar::is_map_key(&member.name) {
                let key = Quoted(member.key);
                fit = this.reject(
                    lexical!("map-key"),
                    member.key,
                    format_args!("map key {key} does not match [A-Za-z0-9_][A-Za-z0-9_.-]*"),
                );
            }
            fit.max(this.check(member.value, values))
        })
    }
}

//! Tuples, and the `tuple` keyword that orders their elements in draft 04 (§3.2.3.5).

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::{Compiler, Keyword, Placement, Scope, TUPLE_ORDER};
use crate::json_structure::model::{NameId, RecordId, TypeId, listing};
use crate::json_structure::validator::{Fit, Validator};
use crate::sink::Quoted;

pub(super) const KEYWORDS: &[Keyword] = &[Keyword::core(
    "tuple",
    Placement::Only(&["tuple"], structural!("tuple-placement")),
)];

impl<'d> Compiler<'d, '_, '_> {
    /// The order that the `tuple` keyword gives, in an edition that has it.
    pub(crate) fn tuple_order(
        &mut self,
        schema: Value<'d>,
        own: &[(NameId, TypeId, Value<'d>)],
        scope: &Scope<'_>,
    ) -> Vec<NameId> {
        let rule = shape!("tuple-keyword");
        let Some(list) = schema.get("tuple") else {
            self.sink.error(
                rule,
                schema,
                "missing tuple, the keyword that lists the properties in order",
            );
            return Vec::new();
        };
        if !self.expect_kind(list, Kind::Array, rule, "tuple") {
            return Vec::new();
        }
        let order: Vec<_> = self
            .names(list, "tuple", scope, [rule.id; 2])
            .into_iter()
            .map(|(name, _)| name)
            .collect();
        let named: HashSet<_> = order.iter().collect();
        let mut left_out = own
            .iter()
            .filter(|(name, ..)| !named.contains(name))
            .map(|&(.., key)| Quoted(key))
            .peekable();
        if left_out.peek().is_some() && list.elements().all(|entry| entry.kind() == Kind::String) {
            let message = format!("tuple leaves out {}; it must name every property", listing(left_out));
            self.sink.error(structural!("tuple-keyword"), list, message);
        }
        order
    }

    /// In an edition without the `tuple` keyword: whether one stands there all the same, and gives another order.
    pub(crate) fn contradicts_order(&mut self, schema: Value<'d>, own: &[(NameId, TypeId, Value<'d>)]) -> bool {
        let Some(list) = schema.get("tuple").filter(|list| list.kind() == Kind::Array) else {
            return false;
        };
        let differs = list
            .elements()
            .map(Value::as_str)
            .ne(own.iter().map(|(.., key)| key.as_str()));
        if differs {
            let message = "tuple is ignored in this edition, where the order is that of properties; make the two agree";
            self.sink.warn(TUPLE_ORDER, list, message);
        }
        differs
    }
}

impl<'d> Validator<'_, 'd, '_> {
    pub(crate) fn tuple(&mut self, value: Value<'d>, record: RecordId) -> Fit {
        if value.kind() != Kind::Array {
            return self.wrong_kind(shape!("tuple"), value, "tuple", Kind::Array);
        }
        let extended = self.extended(record);
        let merged = extended.as_deref().unwrap_or(&self.model.record(record).merged);
        let (wanted, found) = (merged.properties.len(), value.elements().count());
        if wanted != found {
            self.take_steps(found);
            let rule = shape!("tuple-length");
            return self.reject(
                rule,
                value,
                format_args!("expected a tuple of length {wanted}, found length {found}"),
            );
        }
        let fit = self.all(value.elements().zip(merged.elements()), |this, (element, id)| {
            this.check(element, *id)
        });
        self.constrain_record(fit, value, merged, None)
    }
}

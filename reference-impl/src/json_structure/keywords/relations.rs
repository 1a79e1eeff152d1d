//! `identity` and `relations`, of JSON Structure Relations. wirecheck does not check that specification, and says so.

use foldhash::HashSet;

use crate::json::Value;
use crate::json_structure::companion::Companion;
use crate::json_structure::compiler::{Compiler, Keyword, Keywords, Placement};
use crate::json_structure::model::{NameId, Type, TypeId};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::of(Companion::Relations, "identity", Placement::Anywhere),
    Keyword::of(Companion::Relations, "relations", Placement::Anywhere),
];

impl<'d> Compiler<'d, '_, '_> {
    /// An instance holds a relation as a member, which so is no undeclared property. Any value passes for it.
    pub(crate) fn add_relations(&mut self, keywords: &Keywords<'d>, properties: &mut Vec<(NameId, TypeId, Value<'d>)>) {
        let Some(relations) = keywords.get("relations") else {
            return;
        };
        let declared: HashSet<_> = properties.iter().map(|(name, ..)| *name).collect();
        for relation in relations.members() {
            let name = self.model.names.intern(&relation.name);
            if !declared.contains(&name) {
                properties.push((name, self.add(Type::Any), relation.key));
            }
        }
    }
}

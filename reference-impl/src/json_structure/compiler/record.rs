//! What is kept of object, tuple and choice types until their bases are known (§3.10.2).

use foldhash::HashSet;

use super::class::Position;
use super::unit::UnitId;
use crate::json::Value;
use crate::json_structure::id_map::IdMap;
use crate::json_structure::model::{Merged, NameId, TypeId};
use crate::sink::Rule;

/// What is kept of a record until its bases are known.
#[derive(Clone)]
pub(crate) struct RecordDeclaration<'d> {
    pub(crate) unit: UnitId,
    pub(crate) schema: Value<'d>,
    pub(crate) position: Position,
    pub(crate) is_tuple: bool,
    pub(crate) is_abstract: bool,
    pub(crate) extends: Option<Value<'d>>,
    pub(crate) required: Option<Value<'d>>,
    /// Its own properties and their keys, unless `properties` is in error.
    pub(crate) properties: Option<Vec<(NameId, TypeId, Value<'d>)>>,
}

impl RecordDeclaration<'_> {
    pub(crate) fn is_add_in(&self) -> bool {
        self.is_abstract && self.extends.is_some()
    }
}

/// The names that a list in a record may give.
pub(crate) struct Scope<'m> {
    pub(crate) own: HashSet<NameId>,
    /// Whether the record is a branch, which may mean a property of the type around it.
    pub(crate) is_branch: bool,
    /// What the record inherits. It is absent if a base is in error, so that any name might be right.
    pub(crate) inherited: Option<&'m Merged>,
}

/// What is kept of an inline choice until inheritance is known.
pub(crate) struct InlineChoice<'d> {
    /// The id that the type gets.
    pub(crate) id: TypeId,
    pub(crate) unit: UnitId,
    pub(crate) extends: Value<'d>,
    pub(crate) selector: Value<'d>,
    /// Each choice, with its key.
    pub(crate) choices: Vec<(TypeId, Value<'d>)>,
}

/// What extends a base.
#[derive(Clone, Copy, Default)]
pub(crate) struct Heir {
    pub(crate) is_tuple: bool,
    pub(crate) is_abstract: bool,
    pub(crate) is_choice: bool,
}

/// A record and all that it extends, at any remove. `None` if there is an error on the way.
pub(crate) type Lineage = Option<IdMap<()>>;

pub(crate) const INHERITED_ONLY: &str = id!("ruling.inherited-only");
pub(crate) const TUPLE_ORDER: Rule = structural!("ruling.tuple-order");
pub(crate) const BRANCH_REQUIRED: Rule = structural!("ruling.branch-required");

//! One copy of a schema document among those being compiled.
//!
//! An import copies definitions (Import §1). A document that is imported many times is still compiled once, unless local
//! types shadow some of its own, since its references then lead elsewhere.

use std::borrow::Cow;

use foldhash::HashMap;

use super::Compiler;
use super::class::Declaration;
use super::reporter::Origin;
use crate::json::Value;
use crate::json_structure::companion::{Companion, Companions, MetaSchema};

/// An index into the compiler's units. That of the outermost document is 0.
pub(crate) type UnitId = u32;

/// The local types that replace those of an imported document: each path below its `definitions`, with the unit and
/// the declaration that it leads to instead.
pub(crate) type Shadows<'d> = HashMap<String, (UnitId, Value<'d>)>;

pub(crate) struct Unit<'d> {
    /// Its index in the library.
    pub(crate) document: usize,
    pub(crate) origin: Option<Origin<'d>>,
    /// `None` unless `$schema` is known to offer companions.
    pub(crate) meta_schema: Option<MetaSchema>,
    /// Those that it or any of its importers has on.
    pub(crate) companions: Companions,
    /// Those that it switches on itself.
    pub(crate) own_companions: Companions,
    /// The name of its root type, if it has one.
    pub(crate) root_name: Option<Cow<'d, str>>,
    pub(crate) shadows: Shadows<'d>,
    /// The unit that each of the document's mounts leads to.
    pub(crate) mounted: Vec<Option<UnitId>>,
}

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn unit(&self) -> &Unit<'d> {
        &self.units[self.current as usize]
    }

    pub(crate) fn unit_mut(&mut self) -> &mut Unit<'d> {
        &mut self.units[self.current as usize]
    }

    /// Makes `unit` the one that pointers and diagnostics are about.
    pub(crate) fn enter(&mut self, unit: UnitId) {
        self.current = unit;
        self.root = self.library[self.unit().document].document.root();
        self.sink.origin = self.unit().origin;
    }

    pub(crate) fn is_outermost(&self) -> bool {
        self.current == 0
    }

    pub(crate) fn has(&self, companion: Companion) -> bool {
        self.unit().companions.has(companion)
    }

    /// The schema that `schema` was compiled to, in the current unit.
    pub(crate) fn declaration(&self, schema: Value<'d>) -> Option<Declaration> {
        self.declarations.get(&(self.current, schema.index())).copied()
    }
}

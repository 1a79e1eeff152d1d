//! `abstract` and `$extends` (§3.10.1, §3.10.2). Each type is merged with its bases here, so instances need no check.

use foldhash::HashSet;

use crate::json::{Kind, Value};
use crate::json_structure::compiler::pointer::EXTENDS;
use crate::json_structure::compiler::{
    Compiler, Heir, Keyword, Keywords, Lineage, Placement, Position, Scope, TUPLE_ORDER, components,
};
use crate::json_structure::id_map::IdMap;
use crate::json_structure::model::{Merged, Property, RecordId, afford};
use crate::sink::{Quoted, Rule};
use crate::{Limits, Refusal};

pub(super) const KEYWORDS: &[Keyword] = &[
    Keyword::core(
        "abstract",
        Placement::Only(&["object", "tuple"], structural!("abstract-placement")),
    ),
    Keyword::core(
        "$extends",
        Placement::Only(&["object", "tuple", "choice"], structural!("extends-placement")),
    ),
];

const TUPLE_INHERITANCE: Rule = structural!("ruling.tuple-inheritance");

/// The bases of a type, each with its pointer. `None` if one of them is in error.
pub(crate) type Bases<'d> = Option<Vec<(RecordId, Value<'d>)>>;

#[derive(Default)]
struct Tally {
    /// Properties ranked so far. Bases are merged first, so inherited elements come first.
    rank: u32,
    work: usize,
}

impl<'d> Compiler<'d, '_, '_> {
    pub(crate) fn is_abstract(&mut self, keywords: &Keywords<'d>, position: Position) -> bool {
        let Some(value) = keywords.get("abstract") else {
            return false;
        };
        self.expect_kind(value, Kind::Boolean, shape!("abstract-value"), "abstract");
        let is_abstract = value.as_bool() == Some(true);
        if is_abstract && position != Position::Reusable {
            let message = "an abstract type cannot be the type of a value; declare it under definitions and extend it";
            self.sink.error(structural!("abstract-use"), value, message);
        }
        is_abstract
    }

    pub(crate) fn inherit(&mut self, limits: &Limits) -> Result<(), Refusal> {
        let heirs: Vec<_> = self
            .declared_records
            .iter()
            .map(|declared| {
                (
                    declared.extends,
                    Heir {
                        is_tuple: declared.is_tuple,
                        is_abstract: declared.is_abstract,
                    },
                )
            })
            .collect();
        let bases: Vec<Bases<'d>> = heirs
            .into_iter()
            .map(|(extends, heir)| extends.map_or(Some(Vec::new()), |value| self.bases(value, heir)))
            .collect();
        let edges: Vec<Vec<_>> = bases
            .iter()
            .map(|bases| bases.iter().flatten().map(|(base, _)| *base).collect())
            .collect();
        self.warn_of_add_in_bases(&bases, &edges);

        let mut lineages: Vec<Lineage> = vec![None; edges.len()];
        let mut tally = Tally::default();
        for component in components(&edges) {
            if component.is_cycle {
                self.cycle(&component.nodes, &bases);
            }
            for record in component.nodes {
                let index = record as usize;
                let lineage = bases[index].as_ref().and_then(|_| {
                    edges[index].iter().try_fold(IdMap::default(), |mut lineage, &base| {
                        lineage.absorb(lineages[base as usize].as_ref()?, &mut tally.work);
                        Some(lineage)
                    })
                });
                let sound = self.merge(record, lineage.as_ref().map(|_| &*edges[index]), &mut tally);
                lineages[index] = lineage.filter(|_| sound).map(|mut lineage| {
                    lineage.insert(record, ());
                    lineage
                });
                afford(tally.work, limits)?;
            }
        }
        self.check_inline_choices(&lineages);
        Ok(())
    }

    /// Follows the value of `$extends`.
    pub(crate) fn bases(&mut self, extends: Value<'d>, heir: Heir) -> Bases<'d> {
        if extends.kind() == Kind::Array && !self.model.dialect.multiple_bases {
            let message = "$extends must be a string, found an array; only draft 04 allows several bases";
            self.sink.error(shape!("extends-pointer"), extends, message);
            return None;
        }
        let (mut bases, mut seen, mut sound) = (Vec::new(), HashSet::default(), true);
        for pointer in self.pointers(extends, "$extends") {
            match self.base(pointer, heir) {
                Some(base) if self.first_mention(&mut seen, base, pointer, "$extends") => bases.push((base, pointer)),
                base => sound &= base.is_some(),
            }
        }
        if let Some(&(_, pointer)) = bases.first().filter(|_| heir.is_tuple) {
            let message = "a tuple has $extends, but the spec does not say where inherited elements go";
            self.sink.warn(TUPLE_INHERITANCE, pointer, message);
        }
        sound.then_some(bases)
    }

    pub(crate) fn base(&mut self, pointer: Value<'d>, heir: Heir) -> Option<RecordId> {
        let target = self.target(pointer, &EXTENDS)?;
        // An add-in is abstract itself, and its base need not be.
        let Some(base) = target
            .record
            .filter(|&base| heir.is_abstract || self.declared(base).is_abstract)
        else {
            let message = format!("$extends {} is not an abstract object or tuple type", Quoted(pointer));
            self.sink.error(structural!("extends-abstract"), pointer, message);
            return None;
        };
        if self.declared(base).is_tuple != heir.is_tuple {
            let message = format!(
                "$extends {} mixes an object and a tuple; extend a type of the same kind",
                Quoted(pointer)
            );
            self.sink
                .error(structural!("ruling.mixed-inheritance"), pointer, message);
            return None;
        }
        Some(base)
    }

    /// Whatever extends an add-in over a concrete type inherits from that type, which only an add-in may do.
    fn warn_of_add_in_bases(&mut self, bases: &[Bases<'d>], edges: &[Vec<RecordId>]) {
        let has_concrete_base: Vec<_> = edges
            .iter()
            .map(|bases| bases.iter().any(|&base| !self.declared(base).is_abstract))
            .collect();
        for &(base, pointer) in bases.iter().flatten().flatten() {
            if has_concrete_base[base as usize] {
                let message = format!(
                    "$extends {} is an add-in, so a concrete type is inherited",
                    Quoted(pointer)
                );
                self.sink
                    .warn(structural!("ruling.extends-exceptions"), pointer, message);
            }
        }
    }

    fn cycle(&mut self, records: &[RecordId], bases: &[Bases<'d>]) {
        let members: HashSet<_> = records.iter().collect();
        let links = records
            .iter()
            .flat_map(|&record| bases[record as usize].iter().flatten());
        let inside = links
            .filter(|(base, _)| members.contains(base))
            .map(|(_, pointer)| *pointer);
        if let Some(pointer) = inside.min_by_key(|pointer| pointer.index()) {
            let message = format!(
                "$extends {} is part of a cycle: the type would be its own base",
                Quoted(pointer)
            );
            self.sink.error(structural!("extends-acyclic"), pointer, message);
        }
    }

    /// Adds what `record` declares to what its `bases` have. Says whether its properties are known.
    fn merge(&mut self, record: RecordId, bases: Option<&[RecordId]>, tally: &mut Tally) -> bool {
        let declared = self.declared(record).clone();
        let Some(own) = &declared.properties else { return false };
        let mut inherited = Merged::default();
        for &base in bases.unwrap_or_default() {
            inherited.absorb(&self.model.record(base).merged, &mut tally.work);
        }
        let mut merged = inherited.clone();
        let mut place = |merged: &mut Merged, name, id| {
            tally.rank += 1;
            merged.properties.insert(name, Property { id, rank: tally.rank });
        };
        for &(name, id, key) in own {
            if inherited.properties.contains(name) {
                let message = format!("property {} is inherited, and may not be redefined", Quoted(key));
                self.sink.error(structural!("extends-redefine"), key, message);
            }
            place(&mut merged, name, id);
        }

        let scope = Scope {
            own: own.iter().map(|(name, ..)| *name).collect(),
            inherited: bases.map(|_| &inherited),
        };
        let (required, alternatives) = declared
            .required
            .map(|list| self.required(list, &scope))
            .unwrap_or_default();
        required.into_iter().for_each(|name| merged.required.insert(name, ()));
        if !alternatives.is_empty() {
            merged.alternatives.insert(record, ());
        }
        if declared.is_tuple {
            let mut open_ruling = declared.extends.map(|_| TUPLE_INHERITANCE);
            if self.model.dialect.tuple_keyword {
                for name in self.tuple_order(declared.schema, own, &scope) {
                    if let Some(property) = merged.properties.get(name) {
                        place(&mut merged, name, property.id);
                    }
                }
            } else if open_ruling.is_none() && self.contradicts_order(declared.schema, own) {
                open_ruling = Some(TUPLE_ORDER);
            }
            if let Some((ruling, declaration)) = open_ruling.zip(self.declarations.get(&declared.schema.index())) {
                self.mark_open(declaration.id, ruling);
            }
        }
        let compiled = &mut self.model.records[record as usize];
        (compiled.bases, compiled.alternatives, compiled.merged) =
            (bases.unwrap_or_default().to_vec(), alternatives, merged);
        true
    }
}

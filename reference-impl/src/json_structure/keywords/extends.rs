//! `abstract` and `$extends` (§3.10.1, §3.10.2). Each type is merged with its bases here, so instances need no check.

use foldhash::HashSet;

use crate::Refusal;
use crate::json::{Kind, Value};
use crate::json_structure::compiler::pointer::EXTENDS;
use crate::json_structure::compiler::{
    BRANCH_REQUIRED, Compiler, Heir, Keyword, Keywords, Lineage, Placement, Position, RecordDeclaration, Scope,
    TUPLE_ORDER, components,
};
use crate::json_structure::id_map::IdMap;
use crate::json_structure::model::{Merged, Property, RecordId, afford};
use crate::sink::{Quoted, Rule};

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
struct Progress {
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

    pub(crate) fn inherit(&mut self) -> Result<(), Refusal> {
        let records = 0..self.declared_records.len() as RecordId;
        let bases_of = |record| {
            let RecordDeclaration {
                unit,
                extends,
                is_tuple,
                is_abstract,
                ..
            } = *self.declared(record);
            self.enter(unit);
            extends.map_or(Some(Vec::new()), |value| {
                self.bases(
                    value,
                    Heir {
                        is_tuple,
                        is_abstract,
                        is_choice: false,
                    },
                )
            })
        };
        let bases: Vec<Bases<'d>> = records.map(bases_of).collect();
        let edges: Vec<Vec<_>> = bases
            .iter()
            .map(|bases| bases.iter().flatten().map(|(base, _)| *base).collect())
            .collect();
        self.warn_of_add_in_bases(&bases, &edges);

        let mut lineages: Vec<Lineage> = vec![None; edges.len()];
        let mut progress = Progress::default();
        for component in components(&edges) {
            if component.is_cycle {
                self.cycle(&component.nodes, &bases);
            }
            for record in component.nodes {
                let index = record as usize;
                let lineage = bases[index].as_ref().and_then(|_| {
                    edges[index].iter().try_fold(IdMap::default(), |mut lineage, &base| {
                        lineage.absorb(lineages[base as usize].as_ref()?, &mut progress.work);
                        Some(lineage)
                    })
                });
                let sound = self.merge(record, lineage.as_ref().map(|_| &*edges[index]), &mut progress);
                lineages[index] = lineage.filter(|_| sound).map(|mut lineage| {
                    lineage.insert(record, ());
                    lineage
                });
                self.model.records[index].lineage = lineages[index].clone().unwrap_or_default();
                afford(progress.work, &self.options.limits)?;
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
            let is_concrete_record = target.record.is_some() && !heir.is_choice;
            let rule = if is_concrete_record {
                structural!("extends-concrete")
            } else {
                structural!("extends-abstract")
            };
            self.sink.error(rule, pointer, message);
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
        let links = (0..)
            .zip(bases)
            .flat_map(|(record, bases)| bases.iter().flatten().map(move |link| (record, link)));
        for (record, &(base, pointer)) in links {
            if has_concrete_base[base as usize] {
                self.enter(self.declared(record).unit);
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
            .flat_map(|&record| bases[record as usize].iter().flatten().map(move |link| (record, link)));
        let inside = links
            .filter(|(_, (base, _))| members.contains(base))
            .map(|(record, (_, pointer))| (self.declared(record).unit, *pointer));
        if let Some((unit, pointer)) = inside.min_by_key(|(unit, pointer)| (*unit, pointer.index())) {
            self.enter(unit);
            let message = format!(
                "$extends {} is part of a cycle: the type would be its own base",
                Quoted(pointer)
            );
            self.sink.error(structural!("extends-acyclic"), pointer, message);
        }
    }

    /// Adds what `record` declares to what its `bases` have. Says whether its properties are known.
    fn merge(&mut self, record: RecordId, bases: Option<&[RecordId]>, progress: &mut Progress) -> bool {
        let declared = self.declared(record).clone();
        self.enter(declared.unit);
        let Some(own) = &declared.properties else { return false };
        let mut inherited = Merged::default();
        for &base in bases.unwrap_or_default() {
            inherited.absorb(&self.model.record(base).merged, &mut progress.work);
        }
        let mut merged = inherited.clone();
        let mut rank_last = |merged: &mut Merged, name, property| {
            progress.rank += 1;
            merged.properties.insert(
                name,
                Property {
                    rank: progress.rank,
                    ..property
                },
            );
        };
        for &(name, id, key) in own {
            if inherited.properties.contains(name) {
                let message = format!("property {} is inherited, and may not be redefined", Quoted(key));
                self.sink.error(structural!("extends-redefine"), key, message);
            }
            rank_last(
                &mut merged,
                name,
                Property {
                    id,
                    rank: 0,
                    is_renamed: false,
                },
            );
        }
        if !declared.is_tuple {
            self.add_json_names(own, &mut merged);
        }
        self.model
            .record(record)
            .constraints
            .clone()
            .for_each(|constraint| merged.constraints.insert(constraint, ()));

        let scope = Scope {
            own: own.iter().map(|(name, ..)| *name).collect(),
            is_branch: declared.position == Position::Branch,
            inherited: bases.map(|_| &inherited),
        };
        let (required, alternatives) = declared
            .required
            .map(|list| self.required(list, &scope))
            .unwrap_or_default();
        let mut named = required.iter().chain(alternatives.iter().flatten());
        if scope.is_branch
            && named.any(|&name| !merged.properties.contains(name))
            && let Some(declaration) = self.declaration(declared.schema)
        {
            self.mark_open(declaration.id, BRANCH_REQUIRED);
        }
        required.into_iter().for_each(|name| merged.required.insert(name, ()));
        if !alternatives.is_empty() {
            merged.alternatives.insert(record, ());
        }
        if declared.is_tuple {
            let mut open_ruling = declared.extends.map(|_| TUPLE_INHERITANCE);
            if self.model.dialect.tuple_keyword {
                for name in self.tuple_order(declared.schema, own, &scope) {
                    if let Some(property) = merged.properties.get(name) {
                        rank_last(&mut merged, name, property);
                    }
                }
            } else if open_ruling.is_none() && self.contradicts_order(declared.schema, own) {
                open_ruling = Some(TUPLE_ORDER);
            }
            if let Some((ruling, declaration)) = open_ruling.zip(self.declaration(declared.schema)) {
                self.mark_open(declaration.id, ruling);
            }
        }
        let compiled = &mut self.model.records[record as usize];
        compiled.own = own.iter().map(|(name, ..)| *name).collect();
        (compiled.bases, compiled.alternatives, compiled.merged) =
            (bases.unwrap_or_default().to_vec(), alternatives, merged);
        true
    }
}

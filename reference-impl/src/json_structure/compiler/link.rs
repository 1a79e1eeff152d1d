//! Points each reference at its type, and finds the cycles that would never reach a value's contents.

use foldhash::HashMap;

use super::Compiler;
use super::class::Class;
use super::components;
use super::pointer::REF;
use crate::json_structure::model::{Type, TypeId};
use crate::json_structure::primitive::Annotations;
use crate::sink::Quoted;

impl Compiler<'_, '_, '_> {
    /// The branches of the composition keywords in `compiled`.
    fn branches_of(&self, compiled: &Type) -> Vec<TypeId> {
        let constraints = match compiled {
            Type::Constrained(constrained) => constrained.constraints.clone(),
            Type::Object(record) | Type::Tuple(record) => self.model.record(*record).constraints.clone(),
            _ => 0..0,
        };
        constraints
            .flat_map(|index| self.constraints[index as usize].branches())
            .copied()
            .collect()
    }

    /// The types that `compiled` hands the very same value on to.
    fn delegates(&self, compiled: &Type) -> Vec<TypeId> {
        let mut delegates = self.branches_of(compiled);
        match compiled {
            Type::Union(arms) => delegates.extend(arms.iter().map(|arm| arm.id)),
            Type::Choice(choice) if choice.selector.is_some() => delegates.extend(choice.choices.values()),
            _ => delegates.extend(wrapped(compiled)),
        }
        delegates
    }

    pub(crate) fn link(&mut self) {
        let references = std::mem::take(&mut self.references);
        for &(id, unit, pointer) in &references {
            self.enter(unit);
            if let Some(target) = self.concrete_target(pointer, &REF) {
                self.replace(id, Type::Reference(target));
            }
        }
        let pointers: HashMap<_, _> = references
            .into_iter()
            .map(|(id, unit, pointer)| (id, (unit, pointer)))
            .collect();
        let edges: Vec<_> = self
            .model
            .types
            .iter()
            .map(|compiled| self.delegates(compiled))
            .collect();
        let mut order = Vec::with_capacity(edges.len());
        for component in components(&edges) {
            let first = component
                .nodes
                .iter()
                .filter_map(|id| pointers.get(id))
                .min_by_key(|(unit, pointer)| (*unit, pointer.index()));
            if let Some(&(unit, pointer)) = first.filter(|_| component.is_cycle) {
                let composes = component
                    .nodes
                    .iter()
                    .any(|&id| !self.branches_of(self.model.get(id)).is_empty());
                let rule = if composes {
                    structural!("ruling.composition-cycle")
                } else {
                    structural!("ruling.reference-cycle")
                };
                self.enter(unit);
                let message = format!(
                    "$ref {} is part of a cycle that passes through no property or element",
                    Quoted(pointer)
                );
                self.sink.error(rule, pointer, message);
                component
                    .nodes
                    .iter()
                    .for_each(|&id| _ = self.replace(id, Type::Broken));
            }
            order.extend(component.nodes);
        }

        self.cores = (0..).take(edges.len()).collect();
        for &id in &order {
            if let Some(inner) = wrapped(self.model.get(id)) {
                self.cores[id as usize] = self.cores[inner as usize];
            }
        }
        self.narrow();
        // Targets come first, so one step shortens a chain of any length.
        for id in order {
            if let Type::Reference(next) = *self.model.get(id)
                && let Type::Reference(last) = *self.model.get(next)
            {
                self.replace(id, Type::Reference(last));
            }
        }
    }

    /// What `id` comes down to, without its references and narrowings.
    pub(crate) fn core(&self, id: TypeId) -> &Type {
        self.model.get(self.cores.get(id as usize).copied().unwrap_or(id))
    }

    /// Checks the facets beside references, now that their targets are known.
    fn narrow(&mut self) {
        for (id, reference, unit, keywords) in std::mem::take(&mut self.narrowings) {
            self.enter(unit);
            let (class, annotations) = match self.core(id) {
                Type::Primitive(primitive, annotations, _) => (Class::Primitive(primitive), *annotations),
                other => (class_of(other), Annotations::default()),
            };
            let keywords = self.facets_for(keywords, class);
            if let Some(facets) = self.facets(&keywords, &annotations) {
                self.replace(id, Type::Narrowed(reference, facets));
            }
        }
    }
}

/// The type that `compiled` only refers to, or adds conditions to.
fn wrapped(compiled: &Type) -> Option<TypeId> {
    match compiled {
        Type::Reference(inner) | Type::Narrowed(inner, _) | Type::Open(inner, _) => Some(*inner),
        Type::Constrained(constrained) => Some(constrained.inner),
        _ => None,
    }
}

fn class_of(core: &Type) -> Class {
    match core {
        Type::Any => Class::Any,
        Type::Object(_) => Class::Object,
        Type::Tuple(_) => Class::Tuple,
        Type::Array(_) => Class::Array,
        Type::Set(_) => Class::Set,
        Type::Map(_) => Class::Map,
        Type::Choice(_) => Class::Choice,
        Type::Union(_) => Class::Union,
        _ => Class::Unknown,
    }
}

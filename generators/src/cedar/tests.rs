use std::collections::BTreeSet;

use super::grammar::Production;
use super::productions::grammar_of;
use super::typed_value::typed_values;
use crate::dice::with_seed;

#[test]
fn valid_documents_reach_every_production_slot_and_enumerated_string() {
    for edition in ["2026-05", "2026-07"] {
        let grammar = grammar_of(edition);
        let mut wanted = BTreeSet::new();
        for (name, production) in &grammar.productions {
            let parts = match production {
                Production::Object { slots, .. } => slots.iter().map(|slot| slot.name.as_str()).chain([""]).collect(),
                Production::Enumeration(strings) => strings.clone(),
                _ => Vec::new(),
            };
            wanted.extend(parts.into_iter().map(|part| (name.as_str(), part)));
        }
        for seed in 1..20_000 {
            let mut document = with_seed(seed, |dice| super::draft(edition, dice, 0)).document;
            for typed in typed_values(grammar, &document) {
                wanted.remove(&(typed.name, ""));
                if let Production::Enumeration(strings) = typed.production {
                    let found = document.at_mut(&typed.path).and_then(|node| node.as_str());
                    wanted.remove(&(
                        typed.name,
                        strings.iter().find(|string| Some(**string) == found).unwrap(),
                    ));
                }
                if let Some((owner, slot)) = typed.slot {
                    wanted.remove(&(owner, slot.name.as_str()));
                }
            }
            if wanted.is_empty() {
                break;
            }
        }
        assert!(wanted.is_empty(), "{edition} never has {wanted:?}");
    }
}

#[test]
fn every_production_that_is_named_is_defined() {
    for grammar in ["2026-05", "2026-07"].map(grammar_of) {
        for production in grammar.productions.values() {
            let named = match production {
                Production::Object { slots, .. } => slots.iter().map(|slot| &slot.production).collect(),
                Production::Union(members) => members.iter().collect(),
                Production::Array { element, .. } => vec![element],
                Production::Leaf(_) | Production::Enumeration(_) => Vec::new(),
            };
            for name in named {
                assert!(grammar.productions.contains_key(name), "{name} is not defined");
            }
        }
    }
}

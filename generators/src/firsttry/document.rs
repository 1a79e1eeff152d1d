//! A canonical document, and the ways to change it or its text.

use wirecheck_reference::Category::Canonical;

use super::schemas::{self, Field, Schema};
use super::text::{Departure, Misspelling, Text};
use super::value;
use crate::claims::Claims;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};

/// One misspelling in so many is in a key, and the others are in values.
const KEY_MISSPELLED: usize = 3;

/// A canonical document, and the departures to be made in writing it.
pub(super) struct Document {
    pub(super) root: Node,
    pub(super) schema: Option<Schema>,
    pub(super) fields: Vec<Field>,
    pub(super) text: Text,
    pub(super) claims: Claims,
}

impl Document {
    pub(super) fn new(schema: Option<Schema>, dice: &mut Dice<'_, '_>) -> Self {
        let mut fields = Vec::new();
        let root = match schema {
            Some(schema) => schemas::instance(schema, "", &mut fields, dice),
            None => value::document(dice),
        };
        Self {
            root,
            schema,
            fields,
            text: Text::default(),
            claims: Claims::default(),
        }
    }

    pub(super) fn write(&self) -> Vec<u8> {
        match &self.root {
            Node::Array(entries) => self.text.write_lines(entries),
            root => self.text.write(root),
        }
    }

    /// One of the values that `wanted` makes something of, with its path.
    pub(super) fn find<T>(
        &self,
        dice: &mut Dice<'_, '_>,
        mut wanted: impl FnMut(&Node) -> Option<T>,
    ) -> Option<(String, T)> {
        let mut found: Vec<_> = self
            .root
            .walk()
            .into_iter()
            .filter_map(|(path, node)| Some((path, wanted(node)?)))
            .collect();
        (!found.is_empty()).then(|| found.swap_remove(dice.below(found.len())))
    }

    /// Claims one aspect of the value at `path`, such as its layout, and leaves its members free for other faults.
    pub(super) fn claim_aspect(&mut self, path: &str, aspect: &str) -> Option<()> {
        self.claims.take(&format!("{path}/~{aspect}"))
    }

    /// Adds to the start or end of a text that is not a ledger.
    pub(super) fn margin(
        &mut self,
        name: &'static str,
        requirement: &'static str,
        departure: Departure,
    ) -> Option<Fault> {
        (self.schema != Some(Schema::Ledger)).then_some(())?;
        self.claim_aspect("", "layout")?;
        self.text.departures.push((String::new(), departure));
        Some(Fault::new(name, requirement, Canonical, ""))
    }

    /// Misspells a string or key that `how` applies to, and gives its path.
    pub(super) fn misspell(&mut self, dice: &mut Dice<'_, '_>, how: fn(&str) -> Option<Misspelling>) -> Option<String> {
        let (path, departure) = if dice.one_in(KEY_MISSPELLED) {
            let (object, (key, misspelling)) = self.find(dice, |node| {
                let Node::Object(members) = node else { return None };
                members.iter().find_map(|(key, _)| Some((key.clone(), how(key)?)))
            })?;
            (child(&object, key), Departure::InKey(misspelling))
        } else {
            self.find(dice, |node| node.as_str().and_then(how).map(Departure::InValue))?
        };
        self.claims.take(&path)?;
        self.text.departures.push((path.clone(), departure));
        Some(path)
    }

    /// Respells a number, if `how` applies to it, and gives its path.
    pub(super) fn renumber(
        &mut self,
        dice: &mut Dice<'_, '_>,
        how: impl Fn(&str, &mut Dice<'_, '_>) -> Option<String>,
    ) -> Option<String> {
        let (path, plain) = self.find(dice, |node| {
            if let Node::Number(text) = node {
                Some(text.clone())
            } else {
                None
            }
        })?;
        self.replace(&path, Node::Number(how(&plain, dice)?))
    }

    pub(super) fn replace(&mut self, path: &str, value: impl Into<Node>) -> Option<String> {
        self.claims.take(path)?;
        *self.root.at_mut(path)? = value.into();
        Some(path.to_owned())
    }

    /// Some object with at least `least` members, whose list of members no other fault may then change.
    pub(super) fn members(&mut self, least: usize, dice: &mut Dice<'_, '_>) -> Option<(String, Vec<(String, Node)>)> {
        let (path, members) = self.find(dice, |node| match node {
            Node::Object(members) if members.len() >= least => Some(members.clone()),
            _ => None,
        })?;
        self.claim_aspect(&path, "members").map(|()| (path, members))
    }
}

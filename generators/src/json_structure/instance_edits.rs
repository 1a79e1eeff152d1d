//! How a row of the table of instance faults changes a value, and which error that must draw.

use wirecheck_model::Citation;
use wirecheck_reference::Category;

use super::instance::TypedValue;
use crate::dice::Dice;
use crate::draft::Fault;
use crate::node::{Node, child};

/// Changes a value, or leaves it as it is and says that it does not apply.
type Change = fn(&mut Node, &TypedValue<'_>, &mut Dice<'_, '_>) -> Option<BrokenRule>;

pub(super) struct InstanceFault {
    name: &'static str,
    /// How often it is chosen: more for a row that stands for many requirements.
    weight: usize,
    change: Change,
}

/// The error that a changed value must draw.
pub(super) struct BrokenRule {
    /// The name of the fault, if it is not that of its row.
    pub(super) name: Option<&'static str>,
    pub(super) requirement: &'static str,
    pub(super) category: Category,
    /// The pointer from the value to the error.
    pub(super) below: String,
    /// The requirement by which the broken rule reaches the value.
    pub(super) through: Option<&'static str>,
}

pub(super) const fn row(name: &'static str, weight: usize, change: Change) -> InstanceFault {
    InstanceFault { name, weight, change }
}

pub(super) fn choose(table: &'static [InstanceFault], dice: &mut Dice<'_, '_>) -> Option<&'static InstanceFault> {
    let roll = dice.below(table.iter().map(|row| row.weight).sum());
    table
        .iter()
        .flat_map(|row| std::iter::repeat_n(row, row.weight))
        .nth(roll)
}

impl InstanceFault {
    /// Changes the value if it can. With the fault come the requirements that lead to it.
    pub(super) fn plant(
        &self,
        document: &mut Node,
        typed: &TypedValue<'_>,
        dice: &mut Dice<'_, '_>,
    ) -> Option<(Fault, Vec<&'static str>)> {
        let node = document.at_mut(&typed.path)?;
        // Another alternative could settle an open form, so there the change is undone.
        let original = typed.alternative.as_ref().map(|_| node.clone());
        let rule = (self.change)(node, typed, dice)?;
        if let Some(original) = original.filter(|_| Citation::parse(rule.requirement).is_ruling()) {
            *node = original;
            return None;
        }
        let name = rule.name.unwrap_or(self.name);
        let fault = match &typed.alternative {
            Some(around) => Fault::new(name, around.requirement, around.category, &around.path),
            None => Fault::new(
                name,
                rule.requirement,
                rule.category,
                format!("{}{}", typed.path, rule.below),
            ),
        };
        Some((fault, typed.through.iter().copied().chain(rule.through).collect()))
    }
}

pub(super) fn broken(requirement: &'static str, category: Category, below: impl Into<String>) -> Option<BrokenRule> {
    Some(BrokenRule {
        name: None,
        requirement,
        category,
        below: below.into(),
        through: None,
    })
}

pub(super) fn replace(
    node: &mut Node,
    value: impl Into<Node>,
    requirement: &'static str,
    category: Category,
) -> Option<BrokenRule> {
    *node = value.into();
    broken(requirement, category, "")
}

pub(super) fn add(
    node: &mut Node,
    name: &str,
    value: Node,
    requirement: &'static str,
    category: Category,
) -> Option<BrokenRule> {
    node.set(name, value);
    broken(requirement, category, child("", name))
}

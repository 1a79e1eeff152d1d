//! Where in the wire grammar a value stands, which decides the `production` of its errors (serialization.md §9.3).

use super::artifacts::ARTIFACT;
use super::notation::{Blame, Production, Slot, required};
use super::rules;

pub(super) static ROOT: Slot = required("the document", &ARTIFACT).under(rules::ARTIFACT);

/// Where a value stands: in a slot, or in an array in it.
#[derive(Clone, Copy)]
pub(super) struct SlotPosition {
    pub(super) owner: &'static Production,
    pub(super) slot: &'static Slot,
}

impl SlotPosition {
    /// The production that a wire-shape error names, when `expected` should stand here.
    pub(super) fn blame(self, expected: &Production) -> &'static str {
        if self.slot.blame == Blame::Owner || expected.name.is_empty() {
            self.owner.name
        } else {
            expected.name
        }
    }

    /// The production that an error in the content of a string or number names.
    pub(super) fn blame_content(self, expected: &Production) -> &'static str {
        if self.slot.blame == Blame::Slot {
            expected.name
        } else {
            self.owner.name
        }
    }

    /// What to call the value in a message.
    pub(super) fn name(self, expected: &Production) -> String {
        let in_array = !std::ptr::eq(self.slot.production, expected);
        format!("{}{}", self.slot.name, if in_array { " entry" } else { "" })
    }
}

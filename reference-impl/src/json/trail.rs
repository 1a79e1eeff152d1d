//! Finds the way from the root to a value without an index of the whole document.

use super::{Kind, Value};

/// An element or member: the node that it starts with, and how many come before it in its container.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Step {
    first: u32,
    position: u32,
}

/// The way to the last value that was sought. Faults are mostly found in document order, so each search goes on
/// from the one before, and all of them together cost about one pass.
#[derive(Debug, Default)]
pub(super) struct Trail {
    steps: Vec<Step>,
    /// The elements and members that all searches have passed over.
    passed: usize,
}

impl Trail {
    /// Each container above `target` from the root down, with the index of the element or the node of the name
    /// that leads on. `None` once searches have come so out of order that an index would be cheaper.
    pub(super) fn follow<'d>(&mut self, target: Value<'d>) -> Option<Vec<(Value<'d>, u32)>> {
        let document = target.document;
        if self.passed > 2 * document.nodes.len() {
            return None;
        }
        let (mut way, mut container) = (Vec::new(), document.root());
        while container.index < target.index {
            let is_object = container.kind() == Kind::Object;
            let value = |step: Step| document.value(step.first + u32::from(is_object));
            let known = self
                .steps
                .get(way.len())
                .copied()
                .filter(|step| step.first <= target.index);
            let mut step = known.unwrap_or(Step {
                first: container.index + 1,
                position: 0,
            });
            while value(step).after() <= target.index {
                step = Step {
                    first: value(step).after(),
                    position: step.position + 1,
                };
                self.passed += 1;
            }
            if known != Some(step) {
                self.steps.truncate(way.len());
                self.steps.push(step);
            }
            way.push((container, if is_object { step.first } else { step.position }));
            container = value(step);
        }
        Some(way)
    }
}
